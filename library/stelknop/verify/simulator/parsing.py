"""Reads the words of one line of a scenario as a command of this machine."""

import math
from collections.abc import Collection, Sequence

from stelknop.circuits.elements import ARMATURES, Contact
from stelknop.design.model import Design, Knob
from stelknop.hints import listed, unknown
from stelknop.station.posts import part_name
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.machine.block import STROKE
from stelknop.verify.simulator import actions, cab
from stelknop.verify.simulator.stepping import Simulator

HELP = """\
turn ROUTE to ANGLE         a knob or krukje, stop by stop; also: turn knob 3 left to 45
turn POST:ROUTE to ANGLE    the knob with which another post locks its part; also: turn knob I:3 left to 90
lay ROUTE                   throw and lock all its points, and close its barriers
throw POINT normal|reverse  a point knob, a point lever or a hand point
unlock POINT, lock POINT    take or return its key, or work its grendel
close BARRIER, open BARRIER
pull SIGNAL, replace SIGNAL a signal lever
press noodknop KNOB         by its field or by one of its routes; also: release noodknop KNOB
work "BLOKKNOP"             press, crank and let go; ours or the neighbour's
press "BLOKKNOP" [to MM]    the same in steps, with: crank "BLOKKNOP", release "BLOKKNOP"
unseal "VENSTER"            its sealed hand release
send train from LINE        also: send works train from LINE, train arrives at LINE
run train SIGNAL            past the signal to the end of its route
train passes SIGNAL         the same in steps; its head: train advances ROUTE; its tail: train clears ROUTE
train enters COURSE         its head alone goes from the open line onto the next length, or onto a route
ride past SIGNAL            with ATB: on past every signal that is off, reading the cab; also: ride from LINE
foul track TRACK            a vehicle on a watched track; also: clear track TRACK
slow PART, quick PART       a slow part waits for `move PART`, or until someone must wait for it
break ELEMENT               a fault; also: bridge CONTACT, stick PART up|down, mend
expect NAME STATE           also: expect rest, expect safe, expect unsafe, expect refused COMMAND
routes                      every route, with its knob and its points; 1+ is normal and 1- reverse
show [WORD]                 what is not at rest, or everything whose name has this word
Put names with spaces in quotes. A # starts a comment."""

_LONGEST_NAME = 200  # in a message
_VERBS = {tuple(verb.split()): verb for verb in Verb}


class NoCommand(Exception):
    """The words are no command of this frame. The message says what to write."""


def one_of(what: str, name: str, known: Collection[str]) -> str:
    """Returns the name if it is known, and otherwise raises NoCommand with the nearest one."""
    if name not in known:
        raise NoCommand(unknown(what, name[:_LONGEST_NAME], known))
    return name


def parse(sim: Simulator, words: Sequence[str]) -> Command:
    """The state of the simulator only settles which route `turn knob` means."""
    design = sim.machine.design
    match words:
        case ("turn", *what, angle):
            return _turn(sim, what[:-1] if what[-1:] == ["to"] and what[1:] else what, angle)
        case ("lay", route):
            return Command(Verb.LAY, one_of("route", route, design.routes))
        case ("throw", point, "normal" | "reverse" as position):
            units = {unit.name: unit for unit in design.units.values()} | dict(design.units)
            unit = units[one_of("point", point, units)]
            return Command(Verb.THROW, unit.name, position="normal" if position == "normal" else "reverse")
        case ("press" | "release" as verb, "noodknop", knob):
            return _noodknop(sim, _VERBS[verb, "noodknop"], knob)
        case ("press", "noodknop" | "button", *_):
            return _of_the_machine(sim, words)
        case ("press", button):
            return Command(Verb.PRESS, _blokknop(sim, button, Verb.RELEASE))
        case ("press", button, "to", mm) | ("press", button, mm):
            return Command(Verb.PRESS, _blokknop(sim, button, Verb.RELEASE), _depth(mm))
        case ("work", button):
            return Command(Verb.WORK, _blokknop(sim, button, Verb.RELEASE, Verb.WORK))
        case ("run", "train", signal):
            return Command(Verb.RUN_TRAIN, _known(sim, Verb.TRAIN_PASSES, signal).subject)
        case ("ride", "past", signal) if design.atb:
            return Command(Verb.RIDE_PAST, one_of("signal", signal, cab.starts(sim.machine, lines=False)))
        case ("ride", "from", line) if design.atb:
            return Command(Verb.RIDE_FROM, one_of("line", line, cab.starts(sim.machine, lines=True)))
        case ("slow" | "quick" | "move" as verb, *part) if part:
            return Command(_VERBS[verb,], _known(sim, Verb.MOVE, " ".join(part)).subject)
        case ("break" | "bridge" | "stick" | "mend", *_):
            return _fault(sim, words)
    return _of_the_machine(sim, words)


def _of_the_machine(sim: Simulator, words: Sequence[str]) -> Command:
    """Reads a verb and one name."""
    verb = _VERBS.get(tuple(words[:-1]))
    if verb is None:
        raise _unknown_command(" ".join(words))
    return _known(sim, verb, words[-1])


