"""The proof proper: the lemmas hold at rest, every event keeps them, and together they imply safety.

A lemma that some event breaks is dropped, and the check starts again without it. Where a check fails only in
a state that the machine is never seen to reach, a guess that rules that state out joins the lemmas, and is
checked like any other. So whatever is left at the end holds in every reachable state, whoever proposed it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from stelknop.verify.logic.claims import Case, Lemma, Property, Separation
from stelknop.verify.logic.clauses import Clause, bits_of, clauses_of, literals
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.logic.events import Scope
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.solver import Solvers
from stelknop.verify.proof.threats import Question, Threat, Threats, doubtful_cases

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
    solvers: Solvers  # those of the present round

    def __init__(self, machine: Machine, guesser: Guesser | None, noodknop: bool) -> None:
        self.machine = machine
        self.guesser = guesser
        self.outcome = Outcome()
        self.threats = Threats(machine)
        self.at_rest = frozenset(literals(machine.start, ~machine.start & ((1 << len(machine.bits)) - 1)))
        self.stated: dict[Clause, list[Lemma]] = {}
        self.separations: list[Separation] = []
        for lemma in machine.lemmas:
            self._take(lemma)
        for case in (case for prop in machine.properties for case in prop.cases):
            if _is_one_bit(case.bad):  # A mishap is proved by showing that its bit stays clear.
                self.stated.setdefault(frozenset(literals(0, case.bad.pos)), [])
        self.kept = dict.fromkeys(self.stated)
        self._drop([clause for clause in self.stated if clause.isdisjoint(self.at_rest)])
        self.sealed: dict[Clause, None] = {}
        if noodknop:
            self.sealed = {c: None for c in self.kept if any(lemma.sealed for lemma in self.stated[c])}
        self.unchecked: list[
            Clause
        ] = []  # the clauses that the solvers rely on, and that are still to be tried

    def _take(self, lemma: Lemma) -> None:
        if not isinstance(lemma.claim, Separation):
            for clause in clauses_of(lemma.claim):
                self.stated.setdefault(clause, []).append(lemma)
        elif not lemma.claim.broken.holds(self.machine.start):
            self.separations.append(lemma.claim)

    def _drop(self, clauses: Iterable[Clause]) -> None:
        for clause in clauses:
            del self.kept[clause]
            self.outcome.wrong += (lemma.name for lemma in self.stated.get(clause, ()) if lemma.firm)

    def run(self, rounds: int) -> Outcome:
        while rounds and not self.outcome.wrong:
            self.solvers = Solvers(self.machine)
            if not self._sealed_round():
                continue
            if self._round():
                self.outcome.clauses = list(self.kept)
                self.outcome.separations = self.separations
                return self.outcome
            rounds -= 1
        self.outcome.proved = set()
        return self.outcome

    def _sealed_round(self) -> bool:
        """Whether the lemmas that claim to survive the noodknop do. The others become ordinary lemmas."""
        for clause in self.sealed:
            self.solvers.add(clause)
        threatened = self.threats.to_clauses(self.solvers, self.sealed, sealed=True)
        failed = [c for c, threats in threatened.items() if any(t.question.is_possible() for t in threats)]
        for clause in failed:
            del self.sealed[clause]
        self.outcome.despite_noodknop = set()
        if self.sealed and not failed:
            self.outcome.despite_noodknop = {
                prop.name
                for prop in self.machine.properties
                if not any(question.is_possible() for _, question in doubtful_cases(self.solvers, prop))
            }
        return not failed

    def _round(self) -> bool:
        """Whether nothing had to be dropped."""
        self.unchecked = [clause for clause in self.kept if clause not in self.sealed]
        for clause in self.unchecked:
            self.solvers.add(clause)
        for separation in self.separations:
            self.solvers.require(~separation.broken)
        failed = self._failing()
        kept = self._kept_separations()
        all_kept = len(kept) == len(self.separations)
        if not self.guesser or (all_kept and not failed):
            self.outcome.proved = {prop.name for prop in self.machine.properties if self._follows(prop)}
        failed += self._failing()
        self._drop(failed)
        self.separations = kept
        return all_kept and not failed

    def _failing(self) -> list[Clause]:
        """Returns the unchecked clauses that an event breaks. Guesses made on the way are checked too."""
        failed = []
        while self.unchecked:
            clauses, self.unchecked = self.unchecked, []
            threatened = self.threats.to_clauses(self.solvers, clauses, sealed=False)
            for clause in reversed(clauses):
                if any(self._breaks(threat, clause) for threat in threatened.get(clause, ())):
                    failed.append(clause)
        return failed

    def _breaks(self, threat: Threat, clause: Clause) -> bool:
        if not threat.question.is_possible():
            return False
        if self.guesser and self.guesser.seen_broken(clause):
            return True
        state = self._witness(threat.question, bits_of(clause), threat.event.scope)
        if state is not None and self.guesser and clause not in self.stated:
            self.guesser.admit(clause, threat.event.after(state))
        return state is not None

    def _kept_separations(self) -> list[Separation]:
        threatened = self.threats.to_separations(self.solvers, self.separations)
        return [
            separation
            for place, separation in enumerate(self.separations)
            if all(
                self._witness(threat.question, threat.about.support, threat.event.scope) is None
                for threat in threatened.get(place, ())
            )
        ]

    def _follows(self, prop: Property) -> bool:
        """Every case is tried, also after one has failed, so that each leaves its doubt."""
        if prop.name in self.outcome.despite_noodknop:
            return True
        witnesses = [
            self._witness(question, 0, case) for case, question in doubtful_cases(self.solvers, prop)
        ]
        return all(state is None for state in witnesses)

    def _witness(self, question: Question, bits: int, about: Scope | Case) -> int | None:
        """Returns a state for the question that no guess rules out, or None if there is none."""
        solver, query = question
        while (state := solver.example(query)) is not None:
            scope = about.scope_in(state) if isinstance(about, Case) else about
            guess = self.guesser.rule_out(state, bits, scope) if self.guesser else None
            if not guess or guess.isdisjoint(self.at_rest):
                if len(self.outcome.doubts) < _MOST_DOUBTS:
                    plain = solver.plainest(query, state)
                    scope = about.scope_in(plain) if isinstance(about, Case) else about
                    self.outcome.doubts.append(Doubt(plain, bits, scope))
                return state
            self.solvers.add(guess)
            self.kept[guess] = None
            self.unchecked.append(guess)
        return None


def _is_one_bit(condition: Expr) -> bool:
    return condition.conj and not condition.rest and not condition.neg and condition.pos.bit_count() == 1
