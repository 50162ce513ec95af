"""Compares two station files, and writes the sheets that show the difference."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from stelknop.api import load
from stelknop.batch import manifest
from stelknop.batch.making import publish_options
from stelknop.batch.shelf import Shelf
from stelknop.findings import Finding, StationError

if TYPE_CHECKING:
    from stelknop.publish.diff.difference import Difference


def diff(
    old: str | os.PathLike[str],
    new: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    paper: str = "A3",
    lang: str = "nl",
) -> Difference:
    """Returns the work that turns the old station into the new one. Both are designed, and neither is proved.

    With `output`, the sheets for a new file x.yaml go in `output`/x-diff.
    Raises StationError with the errors of both files.
    """
    from stelknop.draw.canvas.style import Style
    from stelknop.publish.diff.difference import Difference
    from stelknop.publish.diff.pairing import Edition

    options = publish_options(paper, lang, None, None)
    editions = []
    faults: list[Finding] = []
    for path in (old, new):
        try:
            interlocking = load(path)
            editions.append(Edition(interlocking.design, interlocking.netlist))
        except StationError as error:
            faults += error.findings
    if faults:
        raise StationError(dict.fromkeys(faults))
    difference = Difference(*editions)
    if output is not None:
        files = difference.files(Style(options.paper, options.lang))
        design = editions[-1].design
        record = manifest.Manifest(
            key="diff",
            station=design.station.name,
            routes=len(design.routes),
            fields=sum(frame.fields for frame in design.frames.values()),
            proved=False,
            findings=[],
            files=manifest.checksums(files),
        )
        _shelve(Shelf(Path(output)), f"{Path(new).stem}-diff", files | {manifest.NAME: record.encode()})
    return difference


def _shelve(shelf: Shelf, place: str, files: Mapping[str, bytes]) -> None:
    with shelf.opened():
        folder = shelf.work / "diff"
        folder.mkdir(parents=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
        shelf.replace(PurePosixPath(place), folder)
