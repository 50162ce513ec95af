"""Adds the ATB circuits to a netlist, and works out what their CRs get."""

import math
from collections.abc import Iterator, Sequence

from stelknop.catalogue.atb import CR_COIL, CR_LEAST_AMPS
from stelknop.circuits.atb import converters, lamps, line, names, network, track_circuits, trackwork
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.atb.returns import return_wires
from stelknop.circuits.currents import alone
from stelknop.circuits.elements import Coil, Contact, leaves
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.identity import PartId, Role
from stelknop.circuits.kit import Kit
from stelknop.circuits.ladder import Rung
from stelknop.circuits.netlist import CoilCurrent, Netlist
from stelknop.circuits.states import State
from stelknop.design.model import Design
from stelknop.findings import Findings
from stelknop.station.elements import LineEnd
from stelknop.words import Words


def wire(kit: Kit) -> None:
    plan = kit.design.atb
    if plan is None or not plan.sections:
        return
    relays = Relays(kit, plan)
    for section in plan.sections:
        relays.tr(section)
    for block in plan.open_line:
        is_automatic = isinstance(block.entry, LineEnd) and _is_automatic(kit.design, block.entry)
        if is_automatic and any(leg.points for leg in block.legs):
            relays.entry_hr(block)  # The signal beyond the plan protects the hand points too (LK4).
    twins = line.find_twins(plan)
    returns = return_wires(plan, twins)
    line.wire(relays, twins, returns)
    network.wire(relays, returns)
    lamps.wire(relays)
    track_circuits.wire(relays, converters.wire(relays))
    trackwork.equip(relays)
    relays.shelves.finish()


def _is_automatic(design: Design, end: LineEnd) -> bool:
    return design.station.lines[end.name].block == "automatic"


def _to_crs(netlist: Netlist, paths: Sequence[CurrentPath]) -> Iterator[CurrentPath]:
    """Yields the paths that are meant to work a CR. They run along the line either way, but up no rung."""
    columns = (column for circuit in netlist.circuits if circuit.ladder for column in circuit.ladder.columns)
    rungs = (column.contacts for column in columns if isinstance(column, Rung))
    in_rungs = {item.id for contacts in rungs for item in leaves(contacts) if isinstance(item, Contact)}
    for path in paths:
        is_meant = in_rungs.isdisjoint(element.id for element in path.backwards)
        if is_meant and any(coil.winding == CR_COIL for coil in path.coils) and _can_last(path):
            yield path


def _can_last(path: CurrentPath) -> bool:
    """Returns whether the path can be closed once each repeater has followed its relay."""
    states: dict[PartId, frozenset[State]] = {}
    for part, needed in path.needs.items():
        relay = names.tr(part.subject) if part.role is Role.TPR else part.original
        states[relay] = states.get(relay, needed) & needed
    return all(states.values())


def with_line_wires(
    design: Design, netlist: Netlist, paths: Sequence[CurrentPath], findings: Findings
) -> Netlist:
    """A codelijn's wires keep the size that AT5 gave them. Each CR is read along its weakest path.

    A track relay gets no reading, because its current is set on the spot (AT16, AT17).
    """
    if design.atb is None:
        return netlist
    feeding = _to_crs(netlist, paths)
    amps: dict[str, float] = {}
    for path in feeding:
        coil, gets = path.coils[0], alone(path).amps({})
        if gets < CR_LEAST_AMPS <= amps.get(coil.id, CR_LEAST_AMPS):
            label = netlist.parts[coil.part].label
            shown = math.floor(gets * 100) / 100
            amounts = f"{shown:.2f} A en heeft {CR_LEAST_AMPS} A nodig".replace(".", ",")
            message = Words(
                f"{label} krijgt {amounts}; verkort het blok met een sein",
                f"{label} gets {shown:.2f} A and needs {CR_LEAST_AMPS} A; shorten its block with a signal",
            )
            findings.warn(design.station.coding.place, "AT5", message)
        amps[coil.id] = min(gets, amps.get(coil.id, gets))
    elements = (edge.element for edge in netlist.written.edges.values())
    tuned = {coil.id for coil in elements if isinstance(coil, Coil) and coil.part.role is Role.TR}
    readings = [
        reading for reading in netlist.readings if reading.coil not in amps and reading.coil not in tuned
    ]
    readings += (CoilCurrent(id, gets, gets * CR_COIL.ohms) for id, gets in amps.items())
    return netlist.with_readings(readings)
