"""The formats of `check`. Each function prints the reports; `strict` lets a warning fail its file."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import click

import stelknop
from stelknop_cli.terminal import failing, show_findings, show_json, totals


def _findings(reports: Sequence[stelknop.Report]) -> Iterator[stelknop.Finding]:
    return (finding for report in reports for finding in report.findings)


def _text(reports: Sequence[stelknop.Report], strict: bool) -> None:
    show_findings(_findings(reports))
    click.echo(totals(reports), err=True)


def _json(reports: Sequence[stelknop.Report], strict: bool) -> None:
    show_json(
        [
            {**f.place._asdict(), "severity": f.severity, "rule": f.rule, "message": f.message}
            for f in _findings(reports)
        ]
    )


def _github(reports: Sequence[stelknop.Report], strict: bool) -> None:
    """Workflow commands, which GitHub shows on the lines of a pull request."""

    def escaped(text: str, special: str) -> str:
        return re.sub(f"[%\r\n{special}]", lambda found: f"%{ord(found[0]):02X}", text)

    for finding in _findings(reports):
        file, line, column = finding.place
        level = "notice" if finding.severity == "note" else finding.severity
        where = f"file={escaped(Path(file).as_posix(), ':,')},line={line},col={column},title={finding.rule}"
        click.echo(f"::{level} {where}::{escaped(finding.message, '')}")


def _sarif(reports: Sequence[stelknop.Report], strict: bool) -> None:
    rules = sorted({finding.rule for finding in _findings(reports)})
    results = [
        {
            "ruleId": finding.rule,
            "ruleIndex": rules.index(finding.rule),
            "level": finding.severity,
            "message": {"text": finding.message},
            "locations": [{"physicalLocation": _location(*finding.place)}],
        }
        for finding in _findings(reports)
    ]
    driver = {"name": "stelknop", "version": stelknop.__version__, "rules": list(map(_descriptor, rules))}
    run = {"tool": {"driver": driver}, "columnKind": "unicodeCodePoints", "results": results}
    show_json({"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]})


def _descriptor(id: str) -> dict[str, object]:
    (rule,) = stelknop.explain(id)
    return {
        "id": id,
        "shortDescription": {"text": rule.title},
        "fullDescription": {"text": next(iter(rule.parts.values()))},
        "help": {"text": rule.as_text()},
    }


def _location(file: str, line: int, column: int) -> dict[str, object]:
    from urllib.parse import quote

    path = Path(file)
    uri = path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))
    return {"artifactLocation": {"uri": uri}, "region": {"startLine": line, "startColumn": column}}


def _junit(reports: Sequence[stelknop.Report], strict: bool) -> None:
    """One test case for each file."""
    from xml.etree.ElementTree import Element, SubElement, indent, tostring

    failures = sum(bool(failing(report, strict)) for report in reports)
    counts = {"name": "stelknop", "tests": str(len(reports)), "failures": str(failures), "errors": "0"}
    root = Element("testsuites", counts)
    suite = SubElement(root, "testsuite", counts)
    for report in reports:
        case = SubElement(suite, "testcase", classname="stelknop.check", name=report.file, file=report.file)
        if faults := failing(report, strict):
            failure = SubElement(case, "failure", type=faults[0].rule, message=faults[0].message)
            failure.text = "\n".join(map(str, faults))
        if others := sorted(set(report.findings) - set(faults)):
            SubElement(case, "system-out").text = "\n".join(map(str, others))
    indent(root)
    text = re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "?", tostring(root, "unicode"))
    click.echo(f'<?xml version="1.0" encoding="UTF-8"?>\n{text}'.encode())


FORMATS: dict[str, Callable[[Sequence[stelknop.Report], bool], None]] = {
    "text": _text,
    "json": _json,
    "github": _github,
    "sarif": _sarif,
    "junit": _junit,
}
