"""Puts conditions on one state of a machine to a SAT solver."""

from collections.abc import Sequence

from stelknop.sat import Sat
from stelknop.verify.logic.clauses import Clause, Literals, literals, masks
from stelknop.verify.logic.conditions import Expr, indices
from stelknop.verify.logic.events import Actor
from stelknop.verify.machine.machine import Machine

_ALL_BITS = -1


class Solver:
    """Answers whether a state exists in which all literals of a query hold.

    If it is `settled`, it knows only the states in which no relay can move.
    """

    def __init__(self, machine: Machine, *, settled: bool) -> None:
        self._sat = Sat()
        self._start = machine.start
        self._width = len(machine.bits)
        self._last_variable = self._width
        self._variables: dict[tuple[bool, Literals], int] = {}
        # The key is the id of a condition. The value holds that condition, so that the id is not used again.
        self._translated: dict[int, tuple[Expr, Literals]] = {}
        self._sat.add([self._new_variable()])  # makes the solver declare every variable up to this one
        self._sat.prefer(self._resting(_ALL_BITS))
        for event in machine.moving if settled else ():
            if event.actor is Actor.RELAY:
                self.require(~event.guard)

    def _resting(self, bits: int) -> Literals:
        """Returns the literals which say that these bits are as they are at rest."""
        return literals(self._start & bits, ~self._start & bits & ((1 << self._width) - 1))

    def _new_variable(self) -> int:
        self._last_variable += 1
        return self._last_variable

    def query(self, condition: Expr) -> Literals:
        """Returns literals that hold together only if the condition does. Queries can be added together."""
        known = self._translated.get(id(condition))
        if known is not None:
            return known[1]
        parts = literals(condition.pos, condition.neg) + tuple(map(self.literal, condition.rest))
        found = parts if condition.conj else (self._variable(parts, needs_all=False),)
        self._translated[id(condition)] = condition, found
        return found

    def literal(self, condition: Expr) -> int:
        """Returns a literal that holds only if the condition does."""
        parts = self.query(condition)
        return parts[0] if len(parts) == 1 else self._variable(parts, needs_all=True)

    def _variable(self, parts: Literals, *, needs_all: bool) -> int:
        """Returns a variable that is true only if all of the parts are, or else only if one of them is."""
        variable = self._variables.get((needs_all, parts))
        if variable is not None:
            return variable
        if needs_all:
            variable = self._new_conjunction(parts)
        else:
            variable = self._new_variable()
            self._sat.add((-variable, *parts))
        self._variables[needs_all, parts] = variable
        return variable

    def _new_conjunction(self, parts: Literals) -> int:
        variable = self._new_variable()
        self._sat.imply(variable, parts)
        return variable

    def add(self, clause: Clause) -> None:
        """Makes the clause hold in every state."""
        self._sat.add(clause)

    def require(self, condition: Expr) -> None:
        """Makes any condition hold in every state."""
        for literal in self.query(condition):
            self._sat.add((literal,))

    def rules_out(self, shared: Literals, queries: Sequence[Literals]) -> bool:
        """Whether no state fits the `shared` literals together with one of the queries.

        One variable stands for the whole question. The solver then follows up all its literals side by side,
        and meets a near conflict before it has worked out the far consequences of the first.
        """
        first_own = self._last_variable + 1
        common = set(queries[0]).intersection(*queries[1:])
        asked = self._new_conjunction((*shared, *common))
        rests = dict.fromkeys(tuple(set(query) - common) for query in queries)
        if () not in rests:
            ways = [rest[0] if len(rest) == 1 else self._new_conjunction(rest) for rest in rests]
            self._sat.add((-asked, *ways))
        is_possible = self._sat.solve((asked,))
        for variable in range(first_own, self._last_variable + 1):
            self._sat.add((-variable,))  # Left free, it would slow down every later question.
        return not is_possible

    def possible(self, query: Literals) -> bool:
        return self._sat.solve(query)

    def example(self, query: Literals) -> int | None:
        """Returns a state that fits the clauses and the query, or None. The state leans towards rest."""
        if not self.possible(query):
            return None
        state, _ = masks(literal for literal in self._sat.model()[: self._width] if literal > 0)
        return state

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


class Solvers:
    """A solver for the states in which the relays have settled, and one for all states.

    Most questions are about the first kind. Telling one solver so with each question costs more than two do.
    """

    def __init__(self, machine: Machine) -> None:
        self._both = {settled: Solver(machine, settled=settled) for settled in (False, True)}

    def about(self, *, settled: bool) -> Solver:
        return self._both[settled]

    def add(self, clause: Clause) -> None:
        for solver in self._both.values():
            solver.add(clause)

    def require(self, condition: Expr) -> None:
        for solver in self._both.values():
            solver.require(condition)
