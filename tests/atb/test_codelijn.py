"""A codelijn is two wires through the cabinets, and is drawn under its track."""

from collections import Counter
from functools import cache

import pytest

import stelknop
from atb.lines import with_open_lines
from bench.scenarios import safely, work
from bench.stations import designed, example, joint, open_line, said, signal
from bench.wiring import all_paths
from circuits.test_installation import assert_buildable
from draw.test_circuits import assert_sound
from stelknop.catalogue.atb import CR_COIL
from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Coil, Contact, Fitting
from stelknop.circuits.identity import Role
from stelknop.circuits.sites import SiteKind
from stelknop.draw.canvas.shapes import Text, flatten
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.diagrams import Drafter


def elements(station, title, kind):
    edges = station.netlist.edges.values()
    return [e.element for e in edges if e.circuit.title == title and isinstance(e.element, kind)]


def codelijnen(station):
    return [circuit for circuit in station.netlist.circuits if circuit.kind == "codelijn"]


@pytest.mark.rule("AT4", "AT7")
def test_veenwegs_first_block_has_two_wires_from_cabinet_to_cabinet():
    cores = elements(example("veenweg"), "Codelijn 1-3 en 2-B", Core)
    assert Counter(tuple(sorted(site.x for site in core.cable.hop)) for core in cores) == {
        (1000, 1490): 2,  # The post lies on the way.
        (1490, 1600): 2,
        (1600, 2000): 2,
        (2000, 2400): 2,
    }


@pytest.mark.rule("AT7", "AT10")
def test_both_directions_share_a_line_up_to_an_aki_between_signals():
    titles = [circuit.title for circuit in codelijnen(example("veenweg"))]
    assert titles == ["Codelijn 1-3 en 2-B", "Codelijn 3-5 en 4-2", "Codelijn 5-B en v.B", "Codelijn naar 1"]


@pytest.mark.parametrize("seed", [1, 5, 13, 23])
def test_no_line_on_the_open_track_has_a_third_wire(seed):
    station = designed(with_open_lines(seed))
    lines = [circuit for circuit in codelijnen(station) if not circuit.ladder.blocks[0].route]
    assert lines
    for circuit in lines:
        edges = (edge for edge in station.netlist.edges.values() if edge.circuit is circuit)
        hops = Counter(edge.element.cable.hop for edge in edges if isinstance(edge.element, Core))
        assert max(hops.values(), default=0) <= 2, circuit.title


@pytest.mark.rule("AT4")
def test_each_tg_and_codetransmitter_is_fed_in_its_own_cabinet():
    station = example("veenweg")
    sites, fed = station.netlist.installation.sites, {}
    for path in all_paths(station):
        for element in path.elements:
            is_tg = isinstance(element, Fitting) and element.kind == "rectifier"
            if is_tg or (isinstance(element, Coil) and element.part.role is Role.TRANSMITTER):
                assert sites[element.id] == path.source.site
                fed[element.label if is_tg else element.part] = path.source.site.x
    assert {name: fed[name] for name in ("TG 1-3", "CT 120 3", "TG 2-B", "CT 180 B", "TG 4-2")} == {
        "TG 1-3": 2400,
        "CT 120 3": 2400,
        "TG 2-B": 1000,
        "CT 180 B": 1000,
        "TG 4-2": 2400,
    }


def test_a_codetransmitter_without_its_supply_gives_no_code():
    line = open_line(signal("1", 1.5), signal("3", 3.0))
    entering = "train enters v.A; train enters 1-3; expect cab 1-3"
    safely(line, f"{entering} 120")
    safely(line, f"break atb:CT_120_3:CT_120_3:spoel; {entering} none")


@pytest.mark.rule("AT5")
def test_each_cr_coil_has_a_rectifier_across_it():
    edges = example("veenweg").netlist.edges.values()
    coils = {(e.a, e.b) for e in edges if isinstance(e.element, Coil) and e.element.winding == CR_COIL}
    diodes = {(e.a, e.b) for e in edges if isinstance(e.element, Fitting) and e.element.kind == "diode"}
    assert coils == diodes
    assert len(coils) == 13  # Six long sections both ways, and 1T outwards.


@pytest.mark.rule("AT4")
def test_on_one_way_track_the_track_relay_itself_switches_its_cr():
    line = open_line(signal("1", 1.5), joint(2.0, "XT"), signal("3", 3.0))
    contacts = elements(line, "Codelijn 1-3", Contact)
    assert Counter(contact.part for contact in contacts) == {"HR 3": 1, "CT 120 3": 1, "TR XT": 2, "TR BT": 1}


@pytest.mark.rule("AT19")
def test_joints_within_50_m_share_a_cabinet():
    def cabinets(km):
        line = open_line(signal("1", 1.5), joint(2.0, "XT"), joint(km, "YT"), signal("3", 3.0))
        sites = line.netlist.installation.sites.values()
        return {site.x for site in sites if site.kind is SiteKind.CABINET and 1500 < site.x < 3000}

    assert (cabinets(2.05), cabinets(2.051)) == ({2025}, {2000, 2051})


