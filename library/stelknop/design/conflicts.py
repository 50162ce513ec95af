"""Which routes cannot be set together."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

from stelknop.design.model import Route
from stelknop.station.track import Spot


def meeting(routes: Mapping[str, Route]) -> dict[str, set[str]]:
    """For each route, the others whose trains could meet its own, on the route or in an overlap."""
    users: dict[Spot, list[str]] = {}
    for route in routes.values():
        for spot in (*route.spots, *route.overlap):
            users.setdefault(spot, []).append(route.name)
    near: dict[str, set[str]] = {name: set() for name in routes}
    for names in {tuple(names) for names in users.values()}:
        for name in names:
            near[name].update(names)
    return {
        name: {other for other in others if other != name and _meet(routes[name], routes[other])}
        for name, others in near.items()
    }


def _meet(a: Route, b: Route) -> bool:
    """An overlap does not shut out the route that goes on from its signal."""
    return a.end != b.signal and b.end != a.signal


def with_conflicts(routes: Mapping[str, Route]) -> dict[str, Route]:
    conflicts = meeting(routes)
    needing: dict[tuple[str, str], list[str]] = {}
    for route in routes.values():
        for need in route.locked.items():
            needing.setdefault(need, []).append(route.name)
    for (point, position), names in needing.items():
        if position == "reverse":
            for a, b in product(names, needing.get((point, "normal"), ())):
                conflicts[a].add(b)
                conflicts[b].add(a)
    rank = {name: i for i, name in enumerate(routes)}
    return {
        name: replace(route, conflicts=tuple(sorted(conflicts[name], key=rank.__getitem__)))
        for name, route in routes.items()
    }
