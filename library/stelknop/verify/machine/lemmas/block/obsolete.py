"""Lemmas about the obsolete departure build, in which the bovenvenster lets a signal clear once (DP2)."""

from stelknop.circuits import names
from stelknop.design.instrument import Flow
from stelknop.verify.logic.conditions import Expr, all_of, any_of
from stelknop.verify.machine import block
from stelknop.verify.machine.lemmas.block.instrument import block_out, free
from stelknop.verify.machine.lemmas.holding import has_left_rail
from stelknop.verify.machine.lemmas.trekking import reported_at_danger
from stelknop.verify.machine.world import World


def state(world: World, flow: Flow) -> None:
    instrument, blok = world.design.instrument, flow.blok[0]
    boven = next(v.name for v in instrument.vensters if v.above == blok and v.rule == "DP2")
    shut, any_cleared = (
        block.sluitpen(world, blok),
        any_of(block_out(world, flow).worked_for[r] for r in flow.routes),
    )
    deep = any_of(block.depth(world, b, block.AFZET) for b in block.own_buttons(world) if blok in b.vensters)
    claims = [
        free(world, boven).implies(any_cleared),
        shut.implies(block_out(world, flow).spent & (deep | world.blocked(blok))),
        deep.implies(shut),
    ]
    world.lemma(f"only a signal that was worked frees {boven}", all_of(claims), sealed=True)
    armed = ~shut & ~world.blocked(blok) & world.blocked(boven)  # the vensters pass the koppelstroom
    for route in flow.routes:
        _signal(world, flow, route, armed)


def _signal(world: World, flow: Flow, route: str, armed: Expr) -> None:
    design, cleared, train = world.design, block_out(world, flow).worked_for[route], world.trains[route]
    arm, up, relays = design.arm_of[route], world.arm(route), design.set_of[route]
    r1, r2, r3 = (world.up(names.relay(number, relays)) for number in (1, 2, 3))
    standing = world.at(route, 60) & world.up(names.motor(arm.steller)) & (up | world.slipped(arm.name))
    claims = [
        cleared.implies(~world.blocked(flow.blok[0])),
        (up & world.at(route)).implies(cleared),
        (world.at(route, 20) & (r2 | r3 | ~reported_at_danger(world, route))).implies(cleared),
        (cleared & armed).implies(standing | (world.at(route, 45) & ~world.at(route, 60) & r2)),
        (cleared & armed & ~r2).implies(world.at(route, 60) & up & r1),
    ]
    world.lemma(f"the signal for {route} clears once", all_of(claims), sealed=True)
    beyond = has_left_rail(world, route)
    claims = [
        train.used.implies(cleared),
        (train.used & armed).implies(r2),
        (train.used & armed & beyond).implies(r3),
        (block_out(world, flow).away & cleared & armed).implies(train.used),
    ]
    world.lemma(f"the train on {route} puts its signal back", all_of(claims))
