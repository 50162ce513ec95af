import json

import pytest

import stelknop
from bench.stations import OUTSIDE, errors, station
from generate import text


def routes(of):
    return {route["name"]: route for route in of.as_json()["routes"]}


def crossovers(count, coupled):
    """Two tracks with this many crossovers in a row, which lean each way in turn."""
    rows = {
        row: [
            {"line": f"L{row}", "km": 0.5},
            {"signal": f"S{row}", "km": 1, "facing": "right", "kind": "home"},
        ]
        for row in (1, 2)
    }
    links = [[f"{i}A", f"{i}B"] if coupled else [f"a{i}", f"b{i}"] for i in range(count)]
    for i, (first, second) in enumerate(links):
        rows[1 + i % 2].append({"point": first, "km": round(1.1 + i / 50, 3)})
        rows[2 - i % 2].append({"point": second, "km": round(1.11 + i / 50, 3)})
    for row, elements in rows.items():
        elements.append({"buffer": f"J{row}", "km": 3})
    return text({"format": 1, "station": "Lang", "tracks": rows, "links": links})


@pytest.mark.rule("RT1")
@pytest.mark.skipif(not OUTSIDE.exists(), reason="the outside layouts are absent")
@pytest.mark.parametrize(("name", "count"), [("waterloo-and-city", 22), ("gretz-armainvilliers", 82)])
def test_the_published_routes_point_for_point(name, count):
    published = json.loads((OUTSIDE / f"{name}.routes.json").read_text(encoding="utf-8"))
    ours = routes(stelknop.load(OUTSIDE / f"{name}.yaml"))
    assert len(published) == len(ours) == count
    for route in published:
        assert {key: ours[route["name"]][key] for key in route} == route


@pytest.mark.rule("RT1")
def test_a_terminus_has_routes_to_its_buffers_and_out_by_the_right_line():
    found = routes(station("zeehaven"))
    assert found["A-J1"]["points"] == {"3A": "reverse", "3B": "reverse", "7": "normal"}
    assert found["C2-A"]["points"] == {"5": "normal", "1B": "reverse", "1A": "reverse"}
    assert found["C1-A"]["points"] == {"3B": "normal", "1A": "normal"}
    assert "C2-A" in found["A-J1"]["conflicts"]  # they share nothing but the diamond
    assert "C1-A" not in found["A-J2"]["conflicts"]


SLIP = """
format: 1
station: Engels
tracks:
  1: [{buffer: W1, km: 1}, {signal: P, km: 1.1, facing: right, kind: starter}, {branch: 1}]
  2:
    - {buffer: W2, km: 1}
    - {signal: Q, km: 1.1, facing: right, kind: starter}
    - {slip: [1, 2], km: 1.2}
    - {buffer: O2, km: 1.5}
  3: [{branch: 2}, {buffer: O3, km: 1.5}]
"""


def test_a_double_slip_has_four_ways_that_all_conflict():
    found = routes(station(SLIP))
    assert {name: route["points"] for name, route in found.items()} == {
        "P-O2": {"1": "reverse", "2": "normal"},
        "P-O3": {"1": "reverse", "2": "reverse"},
        "Q-O2": {"1": "normal", "2": "normal"},
        "Q-O3": {"1": "normal", "2": "reverse"},
    }
    assert all(set(route["conflicts"]) == set(found) - {name} for name, route in found.items())


@pytest.mark.rule("RT3")
@pytest.mark.parametrize("coupled", [True, False])
def test_forty_crossovers_give_the_path_that_stays_normal_longest(coupled):
    long = stelknop.loads(crossovers(40, coupled))
    reverse = {n: [p for p, lie in r["points"].items() if lie == "reverse"] for n, r in routes(long).items()}
    last = [["38A", "38B"], ["39A", "39B"]] if coupled else [["a38", "b38"], ["a39", "b39"]]
    assert reverse == {"S1-J1": [], "S1-J2": last[0], "S2-J1": last[1], "S2-J2": []}
    assert [finding.severity for finding in long.findings if finding.rule == "RT3"] == ["note"] * 4


@pytest.mark.rule("RT3")
def test_via_chooses_another_path():
    found = routes(station(crossovers(4, True), movements=[{"from": "S1", "to": "J1", "via": ["0A"]}]))
    assert [p for p, lie in found["S1-J1"]["points"].items() if lie == "reverse"] == ["0A", "0B", "3A", "3B"]


