"""Follows a refusal back to something that a person or a train can change.

Each fact that is missing gets a cost: the fewest actions that would bring it about, if no action undid
another. A relay costs nothing, since it moves by itself. The cheapest way is then followed from the refusal,
past the relays, to the first action. So nothing here knows any circuit.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from math import inf
from typing import NamedTuple

from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import Expr, all_of, any_of, given, indices
from stelknop.verify.logic.events import Actor, Event
from stelknop.verify.machine.block import ARMATURE, STROKE
from stelknop.verify.machine.machine import Machine

_MOST_FACTS = 4000  # that are looked into for one refusal

# The costs are whole numbers, so that the live frame's copy of this search adds them up to the same sums.
_COST_OF_MOVING = 1  # so that a relay which holds itself up is never the way to pick it up
_COST_OF_A_BUTTON = 100  # for the button of a lock or a voetcontact
COST_OF_AN_ACTION = 1000
COST_OF_UNDOING = 5000  # for an action that takes away something that the refused command has already
COST_OF_A_DETOUR = 20_000  # for setting another route than the refused command is about
_COST_OF_HOLDING = 500_000  # for keeping a blokknop half way down, only to close a contact
_COST_OF_A_SEAL = 1_000_000
_COST_OF_A_HAZARD = 1_000_000_000  # for a works train or a fouled track, which no signal protects

Fact = tuple[int, bool]  # a bit of the state, and the value that it is to have
GuardOf = Callable[[Event], Expr]


class Cause(NamedTuple):
    """`missing` is what has not been done. `first` is what can be done now, on the way to that."""

    missing: Event
    first: Event


def find_cause(machine: Machine, state: int, refused: Event) -> Cause | None:
    """Returns why the event cannot happen, or None if nothing can be done about it.

    A way that breaks a promise, such as to press one blokknop at a time, is a last resort.
    """
    for keeps_promises in (True, False):
        guard_of = partial(guard_of_action, machine, keeps_promises=keeps_promises)
        if way := _way_out(machine, state, refused, guard_of):
            actions = [event for event in way if not event.actor.moves_by_itself] or way[-1:]
            # The button of a lock is only the start of unlocking or throwing.
            whole = [event for event in actions if event.command.verb is not Verb.PRESS_BUTTON] or actions
            return Cause(actions[0], way[-1] if way[-1].actor.moves_by_itself else whole[-1])
    return None


def guard_of_action(machine: Machine, event: Event, *, keeps_promises: bool) -> Expr:
    """Returns when the whole action can be done of which this event is a part.

    Cranking and pressing home both start with a first press. A blokknop that is pressed home must be cranked.
    """

    def needs_of(part: Event) -> list[Expr]:
        return [need.holds for need in part.needs if keeps_promises or not need.assumed]

    command = event.command
    is_pressed_home = command.verb is Verb.PRESS and command.stop == ARMATURE
    if command.verb is not Verb.CRANK and not is_pressed_home:
        has_every_need = keeps_promises or not any(need.assumed for need in event.needs)
        return event.guard if has_every_need else all_of(needs_of(event))
    stroke = (machine.commands.get(Command(Verb.PRESS, command.subject, mm), ()) for mm in STROKE)
    presses = list(chain.from_iterable(stroke))
    can_be_pressed = needs_of(event)[0] | all_of(needs_of(presses[0]))
    cranks = machine.commands.get(Command(Verb.CRANK, command.subject), ()) if is_pressed_home else [event]
    if not cranks:
        return can_be_pressed
    current_flows = any_of(all_of(needs_of(crank)) for crank in cranks)
    for press in presses:
        current_flows = given(current_flows, press.sets, press.clears)
    return can_be_pressed & current_flows


def fixed_cost(event: Event) -> int | None:
    """Returns what an event costs, or None if that depends on the command that was refused."""
    if event.actor.moves_by_itself:
        return _COST_OF_MOVING
    if event.command.verb in (Verb.SEND_WORKS_TRAIN, Verb.FOUL_TRACK):
        return _COST_OF_A_HAZARD
    if not event.actor.is_proved or event.actor is Actor.FAULT:
        return _COST_OF_A_SEAL
    if event.command.verb is Verb.PRESS_BUTTON:
        return _COST_OF_A_BUTTON
    if event.command.verb is Verb.PRESS and event.command.stop != ARMATURE:
        return _COST_OF_HOLDING
    return None


def route_set_by(event: Event) -> str | None:
    """Returns the route whose knob the event turns onward."""
    return event.command.subject if event.command.verb is Verb.TURN and not event.retreat else None


def _way_out(machine: Machine, state: int, refused: Event, guard_of: GuardOf) -> list[Event]:
    """Returns the way to the first unmet need that takes more than pressing the command's own button."""
    wanted = [need.holds for need in refused.needs if not need.assumed]
    kept = all_of(need for need in wanted if need.holds(state))
    search = _Search(machine, state, kept, refused.scope.routes, guard_of)
    search.work_out(all_of(wanted))
    ways = [list(search.way_to(need)) for need in wanted if not need.holds(state)]
    if not ways or not all(ways):
        return []
    return next((way for way in ways if not _is_own_button(way[0], refused)), ways[0])


