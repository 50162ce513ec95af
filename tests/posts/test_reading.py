"""`posts` in the station file: who works what, and where the areas meet."""

import re

import pytest
import yaml

from bench.stations import errors, example, said, station

TWO = [{"name": "T", "km": "4.3"}, {"name": "I", "km": "4.6"}]


def posts_of(of):
    station = of.design.station
    elements = {**station.track.movables, **station.track.signals}
    return {name: station.areas.of(element) for name, element in elements.items()}


@pytest.mark.rule("CO1")
def test_each_element_belongs_to_the_nearest_post():
    """Heidehoek has A at 4.000, point 1 at 4.200, C at 4.280, D at 4.620, point 2 at 4.700 and B at 4.900."""
    two = station("heidehoek", posts=TWO)
    assert [name for name, post in posts_of(two).items() if post == "I"] == ["2", "D1", "B", "D2"]
    assert two.design.station.areas.borders == (4450,)


def test_coupled_points_go_together():
    """Point 1A at 45.000 is nearer to I, but the middle of 1A and 1B is at 45.025."""
    posts = [{"name": "T", "km": "45.070"}, {"name": "I", "km": "44.970"}]
    found = posts_of(station("middelstad", posts=posts, apparatus="electric"))
    assert (found["1A"], found["1B"]) == ("T", "T")


def test_the_border_gives_way_to_the_elements_that_name_their_post():
    named = station(
        "heidehoek", "signal: D1,", "signal: D1, post: T,", "signal: D2,", "signal: D2, post: T,", posts=TWO
    )
    assert posts_of(named)["D1"] == "T"
    assert named.design.station.areas.borders == (4450,)  # Post I itself stands at 4.600, before the signals.
    further = [TWO[0], {"name": "I", "km": "4.8"}]
    moved = station(
        "heidehoek",
        "signal: D1,",
        "signal: D1, post: T,",
        "signal: D2,",
        "signal: D2, post: T,",
        posts=further,
    )
    assert moved.design.station.areas.borders == (4660,)  # between D at 4.620 and point 2 at 4.700


def test_a_post_without_a_place_stands_amid_its_elements():
    placed = station("heidehoek", "point: 2,", "point: 2, post: I,", posts=[TWO[0], {"name": "I"}])
    assert placed.design.station.posts[1].x == 4700


@pytest.mark.parametrize(
    ("edits", "keys", "words"),
    [
        ((), {"posts": TWO, "post": {"name": "T"}}, "both `post` and `posts`"),
        ((), {"posts": [TWO[0], TWO[0] | {"km": "4.6"}]}, "two posts called T"),
        ((), {"posts": [TWO[0], TWO[1] | {"km": "4.3"}]}, "stand at one place"),
        ((), {"posts": [TWO[0], {"name": "I"}]}, "post I has no place"),
        ((), {"posts": [TWO[0], TWO[1] | {"name": "I:a"}]}, "colon"),
        (("point: 2,", "point: 2, post: II,"), {"posts": TWO}, "no post II"),
        ((), {"posts": [TWO[0] | {"frame": {"fields": 12}}, TWO[1]], "frame": {"fields": 12}}, "of its own"),
    ],
)
def test_a_wrong_post_is_an_error_with_a_cure(edits, keys, words):
    assert words in errors("heidehoek", *edits, **keys)["CO1"]


def test_coupled_points_cannot_have_two_posts():
    edits = "point: 3A,", "point: 3A, post: T,", "point: 3B,", "point: 3B, post: I,"
    assert "give both the same `post`" in errors("middelstad", *edits)["CO1"]


def test_each_post_has_its_own_pins():
    pinned = station("heidehoek", posts=[TWO[0], TWO[1] | {"frame": {"knobs": [{"point": "2", "field": 9}]}}])
    assert [(knob.post, knob.field) for knob in pinned.design.knobs if knob.works == ("2",)] == [("I", 9)]
    wrong = [TWO[0] | {"frame": {"knobs": [{"point": "2", "field": 9}]}}, TWO[1]]
    assert "belongs to post I" in errors("heidehoek", posts=wrong)["PN1"]


def test_a_list_of_one_post_gives_the_design_of_that_post_alone():
    post = {"name": "T", "km": "4.4", "side": "above"}
    listed, alone = (station("heidehoek", **keys).as_json() for keys in ({"posts": [post]}, {"post": post}))
    assert listed | {"findings": []} == alone | {"findings": []}
    assert alone["posts"] == [{"name": "T", "apparatus": "electric", "frame": alone["frame"]}]


@pytest.mark.rule("PO1")
def test_the_posts_that_the_warning_about_long_wires_gives_do_cure_it():
    long = "km: 4.700", "km: 5.100", "km: 4.900", "km: 5.300"
    far = station("heidehoek", *long, apparatus="mechanical")
    assert len(said(far, "PO1")) == 2  # The post is at 4.650, and both points are 450 m away.
    [line] = re.findall(r"`(posts: .*?)`", " ".join(said(far, "PO1")))  # It is given once.
    assert line == "posts: [{name: T, km: 4.650}, {name: I, km: 4.200}, {name: II, km: 5.100}]"
    cured = station("heidehoek", *long, apparatus="mechanical", **yaml.load(line, yaml.BaseLoader))
    assert said(cured, "PO1") == [] and cured.prove()["verdict"] == "proved"


@pytest.mark.rule("FR8")
def test_distance_counts_from_the_post_that_works_the_point():
    """Every point of Middelstad is within 200 m of its own post, and most are 250 m or more from post T."""
    assert not any(knob.insulated for knob in example("middelstad").design.knobs)


def test_a_post_with_nothing_to_do_gets_a_warning():
    [warning] = said(station("heidehoek", posts=[*TWO, {"name": "II", "km": "9.0"}]), "CO1")
    assert warning.startswith("warning: post II works nothing")
    assert said(station("heidehoek", posts=TWO), "CO1") == []
