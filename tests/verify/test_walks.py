"""Irregular stations are proved, and nobody who keeps the printed promises gets them into harm."""

import random

import pytest

from bench.scenarios import machine
from irregular import designable
from stelknop.verify.logic.commands import Verb
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.proof.verdict import prove
from stelknop.verify.simulator.exercise import exercise
from stelknop.verify.simulator.script import Session

STATIONS = dict(designable(range(36)))
STEPS = 100
NOISE = (0, 0.05, 0.1, 0.2, 0.4, 1)


def walks(of, runs, dice):
    """Yields each command with its reply, over one walk from rest for each level of noise.

    Pure chance seldom gets a train past a signal. So the operator tries to work one route after another, and
    the noise is how often anything else happens that the apparatus and the promises allow.
    """
    voluntary = [event for event in of.events if event.actor.is_proved and not event.actor.moves_by_itself]
    for noise in NOISE:
        session, plan = Session(of), []
        for _ in range(STEPS):
            allowed = [event.command for event in voluntary if event.guard.holds(session.sim.state)]
            if not allowed:
                break  # A route was cleared and put back without a train, and only a seal would free it.
            if not plan:
                plan = [event.command for step in dice.choice(runs) for event in step.events]
            while plan and plan[0] not in allowed:
                del plan[0]
            command = plan.pop(0) if plan and dice.random() >= noise else dice.choice(allowed)
            yield command, session.run(str(command))
        assert not session.sim.careless


@pytest.mark.parametrize("seed", STATIONS)
def test_a_walk_on_a_proved_station_stays_safe(seed):
    sound = machine(STATIONS[seed])
    proof = prove(sound)
    assert proof.verdict == "proved", proof.reason.en
    steps = list(walks(sound, list(proof.runs.values()), random.Random(seed)))
    assert [(str(command), reply.message) for command, reply in steps if not reply.ok] == []
    assert any(command.verb is Verb.TRAIN_PASSES for command, _ in steps)


def test_the_same_walks_do_find_harm_when_the_point_nokken_are_out():
    harmed = []
    for seed, station in STATIONS.items():
        nokken = [nok.id for nok in station.design.frame.nokken if nok.position]
        if nokken and len(harmed) < 8:
            runs, _ = exercise(machine(station))
            steps = walks(
                assemble(station.design, station.netlist, nokken), [*runs.values()], random.Random(seed)
            )
            harmed.append(any(reply.status == "unsafe" for _, reply in steps))
    assert sum(harmed) > len(harmed) / 2


def test_the_stations_have_every_kind_of_irregularity():
    designs = [station.design for station in STATIONS.values()]
    assert {design.station.mechanical for design in designs} == {True, False}
    blocks = {line.block for design in designs for line in design.station.lines.values()}
    assert blocks == {"none", "III", "A", "automatic"}
    assert any(hold.outside for design in designs for hold in design.instrument.holds)
    assert any(design.line_locks for design in designs)
    assert any(design.instrument.berths for design in designs)
    assert any(any(design.barriers_on.values()) for design in designs)
