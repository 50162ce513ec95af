"""The best path from a signal to each end that it reaches, without listing the others."""

import heapq
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from stelknop.design.model import Unit
from stelknop.station.elements import Buffer, Derailer, Element, LineEnd, Position, Signal, Way
from stelknop.station.track import Spot, Step, Track

MOST_STATES = 200_000


class TooTangled(Exception):
    """Coupled points lie so far apart that the search would have to remember too many of them."""


@dataclass(frozen=True)
class TrackPath:
    """`alone`: no other path fits."""

    end: Spot
    spots: tuple[Spot, ...]
    points: dict[str, Position]
    alone: bool


class _State(NamedTuple):
    """Paths that reach one state have the same future, so only the best is kept."""

    rank: int
    spot: Spot
    committed: tuple[tuple[str, Position], ...]  # units with a member still ahead
    via: int


class _Trail(NamedTuple):
    reversed_points: int
    choices: tuple[bool, ...]  # at each facing point, True for reverse
    ways: int
    before: "_Trail | None"
    step: Step | None


def passed(track: Track, start: Spot, step: Step) -> Iterator[tuple[str, Position]]:
    """The points and derailers that one step needs."""
    if step.leaves:
        yield track[start].name, step.leaves
    if step.enters:
        yield track[step.to].name, step.enters
    if isinstance(track[step.to], Derailer):
        yield track[step.to].name, "reverse"


class PathFinder:
    def __init__(self, track: Track, units: Mapping[str, Unit]) -> None:
        self._track = track
        self._units = units
        self._ahead = {way: self._coupled_ahead(way) for way in Way}

    def _coupled_ahead(self, way: Way) -> dict[Spot, frozenset[str]]:
        """For each element, the coupled units that a train going on from it can still meet."""
        ahead: dict[Spot, frozenset[str]] = {}
        for spot in list(self._track.order)[::-way]:
            found: set[str] = set()
            for step in self._track.steps(spot, way):
                if not _ends(self._track[step.to], way, shunting=False):
                    found |= ahead[step.to]
                units = (self._units[name] for name, _ in passed(self._track, spot, step))
                found.update(unit.name for unit in units if len(unit.members) > 1)
            ahead[spot] = frozenset(found)
        return ahead

    def paths(self, signal: Signal, via: frozenset[str] = frozenset()) -> list[TrackPath]:
        """The fewest reversed points win, and then the path that stays normal longest."""
        start = _State(0, self._track.signal_spots[signal.name], (), 0)
        best = {start: _Trail(0, (), 1, None, None)}
        queue, ends = [start], dict[Spot, _Trail]()
        while queue:
            if len(best) > MOST_STATES:
                raise TooTangled
            state = heapq.heappop(queue)
            for onward, trail in self._extend(state, best[state], signal.facing, via):
                if not _ends(self._track[onward.spot], signal.facing, signal.kind == "shunt"):
                    if onward not in best:
                        heapq.heappush(queue, onward)
                    best[onward] = _better(best.get(onward), trail)
                elif onward.via == len(via):
                    ends[onward.spot] = _better(ends.get(onward.spot), trail)
        return [self._path(start.spot, end, trail) for end, trail in ends.items()]

    def _extend(
        self, state: _State, trail: _Trail, way: Way, via: frozenset[str]
    ) -> Iterator[tuple[_State, _Trail]]:
        for step in self._track.steps(state.spot, way):
            needs = list(passed(self._track, state.spot, step))
            committed = dict(state.committed)
            if any(committed.setdefault(self._units[name].name, lie) != lie for name, lie in needs):
                continue
            ahead = self._ahead[way][step.to]
            kept = tuple(sorted(item for item in committed.items() if item[0] in ahead))
            hits = sum(name in via and lie == "reverse" for name, lie in needs)
            cost = (step.leaves, step.enters).count("reverse")
            choice = (step.leaves == "reverse",) if step.leaves else ()
            yield (
                _State(self._track.order[step.to] * way, step.to, kept, state.via + hits),
                _Trail(trail.reversed_points + cost, trail.choices + choice, trail.ways, trail, step),
            )

    def _path(self, start: Spot, end: Spot, trail: _Trail) -> TrackPath:
        steps, link = [], trail
        while link.before is not None and link.step is not None:
            steps.append(link.step)
            link = link.before
        spots: list[Spot] = []
        points: dict[str, Position] = {}
        for step in reversed(steps):
            points.update(passed(self._track, start, step))
            spots += [*step.over, self._track.shared(step.to)]
            start = step.to
        return TrackPath(end, tuple(spots[:-1]), points, trail.ways == 1)


def _better(known: _Trail | None, new: _Trail) -> _Trail:
    if known is None:
        return new
    return min(known, new, key=lambda trail: trail[:2])._replace(ways=2)


def _ends(element: Element, way: Way, shunting: bool) -> bool:
    if isinstance(element, Signal):
        return element.facing == way and (element.main or (shunting and element.kind == "shunt"))
    return isinstance(element, Buffer) or (isinstance(element, LineEnd) and element.traffic != "in")
