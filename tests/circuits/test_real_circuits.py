"""The circuits are those of an installation: rails are no switches, and a venster has one pair of coils."""

from collections import Counter

import pytest

from bench.scenarios import accepted, play
from bench.stations import EXAMPLES, errors, example, station, warnings
from bench.wiring import all_paths, contacts, paths
from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Axles, Coil, Fitting
from stelknop.circuits.states import Aspect
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.labels import labels
from stelknop.draw.sheets.contacts import contact_list
from stelknop.publish.lists.wires import ends_of, wires


def cores(path):
    return [element for element in path.elements if isinstance(element, Core)]


def written(of, kind):
    return [edge for edge in of.netlist.written.edges.values() if isinstance(edge.element, kind)]


@pytest.mark.rule("AR4")
def test_a_rail_has_a_feed_a_resistor_and_its_relay_across_the_rails():
    beekdal = example("beekdal")
    [path] = paths(beekdal, "R1 n. A")
    assert [e.kind for e in path.elements if isinstance(e, Fitting)] == [
        "fuse",
        "resistor",
        "rail",
        "return rail",
    ]
    relay = beekdal.netlist.written.edges[path.coils[0].id]
    [axles] = (edge for edge in written(beekdal, Axles) if edge.element.part == "rail circuit 1Aa")
    assert (relay.a, relay.b) == (axles.a, axles.b)
    # 34 V over 100 + 50 Ω, and four times 460 m of 0.8 mm²: from the post at 12.650 to 10 m before point 1A.
    amps = next(reading.amps for reading in beekdal.netlist.readings if reading.coil == relay.element.id)
    assert amps == pytest.approx(34 / (150 + 4 * 460 * 0.0175 / 0.8))


@pytest.mark.rule("AR4")
@pytest.mark.parametrize("electrified", [False, True])
def test_a_break_in_any_core_to_a_track_drops_its_relay(electrified):
    of = station("beekdal", electrified=electrified, practice={"insulated_tracks": {"3": "seinarmkoppeling"}})
    [path] = paths(of, "track relay 3")
    assert len(cores(path)) >= 3
    for core in cores(path):
        play(of, f"expect track relay 3 up\nbreak {core.id}\nexpect track relay 3 down")


@pytest.mark.rule("EL4")
def test_a_motorrelais_needs_its_local_winding_too():
    of = station("beekdal", electrified=True, practice={"insulated_tracks": {"3": "seinarmkoppeling"}})
    fittings = (edge.element for edge in written(of, Fitting))
    [local] = (fitting for fitting in fittings if fitting.part == "track relay 3")
    play(of, f"expect track relay 3 up\nbreak {local.id}\nexpect track relay 3 down")


@pytest.mark.rule("EL5")
@pytest.mark.parametrize("electrified", [False, True])
def test_the_relay_of_an_insulated_point_is_on_only_while_its_knob_is_worked(electrified):
    play(
        station("beekdal", electrified=electrified),
        """
        expect point relay 3 down
        press button 3
        expect point relay 3 up
        expect wisselknopspermagneet 3 up
        release button 3
        throw 3 reverse
        expect point 3 reverse
        expect point relay 3 down
        """,
    )


@pytest.mark.rule("AR3")
@pytest.mark.parametrize("name", EXAMPLES)
def test_a_venster_has_one_pair_of_coils(name):
    of = example(name)
    coils = Counter(edge.element.part for edge in written(of, Coil))
    assert [
        venster.name for venster in of.design.instrument.vensters if coils[f"venster {venster.name}"] != 1
    ] == []


@pytest.mark.rule("AR3")
@pytest.mark.parametrize(
    ("name", "return_", "used"),
    [("beekdal", "insulated", 3), ("beekdal", "earth", 2), ("heidehoek", "insulated", 4)],
)
def test_a_block_line_has_a_core_for_each_pair_of_vensters_and_one_return(name, return_, used):
    """A double line has a pair for each track. Under Blokstelsel A, each post frees three of the other's."""
    cables = station(name, practice={"return": return_}).netlist.installation.cables
    assert [cable.used for cable in cables if cable.hop.outer.name == "buurpost A"] == [used]


@pytest.mark.rule("AR3")
def test_a_werkcontact_changes_its_venster_over_between_inductor_and_return():
    beekdal = example("beekdal")
    named = labels(beekdal.netlist)
    ours = {c.id for path in all_paths(beekdal) for c in contacts(path, "werkcontact Voorbijg. bij A")}
    assert sorted(named[id].place for id in ours) == ["w1m", "w1v"]


