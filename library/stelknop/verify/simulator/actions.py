"""What a signalman would call one action, carried out as the machine's events."""

from collections.abc import Iterator, Mapping

from stelknop.circuits import names
from stelknop.design.knobs import lock_name
from stelknop.design.model import Unit
from stelknop.station.elements import Position, other
from stelknop.station.posts import PostName
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import Expr, all_of
from stelknop.verify.machine.assemble import with_faults
from stelknop.verify.machine.block import STROKE, WERK, depth
from stelknop.verify.machine.faults import Failure, Fault
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.stepping import Simulator
from stelknop.words import Words

Needs = Mapping[Unit, Position]


def perform(sim: Simulator, command: Command) -> None:
    """Carries out a command of a scenario, which may take several events. Raises Refused."""
    subject = command.subject
    match command.verb:
        case Verb.TURN:
            _turn(sim, command)
        case Verb.LAY:
            for step in preparing(sim, subject):
                perform(sim, step)
        case Verb.THROW:
            _throw(sim, command)
        case Verb.UNLOCK:
            _with_its_button(sim, command)
        case Verb.PRESS:
            _press(sim, subject, STROKE[-1] if command.stop is None else command.stop)
        case Verb.WORK:
            _work(sim, subject)
        case Verb.RUN_TRAIN:
            _run_train(sim, subject)
        case Verb.SLOW:
            sim.slow.add(subject)
            sim.settle()
        case Verb.QUICK:
            sim.slow.discard(subject)
            sim.settle()
        case Verb.BREAK | Verb.BRIDGE | Verb.STICK_UP | Verb.STICK_DOWN if (
            command not in sim.machine.commands
        ):
            _go_on_with(sim, [*sim.machine.faults, Fault(Failure(command.verb), subject)])
        case Verb.MEND:
            _go_on_with(sim, [])
        case _:
            sim.do(command)


def _go_on_with(sim: Simulator, faults: list[Fault]) -> None:
    sim.use(with_faults(sim.machine, faults))
    sim.settle()


def angle_of(sim: Simulator, route: str, post: PostName | None = None) -> int:
    """Returns how far the route's knob is turned its way."""
    world = sim.machine.world
    stops = world.design.knob_of(route, post).stops
    return max((stop for stop in stops if sim.holds(world.at(route, stop, post))), default=0)


def _turn(sim: Simulator, command: Command) -> None:
    """A knob turns stop by stop. One that is refused stays where it got to."""
    route, angle, post = command.subject, command.stop or 0, command.post
    knob = sim.machine.design.knob_of(route, post)
    here = angle_of(sim, route, post)
    for throw, rival in knob.routes.items():
        if angle and rival != route and (turned := angle_of(sim, rival, post)):
            side = "links" if throw == "left" else "rechts"
            raise Refused(
                Words(
                    f"knop {knob.address} staat {side} op {turned}°, voor zijn andere rijweg",
                    f"knob {knob.address} stands at {throw} {turned}°, for its other route",
                ),
                sim.machine.commands[command._replace(stop=knob.stops[0])][0],
                sim.state,
            )
    if angle > here:
        stops = [stop for stop in knob.stops if here < stop <= angle]
    else:
        stops = [stop for stop in reversed((0, *knob.stops)) if angle <= stop < here]
    for stop in stops:
        sim.do(command._replace(stop=stop))


def _throw(sim: Simulator, command: Command) -> None:
    """Throwing a point to where it already lies is no fault."""
    [throw] = sim.machine.commands[command]
    if throw.after(sim.state) != sim.state:
        _with_its_button(sim, command)


def _with_its_button(sim: Simulator, command: Command) -> None:
    """The button of a lock is held while the key is taken, and a voetcontact while its knob is turned."""
    press = Command(Verb.PRESS_BUTTON, command.subject)
    is_by_hand = (
        command.verb is Verb.THROW and names.voetcontact(command.subject) not in sim.machine.netlist.parts
    )
    if is_by_hand or not sim.can(press):
        sim.do(command)
        return
    sim.do(press)
    try:
        sim.do(command)
    finally:
        sim.do(Command(Verb.RELEASE_BUTTON, command.subject))


