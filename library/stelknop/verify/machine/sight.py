"""Shows the judge the arms, the blades and the insulated track, with the design's routes as hints."""

from collections.abc import Iterator

from stelknop.circuits import names
from stelknop.circuits.atb import names as atb_names
from stelknop.circuits.elements import ARMATURES
from stelknop.circuits.states import Colour
from stelknop.design.model import Arm
from stelknop.station.elements import POSITIONS, Barrier, Element, LineEnd, Signal
from stelknop.verify.judge.apparatus import (
    Apparatus,
    Lamps,
    LineBeyond,
    PartHint,
    Receiving,
    RouteHint,
    Sending,
    Sensor,
    ShownArm,
)
from stelknop.verify.judge.judge import Judge
from stelknop.verify.logic.conditions import FALSE
from stelknop.verify.machine.atb import burning
from stelknop.verify.machine.world import World


def declare(world: World) -> None:
    """The apparatus takes the lowest bits. Trains have most, and masks without theirs then stay short."""
    design = world.design
    for route in design.routes.values():
        for post in (route.post, *route.helpers):
            for stop in design.knob_of(route.name, post).stops:
                world.at(route.name, stop, post)
    lies = [(point, position) for point in design.units for position in POSITIONS]
    thrown = {(point, position): world.thrown(design.units[point], position) for point, position in lies}
    blades = {lie: world.lies(*lie) for lie in lies}
    for part in world.netlist.parts.values():
        if part.kind in (*ARMATURES, "motor", "arm", "venster"):
            world.up(part.id)
    barriers = (barrier.name for _, barrier in design.station.track.every(Barrier))
    flows = design.instrument.flows
    apparatus = Apparatus(
        routes=tuple(_hint(world, name) for name in design.routes),
        arms=tuple(_shown(world, arm) for arm in design.arms),
        lamps=dict(_lamps(world)),
        blades=blades,
        thrown=thrown,
        barriers_closed={name: world.barriers_closed(name) for name in barriers},
        sensors=tuple(Sensor(names.detector(d), d.name, d.kind, d.spots) for d in design.detectors),
        receiving={flow.line: _receiving(world, flow.line, flow.blok[0]) for flow in flows if flow.inward},
        sending={
            flow.line: Sending(tuple(map(world.blocked, flow.blok)), flow.once, arm_falls=bool(flow.build))
            for flow in flows
            if not flow.inward
        },
        beyond=dict(_beyond(world)),
    )
    world.judge = Judge(world, design.station, apparatus)
    world.derived.update(world.traffic.occupied)


def _shown(world: World, arm: Arm) -> ShownArm:
    return ShownArm(arm.name, arm.signal, world.up(names.arm(arm.name)), arm.routes, arm.height == "high")


def _hint(world: World, name: str) -> RouteHint:
    route = world.design.routes[name]
    return RouteHint(
        name=name,
        signal=route.signal.name,
        end=route.end,
        spots=frozenset(route.spots),
        flank=route.flank,
        is_set=world.at(name),
        held=name in world.design.held,
        parts={
            consent.giver: PartHint(world.at(name, post=consent.giver), ~world.blocked(consent.receiving))
            for consent in world.design.instrument.consents_for(name)
        },
    )


def _receiving(world: World, line: str, neighbours_blok: str) -> Receiving:
    enkelspoor = world.design.instrument.find("enkelspoor", line)
    return Receiving(~world.blocked(neighbours_blok), ~world.blocked(enkelspoor) if enkelspoor else None)


def _lamps(world: World) -> Iterator[tuple[Element, Lamps]]:
    plan, parts = world.design.atb, world.netlist.parts
    for block in plan.open_line if plan else ():
        hr, signal = atb_names.entry_hr(block), block.entry
        if isinstance(signal, Signal):
            off = burning(world, signal, Colour.YELLOW, Colour.GREEN)
            yield signal, Lamps(off, burning(world, signal, Colour.GREEN), hr)
        elif hr in parts:
            yield signal, Lamps(world.up(hr), FALSE, hr)


def _beyond(world: World) -> Iterator[tuple[str, LineBeyond]]:
    plan, parts = world.design.atb, world.netlist.parts
    if plan is None:
        return
    for _, end in world.design.station.track.every(LineEnd):
        part = atb_names.beyond(end.name)
        if part in parts:
            from_there = (
                b for b in plan.open_line if isinstance(b.entry, LineEnd) and b.entry.name == end.name
            )
            both_ways = any(atb_names.sr(block) in parts for block in from_there)
            yield end.name, LineBeyond(part, world.up(part), world.up(atb_names.hr(end)), both_ways)
