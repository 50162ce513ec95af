import math
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from bench.sheets import book_of, design_of, words
from bench.stations import OUTSIDE
from draw.tangles import tangle
from stelknop.design.derive import derive
from stelknop.draw.canvas.clashes import clashes
from stelknop.draw.canvas.lines import meeting
from stelknop.draw.canvas.shapes import Circle, Polygon, Text, bounds, flatten
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard import tiles
from stelknop.draw.yard.spacing import Spacing
from stelknop.draw.yard.tiles import panels
from stelknop.station.elements import Branch, Element
from stelknop.station.reader import parse_station, read_station
from stelknop.station.track import Spot, Track

GRETZ = OUTSIDE / "gretz-armainvilliers.yaml"
SEEDS = [*range(24), 89, 118]


def plan(design, style):
    return tiles.fitted(design, style)


def yard(tracks):
    return derive(parse_station(f"format: 1\nstation: T\nmovements: []\ntracks:\n{tracks}"))


def tangled(seed):
    return derive(parse_station(tangle(seed, 3 + seed % 9, 3 + seed % 11, long_names=seed % 4 == 0)))


def symbol(drawing, tag):
    return next(group for group in drawing.symbols if group.tag == tag)


def sheets(design, style):
    return book_of(panels(design, style, "Plan"), style, design).sheets


def really_crosses(drawing, spots):
    """Going round the diamond, its four arms belong to its two runs in turn."""
    x, y = drawing.layout.nodes[spots[0]]
    arms = []
    for which, spot in enumerate(spots):
        left, right = drawing.layout.edges[spot._replace(at=spot.at - 1)], drawing.layout.edges[spot]
        for points in (left[::-1], right):
            px, py = next(point for point in points if math.dist(point, (x, y)) > 0.01)
            arms.append((round(math.atan2(py - y + 1e-9, px - x), 3), which))
    distinct = len({angle for angle, _ in arms}) == 4
    return distinct and all(a[1] != b[1] for a, b in pairwise(sorted(arms)))


def on(point, a, b):
    return math.dist(a, point) + math.dist(point, b) - math.dist(a, b) < 1e-5


def misleading(design, drawing):
    """Track that lies on other track, runs through a stranger's element, or passes another without a gap."""
    layout = drawing.layout
    segments = [(a, b, edge) for edge, points in layout.edges.items() for a, b in pairwise(points) if a != b]
    for a, b, edge in segments:
        ends = (layout.edges[edge][0], layout.edges[edge][-1])
        yield from (
            f"{edge} runs through {s}" for s, at in layout.nodes.items() if at not in ends and on(at, a, b)
        )
    nodes = set(layout.nodes.values())
    for (a, b, edge), (c, d, other) in combinations(segments, 2):
        shared = [point for point in (a, b, c, d) if on(point, a, b) and on(point, c, d)]
        if edge != other and any(math.dist(p, q) > 0.1 for p, q in combinations(shared, 2)):
            yield f"{edge} lies on {other}"
        at = meeting(a, b, c, d) if edge != other else None
        if at and all(
            math.dist(at, known) > 0.1 for known in (*nodes, *(gap.at for gap in drawing.underpasses))
        ):
            yield f"{edge} passes {other} without a gap"
    for name, spots in design.station.track.crossing_spots.items():
        if not really_crosses(drawing, spots):
            yield f"the runs of {name} do not cross"


@pytest.mark.parametrize("seed", SEEDS)
def test_any_tangle_is_drawn_whole_and_clean(seed):
    design, style = tangled(seed), Style(("A3", "A4")[seed % 2])
    drawn = sheets(design, style)
    assert [fault for sheet in drawn for fault in clashes(sheet)] == []
    named = {group.tag for sheet in drawn for mark, group in flatten(sheet.shapes) if isinstance(mark, Text)}
    elements = (
        element for _, element in design.station.track.every(Element) if not isinstance(element, Branch)
    )
    assert {f"{type(element).__name__.lower()} {element.name}" for element in elements} <= named


@pytest.mark.parametrize("seed", SEEDS)
def test_any_tangle_shows_its_own_connections_and_no_others(seed):
    design = tangled(seed)
    assert list(misleading(design, plan(design, Style(("A3", "A4")[seed % 2])))) == []


@pytest.mark.skipif(not GRETZ.exists(), reason="the outside layouts are absent")
def test_a_long_station_continues_over_sheets_that_name_each_other():
    design = derive(read_station(GRETZ))
    assert list(misleading(design, plan(design, Style()))) == []
    first, second, *_ = (words(s.shapes) for s in sheets(design, Style()))
    assert "zie deel 2, blad 2" in first
    assert "zie deel 1, blad 1" in second


def test_tracks_keep_the_order_of_the_file_and_elements_that_of_their_kilometres():
    design = design_of("beekdal")
    drawing = plan(design, Style())
    track, layout = design.station.track, drawing.layout
    heights = [symbol(drawing, f"track {name}").y for name in "1234"]
    assert heights == sorted(set(heights))
    along = [layout.at(track.signal_spots[name])[0] for name in ("Av", "A", "C1", "D2", "B", "Bv")]
    assert along == sorted(set(along))
    assert layout.at(track.signal_spots["C1"])[0] == layout.at(track.signal_spots["C3"])[0]


