"""Lemmas that whatever lets the operator unblock is free only while no train is due (AR2, AR3, JU1, JU2)."""

from stelknop.design.instrument import Flow, VensterRelease
from stelknop.verify.logic.conditions import Expr, any_of
from stelknop.verify.machine import block
from stelknop.verify.machine.lemmas.block.instrument import block_in, free
from stelknop.verify.machine.world import World


def due(world: World, flow: Flow) -> Expr:
    """Returns the condition that a train has been asked for, and has not passed the home signal."""
    return (free(world, flow.blok[0]) & ~block_in(world, flow).sent) | block_in(world, flow).coming


def witnesses(world: World, flow: Flow) -> list[VensterRelease]:
    """Returns what frees the DC vensters that show that a train from this line has passed."""
    buttons = world.design.instrument.buttons
    ours = {
        name
        for button in buttons
        for name in (*button.vensters, *button.proves)
        if _acts_on(world, flow, button.frees)
    }
    return [feed for feed in by_train_alone(world) if feed.routes[0] in flow.routes and feed.venster in ours]


def by_train_alone(world: World) -> list[VensterRelease]:
    """Returns what frees the vensters that nothing but a train can free."""
    feeds = world.design.instrument.feeds
    by_knob = {feed.venster for feed in feeds if feed.when != "passed"}
    return [feed for feed in feeds if feed.venster not in by_knob]


def _acts_on(world: World, flow: Flow, frees: tuple[str, ...]) -> bool:
    """Whether freeing these vensters is a step towards giving the line back."""
    roles = ("ontblok", "vertrokken", "enkelspoor")
    named = world.design.instrument.named
    return any(
        name in flow.blok
        or (named[name].line == flow.line and named[name].role in roles and not named[name].neighbour)
        for name in frees
    )


def relayed(world: World, flow: Flow) -> Expr:
    """Returns the condition that a witness has been worked, and the line is yet to be given back.

    Working a witness frees an AC venster, and working that one gives the line back.
    """
    instrument, passed = world.design.instrument, {feed.venster for feed in witnesses(world, flow)}
    freed = {name: None for b in instrument.buttons if not passed.isdisjoint(b.vensters) for name in b.frees}
    ours = (v for v in map(instrument.named.__getitem__, freed) if v.line == flow.line and not v.neighbour)
    return any_of(free(world, venster.name) for venster in ours if venster.role in ("ontblok", "vertrokken"))


def is_only_witness(world: World, flow: Flow, routes: tuple[str, ...]) -> Expr:
    """Returns the condition that the last train from the line took one of these routes."""
    others = [free(world, feed.venster) for feed in witnesses(world, flow) if feed.routes[0] not in routes]
    others += (world.trains[route].used for route in flow.routes if route not in routes)
    return ~any_of([due(world, flow), relayed(world, flow), *others])


def state(world: World, flow: Flow) -> None:
    instrument, line, routes = world.design.instrument, flow.line, flow.routes
    far, sent, coming = free(world, flow.blok[0]), block_in(world, flow).sent, block_in(world, flow).coming
    used, open_arm = any_of(world.trains[route].used for route in routes), block_in(world, flow).uncovered
    expected, feeds = due(world, flow), witnesses(world, flow)
    world.lemma(f"{line} blocks behind the train that it sent", sent.implies(far), sealed=True)
    world.lemma(f"a train from {line} has used its release", coming.implies(sent | ~far))
    still_clear = any_of(map(world.arm, routes)) & used
    world.lemma(f"a train from {line} is covered when the arm falls", open_arm.implies(still_clear))
    world.lemma(f"no train is due from {line} until the knob is back", ~((used | open_arm) & expected))
    passed = any_of([*(free(world, feed.venster) for feed in feeds), relayed(world, flow)])
    world.lemma(
        f"the train from {line} is in before that is shown",
        ~(passed & (expected | block_in(world, flow).occupied)),
    )
    if _through(world, flow):
        for feed in feeds:
            world.lemma(
                f"only {feed.venster} saw the train",
                free(world, feed.venster).implies(is_only_witness(world, flow, feed.routes)),
            )
        world.lemma(f"{line} is given back with the krukje normal", ~(used & relayed(world, flow)))
    if flow.single:
        _single(world, flow, coming | used | open_arm | relayed(world, flow))
    else:
        passing = next(button.frees[0] for button in instrument.buttons if button.vensters == flow.blok)
        world.lemma(f"{passing} is freed by {line}'s blocking", ~(free(world, passing) & far), sealed=True)


def _through(world: World, flow: Flow) -> bool:
    """Whether blocking behind the train gives this line back, as at a junction."""
    passed = {feed.venster for feed in witnesses(world, flow)}
    named = world.design.instrument.named
    return any(
        named[b.vensters[0]].role == "blok"
        and named[b.vensters[0]].line != flow.line
        and passed & set(b.vensters)
        for b in world.design.instrument.buttons
    )


def _single(world: World, flow: Flow, active: Expr) -> None:
    instrument, line = world.design.instrument, flow.line
    accepted = free(world, flow.blok[0]) | free(world, instrument.find("voorbijgang", line))
    world.lemma(f"a train from {line} has the line", active.implies(accepted))
    for feed in witnesses(world, flow):
        name = feed.venster
        if instrument.named[name].blocked:
            leaving = [other.routes for other in instrument.feeds if other.venster == name and other != feed]
            sent = any_of(
                block.latched(world, latch) for latch in instrument.latches if latch.routes in leaving
            )
            passed = any_of(world.trains[route].used for routes in leaving for route in routes)
            claim = free(world, name).implies(accepted | sent) & passed.implies(sent)
            world.lemma(f"{name} is free only while a train has the line", claim)
            continue
        world.lemma(f"{name} is blocked only for an accepted train", free(world, name) | accepted)
        for latch in (latch for latch in instrument.latches if latch.routes == flow.routes):
            held = accepted & (~world.blocked(name) | world.any_at(flow.routes))
            world.lemma(
                f"the signal from {line} was worked for an accepted train",
                block.latched(world, latch).implies(held),
            )
