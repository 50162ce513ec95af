"""The operator at the frame: knobs, krukjes and levers move when no nok and no armature stops them."""

from collections.abc import Iterator
from itertools import pairwise

from stelknop.circuits import names
from stelknop.design.model import Knob, Nok, Unit
from stelknop.station.elements import POSITIONS, Barrier, Position
from stelknop.verify.logic.conditions import TRUE, Expr, all_of
from stelknop.verify.machine import block, trains
from stelknop.verify.machine.coils import lever
from stelknop.verify.machine.machine import Need, unit_scope
from stelknop.verify.machine.world import World


def declare(world: World) -> None:
    """The apparatus takes the lowest bits. Trains have most, and masks without theirs then stay short."""
    for route in world.design.routes:
        for stop in world.stops:
            world.at(route, stop)
    for point, unit in world.design.units.items():
        for position in POSITIONS:
            world.thrown(unit, position)
            world.lies(point, position)
    for part in world.netlist.parts.values():
        if part.kind in ("magnet", "relay", "motorrelais", "motor", "arm"):
            world.up(part.id)


def build(world: World) -> None:
    design = world.design
    if design.station.mechanical:
        world.assumed.add("levers")
    meets: dict[str, list[Nok]] = {route: [] for route in design.routes}
    on_field: dict[int, list[Nok]] = {knob.field: [] for knob in design.frame.knobs}
    for nok in world.nokken:
        on_field[nok.field].append(nok)
        if nok.liniaal is not None:
            for route in (nok.route, nok.target) if nok.purpose == "exclusion" else (nok.route,):
                meets[route or ""].append(nok)
    for knob in design.frame.knobs:
        if knob.kind == "signal":
            _signal_knob(world, knob, meets, {nok.purpose: nok for nok in on_field[knob.field]})
        elif knob.kind == "point":
            _point_knob(world, knob, on_field[knob.field])
        elif knob.kind == "lever":
            _lever(world, knob.name, on_field[knob.field])


def stopped(nok: Nok) -> str:
    return f"nok {nok.id} (liniaal {nok.liniaal}, field {nok.field})"


def nok_holds(world: World, nok: Nok) -> Expr:
    """What a point or flank nok makes sure of while its route is set."""
    unit = nok_unit(world, nok)
    position = nok.position or "normal"
    return ~world.up(names.lock(unit, position)) if unit.lock else world.thrown(unit, position)


def nok_unit(world: World, nok: Nok) -> Unit:
    return world.design.units[world.knob_in[nok.field].works[0]]


def _signal_knob(world: World, knob: Knob, meets: dict[str, list[Nok]], on_shaft: dict[str, Nok]) -> None:
    shown = {"0": ~world.angle(knob, 1)}
    for throw, route in knob.routes.items():
        own = {"0": ~world.at(route)}
        for low, high in pairwise((0, *world.stops)):
            stands = world.at(route, high) & ~world.angle(knob, high + 1)
            shown[f"{throw} {high}"] = own[str(high)] = stands
            onto, off = (f"knob {knob.field} is not one stop from {to}° for {route}" for to in (high, low))
            needs = [Need((world.at(route, low) if low else TRUE) & ~world.angle(knob, high), onto)]
            needs += _onwards(world, knob, route, low, meets[route], on_shaft)
            effect = world.angle(knob, high) & (TRUE if low else world.side(route))
            world.event(("turn", route, str(high)), "operator", needs, effect, [route])
            needs = [Need(stands, off), *_back(world, knob, route, high, meets[route], on_shaft)]
            effect = ~world.angle(knob, high)
            if not low and len(knob.routes) == 2:
                effect &= ~world.side(knob.routes["right"])
            world.event(("turn", route, str(low)), "operator", needs, effect, [route], retreat=True)
        world.shows[f"route {route}"] = own
    world.shows[names.knob(knob)] = shown
    if names.noodknop(knob) in world.netlist.parts:
        button, field, routes = world.up(names.noodknop(knob)), str(knob.field), knob.routes.values()
        world.event(("press", "noodknop", field), "sealed", [Need(~button, "it is pressed")], button, routes)
        world.event(
            ("release", "noodknop", field), "sealed", [Need(button, "it is not pressed")], ~button, routes
        )
        world.show(names.noodknop(knob), button, "released", "pressed")


