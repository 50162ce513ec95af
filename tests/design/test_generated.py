"""Properties of stations that nobody drew."""

import random
from itertools import combinations, product

import pytest

import stelknop
from generate import generate, mirrored, renamed, text
from stelknop.design.linialen import lay_linialen
from stelknop.verify.simulator.stepping import Simulator

SEEDS = range(15)


def designed(station):
    return stelknop.loads(text(station))


@pytest.mark.parametrize("seed", SEEDS)
def test_mirroring_the_plan_mirrors_the_frame(seed):
    station = generate(seed)
    ours, theirs = (designed(s).as_json() for s in (station, mirrored(station)))
    size = ours["frame"]["fields"]
    assert (size, ours["frame"]["linialen"]) == (theirs["frame"]["fields"], theirs["frame"]["linialen"])
    flipped = [(size + 1 - k["field"], sorted(k["works"])) for k in reversed(ours["frame"]["knobs"])]
    assert flipped == [(k["field"], sorted(k["works"])) for k in theirs["frame"]["knobs"]]
    other = {"left": "right", "right": "left"}
    assert {
        r["name"]: (r["points"], r["flank"], set(r["conflicts"]), other[r["throw"]]) for r in ours["routes"]
    } == {r["name"]: (r["points"], r["flank"], set(r["conflicts"]), r["throw"]) for r in theirs["routes"]}


@pytest.mark.parametrize("seed", SEEDS)
def test_renaming_changes_only_names(seed):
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

    station = generate(seed)
    other, new = renamed(station)
    assert shape(designed(station).as_json(), new) == shape(designed(other).as_json())


@pytest.mark.parametrize("seed", SEEDS)
def test_two_routes_can_be_set_together_exactly_when_they_do_not_conflict(seed):
    station = designed(generate(seed, blocks=["none"]))
    session, routes = station.simulate(), station.design.routes
    machine, rest = session.sim.machine, session.sim.state
    for first, second in combinations(routes, 2):
        session.sim = Simulator(machine, rest, settled=True)
        lines = [line for route in (first, second) for line in (f"lay {route}", f"turn {route} to 90")]
        lines += (f"expect arm {station.design.arm_of[route].name} clear" for route in (first, second))
        assert all(session.run(line).ok for line in lines) == (second not in routes[first].conflicts)


@pytest.mark.parametrize("seed", range(100, 125))
def test_every_generated_station_is_proved(seed):
    keys = {
        "electrified": seed % 3 == 0,
        "practice": {"overlap": 50 * (seed % 2), "first_stop": seed % 5 > 0},
    }
    assert [str(f) for f in designed(generate(seed, **keys)).check() if f.severity == "error"] == []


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


@pytest.mark.rule("CT1")
def test_a_knob_that_runs_out_of_places_is_split_unless_it_is_pinned():
    """Both routes of S2 run from one block line straight into another."""
    both = ["S2-L19", "S2-L21"]
    split = designed(generate(93))
    assert len({route["field"] for route in split.as_json()["routes"] if route["name"] in both}) == 2
    assert [finding.severity for finding in split.findings if finding.rule == "CT1"] == ["note", "note"]
    with pytest.raises(stelknop.StationError, match="CT1"):
        designed(generate(93, frame={"knobs": [{"route": route, "field": 1} for route in both]}))
