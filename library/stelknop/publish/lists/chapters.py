"""The chapters of the circuit book and its lists, and the same lists as CSV."""

from collections.abc import Iterator

from stelknop.draw.circuits.legend import symbol_legend
from stelknop.draw.circuits.sheets import circuit_book
from stelknop.publish.job import Job, Part


def circuits(job: Job) -> Iterator[Part]:
    if pages := circuit_book(job.design, job.netlist, job.style).pages:
        yield symbol_legend(job.design, job.netlist, job.style)
        yield from pages
