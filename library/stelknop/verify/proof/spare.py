"""Lemmas that a sound design can do without, for a machine that lacks a part or has a fault."""

from copy import copy

from stelknop.circuits import names
from stelknop.verify.logic.claims import Lemma
from stelknop.verify.logic.conditions import Expr, all_of, any_of, indices
from stelknop.verify.machine.lemmas.holding import rail_stretch
from stelknop.verify.machine.lemmas.signals import conditions_met, nothing_drops
from stelknop.verify.machine.machine import Machine
from stelknop.verify.machine.world import World


def spare_lemmas(machine: Machine) -> tuple[Lemma, ...]:
    world = copy(machine.world)
    world.lemmas = []
    for index in indices(_unmoved(machine)):
        name = machine.bits[index]
        world.lemma(f"{name} never changes", world.bit(name).be(bool(machine.start >> index & 1)))
    _signals(world)
    _insulated(world)
    return tuple(world.lemmas)


def _signals(world: World) -> None:
    released = {route for flow in world.design.instrument.flows if flow.build for route in flow.routes}
    stellers: dict[str, list[str]] = {}
    for route, arm in world.design.arm_of.items():
        if world.design.by_lever(route):
            continue
        stellers.setdefault(arm.steller, []).append(route)
        if route not in released:
            nothing_drops(world, route)
        met = all_of(conditions_met(world, route))
        world.lemma(f"{route} passes the first stop on its conditions", world.at(route, 45).implies(met))
        for unit, position in world.design.needs[route].items():
            if unit.motor:
                reported = world.at(route) & world.up(names.controlemagneet(unit.name))
                lies = all_of(world.lies(point, position) for point in unit.members)
                world.lemma(f"{unit.name} lies as is reported to {route}", reported.implies(lies))
    for steller, routes in stellers.items():
        out = any_of([world.up(names.motor(steller)), *map(world.arm, routes)])
        world.lemma(f"{steller} runs back before its knob is back", out.implies(world.any_at(routes, 45)))


def _insulated(world: World) -> None:
    """FR8: a route that is let go while its train is on the rail leaves the points to the wisselknopsper."""
    design = world.design
    insulated = {point for knob in design.knobs if knob.insulated for point in knob.works}
    for name in (name for name in design.routes if not design.by_lever(name)):
        train, rail = world.trains[name], rail_stretch(world, name)
        if name in design.held and rail is not None and insulated.issuperset(train.course.points):
            held = world.at(name, 45) | train.head[rail]
            world.lemma(f"{name} is held until its train is on the rail", train.present.implies(held))
            for point, lie in train.course.points.items():
                still = world.thrown(design.units[point], lie) & world.lies(point, lie)
                world.lemma(f"{point} lies still under {name}", train.needs[point].implies(still))


def _unmoved(machine: Machine) -> int:
    """Returns the bits that stay as at rest, even if each bit that can change has both values at once."""
    moved = 0
    todo = [event for event in machine.events if event.actor.is_proved]
    while True:
        may_be_set, may_be_clear = machine.start | moved, ~machine.start | moved
        left = []
        for event in todo:
            if _may_hold(event.guard, may_be_set, may_be_clear):
                moved |= event.after(machine.start) ^ machine.start
            else:
                left.append(event)
        if len(left) == len(todo):
            return ~moved & ((1 << len(machine.bits)) - 1)
        todo = left


def _may_hold(condition: Expr, may_be_set: int, may_be_clear: int) -> bool:
    conj, pos, neg, rest = condition
    parts = (_may_hold(part, may_be_set, may_be_clear) for part in rest)
    if conj:
        return not (pos & ~may_be_set or neg & ~may_be_clear) and all(parts)
    return bool(pos & may_be_set or neg & may_be_clear) or any(parts)
