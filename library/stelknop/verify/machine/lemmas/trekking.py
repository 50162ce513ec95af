"""Lemmas about a dubbele trekking without arm contacts (DT3), under an arm that can be dropped (DT4)."""

from stelknop.circuits import names
from stelknop.circuits.standard.automatic import block_relays
from stelknop.circuits.standard.sper import proved_with
from stelknop.circuits.standard.tracks import arm_detectors
from stelknop.verify.logic.conditions import Expr, all_of
from stelknop.verify.machine.world import World


def losable(world: World, route: str) -> list[tuple[Expr, Expr]]:
    """Returns the conditions that the route does not lock, as they are outside and to the koppelstroom."""
    design = world.design
    post = design.routes[route].post
    barriers = [name for name in design.barriers_on[route] if design.barrier_posts[name] == post]
    found = [(world.barriers_closed(name), world.up(names.barrier_relay(name))) for name in barriers]
    found += (
        (~world.up(names.detector(detector)), world.up(names.track_relay(detector)))
        for detector in design.detectors
        if names.track_relay(detector) in arm_detectors(design, route)
    )
    found += ((world.up(relay), world.up(relay)) for relay in block_relays(design, route))
    for hold in (hold for hold in design.instrument.holds if route in hold.routes and not hold.wired):
        closed = world.up(names.afzetcontact(hold.venster)).be(hold.blocked)
        found.append((closed, closed))
    return found


def falls_with_it(world: World, route: str) -> Expr:
    """Returns the claim that the distant has fallen, and is reported so, before a lost condition is back."""
    design, conditions = world.design, losable(world, route)
    slipped = world.slipped(design.arm_of[route].name)
    restored = world.at(route, 60) & slipped & all_of(outside for outside, _ in conditions)
    seen = all_of((world.arm(route) & world.at(route) & out).implies(inside) for out, inside in conditions)
    return seen & ~(slipped & world.arm(route)) & restored.implies(reported_at_danger(world, route))


def reported_at_danger(world: World, route: str) -> Expr:
    """Returns the condition that the veiligmelding is up, and no distant of it is clear or clearing."""
    design = world.design
    distants = proved_with(design, route)
    parts = [names.arm(arm.name) for name in distants for arm in design.arms_on[name]]
    parts += (relay for name in distants if (relay := names.distant_relay(name)) in world.netlist.parts)
    reported = world.up(names.veiligmelding(design.knob_of(route)))
    return reported & all_of(~world.up(part) for part in parts)
