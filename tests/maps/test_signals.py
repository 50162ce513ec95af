"""The signals of the map, and those that are proposed where it has none."""

import random
import re
from cmath import rect

import pytest

from bench.maps import BUFFER, SWITCH, Sketch, passing_loop, signal


def signals(result):
    """Each signal with its way, its kind and its metres from the first point."""
    origin = float(result.every("point")[0]["km"])
    return {
        each["signal"]: (each["facing"], each["kind"], round((float(each["km"]) - origin) * 100) * 10)
        for each in result.every("signal")
    }


def test_a_map_with_no_signals_gives_a_whole_station(imported):
    result = imported(passing_loop())
    assert signals(result) == {
        "Av": ("right", "distant", -1200),
        "A": ("right", "home", -200),
        "C1": ("left", "starter", 50),
        "C2": ("left", "starter", 50),
        "D1": ("right", "starter", 550),
        "D2": ("right", "starter", 550),
        "B": ("left", "home", 800),
        "Bv": ("left", "distant", 1800),
    }
    assert result.routes == {"A-D1", "A-D2", "B-C1", "B-C2", "C1-A", "C2-A", "D1-B", "D2-B"}
    assert result.warnings == []


def test_each_guess_is_a_comment_and_is_listed(imported):
    result = imported(passing_loop())
    lines = result.text.splitlines()
    assert "OpenStreetMap contributors" in lines[0] and "ODbL" in lines[0]
    assert all("# guess: the map has no signal here" in line for line in lines if "{signal" in line)
    comments = set(re.findall(r"guess: ([^;\n]*)", result.text))
    assert comments == {sentence.partition(":")[0] for sentence in result.imported.guesses}


def test_a_distant_stands_at_the_stopping_distance(imported):
    sketch = passing_loop()
    sketch.ways[0][1]["maxspeed"] = "60"
    assert signals(imported(sketch))["Av"] == ("right", "distant", -700)


def test_on_a_double_line_trains_keep_to_the_right(imported):
    sketch = passing_loop().way((-2500, -5), (2500, -5)).way((400, 0), (445, -5), service="crossover")
    result = imported(sketch.node((400, 0), SWITCH).node((445, -5), SWITCH))
    upper, lower = (result.file["tracks"][name] for name in "23")
    assert [row[end]["traffic"] for row in (upper, lower) for end in (0, -1)] == ["out", "in", "in", "out"]
    assert {"A-D3", "D3-B", "B-C1", "B-C2", "C1-A"} <= result.routes and "C3" not in signals(result)
    assert result.warnings == []


def test_a_terminus_has_starters_at_one_end(imported):
    sketch = Sketch().way((-2000, 0), (-300, 0), (100, 0)).way((-300, 0), (-255, 5), (100, 5))
    sketch.node((-300, 0), SWITCH).node((100, 0), BUFFER).node((100, 5), BUFFER)
    assert imported(sketch).routes == {"A-J1", "A-J2", "B1-A", "B2-A"}


def test_plain_line_has_a_home_signal_on_each_side_of_the_spot(imported):
    assert imported(Sketch().way((-2000, 0), (2000, 0))).routes == {"A-B", "B-A"}


def test_a_direction_counts_along_the_way(imported):
    sketch = passing_loop()
    sketch.ways[0][0].reverse()
    sketch.node((-600, 0), signal("entry", "backward", ref="F")).node((600, 0), signal("entry", ref="G"))
    found = signals(imported(sketch))
    assert (found["F"], found["G"]) == (("right", "home", -300), ("left", "home", 900))


@pytest.mark.parametrize("direction", ["forward", "backward"])
def test_where_two_ways_meet_head_to_head_the_signal_faces_the_points(imported, direction):
    sketch = passing_loop()
    del sketch.ways[0]
    sketch.way((-2500, 0), (-600, 0)).way((2500, 0), (300, 0), (-300, 0), (-600, 0))
    result = imported(sketch.node((-600, 0), signal("entry", direction, ref="F")))
    assert signals(result)["F"][0] == "right" and "faces the nearest points: signal F" in result.guesses


