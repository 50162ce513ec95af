"""Warns where a vehicle would stand foul of a point or a diamond (CL1, convention).

The two legs of a point are too close together for vehicles to pass until some way beyond its heel. That
length is the point's zone. It covers both legs, and whatever they lead to. The toe has none.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple

from stelknop.catalogue.frames import conventions
from stelknop.catalogue.points import DIAMOND_RATIO, ratio
from stelknop.design.model import Detector, RelaySet, Route
from stelknop.findings import Findings
from stelknop.station.elements import (
    Boundary,
    Branch,
    Buffer,
    Crossing,
    Derailer,
    Element,
    LineEnd,
    Point,
    Rail,
    Signal,
    Way,
)
from stelknop.station.model import Station
from stelknop.station.track import Spot
from stelknop.words import Words

_RAIL_MARGIN = 10  # metres from the first clear place to the middle of a rail (convention)


class _Zone(NamedTuple):
    """The track that is foul of a point or a diamond: it reaches `metres` from there, in this `way`."""

    junction: Element
    way: Way
    metres: int

    @property
    def end(self) -> int:
        """The first place that is clear."""
        return self.junction.x + self.way * self.metres

    def depth(self, element: Element) -> int:
        """Returns how many metres an element in the zone is short of its end. Beyond it, that is negative."""
        return (self.end - element.x) * self.way


class _Hazard(Enum):
    """Why it matters that an element lies in a zone."""

    HEAD = auto()  # A signal faces the point, so a train waits with its head in the zone.
    TAIL = auto()  # A route over the point ends here, so its train stops with its tail in the zone.
    DERAILER = auto()  # A runaway vehicle gets into the zone before it is stopped.
    RAIL = auto()  # A route comes free while the tail of its train is still in the zone.


class _Foul(NamedTuple):
    """An element of the station file that lies in a zone where it should not."""

    element: Element
    hazard: _Hazard
    zone: _Zone

    @property
    def depth(self) -> int:
        return self.zone.depth(self.element)


class _CrampedRail(NamedTuple):
    """A rail that the design has placed before `obstacle`, which leaves it no room beyond the zone."""

    rail: Detector
    route: Route
    obstacle: Element
    zone: _Zone


def check_clearance(
    station: Station,
    routes: Mapping[str, Route],
    relay_sets: Iterable[RelaySet],
    held: frozenset[str],
    findings: Findings,
) -> None:
    """Gives one warning for each signal, derailer, holding rail or end of a route that is foul.

    `held` are the routes with route holding. Only their rails keep a point from being used.
    """
    rails = {route: rail for relays in relay_sets for route, rail in relays.rails.items() if route in held}
    survey = _Survey(station)
    for way in Way:
        survey.check_signals_and_derailers(way)
    for name, route in routes.items():
        if not route.shunt and not route.stray:
            survey.check_route(route, rails.get(name))

    remark = station.measure.remark
    # A cramped rail comes right when a foul element beyond it is moved, so that one warning serves both.
    rails_before: dict[Element, list[str]] = {element: [] for element in survey.fouls}
    for cramped in survey.cramped.values():
        causes = [element for element in (cramped.obstacle, cramped.route.end) if element in survey.fouls]
        if causes:
            rails_before[causes[0]].append(cramped.rail.name)
        else:
            findings.append(remark(cramped.obstacle.place, "CL1", _cramped_message(station, cramped)))
    for element, foul in survey.fouls.items():
        findings.append(remark(element.place, "CL1", _foul_message(station, foul, rails_before[element])))


class _Survey:
    """Collects what is foul in one station. For each thing it keeps the zone that it lies deepest in."""

    def __init__(self, station: Station) -> None:
        self._track = station.track
        self._zones = Zones(station)
        self.fouls: dict[Element, _Foul] = {}
        self.cramped: dict[Detector, _CrampedRail] = {}

    def check_signals_and_derailers(self, way: Way) -> None:
        """Looks at the zones that reach this way. No train waits at a distant."""
        for spot, zone in self._zones.over_elements[way].items():
            element = self._track[spot]
            if isinstance(element, Derailer):
                self._add(_Foul(element, _Hazard.DERAILER, zone))
            elif isinstance(element, Signal) and element.facing == way.back and element.kind != "distant":
                self._add(_Foul(element, _Hazard.HEAD, zone))

    def check_route(self, route: Route, rail: Detector | None) -> None:
        """Looks whether a train has left the route's own zones when it stops, and when it frees the route."""
        zones = (zone for spot in route.spots for zone in self._zones.starting_at(spot, route.way))
        zone = max(zones, key=lambda zone: zone.depth(route.end), default=None)
        if zone is None:
            return
        if isinstance(route.end, Signal | Buffer | Boundary):
            self._add(_Foul(route.end, _Hazard.TAIL, zone))
        if rail is None or rail.kind != "rail":
            return  # The insulation of a point, which may serve as the rail, has no place in the file.
        [spot] = rail.spots
        if not spot.part:
            self._add(_Foul(self._track[spot], _Hazard.RAIL, zone))
            return
        # The design only says between which two elements its rail lies, so it can go as far as the second.
        obstacle = self._track[Spot(spot.run, spot.at + 1 if route.way == Way.RIGHT else spot.at)]
        earlier = self.cramped.get(rail)
        if zone.depth(obstacle) > (earlier.zone.depth(earlier.obstacle) if earlier else 0):
            self.cramped[rail] = _CrampedRail(rail, route, obstacle, zone)

    def _add(self, foul: _Foul) -> None:
        """Records the element if it does lie in the zone, and no deeper in another."""
        earlier = self.fouls.get(foul.element)
        if foul.depth > (earlier.depth if earlier else 0):
            self.fouls[foul.element] = foul


