"""Lemmas about the ATB relays that remember a train (AT7, AT11, AT18). The other relays only follow."""

from collections.abc import Collection, Iterator

from stelknop.circuits import names as frame_names
from stelknop.circuits.atb import names
from stelknop.design.atb.model import AtbPlan, Block
from stelknop.design.instrument import Flow
from stelknop.verify.judge.courses import Course
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.conditions import TRUE, Expr, all_of
from stelknop.verify.machine.lemmas.block.arrival import due
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    plan = world.design.atb
    if plan is None:
        return
    for name, block in plan.blocks.items():
        train = world.trains.get(name)
        if train is None or not train.sections:
            continue
        has_relay = names.sr(block) in world.netlist.parts
        if block.route:
            claim = world.promises.among_points(train).implies(world.at(name, 45))
            world.lemma(f"{name} is set while its train is among its points", claim)
        if name in plan.guarded:
            _block_relay(world, train)
        if has_relay and block.route:
            _route_relay(world, plan, block, train)
        elif has_relay:
            _direction_relay(world, block, train)


def _block_relay(world: World, train: Train) -> None:
    """AT18: it is down from the moment that a train is in the block, until the signal has been put back."""
    name, design = train.name, world.design
    if frame_names.block_relay(name) not in world.netlist.parts:
        return
    relay = world.up(frame_names.block_relay(name))
    just_in = train.present & all_of(~bit for bit in (*train.head[1:2], *train.tail[:1]))
    for section in train.sections:
        tail_is_in_it = train.not_past(section.last) & (
            train.has_left(section.first - 1) if section.first else TRUE
        )
        claim = (tail_is_in_it & world.up(names.tr(section.section))).implies(just_in)
        world.lemma(f"{section.section} is seen under the train on {name}", claim)
    world.lemma(f"the train on {name} drops its blokrelais", (train.present & relay).implies(just_in))
    if design.by_lever(name):
        world.lemma(f"the blokrelais of {name} waits for its krukje", (train.used & relay).implies(just_in))
    elif name in design.set_of:
        r1, r2, r3 = (world.up(frame_names.relay(number, design.set_of[name])) for number in (1, 2, 3))
        is_on = world.at(name, 20)
        claim = (is_on & r2 & ~r1 & ~r3).implies(train.present)
        world.lemma(f"relay 3 picks under the train on {name}", claim)
        world.lemma(f"the blokrelais of {name} waits for relay 3", (is_on & r3 & relay).implies(just_in))


def _direction_relay(world: World, block: Block, train: Train) -> None:
    name = block.name
    sr, hr = world.up(names.sr(block)), world.up(names.entry_hr(block))
    just_in = train.reaches_back & ~train.has_left(train.sections[0].last)
    world.lemma(
        f"the signal of {name} is off only as its train enters", (train.present & hr).implies(just_in)
    )
    world.lemma(f"the SR of {name} is up before its HR drops", train.present.implies(sr | hr))


def _route_relay(world: World, plan: AtbPlan, block: Block, train: Train) -> None:
    name, relay, holding = block.name, world.up(names.sr(block)), plan.locked[block.name]
    world.lemma(f"the relay of {name} is up for its train", train.present.implies(relay))
    for section in train.sections:
        if section.section in holding and train.tail:
            tail_is_in_it = train.tail[max(section.first, 1) - 1] & ~train.has_left(section.last)
            claim = ~(tail_is_in_it & world.up(names.tr(section.section)))
            world.lemma(f"{section.section} is seen under the tail on {name}", claim)
    if world.traffic.claimed(train) != train.course.spots:
        return  # A shunt movement may be set towards a train that is on its way. Its relay gives no code.
    world.keep_apart(f"no other train holds the relay of {name}", [relay], _rivals(world, train, holding))
    for flow in world.design.instrument.flows:
        if name in flow.routes and flow.single and not flow.inward:
            claim = ~(relay & world.at(name) & world.blocked(flow.blok[0]))
            world.lemma(f"the relay of {name} picks only on a release", claim)
        approach = world.traffic.approaches.get(flow.line)
        if (
            flow.inward
            and flow.line in world.traffic.blocks_in
            and approach
            and _is_kept_off(world, train, flow, approach)
        ):
            expected = due(world, flow) | world.traffic.approaching(flow.line)
            world.lemma(
                f"no train is due from {flow.line} while the relay of {name} is up", ~(relay & expected)
            )


def _is_kept_off(world: World, train: Train, flow: Flow, approach: Course) -> bool:
    """Whether the route runs over the line's approach, and the block instrument guards against that."""
    unblocked = world.promises.unblocked_against(world.traffic.blocks_in[flow.line])
    return not approach.covered.isdisjoint(train.course.covered) and train not in unblocked


def _rivals(world: World, train: Train, holding: Collection[str]) -> Iterator[Expr]:
    """Yields what must not be going on in the sections that hold the train's route relay up.

    Where the apparatus sees this train, another route may be set, but gets no train.
    """
    promises = world.promises
    can_linger = {other for length in promises.lengths_under(train) for other in promises.ending_on[length]}
    for other in world.trains.values():
        if other is train or not any(section.section in holding for section in other.sections):
            continue
        is_seen = promises.is_seen(train, by=other) or promises.is_seen(other, by=train)
        if is_seen or not other.course.is_route:
            yield other.present
        else:
            yield world.at(other.name)
            if other in can_linger:
                yield other.present
