"""Cables and their cores, and the ways along which they are laid."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from stelknop.catalogue.electrics import CABLE_SIZES, COPPER, SHORTEST_CABLE, SPARE_CORES
from stelknop.circuits.sites import Site, SiteKind
from stelknop.records import record


class Size(NamedTuple):
    """A conductor of `cores` cores side by side, each of `area` mm²."""

    area: float
    cores: int = 1


class Hop(NamedTuple):
    """The way from a site to the next one outwards."""

    inner: Site
    outer: Site

    @property
    def metres(self) -> int:
        return max(self.outer.lead or SHORTEST_CABLE, round(abs(self.outer.x - self.inner.x)))


@record
class Cable:
    """A cable of a stock size. At each end it has a terminal strip, numbered as its cores are."""

    name: str
    hop: Hop
    area: float
    cores: int
    used: int


@record(kw_only=True)
class Core:
    """One conductor in a cable: the cores with these `numbers`, side by side.

    It carries the written net `net`. Its end `a` is at `start` and its end `b` at `end`.
    """

    id: str
    net: str
    cable: Cable
    numbers: range
    start: Site
    end: Site

    @property
    def size(self) -> Size:
        return Size(self.cable.area, len(self.numbers))

    @cached_property
    def metres(self) -> int:
        return self.cable.hop.metres

    def ohms(self, size: Size | None = None) -> float:
        """Returns its resistance, or what that would be at another size."""
        area, cores = size or self.size
        return COPPER * self.metres / (area * cores)


class Trenches:
    """The tree along which the cables of these sites are laid."""

    def __init__(self, sites: Iterable[Site]) -> None:
        self._inner: dict[Site, Site | None] = {}
        for site in sites:
            further: Site | None = site
            while further is not None and further not in self._inner:
                self._inner[further] = further.via
                further = further.via
        self._chain_cabinets()
        self._ways: dict[tuple[Site, Site], tuple[Site, ...]] = {}

    def _chain_cabinets(self) -> None:
        rows: dict[tuple[Site, bool], list[Site]] = {}
        for site, post in self._inner.items():
            if site.kind is SiteKind.CABINET and post is not None:
                rows.setdefault((post, site.x < post.x), []).append(site)
        for (_, leftwards), cabinets in rows.items():
            cabinets.sort(key=lambda cabinet: cabinet.x, reverse=leftwards)
            self._inner.update((far, near) for near, far in pairwise(cabinets))

    def _inwards(self, site: Site | None) -> Iterator[Site]:
        while site is not None:
            yield site
            site = self._inner[site]

    def way(self, start: Site, end: Site) -> tuple[Site, ...]:
        """Returns the sites that a conductor passes, with both its ends."""
        if (start, end) not in self._ways:
            up, down = list(self._inwards(start)), list(self._inwards(end))
            turn = next(site for site in up if site in down)
            self._ways[start, end] = (*up[: up.index(turn) + 1], *reversed(down[: down.index(turn)]))
        return self._ways[start, end]

    def hop(self, one: Site, other: Site) -> Hop:
        """Returns the hop between two sites that are next to each other."""
        return Hop(one, other) if self._inner[other] == one else Hop(other, one)


def stock_size(used: int) -> int:
    """Returns the cores of the smallest cable that has this many and some to spare."""
    needed = used + math.ceil(used * SPARE_CORES)
    return next((size for size in CABLE_SIZES if size >= needed), needed)


def bundled(conductors: Mapping[str, tuple[Hop, Size]]) -> dict[str, tuple[Cable, range]]:
    """Returns the cable and the core numbers of each conductor. Cables are numbered from left to right."""
    alike: dict[tuple[Hop, float], list[dict[str, range]]] = {}
    for id, (hop, size) in conductors.items():
        cables = alike.setdefault((hop, size.area), [{}])
        used = _used(cables[-1])
        if used and stock_size(used + size.cores) > CABLE_SIZES[-1]:
            cables.append({})
            used = 0
        cables[-1][id] = range(used + 1, used + 1 + size.cores)
    laid = {}
    count = 0
    for hop, area in sorted(alike, key=lambda key: (key[0].outer.x, key[0].outer.name, key[1])):
        for cores in alike[hop, area]:
            count += 1
            cable = Cable(f"K{count}", hop, area, stock_size(_used(cores)), _used(cores))
            laid.update({id: (cable, numbers) for id, numbers in cores.items()})
    return laid


def _used(cores: Mapping[str, range]) -> int:
    return sum(map(len, cores.values()))
