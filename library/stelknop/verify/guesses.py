"""Guesses lemmas from the states that a group of routes is seen to reach.

This is what proves a build, a mutant or a fault for which no circuit has stated the lemmas. A guess is only a
guess: the induction checks it.
"""

from collections.abc import Iterable
from functools import cached_property

from stelknop.design.model import Design
from stelknop.verify.exercise import journey
from stelknop.verify.logic import Clause, indices
from stelknop.verify.machine import Machine
from stelknop.verify.slices import Slice, Trace, explore, leading_relays

_MOST_STATES = 200_000


class Harm(Exception):
    """The search ran into a broken property."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace


def groups(design: Design) -> list[frozenset[str]]:
    """The routes that share a knob, a steller, a relay set, a venster or a line, directly or through others."""
    instrument = design.instrument
    ties: dict[tuple[str, object], list[str]] = {}
    for route, (knob, _) in design.frame.settings.items():
        ties.setdefault(("knob", knob.field), []).append(route)
        ties.setdefault(("steller", design.arm_of[route].steller), []).append(route)
        ties["journey", route] = journey(design, route)
    for button in instrument.buttons:
        for venster in (*button.vensters, *button.frees):
            ties.setdefault(("venster", venster), []).extend(button.routes)
    ties |= {("relays", relays.name): list(relays.rails) for relays in design.relay_sets}
    ties |= {("berth", berth.track): [*berth.arrivals, *berth.departures] for berth in instrument.berths}
    found: list[frozenset[str]] = []
    for routes in ties.values():
        joined = [group for group in found if not group.isdisjoint(routes)]
        found = [group for group in found if group not in joined] + [frozenset(routes).union(*joined)]
    return found


class _Cell:
    """One group's bits, and for each of them the samples in which it is set."""

    def __init__(self, machine: Machine, routes: frozenset[str], bits: int) -> None:
        explored = explore(machine, Slice(routes), "full", _MOST_STATES)
        if explored.harm is not None:
            raise Harm(explored.harm)
        samples = list(dict.fromkeys(state & bits for state in explored.states))
        self.everything = (1 << len(samples)) - 1
        self.columns = {i: int("".join("01"[state >> i & 1] for state in samples), 2) for i in indices(bits)}

    def admit(self, state: int) -> None:
        self.everything = self.everything << 1 | 1
        self.columns = {i: column << 1 | state >> i & 1 for i, column in self.columns.items()}

    def rule_out(self, state: int) -> Clause | None:
        """A few of the state's bits that no sample has together."""
        agreeing = {i: c if state >> i & 1 else c ^ self.everything for i, c in self.columns.items()}

        def matches(bits: Iterable[int]) -> int:
            left = self.everything
            for i in bits:
                left &= agreeing[i]
            return left

        if matches(agreeing):
            return None
        chosen: list[int] = []
        while left := matches(chosen):
            chosen.append(min(agreeing, key=lambda i: (agreeing[i] & left).bit_count()))
        for i in list(chosen):
            if not matches(other for other in chosen if other != i):
                chosen.remove(i)
        mask = sum(1 << i for i in chosen)
        return mask & ~state, mask & state


class Guesses:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._cells: dict[frozenset[str], _Cell] = {}

    @cached_property
    def bits(self) -> dict[frozenset[str], int]:
        """What each group's own actions change, and the relays that answer to that and to nothing of another's."""
        machine, found = self._machine, {}
        for routes in groups(machine.design):
            found[routes] = 0
            for event in machine.events:
                if (
                    event.actor not in ("sealed", "exception")
                    and event.scope
                    and routes.issuperset(event.scope)
                ):
                    found[routes] |= event.sets | event.clears
        owner = {
            bit: routes
            for routes, bits in found.items()
            for bit in indices(bits)
            if " head " not in machine.bits[bit] and " tail " not in machine.bits[bit]
        }
        todo = [machine.moving[i] for i in sorted(leading_relays(machine))]
        while True:
            left = []
            for event in todo:
                readers = [owner[bit] for bit in indices(event.guard.support) if bit in owner]
                if readers and event.actor == "relay":
                    routes = next(
                        (owner[b] for b in indices(event.sets | event.clears) if b in owner), None
                    ) or max(readers, key=readers.count)
                    found[routes] |= event.sets | event.clears
                    owner.update(dict.fromkeys(indices(event.sets | event.clears), routes))
                else:
                    left.append(event)
            if len(left) == len(todo):
                return found
            todo = left

    def rule_out(self, state: int, bits: int, scope: tuple[str, ...]) -> Clause | None:
        for routes, ours in self.bits.items():
            if ours & bits or not routes.isdisjoint(scope):
                if routes not in self._cells:
                    self._cells[routes] = _Cell(self._machine, routes, ours)
                if clause := self._cells[routes].rule_out(state):
                    return clause
        return None

    def admit(self, clause: Clause, state: int) -> None:
        for routes, cell in self._cells.items():
            if self.bits[routes] & (clause[0] | clause[1]):
                cell.admit(state)
