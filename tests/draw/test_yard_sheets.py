"""The yard plan as it stands on paper: what it connects, its ruler, its scenery and its number of sheets."""

import json
import math
import random
import re
from collections import Counter, defaultdict
from itertools import pairwise

import pytest
import yaml

import stelknop
from bench.sheets import book_of, design_of, words
from bench.stations import OUTSIDE
from draw.tangles import tangle
from generate import generate, ladder, text
from stelknop.design.derive import derive
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.lines import meeting
from stelknop.draw.canvas.shapes import Line, Text, bounds, flatten
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard import tiles
from stelknop.draw.yard.key import with_key
from stelknop.draw.yard.subject import Yard
from stelknop.station.elements import Branch, Element, Flyover, Point
from stelknop.station.reader import parse_station

LEEUWARDEN = OUTSIDE / "prorail" / "leeuwarden.yaml"
needs_leeuwarden = pytest.mark.skipif(not LEEUWARDEN.exists(), reason="the outside layouts are absent")

SCISSORS = """\
format: 1
station: Proef
tracks:
  1: [{line: A, km: 0}, {point: 1A, km: 1.4}, {point: 2B, km: 1.6}, {line: B, km: 3}]
  2: [{line: C, km: 0}, {point: 2A, km: 1.4}, {point: 1B, km: 1.6}, {line: D, km: 3}]
links: [[1A, {crossing: K, km: 1.5}, 1B], [2A, {crossing: K, km: 1.5}, 2B]]
"""
LONG_CROSSOVER = """\
format: 1
station: Proef
tracks:
  1: [{buffer: J, km: -0.125}, {point: 1, km: 1.6}, {signal: C, km: 1.7, facing: left, kind: starter},
      {signal: D, km: 1.8, facing: right, kind: starter}, {buffer: J1, km: 2.2}]
  2: [{line: B, km: 1}, {point: 2, km: 1.9}, {buffer: J2, km: 2.2}]
links: [[1, 2]]
"""
FAN = """\
format: 1
station: Proef
tracks:
  1: [{line: A, km: 1}, {point: 1, km: 1.7}, {point: 2, km: 1.75}, {buffer: J1, km: 2.2}]
  2: [{branch: 1}, {buffer: J2, km: 2.2}]
  losweg: [{branch: 2}, {buffer: J3, km: 2.2}]
"""


def designed(written):
    return derive(parse_station(written))


def drawn(design):
    return tiles.fitted(design, Style())


def sheets(design, paper="A3"):
    style = Style(paper)
    parts = tiles.parts(tiles.fitted(design, style), design, style, "Plan")
    return book_of(with_key(parts, Yard.of(design), style), style, design).sheets


def symbol(drawing, tag):
    return bounds([next(group for group in drawing.symbols if group.tag == tag)])


def rounded(point):
    return round(point[0], 2), round(point[1], 2)


def tag_of(element):
    return f"{type(element).__name__.lower()} {element.name}"


def connections_on_paper(drawing, tags):
    """Follows the lines from each symbol to the next on its right. It knows only where the ink lies."""
    symbols = defaultdict(set)
    for group in drawing.symbols:
        if group.tag in tags and not (len(group.shapes) == 1 and isinstance(group.shapes[0], Text)):
            symbols[rounded((group.x, group.y))].add(group.tag)
    segments = [pair for stroke in drawing.strokes for pair in pairwise(map(rounded, stroke.line.points))]
    onward = defaultdict(list)
    for left, right in (pair for pair in segments if pair[0] != pair[1]):
        onward[left].append(right)
    found = Counter()
    for start, here in symbols.items():
        for point in onward[start]:
            while point not in symbols:
                [point] = onward[point]  # A track that breaks off or forks on its own fails here.
            found[frozenset(here), frozenset(symbols[point])] += 1
    return found


def connections_in_the_file(track):
    def named(element):
        element = track.movables[element.name] if isinstance(element, Branch) else element
        twin = [f"point {element.slip}"] if isinstance(element, Point) and element.slip else []
        return frozenset([tag_of(element), *twin])

    pairs = (pair for run in track.runs for pair in pairwise(map(named, run.elements)))
    return Counter(pair for pair in pairs if pair[0] != pair[1] or len(pair[0]) == 1)


def crossings_on_paper(drawing):
    """Returns where two lines of track meet away from any element."""
    segments = [(*pair, s.spot[:2]) for s in drawing.strokes for pair in pairwise(s.line.points)]
    places = drawing.layout.nodes.values()
    return [
        at
        for number, (a, b, edge) in enumerate(segments)
        for c, d, other in segments[:number]
        if edge != other and a[0] <= d[0] and c[0] <= b[0] and (at := meeting(a, b, c, d))
        if all(math.dist(at, place) > 0.05 for place in places)
    ]


