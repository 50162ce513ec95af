"""The knobs and their order (FR1, FR3), before they have fields."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import fmean

from stelknop.design.model import Knob, Route, Unit
from stelknop.design.pins import Pins
from stelknop.station.elements import Position, Signal, Way
from stelknop.station.model import Station
from stelknop.station.options import Throw

_FROM_THE_END = {"home": 0, "block": 1, "starter": 2, "shunt": 3}


@dataclass(frozen=True)
class Order:
    """The knobs from the operator's left. One that is not pinned has field 0.

    An odd reserve field goes to the `heavier` side, which a mirrored plan has on its other side.
    """

    left: tuple[Knob, ...]
    middle: tuple[Knob, ...]
    right: tuple[Knob, ...]
    heavier: Throw

    def __len__(self) -> int:
        return len(self.left) + len(self.middle) + len(self.right)


def lock_name(unit: Unit, position: Position) -> str:
    """The name of the key or grendel that locks a unit this way."""
    return unit.name if position == "normal" else f"{unit.name} R"


def knob_order(station: Station, routes: Mapping[str, Route], middle: list[Knob], pins: Pins) -> Order:
    sides = []
    for side in Way:
        ours = [route for route in routes.values() if _side(station, route.signal) == side]
        ours.sort(key=lambda route: (_rank(station, route.signal, side), _choices(route)))
        levers = _levers(ours, pins) if station.mechanical else []
        sides.append([*levers, *_signal_knobs(station, ours, routes, pins)])
    middle = sorted(middle, key=lambda knob: _along(station, knob))
    middle = [replace(knob, field=pins.units.get(knob.name, 0)) for knob in middle]
    if station.post.side == "above":
        sides.reverse()
        middle.reverse()
    left, right = (_weight(station, routes, knobs) for knobs in sides)
    heavier: Throw = "left" if left >= right else "right"
    return Order(tuple(sides[0]), tuple(middle), tuple(reversed(sides[1])), heavier)


def _weight(
    station: Station, routes: Mapping[str, Route], knobs: list[Knob]
) -> tuple[int, list[tuple[float, int]]]:
    signals = (routes[name].signal for knob in knobs for name in knob.routes.values())
    return len(knobs), [(abs(s.x - station.post.x), station.track.signal_spots[s.name].run) for s in signals]


def _side(station: Station, signal: Signal) -> Way:
    if signal.x != station.post.x:
        return Way.LEFT if signal.x < station.post.x else Way.RIGHT
    return signal.facing.back if signal.kind == "home" else signal.facing


def _rank(station: Station, signal: Signal, side: Way) -> tuple[int, ...]:
    spot = station.track.signal_spots[signal.name]
    return _FROM_THE_END[signal.kind], -signal.x * side, spot.run, -spot.at * side


def _choices(route: Route) -> list[bool]:
    return [position == "reverse" for position in route.points.values()]


def _along(station: Station, knob: Knob) -> tuple[float, ...]:
    """From left to right. Every term changes sign in a mirrored plan, so that the order is mirrored too."""
    track = station.track
    top = min(knob.works, key=lambda name: (name not in track.branch_spots, track.movable_spots[name].run))
    spot = track.movable_spots[top]
    middle = fmean(track.movables[name].x for name in knob.works)
    lean = track.diverges(top) if top in track.branch_spots else (1 if middle > station.post.x else -1)
    return middle, lean * (spot.run + 1), spot.at


def _levers(routes: list[Route], pins: Pins) -> list[Knob]:
    return [
        Knob(field=pins.signals.get(name, (0,))[0], kind="lever", name=name, works=(name,), routes={})
        for name in dict.fromkeys(route.signal.name for route in routes)
    ]


def _signal_knobs(station: Station, ours: list[Route], routes: Mapping[str, Route], pins: Pins) -> list[Knob]:
    """A pinned field keeps its routes. Others pair up within a signal, then with a like rival."""
    groups: list[list[Route]] = []
    rank = {route.name: i for i, route in enumerate(ours)}
    for route in ours:
        if route.name in pins.routes:
            mates = pins.sharing(route.name)
            if mates[0] == route.name:
                mates.sort(key=lambda name: rank.get(name, len(rank)))  # the knob's name is in contacts' ids
                groups.append([routes[name] for name in mates])
        elif (
            groups
            and all(_single(g, pins) for g in (groups[-1], [route]))
            and groups[-1][0].signal == route.signal
        ):
            groups[-1].append(route)
        else:
            groups.append([route])
    for i, group in enumerate(groups):
        for later in groups[i + 1 :] if _single(group, pins) else ():
            if _single(later, pins) and _may_share(group[0], later[0], pins):
                group.append(later.pop())
                break
    fields = {name: list(pinned) for name, pinned in pins.signals.items() if not station.mechanical}
    return [_signal_knob(station, group, pins, fields) for group in groups if group]


def _single(group: list[Route], pins: Pins) -> bool:
    return len(group) == 1 and group[0].name not in pins.routes and group[0].name not in pins.alone


def _may_share(a: Route, b: Route, pins: Pins) -> bool:
    alike = a.way == b.way and a.signal.kind == b.signal.kind
    return (
        alike and b.name in a.conflicts and pins.signals.get(a.signal.name) == pins.signals.get(b.signal.name)
    )


def _signal_knob(station: Station, group: list[Route], pins: Pins, fields: dict[str, list[int]]) -> Knob:
    """Convention: the first route is thrown the way that its train passes the operator."""
    rightwards = (group[0].way == Way.RIGHT) == (station.post.side == "below")
    free: list[Throw] = ["right", "left"] if rightwards else ["left", "right"]
    throws = {pins.throws[route.name]: route.name for route in group if route.name in pins.throws}
    free = [throw for throw in free if throw not in throws]
    throws |= {free.pop(0): route.name for route in group if route.name not in pins.throws}
    pinned = (
        [pins.routes[group[0].name]] if group[0].name in pins.routes else fields.get(group[0].signal.name)
    )
    return Knob(
        field=pinned.pop(0) if pinned else 0,
        kind="signal",
        name="/".join(route.name for route in group),
        works=tuple(dict.fromkeys(route.signal.name for route in group)),
        routes=dict(sorted(throws.items())),
    )
