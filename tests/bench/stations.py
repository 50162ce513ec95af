"""The examples, with other builds if need be, and small stations made to order."""

import json
from functools import cache
from pathlib import Path

import pytest
import yaml

import stelknop
from generate import text

STATIONS = Path(__file__).parents[2] / "stations"
OUTSIDE = STATIONS.parents[1] / "shared" / "outside"
EXAMPLES = {path.stem: path for path in sorted(STATIONS.rglob("*.yaml"))}


@cache
def example(name):
    """An example, read from its own file."""
    return stelknop.load(EXAMPLES[Path(name).stem])


def source(name, *edits):
    """What an example's file holds, after each pair of edits has replaced some of its text."""
    written = EXAMPLES[name].read_text(encoding="utf-8") if name in EXAMPLES else name
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in written
        written = written.replace(old, new)
    return yaml.load(written, yaml.BaseLoader)


def station(name, *edits, **keys):
    """An example, or the text of a station. The keys replace its own; a mapping is merged with its own."""
    data = source(name, *edits)
    for key, value in keys.items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
    return _designed(json.dumps(data))


@cache
def _designed(written):
    return stelknop.loads(written)


def designed(data):
    """The station whose file would hold this dictionary."""
    return _designed(text(data))


def errors(name, *edits, **keys):
    """The messages of the errors for which a station is refused, by rule."""
    with pytest.raises(stelknop.StationError) as caught:
        station(name, *edits, **keys)
    return {finding.rule: finding.message for finding in caught.value.findings if finding.severity == "error"}


def warnings(of, rule):
    return [f.message for f in of.findings if f.rule == rule and f.severity == "warning"]


def said(station, rule):
    return [f"{finding.severity}: {finding.message}" for finding in station.findings if finding.rule == rule]


def signal(name, km, facing="right", kind="block"):
    return {"signal": name, "km": km, "facing": facing, "kind": kind}


def joint(km, section, **keys):
    return {"joint": f"L{section}", "km": km, "section": section, **keys}


def open_line(*elements, end=6.0, both=False, block="automatic", speed=120, sidings=(), **keys):
    """One track from line A at km 0 to line B. `sidings` has the name and km of each hand point."""
    ends = ({"line": "A", "km": 0.0}, {"line": "B", "km": end})
    if not both:
        ends = (ends[0] | {"traffic": "in"}, ends[1] | {"traffic": "out"})
    points = [{"point": name, "km": km, "worked": "hand"} for name, km in sidings]
    tracks = {"1": [ends[0], *sorted([*elements, *points], key=lambda element: element["km"]), ends[1]]}
    tracks |= {f"z{name}": [{"branch": name}, {"buffer": f"J{name}", "km": km + 0.1}] for name, km in sidings}
    lines = {name: {"block": block, "speed": speed} for name in "AB"}
    return designed(
        {"format": 1, "station": "Proef", "atb": "inbouw", "lines": lines, "tracks": tracks} | keys
    )
