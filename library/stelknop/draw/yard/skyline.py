"""Finds how far each stop has to lie beyond the earlier ones, so that nothing is drawn over anything.

The plan is cut into thin level slices. Whatever is drawn claims a stretch of each slice that it reaches.
"""

import math
from collections import defaultdict
from collections.abc import Collection

from stelknop.draw.canvas.shapes import XY, Box

_SLICE = 0.5
_HALF_A_TRACK = 0.6
_BETWEEN_TRACKS, _BETWEEN_SYMBOLS, _FROM_TRACK_TO_SYMBOL = 2.4, 2.0, 0.8
_DEEPEST = 3  # Of the stops in one slice, only the latest can be in the way of the next.

_Stretch = tuple[float, float]


class Outline:
    """The stretch that some ink claims of each slice, measured from its stop."""

    def __init__(self) -> None:
        self.slices: dict[int, _Stretch] = {}

    def add_box(self, box: Box) -> None:
        for number in _slices(box.top, box.bottom):
            self._claim(number, box.left, box.right)

    def add_slant(self, start: XY, end: XY) -> None:
        (x_top, top), (x_bottom, bottom) = sorted((start, end), key=lambda point: point[1])
        slope = (x_bottom - x_top) / (bottom - top)
        for number in _slices(top - _HALF_A_TRACK, bottom + _HALF_A_TRACK):
            upper = min(max(number * _SLICE - _HALF_A_TRACK, top), bottom)
            lower = max(min((number + 1) * _SLICE + _HALF_A_TRACK, bottom), top)
            self._claim(number, *sorted((x_top + (upper - top) * slope, x_top + (lower - top) * slope)))

    def add_track(self, left: float, right: float, y: float) -> None:
        self.add_box(Box(left, y - _HALF_A_TRACK, right, y + _HALF_A_TRACK))

    def _claim(self, number: int, left: float, right: float) -> None:
        earlier = self.slices.get(number)
        self.slices[number] = (min(left, earlier[0]), max(right, earlier[1])) if earlier else (left, right)


class Skyline:
    """Takes the stops from left to right, each by its number."""

    def __init__(self) -> None:
        self._tracks: dict[int, list[tuple[int, float]]] = defaultdict(list)
        self._symbols: dict[int, list[tuple[int, float]]] = defaultdict(list)

    def add(
        self, stop: int, track: Outline, symbols: Outline, continues: Collection[int]
    ) -> dict[int, float]:
        """Returns the least distance from each earlier stop that is in its way.

        Its track may touch that of the stops in `continues`, since it goes on where theirs ends.
        """
        distances: dict[int, float] = {}
        for outline, earlier, clearance, exempt in (
            (track, self._tracks, _BETWEEN_TRACKS, continues),
            (track, self._symbols, _FROM_TRACK_TO_SYMBOL, ()),
            (symbols, self._tracks, _FROM_TRACK_TO_SYMBOL, ()),
            (symbols, self._symbols, _BETWEEN_SYMBOLS, ()),
        ):
            for number, (left, _) in outline.slices.items():
                for other, right in earlier[number][-_DEEPEST:]:
                    distance = right - left + clearance
                    if other not in exempt and distance > distances.get(other, -math.inf):
                        distances[other] = distance
        for outline, earlier in ((track, self._tracks), (symbols, self._symbols)):
            for number, (_, right) in outline.slices.items():
                earlier[number].append((stop, right))
        return distances


def _slices(top: float, bottom: float) -> range:
    return range(math.floor(top / _SLICE), math.floor(bottom / _SLICE) + 1)
