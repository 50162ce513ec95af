"""The ways in which a lemma or a property could be broken, as questions for a solver.

Nearly every answer is no, and questions about one event or one route need much the same reasoning. So they
are put together, and only those that the solver cannot rule out are handed on.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from stelknop.progress import steps
from stelknop.verify.logic.claims import Case, Party, Property, Separation
from stelknop.verify.logic.clauses import Clause, Literals, literals, literals_in
from stelknop.verify.logic.conditions import FALSE, Expr, any_of, given
from stelknop.verify.logic.events import Actor, Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.solver import Solver, Solvers

_Key = TypeVar("_Key")


class Question(NamedTuple):
    """A query, and the solver that it is for."""

    solver: Solver
    query: Literals

    def is_possible(self) -> bool:
        return self.solver.possible(self.query)


class Threat(NamedTuple):
    """An event that may break a lemma. It does so in each state that the `question` finds.

    `about` is the part of a separation that the event makes true.
    """

    event: Event
    question: Question
    about: Expr = FALSE


class _Side(NamedTuple):
    """A condition on one side of a separation, and all of the other side, which `reads` these bits."""

    place: int
    condition: Expr
    opposite: Expr
    reads: int


class Threats:
    """With `sealed`, a method counts the use of a noodknop among the events."""

    def __init__(self, machine: Machine) -> None:
        self._events = [event for event in machine.events if event.actor is not Actor.EXCEPTION]
        self._effects = [frozenset(literals(event.sets, event.clears)) for event in self._events]
        self._makers: dict[int, list[int]] = {}  # the numbers of the events that make each literal true
        for number, effect in enumerate(self._effects):
            for literal in effect:
                self._makers.setdefault(literal, []).append(number)

    def _making(self, some: Iterable[int], *, sealed: bool) -> list[int]:
        """Returns the numbers of the events that make one of these literals true."""
        numbers = {number: None for literal in some for number in self._makers.get(literal, ())}
        return [number for number in numbers if sealed or self._events[number].actor is not Actor.SEALED]

    def to_clauses(
        self, solvers: Solvers, clauses: Iterable[Clause], *, sealed: bool
    ) -> dict[Clause, list[Threat]]:
        """Returns the threats that could not be ruled out, for each clause that has any."""
        by_event: dict[int, list[Clause]] = {}
        for clause in clauses:
            for number in self._making([-literal for literal in clause], sealed=sealed):
                if clause.isdisjoint(self._effects[number]):
                    by_event.setdefault(number, []).append(clause)
        found: dict[Clause, list[Threat]] = {}
        for number in steps("checking lemmas", sorted(by_event)):
            event, effect = self._events[number], self._effects[number]
            solver = solvers.about(settled=event.actor.waits)
            is_undone = [-literal for literal in effect]
            staying_true = frozenset(solver.query(event.guard)).difference(is_undone)
            others_are_false = {
                clause: tuple([-literal for literal in clause if -literal not in effect])
                for clause in by_event[number]
                if clause.isdisjoint(staying_true)
            }
            for clause, question in _left_open(solver, event, others_are_false):
                found.setdefault(clause, []).append(Threat(event, question))
        return found

    def to_separations(self, solvers: Solvers, separations: Sequence[Separation]) -> dict[int, list[Threat]]:
        """Returns the threats that could not be ruled out, by the place of their separation in the list.

        To break a separation, an event must make a condition on one side true that was not.
        """
        by_event: dict[int, list[_Side]] = {}
        for place, separation in enumerate(separations):
            for side, opposite in (separation, reversed(separation)):
                any_opposite = any_of(opposite)
                read = any_opposite.support
                for condition in side:
                    for number in self._making(literals_in(condition), sealed=False):
                        by_event.setdefault(number, []).append(_Side(place, condition, any_opposite, read))
        found: dict[int, list[Threat]] = {}
        for number in steps("checking lemmas", sorted(by_event)):
            event = self._events[number]
            solver = solvers.about(settled=event.actor.waits)
            sides = by_event[number]
            joinings = enumerate(_joining(solver, event, side) for side in sides)
            queries = {index: query for index, query in joinings if query is not None}
            for index, question in _left_open(solver, event, queries):
                place, condition, _, _ = sides[index]
                found.setdefault(place, []).append(Threat(event, question, condition))
        return found


def _left_open(
    solver: Solver, event: Event, queries: Mapping[_Key, Literals]
) -> Iterator[tuple[_Key, Question]]:
    """Yields each query that may hold while the event can happen.

    They are first put together if the event belongs to one route. Otherwise they have too little in common.
    """
    guard = solver.query(event.guard)
    is_batch = len(queries) > 1 and len(event.scope.routes) == 1
    if is_batch and solver.rules_out(guard, list(queries.values())):
        return
    for key, query in queries.items():
        if not solver.rules_out(guard, [query]):
            yield key, Question(solver, query + guard)


def _joining(solver: Solver, event: Event, side: _Side) -> Literals | None:
    """Returns the query that both sides hold after the event, or None if the event rules that out."""
    becomes = given(side.condition, event.sets, event.clears)
    if becomes == FALSE:
        return None
    is_touched = event.sets & side.reads or event.clears & side.reads
    opposite = given(side.opposite, event.sets, event.clears) if is_touched else side.opposite
    return solver.query(becomes) + solver.query(opposite)


def doubtful_cases(solvers: Solvers, prop: Property) -> Iterator[tuple[Case, Question]]:
    """Yields the cases that could not be ruled out, each with the question whether it can be broken."""
    solver = solvers.about(settled=prop.settled)
    by_routes: dict[tuple[str, ...], list[Case]] = {}
    for case in prop.cases:
        if not case.parties:
            by_routes.setdefault(case.scope.routes, []).append(case)
    for cases in steps(f"proving {prop.name}", by_routes.values()):
        queries = [solver.query(case.bad) for case in cases]
        if not solver.rules_out((), queries):
            yield from ((case, Question(solver, query)) for case, query in zip(cases, queries, strict=True))
    for case in _doubtful_meetings(solver, prop):
        yield case, Question(solver, solver.query(case.bad))


def _doubtful_meetings(solver: Solver, prop: Property) -> Iterator[Case]:
    """Each party is asked about once, against all that follow it in any of the cases."""
    cases = [case for case in prop.cases if case.parties]
    parties: dict[int, Party] = {}  # by id, since the hash of a party is as slow as its masks are wide
    rivals: dict[int, set[int]] = {}
    for case in cases:
        standing_for = [solver.literal(party.holds) for party in case.parties]
        for place, party in enumerate(case.parties[:-1]):
            parties[id(party)] = party
            rivals.setdefault(id(party), set()).update(standing_for[place + 1 :])
    left = list(cases)
    for key, party in steps(f"proving {prop.name}", parties.items()):
        if not solver.rules_out(solver.query(party.holds), [(rival,) for rival in rivals[key]]):
            yield from (case for case in left if party in case.parties)
            left = [case for case in left if party not in case.parties]
