"""`atb:` alone is enough: whatever the station, it is designed, proved, coded and drawn."""

import random
from math import inf

import pytest

import stelknop
from atb.lines import with_open_lines
from bench.stations import OUTSIDE, STATIONS, designed
from generate import generate, mirrored
from stelknop.catalogue.atb import SPEEDS, braking_distance
from stelknop.design.atb.model import LegRole
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.labels import labels
from stelknop.publish.book import compile_book
from stelknop.publish.contents import CHAPTERS
from stelknop.publish.job import Job
from stelknop.station.elements import LineEnd
from stelknop.verify.proof.validate import validate
from stelknop.verify.simulator.rides import rides

STYLES = Style("A3", "nl"), Style("A4", "en"), Style("A1", "nl")
FILES = [*sorted(STATIONS.rglob("*.yaml")), *sorted(OUTSIDE.glob("*.yaml"))]


def yard(seed):
    """A generated yard in which most points may be taken curved with a code."""
    dice = random.Random(seed)
    station = generate(seed, blocks=("none", "A", "III", "automatic"), atb=("inbouw", "nieuwbouw")[seed % 2])
    for element in (element for run in station["tracks"].values() for element in run):
        if "point" in element or "slip" in element:
            element["angle"] = dice.choice(["1:9", "1:12", "1:15", "1:15"])
    return station


def highest_code(plan, block, ahead):
    """The points of both blocks allow it, and a train at its speed can stop within the block ahead (AT6)."""
    most = min(plan.permits(passed.code) for passed in (block, *ahead))
    room = min((beyond.length for beyond in ahead if not isinstance(beyond.exit, LineEnd)), default=inf)
    suitable = (
        code
        for code, speed in SPEEDS[plan.table].items()
        if speed <= most and braking_distance(min(speed, block.speed), plan.table) <= room
    )
    return max(suitable, key=plan.permits, default=None)


def assert_proved_and_coded(station):
    """A design that gave no code at all would be safe too, so each block is ridden towards a clear signal."""
    design, plan = station.design, station.design.atb
    validation = validate(design, station.netlist, True)
    assert validation.proof.verdict == "proved", validation.proof.reason
    loops = [feed for feed in plan.feeds.values() if feed.borrowed]
    for ride in rides(validation.machine, plan):
        block = ride.block
        ahead = [b for b in plan.onward(block) if b.name == ride.aspect.onward or not b.route]
        # With another role, ATB ends before the signal.
        warned = not ride.aspect.clear and block.legs[-1].role is LegRole.CODELIJN
        held = warned or any(b.too_short_for_buffer(plan.table) for b in ahead)
        line = None if held or not block.offers else highest_code(plan, block, ahead)
        expected = {
            LegRole.CODELIJN: line,
            LegRole.UNWARNED: plan.top,
            LegRole.SWITCH_OFF: 75,
            LegRole.DARK: None,
        }
        codes = {leg: expected[leg.role] for leg in block.legs}
        if not ride.aspect.clear and block.offers and plan.feeds.get(block.legs[0].far) in loops:
            codes[block.legs[0]] = None  # AT10: its signal was yellow
        assert ride.codes == codes, (block.name, ride.aspect)
    return validation


def assert_drawn(station, validation, style, keys=("atb",)):
    job = Job(station.design, station.netlist, validation, style)
    book, _ = compile_book(job, [chapter for chapter in CHAPTERS if chapter.key in keys])
    assert [clash for sheet in book.sheets for clash in clashes(sheet)] == []
    named = list(map(str, labels(station.netlist).values()))
    assert len(set(named)) == len(named)


@pytest.mark.parametrize("seed", [2, 3, 4, 5, 13, 77, 119])
def test_generated_yards(seed):
    station = designed(yard(seed))
    assert_drawn(station, assert_proved_and_coded(station), STYLES[seed % 3])


@pytest.mark.parametrize("seed", [0, 1, 2, 13, 16, 19, 92])
def test_generated_open_lines(seed):
    station = designed(mirrored(with_open_lines(seed)) if seed % 2 else with_open_lines(seed))
    keys = ("atb", "circuits") if seed == 2 else ("atb",)
    assert_drawn(station, assert_proved_and_coded(station), STYLES[seed % 3], keys)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_examples_and_real_layouts(path):
    text = path.read_text(encoding="utf-8")
    assert_proved_and_coded(stelknop.loads(text if "\natb:" in text else f"{text}\natb: inbouw\n"))


SHUNTED = """
format: 1
station: Uithaal
atb: inbouw
tracks:
  1:
    - {buffer: J1, km: 1.000}
    - {signal: R, km: 1.370, facing: right, kind: shunt}
    - {point: 1, km: 1.480}
    - {signal: B, km: 1.720, facing: left, kind: home}
    - {signal: Bv, km: 3.000, facing: left, kind: distant}
    - {line: B, km: 3.560}
  2:
    - {buffer: J2, km: 1.000}
    - {signal: D, km: 1.400, facing: right, kind: starter}
    - {branch: 1}
"""


def test_a_route_relay_stays_up_from_a_point_that_is_never_coded_to_the_line():
    """It dropped between the point and the first track circuit, and the line was then coded from behind."""
    assert stelknop.loads(SHUNTED).prove()["verdict"] == "proved"


BACK_TO_BACK = """
format: 1
station: Halte
atb: inbouw
tracks:
  1:
    - {line: A, km: 1.000}
    - {signal: Av, km: 2.100, facing: right, kind: distant}
    - {signal: A, km: 2.900, facing: right, kind: home}
    - {signal: D, km: 3.200, facing: right, kind: starter}
    - {signal: R, km: 3.200, facing: left, kind: shunt}
    - {signal: B, km: 3.700, facing: left, kind: home}
    - {line: B, km: 5.600}
"""


@pytest.mark.parametrize("second", ["left, kind: shunt", "right, kind: starter"])
def test_a_rail_by_signals_at_one_kilometre_is_in_a_section(second):
    """Or else a train on it would let its route relay drop."""
    assert stelknop.loads(BACK_TO_BACK.replace("left, kind: shunt", second)).prove()["verdict"] == "proved"
