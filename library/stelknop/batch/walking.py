"""Lists the files under a folder, also those behind symbolic links."""

import os
from collections import deque
from pathlib import Path
from typing import NamedTuple


class Found(NamedTuple):
    """A file, and whether the way to it leads through a link to a folder."""

    file: Path
    linked: bool


def files_under(top: Path, *, skip_unreadable: bool = False, passing_over: str = "") -> list[Found]:
    """Returns the files by folder and by name. A folder that cannot be read raises OSError, or is skipped.

    Folders whose name starts with a dot are passed over, and so are those named `passing_over`. Every other
    folder is searched once, which ends any loop of links. Links are followed last, so a folder that can be
    reached without one keeps its own name.
    """
    searched: set[str] = set()
    starts = deque([top])
    by_folder: dict[tuple[str, ...], list[Found]] = {}
    while starts:
        start = starts.popleft()
        for parent, folders, names in os.walk(start, onerror=None if skip_unreadable else _refuse):
            real = os.path.realpath(parent)
            if real in searched:
                folders.clear()
                continue
            searched.add(real)
            folders[:] = sorted(name for name in folders if not name.startswith(".") and name != passing_over)
            folder = Path(parent)
            starts.extend(folder / name for name in folders if (folder / name).is_symlink())
            by_folder[folder.parts] = [
                Found(folder / name, linked=start is not top) for name in sorted(names)
            ]
    return [found for parts in sorted(by_folder) for found in by_folder[parts]]


def _refuse(error: OSError) -> None:
    raise error
