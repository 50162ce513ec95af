"""The track circuits are those of chapters 3 and 4, and the parts list has their equipment."""

from collections import Counter

import pytest

from bench.scenarios import safely
from bench.stations import example, joint, open_line, signal
from bench.wiring import all_paths
from stelknop.circuits.elements import Axles, Contact, Fitting
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.labels import labels
from stelknop.publish.lists.materials import parts_list

TWO_WAY = signal("2", 1.5, "left"), signal("1", 1.5), signal("4", 4.0, "left"), signal("3", 4.0)


def section(atb, rails="double", to=3.0):
    """Section XT, from km 2.0, on a line that is coded both ways. Its relay is on the right."""
    coding = {"sections": {"XT": {"rails": rails}}}
    return open_line(*TWO_WAY, joint(2.0, "XT"), joint(to, "YT"), both=True, atb=atb, coding=coding)


def ways(station, reaches):
    """The contacts and the equipment along each path of XT that ends in the train, or in the relay."""
    found = set()
    for path in all_paths(station):
        in_train = any(isinstance(e, Axles) and e.part.subject == "XT" for e in path.elements)
        in_relay = any(coil.part == "TR XT" for coil in path.coils)
        if in_train if reaches == "train" else in_relay:
            found.add(" ".join(filter(None, map(word, path.elements))))
    return found


def word(element):
    if isinstance(element, Contact) and element.part.subject == "XT" and element.part.role.name != "DETECTOR":
        return f"{element.part.removesuffix(' XT').removeprefix('CR ')}{'↑' if 1 in element.closed else '↓'}"
    if isinstance(element, Fitting):
        return {"transformer": "T", "converter": "OV", "resistor": "R", "capacitor": element.label}.get(
            element.kind
        )
    return None


@pytest.mark.rule("AT2")
def test_nieuwbouw_double_rail_codes_by_breaking_its_own_feed():
    """Figure 9: T1 and C1 hold the relay over C3. T2 and C2 feed the other way, with the relay cut off."""
    station = section("nieuwbouw")
    assert ways(station, "train") == {"T B/X↓ C1", "T X/Y↑ C2"}
    assert ways(station, "relay") == {"T B/X↓ C1 X/Y↓ C3"}


@pytest.mark.rule("AT2")
def test_inbouw_double_rail_changes_from_50_hz_to_75_hz():
    """Figure 12."""
    station = section("inbouw")
    assert ways(station, "train") == {"OV T X/Y↑ C (75)", "OV T B/X↑ C (75)"}
    assert "T B/X↓ C (50) X/Y↓ C (50)" in ways(station, "relay")


@pytest.mark.rule("AT13")
def test_single_rail_has_a_high_resistor_that_the_cr_bridges():
    """Figure 7. The current through the resistor is too weak to be a code."""
    assert ways(section("nieuwbouw", "single"), "train") == {"R T R", "X/Y↑ T R", "B/X↑ T R"}


@pytest.mark.rule("AT13")
def test_the_scr_keeps_the_relay_at_the_end_that_is_not_fed():
    """Figure 8: the current always passes the rails, so a train always drops the relay."""
    station = section("nieuwbouw", "single", to=2.09)
    to_relay = [path for path in all_paths(station) if any(coil.part == "TR XT" for coil in path.coils)]
    assert {min(path.needs["SCR XT"]) for path in to_relay} == {0, 1}
    assert all(path.needs["section circuit XT"] == {0} for path in to_relay)


@pytest.mark.parametrize("broken", ["connection", "connection.2", "connection.3", "connection.4", "winding"])
def test_a_track_relay_needs_both_rails_and_its_local_phase(broken):
    safely(section("inbouw"), f"expect TR XT up; break codevoeding:XT:{broken}; expect TR XT down")


def ordered(station):
    counts = Counter()
    for count, name, make, *_ in parts_list(
        station.design, station.netlist, labels(station.netlist), Style()
    ).cells:
        counts[name.text, " ".join(make.text.split())] += int(count.text)
    return counts


@pytest.mark.rule("AT12", "AT13", "AT14")
def test_elzenvliets_parts_list_has_its_equipment():
    parts, plan = ordered(example("elzenvliet")), example("elzenvliet").design.atb
    assert parts["omvormer", "110 V, 50/75 Hz, 110 VA"] == len(plan.equipment) - 1  # KT and RT share one.
    assert parts["luskabel", "16 mm², 160 m"] == 1  # The bridge is 80 m long.
    # Four point sections. Each has two ends, and 3T has a third that is coded.
    assert parts["spoel van een balansimpedantie", "0,35 Ω"] == parts["weerstand", "balans 0,35 Ω"] == 9
    assert parts["suppressor (RC)", "0,5 µF + 100 Ω"] == 6  # Five single-rail code feeds, and the loop.
    assert parts["condensator", "C (75): 2,24 µF"] > 0


@pytest.mark.rule("AT12")
def test_short_sections_in_a_row_get_extra_joints_and_a_bond():
    single = {"sections": {name: {"rails": "single"} for name in ("XT", "YT")}}
    joints = joint(2.0, "XT"), joint(2.12, "YT"), joint(2.24, "ZT")
    parts = ordered(open_line(signal("1", 1.5), *joints, signal("3", 4.0), coding=single))
    assert (parts["extra isolerende las", ""], parts["retourverbinding", "4 × 125 mm²"]) == (2, 1)


@pytest.mark.rule("AT3")
def test_a_cr_is_ordered_once_for_its_two_halves():
    """Veenweg has one at signal B, one at each AKI, three at joints and one at the line end."""
    assert ordered(example("veenweg"))["codevolgrelais, met twee helften", "B2"] == 7
