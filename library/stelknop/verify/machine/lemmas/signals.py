"""Lemmas about the arms, and about the distant in dubbele trekking."""

from collections.abc import Iterator

from stelknop.circuits import names
from stelknop.verify.logic.conditions import Expr, all_of
from stelknop.verify.machine.lemmas.trekking import falls_with_it, losable
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    design, mechanical = world.design, world.design.station.mechanical
    for arm in dict.fromkeys(design.arm_of.values()):
        held = world.up(names.arm(arm.name)).implies(world.any_at(arm.routes, 45))
        world.lemma(f"arm {arm.name} is at danger before its knob is back", held, sealed=True)
        if world.can_slip(arm.name):
            driver = world.lever(arm.signal) if mechanical else world.up(names.motor(arm.steller))
            taken_up = world.slipped(arm.name).implies(driver)
            world.lemma(f"arm {arm.name} is taken up again when it is worked back", taken_up, sealed=True)
    if design.station.practice.arm_proof == "veiligmelding" and not mechanical:
        # DT3: the knob at 90° says that the arm is clear only because nothing can have dropped it.
        for route in (route for distant in design.distants for route in distant.within):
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
    for unit, position in world.design.needs[route].items():
        yield from (world.lies(point, position) for point in unit.members)
        if unit.lock is None:
            magnet = names.controlemagneet(unit.name)
            yield from map(world.up, (magnet, *world.repeaters.get(magnet, ())))
        else:
            yield ~world.key_is_out(unit, position) & ~world.up(names.lock_magnet(unit, position))
            if unit.lock == "grendel":
                yield world.up(names.grendel_relay(unit, position))
