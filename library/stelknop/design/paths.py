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
    """A way over the track from a signal to the element at `end`."""

    end: Spot
    spots: tuple[Spot, ...]  # The track between the two, in the order of travel.
    points: dict[str, Position]  # The points and derailers on it.
    alone: bool  # Whether no other path fits.


class _State(NamedTuple):
    """Where a path has got to. Paths that reach one state have the same future, so only the best is kept."""

    rank: int  # Rises along the way of travel, so that a state is reached by all paths before it is left.
    spot: Spot
    committed: tuple[tuple[str, Position], ...]  # The units that were passed and have a member still ahead.
    via_passed: int  # How many of the `via` points were passed reversed.


class _Trail(NamedTuple):
    """The best path to a state, as its last step and the trail before that step."""

    reversed_points: int
    choices: tuple[bool, ...]  # The leg taken at each facing point, True for reverse.
    alone: bool  # Whether no other path leads there.
    before: "_Trail | None"
    step: Step | None


class PathFinder:
    """Searches one station for paths. It never takes coupled points in different positions."""

    def __init__(self, track: Track, units: Mapping[str, Unit]) -> None:
        self._track = track
        self._units = units
        self._ahead = {way: self._coupled_ahead(way) for way in Way}

    def _coupled_ahead(self, way: Way) -> dict[Spot, frozenset[str]]:
        """Returns for each element the coupled units that a train going on from it can still meet."""
        ahead: dict[Spot, frozenset[str]] = {}
        against_the_train = list(self._track.order)[:: way.back]
        for spot in against_the_train:
            found: set[str] = set()
            for step in self._track.steps(spot, way):
                if not _ends_a_route(self._track[step.to], way, shunting=False):
                    found |= ahead[step.to]
                units = (self._units[name] for name, _ in _needs_of_step(self._track, spot, step))
                found.update(unit.name for unit in units if len(unit.members) > 1)
            ahead[spot] = frozenset(found)
        return ahead

    def paths(self, signal: Signal, via: frozenset[str] = frozenset()) -> list[TrackPath]:
        """Returns the best path to each end, of those that have all the `via` points reversed.

        The fewest reversed points win, and then the path that stays normal longest.
        """
        start = _State(rank=0, spot=self._track.signal_spots[signal.name], committed=(), via_passed=0)
        best = {start: _Trail(reversed_points=0, choices=(), alone=True, before=None, step=None)}
        queue = [start]
        ends: dict[Spot, _Trail] = {}
        while queue:
            if len(best) > MOST_STATES:
                raise TooTangled
            state = heapq.heappop(queue)
            for onward, trail in self._extend(state, best[state], signal.facing, via):
                if not _ends_a_route(self._track[onward.spot], signal.facing, signal.kind == "shunt"):
                    if onward not in best:
                        heapq.heappush(queue, onward)
                    best[onward] = _better(best.get(onward), trail)
                elif onward.via_passed == len(via):
                    ends[onward.spot] = _better(ends.get(onward.spot), trail)
        return [self._path(start.spot, end, trail) for end, trail in ends.items()]

    def _extend(
        self, state: _State, trail: _Trail, way: Way, via: frozenset[str]
    ) -> Iterator[tuple[_State, _Trail]]:
        """Yields each state that is one step further, with the trail to it."""
        for step in self._track.steps(state.spot, way):
            needs = list(_needs_of_step(self._track, state.spot, step))
            committed = self._committed_after(state, needs)
            if committed is None:
                continue
            ahead = self._ahead[way][step.to]
            via_passed = sum(name in via and position == "reverse" for name, position in needs)
            onward = _State(
                rank=self._track.order[step.to] * way,
                spot=step.to,
                committed=tuple(sorted((unit, lie) for unit, lie in committed.items() if unit in ahead)),
                via_passed=state.via_passed + via_passed,
            )
            choice = (step.leaves == "reverse",) if step.leaves else ()
            longer = _Trail(
                reversed_points=trail.reversed_points + (step.leaves, step.enters).count("reverse"),
                choices=trail.choices + choice,
                alone=trail.alone,
                before=trail,
                step=step,
            )
            yield onward, longer

    def _committed_after(
        self, state: _State, needs: list[tuple[str, Position]]
    ) -> dict[str, Position] | None:
        """Returns how the units lie after a step with these needs, or None if one must lie both ways."""
        committed = dict(state.committed)
        for name, position in needs:
            unit = self._units[name].name
            if committed.get(unit, position) != position:
                return None
            committed[unit] = position
        return committed

    def _path(self, start: Spot, end: Spot, trail: _Trail) -> TrackPath:
        steps = []
        link = trail
        while link.before is not None and link.step is not None:
            steps.append(link.step)
            link = link.before
        spots: list[Spot] = []
        points: dict[str, Position] = {}
        here = start
        for step in reversed(steps):
            points.update(_needs_of_step(self._track, here, step))
            spots += [*step.over, self._track.shared(step.to)]
            here = step.to
        return TrackPath(end, tuple(spots[:-1]), points, trail.alone)


def _needs_of_step(track: Track, start: Spot, step: Step) -> Iterator[tuple[str, Position]]:
    """Yields the points and derailers of one step from `start`, with the position that the step needs."""
    if step.leaves:
        yield track[start].name, step.leaves
    if step.enters:
        yield track[step.to].name, step.enters
    if isinstance(track[step.to], Derailer):
        yield track[step.to].name, "reverse"


def _better(known: _Trail | None, new: _Trail) -> _Trail:
    """Returns the better of two trails to one place, which is then no longer the only one."""
    if known is None:
        return new
    better = min(known, new, key=lambda trail: (trail.reversed_points, trail.choices))
    return better._replace(alone=False)


def _ends_a_route(element: Element, way: Way, shunting: bool) -> bool:
    if isinstance(element, Signal):
        return element.facing == way and (element.main or (shunting and element.kind == "shunt"))
    return isinstance(element, Buffer) or (isinstance(element, LineEnd) and element.traffic != "in")
