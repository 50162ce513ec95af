"""Insulated rails and points, and the relay sets that watch the rails (AR5, AR7, FR8, JU4)."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple

from stelknop.design.clearance import Zones
from stelknop.design.conflicts import exclusive
from stelknop.design.instrument import Berth, Instrument
from stelknop.design.model import Detector, Knob, RelaySet, Route
from stelknop.findings import Findings
from stelknop.station.elements import LineEnd, Point, Rail
from stelknop.station.model import Station
from stelknop.station.posts import PostName
from stelknop.station.track import Spot, Track
from stelknop.words import Words

_DIRECTION_LABELS = {"to": "n.", "from": "v.", "both": "n./v."}


class RouteGroup(NamedTuple):
    """Routes that are never in use together, and so can share a relay set or a wisselstraatvenster.

    They are the routes `to` one line, those `from` one signal, or those `both` to and from a single line.
    """

    direction: Literal["to", "from", "both"]
    name: str  # Of that line or signal.
    post: PostName  # Where the relays or the venster stand.

    @property
    def label(self) -> str:
        return f"{_DIRECTION_LABELS[self.direction]} {self.name}"


def group_of(route: Route) -> RouteGroup:
    if isinstance(route.end, LineEnd):
        return RouteGroup("to", route.end.name, route.post)
    return RouteGroup("from", route.signal.name, route.post)


def fouling(track: Track, route: Route) -> int:
    """Returns how many of the route's spots lie up to and on its last point or diamond; at least one."""
    count = 1
    for number, spot in enumerate(route.spots, 1):
        if track.is_junction(spot):
            count = number
    return count


def insulated_points(track: Track, knobs: Iterable[Knob]) -> dict[str, Detector]:
    """Returns the detector of each point on an insulated knob. The halves of a double slip share one."""
    detectors = {}
    for knob in knobs:
        if knob.insulated:
            detectors.update({name: _point_detector(track, name) for name in knob.works})
    return detectors


def _point_detector(track: Track, name: str) -> Detector:
    point = track.movables[name]
    halves = sorted([name, point.slip]) if isinstance(point, Point) and point.slip else [name]
    return Detector("/".join(halves), "point", frozenset(track.movable_spots[half] for half in halves))


def track_detector(
    track: Track,
    berth: Berth,
    routes: Mapping[str, Route],
    held: frozenset[str],
    relay_sets: Iterable[RelaySet],
) -> Detector:
    """Returns the track circuit of a watched track (VE9).

    It begins where each route onto the track lets its train go, so that no train fits between the two.
    That is at the end of the route's rail, or without route holding at its last point.
    """
    rails = {name: rail for relays in relay_sets for name, rail in relays.rails.items() if name in held}
    arrivals = (routes[name] for name in berth.arrivals)
    length = {spot for route in arrivals for spot in route.spots[fouling(track, route) :]}
    spots = set(berth.spots)
    for route in routes.values():
        if route.spots[-1] in length:
            holding = rails[route.name].spots if route.name in rails else frozenset()
            on_the_rail = (count for count, spot in enumerate(route.spots, 1) if spot in holding)
            spots.update(route.spots[max([fouling(track, route), *on_the_rail]) :])
    return Detector(berth.track, "track", frozenset(spots))


def find_relay_sets(
    station: Station,
    routes: Mapping[str, Route],
    held: frozenset[str],
    instrument: Instrument,
    points: Mapping[str, Detector],
    findings: Findings,
) -> tuple[RelaySet, ...]:
    """Gives a rail to each route that needs one, and returns the relay sets that watch those rails.

    `held` are the routes with route holding, and `points` the detectors of the insulated points.
    """
    needing_a_rail = held.union(
        *(feed.routes for feed in instrument.feeds if feed.when != "90"),
        *(flow.routes for flow in instrument.flows if flow.build),
    )
    groups = _groups({name: route for name, route in routes.items() if name in needing_a_rail}, instrument)
    placer = _RailPlacer(station, points)
    rails_of: dict[RouteGroup, dict[str, Detector]] = {}
    for name, group in groups.items():
        rails_of.setdefault(group, {})[name] = placer.rail_for(routes[name])
    for spot, rail in station.track.every(Rail):
        if spot not in placer.placed:
            message = Words(
                f"geïsoleerde spoorstaaf {rail.name} dient voor geen enkele rijweg; "
                "leg haar voorbij het laatste wissel van een rijweg die er een nodig heeft",
                f"rail {rail.name} serves no route; move it beyond the last point of a route that needs one",
            )
            findings.warn(rail.place, "AR5", message)

    # The routes onto one line are all in one set, so the first of them tells which.
    modern_lines = {groups[flow.routes[0]]: flow.line for flow in instrument.flows if flow.build == "modern"}
    posts_with = Counter(group.label for group in rails_of)
    return tuple(
        RelaySet(
            name=group.label if posts_with[group.label] == 1 else f"{group.label} in {group.post}",
            post=group.post,
            rails=rails,
            line=modern_lines.get(group),
        )
        for group, rails in rails_of.items()
    )


