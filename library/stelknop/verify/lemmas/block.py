"""Block working in the builds that the texts prefer. For the others, the proof guesses what is missing."""

from itertools import combinations, pairwise

from stelknop.circuits import names
from stelknop.design.instrument import Flow
from stelknop.verify.logic import Expr, all_of, any_of
from stelknop.verify.model import block
from stelknop.verify.model.coils import slip
from stelknop.verify.model.trains import in_block, uncovered
from stelknop.verify.model.world import World


def state(world: World) -> None:
    instrument = world.design.instrument
    buttons = block.own_buttons(world)
    for button in buttons:
        down = block.depth(world, button, block.WERK)
        for low, high in pairwise(block.STROKE):
            claim = block.depth(world, button, high).implies(block.depth(world, button, low))
            world.lemma(f"{button.name} goes down notch by notch", claim, sealed=True)
        for name in button.vensters:
            if instrument.named[name].current == "ac":
                world.lemma(
                    f"{name} is free until it is cranked", down.implies(~world.blocked(name)), sealed=True
                )
    for pair in combinations(buttons, 2):
        both = all_of(block.depth(world, button, block.WERK) for button in pair)
        world.lemma("one blokknop is down at a time", ~both, sealed=True)
    for line in dict.fromkeys(flow.line for flow in instrument.flows if flow.single):
        _single_line(world, line)
    for flow in instrument.flows:
        if flow.inward:
            _arrival(world, flow)
        elif flow.build == "modern":
            _departure(world, flow)


def _free(world: World, venster: str) -> Expr:
    """A DC venster counts as free until its button is up again: the current that it allows comes later."""
    if venster not in world.design.instrument.named:
        return any_of(())
    pressed = world.up(names.werkcontact(venster))
    return (
        ~world.blocked(venster) | pressed
        if world.design.instrument.named[venster].current == "dc"
        else ~world.blocked(venster)
    )


def _single_line(world: World, line: str) -> None:
    """Blokstelsel A: one end has offered, or a train is under way, or neither."""
    ours = [_free(world, f"{name} {line}") for name in ("Enkelspoor", "Blok n.", "Voorbijg. bij")]
    theirs = [_free(world, f"{name} in {line}") for name in ("Enkelspoor", "Blok", "Voorbijg.")]
    for (single, blok, passing), (far_single, far_blok, far_passing) in ((ours, theirs), (theirs, ours)):
        claims = (
            blok.implies(single & ~far_single & ~far_blok & ~passing & ~far_passing),
            passing.implies(~single & ~far_single & ~far_passing),
            (single & ~blok).implies(far_single),
        )
        world.lemma(f"the vensters of {line} take turns", all_of(claims), sealed=True)
    for flow in world.design.instrument.flows:
        if flow.line == line and not flow.inward:
            claim = in_block(world, flow).implies(ours[1] | theirs[2])
            world.lemma(f"a train to {line} has the line", claim)


def _arrival(world: World, flow: Flow) -> None:
    """AR2, AR3: whatever lets the operator unblock is free only while no train is due."""
    instrument, line, routes = world.design.instrument, flow.line, flow.routes
    far, sent, coming = _free(world, flow.blok[0]), block.sent(world, flow), in_block(world, flow)
    due = (far & ~sent) | coming
    world.lemma(f"{line} blocks behind the train that it sent", sent.implies(far), sealed=True)
    world.lemma(f"a train from {line} has used its release", coming.implies(sent | ~far))
    world.lemma(
        f"a train from {line} is covered when the arm falls",
        uncovered(world, flow).implies(any_of(map(world.arm, routes))),
    )
    world.lemma(f"no train is due from {line} before the last is covered", ~(uncovered(world, flow) & due))
    passed = [
        feed.venster
        for feed in instrument.feeds
        if feed.when == "passed" and feed.routes[0] in routes and not _departs(world, feed.routes)
    ]
    modern = any(b.frees == (f"Ontbl. {line}",) and b.vensters[0] in passed for b in instrument.buttons)
    for name in (*passed, *[f"Ontbl. {line}"] * modern):
        world.lemma(
            f"{name} is free only behind the train",
            ~(_free(world, name) & (due | block.occupied(world, flow))),
        )
    used = any_of(world.trains[route].used for route in routes)
    world.lemma(f"no train is due from {line} until the knob is back", ~(used & due))
    if flow.single:
        active = coming | used | uncovered(world, flow) | any_of(_free(world, name) for name in passed)
        world.lemma(
            f"a train from {line} has the line", active.implies(far | _free(world, f"Voorbijg. bij {line}"))
        )
    else:
        passing = next(button.frees[0] for button in instrument.buttons if button.vensters == flow.blok)
        world.lemma(f"{passing} is freed by {line}'s blocking", ~(_free(world, passing) & far), sealed=True)


def _departs(world: World, routes: tuple[str, ...]) -> bool:
    return any(routes[0] in flow.routes for flow in world.design.instrument.flows if not flow.inward)


def _departure(world: World, flow: Flow) -> None:
    """DP3: relay 5 falls when the arm clears, and relay 4 then has only its holding path."""
    design, line = world.design, flow.line
    r2, r3, r4, r5 = (world.up(names.relay(n, design.set_of[flow.routes[0]])) for n in (2, 3, 4, 5))
    blocked, worked, away = world.blocked(flow.blok[0]), block.worked(world, flow), in_block(world, flow)
    spent = block.unreleased(world, flow)
    world.lemma(
        f"Blok n. {line} is blocked when the release is spent",
        spent.implies(blocked) & blocked.implies(spent),
        sealed=True,
    )
    world.lemma(f"relay 4 is up only on a release from {line}", ~(r4 & blocked), sealed=True)
    world.lemma(f"relay 5 falls only when a signal to {line} clears", r5 | worked, sealed=True)
    world.lemma(
        f"relay 5 picks as soon as {line} is blocked",
        (blocked & ~r5).implies(~world.any_at(flow.routes) & ~world.up(names.werkcontact(flow.blok[0]))),
        sealed=True,
    )
    world.lemma(f"a train to {line} passed a signal", away.implies(worked))
    if not flow.single:
        world.lemma(f"{line} releases once", ~(_free(world, f"Ontbl. in {line}") & ~blocked), sealed=True)
    for arm in dict.fromkeys(design.arm_of[route] for route in flow.routes):
        claim = world.up(names.arm(arm.name)).implies(world.any_at(arm.routes, 45))
        world.lemma(f"arm {arm.name} is at danger before its knob is back", claim, sealed=True)
    for route in flow.routes:
        arm, cleared, train = design.arm_of[route], block.worked_for(world, route), world.trains[route]
        motor, up = world.up(names.motor(arm.steller)), world.arm(route)
        others = all_of(~block.worked_for(world, other) for other in flow.routes if other > route)
        claims = (
            cleared.implies(~blocked & others),
            (up & world.at(route)).implies(cleared),
            (cleared & r5).implies(up & motor & world.at(route, 60)),
            (cleared & r4).implies(world.at(route, 60) & motor & (up | slip(world, arm))),
        )
        world.lemma(f"the signal for {route} clears once", all_of(claims), sealed=True)
        rail = train.reaches[design.set_of[route].rails[route].part]
        beyond = ~train.present | any_of(train.tail[rail : rail + 1])
        claims = (
            train.used.implies(cleared & ~r5),
            (train.used & r4).implies(r2),
            (train.used & r4 & beyond).implies(r3),
            ~(away & cleared & r5),
            (away & cleared & r4).implies(train.used),
        )
        world.lemma(f"the train on {route} puts its signal back", all_of(claims))
