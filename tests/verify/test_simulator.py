import json
import shlex

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bench.scenarios import play
from bench.stations import station
from stelknop.verify.logic.commands import Command, Verb


def open_loop(*without):
    """Heidehoek with no block to ask first."""
    return station("heidehoek", lines={"A": {}, "B": {}}).simulate(without)


def test_a_refusal_names_the_nok():
    play(
        open_loop(),
        """turn A-D2 to 90 => nok A-D2:point:1
        turn A-D1 to 90
        throw 1 reverse => nok A-D1:point:1
        turn B-C1 to 10 => A-D1 is set""",
    )


def test_a_refusal_names_the_open_contact_and_its_circuit():
    session = play(open_loop(), "slow point 1\nthrow 1 reverse")
    message = session.run("turn A-D2 to 90").message
    assert "nok 124" in message and "controlemagneet_1 is open" in message and "oppelstroom" in message
    play(session, "expect route A-D2 30\nquick point 1\nturn A-D2 to 90\nexpect arm A clear")


def test_taking_out_a_point_nok_is_seen():
    play(
        open_loop("A-D1:point:1"),
        "turn A-D1 to 90 !! 1 can be moved\nthrow 1 reverse\nexpect point 1 reverse",
    )


def test_bridging_a_controlemagneet_contact_is_seen():
    edges = station("heidehoek", lines={"A": {}, "B": {}}).netlist.edges
    (contact,) = (id for id in edges if id.startswith("koppel:") and id.endswith("controlemagneet_1"))
    play(open_loop(contact), "slow point 1\nthrow 1 reverse\nturn A-D2 to 90 !! is clear")


def test_the_simulator_lets_an_operator_be_careless_where_nothing_holds_the_route():
    loose = station("heidehoek", lines={"A": {}, "B": {}}, practice={"holding": "none"})
    play(loose, "turn A-D1 to 90\ntrain passes A\nturn A-D1 to 0\nthrow 1 reverse !! point 1 moves")


def test_a_motor_with_both_windings_fed_does_not_hang_it():
    session = play(open_loop(), "bridge motor:A:A-D1+A-D2@90\nexpect arm A danger\nthrow 1 reverse")
    assert session.sim.running_to_and_fro == "motor A"


@pytest.mark.parametrize(
    ("line", "status", "says"),
    [
        ("expect arm A clear", "failed", "arm A is danger, not clear"),
        ("expect refused throw 1 reverse", "failed", "not refused"),
        ("turn A-D11 to 90", "error", "A-D1"),
        ("turn A-D1 to 91", "error", "angles"),
        ("turn knob 1 to 90", "error", "name one of these throws"),
        ('work "Blok', "error", "quote"),
        ("run train A", "refused", "at danger"),
    ],
)
def test_mistakes_are_explained(line, status, says):
    reply = open_loop().run(line)
    assert reply.status == status and says in reply.message


@given(st.text(min_size=1))
@settings(derandomize=True, database=None, deadline=None)
def test_any_name_survives_spelling(name):
    assert shlex.split(str(Command(Verb.WORK, name)), comments=True) == ["work", name]
    assert shlex.split(str(Command(Verb.TURN, name, 90)), comments=True) == ["turn", name, "to", "90"]


@pytest.mark.parametrize("name", ["Uitrij {1}", "%s 'x' #2", "a\\b"])
def test_an_odd_signal_name_is_proved_and_refuted(name):
    odd = station("heidehoek", "signal: D1,", f"signal: {json.dumps(name)},")
    assert odd.prove()["verdict"] == "proved"
    without = [f"{name}-B:point:2"]
    session = odd.simulate(without)
    assert "unsafe" in [session.run(line).status for line in odd.prove(without)["scenario"].splitlines()]
