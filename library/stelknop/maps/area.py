"""Chooses the station's track: what is connected to the spot, as far as its home signals or the radius."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stelknop.maps.course import Course, Mark
from stelknop.maps.geometry import Grid, dot
from stelknop.maps.network import Joint, Shape, Stretch, stretches_by_joint
from stelknop.maps.tags import SignalKind, is_main_signal, signal_kind
from stelknop.records import record

_BEYOND_A_SIGNAL = 100  # All are in metres.
_SHORT_OF_A_SIGNAL = 10
_SHORTEST_TAIL = 40
_BESIDE = 12
_BESIDE_ON_ONE_LINE = 60


class Seed(NamedTuple):
    """The place on the track that is nearest to the spot."""

    gap: float
    stretch: Stretch
    along: float


class _Stop(NamedTuple):
    along: float
    shape: Shape


class _Span(NamedTuple):
    start: _Stop
    end: _Stop


@record
class Area:
    """`connected` is all the track that leads to the seed, also beyond the station."""

    stretches: Sequence[Stretch]
    connected: Sequence[Stretch]


def find_seed(network: Sequence[Stretch]) -> Seed | None:
    """Passes over a lone piece of siding, which no train can reach."""
    seeds = []
    for stretch in network:
        ends = [port.joint.shape for port in (stretch.start, stretch.end)]
        is_lone = all(shape.is_end for shape in ends)
        if not is_lone or (stretch.course.use.is_line and ends != [Shape.BUFFER] * 2):
            foot = stretch.course.line.foot(0)
            seeds.append(Seed(foot.gap, stretch, foot.along))
    return min(seeds, key=lambda seed: seed.gap, default=None)


def choose_area(network: Sequence[Stretch], seed: Seed, radius: float) -> Area:
    walk = _Walk(network, radius)
    seed = _inside_the_home_signal(seed)
    # The outgoing track of a double line has no home signal. It ends beside that of the incoming track.
    walk.stop_beside_home_signals(walk.spans(seed))
    stretches = [
        stretch.part(start.along, end.along, start.shape, end.shape)
        for stretch, spans in walk.spans(seed).items()
        for start, end in _merged(spans)
    ]
    return Area(stretches, walk.connected(seed.stretch))


def _home_signals(course: Course) -> list[Mark]:
    return [mark for mark in course.marks if mark.facing and signal_kind(mark.node.tags) is SignalKind.HOME]


def _inside_the_home_signal(seed: Seed) -> Seed:
    """Moves a seed on the open line into the station that lies ahead."""
    ahead = [
        home for home in _home_signals(seed.stretch.course) if (home.along - seed.along) * home.facing >= 0
    ]
    if not ahead:
        return seed
    home = min(ahead, key=lambda home: abs(home.along - seed.along))
    return seed._replace(along=home.along + home.facing * 0.01)


def _merged(spans: list[_Span]) -> Iterator[_Span]:
    current, *later = sorted(spans, key=lambda span: span.start.along)
    for span in later:
        if span.start.along > current.end.along:
            yield current
            current = span
        elif span.end.along > current.end.along:
            current = _Span(current.start, span.end)
    yield current


class _Walk:
    """Walks the track. A `way` is 1 along a stretch, and -1 against it."""

    def __init__(self, network: Sequence[Stretch], radius: float) -> None:
        self._at_joint = stretches_by_joint(network)
        self._radius = radius
        self._exits: dict[tuple[Stretch, int], list[float]] = defaultdict(list)

    def connected(self, first: Stretch) -> list[Stretch]:
        found = {first: None}
        waiting = [first]
        for stretch in waiting:
            for other in (*self._at_joint[stretch.start.joint], *self._at_joint[stretch.end.joint]):
                if other not in found:
                    found[other] = None
                    waiting.append(other)
        return waiting

    def spans(self, seed: Seed) -> dict[Stretch, list[_Span]]:
        """Returns the parts of each stretch that can be walked to from the seed."""
        spans: dict[Stretch, list[_Span]] = defaultdict(list)
        reached: set[Joint] = set()
        waiting = [(seed.stretch, seed.along, way) for way in (1, -1)]
        for stretch, start, way in waiting:
            stop = self._stop(stretch, start, way)
            far_end = _Stop(stretch.course.length if way > 0 else 0, Shape.RIM)
            here, there = _Stop(start, Shape.RIM), stop or far_end
            spans[stretch].append(_Span(here, there) if way > 0 else _Span(there, here))
            joint = (stretch.end if way > 0 else stretch.start).joint
            if stop is None and joint not in reached:
                reached.add(joint)
                legs = self._at_joint[joint]
                waiting += [(leg, 0, 1) for leg in legs if leg.start.joint is joint]
                waiting += [(leg, leg.course.length, -1) for leg in legs if leg.end.joint is joint]
        return spans

    def stop_beside_home_signals(self, spans: dict[Stretch, list[_Span]]) -> None:
        grid = Grid({stretch: stretch.course.line for stretch in spans if stretch.course.use.is_line})
        for stretch, some in spans.items():
            for home in _home_signals(stretch.course):
                if any(start.along <= home.along <= end.along for start, end in some):
                    self._stop_beside(stretch.course, home, grid)

    def _stop_beside(self, incoming: Course, home: Mark, grid: Grid[Stretch]) -> None:
        outwards = -home.facing * incoming.line.heading(home.along)
        line_number = incoming.segment_at(home.along).tags.get("ref")
        for stretch, foot in grid.near(home.node.at, _BESIDE_ON_ONE_LINE).items():
            course = stretch.course
            alignment = dot(course.line.heading(foot.along), outwards)
            way = 1 if alignment > 0 else -1
            number = course.segment_at(foot.along).tags.get("ref")
            is_its_pair = number == line_number if number and line_number else foot.gap <= _BESIDE
            is_abreast = abs(alignment) > 0.9 and 0 < foot.along < course.length
            has_its_own = any(mark.facing == -way for mark in _home_signals(course))
            if is_its_pair and is_abreast and not has_its_own and course.usual_direction(foot.along) != -way:
                self._exits[stretch, way].append(foot.along)

    def _stop(self, stretch: Stretch, start: float, way: int) -> _Stop | None:
        """Returns where a walk ends, or None if it gets to the end of the stretch."""
        course = stretch.course
        room = course.length - start if way > 0 else start
        stops = list(self._stops_at_signals(stretch, start, way))
        for along, place in list(zip(course.line.distances, course.line.places, strict=True))[::way]:
            if (along - start) * way > 0 and abs(place) > self._radius:
                stops.append(_Stop(self._rim(course, start, along), Shape.RIM))
                break
        if not stops:
            return None
        along, shape = min(stops, key=lambda stop: stop.along * way)
        metres = (along - start) * way
        if shape is Shape.RIM:
            metres = max(metres, _SHORTEST_TAIL)
        if metres >= room and (stretch.end if way > 0 else stretch.start).joint.shape.is_end:
            return None
        return _Stop(start + way * min(max(metres, 0.01), room * 0.999), shape)

    def _rim(self, course: Course, inside: float, outside: float) -> float:
        """Returns where the course crosses the radius, between two distances along it."""
        while abs(outside - inside) > 1:
            middle = (inside + outside) / 2
            if abs(course.line.at(middle)) > self._radius:
                outside = middle
            else:
                inside = middle
        return outside

    def _stops_at_signals(self, stretch: Stretch, start: float, way: int) -> Iterator[_Stop]:
        course = stretch.course
        for home in _home_signals(course):
            if (home.along - start) * way < 0:
                continue
            if home.facing == way:  # It belongs to the next station.
                yield _Stop(home.along - way * _SHORT_OF_A_SIGNAL, Shape.LIMIT)
            else:
                yield _Stop(self._distant(course, home).along + way * _BEYOND_A_SIGNAL, Shape.LIMIT)
        for along in self._exits.get((stretch, way), ()):
            if (along - start) * way >= 0:
                yield _Stop(along + way * _BEYOND_A_SIGNAL, Shape.EXIT)

    def _distant(self, course: Course, home: Mark) -> Mark:
        """Returns the distant of a home signal if it is near and comes next, or else the home signal."""
        for mark in course.marks[:: -home.facing]:
            if (home.along - mark.along) * home.facing <= 0:
                continue
            if is_main_signal(mark.node.tags) or abs(mark.node.at) > self._radius:
                break
            if mark.facing == home.facing and signal_kind(mark.node.tags) is SignalKind.DISTANT:
                return mark
        return home
