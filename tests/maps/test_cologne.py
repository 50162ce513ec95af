"""Real stations from the Cologne map. The benchmark runs them all."""

import re
from functools import cache

import osmium
import pytest

from bench.maps import COLOGNE, Result

pytestmark = pytest.mark.skipif(not COLOGNE.exists(), reason="the outside map is absent")

SPOTS = {
    "Pulheim": (50.9969, 6.7998),
    "Rommerskirchen": (51.0410, 6.6990),
    "Grevenbroich": (51.0935, 6.5811),
    "Horrem": (50.9164, 6.7135),  # with a triangle
    "Bergheim (Erft)": (50.9562, 6.6480),
}


@cache
def station(name):
    return Result(COLOGNE, SPOTS[name])


@cache
def track():
    """Returns the ids of the switches, and the nodes of each way of track."""
    switches, ways = set(), []
    for each in osmium.FileProcessor(COLOGNE).with_filter(osmium.filter.KeyFilter("railway")):
        if each.is_node() and each.tags["railway"] == "switch":
            switches.add(each.id)
        elif each.is_way() and each.tags["railway"] == "rail":
            ways.append([node.ref for node in each.nodes])
    return switches, ways


@pytest.mark.parametrize("name", SPOTS)
def test_it_is_proved_with_no_edit_and_no_false_bridge(name):
    result = station(name)
    assert result.file["station"] == name and result.is_proved()
    assert not {"IN19", "IN20", "IN21", "IN22", "SG1", "SG2"}.intersection(result.warnings)
    assert "radius is made smaller" not in result.text and "no milestone" not in result.guesses


@pytest.mark.parametrize("name", SPOTS)
def test_every_switch_between_those_of_the_file_is_in_it_or_is_listed(name):
    switches, ways = track()
    result = station(name)
    written = set(map(int, re.findall(r"\{(?:point|slip):.*# node (\d+)", result.text)))
    listed = set(map(int, re.findall(r"node (\d+)", result.left_out)))
    between = set()
    for way in ways:
        if places := [at for at, id in enumerate(way) if id in written]:
            between.update(way[places[0] : places[-1] + 1])
    assert written and written.isdisjoint(listed)
    assert between & switches <= written | listed
