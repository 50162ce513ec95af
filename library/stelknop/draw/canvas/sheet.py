"""Pages, and the numbered sheets with border and title block that they become."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import field
from typing import NamedTuple, TypeAlias

from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import LARGE, NORMAL, SMALL, THICK, Box, Group, Shape, Text, rectangle, texts
from stelknop.draw.canvas.style import TITLE_BLOCK, Style
from stelknop.records import record
from stelknop.station.model import Station

Index: TypeAlias = Mapping[str, int]
"""The number of the first sheet that has each anchor."""


@record
class Page:
    """What is drawn inside `Style.area` on one sheet, in the sheet's own coordinates.

    Links lead to `anchors`. A page that prints sheet numbers gives a function for its `shapes`, which is
    called when all pages have their numbers. `name` goes into the name of its file.
    """

    title: str
    shapes: Sequence[Shape] | Callable[[Index], Sequence[Shape]]
    anchors: Sequence[str] = ()
    name: str = "sheet"


@record
class Sheet:
    """`name` is the name of its file without a suffix."""

    number: int
    name: str
    title: str
    shapes: Sequence[Shape]
    style: Style
    anchors: frozenset[str] = frozenset()


@record
class Book:
    """`drawings` keeps the SVG of each sheet by its number, once it has been written."""

    title: str
    sheets: tuple[Sheet, ...]
    anchors: Index
    drawings: dict[int, bytes] = field(default_factory=dict, compare=False, repr=False)

    def target(self, anchor: str) -> Sheet | None:
        return self.sheets[self.anchors[anchor] - 1] if anchor in self.anchors else None


def bind(pages: Sequence[Page], station: Station, style: Style) -> Book:
    """Numbers the pages and puts each inside its border."""
    index: dict[str, int] = {}
    for number, page in enumerate(pages, 1):
        for anchor in page.anchors:
            index.setdefault(anchor, number)
    sheets = []
    for number, page in enumerate(pages, 1):
        drawn = page.shapes(index) if callable(page.shapes) else page.shapes
        count = style.say(f"{number} van {len(pages)}", f"{number} of {len(pages)}")
        lacking = font.missing((station.name, *vars(station.title).values(), *texts(drawn)))
        block = Group(tuple(_title_block(station, style, page.title, count, lacking)), tag="title block")
        name = f"{number:0{max(2, len(str(len(pages))))}}-{page.name}"
        shapes = (rectangle(style.border, THICK), block, *drawn)
        sheets.append(Sheet(number, name, page.title, shapes, style, frozenset(page.anchors)))
    return Book(station.name, tuple(sheets), index)


def disclaimer(style: Style) -> str:
    return style.say(
        "Niet gecertificeerd: niet voor gebruik op een spoorweg in dienst.",
        "Not certified: not for use on a live railway.",
    )


class _Cell(NamedTuple):
    width: float
    caption: str
    value: str
    size: float = NORMAL


def _title_block(
    station: Station, style: Style, title: str, count: str, lacking: list[str]
) -> Iterator[Shape]:
    say, fields, border = style.say, station.title, style.border
    name = f"{station.name} ({station.code})" if station.code else station.name
    wide = min(border.width - 156, 150)
    upper = (
        _Cell(34, say("Getekend", "Drawn"), fields.drawn),
        _Cell(24, say("Datum", "Date"), fields.date),
        _Cell(wide, "Station", name, LARGE),
        _Cell(34, say("Tekening", "Drawing"), fields.number),
    )
    lower = (
        _Cell(34, say("Gecontroleerd", "Checked"), fields.checked),
        _Cell(24, say("Uitgave", "Revision"), fields.revision),
        _Cell(wide, say("Onderwerp", "Subject"), title, 3.0),
        _Cell(34, say("Blad", "Sheet"), count, 3.0),
    )
    top, half = border.bottom - TITLE_BLOCK, TITLE_BLOCK / 2
    rest = border.width - sum(cell.width for cell in upper)
    owner = _Cell(rest, say("Eigenaar", "Owner"), fields.owner)
    yield rectangle(border._replace(top=top), THICK)
    for y, x, cells in ((top, border.left, (owner, *upper)), (top + half, border.left + rest, lower)):
        for cell in cells:
            yield from _cell(cell, Box(x, y, x + cell.width, y + half))
            x += cell.width
    for row, text in enumerate(font.wrap(disclaimer(style), SMALL, rest - 3)):
        yield Text(border.left + 1.5, top + half + 3.7 + 3.3 * row, text, SMALL)
    if lacking:
        codes = ", ".join(f"U+{ord(character):04X}" for character in lacking)
        note = say("Tekens die het lettertype mist: ", "Characters that the font lacks: ") + codes
        yield Text(border.left + 1.5, top - 1.4, font.shorten(note, SMALL, border.width - 3), SMALL)


def _cell(cell: _Cell, box: Box) -> Iterator[Shape]:
    room = cell.width - 3
    yield rectangle(box)
    yield Text(box.left + 1.5, box.top + 2.9, cell.caption, SMALL)
    if cell.value:
        size = max(SMALL, min(cell.size, room / (font.width(cell.value, 1) or 1)))
        value = font.shorten(cell.value, size, room)
        yield Text(box.left + 1.5, box.bottom - 1.5, value, size, bold=cell.size > NORMAL)