def _onwards(
    world: World, knob: Knob, route: str, low: int, nokken: list[Nok], on_shaft: dict[str, Nok]
) -> Iterator[Need]:
    if not low:
        for nok in nokken:
            if nok.purpose == "exclusion":
                rival = nok.target if nok.route == route else nok.route or ""
                yield Need(~world.at(rival), f"{stopped(nok)} stops it: {rival} is set")
            elif nok.position:
                state = "locked" if nok_unit(world, nok).lock else "laid"
                yield Need(
                    nok_holds(world, nok),
                    f"{stopped(nok)} stops it: {nok.target} is not {state} {nok.position}",
                )
        yield from block.frame_needs(world, route, "set")
        yield from trains.operators_word(world, route)
        for spot, barrier in (
            world.design.station.track.every(Barrier) if world.design.station.mechanical else ()
        ):
            if spot in world.design.routes[route].spots:
                yield Need(world.bit(names.barrier(barrier.name)), f"barriers {barrier.name} are open")
    elif "koppel" in on_shaft and (low == 60 or (low == 30 and world.design.station.practice.first_stop)):
        magnet, stop = names.koppelstroommagneet(knob), "first" if low == 30 else "second"
        yield Need(
            world.up(magnet), f"the {stop} stop of nok 124 ({on_shaft['koppel'].id}) meets {magnet}", magnet
        )


def _back(
    world: World, knob: Knob, route: str, high: int, nokken: list[Nok], on_shaft: dict[str, Nok]
) -> Iterator[Need]:
    if high != next(stop for stop in world.stops if stop >= 45):
        return
    if nok := on_shaft.get("sper"):
        magnet = names.spermagneet(knob)
        yield Need(world.up(magnet), f"nok {nok.number} ({nok.id}) meets {magnet}", magnet)
    for nok in nokken:
        if nok.purpose == "release":
            yield Need(~lever(world, nok.target), f"{stopped(nok)} stops it: lever {nok.target} is pulled")
    yield from block.frame_needs(world, route, "returned")
    if route not in world.design.held:
        world.assumed.add("waits")
        yield Need(~world.trains[route].running, "the operator waits for the train", assumed=True)


def _point_knob(world: World, knob: Knob, nokken: list[Nok]) -> None:
    unit = world.design.units[knob.works[0]]
    for position in POSITIONS:
        needs = [held_by(world, nok) for nok in nokken if nok.position != position]
        if knob.insulated:
            magnet = names.wisselknopsper(unit.name)
            needs.append(Need(world.up(magnet), f"{magnet} holds the knob", magnet))
        throw(world, unit, position, needs)
    world.shows[names.knob(knob)] = {position: world.thrown(unit, position) for position in POSITIONS}


def throw(world: World, unit: Unit, position: Position, needs: list[Need]) -> None:
    lies = world.thrown(unit, position)
    needs = [Need(~lies, f"{unit.name} already lies {position}"), *needs]
    world.event(("throw", unit.name, position), "operator", needs, lies, [unit_scope(unit.name)])


def held_by(world: World, nok: Nok) -> Need:
    return Need(~world.at(nok.route or ""), f"{stopped(nok)} holds it: {nok.route} is set")


def _lever(world: World, signal: str, nokken: list[Nok]) -> None:
    pulled = lever(world, signal)
    routes = [route for arm in world.design.arms_on[signal] for route in arm.routes]
    releases = {nok.route: nok for nok in nokken}
    for route in routes:
        needs = [Need(~pulled, "it is pulled already"), *block.frame_needs(world, route, "cleared")]
        if route in releases:
            needs.insert(0, Need(world.at(route), f"{stopped(releases[route])} holds it: {route} is not set"))
        effect = all_of([pulled, *block.latched_by(world, route)])
        world.event(("pull", signal), "operator", needs, effect, [route])
    world.event(
        ("replace", signal), "operator", [Need(pulled, "it is not pulled")], ~pulled, routes, retreat=True
    )
    world.show(f"lever {signal}", pulled, "normal", "pulled")
