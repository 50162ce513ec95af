"""Signals, derailers and rails that are foul of a point or a diamond."""

import re

import pytest

from bench.stations import EXAMPLES, station, warnings

# Point 1 is 1:9, so its legs are foul for 3.5 m times 9: up to km 2.232, in whole metres.
FORK = """
format: 1
station: Krap
tracks:
  1:
    - {line: W, km: 1.000}
    - {signal: A, km: 2.000, facing: right, kind: home}
    - {point: 1, km: 2.200}
    - {signal: C, km: 2.300, facing: left, kind: starter}
    - {buffer: J1, km: 2.600}
  2:
    - {branch: 1}
    - {derailer: S, km: 2.290}
    - {buffer: J2, km: 2.600}
movements: [{from: A, to: J1}, {from: C, to: W}]
"""
DIAMOND = """
format: 1
station: Kruis
tracks:
  1:
    - {line: W, km: 1.000, traffic: in}
    - {signal: A, km: 1.900, facing: right, kind: home}
    - {crossing: K, km: 2.000}
    - {line: O, km: 3.000, traffic: out}
  2:
    - {line: N, km: 1.000, traffic: out}
    - {crossing: K, km: 2.000}
    - {signal: B, km: 2.100, facing: left, kind: home}
    - {line: Z, km: 3.000, traffic: in}
"""


def fouls(text, *edits, **keys):
    return warnings(station(text, *edits, **keys), "CL1")


@pytest.mark.rule("CL1")
def test_a_signal_is_foul_up_to_the_last_metre():
    assert fouls(FORK, "km: 2.300", "km: 2.232") == []
    [warning] = fouls(FORK, "km: 2.300", "km: 2.231")
    assert warning.startswith("signal C is only 31 m from point 1, which needs 32 m")
    assert warning.endswith("move it to km 2.232 or beyond")


def test_a_flatter_point_and_a_wider_clearance_reach_further():
    assert fouls(FORK, "km: 2.300", "km: 2.240") == []
    flat = fouls(FORK, "km: 2.300", "km: 2.240", "km: 2.200}", "km: 2.200, angle: '1:15'}")
    assert len(flat) == 1 and "needs 53 m" in flat[0]
    wide = fouls(FORK, "km: 2.300", "km: 2.240", catalogue={"clearance": 5})
    assert len(wide) == 1 and "needs 45 m" in wide[0]


def test_the_toe_of_a_point_has_no_zone():
    assert fouls(FORK, "km: 2.000", "km: 2.199") == []


def test_a_derailer_in_the_branch():
    [warning] = fouls(FORK, "km: 2.290", "km: 2.210")
    assert warning.startswith("derailer S is only 10 m from point 1") and "runaway" in warning


def test_a_rail_that_frees_the_route_too_soon():
    signal = "    - {signal: C,"
    [warning] = fouls(FORK, signal, "    - {rail: R, km: 2.205}\n" + signal)
    assert warning.startswith("rail R is only 5 m from point 1") and "comes free" in warning
    assert fouls(FORK, signal, "    - {rail: R, km: 2.250}\n" + signal) == []


def test_a_derived_rail_that_has_no_room():
    signal = "    - {signal: C,"
    [warning] = fouls(FORK, signal, "    - {aki: Weg, km: 2.210}\n" + signal)
    assert "rail 1b of route A-J1 lies before Weg" in warning and "add a `rail` at km 2.232" in warning


def test_a_diamond_is_foul_on_either_side():
    """It counts as 1:4.5, which gives 16 m."""
    found = fouls(DIAMOND, "km: 1.900", "km: 1.985", "km: 2.100", "km: 2.015")
    assert [warning.split(",")[0] for warning in found] == [
        "signal A is only 15 m from diamond K",
        "signal B is only 15 m from diamond K",
    ]
    assert fouls(DIAMOND, "km: 1.900", "km: 1.984", "km: 2.100", "km: 2.016") == []


def test_falling_kilometres_give_the_right_place():
    falling = re.sub(r"km: ([0-9.]+)", lambda km: f"km: {9 - float(km[1]):.3f}", FORK)
    [warning] = fouls(falling, "km: 6.700", "km: 6.790")
    assert warning.endswith("move it to km 6.768 or beyond")


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_example_is_foul(name):
    assert fouls(name) == []


@pytest.mark.parametrize(("signal_at", "middle"), [("2.300", 2242), ("2.238", 2237)])
def test_a_rail_that_the_design_places_lies_just_clear_of_its_point(signal_at, middle):
    """Beyond the legs that is 2.232 and 10 m, if signal C leaves room. The toe, at 2.200, has no zone."""
    written = FORK.replace("km: 2.300", f"km: {signal_at}")
    assert {rail.name: rail.x for rail in station(written).design.detectors} == {"1b": middle, "1a": 2190}


@pytest.mark.parametrize(("rail", "middle"), [("9c", 45200 + 32 + 10), ("21c", 45800 - 32 - 10)])
def test_a_rail_in_the_reverse_leg_lies_clear_too(rail, middle):
    """Middelstad's point 9 at 45.200 faces right and 21 at 45.800 left. Each zone is 32 m long."""
    design = station("middelstad").design
    assert {found.name: found.x for found in design.detectors}[rail] == middle
