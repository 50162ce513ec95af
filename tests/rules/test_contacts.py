"""The wisselstraatcontacten (CT1 to CT5)."""

from collections import Counter
from dataclasses import replace

import pytest

from bench.scenarios import play
from bench.stations import station
from bench.wiring import angles, remarks, rewired
from stelknop.circuits.elements import Contact

# From the course text: where each circuit's row starts. A row is n, n + 1, n + 50 and n + 51.
FIRST = {"inductorstroom": 201, "koppelstroom": 205, "sperstroom": 209, "spoorstaafstroom": 213}
RESERVE = {circuit: start + 2 for circuit, start in FIRST.items()}
FIRST["veiligmelding"] = 217
ELECTRIC = ["beekdal", "heidehoek", "oudega", "sluisberg", "veldzicht", "zeehaven"]


def row(start):
    return {start, start + 1, start + 50, start + 51}


def numbered(of, prefix):
    elements = (edge.element for edge in of.netlist.edges.values())
    return [e for e in elements if isinstance(e, Contact) and e.part.startswith(prefix) and e.number]


@pytest.mark.rule("CT1")
@pytest.mark.parametrize("name", ELECTRIC)
def test_a_circuit_fills_its_own_places_and_then_only_reserves(name):
    contacts = numbered(station(name), "knob")
    assert contacts and max(Counter((c.part, c.number) for c in contacts).values()) == 1
    reserves = set().union(*map(row, RESERVE.values()))
    for contact in contacts:
        ours = {c.number for c in contacts if (c.part, c.use) == (contact.part, contact.use)}
        own = row(FIRST[contact.use]) if contact.use in FIRST else set()
        assert contact.number in own or (own <= ours and contact.number in reserves)


@pytest.mark.rule("CT1")
def test_a_sleutelkastje_borrows_a_reserve_place():
    borrowed = [c.number for c in numbered(station("beekdal"), "knob") if c.use == "sleutelkastje"]
    assert borrowed and all(any(number in row(start) for start in RESERVE.values()) for number in borrowed)


@pytest.mark.rule("CT2")
@pytest.mark.parametrize(("linialen", "used"), [(9, True), (10, False)])
def test_ten_linialen_do_without_the_top_block(linialen, used):
    top = [205, 206, 255, 256]
    beekdal = station("beekdal", frame={"linialen": linialen}, catalogue={"top_block": top})
    assert any(contact.number in top for contact in numbered(beekdal, "knob")) == used


@pytest.mark.rule("CT3")
def test_each_beugel_closes_at_its_angle_and_stays_closed():
    contacts = numbered(station("oudega"), "knob")
    found = {
        (contact.beugel, angles(contact)[0], angles(contact)[-1]) for contact in contacts if contact.beugel
    }
    assert found == {(2, 10, 90), (3, 20, 90), (35, 90, 90)}
    assert {(0,), (30,), (45,)} <= {tuple(angles(contact)) for contact in contacts}


@pytest.mark.rule("CT4")
def test_two_contacts_of_one_knob_in_series_are_found_and_never_designed():
    assert [name for name in ELECTRIC if ("warning", "CT4") in remarks(station(name))] == []
    doubled = {"R1:v._A:A-D2@20": lambda contact: (contact, replace(contact, id="extra"))}
    assert ("warning", "CT4") in remarks(rewired(station("beekdal"), doubled))


@pytest.mark.rule("CT5")
def test_one_contact_of_a_controlemagneet_serves_all_the_routes_of_a_station_end():
    # Four routes run over point 1, and all start at its end of the station.
    heidehoek = station(
        "heidehoek", movements=[{"from": a, "to": b} for a, b in [("A", "D1"), ("C1", "A"), ("C2", "A")]]
    )
    assert [contact.number for contact in numbered(heidehoek, "controlemagneet 1")] == [331]


@pytest.mark.rule("CT5")
def test_a_repeater_carries_the_conditions_that_the_magnet_has_no_room_for():
    middelveen = station("middelveen", catalogue={"magnet_contacts": 1})
    assert max(Counter(contact.part for contact in numbered(middelveen, "controlemagneet")).values()) == 1
    magnet = next(
        f"controlemagneet {unit.name}"
        for unit in middelveen.design.needs["A-D3"]
        if f"repeater controlemagneet {unit.name} no. 1" in middelveen.netlist.parts
    )
    play(middelveen, f"turn A-D3 to 90\nexpect arm A clear\nstick {magnet} down\nexpect arm A danger")
