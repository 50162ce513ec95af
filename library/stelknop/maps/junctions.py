"""Makes the graph of the track. What a junction is follows from its legs, more than from its tags."""

from cmath import phase
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from stelknop.maps.course import Course, Segment
from stelknop.maps.extract import MapNode, MapWay
from stelknop.maps.geometry import Polyline, dot, unit
from stelknop.maps.network import Joint, Port, Shape, Stretch

_STOPS = ("buffer_stop", "turntable")
_HEADING_OVER = 10  # metres


class _Leg(NamedTuple):
    """One end of a stretch, seen from its junction."""

    stretch: Stretch
    is_start: bool

    @property
    def heading(self) -> complex:
        line = self.stretch.course.line
        if self.is_start:
            return line.heading(0, _HEADING_OVER)
        return -line.heading(line.length, _HEADING_OVER)

    def attach(self, port: Port) -> None:
        if self.is_start:
            self.stretch.start = port
        else:
            self.stretch.end = port


def make_network(ways: Sequence[MapWay], nodes: Mapping[int, MapNode]) -> list[Stretch]:
    neighbours: dict[int, dict[int, Segment]] = defaultdict(dict)
    goes_on = set()
    for way in ways:
        for one, other in pairwise(way.nodes):
            if one not in nodes or other not in nodes:
                goes_on |= {one, other}
            elif one != other:
                neighbours[one].setdefault(other, Segment(way.id, way.tags, 1))
                neighbours[other].setdefault(one, Segment(way.id, way.tags, -1))
    stretches = []
    legs: dict[int, list[_Leg]] = defaultdict(list)
    for path in _plain_paths(neighbours, nodes):
        segments = [neighbours[one][other] for one, other in pairwise(path)]
        first, last = (_end(nodes[id], id in goes_on) for id in (path[0], path[-1]))
        stretch = Stretch(Course.through([nodes[id] for id in path], segments), first, last)
        stretches.append(stretch)
        legs[path[0]].append(_Leg(stretch, is_start=True))
        legs[path[-1]].append(_Leg(stretch, is_start=False))
    for id, its_legs in legs.items():
        if len(its_legs) > 2 and nodes[id].tags.get("railway") not in _STOPS:
            stretches += _join(nodes[id], its_legs)
    return stretches


def _end(node: MapNode, goes_on: bool) -> Port:
    if node.tags.get("railway") in _STOPS:
        return Port(Joint(Shape.BUFFER, node.at, node))
    return Port(Joint(Shape.RIM if goes_on else Shape.LOOSE_END, node.at, node))


def _plain_paths(
    neighbours: Mapping[int, Mapping[int, Segment]], nodes: Mapping[int, MapNode]
) -> Iterator[list[int]]:
    """Yields the nodes of each length of track that a train runs through without a choice."""

    def is_plain(id: int) -> bool:
        if len(neighbours[id]) != 2 or nodes[id].tags.get("railway") in _STOPS:
            return False
        one, other = (unit(nodes[each].at - nodes[id].at) for each in neighbours[id])
        return nodes[id].tags.get("railway") != "switch" or dot(one, other) < 0  # or it has lost its toe

    plain = set(filter(is_plain, neighbours))
    walked: set[tuple[int, int]] = set()
    # A ring has no junction. It comes last, and is cut open at its furthest node.
    for start in sorted(neighbours, key=lambda id: (id in plain, -abs(nodes[id].at))):
        for second in neighbours[start]:
            if (start, second) in walked:
                continue
            path = [start, second]
            while path[-1] in plain and path[-1] != start:
                path.append(next(each for each in neighbours[path[-1]] if each != path[-2]))
            walked.update(pairwise(path), pairwise(path[::-1]))
            yield path


def _join(node: MapNode, legs: list[_Leg]) -> Iterator[Stretch]:
    """Gives the legs their joint. Yields the short stretches that take a three-way apart into points."""
    axis = _axis(legs)
    sides = {side: [leg for leg in legs if (dot(leg.heading, axis) > 0) == (side > 0)] for side in (1, -1)}
    if not all(sides.values()):
        return
    for side, some in sides.items():
        some.sort(key=lambda leg: phase(leg.heading / (axis * side)))
        while len(some) > 2:
            stem = _fork(node, some[:2])
            some[:2] = [_Leg(stem, is_start=True)]
            yield stem
    joint = Joint(_shape(node, sum(map(len, sides.values()))), node.at, node)
    for side, some in sides.items():
        for leg in some:
            leg.attach(Port(joint, side))


def _axis(legs: list[_Leg]) -> complex:
    """Returns the direction in which trains pass a junction."""
    one, other = min(combinations(legs, 2), key=lambda pair: dot(pair[0].heading, pair[1].heading))
    axis = unit(one.heading - other.heading)
    rest = [leg.heading for leg in legs if leg not in (one, other)]
    if len(rest) == 2 and dot(*rest) < 0:  # Two tracks cross, perhaps at a right angle.
        across = unit(rest[0] - rest[1])
        return unit(axis + (across if dot(axis, across) > 0 else -across))
    return axis


def _fork(node: MapNode, legs: list[_Leg]) -> Stretch:
    """Joins two legs in a point of their own, and returns a stretch of one metre that leads to it."""
    point = Joint(Shape.POINT, node.at, node)
    for leg in legs:
        leg.attach(Port(point, 1))
    inner = legs[-1]
    segment = inner.stretch.course.segments[0 if inner.is_start else -1]
    course = Course(Polyline((node.at, node.at + inner.heading)), [segment])
    return Stretch(course, Port(point, -1), Port(point, -1))


def _shape(node: MapNode, legs: int) -> Shape:
    if legs == 3:
        return Shape.POINT
    return Shape.SLIP if node.tags.get("railway") == "switch" else Shape.DIAMOND
