"""Lines on the ground, and a grid to find those near a place."""

from bisect import bisect_right
from cmath import phase
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate, combinations, pairwise, product
from math import degrees
from typing import Generic, NamedTuple, TypeVar

_Key = TypeVar("_Key")
_CELL = 60  # metres


def dot(one: complex, other: complex) -> float:
    return (one.conjugate() * other).real


def cross(one: complex, other: complex) -> float:
    """Is positive when `other` points to the left of `one`."""
    return (one.conjugate() * other).imag


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


class Foot(NamedTuple):
    """How a place lies to a line: how far from it, how far along it, and on which side."""

    gap: float
    along: float
    on_the_left: bool


class Polyline:
    """Two or more places in a row. `distances` has the metres from the first to each."""

    def __init__(self, places: Iterable[complex]) -> None:
        self.places = tuple(places)
        self.distances = (0.0, *accumulate(abs(end - start) for start, end in pairwise(self.places)))
        self.length = self.distances[-1]

    def segment_at(self, along: float) -> int:
        return min(max(bisect_right(self.distances, along) - 1, 0), len(self.places) - 2)

    def at(self, along: float) -> complex:
        """Returns the place so many metres along the line, or its nearer end."""
        if not 0 < along < self.length:
            return self.places[0 if along <= 0 else -1]
        segment = self.segment_at(along)
        start, end = self.places[segment : segment + 2]
        return start + unit(end - start) * (along - self.distances[segment])

    def heading(self, along: float, over: float = 5) -> complex:
        """Returns the direction of the line, taken over some metres to either side."""
        return unit(self.at(along + over) - self.at(along - over))

    def bend(self) -> float:
        """Returns the degrees by which the line turns from end to end, to either side."""
        headings = [self.heading(along) for along in self.distances]
        return abs(degrees(sum(phase(later / earlier) for earlier, later in pairwise(headings))))

    def foot(self, place: complex, segments: Iterable[int] | None = None) -> Foot:
        """Returns the nearest place on these segments, or on the whole line."""
        return min(self._foot(place, segment) for segment in segments or range(len(self.places) - 1))

    def _foot(self, place: complex, segment: int) -> Foot:
        start, end = self.places[segment : segment + 2]
        heading = unit(end - start)
        along = min(max(dot(heading, place - start), 0), abs(end - start))
        gap = abs(start + heading * along - place)
        return Foot(gap, self.distances[segment] + along, cross(heading, place - start) > 0)


class Meeting(NamedTuple, Generic[_Key]):
    """Two lines cross, so many metres along each."""

    one: _Key
    along_one: float
    other: _Key
    along_other: float


class Grid(Generic[_Key]):
    def __init__(self, lines: Mapping[_Key, Polyline]) -> None:
        self._lines = lines
        self._cells: dict[tuple[int, int], list[tuple[_Key, int]]] = defaultdict(list)
        for key, line in lines.items():
            for segment, (start, end) in enumerate(pairwise(line.places)):
                for cell in _cells(start, end):
                    self._cells[cell].append((key, segment))

    def near(self, place: complex, within: float) -> dict[_Key, Foot]:
        """Returns the lines that come within so many metres of a place."""
        corner = complex(within, within)
        segments: dict[_Key, set[int]] = defaultdict(set)
        for cell in _cells(place - corner, place + corner):
            for key, segment in self._cells.get(cell, ()):
                segments[key].add(segment)
        feet = {key: self._lines[key].foot(place, some) for key, some in segments.items()}
        return {key: foot for key, foot in feet.items() if foot.gap <= within}

    def meetings(self) -> Iterator[Meeting[_Key]]:
        """Yields each place where two lines cross between their nodes."""
        pairs = (pair for cell in self._cells.values() for pair in combinations(cell, 2))
        for (one, first), (other, second) in dict.fromkeys(
            pair for pair in pairs if pair[0][0] != pair[1][0]
        ):
            a, b = self._lines[one].places[first : first + 2]
            c, d = self._lines[other].places[second : second + 2]
            turn = cross(b - a, d - c)
            if not turn or a in (c, d) or b in (c, d):
                continue
            part_of_one = cross(c - a, d - c) / turn
            part_of_other = cross(c - a, b - a) / turn
            if 0 <= part_of_one < 1 and 0 <= part_of_other < 1:
                along_one = self._lines[one].distances[first] + part_of_one * abs(b - a)
                along_other = self._lines[other].distances[second] + part_of_other * abs(d - c)
                yield Meeting(one, along_one, other, along_other)


def _cells(one: complex, other: complex) -> Iterator[tuple[int, int]]:
    """Yields the cells of the rectangle that has these two corners."""

    def between(start: float, end: float) -> range:
        return range(int(min(start, end) // _CELL), int(max(start, end) // _CELL) + 1)

    return product(between(one.real, other.real), between(one.imag, other.imag))
