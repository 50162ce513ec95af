"""The circuits that the text calls wrong fail as it says, and every property of the proof can be refuted."""

from dataclasses import replace

import pytest

from bench.scenarios import machine, safely, work
from bench.stations import example, joint, open_line, signal
from bench.wiring import bridged, contact, replaced, wire_for
from stelknop.circuits.wire import wire
from stelknop.verify.proof.decide import decide
from stelknop.verify.simulator.script import Session

TWO_WAY = signal("2", 1.5, "left"), signal("1", 1.5), signal("4", 4.0, "left"), signal("3", 4.0)
ENTERING = "train enters v.A; train enters 1-3; train clears v.A"
ONWARD = "train advances 1-3; train clears 1-3"


def refuted(station, only=None):
    """The property that the proof's scenario breaks, when it is replayed."""
    whole = machine(station)
    asked = tuple(prop for prop in whole.properties if only in (None, prop.name))
    _, scenario = decide(replace(whole, properties=asked), noodknop=False)
    session = Session(whole)
    replies = [session.run(line) for line in scenario.text().splitlines()]
    broken = scenario.harm.property.name
    assert any(reply.status == "unsafe" and f"({broken})" in reply.message for reply in replies)
    return broken


@pytest.mark.parametrize(
    ("name", "more"), [("elzenvliet", {"atb-converter"}), ("veenweg", {"atb-far-end", "atb-duo"})]
)
def test_the_examples_are_proved_without_a_warning(name, more):
    station = example(name)
    result = station.prove()
    assert result["verdict"] == "proved"
    asked = {"atb-signal", "atb-following", "atb-locked", "atb-points"}
    assert asked | more <= {p["name"] for p in result["properties"]}
    assert [finding for finding in station.findings if finding.severity != "note"] == []


def with_a_free_key(station):
    """The station with the track relays left out of the sleutelkastje of point 9."""
    return bridged(station, *(id for id in station.netlist.edges if id.startswith("sleutelkastje:9:TR_")))


@pytest.mark.rule("AT8")
def test_one_nwpr_contact_in_the_middle_codes_an_unlocked_point():
    """In the text, nothing keeps the key in while a train is in the block."""
    line = open_line(*TWO_WAY, joint(2.0, "XT"), joint(2.3, "YT"), sidings=[("9", 2.1)], both=True)
    sound = with_a_free_key(line)
    one, two, middle = "codelijn:1-3:NWPR_9", "codelijn:1-3:NWPR_9.2", "codelijn:1-3:TR_XT.2"
    moved = contact("middle", "NWPR 9", 1), sound.netlist.edges[middle].element
    wrong = replaced(sound, {one: (wire_for(one),), two: (wire_for(two),), middle: moved})
    script = f"{ENTERING}; unlock 9; expect NWPR 9 down; expect cab 1-3 none; {ONWARD}; expect cab 1-3"
    safely(sound, f"{script} none")
    assert "XT is coded while point 9 is not laid and locked" in work(wrong, f"{script} 120")[1]


@pytest.mark.rule("AT7")
def test_without_the_sr_contact_code_is_sent_after_the_train():
    sound = open_line(*TWO_WAY, joint(3.0, "XT"), both=True)
    script = f"{ENTERING}; expect SR 1 up"
    safely(sound, script)
    assert "is fed from behind the train on 1-3" in work(bridged(sound, "codelijn:1-3:SR_1"), script)[1]


@pytest.mark.rule("AT9")
def test_without_the_tsr_contact_code_is_sent_after_a_train_that_has_crossed():
    """The text's figure has no SR contact. With one, the TSR is a second guard, so the SR has failed here."""
    sound = open_line(*TWO_WAY, {"aki": "Weg", "km": 2.5}, both=True)
    failed = "stick SR 1 down"
    crossed = f"{ENTERING}; {ONWARD}; {ONWARD}; expect TR CT up; expect TSR CT up; {failed}"
    safely(sound, f"{crossed}; expect cab 1-3 120")
    assert "DT is fed from behind" in work(bridged(sound, "codelijn:1-3:TSR_CT"), crossed)[1]


@pytest.mark.rule("AT3", "AT9")
def test_the_loop_of_an_aki_is_precoded_and_keeps_the_other_coil_dead():
    """With both coils live, the CR stands still and the train gets no code."""
    sound = open_line(*TWO_WAY, {"aki": "Weg", "km": 2.5}, both=True)
    script = f"{ENTERING}; expect TR CT up; expect code CT 120; train advances 1-3"
    safely(sound, f"{script}; expect cab 1-3 120; train clears 1-3; expect cab 1-3 120")
    wrong = bridged(sound, "codelijn:1-3:TPR_BT")
    assert "both coils of CR B/D" in work(wrong, f"{script}; expect cab 1-3 none")[1]


