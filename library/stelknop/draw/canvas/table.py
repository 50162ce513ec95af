"""Tables whose cells wrap. They continue over columns and sheets, and the web pages show the same values."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from functools import cache, cached_property, lru_cache
from itertools import accumulate
from typing import NamedTuple

from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import LEADING, Panel, Strip, prose
from stelknop.draw.canvas.shapes import (
    HAIR,
    MEDIUM,
    NORMAL,
    SMALL,
    TINT,
    Box,
    Group,
    Line,
    Shape,
    Text,
    line,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.records import record

_PAD = 1.5
_SHORT_GROUP = 75.0
_MOST_LINES = 12  # a taller row is cut into strips, so that it can run over to the next column


class Sketch(NamedTuple):
    """Shapes as high as a line of text, drawn to the right of 0 and about its middle."""

    width: float
    shapes: tuple[Shape, ...]


class Cell(NamedTuple):
    """A cell that is more than its text. `link` is an anchor, and a text of just `{}` its sheet number.

    A `sketch` stands before the text, on the sheets only. `value` is the number that the text spells out.
    """

    text: str
    bold: bool = False
    link: str = ""
    colour: str = ""
    sketch: Sketch | None = None
    value: float | None = None

    @property
    def is_sheet_number(self) -> bool:
        return bool(self.link) and self.text == "{}"


def figure(value: float, style: Style, decimals: int | None = None) -> Cell:
    """Returns a cell that a spreadsheet takes as a number."""
    return Cell(style.number(value, decimals), value=value if decimals is None else round(value, decimals))


Row = Sequence[str | Cell]


@record
class Table:
    """A row of one cell in a table of more is a subheading. `anchors` gives a row's anchor by its place.

    A `wide` table takes the width of the sheet, as does one whose words do not fit in a column. A `narrow`
    one takes half a column, unless that would break too many lines.
    """

    title: str
    head: Sequence[str]
    rows: Sequence[Row]
    note: str = ""
    wide: bool = False
    size: float = NORMAL
    anchors: Mapping[int, str] = field(default_factory=dict)
    narrow: bool = False
    post: str = ""  # the one post of several that it belongs to

    @cached_property
    def cells(self) -> list[list[Cell]]:
        plain = cache(Cell)  # The same few texts fill most columns.
        return [[plain(cell) if isinstance(cell, str) else cell for cell in row] for row in self.rows]


def without_empty_columns(table: Table) -> Table:
    rows = table.cells
    kept = [n for n in range(len(table.head)) if any(row[n].text for row in rows if row[1:])]
    narrower = [[row[n] for n in kept] if row[1:] else row for row in rows]
    return replace(table, head=[table.head[n] for n in kept], rows=narrower)


def panel(table: Table, style: Style) -> Panel:
    rows, size = table.cells, table.size
    count = max(len(table.head), max(map(len, rows), default=1))
    least, most = _wishes([row for row in rows if len(row) == count], table.head, count, size)
    width = style.area.width if table.wide or sum(least) > style.column_width else style.column_width
    if table.narrow and sum(least) <= (half := style.width(2 * style.columns)) and sum(most) <= 1.5 * half:
        width = half
    edges = (0.0, *accumulate(_share(least, most, width)))
    groups: list[list[Strip]] = [[]]
    subheading = None
    for at, row in enumerate(rows):
        if len(row) == 1 < count:
            made = _strips([row[0]._replace(bold=True)], (0, width), size, tinted=True)
            subheading = made[0]
            groups.append([])
        else:
            made = _strips(row, edges, size, under=subheading)
        if at in table.anchors:
            made[0] = made[0]._replace(anchors=(table.anchors[at],))
        groups[-1] += made
    strips = [*groups[0], *(strip for group in groups[1:] for strip in _together(group))]
    if table.note and strips:
        strips[-1] = strips[-1]._replace(keep=True)
    head = None
    if rows and any(table.head):
        head = _strips([Cell(text, bold=True) for text in table.head], edges, SMALL, tinted=True)[0]
        head = head._replace(shapes=(*head.shapes, line(0, head.height, width, head.height, MEDIUM)))
    return Panel(table.title, width, [*strips, *prose(table.note, width)], head, post=table.post)


def _together(group: list[Strip]) -> list[Strip]:
    """A few rows under one subheading stay in one column."""
    if sum(strip.height for strip in group) > _SHORT_GROUP:
        return group
    return [*(strip._replace(keep=True) for strip in group[:-1]), group[-1]]


def _wishes(
    rows: list[list[Cell]], head: Sequence[str], count: int, size: float
) -> tuple[list[float], list[float]]:
    """For each column, the width of its longest word and that of its longest line."""
    least, most = [], []
    for column in range(count):
        cells = {row[column].text for row in rows}
        text = "\n".join(cells - {"{}"} | {"000" * ("{}" in cells)})
        heading = "".join(head[column : column + 1])
        before = max((sketch.width for row in rows if (sketch := row[column].sketch)), default=0) + 2 * _PAD
        most.append(before + max(font.widest(text.split("\n"), size), font.width(heading, SMALL)))
        words = max(
            font.widest(text.replace("\n", " ").split(" "), size), font.widest(heading.split(" "), SMALL)
        )
        least.append(before + min(words, 45))
    return least, most


def _share(least: list[float], most: list[float], width: float) -> list[float]:
    """Short columns get all that they ask, and the long ones share the rest."""
    if sum(most) <= width:
        return [wish + (width - sum(most)) * (wish / sum(most) + 1 / len(most)) / 2 for wish in most]
    if sum(least) >= width:
        return [wish * width / sum(least) for wish in least]
    low, high = 0.0, width
    for _ in range(30):
        reach = (low + high) / 2
        widths = [max(a, min(b, reach * b**0.4)) for a, b in zip(least, most, strict=True)]
        low, high = (low, reach) if sum(widths) > width else (reach, high)
    return [max(a, min(b, low * b**0.4)) for a, b in zip(least, most, strict=True)]


@lru_cache(maxsize=256)
def _ruling(edges: tuple[float, ...], height: float, top: bool, bottom: bool) -> tuple[Line, ...]:
    """Most rows are ruled with a single line, which is quicker to write than one for each edge."""
    if top and bottom:
        comb = [point for x in edges for point in ((x, height), (x, 0.0), (x, height))]
        return (Line([*comb[:-1], (0.0, 0.0)], HAIR),)
    across = (line(0, y, edges[-1], y, HAIR) for y, ruled in ((0, top), (height, bottom)) if ruled)
    return (*across, *(line(x, 0, x, height, HAIR) for x in edges))


def _strips(
    row: list[Cell], edges: tuple[float, ...], size: float, tinted: bool = False, under: Strip | None = None
) -> list[Strip]:
    """A row that has fewer cells than the table is empty at the right."""
    lefts = [
        x + _PAD + (cell.sketch.width if cell.sketch else 0) for cell, x in zip(row, edges, strict=False)
    ]
    wrapped = [font.wrap(cell.text, size, edges[n + 1] - _PAD - lefts[n]) for n, cell in enumerate(row)]
    total, made = max(map(len, wrapped)), []
    for first in range(0, total, _MOST_LINES):
        height = min(total - first, _MOST_LINES) * size * LEADING + 1.1
        shapes: list[Shape] = [rectangle(Box(0, 0.2, edges[-1], height), 0, TINT)] if tinted else []
        shapes += _ruling(edges, height, first == 0, first + _MOST_LINES >= total)
        references = []
        for (text, bold, link, colour, sketch, _), x, lines in zip(row, lefts, wrapped, strict=True):
            words = [
                Text(x, 0.5 + size * (1.3 + LEADING * at), words, size, "start", bold)
                for at, words in enumerate(lines[first : first + _MOST_LINES])
                if words
            ]
            if sketch and not first:
                shapes.append(Group(sketch.shapes, x - sketch.width, 0.55 + size * LEADING / 2))
            if link and text == "{}":
                references += [(link, number) for number in words]
            elif link or colour:
                shapes.append(Group(words, colour=colour, link=link))
            else:
                shapes += words
        made.append(Strip(height, shapes, (), tinted, references, under))
    return made
