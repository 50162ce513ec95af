"""The chapters of the circuit book and its lists, and the same lists as CSV."""

from collections.abc import Iterator

from stelknop.draw.canvas.sheet import Book
from stelknop.draw.canvas.table import Table
from stelknop.draw.circuits.labels import labels
from stelknop.draw.circuits.legend import symbol_legend
from stelknop.draw.circuits.register import register
from stelknop.draw.circuits.sheets import circuit_book
from stelknop.publish.job import Job, Part
from stelknop.publish.lists import materials
from stelknop.publish.lists.checklist import checklist
from stelknop.publish.lists.spreadsheet import as_csv
from stelknop.publish.lists.wires import wire_list


def circuits(job: Job) -> Iterator[Part]:
    if pages := circuit_book(job.design, job.netlist, job.style).pages:
        yield symbol_legend(job.design, job.netlist, job.style)
        yield register(job.netlist, job.style)
        yield from pages


def _lists(job: Job) -> dict[str, Table]:
    """By the name of their file."""
    netlist, named, style = job.netlist, labels(job.netlist), job.style
    return {
        "parts.csv": materials.parts_list(job.design, netlist, named, style),
        "fuses.csv": materials.fuse_list(netlist, named, style),
        "cables.csv": materials.cable_list(netlist, named, style),
        "currents.csv": materials.current_list(netlist, named, style),
        "wires.csv": wire_list(netlist, named, style),
    }


def lists(job: Job) -> Iterator[Part]:
    for name, table in job.once(_lists).items():
        yield materials.by_winding(table, job.style) if name == "currents.csv" else table


def commissioning(job: Job) -> Iterator[Part]:
    yield job.once(checklist)


def list_files(job: Job, book: Book) -> dict[str, bytes]:
    circuit = job.style.say("Schema", "Circuit")
    return {name: as_csv(table, book.anchors, circuit) for name, table in job.once(_lists).items()}


def checklist_file(job: Job, book: Book) -> dict[str, bytes]:
    return {"checklist.csv": as_csv(job.once(checklist), book.anchors, job.style.say("Proef", "Test"))}
