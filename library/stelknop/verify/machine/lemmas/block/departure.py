"""Lemmas that let one signal clear, once, for each release (DP1, DP3, JU2, JU3)."""

from itertools import combinations

from stelknop.circuits import names
from stelknop.design.instrument import Flow, Latch
from stelknop.verify.judge.blocks import cleared_twice
from stelknop.verify.logic.conditions import FALSE, Expr, all_of, any_of
from stelknop.verify.machine import block
from stelknop.verify.machine.lemmas.block import arrival, obsolete, remote
from stelknop.verify.machine.lemmas.block.instrument import block_out, free, pulled
from stelknop.verify.machine.lemmas.holding import has_left_rail
from stelknop.verify.machine.world import World


def state(world: World, flow: Flow) -> None:
    line, away = flow.line, block_out(world, flow).away
    find = world.design.instrument.find
    bloks = [free(world, name) for name in flow.blok]
    if flow.single:
        used = any_of(world.trains[route].used for route in flow.routes)
        world.lemma(
            f"a train to {line} has the line",
            away.implies(bloks[0] | free(world, find("voorbijgang", line, far=True))),
        )
        world.lemma(f"the route to {line} is back before blocking", used.implies(bloks[0]))
    neighbours = [] if flow.single else [free(world, find("ontblok", line, far=True))]
    for one, other in combinations(bloks + neighbours, 2):
        world.lemma(f"{line} gives one release", ~(one & other), sealed=True)
    if not flow.once:
        _junction(world, flow)
    else:
        spent, sealed = block_out(world, flow).unreleased, flow.build is not None
        claim = spent.implies(~bloks[0]) & (spent | bloks[0])
        world.lemma(f"Blok n. {line} is blocked when the release is spent", claim, sealed=sealed)
        world.lemma(f"a train to {line} passed a signal", away.implies(block_out(world, flow).spent))
        world.lemma(
            f"a signal to {line} never clears twice",
            ~cleared_twice(world, block_out(world, flow)),
            sealed=sealed,
        )
        for pair in combinations(flow.routes, 2):
            both = all_of(block_out(world, flow).worked_for[route] for route in pair)
            world.lemma(f"one signal to {line} is worked", ~both, sealed=sealed)
        latches = [latch for latch in world.design.instrument.latches if set(latch.bars) == set(flow.routes)]
        for latch in latches:
            _handelsper(world, flow, latch)
        for pair_of_latches in combinations(latches, 2):
            world.lemma(
                f"one lever to {line} is pulled",
                ~all_of(block.latched(world, latch) for latch in pair_of_latches),
            )
        if flow.build == "modern":
            _five_relays(world, flow)
        elif flow.build == "obsolete":
            obsolete.state(world, flow)
        elif flow.remote:
            remote.state(world, flow)


def _junction(world: World, flow: Flow) -> None:
    """There is no handelsper, but no second train comes until the operator has blocked behind the first."""
    instrument = world.design.instrument
    for button in (button for button in instrument.buttons if button.vensters[0] in flow.blok):
        source = next(
            other for other in instrument.flows if other.inward and button.routes[0] in other.routes
        )
        gone = block_out(world, flow).away & free(world, button.vensters[0])
        world.lemma(
            f"the train to {flow.line} was the last from {source.line}",
            gone.implies(arrival.is_only_witness(world, source, button.routes)),
        )
        if source.single:
            accepted = free(world, source.blok[0]) | free(world, instrument.find("voorbijgang", source.line))
            world.lemma(f"the train to {flow.line} still has {source.line}", gone.implies(accepted))


def _handelsper(world: World, flow: Flow, latch: Latch) -> None:
    held, worked = block.latched(world, latch), block_out(world, flow).spent
    claims = [held.implies(free(world, flow.blok[0])), (held & ~worked).implies(world.any_at(latch.routes))]
    for route in latch.routes:
        cleared, arm = block_out(world, flow).worked_for[route], world.design.arm_of[route]
        slipped = world.slipped(arm.name) if world.can_slip(arm.name) else FALSE
        claims += [
            (cleared | pulled(world, route)).implies(held),
            (pulled(world, route) & worked).implies(cleared & (world.arm(route) | slipped)),
            (held & ~worked & world.at(route)).implies(
                world.lever(arm.signal) & ~world.arm(route) & ~slipped
            ),
            (pulled(world, route) & block_out(world, flow).away).implies(world.trains[route].used),
        ]
    world.lemma(f"the handelsper lets a lever to {flow.line} go once", all_of(claims))


def _five_relays(world: World, flow: Flow) -> None:
    """DP3: relay 5 falls when the arm clears, and relay 4 then has only its holding path."""
    design, line = world.design, flow.line
    r2, r3, r4, r5 = (world.up(names.relay(n, design.set_of[flow.routes[0]])) for n in (2, 3, 4, 5))
    blocked, away = world.blocked(flow.blok[0]), block_out(world, flow).away
    idle = ~world.any_at(flow.routes) & ~world.up(names.werkcontact(flow.blok[0]))
    world.lemma(f"relay 4 is up only on a release from {line}", ~(r4 & blocked), sealed=True)
    world.lemma(
        f"relay 5 falls only when a signal to {line} clears", r5 | block_out(world, flow).spent, sealed=True
    )
    world.lemma(f"relay 5 picks as soon as {line} is blocked", (blocked & ~r5).implies(idle), sealed=True)
    for route in flow.routes:
        arm, cleared, train = (
            design.arm_of[route],
            block_out(world, flow).worked_for[route],
            world.trains[route],
        )
        motor, up = world.up(names.motor(arm.steller)), world.arm(route)
        claims: tuple[Expr, ...] = (
            cleared.implies(~blocked),
            (up & world.at(route)).implies(cleared),
            (cleared & r5).implies(up & motor & world.at(route, 60)),
            (cleared & r4).implies(world.at(route, 60) & motor & (up | world.slipped(arm.name))),
        )
        world.lemma(f"the signal for {route} clears once", all_of(claims), sealed=True)
        beyond = has_left_rail(world, route)
        claims = (
            train.used.implies(cleared & ~r5),
            (train.used & r4).implies(r2),
            (train.used & r4 & beyond).implies(r3),
            ~(away & cleared & r5),
            (away & cleared & r4).implies(train.used),
        )
        world.lemma(f"the train on {route} puts its signal back", all_of(claims))
