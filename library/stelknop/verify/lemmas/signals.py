"""Arms, and the distant in dubbele trekking."""

from stelknop.circuits import names
from stelknop.design.model import Distant
from stelknop.verify.logic import all_of
from stelknop.verify.model.coils import lever, slip
from stelknop.verify.model.world import World


def state(world: World) -> None:
    design = world.design
    for arm in dict.fromkeys(design.arm_of.values()):
        up = world.up(names.arm(arm.name))
        world.lemma(
            f"arm {arm.name} is at danger before its knob is back",
            up.implies(world.any_at(arm.routes, 45)),
            sealed=True,
        )
        if f"{names.arm(arm.name)} slipped" in world.bits:
            driver = (
                lever(world, arm.signal) if design.station.mechanical else world.up(names.motor(arm.steller))
            )
            world.lemma(
                f"arm {arm.name} is taken up again when it is worked back",
                slip(world, arm).implies(driver),
                sealed=True,
            )
    for distant in design.distants:
        if (
            distant.within
            and design.station.practice.arm_proof == "veiligmelding"
            and not design.station.mechanical
        ):
            _by_veiligmelding(world, distant)


def _by_veiligmelding(world: World, distant: Distant) -> None:
    """DT3: the knob at 90° says that the arm is clear only because nothing can have dropped it."""
    design = world.design
    for route in distant.within:
        arm = design.arm_of[route]
        kept = []
        for unit, position in design.needs[route].items():
            kept += (world.lies(point, position) for point in unit.members)
            if unit.lock is None:
                magnet = names.controlemagneet(unit.name)
                kept += (
                    world.up(p)
                    for p in world.netlist.parts
                    if p == magnet or p.startswith(f"repeater {magnet} no. ")
                )
            else:
                lock = names.lock(unit, position)
                kept += (~world.up(lock), ~world.up(names.lock_magnet(lock)))
                kept += [world.up(names.lock_relay(lock))] if unit.lock == "grendel" else []
        worked = world.at(route, 90) | (world.at(route, 60) & world.up(names.motor(arm.steller)))
        claim = worked.implies(all_of(kept)) & ~(world.at(route, 60) & slip(world, arm))
        world.lemma(f"nothing drops the arm of {route}", claim, sealed=True)
