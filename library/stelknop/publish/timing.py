"""Follows the relays through one run of each kind of route."""

from collections.abc import Iterator, Sequence

from stelknop.circuits.netlist import Part as Apparatus
from stelknop.design.model import Design, Route
from stelknop.draw import terms
from stelknop.draw.style import Style
from stelknop.draw.timing import Chart, Trace, panel
from stelknop.publish.job import Job, Part
from stelknop.station.elements import LineEnd
from stelknop.verify.machine import Command, Machine
from stelknop.verify.script import Session

_KINDS = ("knob", "track", "motorrelais", "relay", "magnet", "motor", "arm", "venster")
_MOST_CHARTS = 6


def charts(job: Job) -> Iterator[Part]:
    """Of the routes that work alike, the one with the shortest run stands for all."""
    if job.validation is None:
        return
    runs = job.validation.runs
    alike: dict[object, list[str]] = {}
    for name in runs:
        alike.setdefault(_build(job.design, job.design.routes[name]), []).append(name)
    for names in list(alike.values())[:_MOST_CHARTS]:
        name = min(names, key=lambda name: len(runs[name]))
        yield panel(chart(job.validation.machine, name, runs[name], job.style), job.style)


def _build(design: Design, route: Route) -> object:
    relays = design.set_of.get(route.name)
    rules = tuple(button.rule for button in design.instrument.buttons if route.name in button.routes)
    return route.shunt, isinstance(route.end, LineEnd), relays and bool(relays.line), rules


def chart(machine: Machine, route: str, run: Sequence[Command], style: Style) -> Chart:
    parts = [part for kind in _KINDS for part in machine.netlist.parts.values() if part.kind == kind]
    history = _history(machine, run, style)
    stirred = 0
    for _, state in history:
        stirred |= state ^ history[0][1]
    traces = {}
    for part in (part for part in parts if part.id in machine.shows and _ours(machine.design, part)):
        if any(holds.support & stirred for holds in machine.shows[part.id].values()):
            traces[part] = [_level(machine, part, state) for _, state in history]
    traces = {part: levels for part, levels in traces.items() if len(set(levels)) > 1}
    steps: list[tuple[str, int]] = []
    kept, label = [0], ""
    for n, (starts, _) in enumerate(history[1:], 1):
        label = starts or label
        if any(levels[n] != levels[n - 1] for levels in traces.values()):
            steps.append((label, 1) if label or not steps else (steps[-1][0], steps.pop()[1] + 1))
            kept.append(n)
            label = ""
    drawn = [
        Trace(_name(part), _high(part, style), [levels[n] for n in kept]) for part, levels in traces.items()
    ]
    return Chart(style.say("Tijdvolgorde van rijweg ", "Sequence of route ") + route, steps, drawn)


def _history(machine: Machine, run: Sequence[Command], style: Style) -> list[tuple[str, int]]:
    """The state at rest and after each event, with a label where the event is somebody's doing."""
    session = Session(machine)
    history = [("", session.sim.state)]
    for command in run:
        session.sim.log.clear()
        session.do(command)
        for n, event in enumerate(session.sim.log):
            starts = n == 0 or event.command[0] in ("turn", "train")
            label = _label(machine.design, event.command if command[0] in ("turn", "run") else command, style)
            history.append((label if starts else "", event.after(history[-1][1])))
    return history


def _label(design: Design, command: Command, style: Style) -> str:
    say = style.say
    match command:
        case ("turn", route, angle):
            knob = design.frame.settings[route][0]
            return f"{terms.knob_word(knob, design.station.mechanical, style)} {knob.field}: {angle}°"
        case ("train", "passes", signal):
            return say(f"trein voorbij {signal}", f"train passes {signal}")
        case ("train", "advances", _):
            return say("kop rijdt verder", "head moves on")
        case ("train", "clears", _):
            return say("staart rijdt verder", "tail moves on")
        case ("pull" | "replace" as verb, signal):
            return say(f"handel {signal} {'om' if verb == 'pull' else 'terug'}", f"{verb} {signal}")
        case ("throw" | "lock" | "unlock", unit, *_):
            return say(f"wissel {unit}", f"point {unit}")
    return command[-1]


def _ours(design: Design, part: Apparatus) -> bool:
    return part.venster is None or design.instrument.named[part.venster].post is None


def _level(machine: Machine, part: Apparatus, state: int) -> float:
    words = list(machine.shows[part.id].items())
    at = next((n for n, (_, holds) in enumerate(words) if holds.holds(state)), 0)
    return int(words[at][0].split()[-1]) / 90 if part.kind == "knob" else at


def _name(part: Apparatus) -> str:
    return part.title if part.kind in ("arm", "motor") else part.label


def _high(part: Apparatus, style: Style) -> str:
    say = style.say
    words = {
        "knob": "90°",
        "track": say("bezet", "occupied"),
        "motor": say("om", "run over"),
        "arm": say("veilig", "clear"),
        "venster": say("geblokt", "blocked"),
    }
    return words.get(part.kind, say("op", "up"))