class Zones:
    """The zones of one station. `over_elements` has, for each way, the zone that each element lies in."""

    def __init__(self, station: Station) -> None:
        self._track = station.track
        self._clearance = conventions(station.catalogue).clearance
        self.over_elements = {way: self._elements_in_zones(way) for way in Way}

    def place_for_rail(self, spot: Spot, way: Way) -> int:
        """Returns where the middle of a rail goes, between the elements on either side of the spot.

        It lies just clear of the point behind it. With no room for that, it lies up against the next element.
        """
        behind, ahead = (Spot(spot.run, spot.at), Spot(spot.run, spot.at + 1))[::way]
        if isinstance(branch := self._track[behind], Branch):  # The zone of a reverse leg is its point's.
            behind = self._track.movable_spots[branch.name]
        zones = [*self.starting_at(behind, way), self.over_elements[way].get(behind)]
        start = self._track[behind].x
        foul = max(((zone.end - start) * way for zone in zones if zone), default=0)
        room = abs(self._track[ahead].x - start)
        return start + way * min(foul + _RAIL_MARGIN, max(room - 1, room // 2))

    def starting_at(self, spot: Spot, way: Way) -> Iterator[_Zone]:
        """Yields the zone that starts at this spot and reaches this way, if there is one."""
        element = self._track[spot]
        if not self._track.is_junction(spot):
            return
        if isinstance(element, Crossing):
            yield _Zone(element, way, self._metres(DIAMOND_RATIO))
        elif isinstance(element, Point) and self._track.diverges(element.name) == way:
            yield _Zone(element, way, self._metres(ratio(element.angle)))

    def _metres(self, slope: float) -> int:
        """Returns the length of a zone at an angle of 1 in `slope`, rounded up to a whole metre."""
        return math.ceil(round(self._clearance * slope, 3))

    def _elements_in_zones(self, way: Way) -> dict[Spot, _Zone]:
        """Returns each element that lies in a zone which reaches this way, with the zone that ends last."""
        zone_at: dict[Spot, _Zone] = {}
        for spot in list(self._track.order)[::way]:
            zones = list(self.starting_at(spot, way))
            if spot in zone_at:
                zones.append(zone_at[spot])
            for step in self._track.steps(spot, way):
                element = self._track[step.to]
                for zone in zones:
                    earlier = zone_at.get(step.to)
                    if zone.depth(element) > (earlier.depth(element) if earlier else 0):
                        zone_at[step.to] = zone
        return zone_at


_KINDS = {
    Point: Words("wissel", "point"),
    Crossing: Words("kruising", "diamond"),
    Signal: Words("sein", "signal"),
    Derailer: Words("ontspoorblok", "derailer"),
    Rail: Words("spoorstaaf", "rail"),
    Boundary: Words("grens", "boundary"),
    Buffer: Words("stootjuk", "buffer"),
}
_CONSEQUENCES = {
    _Hazard.HEAD: Words(
        "een trein die ervoor wacht, staat dus in het profiel van het andere spoor",
        "so a train that waits at it is foul of the other track",
    ),
    _Hazard.TAIL: Words(
        "een trein die daar stopt, blijft dus met zijn staart in het profiel van het andere spoor",
        "so the tail of a train that stops there is foul of the other track",
    ),
    _Hazard.DERAILER: Words(
        "een weggelopen wagen staat dus al in het profiel van het andere spoor als hij ontspoort",
        "so a runaway vehicle is foul of the other track before it is derailed",
    ),
    _Hazard.RAIL: Words(
        "de rijweg komt dus vrij terwijl de trein nog in het profiel van het andere spoor staat",
        "so the route comes free while its train is still foul of the other track",
    ),
}


def _named(element: Element) -> Words:
    return _KINDS[type(element)] + Words.alike(f" {element.name}")


def _clear_kilometre(station: Station, zone: _Zone) -> str:
    """Returns the kilometre of the zone's end, as the station file would have it."""
    falling = any(run.elements[0].x < 0 for run in station.track.runs)
    return f"{(-zone.end if falling else zone.end) / 1000:.3f}"


def _foul_message(station: Station, foul: _Foul, cramped_rails: list[str]) -> Words:
    element = _named(foul.element)
    junction = _named(foul.zone.junction)
    distance = foul.zone.metres - foul.depth
    consequence = _CONSEQUENCES[foul.hazard]
    message = Words(
        f"{element.nl} is maar {distance} m van {junction.nl} verwijderd, en de vrijbalk "
        f"{foul.zone.metres} m: {consequence.nl}",
        f"{element.en} is only {distance} m from {junction.en}, which needs {foul.zone.metres} m, "
        f"{consequence.en}",
    )
    if cramped_rails:
        rails = ", ".join(cramped_rails)
        message += Words(
            f", en spoorstaaf {rails} kan niet vrij liggen", f", and rail {rails} has no room to lie clear"
        )
    kilometre = _clear_kilometre(station, foul.zone)
    return message + Words(
        f"; verplaats {element.nl} naar km {kilometre.replace('.', ',')} of verder",
        f"; move it to km {kilometre} or beyond",
    )


def _cramped_message(station: Station, cramped: _CrampedRail) -> Words:
    junction = _named(cramped.zone.junction)
    consequence = _CONSEQUENCES[_Hazard.RAIL]
    problem = Words(
        f"spoorstaaf {cramped.rail.name} van rijweg {cramped.route.name} ligt vóór {cramped.obstacle.name}, "
        f"en daarmee binnen {cramped.zone.metres} m van {junction.nl}: {consequence.nl}; ",
        f"rail {cramped.rail.name} of route {cramped.route.name} lies before {cramped.obstacle.name}, "
        f"within {cramped.zone.metres} m of {junction.en}, {consequence.en}; ",
    )
    kilometre = _clear_kilometre(station, cramped.zone)
    dutch_kilometre = kilometre.replace(".", ",")
    end = cramped.route.end
    if isinstance(end, LineEnd) and cramped.zone.depth(end) > 0:
        return problem + Words(
            f"teken baanvak {end.name} ten minste tot km {dutch_kilometre}",
            f"draw line {end.name} at least as far as km {kilometre}",
        )
    return problem + Words(
        f"zet een `rail` op km {dutch_kilometre} of verder", f"add a `rail` at km {kilometre} or beyond"
    )
