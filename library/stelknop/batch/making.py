"""Makes one station's set, in a folder of its own."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from stelknop.api import Interlocking, Misuse, loads, validated
from stelknop.batch import manifest
from stelknop.batch.report import Report, contained, failed
from stelknop.batch.sources import Source
from stelknop.findings import StationError, has_error
from stelknop.station.accept import accept

if TYPE_CHECKING:
    from stelknop.publish.options import Options
    from stelknop.verify.proof.validate import Validation


def publish_options(
    paper: str, lang: str, sheets: Iterable[str] | None, templates: str | os.PathLike[str] | None
) -> Options:
    """Returns the options for drawing. Raises Misuse if one of them is no valid choice."""
    from stelknop.publish.options import Options

    given: dict[str, Any] = {
        "paper": paper.upper(),
        "lang": lang.lower(),
        "sheets": None if sheets is None else tuple(sorted(set(sheets))),
        "templates": None if templates is None else Path(templates),
    }
    try:
        return Options(**given)
    except ValueError as error:
        raise Misuse(str(error)) from None


def make_set(
    source: Source, text: str, key: str, options: Options, prove: bool, folder: Path, jobs: int | None
) -> Report:
    """Validates the station in `text` and, if it has no error, writes its files into `folder`."""
    from stelknop.summary.data import encode

    try:
        with contained(source.file):
            interlocking = loads(text, source.file)
            design = interlocking.design
            validation, findings = validated(interlocking, prove, jobs)
            if has_error(findings):
                return Report(source.file, "failed", findings, design.station.name)
            files = _published(interlocking, validation, options, source.place.name, jobs)
            files["design.json"] = encode(interlocking.as_json())
    except StationError as error:
        return Report(source.file, "failed", error.findings)
    record = manifest.Manifest(
        key=key,
        station=design.station.name,
        routes=len(design.routes),
        fields=sum(frame.fields for frame in design.frames.values()),
        proved=validation.proof is not None and validation.proof.verdict == "proved",
        findings=[manifest.stored(finding) for finding in findings],
        files=manifest.checksums(files),
    )
    report = Report(source.file, "built", findings, design.station.name)
    try:
        _write(folder, files | {manifest.NAME: record.encode()})
    except OSError as error:
        return unwritten(report, error)
    return report


def unwritten(report: Report, error: OSError) -> Report:
    """Returns the report, turned into that of a station whose set could not be written."""
    message = (
        f"cannot write the output ({error.strerror or error}), so any earlier set stays; "
        "check the disk space and the permissions, and close files that are open"
    )
    findings = report.findings + failed(report.file, "RN1", message).findings
    return replace(report, status="failed", findings=findings)


def _published(
    interlocking: Interlocking, validation: Validation, options: Options, name: str, jobs: int | None
) -> dict[str, bytes]:
    """Returns the files of the set by name. They show an accepted warning as a note, as the command does."""
    from stelknop.publish.files import files

    design = interlocking.design
    netlist = interlocking.netlist
    if entries := design.station.accept:
        station = replace(design.station, findings=accept(design.station.findings, entries))
        design = replace(design, station=station, findings=accept(design.findings, entries))
        netlist = netlist.with_findings(accept(netlist.findings, entries))
        validation = replace(validation, findings=accept(validation.findings, entries))
    return files(design, netlist, validation, options, name, jobs)


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
