"""Reads a drawing back, as a user would."""

from functools import cache
from pathlib import Path

from stelknop.design.derive import derive
from stelknop.draw.canvas.flow import flow
from stelknop.draw.canvas.shapes import Text, flatten
from stelknop.draw.canvas.sheet import bind
from stelknop.station.reader import read_station

STATIONS = Path(__file__).parents[2] / "stations"
OUTSIDE = STATIONS.parents[1] / "shared" / "outside"


@cache
def example(name):
    return derive(read_station(STATIONS / f"{name}.yaml"))


def book_of(panels, style, design=None):
    return bind(flow(panels, style), (design or example("heidehoek")).station, style)


def words(shapes):
    return [mark.text for mark, _ in flatten(shapes) if isinstance(mark, Text)]


def by_first_cell(table):
    """Each row's texts, with plain spaces, under the text of its first cell."""
    rows = [[" ".join(cell.text.split()) for cell in row] for row in table.cells]
    return {row[0]: row[1:] for row in rows}
