"""Spreads work over processes."""

import os
from collections.abc import Callable, Sequence
from typing import TypeVar

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
_WORTH_A_POOL = 40


def in_batches(
    work: Callable[[Sequence[_Task]], list[_Result]], tasks: Sequence[_Task], jobs: int | None
) -> list[_Result]:
    """Returns the results of `work` on batches of the tasks, in no particular order."""
    jobs = jobs or os.cpu_count() or 1
    if jobs == 1 or len(tasks) <= _WORTH_A_POOL:
        return work(tasks)
    from concurrent.futures import ProcessPoolExecutor

    batches = [tasks[i :: jobs * 8] for i in range(jobs * 8)]
    with ProcessPoolExecutor(jobs) as pool:
        return [result for done in pool.map(work, batches) for result in done]
