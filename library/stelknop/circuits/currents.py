"""Chooses the cores of each cable, and works out what every coil then gets (KS3, MS2, SP2, GV4)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from stelknop.catalogue.electrics import COPPER
from stelknop.catalogue.frames import conventions
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.netlist import (
    SEALED,
    Cable,
    Chain,
    Coil,
    CoilCurrent,
    Contact,
    Element,
    Fitting,
    Netlist,
)
from stelknop.design.model import Design
from stelknop.findings import Findings
from stelknop.hints import listed_words
from stelknop.words import Words

USUAL_CORES = 16  # convention: more than this is warned of
_COUNTS = (*range(2, USUAL_CORES + 1), 32, 64, 128, 256, 512, 1024)
_CURE = "move the post nearer, or list thicker `cores` under `catalogue`"

Size = tuple[float, int]  # mm², and cores side by side


def resistance(path: CurrentPath, sizes: Mapping[str, Size]) -> float:
    total = 0.0
    for element in path.elements:
        if isinstance(element, Coil):
            total += element.ohms
        elif isinstance(element, Fitting) and element.kind != "fuse":
            total += element.value
        elif isinstance(element, Cable):
            area, cores = sizes[element.id]
            total += COPPER * element.metres / (area * cores)
    return total


def _intended(paths: Sequence[CurrentPath], netlist: Netlist) -> list[CurrentPath]:
    """The paths that pass every element in the direction that it is drawn in, and those of the noodknop."""
    edges = netlist.edges

    def forwards(path: CurrentPath) -> bool:
        net = path.source.name
        for element in path.elements:
            _, a, b, _ = edges[element.id]
            if a != net and not (isinstance(element, Contact) and element.note == SEALED):
                return False
            net = b if a == net else a
        return True

    return [path for path in paths if path.coils and forwards(path)]


def with_cores(design: Design, netlist: Netlist, paths: Sequence[CurrentPath], findings: Findings) -> Netlist:
    """A thicker core is taken first; the thickest is then doubled until the coil has enough (MS2)."""
    areas = sorted(area for area in conventions(design.station.catalogue).cores if area > 0)
    if not areas:
        findings.error(design.station.catalogue.place, "MS2", "`cores` has no usable size; list sizes in mm²")
        return netlist
    ladder = [(area, 1) for area in areas] + [(areas[-1], n) for n in _COUNTS]
    cables = {id: edge.element for id, edge in netlist.edges.items() if isinstance(edge.element, Cable)}
    sizes = dict.fromkeys(cables, ladder[0])
    paths = _intended(paths, netlist)
    for path in paths:
        least = max(coil.winding.least for coil in path.coils)
        ours = [element.id for element in path.elements if element.id in cables]
        for size in ladder:
            sizes.update((id, max(sizes[id], size)) for id in ours)
            if path.source.volts >= least * resistance(path, sizes):
                break
    weakest: dict[str, tuple[float, Coil]] = {}
    for path in paths:
        amps = path.source.volts / resistance(path, sizes)
        for coil in path.coils:
            if amps < weakest.get(coil.id, (float("inf"),))[0]:
                weakest[coil.id] = amps, coil
    place = design.station.post.place
    for amps, coil in weakest.values():
        if amps < coil.winding.least:
            gets = f"{netlist.parts[coil.part].title} gets {math.floor(amps * 1000) / 1000:.3f} A"
            message = f"{gets} even over {_COUNTS[-1]} cores, and needs {coil.winding.least:.3f} A"
            findings.error(place, coil.winding.rule, f"{message}; {_CURE}")
    if heavy := {cables[id].to: None for id, (_, cores) in sizes.items() if cores > USUAL_CORES}:
        places = listed_words(heavy)
        warning = Words(
            f"de kabel naar {places.nl} vraagt meer dan {USUAL_CORES} aders parallel; "
            "zet de post dichterbij, of geef dikkere `cores` op onder `catalogue`",
            f"the cable to {places.en} needs more than {USUAL_CORES} cores side by side; {_CURE}",
        )
        findings.warn(place, "MS2", warning)

    def sized(element: Element) -> Chain:
        if isinstance(element, Cable):
            return (replace(element, area=sizes[element.id][0], cores=sizes[element.id][1]),)
        return (element,)

    readings = tuple(CoilCurrent(id, amps, amps * coil.ohms) for id, (amps, coil) in weakest.items())
    return replace(netlist.rewired(sized), readings=readings)
