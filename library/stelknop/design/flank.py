"""Flank protection (FL1 and FL2, convention).

From each leg that a route does not use, the search goes outwards to the first point that can lead away,
derailer or signal. It never costs a movement: a point that a compatible route runs over the other way is
passed by, and of two compatible routes that want one flank point both ways, normal wins.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stelknop.design.model import Route, Unit
from stelknop.findings import Findings
from stelknop.hints import listed_words
from stelknop.station.elements import Crossing, Derailer, LineEnd, Position, Signal, Way, other
from stelknop.station.track import Spot, Step, Track
from stelknop.words import Words


class _Need(NamedTuple):
    """A unit, and the position in which a route wants it locked."""

    unit: Unit
    position: Position


class _SideLeg(NamedTuple):
    """A leg that joins a route: the point or diamond where it does, and the first step away along it."""

    junction: str
    first: Step
    way: Way


@dataclass
class _Cover:
    """The flank protection that was found for one route."""

    needs: list[_Need] = field(default_factory=list)
    guards: list[str] = field(default_factory=list)  # The signals that protect it.
    open_at: list[str] = field(default_factory=list)  # The points and diamonds where nothing does.


def with_flank(
    track: Track, units: Mapping[str, Unit], routes: Mapping[str, Route], findings: Findings
) -> dict[str, Route]:
    """Returns the routes with their flank protection. They must have their conflicts, which do not change."""
    search = _Search(track, units, routes)
    covers = search.covers()
    _note_yielded(routes, search.yielded, findings)
    protected = {}
    for name, route in routes.items():
        cover = covers[name]
        if cover.open_at and not route.shunt:
            _warn_of_open_flank(route, cover, findings)
        protected[name] = _with_cover(route, cover)
    return protected


class _Search:
    """Finds a cover for all routes at once, so that no two compatible routes want a unit both ways."""

    def __init__(self, track: Track, units: Mapping[str, Unit], routes: Mapping[str, Route]) -> None:
        self._track = track
        self._units = units
        self._routes = routes
        self._conflicts = {name: set(route.conflicts) for name, route in routes.items()}
        locked = {
            name: [_Need(units[point], position) for point, position in route.locked.items()]
            for name, route in routes.items()
        }
        self._locked_by = _routes_by_need(locked)
        # For a route and a need that it had to give up: the route that it gave way to.
        self.yielded: dict[tuple[str, _Need], str] = {}

    def covers(self) -> dict[str, _Cover]:
        """Returns the cover of each route. It searches again for as long as a route has to give way."""
        while True:
            covers = {name: self._cover(route) for name, route in self._routes.items()}
            contested = self._contested(covers)
            if not contested:
                return covers
            self.yielded.update(contested)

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

    def _follow(self, route: str, leg: _SideLeg, own_points: set[Spot], cover: _Cover) -> None:
        """Goes outwards along one leg, and adds to `cover` what protects the route there."""
        todo = [leg.first]
        seen: set[Spot] = set()
        while todo:
            step = todo.pop()
            if step.over[0] in seen or step.to in own_points:
                continue
            seen.add(step.over[0])
            element = self._track[step.to]
            need = self._protecting_need(step)
            if need and self._claim(route, need):
                cover.needs.append(need)
            elif isinstance(element, Signal) and element.facing != leg.way and element.kind != "distant":
                cover.guards.append(element.name)
            elif onward := self._track.steps(step.to, leg.way):
                todo += reversed(onward)
            elif not (isinstance(element, LineEnd) and element.traffic == "out"):
                cover.open_at.append(leg.junction)

    def _protecting_need(self, step: Step) -> _Need | None:
        """Returns how the element at the end of the step must lie to keep vehicles off it, if it can."""
        element = self._track[step.to]
        if isinstance(element, Derailer):
            return _Need(self._units[element.name], "normal")
        if step.enters:
            return _Need(self._units[element.name], other(step.enters))
        return None


def _routes_by_need(needs_by_route: Mapping[str, list[_Need]]) -> dict[_Need, list[str]]:
    routes: dict[_Need, list[str]] = {}
    for route, needs in needs_by_route.items():
        for need in dict.fromkeys(needs):
            routes.setdefault(need, []).append(route)
    return routes


def _side_legs(track: Track, route: Route) -> Iterator[_SideLeg]:
    """Yields the legs that the route does not use, first of its points and then of its diamonds."""
    for name, position in route.points.items():
        if name not in track.branch_spots:
            continue  # It is a derailer.
        way = track.diverges(name)
        for step in track.steps(track.movable_spots[name], way):
            if step.leaves != position:
                yield _SideLeg(name, step, way)
    used = set(route.spots)
    for spot in route.spots:
        if not spot.part and isinstance(track[spot], Crossing):
            legs = _diamond_legs(track, track[spot].name)
            yield from (leg for leg in legs if leg.first.over[0] not in used)


def _diamond_legs(track: Track, diamond: str) -> Iterator[_SideLeg]:
    for spot in track.crossing_spots[diamond]:
        for way in Way:
            for step in track.steps(spot, way):
                yield _SideLeg(diamond, step, way)


def _with_cover(route: Route, cover: _Cover) -> Route:
    flank = dict(route.flank)
    for unit, position in cover.needs:
        flank.update({member: position for member in unit.members if member not in route.points})
    return replace(route, flank=flank, guards=tuple(dict.fromkeys(cover.guards)))


def _warn_of_open_flank(route: Route, cover: _Cover, findings: Findings) -> None:
    junctions = listed_words(dict.fromkeys(cover.open_at))
    message = Words(
        f"rijweg {route.name} heeft geen flankdekking bij {junctions.nl}; "
        "plaats een ontspoorblok of een sein in het spoor dat daar aansluit",
        f"route {route.name} has no flank protection at {junctions.en}; "
        "add a derailer or a signal on the track that joins there",
    )
    findings.warn(route.place, "FL1", message)


def _note_yielded(
    routes: Mapping[str, Route], yielded: Mapping[tuple[str, _Need], str], findings: Findings
) -> None:
    """Gives one note to each route that left a unit to another route."""
    lost: dict[str, dict[Unit, str]] = {}
    for (name, need), winner in yielded.items():
        if winner != name:
            lost.setdefault(name, {}).setdefault(need.unit, winner)
    for name, winners in lost.items():
        dutch = listed_words(f"{unit.name} aan {winner}" for unit, winner in winners.items()).nl
        english = listed_words(f"{unit.name} to {winner}" for unit, winner in winners.items()).en
        message = Words(
            f"rijweg {name} zoekt zijn flankdekking verder weg, en laat {dutch}",
            f"route {name} seeks its flank protection further out, and leaves {english}",
        )
        findings.note(routes[name].place, "FL2", message)
