"""The machine as JSON. Conditions, commands and needs stand once, in tables, and are named by their place."""

from collections.abc import Hashable
from typing import Any, TypeVar

from stelknop.circuits import names
from stelknop.circuits.netlist import Contact, Element
from stelknop.verify.logic import Expr, indices
from stelknop.verify.machine import Command, Event, Machine, Need
from stelknop.verify.script import spelled

Json = dict[str, Any]
_Key = TypeVar("_Key", bound=Hashable)


def place(table: dict[_Key, int], key: _Key) -> int:
    """The key's number in the table, which takes it in if it is new."""
    return table.setdefault(key, len(table))


class Export:
    """A fault makes another machine with the same bits. Each such variant is exported beside the first."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.elements = {id: n for n, id in enumerate(machine.netlist.edges)}
        self.commands: dict[Command, int] = {}
        self._variants = [machine]
        self._needs: dict[Need, int] = {}
        self._known: dict[Expr, int] = {}
        self._terms: list[list[int]] = []

    def term(self, expr: Expr) -> int:
        """~(2n) says that bit n is set, and ~(2n + 1) that it is clear. From 0 up it is a row of `terms`.

        A row is 1 for all or 0 for any, and then its parts.
        """
        found = self._known.get(expr)
        if found is None:
            parts = [~(2 * bit) for bit in indices(expr.pos)] + [~(2 * bit + 1) for bit in indices(expr.neg)]
            parts += map(self.term, expr.rest)
            found = self._known[expr] = parts[0] if len(parts) == 1 else len(self._terms)
            if len(parts) != 1:
                self._terms.append([int(expr.conj), *parts])
        return found

    def shows(self, name: str, word: str) -> int:
        return self.term(self.machine.shows[name][word])

    def command(self, command: Command) -> int:
        return place(self.commands, command)

    def variant(self, machine: Machine) -> int:
        if machine is not self._variants[-1]:
            self._variants.append(machine)
        return len(self._variants) - 1

    def as_json(self) -> Json:
        """To be called last, when every term has been asked for."""
        machine = self.machine
        first, *others = map(self._variant, self._variants)
        shows = [
            [name, [[word, self.term(holds)] for word, holds in states.items()]]
            for name, states in machine.shows.items()
        ]
        circuits = {id(circuit): n for n, circuit in enumerate(machine.netlist.circuits)}
        return {
            "bits": max(len(variant.bits) for variant in self._variants),
            "start": list(indices(machine.start)),
            "variants": [first, *({k: v for k, v in other.items() if v != first[k]} for other in others)],
            "shows": shows,
            "circuits": [circuit.title for circuit in machine.netlist.circuits],
            "elements": [
                [edge.element.id, circuits[id(edge.circuit)], self._distance(edge.element)]
                for edge in machine.netlist.edges.values()
            ],
            "surges": self._surges(),
            "commands": [spelled(command) for command in self.commands],
            "needs": [
                [self.term(need.holds), need.why, need.coil, int(need.assumed)] for need in self._needs
            ],
            "terms": self._terms,
        }

    def _variant(self, machine: Machine) -> Json:
        coils: dict[str, list[int]] = {}
        for n, path in enumerate(machine.paths):
            for part in dict.fromkeys(coil.part for coil in path.coils):
                coils.setdefault(part, []).append(n)
        return {
            "events": [self._event(event) for event in machine.events],
            "cases": [
                [self.term(case.bad), f"{case.says} ({prop.name})", int(prop.settled)]
                for prop in machine.properties
                for case in prop.cases
            ],
            "conducts": [self.term(machine.conducts[id]) for id in self.elements],
            "paths": [
                [
                    path.source.name * (path.source.kind == "inductor"),
                    [self.elements[e.id] for e in path.elements],
                ]
                for path in machine.paths
            ],
            "coils": list(coils.items()),
            "broken": [self.elements[fault.target] for fault in machine.faults if fault.kind == "broken"],
        }

    def _event(self, event: Event) -> list[object]:
        effect = list(indices(event.sets)), list(indices(event.clears))
        needs = [place(self._needs, need) for need in event.needs]
        return [self.command(event.command), event.actor, self.term(event.guard), *effect, needs]

    def _distance(self, element: Element) -> int:
        """How much it counts against a path that this is open, when a refusal is explained."""
        if not isinstance(element, Contact):
            return 1
        if element.part.startswith(names.blokknop("")):
            return 0
        return 10 if self.machine.netlist.parts[element.part].kind in ("knob", "button", "werkcontact") else 1

    def _surges(self) -> list[object]:
        """Each command that turns an inductor, with that inductor and the contacts of its blokknop."""
        machine = self.machine
        contacts: dict[str, list[tuple[int, bool]]] = {}
        for id, (element, *_) in machine.netlist.edges.items():
            if isinstance(element, Contact):
                contacts.setdefault(element.part, []).append((self.elements[id], 1 in element.closed))
        return [
            [
                self.command(("work" if button.post else "crank", button.name)),
                names.inductor(machine.design, button.post),
                contacts.get(names.blokknop(button.name), []),
            ]
            for button in machine.design.instrument.buttons
        ]
