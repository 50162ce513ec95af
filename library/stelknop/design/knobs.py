"""The signal knobs, and the order of all knobs before they have fields (FR1, FR3)."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import fmean

from stelknop.design.model import Knob, KnobKind, Route, Unit
from stelknop.design.pins import NO_FIELD, Pins
from stelknop.records import record
from stelknop.station.elements import Position, Signal, Way
from stelknop.station.graph import Graph
from stelknop.station.model import Station
from stelknop.station.options import Throw
from stelknop.station.posts import part_name
from stelknop.station.track import Spot

# The order of the kinds of signal, from an end of the frame towards its middle.
_FROM_THE_END = {"home": 0, "block": 1, "starter": 2, "shunt": 3}


@record
class KnobOrder:
    """The knobs from the operator's left: signal knobs, then point knobs and locks, then signal knobs.

    Only a pinned knob has a field yet. An odd reserve field goes to the `heavier` side, which is chosen so
    that a mirrored plan gets a mirrored frame.
    """

    left: tuple[Knob, ...]
    middle: tuple[Knob, ...]
    right: tuple[Knob, ...]
    heavier: Throw

    @property
    def knobs(self) -> tuple[Knob, ...]:
        return *self.left, *self.middle, *self.right

    def __len__(self) -> int:
        return len(self.knobs)


def lock_name(unit: Unit, position: Position) -> str:
    """Returns the name of the key or grendel that locks a unit this way."""
    return unit.name if position == "normal" else f"{unit.name} R"


def new_knob(station: Station, kind: KnobKind, name: str, works: tuple[str, ...]) -> Knob:
    """Returns a knob in the frame of `station.post`, as yet without a field or routes."""
    return Knob(
        post=station.post.name,
        field=NO_FIELD,
        kind=kind,
        name=name,
        works=works,
        routes={},
        mechanical=station.mechanical,
        among_posts=station.has_several_posts,
    )


def knob_order(
    station: Station, routes: Mapping[str, Route], unit_knobs: list[Knob], pins: Pins
) -> KnobOrder:
    """Makes the levers and knobs for the routes, and returns them in order around the `unit_knobs`."""
    left = _knobs_on_side(station, routes, Way.LEFT, pins)
    right = _knobs_on_side(station, routes, Way.RIGHT, pins)
    middle = [replace(knob, field=pins.field_of_unit_knob(knob)) for knob in unit_knobs]
    among_equals = Graph(station.track).among_equals()
    middle.sort(key=lambda knob: _rank_along_plan(station, knob, among_equals))
    if station.post.side == "above":
        left, right = right, left
        middle.reverse()
    left_is_heavier = _weight(station, routes, left) >= _weight(station, routes, right)
    return KnobOrder(
        tuple(left), tuple(middle), tuple(reversed(right)), "left" if left_is_heavier else "right"
    )


def _knobs_on_side(station: Station, routes: Mapping[str, Route], side: Way, pins: Pins) -> list[Knob]:
    """Returns the knobs for the signals on one side of the post, from the end of the frame inwards."""
    ours = [route for route in routes.values() if _side_of(station, route.signal) == side]
    ours.sort(key=lambda route: (_rank_from_end(station, route.signal, side), _reversals(route)))
    groups = _share_knobs(ours, routes, pins)
    if not station.mechanical:
        signal_fields = {name: list(fields) for name, fields in pins.signals.items()}
        return [_signal_knob(station, group, pins, signal_fields) for group in groups]
    # At a lever frame the pin of a signal is for its lever, and not for a krukje.
    signals = dict.fromkeys(route.signal.name for route in ours if route.post == station.post.name)
    levers = [_lever(station, name, pins) for name in signals]
    return levers + [_signal_knob(station, group, pins, signal_fields={}) for group in groups]


def _weight(
    station: Station, routes: Mapping[str, Route], knobs: list[Knob]
) -> tuple[int, list[tuple[float, int]]]:
    """Returns a key that compares the two sides: by their number of knobs, then by where the signals are."""
    signals = [routes[name].signal for knob in knobs for name in knob.routes.values()]
    spots = station.track.signal_spots
    return len(knobs), [(abs(signal.x - station.post.x), spots[signal.name].run) for signal in signals]


def _side_of(station: Station, signal: Signal) -> Way:
    """Returns the signal's side of the post. One right beside the post counts with the line it serves."""
    if signal.x != station.post.x:
        return Way.LEFT if signal.x < station.post.x else Way.RIGHT
    return signal.facing.back if signal.kind == "home" else signal.facing


def _rank_from_end(station: Station, signal: Signal, side: Way) -> tuple[int, ...]:
    """Returns a key that sorts signals by kind, then from the farthest inwards, then from the top track."""
    spot = station.track.signal_spots[signal.name]
    return _FROM_THE_END[signal.kind], -signal.x * side, spot.run, -spot.at * side


