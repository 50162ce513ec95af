"""Proposes a home signal and a distant for each line that trains can come in by without meeting one."""

from stelknop.catalogue.atb import braking_distance
from stelknop.maps import tags
from stelknop.maps.draft import Draft, Kind, Row, Thing
from stelknop.maps.guesses import Guess
from stelknop.maps.network import Shape
from stelknop.maps.starters import CLEAR_OF_POINTS
from stelknop.maps.tags import SignalKind
from stelknop.station.elements import Way

_BEFORE_THE_STATION = 200  # Convention: the metres from a home signal to the first points or platform.
_TO_THE_LINE_END = 20
_USUAL_SPEED = 120  # km/h
_TOP_SPEED = 160


def propose_home_signals(draft: Draft) -> None:
    for row, way in list(draft.line_ends()):
        mapped = (entry.thing for entry in row.tail(way) if entry.thing.node)
        if row.end(way).thing.traffic != "out" and not any(each.is_main_signal(way.back) for each in mapped):
            _propose(draft, row, way)


def _propose(draft: Draft, row: Row, way: Way) -> None:
    end = row.end(way)
    inner = _edge_of_the_station(draft, row, way)
    if end.joint and end.joint.shape in (Shape.CUT, Shape.LIMIT):  # Other track lies just beyond.
        room = abs(end.x - inner) - _TO_THE_LINE_END
        _add(row, way, SignalKind.HOME, inner + way * min(max(room, CLEAR_OF_POINTS), _BEFORE_THE_STATION))
        return
    home = inner + way * _BEFORE_THE_STATION
    _add(row, way, SignalKind.HOME, home)
    distants = [
        entry
        for entry in row.tail(way)
        if entry.thing.signal is SignalKind.DISTANT and entry.thing.way is way.back
    ]
    if not any((entry.x - home) * way > 0 for entry in distants):
        course = row.last_stretch(way).course
        speeds = [tags.top_speed(segment.tags) or 0 for segment in course.segments]
        speed = min(max(speeds) or _USUAL_SPEED, _TOP_SPEED)
        _add(row, way, SignalKind.DISTANT, home + way * braking_distance(speed, "today"))


def _edge_of_the_station(draft: Draft, row: Row, way: Way) -> float:
    """Returns the x of the first points, derailer, starter or platform that a train from here meets."""
    tail = row.tail(way)
    places = [
        entry.x
        for entry in tail
        if entry.is_junction or entry.thing.kind is Kind.DERAILER or entry.thing.signal is SignalKind.STARTER
    ]
    starters = [entry.x for entry in tail if entry.thing.signal is SignalKind.STARTER]
    for platform in draft.platforms_along(row):
        if any(
            abs(x - edge) <= _BEFORE_THE_STATION for x in starters for edge in (platform.left, platform.right)
        ):
            places += [platform.left, platform.right]
    return max(places or [draft.axis.x_of_the_spot()], key=lambda x: x * way)


def _add(row: Row, way: Way, kind: SignalKind, x: float) -> None:
    """Puts a signal for incoming trains on the row. The line end moves out if it has to."""
    end = row.end(way)
    if (end.x - x) * way < _TO_THE_LINE_END - 1:
        end.x = x + way * _TO_THE_LINE_END
        if Guess.LENGTHENED not in end.thing.guesses:
            end.thing.guesses.append(Guess.LENGTHENED)
    row.add(Thing(Kind.SIGNAL, way=way.back, signal=kind, guesses=[Guess.PROPOSED]), x)
