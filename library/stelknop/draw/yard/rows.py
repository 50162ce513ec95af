"""Which row each piece of track lies in.

Tracks keep the order of the file from top to bottom, and share a row where they do not overlap. Only a
diamond overrules that order, since one of its two runs has to come out on the other side.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise
from statistics import median_low
from typing import NamedTuple

from stelknop.draw.yard.graph import Graph
from stelknop.station.elements import Branch, Crossing
from stelknop.station.track import Spot

# What a fault in the order costs
_BAD_DIAMOND, _EXTRA_PIECE, _OUT_OF_ORDER, _BRIDGE = 1000, 25, 10, 4


class Piece(NamedTuple):
    """A level stretch of a run. A branch or diamond at its `first` or `last` place may lie off it."""

    run: int
    first: int
    last: int


@dataclass(frozen=True)
class Rows:
    """`of_node` is a half where a diamond lies between two rows.

    `of_edge` is for the plain track to the right of an element. It lacks what runs slantwise from end to end.
    """

    of_node: Mapping[Spot, float]
    of_edge: Mapping[Spot, int]
    pieces: Mapping[Piece, int]


class _Diamond(NamedTuple):
    """`host` is its spot in the run that stays level, if any. `detour` gives the other a row past it."""

    host: Spot | None
    detour: bool = False


_Order = list[float]
_Term = tuple[tuple[int, ...], Callable[[_Order], int]]


def rows(graph: Graph) -> Rows:
    crossings = graph.track.crossing_spots
    choices = {name: _first_choice(graph, spots) for name, spots in crossings.items()}
    best = _Arrangement(graph, choices)
    for name, spots in crossings.items():
        hosts: list[Spot | None] = [*spots, None]
        for choice in (*map(_Diamond, hosts), *(_Diamond(spot, detour=True) for spot in spots)):
            if choice != choices[name] and best.doubts(name, choice):
                tried = _Arrangement(graph, {**choices, name: choice})
                if tried.cost < best.cost:
                    best, choices = tried, {**choices, name: choice}
    return best.rows()


def _through(graph: Graph, spot: Spot) -> bool:
    spots = graph.spots(spot.run)
    return any(map(graph.own, spots[: spot.at])) and any(map(graph.own, spots[spot.at + 1 :]))


def _first_choice(graph: Graph, spots: list[Spot]) -> _Diamond:
    through = [spot for spot in spots if _through(graph, spot)]
    return _Diamond(max(through, key=lambda spot: len(graph.spots(spot.run)), default=None))


class _Arrangement:
    """The pieces that follow from a choice at each diamond, in the best order that a local search finds."""

    def __init__(self, graph: Graph, choices: Mapping[str, _Diamond]) -> None:
        self.graph, self.track, self.choices = graph, graph.track, choices
        self.pieces = [piece for run in range(len(self.track.runs)) for piece in self._cut(run)]
        self.spans = [(graph.time(Spot(r, a)), graph.time(Spot(r, b))) for r, a, b in self.pieces]
        self.edges = {Spot(r, at): n for n, (r, a, b) in enumerate(self.pieces) for at in range(a, b)}
        self.home = {
            graph.node[spot]: n
            for n, (run, first, last) in enumerate(self.pieces)
            for spot in graph.spots(run)[first : last + 1]
            if graph.own(spot) or self._hosts(spot)
        }
        self.joins = list(self._joins())
        self.order: _Order = [float(piece.run) + piece.first / 1e4 for piece in self.pieces]
        self.cost = self._search(list(self._terms())) + _EXTRA_PIECE * len(self.pieces)

    def _hosts(self, spot: Spot) -> bool:
        element = self.track[spot]
        return isinstance(element, Crossing) and self.choices[element.name].host == spot

    def _cut(self, run: int) -> list[Piece]:
        spots = self.graph.spots(run)
        cuts = [s.at for s in spots[1:-1] if isinstance(self.track[s], Crossing) and not self._hosts(s)]
        parts = [Piece(run, first, last) for first, last in pairwise((0, *cuts, len(spots) - 1))]
        level = [part for part in parts if self._needs_row(spots[part.first : part.last + 1])]
        if level or self.track.runs[run].name is None:
            return level
        return [max(parts, key=lambda p: self.track[spots[p.last]].x - self.track[spots[p.first]].x)]

    def _needs_row(self, spots: list[Spot]) -> bool:
        first, last = self.track[spots[0]], self.track[spots[-1]]
        if isinstance(first, Crossing) and self.choices[first.name].detour:
            return True
        if isinstance(first, Branch) and isinstance(last, Branch):
            ends = self.graph.node[spots[0]], self.graph.node[spots[-1]]
            if ends[0].run == ends[1].run:
                return True
        return any(self.graph.own(spot) or self._hosts(spot) for spot in spots)

    def _beyond(self, spot: Spot, way: int) -> int:
        """The first piece that the run reaches from this spot."""
        while True:
            edge = Spot(spot.run, min(spot.at, spot.at + way))
            if edge in self.edges:
                return self.edges[edge]
            spot = Spot(spot.run, spot.at + way)
            if self.graph.node[spot] in self.home:
                return self.home[self.graph.node[spot]]

    def _joins(self) -> Iterator[tuple[int, int, int]]:
        """Each pair of pieces that slanting track connects, with the time at which it does."""
        for spot, node in self.graph.node.items():
            if not (self.graph.own(spot) or self._hosts(spot)):
                for way in (-1, 1):
                    if 0 <= spot.at + way < len(self.track.runs[spot.run].elements):
                        here = self.home[node] if node in self.home else self._beyond(spot, -way)
                        yield here, self._beyond(spot, way), self.graph.time(spot)

    def _arms(self, name: str) -> tuple[int, ...]:
        return tuple(self._beyond(spot, way) for spot in self.track.crossing_spots[name] for way in (-1, 1))

    def _crosses(self, name: str, arms: tuple[int, ...], order: _Order) -> bool:
        onward = {self.graph.node[spot._replace(at=spot.at + 1)] for spot in self.track.crossing_spots[name]}
        if len(onward) == 1 and self.choices[name].host is None:
            return False  # both runs would take the same line to their next meeting
        a_left, a_right, b_left, b_right = (order[arm] for arm in arms)
        swapped = (a_left - b_left) * (a_right - b_right) < 0
        return swapped and (
            self.choices[name].host is not None or (a_left - a_right) * (b_left - b_right) < 0
        )

    def doubts(self, name: str, other: _Diamond) -> bool:
        """Whether it is worth trying to draw the diamond in another way."""
        arms = self._arms(name)
        if not self._crosses(name, arms, self.order):
            return True
        in_file = [float(piece.run) for piece in self.pieces]
        return not other.detour and not self._crosses(name, arms, in_file)

    def _overlap(self, a: int, b: int) -> bool:
        return self.spans[a][0] <= self.spans[b][1] and self.spans[b][0] <= self.spans[a][1]

    def _terms(self) -> Iterator[_Term]:
        """Each cost, with the pieces that it depends on."""

        def bad_diamond(name: str, arms: tuple[int, ...], order: _Order) -> int:
            return 0 if self._crosses(name, arms, order) else _BAD_DIAMOND

        for name in self.choices:
            yield self._arms(name), partial(bad_diamond, name, self._arms(name))
        for a, b in combinations(self._principal(), 2):
            if self._overlap(a, b):
                yield (a, b), partial(_out_of_order, a, b)
        for a, b, time in self.joins:
            for c, (start, end) in enumerate(self.spans):
                if start < time < end and a != c != b:
                    yield (a, b, c), partial(_bridge, a, b, c)

    def _principal(self) -> list[int]:
        """The longest piece of each track, which stands for it in the order of the file."""
        longest: dict[int, int] = {}
        for n in sorted(range(len(self.pieces)), key=lambda n: self.pieces[n].last - self.pieces[n].first):
            if self.track.runs[self.pieces[n].run].name is not None:
                longest[self.pieces[n].run] = n
        return sorted(longest.values())

    def _search(self, terms: list[_Term]) -> int:
        order, principal = self.order, set(self._principal())
        loose = [n for n in range(len(order)) if n not in principal]
        for n in loose:
            if self.track.runs[self.pieces[n].run].name is None:
                ends = [self.pieces[a].run for a, b, _ in self.joins if b == n]
                order[n] = (min(ends, default=0) + max(ends, default=0)) / 2 + 0.25 + n / 1e6
        for _ in range(4):
            wrong = [name for name in self.choices if not self._crosses(name, self._arms(name), order)]
            suspects = sorted({arm for name in wrong for arm in self._arms(name)}, key=self._length)
            moved = [self._settle(n, terms, n in principal) for n in dict.fromkeys((*loose, *suspects))]
            if not any(moved):
                break
        return sum(cost(order) for _, cost in terms)

    def _length(self, n: int) -> tuple[int, int]:
        return self.spans[n][1] - self.spans[n][0], n

    def _settle(self, n: int, terms: list[_Term], principal: bool) -> bool:
        """Moves one piece to its cheapest place. A track leaves its place only to put a diamond right."""
        order, start = self.order, self.order[n]
        costs = [cost for pieces, cost in terms if n in pieces]
        others = sorted(place for m, place in enumerate(order) if m != n) or [start]
        gaps = [(a + b) / 2 for a, b in pairwise((others[0] - 2, *others, others[-1] + 2))]

        def price(place: float) -> tuple[int, float]:
            order[n] = place
            return sum(cost(order) for cost in costs), abs(place - start)

        best = min((start, *gaps), key=price)
        gain = price(start)[0] - price(best)[0]
        order[n] = best if gain > (_BAD_DIAMOND / 2 if principal else 0) else start
        return order[n] != start

    def rows(self) -> Rows:
        row = self._packed()
        of_node: dict[Spot, float] = {node: row[n] for node, n in self.home.items()}
        for name, spots in self.track.crossing_spots.items():
            if spots[0] not in of_node:
                _, low, high, _ = sorted(row[arm] for arm in self._arms(name))
                of_node[spots[0]] = (low + high - 1) // 2 + 0.5 if low < high else low + 0.5
        of_edge = {edge: row[n] for edge, n in self.edges.items()}
        return Rows(of_node, of_edge, dict(zip(self.pieces, row, strict=True)))

    def _packed(self) -> list[int]:
        """As few rows as the order allows, with each piece as near as it can get to those that it joins."""
        ranked = sorted(range(len(self.order)), key=self.order.__getitem__)
        near: list[list[int]] = [[] for _ in ranked]
        for a, b, _ in self.joins:
            if a != b:
                near[a].append(b)
                near[b].append(a)
        apart = [(a, b) for a, b in combinations(ranked, 2) if self._overlap(a, b) or b in near[a]]
        above: list[list[int]] = [[] for _ in ranked]
        below: list[list[int]] = [[] for _ in ranked]
        for a, b in apart:
            above[b].append(a)
            below[a].append(b)
        row = [0] * len(ranked)
        for n in ranked:
            row[n] = max((row[a] + 1 for a in above[n]), default=0)
        last = max(row, default=0)
        for n in (*ranked[::-1], *ranked, *ranked[::-1]):
            low = max((row[a] + 1 for a in above[n]), default=0)
            high = min((row[b] - 1 for b in below[n]), default=last)
            row[n] = max(low, min(high, median_low([row[m] for m in near[n]] or [row[n]])))
        return row


def _out_of_order(a: int, b: int, order: _Order) -> int:
    return _OUT_OF_ORDER if order[a] > order[b] else 0


def _bridge(a: int, b: int, c: int, order: _Order) -> int:
    return _BRIDGE if (order[a] - order[c]) * (order[b] - order[c]) < 0 else 0