def _groups(routes: Mapping[str, Route], instrument: Instrument) -> dict[str, RouteGroup]:
    """Returns the group of each route. A single line has one for both directions, if it can (DP5)."""
    groups = {name: group_of(route) for name, route in routes.items()}
    for flow in (flow for flow in instrument.flows if flow.build):
        groups.update(dict.fromkeys(flow.routes, groups[flow.routes[0]]))  # One set sees to "only once".
    line_ahead = {name: route.end.name for name, route in routes.items() if isinstance(route.end, LineEnd)}
    for flow in instrument.flows:
        if not (flow.single and flow.inward):
            continue
        leaving = [name for name, line in line_ahead.items() if line == flow.line]
        arriving = [name for name in flow.routes if name in routes and name not in line_ahead]
        posts = {routes[name].post for name in leaving + arriving}
        if leaving and arriving and len(posts) == 1 and exclusive(leaving + arriving, routes):
            groups.update(dict.fromkeys(leaving + arriving, RouteGroup("both", flow.line, *posts)))
    return groups


class _RailPlacer:
    """Places each route's rail: where the file has one, or else just beyond the last point."""

    def __init__(self, station: Station, points: Mapping[str, Detector]) -> None:
        self._track = station.track
        self._zones = Zones(station)
        self._points_as_rail = _points_as_rail(station, points)
        self._taken_names = {rail.name for _, rail in station.track.every(Rail)}
        self.placed: dict[Spot, Detector] = {}

    def rail_for(self, route: Route) -> Detector:
        """Returns the route's rail. Routes whose rails fall on one spot share it."""
        count = fouling(self._track, route)
        last_point = route.spots[count - 1]
        beyond = route.spots[count:]
        for spot in beyond:
            if not spot.part and isinstance(self._track[spot], Rail):
                self.placed[spot] = Detector(self._track[spot].name, "rail", frozenset({spot}))
                return self.placed[spot]
        if last_point in self._points_as_rail:
            return self._points_as_rail[last_point]
        spot = next(filter(self._has_length, beyond), beyond[0])
        if spot not in self.placed:
            x = self._zones.place_for_rail(spot, route.way) if spot.part else None
            self.placed[spot] = Detector(self._new_name(route, last_point), "rail", frozenset({spot}), x)
        return self.placed[spot]

    def _has_length(self, spot: Spot) -> bool:
        """Returns whether a rail fits. None does between two elements at one kilometre."""
        return bool(spot.part) and self._track[spot].x != self._track[Spot(spot.run, spot.at + 1)].x

    def _new_name(self, route: Route, last_point: Spot) -> str:
        """Names a rail after its point: 3a at the toe of point 3, 3b in its normal leg, 3c in the other.

        On a route without points, `last_point` is plain track, and the rail is named after the signal.
        """
        element = route.signal if last_point.part else self._track[last_point]
        letter = "a"
        if isinstance(element, Point) and self._track.diverges(element.name) == route.way:
            letter = "b" if route.points[element.name] == "normal" else "c"
        name = element.name + letter
        while name in self._taken_names:
            name += "'"
        self._taken_names.add(name)
        return name


def _points_as_rail(station: Station, points: Mapping[str, Detector]) -> dict[Spot, Detector]:
    """Returns the insulated points that may serve as a rail (AR7). Half a double slip may not."""
    if not station.practice.point_as_rail:
        return {}
    return {
        spot: points[point.name]
        for spot, point in station.track.every(Point)
        if point.name in points and not point.slip
    }
