"""Fills typed values from YAML nodes, and reports every misfit on the way."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any, Final, get_args, get_origin

from stelknop.findings import Findings, Place
from stelknop.hints import either, nearest, quote, suggest
from stelknop.station.dutch import in_english
from stelknop.station.keys import Keys, alternatives, keys_of, keywords
from stelknop.station.measure import Figure
from stelknop.station.nodes import List, Node, Scalar, Table, is_blank, is_null
from stelknop.station.scalars import Unfit, read_scalar
from stelknop.station.typed import Typing, with_the_text_before

BAD: Final[Any] = object()  # in place of a value whose fault has been reported

Pairs = dict[str, tuple[Scalar, Node]]


class Values:
    """Reads nodes as typed values. In each method, `what` is how a message calls the thing that is read."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self._typing = Typing(findings)

    def read(self, node: Node, kind: Any, what: str, place: Place | None = None) -> Any:
        """Returns the node as a value of this type, or BAD. `place` is that of its key, if it has one."""
        members, optional = alternatives(kind)
        if optional and (is_null(node) or _says_none(node, members)):
            return None
        if optional and isinstance(node, Scalar) and _says_none(_in_english(node), members):
            return self._misfit(node, f"{what} cannot be {quote(node.text)}; write `none`")
        kind = next((member for member in members if _suits(node, member)), members[0])
        if isinstance(kind, type) and is_dataclass(kind):
            return self._record(node, kind, what, place or node.place)
        if get_origin(kind) is tuple:
            return self._tuple(node, get_args(kind), what)
        if _is_mapping(kind):
            return self._mapping(node, *get_args(kind), what=what)
        return self._scalar(node, kind, what)

    def fill(self, pairs: Pairs, keys: Keys, what: str, place: Place) -> dict[str, Any]:
        """Returns the given values by their attribute. One that is wrong, misspelt or missed is BAD."""
        values: dict[str, Any] = {}
        misspelt = {self._unknown(name, pairs, keys, what) for name in pairs if name not in keys}
        for name, (attribute, kind, required, _) in keys.items():
            if name not in pairs:
                if required or (name in misspelt and kind is not None):
                    values[attribute] = BAD
                if required and name not in misspelt:
                    self.findings.error(place, "IN6", f"{what} has no `{name}`; add {_sample(name, kind)}")
            elif kind is None:
                values[attribute] = pairs[name][1]
            elif required or not is_blank(pairs[name][1]):
                key, node = pairs[name]
                values[attribute] = self.read(node, kind, f"`{name}`", key.place)
                if required and values[attribute] == "":
                    values[attribute] = self._misfit(node, f"`{name}` is empty; give it a value")
        return values

    def pairs(self, node: Node, what: str, *, names: bool = False) -> Pairs | None:
        """Returns a mapping with its merge keys worked in. Keys that are no `names` are in lower case."""
        if is_null(node):
            return {}
        if not isinstance(node, Table):
            self._misfit(node, f"{what} is {_shape(node)}; write it as `key: value` pairs")
            return None
        own: Pairs = {}
        merged: Pairs = {}
        for key, value in self._whole_pairs(node, names):
            if key.text == "<<" and not key.quoted:
                for source in value.items if isinstance(value, List) else [value]:
                    for name, pair in (self.pairs(source, "what `<<` merges", names=names) or {}).items():
                        merged.setdefault(name, pair)
            elif (name := self._scalar(key, str, "a key")) is not BAD:
                name = name if names else name.lower()
                if name in own:
                    message = f"duplicate key {quote(key.text)}, first on line {own[name][0].place.line}"
                    self.findings.error(key.place, "IN4", f"{message}; rename or remove one of them")
                own.setdefault(name, (key, value))
        return merged | own

    def items(self, node: Node, what: str, first_keys: Collection[str] = ()) -> list[Node] | None:
        """Returns the entries of a list. `first_keys` are those with which a new entry would start."""
        if isinstance(node, List):
            return self._typing.entries(node, first_keys)
        if is_null(node):
            return []
        self._misfit(node, f"{what} is {_shape(node)}; write it as a list, with `- ` before each entry")
        return None

    def _whole_pairs(self, table: Table, names: bool) -> Iterator[tuple[Scalar, Node]]:
        """Yields the pairs, less the false key that YAML makes of the decimals in `{km: 12,300}`."""
        before: Node | None = None
        for key, value in table.pairs:
            if not isinstance(key, Scalar):
                self._misfit(
                    key, f"a key is {_shape(key)}; write a plain word, or take out a pair of brackets"
                )
            elif not names and isinstance(before, Scalar) and is_blank(value) and _decimals(before, key):
                if not before.split:
                    before.text = f"{before.text},{key.text}"  # so that later checks see what was meant
                    before.split = True
            else:
                yield key, value
            before = value

    def _unknown(self, name: str, pairs: Pairs, keys: Keys, what: str) -> str | None:
        """Reports an unknown key, and returns the key that was probably meant."""
        key, value = pairs[name]
        word, colon, rest = key.text.partition(":")
        english = in_english(word, keys)
        meant = english or nearest(word, keys)
        cure = suggest(word, keys) if len(keys) > 1 or meant else "take it out"
        if english:
            cure = f"write `{english}`"
        elif colon:
            cure = f"put a space after the colon: {quote(f'{word}: {rest}')}"
        elif is_blank(value) and (whole := with_the_text_before(key, (node for _, node in pairs.values()))):
            cure = f"text with a comma needs quotes: {quote(whole)}"
            meant = None
        self.findings.error(key.place, "IN5", f"unknown key {quote(key.text)} in {what}; {cure}")
        return meant

    def _record(self, node: Node, cls: type, what: str, place: Place) -> Any:
        pairs: Pairs | None
        if isinstance(node, Scalar) and not is_null(node) and (short := getattr(cls, "shorthand", None)):
            pairs = {short: (node, node)}
        elif (pairs := self.pairs(node, what)) is None:
            return BAD
        values = self.fill(pairs, keys_of(cls), what, place)
        if any(field.name == "place" for field in fields(cls)):
            values["place"] = place
        return BAD if BAD in values.values() else cls(**values)

    def _tuple(self, node: Node, kinds: tuple[Any, ...], what: str) -> Any:
        items = [node] if isinstance(node, Scalar) and not is_null(node) else self.items(node, what)
        if items is None:
            return BAD
        if float in kinds:
            self._typing.check_decimal_commas(items)
        if kinds[-1] is Ellipsis:
            kinds = kinds[:1] * len(items)
        if len(kinds) != len(items):
            return self._misfit(node, f"{what} has {len(items)} entries; give it {len(kinds)}")
        values = tuple(self.read(*each, f"an entry of {what}") for each in zip(items, kinds, strict=True))
        return BAD if BAD in values else values

    def _mapping(self, node: Node, key_kind: Any, kind: Any, *, what: str) -> Any:
        pairs = self.pairs(node, what, names=key_kind is str)
        if pairs is None:
            return BAD
        values = {
            self._scalar(key, key_kind, f"a key of {what}"): self.read(
                value, kind, f"{quote(name)} under {what}", key.place
            )
            for name, (key, value) in pairs.items()
        }
        return BAD if BAD in values or BAD in values.values() else values

    def _scalar(self, node: Node, kind: Any, what: str) -> Any:
        if not isinstance(node, Scalar):
            return self._misfit(node, f"{what} is {_shape(node)}; write one value, in quotes if need be")
        if is_blank(node):
            return self._misfit(node, f"{what} is empty; give it a value")
        try:
            value = read_scalar(node.text, kind)
        except Unfit as unfit:
            return self._misfit(node, f"{what} {unfit}", "IN8" if kind is Figure else "IN7")
        if node.split:
            message = f"YAML splits {node.text} in two at the comma; write {node.text.replace(',', '.')}"
            self.findings.error(node.place, "IN8", f'{message} or "{node.text}"')
        if kind is str:
            self._typing.check_quotes(node)
        return value

    def _misfit(self, node: Node, message: str, rule: str = "IN7") -> Any:
        self.findings.error(node.place, rule, message)
        return BAD


