"""Runs a job for each station file, and gathers the reports."""

from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from dataclasses import replace
from functools import partial
from time import perf_counter

from stelknop.batch.report import Report, failed
from stelknop.pool import WorkerKilled, spread

Job = Callable[[], Report]  # it must be picklable
Progress = Callable[[Report, int, int], None]  # takes the report, how many are done, and how many there are


def reports_of(work: Mapping[str, Job], workers: int | None) -> Generator[Report, None, None]:
    """Yields the report of each file's job as it comes in. Closing the generator stops the work."""
    files = list(work)
    with closing(spread([partial(_timed, job) for job in work.values()], workers)) as outcomes:
        for index, outcome in outcomes:
            if isinstance(outcome, WorkerKilled):
                message = "the process for this station was killed; check that there is enough memory"
                yield failed(files[index], "RN2", message)
            else:
                yield outcome


def gather(
    reports: Generator[Report, None, None], files: list[str], progress: Progress | None
) -> list[Report]:
    """Returns the reports in the order of the files, and tells `progress` of each one as it comes in."""
    by_file: dict[str, Report] = {}
    with closing(reports):
        for report in reports:
            by_file[report.file] = report
            if progress:
                progress(report, len(by_file), len(files))
    return [by_file[file] for file in files]


def _timed(job: Job) -> Report:
    start = perf_counter()
    report = job()
    return replace(report, seconds=perf_counter() - start)
