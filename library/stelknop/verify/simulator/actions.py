"""What a signalman would call one action, as the machine's events."""

from collections.abc import Iterator

from stelknop.circuits import names
from stelknop.circuits.kit import stops
from stelknop.design.knobs import lock_name
from stelknop.design.model import Unit
from stelknop.station.elements import Barrier, Position, other
from stelknop.verify.logic.conditions import Expr, all_of
from stelknop.verify.machine.block import STROKE
from stelknop.verify.machine.machine import Command, Machine
from stelknop.verify.simulator.stepping import Refused, Simulator


def turn(sim: Simulator, route: str, angle: int) -> None:
    """Stop by stop. A refused knob stays where it got to."""
    angles = (0, *stops(sim.machine.design))
    knob, _ = sim.machine.design.frame.settings[route]
    here = int(sim.shown(f"route {route}"))
    if angle and not here and sim.shown(names.knob(knob)) != "0":
        raise Refused(f"knob {knob.field} stands at {sim.shown(names.knob(knob))}°, for its other route")
    start, end = angles.index(here), angles.index(angle)
    for stop in angles[start + 1 : end + 1] if end > start else reversed(angles[end:start]):
        sim.do(("turn", route, str(stop)))


def throw(sim: Simulator, unit: Unit, position: Position) -> None:
    if not _lying(sim.machine, unit, position).holds(sim.state):
        sim.do(("throw", unit.name, position))


def unlock(sim: Simulator, name: str) -> None:
    """At an electric frame the button is held while the key is taken."""
    if not sim.can(("press", "button", name)):
        sim.do(("unlock", name))
        return
    sim.do(("press", "button", name))
    try:
        sim.do(("unlock", name))
    finally:
        sim.do(("release", "button", name))


def laid(machine: Machine, needs: dict[Unit, Position]) -> Expr:
    """These units lie this way and are locked, so that `laying` has nothing to do."""
    locks = (names.lock(*need) for need in needs.items() if need in machine.design.locks)
    lying = (_lying(machine, *need) for need in needs.items())
    return all_of([*lying, *(machine.shows[lock]["in"] for lock in locks)])


def _lying(machine: Machine, unit: Unit, position: Position) -> Expr:
    """Its knob or lever does. The first need of a throw is that it does not."""
    return ~machine.commands["throw", unit.name, position][0].needs[0].holds


def laying(sim: Simulator, needs: dict[Unit, Position]) -> Iterator[Command]:
    """The commands that lay these units and lock them, from how they lie now."""
    locks = sim.machine.design.locks
    for unit, position in needs.items():
        wrong = not _lying(sim.machine, unit, position).holds(sim.state)
        for lie in (position, other(position)) if wrong else ():
            if (unit, lie) in locks and sim.shown(names.lock(unit, lie)) == "in":
                yield "unlock", lock_name(unit, lie)
        if wrong:
            yield "throw", unit.name, position
        if (unit, position) in locks and (wrong or sim.shown(names.lock(unit, position)) == "out"):
            yield "lock", lock_name(unit, position)


def preparing(sim: Simulator, route: str, needs: dict[Unit, Position] | None = None) -> list[Command]:
    """The commands that lay a route's points, in the order of `needs` if given, and close its barriers."""
    design = sim.machine.design
    over = (b.name for spot, b in design.station.track.every(Barrier) if spot in design.routes[route].spots)
    closing = (("close", name) for name in over if sim.can(("close", name)))
    return [*laying(sim, design.needs[route] if needs is None else needs), *closing]


def press(sim: Simulator, button: str, mm: float = STROKE[-1]) -> None:
    """GV3: down to this depth. Short of the werkcontacten nothing happens."""
    commands = [("press", button, str(stop)) for stop in STROKE if stop <= mm]
    if commands and sim.shown(names.blokknop(button)) == "up":
        sim.do(commands[0])
    for command in commands[1:]:
        if sim.can(command):
            sim.do(command)


def work(sim: Simulator, button: str) -> None:
    """Presses a blokknop home, cranks if it has anything to crank for, and lets go."""
    if ("work", button) in sim.machine.commands:
        sim.do(("work", button))
        return
    press(sim, button)
    try:
        if ("crank", button) in sim.machine.commands:
            sim.do(("crank", button))
    finally:
        if sim.can(("release", button)):
            sim.do(("release", button))


def run_train(sim: Simulator, signal: str) -> None:
    """A short train passes the signal, or goes on from where it is, to the end of its route."""
    routes = [route for arm in sim.machine.design.arms_on[signal] for route in arm.routes]
    if all(sim.shown(f"train {route}") == "gone" for route in routes):
        sim.do(("train", "passes", signal))
    for route in routes:
        while sim.shown(f"train {route}") != "gone":
            sim.settle(wait=True)
            sim.do(("train", "clears" if sim.can(("train", "clears", route)) else "advances", route))
