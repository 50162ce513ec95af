"""Every path that current can take from a source to its return, sneak paths included."""

from collections.abc import Iterable, Mapping
from itertools import product
from typing import NamedTuple

from stelknop.circuits import names
from stelknop.circuits.identity import PartId
from stelknop.circuits.netlist import Coil, Contact, Element, Netlist, Pole
from stelknop.circuits.states import State
from stelknop.design.model import Frame, Nok

States = Mapping[PartId, frozenset[State]]

_MOST_STEPS = 20_000_000


class TooManyPaths(Exception):
    pass


class CurrentPath(NamedTuple):
    """It conducts while each part in `needs` is in one of those states."""

    source: Pole
    elements: tuple[Element, ...]
    needs: States

    @property
    def coils(self) -> list[Coil]:
        return [element for element in self.elements if isinstance(element, Coil)]


class Apart:
    """Which knob positions the nokken rule out together. A path that needs two of them never conducts."""

    def __init__(self, frame: Frame, nokken: Iterable[Nok]) -> None:
        self._routes = {
            (names.knob(knob), throw == "right"): route for route, (knob, throw) in frame.settings.items()
        }
        self._excluded: set[tuple[str | None, str | None]] = set()
        self._locks: dict[str | None, set[tuple[int, bool]]] = {route: set() for route in frame.settings}
        point_fields = {knob.field for knob in frame.knobs if knob.kind == "point"}
        for nok in nokken:
            if nok.purpose == "exclusion":
                self._excluded |= {(nok.route, nok.target), (nok.target, nok.route)}
            elif nok.position and nok.field in point_fields:
                self._locks[nok.route].add((nok.field, nok.position == "reverse"))
        self._known: dict[tuple[tuple[str, ...], tuple[str, ...]], bool] = {}

    def set_routes(self, part: PartId, states: frozenset[State]) -> tuple[str, ...]:
        """The routes of which one is set while the part is in these states; empty if that says nothing."""
        if 0 in states:
            return ()
        sides = sorted({state > 0 for state in states})
        return tuple(self._routes[part, side] for side in sides if (part, side) in self._routes)

    def __call__(self, ours: tuple[str, ...], theirs: tuple[str, ...]) -> bool:
        if (ours, theirs) not in self._known:
            self._known[ours, theirs] = all(
                (a, b) in self._excluded
                or any((field, not lie) in self._locks[b] for field, lie in self._locks[a])
                for a, b in product(ours, theirs)
            )
        return self._known[ours, theirs]


def find_paths(netlist: Netlist, apart: Apart) -> list[CurrentPath]:
    """The simple paths whose contacts can all be closed at once."""
    poles = netlist.poles
    onward: dict[str, list[tuple[str, Element, tuple[str, ...]]]] = {}
    for element, a, b, _ in netlist.edges.values():
        routes = apart.set_routes(element.part, element.closed) if isinstance(element, Contact) else ()
        onward.setdefault(a, []).append((b, element, routes))
        onward.setdefault(b, []).append((a, element, routes))
    paths: list[CurrentPath] = []
    steps = 0
    for source in (pole for pole in poles.values() if pole.volts):
        trail: list[Element] = []
        visited = {source.name: None}
        stack = [
            (
                iter(onward.get(source.name, ())),
                dict[PartId, frozenset[State]](),
                tuple[tuple[str, ...], ...](),
            )
        ]
        while stack:
            choices, needs, turned = stack[-1]
            for net, element, routes in choices:
                if net in visited or (routes and any(apart(routes, other) for other in turned)):
                    continue
                narrowed = needs
                if isinstance(element, Contact):
                    states = needs.get(element.part, element.closed) & element.closed
                    if not states:
                        continue
                    narrowed = {**needs, element.part: states}
                if net not in poles:
                    visited[net] = None
                    trail.append(element)
                    stack.append((iter(onward[net]), narrowed, (*turned, routes) if routes else turned))
                    break
                if not poles[net].volts:
                    paths.append(CurrentPath(source, (*trail, element), narrowed))
            else:
                stack.pop()
                visited.popitem()
                del trail[-1:]
            if (steps := steps + 1) > _MOST_STEPS:
                raise TooManyPaths
    return paths
