"""A timing chart: the order in which things move, not how long they take."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import Panel, Strip, prose
from stelknop.draw.canvas.shapes import (
    HAIR,
    MEDIUM,
    NORMAL,
    SMALL,
    TINT,
    XY,
    Group,
    Line,
    Polygon,
    Shape,
    Text,
    line,
)
from stelknop.draw.canvas.style import Style
from stelknop.records import record

_STEP, _MOVE = 3.2, 0.8  # the least widths of a step's label, and of one move
_ROW, _RISE, _NAME, _LABEL = 5.6, 3.2, 42.0, 42.0


@record
class Trace:
    """`levels`, from 0 to 1, has the state at rest and after each move. `high` says what 1 means.

    Traces that follow each other in one `group` stand under it as a heading.
    """

    name: str
    high: str
    levels: Sequence[float]
    group: str = ""


@record
class Chart:
    """`steps` has what somebody does, with the number of moves that follow from it."""

    title: str
    steps: Sequence[tuple[str, int]]
    traces: Sequence[Trace]


def panel(chart: Chart, style: Style) -> Panel:
    names = [font.shorten(trace.name, SMALL, _NAME) for trace in chart.traces]
    highs = max(font.width(trace.high, SMALL) for trace in chart.traces)
    left = max(font.width(name, SMALL) for name in names) + highs + 6
    least = [max(_STEP, _MOVE * moves) for _, moves in chart.steps]
    width = style.column_width if left + 4 + sum(least) <= style.column_width else style.area.width
    starts = list(accumulate((share * (width - left - 4) / sum(least) for share in least), initial=left + 4))
    moves = [
        start + (end - start) * n / count
        for (start, end), (_, count) in zip(pairwise(starts), chart.steps, strict=True)
        for n in range(count)
    ]
    ruling = [line(x, 0, x, _ROW, HAIR, (0.3, 1.1)) for x in starts[:-1]]
    strips = []
    group = ""
    for name, trace in zip(names, chart.traces, strict=True):
        if trace.group != group:
            group = trace.group
            heading = Text(0, 4.6, font.shorten(group, NORMAL, left), NORMAL, bold=True)
            strips.append(
                Strip(_ROW + 1, (heading, line(0, _ROW + 0.4, width, _ROW + 0.4, MEDIUM)), keep=True)
            )
        wave = _wave(trace, left, moves, width)
        shapes: list[Shape] = [Polygon([(left, _ROW - 1), *wave, (width, _ROW - 1)], 0, TINT), *ruling]
        shapes += (
            Line(wave, MEDIUM),
            Text(0, 4, name, SMALL, bold=True),
            Text(left - 1.5, 4, trace.high, SMALL, "end"),
        )
        strips.append(Strip(_ROW, (Group(shapes, tag=f"trace {trace.name}"),), keep=True))
    note = style.say(
        "Uit de simulator. Een hoge lijn is de genoemde stand. De as geeft de volgorde, niet de tijd.",
        "From the simulator. A high line is the state named. The axis gives the order, not the time.",
    )
    return Panel(chart.title, width, [*strips, *prose(note, width)], _head(chart, starts))


def _wave(trace: Trace, left: float, moves: list[float], right: float) -> list[XY]:
    heights = [_ROW - 1 - _RISE * level for level in trace.levels]
    points = [(left, heights[0])]
    for x, (before, after) in zip(moves, pairwise(heights), strict=True):
        if before != after:
            points += ((x, before), (x, after))
    return [*points, (right, heights[-1])]


def _head(chart: Chart, starts: list[float]) -> Strip:
    """On a chart that is too long for its paper, a label that has no room is left out."""
    labels = [font.shorten(label, SMALL, _LABEL) for label, _ in chart.steps]
    height = max(font.width(label, SMALL) for label in labels) + 2
    shapes: list[Text] = []
    for x, label in zip(starts, labels, strict=False):
        if not shapes or x + 0.9 - shapes[-1].x > 2.8:
            shapes.append(Text(x + 0.9, height - 1.2, label, SMALL, turned=True))
    return Strip(height, shapes)
