"""Second series, models, files without positions, and scenery."""

import re

import pytest

import stelknop
from stelknop.station.elements import Element
from stelknop.station.reader import parse_station

JUNCTION = """\
format: 1
station: Proef
tracks:
  1: [{line: A, km: 41.0}, {signal: A, km: 41.5, facing: right, kind: home}, {point: 1, km: 41.7},
      {signal: B, km: 42.0, facing: left, kind: home}, {line: B, km: 43.0}]
  2: [{branch: 1}, {signal: C, km: %s, facing: left, kind: home}, {line: C, km: %s}]
"""


def said(findings, rule):
    return [f"{found.severity}: {found.message}" for found in findings if found.rule == rule]


def without_positions(text):
    return re.sub(r", km: [0-9.]+", "", text)


def as_a_model(text):
    """Each kilometre becomes a metre of baseboard."""
    return "scale: 87\n" + re.sub(r"km: ([0-9.]+)", lambda km: f"cm: {float(km[1]) * 100:.1f}", text)


@pytest.mark.rule("IN8")
@pytest.mark.parametrize(
    ("series", "signal", "line"),
    [("{km: 0, at: 41.7}", 0.3, 1.3), ("{km: 100, at: 41.7, runs: falling}", 99.7, 98.7)],
)
def test_a_second_series_is_laid_along_the_first(series, signal, line):
    text = JUNCTION % (f"{signal}, series: Haven", f"{line}, series: Haven")
    station = parse_station(f"{text}series: {{Haven: {series}}}")
    assert [element.x for element in station.track.runs[1].elements] == [41_700, 42_000, 43_000]
    assert str(station.track.signals["C"].reading) == f"km {signal:.3f} (Haven)"
    assert station.findings == ()


@pytest.mark.rule("IN18")
def test_a_jump_of_many_kilometres_is_warned_of():
    [warning] = said(parse_station(JUNCTION % (100.3, 101.3)).findings, "IN18")
    assert warning.startswith("warning: signal C at km 100.300 lies 59 km from branch 1")
    assert "`series: NAME`" in warning


def test_a_jump_backwards_is_one_error_that_names_series(faults):
    [error] = said(faults(JUNCTION % (0.3, 1.3)), "IN9")
    assert "`series: NAME`" in error


def test_an_unknown_series_is_refused(faults):
    [error] = faults(JUNCTION % ("0.3, series: Haven", 43))
    assert error.message.startswith("there is no series Haven; add `series: {Haven:")


def test_a_negative_kilometre_keeps_its_sign(loop):
    station = parse_station(loop.replace("km: 3.000", "km: -0.125"))
    assert station.track.runs[0].elements[0].reading.figure == "-0.125"
    assert station.findings == ()


def test_a_model_is_designed_at_full_size(loop):
    station = parse_station(as_a_model(loop))
    signal = station.track.signals["A"]
    assert (signal.x, str(signal.reading)) == (348, "cm 400")  # 4 m × 87


def test_a_rule_about_distance_is_only_a_note_in_a_model(loop):
    far = loop.replace("4.200", "4.2").replace("4.620", "24.6").replace("4.700", "34.7").replace("5.9", "39")
    [note] = said(stelknop.loads(as_a_model(far)).findings, "PO1")
    assert note.startswith("note:") and note.endswith("(at full size, from 1:87)")


def test_a_file_without_positions_gives_the_same_routes_and_says_what_it_assumed(loop):
    bare = stelknop.loads(without_positions(loop))
    assert list(bare.design.routes) == list(stelknop.loads(loop).design.routes)
    assert {element.reading for _, element in bare.design.station.track.every(Element)} == {None}
    [note] = said(bare.findings, "IN8")
    assert "a nominal 100 m" in note
    assert bare.prove()["verdict"] == "proved"


def test_atb_needs_positions(loop, faults):
    [error] = faults(without_positions(loop) + "atb: inbouw")
    assert error.message.startswith("ATB is designed from distances")


def test_one_missing_position_is_an_error(loop, faults):
    [error] = faults(loop.replace(", km: 4.200", ""))
    assert error.message.startswith("point 1 has no `km`")


def test_equal_kilometres_keep_the_order_of_the_plan(loop):
    knobs = stelknop.loads(re.sub(r"km: [0-9.]+", "km: 0", loop)).design.frame.knobs
    assert [knob.name for knob in knobs if knob.kind == "point"] == ["1", "2"]


@pytest.mark.rule("IN19")
@pytest.mark.parametrize(
    ("platform", "fault"),
    [
        ("{beside: [3]}", "there is no track 3"),
        ("{beside: [1], from: 4.3}", "it has no length"),
        ("{beside: [2], from: 4.3, to: 5.5}", "track 2 runs from km 4.200 to km 4.700"),
    ],
)
def test_scenery_that_cannot_be_drawn_is_left_out_with_a_warning(loop, platform, fault):
    station = parse_station(f"{loop}platforms: [{platform}, {{name: goed, beside: [1, 2]}}]")
    [warning] = said(station.findings, "IN19")
    assert warning.startswith("warning:") and fault in warning
    assert [platform.name for platform in station.platforms] == ["goed"]


def test_a_line_end_that_is_out_of_order_may_count_in_another_series(faults):
    """The end lies too near for a jump, so only its being a line end points to a second series."""
    [error] = said(faults(JUNCTION % (42.0, 20.0)), "IN9")
    assert "line C at km 20.000 is out of order" in error
    assert "`series: NAME`" in error
