"""The schema and the reader agree, also on fields that are added later."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import ClassVar, Literal

import pytest
import yaml
from jsonschema import Draft7Validator

import stelknop
from bench.stations import source
from stelknop.findings import Findings
from stelknop.station import schema as schemas
from stelknop.station import starters
from stelknop.station.nodes import compose
from stelknop.station.reader import parse_station
from stelknop.station.values import Values

SCHEMA = stelknop.schema()
VALIDATOR = Draft7Validator(SCHEMA)
EXAMPLES = [file for file in files("stelknop.stations").iterdir() if file.name.endswith(".yaml")]


def as_an_editor_reads(text):
    def keys_as_text(value):
        if isinstance(value, dict):
            return {str(key): keys_as_text(each) for key, each in value.items()}
        return [keys_as_text(each) for each in value] if isinstance(value, list) else value

    return keys_as_text(yaml.safe_load(text))


def test_it_is_a_schema():
    Draft7Validator.check_schema(SCHEMA)


def test_the_examples_and_starters_fit_it():
    texts = [file.read_text(encoding="utf-8") for file in EXAMPLES]
    for text in texts + [stelknop.new_station(kind) for kind in starters.kinds()]:
        VALIDATOR.validate(as_an_editor_reads(text))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("format: 1", "format: 2"),
        ("station: Lus\n", ""),
        ("lines:", "lijnen:"),
        ("III", "IV"),
        ("block: III", "speed: fast"),
        ("facing: right, ", ""),
        ("km: 4.200", "km: far"),
        ("km: 4.200", "km: 4.200, kind: home"),
        ("tracks:", "practice: {overlap: -5}\ntracks:"),
        ("tracks:", "frame: {knobs: [{point: 1}]}\ntracks:"),
    ],
)
def test_both_refuse(loop, faults, old, new):
    text = loop.replace(old, new)
    assert faults(text)
    assert not VALIDATOR.is_valid(as_an_editor_reads(text))


def objects(schema):
    """Yields each part of a schema that describes a mapping with fixed keys."""
    if isinstance(schema, dict) and "properties" in schema:
        yield schema
    if isinstance(schema, dict | list):
        for part in schema.values() if isinstance(schema, dict) else schema:
            yield from objects(part)


def test_every_key_has_a_description_and_every_optional_one_a_default():
    for mapping in objects(SCHEMA):
        for name, key in mapping["properties"].items():
            assert key.get("description", "").endswith("."), f"describe `{name}` in station/keys.toml"
            assert ("default" in key) == (name not in mapping["required"]), name
            if key.get("default", "") is None:
                assert "By default" in key["description"] or "Give one of" in key["description"], name


def with_defaults(value, schema):
    """Returns a file's content with every key that it leaves out set to the schema's default."""
    if "$ref" in schema:
        elements = SCHEMA["definitions"]["element"]["anyOf"]
        fitting = [each for each in elements if isinstance(value, dict) and each["title"] in value]
        return with_defaults(value, fitting[0]) if fitting else value
    schema = schema.get("anyOf", [schema])[0]
    if isinstance(value, list):
        return [with_defaults(item, schema["items"]) for item in value]
    if not isinstance(value, dict):
        return value
    keys = schema.get("properties", {})
    filled = {name: key["default"] for name, key in keys.items() if "default" in key} | value
    return {
        name: with_defaults(each, keys.get(name) or schema["additionalProperties"])
        for name, each in filled.items()
    }


@pytest.mark.parametrize("name", ["beekdal", "veenweg", "oudega", "wolfskuil", "tweeloo", "driesprong"])
def test_writing_out_every_default_changes_nothing(name):
    def design(content):
        data = stelknop.loads(json.dumps(content)).as_json()
        return data | {"findings": sorted(finding["message"] for finding in data["findings"])}

    bare = source(name)
    for line in bare["lines"].values():
        line.pop("single_line_venster", None)
        line.pop("transition", None)
    for element in (each for track in bare["tracks"].values() for each in track if "derailer" in each):
        del element["worked"], element["lock"]
    if "atb" in bare:
        bare["coding"]["sections"] = {"1T": {}}
    full = with_defaults(bare, SCHEMA)
    assert full["practice"]["single_line_venster"] == "one" and full["catalogue"]["sight"] == 1000
    VALIDATOR.validate(full)
    assert design(full) == design(bare)


def samples(schema):
    """Values that between them use every key and every keyword of a schema."""
    if "anyOf" in schema:
        return [sample for choice in schema["anyOf"] for sample in samples(choice)]
    if "enum" in schema:
        return schema["enum"]
    if "properties" in schema:
        each = {name: samples(part) for name, part in schema["properties"].items()}
        least = {name: each[name][0] for name in schema["required"]}
        return [least | {name: value} for name, values in each.items() for value in values]
    if "additionalProperties" in schema:
        names = samples(schema["propertyNames"]) if "propertyNames" in schema else ["A"]
        return [{name: value} for name in names for value in samples(schema["additionalProperties"])]
    if isinstance(schema.get("items"), list):
        return [[samples(item)[0] for item in schema["items"]]]
    if "items" in schema:
        return [[value] for value in samples(schema["items"])]
    return [] if "pattern" in schema else [None] if schema["type"] == "null" else [4]


@pytest.mark.parametrize("key", sorted(set(SCHEMA["properties"]) - {"tracks", "links"}))
def test_the_reader_takes_what_the_schema_offers(loop, key):
    station = as_an_editor_reads(loop)
    for value in samples(SCHEMA["properties"][key]):
        VALIDATOR.validate(station | {key: value})
        text = yaml.safe_dump(station | {key: value})
        if (key == "scale" and value) or re.search(r"\bcm:", text):
            text = re.sub(r"\bkm:", "cm:", yaml.safe_dump({"scale": 87} | station | {key: value}))
        assert parse_station(text).track.movables


@dataclass(frozen=True, kw_only=True)
class Later:
    shorthand: ClassVar[str] = "kind"
    kind: Literal["old", "new"]
    span: tuple[int, float] | None = None
    limit: int | Literal["auto"] = "auto"
    named: Mapping[str, "Literal['x']"] | None = None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("new", Later(kind="new")),
        ("{kind: old, span: [1, 2.5], limit: 7}", Later(kind="old", span=(1, 2.5), limit=7)),
        ("{kind: old, limit: auto, named: {A: x}}", Later(kind="old", named={"A": "x"})),
        ("{kind: old, span: [1]}", None),
        ("{span: [1, 2]}", None),
    ],
)
def test_a_new_dataclass_needs_no_code(text, expected):
    findings = Findings()
    value = Values(findings).read(compose(text, "x.yaml"), Later | None, "it")
    assert (None if findings else value) == expected
    assert Draft7Validator(schemas._of(Later)).is_valid(yaml.safe_load(text)) == (expected is not None)
