"""What is worked on the spot: hand points with their keys and grendels, and barriers."""

from stelknop.circuits import names
from stelknop.design.knobs import lock_name
from stelknop.design.model import Unit
from stelknop.station.elements import POSITIONS, Barrier, Position
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.events import Actor, Need, Scope
from stelknop.verify.machine.frame import POSITION_WORDS, held_by, magnet_is_up, push_button, throw
from stelknop.verify.machine.world import World
from stelknop.words import Words


def declare(world: World) -> None:
    for lock in world.design.locks:
        world.show(names.lock(*lock), world.key_is_out(*lock), "in", "out")


def build(world: World) -> None:
    design = world.design
    for unit, position in design.locks:
        _lock(world, unit, position)
    for unit in dict.fromkeys(unit for unit in design.units.values() if unit.lock):
        _hand_point(world, unit)
    for point in design.units:
        normal, reverse = world.lies(point, "normal"), world.lies(point, "reverse")
        world.shows[names.blades(point)] = {
            "normal": normal,
            "reverse": reverse,
            "moving": ~normal & ~reverse,
        }
    for name in dict.fromkeys(barrier.name for _, barrier in design.station.track.every(Barrier)):
        _barriers(world, name)


def _hand_point(world: World, unit: Unit) -> None:
    keys_are_out = []
    for position in POSITIONS:
        if (unit, position) in world.design.locks:
            in_dutch = f"{'het slot' if unit.lock == 'key' else 'de grendel'} {lock_name(unit, position)}"
            why = Words(f"{in_dutch} sluit het af", f"{names.lock(unit, position)} locks it")
            keys_are_out.append(Need(world.key_is_out(unit, position), why))
    for position in POSITIONS:
        throw(world, unit, position, keys_are_out)


def _lock(world: World, unit: Unit, position: Position) -> None:
    lock, name, scope = names.lock(unit, position), lock_name(unit, position), Scope(points=unit.members)
    out = world.key_is_out(unit, position)
    needs = [Need(~out, Words(f"{lock} is al uit", f"{lock} is out already"))]
    for nok in world.nokken:
        knob = world.knob_in[nok.field_id]
        if knob.kind == "lock" and knob.name == name:
            needs.append(held_by(world, nok))
    magnet = names.lock_magnet(unit, position)
    if magnet in world.netlist.parts:
        needs.append(Need(world.up(magnet), Words(f"{magnet} houdt hem vast", f"{magnet} holds it"), magnet))
        commands = Command(Verb.PRESS_BUTTON, name), Command(Verb.RELEASE_BUTTON, name)
        push_button(world, names.lock_button(unit, position), commands, Actor.OPERATOR, scope)
    world.event(Command(Verb.UNLOCK, name), Actor.OPERATOR, needs, out, scope)
    how = POSITION_WORDS[position]
    needs = [
        Need(out, Words(f"{lock} is al in", f"{lock} is in already")),
        Need(
            world.thrown(unit, position),
            Words(f"{unit.name} ligt niet {how.nl}", f"{unit.name} does not lie {how.en}"),
        ),
    ]
    world.event(Command(Verb.LOCK, name), Actor.OPERATOR, needs, ~out, scope)


def _barriers(world: World, name: str) -> None:
    """A level crossing over several tracks has one set of barriers."""
    design = world.design
    closed = world.barriers_closed(name)
    over = Scope.of_routes(route for route, barriers in design.barriers_on.items() if name in barriers)
    to_close = [Need(~closed, Words("zij zijn al gesloten", "they are closed"))]
    world.event(Command(Verb.CLOSE, name), Actor.OPERATOR, to_close, closed, over)
    to_open = [Need(closed, Words("zij zijn al open", "they are open"))]
    post = design.barrier_posts[name]
    for route in over.routes if design.has_levers(post) else ():
        to_open.append(Need(~world.at(route, post=post), Words(f"{route} is ingesteld", f"{route} is set")))
    to_open += magnet_is_up(world, names.boomsper(name), Words("de bomen", "the barriers"))
    world.event(Command(Verb.OPEN, name), Actor.OPERATOR, to_open, ~closed, over, retreat=True)
    world.show(names.barrier(name), closed, "open", "closed")