def _is_own_button(event: Event, refused: Event) -> bool:
    is_pressing = event.command.verb in (Verb.PRESS, Verb.PRESS_BUTTON)
    return is_pressing and event.command.subject == refused.command.subject


class _Search:
    def __init__(
        self, machine: Machine, state: int, kept: Expr, routes: Sequence[str], guard_of: GuardOf
    ) -> None:
        self._work_out_guard = guard_of
        self._guards: dict[int, Expr] = {}  # by the event's identity, which is quicker than by its value
        self._state = state
        self._kept = kept
        self._routes = routes
        self._bringing: dict[Fact, list[Event]] = {}
        for event in machine.events:
            for mask, value in ((event.sets & ~state, True), (event.clears & state, False)):
                for bit in indices(mask):
                    self._bringing.setdefault((bit, value), []).append(event)
        self._best: dict[Fact, tuple[float, Event]] = {}

    def _guard_of(self, event: Event) -> Expr:
        if id(event) not in self._guards:
            self._guards[id(event)] = self._work_out_guard(event)
        return self._guards[id(event)]

    def work_out(self, goal: Expr) -> None:
        """Finds the cheapest event for each missing fact that has to do with the goal."""
        facts = list(dict.fromkeys(self._missing(goal)))
        known = set(facts)
        for fact in facts:
            for event in self._bringing.get(fact, ()) if len(facts) < _MOST_FACTS else ():
                further = [other for other in self._missing(self._guard_of(event)) if other not in known]
                known.update(further)
                facts += dict.fromkeys(further)
        while sum(self._improve(fact) for fact in reversed(facts)):
            pass

    def _improve(self, fact: Fact) -> bool:
        before = self._cost_of_fact(fact)
        events = self._bringing.get(fact, ())
        costs = [self._cost_of_doing(event) + self._cost(self._guard_of(event)) for event in events]
        if (least := min(costs, default=inf)) < inf:
            self._best[fact] = least, events[costs.index(least)]
        return self._cost_of_fact(fact) < before

    def _cost_of_doing(self, event: Event) -> int:
        if (cost := fixed_cost(event)) is not None:
            return cost
        if route_set_by(event) not in (None, *self._routes):
            return COST_OF_A_DETOUR
        return COST_OF_AN_ACTION if self._kept.holds(event.after(self._state)) else COST_OF_UNDOING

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
            condition = self._guard_of(event)

    def _decisive(self, condition: Expr) -> Fact:
        """Of facts that are all needed, it is the hardest to come by. Of alternatives, it is the easiest."""
        condition = _unwrapped(condition)
        return (max if condition.conj else min)(self._options(condition))[1]

    def _options(self, condition: Expr) -> Iterator[tuple[float, Fact]]:
        """Yields the cost and the decisive fact of each part. How like parts are nested does not count."""
        yield from ((self._cost_of_fact(fact), fact) for fact in self._own_missing(condition))
        for part in map(_unwrapped, condition.rest):
            if part.conj == condition.conj:
                yield from self._options(part)
            elif 0 < (cost := self._cost(part)) < inf:
                yield cost, self._decisive(part)


def _unwrapped(condition: Expr) -> Expr:
    is_a_wrapper = len(condition.rest) == 1 and not condition.pos | condition.neg
    return _unwrapped(condition.rest[0]) if is_a_wrapper else condition
