"""The fields that an existing frame fixes, checked against the station."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from stelknop.design.model import Route, Unit
from stelknop.findings import Findings
from stelknop.hints import unknown
from stelknop.station.model import Station
from stelknop.station.options import KnobPin, Throw

MOST_FIELDS = 10_000


@dataclass
class Pins:
    routes: dict[str, int] = field(default_factory=dict)
    throws: dict[str, Throw] = field(default_factory=dict)
    signals: dict[str, tuple[int, ...]] = field(default_factory=dict)
    units: dict[str, int] = field(default_factory=dict)
    alone: frozenset[str] = frozenset()  # routes that share no knob

    def sharing(self, route: str) -> list[str]:
        return [name for name, pinned in self.routes.items() if pinned == self.routes[route]]


def read_pins(
    station: Station, routes: Mapping[str, Route], units: Mapping[str, Unit], findings: Findings
) -> Pins:
    pins, taken = Pins(), dict[int, list[KnobPin]]()
    for pin in station.frame.knobs:
        problem = _misnamed(pin, station, routes, units) or _clash(pin, pins, taken, routes, units)
        if problem:
            findings.error(pin.place, "PN1", problem)
            continue
        taken.setdefault(pin.field_, []).append(pin)
        if pin.route is not None:
            pins.routes[pin.route] = pin.field_
            if pin.throw:
                pins.throws[pin.route] = pin.throw
        elif pin.signal is not None:
            pins.signals[pin.signal] = (*pins.signals.get(pin.signal, ()), pin.field_)
        elif pin.point is not None:
            pins.units[units[pin.point].name] = pin.field_
    return pins


def _misnamed(pin: KnobPin, station: Station, routes: Mapping[str, Route], units: Mapping[str, Unit]) -> str:
    signals = list(dict.fromkeys(route.signal.name for route in routes.values()))
    choices = [("route", pin.route, list(routes)), ("signal with a route", pin.signal, signals)]
    choices += [("point", pin.point, list(units))]
    given = [(what, name, known) for what, name, known in choices if name is not None]
    if len(given) != 1:
        return "a pin names one knob; give exactly one of `route`, `signal` and `point`"
    if given[0][1] not in given[0][2]:
        return unknown(*given[0])
    if pin.throw and pin.route is None:
        return "only a route has a `throw`; pin the route, or remove it"
    last = station.frame.fields or MOST_FIELDS
    if not 1 <= pin.field_ <= last:
        return f"the frame has no field {pin.field_}; write a field from 1 to {last}"
    return ""


def _clash(
    pin: KnobPin,
    pins: Pins,
    taken: Mapping[int, list[KnobPin]],
    routes: Mapping[str, Route],
    units: Mapping[str, Unit],
) -> str:
    unit = units[pin.point].name if pin.point is not None else None
    if pin.route in pins.routes or pins.units.get(unit or "", pin.field_) != pin.field_:
        return f"{pin.route or unit} is pinned twice; keep one of the pins"
    others = [o for o in taken.get(pin.field_, ()) if o.point is None or units[o.point].name != unit]
    if not others:
        return ""
    first = others[0]
    if pin.route is None or first.route is None or len(others) > 1:
        return f"field {pin.field_} is already taken by the pin on line {first.place.line}; choose another"
    if first.route not in routes[pin.route].conflicts or routes[pin.route].shunt != routes[first.route].shunt:
        return (
            f"{pin.route} and {first.route} cannot share a knob, since they do not conflict or only one is a "
            "shunt route; choose another field"
        )
    if pin.throw and pin.throw == first.throw:
        return f"{pin.route} and {first.route} are both thrown {pin.throw}; give one the other throw"
    return ""
