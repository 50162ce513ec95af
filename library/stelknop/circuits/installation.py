"""Derives the cores. A net with terminals in several sites is cut into a piece for each, joined by cores."""

from collections import Counter
from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, Self

from stelknop.catalogue.frames import Conventions
from stelknop.circuits.cables import Cable, Core, Size, Trenches, bundled
from stelknop.circuits.elements import Axles, Circuit, Edge, Fitting, Part, Pole, Rail, Terminal, Written
from stelknop.circuits.nets import Nets
from stelknop.circuits.sites import Site, SiteKind

_UNSIZED = Size(Conventions.cores[0])


class _Conductor(NamedTuple):
    """A core that has no cable yet. It belongs to the circuit of the terminal that it `serves`."""

    net: str
    start: Site
    end: Site
    serves: Terminal
    circuit: Circuit


class Installation:
    """The circuits as they are built. `sizes` has those of the conductors that their circuit does not fix.

    `sites` has the site of each written element. In `edges` and `terminals`, each net lies in one site,
    but for earth and the rails. `names` has what the sheets call a net, if it has a name.
    """

    def __init__(self, nets: Nets, parts: Mapping[str, Part], sizes: Mapping[str, Size]) -> None:
        self._nets = nets
        self.sites = _sites(nets, parts)
        self._sources = self._sources_on_each_net()
        self._trenches = Trenches([*self.sites.values(), *(s for at in self._sources.values() for s in at)])
        self._pieces: dict[tuple[str, Site], str] = {}
        self.names = {name: node.shown for name, node in nets.nodes.items()}
        self.poles = dict(nets.poles)
        written = _terminals(nets)
        self._conductors = self._named([c for net, ends in written.items() for c in self._cut(net, ends)])
        self._lay_cables(sizes)

    def resized(self, sizes: Mapping[str, Size]) -> Self:
        """Returns the same pieces and conductors, in the cables that these sizes need."""
        other = copy(self)
        other._lay_cables(sizes)
        return other

    def _lay_cables(self, sizes: Mapping[str, Size]) -> None:
        self.cores = self._cores(self._conductors, sizes)
        self._at = {(core.net, frozenset((core.start, core.end))): core for core in self.cores.values()}
        self._between: dict[tuple[str, Site, Site], tuple[Core, ...]] = {}
        self.edges = {edge.element.id: edge for edge in self._edges(self._conductors)}

    @property
    def cables(self) -> list[Cable]:
        """The cables in the order of their numbers."""
        cables = {core.cable.name: core.cable for core in self.cores.values()}
        return sorted(cables.values(), key=lambda cable: (len(cable.name), cable.name))

    def piece(self, net: str, site: Site) -> str:
        """Returns the name of the piece that a written net has in a site."""
        return self._pieces.get((net, site), net)

    def nets_of(self, id: str) -> tuple[str, ...]:
        """Returns the net on each terminal of an element."""
        element, a, b, _ = self.edges[id]
        others = element.others if isinstance(element, Fitting) else ()
        return a, b, *(self.piece(self._nets.find(node.name), self.sites[id]) for node in others)

    def site_of(self, terminal: Terminal) -> Site:
        if core := self.cores.get(terminal.element):
            return core.end if terminal.number else core.start
        return self.sites[terminal.element]

    @cached_property
    def terminals(self) -> dict[str, list[Terminal]]:
        """The terminals on each net, in the order of the circuits. Axles have none to wire."""
        found: dict[str, list[Terminal]] = {}
        for id, edge in self.edges.items():
            for number, net in enumerate(() if isinstance(edge.element, Axles) else self.nets_of(id)):
                found.setdefault(net, []).append(Terminal(id, number))
        return found

    def between(self, net: str, start: Site, end: Site) -> tuple[Core, ...]:
        """Returns the cores that current passes on a written net, from one site to another."""
        if (net, start, end) not in self._between:
            keys = ((net, frozenset(hop)) for hop in pairwise(self._trenches.way(start, end)))
            self._between[net, start, end] = tuple(self._at[key] for key in keys if key in self._at)
        return self._between[net, start, end]

    def _sources_on_each_net(self) -> dict[str, list[Site]]:
        """Returns the sites in which a pole is a terminal of a battery, a transformer or another source."""
        found: dict[str, list[Site]] = {}
        for pole in self._nets.poles.values():
            if pole.site:
                for name in (pole.name, pole.back.name) if pole.back else (pole.name,):
                    found.setdefault(name, []).append(pole.site)
        for id, (element, *_) in self._nets.edges.items():
            if isinstance(element, Fitting) and element.others and isinstance(element.others[-1], Pole):
                found.setdefault(element.others[-1].name, []).append(self.sites[id])
        return found

    def _cut(self, net: str, terminals: list[Terminal]) -> Iterator[_Conductor]:
        """Yields a conductor for each hop between the net's terminals, and names the pieces."""
        pole, sources = self._nets.poles.get(net), self._sources.get(net, [])
        sites = {*sources, *(self.sites[terminal.element] for terminal in terminals)}
        if len(sites) == 1 or (pole and pole.kind == "earth") or isinstance(self._nets.nodes.get(net), Rail):
            return
        feeders = [terminal for terminal in terminals if terminal.number == 1] or terminals
        feeder = min(feeders, key=lambda terminal: _precedence(self.sites[terminal.element]))
        root = min(sources, key=_precedence) if sources else self.sites[feeder.element]
        beyond: dict[tuple[Site, Site], list[Terminal]] = {}
        for terminal in terminals:
            for hop in pairwise(self._trenches.way(root, self.sites[terminal.element])):
                beyond.setdefault(hop, []).append(terminal)
        for source in sources:
            for hop in pairwise(self._trenches.way(root, source)):
                beyond.setdefault(hop, [terminals[0]])
        self._name_pieces(net, root, [far for _, far in beyond])
        for (near, far), served in beyond.items():
            if pole and not pole.volts:
                outwards = all(terminal.number == 0 for terminal in served)
            else:
                outwards = any(terminal.number != 1 for terminal in served)
            start, end = (near, far) if outwards else (far, near)
            owner = self._owner(served, pole, feeder)
            yield _Conductor(net, start, end, owner, self._circuit(owner))

    def _owner(self, served: list[Terminal], pole: Pole | None, feeder: Terminal) -> Terminal:
        """A core that circuits share is drawn with what feeds it, and a return with the last of them."""
        drawn = [terminal for terminal in served if self._circuit(terminal).drawn] or served
        if self._circuit(drawn[0]) is self._circuit(drawn[-1]):
            return drawn[0]
        if pole:
            return drawn[0] if pole.volts else drawn[-1]
        return feeder if self._circuit(feeder).drawn else drawn[0]

    def _circuit(self, terminal: Terminal) -> Circuit:
        return self._nets.edges[terminal.element].circuit

    def _name_pieces(self, net: str, root: Site, others: list[Site]) -> None:
        """One piece keeps the net's name: that at the source, or else that in a post."""
        sites, pole = [root, *others], self._nets.poles.get(net)
        home = root if pole else next((site for site in sites if site.kind is SiteKind.POST), root)
        for site in sites:
            if site != home:
                self._pieces[net, site] = piece = f"{net} @ {site.name}"
                if net in self.names:
                    # The net's own name may have a cabinet or another post in it too.
                    is_other_post = site.kind is home.kind is SiteKind.POST
                    between = " in " if site.kind is SiteKind.CABINET or is_other_post else " "
                    self.names[piece] = self.names[net] + between + site.words
                if pole and site in self._sources.get(net, ()):
                    self.poles[piece] = replace(pole, name=piece)

    def _named(self, conductors: list[_Conductor]) -> dict[str, _Conductor]:
        """Returns the conductors by their ids, in the order of the circuits."""
        order = {id: number for number, id in enumerate(self._nets.edges)}
        counts: Counter[str] = Counter()
        named = {}
        for conductor in sorted(conductors, key=lambda c: (order[c.serves.element], c.serves.number)):
            element = self._nets.edges[conductor.serves.element].element
            stem = f"{element.scope if isinstance(element, Written) else ''}:ader".replace(" ", "_")
            counts[stem] += 1
            named[stem if counts[stem] == 1 else f"{stem}.{counts[stem]}"] = conductor
        return named

    def _cores(self, conductors: Mapping[str, _Conductor], sizes: Mapping[str, Size]) -> dict[str, Core]:
        laid = bundled(
            {
                id: (self._trenches.hop(c.start, c.end), c.circuit.cores or sizes.get(id, _UNSIZED))
                for id, c in conductors.items()
            }
        )
        return {
            id: Core(id=id, net=c.net, cable=laid[id][0], numbers=laid[id][1], start=c.start, end=c.end)
            for id, c in conductors.items()
        }

    def _edges(self, conductors: Mapping[str, _Conductor]) -> Iterator[Edge]:
        """Yields each written element between the cores that serve it."""
        before: dict[str, list[Edge]] = {}
        after: dict[str, list[Edge]] = {}
        for id, (net, start, end, serves, circuit) in conductors.items():
            edge = Edge(self.cores[id], self.piece(net, start), self.piece(net, end), circuit)
            (after if serves.number else before).setdefault(serves.element, []).append(edge)
        for id, (element, a, b, circuit) in self._nets.edges.items():
            yield from before.get(id, ())
            yield Edge(element, self.piece(a, self.sites[id]), self.piece(b, self.sites[id]), circuit)
            yield from reversed(after.get(id, ()))


