"""The exported model, read back here from the format's description, and given to ABC."""

import io
import random
import shutil
import subprocess
from dataclasses import replace

import pytest

import stelknop
from bench.stations import EXAMPLES, example, station
from stelknop.verify.logic.clauses import clauses_of
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.proof.aiger import aiger, proved_events
from stelknop.verify.proof.verdict import prove
from stelknop.verify.simulator.actions import perform
from stelknop.verify.simulator.exercise import exercise
from stelknop.verify.simulator.script import Session

SMALL = """
format: 1
station: Klein
tracks:
  1:
    - {line: A, km: 1}
    - {signal: A, km: 1.1, facing: right, kind: home}
    - {point: 1, km: 1.2}
    - {signal: C, km: 1.3, facing: left, kind: starter}
    - {buffer: J1, km: 1.6}
  2: [{branch: 1}, {buffer: J2, km: 1.6}]
"""
MUTANTS = ["A-J1:point:1", "C-A:point:1", "A-J1/A-J2:sper", "koppel:A-J2:controlemagneet_1"]


class Circuit:
    def __init__(self, data):
        stream = io.BytesIO(data)
        _, self.inputs, latches, outputs, gates = map(int, stream.readline().split()[1:])
        self.next, self.outputs = ([int(stream.readline()) for _ in range(n)] for n in (latches, outputs))

        def delta():
            byte = stream.read(1)[0]
            return byte if byte < 128 else byte - 128 + 128 * delta()

        first = 1 + self.inputs + latches
        self.gates = [((a := 2 * (first + i) - delta()), a - delta()) for i in range(gates)]

    def step(self, latches, number):
        """The next latches and the present outputs."""
        values = [
            0,
            *(number >> i & 1 for i in range(self.inputs)),
            *(latches >> i & 1 for i in range(len(self.next))),
        ]
        for a, b in self.gates:
            values.append((values[a >> 1] ^ a & 1) & (values[b >> 1] ^ b & 1))
        after, broken = ([values[x >> 1] ^ x & 1 for x in xs] for xs in (self.next, self.outputs))
        return sum(bit << i for i, bit in enumerate(after)), broken


@pytest.mark.parametrize(
    ("name", "without"), [("heidehoek", []), ("wolfskuil", []), (SMALL, MUTANTS)], ids=range(3)
)
def test_the_simulator_and_the_model_step_alike(name, without):
    of, dice = station(name), random.Random(1)
    machine, circuit = assemble(of.design, of.netlist, without), Circuit(of.aiger(without))
    events, session = proved_events(machine), Session(machine)
    sim, numbers = session.sim, {id(event): number for number, event in enumerate(events)}
    for command, *_ in next(iter(exercise(machine)[0].values())):
        perform(sim, command)
    for _ in range(150):
        sim.do(dice.choice([event.command for event in events if event.guard.holds(sim.state)]))
    state, harms = machine.start, 0
    for event in sim.log:
        settled = not any(e.guard.holds(state) for e in machine.moving if e.actor == "relay")
        latches, broken = circuit.step(state ^ machine.start, numbers[id(event)])
        assert latches ^ machine.start == event.after(state)
        expected = {prop.name for prop, _ in machine.broken(state, settled)}
        assert {prop.name for prop, bad in zip(machine.properties, broken, strict=True) if bad} == expected
        barred = [e for e in events if not e.guard.holds(state) or not (settled or e.actor == "relay")]
        assert (
            circuit.step(state ^ machine.start, numbers[id(dice.choice(barred))])[0] == state ^ machine.start
        )
        state, harms = event.after(state), harms + bool(expected)
    assert bool(harms) == bool(without)


def abc(folder, model, script):
    """What ABC prints. It exits 0 whatever it finds."""
    if not shutil.which("berkeley-abc"):
        pytest.skip("berkeley-abc is not installed")
    (folder / "model.aig").write_bytes(model)
    command = ["berkeley-abc", "-c", f"read model.aig; {script}"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def is_confirmed(folder, certificate):
    """No output is true at rest, and none becomes true in one step from a state where all are false."""
    output = abc(folder, certificate, "orpos; bmc3 -F 1; ind -F 2 -C 0")
    return "No output asserted in 1 frames" in output and "Networks are equivalent" in output


@pytest.mark.parametrize("without", [[], *([id] for id in MUTANTS)], ids=str)
def test_abc_agrees(tmp_path, without):
    output = abc(tmp_path, station(SMALL).aiger(without), "pdr -T 120")
    said = "proved" if "Property proved" in output else "unsafe" if "was asserted" in output else output
    assert said == station(SMALL).prove(without)["verdict"] == ("unsafe" if without else "proved")


@pytest.mark.parametrize("name", EXAMPLES)
def test_abc_confirms_the_certificate(tmp_path, name):
    assert is_confirmed(tmp_path, example(name).aiger(certificate=True))


def test_a_certificate_is_the_model_with_one_more_output():
    model, certificate = (Circuit(station(SMALL).aiger(certificate=choice)) for choice in (False, True))
    assert (certificate.next, certificate.outputs[:-1]) == (model.next, model.outputs)
    assert station(SMALL).aiger(certificate=True).endswith(b" invariant\n")


@pytest.mark.parametrize("name", ["A-D1 is held for its train", "relay 3 has seen the train on A-D1"])
def test_abc_rejects_a_certificate_with_a_lemma_taken_out(tmp_path, name):
    machine = assemble(example("heidehoek").design, example("heidehoek").netlist)
    outcome = prove(machine).outcome
    [claim] = [lemma.claim for lemma in machine.lemmas if lemma.name == name]
    fewer = [clause for clause in outcome.clauses if clause not in clauses_of(claim)]
    assert not is_confirmed(tmp_path, aiger(machine, replace(outcome, clauses=fewer)))


def test_an_unsafe_station_has_no_certificate():
    with pytest.raises(stelknop.StationError, match="PR1: there is no certificate"):
        station(SMALL).aiger(MUTANTS[0], certificate=True)
