"""A grid with signs in its cells, cut into slices that fit the sheet. Each slice repeats the row headings."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from math import ceil

from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import HEADING, Panel, Strip, prose
from stelknop.draw.canvas.shapes import (
    HAIR,
    MEDIUM,
    SMALL,
    TINT,
    Box,
    Group,
    Line,
    Shape,
    Text,
    centred,
    line,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.records import record

_LONGEST_NAME = 48.0


@record
class Column:
    """`name` is written upwards, above `number`. A column that `opens` a group has a heavier line."""

    name: str
    number: str
    width: float
    opens: bool = False


@record
class Row:
    """`cells` has the shapes in each column, drawn about its middle. `shaded` columns do not apply to it."""

    heads: Sequence[str]
    cells: Mapping[int, Sequence[Shape]]
    shaded: Sequence[int] = ()
    opens: bool = False


@record
class Grid:
    """If it fits whole, it is enlarged up to `grow` times, or until it takes `share` of the sheet's height.

    A slice leaves out its empty rows.
    """

    title: str
    heads: Sequence[str]
    columns: Sequence[Column]
    rows: Sequence[Row]
    height: float
    note: str = ""
    grow: float = 1.4
    share: float = 0.7


def panels(grid: Grid, style: Style) -> list[Panel]:
    stubs = [
        min(
            _LONGEST_NAME,
            max(font.width(text, SMALL) for text in (head, *(row.heads[n] for row in grid.rows))),
        )
        + 3
        for n, head in enumerate(grid.heads)
    ]
    needed = sum(column.width for column in grid.columns)
    slices = list(_slices(grid.columns, style.area.width - sum(stubs)))
    room = style.column_width if sum(stubs) + needed <= style.column_width else style.area.width
    height = _Slice(grid, stubs, slices[0], 1).head().height + grid.height * len(grid.rows)
    share = grid.share if height < 0.5 * style.area.height else 0.85  # a high one has its sheet to itself
    scale = max(1.0, min(grid.grow, room / (sum(stubs) + needed), share * style.area.height / height))
    made = []
    for number, chosen in enumerate(slices, 1):
        part = _Slice(grid, stubs, chosen, scale)
        rows = [row for row in grid.rows if len(slices) == 1 or any(n in chosen for n in row.cells)]
        note, title = grid.note, grid.title
        if len(slices) > 1:
            title += style.say(f", deel {number} van {len(slices)}", f", part {number} of {len(slices)}")
            note += style.say(
                " Rijen die in dit deel leeg zijn, ontbreken.",
                " Rows that are empty in this part are left out.",
            )
        strips = [part.strip(row) for row in rows]
        head, notes = part.head(), prose(note, room)
        whole = HEADING + sum(strip.height for strip in (head, *strips, *notes)) <= style.area.height
        tied = len(strips) if whole else 4
        strips[-tied:] = [strip._replace(keep=True) for strip in strips[-tied:]]
        made.append(Panel(title, room, [*strips, *notes], head))
    return made


def _slices(columns: Sequence[Column], room: float) -> Iterator[range]:
    total = sum(column.width for column in columns)
    even = total / max(1, ceil(total / room)) + max((column.width for column in columns), default=0)
    first, used = 0, 0.0
    for at, column in enumerate(columns):
        if used and used + column.width > min(room, even) + 1e-6:
            yield range(first, at)
            first, used = at, 0.0
        used += column.width
    yield range(first, len(columns))


class _Slice:
    def __init__(self, grid: Grid, stubs: list[float], chosen: range, scale: float) -> None:
        self.grid, self.stubs, self.chosen, self.scale = grid, stubs, chosen, scale
        self.edges = [0.0, *accumulate((*stubs, *(grid.columns[n].width for n in chosen)))]
        self.lefts = dict(zip(chosen, self.edges[len(stubs) :], strict=False))
        self.ruling = self._ruling(grid.height)

    def _ruling(self, height: float) -> list[Shape]:
        """The thin lines are one comb, which keeps the file small."""
        comb = [point for x in self.edges for point in ((x, height), (x, 0.0), (x, height))]
        heavy = [self.lefts[n] for n in self.chosen if self.grid.columns[n].opens or n == self.chosen[0]]
        return [Line(comb, HAIR), *(line(x, 0, x, height, MEDIUM) for x in heavy)]

    def _stub(self, texts: Sequence[str], y: float) -> Iterator[Shape]:
        for n, text in enumerate(texts):
            yield Text(
                self.edges[n] + 1.5, y + 1, font.shorten(text, SMALL, self.stubs[n] - 3), SMALL, bold=n == 0
            )

    def _scaled(self, height: float, shapes: list[Shape]) -> Strip:
        return Strip(height * self.scale, (Group(shapes, scale=self.scale),))

    def head(self) -> Strip:
        columns = {n: self.grid.columns[n] for n in self.chosen}
        names = {n: font.shorten(column.name, SMALL, _LONGEST_NAME) for n, column in columns.items()}
        foot = 4.5 if any(column.number for column in columns.values()) else 0.0
        height = max(5.0, max((font.width(name, SMALL) for name in names.values()), default=0) + 3 + foot)
        width = self.edges[-1]
        shapes = [rectangle(Box(0, 0, width, height), HAIR, TINT), *self._ruling(height)]
        shapes += (line(0, height, width, height, MEDIUM), *self._stub(self.grid.heads, height - 2.4))
        for n, column in columns.items():
            x = self.lefts[n] + column.width / 2
            shapes.append(Text(x + 0.9, height - foot - 1.5, names[n], SMALL, bold=True, turned=True))
            shapes.append(centred(x, height - 2.4, column.number, SMALL))
        return self._scaled(height, shapes)

    def strip(self, row: Row) -> Strip:
        height, columns = self.grid.height, self.grid.columns
        shapes: list[Shape] = [
            rectangle(Box(self.lefts[n], 0.1, self.lefts[n] + columns[n].width, height), 0, "#d4d4d4")
            for n in row.shaded
            if n in self.chosen
        ]
        shapes += (*self.ruling, *self._stub(row.heads, height / 2))
        if row.opens:
            shapes.append(line(0, 0, self.edges[-1], 0, MEDIUM))
        shapes += (
            Group(cell, self.lefts[n] + columns[n].width / 2, height / 2)
            for n, cell in row.cells.items()
            if n in self.chosen
        )
        return self._scaled(height, shapes)
