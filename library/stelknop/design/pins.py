"""The fields that an existing frame fixes, checked against the station."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from stelknop.design.model import Knob, Route, Unit
from stelknop.design.parts import unknown_route
from stelknop.findings import Findings
from stelknop.hints import unknown
from stelknop.station.elements import Movable
from stelknop.station.model import Station
from stelknop.station.options import KnobPin, Throw

MOST_FIELDS = 10_000
NO_FIELD = 0  # The field of a knob that is not pinned, until the frame places it.


@dataclass
class Pins:
    """What is settled about the knobs before they are put in order."""

    routes: dict[str, int] = field(default_factory=dict)  # The field of each pinned route.
    throws: dict[str, Throw] = field(default_factory=dict)  # The side that a pinned route is thrown to.
    signals: dict[str, tuple[int, ...]] = field(default_factory=dict)  # The fields of each pinned signal.
    units: dict[Unit, int] = field(default_factory=dict)  # The field of each pinned unit.
    alone: frozenset[str] = frozenset()  # The routes that must not share a knob.

    def sharing(self, route: str) -> list[str]:
        """Returns the routes that are pinned to this route's field, itself included."""
        return [name for name, pinned in self.routes.items() if pinned == self.routes[route]]

    def field_of_unit_knob(self, knob: Knob) -> int:
        """Returns the field of a point knob or lock. Of a unit's two locks, its pin is for the normal one."""
        if knob.unit is None or knob.locks == "reverse":
            return NO_FIELD
        return self.units.get(knob.unit, NO_FIELD)


def read_pins(
    station: Station, routes: Mapping[str, Route], units: Mapping[str, Unit], findings: Findings
) -> Pins:
    """Returns the file's pins of knobs. One that cannot be kept is reported and left out."""
    pins = Pins()
    by_field: dict[int, list[KnobPin]] = {}
    for pin in station.frame.knobs:
        problem = (
            _fault_in_pin(pin, station, routes, units)
            or _pinned_twice(pin, pins, units)
            or _clash_in_field(pin, by_field.get(pin.field_, []), routes, units)
        )
        if problem:
            findings.error(pin.place, "PN1", problem)
            continue
        by_field.setdefault(pin.field_, []).append(pin)
        if pin.route is not None:
            pins.routes[pin.route] = pin.field_
            if pin.throw:
                pins.throws[pin.route] = pin.throw
        elif pin.signal is not None:
            pins.signals[pin.signal] = (*pins.signals.get(pin.signal, ()), pin.field_)
        elif pin.point is not None:
            pins.units[units[pin.point]] = pin.field_
    return pins


def _fault_in_pin(
    pin: KnobPin, station: Station, routes: Mapping[str, Route], units: Mapping[str, Unit]
) -> str | None:
    """Returns what is wrong with a pin whatever the other pins say, or None."""
    signals = list(
        dict.fromkeys(route.signal.name for route in routes.values() if route.post == station.post.name)
    )
    choices = [
        ("route", pin.route, list(routes)),
        ("signal with a route", pin.signal, signals),
        ("point", pin.point, list(units)),
    ]
    given = [(what, name, known) for what, name, known in choices if name is not None]
    if len(given) != 1:
        return "a pin names one knob; give exactly one of `route`, `signal` and `point`"
    [(what, name, known)] = given
    track = station.track
    element = track.movables.get(pin.point or "") or track.signals.get(pin.signal or "")
    if isinstance(element, Movable) and element.clamped:
        return f"{name} is clamped, so it has no knob; take out this pin"
    if element and name not in known and (post := station.areas.of(element)) != station.post.name:
        return f"{name} belongs to post {post}; move this pin to the `frame` of that post"
    if name not in known and pin.route is not None:
        return unknown_route(station, name, routes)
    if name not in known:
        return unknown(what, name, known)
    if pin.throw and pin.route is None:
        return "only a route has a `throw`; pin the route, or remove it"
    last = station.frame.fields or MOST_FIELDS
    if not 1 <= pin.field_ <= last:
        return f"the frame has no field {pin.field_}; write a field from 1 to {last}"
    return None


def _pinned_twice(pin: KnobPin, pins: Pins, units: Mapping[str, Unit]) -> str | None:
    """Returns the error for a second pin of a route, or of a unit in another field, or None."""
    if pin.route in pins.routes:
        return f"{pin.route} is pinned twice; keep one of the pins"
    if pin.point is not None and pins.units.get(units[pin.point], pin.field_) != pin.field_:
        return f"{units[pin.point].name} is pinned twice; keep one of the pins"
    return None


def _clash_in_field(
    pin: KnobPin, earlier: list[KnobPin], routes: Mapping[str, Route], units: Mapping[str, Unit]
) -> str | None:
    """Returns why a pin cannot share its field with the `earlier` pins of that field, or None."""
    unit = None if pin.point is None else units[pin.point]
    others = [other for other in earlier if other.point is None or units[other.point] != unit]
    if not others:
        return None
    first = others[0]
    if pin.route is None or first.route is None or len(others) > 1:
        return f"field {pin.field_} is already taken by the pin on line {first.place.line}; choose another"
    if first.route not in routes[pin.route].conflicts or routes[pin.route].shunt != routes[first.route].shunt:
        return (
            f"{pin.route} and {first.route} cannot share a knob, since they do not conflict or only one is a "
            "shunt route; choose another field"
        )
    if routes[pin.route].post != routes[first.route].post:
        return f"{pin.route} and {first.route} start at signals of different posts; choose another field"
    if pin.throw and pin.throw == first.throw:
        return f"{pin.route} and {first.route} are both thrown {pin.throw}; give one the other throw"
    return None