@pytest.mark.rule("VM1")
@pytest.mark.parametrize(("return_", "pole"), [("earth", "aarde"), ("insulated", "−34 V")])
def test_a_clear_arm_lays_the_veiligmelding_to_earth_at_the_steller(return_, pole):
    of = station("beekdal", practice={"return": return_})
    earthing = [edge.element for edge in of.netlist.written.edges.values() if edge.b == pole]
    closed = {e.part: e.closed for e in earthing if getattr(e, "closed", None) and e.part.startswith("arm")}
    assert closed == dict.fromkeys(("arm A", "arm Av", "arm B", "arm Bv"), frozenset({Aspect.CLEAR}))


@pytest.mark.rule("AR5")
def test_the_sperstroom_goes_out_over_the_wire_of_the_veiligmelding():
    beekdal = example("beekdal")
    [sper], [melding] = paths(beekdal, "spermagneet 1"), paths(beekdal, "veiligmelding 1")
    assert cores(sper)[0] == cores(melding)[0]
    assert contacts(sper, "knob") == contacts(melding, "knob")
    play(beekdal, f"{accepted('A')}\nturn A-D2 to 90\nrun train A\nturn A-D2 to 0")


@pytest.mark.rule("MS2")
def test_a_shared_return_carries_the_current_of_the_lamps_too():
    beekdal = example("beekdal")
    [path] = paths(beekdal, "arm Av")
    by_itself = 34 / (100 + sum(core.ohms() for core in cores(path)))
    amps = next(reading.amps for reading in beekdal.netlist.readings if reading.coil == path.coils[0].id)
    assert 0.225 <= amps < by_itself - 0.005


@pytest.mark.rule("FR7")
def test_a_grendelknop_sits_in_the_field_of_its_relay():
    parts = example("oudega").netlist.parts.values()
    fields = {
        part.role.name: part.field for part in parts if part.role.name in ("LOCK_BUTTON", "GRENDEL_RELAY")
    }
    assert fields["LOCK_BUTTON"] == fields["GRENDEL_RELAY"] is not None


@pytest.mark.rule("VE9")
def test_a_venster_for_two_tracks_is_named_after_both():
    practice = {"insulated_tracks": {"1": "vensters", "3": "vensters"}}
    of = station("beekdal", apparatus="mechanical", practice=practice)
    assert "Van B op sp. 1 of 3" in of.design.instrument.named


def paired(name, **keys):
    return station(name, catalogue={"contact_numbers": "pairs"}, **keys)


@pytest.mark.rule("CT1")
@pytest.mark.parametrize("name", ["beekdal", "heidehoek", "sluisberg"])
def test_paired_numbers_are_odd_and_the_station_is_still_proved(name):
    of = paired(name)
    taken = [(contact["field"], contact["number"]) for contact in of.as_json()["contacts"]]
    assert len(set(taken)) == len(taken) and all(number % 2 for _, number in taken)
    assert of.prove()["verdict"] == "proved"


@pytest.mark.rule("CT1")
def test_two_numbers_are_the_two_ends_of_a_contact():
    netlist = paired("heidehoek").netlist
    named = labels(netlist)
    ends = {end for wire in wires(netlist) for end in ends_of(wire, netlist, named, "nl")}
    assert {"kn 1 · 205", "kn 1 · 206", "CM 1 · 331", "CM 1 · 332"} <= ends
    assert "kn 1 · 205/206" in map(str, named.values())
    assert [end for end in ends if "205/206" in end or "331/332" in end] == []


@pytest.mark.rule("CT1")
@pytest.mark.parametrize("reading", ["single", "pairs"])
def test_the_contact_sheet_says_which_reading_is_used(reading):
    of = station("heidehoek", catalogue={"contact_numbers": reading})
    note = contact_list(of.design, of.netlist, labels(of.netlist, "en"), Style(lang="en")).note
    assert f"contact_numbers: {reading}" in note and "does not settle" in note


@pytest.mark.rule("PN2")
def test_a_paired_contact_is_pinned_by_its_odd_number():
    keys = {"catalogue": {"contact_numbers": "pairs"}}
    pin = {"id": "koppel:A-D2:A-D2@30", "number": 208}
    assert "write 207" in errors("beekdal", frame={"contacts": [pin]}, **keys)["PN2"]
    of = station("beekdal", frame={"contacts": [pin | {"number": 207}]}, **keys)
    assert [c["number"] for c in of.as_json()["contacts"] if c["id"] == pin["id"]] == [207]


@pytest.mark.rule("PN2")
def test_a_pin_on_a_contact_that_is_gone_gets_a_warning():
    gone = {"id": "sper:A-D2/A-D3:A-D2+A-D3@20", "number": 209}
    [message] = warnings(station("beekdal", frame={"contacts": [gone]}), "PN2")
    assert gone["id"] in message and "remove it" in message
