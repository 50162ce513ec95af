"""Conditions on one state of a machine, put to a SAT solver."""

from types import TracebackType

from stelknop.verify.logic import Clause, Expr, indices
from stelknop.verify.machine import Machine


def literals(pos: int, neg: int) -> list[int]:
    return [i + 1 for i in indices(pos)] + [-i - 1 for i in indices(neg)]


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
        parts = literals(condition.pos, condition.neg) + [self._name(part) for part in condition.rest]
        for clause in ([part] for part in parts) if condition.conj else [parts]:
            self._sat.add_clause([-variable, *clause])

    def _name(self, condition: Expr) -> int:
        """A variable that is true only if the condition is."""
        variable = self._named.get(condition)
        if variable is None:
            variable = self._named[condition] = self._last = self._last + 1
            self._imply(variable, condition)
        return variable

    def assuming(self, condition: Expr, *, settled: bool) -> list[int]:
        if not condition.conj:
            return [self._name(condition)] + [self.settled] * settled
        parts = literals(condition.pos, condition.neg) + [self._name(part) for part in condition.rest]
        return parts + [self.settled] * settled

    def add(self, clause: Clause) -> None:
        self._sat.add_clause(literals(*clause))

    def possible(self, assumptions: list[int]) -> bool:
        return bool(self._sat.solve(assumptions))

    def example(self, assumptions: list[int]) -> int | None:
        """A state that has all that was added and all these, or None if there is none."""
        if not self._sat.solve(assumptions):
            return None
        return sum(1 << (variable - 1) for variable in self._sat.get_model()[: self._width] if variable > 0)

    def plainest(self, assumptions: list[int], wishes: list[int]) -> int:
        """An example in which as many of the wishes hold as can be had one by one."""
        assumptions, state = list(assumptions), self.example(assumptions) or 0
        for wish in wishes:
            holds = bool(state >> (abs(wish) - 1) & 1) == (wish > 0)
            if (better := state if holds else self.example([*assumptions, wish])) is not None:
                assumptions.append(wish)
                state = better
        return state
