"""Platforms, buildings, turntables and the names of the tracks: what stands beside the track."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import (
    MEDIUM,
    SMALL,
    THICK,
    THIN,
    TINT,
    Box,
    Circle,
    Group,
    Shape,
    bounds,
    line,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard import symbols
from stelknop.draw.yard.stops import Band, Stop, Stops
from stelknop.draw.yard.subject import Yard
from stelknop.station.scenery import Label, Platform, Scenery
from stelknop.station.track import Spot

LONGEST_NAME = 60.0
_PLATFORM_WIDTH = 5.0
_FROM_THE_TRACK = 2.2


class Surroundings:
    """Adds a stop for each piece of scenery and for the name of each track."""

    def __init__(self, yard: Yard, stops: Stops, style: Style) -> None:
        self._yard = yard
        self._stops = stops
        self._runs = {run.name: number for number, run in enumerate(yard.track.runs) if run.name is not None}
        self.platforms = {self._add_platform(platform): platform for platform in yard.station.platforms}
        self.labels = {self._add_label(label): label for label in yard.station.labels}
        self.names = {name: self._add_name(run, track_name(name, style)) for name, run in self._runs.items()}

    def _height(self, run: int) -> int:
        return self._yard.arrangement.heights[self._stops.strand_of[self._stops.main_edge(run)]]

    def _tracks_and_side(self, piece: Scenery) -> tuple[list[int], int]:
        """Returns its tracks from the top down, and the side of the first on which it lies."""
        runs = sorted({self._runs[name] for name in piece.beside}, key=self._height)
        if len(runs) == 2:
            return runs, 1
        if piece.side is not None:
            return runs, 1 if piece.side == "below" else -1
        own = self._height(runs[0])
        above = sum(self._height(run) < own for run in self._runs.values())
        return runs, 1 if above > len(self._runs) - 1 - above else -1

    def _metres(self, piece: Scenery, runs: Sequence[int]) -> list[float]:
        """Returns the positions that the file gives, or else most of the stretch where trains stand."""
        if piece.figures:
            return sorted(self._yard.station.measure.x(figure, piece.series) for figure in piece.figures)
        spans = [self._stops.span(self._stops.main_edge(run)) for run in runs]
        start, end = max(start for start, _ in spans), min(end for _, end in spans)
        if start >= end:
            start, end = spans[0]
        return [start + (end - start) / 10, end - (end - start) / 10]

    def _edges_around(self, run: int, metres: float) -> list[Spot]:
        """Returns the edges of the strand that has this position."""
        edges = self._stops.edges(run)
        middle = next((edge for edge in edges if metres <= self._stops.span(edge)[1]), edges[-1])
        return [edge for edge in edges if self._stops.strand_of[edge] == self._stops.strand_of[middle]]

    def _add_platform(self, platform: Platform) -> Band:
        runs, side = self._tracks_and_side(platform)
        ends = self._metres(platform, runs)
        edges = self._edges_around(runs[0], fmean(ends))
        start, end = (self._stops.beside(edges, metres) for metres in ends)
        facing = self._stops.strand_of[self._edges_around(runs[1], fmean(ends))[0]] if runs[1:] else None
        length = max(20.0, min(font.width(platform.name, SMALL), LONGEST_NAME) + 6)
        self._stops.bands.append(Band(start, end, side, _PLATFORM_WIDTH, length, facing))
        return self._stops.bands[-1]

    def _add_label(self, label: Label) -> Stop:
        runs, side = self._tracks_and_side(label)
        shapes = list(_label(label))
        box = bounds(shapes)
        y = _FROM_THE_TRACK - box.top if side > 0 else -_FROM_THE_TRACK - box.bottom
        metres = fmean(self._metres(label, runs))
        return self._stops.beside(self._stops.edges(runs[0]), metres, [Group(shapes, y=y)])

    def _add_name(self, run: int, words: str) -> Stop:
        """The name stands above its track, unless only that side has a platform."""
        edge = self._stops.main_edge(run)
        strand = self._stops.strand_of[edge]
        sides = {band.side for band in self._stops.bands if band.start.strand == strand}
        sides |= {-1 for band in self._stops.bands if band.facing == strand}
        shapes = symbols.label(words, 0, 1.5 if sides == {-1} else -1.5, bold=False)
        stop = self._stops.beside([edge], fmean(self._stops.span(edge)), shapes)
        stop.metres = None
        return stop


def track_name(name: str, style: Style) -> str:
    """Returns "spoor 2a" for a track that has a number, and any other name as it is."""
    return style.say("spoor ", "track ") + name if name[:1].isdigit() else name


def platform(box: Box) -> list[Shape]:
    return [rectangle(box, THIN, TINT)]


def building(box: Box) -> list[Shape]:
    return [rectangle(box, THICK)]


def turntable(x: float, y: float) -> list[Shape]:
    rails = (
        line(x - 3.6 + dx, y + 1.5 + 2.4 * dx, x + 3.6 + dx, y - 1.5 + 2.4 * dx, MEDIUM)
        for dx in (-0.25, 0.25)
    )
    return [Circle(x, y, 4, MEDIUM), *rails]


def _label(label: Label) -> Iterator[Shape]:
    words = symbols.label(label.text, 0, 1, bold=False)
    box = bounds(words)
    yield from words
    if label.shape == "building":
        yield from building(box.grown(1.6))
    elif label.shape == "turntable":
        yield from turntable(0, box.top - 5)
