"""The machine: what is simulated, proved and exported."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.verify.logic.conditions import Expr, indices, tester

Command = tuple[str, ...]

# relay: moves by itself, one at a time. All others wait until no relay can move.
# blades: move by themselves too, but slowly, and nobody waits for them. sealed: the noodknop.
# exception: outside the proof's assumptions.
Actor = Literal["relay", "blades", "operator", "train", "neighbour", "sealed", "exception"]


class Need(NamedTuple):
    """One condition of an event, and why it is refused without.

    `coil` names a part whose circuit explains it. An `assumed` need is only the operator's own care.
    """

    holds: Expr
    why: str
    coil: str | None = None
    assumed: bool = False


class Event(NamedTuple):
    """Sets and clears bits when its guard, which is all its needs, holds.

    `scope` names the routes and units that it has to do with. A `retreat` takes an earlier action back.
    """

    command: Command
    actor: Actor
    guard: Expr
    sets: int
    clears: int
    needs: tuple[Need, ...] = ()
    scope: tuple[str, ...] = ()
    retreat: bool = False

    def after(self, state: int) -> int:
        return state & ~self.clears | self.sets


class Case(NamedTuple):
    """One way to break a property."""

    bad: Expr
    says: str
    scope: tuple[str, ...]


@dataclass(frozen=True)
class Property:
    """One that is `settled` is asked only of states in which no relay is about to move."""

    name: str
    text: str
    cases: tuple[Case, ...]
    settled: bool = False


class Lemma(NamedTuple):
    """A claim about every reachable state. It is checked, never trusted.

    A `firm` one that does not hold makes the verdict unknown; any other is dropped, and the proof goes on
    without. A `sealed` one also holds when the noodknop is used. A `late` one has many consequences and is
    seldom needed, so the solver turns to it last.
    """

    name: str
    claim: Expr
    firm: bool = True
    sealed: bool = False
    late: bool = False


class Fault(NamedTuple):
    """`target` is an element that is broken or bridged, or a part that stays down or up."""

    kind: Literal["broken", "bridged", "down", "up"]
    target: str


@dataclass(frozen=True, kw_only=True)
class Machine:
    """`shows` has the states of everything that a script can ask about, by its name and the state's.

    `conducts` says when each element of the netlist does, and `paths` are the ways that current can take.
    """

    design: Design
    netlist: Netlist
    without: tuple[str, ...]
    faults: tuple[Fault, ...]
    bits: tuple[str, ...]
    start: int
    events: tuple[Event, ...]
    properties: tuple[Property, ...]
    lemmas: tuple[Lemma, ...]
    assumptions: tuple[str, ...]
    shows: Mapping[str, Mapping[str, Expr]]
    conducts: Mapping[str, Expr]
    paths: tuple[CurrentPath, ...]

    @cached_property
    def moving(self) -> tuple[Event, ...]:
        """The events that happen by themselves: the relays first, then the blades."""
        return tuple(event for actor in ("relay", "blades") for event in self.events if event.actor == actor)

    @cached_property
    def due(self) -> tuple[Callable[[int], bool], ...]:
        """The guard of each event in `moving`."""
        return tuple(tester(event.guard) for event in self.moving)

    @cached_property
    def commands(self) -> dict[Command, list[Event]]:
        commands: dict[Command, list[Event]] = {}
        for event in self.events:
            commands.setdefault(event.command, []).append(event)
        return commands

    @cached_property
    def trusting(self) -> dict[Command, list[Event]]:
        """The events that have an assumed need."""
        return {
            command: [event for event in events if any(need.assumed for need in event.needs)]
            for command, events in self.commands.items()
        }

    @cached_property
    def _readers(self) -> dict[int, list[int]]:
        readers: dict[int, list[int]] = {}
        for i, event in enumerate(self.moving):
            for bit in indices(event.guard.support):
                readers.setdefault(bit, []).append(i)
        return readers

    @cached_property
    def _stirred(self) -> dict[tuple[int, int], frozenset[int]]:
        return {}

    def stirred(self, changed: int) -> frozenset[int]:
        """The events in `moving` whose guard reads one of these bits."""
        key = changed, changed.bit_length()  # powers of two hash badly by themselves
        found = self._stirred.get(key)
        if found is None:
            found = frozenset(i for bit in indices(changed) for i in self._readers.get(bit, ()))
            self._stirred[key] = found
        return found

    @cached_property
    def _cases(self) -> dict[int, list[tuple[Property, Case]]]:
        """Each case under one bit that it needs set, or under -1."""
        cases: dict[int, list[tuple[Property, Case]]] = {}
        for prop in self.properties:
            for case in prop.cases:
                trigger = case.bad.pos & ~self.start if case.bad.conj else 0
                cases.setdefault(trigger.bit_length() - 1, []).append((prop, case))
        return cases

    def broken(self, state: int, settled: bool = True) -> list[tuple[Property, Case]]:
        return [
            (prop, case)
            for bit in (-1, *indices(state & ~self.start))
            for prop, case in self._cases.get(bit, ())
            if (settled or not prop.settled) and case.bad.holds(state)
        ]


def unit_scope(name: str) -> str:
    """A unit's name in a scope, where it must not be taken for a route's."""
    return f"\0{name}"
