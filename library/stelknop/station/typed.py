"""Finds the slips of typing that YAML reads without complaint, as something else than was meant."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

from stelknop.findings import Findings
from stelknop.hints import quote
from stelknop.station.nodes import List, Node, Scalar, Table, is_blank
from stelknop.words import Words

_CURLY = re.compile("[“”„‘’‚](.*)[“”‘’]")
_LOST_APOSTROPHE = re.compile("[st][- ][A-Z]")


class Typing:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._texts_seen: set[str] = set()

    def check_quotes(self, node: Scalar) -> None:
        """Warns once of each text that has gained curly quotes, or lost its apostrophe to YAML."""
        if node.text in self._texts_seen:
            return
        self._texts_seen.add(node.text)
        text = quote(node.text)
        if not node.quoted and (curly := _CURLY.fullmatch(node.text)):
            plain = quote(curly[1])
            message = Words(
                f"gekrulde aanhalingstekens horen bij de naam, dus {text} is niet {plain} en koppelt met "
                "niets; haal ze weg, of typ rechte",
                f"curly quotes are part of the name, so {text} is not {plain} and couples with nothing; "
                "take them out, or type straight ones",
            )
            self._findings.warn(node.place, "IN24", message)
        elif node.quoted and _LOST_APOSTROPHE.match(node.text):
            whole = quote(f'''"'{node.text}"''')
            message = Words(
                f"{text} mist zijn apostrof, want YAML ziet daarin een aanhalingsteken; schrijf {whole}",
                f"{text} has lost its apostrophe, which YAML takes for a quote; write {whole}",
            )
            self._findings.warn(node.place, "IN24", message)

    def check_decimal_commas(self, numbers: Sequence[Node]) -> None:
        """Warns of a list such as [1,5, 2,5], in which YAML sees four numbers."""
        scalars = [number for number in numbers if isinstance(number, Scalar)]
        for whole, part in pairwise(scalars):
            if whole.text.isdigit() and part.text.isdigit() and _gap(whole, part) == len(","):
                both, meant = f"{whole.text},{part.text}", f"{whole.text}.{part.text}"
                message = Words(
                    f"YAML leest {both} als twee getallen; schrijf {meant}, of zet een spatie na de komma",
                    f"YAML reads {both} as two numbers; write {meant}, or put a space after the comma",
                )
                self._findings.warn(whole.place, "IN24", message)
                return

    def entries(self, node: List, first_keys: Collection[str]) -> list[Node]:
        """Returns the entries as they were meant: without an empty one, and apart where a `-` is missing."""
        entries: list[Node] = []
        for item in node.items:
            if is_blank(item):
                message = Words(
                    "dit `-` is leeg; vul het in, of haal het weg",
                    "this `-` is empty; fill it in, or take it out",
                )
                self._findings.warn(item.place, "IN24", message)
            elif isinstance(item, Table):
                entries += self._apart(item, first_keys)
            else:
                entries.append(item)
        return entries

    def _apart(self, table: Table, first_keys: Collection[str]) -> list[Table]:
        names = [key.text.lower() if isinstance(key, Scalar) else "" for key, _ in table.pairs]
        if len(set(names)) == len(names):
            return [table]
        tables = [Table(table.place, table.pairs[:1])]
        for name, ((before, _), (key, value)) in zip(names[1:], pairwise(table.pairs), strict=True):
            starts_anew = name == names[0] or (name in first_keys and names[0] in first_keys)
            if starts_anew and key.place.line > before.place.line:
                message = (
                    f"{quote(name)} starts a new entry, which runs into the one above; put `- ` before it"
                )
                self._findings.error(key.place, "IN4", message)
                tables.append(Table(key.place, []))
            tables[-1].pairs.append((key, value))
        return tables


def with_the_text_before(key: Scalar, values: Iterable[Node]) -> str | None:
    """Returns, in quotes, the whole of a text of which YAML took the part after the comma for a key."""
    for value in values:
        if isinstance(value, Scalar) and value.text and not value.quoted and _gap(value, key) in (1, 2):
            return f'"{value.text}, {key.text}"'
    return None


def _gap(left: Scalar, right: Scalar) -> int | None:
    """Returns the number of characters between two texts on one line."""
    if left.place.line != right.place.line:
        return None
    return right.place.column - left.place.column - len(left.text)
