"""Lemmas about the buttons, what they lock in a lever frame, and the turns that a single line's ends take."""

from itertools import combinations, pairwise

from stelknop.circuits import names
from stelknop.design.instrument import Button, Flow, Hold, VensterRole
from stelknop.verify.judge.lines import BlockIn, BlockOut
from stelknop.verify.logic.conditions import FALSE, Expr, all_of
from stelknop.verify.machine import block
from stelknop.verify.machine.lemmas.holding import holds_its_route
from stelknop.verify.machine.world import World


def free(world: World, name: str | None) -> Expr:
    """Returns the condition that a venster is free.

    A DC venster counts as free until its button is up again, because the current that it allows comes later.
    """
    venster = world.design.instrument.named.get(name or "")
    if venster is None:
        return FALSE
    pressed = world.up(names.werkcontact(venster.name)) if venster.current == "dc" else FALSE
    return ~world.blocked(venster.name) | pressed


def block_in(world: World, flow: Flow) -> BlockIn:
    return world.traffic.blocks_in[flow.line]


def block_out(world: World, flow: Flow) -> BlockOut:
    return world.traffic.blocks_out[flow.line]


def pulled(world: World, route: str) -> Expr:
    """Returns the condition that the lever is pulled for this route."""
    return world.at(route) & world.lever(world.design.routes[route].signal.name)


def state(world: World) -> None:
    instrument, buttons = world.design.instrument, block.own_buttons(world)
    for button in buttons:
        _button(world, button)
    for post in world.design.station.posts:
        for pair in combinations(block.buttons_in(world, post.name), 2):
            both = all_of(block.depth(world, button, block.WERK) for button in pair)
            world.lemma("one blokknop is down at a time", ~both, sealed=True)
    for line in dict.fromkeys(flow.line for flow in instrument.flows if flow.single):
        _single_line(world, line)
    for hold in instrument.holds:
        if not hold.wired:
            _hold(world, hold)


def _button(world: World, button: Button) -> None:
    down = block.depth(world, button, block.WERK)
    for low, high in pairwise(block.STROKE):
        claim = block.depth(world, button, high).implies(block.depth(world, button, low))
        world.lemma(f"{button.name} goes down notch by notch", claim, sealed=True)
    stays = [~world.blocked(n) for n in button.vensters if world.design.instrument.named[n].current == "ac"]
    deep = block.depth(world, button, block.AFZET)
    stays += (world.blocked(name).implies(deep) for name in block.dc_vensters(world, button))
    if world.design.has_levers(button.post):
        stays.append(~world.any_at(block.barring(world, button)))
        stays += (~pulled(world, route) for route in button.routes if button.phase == "covered")
        stays += (
            block.latched(world, latch)
            for latch in world.design.instrument.latches
            if latch.button == button.name
        )
    world.lemma(f"what let {button.name} go down stays so", down.implies(all_of(stays)), sealed=True)


def _hold(world: World, hold: Hold) -> None:
    venster, blocked = world.design.instrument.named[hold.venster], world.blocked(hold.venster)
    by_lever = [route for route in hold.routes if world.design.by_lever(route)]
    for route in by_lever:
        train = world.trains[route]
        is_remote = hold in world.design.wired_holds(route)
        if venster.role == "bezetting" or (is_remote and venster.current == "dc"):
            continue
        if hold.outside or (venster.current == "ac" and hold.step == "cleared"):
            world.lemma(f"{venster.name} is free while {route} is cleared", ~(pulled(world, route) & blocked))
        elif venster.current == "ac" and hold.step == "set":
            world.lemma(f"{venster.name} is free while {route} is set", ~(world.at(route) & blocked))
        elif venster.current == "dc" and hold.step == "returned":
            claim = holds_its_route(world, route).implies(blocked)
            world.lemma(f"{venster.name} holds {route} under its train", claim)
        elif venster.current == "dc":
            held = world.at(route) if hold.step == "set" else pulled(world, route)
            world.lemma(
                f"only the train on {route} frees {venster.name}", (held & ~blocked).implies(train.used)
            )
    if by_lever and venster.current == "ac" and hold.step == "returned":
        world.lemma(f"{venster.name} is free for one route", (~blocked).implies(world.any_at(hold.routes)))


def _single_line(world: World, line: str) -> None:
    """Blokstelsel A: one end has offered, or a train is under way, or neither."""
    roles: tuple[VensterRole, ...] = ("enkelspoor", "blok", "voorbijgang")
    find = world.design.instrument.find
    ours, theirs = ([free(world, find(role, line, far=far)) for role in roles] for far in (False, True))
    for (single, blok, passing), (far_single, far_blok, far_passing) in ((ours, theirs), (theirs, ours)):
        claims = (
            blok.implies(single & ~far_single & ~far_blok & ~passing & ~far_passing),
            passing.implies(~single & ~far_single & ~far_passing),
            (single & ~blok).implies(far_single),
        )
        world.lemma(f"the vensters of {line} take turns", all_of(claims), sealed=True)
