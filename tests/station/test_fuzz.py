"""Whatever a file holds, the reader gives a station or findings that point into the file."""

import random
import re
from importlib.resources import files

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stelknop.findings import StationError
from stelknop.station.reader import parse_station
from stelknop.station.source import decode

ODD = [
    *"{}[]:,-?&*!|>'\"#%@`~\t\n\\",
    *[
        "<<",
        "&a ",
        "*a",
        "!!binary ",
        "!x ",
        "---\n",
        "%TAG ! %ff\n",
        '"\\ud800"',
        '"\\U99999999"',
        '"a\\nb"',
    ],
    *["", "[]", "{}", "null", "-1", "1e999", "9" * 5000, "٣", "²", "slip", "branch", "crossing", "derailer"],
]


def read(text):
    """Whether the text is a station."""
    try:
        station = parse_station(text, "x.yaml")
    except StationError as error:
        assert any(finding.severity == "error" for finding in error.findings)
        for finding in error.findings:
            assert finding.rule.startswith("IN") and len(str(finding).splitlines()) == 1
            assert finding.place.file == "x.yaml" and finding.place.column >= 1
            assert 1 <= finding.place.line <= len(re.split("\r\n|\r|\n", text))
        return False
    for run in station.track.runs:
        xs = [element.x for element in run.elements]
        assert xs == sorted(xs)
    assert set(station.track.branch_spots) <= set(station.track.movables)
    return True


def mutated(text, chance):
    pieces = re.findall(r"[\w.]+|\s+|.", text) if chance.random() < 0.7 else text.splitlines(keepends=True)
    for _ in range(chance.randint(1, 3)):
        at, to = chance.randrange(len(pieces)), chance.randrange(len(pieces))
        pieces[at : at + chance.randint(0, 1)] = [chance.choice([pieces[to], chance.choice(ODD)])]
    return "".join(pieces)


@pytest.mark.parametrize("name", ["beekdal", "driesprong", "heidehoek"])
def test_damaged_examples(name):
    text = files("stelknop.stations").joinpath(f"{name}.yaml").read_text(encoding="utf-8")
    chance = random.Random(name)
    assert {read(mutated(text, chance)) for _ in range(400)} == {True, False}


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(st.binary() | st.lists(st.sampled_from([*ODD, " ", "tracks: "])).map("".join).map(str.encode))
def test_any_bytes(data):
    try:
        text = decode(data, "x.yaml")
    except StationError as error:
        assert [finding.rule for finding in error.findings] == ["IN1"]
    else:
        assert not read(text)
