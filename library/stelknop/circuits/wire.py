"""From a design to its netlist."""

from dataclasses import replace

from stelknop.circuits.atb import wire as atb
from stelknop.circuits.checks import check_netlist
from stelknop.circuits.currents import with_cores
from stelknop.circuits.flow import Apart, TooManyPaths, find_paths
from stelknop.circuits.kit import Kit
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.places import number_contacts
from stelknop.circuits.standard import (
    apparatus,
    automatic,
    inductor,
    koppel,
    krukjesper,
    lamps,
    locks,
    motors,
    points,
    rails,
    sper,
    tracks,
    trekking,
    vensters,
)
from stelknop.design.model import Design
from stelknop.findings import Finding, Findings, StationError

# In the order of the circuit book.
STANDARD_CIRCUITS = (
    apparatus.wire,
    koppel.wire,
    motors.wire,
    sper.wire,
    trekking.wire,
    rails.wire,
    inductor.wire,
    vensters.wire,
    locks.wire,
    tracks.wire,
    automatic.wire,
    points.wire,
    krukjesper.wire,
    lamps.wire,
    atb.wire,
)


def wire(design: Design) -> Netlist:
    """Raises StationError when a circuit cannot be built as the rules require."""
    kit, findings = Kit(design), Findings()
    for add in STANDARD_CIRCUITS:
        add(kit)
    netlist = number_contacts(kit, findings)
    try:
        paths = find_paths(netlist, Apart(design.frame, design.frame.nokken))
    except TooManyPaths:
        message = (
            "this locking leaves too many sneak paths open to follow; give conflicting routes their nokken"
        )
        raise StationError([Finding(design.station.frame.place, "error", "AB1", message)]) from None
    netlist = with_cores(design, netlist, paths, findings)
    netlist = atb.with_line_wires(design, netlist, paths, findings)
    findings += check_netlist(design, netlist, paths)
    findings.stop_on_error()
    return replace(netlist, findings=tuple(findings))
