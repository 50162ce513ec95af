"""The language of scenarios: one command a line, in a signalman's words."""

import shlex
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Literal

from stelknop.circuits.kit import stops
from stelknop.circuits.netlist import Contact
from stelknop.design.names import listed, unknown
from stelknop.verify import actions
from stelknop.verify.assemble import with_faults
from stelknop.verify.machine import Command, Fault, Machine
from stelknop.verify.simulator import Refused, Simulator

HELP = """\
turn ROUTE to ANGLE              a knob or krukje, stop by stop; also: turn knob 3 left to 45, turn knob 3 to 0
lay ROUTE                        throw and lock all its points, and close its barriers
throw POINT normal|reverse       a point knob, a point lever or a hand point
unlock POINT / lock POINT        take or return its key, or work its grendel
close BARRIER / open BARRIER
pull SIGNAL / replace SIGNAL     a signal lever
press noodknop KNOB / release noodknop KNOB      by its field, or by one of its routes
work "BLOKKNOP"                  press, crank and let go; ours or the neighbour's
press "BLOKKNOP" [to MM] / crank "BLOKKNOP" / release "BLOKKNOP" / unseal "VENSTER"
send train from LINE / send works train from LINE / train arrives at LINE
run train SIGNAL                 past the signal to the end of its route
train passes SIGNAL / train advances ROUTE / train clears ROUTE      its head or its tail, one stretch on
foul track TRACK / clear track TRACK
slow PART / move PART / quick PART       a slow part moves only when told to, or when someone must wait for it
break ELEMENT / bridge CONTACT / stick PART up|down / mend
expect NAME STATE / expect rest / expect safe / expect unsafe / expect refused COMMAND
show [WORD]                      what is not at rest, or everything whose name has this word
Put names with spaces in quotes. A # starts a comment."""

Status = Literal["done", "refused", "failed", "unsafe", "error"]


@dataclass(frozen=True)
class Reply:
    """refused: the apparatus said no. failed: an expectation. unsafe: a property is now broken. error: no command.

    `changes` says what moved, such as "arm A clear".
    """

    status: Status
    message: str = ""
    changes: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return self.status == "done"


class _Misuse(Exception):
    pass


class _Unexpected(Exception):
    pass


def spelled(command: Command) -> str:
    """The line of a script that gives this command."""
    if not command[1:]:
        return command[0]
    if command[0] in ("turn", "press") and command[-1].isdigit() and command[1] not in ("noodknop", "button"):
        command = (*command[:-1], "to", command[-1])
    if (
        command[0] in ("move", "slow")
        and not any(mark in command[1] for mark in "\"'#\\")
        and "  " not in command[1]
    ):
        return " ".join(command)
    plain = (word and not any(c.isspace() or c in "\"'#\\" for c in word) for word in command)
    quoted = ('"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"' for word in command)
    return " ".join(word if bare else text for word, bare, text in zip(command, plain, quoted, strict=True))


