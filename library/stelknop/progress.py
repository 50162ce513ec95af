"""Tells whoever watches how far the work on one station has got. No result depends on it."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")

Watcher = Callable[[str, int, int], None]  # takes the stage, how many steps are done, and how many there are

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watch(watcher: Watcher | None) -> Iterator[None]:
    """Calls `watcher(stage, done, total)` for the work that this thread does inside the block.

    `total` is 0 for a stage whose steps are not counted. With None, nobody is told.
    """
    before = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(before)


def begin(stage: str) -> None:
    """Tells of a stage whose steps are not counted."""
    if watcher := _watcher.get():
        watcher(stage, 0, 0)


def steps(stage: str, items: Collection[_Item]) -> Iterable[_Item]:
    """Returns the items, of which each is one step of the stage."""
    return counted(stage, items, len(items))


def counted(stage: str, items: Iterable[_Item], total: int) -> Iterable[_Item]:
    """Returns the items, of which there are `total`. One counts as done when the next is asked for."""
    watcher = _watcher.get()
    return _told(watcher, stage, items, total) if watcher else items


def _told(watcher: Watcher, stage: str, items: Iterable[_Item], total: int) -> Iterator[_Item]:
    for done, item in enumerate(items):
        watcher(stage, done, total)
        yield item
