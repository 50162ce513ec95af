"""Flank protection (FL1 and FL2, convention).

From each leg that a route does not use, the search goes outwards to the first point that can lead away,
derailer or signal. A trap stub needs none. It never costs a movement: a point that a compatible route
runs over the other way is passed by, and of two compatible routes that want one flank point both ways,
normal wins.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stelknop.catalogue.points import TRAP_STUB
from stelknop.design.flank_findings import SideLeg, note_yielded_units, warn_of_open_legs
from stelknop.design.model import Route, Unit
from stelknop.findings import Findings
from stelknop.station.elements import (
    Buffer,
    Crossing,
    Derailer,
    Element,
    LineEnd,
    Movable,
    Position,
    Signal,
    Way,
    other,
)
from stelknop.station.track import Spot, Step, Track


class _Need(NamedTuple):
    """A unit, and the position in which a route wants it locked."""

    unit: Unit
    position: Position


class _Probe(NamedTuple):
    """Where the search along a side leg has got to."""

    step: Step
    last_fork: Element  # The last point or diamond before the step.
    roadless: Position | None  # Within a single slip, the leg from which nothing can come this way.
    to_close: SideLeg  # Where a derailer or a signal belongs, if nothing further out protects the route.


@dataclass
class _Cover:
    """The flank protection that was found for one route."""

    needs: list[_Need] = field(default_factory=list)
    guards: list[str] = field(default_factory=list)  # The signals that protect it.
    open_legs: list[SideLeg] = field(default_factory=list)  # The legs on which nothing does.


def with_flank(
    track: Track, units: Mapping[str, Unit], routes: Mapping[str, Route], findings: Findings
) -> dict[str, Route]:
    """Returns the routes with their flank protection. They must have their conflicts, which do not change."""
    search = _Search(track, units, routes)
    covers = search.covers()
    yielded = ((name, need.unit, winner) for (name, need), winner in search.yielded.items() if winner != name)
    note_yielded_units(routes, yielded, findings)
    open_legs = {name: covers[name].open_legs for name, route in routes.items() if _is_for_trains(route)}
    warn_of_open_legs(track, open_legs, search.train_track, findings)
    return {name: _with_cover(route, covers[name]) for name, route in routes.items()}


def _is_for_trains(route: Route) -> bool:
    """A stray route has a warning of its own, whose cure is to leave it out."""
    return not route.shunt and not route.stray


class _Search:
    """Finds a cover for all routes at once, so that no two compatible routes want a unit both ways."""

    def __init__(self, track: Track, units: Mapping[str, Unit], routes: Mapping[str, Route]) -> None:
        self._track = track
        self._units = units
        self._routes = routes
        self.train_track = {
            spot for route in routes.values() if _is_for_trains(route) for spot in route.spots
        }
        self._conflicts = {name: set(route.conflicts) for name, route in routes.items()}
        locked = {
            name: [_Need(units[point], position) for point, position in route.locked.items()]
            for name, route in routes.items()
        }
        self._locked_by = _routes_by_need(locked)
        # For a route and a need that it had to give up: the route that it gave way to.
        self.yielded: dict[tuple[str, _Need], str] = {}

    def covers(self) -> dict[str, _Cover]:
        """Returns the cover of each route. A route that has to give way searches again."""
        covers = {name: self._cover(route) for name, route in self._routes.items()}
        while contested := self._contested(covers):
            self.yielded.update(contested)
            for name in dict.fromkeys(name for name, _ in contested):
                covers[name] = self._cover(self._routes[name])
        return covers

    def _contested(self, covers: Mapping[str, _Cover]) -> dict[tuple[str, _Need], str]:
        """Returns the wishes for a reversed unit that a compatible route wants normal, with that route."""
        wished_by = _routes_by_need({name: cover.needs for name, cover in covers.items()})
        contested = {}
        for need, names in wished_by.items():
            if need.position != "reverse":
                continue
            for name in names:
                if rival := self._rival(name, need, wished_by):
                    contested[name, need] = rival
        return contested

    def _rival(self, route: str, need: _Need, wanted_by: Mapping[_Need, list[str]]) -> str | None:
        """Returns a route that wants the unit the other way and is no conflict. It may be `route` itself."""
        opposed = wanted_by.get(_Need(need.unit, other(need.position)), ())
        return next((name for name in opposed if name not in self._conflicts[route]), None)

    def _claim(self, route: str, need: _Need) -> bool:
        """Returns whether the route may lock the unit so. If it gives way to another, that is recorded."""
        rival = self._rival(route, need, self._locked_by)
        if rival is None:
            return need.unit.lock != "none" and (route, need) not in self.yielded
        if rival != route:
            self.yielded[route, need] = rival
        return False

    def _cover(self, route: Route) -> _Cover:
        cover = _Cover()
        own_points = {self._track.movable_spots[name] for name in route.points}
        for leg in _side_legs(self._track, route):
            self._follow(route.name, leg, own_points, cover)
        return cover

    def _follow(self, route: str, leg: SideLeg, own_points: set[Spot], cover: _Cover) -> None:
        """Goes outwards along one leg, and adds to `cover` what protects the route there."""
        track = self._track
        todo = [_Probe(leg.first, leg.junction, None, leg)]
        seen: set[tuple[Spot, Position | None]] = set()
        while todo:
            probe = todo.pop()
            step = probe.step
            if (step.over[0], probe.roadless) in seen or step.to in own_points or _meets_a_clamp(track, step):
                continue
            seen.add((step.over[0], probe.roadless))
            element = track[step.to]
            roadless = track.roadless_after(step, probe.roadless)
            need = self._protecting_need(step)
            if need and self._claim(route, need):
                cover.needs.append(need)
                # At a single slip, vehicles from one leg meet no blades that could lead them away.
                unturned = track.missing_leg(element.name, need.position)
                if unturned is None:
                    continue
                roadless = other(unturned)
            if isinstance(element, Signal) and element.facing != leg.way and element.kind != "distant":
                cover.guards.append(element.name)
            elif track.steps(step.to, leg.way):
                todo += reversed(list(self._beyond(probe, roadless)))
            elif self._lets_vehicles_in(probe):
                cover.open_legs.append(probe.to_close)

    def _beyond(self, probe: _Probe, roadless: Position | None) -> Iterator[_Probe]:
        """Yields the probes one step further out.

        The leg to close moves out with them while trains run over it, or while it has no room for a derailer.
        """
        track, step, leg = self._track, probe.step, probe.to_close
        element = track[step.to]
        is_fork = track.is_junction(step.to) and not isinstance(element, Derailer)
        has_no_room = step == leg.first and not track.length(step)
        moves_out = is_fork and (step.over[0] in self.train_track or has_no_room)
        for onward in track.roads(step.to, leg.way, roadless):
            to_close = SideLeg(element, onward, leg.way) if moves_out else leg
            yield _Probe(onward, element if is_fork else probe.last_fork, roadless, to_close)

    def _lets_vehicles_in(self, probe: _Probe) -> bool:
        """Returns whether vehicles can come from the end of the track that the probe has reached."""
        end = self._track[probe.step.to]
        if isinstance(end, Buffer):
            is_short = abs(end.x - probe.last_fork.x) <= TRAP_STUB
            return not is_short or probe.step.over[0] in self.train_track
        return not (isinstance(end, LineEnd) and end.traffic == "out")

    def _protecting_need(self, step: Step) -> _Need | None:
        """Returns how the element at the end of the step must lie to keep vehicles off it, if it can."""
        if not self._track.is_junction(step.to):
            return None
        element = self._track[step.to]
        if isinstance(element, Derailer):
            return _Need(self._units[element.name], "normal")
        if step.enters:
            return _Need(self._units[element.name], other(step.enters))
        return None


def _meets_a_clamp(track: Track, step: Step) -> bool:
    """Returns whether the step ends at a point or derailer that leads vehicles away from it for good."""
    element = track[step.to]
    is_clamped = isinstance(element, Movable) and element.clamped
    return is_clamped and (isinstance(element, Derailer) or step.enters == "reverse")


def _routes_by_need(needs_by_route: Mapping[str, list[_Need]]) -> dict[_Need, list[str]]:
    routes: dict[_Need, list[str]] = {}
    for route, needs in needs_by_route.items():
        for need in dict.fromkeys(needs):
            routes.setdefault(need, []).append(route)
    return routes


def _side_legs(track: Track, route: Route) -> Iterator[SideLeg]:
    """Yields the legs that the route does not use, first of its points and then of its diamonds."""
    for name, position in route.points.items():
        if name not in track.branch_spots:
            continue  # It is a derailer.
        way = track.diverges(name)
        for step in track.steps(track.movable_spots[name], way):
            if step.leaves != position:
                yield SideLeg(track.movables[name], step, way)
    used = set(route.spots)
    for spot in route.spots:
        if not spot.part and isinstance(track[spot], Crossing):
            legs = _diamond_legs(track, track[spot].name)
            yield from (leg for leg in legs if leg.first.over[0] not in used)


def _diamond_legs(track: Track, diamond: str) -> Iterator[SideLeg]:
    for spot in track.crossing_spots[diamond]:
        for way in Way:
            for step in track.steps(spot, way):
                yield SideLeg(track[track.shared(spot)], step, way)


def _with_cover(route: Route, cover: _Cover) -> Route:
    flank = dict(route.flank)
    for unit, position in cover.needs:
        flank.update({member: position for member in unit.members if member not in route.points})
    return replace(route, flank=flank, guards=tuple(dict.fromkeys(cover.guards)))
