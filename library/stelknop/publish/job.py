"""What a chapter is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import field
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar, cast

from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.draw.canvas.flow import Panel
from stelknop.draw.canvas.sheet import Book, Page
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Table
from stelknop.records import record

if TYPE_CHECKING:
    from stelknop.verify.proof.validate import Validation
    from stelknop.verify.simulator.exercise import Runs

_Made = TypeVar("_Made")

Part: TypeAlias = Page | Panel | Table
"""A page has a sheet to itself. Panels and tables share sheets, also with those of the next chapter."""


@record
class Job:
    """`validation` is None for a set that is drawn without it. `templates` is the user's own folder."""

    design: Design
    netlist: Netlist
    validation: Validation | None
    style: Style
    templates: Path | None = None
    _made: dict[object, Any] = field(default_factory=dict, init=False, compare=False, repr=False)

    @property
    def runs(self) -> Runs:
        return self.validation.runs if self.validation else {}

    def once(self, make: Callable[[Job], _Made]) -> _Made:
        """What several chapters and files have in common is made for the first that asks."""
        if make not in self._made:
            self._made[make] = make(self)
        return cast(_Made, self._made[make])


class Picture(NamedTuple):
    """An SVG file that is no sheet."""

    file: str
    make: Callable[[Job], bytes]


class Chapter(NamedTuple):
    """`key` chooses it, names its files and is its anchor. A chapter that makes nothing is left out.

    If it has a drawing `in_one_piece`, its web page shows that in place of its sheets.
    """

    key: str
    nl: str
    en: str
    make: Callable[[Job], Iterable[Part]]
    in_one_piece: Picture | None = None


class Extra(NamedTuple):
    """Files beside the sheets, by name. They come `with_chapter` of this key, or else always.

    One that names its files under `document` is made with the PDF, in a second process if there is one.
    """

    nl: str
    en: str
    make: Callable[[Job, Book], Mapping[str, bytes]]
    with_chapter: str | None = None
    document: tuple[str, ...] = ()
