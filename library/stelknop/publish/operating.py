"""The operator's steps for every route, as the simulator has run them, with what he sees after each."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from stelknop.circuits import names
from stelknop.design.model import Design
from stelknop.draw import terms
from stelknop.draw.routes import destination
from stelknop.draw.shapes import NORMAL, SMALL
from stelknop.draw.style import Style
from stelknop.draw.table import Row, Table
from stelknop.publish.job import Job, Part
from stelknop.verify.logic import Expr
from stelknop.verify.machine import Command, Machine
from stelknop.verify.script import Session, spelled


def steps(job: Job) -> Iterator[Part]:
    """The steps of a route have the anchor `steps ROUTE`."""
    if job.validation is None or not job.validation.runs:
        return
    design, say = job.design, job.style.say
    watcher = _Watcher(job.validation.machine, job.style)
    rows: list[Row] = []
    anchors = {}
    for name, run in job.validation.runs.items():
        route = design.routes[name]
        anchors[len(rows)] = f"steps {name}"
        way = say("van sein {} naar {}", "from signal {} to {}").format(
            route.signal.name, destination(design, route, job.style)
        )
        rows.append((f"{name}: {way}",))
        for number, commands in enumerate(_together(watcher, run), 1):
            seen = watcher.follow(commands)
            rows.append((str(number), _worded(design, commands, job.style), "; ".join(seen)))
    head = (say("Nr.", "No."), say("Handeling", "Action"), say("Gevolg", "Result"))
    note = say(
        "Elke rijweg is zo in de simulator doorlopen, van rust tot rust.",
        "The simulator has run each route in this way, from rest to rest.",
    )
    size = NORMAL if len(design.routes) <= 16 else SMALL
    yield Table(say("Bediening", "Working the routes"), head, rows, note, size=size, anchors=anchors)


class _Watcher:
    """Replays the runs one after the other.

    Point knobs are thrown only when something depends on them. That spares a large station most of the work,
    since a run puts back many points that the next one throws again.
    """

    def __init__(self, machine: Machine, style: Style) -> None:
        self._session = Session(machine)
        self._central = {knob.name for knob in machine.design.frame.knobs if knob.kind == "point"}
        self._sights = list(_sights(machine, style))
        self._throws: dict[str, Command] = {}

    def throws(self, command: Command) -> bool:
        """Whether it throws a point from the frame."""
        return command[0] == "throw" and command[1] in self._central

    def follow(self, commands: list[Command]) -> list[str]:
        """What the operator sees change."""
        if self.throws(commands[0]):
            self._throws.update((command[1], command) for command in commands)
            return []
        if commands[0][0] not in ("work", "send"):
            commands, self._throws = [*self._throws.values(), *commands], {}
        before = self._session.sim.state
        for command in commands:
            self._session.do(command)
        after = self._session.sim.state
        stirred = before ^ after
        sights = (sight for sight in self._sights if sight[0].support & stirred)
        return [words for shown, words in sights if shown.holds(after) and not shown.holds(before)]


def _sights(machine: Machine, style: Style) -> Iterator[tuple[Expr, str]]:
    """What can be seen from the post: the arms, and the windows of its own vensters."""
    say, design = style.say, machine.design
    for arm in design.arms:
        distant = design.station.track.signals[arm.signal].kind == "distant"
        states = machine.shows[names.arm(arm.name)]
        back = say("op waarschuwing", "at caution") if distant else say("onveilig", "at danger")
        yield states["clear"], f"{say('sein', 'signal')} {arm.name} {say('veilig', 'clear')}"
        yield states["danger"], f"{say('sein', 'signal')} {arm.name} {back}"
    for venster in design.instrument.vensters:
        if venster.post is None and not venster.blinded:
            for state, holds in machine.shows[names.venster(venster.name)].items():
                yield holds, f"{venster.name} {terms.venster_state(venster, state == 'blocked', style)}"


def _together(watcher: _Watcher, run: Sequence[Command]) -> Iterator[list[Command]]:
    """Points that are thrown from the frame one after the other make one step."""
    for throws, commands in groupby(run, watcher.throws):
        alike = list(commands)
        yield from [alike] if throws else ([command] for command in alike)


def _worded(design: Design, commands: list[Command], style: Style) -> str:
    if commands[0][0] == "throw":
        return " ".join(_throw(design, unit, position, style) for _, unit, position in commands)
    return _at_the_frame(design, commands[0], style) or _outside(design, commands[0], style)


def _field(design: Design, kind: str, name: str, style: Style) -> str:
    knobs = (knob for knob in design.frame.knobs if (knob.kind, knob.name) == (kind, name))
    return "".join(f" ({style.say('veld', 'field')}\xa0{knob.field})" for knob in knobs)


def _throw(design: Design, unit: str, position: str, style: Style) -> str:
    where = _field(design, "point", unit, style) or style.say(" ter plaatse", " by hand")
    return style.say(
        f"Leg {unit}{where} {'normaal' if position == 'normal' else 'om'}.",
        f"Throw {unit}{where} {position}.",
    )


def _at_the_frame(design: Design, command: Command, style: Style) -> str:
    say = style.say
    match command:
        case ("turn", route, angle):
            knob, side = design.frame.settings[route]
            what = f"{terms.knob_word(knob, design.station.mechanical, style)} {knob.field}"
            if angle == "0":
                return say(f"Leg {what} terug.", f"Turn {what} back.")
            side_word = terms.throw(side, style)
            return say(
                f"Leg {what} naar {side_word} om tot {angle}°.", f"Turn {what} {side_word} to {angle}°."
            )
        case ("pull", signal):
            field = _field(design, "lever", signal, style)
            return say(f"Haal seinhandel {signal}{field} over.", f"Pull signal lever {signal}{field}.")
        case ("replace", signal):
            return say(f"Leg seinhandel {signal} terug.", f"Replace signal lever {signal}.")
        case ("work", name):
            return _work(design, name, style)
        case ("unlock", name):
            return say(f"Ontsluit {name}.", f"Unlock {name}.")
        case ("lock", name):
            return say(f"Sluit {name} af.", f"Lock {name}.")
    return ""


def _work(design: Design, name: str, style: Style) -> str:
    instrument = design.instrument
    button = next(button for button in instrument.buttons if button.name == name)
    if button.post:
        post = _neighbour(design, button.post, style)
        return style.say(f"{post} bedient „{name}”.", f"{post} works “{name}”.")
    if button.frees or any(instrument.named[venster].current == "ac" for venster in button.vensters):
        return style.say(f"Druk „{name}” en draai de inductor.", f"Press “{name}” and crank the inductor.")
    return style.say(f"Druk „{name}”.", f"Press “{name}”.")


def _neighbour(design: Design, line: str, style: Style) -> str:
    return design.station.lines[line].to or style.say(f"Buurpost {line}", f"Neighbour {line}")


def _outside(design: Design, command: Command, style: Style) -> str:
    """A command that has no words here is given as a script would have it."""
    say = style.say
    match command:
        case ("send", "train", "from", line):
            post = _neighbour(design, line, style)
            return say(f"{post} laat de trein vertrekken.", f"{post} sends the train.")
        case ("run", "train", signal):
            return say(f"De trein rijdt voorbij sein {signal}.", f"The train passes signal {signal}.")
        case ("train", "arrives", "at", line):
            post = _neighbour(design, line, style)
            return say(f"{post} krijgt de trein binnen.", f"{post} receives the train.")
        case ("close", name):
            return say(f"Sluit overweg {name}.", f"Close the barriers of {name}.")
        case ("open", name):
            return say(f"Open overweg {name}.", f"Open the barriers of {name}.")
        case ("clear", "track", name):
            return say(f"Spoor {name} wordt ontruimd.", f"Track {name} is cleared.")
    return spelled(command)
