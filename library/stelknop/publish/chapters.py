"""The chapters that are drawn from the design and its netlist alone."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from stelknop.design.model import Design
from stelknop.draw.canvas.flow import Panel
from stelknop.draw.canvas.table import Table
from stelknop.draw.circuits.labels import Label, labels
from stelknop.draw.sheets import contacts, front, general, instrument, locking, routes
from stelknop.draw.yard import key, tiles
from stelknop.draw.yard.plan import YardPlan
from stelknop.draw.yard.subject import Yard
from stelknop.draw.yard.whole import whole
from stelknop.publish.job import Job, Part


def yard_plan(job: Job) -> YardPlan:
    """For the sheets and the live frame."""
    return tiles.fitted(job.design, job.style)


def yard(job: Job) -> Iterator[Part]:
    parts = tiles.parts(
        job.once(yard_plan), job.design, job.style, job.style.say("Situatietekening", "Yard plan")
    )
    yield from key.with_key(parts, Yard.of(job.design), job.style)


def whole_yard(job: Job) -> bytes:
    from stelknop.publish.sketch import svg_file

    title = f"{job.design.station.name}: {job.style.say('Situatietekening', 'Yard plan')}"
    return svg_file(whole(job.once(yard_plan), Yard.of(job.design), job.style), title)


def general_data(job: Job) -> Iterator[Part]:
    yield general.station_table(job.design, job.style)
    yield general.signal_table(job.design, job.style)
    yield general.point_table(job.design, job.style)


def route_tables(job: Job) -> Iterator[Part]:
    yield routes.route_table(job.design, job.style)
    yield from locking.conflicts(job.design, job.style)
    yield routes.obstructions(job.design, job.style)


def frame(job: Job) -> Iterator[Part]:
    return _for_each_post(job, lambda design: [front.front(design, job.style)])


def block(job: Job) -> Iterator[Part]:
    def of_post(design: Design) -> Iterator[Panel | Table]:
        if instrument.vensters_of(design):
            yield (view := instrument.front(design, job.style))
            yield instrument.table(design, job.style, wide=view.width > job.style.column_width)

    return _for_each_post(job, of_post)


def nokken(job: Job) -> Iterator[Part]:
    def of_post(design: Design) -> Iterator[Panel]:
        yield from locking.koppelingschema(design, job.style)
        yield from locking.linialenschema(design, job.style)

    return _for_each_post(job, of_post)


def element_labels(job: Job) -> dict[str, Label]:
    return labels(job.netlist, job.style.lang)


def contact_lists(job: Job) -> Iterator[Part]:
    named = job.once(element_labels)
    return _for_each_post(job, lambda design: [contacts.contact_list(design, job.netlist, named, job.style)])


def _for_each_post(job: Job, make: Callable[[Design], Iterable[Panel | Table]]) -> Iterator[Part]:
    """Yields what `make` draws from the design as each post sees it."""
    for design in job.design.at_each_post():
        for part in make(design):
            yield replace(part, post=design.station.post.name) if design.station.has_several_posts else part
