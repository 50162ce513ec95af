"""The distant under the home signal (DT1 to DT4). At Veldzicht, D1v hangs under A and announces D1."""

from dataclasses import replace

import pytest

from bench.scenarios import play
from bench.stations import station, warnings
from bench.wiring import contacts, over, paths

BOTH_CLEAR = "lay A-D1\nturn A-D1 to 90\nturn D1-B to 90\nexpect arm D1v clear\n"
ARM_PROOFS = pytest.mark.parametrize("proof", ["arm", "veiligmelding"])


def veldzicht(proof):
    return station("veldzicht", practice={"arm_proof": proof})


def field(route):
    return station("veldzicht").design.frame.settings[route][0].field


@pytest.mark.rule("DT1")
@ARM_PROOFS
@pytest.mark.parametrize(("first", "second"), [("A-D1", "D1-B"), ("D1-B", "A-D1")])
def test_it_is_clear_only_while_both_signals_are(proof, first, second):
    play(
        veldzicht(proof),
        f"""
        lay A-D1
        turn {first} to 90
        expect arm D1v danger
        turn {second} to 90
        expect arm D1v clear
        turn {first} to 45
        expect arm D1v danger
        expect motor D1v back
        """,
    )


@pytest.mark.rule("DT1")
def test_one_relay_switches_its_motor_and_its_koppelstroom():
    assert over(station("veldzicht"), "arm D1v") == {"voorseinrelais D1v"}
    assert over(station("veldzicht"), "motor D1v") == {"voorseinrelais D1v", "motor D1v"}


@pytest.mark.rule("DT2")
def test_a_distant_that_sticks_holds_the_knob_of_the_home_signal_and_not_that_of_the_starter():
    play(
        station("veldzicht"),
        f"""{BOTH_CLEAR}
        stick motor D1v up
        turn D1-B to 0
        turn A-D1 to 0   => motor_D1v is open
        """,
    )


@pytest.mark.rule("DT2")
def test_its_arm_contact_is_in_the_veiligmelding_of_the_home_signal_alone():
    assert "arm D1v" in over(station("veldzicht"), f"veiligmelding {field('A-D1')}")
    assert "arm D1v" not in over(station("veldzicht"), f"veiligmelding {field('D1-B')}")


@pytest.mark.rule("DT3")
def test_a_veiligmelding_contact_stands_in_behind_a_beugel_35():
    (path,) = paths(veldzicht("veiligmelding"), "voorseinrelais D1v")[:1]
    found = [contact.beugel or contact.part.split()[0] for contact in contacts(path)]
    assert found[-4:] == [35, "veiligmelding", 35, "veiligmelding"] and "arm" not in found
    assert warnings(veldzicht("veiligmelding"), "DT3") and not warnings(veldzicht("arm"), "DT3")


@pytest.mark.rule("DT3")
@pytest.mark.parametrize(("proof", "outcome"), [("arm", ""), ("veiligmelding", "!! distant D1v is clear")])
def test_that_is_not_as_safe_as_an_arm_contact(proof, outcome):
    play(
        veldzicht(proof),
        f"""
        lay A-D1
        turn A-D1 to 90
        stick veiligmelding {field("D1-B")} down
        stick motor D1 down
        turn D1-B to 90 {outcome}
        expect arm D1 danger
        """,
    )


@pytest.mark.rule("DT4")
def test_fed_straight_from_a_fuse_it_would_stay_clear_under_an_arm_that_falls():
    sound = veldzicht("veiligmelding")
    play(sound, f"{BOTH_CLEAR}stick controlemagneet 1 down\nexpect arm A.1 danger\nexpect arm D1v danger")

    def from_the_battery(circuit):
        (_, *relay), *others = circuit.rungs
        return replace(circuit, rungs=((sound.netlist.poles["+34 V"], *relay), *others))

    circuits = [from_the_battery(c) if c.kind == "dubbele trekking" else c for c in sound.netlist.circuits]
    changed = replace(sound, netlist=replace(sound.netlist, circuits=tuple(circuits)))
    play(changed, f"{BOTH_CLEAR}stick controlemagneet 1 down !! distant D1v is clear\nexpect arm A.1 danger")


@pytest.mark.rule("DT4")
def test_a_home_signal_that_barriers_can_drop_is_proved_without_arm_contacts():
    assert veldzicht("veiligmelding").prove()["verdict"] == "proved"
