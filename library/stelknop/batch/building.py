"""Builds the documentation sets of station files."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from stelknop.batch import fingerprint
from stelknop.batch.index import write_index
from stelknop.batch.making import make_set, publish_options, unwritten
from stelknop.batch.manifest import read_manifest
from stelknop.batch.pool import Job, Progress, spread, workers
from stelknop.batch.report import Report
from stelknop.batch.shelf import Shelf
from stelknop.batch.sources import Paths, Source, check_places, find_sources
from stelknop.findings import StationError
from stelknop.station.source import read_text

if TYPE_CHECKING:
    from stelknop.publish.options import Options


def build(
    paths: Paths,
    output: str | os.PathLike[str] = "output",
    *,
    prove: bool = True,
    paper: str = "A3",
    lang: str = "nl",
    sheets: Iterable[str] | None = None,
    templates: str | os.PathLike[str] | None = None,
    force: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Report]:
    """Writes a set for each station file that the paths stand for, and an index of them all.

    A bad station raises nothing: its report says why it failed, and its earlier set stays. A station is left
    alone if nothing that its set depends on has changed, unless `force` is given.
    """
    sources = find_sources(paths)
    check_places(sources)
    count = workers(jobs)
    batch = _Batch(Path(output), publish_options(paper, lang, sheets, templates), prove, force)
    reports: dict[str, Report] = {}
    with batch.shelf.opened():
        for report in batch.run(sources, count):
            reports[report.file] = report
            if progress:
                progress(report, len(reports), len(sources))
        write_index(batch.shelf, {str(source.place): reports[source.file] for source in sources}, lang)
    return [reports[source.file] for source in sources]


class _Batch:
    """Workers write sets aside. Only this process moves them, since one set's folder may hold another's."""

    def __init__(self, output: Path, options: Options, prove: bool, force: bool) -> None:
        self.output, self.options, self.prove, self.force = output, options, prove, force
        self.shelf = Shelf(output)
        self.fingerprint = fingerprint.fingerprint(
            repr((replace(options, templates=None), prove)), options.templates
        )

    def run(self, sources: list[Source], count: int) -> Iterator[Report]:
        aside = {
            source.file: (source, self.shelf.work / str(number)) for number, source in enumerate(sources)
        }
        work: list[tuple[int, str, Job]] = []
        for file, (source, folder) in aside.items():
            try:
                text = read_text(file)
            except StationError as error:
                yield Report(file, "failed", error.findings)
                continue
            key = fingerprint.key(self.fingerprint, source.place.name, text)
            if report := self._unchanged(source, key):
                yield report
            else:
                work.append(
                    (len(text), file, partial(make_set, source, text, key, self.options, self.prove, folder))
                )
        work.sort(key=lambda each: -each[0])  # the longest first, so that no core is left with it at the end
        for report in spread({file: job for _, file, job in work}, count):
            yield self._shelve(report, *aside[report.file])

    def _unchanged(self, source: Source, key: str) -> Report | None:
        folder = self.output / source.place
        earlier = None if self.force else read_manifest(folder)
        if earlier is None or earlier.key != key or not earlier.is_whole(folder):
            return None
        return Report(source.file, "unchanged", earlier.findings_in(source.file), earlier.station, folder)

    def _shelve(self, report: Report, source: Source, new: Path) -> Report:
        try:
            if report.ok:
                self.shelf.replace(source.place, new)
                return replace(report, folder=self.output / source.place)
        except OSError as error:
            report = unwritten(report, error)
        shutil.rmtree(new, ignore_errors=True)  # on a full disk, the next station needs the room
        return report
