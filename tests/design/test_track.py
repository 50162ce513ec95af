"""Single slips, clamps, couplings, flyovers and yards, from the file to the proof."""

import pytest

import stelknop
from bench.stations import errors, said, source, station, warnings
from design.layouts import CROSSROADS, CUT, TRAP, YARD
from generate import text
from stelknop.design import derive
from stelknop.station.reader import parse_station

BOUNDARY = "    - {point: 91,", "    - {boundary: Goederen, km: 1.82, yard: right}\n    - {point: 91,"
CLAMP = "{point: 1, km: 1.7}", "{point: 1, km: 1.7, worked: clamped}"


def curve(side):
    return "[7, 8], km: 1.7", f"[7, 8], km: 1.7, curve: {side}"


def point_knobs(of):
    return {knob.name: knob.works for knob in of.design.frame.knobs if knob.kind == "point"}


def is_proved(of):
    return [str(finding) for finding in of.check() if finding.severity == "error"] == []


@pytest.mark.parametrize(
    ("side", "curved"),
    [("left", {"C-B", "B-C"}), ("right", {"A-D", "D-A"}), ("both", {"C-B", "B-C", "A-D", "D-A"})],
)
def test_a_slip_has_both_straight_roads_and_the_curves_that_it_is_given(side, curved):
    slip = station(CROSSROADS, *curve(side))
    assert set(slip.design.routes) == {"A-B", "B-A", "C-D", "D-C"} | curved
    assert is_proved(slip)


def test_no_movement_takes_the_road_that_a_single_slip_lacks():
    found = errors(CROSSROADS, *curve("left"), movements=[{"from": "A", "to": "D"}])
    assert found["RT2"] == "no path leads from A to D; it reaches B"


def test_a_distant_announces_the_signal_on_the_only_road():
    distant = (
        "    - {branch: 7}",
        "    - {signal: V, km: 1.6, facing: right, kind: distant}\n    - {branch: 7}",
    )
    ahead = "    - {signal: D,", "    - {signal: E, km: 1.9, facing: right, kind: starter}\n    - {signal: D,"
    slip = station(CROSSROADS, *curve("right"), *distant, *ahead)
    assert [(found.signal, found.main) for found in slip.design.distants] == [("V", "E")]
    assert is_proved(slip)


@pytest.mark.rule("FL1")
@pytest.mark.parametrize(("side", "guards"), [("both", ()), ("right", ()), ("left", ("D",))])
def test_a_single_slip_cannot_turn_away_what_meets_no_blades(side, guards):
    """With the curve on the left, a vehicle from D runs straight across to point 1, however 7 lies."""
    onward = "{point: 1, km: 1.6}\n    - {line: E, km: 3.0, traffic: out}"
    edits = "{branch: 7}", onward, *curve(side)
    route = station(
        CROSSROADS, *edits, links=[["1", "7"]], movements=[{"from": "C", "to": "E"}]
    ).design.routes
    assert (route["C-E"].flank, route["C-E"].guards) == ({"7": "normal"}, guards)


@pytest.mark.rule("FL1")
def test_a_clamped_point_has_no_knob_and_no_route_over_its_branch_and_guards_the_flank():
    clamped = station(TRAP, *CLAMP, sidings=["Vang"])
    assert {name: route.locked for name, route in clamped.design.routes.items()} == {"A-B": {}, "B-A": {}}
    assert list(point_knobs(clamped)) == ["3"] and said(clamped, "FL1") == []
    assert is_proved(clamped) and any("clamped normal" in words for words in clamped.prove()["assumptions"])


@pytest.mark.rule("FL1")
def test_a_clamp_further_out_protects_the_flank_too():
    unsignalled = "    - {signal: C, km: 1.8, facing: left, kind: starter}\n", ""
    clamp = "{point: 3, km: 1.76}", "{point: 3, km: 1.76, worked: clamped}"
    found = station(TRAP, *unsignalled, *clamp)
    assert found.design.routes["A-B"].flank == {} and said(found, "FL1") == []


@pytest.mark.parametrize(
    ("rule", "keys"),
    [
        ("RT2", {"movements": [{"from": "A", "to": "J2", "via": ["1"]}]}),
        ("PN1", {"frame": {"knobs": [{"field": 3, "point": "1"}]}}),
        ("AB1", {"frame": {"locking": [{"route": "A-B", "points": {"1": "normal"}}]}}),
    ],
)
def test_what_would_work_a_clamped_point_is_told_of_the_clamp(rule, keys):
    assert errors(TRAP, *CLAMP, **keys)[rule].startswith("1 is clamped")


def test_an_overlap_goes_on_beyond_a_clamped_point():
    """It is no fork, so the trailing point behind it is locked."""
    clamp = "    - {point: 2,", "    - {point: 9, km: 4.650, worked: clamped}\n    - {point: 2,"
    stub = {"9": [{"branch": "9"}, {"buffer": "J9", "km": "4.690"}]}
    found = station("heidehoek", *clamp, tracks=stub, practice={"overlap": 100})
    assert found.design.routes["A-D1"].flank == {"2": "normal"} and is_proved(found)


