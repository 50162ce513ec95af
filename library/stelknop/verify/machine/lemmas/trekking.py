"""A dubbele trekking without arm contacts (DT3), under a home signal whose arm can be dropped (DT4)."""

from stelknop.circuits import names
from stelknop.circuits.standard.sper import proved_with
from stelknop.circuits.standard.tracks import arm_detectors
from stelknop.station.elements import Barrier
from stelknop.verify.logic.conditions import Expr, all_of
from stelknop.verify.machine.coils import slip
from stelknop.verify.machine.world import World


def losable(world: World, route: str) -> list[tuple[Expr, Expr]]:
    """The conditions that the route does not lock: each as it is outside, and as the koppelstroom sees it."""
    design = world.design
    over = (b.name for spot, b in design.station.track.every(Barrier) if spot in design.routes[route].spots)
    found = [(world.up(names.barrier(name)), world.up(names.barrier_relay(name))) for name in over]
    found += (
        (~world.up(detector.part), world.up(names.track_relay(detector)))
        for detector in design.detectors
        if names.track_relay(detector) in arm_detectors(design, route)
    )
    for hold in (hold for hold in design.instrument.holds if route in hold.routes):
        closed = world.up(names.afzetcontact(hold.venster)).be(hold.blocked)
        found.append((closed, closed))
    return found


def falls_with_it(world: World, route: str) -> Expr:
    """By the time that a lost condition is back, the distant has fallen and the veiligmelding says so."""
    design, conditions = world.design, losable(world, route)
    slipped = slip(world, design.arm_of[route])
    restored = world.at(route, 60) & slipped & all_of(outside for outside, _ in conditions)
    seen = all_of((world.arm(route) & world.at(route) & out).implies(inside) for out, inside in conditions)
    return seen & ~(slipped & world.arm(route)) & restored.implies(reported_at_danger(world, route))


def reported_at_danger(world: World, route: str) -> Expr:
    """The veiligmelding is up, and no distant that it proves is clear or about to be."""
    design = world.design
    distants = proved_with(design, route)
    parts = [names.arm(arm.name) for name in distants for arm in design.arms_on[name]]
    parts += (relay for name in distants if (relay := names.distant_relay(name)) in world.netlist.parts)
    reported = world.up(names.veiligmelding(design.frame.settings[route][0]))
    return reported & all_of(~world.up(part) for part in parts)
