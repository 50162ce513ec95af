"""The SAT solver, called in such a way that Ctrl-C reaches Python.

Left to itself, python-sat installs a signal handler of its own around each call in the main thread. That
handler turns Ctrl-C into an ordinary exception, and leaves the signal blocked. It installs none in another
thread, or in `solve_limited` with `expect_interrupt`, so only those two ways are used here.
"""

from collections.abc import Callable, Iterable, Sequence
from threading import Event, Thread
from typing import TypeVar

_Result = TypeVar("_Result")

_CONFLICTS_IN_MAIN_THREAD = 2_000  # so many take a fraction of a second
_NO_LIMIT = -1
_WAKE_SECONDS = 0.1  # on Windows, Ctrl-C does not end a wait that has no timeout


class Sat:
    """An incremental solver. A variable is a positive number, and its negation is the negative one."""

    def __init__(self, clauses: Iterable[Sequence[int]] = ()) -> None:
        from pysat.solvers import Minisat22

        # It frees its memory when the last reference goes, so a search in another thread keeps it alive.
        self._solver = Minisat22(bootstrap_with=clauses)
        self._solver.conf_budget(_CONFLICTS_IN_MAIN_THREAD)

    def add(self, clause: Iterable[int]) -> None:
        self._solver.add_clause(clause)

    def imply(self, literal: int, consequences: Iterable[int]) -> None:
        """Makes each of the consequences hold wherever the literal does."""
        add = self._solver.add_clause
        for consequence in consequences:
            add((-literal, consequence))

    def prefer(self, literals: Sequence[int]) -> None:
        """Makes the solver try these literals first, wherever it is free to choose."""
        self._solver.set_phases(literals)

    def solve(self, assumptions: Sequence[int] = ()) -> bool:
        """Returns whether the clauses and the assumptions can all hold.

        All calls draw on one budget of conflicts, so a small question costs no more than its answer. The call
        in which the budget runs out may be a long one, and goes on in a thread where it can be stopped.
        """
        answer: bool | None = self._solver.solve_limited(assumptions, True)
        if answer is None:
            answer = self.solve_within(_NO_LIMIT, assumptions)
            if answer is None:
                raise RuntimeError("the SAT solver stopped without an answer")
        return answer

    def solve_within(self, conflicts: int, assumptions: Sequence[int] = ()) -> bool | None:
        """Returns the answer of `solve`, or None if it takes more than this number of conflicts."""
        solver = self._solver
        solver.conf_budget(conflicts)
        try:
            answer: bool | None = _in_thread(lambda: solver.solve_limited(assumptions, True))
        except BaseException:
            solver.interrupt()
            raise
        solver.conf_budget(_CONFLICTS_IN_MAIN_THREAD)
        return answer

    def model(self) -> list[int]:
        """Returns a literal for each variable, in order, after a call that answered True."""
        literals: list[int] = self._solver.get_model()
        return literals


def at_most(bound: int, literals: Sequence[int], last_variable: int) -> tuple[list[list[int]], int]:
    """Returns clauses that let at most `bound` of the literals hold, and the last variable then in use."""
    from pysat.card import CardEnc

    encoding = _in_thread(lambda: CardEnc.atmost(literals, bound, top_id=last_variable))
    return encoding.clauses, max(last_variable, encoding.nv)


def _in_thread(work: Callable[[], _Result]) -> _Result:
    """Returns the result of the work, or raises its exception. Ctrl-C ends the wait, but not the work."""
    results: list[_Result] = []
    failures: list[Exception] = []
    done = Event()

    def run() -> None:
        try:
            results.append(work())
        except Exception as failure:
            failures.append(failure)
        finally:
            done.set()

    thread = Thread(target=run, name="stelknop SAT")
    thread.start()
    while not done.wait(_WAKE_SECONDS):
        pass
    thread.join()
    if failures:
        raise failures[0]
    return results[0]
