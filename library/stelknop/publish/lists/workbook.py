"""Tables as one Excel workbook, in which a figure is a number and everything else is text."""

import io
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from stelknop.draw.canvas import font
from stelknop.draw.canvas.sheet import Index
from stelknop.draw.canvas.table import Cell
from stelknop.publish.lists.spreadsheet import Flat

_WIDEST = 60  # the characters of a column, beyond which its text wraps
# A workbook must have a date. A fixed one lets the same station give the same bytes.
_CREATED = datetime(2000, 1, 1)


def as_workbook(title: str, tables: Mapping[str, Flat], index: Index) -> bytes:
    """Returns a workbook with a worksheet for each table, by its name. `index` gives the sheet numbers."""
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": font.clean(title), "created": _CREATED})
        for name, table in tables.items():
            _Worksheet(book, name, index).fill(table)
    return file.getvalue()


class _Worksheet:
    def __init__(self, book: Any, name: str, index: Index) -> None:
        self._index = index
        self._sheet = book.add_worksheet(name)
        self._head = book.add_format({"bold": True, "bottom": 1})
        # Formatted as text, an id such as 12.10 also stays text when someone edits it.
        self._text = book.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        self._number = book.add_format({"valign": "top"})

    def fill(self, table: Flat) -> None:
        sheet = self._sheet
        for column, heading in enumerate(table.head):
            longest = max((len(row[column].text) for row in table.rows), default=0)
            sheet.set_column(column, column, min(_WIDEST, max(longest, len(heading) + 3) + 2))
            sheet.write_string(0, column, heading, self._head)
        for number, row in enumerate(table.rows, 1):
            for column, cell in enumerate(row):
                self._write(number, column, cell)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.autofilter(0, 0, len(table.rows), len(table.head) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def _write(self, row: int, column: int, cell: Cell) -> None:
        value = self._index.get(cell.link) if cell.is_sheet_number else cell.value
        if value is not None:
            self._sheet.write_number(row, column, value, self._number)
        elif cell.text and not cell.is_sheet_number:
            self._write_text(row, column, font.clean(cell.text))

    def _write_text(self, row: int, column: int, text: str) -> None:
        if text.startswith("<r>"):
            # XlsxWriter would take this for its own markup. In two pieces it is escaped like any text.
            self._sheet.write_rich_string(row, column, text[0], self._text, text[1:], self._text)
        else:
            self._sheet.write_string(row, column, text, self._text)