def test_the_thirds_of_a_length_join_its_elements():
    layout = plan(design_of("heidehoek"), Style()).layout
    thirds = [layout.path(Spot(1, 0, part)) for part in (1, 2, 3)]
    assert thirds[0][0] == pytest.approx(layout.at(Spot(0, 2)))  # point 1
    assert thirds[2][-1] == pytest.approx(layout.at(Spot(1, 1)))  # signal C2
    assert [a[-1] for a in thirds[:2]] == [pytest.approx(b[0]) for b in thirds[1:]]


BACK_TO_BACK = """
  1:
    - {line: A, km: 9}
    - {signal: L, km: 8, facing: left, kind: starter}
    - {signal: R, km: 8, facing: right, kind: starter}
    - {line: B, km: 7}
"""


def test_signals_stand_to_the_right_of_their_trains_and_apart():
    drawing = plan(yard(BACK_TO_BACK), Style())
    left, right = symbol(drawing, "signal L"), symbol(drawing, "signal R")
    assert bounds([left]).bottom < left.y < bounds([right]).top  # y runs down
    assert right.x - left.x >= 5
    arms = {group.tag: bounds([mark]) for mark, group in flatten([left, right]) if isinstance(mark, Circle)}
    assert arms["arm L"].right < left.x
    assert arms["arm R"].left > right.x


def test_a_distant_has_a_square_arm_and_a_main_signal_a_round_one():
    drawing = plan(design_of("beekdal"), Style())
    kinds = {
        name: {type(mark) for mark, _ in flatten([symbol(drawing, f"signal {name}")])} for name in ("A", "Av")
    }
    assert Circle in kinds["A"] - kinds["Av"]
    assert Polygon in kinds["Av"] - kinds["A"]


def test_short_tracks_share_a_row():
    points = "".join(f"    - {{point: {n}, km: {n}.1}}\n" for n in range(1, 6))
    sidings = "".join(f"  s{n}: [{{branch: {n}}}, {{buffer: J{n}, km: {n}.5}}]\n" for n in range(1, 6))
    design = yard(f"  main:\n    - {{line: A, km: 1}}\n{points}    - {{line: B, km: 9}}\n{sidings}")
    assert len({group.y for group in plan(design, Style()).symbols if group.tag.startswith("track ")}) == 2


THREE_TRACKS = """
  1: [{line: A, km: 1}, {point: 1, km: 2}, {point: 3, km: 3}, {line: B, km: 5}]
  2: [{line: C, km: 1}, %s {point: 4, km: 3.1}, {point: 5, km: 4}, {line: D, km: 5}]
  3: [{line: E, km: 1}, {point: 2, km: 2.1}, {point: 6, km: 4.1}, {line: F, km: 5}]
links: [[1, %s 2], [3, 4], [5, 6]]
"""


def test_passing_another_track_looks_different_from_a_diamond():
    passing = plan(yard(THREE_TRACKS % ("", "")), Style())
    diamond = plan(yard(THREE_TRACKS % (("{crossing: K, km: 2.05},",) * 2)), Style())

    def link_reaches(drawing):
        middle = drawing.layout.at(Spot(1, 0))[1]
        ys = [[y for _, y in stroke.line.points] for stroke in drawing.strokes if stroke.spot.run == 3]
        return any(min(span) <= middle <= max(span) for span in ys)

    assert link_reaches(diamond)
    assert not link_reaches(passing)
    tags = {"unexplained crossing", "parapets", "crossing K"}
    assert tags & {group.tag for group in passing.symbols} == {"unexplained crossing"}
    assert tags & {group.tag for group in diamond.symbols} == {"crossing K"}


@pytest.mark.parametrize(("name", "below"), [("beekdal", True), ("driesprong", False)])
def test_the_post_is_on_its_side_of_the_tracks(name, below):
    drawing = plan(design_of(name), Style())
    tracks, post = bounds(stroke.line for stroke in drawing.strokes), bounds([symbol(drawing, "post")])
    assert post.top > tracks.bottom if below else post.bottom < tracks.top


def test_insulated_rails_are_heavy_and_named():
    design = design_of("heidehoek")
    drawing, rails = plan(design, Style()), [d for d in design.detectors if d.kind == "rail"]
    thinnest = min(stroke.line.pen for stroke in drawing.strokes)
    heavy = {stroke.spot for stroke in drawing.strokes if stroke.line.pen > thinnest}
    assert heavy == {spot for rail in rails for spot in rail.spots} != set()
    assert {rail.name for rail in rails} <= set(words(drawing.shapes))


def test_an_element_of_an_unknown_class_gets_a_mark_and_its_name():
    class Magnet(Element):
        pass

    design = yard(BACK_TO_BACK)
    run = design.station.track.runs[0]
    magnet = Magnet(name="M1", x=run.elements[0].x + 5, place=run.place)
    track = Track((replace(run, elements=(run.elements[0], magnet, *run.elements[1:])),))
    drawing = plan(replace(design, station=replace(design.station, track=track)), Style())
    assert "M1" in words([symbol(drawing, "magnet M1")])


def test_spacing_turns_down_a_wish_that_contradicts_the_others():
    spacing = Spacing()
    a, b, c = (spacing.new() for _ in range(3))
    assert spacing.wish(b, c, 4)
    assert spacing.wish(a, b, 3)
    assert not spacing.wish(c, a, -6)  # c would have to be within 6 of a
    assert spacing.wish(c, a, -7)
    assert spacing.x == [0, 3, 7]
