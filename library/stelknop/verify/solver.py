"""Conditions on one state of a machine, put to a SAT solver."""

from functools import lru_cache
from types import TracebackType

from stelknop.verify.logic import Clause, Expr, indices
from stelknop.verify.machine import Machine

Literals = tuple[int, ...]


@lru_cache(maxsize=1 << 13)
def literals(pos: int, neg: int) -> Literals:
    return (*(i + 1 for i in indices(pos)), *(-i - 1 for i in indices(neg)))


class Solver:
    """Variable i + 1 is bit i. Assuming `settled` says that no relay can move. Examples lean towards rest."""

    def __init__(self, machine: Machine) -> None:
        from pysat.solvers import Minisat22

        self._sat = Minisat22()
        self._width = len(machine.bits)
        self._last = self.settled = self._width + 1
        self._named: dict[Expr, int] = {}
        self._sat.add_clause([self.settled, -self.settled])
        self._sat.set_phases(literals(machine.start, ~machine.start & ((1 << self._width) - 1)))
        for event in machine.moving:
            if event.actor == "relay":
                self._imply(self.settled, ~event.guard)

    def __enter__(self) -> "Solver":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._sat.delete()

    def _imply(self, variable: int, condition: Expr) -> None:
        parts = self._parts(condition)
        for clause in ((-variable, part) for part in parts) if condition.conj else [(-variable, *parts)]:
            self._sat.add_clause(clause)

    def _parts(self, condition: Expr) -> Literals:
        return (*literals(condition.pos, condition.neg), *map(self._name, condition.rest))

    def _name(self, condition: Expr) -> int:
        """A variable that is true only if the condition is."""
        variable = self._named.get(condition)
        if variable is None:
            variable = self._named[condition] = self._last = self._last + 1
            self._imply(variable, condition)
        return variable

    def assuming(self, condition: Expr, *, settled: bool) -> Literals:
        parts = self._parts(condition) if condition.conj else (self._name(condition),)
        return (*parts, self.settled) if settled else parts

    def add(self, clause: Clause) -> None:
        self._sat.add_clause(literals(*clause))

    def possible(self, assumptions: Literals) -> bool:
        return bool(self._sat.solve(assumptions))

    def example(self, assumptions: Literals) -> int | None:
        """A state that has all that was added and all these, or None if there is none."""
        if not self._sat.solve(assumptions):
            return None
        return sum(1 << (variable - 1) for variable in self._sat.get_model()[: self._width] if variable > 0)

    def plainest(self, assumptions: Literals, wishes: Literals) -> int:
        """An example in which as many of the wishes hold as can be had one by one."""
        state = self.example(assumptions) or 0
        for wish in wishes:
            holds = bool(state >> (abs(wish) - 1) & 1) == (wish > 0)
            if (better := state if holds else self.example((*assumptions, wish))) is not None:
                assumptions, state = (*assumptions, wish), better
        return state
