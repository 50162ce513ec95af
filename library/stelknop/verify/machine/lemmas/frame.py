"""Lemmas about the knobs, the nokken and the locks. They hold whatever is done with the noodknop."""

from itertools import pairwise

from stelknop.circuits import names
from stelknop.circuits.flow import meshed_routes
from stelknop.verify.logic.conditions import all_of
from stelknop.verify.machine.frame import nok_holds
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    design = world.design
    _knobs(world)
    _nokken(world)
    for unit, position in design.locks:
        claim = world.key_is_out(unit, position) | world.thrown(unit, position)
        world.lemma(f"{unit.name} is locked only where it lies", claim, sealed=True)
    for point in design.units:
        claim = ~(world.lies(point, "normal") & world.lies(point, "reverse"))
        world.lemma(f"{point} lies one way at most", claim, sealed=True)
    _levers(world)


def _knobs(world: World) -> None:
    for knob in (knob for knob in world.design.knobs if knob.routes):
        if len(knob.routes) == 2:
            both_ways = all_of(world.side(knob, route) for route in knob.routes.values())
            world.lemma(f"knob {knob.name} is turned one way at most", ~both_ways, firm=True, sealed=True)
        for low, high in pairwise(knob.stops):
            claim = world.angle(knob, high).implies(world.angle(knob, low))
            world.lemma(
                f"knob {knob.address} passes {low}° on its way to {high}°", claim, firm=True, sealed=True
            )


def _nokken(world: World) -> None:
    """These lemmas are firm, because the paths of the netlist were pruned on the strength of them."""
    for nok in world.nokken:
        if nok.route and (nok.purpose == "exclusion" or nok.position):
            kept = nok_holds(world, nok) if nok.position else ~world.at(nok.target, post=nok.post)
            world.lemma(
                f"nok {nok.id} holds",
                world.at(nok.route, post=nok.post).implies(kept),
                firm=True,
                sealed=True,
            )
    for route in meshed_routes(world.design):
        claim = world.up(names.switching_relay(route)).implies(world.at(route))
        world.lemma(
            f"the inschakelrelais of {route} is up only while it is set", claim, firm=True, sealed=True
        )


def _levers(world: World) -> None:
    design = world.design
    for knob in (knob for knob in design.knobs if knob.kind == "lever"):
        routes = [route for arm in design.arms_on[knob.name] for route in arm.routes]
        claim = world.lever(knob.name).implies(world.any_at(routes))
        world.lemma(f"lever {knob.name} is pulled only with a krukje turned", claim, sealed=True)
    for route, needs in design.needs.items():
        for unit in (unit for unit in needs if unit.motor and design.by_lever(route)):
            lies = all_of(world.lies(point, needs[unit]) for point in unit.members)
            claim = world.at(route).implies(lies)
            world.lemma(f"the krukje of {route} waits for the blades of {unit.name}", claim, sealed=True)
    for route, barriers in design.barriers_on.items():
        for name in (name for name in barriers if design.has_levers(design.barrier_posts[name])):
            claim = world.at(route, post=design.barrier_posts[name]).implies(world.barriers_closed(name))
            world.lemma(f"the krukje of {route} keeps barriers {name} closed", claim, sealed=True)
