"""The rules, as rules.toml has them."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from textwrap import fill
from typing import get_args

from stelknop.catalogue.provenance import Provenance

_WIDTH = 100


@dataclass(frozen=True, kw_only=True)
class Rule:
    """`parts` states the rule, split by how far the sources bear it out. Pure convention has no `source`."""

    id: str
    title: str
    topic: str
    parts: Mapping[Provenance, str]
    source: str | None

    def as_text(self) -> str:
        rows = [*self.parts.items(), ("source", self.source or "None: this is stelknop's own rule.")]
        margin = 2 + max(map(len, get_args(Provenance))) + 2
        lines = (
            fill(text, _WIDTH, initial_indent=f"  {label}".ljust(margin), subsequent_indent=" " * margin)
            for label, text in rows
        )
        return "\n".join([f"{self.id}: {self.title}", *lines])


@cache
def rules() -> Mapping[str, Rule]:
    """Every rule by its id, topic by topic."""
    data = tomllib.loads(files(__package__).joinpath("rules.toml").read_text(encoding="utf-8"))

    def cited(text: str, place: str) -> str:
        return f"{data['texts'][text]}: {place}"

    return {
        id: Rule(
            id=id,
            title=entry["title"],
            topic=topic["name"],
            parts={kind: " ".join(entry[kind].split()) for kind in get_args(Provenance) if kind in entry},
            source=cited(*entry["source"]) if "source" in entry else None,
        )
        for topic in data["topics"]
        for id, entry in topic["rules"].items()
    }
