"""Lemmas about a departure that a bovenvenster in another post lets go once (CO3)."""

from stelknop.circuits import names
from stelknop.design.instrument import Flow
from stelknop.verify.logic.conditions import FALSE, Expr, all_of, any_of
from stelknop.verify.machine.lemmas.block.instrument import block_out, free, pulled
from stelknop.verify.machine.world import World


def state(world: World, flow: Flow) -> None:
    vensters = world.design.instrument.vensters
    upper = next(venster.name for venster in vensters if venster.above == flow.blok[0])
    worked = any_of(block_out(world, flow).worked_for.values())
    world.lemma(f"only a signal that was worked frees {upper}", free(world, upper).implies(worked))
    for route in flow.routes:
        _signal(world, flow, route, ~free(world, upper))


def _signal(world: World, flow: Flow, route: str, has_seen_no_arm: Expr) -> None:
    block, arm = block_out(world, flow), world.design.arm_of[route]
    cleared, is_up = block.worked_for[route], world.at(route) & world.arm(route)
    slipped = world.slipped(arm.name) if world.can_slip(arm.name) else FALSE
    if world.design.by_lever(route):
        past_its_seinsper = driven = pulled(world, route)
    else:
        past_its_seinsper = world.at(route, 60)
        driven = past_its_seinsper & world.up(names.motor(arm.steller))
    claims = [
        cleared.implies(~world.blocked(flow.blok[0])),
        is_up.implies(cleared),
        (cleared & has_seen_no_arm).implies(is_up & driven),
        (past_its_seinsper & ~cleared).implies(~block.spent),
        (past_its_seinsper & cleared).implies(driven & (is_up | slipped)),
        (past_its_seinsper & block.away).implies(world.trains[route].used),
    ]
    world.lemma(f"the signal for {route} clears once", all_of(claims))
