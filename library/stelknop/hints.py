"""Helps a message to name what the user probably meant, and to list and quote names."""

from collections.abc import Iterable
from difflib import get_close_matches

from stelknop.words import Words

_MOST_CHOICES = 20
_LONGEST_QUOTE = 60


def nearest(word: str, known: Iterable[str]) -> str | None:
    """Returns the known word that was most likely meant, whatever its letter case."""
    by_folded: dict[str, str] = {}
    for name in known:
        by_folded.setdefault(name.casefold(), name)
    close = get_close_matches(word.casefold(), by_folded, n=1)
    return by_folded[close[0]] if close else None


def suggest(word: str, known: Iterable[str]) -> str:
    """Returns the cure for an unknown key or keyword: the nearest known one, or else a short list of them."""
    known = list(known)
    if match := nearest(word, known):
        return f"did you mean `{match}`?"
    return f"write {either(known)}" if 0 < len(known) <= _MOST_CHOICES else "take it out"


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Returns the whole message for a name that the station does not have. `what` is the kind of thing."""
    known = list(known)
    if match := nearest(name, known):
        cure = f"did you mean {match}?"
    elif known:
        cure = f"write one of {listed(known)}"
    else:
        cure = "remove this"
    return f"there is no {what} {name}; {cure}"


def either(words: Iterable[str]) -> str:
    """Returns the words as a choice, such as "a, b or c"."""
    *rest, last = words
    return f"{', '.join(rest)} or {last}" if rest else last


def listed_words(names: Iterable[str], most: int = 8) -> Words:
    """Returns the first names with commas between them, and the number of those that are left out."""
    names = list(names)
    shown = Words.alike(", ".join(names[:most]))
    if len(names) <= most:
        return shown
    return shown + Words(f" en nog {len(names) - most}", f" and {len(names) - most} more")


def listed(names: Iterable[str], most: int = 8) -> str:
    """Returns the English form of `listed_words`."""
    return listed_words(names, most).en


def quote(text: str) -> str:
    """Returns a user's text between backticks, shortened and on one line."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[: _LONGEST_QUOTE + 1])
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 3] + "..."
    return f"`{text}`"
