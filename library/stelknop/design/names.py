"""Helps a message to name what the user meant."""

from collections.abc import Iterable
from difflib import get_close_matches


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    names = list(known)
    folded = [other for other in names if other.casefold() == name.casefold()]
    nearest = folded or get_close_matches(name, names, n=1)
    if nearest:
        return f"there is no {what} {name}; did you mean {nearest[0]}?"
    return f"there is no {what} {name}; " + (f"write one of {listed(names)}" if names else "remove this")


def listed(names: Iterable[str], most: int = 8) -> str:
    names = list(names)
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