def test_points_are_coupled_by_the_key_whatever_their_names():
    coupled = station(TRAP, "{point: 1, km: 1.7}", "{point: 1, km: 1.7, coupled: 3}")
    assert point_knobs(coupled) == {"1/3": ("1", "3")} and is_proved(coupled)


@pytest.mark.rule("RT8")
def test_a_coupling_that_cuts_a_track_gets_a_warning():
    assert said(station(TRAP, "{point: 1, km: 1.7}", "{point: 1, km: 1.7, coupled: 3}"), "RT8") == []
    [warning] = warnings(station(CUT), "RT8")
    assert warning.startswith("1A and 1B are coupled, but the track between them needs one normal")
    assert "A-J2" not in station(CUT).design.routes
    apart = station(CUT, "1B, km: 1.8", "1B, km: 1.8, coupled: false")
    assert "A-J2" in apart.design.routes and said(apart, "RT8") == []


def test_the_halves_of_a_slip_can_be_kept_apart_whatever_their_names():
    names = (
        "[7, 8], km: 1.7",
        "[9A, 9B], km: 1.7, coupled: false",
        "branch: 7",
        "branch: 9A",
        "branch: 8",
        "branch: 9B",
    )
    apart = station(CROSSROADS, *names)
    assert sorted(point_knobs(apart)) == ["9A", "9B"] and len(apart.design.routes) == 8


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ("coupled: 1", "coupled to itself"),
        ("coupled: 33", "there is no point or derailer 33; did you mean 3?"),
        ("coupled: 3, worked: hand", "its `worked` differs"),
    ],
)
def test_a_coupling_that_cannot_be(keys, says):
    assert says in errors(TRAP, "{point: 1, km: 1.7}", f"{{point: 1, km: 1.7, {keys}}}")["IN15"]


def test_routes_over_a_flyover_do_not_conflict_and_over_a_diamond_they_do():
    def crossed(kind):
        edits = "{slip: [7, 8],", f"{{{kind}: V,", "  3:\n    - {branch: 8}\n", ""
        data = source(CROSSROADS, *edits)
        rows = data["tracks"]
        rows["1"][-1:] = [{kind: "V", "km": "1.7"}, *rows["2"][-2:]]
        del rows["2"][-2:]
        return stelknop.loads(text(data))

    assert crossed("crossing").design.routes["A-B"].conflicts == ("C-D", "D-C", "B-A")
    flyover = crossed("flyover")
    assert flyover.design.routes["A-B"].conflicts == ("B-A",) and is_proved(flyover)


def test_a_route_ends_at_the_boundary_of_a_yard_and_the_proof_says_what_it_leaves_out():
    yard = station(YARD, *BOUNDARY)
    assert list(yard.design.routes) == ["A-B", "A-Goederen", "B-A", "C-A"]
    assert yard.design.routes["A-Goederen"].points == {"1": "reverse"}
    assert said(yard, "RT5") == []
    assert is_proved(yard) and any("Goederen" in words for words in yard.prove()["assumptions"])


@pytest.mark.rule("SG2")
def test_a_line_that_leads_into_a_yard_before_any_signal_gets_a_warning():
    wrong_side = "    - {signal: A,", "    - {boundary: G, km: 1.2, yard: right}\n    - {signal: A,"
    [warning] = warnings(station(YARD, *wrong_side), "SG2")
    assert warning.startswith("a train from line A reaches G without passing a main signal")


def test_a_route_out_of_a_yard_passes_its_boundary():
    inside = "    - {signal: C,", "    - {boundary: Goederen, km: 1.75, yard: right}\n    - {signal: C,"
    yard = station(YARD, *inside)
    assert {"A-Goederen", "C-A"} <= set(yard.design.routes) and is_proved(yard)


@pytest.mark.rule("FL1")
def test_a_yard_with_no_signal_leaves_the_flank_open_once():
    unsignalled = "    - {signal: C, km: 1.8, facing: left, kind: starter}\n", ""
    assert warnings(station(YARD, *BOUNDARY, *unsignalled), "FL1") == [
        "routes A-B, B-A have no flank protection against vehicles on track 2, to the right of 1; "
        "put a signal that faces left there"
    ]


@pytest.mark.parametrize(
    ("layout", "edit"),
    [(CROSSROADS, curve("left")), (TRAP, CLAMP), (YARD.replace("none", "key"), BOUNDARY)],
    ids=["single slip", "clamp", "boundary"],
)
def test_a_design_that_overlooks_the_element_is_not_proved(monkeypatch, layout, edit):
    """The routes are found on the same track without the key, or with the yard on the other side."""
    written = layout.replace(*edit)
    misread = parse_station(
        written.replace("curve: left", "curve: both")
        .replace("worked: clamped", "worked: central")
        .replace("yard: right", "yard: left")
    )
    find_routes, find_units = derive.find_routes, derive.find_units
    monkeypatch.setattr(derive, "find_units", lambda _: find_units(misread))
    monkeypatch.setattr(derive, "find_routes", lambda _, *rest: find_routes(misread, *rest))
    assert stelknop.loads(written).prove()["verdict"] != "proved"
