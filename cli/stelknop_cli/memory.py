"""Spares the garbage collector needless work. The stages make many small values, and hardly a cycle."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager


def collect_seldom() -> None:
    gc.set_threshold(500_000, 20, 20)
    atexit.register(_leave_memory_to_the_system)


@contextmanager
def uncollected_if_alone(paths: Sequence[str]) -> Iterator[None]:
    """Stops the collector for a single station. Nearly all garbage is the model of a station that is done."""
    if len(paths) != 1 or not os.path.isfile(paths[0]):
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        # This makes all values old, so that the collector does not start on them as soon as it is back.
        gc.freeze()
        gc.unfreeze()
        gc.enable()


def _leave_memory_to_the_system() -> None:
    """Keeps Python from freeing our values one by one on its way out, since the system takes them at once.

    A list that holds itself is freed only by the collector, and that passes over whatever is frozen.
    """
    ours = [module for name, module in list(sys.modules.items()) if name.startswith("stelknop.") and module]
    kept: list[object] = [dict(vars(module)) for module in ours]
    kept.append(kept)
    gc.freeze()
