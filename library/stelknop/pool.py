"""Spreads work over processes, which end when their parent does.

The standard library's pools cannot stop a job that has begun, or tell in which job a worker died.
"""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar, cast

from stelknop.progress import counted, steps, watch

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

_WORTH_A_POOL = 40  # fewer tasks than this are done before the workers have started
_BATCHES_A_WORKER = 8
_MOST_WORKERS_ON_WINDOWS = 60  # it cannot wait for more pipes at once


class WorkerKilled(ChildProcessError):
    """The process that had a job ended without a result."""


def in_batches(
    stage: str, work: Callable[[Iterable[_Task]], list[_Result]], tasks: Sequence[_Task], jobs: int | None
) -> list[_Result]:
    """Returns the results of `work` on batches of the tasks, in no particular order.

    `jobs` is the number of processes, or None for one on each core.
    A watcher hears of this `stage`, and of none within the work.
    """
    workers = jobs or _cores()
    if workers == 1 or len(tasks) <= _WORTH_A_POOL:
        watched = steps(stage, tasks)
        with watch(None):
            return work(watched)
    count = min(workers * _BATCHES_A_WORKER, len(tasks))
    batches = [partial(work, tasks[first::count]) for first in range(count)]
    results: list[_Result] = []
    with closing(spread(batches, workers)) as outcomes:
        for _, outcome in counted(stage, outcomes, count):
            if isinstance(outcome, WorkerKilled):
                raise outcome
            results += outcome
    return results


def spread(
    jobs: Sequence[Callable[[], _Result]], workers: int | None
) -> Generator[tuple[int, _Result | WorkerKilled], None, None]:
    """Yields the index and the result of each job, as it is finished. Jobs and results must be picklable.

    `workers` is the number of processes, or None for one on each core. With one worker or one job, no process
    is started. An exception in a job is raised here. Closing the generator stops the workers.
    """
    workers = min(workers or _cores(), len(jobs))
    if sys.platform == "win32":
        workers = min(workers, _MOST_WORKERS_ON_WINDOWS)
    if workers <= 1 or not _may_start_processes():
        for index, job in enumerate(jobs):
            yield index, job()
        return
    unfinished = set(range(len(jobs)))
    with closing(_run(jobs, sorted(unfinished), workers)) as finished:
        for index, result in finished:
            unfinished.remove(index)
            yield index, result
    # A worker is most often killed for lack of memory, so its job gets a second try with no other beside it.
    for index in sorted(unfinished):
        second_try = list(_run(jobs, [index], 1))
        if second_try:
            yield second_try[0]
        else:
            yield index, WorkerKilled("a worker process was killed; check that there is enough memory")


@contextmanager
def beside(job: Callable[[], _Result], workers: int | None) -> Iterator[Callable[[], _Result]]:
    """Starts a job in a second process, and gives a function that waits for its result.

    The job need not be picklable, because only a forked process takes it. Where there can be none, or only
    one worker is allowed, that function does the job itself.
    """
    if (workers or _cores()) <= 1 or not _may_start_processes() or not _forks():
        yield job
        return
    with _ctrl_c_held_back():
        worker = _Worker([job])

    def result() -> _Result:
        try:
            made, failure = worker.pipe.recv()
        except (EOFError, OSError):  # The worker was killed.
            return job()
        if failure is not None:
            raise failure
        return cast(_Result, made)

    try:
        with suppress(OSError):
            worker.pipe.send(0)
        yield result
    finally:
        worker.stop()


def _forks() -> bool:
    """Returns whether new processes are forked, and no other thread makes that unsafe."""
    from multiprocessing import get_all_start_methods, get_start_method
    from threading import active_count

    return (get_start_method(allow_none=True) or get_all_start_methods()[0]) == "fork" and active_count() == 1


def _cores() -> int:
    """Returns the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _may_start_processes() -> bool:
    """Returns False in the worker of a pool, which multiprocessing allows no children."""
    from multiprocessing import current_process

    return not current_process().daemon


def _run(
    jobs: Sequence[Callable[[], _Result]], indices: Sequence[int], workers: int
) -> Generator[tuple[int, _Result], None, None]:
    """Yields the index and the result of each of these jobs, except those whose worker dies."""
    from multiprocessing.connection import wait

    waiting = list(reversed(indices))
    started: list[_Worker] = []
    idle: list[_Worker] = []
    busy: dict[Any, tuple[_Worker, int]] = {}  # by the worker's pipe
    try:
        while waiting or busy:
            while waiting and len(busy) < workers:
                if not idle:
                    with _ctrl_c_held_back():
                        started.append(_Worker(jobs))
                    idle.append(started[-1])
                worker = idle.pop()
                index = waiting.pop()
                busy[worker.pipe] = worker, index
                with suppress(OSError):  # if the worker has died, reading its answer shows that
                    worker.pipe.send(index)
            for pipe in wait(list(busy)):
                worker, index = busy.pop(pipe)
                try:
                    result, failure = worker.pipe.recv()
                except (EOFError, OSError):
                    continue
                if failure is not None:
                    raise failure
                idle.append(worker)
                yield index, result
    finally:
        for worker in started:
            worker.stop()


class _Worker:
    """A process that has all the jobs. It is sent the index of one, and answers with its result."""

    def __init__(self, jobs: Sequence[Callable[[], object]]) -> None:
        from multiprocessing import Pipe, Process

        self.pipe, far_end = Pipe()
        self._process = Process(target=_serve, args=(jobs, far_end), daemon=True)
        with far_end, suppress(BrokenPipeError):  # a worker that dies as it starts is like any that dies
            self._process.start()

    def stop(self) -> None:
        if self._process.pid is not None:
            self._process.kill()
            self._process.join()
        self.pipe.close()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Delays Ctrl-C. A process that starts meanwhile is not interrupted before it can ignore the signal."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(jobs: Sequence[Callable[[], object]], pipe: Connection) -> None:
    """Runs in a worker. It leaves Ctrl-C to the parent, which then stops every worker."""
    from threading import Thread
    from traceback import format_exc

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=_end_with_parent, daemon=True).start()
    with watch(None), suppress(EOFError, ConnectionError):  # These errors say that the parent has gone.
        while True:
            job = jobs[pipe.recv()]
            try:
                result = job()
            except Exception as failure:
                failure.add_note(f"In a worker process:\n{format_exc()}")
                pipe.send((None, failure))
            else:
                pipe.send((result, None))


def _end_with_parent() -> None:
    """Waits until the parent has ended, by whatever signal, and then ends this process."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)
