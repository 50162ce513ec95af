"""Lemmas about the route holding that keeps the points still under a train (AR4, AR5)."""

from stelknop.circuits import names
from stelknop.design.model import RelaySet
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.conditions import FALSE, Expr, all_of, any_of
from stelknop.verify.machine.lemmas.trekking import reported_at_danger
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    for knob in world.design.knobs:
        if names.noodknop(knob) in world.netlist.parts:
            world.lemma(f"noodknop {knob.address} stays sealed", ~world.up(names.noodknop(knob)))
    for train in world.traffic.routes:
        _held(world, train)
    for relays in world.design.relay_sets:
        _relay_set(world, relays)


def holds_its_route(world: World, route: str) -> Expr:
    """Returns the condition that a route's train keeps the operator from releasing it.

    That lasts until the train is past its rail. For most routes it is enough to know that it lasts until the
    train is past the points, because the operator looks at the rest of the track before the next route.
    """
    train, rail = world.trains[route], rail_stretch(world, route)
    if rail is not None and route in world.design.held and train in world.promises.seen_by_apparatus:
        return train.not_past(rail) | train.running
    return train.running


def _held(world: World, train: Train) -> None:
    route = train.name
    held = world.at(route, 45) & train.used
    world.lemma(f"{route} is held for its train", holds_its_route(world, route).implies(held))
    world.lemma(f"the blades lie for the train on {route}", train.running.implies(world.traffic.leads[route]))
    for unit, position in world.design.needs[route].items():
        if unit.lock:
            claim = ~(train.running & world.key_is_out(unit, position))
            world.lemma(f"{unit.name} stays locked for {route}", claim)
    if train.course.overlap:
        locked = world.design.routes[route].locked
        lying = all_of(
            world.lies(*lie) for lie in train.course.overlap_points.items() if lie in locked.items()
        )
        keys_in = (~world.key_is_out(*need) for need in world.design.needs[route].items() if need[0].lock)
        claim = train.present.implies(all_of([world.at(route, 45), lying, *keys_in]))
        world.lemma(f"{route} stays set until its train has stopped", claim)


def has_been_cleared(world: World, route: str) -> Expr:
    """Returns the condition that the route's arm is clear, or that its relays remember that it was.

    Relay 2 remembers it. At an electric frame the veiligmelding tells it so.
    """
    remembered = []
    if relays := world.design.set_of.get(route):
        remembered.append(world.up(names.relay(2, relays)))
        if not world.design.by_lever(route):
            remembered.append(~reported_at_danger(world, route))
    return (world.at(route) & world.arm(route)) | (world.at(route, 20) & any_of(remembered))


def rail_stretch(world: World, route: str) -> int | None:
    """Returns the stretch in which a route's train meets its insulated rail, if it has one."""
    relays = world.design.set_of.get(route)
    return world.trains[route].first_stretch_on(names.detector(relays.rails[route])) if relays else None


def has_reached_rail(world: World, route: str) -> Expr:
    """Returns the condition that the train of this setting of the route is on its rail, or beyond it."""
    train, rail = world.trains[route], rail_stretch(world, route)
    return FALSE if rail is None else train.used & (~train.present | train.head[rail])


def has_left_rail(world: World, route: str) -> Expr:
    """Returns the condition that no train of the route is on its rail or short of it."""
    train, rail = world.trains[route], rail_stretch(world, route)
    return ~train.present if rail is None else ~train.not_past(rail)


def _relay_set(world: World, relays: RelaySet) -> None:
    r1, r2, r3 = (world.up(names.relay(number, relays)) for number in (1, 2, 3))
    for route in relays.rails:
        is_on, reached = world.at(route, 20), has_reached_rail(world, route)
        world.lemma(f"relay 3 has seen the train on {route}", (is_on & r3).implies(reached))
        claim = (is_on & r2 & ~r1).implies(reached)
        world.lemma(f"only the train on {route} drops relay 1 after relay 2 is up", claim)
        claim = ~(is_on & r1 & r3 & holds_its_route(world, route))
        world.lemma(f"relays 1 and 3 are up only behind the train on {route}", claim)
        if world.design.station.electrified:
            switched = world.up(names.switching_relay(route))
            claim = (is_on & (r1 | r2)).implies(switched)
            world.lemma(f"the AC of {route} is on before its relays are up", claim)
            others = (world.up(names.switching_relay(other)) for other in relays.rails if other != route)
            world.lemma(f"only {route} has the AC on", is_on.implies(all_of(~relay for relay in others)))
