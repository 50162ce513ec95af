"""Searches the states of a few routes, while the rest of the station stands still."""

import heapq
from collections.abc import Collection, Iterator
from contextlib import suppress
from enum import Enum, auto
from typing import NamedTuple

from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import indices
from stelknop.verify.logic.events import Actor, Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.ripples import Ripples
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.stepping import Simulator

Trace = tuple[Event, ...]

_MOST_MOVES = 1000  # of relays in a row, after which they are taken never to settle


class Depth(Enum):
    """How much a search tries. Each finds more than the one before, and takes longer."""

    ARMS = auto()  # There are no trains, and nothing is taken back.
    ONWARD = auto()  # There are trains, and nothing is taken back.
    EVERYTHING = auto()  # Every action is tried, with the relays in the simulator's order.
    EVERY_ORDER = auto()  # The relays are tried in every order too.


class Slice(NamedTuple):
    """The routes that are worked, and the points that are thrown freely and move at their own pace."""

    routes: frozenset[str]
    points: frozenset[str] = frozenset()
    open_line: bool = False

    def concerns(self, event: Event) -> bool:
        routes, points, open_line = event.scope
        return (
            not self.routes.isdisjoint(routes)
            or not self.points.isdisjoint(points)
            or (self.open_line and open_line)
        )


class Explored(NamedTuple):
    """The states that a search has seen, and the way to the harm at which it stopped."""

    states: Collection[int]
    harm: Trace | None


def leading_relays(machine: Machine) -> frozenset[int]:
    """Returns the numbers of the events in `moving` whose order can matter.

    Those are the ones that remember something, and all that feed them. The others may as well move last.
    """
    parts, moving = machine.netlist.parts, machine.moving
    writers: dict[int, list[int]] = {}
    todo = []
    for number, event in enumerate(moving):
        bit = event.sets | event.clears
        writers.setdefault(bit.bit_length() - 1, []).append(number)
        holds_itself = any(part.support & bit for part in event.guard.rest)
        remembers = holds_itself or parts[event.command.subject].kind in ("arm", "motor", "venster")
        if event.actor is Actor.RELAY and remembers:
            todo.append(number)
    found = set(todo)
    while todo:
        read = indices(machine.reads[todo.pop()])
        feeding = {number for bit in read for number in writers.get(bit, ())} - found
        found |= feeding
        todo += feeding
    return frozenset(found)


def explore(machine: Machine, part: Slice, depth: Depth, limit: int, goal: int | None = None) -> Explored:
    """Searches up to `limit` states, and stops at the first harm.

    With a `goal`, which is a state in which harm is suspected, it heads there first.
    """
    search = _Search(machine, part, depth)
    harmless: set[tuple[int, bool]] = set()  # Most states differ only in bits that no property reads.
    for state, settled in search.states(limit, goal):
        seen = state & machine.judged, settled
        if seen not in harmless and machine.broken(state, settled):
            return Explored(search.came_from.keys(), search.way_to(state))
        harmless.add(seen)
    return Explored(search.came_from.keys(), None)


