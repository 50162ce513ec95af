"""The wiring as JSON: places, parts with their terminals, wires, and cables with their cores."""

from collections.abc import Iterator
from itertools import pairwise

from stelknop.circuits.cables import Cable, Core
from stelknop.circuits.elements import Axles, Fitting, Rail, Terminal
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import Site
from stelknop.design.model import Design
from stelknop.draw.circuits.labels import labels
from stelknop.summary.data import Json

_SOURCES = {"battery": "battery", "ac": "mains", "inductor": "inductor"}


def wiring_data(design: Design, netlist: Netlist) -> Json:
    """Returns what `stelknop export --netlist` writes."""
    wiring, km = _Wiring(netlist), design.station.measure.km
    sites = sorted(wiring.sites, key=lambda site: (site.via is not None, site.x, site.name))
    return {
        "format": 1,
        "station": design.station.name,
        "places": [
            {"name": site.name, "kind": site.kind.value, "km": round(km(site.x), 3)} for site in sites
        ],
        "parts": list(wiring.parts.values()),
        "wires": list(wiring.wires()),
        "cables": [_cable(cable) for cable in netlist.installation.cables] + list(wiring.rails()),
    }


def terminal_name(terminal: Terminal) -> str:
    """Returns the element's id, and a letter from `a` on."""
    return f"{terminal.element}/{chr(ord('a') + terminal.number)}"


def strip_terminal(cable: Cable, site: Site, number: int) -> str:
    return f"{cable.name}:{number} {site.name}"


def _cable(cable: Cable) -> Json:
    inner, outer = cable.hop
    return {
        "name": cable.name,
        "from": inner.name,
        "to": outer.name,
        "metres": cable.hop.metres,
        "area": cable.area,
        "cores": [
            {
                "number": number,
                "from": strip_terminal(cable, inner, number),
                "to": strip_terminal(cable, outer, number),
                "spare": number > cable.used,
            }
            for number in range(1, cable.cores + 1)
        ],
    }


class _Wiring:
    """The parts by their ids, and the terminals that each net has in each site."""

    def __init__(self, netlist: Netlist) -> None:
        self._netlist = netlist
        self._installation = netlist.installation
        self.parts: dict[str, Json] = {}
        self.sites: dict[Site, None] = {}
        self._nets: dict[tuple[str, Site], list[str]] = {}
        self._bus_bars: set[tuple[str, Site]] = set()
        for part in netlist.parts.values():
            self._add_part(part.id, part.kind, part.site, part.title)
        self._add_sources()
        self._add_strips()
        self._add_elements()
        for piece in netlist.equipment:
            self._add_part(piece.id, piece.kind, piece.site, piece.label.nl)

    def wires(self) -> Iterator[Json]:
        """Each wire to a pole is its own, as on a bus bar. The terminals of any other net are chained."""
        for key, (first, *others) in self._nets.items():
            pairs = (
                ((first, other) for other in others) if key in self._bus_bars else pairwise((first, *others))
            )
            yield from ({"from": start, "to": end} for start, end in pairs)

    def rails(self) -> Iterator[Json]:
        """A running rail is a cable of one core, from each place on it to the next."""
        nodes = self._netlist.written.nodes
        along: dict[str, list[Site]] = {}
        for net, site in self._nets:
            if isinstance(nodes.get(net), Rail):
                along.setdefault(net, []).append(site)
        for net, sites in along.items():
            for number, (left, right) in enumerate(pairwise(sorted(sites, key=lambda site: site.x)), 1):
                ends = {"from": self._nets[net, left][0], "to": self._nets[net, right][0]}
                yield {
                    "name": f"{net}, deel {number}",
                    "rail": True,
                    "from": left.name,
                    "to": right.name,
                    "metres": round(right.x - left.x),
                    "cores": [{"number": 1, **ends, "spare": False}],
                }

    def _add_part(self, id: str, kind: str, site: Site, title: str) -> None:
        self.sites[site] = None
        self.parts.setdefault(
            id, {"id": id, "kind": kind, "title": title, "place": site.name, "terminals": []}
        )

    def _connect(self, part: str, terminal: str, net: str, site: Site) -> None:
        pole = self._netlist.poles.get(net)
        if pole and pole.kind == "earth" and (net, site) not in self._nets:
            earth = f"{net} {site.name}"
            self._add_part(earth, "earth", site, "Aarde")
            self.parts[earth]["terminals"].append(earth)
            self._nets[net, site] = [earth]
        if pole:
            self._bus_bars.add((net, site))
        self.parts[part]["terminals"].append(terminal)
        self._nets.setdefault((net, site), []).append(terminal)

    def _add_sources(self) -> None:
        for pole in self._netlist.written.poles.values():
            if pole.volts and pole.site and pole.back:
                self._add_part(pole.source, _SOURCES[pole.kind], pole.site, pole.source.capitalize())
                for letter, net in (("a", pole.name), ("b", pole.back.name)):
                    piece = self._installation.piece(net, pole.site)
                    self._connect(pole.source, f"{pole.source}/{letter}", piece, pole.site)

    def _add_strips(self) -> None:
        for cable in self._installation.cables:
            for site in cable.hop:
                id = f"strip {cable.name} {site.name}"
                self._add_part(id, "terminal strip", site, f"Klemmenstrook {cable.name}")
                self.parts[id]["terminals"] = [strip_terminal(cable, site, n + 1) for n in range(cable.cores)]

    def _add_elements(self) -> None:
        named = labels(self._netlist)
        for id, (element, *_) in self._netlist.edges.items():
            for number, net in enumerate(
                () if isinstance(element, Axles) else self._installation.nets_of(id)
            ):
                site = self._installation.site_of(Terminal(id, number))
                if isinstance(element, Core):
                    strip = (strip_terminal(element.cable, site, core) for core in element.numbers)
                    self._nets.setdefault((net, site), []).extend(strip)
                    continue
                if isinstance(element, Fitting) and element.part is None:
                    self._add_part(id, element.kind, site, named[id].device)
                self._connect(element.part or id, terminal_name(Terminal(id, number)), net, site)
