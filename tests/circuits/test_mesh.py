"""Many lines that lead to many tracks, whose rails and relay sets the inschakelrelais join in a mesh."""

import pytest

import stelknop
from generate import text
from stelknop.circuits import names
from stelknop.circuits.flow import Apart, find_paths, meshed_routes
from stelknop.verify.machine.assemble import assemble, with_faults
from stelknop.verify.machine.faults import Failure, Fault
from stelknop.verify.proof.induction import induct


def terminus(lines, tracks):
    """Returns a station under the wires, where all lines join in one throat that fans out to the tracks."""
    rows = {}
    for n in range(1, lines):
        home = {"signal": f"L{n}", "km": 1.0, "facing": "right", "kind": "home"}
        rows[f"l{n}"] = [{"line": f"L{n}", "km": 0.0}, home, {"branch": f"w{n}"}]
    rows["0"] = [
        {"line": "L0", "km": 0.0},
        {"signal": "L0", "km": 1.0, "facing": "right", "kind": "home"},
        *({"point": f"w{n}", "km": 2 - n / 10} for n in reversed(range(1, lines))),
        *({"point": f"o{n}", "km": 3 - n / 10} for n in reversed(range(1, tracks))),
        {"buffer": "J0", "km": 3.5},
    ]
    for n in range(1, tracks):
        rows[str(n)] = [{"branch": f"o{n}"}, {"buffer": f"J{n}", "km": 3.5}]
    return stelknop.loads(text({"format": 1, "station": "Kop", "electrified": True, "tracks": rows}))


@pytest.fixture(scope="module")
def mesh():
    return terminus(lines=3, tracks=4)


def test_a_small_mesh_keeps_all_its_sneak_paths():
    assert not meshed_routes(terminus(lines=2, tracks=4).design)


def test_no_path_through_a_mesh_needs_two_routes(mesh):
    """All routes share the throat, so each excludes every other."""
    relays = {names.switching_relay(route) for route in mesh.design.routes}
    paths = find_paths(mesh.netlist, Apart(mesh.design, mesh.design.nokken))
    assert len(relays) == 12
    assert max(len(relays.intersection(path.needs)) for path in paths) == 1
    assert mesh.prove()["verdict"] == "proved"


def test_nothing_is_proved_if_an_inschakelrelais_does_not_follow_its_knob(mesh):
    stuck = Fault(Failure.STAYS_UP, names.switching_relay("L0-J0"))
    outcome = induct(with_faults(assemble(mesh.design, mesh.netlist), [stuck]), 3, noodknop=False)
    assert "the inschakelrelais of L0-J0 is up only while it is set" in outcome.wrong
    assert not outcome.proved
