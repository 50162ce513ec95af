"""The track of small maps, with the traps that real ones have."""

from cmath import rect
from math import pi

import pytest

from bench.maps import BUFFER, SWITCH, Sketch, passing_loop, signal


def outline(row):
    return [" ".join(next(iter(entry.items()))) for entry in row if "signal" not in entry]


@pytest.mark.parametrize("degrees", [0, 50, -80])
def test_a_loop_on_the_left_of_the_line_is_the_upper_track(imported, degrees):
    tracks = imported(passing_loop(rect(1, degrees * pi / 180))).file["tracks"]
    assert {name: outline(row) for name, row in tracks.items()} == {
        "1": ["branch 1", "branch 2"],
        "2": ["line A", "point 1", "point 2", "line B"],
    }


def test_a_map_that_is_upside_down_has_its_loop_below(imported):
    assert outline(imported(passing_loop(turn=-1)).file["tracks"]["2"]) == ["branch 1", "branch 2"]


def fork(main_tags, upper_tags, switch_tags):
    """A line that forks in an upper leg, which goes straight on, and a lower one, which bends."""
    sketch = Sketch().way((-2000, 0), (0, 0)).way((0, 0), (2000, 0), **upper_tags)
    return sketch.way((0, 0), (90, -10), (2000, -400), **main_tags).node((0, 0), SWITCH | switch_tags)


@pytest.mark.parametrize(
    ("sketch", "normal_is_upper", "is_guess"),
    [
        (fork({}, {}, {}), True, True),
        (fork({}, {"service": "spur"}, {}), False, False),
        (fork({}, {}, {"railway:turnout_side": "left"}), False, False),
        (fork({}, {}, {"railway:turnout_side": "right"}), True, False),
    ],
)
def test_the_normal_leg_follows_the_tags_and_else_the_angle(imported, sketch, normal_is_upper, is_guess):
    result = imported(sketch)
    assert ("point 1" in outline(result.file["tracks"]["1"])) == normal_is_upper
    assert ("the straighter leg is normal: point 1" in result.guesses) == is_guess


def test_names_are_kept_and_made_unique_and_the_rest_is_numbered_from_the_left(imported):
    sketch = passing_loop().node((-300, 0), SWITCH | {"ref": "2"}).node((300, 0), SWITCH | {"ref": "2"})
    for x in (-100, 0):
        sketch.way((x, 0), (x + 45, -5 + x / 10), (x + 90, -5 + x / 10), service="yard").node((x, 0), SWITCH)
    sketch.ways[1][1]["railway:track_ref"] = "1a"
    result = imported(sketch)
    assert [entry["point"] for entry in result.every("point")] == ["2", "1", "3", "2_2"]
    assert "uses this name twice: point 2_2" in result.guesses
    assert list(result.file["tracks"])[:2] == ["1a", "1"]


@pytest.mark.parametrize("name", ["null", "a: b, {c} #d", 'it\'s "x"\nformat: 2', "“7”", "007", "~", "5b"])
def test_any_name_stays_text(imported, name):
    sketch = passing_loop().node((-300, 0), SWITCH | {"ref": name})
    result = imported(sketch.node((0, 30), {"railway": "station", "name": name}))
    assert result.station.design.station.name == " ".join(name.split())
    assert " ".join(name.split()) in result.station.design.station.track.movables


def double_line(first=None, second=None):
    sketch = Sketch().way((-2500, 0), (2500, 0)).way((-2500, 5), (2500, 5))
    sketch.way((-300, 0), (-255, 5), service="crossover").way((255, 5), (300, 0), service="crossover")
    for place, ref in (((-300, 0), first), ((-255, 5), second), ((255, 5), None), ((300, 0), None)):
        sketch.node(place, SWITCH | ({"ref": ref} if ref else {}))
    return sketch


def test_crossovers_are_coupled_links(imported):
    assert imported(double_line("13A", "13B")).file["links"] == [["13A", "13B"], ["1A", "1B"]]