@pytest.mark.rule("AT19")
def test_an_automatic_signal_has_a_lamp_for_each_aspect():
    lit = {
        element.label: {part: min(states) for part, states in path.needs.items()}
        for path in all_paths(example("veenweg"))
        for element in path.elements
        if isinstance(element, Fitting) and element.light and element.light.signal == "3"
    }
    assert lit == {"3 rood": {"HR 3": 0}, "3 geel": {"HR 3": 1, "DR 3": 0}, "3 groen": {"HR 3": 1, "DR 3": 1}}


def test_a_signal_shows_what_its_lamps_do():
    """Nothing proves that a lamp burns, so the signal before it stays green."""
    _, harm = work(example("veenweg"), "expect signal 3 green; break zekering:licht_3; expect signal 3 dark")
    assert "green" in harm


@pytest.mark.rule("AT10")
def test_the_bclr_picks_when_the_opposing_dr_drops_and_holds_under_the_train():
    crossing = signal("3", 2.98), {"aki": "Weg", "km": 3.0}, signal("4", 3.02, "left")
    pairs = signal("1", 1.5), signal("2", 1.5, "left"), signal("5", 4.5), signal("6", 4.5, "left")
    line = open_line(*pairs, *crossing, both=True)
    safely(line, "expect BCLR 3 down; stick DR 4 down; expect BCLR 3 up")
    safely(line, "stick DR 3 down; stick DR 4 down; expect BCLR 3 down")
    passing = "train enters v.A; train enters 1-3; train clears v.A; train enters 3-5"
    safely(line, f"{passing}; expect DR 3 down; expect BCLR 3 up; expect cab 3-5 120")


@cache
def drawn(name, title, paper):
    station = example(name)
    (circuit,) = (circuit for circuit in station.netlist.circuits if circuit.title == title)
    return list(Drafter(station.design, station.netlist, Style(paper)).diagrams(circuit))


def test_each_contact_and_cr_stands_below_its_section():
    (diagram,) = drawn("veenweg", "Codelijn 1-3 en 2-B", "A1")
    written = {mark.text: mark for mark, _ in flatten(diagram.shapes) if isinstance(mark, Text)}
    joints = [written[km].x for km in ("1,000", "1,585", "1,615", "2,000", "2,400")]
    assert joints == sorted(joints)
    under = [[] for _ in range(len(joints) + 1)]
    for cell, (x, y) in diagram.cells:
        element = example("veenweg").netlist.edges[cell.tag].element if cell.reach else None
        if isinstance(element, Contact | Coil):
            assert y > written["BT"].y
            under[sum(joint < x for joint in joints)].append(str(element.part.original))
    assert list(map(sorted, under)) == [
        ["CT 180 B", "HR B", "NWCR 1", "SR 1"],
        ["CR 1/B BT", "CR B/D BT", "TPR BT", "TR BT", "TR BT"],
        ["TPR DT", "TR BT", "TR CT", "TR CT", "TR CT", "TSR CT"],
        ["CR B/D DT", "CR D/9 DT", "TPR DT", "TR DT", "TR DT"],
        ["CR 9/E 9T", "CR D/9 9T", "NWPR 9", "NWPR 9", "TPR 9T", "TR 9T", "TR 9T"],
        ["CT 120 3", "HR 3", "SR 2"],
    ]
    assert {"rijrichting 1-3", "rijrichting 2-B", "AKI Veenweg"} <= written.keys()


@pytest.mark.parametrize(("seed", "paper"), [(13, "A3"), (23, "A4")])
def test_the_ink_and_the_export_of_a_generated_line_are_its_netlist(seed, paper):
    station = designed(with_open_lines(seed))
    assert_sound(station.design, station.netlist, paper)
    assert_buildable(station)


JOINED = """
format: 1
station: Aansluiting
atb: inbouw
lines: {A: {block: automatic}}
tracks:
  1:
    - {line: A, km: 0, traffic: in}
    - {point: 20, km: 2, worked: hand, lock: grendel}
    - {signal: A, km: 3, facing: right, kind: home}
    - {signal: D, km: 4.2, facing: right, kind: starter}
    - {line: B, km: 6, traffic: out}
  2:
    - {buffer: K20, km: 1.7}
    - {signal: Z20, km: 1.9, facing: right, kind: shunt}
    - {branch: 20}
"""


@pytest.mark.rule("AT8")
def test_a_movement_off_a_siding_does_not_get_the_code_of_the_line():
    """The CR beyond the point is fed from the signal ahead, and so not over the point's own contact."""
    assert stelknop.loads(JOINED).prove()["verdict"] == "proved"


@pytest.mark.rule("AT5")
def test_a_resistor_never_takes_a_cr_below_its_current():
    """Only the farthest CR is reported. The next lies 2,800 m from the feed, and would do with 10 Ω more."""
    joints = joint(1.7, "XT"), joint(3.0, "YT")
    (warning,) = said(open_line(signal("1", 1.5), *joints, signal("3", 5.8), end=7.0), "AT5")
    assert warning.startswith("warning: B/X-CR")


def test_the_contacts_of_a_line_that_both_directions_now_share_keep_their_released_ids():
    released = "HR_2", "SR_5", "SR_3", "CT_120_2", "TR_ET", "TR_FT", "BCLR_4", "SR_4"
    assert {f"codelijn:4-2:{id}" for id in released} <= example("veenweg").netlist.edges.keys()
