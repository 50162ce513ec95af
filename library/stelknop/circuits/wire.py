"""From a design to its netlist."""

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
    posts,
    rails,
    sper,
    tracks,
    trekking,
    vensters,
)
from stelknop.design.model import Design
from stelknop.findings import Finding, Findings, StationError


def _atb(kit: Kit) -> None:
    """Most stations have no ATB, and need not wait for its modules."""
    if kit.design.atb:
        from stelknop.circuits.atb import wire as atb

        atb.wire(kit.for_whole_station())


# In the order of the circuit book. Each is called once for each post, and wires what belongs to that post.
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
    posts.wire,
    lamps.wire,
)


def wire(design: Design) -> Netlist:
    """Raises StationError when a circuit cannot be built as the rules require."""
    kit, findings = Kit(design), Findings()
    for add in STANDARD_CIRCUITS:
        for post in design.frames:
            add(kit.at(post))
    _atb(kit)
    netlist = number_contacts(kit, findings)
    try:
        paths = find_paths(netlist, Apart(design, design.nokken))
    except TooManyPaths:
        message = (
            "this locking leaves too many sneak paths open to follow; give conflicting routes their nokken"
        )
        raise StationError([Finding(design.station.frame.place, "error", "AB1", message)]) from None
    netlist = with_cores(design, netlist, paths, findings)
    if design.atb:
        from stelknop.circuits.atb import wire as atb

        netlist = atb.with_line_wires(design, netlist, paths, findings)
    findings += check_netlist(design, netlist, paths)
    findings.stop_on_error()
    return netlist.with_findings(findings)
