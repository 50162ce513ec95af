"""The proved model as binary AIGER, for a second opinion.

The inputs are the number of the event to take, in binary; nothing happens when that event cannot. Latch i is
true when bit i differs from rest. Each output is a safety property, true when it is broken.
"""

from collections.abc import Iterable

from stelknop.verify.logic.conditions import Expr, indices
from stelknop.verify.machine.machine import Event, Machine


def proved_events(machine: Machine) -> list[Event]:
    """In the order of their numbers."""
    return [event for event in machine.events if event.actor not in ("sealed", "exception")]


class _Graph:
    def __init__(self, inputs: int, machine: Machine) -> None:
        self.first_gate = 1 + inputs + len(machine.bits)
        self.bits = [2 * (1 + inputs + i) ^ (machine.start >> i & 1) for i in range(len(machine.bits))]
        self.gates: dict[tuple[int, int], int] = {}

    def all(self, literals: Iterable[int]) -> int:
        result = 1
        for literal in literals:
            low, high = sorted((result, literal))
            if low == 0 or low == high ^ 1:
                return 0
            fresh = 2 * (self.first_gate + len(self.gates))
            result = high if low in (1, high) else self.gates.setdefault((high, low), fresh)
        return result

    def any(self, literals: Iterable[int]) -> int:
        return self.all(literal ^ 1 for literal in literals) ^ 1

    def of(self, condition: Expr) -> int:
        parts = [self.bits[i] for i in indices(condition.pos)] + [
            self.bits[i] ^ 1 for i in indices(condition.neg)
        ]
        return (self.all if condition.conj else self.any)([*parts, *map(self.of, condition.rest)])


def aiger(machine: Machine) -> bytes:
    events = proved_events(machine)
    inputs = max(len(events) - 1, 1).bit_length()
    graph = _Graph(inputs, machine)
    settled = graph.any([graph.of(event.guard) for event in events if event.actor == "relay"]) ^ 1
    changes: dict[tuple[int, bool], list[int]] = {}
    for number, event in enumerate(events):
        chosen = graph.all(2 * (1 + i) ^ (~number >> i & 1) for i in range(inputs))
        fires = graph.all([chosen, graph.of(event.guard), 1 if event.actor == "relay" else settled])
        for value, mask in ((True, event.sets), (False, event.clears)):
            for i in indices(mask):
                changes.setdefault((i, value), []).append(fires)
    latches = []
    for i, bit in enumerate(graph.bits):
        stays = graph.all([bit, graph.any(changes.get((i, False), ())) ^ 1])
        latches.append(graph.any([stays, *changes.get((i, True), ())]) ^ (machine.start >> i & 1))
    outputs = [
        graph.all([graph.any([graph.of(case.bad) for case in prop.cases]), settled if prop.settled else 1])
        for prop in machine.properties
    ]
    gates = len(graph.gates)
    header = f"aig {graph.first_gate - 1 + gates} {inputs} {len(latches)} {len(outputs)} {gates}"
    data = bytearray("".join(f"{line}\n" for line in (header, *latches, *outputs)).encode())
    for (high, low), gate in graph.gates.items():
        data += _varint(gate - high) + _varint(high - low)
    return bytes(data) + "".join(f"o{i} {prop.name}\n" for i, prop in enumerate(machine.properties)).encode()


def _varint(number: int) -> bytes:
    data = bytearray()
    while number > 0x7F:
        data.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes([*data, number])
