"""Whatever builds a station mixes, it is proved."""

import random

import pytest

from bench.stations import station
from generate import generate, text

OF_A_LINE = {
    "arrival": ["modern", "later", "oldest"],
    "departure": ["modern", "obsolete"],
    "arrival_venster": ["separate", "coupled"],
    "departure_venster": ["separate", "coupled"],
    "single_line_venster": ["one", "two", "voorbijgang", "enkelspoor"],
    "transition": ["vertrokken", "coupled"],
    "fully_controlled": [True, False],
}
OF_A_STATION = {
    "holding": ["rail", "rail", "none"],
    "return": ["insulated", "earth"],
    "arm_proof": ["arm", "veiligmelding"],
    "point_as_rail": [True, False],
    "first_stop": [True, False],
}


def mixed(seed):
    """A generated station with builds, arms and distants drawn by lot."""
    dice = random.Random(seed)

    def drawn(choices):
        return {key: dice.choice(values) for key, values in choices.items()}

    found = generate(seed, rows=2, columns=3, blocks=("A", "III"), practice=drawn(OF_A_STATION))
    found["apparatus"] = dice.choice(["electric", "mechanical"])
    found["electrified"] = found["practice"]["return"] == "insulated" and dice.random() < 0.5
    for line in found["lines"].values():
        line |= drawn(OF_A_LINE)
    for track in found["tracks"].values():
        for signal in [element for element in track if "signal" in element]:
            signal["arms"] = dice.choice(["one", "two", "bracket"])
            if dice.random() < 0.4:
                distant = signal | {"signal": f"{signal['signal']}v", "kind": "distant"}
                track.insert(track.index(signal) + (signal["facing"] == "left"), distant)
    return text(found)


def faults(of):
    return [str(finding) for finding in of.check() if finding.severity == "error"]


@pytest.mark.parametrize("seed", range(24))
def test_a_generated_station(seed):
    assert faults(station(mixed(seed))) == []


@pytest.mark.parametrize("name", ["heidehoek", "sluisberg", "driesprong", "eenloo"])
def test_the_obsolete_departure(name):
    assert faults(station(name, apparatus="electric", practice={"departure": "obsolete"})) == []


@pytest.mark.parametrize("apparatus", ["electric", "mechanical"])
def test_the_block_carried_through_both_main_tracks_beside_an_insulated_loop(apparatus):
    practice = {"through_block": ["1", "2"], "insulated_tracks": {"3": "seinarmkoppeling"}}
    assert faults(station("beekdal", apparatus=apparatus, practice=practice)) == []
