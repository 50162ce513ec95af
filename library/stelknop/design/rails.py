"""Insulated rails and points, and the relay sets that watch the rails (AR5, AR7, FR8, JU4)."""

from collections.abc import Iterable, Mapping

from stelknop.design.instrument import Instrument
from stelknop.design.model import Detector, Knob, RelaySet, Route
from stelknop.findings import Findings
from stelknop.station.elements import Crossing, LineEnd, Movable, Point, Rail
from stelknop.station.model import Station
from stelknop.station.track import Spot, Track


def fouling(track: Track, route: Route) -> int:
    """How many of the route's spots lie before the end of its last point or diamond; at least one."""
    last = (i for i, s in enumerate(route.spots) if not s.part and isinstance(track[s], Movable | Crossing))
    return max(last, default=0) + 1


def insulated_points(track: Track, knobs: Iterable[Knob]) -> dict[str, Detector]:
    """The detector of each point on an insulated knob. The halves of a double slip have one between them."""
    detectors = {}
    for name in (name for knob in knobs if knob.insulated for name in knob.works):
        point = track.movables[name]
        halves = sorted({name, point.slip or name} if isinstance(point, Point) else {name})
        detectors[name] = Detector(
            "/".join(halves), "point", frozenset(track.movable_spots[h] for h in halves)
        )
    return detectors


def find_relay_sets(
    station: Station,
    routes: Mapping[str, Route],
    held: frozenset[str],
    instrument: Instrument,
    points: Mapping[str, Detector],
    findings: Findings,
) -> tuple[RelaySet, ...]:
    """Routes onto one line share a set, as do the others from one signal. A single line joins both (DP5)."""
    watched = held.union(
        *(feed.routes for feed in instrument.feeds if feed.when != "90"),
        *(flow.routes for flow in instrument.flows if flow.build),
    )
    keys = _set_keys({name: route for name, route in routes.items() if name in watched}, instrument)
    rails, sets = _Rails(station, points), dict[str, dict[str, Detector]]()
    for name, key in keys.items():
        sets.setdefault(key, {})[name] = rails.of(routes[name])
    for spot, rail in station.track.every(Rail):
        if spot not in rails.placed:
            message = (
                f"rail {rail.name} serves no route; move it beyond the last point of a route that needs one"
            )
            findings.warn(rail.place, "AR5", message)
    modern = {flow.routes[0]: flow.line for flow in instrument.flows if flow.build == "modern"}
    return tuple(
        RelaySet(name=key, rails=members, line=next((modern[r] for r in members if r in modern), None))
        for key, members in sets.items()
    )


def set_key(route: Route) -> str:
    return f"n. {route.end.name}" if isinstance(route.end, LineEnd) else f"v. {route.signal.name}"


def _set_keys(routes: Mapping[str, Route], instrument: Instrument) -> dict[str, str]:
    keys = {name: set_key(route) for name, route in routes.items()}
    ends = {name: route.end.name for name, route in routes.items() if isinstance(route.end, LineEnd)}
    for flow in (flow for flow in instrument.flows if flow.single and flow.inward):
        leaving = [name for name, line in ends.items() if line == flow.line]
        arriving = [name for name in flow.routes if name in routes and name not in ends]
        if leaving and arriving and exclusive(leaving + arriving, routes):
            keys.update(dict.fromkeys(leaving + arriving, f"n./v. {flow.line}"))
    return keys


def exclusive(names: list[str], routes: Mapping[str, Route]) -> bool:
    """No two of these routes can be set together."""
    return all(set(names) <= {name, *routes[name].conflicts} for name in names)


class _Rails:
    """Places each route's rail: where the file has one, or else just beyond the last point."""

    def __init__(self, station: Station, points: Mapping[str, Detector]) -> None:
        self._track = station.track
        self._points = {
            spot: detector
            for spot, point in station.track.every(Point)
            if station.practice.point_as_rail
            and (detector := points.get(point.name))
            and detector.spots == {spot}
        }
        self._names = {rail.name for _, rail in station.track.every(Rail)}
        self.placed: dict[Spot, Detector] = {}

    def of(self, route: Route) -> Detector:
        clear = fouling(self._track, route)
        last, beyond = route.spots[clear - 1], route.spots[clear:]
        given = next((s for s in beyond if not s.part and isinstance(self._track[s], Rail)), None)
        if given is None and last in self._points:
            return self._points[last]
        spot = given or next(filter(self._has_length, beyond), beyond[0])
        if spot not in self.placed:
            name = self._track[given].name if given else self._name(route, last)
            self.placed[spot] = Detector(name, "rail", frozenset({spot}))
        return self.placed[spot]

    def _has_length(self, spot: Spot) -> bool:
        """No rail fits between two elements at one kilometre, such as signals that stand back to back."""
        return bool(spot.part) and self._track[spot].x != self._track[Spot(spot.run, spot.at + 1)].x

    def _name(self, route: Route, last: Spot) -> str:
        """After what it lies behind: 3a at the toe of point 3, 3b in its normal leg, 3c in the other."""
        element = route.signal if last.part else self._track[last]
        letter = "a"
        if isinstance(element, Point) and self._track.diverges(element.name) == route.way:
            letter = "b" if route.points[element.name] == "normal" else "c"
        name = element.name + letter
        while name in self._names:
            name += "'"
        self._names.add(name)
        return name
