"""Searches the states of a few routes, while the rest of the station stands still."""

import heapq
from collections.abc import Iterator
from typing import Literal, NamedTuple

from stelknop.verify import actions
from stelknop.verify.logic import TRUE, indices
from stelknop.verify.machine import Event, Machine, unit_scope
from stelknop.verify.script import Session
from stelknop.verify.simulator import Refused, Simulator

# arms: no trains, and nothing is taken back. onward: with trains. plain: everything, with the relays in the
# simulator's order. full: with the relays in every order.
Depth = Literal["arms", "onward", "plain", "full"]
Trace = tuple[Event, ...]

_MOST_MOVES = 1000
_HARM_EVERY = 8


class Slice(NamedTuple):
    """The routes that are worked, and the units whose points are thrown freely and move at their own pace."""

    routes: frozenset[str]
    units: frozenset[str] = frozenset()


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


def conditions(machine: Machine) -> tuple[int, int]:
    """The magnets and relays that report on points and locks, and their values when they say no."""
    bits = {name: 1 << i for i, name in enumerate(machine.bits)}
    mask = says_no = 0
    for part in machine.netlist.parts.values():
        if part.id.removeprefix("repeater ").startswith(
            ("controlemagneet ", "magnet key ", "relay grendel ")
        ):
            mask |= bits[part.id]
            says_no |= bits[part.id] * part.id.startswith("magnet key ")
    return mask, says_no


def find_harm(machine: Machine, part: Slice, depth: Depth, limit: int, goal: int) -> tuple[Trace | None, int]:
    """A way to break a property, if one is found, and the number of states that were looked at.

    The search heads for `goal`, a state in which harm is suspected, and spreads out from there.
    """
    search = _Search(machine, part, depth)
    for state, settled in search.states(limit, goal):
        if machine.broken(state, settled):
            trace: Trace = ()
            while state != machine.start:
                state, events = search.came[state]
                trace = events + trace
            return trace, len(search.came)
    return None, len(search.came)


def sample(machine: Machine, part: Slice, limit: int) -> list[int]:
    """The states that the slice reaches if the conditions of its signals may come and go at any moment.

    That is more than it really reaches, so what holds in all of them does not depend on the points.
    """
    states = []
    for state, _ in _Search(machine, part, "full", flicker=True).states(limit):
        states.append(state)
        if len(states) % _HARM_EVERY == 0 and machine.broken(
            state & ((1 << len(machine.bits)) - 1), settled=False
        ):
            break  # no lemma will prove this
    return states


class _Search:
    def __init__(self, machine: Machine, part: Slice, depth: Depth, *, flicker: bool = False) -> None:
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
        self.session = Session(machine)
        self.came: dict[int, tuple[int, Trace]] = {machine.start: (machine.start, ())}
        # While this spare bit is set, the conditions are held at no.
        self.held = 1 << len(machine.bits)
        self.conditions, self.says_no = conditions(machine) if flicker and self.units else (0, 0)
        self.reporting = {i for i, e in enumerate(machine.moving) if (e.sets | e.clears) & self.conditions}

    def states(self, limit: int, goal: int | None = None) -> Iterator[tuple[int, bool]]:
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
                    (waiting.add if moving[i].guard.holds(state) else waiting.discard)(i)
            if state & self.held:
                waiting -= self.reporting
            elif before & self.held:
                waiting.update(i for i in self.reporting if moving[i].guard.holds(state))
            if step + 1 == len(done) < _MOST_MOVES:
                if waiting and waiting.isdisjoint(self.leading):
                    done.append(moving[min(waiting)])
                elif reports := waiting & self.reporting:
                    done.append(moving[min(reports)])
        return state, frozenset(waiting), tuple(done)

    def steps(self, state: int, pending: frozenset[int]) -> Iterator[Trace]:
        if state & self.held:
            yield (Event((), "relay", TRUE, 0, self.held),)
        elif self.conditions:
            yield (Event((), "relay", TRUE, self.held | self.says_no, self.conditions & ~self.says_no),)
        if pending:
            yield from ((self.machine.moving[i],) for i in sorted(pending & self.leading or {min(pending)}))
            return
        yield from ((event,) for event in self.events if event.guard.holds(state))
        for route in self.routes if not state & self.held else ():
            if events := self.lay(state, route):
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