def test_a_signal_with_no_function_gets_one_from_where_it_stands(imported):
    sketch = passing_loop().node((-1200, 0), signal(None, ref="X")).node((-600, 0), signal(None, ref="Y"))
    combined = {"railway": "signal", "railway:signal:combined": "ks", "railway:signal:direction": "forward"}
    found = signals(imported(sketch.node((240, 5), combined | {"ref": "Z"})))
    assert [found[name][1] for name in "XYZ"] == ["block", "home", "starter"]
    assert "D1" not in found and found["D2"][1] == "starter"


def test_a_distant_of_the_next_station_is_left_out(imported):
    distant = {"railway": "signal", "railway:signal:distant": "vr", "railway:signal:direction": "forward"}
    result = imported(passing_loop().node((900, 0), distant | {"ref": "Vf"}))
    assert "Vf" not in signals(result) and "(Vf)" in result.left_out


def random_yard(seed):
    """Tracks side by side, with crossovers, loops and stubs at random, turned to any direction."""
    chance = random.Random(seed)
    sketch = Sketch(rect(1, chance.uniform(0, 6.3)))
    lines = chance.randint(1, 3)
    for line in range(lines):
        sketch.way(*[(-2500, 5 * line), (2500, 5 * line)][:: chance.choice((1, -1))])
    places = chance.sample([*range(-900, -400, 70), *range(400, 900, 70)], 4)
    for number, x in enumerate(places if lines > 1 else ()):
        lower = 5 * (number % (lines - 1))
        ends = ((x, lower), (x + chance.choice((30, -30)), lower + 5))
        sketch.way(*ends, service="crossover").node(ends[0], SWITCH).node(ends[1], SWITCH)
    for y, outwards in ((0, -5), (5 * lines - 5, 5)):
        for reach in range(340, 340 - 70 * chance.randint(1, 3), -70):
            loop = [(-reach, y), (45 - reach, y + outwards), (reach - 45, y + outwards), (reach, y)]
            if chance.random() < 0.3:
                loop = loop[:3]
            sketch.way(*loop, service=chance.choice(("siding", "yard", None)))
            for end in (loop[0], loop[-1]):
                sketch.node(end, SWITCH if end[1] == y else BUFFER)
            y += outwards
    return sketch


@pytest.mark.parametrize("seed", range(8))
def test_a_random_yard_has_every_switch_and_signals_clear_of_the_points(imported, seed):
    sketch = random_yard(seed)
    result = imported(sketch)
    switches = {id for id, tags in sketch.tags.items() if tags == SWITCH}
    assert set(map(int, re.findall(r"\{(?:point|slip):.*# node (\d+)", result.text))) == switches
    assert not {"CL1", "SG1", "SG2", "RT1", "RT8"}.intersection(result.warnings)


def double_line():
    """Trains come in from the east on the upper track, which only the crossover joins to the lower one."""
    sketch = Sketch().way((-2500, 0), (2500, 0)).way((-2500, -5), (2500, -5))
    return sketch.way((0, 0), (45, -5), service="crossover").node((0, 0), SWITCH).node((45, -5), SWITCH)


def test_a_shunt_signal_that_faces_an_incoming_line_is_left_out(imported):
    shunt = {"railway": "signal", "railway:signal:minor": "light", "railway:signal:direction": "forward"}
    sketch = double_line().node((100, 0), shunt).node((-100, 0), shunt)
    result = imported(sketch)
    assert f"node {sketch.id((100, 0))}" in result.left_out
    assert f"node {sketch.id((-100, 0))}" not in result.left_out
    assert result.is_proved()


def test_a_line_is_used_both_ways_if_a_home_signal_leads_to_no_other(imported):
    """A single line from the west joins the eastern double line on its incoming track alone."""
    sketch = Sketch().way((-2500, 100), (0, 0), (2500, 0)).way((400, -5), (2500, -5))
    sketch.way((500, -5), (545, 0), service="crossover").node((500, -5), SWITCH).node((545, 0), SWITCH)
    result = imported(sketch.node((400, -5), BUFFER))
    assert "trains use this line both ways" in result.guesses
    assert any(route.startswith("A-") for route in result.routes) and result.is_proved()