class Session:
    """A frame that is worked line by line."""

    def __init__(self, machine: Machine) -> None:
        self.sim = Simulator(machine)
        self.sim.settle()
        self._rest = self.sim.state
        self._reported: set[str] = set()

    def run(self, line: str) -> Reply:
        try:
            words = tuple(shlex.split(line, comments=True))
        except ValueError:
            return Reply("error", "a quote is not closed; put a name with spaces between two double quotes")
        if not words:
            return Reply("done")
        before = self.sim.state
        try:
            status: Status = "done"
            message = self.do((words[0].lower(), *words[1:]))
        except (Refused, _Unexpected, _Misuse) as stop:
            status = (
                "refused"
                if isinstance(stop, Refused)
                else "failed"
                if isinstance(stop, _Unexpected)
                else "error"
            )
            message = str(stop)
        harm = [
            f"{case.says} ({prop.name})"
            for prop, case in self.sim.machine.broken(self.sim.state, self.sim.settled)
        ]
        if new := [says for says in harm if says not in self._reported]:
            status, message = "unsafe", "; ".join(new)
        self._reported = set(harm)
        return Reply(status, message, self._differences(before))

    def _differences(self, before: int) -> tuple[str, ...]:
        state = self.sim.state
        return tuple(
            f"{name} {word}"
            for name, states in (self.sim.machine.shows.items() if state != before else ())
            for word, holds in states.items()
            if not name.startswith(("route ", "colour ")) and holds.holds(state) and not holds.holds(before)
        )

    def do(self, words: Command) -> str:
        """Carries out one command, and returns what it has to say. Raises Refused."""
        sim, design = self.sim, self.sim.machine.design
        match words:
            case ("turn", *what, angle):
                self._turn(what[:-1] if what[-1:] == ["to"] and what[1:] else what, angle)
            case ("lay", route):
                for command in actions.preparing(sim, _one_of("route", route, design.routes)):
                    self.do(command)
            case ("throw", point, "normal" | "reverse" as position):
                units = {unit.name: unit for unit in design.units.values()} | dict(design.units)
                actions.throw(
                    sim,
                    units[_one_of("point", point, units)],
                    "normal" if position == "normal" else "reverse",
                )
            case ("unlock", name):
                actions.unlock(sim, self._known(("unlock", name))[1])
            case ("press" | "release" as verb, "noodknop", route) if (
                route in design.routes and words not in sim.machine.commands
            ):
                sim.do(self._known((verb, "noodknop", str(design.frame.settings[route][0].field))))
            case ("press", button) | ("press", button, "to", _) | ("press", button, _) if words[1:2] not in (
                ("noodknop",),
                ("button",),
            ):
                actions.press(sim, self._button(button, "release"), _number(words[-1]) if words[2:] else 21)
            case ("work", button):
                actions.work(sim, self._button(button, "release", "work"))
            case ("run", "train", signal):
                actions.run_train(sim, self._known(("train", "passes", signal))[2])
            case ("slow" | "quick" | "move" as verb, *part) if part:
                self._pace(verb, self._known(("move", " ".join(part)))[1])
            case ("break" | "bridge" | "stick" | "mend", *_):
                self._fault(words)
            case ("expect", *what) if what:
                self._expect(tuple(what))
            case ("show", *what):
                names = [name for name in sim.machine.shows if " ".join(what) in name]
                lines = (
                    [f"{name} {sim.shown(name)}" for name in names] if what else self._differences(self._rest)
                )
                return "\n".join(lines) or ("nothing has that name" if what else "everything is at rest")
            case ("help",):
                return HELP
            case _:
                sim.do(self._known(words))
        return ""

    def _known(self, command: Command) -> Command:
        commands = self.sim.machine.commands
        if command in commands:
            return command
        if alike := [other[-1] for other in commands if other[:-1] == command[:-1] and other[1:]]:
            raise _Misuse(unknown(f"'{' '.join(command[:-1])}' for", command[-1], alike))
        raise _Misuse(f"'{spelled(command)[:80]}' is no command of this frame; `help` lists them")

    def _button(self, name: str, *verbs: str) -> str:
        return _one_of(
            "blokknop", name, [c[1] for c in self.sim.machine.commands if c[0] in verbs and len(c) == 2]
        )

    def _turn(self, what: list[str], angle: str) -> None:
        design = self.sim.machine.design
        angles = [str(stop) for stop in (0, *stops(design))]
        if (angle := angle.rstrip("°")) not in angles:
            raise _Misuse(f"write `turn ROUTE to ANGLE`, with one of the angles {listed(angles)}")
        if len(what) == 1:
            routes = [_one_of("route", what[0], design.routes)]
        elif what[:1] == ["knob"] and what[2:] in ([], ["left"], ["right"]):
            knobs = {str(knob.field): knob for knob in design.frame.knobs if knob.routes}
            throws = knobs[_one_of("signal knob", what[1], knobs)].routes
            routes = [route for throw, route in throws.items() if what[2:] in ([], [throw])]
            routes = [r for r in routes if self.sim.shown(f"route {r}") != "0"] or routes[
                : 1 if angle == "0" else 2
            ]
            if len(routes) != 1:
                raise _Misuse(f"knob {what[1]} turns {' and '.join(throws)}; name one of these throws")
        else:
            raise _Misuse("write `turn ROUTE to ANGLE`, or `turn knob FIELD left|right to ANGLE`")
        actions.turn(self.sim, routes[0], int(angle))

    def _pace(self, verb: str, part: str) -> None:
        if verb == "move":
            self.sim.do(("move", part))
        else:
            (self.sim.slow.add if verb == "slow" else self.sim.slow.discard)(part)
            self.sim.settle()

    def _fault(self, words: Command) -> None:
        machine = self.sim.machine
        edges, faults = machine.netlist.edges, list(machine.faults)
        match words:
            case ("break", element):
                faults.append(Fault("broken", _one_of("element", element, edges)))
            case ("bridge", contact):
                contacts = [id for id, edge in edges.items() if isinstance(edge.element, Contact)]
                faults.append(Fault("bridged", _one_of("contact", contact, contacts)))
            case ("stick", *part, "up" | "down" as state):
                kinds = ("relay", "magnet", "motorrelais", "motor")
                relays = [id for id, found in machine.netlist.parts.items() if found.kind in kinds]
                faults.append(
                    Fault("up" if state == "up" else "down", _one_of("relay", " ".join(part), relays))
                )
            case ("mend",):
                faults = []
            case _:
                raise _Misuse(
                    "write `break ELEMENT`, `bridge CONTACT`, `stick PART up`, `stick PART down` or `mend`"
                )
        self.sim.use(with_faults(machine, faults))
        self.sim.settle()

    def _expect(self, what: Command) -> None:
        sim = self.sim
        if what[0] == "refused" and what[1:] and what[1] != "expect":
            _expect_refusal(lambda: self.do(what[1:]))
        elif what == ("rest",):
            if sim.state != self._rest:
                raise _Unexpected(
                    f"not at rest: {listed(self._differences(self._rest)) or 'a sper has moved'}"
                )
        elif what in (("safe",), ("unsafe",)):
            if bool(sim.machine.broken(sim.state, sim.settled)) != (what == ("unsafe",)):
                raise _Unexpected(f"the station is not {what[0]}")
        else:
            cut = (
                -2
                if " ".join(what[:-2]) in sim.machine.shows and " ".join(what[:-1]) not in sim.machine.shows
                else -1
            )
            name = _one_of("part called", " ".join(what[:cut]), sim.machine.shows)
            state = _one_of(f"state of {name} called", " ".join(what[cut:]), sim.machine.shows[name])
            if sim.shown(name) != state:
                why = (
                    sim.why_dead(name)
                    if state in ("up", "clear") and name in sim.machine.netlist.parts
                    else ""
                )
                raise _Unexpected(f"{name} is {sim.shown(name)}, not {state}{why * ('because' in why)}")


def _expect_refusal(action: Callable[[], object]) -> None:
    try:
        action()
    except Refused:
        return
    raise _Unexpected("it was not refused")


def _one_of(what: str, name: str, known: Collection[str]) -> str:
    if name not in known:
        raise _Misuse(unknown(what, name[:200], known))
    return name


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise _Misuse('write the depth in mm, as in `press "Blok n. A" to 7`') from None
