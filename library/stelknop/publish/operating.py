"""The operator's steps for every route, as the simulator has run them, with what he sees after each."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import groupby
from typing import NamedTuple

from stelknop.draw.canvas.shapes import NORMAL, SMALL
from stelknop.draw.canvas.table import Row, Table
from stelknop.draw.sheets.routes import destination
from stelknop.publish.job import Job, Part
from stelknop.publish.wording import sights, worded
from stelknop.verify.logic.commands import Verb
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.simulator.exercise import RunStep


class Working(NamedTuple):
    """`steps` has each action, with the arms and vensters that it changes."""

    route: str
    title: str
    steps: list[tuple[str, str]]


def steps(job: Job) -> Iterator[Part]:
    """The steps of a route have the anchor `steps ROUTE`."""
    say = job.style.say
    rows: list[Row] = []
    anchors = {}
    for working in job.once(workings):
        anchors[len(rows)] = f"steps {working.route}"
        rows.append((working.title,))
        rows += ((str(number), *step) for number, step in enumerate(working.steps, 1))
    head = (say("Nr.", "No."), say("Handeling", "Action"), say("Gevolg", "Result"))
    note = say(
        "Elke rijweg is zo in de simulator doorlopen, van rust tot rust.",
        "The simulator has run each route in this way, from rest to rest.",
    )
    size = NORMAL if len(job.design.routes) <= 16 else SMALL
    yield Table(say("Bediening", "Working the routes"), head, rows, note, size=size, anchors=anchors)


def workings(job: Job) -> list[Working]:
    if job.validation is None:
        return []
    design, style = job.design, job.style
    visible = [(shown.support, shown, words) for shown, words in sights(job.validation.machine, style)]
    central = {knob.name for knob in design.frame.knobs if knob.kind == "point"}
    words = cache(partial(worded, design, style=style))
    made = []
    for name, run in job.runs.items():
        route = design.routes[name]
        way = style.say("van sein {} naar {}", "from signal {} to {}")
        done = [
            (" ".join(words(step.command) for step in some), _seen(visible, some))
            for some in _together(run, central)
        ]
        made.append(
            Working(name, f"{name}: {way.format(route.signal.name, destination(design, route, style))}", done)
        )
    return made


def _together(run: Sequence[RunStep], central: set[str]) -> Iterator[list[RunStep]]:
    """Points that are thrown from the frame one after the other make one step."""
    for throws, alike in groupby(
        run, lambda step: step.command.verb is Verb.THROW and step.command.subject in central
    ):
        some = list(alike)
        yield from [some] if throws else ([step] for step in some)


def _seen(visible: list[tuple[int, Expr, str]], some: list[RunStep]) -> str:
    before, after = some[0].before, some[-1].after
    changed = before ^ after
    return "; ".join(
        words
        for bits, shown, words in visible
        if bits & changed and shown.holds(after) and not shown.holds(before)
    )
