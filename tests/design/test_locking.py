"""Heidehoek worked out by hand, and frames that are pinned or given as built."""

import pytest

from bench.scenarios import play
from bench.stations import errors, station

POINTS = {
    "A-D1": {"1": "normal"},
    "A-D2": {"1": "reverse"},
    "C1-A": {"1": "normal"},
    "C2-A": {"1": "reverse"},
    "D1-B": {"2": "normal"},
    "D2-B": {"2": "reverse"},
    "B-C1": {"2": "normal"},
    "B-C2": {"2": "reverse"},
}
WEST, EAST = {"A-D1", "A-D2", "C1-A", "C2-A"}, {"D1-B", "D2-B", "B-C1", "B-C2"}
HEAD_ON = [{"A-D1", "B-C1"}, {"A-D2", "B-C2"}]


def fields(of):
    return {tuple(sorted(knob["works"])): knob["field"] for knob in of.as_json()["frame"]["knobs"]}


def test_heidehoek_routes_and_conflicts():
    """The routes of one end share its point. Of the others, only two arrivals onto one track meet."""
    routes = station("heidehoek").as_json()["routes"]
    assert {route["name"]: route["points"] for route in routes} == POINTS
    for route in routes:
        rivals = set().union(*(group for group in (WEST, EAST, *HEAD_ON) if route["name"] in group))
        assert (set(route["conflicts"]), route["flank"]) == (rivals - {route["name"]}, {})


def test_heidehoek_nokken():
    """Routes that need a point both ways are kept apart by its nokken. Six pairs are left to exclude."""
    design = station("heidehoek").as_json()
    order = [sorted(knob["works"]) for knob in design["frame"]["knobs"]]
    assert order == [["A"], ["C1", "C2"], ["1"], ["2"], ["D1", "D2"], ["B"]]
    nokken = design["nokken"]
    assert {n["route"]: {n["target"]: n["position"]} for n in nokken if n["purpose"] == "point"} == POINTS
    excluded = sorted(sorted((n["route"], n["target"])) for n in nokken if n["purpose"] == "exclusion")
    same_way = [{"A-D1", "C1-A"}, {"A-D2", "C2-A"}, {"B-C1", "D1-B"}, {"B-C2", "D2-B"}]
    assert excluded == sorted(map(sorted, same_way + HEAD_ON))


def test_heidehoek_needs_three_linialen():
    """One home signal must reach the other, so at the far point it lies beside that end's own two."""
    assert {route["liniaal"] for route in station("heidehoek").as_json()["routes"]} == {1, 2, 3}


@pytest.mark.rule("PN1")
def test_a_pinned_frame_keeps_its_fields_when_a_siding_is_added():
    before = station("heidehoek").as_json()
    pins = [{"route": r["name"], "field": r["field"], "throw": r["throw"]} for r in before["routes"]]
    pins += [
        {"point": k["works"][0], "field": k["field"]}
        for k in before["frame"]["knobs"]
        if k["kind"] == "point"
    ]
    siding = (
        "    - {signal: D2,",
        "    - {point: 7, km: 4.300}\n    - {signal: D2,",
        "    - {branch: 2}\n",
        "    - {branch: 2}\n  3: [{branch: 7}, {buffer: J, km: 4.5}]\n",
    )
    movements = [{"from": r["signal"], "to": r["end"]} for r in before["routes"]]
    loose = fields(station("heidehoek", *siding, movements=movements))
    frame = {"fields": before["frame"]["fields"], "knobs": pins}
    pinned = station("heidehoek", *siding, movements=movements, frame=frame)
    old = fields(station("heidehoek"))
    assert old.items() <= fields(pinned).items() and not old.items() <= loose.items()
    assert pinned.prove()["verdict"] == "proved"


@pytest.mark.rule("PN1")
@pytest.mark.parametrize(
    ("pins", "says"),
    [
        ([{"route": "A-D1", "field": 1}, {"route": "D1-B", "field": 1}], "do not conflict"),
        ([{"point": "1", "field": 3}, {"point": "2", "field": 3}], "already taken"),
        ([{"signal": "Z", "field": 1}], "Z"),
    ],
)
def test_a_pin_that_cannot_be_kept(pins, says):
    assert says in errors("heidehoek", frame={"knobs": pins})["PN1"]


def test_contacts_keep_their_ids_in_whatever_order_the_knobs_are_pinned():
    before = station("heidehoek").as_json()
    knobs = [{"route": r["name"], "field": r["field"], "throw": r["throw"]} for r in before["routes"]]
    contacts = [{"id": c["id"], "number": c["number"]} for c in before["contacts"]]
    pinned = station("heidehoek", frame={"knobs": knobs[::-1], "contacts": contacts})
    assert pinned.as_json()["contacts"] == before["contacts"]


def test_a_hand_point_has_no_nok_to_give_as_built():
    by_hand = "point: 2, km: 4.700", "point: 2, km: 4.700, worked: hand"
    locking = [{"route": "D1-B", "points": {"2": "normal"}, "excludes": []}]
    assert "2 is worked by hand" in errors("heidehoek", *by_hand, frame={"locking": locking})["AB1"]


@pytest.mark.rule("PN2")
def test_a_pinned_contact_has_its_number_and_the_others_make_room():
    def numbers(of):
        return {c["id"]: c["number"] for c in of.as_json()["contacts"] if c["field"] == 1}

    ours = "koppel:A-D2:A-D2@60"
    taken = next(n for id, n in numbers(station("heidehoek")).items() if id != ours and "koppel" in id)
    found = numbers(station("heidehoek", frame={"contacts": [{"id": ours, "number": taken}]}))
    assert found[ours] == taken and len(set(found.values())) == len(found)
    assert "PN2" in errors("heidehoek", frame={"contacts": [{"id": ours, "number": 230}]})


def built(**points):
    return station("heidehoek", frame={"locking": [{"route": "A-D1", **points}]})


def differences(of):
    return [finding.message for finding in of.findings if finding.rule == "AB1"]


@pytest.mark.rule("AB1")
def test_a_sound_locking_as_built_is_proved_and_its_extras_listed():
    strict = built(points={"1": "normal", "2": "normal"}, excludes=["C1-A", "B-C1"])
    assert differences(strict) == ["as built, A-D1 locks 2 normal, unlike the derived locking"]
    play(strict, "turn A-D1 to 10\nthrow 2 reverse => nok A-D1:flank:2")
    assert strict.prove()["verdict"] == "proved"


@pytest.mark.rule("PR1")
def test_a_locking_as_built_that_lacks_an_exclusion_is_refuted():
    weak = built(points={"1": "normal"}, excludes=["C1-A"])
    assert differences(weak) == ["as built, A-D1 does not exclude B-C1, unlike the derived locking"]
    assert weak.prove()["verdict"] == "unsafe"
    for prove in (True, False):
        (error,) = (finding for finding in weak.check(prove=prove) if finding.severity == "error")
        assert error.rule == "PR1" and "A-D1" in error.message and "B-C1" in error.message


@pytest.mark.rule("SG1")
def test_a_distant_with_no_main_signal_ahead_is_warned_of():
    astray = "    - {line: B,", "    - {signal: V, km: 5.5, facing: right, kind: distant}\n    - {line: B,"
    assert [f.severity for f in station("heidehoek", *astray).findings if f.rule == "SG1"] == ["warning"]
