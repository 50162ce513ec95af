"""The keys of a station file, found by reflection on the values that they fill.

The reader and the JSON Schema both work from this module, so a new field needs no change in either. It does
need a description in keys.toml. A field's type may be text, a number, a truth value, a Literal, an Enum, a
tuple, a Mapping, a dataclass, or a union of these.
A dataclass with a class variable `shorthand` may be written as the bare value of that one field.
"""

from collections.abc import Mapping
from dataclasses import MISSING, Field, fields
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, NewType, Union, get_args, get_origin, get_type_hints

from stelknop.station import atb, elements
from stelknop.station.measure import Figure, Series
from stelknop.station.model import Station
from stelknop.station.posts import Apparatus, Post

Angle = NewType("Angle", str)

# To add an element, give it a row here. Its keys are those of a position, and the fields of its class.
ELEMENTS: dict[str, type[elements.Element]] = {
    "line": elements.LineEnd,
    "buffer": elements.Buffer,
    "branch": elements.Branch,
    "point": elements.Point,
    "slip": elements.Point,
    "crossing": elements.Crossing,
    "flyover": elements.Flyover,
    "boundary": elements.Boundary,
    "derailer": elements.Derailer,
    "signal": elements.Signal,
    "rail": elements.Rail,
    "barrier": elements.Barrier,
    "joint": atb.Joint,
    "aki": atb.Aki,
    "bridge": atb.Bridge,
}


class Key(NamedTuple):
    """A key of the file, which fills the field called `attribute`.

    `type` is None where the value is handed on as a node, for the caller to read. `default` is the value that
    the field has when the key is left out.
    """

    attribute: str
    type: Any
    required: bool = False
    default: Any = None


Keys = Mapping[str, Key]

POSITION_KEYS: Keys = {
    "km": Key("km", Figure | None),
    "cm": Key("cm", Figure | None),
    "series": Key("series", str | None),
}


@cache
def keys_of(cls: type, *without: str) -> Keys:
    """Returns the keys that fill a dataclass, except those for the fields in `without`."""
    types = get_type_hints(cls)
    return {
        field.name.removesuffix("_"): _key(field, types[field.name])
        for field in fields(cls)
        if field.init and field.name not in ("place", *without)
    }


def _key(field: Field[Any], kind: Any) -> Key:
    if field.default is not MISSING:
        return Key(field.name, kind, default=field.default)
    if field.default_factory is not MISSING:
        return Key(field.name, kind, default=field.default_factory())
    return Key(field.name, kind, required=True)


@cache
def element_keys(kind: str) -> Keys:
    """Returns the keys of an element. The first is its kind, whose value is its name."""
    keys = {kind: Key("name", tuple[str, ...] if kind == "slip" else str, required=True)}
    if kind != "branch":
        keys |= POSITION_KEYS
    cls: type = ELEMENTS[kind]
    keys |= keys_of(cls, "name", "x", "reading", "slip")
    if kind == "point":
        del keys["curve"]
    if "angle" in keys:
        keys["angle"] = keys["angle"]._replace(type=Angle)
    if kind == "derailer":  # by default it is worked as the point that it guards
        keys["worked"] = Key("worked", elements.Worked | None)
    return keys


def post_keys(*, listed: bool = False) -> Keys:
    """Returns the keys of `post`, or with `listed` those of an entry of `posts`."""
    keys = {**keys_of(Post, "x", "reading", "apparatus", "frame"), **POSITION_KEYS}
    keys["name"] = Key("name", str, required=True) if listed else Key("name", str, default="T")
    if listed:
        keys["apparatus"] = Key("apparatus", Apparatus | None)
        keys["frame"] = keys_of(Post)["frame"]
    return keys


def station_keys() -> Keys:
    """Returns the keys at the top of a file."""
    return {
        "format": Key("format", Literal[1], required=True),
        "station": Key("name", str, required=True),
        **keys_of(Station, "name", "track", "post", "posts", "areas", "measure", "findings", "key_places"),
        "scale": Key("scale", float | None),
        "series": Key("series", Mapping[str, Series], default={}),
        "post": Key("post", None, default={}),
        "posts": Key("posts", None, default=()),
        "tracks": Key("tracks", None, required=True),
        "links": Key("links", None, default=()),
    }


def alternatives(kind: Any) -> tuple[list[Any], bool]:
    """Returns the types in a union, or the one type, and whether None is among them."""
    members = get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)
    return [member for member in members if member is not NoneType], NoneType in members


@cache
def keywords(kind: Any) -> Mapping[str, object]:
    """Returns the values of a Literal or an Enum by their spelling in a file. Any other type has none."""
    if get_origin(kind) is Literal:
        return {str(value): value for value in get_args(kind)}
    if isinstance(kind, type) and issubclass(kind, Enum):
        return {member.name.lower(): member for member in kind}
    return {}
