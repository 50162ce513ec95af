"""A table as CSV that a spreadsheet shows as it is written."""

import csv
import io
from functools import cache
from typing import NamedTuple

from stelknop.draw.canvas import font
from stelknop.draw.canvas.sheet import Index
from stelknop.draw.canvas.table import Cell, Table

_FORMULA = tuple("=+-@＝＋－＠")


class Flat(NamedTuple):
    """A table without subheadings, in which every row has a cell for each column."""

    head: list[str]
    rows: list[list[Cell]]


def flat(table: Table, group: str) -> Flat:
    """Returns the table with its subheadings, if it has any, as a first column called `group`."""
    heading: list[Cell] = []
    rows = []
    for row in table.cells:
        if len(row) == 1:
            heading = row
        else:
            rows.append([*heading, *row])
    return Flat([group, *table.head] if heading else list(table.head), rows)


def as_csv(table: Flat, index: Index) -> bytes:
    """Returns UTF-8 with a byte order mark, which Excel needs."""
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_ALL)
    writer.writerow(table.head)
    safe = cache(lambda text: harmless(font.clean(text)))
    for row in table.rows:
        writer.writerow([safe(_text(cell, index)) for cell in row])
    return file.getvalue().encode("utf-8-sig")


def _text(cell: Cell, index: Index) -> str:
    return str(index.get(cell.link, "")) if cell.is_sheet_number else cell.text


def harmless(text: str) -> str:
    """An apostrophe goes before what may start a formula; also after `;`, where Dutch Excel splits."""
    pieces = (f"'{piece}" if piece.lstrip(' "').startswith(_FORMULA) else piece for piece in text.split(";"))
    return ";".join(pieces)
