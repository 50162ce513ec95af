"""Lemmas about trains on the open line, and about what runs against them."""

from stelknop.verify.judge.courses import Start
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.conditions import all_of
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    traffic, promises = world.traffic, world.promises
    for train in traffic.open_line:
        mutual = [other for other in promises.facing(train) if train in promises.facing(other)]
        claim = train.present.implies(all_of(~promises.under_way(other) for other in mutual))
        world.lemma(f"nothing is set or runs against the train on {train.name}", claim)
        for point in train.course.points:
            _point_stays(world, train, point)
        block = traffic.blocks_in.get(train.course.entry.name) if train.course.start is Start.LINE else None
        if block:
            claim = train.present.implies(block.coming | traffic.has_run_on(train))
            world.lemma(f"the train on {train.name} was sent", claim)
    for block in traffic.blocks_in.values():
        against = promises.unblocked_against(block)
        claim = block.coming.implies(all_of(~promises.under_way(other) for other in against))
        world.lemma(f"{block.line} sends no train against one of ours", claim)
    for block_out in traffic.blocks_out.values():
        for train in block_out.routes:
            world.lemma(f"the train on {train.name} is in the block", train.present.implies(block_out.away))


def _point_stays(world: World, train: Train, point: str) -> None:
    needed = world.promises.needs_point(train.course, point)
    name = f"{point} stays as it is for the train on {train.name}"
    world.lemma(name, needed.implies(world.lies(point, "normal")))
    unit = world.design.units[point]
    if unit in world.design.line_locks and train.course not in world.promises.unguarded.get(point, ()):
        world.lemma(name, ~(needed & world.key_is_out(unit, "normal")))