@pytest.mark.rule("RT2")
@pytest.mark.parametrize(
    ("movement", "says"),
    [
        ({"from": "A", "to": "C1"}, "no path leads from A to C1; it reaches D1"),
        ({"from": "A", "to": "D1", "via": ["1"]}, "has 1 reversed"),
        ({"from": "A", "to": "D11"}, "D1"),
    ],
)
def test_a_movement_that_no_path_allows(movement, says):
    assert says in errors("heidehoek", movements=[movement])["RT2"]


@pytest.mark.rule("RT1")
def test_a_signal_that_leads_nowhere():
    edit = "{line: B, km: 5.900}", "{line: B, km: 5.900, traffic: in}"
    assert "leads nowhere" in errors("heidehoek", *edit, lines={"B": {}})["RT1"]


@pytest.mark.rule("RT4")
def test_two_routes_cannot_have_one_name_or_one_path():
    one = {"from": "A", "to": "D1"}
    twins = [one, {"from": "A", "to": "D2", "name": "A-D1"}]
    assert "two routes are called A-D1" in errors("heidehoek", movements=twins)["RT4"]
    assert "same path" in errors("heidehoek", movements=[one, one | {"name": "nog eens"}])["RT4"]


@pytest.mark.rule("RT5")
def test_a_route_over_an_unlocked_hand_point():
    edit = "{point: 1, km: 4.200}", "{point: 1, km: 4.200, worked: hand, lock: none}"
    assert "has no lock" in errors("heidehoek", *edit, movements=[{"from": "A", "to": "D1"}])["RT5"]


@pytest.mark.rule("OV1")
def test_an_overlap_locks_the_trailing_point_and_shuts_out_the_crossing_train():
    """Point 2 lies 80 m beyond D1."""
    short, long = (routes(station("heidehoek", practice={"overlap": m}))["A-D1"] for m in (50, 100))
    assert (short["flank"], "B-C2" in short["conflicts"]) == ({}, False)
    assert (long["flank"], "B-C2" in long["conflicts"]) == ({"2": "normal"}, True)
    assert "D1-B" not in long["conflicts"]
    assert station("heidehoek", practice={"overlap": 100}).prove()["verdict"] == "proved"


@pytest.mark.rule("FL1")
def test_flank_protection_by_a_point_a_derailer_and_a_signal():
    found = routes(station("beekdal"))
    assert found["C1-A"]["flank"] == {"1B": "normal"}
    assert found["A-D3"]["flank"]["S5"] == "normal"
    assert "C3" in found["A-D2"]["flank_signals"]


@pytest.mark.rule("FL1")
def test_a_route_with_no_flank_protection_is_warned_of():
    (warning,) = (f.message for f in station(BETWEEN).findings if f.rule == "FL1")
    assert warning == (
        "route P-J1 has no flank protection against vehicles on track 2, to the right of 1; "
        "put a derailer or a signal that faces left there"
    )


BETWEEN = """
format: 1
station: Tussen
tracks:
  1:
    - {line: A, km: 1}
    - {signal: P, km: 1.1, facing: right, kind: home}
    - {point: 1, km: 1.2}
    - {buffer: J1, km: 1.6}
  2: [{branch: 1}, {point: 2, km: 1.3}, {buffer: J2, km: 1.6}]
  3:
    - {line: B, km: 1}
    - {signal: Q, km: 1.1, facing: right, kind: home}
    - {point: 3, km: 1.2}
    - {buffer: J3, km: 1.6}
links: [[3, 2]]
movements: [{from: P, to: J1}, {from: Q, to: J3}]
"""


@pytest.mark.rule("FL2")
def test_of_two_routes_that_want_one_flank_point_normal_wins():
    """A vehicle from J2 runs to track 1 over point 2 normal, and to track 3 over it reverse."""
    between = station(BETWEEN)
    found = routes(between)
    assert (found["P-J1"]["flank"], found["Q-J3"]["flank"]) == ({}, {"2": "normal"})
    assert found["P-J1"]["conflicts"] == []
    assert [f.message.split()[1] for f in between.findings if f.rule == "FL2"] == ["P-J1"]
