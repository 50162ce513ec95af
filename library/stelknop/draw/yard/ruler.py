"""The ruler above the plan, which gives the position of each element."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import HAIR, SMALL, Box, Line, Shape, Text, line
from stelknop.draw.canvas.style import Style
from stelknop.station.measure import Reading

LONG, USUAL, SHORT = 48.0, 36.0, 15.0  # Its heights. A short ruler has the figures without the names.
_CLOSEST = 2.7  # From one figure to the next.


class Milestone(NamedTuple):
    """A thing that has a position. One that is `minor` is the first to be left off a crowded ruler."""

    x: float
    y: float
    metres: float
    reading: Reading
    name: str
    minor: bool = False


class _Entry(NamedTuple):
    x: float
    figure: str
    names: str


def ruler(stones: Sequence[Milestone], style: Style, box: Box, y: float, height: float) -> Iterator[Shape]:
    """Yields the figure of each milestone, above it. Figures that would touch are moved aside on a leader."""
    entries = _entries(stones, style)
    if len(entries) * _CLOSEST > box.width:
        entries = _entries([stone for stone in stones if not stone.minor], style)
    if not entries:
        return
    entries = entries[:: math.ceil(len(entries) * _CLOSEST / box.width)]
    yield line(box.left, y, box.right, y, HAIR)
    figures = [font.shorten(entry.figure, SMALL, height - 4) for entry in entries]
    column = font.widest(figures, SMALL) + 2.5
    for entry, figure, shifted in zip(entries, figures, _apart([e.x for e in entries], box), strict=True):
        yield Line(((entry.x, y + 1.2), (entry.x, y - 0.8), (shifted, y - 2.6)), HAIR)
        yield Text(shifted + 0.9, y - 3.4, figure, SMALL, turned=True)
        if height - column > 14:
            words = font.shorten(entry.names, SMALL, height - 4 - column)
            yield Text(shifted + 0.9, y - 3.4 - column, words, SMALL, bold=True, turned=True)


def _entries(stones: Sequence[Milestone], style: Style) -> list[_Entry]:
    def place(stone: Milestone) -> tuple[int, float, str]:
        figure = style.say(stone.reading.figure.replace(".", ","), stone.reading.figure)
        return round(stone.metres), round(stone.x, 1), f"{stone.reading.series or ''} {figure}".strip()

    return [
        _Entry(x, figure, ", ".join(dict.fromkeys(stone.name for stone in same if stone.name)))
        for (_, x, figure), same in groupby(sorted(stones, key=place), place)
    ]


def _apart(xs: list[float], box: Box) -> list[float]:
    """Returns the places moved apart within the box. A crowd spreads evenly to both sides."""
    step = min(3.1, (box.width - 2.6) / max(1, len(xs) - 1))
    crowds: list[tuple[float, int]] = []  # Each has the mean place of its first figure, and their number.
    for number, x in enumerate(xs):
        start, count = x - number * step, 1
        while crowds and crowds[-1][0] > start:
            earlier, more = crowds.pop()
            start, count = (start * count + earlier * more) / (count + more), count + more
        crowds.append((start, count))
    latest = box.right - 1.3 - (len(xs) - 1) * step
    starts = (min(max(start, box.left + 1.3), latest) for start, count in crowds for _ in range(count))
    return [start + number * step for number, start in enumerate(starts)]
