"""Writes the frozen files from the stelknop that is installed, which must be the release."""

import json

import stelknop
from release import observe
from release.frozen import HERE, SCENARIOS, STATIONS, STATUS_MARK, facts_file, read_scenario

TO_PIN = ("beekdal", "elzenvliet", "wolfskuil")


def write(path, lines):
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def schema_words(schema):
    """Yields every key and keyword that a JSON Schema offers."""
    if isinstance(schema, list):
        for part in schema:
            yield from schema_words(part)
    elif isinstance(schema, dict):
        for key, part in schema.get("properties", {}).items():
            yield f"{key}:"
            yield from (f"{key}: {word}" for word in _keywords(part))
        yield from schema_words(list(schema.values()))


def _keywords(schema):
    for choice in schema.get("anyOf", [schema]):
        if True not in choice.get("enum", [True]):
            yield from choice["enum"]


def pinned(station):
    """Yields the lines of a station's file, and then those that pin its whole frame."""
    design = stelknop.load(station).as_json()
    frame = design["frame"]
    yield from station.read_text(encoding="utf-8").splitlines()
    yield from ("frame:", f"  fields: {frame['fields']}", f"  linialen: {frame['linialen']}", "  knobs:")
    for knob in frame["knobs"]:
        for throw, route in knob["routes"].items():
            yield f"    - {{field: {knob['field']}, route: {route}, throw: {throw}}}"
        if not knob["routes"]:
            kind = "signal" if knob["kind"] == "lever" else "point"
            yield f"    - {{field: {knob['field']}, {kind}: {knob['works'][0]}}}"
    yield "  contacts:" if design["contacts"] else "  contacts: []"
    for contact in design["contacts"]:
        yield f"    - {{id: {json.dumps(contact['id'])}, number: {contact['number']}}}"


def with_statuses(scenario):
    station, lines = read_scenario(scenario)
    session = stelknop.load(station).simulate()
    for line, _ in lines:
        status = session.run(line).status
        yield line if status == "done" else f"{line}{STATUS_MARK}{status}"


def main():
    for name in TO_PIN:
        write(HERE / "pinned" / f"{name}.yaml", pinned(STATIONS[name]))
    for scenario in SCENARIOS.values():
        write(scenario, list(with_statuses(scenario)))
    for topic, facts in observe.TOPICS.items():
        write(facts_file(topic), dict.fromkeys(facts()))
    write(facts_file("keys"), sorted(set(schema_words(stelknop.schema()))))


if __name__ == "__main__":
    main()
