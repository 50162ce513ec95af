"""Which points and derailers are coupled: by their names, or by the key `coupled`."""

import re
from collections.abc import Mapping
from typing import NamedTuple


class Numbered(NamedTuple):
    """A name such as 1A, which couples its point with the others of that number."""

    number: str
    letter: str


def numbered(name: str) -> Numbered | None:
    """Returns the parts of a name that is digits and then one capital, or None for any other name."""
    match = re.fullmatch(r"([0-9]+)([A-Z])", name)
    return Numbered(number=match[1], letter=match[2]) if match else None


def coupled_groups(coupled: Mapping[str, bool | str]) -> dict[str, tuple[str, ...]]:
    """Returns for each name the names that are coupled with it, itself included, in the order given.

    `coupled` has the value of that key for each point and derailer. True leaves it to the name.
    """
    leaders = {name: name for name in coupled}

    def leader(name: str) -> str:
        while leaders[name] != name:
            leaders[name] = leaders[leaders[name]]
            name = leaders[name]
        return name

    first_of_number: dict[str, str] = {}
    for name, value in coupled.items():
        if value is not False and (parts := numbered(name)):
            leaders[leader(name)] = leader(first_of_number.setdefault(parts.number, name))
        if isinstance(value, str) and value in coupled:
            leaders[leader(name)] = leader(value)
    members: dict[str, list[str]] = {}
    for name in coupled:
        members.setdefault(leader(name), []).append(name)
    groups = {first: tuple(names) for first, names in members.items()}
    return {name: groups[leader(name)] for name in coupled}
