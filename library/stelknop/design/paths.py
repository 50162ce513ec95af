"""The best path from a signal to each end that it reaches, without listing the others."""

import heapq
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from stelknop.design.model import Unit
from stelknop.findings import Finding, StationError
from stelknop.records import record
from stelknop.station.elements import Boundary, Buffer, Derailer, Element, LineEnd, Position, Signal, Way
from stelknop.station.track import Spot, Step, Track

MOST_STATES = 200_000


class Wish(NamedTuple):
    """What is asked of a path."""

    via: frozenset[str] = frozenset()  # The points that it must have reversed.
    along: int | None = None  # The run that it should follow as far as it can.
    avoided: frozenset[Spot] = frozenset()  # The elements and the track that it may not touch.


_ANY_PATH = Wish()


@record
class TrackPath:
    """A way over the track from a signal to the element at `end`."""

    signal: Signal
    end: Spot
    spots: tuple[Spot, ...]  # The track between the two, in the order of travel.
    points: dict[str, Position]  # The points and derailers on it, but for those that are clamped.
    alone: bool  # Whether no other path fits.
    along: tuple[int, int]  # The metres and the steps that it runs along the track that was wished for.


class _State(NamedTuple):
    """Where a path has got to. Paths that reach one state have the same future, so only the best is kept."""

    rank: int  # Rises along the way of travel, so that a state is reached by all paths before it is left.
    spot: Spot
    committed: tuple[tuple[str, Position], ...]  # The units that were passed and have a member still ahead.
    via_passed: int  # How many of the `via` points were passed reversed.
    roadless: Position | Literal[""]  # Within a single slip, the leg that the path cannot leave by.


class _Trail(NamedTuple):
    """The best path to a state, as its last step and the trail before that step."""

    along: tuple[int, int]  # The metres and the steps that it has run along the track that is wished for.
    reversed_points: int
    choices: tuple[bool, ...]  # The leg taken at each facing point, True for reverse.
    alone: bool  # Whether no other path leads there, and as far along the track that is wished for.
    before: "_Trail | None"
    step: Step | None