def _precedence(site: Site) -> tuple[bool, str]:
    """A net that is fed in several sites counts as coming from a post, whatever the order of its rungs."""
    return site.kind is not SiteKind.POST, site.name


def _terminals(nets: Nets) -> dict[str, list[Terminal]]:
    """Returns the terminals on each written net."""
    found: dict[str, list[Terminal]] = {}
    for id, (element, a, b, _) in nets.edges.items():
        others = element.others if isinstance(element, Fitting) else ()
        for number, net in enumerate((a, b, *(nets.find(node.name) for node in others))):
            found.setdefault(net, []).append(Terminal(id, number))
    return found


def _sites(nets: Nets, parts: Mapping[str, Part]) -> dict[str, Site]:
    """Returns the site of each written element. A fitting without one stands with what feeds it."""
    sites: dict[str, Site] = {}
    fed_from = {name: pole.site for name, pole in nets.poles.items() if pole.site}
    waiting = []
    for id, (element, a, b, _) in nets.edges.items():
        site = element.site if isinstance(element, Fitting) else None
        if site is None and not isinstance(element, Core):
            site = parts[element.part].site if element.part else fed_from.get(a)
        if site is None:
            waiting.append(id)
        else:
            sites[id] = site
            fed_from.setdefault(b, site)
    for id in waiting:  # What feeds these is written after them.
        _, a, b, _ = nets.edges[id]
        sites[id] = fed_from.get(a) or next(iter(parts.values())).site
        fed_from.setdefault(b, sites[id])
    return sites
