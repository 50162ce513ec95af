"""Chooses the werkcontacten that lead the current of each blokknop along its own way, and along no other."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from stelknop.circuits.elements import Node, Pole
from stelknop.circuits.identity import PartId
from stelknop.circuits.states import Push

Down: TypeAlias = frozenset[PartId]
"""The werkcontacten and the blokknop that are down in one post. None is, while it only receives current."""

Series: TypeAlias = dict[PartId, Push]
"""Contacts in series, each with the state in which it is closed."""

Link: TypeAlias = frozenset[Node]
"""A connection between two coils, or from a coil to a line wire or to the return."""

Cost = Callable[[PartId], int]


class Way(NamedTuple):
    """What current passes in one post. A link and a coil lie in turn between the `stops`.

    A way that starts at an inductor has contacts of its own there, so that its first link is not shared.
    """

    down: Down
    stops: tuple[Node, ...]

    @property
    def links(self) -> list[Link]:
        pairs = list(pairwise(self.stops))[::2]
        return [frozenset(pair) for pair in pairs if not (isinstance(pair[0], Pole) and pair[0].volts)]

    @property
    def coils(self) -> list[Link]:
        return [frozenset(pair) for pair in list(pairwise(self.stops))[1::2]]


def conducts(series: Series, down: Down) -> bool:
    return all(Push(part in down) is state for part, state in series.items())


def telling_apart(users: Sequence[Down], others: Iterable[Down], given: Series, cost: Cost) -> Series | None:
    """Adds contacts until they conduct for the users and for none of the others. None if they cannot."""
    series = dict(given)
    for other in (other for other in others if conducts(series, other)):
        differ = [p for p in other.union(*users) if all((p in user) != (p in other) for user in users)]
        if not differ:
            return None
        part = min(differ, key=lambda part: (cost(part), part in other, part))
        series[part] = Push(part not in other)
    return series


def switched(ways: Sequence[Way], given: Mapping[Link, Series], cost: Cost) -> dict[Link, list[Series]]:
    """Returns the contacts of each link, as branches in parallel. They include those that are `given`.

    Each link is first opened for every other way that passes one of its ends. Then the contacts that no way
    would miss are taken out again, the dearest first.
    """
    contacts = {link: _cautious(link, ways, series, cost) for link, series in given.items()}
    spare = [
        (branch, part)
        for link, branches in contacts.items()
        for branch in branches
        for part in branch
        if part not in given[link]
    ]
    for branch, part in sorted(spare, key=lambda pair: -cost(pair[1])):
        state = branch.pop(part)
        if not all(_is_kept_to(way, ways, contacts) for way in ways):
            branch[part] = state
    return contacts


def _cautious(link: Link, ways: Sequence[Way], given: Series, cost: Cost) -> list[Series]:
    ends = {node for node in link if not isinstance(node, Pole)}
    users = list(dict.fromkeys(way.down for way in ways if link in way.links))
    others = [way.down for way in ways if way.down not in users and not ends.isdisjoint(way.stops)]
    if (together := telling_apart(users, others, given, cost)) is not None:
        return [together]
    return [telling_apart([user], others, given, cost) or {} for user in users]


def _is_kept_to(way: Way, ways: Sequence[Way], contacts: Mapping[Link, list[Series]]) -> bool:
    """Returns whether every branch that leaves the way is a dead end."""
    closed = {link for link, branches in contacts.items() if any(conducts(b, way.down) for b in branches)}
    astray = (closed | {coil for other in ways for coil in other.coils}) - {*way.links, *way.coils}
    live_ends = {node for other in ways for node in (other.stops[0], other.stops[-1])} | set(way.stops)
    for stop in (stop for stop in way.stops if not isinstance(stop, Pole)):
        reached = [stop]
        for node in reached:
            for onward in (end for link in astray if node in link for end in link if end not in reached):
                if onward in live_ends:
                    return False
                reached.append(onward)
    return True