def test_names_couple_only_the_ends_of_a_crossover(imported):
    sketch = passing_loop().node((-300, 0), SWITCH | {"ref": "1A"}).node((300, 0), SWITCH | {"ref": "1B"})
    assert [entry["coupled"] for entry in imported(sketch).every("point")] == ["false", "false"]


def test_a_switch_whose_third_leg_is_gone_is_left_out_with_the_reason(imported):
    sketch = passing_loop().node((600, 0), SWITCH | {"ref": "9"}).way((600, 0), (700, 9), railway="disused")
    result = imported(sketch)
    assert result.names("point") == ["1", "2"]
    assert result.left_out.startswith("switches with fewer than three legs")
    assert f"node {sketch.id((600, 0))} (9)" in result.left_out and "# Left out are switches" in result.text


def test_no_train_runs_round_a_switch_that_has_lost_its_toe(imported):
    sketch = passing_loop().way((100, 5), (145, 10), (200, 10), service="yard").node((100, 5), SWITCH)
    result = imported(sketch.way((200, 10), (100, 20), service="yard").node((200, 10), SWITCH))
    assert len(result.every("buffer")) == 1 and f"node {sketch.id((200, 10))}" in result.left_out


def crossing(tags, **way):
    sketch = Sketch().way((-2000, 0), (2000, 0)).way((-2000, -220), (0, 0), (2000, 220), **way)
    return sketch.node((0, 0), tags)


@pytest.mark.parametrize(
    ("tags", "kind", "routes", "guess"),
    [
        ({"railway": "railway_crossing"}, "crossing", 4, None),
        ({}, "crossing", 4, "are a diamond"),
        (SWITCH | {"railway:switch": "double_slip"}, "slip", 8, None),
        (SWITCH, "slip", 8, "four legs is a double slip"),
        (SWITCH | {"railway:switch": "single_slip"}, "slip", 6, "single slip's curve"),
    ],
)
def test_four_legs_are_a_diamond_or_a_slip(imported, tags, kind, routes, guess):
    result = imported(crossing(tags))
    assert result.every(kind) and len(result.routes) == routes
    assert (guess in result.guesses) if guess else f": {kind}" not in result.guesses


def test_a_diamond_may_be_square(imported):
    sketch = Sketch().way((-2000, 0), (0, 0), (2000, 0)).way((0, -2000), (0, 0), (0, 2000))
    result = imported(sketch)
    assert result.names("crossing") == ["K1", "K1"] and len(result.routes) == 4


@pytest.mark.parametrize(("tags", "kind"), [({"bridge": "yes", "layer": "1"}, "flyover"), ({}, "crossing")])
def test_tracks_that_cross_with_no_node_have_a_flyover_if_their_levels_differ(imported, tags, kind):
    sketch = passing_loop().way((400, 0), (490, 10), (800, 30)).node((400, 0), SWITCH)
    result = imported(sketch.way((800, 30), (1000, -30), (2500, -500), **tags))
    assert len(result.every(kind)) == 2


def test_a_three_way_is_two_points(imported):
    sketch = Sketch().way((-2000, 0), (0, 0), (400, 0)).node((0, 0), SWITCH | {"railway:switch": "three_way"})
    for y in (5, -5):
        sketch.way((0, 0), (45, y), (400, y))
    for y in (5, 0, -5):
        sketch.node((400, y), BUFFER)
    result = imported(sketch)
    assert result.names("point") == ["1", "2"] and {"A-J1", "A-J2", "A-J3"} <= result.routes
    assert "point" in " ".join(outline(result.file["tracks"]["2"]))


def test_a_triangle_is_cut_open_and_keeps_its_three_points(imported):
    sketch = Sketch().way((-2500, 0), (-300, 0), (300, 0), (2500, 0), usage="main").way((0, 300), (0, 2500))
    for side in (1, -1):
        sketch.way((300 * side, 0), (200 * side, 12), (80 * side, 90), (10 * side, 210), (0, 300))
        sketch.node((300 * side, 0), SWITCH)
    result = imported(sketch.node((0, 300), SWITCH))
    assert len(result.every("point")) == 3 and len(result.every("line")) == 5
    assert result.text.count("cut open here") == 2 and not result.left_out


