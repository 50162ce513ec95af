"""The chapters that are drawn from the design and its netlist alone."""

from collections.abc import Iterator

from stelknop.draw.yard import key, tiles
from stelknop.publish.job import Job, Part


def yard(job: Job) -> Iterator[Part]:
    yield from tiles.panels(job.design, job.style, job.style.say("Situatietekening", "Yard plan"))
    yield key.key(job.design, job.style)
