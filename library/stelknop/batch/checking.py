"""Validates station files, and writes nothing."""

from functools import partial

from stelknop.api import check_jobs, load
from stelknop.batch.report import Report, contained
from stelknop.batch.running import Progress, gather, reports_of
from stelknop.batch.sources import Paths, find_sources
from stelknop.findings import StationError, has_error


def check(
    paths: Paths, *, prove: bool = True, jobs: int | None = None, progress: Progress | None = None
) -> list[Report]:
    """Returns a report for each station file that the paths stand for. A bad station raises nothing."""
    check_jobs(jobs)
    work = {source.file: partial(_check_one, source.file, prove) for source in find_sources(paths)}
    return gather(reports_of(work, jobs), list(work), progress)


def _check_one(file: str, prove: bool) -> Report:
    try:
        with contained(file):
            interlocking = load(file)
            findings = interlocking.check(prove=prove)
    except StationError as error:
        return Report(file, "failed", error.findings)
    name = interlocking.design.station.name
    return Report(file, "failed" if has_error(findings) else "checked", findings, name)