class PathFinder:
    """Searches one station for paths.

    It never takes coupled points in different positions, the branch of a clamped point, or the road that a
    single slip lacks.
    """

    def __init__(self, track: Track, units: Mapping[str, Unit]) -> None:
        self._track = track
        self._units = units
        self._ahead = {way: self._coupled_ahead(way) for way in Way}
        self._found: dict[tuple[Signal, Wish], list[TrackPath]] = {}

    def _coupled_ahead(self, way: Way) -> dict[Spot, frozenset[str]]:
        """Returns for each element the coupled units that a train going on from it can still meet."""
        ahead: dict[Spot, frozenset[str]] = {}
        against_the_train = list(self._track.order)[:: way.back]
        for spot in against_the_train:
            found: set[str] = set()
            for step in self._track.open_steps(spot, way):
                if not ends_a_route(self._track[step.to], way, shunting=False):
                    found |= ahead[step.to]
                units = (self._units[name] for name, _ in self._needs(spot, step))
                found.update(unit.name for unit in units if len(unit.members) > 1)
            ahead[spot] = frozenset(found)
        return ahead

    def paths(self, signal: Signal, wish: Wish = _ANY_PATH) -> list[TrackPath]:
        """Returns the best path that fits the wish to each end, from the top track down.

        The furthest along the track that is wished for wins, then the fewest reversed points, and then the
        path that stays normal longest.
        """
        if (signal, wish) not in self._found:
            paths = [self._path(signal, end, trail) for end, trail in self._search(signal, wish).items()]
            paths.sort(key=lambda path: (path.end.run, path.end.at * signal.facing))
            self._found[signal, wish] = paths
        return self._found[signal, wish]

    def _search(self, signal: Signal, wish: Wish) -> dict[Spot, _Trail]:
        spot = self._track.signal_spots[signal.name]
        start = _State(rank=0, spot=spot, committed=(), via_passed=0, roadless="")
        best = {start: _Trail((0, 0), reversed_points=0, choices=(), alone=True, before=None, step=None)}
        queue = [start]
        ends: dict[Spot, _Trail] = {}
        while queue:
            if len(best) > MOST_STATES:
                message = f"too many coupled points lie far apart beyond signal {signal.name}; uncouple some"
                raise StationError([Finding(signal.place, "error", "RT1", message)])
            state = heapq.heappop(queue)
            for onward, step in self._extend(state, signal.facing, wish):
                trail = self._longer(best[state], step, wish)
                if not ends_a_route(self._track[onward.spot], signal.facing, signal.kind == "shunt"):
                    if onward not in best:
                        heapq.heappush(queue, onward)
                    best[onward] = _better(best.get(onward), trail)
                elif onward.via_passed == len(wish.via):
                    ends[onward.spot] = _better(ends.get(onward.spot), trail)
        return ends

    def _extend(self, state: _State, way: Way, wish: Wish) -> Iterator[tuple[_State, Step]]:
        """Yields each state that is one step further, with that step."""
        roadless = state.roadless or None
        for step in self._track.roads(state.spot, way, roadless):
            if not wish.avoided.isdisjoint((*step.over, step.to)):
                continue
            needs = list(self._needs(state.spot, step))
            committed = self._committed_after(state, needs)
            if committed is None:
                continue
            ahead = self._ahead[way][step.to]
            via_passed = sum(name in wish.via and position == "reverse" for name, position in needs)
            onward = _State(
                rank=self._track.order[step.to] * way,
                spot=step.to,
                committed=tuple(sorted((unit, lie) for unit, lie in committed.items() if unit in ahead)),
                via_passed=state.via_passed + via_passed,
                roadless=self._track.roadless_after(step, roadless) or "",
            )
            yield onward, step

    def _longer(self, trail: _Trail, step: Step, wish: Wish) -> _Trail:
        metres, steps = trail.along
        if step.over[0].run == wish.along:
            metres += self._track.length(step)
            steps += 1
        return _Trail(
            along=(metres, steps),
            reversed_points=trail.reversed_points + (step.leaves, step.enters).count("reverse"),
            choices=trail.choices + ((step.leaves == "reverse",) if step.leaves else ()),
            alone=trail.alone,
            before=trail,
            step=step,
        )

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

    def _path(self, signal: Signal, end: Spot, trail: _Trail) -> TrackPath:
        steps = []
        link = trail
        while link.before is not None and link.step is not None:
            steps.append(link.step)
            link = link.before
        spots: list[Spot] = []
        points: dict[str, Position] = {}
        here = self._track.signal_spots[signal.name]
        for step in reversed(steps):
            points.update(self._needs(here, step))
            spots += [*step.over, self._track.shared(step.to)]
            here = step.to
        return TrackPath(signal, end, tuple(spots[:-1]), points, trail.alone, trail.along)

    def _needs(self, start: Spot, step: Step) -> Iterator[tuple[str, Position]]:
        """Yields the points and derailers that must be laid for one step from `start`, and how."""
        left = self._track[start]
        reached = self._track[step.to]
        if step.leaves and left.name in self._units:
            yield left.name, step.leaves
        if step.enters and reached.name in self._units:
            yield reached.name, step.enters
        if isinstance(reached, Derailer):
            yield reached.name, "reverse"


def _better(known: _Trail | None, new: _Trail) -> _Trail:
    """Returns the better of two trails to one place. If both fit, it is no longer the only one."""
    if known is None:
        return new
    if known.along != new.along:
        return max(known, new, key=lambda trail: trail.along)
    better = min(known, new, key=lambda trail: (trail.reversed_points, trail.choices))
    return better._replace(alone=False)


def ends_a_route(element: Element, way: Way, shunting: bool) -> bool:
    """Returns whether a route that comes this way ends at the element."""
    if isinstance(element, Signal):
        return element.facing == way and (element.main or (shunting and element.kind == "shunt"))
    if isinstance(element, Boundary):
        return element.yard == way
    return isinstance(element, Buffer) or (isinstance(element, LineEnd) and element.traffic != "in")
