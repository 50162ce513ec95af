"""Conditions on one state of a machine, put to a SAT solver."""

from types import TracebackType

from stelknop.verify.logic.conditions import Clause, Expr, indices
from stelknop.verify.machine.machine import Machine

Literals = tuple[int, ...]


def literals(pos: int, neg: int) -> Literals:
    found = []
    for mask, sign in ((pos, 1), (neg, -1)):
        while mask:
            variable = mask.bit_length()
            found.append(sign * variable)
            mask ^= 1 << variable - 1
    return tuple(found)


class Solver:
    """Variable i + 1 is bit i. Examples lean towards rest.

    A query is a row of assumptions, which the solver takes in order until they clash. So the two that have
    most consequences come last: that no relay can move, and that the `late` lemmas hold.
    """

    def __init__(self, machine: Machine) -> None:
        from pysat.solvers import Minisat22

        self._sat = Minisat22()
        self._start, self._width = machine.start, len(machine.bits)
        self._settled, self._late = self._width + 1, self._width + 2
        self._last = self._late
        self._named: dict[tuple[bool, Literals], int] = {}
        self._known: dict[int, tuple[Expr, Literals]] = {}  # by id, which the condition in it keeps valid
        self._sat.add_clause([self._late, -self._late])
        self._sat.set_phases(self._resting(-1))
        for event in machine.moving:
            if event.actor == "relay":
                for literal in self._all_of(~event.guard):
                    self._sat.add_clause((-self._settled, literal))

    def __enter__(self) -> "Solver":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._sat.delete()

    def _resting(self, bits: int) -> Literals:
        """These bits are as at rest."""
        return literals(self._start & bits, ~self._start & bits & ((1 << self._width) - 1))

    def _all_of(self, condition: Expr) -> Literals:
        """Literals that hold together only if the condition does."""
        known = self._known.get(id(condition))
        if known is None:
            parts = literals(condition.pos, condition.neg) + tuple(map(self._one, condition.rest))
            found = parts if condition.conj else (self._name(False, parts),)
            known = self._known[id(condition)] = condition, found
        return known[1]

    def _one(self, condition: Expr) -> int:
        parts = self._all_of(condition)
        return parts[0] if len(parts) == 1 else self._name(True, parts)

    def _name(self, conj: bool, parts: Literals) -> int:
        """A variable that is true only if all, or any, of the parts are."""
        variable = self._named.get((conj, parts))
        if variable is None:
            variable = self._named[conj, parts] = self._last = self._last + 1
            for clause in ((-variable, part) for part in parts) if conj else [(-variable, *parts)]:
                self._sat.add_clause(clause)
        return variable

    def query(self, condition: Expr, *, settled: bool) -> Literals:
        return self._all_of(condition) + ((self._settled, self._late) if settled else (self._late,))

    def add(self, clause: Clause, *, late: bool = False) -> None:
        self._sat.add_clause(literals(*clause) + (-self._late,) * late)

    def possible(self, query: Literals) -> bool:
        return bool(self._sat.solve(query))

    def example(self, query: Literals) -> int | None:
        """A state that has all that was added and all that is asked, or None if there is none."""
        if not self.possible(query):
            return None
        return sum(1 << (variable - 1) for variable in self._sat.get_model()[: self._width] if variable > 0)

    def plainest(self, query: Literals, state: int) -> int:
        """From this example to one that has as many bits at rest as can be had one by one."""
        query += self._resting(~(state ^ self._start))
        for i in indices(state ^ self._start):
            wish = query + self._resting(1 << i)
            if (better := self.example(wish) if (state ^ self._start) >> i & 1 else state) is not None:
                query, state = wish, better
        return state
