"""Tracks and links as they were written: rows of entries that may still be incomplete."""

from dataclasses import dataclass, field
from typing import Any

from stelknop.findings import Place
from stelknop.hints import either, nearest, quote
from stelknop.station import limits
from stelknop.station.keys import ELEMENTS, POSITION_KEYS, element_keys
from stelknop.station.measure import Reading
from stelknop.station.nodes import Node, Scalar, Table
from stelknop.station.source import refusal
from stelknop.station.values import BAD, Pairs, Values


@dataclass
class Entry:
    """`kind` and `name` are None where they could not be read.

    `position` has the keys that say where it lies, and `given` the further keys. Once the position is
    understood, `metres` is its `x`, not yet rounded, and `reading` is how to print it.
    """

    place: Place
    kind: str | None = None
    name: str | None = None
    position: dict[str, Any] = field(default_factory=dict)
    given: dict[str, Any] = field(default_factory=dict)
    metres: float | None = None
    reading: Reading | None = None

    def __str__(self) -> str:
        return f"{self.kind} {self.name}" if self.name else f"this {self.kind}"


@dataclass
class Row:
    """A track, or a link when it has no name."""

    name: str | None
    entries: list[Entry]
    place: Place

    def __str__(self) -> str:
        return "this link" if self.name is None else f"track {self.name}"


def read_rows(values: Values, tracks: Node, links: Node | None) -> list[Row]:
    named = values.pairs(tracks, "`tracks`", names=True)
    if named == {}:
        values.findings.error(tracks.place, "IN6", "`tracks` is empty; add a track and what lies on it")
    written: list[tuple[str | None, Place, Node]] = [
        (name, key.place, node) for name, (key, node) in (named or {}).items()
    ]
    if links is not None:
        written += [(None, node.place, node) for node in values.items(links, "`links`") or ()]
    rows = [] if named else [Row(None, [Entry(tracks.place)], tracks.place)]
    count = 0
    for name, place, node in written:
        row = Row(name, [], place)
        items = values.items(node, str(row))
        if (count := count + len(items or ())) > limits.ELEMENTS:
            message = f"the station is over the limit of {limits.ELEMENTS:,} elements; split it up"
            raise refusal(place, "IN2", message)
        row.entries = [Entry(place)] if items is None else [e for i in items for e in _entries(values, i)]
        rows.append(row)
    return rows


def _entries(values: Values, node: Node) -> list[Entry]:
    """One element of a row. A slip gives two entries."""
    if isinstance(node, Scalar):
        name = values.read(node, str, "a branch")
        return [Entry(node.place, "branch", None if name is BAD else name)]
    pairs = values.pairs(node, "an element")
    if pairs is None or (kind := _kind(values, node, pairs)) is None:
        return [Entry(node.place)]
    filled = values.fill(pairs, element_keys(kind), f"this {kind}", node.place)
    position = {key: filled.pop(key) for key in POSITION_KEYS if key in filled}
    given = {attribute: value for attribute, value in filled.items() if value is not BAD}
    name = given.pop("name", None)
    if filled.get("traffic") is BAD:
        name = None  # whether it may share its name cannot be told
    if kind != "slip":
        return [Entry(node.place, kind, name, position, given)]
    if name is not None and len(name) == 2 and all(name):
        halves = (name, name[::-1])
        return [Entry(node.place, "point", own, position, given | {"slip": other}) for own, other in halves]
    if name is not None:
        values.findings.error(node.place, "IN14", "a slip has two points; name both, as in `slip: [3B, 4A]`")
    return [Entry(node.place, "point", None, position)]


def _kind(values: Values, node: Node, pairs: Pairs) -> str | None:
    """The key that says what the element is. Another element's name may be among its own keys."""
    kinds = [name for name in pairs if name in ELEMENTS]
    for kind in kinds:
        if all(other in element_keys(kind) for other in kinds):
            return kind
    if kinds:
        message = f"one entry is both a {kinds[0]} and a {kinds[1]}; give each a `- ` of its own"
        values.findings.error(node.place, "IN5", message)
        return None
    further = {name for kind in ELEMENTS for name in element_keys(kind)}
    for name, (key, _) in pairs.items():
        if name not in further and isinstance(node, Table):
            match = nearest(name.partition(":")[0], ELEMENTS)
            cure = f"did you mean `{match}: ...`?" if match else f"write {either(ELEMENTS)}"
            values.findings.error(key.place, "IN5", f"unknown element {quote(key.text)}; {cure}")
            return None
    values.findings.error(node.place, "IN6", f"this entry does not say what it is; add {either(ELEMENTS)}")
    return None
