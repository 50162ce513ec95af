"""The knobs, the nokken and the locks. All of this holds whatever is done with the noodknop."""

from itertools import pairwise

from stelknop.circuits import names
from stelknop.station.elements import Barrier
from stelknop.verify.machine.coils import lever
from stelknop.verify.machine.frame import nok_holds
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    design = world.design
    for knob in design.frame.knobs:
        for low, high in pairwise(world.stops) if knob.routes else ():
            claim = world.angle(knob, high).implies(world.angle(knob, low))
            world.lemma(
                f"knob {knob.field} passes {low}° on its way to {high}°", claim, firm=True, sealed=True
            )
        if knob.kind == "lever":
            routes = [route for arm in design.arms_on[knob.name] for route in arm.routes]
            claim = lever(world, knob.name).implies(world.any_at(routes))
            world.lemma(f"lever {knob.name} is pulled only with a krukje turned", claim, sealed=True)
    # The paths of the netlist were pruned on the strength of these, so they are firm.
    for nok in world.nokken:
        if nok.purpose == "exclusion" or nok.position:
            kept = nok_holds(world, nok) if nok.position else ~world.at(nok.target)
            world.lemma(
                f"nok {nok.id} holds", world.at(nok.route or "").implies(kept), firm=True, sealed=True
            )
    for unit, position in design.locks:
        claim = world.up(names.lock(unit, position)) | world.thrown(unit, position)
        world.lemma(f"{unit.name} is locked only where it lies", claim, sealed=True)
    for spot, barrier in design.station.track.every(Barrier) if design.station.mechanical else ():
        over = world.any_at(route.name for route in design.routes.values() if spot in route.spots)
        claim = over.implies(world.bit(names.barrier(barrier.name)))
        world.lemma(f"a krukje keeps barriers {barrier.name} closed", claim, sealed=True)
    for point in design.units:
        claim = ~(world.lies(point, "normal") & world.lies(point, "reverse"))
        world.lemma(f"{point} lies one way at most", claim, sealed=True)
