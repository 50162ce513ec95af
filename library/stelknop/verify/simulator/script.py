"""The language of scenarios: one command a line, in a signalman's words."""

import re
import shlex
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

from stelknop.circuits.kit import stops
from stelknop.circuits.netlist import Contact
from stelknop.hints import listed, unknown
from stelknop.verify.machine.assemble import with_faults
from stelknop.verify.machine.machine import Command, Event, Fault, Machine
from stelknop.verify.simulator import actions, cab
from stelknop.verify.simulator.stepping import Refused, Simulator

HELP = """\
turn ROUTE to ANGLE         a knob or krukje, stop by stop; also: turn knob 3 left to 45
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
ride past SIGNAL            with ATB: on past every signal that is off, reading the cab; also: ride from LINE
foul track TRACK            a vehicle on a watched track; also: clear track TRACK
slow PART, quick PART       a slow part waits for `move PART`, or until someone must wait for it
break ELEMENT               a fault; also: bridge CONTACT, stick PART up|down, mend
expect NAME STATE           also: expect rest, expect safe, expect unsafe, expect refused COMMAND
show [WORD]                 what is not at rest, or everything whose name has this word
Put names with spaces in quotes. A # starts a comment."""

_BARE = re.compile(r"""[^\s"'#\\]+""")

Status = Literal["done", "refused", "failed", "unsafe", "error"]


@dataclass(frozen=True)
class Reply:
    """`changes` says what moved, such as "arm A clear".

    refused: the apparatus said no. failed: an expectation did. unsafe: a property is broken. error: it is no
    command.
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


_STOPS: dict[type[Exception], Status] = {Refused: "refused", _Unexpected: "failed", _Misuse: "error"}


def spelled(command: Command) -> str:
    """The line of a script that gives this command."""
    if command[0] in ("turn", "press") and command[2:] and command[1] not in ("noodknop", "button"):
        command = (*command[:-1], "to", command[-1])
    elif command[0] in ("move", "slow") and all(map(_BARE.fullmatch, " ".join(command).split(" "))):
        return " ".join(command)
    return " ".join(word if _BARE.fullmatch(word) else _quoted(word) for word in command)


def _quoted(word: str) -> str:
    return '"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"'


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
        before, logged = self.sim.state, len(self.sim.log)
        status: Status = "done"
        try:
            message = self.do((words[0].lower(), *words[1:]))
        except (Refused, _Unexpected, _Misuse) as stop:
            status, message = _STOPS[type(stop)], str(stop)
        if harm := self._new_harm(before, self.sim.log[logged:]):
            status, message = "unsafe", "; ".join(harm)
        return Reply(status, message, self._differences(before))

    def _new_harm(self, before: int, events: list[Event]) -> list[str]:
        """What these events broke, if only for a moment."""
        sim = self.sim
        states = accumulate(events, lambda state, event: event.after(state), initial=before)
        passing = [found for state in states for found in sim.machine.broken(state, settled=False)]
        lasting = sim.machine.broken(sim.state, sim.settled)
        known, self._reported = self._reported, {case.says for _, case in lasting}
        found = (f"{case.says} ({prop.name})" for prop, case in lasting + passing if case.says not in known)
        return list(dict.fromkeys(found))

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
                unit = units[_one_of("point", point, units)]
                actions.throw(sim, unit, "normal" if position == "normal" else "reverse")
            case ("unlock", name):
                actions.unlock(sim, self._known(("unlock", name))[1])
            case ("press" | "release" as verb, "noodknop", route) if (
                route in design.routes and words not in sim.machine.commands
            ):
                sim.do(self._known((verb, "noodknop", str(design.frame.settings[route][0].field))))
            case ("press", "noodknop" | "button", *_):
                sim.do(self._known(words))
            case ("press", button) | ("press", button, "to", _) | ("press", button, _):
                actions.press(sim, self._button(button, "release"), _number(words[-1]) if words[2:] else 21)
            case ("work", button):
                actions.work(sim, self._button(button, "release", "work"))
            case ("run", "train", signal):
                log = cab.Recorder(sim)
                actions.run_train(sim, self._known(("train", "passes", signal))[2])
                return str(log)
            case ("ride", "past" | "from" as how, name) if design.atb:
                log, starts = cab.Recorder(sim), cab.entries(design.atb, lines=how == "from")
                start = starts[_one_of("line" if how == "from" else "signal", name, starts)]
                end = cab.ride(sim, design.atb, start)
                return f"{log}\n{end}"
            case ("slow" | "quick" | "move" as verb, *part) if part:
                self._pace(verb, self._known(("move", " ".join(part)))[1])
            case ("break" | "bridge" | "stick" | "mend", *_):
                self._fault(words)
            case ("expect", *what) if what:
                self._expect(tuple(what))
            case ("show", *what):
                return self._show(" ".join(what))
            case ("help",):
                return HELP
            case _:
                sim.do(self._known(words))
        return ""

    def _show(self, word: str) -> str:
        if not word:
            return "\n".join(self._differences(self._rest)) or "everything is at rest"
        lines = (f"{name} {self.sim.shown(name)}" for name in self.sim.machine.shows if word in name)
        return "\n".join(lines) or "nothing has that name"

    def _known(self, command: Command) -> Command:
        commands = self.sim.machine.commands
        if command in commands:
            return command
        if alike := [other[-1] for other in commands if other[:-1] == command[:-1] and other[1:]]:
            raise _Misuse(unknown(f"'{' '.join(command[:-1])}' for", command[-1], alike))
        raise _Misuse(f"'{spelled(command)[:80]}' is no command of this frame; `help` lists them")

    def _button(self, name: str, *verbs: str) -> str:
        if any((verb, name) in self.sim.machine.commands for verb in verbs):
            return name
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
            turned = [route for route in routes if self.sim.shown(f"route {route}") != "0"]
            routes = turned or (routes[:1] if angle == "0" else routes)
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
            self._expect_state(what)

    def _expect_state(self, what: Command) -> None:
        """The state is the last word, or the last two as in `knob 1 left 45`."""
        sim, shows = self.sim, self.sim.machine.shows
        cut = -2 if " ".join(what[:-2]) in shows and " ".join(what[:-1]) not in shows else -1
        name = _one_of("part called", " ".join(what[:cut]), shows)
        state = _one_of(f"state of {name} called", " ".join(what[cut:]), shows[name])
        if sim.shown(name) != state:
            wanted_live = state in ("up", "clear") and name in sim.machine.netlist.parts
            why = sim.why_dead(name) if wanted_live else ""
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