def assert_reads_back(design):
    track, drawing = design.station.track, drawn(design)
    tags = {tag_of(element) for _, element in track.every(Element)}
    assert connections_on_paper(drawing, tags) == connections_in_the_file(track)
    assert crossings_on_paper(drawing) == []


def ruler_of(sheet):
    figures = [mark for mark, _ in flatten(sheet.shapes) if isinstance(mark, Text) and mark.turned]
    kilometres = (mark for mark in figures if re.fullmatch(r"-?\d+,\d{3}", mark.text) and not mark.bold)
    return [float(mark.text.replace(",", ".")) for mark in sorted(kilometres, key=lambda mark: mark.x)]


@pytest.mark.parametrize("name", ["beekdal", "dalhoven", "klein-eindhuizen", "middelveen", "zeehaven"])
def test_an_example_reads_back_from_its_lines(name):
    assert_reads_back(design_of(name))


@pytest.mark.parametrize("seed", range(12))
def test_a_generated_station_with_its_tracks_in_any_order_reads_back_from_its_lines(seed):
    station = generate(seed, rows=2 + seed % 5, columns=10, movements=[])
    if "flyover" in text(station):  # The gap under a flyover has a test of its own.
        station = yaml.safe_load(text(station).replace("flyover", "crossing"))
    tracks = list(station["tracks"].items())
    assert_reads_back(
        designed(text(station | {"tracks": dict(random.Random(seed).sample(tracks, len(tracks)))}))
    )


@pytest.mark.parametrize(
    "written", [SCISSORS, LONG_CROSSOVER, FAN], ids=["scissors", "long crossover", "fan"]
)
def test_a_flat_yard_has_no_bridge_and_a_ruler_that_rises(written):
    design = designed(written)
    assert_reads_back(design)
    [sheet] = sheets(design)
    kilometres = ruler_of(sheet)
    assert kilometres == sorted(kilometres)
    assert {element.reading.value for _, element in design.station.track.every(Element)} <= set(kilometres)


@pytest.mark.parametrize("seed", range(8))
def test_the_ruler_of_any_tangle_keeps_one_direction(seed):
    design = designed(tangle(seed, 4, 5))
    stones = sorted(drawn(design).milestones, key=lambda stone: (round(stone.x, 3), stone.metres))
    assert [stone.metres for stone in stones] == sorted(stone.metres for stone in stones)


def test_a_flyover_has_a_gap_in_one_track_and_no_question_mark():
    design = designed(SCISSORS.replace("crossing", "flyover"))
    drawing = drawn(design)
    [centre] = {drawing.layout.nodes[spot] for spot, _ in design.station.track.every(Flyover)}
    reaching = {s.spot.run for s in drawing.strokes if any(math.dist(p, centre) < 1 for p in s.line.points)}
    assert len(reaching) == 1
    assert "K" in words(drawing.shapes) and "?" not in words(drawing.shapes)


def test_the_ruler_gives_a_second_series_its_own_kilometres_and_a_model_its_centimetres():
    branch = FAN.replace("J2, km: 2.2", "J2, km: 0.5, series: Haven") + "series: {Haven: {at: 1.7}}"
    assert "Haven 0,500" in words(sheets(designed(branch))[0].shapes)
    assert {"45", "110", "295"} <= set(words(sheets(design_of("klein-eindhuizen"))[0].shapes))


def test_a_file_without_positions_has_no_ruler():
    [sheet] = sheets(designed(re.sub(r", km: [0-9.]+", "", FAN)))
    assert [mark for mark, _ in flatten(sheet.shapes) if isinstance(mark, Text) and mark.turned] == []


def test_an_insulated_rail_has_its_kilometre_on_the_ruler():
    design = design_of("heidehoek")
    rails = {detector.name for detector in design.detectors if detector.kind == "rail"}
    assert rails and rails <= {stone.name for stone in drawn(design).milestones}


@pytest.mark.parametrize(
    "station",
    [ladder(4), ladder(7), generate(5, rows=8, columns=12), "dalhoven", "klein-eindhuizen"],
    ids=["5 tracks", "8 tracks", "8 tracks with crossovers", "dalhoven", "klein-eindhuizen"],
)
def test_a_station_of_up_to_eight_tracks_fills_one_sheet_with_its_key(station):
    design = design_of(station) if isinstance(station, str) else designed(text(station))
    [sheet] = sheets(design)
    area = sheet.style.area
    ink = bounds(mark for mark, _ in flatten(sheet.shapes) if area.grown(1).holds(bounds([mark])))
    assert "Verklaring der tekens" in words(sheet.shapes)
    assert ink.width > 0.9 * area.width and ink.height > 0.7 * area.height
    assert clashes(sheet) == []


