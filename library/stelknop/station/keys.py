"""The keys of a station file, found by reflection on the values that they fill.

The reader and the JSON Schema both work from this module, so a new field needs no change in either. A field's
type may be text, a number, a truth value, a Literal, an Enum, a tuple, a Mapping, a dataclass, or a union of
these. A dataclass with a class variable `shorthand` may be written as the bare value of that one field.
"""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, NewType, Union, get_args, get_origin, get_type_hints

from stelknop.station import atb, elements
from stelknop.station.model import Post, Station

Metres = NewType("Metres", int)  # written as kilometres
Angle = NewType("Angle", str)

# To add an element, give it a row here. Its keys are `km` and the fields of its class.
ELEMENTS: dict[str, type[elements.Element]] = {
    "line": elements.LineEnd,
    "buffer": elements.Buffer,
    "branch": elements.Branch,
    "point": elements.Point,
    "slip": elements.Point,
    "crossing": elements.Crossing,
    "derailer": elements.Derailer,
    "signal": elements.Signal,
    "rail": elements.Rail,
    "barrier": elements.Barrier,
    "joint": atb.Joint,
    "aki": atb.Aki,
    "bridge": atb.Bridge,
}


class Key(NamedTuple):
    """`type` is None where the value is handed on as a node, for the caller to read."""

    attribute: str
    type: Any
    required: bool = False


Keys = Mapping[str, Key]


@cache
def keys_of(cls: type, *without: str) -> Keys:
    hints = get_type_hints(cls)
    return {
        field.name.removesuffix("_"): Key(
            field.name, hints[field.name], field.default is MISSING and field.default_factory is MISSING
        )
        for field in fields(cls)
        if field.init and field.name not in ("place", *without)
    }


@cache
def element_keys(kind: str) -> Keys:
    keys = {kind: Key("name", tuple[str, ...] if kind == "slip" else str, required=True)}
    if kind != "branch":
        keys["km"] = Key("km", Metres, required=True)
    cls: type = ELEMENTS[kind]
    keys |= keys_of(cls, "name", "x", "slip")
    if "angle" in keys:
        keys["angle"] = Key("angle", Angle)
    return keys


def post_keys() -> Keys:
    optional = {name: key._replace(required=False) for name, key in keys_of(Post, "x").items()}
    return optional | {"km": Key("km", Metres)}


def station_keys() -> Keys:
    rest = keys_of(Station, "name", "track", "post", "findings")
    return {
        "format": Key("format", Literal[1], required=True),
        "station": Key("name", str, required=True),
        **{name: key._replace(required=False) for name, key in rest.items()},
        "post": Key("post", None),
        "tracks": Key("tracks", None, required=True),
        "links": Key("links", None),
    }


def alternatives(kind: Any) -> tuple[list[Any], bool]:
    """The types in a union, or the one type, and whether None is among them."""
    members = get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)
    return [member for member in members if member is not NoneType], NoneType in members


@cache
def keywords(kind: Any) -> Mapping[str, object]:
    """The values of a Literal or an Enum by their spelling in a file. Empty for any other type."""
    if get_origin(kind) is Literal:
        return {str(value): value for value in get_args(kind)}
    if isinstance(kind, type) and issubclass(kind, Enum):
        return {member.name.lower(): member for member in kind}
    return {}
