"""Every path that current can take from a source to its return, sneak paths included."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import product
from typing import NamedTuple

from stelknop.catalogue.electrics import WEKKERRELAIS
from stelknop.circuits import names
from stelknop.circuits.elements import Axles, Coil, Contact, Element, Fitting, Pole
from stelknop.circuits.identity import PartId, Role
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.states import Armature, Occupancy, Push, State
from stelknop.design.model import Design, Nok
from stelknop.design.posts import FieldId
from stelknop.station.posts import PostName

States = Mapping[PartId, frozenset[State]]

_PUSHED = (Role.WERKCONTACT, Role.BLOKKNOP)
_MOST_STEPS = 20_000_000
_MESH_SETS = 3  # A mesh has at least `_MESH_RAILS` rails that each serve so many relay sets.
_MESH_RAILS = 4


class TooManyPaths(Exception):
    pass


class CurrentPath(NamedTuple):
    """It conducts while each part in `needs` is in one of those states.

    It passes the elements in `backwards` from their right end to their left. `coils` are those among
    its `elements`.
    """

    source: Pole
    elements: tuple[Element, ...]
    needs: States
    backwards: tuple[Element, ...]
    coils: tuple[Coil, ...]


class _Setting(NamedTuple):
    """A route, as far as the knob of one post sets it."""

    post: PostName
    route: str


_Settings = tuple[_Setting, ...]


def meshed_routes(design: Design) -> list[str]:
    """Returns the routes whose inschakelrelais is taken to be up only while the route is set.

    Where many lines lead to many tracks, the contacts of these relays join the rails and the relay sets in a
    mesh, and there are too many ways through it to list. Nearly all need two routes that exclude each other.
    """
    sets_on = Counter(rail for relays in design.relay_sets for rail in set(relays.rails.values()))
    crowded = sum(sets >= _MESH_SETS for sets in sets_on.values())
    if crowded < _MESH_RAILS or not design.station.electrified:
        return []
    routes = (
        route for relays in design.relay_sets for route, rail in relays.rails.items() if sets_on[rail] > 1
    )
    # The relay drops when its knob turns back from 20° to 10°, and only a seinknop stops there.
    return [route for route in routes if design.knob_of(route).stops[0] < 20]


class Apart:
    """Which knob positions the nokken rule out together. A path that needs two of them never conducts."""

    def __init__(self, design: Design, nokken: Iterable[Nok]) -> None:
        self._routes = {
            (names.knob(knob), throw == "right"): _Setting(knob.post, route)
            for knob in design.knobs
            for throw, route in knob.routes.items()
        }
        self._followers = {
            names.switching_relay(route): _Setting(design.knob_of(route).post, route)
            for route in meshed_routes(design)
        }
        self._excluded: set[tuple[_Setting, _Setting]] = set()
        self._locks: dict[_Setting, set[tuple[FieldId, bool]]] = {s: set() for s in self._routes.values()}
        point_fields = {knob.field_id for knob in design.knobs if knob.kind == "point"}
        for nok in nokken:
            setting = _Setting(nok.post, nok.route or "")
            if nok.purpose == "exclusion":
                rival = _Setting(nok.post, nok.target)
                self._excluded |= {(setting, rival), (rival, setting)}
            elif nok.position and nok.field_id in point_fields:
                self._locks[setting].add((nok.field_id, nok.position == "reverse"))
        self._known: dict[tuple[_Settings, _Settings], bool] = {}

    def set_routes(self, part: PartId, states: frozenset[State]) -> _Settings:
        """The routes of which one is set while the part is in these states; empty if that says nothing."""
        if part in self._followers:
            return (self._followers[part],) if states == {Armature.UP} else ()
        if 0 in states:
            return ()
        sides = sorted({state > 0 for state in states})
        return tuple(self._routes[part, side] for side in sides if (part, side) in self._routes)

    def __call__(self, ours: _Settings, theirs: _Settings) -> bool:
        if (ours, theirs) not in self._known:
            self._known[ours, theirs] = all(
                (a, b) in self._excluded
                or any((field, not lie) in self._locks[b] for field, lie in self._locks[a])
                for a, b in product(ours, theirs)
            )
        return self._known[ours, theirs]


def find_paths(netlist: Netlist, apart: Apart, bridged: Collection[str] = ()) -> list[CurrentPath]:
    """Returns the simple paths whose contacts can all be closed at once.

    The contacts with the ids in `bridged` always conduct. Axles that are bridged fail to join the rails.
    """
    graph = _Graph(netlist, apart, bridged)
    sources = (pole for pole in netlist.written.poles.values() if pole.volts)
    return [path for source in sources for path in graph.paths_from(source)]


class _Step(NamedTuple):
    """Over an element to the written net `to`. One of `routes` is set while the element conducts."""

    to: str
    element: Element
    routes: _Settings
    backwards: bool


class _Graph:
    """The written nets. Their cores have next to no resistance, so they join a path but never make one."""

    def __init__(self, netlist: Netlist, apart: Apart, bridged: Collection[str]) -> None:
        self._apart = apart
        self._poles = netlist.written.poles
        self._installation = netlist.installation
        self._onward: dict[str, list[_Step]] = {}
        self._axles: dict[str, list[tuple[str, Axles]]] = {}
        self._steps = 0
        self._shunts: dict[str, list[_Step]] = {}
        self._returns: dict[str, str] = {}  # of each transformer or rectifier: where its output returns
        drains: dict[str, list[_Step]] = {}
        for element, a, b, circuit in netlist.written.edges.values():
            if not circuit.simulated or (isinstance(element, Fitting) and element.idle):
                continue
            if isinstance(element, Axles):
                self._axles.setdefault(a, []).append((b, element))
                if element.id not in bridged:
                    self._shunts.setdefault(a, []).append(_Step(b, element, (), False))
                continue
            if element.id in bridged:
                element = _bridge(element)
            routes = apart.set_routes(element.part, element.closed) if isinstance(element, Contact) else ()
            self._onward.setdefault(a, []).append(step := _Step(b, element, routes, False))
            if isinstance(element, Fitting) and element.others:
                self._returns[element.id] = netlist.written.find(element.others[-1].name)
            else:
                self._onward.setdefault(b, []).append(_Step(a, element, routes, True))
            if _drains(element):
                net, onward = (b, _Step(a, element, (), False)) if a in self._poles else (a, step)
                drains.setdefault(net, []).append(onward)
        self._onward.update(drains)
        self._bridged = bridged

    def paths_from(self, source: Pole) -> Iterator[CurrentPath]:
        poles, apart, onward = self._poles, self._apart, self._onward
        trail: list[_Step] = []
        visited = {source.name: None}
        stack: list[tuple[Iterator[_Step], States, tuple[_Settings, ...], Fitting | None]] = [
            (iter(onward.get(source.name, ())), {}, (), None)
        ]
        while stack:
            choices, needs, turned, transformer = stack[-1]
            for step in choices:
                net, element, routes, _ = step
                if net in visited or (routes and any(apart(routes, other) for other in turned)):
                    continue
                narrowed = needs
                if type(element) is Contact:
                    states = needs.get(element.part, element.closed) & element.closed
                    if not states:
                        continue
                    narrowed = {**needs, element.part: states}
                    if source.turns_with and element.part.role in _PUSHED and not _can_turn(source, narrowed):
                        continue
                is_back = transformer is not None and net == self._returns[transformer.id]
                if net not in poles and not is_back:
                    visited[net] = None
                    trail.append(step)
                    last = element if isinstance(element, Fitting) and element.others else transformer
                    steps = onward.get(net, [])
                    if last and last.codes:  # Code is meant for a train, and returns through its axles.
                        steps = steps + self._shunts.get(net, [])
                    stack.append((iter(steps), narrowed, (*turned, routes) if routes else turned, last))
                    break
                if is_back or (transformer is None and _is_back(source, poles[net])):
                    yield self._path(source, [*trail, step], narrowed)
            else:
                stack.pop()
                visited.popitem()
                del trail[-1:]
            self._steps += 1
            if self._steps > _MOST_STEPS:
                raise TooManyPaths

    def _path(self, source: Pole, steps: list[_Step], needs: States) -> CurrentPath:
        """Adds the cores between the elements, and the axles that would starve them."""
        sites, between = self._installation.sites, self._installation.between
        net = source.name
        here = returns_to = source.site or sites[steps[0].element.id]
        elements: list[Element] = []
        for to, element, _, _ in steps:
            site = sites[element.id]
            if site.name != here.name:
                elements += between(net, here, site)
            elements.append(element)
            net, here = to, site
            if isinstance(element, Fitting) and element.others:
                returns_to = site
            for other_rail, axles in self._axles.get(net, ()):
                if any(step.to == other_rail and step.element is not axles for step in steps):
                    switch = _as_switch(axles)
                    is_bridged = axles.id in self._bridged
                    elements.append(_bridge(switch) if is_bridged else switch)
                    needs = needs if is_bridged else {**needs, switch.part: switch.closed}
        elements += between(net, here, returns_to)
        backwards = tuple(step.element for step in steps if step.backwards)
        coils = tuple(element for element in elements if type(element) is Coil)
        return CurrentPath(source, tuple(elements), needs, backwards, coils)


def _can_turn(inductor: Pole, needs: States) -> bool:
    pushes = {part: states for part, states in needs.items() if part.role in _PUSHED}
    for choices in inductor.turns_with:
        ours = {part: pushes.pop(part) for part in list(pushes) if any(part in down for down in choices)}
        if not any(all(Push(part in down) in states for part, states in ours.items()) for down in choices):
            return False
    return all(Push.RELEASED in states for states in pushes.values())


def _drains(element: Element) -> bool:
    """Returns whether it is a common return of next to no resistance, which current has no cause to leave."""
    if isinstance(element, Coil):
        return element.winding == WEKKERRELAIS
    return isinstance(element, Fitting) and element.kind == "return rail"


def _is_back(source: Pole, pole: Pole) -> bool:
    """Returns whether a pole closes the circuit of a source. The return of another source does not."""
    return not pole.volts and source.back in (pole, None)


def _bridge(element: Element) -> Fitting:
    return Fitting(id=element.id, kind="resistor", value=0)


def _as_switch(axles: Axles) -> Contact:
    """Returns what axles are to a relay across the rails: a contact in series that opens under a train."""
    return Contact(id=axles.id, part=axles.part, closed=frozenset({Occupancy.CLEAR}))
