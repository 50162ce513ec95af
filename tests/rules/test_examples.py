"""The examples in stations/ are proved, use every build between them, and warn of the weak ones."""

from dataclasses import fields
from typing import Literal, get_args, get_origin, get_type_hints

import pytest

from bench.stations import EXAMPLES, station, warnings
from stelknop.station.elements import Signal
from stelknop.station.options import Builds, Practice

# The frame and the line at which each choice has any effect.
ELECTRIC, LEVERS = False, True
APPLIES = {
    "arrival": (ELECTRIC, "III"),
    "departure": (ELECTRIC, "III"),
    "arrival_venster": (LEVERS, "III"),
    "departure_venster": (LEVERS, "III"),
    "single_line_venster": (LEVERS, "A"),
    "transition": (LEVERS, "A"),
    "fully_controlled": (LEVERS, "III"),
}


def choices(hint):
    if hint is bool:
        return [False, True]
    if get_origin(hint) is Literal:
        return list(get_args(hint))
    return [choice for part in get_args(hint) for choice in choices(part)]


def stations():
    return [station(name).design.station for name in EXAMPLES]


@pytest.mark.parametrize("name", EXAMPLES)
def test_it_is_proved(name):
    assert [str(finding) for finding in station(name).check() if finding.severity == "error"] == []


@pytest.mark.parametrize("key", [field.name for field in fields(Builds) if field.name != "place"])
def test_every_build_of_block_working_is_used(key):
    default, *_ = wanted = choices(get_type_hints(Builds)[key])
    used = {
        next(
            (value for value in (getattr(line, key), getattr(of.practice, key)) if value is not None), default
        )
        for of in stations()
        for line in of.lines.values()
        if (of.mechanical, line.block) == APPLIES[key]
    }
    assert used == set(wanted)


def test_every_other_practice_and_kind_of_signal_is_used():
    hints = get_type_hints(Practice)
    for key in hints.keys() - {field.name for field in fields(Builds)}:
        values = [getattr(of.practice, key) for of in stations()]
        if key == "insulated_tracks":
            values = [proof for tracks in values for proof in tracks.values()]
        if key == "overlap":
            values += [movement.overlap for of in stations() for movement in of.movements or ()]
        assert any(values) and [choice for choice in choices(hints[key]) if choice not in values] == [], key
    signals = [signal for of in stations() for signal in of.track.signals.values()]
    for key in ("kind", "arms"):
        assert {getattr(signal, key) for signal in signals} == set(choices(get_type_hints(Signal)[key]))


@pytest.mark.parametrize(
    ("name", "practice", "rule", "why"),
    [
        ("beekdal", {"arrival": "oldest"}, "AR1", "whether the block is occupied"),
        ("beekdal", {"arrival": "later"}, "AR1", "whether the block is occupied"),
        ("beekdal", {"departure": "obsolete"}, "DP2", "one broken coil wire"),
        ("beekdal", {"holding": "none"}, "AR5", "under the train"),
        ("beekdal", {"return": "earth"}, "EL1", "rewired if the line is ever electrified"),
        ("veldzicht", {"arm_proof": "veiligmelding"}, "DT3", "not as safe as an arm contact"),
        ("kleinbroek", {"holding": "rail", "arrival_venster": "coupled"}, "VE4", "wrongly freed"),
        ("hoogkamp", {"insulated_tracks": {"2": "vensters"}}, "VE9", "fouled later"),
    ],
)
def test_a_build_that_the_texts_call_weak_gets_a_warning_that_says_why(name, practice, rule, why):
    assert not warnings(station(name), rule)
    assert [message for message in warnings(station(name, practice=practice), rule) if why in message]
