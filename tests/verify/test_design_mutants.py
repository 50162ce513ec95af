"""The judge trusts only the track: a mistake in the design stage is never `proved`, unless it is harmless."""

import random
from contextlib import suppress
from functools import cache, partial

import pytest

import stelknop
from bench.scenarios import machine
from bench.stations import EXAMPLES
from generate import generate, text
from irregular import irregular
from stelknop.verify.proof import verdict
from stelknop.verify.proof.refute import Budget
from stelknop.verify.simulator.exercise import first_hindrance
from verify import harmless, mistakes

TEXTS = {name: path.read_text(encoding="utf-8") for name, path in EXAMPLES.items()}
TEXTS |= {
    f"yard {seed}": text(generate(seed, rows=2, columns=3, practice={"overlap": 50})) for seed in range(4)
}
TEXTS |= {f"irregular {seed}": text(irregular(seed)) for seed in range(16)}
MOST_ROUTES = 12
STATIONS_FOR_EACH_KIND = 3


@cache
def sound_stations():
    stations = {}
    for name, written in TEXTS.items():
        with suppress(stelknop.StationError):
            stations[name] = stelknop.loads(written)
    return {name: found for name, found in stations.items() if len(found.design.routes) <= MOST_ROUTES}


def sample(mutator):
    """Yields a mistake of this kind for each station that has room for one, in an order drawn by lot."""
    dice = random.Random(mutator.__name__)
    names = list(sound_stations())
    for name in dice.sample(names, len(names)):
        if possible := list(mutator(sound_stations()[name].design)):
            yield name, dice.choice(possible)


def mutants(mutator):
    """Leaves out the mistakes that the design stage stumbles over itself: nothing comes of those."""
    for name, mistake in sample(mutator):
        try:
            mutant = mistake.made_in(TEXTS[name])
        except (stelknop.StationError, LookupError):
            continue
        yield name, mistake, mutant


def is_proved(mutant):
    """A route that cannot be worked rules out a proof, and is found sooner than a scenario."""
    built = machine(mutant)
    return first_hindrance(built) is None and verdict.prove(built).verdict == "proved"


@pytest.fixture
def no_long_search(monkeypatch):
    """That search comes after every attempt at a proof, and only tells `unsafe` from `unknown`."""
    monkeypatch.setattr(verdict, "decide", partial(verdict.decide, budgets=[Budget({})]))


@pytest.mark.usefixtures("no_long_search")
@pytest.mark.parametrize("mutator", mistakes.MUTATORS, ids=lambda mutator: mutator.__name__)
def test_a_mistake_is_proved_only_if_it_is_harmless(mutator):
    caught = 0
    for tried, (name, mistake, mutant) in enumerate(mutants(mutator), 1):
        if is_proved(mutant):
            assert harmless.shown(mutator, mistake, sound_stations()[name], mutant), (name, mistake.about)
        else:
            caught += 1
        if caught and tried >= STATIONS_FOR_EACH_KIND:
            break
    assert caught


def mistake_in(written, mutator, about):
    sound = stelknop.loads(written)
    return sound, next(mistake for mistake in mutator(sound.design) if mistake.about[: len(about)] == about)


WITH_OVERLAPS = TEXTS["heidehoek"] + "practice: {overlap: 50}\n"


@pytest.mark.parametrize(
    ("written", "mutator", "about", "broken"),
    [
        (TEXTS["beekdal"], mistakes.lost_conflict, ("A-D3", "B-C3"), {"arms-apart", "no-collision"}),
        (TEXTS["heidehoek"], mistakes.dropped_point, ("A-D1", "1"), {"arm-locked"}),
        (TEXTS["heidehoek"], mistakes.swapped_lie, ("A-D1", "A-D2", "1"), {"arm-locked"}),
        (TEXTS["veenweg"], mistakes.free_open_line, (), {"atb-signal", "atb-following", "atb-locked"}),
        (TEXTS["veenweg"], mistakes.early_switch_off, ("2-B", "DT"), {"atb-signal"}),
        (TEXTS["oudega"], mistakes.wrong_arm, ("A.1", "A.2"), {"high-arm"}),
        (TEXTS["oudega"], mistakes.wrong_distant_arm, ("Av.1", "Av.2"), {"high-arm"}),
        (WITH_OVERLAPS, mistakes.short_rail, ("A-D1",), {"points-still", "no-collision", "block-covered"}),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_harmful_mistake_gets_a_scenario_that_the_sound_station_survives(written, mutator, about, broken):
    sound, mistake = mistake_in(written, mutator, about)
    mutant = mistake.made_in(written)
    result = mutant.prove()
    assert result["verdict"] == "unsafe"
    assert {found["name"] for found in result["properties"] if found["verdict"] == "unsafe"} <= broken
    for station, is_harmed in ((mutant, True), (sound, False)):
        session = station.simulate()
        statuses = [session.run(line).status for line in result["scenario"].splitlines()]
        assert ("unsafe" in statuses) == is_harmed
    assert not harmless.shown(mutator, mistake, sound, mutant)
