"""Finds the station files that paths stand for, and the place of each one's output."""

import os
import unicodedata
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from stelknop.api import Misuse
from stelknop.batch.walking import Found, files_under

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

OWN_PREFIX = ".stelknop"  # of every name under which a build keeps its own records
INDEX_NAMES = ("index.html", "stelknop-index.html")


class Source(NamedTuple):
    """A station file. `place` is the folder of its output, within the output folder."""

    file: str
    place: PurePosixPath


def find_sources(paths: Paths) -> list[Source]:
    """Returns the files in the order of the paths, and by name within a folder.

    A file that is reached twice comes once, by a way that has no link to a folder in it if there is one.
    """
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    candidates: list[tuple[Path, Found]] = []
    for path in map(Path, paths):
        if not os.path.exists(path):
            raise Misuse(f"there is no file or folder {path}")
        if path.is_dir():
            candidates += [(path, found) for found in _station_files(path)]
        else:
            candidates.append((path.parent, Found(path, linked=False)))

    direct = {_identity(found.file) for _, found in candidates if not found.linked}
    sources: dict[tuple[str, str], Source] = {}
    for folder, (file, linked) in candidates:
        identity = _identity(file)
        if not (linked and identity in direct):
            place = PurePosixPath(*file.relative_to(folder).parent.parts, file.stem)
            sources.setdefault(identity, Source(str(file), place))
    return list(sources.values())


def _identity(file: Path) -> tuple[str, str]:
    """Returns what all the ways to one name in one folder have in common."""
    return os.path.realpath(file.parent), file.name


def _station_files(folder: Path) -> list[Found]:
    """Returns the YAML files under a folder. Hidden ones are left out, since they belong to other tools."""
    try:
        every_file = files_under(folder)
    except OSError as error:
        raise Misuse(f"cannot search {error.filename}: {error.strerror}") from None
    stations = [
        found
        for found in every_file
        if found.file.name.lower().endswith((".yaml", ".yml")) and not found.file.name.startswith(".")
    ]
    if not stations:
        raise Misuse(f"there is no .yaml or .yml file in {folder}")
    return stations


def check_places(sources: Iterable[Source]) -> None:
    """Raises Misuse unless each source has an output folder of its own.

    Places that differ only in letter case count as one, as they do on Windows and macOS.
    """
    taken: dict[str, Source] = {}
    for source in sources:
        place = unicodedata.normalize("NFC", str(source.place)).casefold()
        if not place.strip(". ") or place.startswith(OWN_PREFIX) or place.split("/")[0] in INDEX_NAMES:
            raise Misuse(f"the name of {source.file} cannot be that of its output folder; rename the file")
        first = taken.setdefault(place, source)
        if first is not source:
            raise Misuse(
                f"{first.file} and {source.file} would share the output folder {source.place}; "
                "rename one, or name a folder that holds both"
            )
