"""The chapters of the circuit book and its lists, and the same lists as CSV."""

import weakref
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps
from itertools import zip_longest

from stelknop.draw.circuits.labels import labels
from stelknop.draw.circuits.legend import symbol_legend
from stelknop.draw.circuits.sheets import circuit_book
from stelknop.draw.sheet import Book
from stelknop.draw.table import Table
from stelknop.publish.job import Job, Part
from stelknop.publish.lists import materials
from stelknop.publish.lists.checklist import checklist
from stelknop.publish.lists.spreadsheet import as_csv
from stelknop.publish.lists.wires import wire_list

Tables = dict[str, Table]  # by the name of their file


def circuits(job: Job) -> Iterator[Part]:
    if pages := circuit_book(job.design, job.netlist, job.style).pages:
        yield symbol_legend(job.design, job.netlist, job.style)
        yield from pages


def _once(make: Callable[[Job], Tables]) -> Callable[[Job], Tables]:
    """The sheets and the CSV files ask for the same tables. They are kept for as long as their job."""
    made: dict[int, Tables] = {}

    @wraps(make)
    def kept(job: Job) -> Tables:
        if id(job) not in made:
            made[id(job)] = make(job)
            weakref.finalize(job, made.pop, id(job))
        return made[id(job)]

    return kept


@_once
def _lists(job: Job) -> Tables:
    netlist, named, style = job.netlist, labels(job.netlist), job.style
    return {
        "parts.csv": materials.parts_list(job.design, netlist, named, style),
        "fuses.csv": materials.fuse_list(netlist, named, style),
        "cables.csv": materials.cable_list(netlist, named, style),
        "currents.csv": materials.current_list(netlist, named, style),
        "wires.csv": wire_list(netlist, named, style),
    }


@_once
def _checklist(job: Job) -> Tables:
    return {"checklist.csv": checklist(job)}


def lists(job: Job) -> Iterator[Part]:
    *others, wires = _lists(job).values()
    yield from others
    pairs = zip_longest(wires.rows[::2], wires.rows[1::2], fillvalue=("",) * len(wires.head))
    yield replace(wires, head=(*wires.head, *wires.head), rows=[(*left, *right) for left, right in pairs])


def commissioning(job: Job) -> Iterator[Part]:
    yield from _checklist(job).values()


def list_files(job: Job, book: Book) -> dict[str, bytes]:
    return {name: as_csv(table, book.anchors, "") for name, table in _lists(job).items()}


def checklist_file(job: Job, book: Book) -> dict[str, bytes]:
    test = job.style.say("Proef", "Test")
    return {name: as_csv(table, book.anchors, test) for name, table in _checklist(job).items()}
