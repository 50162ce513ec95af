"""The proof proper: the lemmas hold at rest, every event keeps them, and together they imply safety.

A lemma that some event breaks is dropped, and the check starts again without it. Where a check fails only in
a state that the machine is never seen to reach, a guess that rules that state out joins the lemmas, and is
checked like any other. So whatever is left at the end holds in every reachable state, whoever proposed it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from stelknop.verify.logic.conditions import Clause
from stelknop.verify.machine.machine import Event, Lemma, Machine, Property
from stelknop.verify.proof.solver import Literals, Solver, literals

_MOST_DOUBTS = 60


class Guesser(Protocol):
    def rule_out(self, state: int, bits: int, scope: tuple[str, ...]) -> Clause | None:
        """A clause that this state breaks and no reachable state seems to."""

    def seen_broken(self, clause: Clause) -> bool:
        """Whether a state that it knows breaks the clause."""

    def admit(self, clause: Clause, state: int) -> None:
        """The guess did not hold: an event leads to this state."""


class Doubt(NamedTuple):
    """A failed check: a state near rest that shows it, the bits that it was about, and its scope."""

    state: int
    bits: int
    scope: tuple[str, ...]


@dataclass
class Outcome:
    proved: set[str] = field(default_factory=set)
    despite_noodknop: set[str] = field(default_factory=set)
    doubts: list[Doubt] = field(default_factory=list)
    wrong: list[str] = field(default_factory=list)  # firm lemmas that do not hold


def induct(machine: Machine, rounds: int, guesser: Guesser | None = None, *, noodknop: bool) -> Outcome:
    """If lemmas still have to be dropped in the last of the `rounds`, it only has doubts to show.

    With `noodknop`, it also finds the properties that follow from the lemmas that the noodknop keeps.
    """
    return _Induction(machine, guesser, noodknop).run(rounds)


class _Induction:
    def __init__(self, machine: Machine, guesser: Guesser | None, noodknop: bool) -> None:
        self.machine, self.guesser, self.outcome = machine, guesser, Outcome()
        self.breakers: dict[int, list[Event]] = {}
        for event in machine.events:
            if event.actor != "exception":
                for literal in literals(event.clears, event.sets):
                    self.breakers.setdefault(literal, []).append(event)
        self.stated: dict[Clause, list[Lemma]] = {}
        for lemma in machine.lemmas:
            for clause in lemma.claim.clauses():
                self.stated.setdefault(clause, []).append(lemma)
        for bad in (case.bad for prop in machine.properties for case in prop.cases):
            if bad.conj and not bad.rest and not bad.neg and bad.pos.bit_count() == 1:
                self.stated.setdefault((0, bad.pos), [])
        self.kept = dict.fromkeys(self.stated)
        self.drop(clause for clause in self.stated if not self.holds_at_rest(clause))
        self.sealed = {
            c: None for c in self.kept if noodknop and any(lemma.sealed for lemma in self.stated[c])
        }

    def holds_at_rest(self, clause: Clause) -> bool:
        return bool(self.machine.start & clause[0] or ~self.machine.start & clause[1])

    def drop(self, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            del self.kept[clause]
            self.outcome.wrong += (lemma.name for lemma in self.stated.get(clause, ()) if lemma.firm)

    def run(self, rounds: int) -> Outcome:
        while rounds and not self.outcome.wrong:
            with Solver(self.machine) as solver:
                if not self.sealed_round(solver):
                    continue
                if self.round(solver):
                    return self.outcome
            rounds -= 1
        self.outcome.proved = set()
        return self.outcome

    def threats(self, clause: Clause, *, sealed: bool) -> Iterator[Event]:
        """The events that could make the clause false, as far as a look at their guards can tell."""
        pos, neg = clause
        events = {id(e): e for literal in literals(pos, neg) for e in self.breakers.get(literal, ())}
        for event in events.values():
            if event.sets & pos or event.clears & neg or (event.actor == "sealed" and not sealed):
                continue
            guard = event.guard
            if not guard.conj or not (guard.pos & pos & ~event.clears or guard.neg & neg & ~event.sets):
                yield event

    def breaking(self, solver: Solver, clause: Clause, event: Event) -> Literals:
        """The event happens, and leaves every literal of the clause false."""
        untouched = literals(clause[1] & ~event.sets, clause[0] & ~event.clears)
        return untouched + solver.query(event.guard, settled=event.actor != "relay")

    def assume(self, solver: Solver, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            solver.add(clause, late=any(lemma.late for lemma in self.stated.get(clause, ())))

    def sealed_round(self, solver: Solver) -> bool:
        """True if the lemmas that claim to survive the noodknop do. The others become ordinary ones."""
        self.assume(solver, self.sealed)
        failed = [
            clause
            for clause in self.sealed
            if any(
                solver.possible(self.breaking(solver, clause, e)) for e in self.threats(clause, sealed=True)
            )
        ]
        for clause in failed:
            del self.sealed[clause]
        self.outcome.despite_noodknop = {
            prop.name
            for prop in (self.machine.properties if self.sealed and not failed else ())
            if not any(solver.possible(solver.query(case.bad, settled=prop.settled)) for case in prop.cases)
        }
        return not failed

    def round(self, solver: Solver) -> bool:
        """True if nothing had to be dropped."""
        todo = [clause for clause in self.kept if clause not in self.sealed]
        self.assume(solver, todo)
        failed = self.failing(solver, todo)
        if not failed or not self.guesser:
            properties = self.machine.properties
            self.outcome.proved = {prop.name for prop in properties if self.follows(solver, prop, todo)}
            failed += self.failing(solver, todo)
        self.drop(failed)
        return not failed

    def failing(self, solver: Solver, todo: list[Clause]) -> list[Clause]:
        failed = []
        while todo:
            clause = todo.pop()
            for event in self.threats(clause, sealed=False):
                query = self.breaking(solver, clause, event)
                if not solver.possible(query):
                    continue
                if self.guesser and self.guesser.seen_broken(clause):
                    failed.append(clause)
                    break
                state = self.witness(solver, query, clause[0] | clause[1], event.scope, todo)
                if state is not None:
                    failed.append(clause)
                    if self.guesser and clause not in self.stated:
                        self.guesser.admit(clause, event.after(state))
                    break
        return failed

    def follows(self, solver: Solver, prop: Property, todo: list[Clause]) -> bool:
        witnesses = [
            self.witness(solver, solver.query(case.bad, settled=prop.settled), 0, case.scope, todo)
            for case in (prop.cases if prop.name not in self.outcome.despite_noodknop else ())
        ]
        return all(state is None for state in witnesses)

    def witness(
        self, solver: Solver, query: Literals, bits: int, scope: tuple[str, ...], todo: list[Clause]
    ) -> int | None:
        """A state for the query that no guess rules out. Guesses on the way are added to `todo`."""
        while (state := solver.example(query)) is not None:
            guess = self.guesser.rule_out(state, bits, scope) if self.guesser else None
            if not guess or not self.holds_at_rest(guess):
                if len(self.outcome.doubts) < _MOST_DOUBTS:
                    self.outcome.doubts.append(Doubt(solver.plainest(query, state), bits, scope))
                return state
            solver.add(guess)
            self.kept[guess] = None
            todo.append(guess)
        return None
