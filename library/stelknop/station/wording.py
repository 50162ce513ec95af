"""Phrases that the messages share."""

from collections.abc import Iterable
from difflib import get_close_matches

_LISTED = 20


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that was most likely meant, whatever its letter case."""
    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower, n=1)
    return by_lower[close[0]] if close else None


def either(words: Iterable[str]) -> str:
    *rest, last = words
    return f"{', '.join(rest)} or {last}" if rest else last


def suggest(word: str, known: Iterable[str], otherwise: str = "take it out") -> str:
    """A cure for an unknown word: the nearest known one, or else a short list of them."""
    known = list(known)
    if match := nearest(word, known):
        return f"did you mean `{match}`?"
    return f"write {either(known)}" if 0 < len(known) <= _LISTED else otherwise


def quote(text: str) -> str:
    """A user's text, short and on one line."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[:61])
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`"
