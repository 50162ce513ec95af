"""The operator's steps for every route, as the simulator has run them, with what he sees after each."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import groupby
from typing import NamedTuple

from stelknop.draw.canvas.shapes import NORMAL, SMALL
from stelknop.draw.canvas.table import Row, Table
from stelknop.draw.sheets import terms
from stelknop.publish.job import Job, Part
from stelknop.publish.wording import doer, sights, worded
from stelknop.station.posts import PostName
from stelknop.verify.logic.commands import Verb
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.simulator.exercise import RunStep


class Step(NamedTuple):
    """An action, and the arms and vensters that it changes. `post` is None for a train or a neighbour."""

    post: PostName | None
    action: str
    seen: str


class Working(NamedTuple):
    """The steps of one route, from rest to rest."""

    route: str
    title: str
    steps: list[Step]


def steps(job: Job) -> Iterator[Part]:
    """The steps of a route have the anchor `steps ROUTE`. Several posts each get a column."""
    say, station = job.style.say, job.design.station
    columns: dict[PostName | None, str] = {None: say("Handeling", "Action")}
    if station.has_several_posts:
        columns = {post: f"Post {post}" for post in station.areas.posts}
        columns[None] = say("Trein en buurposten", "Train and neighbours")
    rows: list[Row] = []
    anchors = {}
    for working in job.once(workings):
        anchors[len(rows)] = f"steps {working.route}"
        rows.append((working.title,))
        for number, step in enumerate(working.steps, 1):
            column = step.post if station.has_several_posts else None
            rows.append(
                (str(number), *(step.action if each == column else "" for each in columns), step.seen)
            )
    head = (say("Nr.", "No."), *columns.values(), say("Gevolg", "Result"))
    note = say(
        "Elke rijweg is zo in de simulator doorlopen, van rust tot rust.",
        "The simulator has run each route in this way, from rest to rest.",
    )
    size = NORMAL if len(job.design.routes) <= 16 and not station.has_several_posts else SMALL
    title = say("Bediening", "Working the routes")
    yield Table(title, head, rows, note, wide=station.has_several_posts, size=size, anchors=anchors)


def workings(job: Job) -> list[Working]:
    if job.validation is None:
        return []
    design, style = job.design, job.style
    visible = [(shown.support, shown, words) for shown, words in sights(job.validation.machine, style)]
    central = {knob.name: knob.post for knob in design.knobs if knob.kind == "point"}
    words = cache(partial(worded, design, style=style))
    who = cache(partial(doer, design))
    made = []
    for name, run in job.runs.items():
        done = [
            Step(who(some[0].command), " ".join(words(step.command) for step in some), _seen(visible, some))
            for some in _together(run, central)
        ]
        made.append(Working(name, terms.route_title(design, name, style), done))
    return made


def _together(run: Sequence[RunStep], central: Mapping[str, PostName]) -> Iterator[list[RunStep]]:
    """Points that are thrown from one frame one after the other make one step."""
    for post, alike in groupby(
        run, lambda step: central.get(step.command.subject) if step.command.verb is Verb.THROW else None
    ):
        some = list(alike)
        yield from [some] if post else ([step] for step in some)


def _seen(visible: list[tuple[int, Expr, str]], some: list[RunStep]) -> str:
    before, after = some[0].before, some[-1].after
    changed = before ^ after
    return "; ".join(
        words
        for bits, shown, words in visible
        if bits & changed and shown.holds(after) and not shown.holds(before)
    )
