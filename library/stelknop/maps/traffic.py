"""Finds the double lines, and which of their tracks trains come in on."""

from itertools import combinations

from stelknop.maps.draft import Draft, Kind, Row
from stelknop.maps.geometry import cross, dot
from stelknop.maps.guesses import Guess
from stelknop.maps.layout import line_of
from stelknop.maps.network import Shape, Stretch
from stelknop.station.elements import Way

_SIDE_BY_SIDE = 15  # The most metres between the tracks of a double line.
_SIDE_BY_SIDE_ON_ONE_LINE = 60  # The same for tracks that have one line number.


def settle_traffic(draft: Draft) -> None:
    for way in Way:
        ends = [row for row, side in draft.line_ends() if side is way]
        gaps = {pair: gap for pair in combinations(ends, 2) if (gap := _gap(*pair, way)) is not None}
        for pair in sorted(gaps, key=gaps.__getitem__):
            if all(row in ends for row in pair) and _make_double_line(draft, *pair, way):
                ends = [row for row in ends if row not in pair]
        for row in ends:
            if _lets_trains_in(row, way) is False:
                row.end(way).thing.traffic = "out"


def _last(row: Row, way: Way) -> tuple[Stretch, float]:
    """Returns the stretch at one end of a row, and how far along it that end is."""
    stretch = row.last_stretch(way)
    return stretch, stretch.course.length if way is Way.RIGHT else 0


def _outwards(row: Row, way: Way) -> tuple[complex, complex]:
    """Returns the place of an end, and the direction in which a train leaves by it."""
    stretch, along = _last(row, way)
    return stretch.course.line.at(along), stretch.course.line.heading(along, over=20) * way


def _gap(one: Row, other: Row, way: Way) -> float | None:
    """Returns the metres between two tracks that leave the station side by side, or else None."""
    numbers = {
        stretch.course.segment_at(along).tags.get("ref")
        for stretch, along in (_last(one, way), _last(other, way))
    }
    if len(numbers - {None}) > 1:
        return None
    most = _SIDE_BY_SIDE if None in numbers else _SIDE_BY_SIDE_ON_ONE_LINE
    for shorter, longer in ((one, other), (other, one)):
        place, heading = _outwards(shorter, way)
        line = line_of(longer.run)
        foot = line.foot(place)
        if foot.gap <= most and dot(heading, line.heading(foot.along) * way) > 0.9:
            return foot.gap
    return None


def _lets_trains_in(row: Row, way: Way) -> bool | None:
    """Returns what the map says of the trains at a line end, or None if it says nothing."""
    if any(entry.thing.is_main_signal(way.back) for entry in row.tail(way)):
        return True
    stretch, along = _last(row, way)
    joint = row.end(way).joint
    if joint and joint.shape is Shape.EXIT:
        return False
    direction = stretch.course.usual_direction(along)
    return direction != way if direction else None


def _make_double_line(draft: Draft, one: Row, other: Row, way: Way) -> bool:
    """Makes one end of a pair `in` and the other `out`, unless the map says otherwise."""
    first, second = _lets_trains_in(one, way), _lets_trains_in(other, way)
    is_guess = first is None and second is None
    if is_guess:
        place, heading = _outwards(one, way)
        first = cross(heading, _outwards(other, way)[0] - place) < 0
    elif first == second:
        return False
    incoming, outgoing = (one, other) if first or second is False else (other, one)
    if _is_the_only_way_out(draft, incoming, way):
        return False
    ends = (incoming.end(way).thing, outgoing.end(way).thing)
    ends[0].traffic = "in"
    ends[1].traffic = "out"
    for end in ends if is_guess else ():
        end.guesses.append(Guess.TRAFFIC)
    draft.double_lines.append(ends)
    return True


def _is_the_only_way_out(draft: Draft, incoming: Row, way: Way) -> bool:
    """Returns whether a signal of the map leads to this end, and to no other that trains may leave by."""
    closed = {
        row.last_stretch(way) for row in draft.rows if row is incoming or row.end(way).thing.traffic == "in"
    }
    ends = {row.last_stretch(way) for row in draft.rows if row.end(way).thing.kind is not Kind.BRANCH}
    for _, entry in draft.entries(Kind.SIGNAL):
        if entry.stretch and entry.thing.is_main_signal(way):
            reached = ends.intersection(draft.layout.reach(entry.stretch, way, lambda _: True))
            if reached <= closed and incoming.last_stretch(way) in reached:
                return True
    return False
