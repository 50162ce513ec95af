"""Tracks and links as they were written: rows of entries that may still be incomplete."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

from stelknop.findings import Place
from stelknop.hints import either, nearest, quote
from stelknop.station import limits
from stelknop.station.dutch import in_english
from stelknop.station.elements import Element
from stelknop.station.keys import ELEMENTS, POSITION_KEYS, element_keys
from stelknop.station.measure import Reading
from stelknop.station.nodes import List, Node, Scalar, Table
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
    in_doubt: bool = False  # Whether a value that the design depends on could not be read.

    def element(self) -> Element:
        """Returns the element of an entry that was read in full."""
        assert self.kind is not None and self.name is not None
        x = round(self.metres or 0)
        return ELEMENTS[self.kind](name=self.name, x=x, place=self.place, reading=self.reading, **self.given)

    def __str__(self) -> str:
        return f"{self.kind} {self.name}" if self.name else f"this {self.kind}"


@dataclass
class Row:
    """A track, or a link when it has no name.

    With `is_a_pair` it is a link such as 13A/B, which does not say which of its points is on the left.
    """

    name: str | None
    entries: list[Entry]
    place: Place
    is_a_pair: bool = False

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
        row = Row(name, [], place, is_a_pair=name is None and bool(_two_points(node)))
        items = values.items(node, str(row), ELEMENTS) if not row.is_a_pair else _two_points(node)
        if (count := count + len(items or ())) > limits.ELEMENTS:
            message = f"the station is over the limit of {limits.ELEMENTS:,} elements; split it up"
            raise refusal(place, "IN2", message)
        row.entries = [Entry(place)] if items is None else [e for i in items for e in _entries(values, i)]
        rows.append(row)
    return rows


def _two_points(link: Node) -> list[Node]:
    """Returns the two branches of a link that is written as 13A/B or 13A/13B. Any other link has none."""
    if isinstance(link, List) and len(link.items) == 1:
        link = link.items[0]
    match = re.fullmatch(r"([^/]+?) */ *([^/]+)", link.text) if isinstance(link, Scalar) else None
    if match is None:
        return []
    first, second = match.groups()
    if len(second) == 1 and second.isalpha() and first[-1].isalpha():
        second = first[:-1] + second
    return [Scalar(link.place, first), Scalar(link.place, second)]


def _entries(values: Values, node: Node) -> list[Entry]:
    """One element of a row. A slip gives two entries."""
    if isinstance(node, Scalar):
        name = values.read(node, str, "a branch")
        return [Entry(node.place, "branch", None if name is BAD else name)]
    pairs = values.pairs(node, "an element")
    if pairs is None:
        return [Entry(node.place)]
    pairs = _with_an_english_kind(values, pairs)
    if (kind := _kind(values, node, pairs)) is None:
        return [Entry(node.place)]
    filled = values.fill(pairs, element_keys(kind), f"this {kind}", node.place)
    position = {key: filled.pop(key) for key in POSITION_KEYS if key in filled}
    given = {attribute: value for attribute, value in filled.items() if value is not BAD}
    name = given.pop("name", None)
    if filled.get("traffic") is BAD:
        name = None  # whether it may share its name cannot be told
    entry = Entry(node.place, kind, name, position, given)
    entry.in_doubt = any(value is BAD for key, value in (filled | position).items() if key != "angle")
    if kind != "slip":
        return [entry]
    if name is not None and len(name) == 2 and all(name):
        halves = (name, name[::-1])
        return [
            replace(entry, kind="point", name=own, given=given | {"slip": other}) for own, other in halves
        ]
    if name is not None:
        message = "a slip has two points; name both, as in `slip: [3B, 4A]`"
        values.findings.error(
            node.place, "IN14", f"{message}, and for a single slip add `curve: left` or `right`"
        )
    return [Entry(node.place, "point", None, position)]


def _with_an_english_kind(values: Values, pairs: Pairs) -> Pairs:
    """Reports an element that is called by its Dutch name, and reads on as if it had the English one."""
    if any(name in ELEMENTS for name in pairs):
        return pairs
    for name, (key, _) in pairs.items():
        if kind := in_english(name, ELEMENTS):
            values.findings.error(key.place, "IN5", f"unknown element {quote(key.text)}; write `{kind}`")
            return {kind if each == name else each: pair for each, pair in pairs.items()}
    return pairs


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
