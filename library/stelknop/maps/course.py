"""A length of plain track on the ground, with the nodes and ways of the map along it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from stelknop.maps import tags
from stelknop.maps.extract import MapNode, Tags
from stelknop.maps.geometry import Polyline

_DIRECTIONS = {"forward": 1, "backward": -1}


class Segment(NamedTuple):
    """The track from one node to the next. `sign` is 1 if its way runs in that direction, or else -1."""

    way: int
    tags: Tags
    sign: int


class Mark(NamedTuple):
    """A node with tags. `facing` is 1 for a signal that faces along the course, -1 against, or else 0."""

    along: float
    node: MapNode
    facing: int


class Course:
    """`segments` is one shorter than the places of `line`. `marks` are in order."""

    def __init__(self, line: Polyline, segments: Sequence[Segment], marks: Sequence[Mark] = ()) -> None:
        self.line = line
        self.segments = segments
        self.marks = marks
        self.length = line.length

    @classmethod
    def through(cls, nodes: Sequence[MapNode], segments: Sequence[Segment]) -> "Course":
        line = Polyline(node.at for node in nodes)
        return cls(line, segments, list(_marks(nodes, segments, line)))

    def reversed(self) -> "Course":
        return Course(
            Polyline(self.line.places[::-1]),
            [segment._replace(sign=-segment.sign) for segment in self.segments[::-1]],
            [Mark(self.length - mark.along, mark.node, -mark.facing) for mark in self.marks[::-1]],
        )

    def part(self, start: float, end: float) -> "Course":
        first = self.line.segment_at(start)
        last = self.line.segment_at(end)
        places = (self.line.at(start), *self.line.places[first + 1 : last + 1], self.line.at(end))
        marks = [mark._replace(along=mark.along - start) for mark in self.marks if start <= mark.along <= end]
        return Course(Polyline(places), self.segments[first : last + 1], marks)

    def segment_at(self, along: float) -> Segment:
        return self.segments[self.line.segment_at(along)]

    def usual_direction(self, along: float) -> int:
        """Returns 1 if trains usually run along the course here, -1 if against it, and 0 if not known."""
        segment = self.segment_at(along)
        return _DIRECTIONS.get(segment.tags.get("railway:preferred_direction", ""), 0) * segment.sign

    def metres_of_ways(self) -> Iterator[tuple[Tags, float]]:
        distances = self.line.distances
        for number, segment in enumerate(self.segments):
            yield segment.tags, distances[number + 1] - distances[number]

    @cached_property
    def use(self) -> tags.Use:
        """What most of its length is for."""
        metres: Counter[tags.Use] = Counter()
        for way, length in self.metres_of_ways():
            metres[tags.use(way)] += round(length)
        return metres.most_common(1)[0][0]


def _marks(nodes: Sequence[MapNode], segments: Sequence[Segment], line: Polyline) -> Iterator[Mark]:
    for number, node in enumerate(nodes):
        if node.tags:
            # A direction counts along the way, so it says nothing where two ways meet head to head.
            signs = {segment.sign for segment in segments[max(number - 1, 0) : number + 1]}
            direction = _DIRECTIONS.get(node.tags.get("railway:signal:direction", ""), 0)
            yield Mark(line.distances[number], node, direction * sum(signs))
