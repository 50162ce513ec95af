"""Why the relays that tell a train's direction can be trusted (AT7, AT11). The others only follow."""

from itertools import pairwise

from stelknop.circuits.atb import names
from stelknop.design.atb.model import AtbPlan, Block
from stelknop.station.elements import Signal
from stelknop.verify.logic.conditions import any_of
from stelknop.verify.machine.atb.trains import Passage, among_points, joined, passages
from stelknop.verify.machine.trains import in_the_way
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    if (plan := world.design.atb) is None:
        return
    trains = passages(world, plan)
    for name, block in plan.blocks.items():
        if block.route:
            inside = among_points(world, block, trains[name])
            world.lemma(
                f"{name} is set while its train is among its points", inside.implies(world.at(name, 45))
            )
        else:
            _open_line(world, plan, block, trains)
        if names.sr(block) in world.netlist.parts:
            (_route_relay if block.route else _direction_relay)(world, plan, block, trains)


def _open_line(world: World, plan: AtbPlan, block: Block, trains: dict[str, Passage]) -> None:
    name, (head, tail, *_) = block.name, trains[block.name]
    for earlier, later in (*pairwise(head), *pairwise(tail), *zip(head[1:], tail, strict=True)):
        world.lemma(f"the train on {name} goes section by section", later.implies(earlier), sealed=True)
    for other in (other for other in plan.against(block) if block in plan.against(other)):
        world.lemma(f"{name} and {other.name} take turns", ~(head[0] & trains[other.name].present))
        if other.route:
            world.lemma(f"{other.name} waits for {name}", ~(head[0] & world.at(other.name)))


def _direction_relay(world: World, plan: AtbPlan, block: Block, trains: dict[str, Passage]) -> None:
    name, train, back = block.name, trains[block.name], joined(world, block)
    sr, hr = world.up(names.sr(block)), world.up(names.entry_hr(block))
    just_in = back & ~train.left(block.legs[0].section)
    world.lemma(
        f"the signal of {name} is off only as its train enters", (train.present & hr).implies(just_in)
    )
    world.lemma(f"the SR of {name} is up before its HR drops", train.present.implies(sr | hr))
    if isinstance(block.entry, Signal):
        before = any_of(trains[b.name].head[-1] for b in plan.leading_to(block) if b.legs)
        world.lemma(f"the train on {name} reaches back to one that is there", back.implies(before))


def _route_relay(world: World, plan: AtbPlan, block: Block, trains: dict[str, Passage]) -> None:
    name, train, relay = block.name, trains[block.name], world.up(names.sr(block))
    holding, lingering = plan.locked[name], in_the_way(world, name)
    world.lemma(f"the relay of {name} is up for its train", train.present.implies(relay))
    for section in holding:
        rear = train.tail[max(train.first[section], 1) - 1] & ~train.left(section) if train.tail else None
        if rear is not None:
            world.lemma(f"{section} is seen under the tail on {name}", ~(rear & world.up(names.tr(section))))
    for other in plan.blocks.values():
        if other is not block and not other.sections.isdisjoint(holding):
            says = f"{other.name} does not hold the relay of {name}"
            if other.route:
                world.lemma(says, ~(relay & world.at(other.name)))
            if not other.route or other.name in lingering:
                world.lemma(says, ~(relay & trains[other.name].present))
