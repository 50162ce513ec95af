"""Finds the tracks that cross with no node in common, and gives them a flyover or a diamond."""

from collections.abc import Sequence

from stelknop.maps import tags
from stelknop.maps.geometry import Grid, Meeting
from stelknop.maps.network import Joint, Shape, Stretch
from stelknop.maps.orientation import Order

_LEGS_STILL_TOUCH = 40  # The metres from a point within which its legs may cross by a slip of the pen.
_MARGIN = 1e-6  # Neither side of a cut is less than this part of the stretch.


def with_passings(stretches: Sequence[Stretch]) -> list[Stretch]:
    """Returns the stretches, cut where they cross. They must run from left to right."""
    grid = Grid({stretch: stretch.course.line for stretch in stretches})
    parts = {stretch: [(0.0, stretch)] for stretch in stretches}  # each with where it starts on the whole
    for meeting in grid.meetings():
        shape = _shape(meeting)
        if shape is None:
            continue
        places = ((meeting.one, meeting.along_one), (meeting.other, meeting.along_other))
        crossed = [
            max((p for p in parts[whole] if p[0] <= along), key=lambda p: p[0]) for whole, along in places
        ]
        (_, one), (_, other) = crossed
        order = Order([part for some in parts.values() for _, part in some])
        if order.leads(one.end.joint, other.start.joint) or order.leads(other.end.joint, one.start.joint):
            continue  # A track that turns round to pass under itself is drawn unrolled.
        joint = Joint(shape, meeting.one.course.line.at(meeting.along_one))
        for (whole, along), (start, part) in zip(places, crossed, strict=True):
            length = part.course.length
            cut = min(max(along - start, length * _MARGIN), length * (1 - _MARGIN))
            parts[whole].remove((start, part))
            parts[whole].append((start, part.part(0, cut, joint, joint)))
            parts[whole].append((start + cut, part.part(cut, length, joint, joint)))
    return [part for some in parts.values() for _, part in some]


def _shape(meeting: Meeting[Stretch]) -> Shape | None:
    one, along_one, other, along_other = meeting
    shared = {one.start.joint, one.end.joint} & {other.start.joint, other.end.joint}
    if any(abs(joint.at - one.course.line.at(along_one)) < _LEGS_STILL_TOUCH for joint in shared):
        return None
    ways = (one.course.segment_at(along_one).tags, other.course.segment_at(along_other).tags)
    return Shape.DIAMOND if tags.level(ways[0]) == tags.level(ways[1]) else Shape.FLYOVER
