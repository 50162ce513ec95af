"""Follows the relays through one run of each kind of route."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

from stelknop.circuits.elements import Part as Apparatus
from stelknop.design.model import Design, Route
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits import labels
from stelknop.draw.sheets import terms
from stelknop.draw.sheets.timing import Chart, Trace, panel
from stelknop.publish.job import Job, Part
from stelknop.station.elements import LineEnd
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator.exercise import RunStep
from stelknop.words import Words

_KINDS = ("knob", "track", "motorrelais", "relay", "magnet", "motor", "arm", "venster")
_LABELLED = (Verb.TURN, Verb.TRAIN_PASSES, Verb.TRAIN_ADVANCES, Verb.TRAIN_CLEARS, Verb.TRAIN_ARRIVES)
_MOST_CHARTS = 6


def charts(job: Job) -> Iterator[Part]:
    """Of the routes that work alike, the one with the shortest run stands for all."""
    if job.validation is None:
        return
    runs = job.runs
    alike: dict[object, list[str]] = {}
    for name in runs:
        alike.setdefault(_build(job.design, job.design.routes[name]), []).append(name)
    for names in list(alike.values())[:_MOST_CHARTS]:
        name = min(names, key=lambda name: len(runs[name]))
        yield panel(chart(job.validation.machine, name, runs[name], job.style), job.style)


def _build(design: Design, route: Route) -> object:
    relays = design.set_of.get(route.name)
    rules = tuple(button.rule for button in design.instrument.buttons if route.name in button.routes)
    return (
        route.shunt,
        isinstance(route.end, LineEnd),
        relays and bool(relays.line),
        rules,
        design.by_lever(route.name),
    )


def chart(machine: Machine, route: str, run: Sequence[RunStep], style: Style) -> Chart:
    """Events that move none of the traces are left out, except that a train passes a signal."""
    history = _history(machine.design, run, style)
    traces = _traces(machine, [state for _, state in history])
    steps: list[tuple[str, int]] = []
    kept, label = [0], ""
    passing = {
        _label(machine.design, e.command, style)
        for s in run
        for e in s.events
        if e.command.verb is Verb.TRAIN_PASSES
    }
    for n, (starts, _) in enumerate(history[1:], 1):
        label = starts or label
        if starts in passing or any(levels[n] != levels[n - 1] for levels in traces.values()):
            steps.append((label, 1) if label or not steps else (steps[-1][0], steps.pop()[1] + 1))
            kept.append(n)
            label = ""
    station = machine.design.station
    drawn = [
        Trace(
            style.speak(_name(part)),
            _high(part, style),
            [levels[n] for n in kept],
            f"Post {post}" * station.has_several_posts,
        )
        for post in station.areas.posts
        for part, levels in traces.items()
        if part.post == post
    ]
    return Chart(style.say("Tijdvolgorde van rijweg ", "Sequence of route ") + route, steps, drawn)


def _traces(machine: Machine, states: Sequence[int]) -> dict[Apparatus, list[float]]:
    """The level in each state of every part of our station that moves."""
    changed = reduce(or_, (state ^ states[0] for state in states))
    parts = (part for kind in _KINDS for part in machine.netlist.parts.values() if part.kind == kind)
    traces = {}
    for part in (part for part in parts if part.id in machine.shows and _ours(machine.design, part)):
        if bits := reduce(or_, (holds.support for holds in machine.shows[part.id].values())) & changed:
            telling = {state & bits: state for state in states}
            levels = {key: _level(machine, part, state) for key, state in telling.items()}
            if len(set(levels.values())) > 1:
                traces[part] = [levels[state & bits] for state in states]
    return traces


def _history(design: Design, run: Sequence[RunStep], style: Style) -> list[tuple[str, int]]:
    """The state at rest and after each event, with a label where the event is somebody's doing."""
    history = [("", run[0].before)]
    for command, events, _, _ in run:
        for n, event in enumerate(events):
            starts = n == 0 or event.command.verb in _LABELLED
            label = starts and _label(
                design, event.command if command.verb in (Verb.TURN, Verb.RUN_TRAIN) else command, style
            )
            history.append((label or "", event.after(history[-1][1])))
    return history


def _label(design: Design, command: Command, style: Style) -> str:
    say = style.say
    match command:
        case Command(Verb.TURN, route, angle):
            return f"{terms.knob_in_field(design.knob_of(route, command.post), style)}: {angle}°"
        case Command(Verb.TRAIN_PASSES, signal):
            return say(f"trein voorbij {signal}", f"train passes {signal}")
        case Command(Verb.TRAIN_ADVANCES):
            return say("kop rijdt verder", "head moves on")
        case Command(Verb.TRAIN_CLEARS):
            return say("staart rijdt verder", "tail moves on")
        case Command(Verb.PULL | Verb.REPLACE as verb, signal):
            return say(f"handel {signal} {'om' if verb is Verb.PULL else 'terug'}", f"{verb} {signal}")
        case Command(Verb.THROW | Verb.LOCK | Verb.UNLOCK, unit):
            return say(f"wissel {unit}", f"point {unit}")
    return command.subject


def _ours(design: Design, part: Apparatus) -> bool:
    return part.venster is None or design.instrument.named[part.venster].neighbour is None


def _level(machine: Machine, part: Apparatus, state: int) -> float:
    world = machine.world
    if part.kind == "knob" and part.field_id:
        knob = world.knob_in[part.field_id]
        return max((stop for stop in knob.stops if world.angle(knob, stop).holds(state)), default=0) / 90
    return next((n for n, holds in enumerate(machine.shows[part.id].values()) if holds.holds(state)), 0)


def _name(part: Apparatus) -> Words:
    return part.title_words if part.kind in ("arm", "motor") else part.label_words


def _high(part: Apparatus, style: Style) -> str:
    return "90°" if part.kind == "knob" else labels.state(part, 1, style)
