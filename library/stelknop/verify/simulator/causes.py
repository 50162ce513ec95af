"""Follows a refusal back to something that a person or a train can change.

Each fact that is missing gets a cost: the fewest actions that would bring it about, if no action undid
another. A relay costs nothing, since it moves by itself. The cheapest way is then followed from the refusal,
past the relays, to the first action. So nothing here knows any circuit.
"""

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from stelknop.verify.logic.commands import Verb
from stelknop.verify.logic.conditions import Expr, all_of, indices
from stelknop.verify.logic.events import Actor, Event
from stelknop.verify.machine.machine import Machine

_MOST_FACTS = 4000  # that are looked into for one refusal
_COST_OF_UNDOING = 5  # for an action that takes away something that the refused command has already
_COST_OF_A_DETOUR = 20  # for setting another route than the refused command is about
_COST_OF_A_SEAL = 1000
_COST_OF_PRESSING = 0.1
_PRESSING = (Verb.PRESS, Verb.PRESS_BUTTON)  # These are only the start of working, unlocking or throwing.

Fact = tuple[int, bool]  # a bit of the state, and the value that it is to have


class Cause(NamedTuple):
    """`missing` is what has not been done. `first` is what can be done now, on the way to that."""

    missing: Event
    first: Event


def find_cause(machine: Machine, state: int, refused: Event) -> Cause | None:
    """Returns why the event cannot happen, or None if nothing can be done about it."""
    wanted = [need.holds for need in refused.needs if not need.assumed]
    search = _Search(
        machine, state, all_of(need for need in wanted if need.holds(state)), refused.scope.routes
    )
    search.work_out(all_of(wanted))
    unmet = next((need for need in wanted if not need.holds(state)), None)
    way = [] if unmet is None else list(search.way_to(unmet))
    if not way:
        return None
    actions = [event for event in way if not event.actor.moves_by_itself] or way[-1:]
    whole_actions = [event for event in actions if event.command.verb not in _PRESSING] or actions
    is_waiting = way[-1].actor.moves_by_itself
    return Cause(actions[0], way[-1] if is_waiting else whole_actions[-1])


class _Search:
    def __init__(self, machine: Machine, state: int, kept: Expr, routes: Sequence[str]) -> None:
        self._state = state
        self._kept = kept
        self._routes = routes
        self._bringing: dict[Fact, list[Event]] = {}
        for event in machine.events:
            for mask, value in ((event.sets & ~state, True), (event.clears & state, False)):
                for bit in indices(mask):
                    self._bringing.setdefault((bit, value), []).append(event)
        self._best: dict[Fact, tuple[float, Event]] = {}

    def work_out(self, goal: Expr) -> None:
        """Finds the cheapest event for each missing fact that has to do with the goal."""
        facts = list(dict.fromkeys(self._missing(goal)))
        known = set(facts)
        for fact in facts:
            for event in self._bringing.get(fact, ()) if len(facts) < _MOST_FACTS else ():
                further = [other for other in self._missing(event.guard) if other not in known]
                known.update(further)
                facts += dict.fromkeys(further)
        while sum(self._improve(fact) for fact in reversed(facts)):
            pass

    def _improve(self, fact: Fact) -> bool:
        before = self._cost_of_fact(fact)
        for event in self._bringing.get(fact, ()):
            cost = self._cost_of_doing(event) + self._cost(event.guard)
            if cost < self._cost_of_fact(fact):
                self._best[fact] = cost, event
        return self._cost_of_fact(fact) < before

    def _cost_of_doing(self, event: Event) -> float:
        if event.actor.moves_by_itself:
            return 0.001  # So that a relay which holds itself up is never the way to pick it up.
        if not event.actor.is_proved or event.actor is Actor.FAULT:
            return _COST_OF_A_SEAL
        if event.command.verb in _PRESSING:
            return _COST_OF_PRESSING
        sets_a_route = event.command.verb is Verb.TURN and not event.retreat
        if sets_a_route and event.command.subject not in self._routes:
            return _COST_OF_A_DETOUR
        return 1 if self._kept.holds(event.after(self._state)) else _COST_OF_UNDOING

    def _cost_of_fact(self, fact: Fact) -> float:
        return self._best[fact][0] if fact in self._best else inf

    def _own_missing(self, condition: Expr) -> Iterator[Fact]:
        yield from ((bit, True) for bit in indices(condition.pos & ~self._state))
        yield from ((bit, False) for bit in indices(condition.neg & self._state))

    def _missing(self, condition: Expr) -> Iterator[Fact]:
        if not condition.holds(self._state):
            yield from self._own_missing(condition)
            for part in condition.rest:
                yield from self._missing(part)

    def _cost(self, condition: Expr) -> float:
        if condition.holds(self._state):
            return 0
        costs = [*map(self._cost_of_fact, self._own_missing(condition)), *map(self._cost, condition.rest)]
        return sum(costs) if condition.conj else min(costs, default=inf)

    def way_to(self, condition: Expr) -> Iterator[Event]:
        """Yields the event that meets the condition, then the one that this waits for, and so on."""
        while 0 < self._cost(condition) < inf:
            _, event = self._best[self._decisive(condition)]
            yield event
            condition = event.guard

    def _decisive(self, condition: Expr) -> Fact:
        """Of facts that are all needed, it is the hardest to come by. Of alternatives, it is the easiest."""
        options = [(self._cost_of_fact(fact), fact) for fact in self._own_missing(condition)]
        costs = ((self._cost(part), part) for part in condition.rest)
        options += ((cost, self._decisive(part)) for cost, part in costs if 0 < cost < inf)
        return (max if condition.conj else min)(options)[1]
