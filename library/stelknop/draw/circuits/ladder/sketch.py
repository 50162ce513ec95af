"""Cells and straight wires, which get their dots and their bridges when they are painted."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from stelknop.draw.canvas.shapes import XY, Group, Mark, Shape, line
from stelknop.draw.circuits import symbols
from stelknop.draw.circuits.cells import Cell


class Stretch(NamedTuple):
    """A level or an upright piece of wire. `start` is its left or its upper end."""

    net: str
    start: XY
    end: XY

    @property
    def is_level(self) -> bool:
        return self.start[1] == self.end[1]


@dataclass
class Sketch:
    cells: list[tuple[Cell, XY]] = field(default_factory=list)
    wires: list[Stretch] = field(default_factory=list)

    def put(self, cell: Cell, x: float, y: float) -> None:
        self.cells.append((cell, (x, y)))

    def wire(self, net: str, *corners: XY) -> None:
        for ends in pairwise((round(x, 2), round(y, 2)) for x, y in corners):
            if ends[0] != ends[1]:
                self.wires.append(Stretch(net, min(ends), max(ends)))

    def add(self, other: "Sketch", dx: float, dy: float) -> None:
        for cell, (x, y) in other.cells:
            self.put(cell, x + dx, y + dy)
        for net, *ends in other.wires:
            self.wire(net, *((x + dx, y + dy) for x, y in ends))

    def shapes(self) -> list[Shape]:
        """An element's group has its id as tag, and a net's wires have its name."""
        of_net: dict[str, list[Stretch]] = {}
        for stretch in self.wires:
            of_net.setdefault(stretch.net, []).append(stretch)
        uprights = [stretch for stretch in self.wires if not stretch.is_level]
        wires = [Group(tuple(_painted(stretches, uprights)), tag=net) for net, stretches in of_net.items()]
        return [*wires, *(Group(cell.marks, x, y, tag=cell.tag) for cell, (x, y) in self.cells)]


def _painted(stretches: list[Stretch], uprights: list[Stretch]) -> Iterator[Mark]:
    """Yields the wires of one net, cut wherever another of them ends."""
    corners = sorted({end for stretch in stretches for end in (stretch.start, stretch.end)})
    meeting: Counter[XY] = Counter()
    for stretch in stretches:
        (left, top), (right, bottom) = stretch.start, stretch.end
        for start, end in pairwise((x, y) for x, y in corners if left <= x <= right and top <= y <= bottom):
            meeting.update((start, end))
            if stretch.is_level:
                crossings = _crossings(Stretch(stretch.net, start, end), uprights)
                yield from symbols.wire(start[0], end[0], top, crossings)
            else:
                yield line(*start, *end)
    yield from (symbols.junction(*corner) for corner, count in meeting.items() if count > 2)


def _crossings(level: Stretch, uprights: list[Stretch]) -> list[float]:
    (left, y), (right, _) = level.start, level.end
    return sorted({x for _, (x, top), (_, bottom) in uprights if left < x < right and top <= y <= bottom})
