"""Draws the yard plan of one file, whatever is wrong with it."""

from os import PathLike, fspath
from typing import NamedTuple

from stelknop.api import Misuse, loads
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard.subject import Yard
from stelknop.findings import Finding, StationError
from stelknop.publish.sketch import plan_as_html, plan_as_svg
from stelknop.station.broken_lines import without_broken_lines
from stelknop.station.reader import parse_draft
from stelknop.station.source import read_text
from stelknop.words import LANGUAGES

_FORMS = {"svg": plan_as_svg, "html": plan_as_html}


class Sketch(NamedTuple):
    """`content` is the file. Unless `has_track`, no track could be read, and it lists only the findings."""

    content: bytes
    findings: tuple[Finding, ...]
    has_track: bool


def plan(path: str | PathLike[str], *, form: str = "svg", lang: str = "nl") -> Sketch:
    """Draws whatever track a file has in one piece, as `svg` or `html`, with each finding marked."""
    if form not in _FORMS:
        raise Misuse(f"there is no form {form!r}; choose from {', '.join(_FORMS)}")
    if lang not in LANGUAGES:
        raise Misuse(f"there is no language {lang!r}; choose from {', '.join(LANGUAGES)}")
    try:
        yard, findings = _read(read_text(path), fspath(path))
    except StationError as error:
        yard, findings = None, error.findings
    return Sketch(_FORMS[form](yard, findings, Style(lang=lang)), findings, yard is not None)


def _read(text: str, file: str) -> tuple[Yard | None, tuple[Finding, ...]]:
    """Returns the yard, with its design if it has one, and the findings of the file as it stands."""
    try:
        interlocking = loads(text, file)
    except StationError as error:
        try:
            station = parse_draft(without_broken_lines(text), file).station
        except StationError:
            station = None
        return (Yard(station) if station else None), error.findings
    return Yard.of(interlocking.design), interlocking.findings