def is_unlocked(sim: Simulator, throw: Command) -> bool:
    """Returns whether this throw would be obeyed with the voetcontact down, if no vehicle is on the point."""
    [event] = sim.machine.commands[throw]
    return all(sim.holds(need.holds) or need.assumed or need.by_occupancy for need in event.needs)


def laid(machine: Machine, needs: Needs) -> Expr:
    """Returns the condition that these units lie this way and are locked: `laying` has nothing to do."""
    world = machine.world
    locked = (~world.key_is_out(*need) for need in needs.items() if need in machine.design.locks)
    return all_of([*(world.thrown(*need) for need in needs.items()), *locked])


def laying(sim: Simulator, needs: Needs) -> Iterator[Command]:
    """Yields the commands that lay these units and lock them, from how they lie now."""
    world, locks = sim.machine.world, sim.machine.design.locks
    for unit, position in needs.items():
        lies_wrong = not sim.holds(world.thrown(unit, position))
        if lies_wrong:
            for lie in (position, other(position)):
                if (unit, lie) in locks and not sim.holds(world.key_is_out(unit, lie)):
                    yield Command(Verb.UNLOCK, lock_name(unit, lie))
            yield Command(Verb.THROW, unit.name, position=position)
        if (unit, position) in locks and (lies_wrong or sim.holds(world.key_is_out(unit, position))):
            yield Command(Verb.LOCK, lock_name(unit, position))


def preparing(sim: Simulator, route: str, needs: Needs | None = None) -> list[Command]:
    """Returns the commands that lay a route's points, in the order of any `needs`, and close its barriers."""
    design = sim.machine.design
    closing = (Command(Verb.CLOSE, name) for name in design.barriers_on[route])
    return [*laying(sim, design.needs[route] if needs is None else needs), *filter(sim.can, closing)]


def _press(sim: Simulator, name: str, mm: int) -> None:
    """GV3: a blokknop goes down notch by notch. Short of the werkcontacten nothing happens."""
    button = next(button for button in sim.machine.design.instrument.buttons if button.name == name)
    if mm >= WERK and not sim.holds(depth(sim.machine.world, button, WERK)):
        sim.do(Command(Verb.PRESS, name, WERK))
    for notch in STROKE[1:]:
        if notch <= mm and sim.can(deeper := Command(Verb.PRESS, name, notch)):
            sim.do(deeper)


def _work(sim: Simulator, name: str) -> None:
    """Presses a blokknop home, cranks if it has anything to crank for, and lets go."""
    work, crank, release = (Command(verb, name) for verb in (Verb.WORK, Verb.CRANK, Verb.RELEASE))
    if work in sim.machine.commands:
        sim.do(work)
        return
    _press(sim, name, STROKE[-1])
    try:
        if crank in sim.machine.commands:
            sim.do(crank)
    finally:
        if sim.can(release):
            sim.do(release)


def _run_train(sim: Simulator, signal: str) -> None:
    """A short train passes the signal, or goes on from where it is, to the end of its route."""
    traffic = sim.machine.world.traffic
    trains = traffic.starting_at[traffic.track.signal_spots[signal]]
    if not any(sim.holds(train.present) for train in trains):
        sim.do(Command(Verb.TRAIN_PASSES, signal))
    for train in trains:
        while sim.holds(train.present):
            sim.settle(wait=True)
            if sim.holds(train.reaches_back):
                behind = next(other for other in traffic.reached_from(train) if sim.holds(other.present))
                sim.do(Command(Verb.TRAIN_CLEARS, behind.name))
            elif sim.can(clears := Command(Verb.TRAIN_CLEARS, train.name)):
                sim.do(clears)
            else:
                sim.do(Command(Verb.TRAIN_ADVANCES, train.name))
