"""The JSON Schema of a station file, for editors.

It follows from the same keys as the reader does. Their descriptions are in keys.toml.
"""

import json
import tomllib
from collections.abc import Mapping
from dataclasses import is_dataclass
from functools import cache
from importlib.resources import files
from typing import Any, get_args, get_origin

from stelknop.station import limits, scalars
from stelknop.station.keys import (
    ELEMENTS,
    Angle,
    Key,
    Keys,
    alternatives,
    element_keys,
    keys_of,
    keywords,
    post_keys,
    station_keys,
)
from stelknop.station.measure import Figure
from stelknop.station.model import Station
from stelknop.station.posts import Post

Schema = dict[str, Any]


def _or_text(number: Schema, pattern: str) -> Schema:
    """Returns a schema for a number, which may also be written as a text that fits the pattern."""
    return {"anyOf": [number, {"type": "string", "pattern": f"^({pattern})$"}]}


# An editor's YAML parser turns names such as 3, 1.10 and NO, and the angle 1:15, into numbers and booleans.
_SCALARS: dict[Any, Schema] = {
    str: {"type": ["string", "number", "boolean"]},
    bool: {"enum": [True, False, *scalars.TRUTHS]},
    int: _or_text({"type": "integer", "minimum": 0, "maximum": limits.NUMBER}, "[0-9]+"),
    float: _or_text({"type": "number", "minimum": 0, "maximum": limits.NUMBER}, scalars.NUMBER),
    Figure: _or_text({"type": "number"}, scalars.KILOMETRES),
    Angle: _or_text({"type": "number"}, scalars.ANGLE),
}


def station_schema(catalogue: Mapping[str, object]) -> Schema:
    """Returns the schema. `catalogue` has the defaults of the keys under `catalogue`, by name."""
    row = {"type": "array", "minItems": 2, "items": {"$ref": "#/definitions/element"}}
    top = _object(
        Station,
        station_keys(),
        post=_object(Post, post_keys()),
        posts={"type": ["array", "null"], "items": _object(Post, post_keys(listed=True))},
        tracks={"type": "object", "minProperties": 1, "additionalProperties": row},
        links={"type": ["array", "null"], "items": row},
    )
    for name, key in top["properties"]["catalogue"]["properties"].items():
        key["default"] = catalogue.get(name, key["default"])
    elements = [{"title": kind, **_object(cls, element_keys(kind))} for kind, cls in ELEMENTS.items()]
    schema = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "stelknop station file",
        **top,
        "patternProperties": {"^x-": {"description": "Not read: a place for anchors and notes"}},
        "definitions": {"element": {"anyOf": [{"title": "a branch, by name", **_SCALARS[str]}, *elements]}},
    }
    # This makes lists of tuples, and gives the caller a copy that shares nothing with the next one.
    plain: Schema = json.loads(json.dumps(schema))
    return plain


def _object(cls: type, keys: Keys, **written_out: Schema) -> Schema:
    """Returns the schema of a mapping with these keys. `written_out` has those of the keys with no type."""
    properties = {}
    for name, key in keys.items():
        values = written_out[name] if key.type is None else _of(key.type)
        properties[name] = _annotations(cls, name, key) | values
    required = [name for name, key in keys.items() if key.required]
    return {
        "type": "object" if required else ["object", "null"],
        "properties": properties,
        "required": required,
        "additionalProperties": False,
    }


@cache
def _descriptions() -> dict[str, dict[str, Any]]:
    return tomllib.loads(files(__package__).joinpath("keys.toml").read_text(encoding="utf-8"))


def _annotations(cls: type, name: str, key: Key) -> Schema:
    """Returns the description of a key, and its default unless it is required."""
    tables = (_descriptions().get(owner.__name__, {}) for owner in cls.__mro__)
    entry = next((table[name] for table in tables if name in table), None)
    if isinstance(entry, dict):
        return {"description": entry["text"], "default": entry["default"]}
    annotations: Schema = {"description": entry} if entry else {}
    if not key.required:
        annotations["default"] = {} if is_dataclass(key.default) else key.default
    return annotations


def _of(kind: Any) -> Schema:
    """Returns the schema of a type, which may be a union."""
    members, optional = alternatives(kind)
    choices = [_member(member) for member in members]
    if optional:
        choices.append({"type": "null"})
    return choices[0] if len(choices) == 1 else {"anyOf": choices}


def _member(kind: Any) -> Schema:
    """Returns the schema of a type that is no union."""
    if words := keywords(kind):
        numbers = [value for value in words.values() if type(value) is int]
        return {"enum": [*numbers, *words]}
    if isinstance(kind, type) and is_dataclass(kind):
        keys = keys_of(kind)
        if shorthand := getattr(kind, "shorthand", None):
            return {"anyOf": [_of(keys[shorthand].type), _object(kind, keys)]}
        return _object(kind, keys)
    arguments = get_args(kind)
    if get_origin(kind) in (Mapping, dict):
        key_type, value_type = arguments
        names = {"propertyNames": _of(key_type)} if keywords(key_type) else {}
        return {"type": ["object", "null"], **names, "additionalProperties": _of(value_type)}
    if get_origin(kind) is not tuple:
        return _SCALARS[kind]
    if arguments[-1] is Ellipsis:
        return {"type": "array", "items": _of(arguments[0])}
    size = len(arguments)
    return {"type": "array", "items": [_of(each) for each in arguments], "minItems": size, "maxItems": size}
