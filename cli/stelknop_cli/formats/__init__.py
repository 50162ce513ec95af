"""The formats of `check`. Those that a program reads are UTF-8, whatever the console's encoding is."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path

import click

import stelknop
from stelknop_cli.formats.junit import junit_xml
from stelknop_cli.formats.sarif import sarif_log
from stelknop_cli.terminal import show_findings, show_json, show_utf8, totals


def _findings(reports: Sequence[stelknop.Report]) -> list[stelknop.Finding]:
    return [finding for report in reports for finding in report.findings]


def _text(reports: Sequence[stelknop.Report], strict: bool) -> None:
    show_findings(_findings(reports))
    click.echo(totals(reports), err=True)


def _json(reports: Sequence[stelknop.Report], strict: bool) -> None:
    show_json(
        [
            {
                **found.place._asdict(),
                "severity": found.severity,
                "rule": found.rule,
                "message": found.message,
            }
            for found in _findings(reports)
        ]
    )


def _github(reports: Sequence[stelknop.Report], strict: bool) -> None:
    """Prints workflow commands, which GitHub shows on the lines of a pull request."""

    def escaped(text: str, also: str = "") -> str:
        return re.sub(f"[%\r\n{also}]", lambda found: f"%{ord(found[0]):02X}", text)

    for finding in _findings(reports):
        file, line, column = finding.place
        level = "notice" if finding.severity == "note" else finding.severity
        path = escaped(Path(file).as_posix(), also=":,")
        where = f"file={path},line={line},col={column},title={finding.rule}"
        show_utf8(f"::{level} {where}::{escaped(finding.message)}")


def _sarif(reports: Sequence[stelknop.Report], strict: bool) -> None:
    show_json(sarif_log(_findings(reports)))


def _junit(reports: Sequence[stelknop.Report], strict: bool) -> None:
    show_utf8(junit_xml(reports, strict))


# Each function prints the reports. Its second argument says whether a warning fails its file.
FORMATS: dict[str, Callable[[Sequence[stelknop.Report], bool], None]] = {
    "text": _text,
    "json": _json,
    "github": _github,
    "sarif": _sarif,
    "junit": _junit,
}
