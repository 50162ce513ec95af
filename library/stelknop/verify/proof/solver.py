"""Puts conditions on one state of a machine to a SAT solver."""

from types import TracebackType

from stelknop.sat import Sat
from stelknop.verify.logic.conditions import Clause, Expr, indices
from stelknop.verify.logic.events import Actor
from stelknop.verify.machine.machine import Machine

Literals = tuple[int, ...]

_ALL_BITS = -1


def literals(pos: int, neg: int) -> Literals:
    """Returns the literals which say that the bits of `pos` are set, and that those of `neg` are clear."""
    found = []
    for mask, sign in ((pos, 1), (neg, -1)):
        while mask:
            variable = mask.bit_length()
            found.append(sign * variable)
            mask ^= 1 << (variable - 1)
    return tuple(found)


class Solver:
    """Answers whether a state with certain facts exists. Variable i + 1 stands for bit i of the state.

    A query is a row of assumptions, which the solver takes in order until they clash. So the two that have
    most consequences come last: that no relay can move, and that the `late` lemmas hold.
    """

    def __init__(self, machine: Machine) -> None:
        self._sat = Sat()
        self._start = machine.start
        self._width = len(machine.bits)
        self._settled = self._width + 1
        self._late = self._width + 2
        self._last_variable = self._late
        self._variables: dict[tuple[bool, Literals], int] = {}
        # The key is the id of a condition. The value holds that condition, so that the id is not used again.
        self._translated: dict[int, tuple[Expr, Literals]] = {}
        self._sat.add([self._late, -self._late])  # makes the solver declare every variable up to this one
        self._sat.prefer(self._resting(_ALL_BITS))
        for event in machine.moving:
            if event.actor is Actor.RELAY:
                for literal in self._all_of(~event.guard):
                    self._sat.add((-self._settled, literal))

    def __enter__(self) -> "Solver":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        del self._sat

    def _resting(self, bits: int) -> Literals:
        """Returns the literals which say that these bits are as they are at rest."""
        return literals(self._start & bits, ~self._start & bits & ((1 << self._width) - 1))

    def _all_of(self, condition: Expr) -> Literals:
        """Returns literals that hold together only if the condition does."""
        known = self._translated.get(id(condition))
        if known is not None:
            return known[1]
        parts = literals(condition.pos, condition.neg) + tuple(map(self._one_literal, condition.rest))
        found = parts if condition.conj else (self._variable(parts, needs_all=False),)
        self._translated[id(condition)] = condition, found
        return found

    def _one_literal(self, condition: Expr) -> int:
        """Returns a literal that holds only if the condition does."""
        parts = self._all_of(condition)
        return parts[0] if len(parts) == 1 else self._variable(parts, needs_all=True)

    def _variable(self, parts: Literals, *, needs_all: bool) -> int:
        """Returns a variable that is true only if all of the parts are, or else only if one of them is."""
        variable = self._variables.get((needs_all, parts))
        if variable is not None:
            return variable
        self._last_variable += 1
        variable = self._last_variable
        self._variables[needs_all, parts] = variable
        if needs_all:
            for part in parts:
                self._sat.add((-variable, part))
        else:
            self._sat.add((-variable, *parts))
        return variable

    def query(self, condition: Expr, *, settled: bool) -> Literals:
        """Returns the query for a state in which the condition holds. If `settled`, no relay can move."""
        return self._all_of(condition) + ((self._settled, self._late) if settled else (self._late,))

    def add(self, clause: Clause, *, late: bool = False) -> None:
        """Makes the clause hold in every state. The solver turns to a `late` one last."""
        self._sat.add(literals(*clause) + ((-self._late,) if late else ()))

    def require(self, condition: Expr) -> None:
        """Makes any condition hold in every state."""
        for literal in self._all_of(condition):
            self._sat.add((literal,))

    def facts(self, condition: Expr) -> Literals:
        """Returns what to put before a query to make it ask for this condition too."""
        return self._all_of(condition)

    def possible(self, query: Literals) -> bool:
        return self._sat.solve(query)

    def example(self, query: Literals) -> int | None:
        """Returns a state that fits the clauses and the query, or None. The state leans towards rest."""
        if not self.possible(query):
            return None
        return sum(1 << (variable - 1) for variable in self._sat.model()[: self._width] if variable > 0)

    def plainest(self, query: Literals, state: int) -> int:
        """Returns an example nearer to rest than `state`, by putting its bits back one at a time."""
        query += self._resting(~(state ^ self._start))
        for bit in indices(state ^ self._start):
            with_bit_at_rest = query + self._resting(1 << bit)
            still_differs = (state ^ self._start) >> bit & 1
            plainer = self.example(with_bit_at_rest) if still_differs else state
            if plainer is not None:
                query = with_bit_at_rest
                state = plainer
        return state