class _Search:
    def __init__(self, machine: Machine, part: Slice, depth: Depth) -> None:
        design = machine.design
        self.machine = machine
        self.came_from: dict[int, tuple[int, Trace]] = {machine.start: (machine.start, ())}
        self._actions = [
            event for event in machine.events if part.concerns(event) and _is_tried(event, depth)
        ]
        self._faults = [event for event in machine.events if event.actor is Actor.FAULT]
        self._ripples = Ripples(machine)
        self._leading = leading_relays(machine) if depth is Depth.EVERY_ORDER else frozenset()
        self._routes = [route for route in design.routes if route in part.routes]
        self._units = dict.fromkeys(unit for route in self._routes for unit in design.needs[route])
        self._is_laid = {route: actions.laid(machine, design.needs[route]) for route in self._routes}
        self._of_points = _bits_of_points(machine)
        self._layings: dict[tuple[str, int], list[Command]] = {}

    def way_to(self, state: int) -> Trace:
        trace: Trace = ()
        while state != self.machine.start:
            state, events = self.came_from[state]
            trace = events + trace
        return trace

    def states(self, limit: int, goal: int | None) -> Iterator[tuple[int, bool]]:
        """Yields each state with whether its relays have settled. Those nearest to the goal come first."""
        machine = self.machine
        due = frozenset(number for number in range(machine.relay_count) if machine.due[number](machine.start))
        queue = [(0, 0, machine.start, due)]
        while queue and len(self.came_from) < limit:
            _, _, state, pending = heapq.heappop(queue)
            yield state, not pending
            for step in self._steps(state, pending):
                after, still_pending, events = self._fire(state, pending, step)
                if after not in self.came_from:
                    self.came_from[after] = state, events
                    distance = 0 if goal is None else (after ^ goal).bit_count()
                    heapq.heappush(queue, (distance, len(self.came_from), after, still_pending))

    def _fire(self, state: int, pending: frozenset[int], step: Trace) -> tuple[int, frozenset[int], Trace]:
        """Takes these events, and then moves the relays for as long as their order is no choice."""
        moving, pending_after = self.machine.moving, self._ripples.pending_after
        events = list(step)  # It grows while the loop runs over it.
        for count, event in enumerate(events, 1):
            before = state
            state = state & ~event.clears | event.sets
            pending = pending_after(pending, before, state)
            if pending and count == len(events) < _MOST_MOVES and pending.isdisjoint(self._leading):
                events.append(moving[min(pending)])
        return state, pending, tuple(events)

    def _steps(self, state: int, pending: frozenset[int]) -> list[Trace]:
        steps: list[Trace] = [(fault,) for fault in self._faults if fault.guard.holds(state)]
        if pending:
            choices = sorted(pending & self._leading or {min(pending)})
            return steps + [(self.machine.moving[number],) for number in choices]
        steps += [(event,) for event in self._actions if event.guard.holds(state)]
        for route in self._routes:
            if not self._is_laid[route].holds(state) and (events := self._lay(state, route)):
                steps.append(events)
        return steps

    def _lay(self, state: int, route: str) -> Trace:
        """Lays a route in one step. The other points go back to normal, so that few combinations arise."""
        commands = self._laying(state, route)
        if not commands:
            return ()
        needs = self.machine.design.needs[route]
        sim = Simulator(self.machine, state, settled=True)
        try:
            for command in commands:
                actions.perform(sim, command)
            for unit in self._units:
                back = Command(Verb.THROW, unit.name, position="normal")
                if unit not in needs and not unit.lock and actions.is_unlocked(sim, back):
                    with suppress(Refused):
                        actions.perform(sim, back)
        except Refused:
            return ()
        return () if sim.careless else tuple(sim.log)

    def _laying(self, state: int, route: str) -> list[Command]:
        """Returns the commands that lay a route, or none if one of them is hopeless."""
        key = route, state & self._of_points
        if key not in self._layings:
            sim = Simulator(self.machine, state, settled=True)
            commands = list(actions.laying(sim, self.machine.design.needs[route]))
            is_hopeless = any(self._is_hopeless(sim, command) for command in commands)
            self._layings[key] = [] if is_hopeless else commands
        return self._layings[key]

    def _is_hopeless(self, sim: Simulator, command: Command) -> bool:
        """Whether it is a throw that the frame will refuse, so that there is no use in starting."""
        if command.verb is not Verb.THROW or actions.is_unlocked(sim, command):
            return False
        return not any(unit.lock for unit in self._units if unit.name == command.subject)


def _bits_of_points(machine: Machine) -> int:
    """Returns the bits that say how the points are thrown and locked, and whether they can be thrown."""
    bits = 0
    for event in machine.events:
        if event.command.verb in (Verb.THROW, Verb.LOCK, Verb.UNLOCK):
            bits |= event.sets | event.clears
            for need in event.needs:
                bits |= 0 if need.assumed or need.by_occupancy else need.holds.support
    return bits


def _is_tried(event: Event, depth: Depth) -> bool:
    if event.actor is Actor.RELAY or not event.actor.is_proved:
        return False
    if depth is Depth.ARMS and event.actor is Actor.TRAIN:
        return False
    return not (event.retreat and depth in (Depth.ARMS, Depth.ONWARD))
