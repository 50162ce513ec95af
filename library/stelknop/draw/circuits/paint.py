"""From a layout to shapes. An element's group has its id as tag, and a net's wires have its name."""

from collections.abc import Iterator, Sequence, Set
from itertools import pairwise
from typing import NamedTuple

from stelknop.draw.canvas.shapes import MEDIUM, Box, Group, Line, Mark, Shape, line, outline, rectangle
from stelknop.draw.circuits import symbols
from stelknop.draw.circuits.layout import Layout, Vertex
from stelknop.draw.circuits.outlines import outlines

_OUTLINE = "#555555"

End = tuple[str, int]
"""An element's id, and the number of its terminal: 0 for its left end, and 1 for its right."""


class Highlight(NamedTuple):
    """Elements that get a frame, and ends whose wires get this pen, which shows without colour too."""

    elements: Set[str] = frozenset()
    ends: Set[End] = frozenset()
    colour: str = ""
    pen: float = MEDIUM
    dash: tuple[float, ...] = ()

    def wires(self, marks: Sequence[Mark]) -> Group:
        lines = [m._replace(pen=self.pen, dash=self.dash) if isinstance(m, Line) else m for m in marks]
        return Group(lines, colour=self.colour)

    def frame(self, box: Box) -> Line:
        return Line(outline(rectangle(box)), self.pen * 0.7, self.dash)


def paint(layout: Layout, highlight: Highlight) -> list[Shape]:
    nets: dict[str, list[Shape]] = {}
    for vertex in layout.ins:
        for marks, lit in _wires(layout, vertex, highlight.ends):
            nets.setdefault(vertex[0], []).extend([highlight.wires(marks)] if lit else marks)
    shapes: list[Shape] = [Group(wires, tag=net) for net, wires in nets.items()]
    for (cell, _, _), row, x in zip(layout.links, layout.rows, layout.xs, strict=True):
        marks, colour = cell.marks, ""
        if cell.tag in highlight.elements:
            box = Box(0.4 - cell.width / 2, -cell.up - 0.5, cell.width / 2 - 0.4, cell.down + 0.4)
            marks, colour = (*marks, highlight.frame(box)), highlight.colour
        shapes.append(Group(marks, x, layout.ys[row], tag=cell.tag, colour=colour))
    return [*shapes, *_axles(layout), Group(tuple(outlines(layout)), colour=_OUTLINE)]


def _axles(layout: Layout) -> list[Mark]:
    """Returns a wheelset between the two rails of a track."""
    rails = [
        (x, layout.ys[row])
        for link, x, row in zip(layout.links, layout.xs, layout.rows, strict=True)
        if link.cell.track
    ]
    if len(rails) != 2:
        return []
    (x, one), (_, other) = rails
    return symbols.wheelset(x, min(one, other), max(one, other))


def _wires(layout: Layout, vertex: Vertex, lit: Set[End]) -> Iterator[tuple[Sequence[Mark], bool]]:
    """Each wire at the vertex, and whether it is highlighted."""
    ends = [(n, True) for n in layout.ins[vertex]] + [(n, False) for n in layout.outs[vertex]]
    leads = [
        (
            layout.rows[n],
            layout.xs[n] + layout.links[n].cell.reach * (1 if right else -1),
            (layout.links[n].cell.tag, right) in lit,
        )
        for n, right in ends
    ]
    if (bar := layout.bars.get(vertex)) is None:
        if len(leads) == 2:
            yield _along(layout, leads[0][0], leads[0][1], leads[1][1]), leads[0][2] or leads[1][2]
        return
    for row, x, changed in leads:
        yield _along(layout, row, min(x, bar.x), max(x, bar.x)), changed
    rows = sorted({row for row, _, _ in leads})
    kept = [row for row, _, changed in leads if not changed]
    for upper, lower in pairwise(rows):
        stays = bool(kept) and min(kept) <= upper and lower <= max(kept)
        yield [line(bar.x, layout.ys[upper], bar.x, layout.ys[lower])], not stays
    for row in rows:
        if sum(lead[0] == row for lead in leads) + (row > bar.first) + (row < bar.last) > 2:
            yield [symbols.junction(bar.x, layout.ys[row])], False


def _along(layout: Layout, row: int, left: float, right: float) -> list[Mark]:
    crossings = [bar.x for bar in layout.bars.values() if bar.first < row < bar.last and left < bar.x < right]
    return symbols.wire(left, right, layout.ys[row], sorted(crossings))