def _unknown_command(line: str) -> NoCommand:
    return NoCommand(f"'{line[:80]}' is no command of this frame; `help` lists them")


def _subjects(sim: Simulator, *verbs: Verb) -> list[str]:
    """Returns what the machine has one of these verbs for, with nothing after the name."""
    commands = (command for command in sim.machine.commands if command.verb in verbs)
    return [command.subject for command in commands if command.stop is None and command.position is None]


def _known(sim: Simulator, verb: Verb, subject: str) -> Command:
    command = Command(verb, subject)
    if command in sim.machine.commands:
        return command
    if subjects := _subjects(sim, verb):
        raise NoCommand(unknown(f"'{verb}' for", subject[:_LONGEST_NAME], subjects))
    raise _unknown_command(f"{verb} {subject}")


def _blokknop(sim: Simulator, name: str, *verbs: Verb) -> str:
    if any(Command(verb, name) in sim.machine.commands for verb in verbs):
        return name
    return one_of("blokknop", name, _subjects(sim, *verbs))


def _noodknop(sim: Simulator, verb: Verb, knob: str) -> Command:
    """A noodknop is named by its field, or by one of its knob's routes."""
    design = sim.machine.design
    if knob in design.settings and Command(verb, knob) not in sim.machine.commands:
        knob = design.knob_of(knob).address
    elif meant := _knobs_by_field(design).get(knob):
        knob = meant.address
    return _known(sim, verb, knob)


def _knobs_by_field(design: Design) -> dict[str, Knob]:
    """Returns the knobs that set routes. A field may be written I:3, and in the first post also as just 3."""
    knobs = [knob for knob in design.knobs if knob.routes]
    with_post = {f"{knob.post}:{knob.field}": knob for knob in knobs}
    return {str(knob.field): knob for knob in knobs if knob.post == design.station.post.name} | with_post


def _depth(text: str) -> int:
    try:
        mm = float(text)
    except ValueError:
        raise NoCommand('write the depth in mm, as in `press "Blok n. A" to 7`') from None
    return 0 if math.isnan(mm) else int(min(max(mm, 0), STROKE[-1]))


def _turn(sim: Simulator, what: list[str], written_angle: str) -> Command:
    design = sim.machine.design
    angles = {
        str(stop): stop for stop in sorted({0, *(stop for knob in design.knobs for stop in knob.stops)})
    }
    angle = angles.get(written_angle.rstrip("°"))
    if angle is None:
        raise NoCommand(f"write `turn ROUTE to ANGLE`, with one of the angles {listed(angles)}")
    match what:
        case [name]:
            route, knob = _route_or_part(design, name)
        case ["knob", field] | ["knob", field, "left" | "right"]:
            knobs = _knobs_by_field(design)
            if field not in knobs:
                one_of("signal knob", field, [knob.address for knob in design.knobs if knob.routes])
            knob = knobs[field]
            route = _route_of_knob(sim, knob, what[2] if what[2:] else None, angle)
        case _:
            raise NoCommand("write `turn ROUTE to ANGLE`, or `turn knob FIELD left|right to ANGLE`")
    if angle not in (0, *knob.stops):
        raise NoCommand(f"knob {knob.address} has only the angles {listed(map(str, (0, *knob.stops)))}")
    return Command(Verb.TURN, route, angle, post=knob.helper)


def _route_or_part(design: Design, name: str) -> tuple[str, Knob]:
    """A route's name means the knob that works its signal. With a post before it, it means that post's."""
    if name in design.routes:
        return name, design.knob_of(name)
    parts = {
        part_name(knob.post, route): (route, knob) for knob in design.knobs for route in knob.routes.values()
    }
    if name not in parts:
        one_of("route", name, [*design.routes, *(part for part, (_, knob) in parts.items() if knob.helper)])
    return parts[name]


def _route_of_knob(sim: Simulator, knob: Knob, side: str | None, angle: int) -> str:
    """Without a side, a knob that is turned stays with the route that it is turned for."""
    routes = [route for throw, route in knob.routes.items() if side in (None, throw)]
    turned = [route for route in routes if actions.angle_of(sim, route, knob.post)]
    meant = turned or (routes[:1] if angle == 0 else routes)
    if len(meant) != 1:
        raise NoCommand(f"knob {knob.address} turns {' and '.join(knob.routes)}; name one of these throws")
    return meant[0]


def _fault(sim: Simulator, words: Sequence[str]) -> Command:
    netlist = sim.machine.netlist
    match words:
        case ("break", element):
            return Command(Verb.BREAK, one_of("element", element, netlist.edges))
        case ("bridge", contact):
            contacts = [id for id, edge in netlist.edges.items() if isinstance(edge.element, Contact)]
            return Command(Verb.BRIDGE, one_of("contact", contact, contacts))
        case ("stick", *part, "up" | "down" as state):
            relays = [id for id, found in netlist.parts.items() if found.kind in (*ARMATURES, "motor")]
            return Command(_VERBS["stick", state], one_of("relay", " ".join(part), relays))
        case ("mend",):
            return Command(Verb.MEND)
    raise NoCommand("write `break ELEMENT`, `bridge CONTACT`, `stick PART up`, `stick PART down` or `mend`")
