"""What the tags of the map mean."""

import re
from enum import IntEnum, StrEnum

from stelknop.maps.extract import Tags

_MAIN = ("railway:signal:main", "railway:signal:combined")
_LONGEST_NAME = 60


class Use(IntEnum):
    """What a track is for, from the most important down."""

    MAIN_LINE = 0
    LINE = 1
    LOOP = 2
    CROSSOVER = 3
    YARD = 4

    @property
    def is_line(self) -> bool:
        return self <= Use.LINE


class SignalKind(StrEnum):
    HOME = "home"
    STARTER = "starter"
    BLOCK = "block"
    DISTANT = "distant"
    SHUNT = "shunt"

    @property
    def is_main(self) -> bool:
        return self not in (SignalKind.DISTANT, SignalKind.SHUNT)


_SERVICES = {"siding": Use.LOOP, "crossover": Use.CROSSOVER}
_FUNCTIONS = {
    "entry": SignalKind.HOME,
    "exit": SignalKind.STARTER,
    "intermediate": SignalKind.STARTER,
    "between": SignalKind.STARTER,
    "block": SignalKind.BLOCK,
}


def use(way: Tags) -> Use:
    if "service" in way:
        return _SERVICES.get(way["service"], Use.YARD)
    return Use.MAIN_LINE if way.get("usage") == "main" else Use.LINE


def level(way: Tags) -> tuple[str, bool, bool]:
    """Returns a value that differs for two ways that are at different heights."""
    return way.get("layer", "0"), way.get("bridge", "no") != "no", way.get("tunnel", "no") != "no"


def top_speed(way: Tags) -> float | None:
    return _number(way.get("maxspeed", ""))


def is_main_signal(node: Tags) -> bool:
    return node.get("railway") == "signal" and any(node.get(key, "no") != "no" for key in _MAIN)


def signal_kind(node: Tags) -> SignalKind | None:
    """Returns None for a main signal whose function is not given, and for what is no signal of a frame."""
    if is_main_signal(node):
        given = {word.strip() for key in _MAIN for word in node.get(f"{key}:function", "").split(";")}
        return next((kind for function, kind in _FUNCTIONS.items() if function in given), None)
    if node.get("railway") != "signal":
        return None
    if _can_change(node, "distant") and node.get("railway:signal:distant:repeated") != "yes":
        return SignalKind.DISTANT
    return SignalKind.SHUNT if _can_change(node, "minor") or _can_change(node, "shunting") else None


def _can_change(node: Tags, category: str) -> bool:
    """Returns whether the node has a signal of this category that is more than a board."""
    key = f"railway:signal:{category}"
    return node.get(key, "no") != "no" and node.get(f"{key}:form") != "sign"


def is_worked_by_hand(node: Tags) -> bool:
    return "yes" in (node.get("railway:local_operated"), node.get("railway:switch:local_operated"))


def kilometre(node: Tags) -> float | None:
    keys = ("railway:position:exact", "railway:position")
    return _number(name(node, *keys, "distance") if node.get("railway") == "milestone" else name(node, *keys))


def _number(text: str) -> float | None:
    match = re.fullmatch(r"-?[0-9]{1,4}([.,][0-9]+)?", text.strip())
    return float(match[0].replace(",", ".")) if match else None


def name(tags: Tags, *keys: str) -> str:
    """Returns the first of these keys that has a value, as one short line of printable text."""
    text = next((tags[key] for key in keys if tags.get(key)), "")
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(printable.split())[:_LONGEST_NAME].strip()
