"""What a sound file is read as."""

import pytest

from stelknop.findings import Place
from stelknop.station.elements import Barrier, Branch, Point, Rail, Way
from stelknop.station.measure import Reading
from stelknop.station.options import FrameType
from stelknop.station.reader import parse_station

SLIP = """\
format: 1
station: Kruis
tracks:
  1: [{line: A, km: 1}, {branch: 3B}]
  2: [{line: B, km: 1}, {slip: [3B, 4A], km: 2, angle: 1:12}, {line: C, km: 3}]
  3: [{branch: 4A}, {line: D, km: 3}]
"""


def test_elements_keep_their_position_and_their_place_in_the_file(loop):
    first, second = parse_station(loop, "x.yaml").track.runs
    assert [(e.name, e.x) for e in first.elements] == [
        ("A", 3000), ("A", 4000), ("1", 4200), ("D1", 4620), ("2", 4700), ("B", 5900),
    ]  # fmt: skip
    assert first.elements[1].facing is Way.RIGHT
    assert second.elements[0] == Branch(
        name="1", x=4200, place=Place("x.yaml", 14, 7), reading=Reading(4.2, "km")
    )


def test_the_defaults_of_the_contract(loop):
    station = parse_station(loop)
    assert (station.post.name, station.post.x, station.post.side) == ("T", 4450, "below")
    assert (station.apparatus, station.electrified, station.atb) == ("electric", False, None)
    assert {name: line.block for name, line in station.lines.items()} == {"A": "III", "B": "none"}
    point = station.track.movables["1"]
    assert (point.angle, point.worked, point.lock) == ("1:9", "central", None)
    assert station.movements is None


def test_with_no_points_the_post_stands_between_the_signals():
    station = parse_station(
        "{format: 1, station: P, tracks: {1: [{line: A, km: 1},"
        " {signal: 1, km: 2, facing: left, kind: block},"
        " {signal: 2, km: 2.2, facing: right, kind: block}, {line: B, km: 9}]}}"
    )
    assert station.post.x == 2100


def test_falling_kilometres_are_negated():
    station = parse_station(
        SLIP.replace("km: 1}", "km: 9}").replace("km: 3}", "km: 0.5}") + "post: {km: 2.1}"
    )
    assert [(e.x, e.reading.value) for e in station.track.runs[2].elements] == [(-2000, 2.0), (-500, 0.5)]
    assert station.post.x == -2100


def test_a_slip_is_two_points_toe_to_toe():
    track = parse_station(SLIP).track
    points = [(p.name, p.slip, p.x, p.angle, track.diverges(p.name)) for _, p in track.every(Point)]
    assert points == [("3B", "4A", 2000, "1:12", Way.LEFT), ("4A", "3B", 2000, "1:12", Way.RIGHT)]


@pytest.mark.parametrize(
    ("point", "derailer", "expected"),
    [
        ("", "", [("central", None), ("central", None)]),
        (", worked: hand", "", [("hand", "key"), ("hand", "key")]),
        (", worked: hand, lock: grendel", ", worked: central", [("hand", "grendel"), ("central", None)]),
        (", worked: hand, lock: grendel", "", [("hand", "grendel"), ("hand", "grendel")]),
        ("", ", lock: none", [("central", None), ("hand", "none")]),
    ],
)
@pytest.mark.parametrize("mirrored", [False, True])
def test_a_derailer_is_worked_as_the_point_that_it_guards(point, derailer, expected, mirrored):
    main = ["{line: A, km: 1}", f"{{point: 5, km: 2{point}}}", "{line: B, km: 3}"]
    siding = ["{branch: 5}", f"{{derailer: S, km: 2.1{derailer}}}", "{buffer: J, km: 2.5}"]
    rows = [", ".join(row[::-1] if mirrored else row) for row in (main, siding)]
    track = parse_station(f"{{format: 1, station: Z, tracks: {{1: [{rows[0]}], 2: [{rows[1]}]}}}}").track
    assert [(m.worked, m.lock) for m in track.movables.values()] == expected


def test_a_lock_on_a_central_point_is_a_warning(loop):
    station = parse_station(loop.replace("km: 4.200", "km: 4.200, lock: key"))
    assert [(f.severity, f.rule, f.place.line) for f in station.findings] == [("warning", "IN15", 9)]
    assert station.track.movables["1"].lock is None


def test_one_barrier_may_cross_two_tracks(loop):
    text = loop.replace("    - {signal: D", "    - {barrier: Weg, km: 4.5}\n    - {signal: D")
    track = parse_station(text.replace("    - {line: B", "    - {rail: R, km: 4.8}\n    - {line: B")).track
    assert [spot.run for spot, _ in track.every(Barrier)] == [0, 1]
    assert [rail.x for _, rail in track.every(Rail)] == [4800]


def test_options_are_read_by_their_types(loop):
    station = parse_station(
        loop
        + "practice: {return: earth, koppel_resistor: 84, first_stop: no,"
        + " insulated_tracks: {010: vensters}}\n"
        + "catalogue: {cores: [0.8, '1,5'], frame_types: [{fields: 10, linialen: 4}]}\n"
        + "movements:\n- {from: A, to: D2, via: 1}\n"
    )
    practice = station.practice
    assert (practice.return_, practice.koppel_resistor, practice.first_stop) == ("earth", 84, False)
    assert practice.insulated_tracks == {"010": "vensters"}
    assert station.catalogue.cores == (0.8, 1.5)
    assert station.catalogue.frame_types == (FrameType(fields=10, linialen=4),)
    assert [(m.from_, m.via, m.place.line) for m in station.movements] == [("A", ("1",), 20)]
    assert station.frame.place == station.place == Place("<text>", 2, 1)
