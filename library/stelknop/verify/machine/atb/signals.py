"""The automatic signals: their aspects, and the order in which their relays move."""

from stelknop.circuits.atb import names
from stelknop.design.atb.model import AtbPlan, Block
from stelknop.station.elements import LineEnd, Signal
from stelknop.verify.logic.conditions import FALSE, all_of
from stelknop.verify.machine.atb.trains import restrict
from stelknop.verify.machine.machine import Need
from stelknop.verify.machine.world import World


def build(world: World) -> None:
    if (plan := world.design.atb) is None:
        return
    parts = world.netlist.parts
    for block in plan.open_line:
        if names.sr(block) in parts:
            _slow_hr(world, plan, block)
        if isinstance(block.entry, Signal):
            off = world.up(names.entry_hr(block))
            green = world.up(names.dr(block)) if names.dr(block) in parts else FALSE
            world.shows[f"signal {block.entry.name}"] = {
                "red": ~off,
                "yellow": off & ~green,
                "green": off & green,
            }


def _slow_hr(world: World, plan: AtbPlan, block: Block) -> None:
    """The SR and the BCLR work only because the HR is slower than they and the track relays (AT7, AT10)."""
    first = block.legs[0]
    sections = [plan.sections[first.section].ends[first.near].beyond or "", *block.sections]
    quick = {name(section) for section in sections for name in (names.tr, names.tpr)}
    quick |= {names.sr(block), names.bclr(block)}
    if isinstance(block.entry, LineEnd):
        quick.add(names.hr(block.entry))
    still = all_of(
        ~event.guard for event in world.events if event.command[0] == "move" and event.command[1] in quick
    )
    world.assumed.add("atb timing")
    restrict(
        world,
        lambda event: event.command == ("move", names.entry_hr(block)),
        Need(still, "it is slower than they are"),
    )
