"""The machine: what is simulated, proved and exported."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from stelknop.circuits.elements import Axles, Contact
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.records import record
from stelknop.verify.logic.claims import Case, Lemma, Property
from stelknop.verify.logic.clauses import literals, literals_in
from stelknop.verify.logic.commands import Command
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, indices, tester
from stelknop.verify.logic.events import Actor, Event
from stelknop.verify.machine.faults import Failure, Fault
from stelknop.verify.machine.world import World
from stelknop.words import Words


class Harm(NamedTuple):
    """A property that is broken in some state, and what is wrong there."""

    property: Property
    says: Words


class Stirred(NamedTuple):
    """The numbers of the events in `Machine.moving` that a change of state may make due, or no longer due."""

    may_start: frozenset[int]
    may_stop: frozenset[int]

    @property
    def either(self) -> frozenset[int]:
        return self.may_start | self.may_stop

    def update(self, pending: set[int], due: Sequence[Callable[[int], bool]], state: int) -> None:
        """Turns the events that were due before the change into those that are due in `state`, after it."""
        for number in self.may_stop.intersection(pending):
            if not due[number](state):
                pending.remove(number)
        for number in self.may_start:
            if due[number](state):
                pending.add(number)


@record(kw_only=True)
class Machine:
    """A state is an integer with one bit for each of `bits`, and `start` is the state at rest.

    `without` has the ids of the nokken that are taken out and the contacts that are bridged for good.
    `paths` are the ways that current can take, before any wire is broken.
    `world` is the vocabulary in which the machine was built, for asking about its states.
    """

    design: Design
    netlist: Netlist
    world: World
    without: tuple[str, ...]
    faults: tuple[Fault, ...]
    bits: tuple[str, ...]
    start: int
    events: tuple[Event, ...]
    properties: tuple[Property, ...]
    lemmas: tuple[Lemma, ...]
    assumptions: tuple[Words, ...]
    paths: tuple[CurrentPath, ...]

    @property
    def shows(self) -> Mapping[str, Mapping[str, Expr]]:
        """The states of everything that a scenario can ask about, by its name and the state's."""
        return self.world.shows

    @cached_property
    def conducts(self) -> Mapping[str, Expr]:
        """The condition under which each element of the netlist conducts."""
        conducts = {
            id: self.world.term(edge.element.part, edge.element.closed)
            if isinstance(edge.element, Contact)
            else TRUE
            for id, edge in self.netlist.edges.items()
        }
        for id, (element, *_) in self.netlist.edges.items():
            if isinstance(element, Axles):  # In a path they stand for the switch that they amount to.
                conducts[id] = ~conducts[id]
        conducts.update((id, TRUE) for id in self.without if id in conducts)
        for kind, always in ((Failure.BRIDGED, TRUE), (Failure.BROKEN, FALSE)):
            conducts.update((fault.target, always) for fault in self.faults if fault.kind is kind)
        return conducts

    @cached_property
    def moving(self) -> tuple[Event, ...]:
        """The events that happen by themselves: the relays first, then the blades."""
        actors = Actor.RELAY, Actor.BLADES
        return tuple(event for actor in actors for event in self.events if event.actor is actor)

    @cached_property
    def relay_count(self) -> int:
        """How many of the events in `moving` are those of relays."""
        return sum(event.actor is Actor.RELAY for event in self.moving)

    @cached_property
    def due(self) -> tuple[Callable[[int], bool], ...]:
        """The guard of each event in `moving`, as a test of a state."""
        return tuple(tester(event.guard) for event in self.moving)

    @cached_property
    def reads(self) -> tuple[int, ...]:
        """The bits that the guard of each event in `moving` reads."""
        return tuple(event.guard.support for event in self.moving)

    @cached_property
    def judged(self) -> int:
        """The bits that some property reads."""
        bits = 0
        for _, case in self._cases:
            for condition in case.conditions:
                bits |= condition.support
        return bits

    @cached_property
    def commands(self) -> dict[Command, list[Event]]:
        """The variants of each command."""
        commands: dict[Command, list[Event]] = {}
        for event in self.events:
            commands.setdefault(event.command, []).append(event)
        return commands

    @cached_property
    def promised(self) -> frozenset[Command]:
        """The commands that depend on somebody's promise."""
        return frozenset(event.command for event in self.events if any(need.assumed for need in event.needs))

    @cached_property
    def _readers(self) -> dict[int, list[int]]:
        """For each literal, the numbers of the events in `moving` whose guard it helps to hold."""
        readers: dict[int, list[int]] = {}
        for number, event in enumerate(self.moving):
            for literal in literals_in(event.guard):
                readers.setdefault(literal, []).append(number)
        return readers

    @cached_property
    def _stirred(self) -> dict[tuple[int, int, int], Stirred]:
        return {}

    def stirred(self, before: int, after: int) -> Stirred:
        """Returns the events whose guard may differ between two states."""
        changed = before ^ after
        key = changed, changed & after, changed.bit_length()  # Powers of two hash badly by themselves.
        found = self._stirred.get(key)
        if found is None:
            made, readers = literals(changed & after, changed & before), self._readers
            found = self._stirred[key] = Stirred(
                may_start=frozenset(number for literal in made for number in readers.get(literal, ())),
                may_stop=frozenset(number for literal in made for number in readers.get(-literal, ())),
            )
        return found

    @cached_property
    def _cases(self) -> list[tuple[Property, Case]]:
        return [(prop, case) for prop in self.properties for case in prop.cases]

    @cached_property
    def _cases_by_trigger(self) -> dict[int, list[int]]:
        """The numbers of the cases under bits of which one must differ from rest, or else under -1."""
        found: dict[int, list[int]] = {}
        for number, (_, case) in enumerate(self._cases):
            triggers = [_trigger(condition, self.start) for condition in case.conditions]
            bits = [-1] if None in triggers else {bit for mask in triggers for bit in indices(mask or 0)}
            for bit in bits:
                found.setdefault(bit, []).append(number)
        return found

    def broken(self, state: int, settled: bool = True) -> list[Harm]:
        """Returns what is wrong in a state. `settled` says that no relay can move in it."""
        by_trigger = self._cases_by_trigger
        suspects = set(by_trigger.get(-1, ()))
        for bit in indices(state ^ self.start):
            if bit in by_trigger:
                suspects.update(by_trigger[bit])
        harm = []
        for number in sorted(suspects):
            prop, case = self._cases[number]
            if (settled or not prop.requirement.settled) and case.is_broken_in(state):
                harm.append(Harm(prop, case.words_in(state)))
        return harm


def _trigger(condition: Expr, rest: int) -> int | None:
    """Returns bits of which one differs from rest wherever the condition holds, or None if there are none."""
    conj, pos, neg, parts = condition
    off_rest = pos & ~rest | neg & rest
    if conj and off_rest:
        return 1 << off_rest.bit_length() - 1
    triggers = [_trigger(part, rest) for part in parts]
    if conj:
        return min((mask for mask in triggers if mask is not None), key=int.bit_count, default=None)
    if off_rest != pos | neg or None in triggers:
        return None
    for mask in triggers:
        off_rest |= mask or 0
    return off_rest
