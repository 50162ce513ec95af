"""Builds the documentation sets of station files."""

from __future__ import annotations

import os
import shutil
from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from stelknop.api import check_jobs
from stelknop.batch import fingerprint
from stelknop.batch.index import write_index
from stelknop.batch.making import make_set, publish_options, unwritten
from stelknop.batch.manifest import read_manifest
from stelknop.batch.report import Report
from stelknop.batch.running import Job, Progress, gather, reports_of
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
    check_jobs(jobs)
    batch = _Batch(Path(output), publish_options(paper, lang, sheets, templates), prove, force)
    with batch.shelf.opened():
        reports = gather(batch.run(sources, jobs), [source.file for source in sources], progress)
        places = [str(source.place) for source in sources]
        write_index(batch.shelf, dict(zip(places, reports, strict=True)), lang)
    return reports


class _Batch:
    """One run of `build`.

    Workers write the sets aside. Only this process moves them, since one set's folder may hold another's.
    """

    def __init__(self, output: Path, options: Options, prove: bool, force: bool) -> None:
        self.output = output
        self.options = options
        self.prove = prove
        self.force = force
        self.shelf = Shelf(output)
        # The content of the templates counts, and the name of their folder does not.
        settings = repr((replace(options, templates=None), prove))
        self.fingerprint = fingerprint.fingerprint(settings, options.templates)

    def run(self, sources: list[Source], jobs: int | None) -> Generator[Report, None, None]:
        """Yields the report of each source as soon as it is known."""
        by_file = {source.file: source for source in sources}
        aside = {file: self.shelf.work / str(number) for number, file in enumerate(by_file)}
        work: dict[str, Job] = {}
        sizes: dict[str, int] = {}
        for file, source in by_file.items():
            try:
                text = read_text(file)
            except StationError as error:
                yield Report(file, "failed", error.findings)
                continue
            key = fingerprint.key(self.fingerprint, source.place.name, text)
            if report := self._unchanged(source, key):
                yield report
            else:
                work[file] = partial(make_set, source, text, key, self.options, self.prove, aside[file], jobs)
                sizes[file] = len(text)
        # The longest goes first, so that no core is left alone with it at the end.
        longest_first = {file: work[file] for file in sorted(work, key=lambda file: -sizes[file])}
        with closing(reports_of(longest_first, jobs)) as reports:
            for report in reports:
                yield self._shelve(report, by_file[report.file], aside[report.file])

    def _unchanged(self, source: Source, key: str) -> Report | None:
        """Returns the report of a station whose earlier set is still good, or else None."""
        folder = self.output / source.place
        earlier = None if self.force else read_manifest(folder)
        if earlier is None or earlier.key != key or not earlier.is_whole(folder):
            return None
        return Report(source.file, "unchanged", earlier.findings_in(source.file), earlier.station, folder)

    def _shelve(self, report: Report, source: Source, new: Path) -> Report:
        """Moves the folder `new` to the source's place if the station was built, and removes it if not."""
        try:
            if report.ok:
                self.shelf.replace(source.place, new)
                return replace(report, folder=self.output / source.place)
        except OSError as error:
            report = unwritten(report, error)
        shutil.rmtree(new, ignore_errors=True)  # on a full disk, the next station needs the room
        return report
