"""The paper and the language of a set of sheets."""

from functools import cached_property
from typing import Literal

from stelknop.draw.canvas.shapes import Box
from stelknop.records import record
from stelknop.words import Language, Words

Paper = Literal["A4", "A3", "A1"]

PAPERS: dict[Paper, tuple[int, int]] = {"A4": (297, 210), "A3": (420, 297), "A1": (841, 594)}
TITLE_BLOCK = 18.0  # the height of the strip along the foot
GUTTER = 8.0


@record
class Style:
    paper: Paper = "A3"
    lang: Language = "nl"

    def say(self, nl: str, en: str) -> str:
        """Returns the one of two wordings that is in the language of the set."""
        return nl if self.lang == "nl" else en

    def speak(self, words: Words) -> str:
        """Returns a text that was made elsewhere in the language of the set."""
        return words.spoken(self.lang)

    def number(self, value: float, decimals: int | None = None) -> str:
        """A figure with the language's decimal sign."""
        text = f"{value:g}" if decimals is None else f"{value:.{decimals}f}"
        return self.say(text.replace(".", ","), text)

    @cached_property
    def size(self) -> tuple[int, int]:
        return PAPERS[self.paper]

    @cached_property
    def border(self) -> Box:
        """The left margin is wider, for filing."""
        width, height = self.size
        return Box(18, 8, width - 8, height - 8)

    @cached_property
    def area(self) -> Box:
        """The part of the sheet that is free to draw on."""
        return self.border._replace(bottom=self.border.bottom - TITLE_BLOCK).grown(-5)

    @cached_property
    def columns(self) -> int:
        """How many columns of tables stand side by side."""
        return {"A4": 1, "A3": 2, "A1": 4}[self.paper]

    @cached_property
    def column_width(self) -> float:
        return self.width(self.columns)

    def width(self, columns: int) -> float:
        """Of each of this many columns."""
        return (self.area.width + GUTTER) / columns - GUTTER

    def fitting(self, width: float) -> int:
        """How many things of this width go side by side: two to a column, one to a column, or just one."""
        return next((n for n in (2 * self.columns, self.columns) if width <= self.width(n) + 0.01), 1)
