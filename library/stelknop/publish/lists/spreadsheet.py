"""A table as CSV that a spreadsheet shows as it is written."""

import csv
import io
from functools import cache

from stelknop.draw.canvas import font
from stelknop.draw.canvas.sheet import Index
from stelknop.draw.canvas.table import Cell, Table

_FORMULA = tuple("=+-@＝＋－＠")


def as_csv(table: Table, index: Index, group: str) -> bytes:
    """UTF-8 with a byte order mark, which Excel needs. Subheadings become a first column called `group`."""
    rows = table.cells
    grouped = any(len(row) == 1 for row in rows)
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_ALL)
    writer.writerow([group] * grouped + list(table.head))
    heading: list[Cell] = []
    safe = cache(lambda text: harmless(font.clean(text)))
    for row in rows:
        if len(row) == 1:
            heading = row
        else:
            writer.writerow([safe(_text(cell, index)) for cell in (*heading, *row)])
    return file.getvalue().encode("utf-8-sig")


def _text(cell: Cell, index: Index) -> str:
    return str(index.get(cell.link, "")) if cell.link and cell.text == "{}" else cell.text


def harmless(text: str) -> str:
    """An apostrophe goes before what may start a formula; also after `;`, where Dutch Excel splits."""
    pieces = (f"'{piece}" if piece.lstrip(' "').startswith(_FORMULA) else piece for piece in text.split(";"))
    return ";".join(pieces)
