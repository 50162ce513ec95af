"""What is worked on the spot: hand points with their keys and grendels, and barriers."""

from stelknop.circuits import names
from stelknop.design.knobs import lock_name
from stelknop.design.model import Unit
from stelknop.station.elements import POSITIONS, Barrier, Position
from stelknop.verify.machine.frame import held_by, throw
from stelknop.verify.machine.machine import Need, unit_scope
from stelknop.verify.machine.world import World


def declare(world: World) -> None:
    """At rest a unit lies normal, so the key that would lock it reverse is out."""
    for unit, position in world.design.locks:
        world.show(
            names.lock(unit, position),
            world.bit(names.lock(unit, position), position == "reverse"),
            "in",
            "out",
        )


def build(world: World) -> None:
    design = world.design
    for unit, position in design.locks:
        _lock(world, unit, position)
    for unit in dict.fromkeys(unit for unit in design.units.values() if unit.lock):
        locks = [names.lock(unit, position) for position in POSITIONS if (unit, position) in design.locks]
        for position in POSITIONS:
            throw(world, unit, position, [Need(world.up(lock), f"{lock} locks it") for lock in locks])
    for point in design.units:
        normal, reverse = (world.lies(point, position) for position in POSITIONS)
        world.shows[names.blades(point)] = {
            "normal": normal,
            "reverse": reverse,
            "moving": ~normal & ~reverse,
        }
    for spot, barrier in design.station.track.every(Barrier):
        down = world.bit(names.barrier(barrier.name))
        over = [route.name for route in design.routes.values() if spot in route.spots]
        needs = [Need(down, "they are open")]
        needs += (Need(~world.at(route), f"{route} is set") for route in over if design.station.mechanical)
        world.event(("close", barrier.name), "operator", [Need(~down, "they are closed")], down, over)
        world.event(("open", barrier.name), "operator", needs, ~down, over, retreat=True)
        world.show(names.barrier(barrier.name), down, "open", "closed")


def _lock(world: World, unit: Unit, position: Position) -> None:
    lock, name, scope = names.lock(unit, position), lock_name(unit, position), [unit_scope(unit.name)]
    out = world.up(lock)
    needs = [Need(~out, f"{lock} is out already")]
    if world.design.station.mechanical:
        ours = (nok for nok in world.nokken if world.knob_in[nok.field].kind == "lock")
        needs += (held_by(world, nok) for nok in ours if world.knob_in[nok.field].name == name)
    else:
        magnet, button = names.lock_magnet(unit, position), world.up(names.lock_button(unit, position))
        needs.append(Need(world.up(magnet), f"{magnet} holds it", magnet))
        world.event(("press", "button", name), "operator", [Need(~button, "it is pressed")], button, scope)
        world.event(
            ("release", "button", name), "operator", [Need(button, "it is not pressed")], ~button, scope
        )
        world.show(names.lock_button(unit, position), button, "released", "pressed")
    world.event(("unlock", name), "operator", needs, out, scope)
    lying = Need(world.thrown(unit, position), f"{unit.name} does not lie {position}")
    world.event(("lock", name), "operator", [Need(out, f"{lock} is in already"), lying], ~out, scope)
