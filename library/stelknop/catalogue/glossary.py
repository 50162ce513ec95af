"""The terms of the trade and of the manual, as glossary.toml has them."""

import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from textwrap import fill

_WIDTH = 100


@dataclass(frozen=True, kw_only=True)
class Term:
    """One entry of the glossary.

    `also` has its plurals, abbreviations and translations. `rule` is the id of a rule that says more.
    """

    name: str
    also: tuple[str, ...]
    topic: str
    means: str
    rule: str | None

    def as_text(self) -> str:
        """Returns what `stelknop explain` prints for this term."""
        heading = f"{self.name} (also: {', '.join(self.also)})" if self.also else self.name
        lines = [heading, fill(self.means, _WIDTH, initial_indent="  ", subsequent_indent="  ")]
        if self.rule:
            lines.append(f"  For more, run `stelknop explain {self.rule}`.")
        return "\n".join(lines)


@cache
def terms() -> tuple[Term, ...]:
    """Returns every term, topic by topic."""
    data = tomllib.loads(files(__package__).joinpath("glossary.toml").read_text(encoding="utf-8"))
    return tuple(
        Term(
            name=name,
            also=tuple(entry.get("also", ())),
            topic=topic["name"],
            means=" ".join(entry["means"].split()),
            rule=entry.get("rule"),
        )
        for topic in data["topics"]
        for name, entry in topic["terms"].items()
    )


def spellings() -> Mapping[str, Term]:
    """Returns the terms by each of the words under which they are found."""
    return {word: term for term in terms() for word in (term.name, *term.also)}


def look_up(word: str) -> Term | None:
    """Returns the term for a word, whatever its letter case, accents, spaces and punctuation."""
    wanted = _bare(word)
    return next((term for spelling, term in spellings().items() if _bare(spelling) == wanted), None)


def _bare(word: str) -> str:
    """Returns only the letters and digits, so that "Ontbl." is "ontbl" and "contrôle" is "controle"."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", word.casefold())))