def guarded_crossing():
    """The text's approach section is BT here, its loop CT, and its signal 3."""
    return open_line(signal("1", 1.5), signal("3", 2.98), {"aki": "Weg", "km": 3.0}, signal("5", 4.5))


def without_btp(station):
    """The station as if the loop's TPR were always up, in the track circuit before the loop."""
    edges = station.netlist.edges.values()
    contacts = [edge.element for edge in edges if edge.circuit.title == "Spoorstroomloop BT"]
    btp = [element for element in contacts if getattr(element, "part", None) == "TPR CT"]
    assert len(btp) == 2
    always_up = {c.id: (wire_for(c.id) if 1 in c.closed else replace(c, closed=frozenset()),) for c in btp}
    return replaced(station, always_up)


BCLR, SR = "codelijn:3-5:BCLR_3", "codelijn:3-5:SR_3"


@pytest.mark.rule("AT10")
def test_a_btr_contact_for_bclr_and_sr_codes_towards_a_red_signal():
    """The BTP contact of the next test is left out of both, for it would mask the harm."""
    sound = without_btp(guarded_crossing())
    wrong = replaced(sound, {BCLR: (contact("BTR", "TR CT", 0),), SR: (wire_for(SR),)})
    script = f"stick TR CT down; expect signal 3 red; {ENTERING}; expect cab 1-3"
    safely(sound, f"{script} none")
    session, _ = work(wrong, f"{script} 120")
    assert (session.sim.shown("signal 3"), session.sim.shown("speed 1-3")) == ("red", "135")


@pytest.mark.rule("AT10")
def test_btp_contacts_keep_the_code_from_a_train_behind_one_on_the_crossing():
    sound = guarded_crossing()
    script = f"{ENTERING}; train enters 3-5; train clears 1-3; expect cab 3-5 120; {ENTERING}; expect cab 1-3"
    safely(sound, f"{script} none")
    assert "gets a code towards 3 at danger" in work(without_btp(sound), f"{script} 120")[1]


@pytest.mark.rule("AT10")
def test_the_bclr_stays_down_if_the_signal_was_yellow():
    yellow = "stick HR 5 down; expect signal 3 yellow"
    safely(
        guarded_crossing(), f"{yellow}; {ENTERING}; train enters 3-5; expect BCLR 3 down; expect cab 3-5 none"
    )


@pytest.mark.parametrize(
    ("name", "without", "broken"),
    [
        ("elzenvliet", "codelijn:naar_D2:HR_D2", "atb-signal"),
        ("elzenvliet", "codelijn:naar_D2:TR_KT.2", "atb-following"),
        ("elzenvliet", "codelijn:102-A:NWCR_3", "atb-points"),
        ("veenweg", "codelijn:1-3:SR_2", "atb-far-end"),
        ("veenweg", "codelijn:1-3:TPR_DT", "atb-duo"),
    ],
)
def test_the_proof_refutes_a_bridged_contact(name, without, broken):
    assert refuted(bridged(example(name), without)) == broken


def test_the_proof_refutes_a_bridged_nwpr_contact_once_the_key_is_free():
    """A free key also lets the point be thrown under a train, so only the code's property is asked."""
    held = bridged(example("veenweg"), "codelijn:1-3:NWPR_9")
    assert held.prove()["verdict"] == "proved"
    assert refuted(with_a_free_key(held), only="atb-locked") == "atb-locked"


def test_the_proof_refutes_a_transmitter_that_is_too_fast_for_the_points_under_the_train():
    station, id = example("elzenvliet"), "codelijn:naar_104:CT_180_104"
    faster = replace(station.netlist.edges["codelijn:naar_104:CT_120_104"].element, id=id)
    assert refuted(replaced(station, {id: (faster,)})) == "atb-points"


def test_the_proof_refutes_a_converter_that_is_wrongly_shared():
    design = example("elzenvliet").design
    fitted = dict(design.atb.equipment)
    fitted["MT"] = replace(fitted["MT"], converter=fitted["LT"].converter)  # LT pre-codes MT
    design = replace(design, atb=replace(design.atb, equipment=fitted))
    assert refuted(replace(example("elzenvliet"), design=design, netlist=wire(design))) == "atb-converter"
