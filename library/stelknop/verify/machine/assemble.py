"""From a design and its netlist to the machine."""

from collections.abc import Iterable, Sequence

from stelknop.circuits.flow import Apart, CurrentPath, find_paths
from stelknop.circuits.netlist import Chain, Contact, Element, Fitting, Netlist
from stelknop.design.model import Design
from stelknop.hints import unknown
from stelknop.verify.logic.conditions import FALSE, TRUE
from stelknop.verify.machine import block, coils, frame, locks, safety, trains
from stelknop.verify.machine.atb import safety as atb_safety
from stelknop.verify.machine.atb import signals as atb_signals
from stelknop.verify.machine.atb import trains as atb_trains
from stelknop.verify.machine.lemmas import atb as atb_lemmas
from stelknop.verify.machine.lemmas import block as block_lemmas
from stelknop.verify.machine.lemmas import frame as frame_lemmas
from stelknop.verify.machine.lemmas import holding as holding_lemmas
from stelknop.verify.machine.lemmas import signals as signal_lemmas
from stelknop.verify.machine.machine import Fault, Machine, Property
from stelknop.verify.machine.world import World

# First what others refer to, then the events, then what is said about them.
STEPS = (
    frame.declare,
    trains.declare,
    atb_trains.declare,
    locks.declare,
    block.declare,
    coils.build,
    frame.build,
    locks.build,
    block.build,
    trains.build,
    atb_trains.build,
    atb_signals.build,
    safety.build,
    atb_safety.build,
    signal_lemmas.state,
    frame_lemmas.state,
    holding_lemmas.state,
    block_lemmas.state,
    atb_lemmas.state,
)


class UnknownPart(ValueError):
    """An id names no nok and no contact of this design."""


def assemble(design: Design, netlist: Netlist, without: Iterable[str] = ()) -> Machine:
    """`without` takes out nokken and bridges contacts."""
    without = tuple(without)
    known = [nok.id for nok in design.frame.nokken] if without else []
    known += (id for id, edge in netlist.edges.items() if without and isinstance(edge.element, Contact))
    for id in without:
        if id not in known:
            raise UnknownPart(unknown("nok or contact", id, known))
    return _assemble(design, netlist, without, ())


def with_faults(machine: Machine, faults: Iterable[Fault]) -> Machine:
    """The same machine with these faults in place of those it had."""
    faults = tuple(faults)
    same_paths = not any(fault.kind == "bridged" for fault in (*faults, *machine.faults))
    return _assemble(
        machine.design,
        machine.netlist,
        machine.without,
        faults,
        machine.paths if same_paths else None,
        machine,
    )


def _assemble(
    design: Design,
    netlist: Netlist,
    without: tuple[str, ...],
    faults: tuple[Fault, ...],
    paths: Sequence[CurrentPath] | None = None,
    like: Machine | None = None,
) -> Machine:
    nokken = [nok for nok in design.frame.nokken if nok.id not in without]
    bridged = {*without, *(fault.target for fault in faults if fault.kind == "bridged")}
    if paths is None:
        paths = find_paths(_with_bridges(netlist, bridged), Apart(design.frame, nokken))
    world = World(design, netlist, nokken, paths, faults)
    if like:
        world.adopt(like)
    for step in STEPS:
        step(world)
    conducts = {
        id: world.term(element.part, element.closed)
        if isinstance(element, Contact) and id not in bridged
        else TRUE
        for id, (element, *_) in netlist.edges.items()
    }
    return Machine(
        design=design,
        netlist=netlist,
        without=without,
        faults=faults,
        events=world.watched_events(),
        bits=tuple(world.bits),
        start=world.start,
        properties=tuple(
            Property(name, text, tuple(world.cases.get(name, ())), settled)
            for name, (text, settled) in safety.PROPERTIES.items()
            if name in safety.ALWAYS or name in world.cases
        ),
        lemmas=tuple(world.lemmas),
        assumptions=tuple(
            text
            for name, text in safety.ASSUMPTIONS.items()
            if name in safety.ALWAYS_ASSUMED or name in world.assumed
        ),
        shows=world.shows,
        conducts=conducts | dict.fromkeys(world.broken, FALSE),
        paths=tuple(paths),
    )


def _with_bridges(netlist: Netlist, bridged: set[str]) -> Netlist:
    def bridge(element: Element) -> Chain:
        if element.id in bridged:
            return (Fitting(id=element.id, kind="resistor", label="", value=0),)
        return (element,)

    return netlist.rewired(bridge) if bridged else netlist
