"""What could be read as something else than its author meant gets a finding that says what to write."""

import json
import random
import re

import pytest

import stelknop
from bench.stations import OUTSIDE
from generate import generate, text
from stelknop.station.arrangement import arrange
from stelknop.station.reader import parse_station, read_station

SCISSORS = """\
format: 1
station: Proef
tracks:
  1: [{line: A, km: 0}, {signal: A, km: 1, facing: right, kind: home}, {point: 1A, km: 1.4},
      {point: 2B, km: 1.6}, {signal: B, km: 2, facing: left, kind: home}, {line: B, km: 3}]
  2: [{line: C, km: 0}, {signal: C, km: 1, facing: right, kind: home}, {point: 2A, km: 1.4},
      {point: 1B, km: 1.6}, {signal: D, km: 2, facing: left, kind: home}, {line: D, km: 3}]
links:
  - [1A, 1B]
  - [2A, 2B]
"""
FAN = """\
format: 1
station: Proef
tracks:
  1: [{line: A, km: 1}, {point: 1, km: 1.7}, {point: 2, km: 1.75}, {buffer: J1, km: 2.2}]
  2: [{branch: 1}, {buffer: J2, km: 2.2}]
  3: [{branch: 2}, {buffer: J3, km: 2.2}]
"""


def said(findings, rule):
    return [found.message for found in findings if found.rule == rule]


def warned(text, rule):
    return said(parse_station(text).findings, rule)


def with_tracks_in_order(station, warning):
    names = re.search("has the order (.*); list", warning)[1].split(", ")
    return json.dumps(station | {"tracks": {name: station["tracks"][name] for name in names}})


@pytest.mark.rule("IN20")
@pytest.mark.parametrize("written", [SCISSORS, re.sub(r", km: [0-9.]+", "", SCISSORS)], ids=["km", "no km"])
def test_a_scissors_without_its_diamond_is_not_proved(written):
    station = stelknop.loads(written)
    [warning] = said(station.findings, "IN20")
    assert "the link from 1A to 1B" in warning and "the link from 2A to 2B" in warning
    assert station.prove()["verdict"] == "unknown"
    [error] = [found for found in station.check() if found.severity == "error"]
    assert "put a `crossing` of one name on both" in error.message


@pytest.mark.parametrize("kind", ["crossing", "flyover"])
def test_a_scissors_that_says_how_it_crosses_is_proved(kind):
    station = stelknop.loads(re.sub(r"(\[\dA,)", rf"\1 {{{kind}: K, km: 1.5}},", SCISSORS))
    assert said(station.findings, "IN20") == []
    assert station.prove()["verdict"] == "proved"


def test_a_double_junction_without_its_diamond_is_not_proved():
    junction = SCISSORS.replace("{point: 2B, km: 1.6}, ", "").replace("{point: 1B, km: 1.6}, ", "")
    junction = junction[: junction.index("links")].replace("2A", "2")
    junction += "  3: [{branch: 1A}, {line: E, km: 3}]\n  4: [{branch: 2}, {line: F, km: 3}]\n"
    tied = junction.replace("{line: E", "{point: 5, km: 2.4}, {line: E")
    tied = tied.replace("{line: F", "{point: 6, km: 2.5}, {line: F") + "links: [[5, 6], [7, 8]]"
    tied = tied.replace("{signal: B", "{point: 7, km: 1.8}, {signal: B")
    tied = tied.replace("{signal: D", "{point: 8, km: 1.9}, {signal: D")
    assert "track 3 crosses track 2" in said(stelknop.loads(junction).findings, "IN21")[0]
    assert stelknop.loads(tied).prove()["verdict"] == "unknown"


def test_a_long_loop_over_another_track_is_assumed_to_be_a_flyover_and_says_so():
    loops = SCISSORS.replace("km: 1.4", "km: 1.1").replace("km: 1.6", "km: 1.9")
    station = stelknop.loads(loops.replace("links:\n  - [1A", "  3: [1A").replace("- [2A", "4: [2A"))
    assert len(said(station.findings, "IN20")) == 1
    assert [each for each in station.prove()["assumptions"] if "there is a flyover" in each] != []


