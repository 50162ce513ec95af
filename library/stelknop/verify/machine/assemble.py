"""From a design and its netlist to the machine."""

from collections.abc import Collection, Iterable, Sequence

from stelknop.circuits.elements import Contact
from stelknop.circuits.flow import Apart, CurrentPath, find_paths
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design, Nok
from stelknop.hints import unknown
from stelknop.progress import begin
from stelknop.verify.logic.conditions import TRUE
from stelknop.verify.logic.events import Actor, Need
from stelknop.verify.machine import atb, block, coils, frame, locks, sight
from stelknop.verify.machine.faults import Failure, Fault
from stelknop.verify.machine.lemmas import atb as atb_lemmas
from stelknop.verify.machine.lemmas import block as block_lemmas
from stelknop.verify.machine.lemmas import frame as frame_lemmas
from stelknop.verify.machine.lemmas import holding as holding_lemmas
from stelknop.verify.machine.lemmas import open_line as open_line_lemmas
from stelknop.verify.machine.lemmas import posts as post_lemmas
from stelknop.verify.machine.lemmas import signals as signal_lemmas
from stelknop.verify.machine.lemmas import trains as train_lemmas
from stelknop.verify.machine.machine import Machine
from stelknop.verify.machine.world import World

# First comes what others refer to, and then the events.
_APPARATUS = (sight.declare, locks.declare, block.declare, coils.build, frame.build, locks.build, block.build)
LEMMAS = (
    signal_lemmas.state,
    frame_lemmas.state,
    train_lemmas.state,
    holding_lemmas.state,
    block_lemmas.state,
    post_lemmas.state,
    open_line_lemmas.state,
    atb_lemmas.state,
)


class UnknownPart(ValueError):
    """An id names no nok and no contact of this design."""


def assemble(design: Design, netlist: Netlist, without: Iterable[str] = ()) -> Machine:
    """Returns the machine of a design. `without` has the ids of nokken to take out and contacts to bridge."""
    begin("building the model")
    without = tuple(without)
    if without:
        known = [nok.id for nok in design.nokken]
        known += (id for id, edge in netlist.edges.items() if isinstance(edge.element, Contact))
        for id in without:
            if id not in known:
                raise UnknownPart(unknown("nok or contact", id, known))
    nokken = [nok for nok in design.nokken if nok.id not in without]
    world = World(design, netlist, nokken, ())
    paths = _paths(design, netlist, nokken, without)
    for path in paths:
        world.add_path(path)
    return _finished(world, without, paths)


def with_faults(machine: Machine, faults: Iterable[Fault]) -> Machine:
    """Returns the same machine with these faults, there from rest, in place of those that it had."""
    faults = tuple(faults)
    bridged = [fault.target for fault in faults if fault.kind is Failure.BRIDGED]
    broken = {fault.target for fault in faults if fault.kind is Failure.BROKEN}
    world = _world_like(machine, faults)
    paths: Sequence[CurrentPath] = machine.paths
    if bridged or any(fault.kind is Failure.BRIDGED for fault in machine.faults):
        paths = _paths(machine.design, machine.netlist, world.nokken, (*machine.without, *bridged))
    for path in paths:
        if not _passes(path, broken):
            world.add_path(path)
    return _finished(world, machine.without, paths)


def with_arising_fault(machine: Machine, fault: Fault) -> Machine:
    """Returns a sound machine with one more event, which brings the fault about at any moment."""
    world = _world_like(machine, (fault,))
    world.failed = failed = world.bit("the fault has arisen")
    changes_wiring = fault.kind in (Failure.BROKEN, Failure.BRIDGED)
    for path in machine.paths:
        world.add_path(path, ~failed if changes_wiring and _passes(path, [fault.target]) else TRUE)
    if fault.kind is Failure.BRIDGED:
        for path in _paths(machine.design, machine.netlist, world.nokken, (*machine.without, fault.target)):
            if _passes(path, [fault.target]):
                world.add_path(path, failed)
    world.event(fault.cause, Actor.FAULT, [Need(~failed)], failed)
    return _finished(world, machine.without, machine.paths)


def _world_like(machine: Machine, faults: tuple[Fault, ...]) -> World:
    world = World(machine.design, machine.netlist, machine.world.nokken, faults)
    world.adopt(machine.bits, machine.start)
    return world


def _passes(path: CurrentPath, elements: Collection[str]) -> bool:
    return bool(elements) and any(element.id in elements for element in path.elements)


def _paths(
    design: Design, netlist: Netlist, nokken: Sequence[Nok], bridged: Collection[str]
) -> list[CurrentPath]:
    return find_paths(netlist, Apart(design, nokken), bridged)


def _finished(world: World, without: tuple[str, ...], paths: Sequence[CurrentPath]) -> Machine:
    for step in _APPARATUS:
        step(world)
    world.judge.finish(atb.equipment(world))
    if not world.judge.refused_hints:
        for state_lemmas in LEMMAS:
            state_lemmas(world)
    return Machine(
        design=world.design,
        netlist=world.netlist,
        world=world,
        without=without,
        faults=tuple(world.faults),
        events=world.finished_events(),
        bits=tuple(world.bits),
        start=world.start,
        properties=world.judge.properties(),
        lemmas=tuple(world.lemmas),
        assumptions=tuple(assumption.words for assumption in sorted(world.assumptions, key=lambda a: a.rank)),
        paths=tuple(paths),
    )
