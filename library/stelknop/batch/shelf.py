"""The output folder, in which a station's set is replaced whole or not at all.

A new set is written aside and takes in, as hard links, whatever else the old folder holds. Then the folders
change places: in one step on Linux, and elsewhere in two, with a note from which the next run finishes.
"""

import filecmp
import os
import shutil
import sys
from collections.abc import Iterator, Set
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from stelknop.batch import manifest
from stelknop.batch.sources import OWN_PREFIX


class Shelf:
    def __init__(self, root: Path) -> None:
        self.root = root.absolute()
        self.work = self.root / f"{OWN_PREFIX}-work"
        self._aside = self.work / "aside"
        self._note = self.work / "aside.txt"

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Waits for any other build into this folder, and clears up after one that was killed."""
        self.root.mkdir(parents=True, exist_ok=True)
        with open(self.root / f"{OWN_PREFIX}-lock", "ab") as lock:
            _lock(lock.fileno())
            self._clear()
            try:
                yield
            finally:
                self._clear()

    def replace(self, place: PurePosixPath, new: Path) -> None:
        """Puts the set in `new`, a folder under `work`, in the place of the earlier one."""
        target = Path(os.path.realpath(self.root / place))
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            new.rename(target)
            return
        earlier = manifest.read_manifest(target)
        ours = {manifest.NAME, *(earlier.files if earlier else ())}
        _take_in(target, new, {target / name for name in ours})
        shutil.copymode(target, new)
        if not _exchange(new, target):
            self._swap(new, target)
        shutil.rmtree(new, ignore_errors=True)

    def write(self, name: str, content: bytes) -> None:
        """Replaces one file at the top, unless it has this content already."""
        with suppress(OSError):
            if (self.root / name).read_bytes() == content:
                return
        self.work.mkdir(exist_ok=True)
        (self.work / name).write_bytes(content)
        (self.work / name).replace(self.root / name)

    def _swap(self, new: Path, target: Path) -> None:
        self._note.write_bytes(os.fsencode(os.path.relpath(target, os.path.realpath(self.root))))
        target.rename(self._aside)
        try:
            new.rename(target)
        finally:
            self._put_back()
        self._aside.rename(new)

    def _put_back(self) -> None:
        if self._aside.exists():
            target = self.root / os.fsdecode(self._note.read_bytes())
            if not target.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                self._aside.rename(target)

    def _clear(self) -> None:
        self._put_back()
        shutil.rmtree(self.work, ignore_errors=True)


def _take_in(old: Path, new: Path, ours: Set[Path]) -> None:
    """Gives `new` all that `old` holds and we did not write. What stands in a new file's way gets `.orig`."""
    for source in sorted(old.iterdir()):
        if source in ours:
            continue
        copy = new / source.name
        is_folder = source.is_dir() and not source.is_symlink()
        if source.is_file() and copy.is_file() and filecmp.cmp(source, copy, shallow=False):
            continue
        while os.path.lexists(copy) and not (is_folder and copy.is_dir()):
            copy = copy.with_name(f"{copy.name}.orig")
        if is_folder:
            copy.mkdir(exist_ok=True)
            _take_in(source, copy, ours)
            shutil.copymode(source, copy)
            if not any(copy.iterdir()) and any(source.iterdir()):  # it held only stale files of ours
                copy.rmdir()
        else:
            _link(source, copy)


def _link(source: Path, copy: Path) -> None:
    if not source.is_symlink():
        with suppress(OSError):  # not every file system has hard links
            os.link(source, copy)
            return
    shutil.copy2(source, copy, follow_symlinks=False)


def _exchange(one: Path, other: Path) -> bool:
    """Lets two folders change places in one step, if the system can."""
    if sys.platform != "linux":
        return False
    import ctypes

    at_cwd, exchange = -100, 2
    rename = getattr(ctypes.CDLL(None), "renameat2", None)
    return rename is not None and rename(at_cwd, bytes(one), at_cwd, bytes(other), exchange) == 0


def _lock(descriptor: int) -> None:
    """The system lets go of this lock when the process ends, however it ends."""
    if sys.platform == "win32":
        import errno
        import msvcrt

        while True:
            try:
                msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)
                return
            except OSError as error:
                if error.errno != errno.EDEADLOCK:  # this one says only that ten seconds have passed
                    return
    else:
        import fcntl

        with suppress(OSError):  # some network file systems have no locks
            fcntl.lockf(descriptor, fcntl.LOCK_EX)
