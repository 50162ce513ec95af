"""The proved model as binary AIGER, for a second opinion.

The inputs are the number of the event to take, in binary; nothing happens when that event cannot. Latch i is
true when bit i differs from rest. Each output is a safety property, true when it is broken. A certificate has
one more output, which is true when the invariant of the proof is broken.
"""

from collections.abc import Iterable, Mapping

from stelknop.verify.logic.clauses import masks
from stelknop.verify.logic.conditions import Expr, indices
from stelknop.verify.logic.events import Actor, Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.induction import Outcome

# In AIGER, literal 2n is variable n and 2n + 1 its negation. Variable 0 is the constant false.
_FALSE = 0
_TRUE = 1


def proved_events(machine: Machine) -> list[Event]:
    """Returns the events that the proof covers, in the order of their numbers."""
    return [event for event in machine.events if event.actor.is_proved]


def _negated(literal: int) -> int:
    return literal ^ 1


class _Circuit:
    """An and-inverter graph. `bits` has the literal that is true when each bit of the state is set."""

    def __init__(self, inputs: int, machine: Machine) -> None:
        self.inputs = inputs
        self.first_gate = 1 + inputs + len(machine.bits)
        self.bits = [2 * (1 + inputs + i) ^ (machine.start >> i & 1) for i in range(len(machine.bits))]
        self.gates: dict[tuple[int, int], int] = {}
        self._known: dict[int, tuple[int, Expr]] = {}  # by id, which the condition in the value keeps valid

    def all(self, literals: Iterable[int]) -> int:
        result = _TRUE
        for literal in literals:
            low, high = sorted((result, literal))
            if low in (_FALSE, _negated(high)):
                return _FALSE
            fresh = 2 * (self.first_gate + len(self.gates))
            result = high if low in (_TRUE, high) else self.gates.setdefault((high, low), fresh)
        return result

    def any(self, literals: Iterable[int]) -> int:
        return _negated(self.all(map(_negated, literals)))

    def of(self, condition: Expr) -> int:
        if id(condition) not in self._known:
            parts = [self.bits[i] for i in indices(condition.pos)]
            parts += (_negated(self.bits[i]) for i in indices(condition.neg))
            parts += map(self.of, condition.rest)
            self._known[id(condition)] = self.all(parts) if condition.conj else self.any(parts), condition
        return self._known[id(condition)][0]

    def inputs_spell(self, number: int) -> int:
        return self.all(2 * (1 + i) ^ (~number >> i & 1) for i in range(self.inputs))


def aiger(machine: Machine, invariant: Outcome | None = None) -> bytes:
    """Returns the model. With the outcome of a proof, it is a certificate of that proof."""
    events = proved_events(machine)
    circuit = _Circuit(max(len(events) - 1, 1).bit_length(), machine)
    settled = _negated(
        circuit.any([circuit.of(event.guard) for event in events if event.actor is Actor.RELAY])
    )
    latches = _latches(circuit, machine, events, settled)
    outputs = {}
    for prop in machine.properties:
        is_broken = circuit.any([circuit.of(case.bad) for case in prop.cases])
        outputs[prop.name] = circuit.all([is_broken, settled if prop.settled else _TRUE])
    if invariant:
        broken = [circuit.of(Expr(True, neg, pos)) for pos, neg in map(masks, invariant.clauses)]
        broken += (circuit.of(separation.broken) for separation in invariant.separations)
        outputs["invariant"] = circuit.any(broken)
    return _encoded(circuit, latches, outputs)


def _latches(circuit: _Circuit, machine: Machine, events: list[Event], settled: int) -> list[int]:
    """Returns the next value of each latch."""
    setting: dict[int, list[int]] = {}
    clearing: dict[int, list[int]] = {}
    for number, event in enumerate(events):
        chosen = circuit.inputs_spell(number)
        happens = circuit.all([chosen, circuit.of(event.guard), settled if event.actor.waits else _TRUE])
        for changes, mask in ((setting, event.sets), (clearing, event.clears)):
            for i in indices(mask):
                changes.setdefault(i, []).append(happens)
    latches = []
    for i, bit in enumerate(circuit.bits):
        stays = circuit.all([bit, _negated(circuit.any(clearing.get(i, ())))])
        latches.append(circuit.any([stays, *setting.get(i, ())]) ^ (machine.start >> i & 1))
    return latches


def _encoded(circuit: _Circuit, latches: list[int], outputs: Mapping[str, int]) -> bytes:
    gates = len(circuit.gates)
    header = f"aig {circuit.first_gate - 1 + gates} {circuit.inputs} {len(latches)} {len(outputs)} {gates}"
    data = bytearray("".join(f"{line}\n" for line in (header, *latches, *outputs.values())).encode())
    for (high, low), gate in circuit.gates.items():
        data += _varint(gate - high) + _varint(high - low)
    return bytes(data) + "".join(f"o{number} {name}\n" for number, name in enumerate(outputs)).encode()


def _varint(number: int) -> bytes:
    data = bytearray()
    while number > 0x7F:
        data.append(number & 0x7F | 0x80)
        number >>= 7
    return bytes([*data, number])
