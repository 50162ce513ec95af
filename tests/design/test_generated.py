"""Properties of stations that nobody drew."""

import random
import re
from itertools import combinations, product

import pytest
import yaml

import stelknop
from bench.stations import warnings
from generate import generate, mirrored, renamed, text, varied
from stelknop.design.linialen import lay_linialen
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.simulator.actions import perform
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.stepping import Simulator

SEEDS = range(15)
STATIONS = [pytest.param(generate(seed), id=f"plain {seed}") for seed in SEEDS[:10]]
STATIONS += [pytest.param(varied(seed), id=f"varied {seed}") for seed in SEEDS]


def designed(station):
    return stelknop.loads(text(station))


def test_the_varied_stations_use_every_element_and_key_of_the_track():
    written = "".join(text(varied(seed)) for seed in SEEDS)
    wanted = ["curve: left", "curve: right", "worked: clamped", "worked: motor", "lock: none", "flyover:"]
    wanted += ["coupled: false", "coupled: ['0-9]", "boundary:", r"sidings: \[z", "except:"]
    assert [words for words in wanted if not re.search(words, written)] == []


@pytest.mark.parametrize("station", STATIONS)
def test_mirroring_the_plan_mirrors_the_frame(station):
    ours, theirs = (designed(s).as_json() for s in (station, mirrored(station)))
    size = ours["frame"]["fields"]
    assert (size, ours["frame"]["linialen"]) == (theirs["frame"]["fields"], theirs["frame"]["linialen"])
    flipped = [(size + 1 - k["field"], sorted(k["works"])) for k in reversed(ours["frame"]["knobs"])]
    assert flipped == [(k["field"], sorted(k["works"])) for k in theirs["frame"]["knobs"]]
    other = {"left": "right", "right": "left"}
    assert {
        r["name"]: (r["points"], r["flank"], set(r["conflicts"]), other[r["throw"]]) for r in ours["routes"]
    } == {r["name"]: (r["points"], r["flank"], set(r["conflicts"]), r["throw"]) for r in theirs["routes"]}


@pytest.mark.parametrize("station", STATIONS)
def test_renaming_changes_only_names(station):
    def shape(design, new=str):
        return (
            [
                (new(r["name"]), list(map(new, r["points"])), r["field"], r["throw"], r["liniaal"])
                for r in design["routes"]
            ],
            [(k["field"], sorted(map(new, k["works"]))) for k in design["frame"]["knobs"]],
            [(n["number"], n["purpose"], n["liniaal"], n["field"]) for n in design["nokken"]],
            [(c["field"], c["number"], c["circuit"]) for c in design["contacts"]],
        )

    other, new = renamed(station)
    assert shape(designed(station).as_json(), new) == shape(designed(other).as_json())


@pytest.mark.parametrize("seed", SEEDS[:8])
@pytest.mark.parametrize("make", [generate, varied])
def test_two_routes_can_be_set_together_exactly_when_they_do_not_conflict(make, seed):
    station = designed(make(seed, blocks=["none"], apparatus="electric"))
    at_rest, routes = station.simulate().sim, station.design.routes

    def clear_together(*pair):
        sim = Simulator(at_rest.machine, at_rest.state, settled=True)
        try:
            for route in pair:
                perform(sim, Command(Verb.LAY, route))
                perform(sim, Command(Verb.TURN, route, 90))
        except Refused:
            return False
        return all(sim.shown(f"arm {station.design.arm_of[route].name}") == "clear" for route in pair)

    for first, second in combinations(routes, 2):
        assert clear_together(first, second) == (second not in routes[first].conflicts)


