"""Searches the states of a few routes, while the rest of the station stands still."""

import heapq
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from stelknop.verify.logic.conditions import indices
from stelknop.verify.machine.machine import Event, Machine, unit_scope
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.script import Session
from stelknop.verify.simulator.stepping import Refused, Simulator

# arms: no trains, and nothing is taken back. onward: with trains. plain: everything, with the relays in the
# simulator's order. full: with the relays in every order.
Depth = Literal["arms", "onward", "plain", "full"]
Trace = tuple[Event, ...]

_MOST_MOVES = 1000


class Slice(NamedTuple):
    """The routes that are worked, and the units whose points are thrown freely and move at their own pace."""

    routes: frozenset[str]
    units: frozenset[str] = frozenset()


class Explored(NamedTuple):
    states: Collection[int]
    harm: Trace | None


def leading_relays(machine: Machine) -> frozenset[int]:
    """The events in `moving` whose order can matter. The others only follow, and may as well move last."""
    parts, moving = machine.netlist.parts, machine.moving
    writers: dict[int, list[int]] = {}
    todo = []
    for i, event in enumerate(moving):
        bit = event.sets | event.clears
        writers.setdefault(bit.bit_length() - 1, []).append(i)
        holds_itself = any(part.support & bit for part in event.guard.rest)
        if event.actor == "relay" and (
            holds_itself or parts[event.command[1]].kind in ("arm", "motor", "venster")
        ):
            todo.append(i)
    found = set(todo)
    while todo:
        fresh = {i for bit in indices(moving[todo.pop()].guard.support) for i in writers.get(bit, ())} - found
        found |= fresh
        todo += fresh
    return frozenset(found)


def explore(machine: Machine, part: Slice, depth: Depth, limit: int, goal: int | None = None) -> Explored:
    """It stops at the first harm. With a `goal`, a state in which harm is suspected, it heads there first."""
    search = _Search(machine, part, depth)
    for state, settled in search.states(limit, goal):
        if machine.broken(state, settled):
            trace: Trace = ()
            while state != machine.start:
                state, events = search.came[state]
                trace = events + trace
            return Explored(search.came.keys(), trace)
    return Explored(search.came.keys(), None)


class _Search:
    def __init__(self, machine: Machine, part: Slice, depth: Depth) -> None:
        self.machine, self.part = machine, part
        scope = part.routes | {unit_scope(unit) for unit in part.units}
        left_out = ("relay", "sealed", "exception", "train" if depth == "arms" else "")
        self.events = [
            event
            for event in machine.events
            if event.actor not in left_out
            and not scope.isdisjoint(event.scope)
            and not (event.retreat and depth in ("arms", "onward"))
        ]
        self.relays = sum(event.actor == "relay" for event in machine.moving)
        self.leading = leading_relays(machine) if depth == "full" else frozenset()
        self.routes = [route for route in machine.design.routes if route in part.routes]
        self.units = dict.fromkeys(unit for route in self.routes for unit in machine.design.needs[route])
        self.laid = {route: actions.laid(machine, machine.design.needs[route]) for route in self.routes}
        self.session = Session(machine)
        self.came: dict[int, tuple[int, Trace]] = {machine.start: (machine.start, ())}

    def states(self, limit: int, goal: int | None) -> Iterator[tuple[int, bool]]:
        """Each with whether the relays have settled. Those nearest to the goal come first."""
        start, moving = self.machine.start, self.machine.moving
        queue = [(0, 0, start, frozenset(i for i in range(self.relays) if moving[i].guard.holds(start)))]
        while queue and len(self.came) < limit:
            _, _, state, pending = heapq.heappop(queue)
            yield state, not pending
            for events in self.steps(state, pending):
                after, waiting, events = self.fire(state, pending, events)
                if after not in self.came:
                    self.came[after] = state, events
                    distance = 0 if goal is None else (after ^ goal).bit_count()
                    heapq.heappush(queue, (distance, len(self.came), after, waiting))

    def fire(self, state: int, pending: frozenset[int], events: Trace) -> tuple[int, frozenset[int], Trace]:
        """These events, and then the relays for as long as their order is no choice."""
        moving, waiting, done = self.machine.moving, set(pending), list(events)
        for step, event in enumerate(done):
            before, state = state, state & ~event.clears | event.sets
            for i in self.machine.stirred(before ^ state):
                if i < self.relays:
                    (waiting.add if self.machine.due[i](state) else waiting.discard)(i)
            if step + 1 == len(done) < _MOST_MOVES and waiting and waiting.isdisjoint(self.leading):
                done.append(moving[min(waiting)])
        return state, frozenset(waiting), tuple(done)

    def steps(self, state: int, pending: frozenset[int]) -> Iterator[Trace]:
        if pending:
            yield from ((self.machine.moving[i],) for i in sorted(pending & self.leading or {min(pending)}))
            return
        yield from ((event,) for event in self.events if event.guard.holds(state))
        for route in self.routes:
            if not self.laid[route].holds(state) and (events := self.lay(state, route)):
                yield events

    def lay(self, state: int, route: str) -> Trace:
        """Lays a route in one step. The other points go back to normal, so that few combinations arise."""
        sim = Simulator(self.machine, state, settled=True)
        wanted = list(actions.laying(sim, self.machine.design.needs[route]))
        if not wanted or any(command[0] == "throw" and self.stays(command, sim) for command in wanted):
            return ()
        self.session.sim = sim
        try:
            for command in wanted:
                self.session.do(command)
        except Refused:
            return ()
        for unit in self.units:
            idle = unit not in self.machine.design.needs[route] and not unit.lock
            if idle and sim.can(("throw", unit.name, "normal")):
                sim.do(("throw", unit.name, "normal"))
        return tuple(sim.log)

    def stays(self, throw: tuple[str, ...], sim: Simulator) -> bool:
        """The frame will refuse this throw, so there is no use in starting."""
        return not sim.can(throw) and not any(unit.lock for unit in self.units if unit.name == throw[1])