def test_a_reversing_loop_is_cut_open(imported):
    loop = [(0, 0), (200, 25), (500, 200), (700, 0), (500, -200), (200, -25), (0, 0)]
    result = imported(Sketch().way((-2000, 0), (0, 0)).way(*loop).node((0, 0), SWITCH))
    assert result.names("line") == ["A", "B", "C"] and result.text.count("cut open here") == 2


def test_an_oval_is_cut_open_away_from_its_station(imported):
    oval = [(-300, 0), (300, 0), (600, 0), (800, -200), (600, -400), (-600, -400), (-800, -200), (-600, 0)]
    sketch = Sketch().way(*oval, oval[0]).way((-300, 0), (-255, 5), (255, 5), (300, 0))
    result = imported(sketch.node((-300, 0), SWITCH).node((300, 0), SWITCH))
    assert outline(result.file["tracks"]["2"]) == ["line A", "point 1", "point 2", "line B"]


def test_a_siding_has_its_hand_point_derailer_and_buffer_and_no_train_route(imported):
    sketch = passing_loop().way((0, 0), (45, -5), (250, -5), service="yard").node((250, -5), BUFFER)
    sketch.node((0, 0), SWITCH | {"railway:local_operated": "yes"}).node((60, -5), {"railway": "derail"})
    result = imported(sketch)
    assert outline(result.file["tracks"]["3"]) == ["branch 2", "derailer S1", "buffer J3"]
    assert [entry.get("worked") for entry in result.every("point")] == [None, "hand", None]
    assert result.file["sidings"] == ["3"] and "A-J3" not in result.routes and result.warnings == []


def test_a_spur_that_leaves_the_radius_ends_in_a_boundary(imported):
    sketch = passing_loop().way((0, 0), (45, -5), (2500, -900), service="spur").node((0, 0), SWITCH)
    assert [entry["yard"] for entry in imported(sketch).every("boundary")] == ["right"]


def test_heritage_track_is_track_and_a_tram_is_not(imported):
    sketch = passing_loop().way((-900, 1), (900, 1), railway="tram")
    for _, tags in sketch.ways[:2]:
        tags["railway"] = "preserved"
    assert imported(sketch).names("point") == ["1", "2"]


def test_only_the_track_that_is_connected_and_within_the_radius_is_taken(imported):
    sketch = passing_loop().way((-2500, -20), (2500, -20)).way((0, -20), (90, -30), (300, -30))
    sketch.node((0, -20), SWITCH).way((900, 0), (990, 10), (1200, 10)).node((900, 0), SWITCH)
    assert len(imported(sketch).every("point")) == 3
    assert len(imported(sketch, radius=800).every("point")) == 2


def test_the_station_ends_beyond_its_home_signals_also_on_the_outgoing_track(imported):
    sketch = double_line().node((-500, 0), signal("entry")).node((500, 5), signal("block;entry", "backward"))
    sketch.way((1000, 0), (1045, 5), service="crossover").node((1000, 0), SWITCH).node((1045, 5), SWITCH)
    result = imported(sketch)
    assert len(result.every("point")) == 4 and result.left_out.count("node") == 2
    ends = [(end["line"], round(float(end["km"]), 2), end["traffic"]) for end in result.every("line")]
    assert ends == [("A", 0, "out"), ("B", 1.2, "in"), ("A", 0, "in"), ("B", 1.2, "out")]