def _reversals(route: Route) -> list[bool]:
    """Returns a key that puts first the route which stays normal longest."""
    return [position == "reverse" for position in route.points.values()]


def _rank_along_plan(station: Station, knob: Knob, among_equals: Mapping[Spot, int]) -> tuple[float, ...]:
    """Returns a key that sorts point knobs and locks from left to right.

    The order of every term turns round in a mirrored plan, so that the order of the knobs does too.
    """
    track = station.track
    points = [name for name in knob.works if name in track.branch_spots]
    topmost = min(points or knob.works, key=lambda name: track.movable_spots[name].run)
    spot = track.movable_spots[topmost]
    middle = fmean(track.movables[name].x for name in knob.works)
    side_of_post = Way.RIGHT if middle > station.post.x else Way.LEFT
    lean = track.diverges(topmost) if points else side_of_post
    along_the_track = fmean(among_equals[track.movable_spots[name]] for name in knob.works)
    return middle, along_the_track, lean * (spot.run + 1), spot.at


def _lever(station: Station, signal: str, pins: Pins) -> Knob:
    field = pins.signals[signal][0] if signal in pins.signals else NO_FIELD
    return replace(new_knob(station, "lever", signal, (signal,)), field=field)


def _share_knobs(ours: list[Route], routes: Mapping[str, Route], pins: Pins) -> list[list[Route]]:
    """Returns the one or two routes of each knob, in the order of `ours`.

    Routes that are pinned to one field share its knob. The others pair up within their signal first, and
    then with a conflicting route of the same kind and direction.
    """
    groups = _pair_within_signals(ours, routes, pins)
    for index, group in enumerate(groups):
        if not _can_take_a_partner(group, pins):
            continue
        for later in groups[index + 1 :]:
            if _can_take_a_partner(later, pins) and _may_share(group[0], later[0], pins):
                group.append(later.pop())
                break
    return [group for group in groups if group]


def _pair_within_signals(ours: list[Route], routes: Mapping[str, Route], pins: Pins) -> list[list[Route]]:
    rank = {route.name: number for number, route in enumerate(ours)}
    groups: list[list[Route]] = []
    for route in ours:
        previous = groups[-1] if groups else []
        if route.name in pins.routes:
            sharing = pins.sharing(route.name)
            if sharing[0] == route.name:
                # The knob's name is in the ids of its contacts, so the order of the pins must not change it.
                sharing.sort(key=lambda name: rank.get(name, len(rank)))
                groups.append([routes[name] for name in sharing])
        elif (
            _can_take_a_partner(previous, pins)
            and _can_take_a_partner([route], pins)
            and previous[0].signal == route.signal
        ):
            previous.append(route)
        else:
            groups.append([route])
    return groups


def _can_take_a_partner(group: list[Route], pins: Pins) -> bool:
    return len(group) == 1 and group[0].name not in pins.routes and group[0].name not in pins.alone


def _may_share(one: Route, other: Route, pins: Pins) -> bool:
    alike = one.way == other.way and one.signal.kind == other.signal.kind and one.post == other.post
    pinned_alike = pins.signals.get(one.signal.name) == pins.signals.get(other.signal.name)
    return alike and pinned_alike and other.name in one.conflicts


def _signal_knob(
    station: Station, group: list[Route], pins: Pins, signal_fields: dict[str, list[int]]
) -> Knob:
    """Returns the knob for one or two routes.

    `signal_fields` has the pinned fields that each signal has left. The knob removes the one that it takes.
    """
    first = group[0]
    field = NO_FIELD
    if first.name in pins.routes:
        field = pins.routes[first.name]
    elif signal_fields.get(first.signal.name):
        field = signal_fields[first.signal.name].pop(0)
    name = "/".join(route.name for route in group)
    signals = tuple(dict.fromkeys(route.signal.name for route in group))
    if first.post == station.post.name:
        knob = new_knob(station, "signal", name, signals)
    else:
        knob = new_knob(station, "route", part_name(station.post.name, name), signals)
    return replace(knob, field=field, routes=_throws(station, group, pins))


def _throws(station: Station, group: list[Route], pins: Pins) -> dict[Throw, str]:
    """Returns the route to each side. By convention the first goes as its train passes the operator."""
    rightwards = (group[0].way == Way.RIGHT) == (station.post.side == "below")
    preferred: list[Throw] = ["right", "left"] if rightwards else ["left", "right"]
    throws = {pins.throws[route.name]: route.name for route in group if route.name in pins.throws}
    free = [throw for throw in preferred if throw not in throws]
    for route in group:
        if route.name not in pins.throws:
            throws[free.pop(0)] = route.name
    return dict(sorted(throws.items()))
