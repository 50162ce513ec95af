"""Collects the bits, events and claims of a machine while it is being built."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from stelknop.verify.logic.claims import (
    Assumption,
    Case,
    Lemma,
    Party,
    Requirement,
    Separation,
    at_most_one,
)
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of, indices
from stelknop.verify.logic.events import NOWHERE, Actor, Event, Need, Scope
from stelknop.words import Words


class SideEffect(NamedTuple):
    """Bits that an event also makes true, if `when` held just before it."""

    effect: Expr
    when: Expr = TRUE


class Model:
    """`shows` has the states of everything that a scenario can ask about, by its name and the state's."""

    def __init__(self) -> None:
        self.bits: dict[str, Expr] = {}
        self.start = 0
        self.events: list[Event] = []
        self.cases: dict[Requirement, list[Case]] = {}
        self.lemmas: list[Lemma] = []
        self.assumptions: set[Assumption] = set()
        self.shows: dict[str, dict[str, Expr]] = {}
        self.unreported: set[str] = set()  # the names in `shows` whose changes a reply leaves out
        self.mishaps = 0  # the mask of all bits that `mishap` has given
        self._side_effects: dict[tuple[int, bool], list[Sequence[SideEffect]]] = {}

    def adopt(self, bits: Sequence[str], start: int) -> None:
        """Takes another machine's bits in the same places, so that its states are states of this one."""
        self.bits = {name: Expr(True, 1 << index, 0) for index, name in enumerate(bits)}
        self.start = start

    def bit(self, name: str, rest: bool = False) -> Expr:
        """Returns the fact of this name. The first call fixes its value at rest."""
        if name not in self.bits:
            self.bits[name] = Expr(True, 1 << len(self.bits), 0)
            if rest:
                self.start |= self.bits[name].pos
        return self.bits[name]

    def event(
        self,
        command: Command,
        actor: Actor,
        needs: Iterable[Need],
        effect: Expr,
        scope: Scope = NOWHERE,
        *,
        retreat: bool = False,
    ) -> None:
        """Adds an event. `effect` is a conjunction of bits, which the event makes true."""
        needs = tuple(need for need in needs if need.holds != TRUE)
        guard = all_of(need.holds for need in needs)
        self.events.append(Event(command, actor, guard, effect.pos, effect.neg, needs, scope, retreat))

    def moves(
        self, part: str, guard: Expr, effect: Expr, actor: Actor = Actor.RELAY, scope: Scope = NOWHERE
    ) -> None:
        """Adds the event in which a part moves by itself."""
        if guard != FALSE:
            command = Command(Verb.MOVE, part)
            self.events.append(Event(command, actor, guard, effect.pos, effect.neg, (), scope))

    def whenever(self, change: Expr, *alternatives: SideEffect) -> None:
        """Gives a side effect to every event that makes the one bit of `change` true.

        Of several alternatives, no two are meant to apply in the same state.
        """
        bit = (change.pos | change.neg).bit_length() - 1
        self._side_effects.setdefault((bit, bool(change.pos)), []).append(alternatives)

    def finished_events(self) -> tuple[Event, ...]:
        """Returns the events with their side effects. A conditional one splits its event into variants."""
        watched = {
            value: sum(1 << bit for bit, made in self._side_effects if made == value)
            for value in (True, False)
        }
        events = []
        for event in self.events:
            changes = [(bit, True) for bit in indices(event.sets & watched[True])]
            changes += [(bit, False) for bit in indices(event.clears & watched[False])]
            variants = [event]
            for change in changes:
                for alternatives in self._side_effects[change]:
                    variants = [split for variant in variants for split in _split(variant, alternatives)]
            events += variants
        return tuple(events)

    def forbid(self, requirement: Requirement, bad: Expr, says: Words, scope: Scope) -> None:
        """Adds one way to break a requirement."""
        if bad != FALSE:
            self.cases.setdefault(requirement, []).append(Case(bad, says, scope))

    def forbid_any_two(
        self, requirement: Requirement, parties: Sequence[Party], says: Words, ending: Words
    ) -> None:
        """Adds the case that two of the parties hold together. Their names stand between the two texts."""
        pairs = at_most_one([party.holds for party in parties])
        bad = any_of(separation.broken for separation in pairs)
        if bad != FALSE:
            self.cases.setdefault(requirement, []).append(Case(bad, says, NOWHERE, tuple(parties), ending))

    def mishap(self, requirement: Requirement, says: Words, scope: Scope) -> Expr:
        """Returns a bit for an event to set when it breaks the requirement."""
        happened = self.bit(says.en)
        if not self.mishaps & happened.pos:
            self.mishaps |= happened.pos
            self.forbid(requirement, happened, says, scope)
        return happened

    def lemma(self, name: str, claim: Expr | Separation, *, firm: bool = False, sealed: bool = False) -> None:
        self.lemmas.append(Lemma(name, claim, firm, sealed))

    def keep_apart(self, name: str, ones: Iterable[Expr], others: Iterable[Expr]) -> None:
        """Adds the lemma that none of `ones` holds together with any of `others`."""
        separation = Separation(tuple(dict.fromkeys(ones)), tuple(dict.fromkeys(others)))
        if separation.ones and separation.others:
            self.lemma(name, separation)

    def assume(self, assumption: Assumption) -> None:
        self.assumptions.add(assumption)

    def promise(self, assumption: Assumption, holds: Expr) -> Need:
        """Returns a need that only an assumption makes sure of, and sees to it that it is printed."""
        if holds != TRUE:
            self.assume(assumption)
        return Need(holds, assumed=True)

    def show(self, name: str, value: Expr, off: str, on: str) -> None:
        """Lets a scenario ask about something with two states."""
        self.shows[name] = {off: ~value, on: value}


def _split(event: Event, alternatives: Sequence[SideEffect]) -> list[Event]:
    none_applies = SideEffect(TRUE, ~any_of(alternative.when for alternative in alternatives))
    variants = (
        event._replace(
            guard=event.guard & when, sets=event.sets | effect.pos, clears=event.clears | effect.neg
        )
        for effect, when in (*alternatives, none_applies)
    )
    return [variant for variant in variants if variant.guard != FALSE]
