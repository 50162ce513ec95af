"""Sizes the conductors in the cables, and works out what every coil then gets (KS3, MS2, SP2, GV4)."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from stelknop.catalogue.electrics import MOTOR
from stelknop.catalogue.frames import conventions
from stelknop.circuits.cables import Core, Hop, Size
from stelknop.circuits.elements import Coil, Element, Fitting
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.identity import PartId
from stelknop.circuits.netlist import CoilCurrent, Netlist
from stelknop.circuits.states import State
from stelknop.design.model import Design
from stelknop.findings import Findings
from stelknop.hints import listed_words
from stelknop.words import Words

USUAL_CORES = 16  # convention: more than this is warned of
_COUNTS = (*range(1, USUAL_CORES + 1), 32, 64, 128, 256, 512, 1024)
_CURE = "move the post nearer, or list thicker `cores` under `catalogue`"


class Load(NamedTuple):
    """A path from its last transformer on: its `volts`, and its `ohms` without the cables.

    Each of its `cores` comes with how many times the path's own current it carries, as other loads share it.
    """

    path: CurrentPath
    volts: float
    ohms: float
    cores: tuple[tuple[Core, float], ...]

    @property
    def least(self) -> float:
        return max((coil.winding.least for coil in self.path.coils), default=0)

    def amps(self, sizes: Mapping[str, Size]) -> float:
        """Returns the current. A core that is not in `sizes` keeps the size that it has."""
        cables = sum(share * core.ohms(sizes.get(core.id)) for core, share in self.cores)
        return self.volts / (self.ohms + cables)


def alone(path: CurrentPath) -> Load:
    """Returns the load of a path while nothing else draws current."""
    volts, ohms, cores = path.source.volts, 0.0, list[tuple[Core, float]]()
    for element in path.elements:
        if isinstance(element, Core):
            cores.append((element, 1))
        elif isinstance(element, Coil):
            ohms += element.ohms
        elif isinstance(element, Fitting) and element.volts is not None:
            volts, ohms, cores = element.volts, element.value, []
        elif isinstance(element, Fitting) and element.kind != "fuse":
            ohms += element.value
    return Load(path, volts, ohms, tuple(cores))


def _is_intended(path: CurrentPath) -> bool:
    """Returns whether it runs as it is drawn. The inductors work their wires both ways."""
    return path.source.kind == "inductor" or not path.backwards


def _consumers(path: CurrentPath) -> frozenset[str]:
    def consumes(element: Element) -> bool:
        return isinstance(element, Coil) or (isinstance(element, Fitting) and element.kind == "lamp")

    return frozenset(element.id for element in path.elements if consumes(element))


class _Rivals:
    """Tells which paths cannot conduct together with a given one.

    A set of paths is an integer with a bit for each, since a large station has thousands on one core.
    """

    def __init__(self, paths: Iterable[CurrentPath]) -> None:
        self._needing: dict[PartId, dict[frozenset[State], int]] = {}
        for number, path in enumerate(paths):
            for part, states in path.needs.items():
                by_states = self._needing.setdefault(part, {})
                by_states[states] = by_states.get(states, 0) | 1 << number

    def of(self, path: CurrentPath) -> int:
        """Returns the paths that need some part in another state than this path does."""
        rivals = 0
        for part, ours in path.needs.items():
            for theirs, paths in self._needing[part].items():
                if ours.isdisjoint(theirs):
                    rivals |= paths
        return rivals


class _Sharer(NamedTuple):
    """Some consumers on a core: the `ohms` of their first path, and all their `paths`, as in `_Rivals`."""

    ohms: float
    paths: int


def _loads(paths: Sequence[CurrentPath]) -> Iterator[Load]:
    """Yields the load of each path to a coil, with all that can share its cores at the same time.

    Stellers start in turns, and so do inductors. A motor therefore adds to no other load, and nothing adds to
    that of an inductor.
    """
    loads = [(_consumers(path), alone(path)) for path in paths if _is_intended(path)]
    rivals = _Rivals(load.path for _, load in loads)
    every_path = (1 << len(loads)) - 1
    on_core: dict[str, dict[frozenset[str], _Sharer]] = {}
    for number, (consumers, load) in enumerate(loads):
        if consumers and not any(coil.winding == MOTOR for coil in load.path.coils):
            for core, _ in load.cores:
                sharers = on_core.setdefault(core.id, {})
                ohms, earlier = sharers.get(consumers, (load.ohms, 0))
                sharers[consumers] = _Sharer(ohms, earlier | 1 << number)

    def share(core: Core, ours: frozenset[str], ohms: float, companions: int) -> float:
        total, counted = 1.0, set(ours)
        for theirs, sharer in on_core.get(core.id, {}).items():
            if sharer.paths & companions and counted.isdisjoint(theirs):
                total += ohms / sharer.ohms
                counted |= theirs
        return total

    for consumers, load in loads:
        if load.path.coils:
            companions = 0 if load.path.source.kind == "inductor" else every_path ^ rivals.of(load.path)
            cores = tuple((core, share(core, consumers, load.ohms, companions)) for core, _ in load.cores)
            yield load._replace(cores=cores)


def _sizes(loads: Sequence[Load], cores: Sequence[Core], areas: Sequence[float]) -> dict[str, Size]:
    """A cable gets the thinnest cores that will do. Where the thickest do not, they are doubled (MS2)."""
    sizes = {core.id: Size(areas[0]) for core in cores}
    for load in loads:
        for area in areas:
            if load.amps(sizes) >= load.least:
                break
            sizes.update((c.id, max(sizes[c.id], Size(area))) for c, _ in load.cores if c.id in sizes)
    thickest: dict[Hop, Size] = {}
    for core in cores:
        thickest[core.cable.hop] = max(sizes[core.id], thickest.get(core.cable.hop, sizes[core.id]))
    sizes = {core.id: thickest[core.cable.hop] for core in cores}
    for load in loads:
        while load.amps(sizes) < load.least:
            free = [
                (c, share) for c, share in load.cores if c.id in sizes and sizes[c.id].cores < _COUNTS[-1]
            ]
            if not free:
                break
            # Another core gains most, for each metre of it, where the fewest carry the most.
            core, _ = max(
                free, key=lambda pair: pair[1] / (sizes[pair[0].id].area * sizes[pair[0].id].cores ** 2)
            )
            area, count = sizes[core.id]
            sizes[core.id] = Size(area, _COUNTS[_COUNTS.index(count) + 1])
    return sizes


def with_cores(design: Design, netlist: Netlist, paths: Sequence[CurrentPath], findings: Findings) -> Netlist:
    """Returns the netlist with the size of each conductor, and with the current in each coil."""
    areas = sorted(area for area in conventions(design.station.catalogue).cores if area > 0)
    if not areas:
        findings.error(design.station.catalogue.place, "MS2", "`cores` has no usable size; list sizes in mm²")
        return netlist
    cores = [core for id, core in netlist.installation.cores.items() if not netlist.edges[id].circuit.cores]
    loads = list(_loads(paths))
    sizes = _sizes(loads, cores, areas)
    weakest: dict[str, tuple[float, Coil]] = {}
    for load in loads:
        amps = load.amps(sizes)
        for coil in load.path.coils:
            if amps < weakest.get(coil.id, (math.inf,))[0]:
                weakest[coil.id] = amps, coil
    for amps, coil in weakest.values():
        if amps < coil.winding.least:
            gets = f"{netlist.parts[coil.part].title_words.en} gets {math.floor(amps * 1000) / 1000:.3f} A"
            message = f"{gets} even over {_COUNTS[-1]} cores, and needs {coil.winding.least:.3f} A"
            post = design.station.post_named(netlist.parts[coil.part].post)
            findings.error(post.place, coil.winding.rule, f"{message}; {_CURE}")
    if heavy := {core.cable.hop.outer.words: None for core in cores if sizes[core.id].cores > USUAL_CORES}:
        places = Words(listed_words(p.nl for p in heavy).nl, listed_words(p.en for p in heavy).en)
        warning = Words(
            f"de kabel naar {places.nl} vraagt meer dan {USUAL_CORES} aders parallel; "
            "zet de post dichterbij, of geef dikkere `cores` op onder `catalogue`",
            f"the cable to {places.en} needs more than {USUAL_CORES} cores side by side; {_CURE}",
        )
        findings.warn(design.station.posts[0].place, "MS2", warning)
    readings = tuple(CoilCurrent(id, amps, amps * coil.ohms) for id, (amps, coil) in weakest.items())
    return netlist.sized(sizes).with_readings(readings)
