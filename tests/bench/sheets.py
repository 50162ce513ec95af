"""Reads a drawing back, as a user would."""

from bench.stations import example
from stelknop.draw.canvas.flow import flow
from stelknop.draw.canvas.shapes import Text, flatten
from stelknop.draw.canvas.sheet import bind


def design_of(name):
    return example(name).design


def book_of(panels, style, design=None):
    return bind(flow(panels, style), (design or design_of("heidehoek")).station, style)


def words(shapes):
    return [mark.text for mark, _ in flatten(shapes) if isinstance(mark, Text)]


def by_first_cell(table):
    """Each row's texts, with plain spaces, under the text of its first cell."""
    rows = [[" ".join(cell.text.split()) for cell in row] for row in table.cells]
    return {row[0]: row[1:] for row in rows}