def _is_mapping(kind: Any) -> bool:
    return get_origin(kind) in (Mapping, dict)


def _suits(node: Node, kind: Any) -> bool:
    """Returns whether this member of a union is the one to read the node as."""
    if is_dataclass(kind) or _is_mapping(kind):
        return isinstance(node, Table)
    if get_origin(kind) is tuple:
        return isinstance(node, List)
    if not isinstance(node, Scalar):
        return False
    try:
        read_scalar(node.text, kind)
    except Unfit:
        return False
    return True


def _says_none(node: Node, members: list[Any]) -> bool:
    """Returns whether the node switches off a choice that is absent by default, as in `atb: none`."""
    if not isinstance(node, Scalar) or node.text.lower() not in ("none", "no", "false", "off"):
        return False
    choice = any(keywords(member) or is_dataclass(member) for member in members)
    return choice and not any(_suits(node, member) or "none" in keywords(member) for member in members)


def _in_english(node: Scalar) -> Scalar:
    return replace(node, text=in_english(node.text, ["none"]) or node.text)


def _decimals(before: Scalar, key: Scalar) -> bool:
    """Returns whether a value and the key after it are the two halves of a number with a decimal comma."""
    if before.split:  # An alias has been here before.
        return before.text.endswith(f",{key.text}")
    return bool(re.fullmatch(r"-?[0-9]{1,9},[0-9]{1,9}", f"{before.text},{key.text}"))


def _shape(node: Node) -> str:
    if isinstance(node, Scalar):
        return f"the text {quote(node.text)}"
    return "a list" if isinstance(node, List) else "a mapping"


def _sample(name: str, kind: Any) -> str:
    """Returns what to write for a key that is missing."""
    words = keywords(kind)
    return either(f"`{name}: {word}`" for word in words) if words else f"`{name}: ...`"