@needs_leeuwarden
def test_leeuwarden_in_the_order_that_is_suggested_has_no_bridge_and_takes_two_sheets():
    content = yaml.load(LEEUWARDEN.read_text(encoding="utf-8"), yaml.BaseLoader)
    [advice] = [found for found in parse_station(json.dumps(content)).findings if found.rule == "IN21"]
    names = re.search("has the order (.*); list", advice.message)[1].split(", ")
    design = designed(json.dumps(content | {"tracks": {name: content["tracks"][name] for name in names}}))
    assert [found for found in design.station.findings if found.rule in ("IN20", "IN21")] == []
    assert_reads_back(design)
    both = sheets(design)
    assert len(both) == 2 and [fault for sheet in both for fault in clashes(sheet)] == []


def test_a_platform_lies_between_its_tracks_and_within_their_signals():
    drawing = drawn(design_of("dalhoven"))
    outer, island = sorted(drawing.platforms, key=lambda box: box.top)
    signals = {group.tag: group for group in drawing.symbols}
    assert outer.bottom < signals["signal B1"].y < signals["signal B2"].y < island.top
    assert island.bottom < signals["signal B3"].y
    assert signals["signal B2"].x < island.left < island.right < signals["signal C2"].x
    assert island.holds(symbol(drawing, "platform tweede perron"))
    assert signals["buffer L1"].y < symbol(drawing, "label Locomotiefloods").top < signals["buffer L2"].y


@pytest.mark.parametrize("seed", range(8))
def test_scenery_beside_any_track_is_drawn_over_nothing(seed):
    dice = random.Random(seed)
    station = generate(seed, rows=4, movements=[])
    names = list(station["tracks"])
    station["platforms"] = [{"name": f"perron {n}", "beside": names[n : n + 1 + n % 2]} for n in (0, 1, 3)]
    shapes = ("none", "building", "turntable")
    station["labels"] = [{"text": shape, "beside": [dice.choice(names)], "shape": shape} for shape in shapes]
    drawn_sheets = sheets(designed(text(station)))
    assert [fault for sheet in drawn_sheets for fault in clashes(sheet)] == []
    assert set(shapes) <= {word for sheet in drawn_sheets for word in words(sheet.shapes)}


def test_only_a_track_with_a_number_is_called_spoor():
    assert {"spoor 2", "losweg"} <= set(words(drawn(designed(FAN)).shapes))


@pytest.mark.parametrize(("curve", "corners"), [("both", {-1, 1}), ("left", {-1}), ("right", {1})])
def test_a_slip_has_a_stroke_in_the_corner_of_each_curved_road(curve, corners):
    """The left branch comes from above, so its curve lies above the track."""
    design = designed(f"""{{format: 1, station: S, tracks: {{1: [{{line: A, km: 1}}, 7],
      2: [{{line: B, km: 1}}, {{slip: [7, 8], km: 2, curve: {curve}}}, {{line: C, km: 3}}],
      3: [8, {{line: D, km: 3}}]}}}}""")
    [half] = [group for group in drawn(design).symbols if group.tag == "point 7"]
    strokes = [shape for shape in half.shapes if isinstance(shape, Line) and math.dist(*shape.points) > 3]
    assert {math.copysign(1, stroke.points[0][1]) for stroke in strokes} == corners


def test_the_key_explains_what_the_plan_has_and_nothing_else():
    extras = "{aki: Pad, km: 1.9}, {boundary: Haven, km: 2, yard: right}, {buffer: J2"
    plain, more = (
        words(sheets(designed(each))[0].shapes) for each in (FAN, FAN.replace("{buffer: J2", extras))
    )
    assert {"Pad", "Haven", "overweg met AKI"} <= set(more) - set(plain)
    assert any(word.startswith("grens") for word in more)


def test_the_web_page_shows_in_one_piece_a_plan_that_takes_several_sheets(tmp_path):
    (tmp_path / "x.yaml").write_text(text(generate(3, rows=2, columns=24, movements=[])), encoding="utf-8")
    stelknop.build([tmp_path / "x.yaml"], tmp_path, paper="A4", sheets=["yard"], prove=False)
    whole = (tmp_path / "x" / "plan.svg").read_text(encoding="utf-8")
    assert "deel 2" in "".join(sheet.read_text(encoding="utf-8") for sheet in tmp_path.glob("x/*-yard.svg"))
    assert re.findall('<img src="(.*?)"', (tmp_path / "x" / "yard.html").read_text(encoding="utf-8")) == [
        "plan.svg"
    ]
    signals = parse_station((tmp_path / "x.yaml").read_text(encoding="utf-8")).track.signals
    assert "zie deel" not in whole and all(f'data-tag="signal {name}"' in whole for name in signals)
