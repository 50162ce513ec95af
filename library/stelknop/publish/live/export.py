"""The machine as JSON. Conditions, commands and needs stand once, in tables, and are named by their place."""

from collections.abc import Hashable
from typing import Any, TypeVar

from stelknop.circuits import names
from stelknop.circuits.elements import Contact
from stelknop.circuits.states import Push
from stelknop.design.instrument import Button
from stelknop.publish.live.advice import Advice
from stelknop.publish.live.efforts import Effort, Efforts
from stelknop.verify.logic.claims import Case, Property
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import Expr, indices
from stelknop.verify.logic.events import Event
from stelknop.verify.machine.faults import Failure
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator.refusals import weight
from stelknop.words import Language

Json = dict[str, Any]
_Key = TypeVar("_Key", bound=Hashable)
_FEW_BITS = 12


def place(table: dict[_Key, int], key: _Key) -> int:
    """The key's number in the table, which takes it in if it is new."""
    return table.setdefault(key, len(table))


class Export:
    """A fault makes another machine with the same bits. Each such variant is exported beside the first."""

    def __init__(self, machine: Machine, lang: Language) -> None:
        self.machine = machine
        self.lang = lang
        self._efforts = Efforts(machine)
        self._advice = Advice(self.term, self.command, lang)
        self._effort_rows: dict[Effort, int] = {}
        self.elements = {id: n for n, id in enumerate(machine.netlist.edges)}
        self.commands: dict[Command, int] = {}
        self._variants = [machine]
        self._needs: dict[tuple[object, ...], int] = {}
        self._nested: dict[int, tuple[int, Expr]] = {}  # by identity, which is quicker than by value
        self._flats: dict[tuple[int, ...], int] = {}
        self._terms: dict[tuple[int, ...], int] = {}

    def term(self, expr: Expr) -> int:
        """~(2n) says that bit n is set, and ~(2n + 1) that it is clear. From 0 up it is a row of `terms`.

        A row is 1 for all or 0 for any, and then its parts.
        """
        conj, pos, neg, rest = expr
        if not rest:
            return self._flat(conj, pos, neg)
        if id(expr) not in self._nested:
            own = [self._flat(conj, pos, neg)] if pos or neg else []
            self._nested[id(expr)] = self._row(conj, [*own, *map(self.term, rest)]), expr
        return self._nested[id(expr)][0]

    def _row(self, conj: bool, parts: list[int]) -> int:
        return parts[0] if len(parts) == 1 else place(self._terms, (int(conj), *parts))

    def _flat(self, conj: bool, pos: int, neg: int, first: int = 0) -> int:
        """The masks count from bit `first`, which keeps them short.

        Many bits are cut in two at a round place, so that conditions which are much alike share rows.
        """
        mask = pos | neg
        highest = mask.bit_length() - 1
        if mask and mask == 1 << highest and not (pos and neg):  # Most conditions are about one bit.
            return _bit_term(first + highest, is_clear=bool(neg))
        skip = max(0, (mask & -mask).bit_length() - 1)
        key = _, pos, neg, first = conj, pos >> skip, neg >> skip, first + skip
        if (found := self._flats.get(key)) is not None:
            return found
        if mask.bit_count() <= _FEW_BITS:
            parts = [_bit_term(first + bit, is_clear=False) for bit in indices(pos)]
            parts += [_bit_term(first + bit, is_clear=True) for bit in indices(neg)]
        else:
            last = first + (pos | neg).bit_length() - 1
            shift = (first ^ last).bit_length() - 1
            low = (1 << ((last >> shift << shift) - first)) - 1
            parts = [self._flat(conj, pos & half, neg & half, first) for half in (low, ~low)]
        return self._flats.setdefault(key, self._row(conj, parts))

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
        circuits = {id(circuit): n for n, circuit in enumerate(machine.netlist.circuits)}
        return {
            "bits": max(len(variant.bits) for variant in self._variants),
            "start": list(indices(machine.start)),
            "variants": [first, *({k: v for k, v in other.items() if v != first[k]} for other in others)],
            "circuits": [circuit.title_words.spoken(self.lang) for circuit in machine.netlist.circuits],
            "elements": [
                [edge.element.id, circuits[id(edge.circuit)], weight(machine, edge.element)]
                for edge in machine.netlist.edges.values()
            ],
            "surges": self._surges(),
            "commands": [str(command) for command in self.commands],
            "advice": self._advice.as_json(),
            "efforts": list(self._effort_rows),
            "needs": list(self._needs),
            "terms": list(self._terms),
        }

    def _variant(self, machine: Machine) -> Json:
        coils: dict[str, list[int]] = {}
        for n, path in enumerate(machine.paths):
            for part in dict.fromkeys(coil.part for coil in path.coils):
                coils.setdefault(part, []).append(n)
        return {
            "events": [self._event(event) for event in machine.events],
            "advice": self._advice.of_events(machine),
            "stuck": list(self._advice.dead_ends(machine)),
            "cases": [self._case(prop, case) for prop in machine.properties for case in prop.cases],
            "conducts": [self.term(machine.conducts[id]) for id in self.elements],
            "paths": [
                [
                    path.source.name * (path.source.kind == "inductor"),
                    [self.elements[e.id] for e in path.elements],
                ]
                for path in machine.paths
            ],
            "coils": list(coils.items()),
            "broken": [
                self.elements[fault.target] for fault in machine.faults if fault.kind is Failure.BROKEN
            ],
        }

    def _case(self, prop: Property, case: Case) -> list[object]:
        """The names of the parties that hold stand between the two texts."""
        parties = [[party.name, self.term(party.holds)] for party in case.parties]
        bad = None if parties else self.term(case.bad)
        ending = f"{case.ending.spoken(self.lang)} ({prop.name})"
        return [bad, int(prop.settled), case.says.spoken(self.lang), parties, ending]

    def _event(self, event: Event) -> list[object]:
        effect = list(indices(event.sets)), list(indices(event.clears))
        needs = [
            place(self._needs, (self.term(n.holds), n.why.spoken(self.lang), n.coil, int(n.assumed)))
            for n in event.needs
        ]
        effort = place(self._effort_rows, self._efforts.of(event))
        return [self.command(event.command), event.actor, self.term(event.guard), *effect, needs, effort]

    def _surges(self) -> list[object]:
        """Each command that turns an inductor, with that inductor and the contacts of its blokknop."""
        machine = self.machine
        contacts: dict[str, list[tuple[int, bool]]] = {}
        for id, (element, *_) in machine.netlist.edges.items():
            if isinstance(element, Contact):
                contacts.setdefault(element.part, []).append(
                    (self.elements[id], Push.PRESSED in element.closed)
                )
        return [
            [
                self.command(Command(Verb.WORK if button.neighbour else Verb.CRANK, button.name)),
                names.inductor(button.post, button.neighbour),
                [contact for part in _pressed(button) for contact in contacts.get(part, ())],
            ]
            for button in machine.design.instrument.buttons
        ]


def _bit_term(bit: int, *, is_clear: bool) -> int:
    """Returns the term which says that one bit is set, or that it is clear."""
    return ~(2 * bit + is_clear)


def _pressed(button: Button) -> list[str]:
    """Returns the parts that a neighbour holds down while he cranks. The machine knows our own."""
    return [names.blokknop(button.name), *map(names.werkcontact, button.vensters)] if button.neighbour else []
