"""Adds the ATB circuits to a netlist, and works out what their CRs get."""

from collections.abc import Sequence
from dataclasses import replace

from stelknop.catalogue.atb import CR_COIL, CR_LEAST_AMPS
from stelknop.circuits.atb import feeds, line, network
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.currents import alone
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.kit import Kit
from stelknop.circuits.netlist import CoilCurrent, Netlist
from stelknop.design.model import Design
from stelknop.findings import Findings
from stelknop.station.elements import LineEnd
from stelknop.words import Words


def wire(kit: Kit) -> None:
    if plan := kit.design.atb:
        relays = Relays(kit, plan)
        for section in plan.sections:
            relays.tr(section)
        for block in plan.open_line:
            is_automatic = isinstance(block.entry, LineEnd) and _is_automatic(kit.design, block.entry)
            if is_automatic and any(leg.points for leg in block.legs):
                relays.entry_hr(block)  # The signal beyond the plan protects the hand points too (LK4).
        line.wire(relays)
        network.wire(relays)
        feeds.wire(relays)
        relays.finish()


def _is_automatic(design: Design, end: LineEnd) -> bool:
    return design.station.lines[end.name].block == "automatic"


def with_line_wires(
    design: Design, netlist: Netlist, paths: Sequence[CurrentPath], findings: Findings
) -> Netlist:
    """A codelijn's wires keep the size that AT5 gave them. Each CR is read along its weakest path."""
    if design.atb is None:
        return netlist
    feeding = [path for path in paths if any(coil.winding == CR_COIL for coil in path.coils)]
    amps: dict[str, float] = {}
    for path in feeding:
        coil, gets = path.coils[0], alone(path).amps({})
        if gets < CR_LEAST_AMPS <= amps.get(coil.id, CR_LEAST_AMPS):
            label = netlist.parts[coil.part].label
            amounts = f"{gets:.2f} A en heeft {CR_LEAST_AMPS} A nodig".replace(".", ",")
            message = Words(
                f"{label} krijgt {amounts}; verkort het blok met een sein",
                f"{label} gets {gets:.2f} A and needs {CR_LEAST_AMPS} A; shorten its block with a signal",
            )
            findings.warn(design.station.coding.place, "AT5", message)
        amps[coil.id] = min(gets, amps.get(coil.id, gets))
    readings = [reading for reading in netlist.readings if reading.coil not in amps]
    readings += (CoilCurrent(id, gets, gets * CR_COIL.ohms) for id, gets in amps.items())
    return replace(netlist, readings=tuple(readings))
