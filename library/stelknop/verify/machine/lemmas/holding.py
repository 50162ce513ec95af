"""Trains, and the route holding that keeps the points still under them (AR4, AR5)."""

from itertools import pairwise

from stelknop.circuits import names
from stelknop.design.model import RelaySet
from stelknop.verify.logic.conditions import Expr, all_of
from stelknop.verify.machine.trains import in_the_way
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    for knob in world.design.frame.knobs:
        if names.noodknop(knob) in world.netlist.parts:
            world.lemma(f"noodknop {knob.field} stays sealed", ~world.up(names.noodknop(knob)))
    waits_for = {route: in_the_way(world, route) for route in world.trains}
    for route, train in world.trains.items():
        order = [*pairwise(train.head), *pairwise(train.tail)]
        order += zip(train.before_tail, train.tail, strict=True)
        in_order = all_of(later.implies(earlier) for earlier, later in order)
        world.lemma(f"the train on {route} goes stretch by stretch", in_order, sealed=True, late=True)
        world.lemma(f"{route} is held for its train", train.running.implies(world.at(route, 45)))
        world.lemma(f"the blades lie for the train on {route}", train.running.implies(world.leads(route)))
        for unit, position in world.design.needs[route].items():
            if unit.lock:
                world.lemma(
                    f"{unit.name} stays locked for {route}",
                    ~(train.running & world.up(names.lock(unit, position))),
                )
        world.lemma(f"{route} is used only while it is set", train.used.implies(world.at(route)))
        world.lemma(
            f"the train on {route} passed on this setting",
            (train.present & world.at(route)).implies(train.used),
        )
        for other in waits_for[route]:
            if other != route:
                world.lemma(f"{route} waits for {other}", ~(world.at(route) & world.trains[other].present))
                if route in waits_for[other]:
                    world.lemma(
                        f"{route} and {other} take turns", ~(train.present & world.trains[other].present)
                    )
    for relays in world.design.relay_sets:
        _rail(world, relays)


def on_or_past_rail(world: World, route: str) -> Expr:
    train = world.trains[route]
    rail = train.reaches[world.design.set_of[route].rails[route].part]
    return train.used & (~train.present | train.head[rail])


def _rail(world: World, relays: RelaySet) -> None:
    r1, r2, r3 = (world.up(names.relay(number, relays)) for number in (1, 2, 3))
    for route in relays.rails:
        on, reached = world.at(route, 20), on_or_past_rail(world, route)
        world.lemma(f"relay 3 has seen the train on {route}", (on & r3).implies(reached))
        world.lemma(
            f"only the train on {route} drops relay 1 after relay 2 is up", (on & r2 & ~r1).implies(reached)
        )
        world.lemma(
            f"relays 1 and 3 are up only behind the train on {route}",
            ~(on & r1 & r3 & world.trains[route].running),
        )
        if world.design.station.electrified:
            switched = world.up(names.switching_relay(route))
            world.lemma(
                f"the AC of {route} is on before its relays are up", (on & (r1 | r2)).implies(switched)
            )
            for other in relays.rails:
                if other != route:
                    world.lemma(f"only {route} has the AC on", ~(on & world.up(names.switching_relay(other))))
