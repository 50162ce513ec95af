"""Finds the station files that paths stand for, and the place of each one's output."""

import os
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from stelknop.api import Misuse

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

OWN_PREFIX = ".stelknop"  # of every name under which a build keeps its own records
INDEX_NAMES = ("index.html", "stelknop-index.html")


class Source(NamedTuple):
    """`place` is the folder of the file's output, within the output folder."""

    file: str
    place: PurePosixPath


def find_sources(paths: Paths) -> list[Source]:
    """The files in the order of the paths, and by name within a folder. A file named twice comes once."""
    found: dict[tuple[str, str], Source] = {}
    for given in [paths] if isinstance(paths, str | os.PathLike) else paths:
        path = Path(given)
        if not os.path.exists(path):
            raise Misuse(f"there is no file or folder {path}")
        folder, files = (path, list(_search(path))) if path.is_dir() else (path.parent, [path])
        if not files:
            raise Misuse(f"there is no .yaml or .yml file in {path}")
        for file in files:
            place = PurePosixPath(*file.relative_to(folder).parent.parts, file.stem)
            found.setdefault((os.path.realpath(file.parent), file.name), Source(str(file), place))
    return list(found.values())


def _search(folder: Path) -> Iterator[Path]:
    """Hidden files and folders are passed over: they hold other tools' YAML."""

    def refuse(error: OSError) -> None:
        raise Misuse(f"cannot search {error.filename}: {error.strerror}")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if name.lower().endswith((".yaml", ".yml")) and not name.startswith("."):
                yield Path(parent, name)


def check_places(sources: Iterable[Source]) -> None:
    """Places that differ only in letter case count as one, as they do on Windows and macOS."""
    taken: dict[str, Source] = {}
    for source in sources:
        place = unicodedata.normalize("NFC", str(source.place)).casefold()
        if not place.strip(". ") or place.startswith(OWN_PREFIX) or place.split("/")[0] in INDEX_NAMES:
            raise Misuse(f"the name of {source.file} cannot be that of its output folder; rename the file")
        if (first := taken.setdefault(place, source)) is not source:
            raise Misuse(
                f"{first.file} and {source.file} would share the output folder {source.place}; "
                "rename one, or name a folder that holds both"
            )
