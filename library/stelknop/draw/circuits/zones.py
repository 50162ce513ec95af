"""The grid of a circuit sheet: numbered columns and lettered rows, marked along its border."""

import math
from collections.abc import Iterator

from stelknop.draw.canvas.shapes import HAIR, SMALL, Shape, centred, line
from stelknop.draw.canvas.style import Style

GAP = 7.0  # between diagrams
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"


class Zones:
    def __init__(self, style: Style) -> None:
        self.area, self.border = style.area, style.border
        self.columns, self.rows = round(self.area.width / 32), round(self.area.height / 32)
        self.across, self.down = (self.area.width + GAP) / self.columns, self.area.height / self.rows

    def width(self, columns: int) -> float:
        """Of a diagram that takes this many columns."""
        return columns * self.across - GAP

    def spanned(self, width: float) -> int:
        return min(self.columns, math.ceil((width + GAP) / self.across - 1e-9))

    def name(self, x: float, y: float) -> str:
        column = int((x - self.area.left + GAP / 2) // self.across)
        return f"{_LETTERS[int((y - self.area.top) // self.down)]}{column + 1}"

    def marks(self) -> Iterator[Shape]:
        area, border = self.area, self.border
        for column in range(self.columns):
            x = area.left - GAP / 2 + column * self.across
            yield centred(x + self.across / 2, border.top + 2.2, str(column + 1), SMALL)
            if column:
                yield line(x, border.top, x, border.top + 3.5, HAIR)
        for row in range(self.rows):
            y = area.top + row * self.down
            for edge, inwards in ((border.left, 1), (border.right, -1)):
                yield centred(edge + 2 * inwards, y + self.down / 2, _LETTERS[row], SMALL)
                if row:
                    yield line(edge, y, edge + 3.5 * inwards, y, HAIR)
