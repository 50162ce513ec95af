"""Cells on an upright wire, with their lettering on the right, and chains of them from the top down."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import SMALL, Arc, Circle, Figure, Mark, Text, bounds
from stelknop.draw.circuits.cells import LINE, Cell
from stelknop.draw.circuits.ladder.sketch import Sketch
from stelknop.draw.circuits.symbols import Symbol

LEFT = 4.0  # the room that a symbol takes on the left of its wire
_SLOT, _NAMED_SLOT = 12.0, 17.5  # the widths of references, as on a level wire
_MOST_SLOTS = 6  # in one column
_LETTER = 5.2  # from the middle of a symbol to the letter of its terminal
_BAR = 1.5  # from the bar that joins parallel branches to their cells


class Stack(NamedTuple):
    """It hangs on a wire at x = 0, from y = 0 down to `height`, and reaches `right` of that wire."""

    sketch: Sketch
    height: float
    right: float


def nothing() -> Stack:
    return Stack(Sketch(), 0, 0)


def _turned(mark: Figure) -> Figure:
    """Returns the mark a quarter turn clockwise, so that its left end comes on top."""
    if isinstance(mark, Arc):
        return mark._replace(x=-mark.y, y=mark.x, start=mark.start - 90)
    if isinstance(mark, Circle):
        return mark._replace(x=-mark.y, y=mark.x)
    return mark._replace(points=[(-y, x) for x, y in mark.points])


def upright(cell: Cell, symbol: Symbol | None = None) -> Cell:
    """Returns a level cell turned upright, or with another symbol. Its `width` lies right of its wire."""
    figures: Sequence[Mark] = [_turned(mark) for mark in cell.marks if not isinstance(mark, Text)]
    if symbol:
        figures = symbol.marks
    texts = sorted((m for m in cell.marks if isinstance(m, Text) and m.text), key=lambda text: text.y)
    slot = _NAMED_SLOT if cell.places else _SLOT
    across = math.ceil(len(cell.slots) / _MOST_SLOTS)
    rows = len(texts) + (math.ceil(len(cell.slots) / across) if across else 0)
    width = max(font.widest((text.text for text in texts), SMALL), slot * across)
    left = bounds(figures).right + 1
    middle, first = left + width / 2, 1 - LINE * (rows - 1) / 2
    lettering = [text._replace(x=middle, y=first + LINE * n) for n, text in enumerate(texts)]
    slots = tuple(
        (middle + (n % across - (across - 1) / 2) * slot, first + LINE * (len(texts) + n // across))
        for n in range(len(cell.slots))
    )
    reach = symbol.reach if symbol else cell.reach
    half = math.ceil(2 * max(_LETTER + 1.3 if reach > 1.5 else 4.5, reach + 0.5, LINE * rows / 2 + 1)) / 2
    marks = (*figures, *lettering)
    return cell._replace(marks=marks, reach=reach, width=left + width + 0.5, up=half, down=half, slots=slots)


def with_terminal_a(cell: Cell, *, is_upright: bool, is_first: bool) -> Cell:
    """Returns the cell with the letter a by its first end, the left or the upper, or by its other."""
    side = -1 if is_first else 1
    if is_upright:
        letter = Text(-1.4, side * (_LETTER if cell.reach > 1.5 else 2.9) + 1, "a", SMALL, "middle")
    else:
        letter = Text(side * (cell.reach + 1.1), -0.9, "a", SMALL, "middle")
    width = cell.width if is_upright else max(cell.width, 2 * cell.reach + 4.5)
    return cell._replace(marks=(*cell.marks, letter), width=width)


def single(cell: Cell, above: str, below: str | None) -> Stack:
    """Returns one upright cell between two nets. With no net `below`, it ends its wire."""
    sketch, height = Sketch(), cell.up + cell.down
    sketch.put(cell, 0, cell.up)
    sketch.wire(above, (0, 0), (0, cell.up - cell.reach))
    if below is not None:
        sketch.wire(below, (0, cell.up + cell.reach), (0, height))
    return Stack(sketch, height, cell.width)


def in_series(stacks: Iterable[Stack]) -> Stack:
    sketch, height, right = Sketch(), 0.0, 0.0
    for stack in stacks:
        sketch.add(stack.sketch, 0, height)
        height += stack.height
        right = max(right, stack.right)
    return Stack(sketch, height, right)


def side_by_side(stacks: Sequence[Stack], above: str, below: str | None) -> Stack:
    """Returns branches that part from one net, and that join on the net `below` if there is one."""
    if len(stacks) == 1:
        return stacks[0]
    sketch, x, right = Sketch(), 0.0, 0.0
    foot = 2 * _BAR + max(stack.height for stack in stacks)
    for stack in stacks:
        x = math.ceil(right + LEFT) if right else 0
        sketch.wire(above, (x, _BAR), (x, 2 * _BAR))
        sketch.add(stack.sketch, x, 2 * _BAR)
        if below is not None:
            sketch.wire(below, (x, 2 * _BAR + stack.height), (x, foot + _BAR))
        right = x + max(stack.right, 1)
    sketch.wire(above, (0, 0), (0, _BAR), (x, _BAR))
    if below is None:
        return Stack(sketch, foot, right)
    sketch.wire(below, (x, foot + _BAR), (0, foot + _BAR), (0, foot + 2 * _BAR))
    return Stack(sketch, foot + 2 * _BAR, right)
