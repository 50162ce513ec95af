"""What makes a sheet hard to read: text on text, text on a line, text too small, ink outside the border."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from stelknop.draw.canvas.lines import within
from stelknop.draw.canvas.shapes import (
    INK,
    SMALL,
    XY,
    Box,
    Circle,
    Mark,
    Polygon,
    Shape,
    Text,
    extent,
    flatten,
    outline,
)
from stelknop.draw.canvas.sheet import Sheet

_CELL = 12.0


class _Stroke(NamedTuple):
    a: XY
    b: XY
    pen: float


class Clutter:
    """The ink that is on a sheet so far. It finds a free place for a label, and checks the finished sheet."""

    def __init__(self, shapes: Iterable[Shape] = ()) -> None:
        self._cells: dict[tuple[int, int], list[Text | Box | _Stroke]] = {}
        self.add(shapes)

    def add(self, shapes: Iterable[Shape]) -> None:
        for mark, _ in flatten(shapes):
            for box, thing in _things(mark):
                for cell in _cells(box):
                    self._cells.setdefault(cell, []).append(thing)

    def hit(self, box: Box) -> str | None:
        """Says what lies in the box, if anything does."""
        for cell in _cells(box):
            for thing in self._cells.get(cell, ()):
                if isinstance(thing, Text):
                    if box.meets(thing.box):
                        return f"the text {thing.text!r}"
                elif isinstance(thing, Box):
                    if box.meets(thing):
                        return "a filled shape"
                elif within(thing.a, thing.b, box.grown(thing.pen / 2)):
                    return "a line from ({:.1f}, {:.1f}) to ({:.1f}, {:.1f})".format(*thing.a, *thing.b)
        return None


def clashes(sheet: Sheet) -> list[str]:
    """Every fault of the sheet, in words. A good sheet has none."""
    found = clashes_in(sheet.shapes, sheet.style.border)
    return [f"sheet {sheet.number} ({sheet.title}): {fault}" for fault in found]


def clashes_in(shapes: Sequence[Shape], border: Box) -> Iterator[str]:
    marks = [mark for mark, _ in flatten(shapes)]
    clutter = Clutter(mark for mark in marks if not isinstance(mark, Text))
    border = border.grown(0.01)
    for mark in marks:
        box = extent(mark)
        what = repr(mark.text) if isinstance(mark, Text) else f"a {type(mark).__name__.lower()}"
        if not border.holds(box):
            yield f"{what} at ({box.left:.1f}, {box.top:.1f}) leaves the border"
        if isinstance(mark, Text) and mark.text.strip():
            if mark.size < SMALL - 1e-9:
                yield f"{what} is only {mark.size:.2f} mm high"
            if other := clutter.hit(box):
                yield f"{what} at ({box.left:.1f}, {box.top:.1f}) overlaps {other}"
            clutter.add((mark,))


def _things(mark: Mark) -> Iterator[tuple[Box, Text | Box | _Stroke]]:
    if isinstance(mark, Text):
        yield mark.box, mark
        return
    if isinstance(mark, Polygon | Circle) and mark.fill == INK:
        box = extent(mark)
        core = box.grown(-min(box.width, box.height) / 4)  # the outline stands for the rest
        yield core, core
    if mark.pen or (isinstance(mark, Polygon | Circle) and mark.fill == INK):
        for a, b in pairwise(outline(mark)):
            box = Box(min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1]))
            yield box.grown(mark.pen), _Stroke(a, b, mark.pen)


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    across = range(int(box.left // _CELL), int(box.right // _CELL) + 1)
    return product(across, range(int(box.top // _CELL), int(box.bottom // _CELL) + 1))
