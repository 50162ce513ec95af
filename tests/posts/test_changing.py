"""Pins, `diff` and single faults in a station with several posts."""

import pytest

from bench.stations import errors, example, source, station
from stelknop.publish.diff.difference import Difference
from stelknop.publish.diff.pairing import Edition
from stelknop.verify.proof import faults

TWO = [{"name": "T", "km": "4.3"}, {"name": "I", "km": "4.6"}]
HALT = """
format: 1
station: Halte
posts: [{name: T, km: 2.5}, {name: I, km: 2.05}]
tracks:
  1:
    - {line: A, km: 1.0, traffic: in}
    - {signal: A, km: 2.0, facing: right, kind: home}
    - {point: 1, km: 2.4}
    - {buffer: J1, km: 2.7}
  2: [{branch: 1}, {buffer: J2, km: 2.7}]
"""


def changes(old, new, *subjects):
    found = Difference(Edition(old.design, old.netlist), Edition(new.design, new.netlist)).as_json()[
        "changes"
    ]
    return [change for change in found if not subjects or change["subject"] in subjects]


def test_a_knob_that_moves_in_one_post_is_work_in_that_post_only():
    def with_point_2_in(field):
        pins = {"fields": 16, "knobs": [{"point": "2", "field": field}]}
        return station("heidehoek", posts=[TWO[0], TWO[1] | {"frame": pins}])

    old, new = with_point_2_in(8), with_point_2_in(9)
    [knob] = changes(old, new, "knob")
    assert (knob["old"], knob["new"]) == ("field I:8, point 2", "field I:9, point 2")
    nokken = changes(old, new, "nok")
    assert nokken and all("field I:" in nok["name"] for nok in nokken)


def test_a_post_that_is_renamed_needs_only_new_labels():
    renamed = station("heidehoek", posts=[TWO[0], TWO[1] | {"name": "II"}])
    assert {change["subject"] for change in changes(station("heidehoek", posts=TWO), renamed)} == {"label"}


def test_a_second_post_is_a_new_frame_that_takes_over_knobs():
    old, new = station("heidehoek"), station("heidehoek", posts=TWO)
    assert ("add", "post I") in [(change["action"], change["name"]) for change in changes(old, new, "frame")]
    knobs = [(change["action"], change["name"]) for change in changes(old, new, "knob")]
    assert ("remove", "2") in knobs and ("add", "2") in knobs
    assert ("remove", "1") not in knobs
    assert ("remove", "post I") in [(c["action"], c["name"]) for c in changes(new, old, "frame")]


def pins_of(data, post):
    """Everything that `design --json` says about one post's frame, as its pins."""
    frame, knobs = post["frame"], []
    for knob in frame["knobs"]:
        routes = [{"route": route, "throw": throw} for throw, route in knob["routes"].items()]
        others = [{"signal" if knob["kind"] == "lever" else "point": knob["works"][0]}]
        knobs += (pin | {"field": knob["field"]} for pin in routes or others)
    ours = (contact for contact in data["contacts"] if contact["post"] == post["name"])
    contacts = [{"id": contact["id"], "number": contact["number"]} for contact in ours]
    return {"fields": frame["fields"], "linialen": frame["linialen"], "knobs": knobs, "contacts": contacts}


def pinned_posts(name):
    data = example(name).as_json()
    posts = zip(source(name)["posts"], data["posts"], strict=True)
    return [written | {"frame": pins_of(data, designed)} for written, designed in posts]


@pytest.mark.parametrize("name", ["middelstad", "drieposten"])
def test_pinning_all_that_was_derived_changes_nothing(name):
    pinned = station(name, posts=pinned_posts(name))
    assert not [finding for finding in pinned.findings if finding.rule.startswith("PN")]
    assert changes(example(name), pinned) == []


def test_the_pins_of_a_helping_knob_are_obeyed():
    pins = {"knobs": [{"route": "B-C1", "field": 7, "throw": "right"}]}
    design = station("heidehoek", posts=[TWO[0] | {"frame": pins}, TWO[1]]).design
    knob, throw = design.frames["T"].settings["B-C1"]
    assert (knob.kind, knob.field, throw) == ("route", 7, "right")


def test_a_break_between_the_posts_is_safe_and_a_meldrelais_that_sticks_is_not(monkeypatch):
    """Post I has the signal and post T the point, so only the meldrelais tells I how that point lies."""

    def of_the_melding(netlist, every=faults.single_faults):
        ours = {id for id, edge in netlist.edges.items() if edge.circuit.kind == "melding"}
        return (fault for fault in every(netlist) if fault.target in {*ours, "meldrelais T:A-J1"})

    monkeypatch.setattr(faults, "single_faults", of_the_melding)
    effects = {}
    for outcome in station(HALT).prove(faults=True, jobs=1)["faults"]["outcomes"]:
        effects.setdefault(outcome["fault"], set()).add(outcome["effect"])
    assert effects["broken wire"] == effects["fails to pick up"] == {"safe failure"}
    assert effects["fails to drop"] == effects["bridged contact"] == {"dangerous"}


@pytest.mark.parametrize(
    ("frame", "rule", "words"),
    [
        (
            {"locking": [{"route": "A-D1", "points": {"1": "normal"}, "excludes": []}]},
            "AB1",
            "belongs to post T",
        ),
        ({"locking": [{"route": "C1-A", "points": {}, "excludes": []}]}, "AB1", "in the frame of post I "),
        ({"knobs": [{"route": "C1-A", "field": 1}]}, "PN1", "in the frame of post I "),
    ],
)
def test_a_frame_that_names_what_another_post_has_is_an_error(frame, rule, words):
    assert words in errors("heidehoek", posts=[TWO[0], TWO[1] | {"frame": frame}])[rule]