@pytest.mark.rule("IN21")
def test_an_order_that_lies_flat_is_given():
    [warning] = warned(FAN, "IN21")
    assert "track 3 crosses track 2" in warning and "the order 1, 3, 2;" in warning
    assert warned(FAN, "IN20") == []


@pytest.mark.parametrize("seed", range(30))
def test_a_flat_station_with_its_tracks_shuffled_gets_an_order_that_is_flat(seed):
    station = generate(seed, rows=4, columns=9)
    assert warned(text(station), "IN20") == []
    tracks = list(station["tracks"].items())
    shuffled = json.dumps(station | {"tracks": dict(random.Random(seed).sample(tracks, len(tracks)))})
    assert warned(shuffled, "IN20") == []
    for warning in warned(shuffled, "IN21"):
        assert warned(with_tracks_in_order(station, warning), "IN21") == []


@pytest.mark.skipif(not OUTSIDE.exists(), reason="the outside layouts are absent")
def test_leeuwarden_lies_flat_in_another_order():
    arrangement = arrange(read_station(OUTSIDE / "prorail" / "leeuwarden.yaml").track)
    assert (len(arrangement.rows), arrangement.tangles) == (34, [])


def test_without_positions_a_dead_end_is_in_no_links_way():
    station = parse_station("""
    format: 1
    station: Proef
    tracks:
      1: [{line: A}, {point: 1}, {point: 2}, {line: B}]
      2: [{branch: 1}, {derailer: S}, {barrier: Weg}, {rail: R}, {buffer: J}]
      3: [{line: C}, {point: 3}, {point: 4}, {line: D}]
    links: [[3, 2], [4, {buffer: K}]]
    """)
    assert said(station.findings, "IN21") + said(station.findings, "IN20") == []


@pytest.mark.rule("IN22")
@pytest.mark.parametrize(("one", "two"), [("1a", "1b"), ("W1A", "W1B"), ("1A", "1b"), ("1 A", "1 B")])
def test_names_that_nearly_couple_are_warned_of(loop, one, two):
    named = re.sub(r"(point|branch): 2", rf"\1: {two}", re.sub(r"(point|branch): 1", rf"\1: {one}", loop))
    [warning] = warned(named, "IN22")
    assert f"give {one} `coupled: {two}`" in warning
    for answer in (two, "false"):
        assert warned(named.replace("km: 4.200", f"km: 4.200, coupled: {answer}"), "IN22") == []


def test_the_halves_of_a_slip_that_are_coupled_by_name_are_warned_of():
    slip = """{format: 1, station: S, tracks: {1: [{line: A, km: 1}, {branch: 9A}],
      2: [{line: B, km: 1}, {slip: [9A, 9B], km: 2}, {line: C, km: 3}], 3: [9B, {line: D, km: 3}]}}"""
    [warning] = warned(slip, "IN22")
    assert "add `coupled: false`" in warning
    assert warned(slip.replace("km: 2", "km: 2, coupled: false"), "IN22") == []


@pytest.mark.rule("IN23")
def test_a_triangle_that_is_written_as_a_crossover_is_warned_of():
    triangle = """{format: 1, station: T, links: [[3, 2]], tracks: {
      1: [{line: A, km: 1}, {point: 1, km: 1.7}, {point: 2, km: 2.3}, {line: B, km: 3}],
      2: [{branch: 1}, {point: 3, km: 2}, {line: C, km: 3}]}}"""
    [warning] = warned(triangle, "IN23")
    assert "end each half in a `line`" in warning
    assert warned(triangle.replace("km: 2.3", "km: 2.06"), "IN23") == []


