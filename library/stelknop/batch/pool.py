"""Spreads work over the cores, one station at a time."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Mapping

from stelknop.api import Misuse
from stelknop.batch.report import Report, failed

Job = Callable[[], Report]  # it must be picklable
Progress = Callable[[Report, int, int], None]  # the report, how many are done, and of how many


def workers(jobs: int | None) -> int:
    if jobs is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if jobs < 1:
        raise Misuse(f"jobs must be 1 or more, not {jobs}")
    return jobs


def spread(work: Mapping[str, Job], count: int) -> Iterator[Report]:
    """The report of each file's job as it comes in. With one worker or one job, no process is started."""
    if count == 1 or len(work) < 2:
        yield from (job() for job in work.values())
        return
    waiting = dict(work)
    yield from _drain(waiting, count)
    # A worker that dies takes the pool with it. Only running the rest apart shows which station did that.
    for file, job in waiting.items():
        message = "the process for this station was killed; check that there is enough memory"
        yield from list(_drain({file: job}, 1)) or [failed(file, "RN2", message)]


def _drain(waiting: dict[str, Job], count: int) -> Iterator[Report]:
    """Runs the jobs in one pool, and takes each that finishes out of `waiting`."""
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
    from multiprocessing import active_children

    most = 61 if sys.platform == "win32" else count
    others = set(active_children())
    pool = ProcessPoolExecutor(min(count, most, len(waiting)), initializer=_start_worker)
    try:
        for future in as_completed([pool.submit(job) for job in waiting.values()]):
            if not isinstance(future.exception(), BrokenExecutor):
                report = future.result()
                del waiting[report.file]
                yield report
    except BrokenExecutor:
        pass
    finally:
        if waiting:  # interrupted: do not wait for the stations in hand
            for worker in set(active_children()) - others:
                worker.terminate()
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """Leaves Ctrl-C to the parent, and ends the worker when the parent is killed."""
    from multiprocessing import parent_process
    from threading import Thread

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=follow, daemon=True).start()
