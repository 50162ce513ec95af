from dataclasses import replace

import pytest

from bench.stations import example, station
from stelknop.circuits.netlist import Coil, Contact
from stelknop.verify.machine.faults import Failure, Fault
from stelknop.verify.proof import faults
from stelknop.verify.proof.decide import Decision
from stelknop.verify.proof.induction import Outcome

HALT = """
format: 1
station: Halte
lines: {B: {block: III}}
tracks:
  1:
    - {buffer: J1, km: 1}
    - {signal: D, km: 1.2, facing: right, kind: starter}
    - {point: 1, km: 1.3}
    - {line: B, km: 3, traffic: out}
  2: [{branch: 1}, {derailer: S, km: 1.35}, {buffer: J2, km: 1.5}]
movements: [{from: D, to: B}]
"""


@pytest.fixture(scope="module")
def outcomes():
    halt = station(HALT)
    return {(o.fault, o.target): o for o in faults.analyse(halt.design, halt.netlist, jobs=1).outcomes}


def only(monkeypatch, of, chosen):
    monkeypatch.setattr(faults, "single_faults", lambda _: chosen)
    return faults.analyse(of.design, of.netlist, jobs=1).outcomes


def test_every_wire_fuse_relay_and_contact_is_tried(outcomes):
    netlist = station(HALT).netlist
    tried = {kind: {target for k, target in outcomes if k == kind} for kind, _ in outcomes}
    assert tried["broken wire"] | tried["blown fuse"] == set(netlist.edges)
    assert tried["bridged contact"] == {
        id for id, e in netlist.edges.items() if isinstance(e.element, Contact)
    }
    assert (
        tried["fails to pick up"]
        == tried["fails to drop"]
        >= {"R1 n. B", "controlemagneet 1", "spermagneet 1"}
    )


@pytest.mark.parametrize(
    ("fault", "target", "effect"),
    [
        ("fails to pick up", "controlemagneet 1", "safe failure"),
        ("fails to drop", "controlemagneet 1", "dangerous"),
        ("fails to pick up", "spermagneet 1", "safe failure"),
        ("fails to drop", "spermagneet 1", "dangerous"),
        ("fails to pick up", "R4 n. B", "safe failure"),
        ("fails to drop", "R5 n. B", "dangerous"),
        ("blown fuse", "zekering:motor_uitrijseinen", "safe failure"),
    ],
)
def test_effects_worked_out_by_hand(outcomes, fault, target, effect):
    assert outcomes[fault, target].effect == effect


def test_each_dangerous_fault_has_a_scenario_that_needs_the_fault(outcomes):
    for found in (found for found in outcomes.values() if found.effect == "dangerous"):
        lines = found.scenario.splitlines()[:-1]
        sound = [line for line in lines if not line.startswith(("break", "bridge", "stick"))]
        for script, harmed in ((lines, True), (sound, False)):
            session = station(HALT).simulate()
            assert ("unsafe" in [session.run(line).status for line in script]) == harmed, found.scenario
        assert found.practice


@pytest.mark.rule("DP2", "DP3")
def test_one_broken_coil_wire_defeats_the_obsolete_departure_and_not_the_modern(monkeypatch):
    """Defeated: the signal can be worked twice on one release."""

    def once_only(faulty, owners, worst=faults._worst):
        once = tuple(prop for prop in faulty.properties if prop.name == "block-once")
        decision = worst(replace(faulty, properties=once), owners)
        decision.outcome.proved |= {prop.name for prop in faulty.properties if decision.outcome.proved}
        return decision

    monkeypatch.setattr(faults, "_worst", once_only)
    found = {}
    for build in ("obsolete", "modern"):
        halt = station(HALT, practice={"departure": build})
        coils = [
            Fault(Failure.BROKEN, id)
            for id, edge in halt.netlist.edges.items()
            if isinstance(edge.element, Coil)
        ]
        found[build] = [o for o in only(monkeypatch, halt, coils) if o.effect in ("dangerous", "undecided")]
    assert found["modern"] == []
    assert any(
        "Bovenvenster" in o.target and o.effect == "dangerous" and o.accepted is False
        for o in found["obsolete"]
    )


def test_a_falsely_dropped_relay_5_was_accepted(outcomes):
    found = outcomes["fails to pick up", "R5 n. B"]
    assert (found.effect, found.accepted) == ("dangerous", True) and "remark 6" in found.practice


def test_a_fault_that_is_neither_proved_nor_refuted_is_undecided(monkeypatch):
    monkeypatch.setattr(faults, "decide", lambda *_, **__: Decision(Outcome()))
    (found,) = only(monkeypatch, station(HALT), [Fault(Failure.STAYS_UP, "spermagneet 1")])
    assert found.effect == "undecided"


def test_no_fault_of_a_small_station_stays_undecided(outcomes):
    assert [key for key, found in outcomes.items() if found.effect == "undecided"] == []


def test_a_fault_that_is_safe_from_rest_can_be_dangerous_under_a_train(outcomes):
    later = [found for found in outcomes.values() if found.effect == "dangerous" and not found.from_rest]
    assert later
    for found in later:
        commands = [line for line in found.scenario.splitlines() if not line.startswith(("#", "slow"))]
        assert not commands[0].startswith(("break", "bridge", "stick"))


def test_a_fault_that_lets_any_crank_free_a_venster_of_another_line_is_decided(monkeypatch):
    """The bovenvenster of Ontbl. A is blocked until the train is in, so no second release can follow."""
    bridged = Fault(Failure.BRIDGED, "inductor:Tr._binnen_v._A:werkcontact_Tr._binnen_v._A")
    [outcome] = only(monkeypatch, example("beekdal"), [bridged])
    assert outcome.effect == "harmless"