def test_an_oval_is_told_how_to_be_cut_open(faults):
    [error] = faults("{format: 1, station: O, tracks: {1: [{rail: a, km: 1}, {rail: b, km: 2}]}}")
    assert "an oval" in error.message and "end each half in a `line`" in error.message


@pytest.mark.rule("IN24")
@pytest.mark.parametrize(
    ("old", "new", "cure"),
    [
        ("Lus", "“Lus”", "take them out, or type straight ones"),
        ("Lus", "'s-Heerenhoek'", """write `"'s-Heerenhoek"`"""),
        ("lines:", "catalogue: {cores: [1,5, 2,5]}\nlines:", "write 1.5"),
        ("- {branch: 2}", "- {branch: 2}\n    -", "this `-` is empty"),
    ],
)
def test_a_slip_of_typing_that_can_be_read_is_warned_of(loop, old, new, cure):
    [warning] = warned(loop.replace(old, new), "IN24")
    assert cure in warning


@pytest.mark.parametrize(
    ("old", "new", "line", "cure"),
    [
        ("Lus", "'s-Heerenhoek", 2, "put the name in double quotes"),
        ("West", "'t Harde", 4, "put the name in double quotes"),
        ("West", "West, post T", 4, 'needs quotes: `"West, post T"`'),
        ("- {point: 2", "  {point: 2", 11, "put `- ` before this entry"),
        ("- {point: 2", "{point: 2", 11, "put `- ` before this entry"),
        (
            "{line: B, km: 5.900}",
            "rail: R\n      km: 5\n      line: B\n      km: 6",
            14,
            "put `- ` before it",
        ),
        ("lines:", "movements:\n- from: A\n  to: D1\n  from: A\n  to: D2\nlines:", 6, "put `- ` before it"),
        ("lines:", "practice: {overlap: 12,5}\nlines:", 3, "write a whole number"),
        ("point: 1", "wissel: 1", 9, "write `point`"),
        ("line: B", "stootjuk: B", 12, "write `buffer`"),
        ("facing: right, kind: home", "facing: rechts, kind: home", 8, "write `right`"),
        ("facing: right, kind: home", "richting: right, kind: home", 8, "write `facing`"),
        ("kind: home", "kind: inrijsein", 8, "write `home`"),
        ("III", "geen", 4, "write `none`"),
        ("lines:", "atb: geen\nlines:", 3, "write `none`"),
        ("tracks:", "sporen:", 5, "write `tracks`"),
    ],
)
def test_a_slip_of_typing_is_one_error_with_its_cure(loop, faults, old, new, line, cure):
    [error] = faults(loop.replace(old, new))
    assert cure in error.message
    assert error.place.line == line


@pytest.mark.parametrize("link", ["1A/B", "[1A/B]", "1B/A", "1A/1B"])
def test_a_pair_of_points_is_a_link_between_them(link):
    crossover = SCISSORS.replace("{point: 2B, km: 1.6}, ", "").replace(" {point: 2A, km: 1.4},", "")
    station = parse_station(crossover.replace("[1A, 1B]\n  - [2A, 2B]", link))
    assert [element.name for element in station.track.runs[2].elements] == ["1A", "1B"]


def test_design_errors_come_with_the_readers_where_the_track_could_be_read(loop):
    broken = loop.replace("block: III", "block: 3") + "movements: [{from: X, to: D1}]"
    with pytest.raises(stelknop.StationError) as caught:
        stelknop.loads(broken)
    reader, design = caught.value.findings
    assert reader.rule == "IN7" and design.rule == "RT2"


def test_a_key_that_cannot_be_read_is_not_blamed_on_those_that_depend_on_it(loop):
    broken = loop + "movements: [{from: A, too: D1, name: in}]\nframe: {knobs: [{field: 1, route: in}]}"
    with pytest.raises(stelknop.StationError) as caught:
        stelknop.loads(broken)
    assert [finding.rule for finding in caught.value.findings] == ["IN5"]
