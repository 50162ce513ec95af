"""Lemmas about the arms, and about the distant in dubbele trekking."""

from collections.abc import Iterator

from stelknop.circuits import names
from stelknop.circuits.standard.koppel import part_conditions
from stelknop.verify.logic.conditions import Expr, all_of
from stelknop.verify.machine.lemmas.trekking import falls_with_it, losable
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    design = world.design
    for arm in dict.fromkeys(design.arm_of.values()):
        held = world.up(names.arm(arm.name)).implies(world.any_at(arm.routes, 45))
        world.lemma(f"arm {arm.name} is at danger before its knob is back", held, sealed=True)
        if world.can_slip(arm.name):
            by_lever = design.by_lever(arm.routes[0])
            driver = world.lever(arm.signal) if by_lever else world.up(names.motor(arm.steller))
            taken_up = world.slipped(arm.name).implies(driver)
            world.lemma(f"arm {arm.name} is taken up again when it is worked back", taken_up, sealed=True)
    if design.station.practice.arm_proof == "veiligmelding":
        # DT3: the knob at 90° says that the arm is clear only because nothing can have dropped it.
        within = (route for distant in design.distants for route in distant.within)
        for route in (route for route in within if not design.by_lever(route)):
            nothing_drops(world, route, falls_with_it(world, route) if losable(world, route) else None)


def nothing_drops(world: World, route: str, otherwise: Expr | None = None) -> None:
    """States that a worked arm stays up.

    `otherwise` is what holds instead, where the arm has a condition that its route does not lock.
    """
    arm = world.design.arm_of[route]
    worked = world.at(route, 90) | (world.at(route, 60) & world.up(names.motor(arm.steller)))
    met = worked.implies(all_of(conditions_met(world, route)))
    claim = met & (otherwise or ~(world.at(route, 60) & world.slipped(arm.name)))
    world.lemma(f"nothing drops the arm of {route}", claim, sealed=True)


def conditions_met(world: World, route: str) -> Iterator[Expr]:
    """Yields that the route's points lie right and are locked, and that their magnets and relays say so."""
    design = world.design
    for post in design.routes[route].helpers:
        yield world.up(names.part_relay(post, route))
        for part, state in part_conditions(design, route, post):
            yield from (world.up(each).be(bool(state)) for each in (part, *world.repeaters.get(part, ())))
    for unit, position in design.needs[route].items():
        yield from (world.lies(point, position) for point in unit.members)
        if unit.post != design.routes[route].post:
            continue
        if unit.lock is None:
            magnet = names.controlemagneet(unit.name)
            yield from map(world.up, (magnet, *world.repeaters.get(magnet, ())))
        else:
            yield ~world.key_is_out(unit, position) & ~world.up(names.lock_magnet(unit, position))
            if unit.lock == "grendel":
                yield world.up(names.grendel_relay(unit, position))