@pytest.mark.parametrize("seed", SEEDS)
def test_listing_the_default_routes_gives_the_same_routes(seed):
    station = varied(seed)
    by_default = designed(station).design.routes
    ends = {}
    for route in by_default.values():
        ends.setdefault(route.signal.name, []).append(route.end.name)
    listed = designed(station | {"movements": [{"from": name, "to": to} for name, to in ends.items()]})
    assert {name: (r.spots, r.locked) for name, r in listed.design.routes.items()} == {
        name: (route.spots, route.locked) for name, route in by_default.items()
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_a_route_keeps_to_the_track_that_it_is_given(seed):
    """Where a signal and its route's end stand on one track, that route needs no branch."""
    station = varied(seed, sidings=[])
    row = station["tracks"]["1"]
    start, *ahead = (element for element in row if element.get("facing") == "right")
    end = ahead[0]["signal"] if ahead else row[-1]["line"]
    movement = {"from": start["signal"], "to": end, "track": "1"}
    [route] = designed(station | {"movements": [movement]}).design.routes.values()
    assert "reverse" not in route.points.values()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_line_that_a_warning_gives_leaves_no_stray_route(seed):
    station = varied(seed, sidings=[])
    before = designed(station)
    for message in warnings(before, "RT7"):
        station |= yaml.load("\n".join(re.findall("`(.*?)`", message)), yaml.BaseLoader)
    after = designed(station)
    assert warnings(after, "RT7") == []
    assert list(after.design.routes) == [name for name, r in before.design.routes.items() if not r.stray]


@pytest.mark.parametrize("seed", range(100, 115))
@pytest.mark.parametrize("make", [generate, varied])
def test_every_generated_station_is_proved(make, seed):
    keys = {
        "electrified": seed % 3 == 0,
        "practice": {"overlap": 50 * (seed % 2), "first_stop": seed % 5 > 0},
    }
    assert [str(f) for f in designed(make(seed, **keys)).check() if f.severity == "error"] == []


@pytest.mark.parametrize("seed", range(40))
def test_no_placing_of_the_exclusions_needs_fewer_linialen(seed):
    dice = random.Random(seed)
    knobs = dice.sample(range(1, 13), 6)
    reach = {knob: [min(max(knob + dice.randint(-2, 2), 1), 12)] for knob in knobs}
    loose = dice.sample(list(combinations(knobs, 2)), 6)

    def depth(placed):
        spans = [[knob, *reach[knob], *(b for a, b in placed if a == knob)] for knob in knobs]
        return max(sum(min(span) <= field <= max(span) for span in spans) for field in range(1, 13))

    bars = lay_linialen(reach, loose)
    assert max(bar.number for bar in bars) == min(
        map(depth, product(*((pair, pair[::-1]) for pair in loose)))
    )
    assert all(a.number != b.number or a.last < b.first or b.last < a.first for a, b in combinations(bars, 2))
    assert lay_linialen(reach, loose, offered=max(bar.number for bar in bars)) == bars


@pytest.mark.rule("CT1")
def test_a_knob_that_runs_out_of_places_is_split_unless_it_is_pinned():
    """Both routes of S2 run from one block line straight into another."""
    both = ["S2-L19", "S2-L21"]
    split = designed(generate(93))
    assert len({route["field"] for route in split.as_json()["routes"] if route["name"] in both}) == 2
    assert [finding.severity for finding in split.findings if finding.rule == "CT1"] == ["note", "note"]
    with pytest.raises(stelknop.StationError, match="CT1"):
        designed(generate(93, frame={"knobs": [{"route": route, "field": 1} for route in both]}))


def crossed_pairs(pairs):
    """Knob 1 must meet the last knob, knob 2 the last but one, and so on.

    One length of each pair passes both middle fields, and in one of those the innermost pair has two.
    """
    knobs = range(1, 2 * pairs + 1)
    return {knob: [] for knob in knobs}, [(knob, knobs.stop - knob) for knob in knobs[:pairs]]


@pytest.mark.parametrize("pairs", [5, 60])
def test_a_frame_beyond_every_type_still_gets_a_liniaal_for_each_exclusion(pairs):
    reach, loose = crossed_pairs(pairs)
    bars = {bar.field: bar for bar in lay_linialen(reach, loose, offered=0)}
    assert all(bars[left].last >= right or bars[right].first <= left for left, right in loose)
    assert max(bar.number for bar in bars.values()) == pairs + 1
