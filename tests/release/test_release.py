"""A program, a station file or a scenario that worked with the release still works."""

import pytest
import yaml
from jsonschema import Draft7Validator

import stelknop
from release import observe
from release.frozen import PINNED, SCENARIOS, STATIONS, read_scenario, released

COMMANDS = (
    *("turn A-", "turn knob", "lay", "throw", "unlock", "lock", "close", "open", "pull", "replace"),
    *("press noodknop", "release noodknop", "press button", "release button"),
    *("work", 'press "', "crank", 'release "', "unseal"),
    *("send train from", "send works train from", "train arrives at", "run train", "ride past", "ride from"),
    *("train passes", "train advances", "train clears", "train enters", "occupy line", "free line"),
    *("foul track", "clear track", "slow", "quick", "move", "break", "bridge", "stick", "mend"),
    *("expect arm", "expect rest", "expect safe", "expect unsafe", "expect refused", "show", "help"),
)


@pytest.mark.parametrize("topic", ["flags", "exit-codes", "output", "designs"])
def test_every_released_fact_still_holds(topic):
    assert sorted(released(topic) - set(observe.TOPICS[topic]())) == []


def test_every_released_call_can_still_be_made():
    then, now = released("api"), set(observe.api())
    assert sorted(fact for fact in then - now if " requires " not in fact) == []
    new_demands = [fact for fact in now - then if " requires " in fact]
    assert [fact for fact in new_demands if f"{fact.split()[0]} can be called" in then] == []


@pytest.mark.parametrize("name", SCENARIOS)
def test_each_line_of_a_scenario_has_its_released_status(name):
    station, lines = read_scenario(SCENARIOS[name])
    session = stelknop.load(station).simulate()
    for number, (line, status) in enumerate(lines, 1):
        reply = session.run(line)
        assert reply.status == status, f"{name}.txt:{number}: {line}: {reply.message}"


@pytest.mark.parametrize("name", PINNED)
def test_a_pinned_frame_stays_as_it_was_built(name):
    text = PINNED[name].read_text(encoding="utf-8")
    pins = yaml.safe_load(text)["frame"]
    design = stelknop.loads(text).as_json()
    frame = design["frame"]
    assert (frame["fields"], frame["linialen"]) == (pins["fields"], pins["linialen"])

    knobs = {knob["field"]: knob for knob in frame["knobs"]}
    for pin in pins["knobs"]:
        knob = knobs[pin["field"]]
        if "route" in pin:
            assert knob["routes"][pin["throw"]] == pin["route"]
        else:
            assert str(pin.get("signal", pin.get("point"))) in knob["works"]

    numbers = {contact["id"]: contact["number"] for contact in design["contacts"]}
    lines = text.splitlines()
    warned = [lines[found["line"] - 1] for found in design["findings"] if found["severity"] == "warning"]
    for pin in pins["contacts"]:
        if pin["id"] in numbers:
            assert numbers[pin["id"]] == pin["number"]
        else:
            assert any(f'"{pin["id"]}"' in line for line in warned), f"{pin['id']} is gone without a word"


def test_an_accepted_warning_is_still_a_note():
    findings = stelknop.load(STATIONS["every-key"]).findings
    assert [finding.severity for finding in findings if finding.rule == "AR1"] == ["note"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_may_be_saved_in_any_released_encoding(encoding, tmp_path):
    text = STATIONS["spellings"].read_text(encoding="utf-8")
    (tmp_path / "x.yaml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert stelknop.load(tmp_path / "x.yaml").as_json() == stelknop.loads(text).as_json()


def test_the_schema_takes_the_stations_that_are_spelt_as_documented():
    validator = Draft7Validator(stelknop.schema())
    for path in [*STATIONS.values(), *PINNED.values()]:
        if path.stem != "spellings":
            validator.validate(yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader))


def written_words(node):
    """Yields each key of a file, and each key with its value."""
    if isinstance(node, dict):
        for key, value in node.items():
            yield from (f"{key}:", f"{key}: {value}")
            yield from written_words(value)
    elif isinstance(node, list):
        for item in node:
            yield from written_words(item)


def test_the_stations_use_every_released_key_and_keyword():
    files = [yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader) for path in STATIONS.values()]
    assert sorted(released("keys") - set(written_words(files))) == []


def test_the_scenarios_use_every_released_command():
    lines = [line for path in SCENARIOS.values() for line in read_scenario(path)[1]]
    obeyed = [line for line, status in lines if status in ("done", "unsafe")]
    assert [start for start in COMMANDS if not any(line.startswith(start) for line in obeyed)] == []
    assert {status for _, status in lines} == {"done", "refused", "failed", "unsafe", "error"}
