"""Validates station files, and writes nothing."""

from functools import partial

from stelknop.api import load
from stelknop.batch.pool import Progress, spread, workers
from stelknop.batch.report import Report, contained
from stelknop.batch.sources import Paths, find_sources
from stelknop.findings import StationError, has_error


def check(
    paths: Paths, *, prove: bool = True, jobs: int | None = None, progress: Progress | None = None
) -> list[Report]:
    """A report for each station file that the paths stand for. A bad station raises nothing."""
    work = {source.file: partial(_check_one, source.file, prove) for source in find_sources(paths)}
    reports: dict[str, Report] = {}
    for report in spread(work, workers(jobs)):
        reports[report.file] = report
        if progress:
            progress(report, len(reports), len(work))
    return [reports[file] for file in work]


def _check_one(file: str, prove: bool) -> Report:
    try:
        with contained(file):
            interlocking = load(file)
            findings = interlocking.check(prove=prove)
    except StationError as error:
        return Report(file, "failed", error.findings)
    name = interlocking.design.station.name
    return Report(file, "failed" if has_error(findings) else "checked", findings, name)
