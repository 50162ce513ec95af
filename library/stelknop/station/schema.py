"""The JSON Schema of a station file, for editors. It follows from the same keys as the reader."""

from collections.abc import Mapping
from dataclasses import is_dataclass
from typing import Any, get_args, get_origin

from stelknop.station import limits, scalars
from stelknop.station.keys import (
    ELEMENTS,
    Angle,
    Keys,
    Metres,
    alternatives,
    element_keys,
    keys_of,
    keywords,
    post_keys,
    station_keys,
)

Schema = dict[str, Any]


def _or_text(number: Schema, pattern: str) -> Schema:
    return {"anyOf": [number, {"type": "string", "pattern": f"^({pattern})$"}]}


# An editor's YAML parser turns names such as 3, 1.10 and NO, and the angle 1:15, into numbers and booleans.
_SCALARS: dict[Any, Schema] = {
    str: {"type": ["string", "number", "boolean"]},
    bool: {"enum": [True, False, *scalars.TRUTHS]},
    int: _or_text({"type": "integer", "minimum": 0, "maximum": limits.NUMBER}, "[0-9]+"),
    float: _or_text({"type": "number", "minimum": 0, "maximum": limits.NUMBER}, scalars.NUMBER),
    Metres: {"description": "Kilometres, such as 12.300", **_or_text({"type": "number"}, scalars.KILOMETRES)},
    Angle: {"description": "A ratio, such as 1:9", **_or_text({"type": "number"}, scalars.ANGLE)},
}


def schema() -> Schema:
    """The JSON Schema of a station file. It asks for the documented letter case; the reader takes any."""
    row = {"type": "array", "minItems": 2, "items": {"$ref": "#/definitions/element"}}
    elements = [{"title": kind, **_object(element_keys(kind))} for kind in ELEMENTS]
    top = _object(
        station_keys(),
        post=_object(post_keys()),
        tracks={"type": "object", "minProperties": 1, "additionalProperties": row},
        links={"type": ["array", "null"], "items": row},
    )
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "stelknop station file",
        **top,
        "patternProperties": {"^x-": {"description": "Not read: a place for anchors and notes"}},
        "definitions": {"element": {"anyOf": [{"title": "a branch, by name", **_SCALARS[str]}, *elements]}},
    }


def _object(keys: Keys, **written_out: Schema) -> Schema:
    properties = {
        name: written_out[name] if key.type is None else _of(key.type) for name, key in keys.items()
    }
    required = [name for name, key in keys.items() if key.required]
    return {
        "type": "object" if required else ["object", "null"],
        "properties": properties,
        "required": required,
        "additionalProperties": False,
    }


def _of(kind: Any) -> Schema:
    members, optional = alternatives(kind)
    choices = [_member(member) for member in members] + [{"type": "null"}] * optional
    return choices[0] if len(choices) == 1 else {"anyOf": choices}


def _member(kind: Any) -> Schema:
    if words := keywords(kind):
        return {"enum": [*(value for value in words.values() if type(value) is int), *words]}
    if isinstance(kind, type) and is_dataclass(kind):
        keys, short = keys_of(kind), getattr(kind, "shorthand", None)
        return {"anyOf": [_of(keys[short].type), _object(keys)]} if short else _object(keys)
    arguments = get_args(kind)
    if get_origin(kind) in (Mapping, dict):
        names = {"propertyNames": _of(arguments[0])} if keywords(arguments[0]) else {}
        return {"type": ["object", "null"], **names, "additionalProperties": _of(arguments[1])}
    if get_origin(kind) is not tuple:
        return _SCALARS[kind]
    if arguments[-1] is Ellipsis:
        return {"type": "array", "items": _of(arguments[0])}
    size = len(arguments)
    return {"type": "array", "items": [_of(each) for each in arguments], "minItems": size, "maxItems": size}