@pytest.mark.parametrize(("sign", "points"), [(1, ["41.700", "42.300"]), (-1, ["42.300", "41.700"])])
def test_kilometres_come_from_the_milestones_that_agree(imported, sign, points):
    sketch = passing_loop().node((100, 0), {"railway": "milestone", "railway:position": "7.3"})
    for x in (-600, 400, 800):
        position = f"{42 + sign * x / 1000:.1f}".replace(".", ",")
        sketch.node((x, -4), {"railway": "milestone", "railway:position": position})
    result = imported(sketch)
    assert [entry["km"] for entry in result.every("point")] == points and "milestone" not in result.guesses


def test_a_road_over_two_tracks_is_one_barrier_and_an_open_crossing_is_left_out(imported):
    sketch = passing_loop().node((700, 0), {"railway": "level_crossing", "crossing:barrier": "no"})
    for y in (0, 5):
        sketch.node((100, y), {"railway": "level_crossing", "crossing:barrier": "half", "name": "Kerkweg"})
    result = imported(sketch)
    assert result.names("barrier") == ["Kerkweg", "Kerkweg"] and "neither barriers" in result.left_out


def test_platforms_lie_beside_their_tracks(imported):
    sketch = Sketch().way((-2500, 0), (2500, 0)).way((-300, 0), (-200, 10), (200, 10), (300, 0))
    sketch.node((-300, 0), SWITCH).node((300, 0), SWITCH)
    sketch.way((-100, 1.7), (100, 1.7), (100, 8.3), (-100, 8.3), (-100, 1.7), railway="platform", ref="2")
    island, outer = imported(sketch.way((0, -3), (80, -3), railway="platform")).file["platforms"]
    assert (island["name"], island["beside"], outer["beside"], outer["side"]) == (
        "2",
        ["1", "2"],
        ["2"],
        "below",
    )
    assert float(island["to"]) - float(island["from"]) == pytest.approx(0.2, abs=0.005)


def pocket():
    """A track that turns round between two loops, and comes back nearly to where it began."""
    sketch = Sketch().way((-2500, 0), (2500, 0), usage="main")
    sketch.way((-300, 0), (-210, 10), (-210, 200), (210, 200), (210, 10), (300, 0), usage="main")
    sketch.way((-200, 0), (-110, 10), (150, 20), (180, 60), (150, 100), (-150, 100), service="yard")
    sketch.way((-400, 0), (-310, -10), (160, -10), (250, 0))
    for x in (-400, -300, -200, 250, 300):
        sketch.node((x, 0), SWITCH)
    return sketch


def test_a_dead_end_that_is_longer_than_the_loop_round_it_is_drawn_shorter(imported):
    result = imported(pocket())
    assert "drawn shorter than it is, to keep the plan flat: buffer J2" in result.guesses
    assert not result.every("flyover") and not result.left_out


def test_the_points_that_close_a_pocket_give_way_to_the_points_in_it(imported):
    """The branch lies over 700 m along the inner track, which is beyond the points that close the loop."""
    sketch = pocket().way((-100, 100), (-130, 104), (-170, 104), service="yard")
    result = imported(sketch.node((-100, 100), SWITCH))
    assert len(result.every("point")) == 6 and not result.every("flyover") and not result.left_out
    assert "the kilometre is moved" in result.guesses and "IN20" not in result.warnings
    assert result.is_proved()


def test_the_radius_is_made_smaller_where_points_would_have_to_move_far(imported):
    sketch = Sketch().way((-2500, 0), (2500, 0), usage="main")
    sketch.way((-300, 0), (-210, 10), (-210, 1400), (210, 1400), (210, 10), (300, 0), service="yard")
    sketch.way((-200, 0), (-110, 10), (0, 100), (0, 1200), (0, 1300), (0, 1350), service="yard")
    sketch.way((0, 1200), (5, 1260), (5, 1350), service="yard").way((0, 1300), (-5, 1350), service="yard")
    for place in ((-300, 0), (-200, 0), (300, 0), (0, 1200), (0, 1300)):
        sketch.node(place, SWITCH)
    result = imported(sketch)
    assert "the radius is made smaller" in result.guesses and "IN20" not in result.warnings
    assert f"node {sketch.id((0, 1300))}" in result.left_out
