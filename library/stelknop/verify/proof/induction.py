"""The proof proper: the lemmas hold at rest, every event keeps them, and together they imply safety.

A lemma that some event breaks is dropped, and the check starts again without it. Where a check fails only in
a state that the machine is never seen to reach, a guess that rules that state out joins the lemmas, and is
checked like any other. So whatever is left at the end holds in every reachable state, whoever proposed it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from stelknop.verify.logic.claims import Case, Lemma, Property, Separation
from stelknop.verify.logic.conditions import FALSE, Clause, Expr, any_of, given
from stelknop.verify.logic.events import Actor, Event, Scope
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.solver import Literals, Solver, literals

_MOST_DOUBTS = 60


class Guesser(Protocol):
    def rule_out(self, state: int, bits: int, scope: Scope) -> Clause | None:
        """Returns a clause that this state breaks, and that no reachable state seems to break."""

    def seen_broken(self, clause: Clause) -> bool:
        """Whether a state that it knows breaks the clause."""

    def admit(self, clause: Clause, state: int) -> None:
        """Learns that a guess did not hold, because an event leads to this state."""


class Doubt(NamedTuple):
    """A failed check: a state near rest that shows it, the bits that it was about, and its scope."""

    state: int
    bits: int
    scope: Scope


@dataclass
class Outcome:
    """`proved` has the names of the properties that hold, and `despite_noodknop` those that survive it.

    `wrong` names the firm lemmas that do not hold. The `clauses` and `separations` together are the invariant
    from which the proved properties follow.
    """

    proved: set[str] = field(default_factory=set)
    despite_noodknop: set[str] = field(default_factory=set)
    doubts: list[Doubt] = field(default_factory=list)
    wrong: list[str] = field(default_factory=list)
    clauses: list[Clause] = field(default_factory=list)
    separations: list[Separation] = field(default_factory=list)

    def covers(self, machine: Machine) -> bool:
        """Whether every property of the machine is proved."""
        return len(self.proved) == len(machine.properties)


def induct(machine: Machine, rounds: int, guesser: Guesser | None = None, *, noodknop: bool) -> Outcome:
    """Checks the machine's lemmas and properties.

    If lemmas are still dropped in the last of the `rounds`, nothing is proved and there are only doubts.
    With `noodknop`, it also finds the properties that follow from the lemmas that the noodknop keeps.
    """
    return _Induction(machine, guesser, noodknop).run(rounds)


class _Induction:
    def __init__(self, machine: Machine, guesser: Guesser | None, noodknop: bool) -> None:
        self.machine = machine
        self.guesser = guesser
        self.outcome = Outcome()
        self.falsifiers: dict[int, list[Event]] = {}  # the events that make each literal false
        for event in machine.events:
            if event.actor is not Actor.EXCEPTION:
                for literal in literals(event.clears, event.sets):
                    self.falsifiers.setdefault(literal, []).append(event)
        self.stated: dict[Clause, list[Lemma]] = {}
        self.separations: list[Separation] = []
        for lemma in machine.lemmas:
            self._take(lemma)
        for case in (case for prop in machine.properties for case in prop.cases):
            if _is_one_bit(case.bad):  # A mishap is proved by showing that its bit stays clear.
                self.stated.setdefault((0, case.bad.pos), [])
        self.kept = dict.fromkeys(self.stated)
        self._drop([clause for clause in self.stated if not self._holds_at_rest(clause)])
        self.sealed: dict[Clause, None] = {}
        if noodknop:
            self.sealed = {c: None for c in self.kept if any(lemma.sealed for lemma in self.stated[c])}

    def _take(self, lemma: Lemma) -> None:
        if not isinstance(lemma.claim, Separation):
            for clause in lemma.claim.clauses():
                self.stated.setdefault(clause, []).append(lemma)
        elif not lemma.claim.broken.holds(self.machine.start):
            self.separations.append(lemma.claim)

    def _holds_at_rest(self, clause: Clause) -> bool:
        return bool(self.machine.start & clause[0] or ~self.machine.start & clause[1])

    def _drop(self, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            del self.kept[clause]
            self.outcome.wrong += (lemma.name for lemma in self.stated.get(clause, ()) if lemma.firm)

    def run(self, rounds: int) -> Outcome:
        while rounds and not self.outcome.wrong:
            with Solver(self.machine) as solver:
                if not self._sealed_round(solver):
                    continue
                if self._round(solver):
                    self.outcome.clauses = list(self.kept)
                    self.outcome.separations = self.separations
                    return self.outcome
            rounds -= 1
        self.outcome.proved = set()
        return self.outcome

    def _falsifying(self, pos: int, neg: int, *, sealed: bool) -> Iterable[Event]:
        """Returns the events that clear a bit of `pos` or set a bit of `neg`."""
        events = (event for literal in literals(pos, neg) for event in self.falsifiers.get(literal, ()))
        return {id(event): event for event in events if sealed or event.actor is not Actor.SEALED}.values()

    def _threats(self, clause: Clause, *, sealed: bool) -> Iterator[Event]:
        """Yields the events that could make the clause false, as far as a look at their guards can tell."""
        pos, neg = clause
        for event in self._falsifying(pos, neg, sealed=sealed):
            if event.sets & pos or event.clears & neg:
                continue
            guard = event.guard
            if not guard.conj or not (guard.pos & pos & ~event.clears or guard.neg & neg & ~event.sets):
                yield event

    def _breaking(self, solver: Solver, clause: Clause, event: Event) -> Literals:
        """Returns the query that the event happens, and leaves every literal of the clause false."""
        untouched = literals(clause[1] & ~event.sets, clause[0] & ~event.clears)
        return untouched + solver.query(event.guard, settled=event.actor.waits)

    def _assume(self, solver: Solver, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            solver.add(clause, late=any(lemma.late for lemma in self.stated.get(clause, ())))

    def _sealed_round(self, solver: Solver) -> bool:
        """Whether the lemmas that claim to survive the noodknop do. The others become ordinary lemmas."""
        self._assume(solver, self.sealed)
        failed = [clause for clause in self.sealed if self._noodknop_breaks(solver, clause)]
        for clause in failed:
            del self.sealed[clause]
        self.outcome.despite_noodknop = set()
        if self.sealed and not failed:
            self.outcome.despite_noodknop = {
                prop.name
                for prop in self.machine.properties
                if not any(
                    solver.possible(solver.query(case.bad, settled=prop.settled)) for case in prop.cases
                )
            }
        return not failed

    def _noodknop_breaks(self, solver: Solver, clause: Clause) -> bool:
        threats = self._threats(clause, sealed=True)
        return any(solver.possible(self._breaking(solver, clause, event)) for event in threats)

    def _round(self, solver: Solver) -> bool:
        """Whether nothing had to be dropped. Guesses that are made on the way join `unchecked`."""
        unchecked = [clause for clause in self.kept if clause not in self.sealed]
        self._assume(solver, unchecked)
        for separation in self.separations:
            solver.require(~separation.broken)
        failed = self._failing(solver, unchecked)
        kept = [s for s in self.separations if self._is_kept(solver, s, unchecked)]
        all_kept = len(kept) == len(self.separations)
        if not self.guesser or (all_kept and not failed):
            self.outcome.proved = {
                p.name for p in self.machine.properties if self._follows(solver, p, unchecked)
            }
        failed += self._failing(solver, unchecked)
        self._drop(failed)
        self.separations = kept
        return all_kept and not failed

    def _failing(self, solver: Solver, unchecked: list[Clause]) -> list[Clause]:
        failed = []
        while unchecked:
            clause = unchecked.pop()
            if any(self._breaks(solver, clause, e, unchecked) for e in self._threats(clause, sealed=False)):
                failed.append(clause)
        return failed

    def _breaks(self, solver: Solver, clause: Clause, event: Event, unchecked: list[Clause]) -> bool:
        query = self._breaking(solver, clause, event)
        if not solver.possible(query):
            return False
        if self.guesser and self.guesser.seen_broken(clause):
            return True
        state = self._witness(solver, query, clause[0] | clause[1], event.scope, unchecked)
        if state is not None and self.guesser and clause not in self.stated:
            self.guesser.admit(clause, event.after(state))
        return state is not None

    def _is_kept(self, solver: Solver, separation: Separation, unchecked: list[Clause]) -> bool:
        """To break a separation, an event must make a condition on one side true that was not."""
        for side, opposite in (separation, reversed(separation)):
            any_opposite = any_of(opposite)
            read = any_opposite.support
            for condition in side:
                for event in self._making_true(condition):
                    becomes = given(condition, event.sets, event.clears)
                    if becomes == FALSE:
                        continue
                    is_touched = (event.sets | event.clears) & read
                    other = given(any_opposite, event.sets, event.clears) if is_touched else any_opposite
                    query = solver.facts(becomes) + solver.facts(other)
                    query += solver.query(event.guard, settled=event.actor.waits)
                    if self._witness(solver, query, condition.support, event.scope, unchecked) is not None:
                        return False
        return True

    def _making_true(self, condition: Expr) -> Iterable[Event]:
        """Returns the events that can make a condition true, and perhaps some more."""
        nested = Expr(True, 0, 0, condition.rest).support
        return self._falsifying(condition.neg | nested, condition.pos | nested, sealed=False)

    def _follows(self, solver: Solver, prop: Property, unchecked: list[Clause]) -> bool:
        """Every case is tried, also after one has failed, so that each leaves its doubt."""
        if prop.name in self.outcome.despite_noodknop:
            return True
        witnesses = [
            self._witness(solver, solver.query(case.bad, settled=prop.settled), 0, case, unchecked)
            for case in prop.cases
        ]
        return all(state is None for state in witnesses)

    def _witness(
        self, solver: Solver, query: Literals, bits: int, about: Scope | Case, unchecked: list[Clause]
    ) -> int | None:
        """Returns a state for the query that no guess rules out, or None if there is none."""
        while (state := solver.example(query)) is not None:
            scope = about.scope_in(state) if isinstance(about, Case) else about
            guess = self.guesser.rule_out(state, bits, scope) if self.guesser else None
            if not guess or not self._holds_at_rest(guess):
                if len(self.outcome.doubts) < _MOST_DOUBTS:
                    plain = solver.plainest(query, state)
                    scope = about.scope_in(plain) if isinstance(about, Case) else about
                    self.outcome.doubts.append(Doubt(plain, bits, scope))
                return state
            solver.add(guess)
            self.kept[guess] = None
            unchecked.append(guess)
        return None


def _is_one_bit(condition: Expr) -> bool:
    return condition.conj and not condition.rest and not condition.neg and condition.pos.bit_count() == 1
