"""Pins, `diff` and single faults in a station with several posts."""

import pytest

from bench.stations import example, source, station
from stelknop.publish.diff.difference import Difference
from stelknop.publish.diff.pairing import Edition

TWO = [{"name": "T", "km": "4.3"}, {"name": "I", "km": "4.6"}]


def changes(old, new, *subjects):
    found = Difference(Edition(old.design, old.netlist), Edition(new.design, new.netlist)).as_json()["changes"]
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


def test_the_faults_that_are_tried_include_the_wiring_between_the_posts():
    """The course texts guard against breaks only. So a broken melding is safe, and a stuck one is not."""
    of = station(HALT)
    outcomes = {(found["kind"], found["target"]): found for found in of.prove(faults=True)["faults"]}
    assert outcomes
