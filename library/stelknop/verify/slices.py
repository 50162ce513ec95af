"""Searches the states of a few routes, while the rest of the station stands still."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from stelknop.verify import actions
from stelknop.verify.logic import indices
from stelknop.verify.machine import Event, Machine, unit_scope
from stelknop.verify.script import Session
from stelknop.verify.simulator import Refused, Simulator

# onward: nothing is taken back. plain: the relays move in the simulator's order. full: in every order.
Depth = Literal["onward", "plain", "full"]
Trace = tuple[Event, ...]

_MOST_MOVES = 1000


class Slice(NamedTuple):
    """The routes that are worked, and the units whose points are thrown freely and move at their own pace."""

    routes: frozenset[str]
    units: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Explored:
    states: list[int]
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


def explore(machine: Machine, part: Slice, depth: Depth, limit: int) -> Explored:
    """Breadth first, so a way to harm is a short one."""
    return _Search(machine, part, depth).run(limit)


class _Search:
    def __init__(self, machine: Machine, part: Slice, depth: Depth) -> None:
        self.machine, self.part = machine, part
        scope = part.routes | {unit_scope(unit) for unit in part.units}
        self.events = [
            event
            for event in machine.events
            if event.actor not in ("relay", "sealed", "exception")
            and not scope.isdisjoint(event.scope)
            and not (depth == "onward" and event.retreat)
        ]
        self.relays = sum(event.actor == "relay" for event in machine.moving)
        self.leading = leading_relays(machine) if depth == "full" else frozenset()
        self.routes = [route for route in machine.design.routes if route in part.routes]
        self.idle = dict.fromkeys(unit for route in self.routes for unit in machine.design.needs[route])
        self.session = Session(machine)

    def run(self, limit: int) -> Explored:
        start, moving = self.machine.start, self.machine.moving
        came: dict[int, tuple[int, Trace]] = {start: (start, ())}
        queue = deque([(start, frozenset(i for i in range(self.relays) if moving[i].guard.holds(start)))])
        while queue and len(came) < limit:
            state, pending = queue.popleft()
            if self.machine.broken(state, not pending):
                trace: Trace = ()
                while state != start:
                    state, events = came[state]
                    trace = events + trace
                return Explored(list(came), trace)
            for events in self.steps(state, pending):
                after, waiting, events = self.fire(state, pending, events)
                if after not in came:
                    came[after] = state, events
                    queue.append((after, waiting))
        return Explored(list(came), None)

    def fire(self, state: int, pending: frozenset[int], events: Trace) -> tuple[int, frozenset[int], Trace]:
        """These events, and then the relays for as long as their order is no choice."""
        moving, waiting, done = self.machine.moving, set(pending), list(events)
        for step, event in enumerate(done):
            before, state = state, event.after(state)
            for i in self.machine.stirred(before ^ state):
                if i < self.relays:
                    (waiting.add if moving[i].guard.holds(state) else waiting.discard)(i)
            if step + 1 == len(done) < _MOST_MOVES and waiting and waiting.isdisjoint(self.leading):
                done.append(moving[min(waiting)])
        return state, frozenset(waiting), tuple(done)

    def steps(self, state: int, pending: frozenset[int]) -> Iterator[Trace]:
        if pending:
            yield from ((self.machine.moving[i],) for i in sorted(pending & self.leading or {min(pending)}))
            return
        yield from ((event,) for event in self.events if event.guard.holds(state))
        for route in self.routes:
            if events := self.lay(state, route):
                yield events

    def lay(self, state: int, route: str) -> Trace:
        """Lays a route in one step. The other points go back to normal, so that few combinations arise."""
        needs, shows = self.machine.design.needs[route], self.machine.shows
        commands = self.machine.commands
        if all(
            shows[f"point {unit.members[0]}"][lie].holds(state) and not unit.lock
            for unit, lie in needs.items()
        ):
            return ()
        for unit, lie in needs.items():
            throw = commands["throw", unit.name, lie][0]
            if not unit.lock and throw.needs[0].holds.holds(state) and not throw.guard.holds(state):
                return ()
        self.session.sim = sim = Simulator(self.machine, state, settled=True)
        if not (wanted := list(actions.laying(sim, needs))):
            return ()
        try:
            for command in wanted:
                self.session.do(command)
        except Refused:
            return ()
        for unit in self.idle:
            if unit not in needs and not unit.lock and sim.can(("throw", unit.name, "normal")):
                sim.do(("throw", unit.name, "normal"))
        return tuple(sim.log)
