"""Points that are worked by motor from a lever frame."""

import pytest

from bench.scenarios import play
from bench.stations import errors, said, station

FAR = "{point: 2, km: 4.700}"
# Heidehoek with levers, and with its post 550 m from point 2.
KEYS = {"apparatus": "mechanical", "lines": {"A": {}, "B": {}}, "post": {"km": "4.150"}}


def with_motor():
    return station("heidehoek", FAR, "{point: 2, km: 4.700, worked: motor}", **KEYS)


@pytest.mark.rule("PO1")
def test_a_motor_reaches_where_wires_do_not():
    assert "give the point `worked: motor`" in errors("heidehoek", **KEYS)["PO1"]
    assert said(with_motor(), "PO1") == [] and with_motor().prove()["verdict"] == "proved"


def test_only_the_motor_point_has_a_circuit_and_only_its_routes_a_krukjesper():
    parts = with_motor().netlist.parts
    assert "controlemagneet 2" in parts and "controlemagneet 1" not in parts
    routes = with_motor().design.routes
    assert {name for name in routes if f"krukjesper {name}" in parts} == {"D1-B", "D2-B", "B-C1", "B-C2"}


@pytest.mark.rule("PO2")
def test_the_krukje_waits_for_the_blades():
    play(
        with_motor(),
        """stick "controlemagneet 2" down
        throw 2 reverse
        turn D2-B to 90 => krukjesper D2-B holds the krukje
        mend
        turn D2-B to 90
        expect "point 2" reverse
        throw 2 normal => holds it""",
    )


@pytest.mark.rule("PO2")
def test_without_its_krukjesper_a_signal_clears_over_moving_blades():
    edges = with_motor().netlist.edges
    bridged = [id for id in edges if id.startswith("krukjesper") and "controlemagneet" in id]
    assert with_motor().prove(without=bridged)["verdict"] == "unsafe"


@pytest.mark.rule("FR8")
def test_a_far_motor_point_is_insulated():
    knobs = {knob.name: knob.insulated for knob in with_motor().design.frame.knobs if knob.kind == "point"}
    assert knobs == {"1": False, "2": True}


def test_at_a_knob_frame_a_motor_changes_nothing():
    def design(*edits):
        return station("heidehoek", *edits).as_json() | {"findings": None}

    assert design(FAR, "{point: 2, km: 4.700, worked: motor}") == design()


def test_dalhoven_has_eighteen_routes_and_a_derailer_that_follows_its_motor_point():
    dalhoven = station("dalhoven").design
    assert len(dalhoven.routes) == 18
    assert {name for name, unit in dalhoven.units.items() if unit.motor} == {
        *("9", "11", "13A", "13B", "15A", "15B", "Ot2")
    }
