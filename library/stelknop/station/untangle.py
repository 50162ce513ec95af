"""Orders the strands from top to bottom with a SAT solver.

Two strands that lie side by side anywhere have one variable, which says which is the upper. The track is flat
when all the strands that meet at a node lie on the same side of each strand that passes by. That, and the
order of the file, are wishes: they are granted in turn, as far as the earlier ones allow.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple, TypeVar

from stelknop.sat import Sat
from stelknop.station.elements import Point
from stelknop.station.strands import Heights, Strand, Strands, numbered

_Thing = TypeVar("_Thing")


class _Arrival(NamedTuple):
    """A strand begins. `literals` put each strand that is there above it."""

    ended_since_the_last: set[Strand]
    strand: Strand
    literals: dict[Strand, int]


class Untangler:
    """`guess` decides wherever no wish does."""

    def __init__(self, strands: Strands, guess: Heights) -> None:
        self._strands = strands
        self._guess = guess
        self._clauses: list[list[int]] = []
        self._arrivals: list[_Arrival] = []
        self._variables = count(1)
        self._pairs: dict[tuple[Strand, Strand], int] = {}  # Each pair is in the order of the guess.
        self._flat = self._wishes_to_lie_flat()
        for left, right in strands.passings.values():
            self._add_equal(self._above(*left), -self._above(*right))
        self._fixed = self._tracks_that_keep_their_side()
        longest_first = sorted(self._pairs, key=self._overlap, reverse=True)
        in_file = [pair for pair in longest_first if {pair[0].run, pair[1].run} <= self._fixed]
        self._listed_pairs = {pair: self._pairs[pair] for pair in in_file}
        self._listed = list(self._listed_pairs.values())
        self._slips = list(self._wishes_of_slips())
        self._lesser = [self._pairs[pair] for pair in longest_first]

    def in_the_order_of_the_file(self) -> Heights:
        """Returns the order with the fewest crossings that keeps the tracks as the file lists them."""
        return self._grant(self._listed, self._flat, self._slips, self._lesser)

    def flattest(self) -> Heights:
        """Returns an order without crossings if there is one, as close to that of the file as it can be."""
        heights = self._grant(self._flat, self._slips, self._listed, self._lesser)
        swapped = [wish for (a, b), wish in self._listed_pairs.items() if heights[a] > heights[b]]
        if len(swapped) * 2 > len(self._listed):  # The same plan upside down is closer to the file.
            return self._grant(self._flat, self._slips, swapped, self._listed, self._lesser)
        return heights

    def rows(self, heights: Heights) -> list[int]:
        """Returns the named runs in an order for the file that gives these heights."""
        runs = self._strands.track.runs
        longest = {
            number: max(pieces, key=lambda piece: self._overlap((piece, piece)))
            for number, pieces in enumerate(self._strands.of_run)
            if runs[number].name is not None
        }
        pairs = (sorted(pair, key=heights.__getitem__) for pair in self._pairs)
        above = {(upper.run, lower.run) for upper, lower in pairs if {upper.run, lower.run} <= self._fixed}
        return _top_down(longest, above, lambda run: heights[longest[run]])

    def _above(self, upper: Strand, lower: Strand) -> int:
        """Returns the literal that puts one strand above another."""
        return self._pairs.get((upper, lower)) or -self._pairs[lower, upper]

    def _add_equal(self, one: int, other: int, *unless: int) -> None:
        self._clauses += ([one, -other, *unless], [-one, other, *unless])

    def _overlap(self, pair: tuple[Strand, Strand]) -> int:
        return min(self._strands.end[each] for each in pair) - max(self._strands.start[each] for each in pair)

    def _wishes_to_lie_flat(self) -> list[int]:
        """Makes the variable of each pair, and returns a wish for each crossing that could arise.

        If something has to be crossed, it is more likely a link than a track, so those wishes come last.
        """
        strands = self._strands
        present: dict[Strand, None] = {}
        ended: set[Strand] = set()
        weights: dict[int, tuple[bool, bool]] = {}
        for node, ending, beginning in strands.sweep():
            for strand in ending:
                del present[strand]
                ended.add(strand)
            host = strands.host[node]
            passing_by = [other for other in present if other != host] if node in strands.joining else []
            for strand in beginning:
                for other in present:
                    upper, lower = sorted((strand, other), key=self._guess.__getitem__)
                    self._pairs[upper, lower] = next(self._variables)
                literals = {other: self._above(other, strand) for other in present}
                self._arrivals.append(_Arrival(ended, strand, literals))
                ended = set()
                present[strand] = None
            for strand in strands.joining.get(node, ()):
                for other in passing_by:
                    wish = next(self._variables)
                    self._add_equal(self._above(host, other), self._above(strand, other), -wish)
                    weights[wish] = strands.track.runs[other.run].name is not None, node in strands.passings
        return sorted(weights, key=weights.__getitem__, reverse=True)

    def _tracks_that_keep_their_side(self) -> set[int]:
        """Returns the named runs but those that cross each other, which have no one place in the order."""
        named = {number for number, run in enumerate(self._strands.track.runs) if run.name is not None}
        crossing = ({strand.run for strand in left} for left, _ in self._strands.passings.values())
        return named.difference(*(runs for runs in crossing if runs <= named))

    def _wishes_of_slips(self) -> Iterator[int]:
        """Yields a wish for each slip, that its two branches lie on opposite sides."""
        for node, branches in self._strands.joining.items():
            if isinstance(self._strands.track[node], Point) and len(branches) == 2:
                host, wish = self._strands.host[node], next(self._variables)
                self._add_equal(self._above(branches[0], host), self._above(host, branches[1]), -wish)
                yield wish

    def _grant(self, *wishes: Sequence[int]) -> Heights:
        """Grants each wish that agrees with those before it, and returns the order that results."""
        sat = Sat(self._clauses)
        sat.prefer([wish for some in wishes[::-1] for wish in some])
        true = self._solve(sat, []) or set()
        for some in wishes:
            true = self._grant_in_turn(sat, some, true)
        above = (pair[::-1] if -variable in true else pair for pair, variable in self._pairs.items())
        return numbered(_top_down(self._strands.all, above, self._guess.__getitem__))

    def _grant_in_turn(self, sat: Sat, wishes: Sequence[int], true: set[int]) -> set[int]:
        """Settles these wishes in the solver. `true` is an order that fits so far, and so is the result.

        Most wishes agree, so they are tried together, and in halves only where that fails.
        """
        if not true.issuperset(wishes):
            true = self._solve(sat, wishes) or true
        if len(wishes) > 1 and not true.issuperset(wishes):
            middle = len(wishes) // 2
            true = self._grant_in_turn(sat, wishes[:middle], true)
            return self._grant_in_turn(sat, wishes[middle:], true)
        for wish in wishes:
            sat.add([wish if wish in true else -wish])
        return true

    def _solve(self, sat: Sat, wishes: Sequence[int]) -> set[int] | None:
        """Returns the true literals of an order that grants the wishes, or None if there is none.

        Few of the possible circles in the order ever appear, so each is ruled out only when it does.
        """
        while sat.solve(wishes):
            true = set(sat.model())
            circles = list(self._circles(true))
            if not circles:
                return true
            for circle in circles:
                sat.add(circle)
                sat.add([-literal for literal in circle])
        return None

    def _circles(self, true: set[int]) -> Iterator[list[int]]:
        """Yields the literals of three strands of which each lies above the next, all the way round."""
        present: list[Strand] = []
        for ending, strand, literals in self._arrivals:
            present = [other for other in present if other not in ending] if ending else present
            is_higher = [literals[other] in true for other in present]
            for at in range(len(present) - 1):
                if is_higher[at + 1] and not is_higher[at]:
                    upper, lower = present[at : at + 2]
                    yield [self._above(*pair) for pair in pairwise((upper, lower, strand, upper))]
            present.insert(sum(is_higher), strand)


def _top_down(
    things: Iterable[_Thing], above: Iterable[tuple[_Thing, _Thing]], key: Callable[[_Thing], int]
) -> list[_Thing]:
    """Returns the things with the first of each pair before the second, and otherwise by their `key`."""
    below = defaultdict(list)
    waiting: Counter[_Thing] = Counter()
    for upper, lower in above:
        below[upper].append(lower)
        waiting[lower] += 1
    things = list(things)
    ready = sorted((key(thing), thing) for thing in things if not waiting[thing])
    order = []
    while ready:
        _, thing = heapq.heappop(ready)
        order.append(thing)
        for lower in below[thing]:
            waiting[lower] -= 1
            if not waiting[lower]:
                heapq.heappush(ready, (key(lower), lower))
    return list(dict.fromkeys(order + sorted(things, key=key)))  # What lies in a circle comes last.
