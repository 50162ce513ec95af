"""What the commands print: findings with their source lines, progress, totals and JSON."""

from __future__ import annotations

import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from time import monotonic

import click

import stelknop

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_EXCERPT = 110  # the most characters of a source line that are shown
_PATIENCE = 2.0  # seconds on one station before its stage is shown
_REDRAW = 0.1  # seconds
_BAR = 20  # characters


def paint(text: str, colour: str) -> str:
    """Returns the text in colour. click takes the colour out again where the stream is no terminal."""
    return text if os.environ.get("NO_COLOR") else click.style(text, fg=colour, bold=True)


def show_findings(findings: Iterable[stelknop.Finding], *, err: bool = False) -> None:
    """Prints a line for each finding. Only the lines that show the source start with a space."""
    for file, group in groupby(findings, lambda finding: finding.place.file):
        lines = source_lines(file)
        for finding in group:
            _, line, column = finding.place
            label = paint(f"{finding.severity} {finding.rule}", _COLOURS[finding.severity])
            click.echo(f"{printable(file)}:{line}:{column}: {label}: {finding.message}", err=err)
            about_a_line = finding.severity != "note" and not finding.rule.startswith("RN")
            if about_a_line and line <= len(lines) and lines[line - 1].strip():
                click.echo(_excerpt(lines[line - 1], line, column), err=err)


def source_lines(file: str) -> list[str]:
    """Returns the lines of a station file, or none if it cannot be read a second time."""
    try:
        return stelknop.read_text(file).split("\n") if os.path.isfile(file) else []
    except stelknop.StationError:
        return []


def _excerpt(text: str, line: int, column: int) -> str:
    """Returns a source line with its number, and below it a caret under the column."""
    start = 0 if column < _EXCERPT else column - _EXCERPT // 2
    shown = printable(text[start : start + _EXCERPT]).rstrip()
    return f" {line:>5} | {shown}\n {'':>5} | {'^':>{column - start}}"


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


def show_json(data: object) -> None:
    import json

    show_utf8(json.dumps(data, indent=2, ensure_ascii=False))


def show_utf8(text: str) -> None:
    """Prints the text as UTF-8, whatever the console's encoding is."""
    click.echo(text.encode(errors="backslashreplace"))


class _StatusLine:
    """One line on standard error that is drawn over and over."""

    def __init__(self) -> None:
        from shutil import get_terminal_size

        self._width = get_terminal_size().columns - 1
        self._station_began = self._drawn = monotonic()
        self._stage = ""

    def station_done(self, report: stelknop.Report, done: int, total: int) -> None:
        self._station_began = monotonic()
        self._draw(f"{_bar(done, total)} {printable(report.file)}")

    def stage(self, stage: str, done: int, total: int) -> None:
        now = monotonic()
        is_news = stage != self._stage or now - self._drawn >= _REDRAW
        if is_news and now - self._station_began >= _PATIENCE:
            self._stage = stage
            self._drawn = now
            self._draw(f"{_bar(done, total)} {stage}" if total else stage)

    def _draw(self, text: str) -> None:
        click.echo(f"\r{text:<{self._width}.{self._width}}", nl=False, err=True)

    def wipe(self) -> None:
        click.echo(f"\r{'':<{self._width}}\r", nl=False, err=True)


def _bar(done: int, total: int) -> str:
    return f"[{'#' * (_BAR * done // total):<{_BAR}}] {done}/{total}"


@contextmanager
def progress() -> Iterator[Callable[[stelknop.Report, int, int], None] | None]:
    """Shows the stage of a station that takes long, if standard error is a terminal.

    It gives a function that draws a bar of the stations that are done, or None if there is no terminal.
    """
    if not sys.stderr.isatty():
        yield None
        return
    line = _StatusLine()
    try:
        with stelknop.watch(line.stage):
            yield line.station_done
    finally:
        line.wipe()


def totals(reports: Sequence[stelknop.Report]) -> str:
    """Returns a line such as `3 stations: 2 built, 1 failed; 1 error, 4 warnings`."""
    statuses = Counter(report.status for report in reports)
    severities = Counter(finding.severity for report in reports for finding in report.findings)
    states = ", ".join(f"{count} {status}" for status, count in sorted(statuses.items()))
    counts = [
        _count(severities[severity], severity) for severity in ("error", "warning") if severities[severity]
    ]
    return f"{_count(len(reports), 'station')}: {states}" + (f"; {', '.join(counts)}" if counts else "")


def _count(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def failing(report: stelknop.Report, strict: bool) -> list[stelknop.Finding]:
    """Returns the findings that make the exit code 1."""
    severities = ("error", "warning") if strict else ("error",)
    return [finding for finding in report.findings if finding.severity in severities]
