"""Finds the tracks that cross with no node in common, and gives them a flyover or a diamond."""

from collections.abc import Sequence
from typing import NamedTuple

from stelknop.maps import tags
from stelknop.maps.geometry import Grid, Meeting
from stelknop.maps.network import Joint, Shape, Stretch
from stelknop.maps.orientation import Order

_LEGS_STILL_TOUCH = 40  # The metres from a point within which its legs may cross by a slip of the pen.
_MARGIN = 1e-6  # Neither side of a cut is less than this part of the stretch.


class _Part(NamedTuple):
    """A part of a stretch, which starts so many metres along the whole."""

    start: float
    stretch: Stretch


def with_passings(stretches: Sequence[Stretch]) -> list[Stretch]:
    """Returns the stretches, cut where they cross. They must run from left to right."""
    grid = Grid({stretch: stretch.course.line for stretch in stretches})
    parts = {stretch: [_Part(0, stretch)] for stretch in stretches}
    for meeting in grid.meetings():
        shape = _shape(meeting)
        if shape is None:
            continue
        one = _part_at(parts[meeting.one], meeting.along_one).stretch
        other = _part_at(parts[meeting.other], meeting.along_other).stretch
        order = Order([part.stretch for some in parts.values() for part in some])
        if order.leads(one.end.joint, other.start.joint) or order.leads(other.end.joint, one.start.joint):
            continue  # A track that turns round to pass under itself is drawn unrolled.
        joint = Joint(shape, meeting.one.course.line.at(meeting.along_one))
        _cut(parts[meeting.one], meeting.along_one, joint)
        _cut(parts[meeting.other], meeting.along_other, joint)
    return [part.stretch for some in parts.values() for part in some]


def _part_at(parts: list[_Part], along: float) -> _Part:
    return next(part for part in reversed(parts) if part.start <= along)


def _cut(parts: list[_Part], along: float, joint: Joint) -> None:
    part = _part_at(parts, along)
    length = part.stretch.course.length
    cut = min(max(along - part.start, length * _MARGIN), length * (1 - _MARGIN))
    at = parts.index(part)
    parts[at : at + 1] = [
        _Part(part.start, part.stretch.part(0, cut, joint, joint)),
        _Part(part.start + cut, part.stretch.part(cut, length, joint, joint)),
    ]


def _shape(meeting: Meeting[Stretch]) -> Shape | None:
    one, along_one, other, along_other = meeting
    shared = {one.start.joint, one.end.joint} & {other.start.joint, other.end.joint}
    if any(abs(joint.at - one.course.line.at(along_one)) < _LEGS_STILL_TOUCH for joint in shared):
        return None
    ways = (one.course.segment_at(along_one).tags, other.course.segment_at(along_other).tags)
    return Shape.DIAMOND if tags.level(ways[0]) == tags.level(ways[1]) else Shape.FLYOVER
