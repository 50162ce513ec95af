"""Lemmas that keep the track outside a home signal free for the train that was accepted (VE11, LK4)."""

from stelknop.design.instrument import Flow
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.machine.lemmas.block.arrival import due
from stelknop.verify.machine.lemmas.block.instrument import pulled
from stelknop.verify.machine.world import World


def state(world: World, flow: Flow) -> None:
    design, line = world.design, flow.line
    if line not in world.traffic.approaches:
        return
    expected = due(world, flow) | world.traffic.approaching(line)
    for train in world.promises.outside_home_signal(line):
        claim = ~((train.present | _is_cleared(world, train.name)) & expected)
        world.lemma(f"no train is due from {line} while {train.name} is in use", claim)
    for unit, lock in design.line_locks.items():
        if design.instrument.offer_button(line) in lock.offers:
            claim = ~(world.key_is_out(unit, "normal") & expected)
            world.lemma(f"no train is due from {line} while {unit.name} is unlocked", claim)


def _is_cleared(world: World, route: str) -> Expr:
    """An arm follows its lever only after a moment, so at a lever frame the lever counts too."""
    is_clear = world.arm(route) & world.at(route)
    return is_clear | pulled(world, route) if world.design.station.mechanical else is_clear
