"""Which routes cannot be set together."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

from stelknop.design.model import Route
from stelknop.station.elements import Position
from stelknop.station.track import Spot


def meeting(routes: Mapping[str, Route]) -> dict[str, set[str]]:
    """Returns for each route the others whose trains could meet its own, on the route or in an overlap."""
    users: dict[Spot, list[str]] = {}
    for route in routes.values():
        for spot in (*route.spots, *route.overlap):
            users.setdefault(spot, []).append(route.name)
    sharing: dict[str, set[str]] = {name: set() for name in routes}
    for names in {tuple(names) for names in users.values()}:
        for name in names:
            sharing[name].update(names)
    return {
        name: {other for other in others if other != name and _meet(routes[name], routes[other])}
        for name, others in sharing.items()
    }


def _meet(one: Route, other: Route) -> bool:
    """Returns whether two routes that share track conflict. They do not if one goes on from the other."""
    return one.end != other.signal and other.end != one.signal


def with_conflicts(routes: Mapping[str, Route]) -> dict[str, Route]:
    """Returns the routes with their `conflicts`: those that they meet, or that need a point the other way."""
    conflicts = meeting(routes)
    for one, other in _opposed_pairs(routes):
        conflicts[one].add(other)
        conflicts[other].add(one)
    rank = {name: number for number, name in enumerate(routes)}
    return {
        name: replace(route, conflicts=tuple(sorted(conflicts[name], key=rank.__getitem__)))
        for name, route in routes.items()
    }


def _opposed_pairs(routes: Mapping[str, Route]) -> Iterator[tuple[str, str]]:
    """Yields the pairs of routes of which the first locks a point reverse that the second locks normal."""
    needing: dict[tuple[str, Position], list[str]] = {}
    for route in routes.values():
        for need in route.locked.items():
            needing.setdefault(need, []).append(route.name)
    for (point, position), names in needing.items():
        if position == "reverse":
            yield from product(names, needing.get((point, "normal"), ()))


def exclusive(names: Sequence[str], routes: Mapping[str, Route]) -> bool:
    """Returns whether no two of the named routes can be set together."""
    return all(set(names) <= {name, *routes[name].conflicts} for name in names)
