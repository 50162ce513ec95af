"""Draws the yard plan of one file, whatever is wrong with it."""

from os import PathLike, fspath
from typing import NamedTuple

from stelknop.api import Misuse, in_order
from stelknop.design.derive import derive
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard.subject import Yard
from stelknop.findings import Finding, StationError, has_error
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
    """Returns the yard with any design, and the findings. To save time, nothing is wired."""
    try:
        draft = parse_draft(text, file)
    except StationError as error:
        return _yard_in_broken_text(text, file), error.findings
    station = draft.station
    if station is None or not draft.track_is_sound:
        return (Yard(station) if station else None), draft.findings
    try:
        design = derive(station)
    except StationError as error:
        return Yard(station), in_order(station, (*draft.findings, *error.findings))
    # With a key left out for its error, the design's warnings may be about a station that was not meant.
    more = () if has_error(draft.findings) else design.findings
    return Yard.of(design), in_order(station, (*draft.findings, *more))


def _yard_in_broken_text(text: str, file: str) -> Yard | None:
    try:
        station = parse_draft(without_broken_lines(text), file).station
    except StationError:
        return None
    return Yard(station) if station else None
