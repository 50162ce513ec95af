"""The chapters of the circuit book and its lists, and the same lists as CSV files and as a workbook."""

from collections.abc import Iterator

from stelknop.draw.cables.plan import cable_plan
from stelknop.draw.canvas.sheet import Book
from stelknop.draw.canvas.table import Table
from stelknop.draw.circuits.legend import symbol_legend
from stelknop.draw.circuits.register import abbreviations, register
from stelknop.draw.circuits.sheets import circuit_book
from stelknop.publish.chapters import element_labels, yard_plan
from stelknop.publish.job import Job, Part
from stelknop.publish.lists import materials
from stelknop.publish.lists.checklist import checklist
from stelknop.publish.lists.spreadsheet import Flat, as_csv, flat
from stelknop.publish.lists.terminals import terminal_tables
from stelknop.publish.lists.wires import wire_list
from stelknop.publish.lists.workbook import as_workbook

WORKBOOK = "lists.xlsx"


def circuits(job: Job) -> Iterator[Part]:
    if pages := circuit_book(job.design, job.netlist, job.style).pages:
        yield symbol_legend(job.design, job.netlist, job.style)
        yield register(job.netlist, job.style)
        yield abbreviations(job.netlist, job.style)
        yield from pages


def cables(job: Job) -> Iterator[Part]:
    if laid := job.netlist.installation.cables:
        yield cable_plan(job.design, laid, job.once(yard_plan), job.style)
        yield from terminal_tables(job.netlist, job.once(element_labels), job.style)


def _lists(job: Job) -> dict[str, Table]:
    """By the name of their file."""
    netlist, named, style = job.netlist, job.once(element_labels), job.style
    return {
        "parts.csv": materials.parts_list(job.design, netlist, named, style),
        "fuses.csv": materials.fuse_list(netlist, named, style),
        "cables.csv": materials.cable_list(netlist, style),
        "currents.csv": materials.current_list(netlist, named, style),
        "wires.csv": wire_list(netlist, named, style),
    }


def lists(job: Job) -> Iterator[Part]:
    for name, table in job.once(_lists).items():
        yield materials.by_winding(table, job.style) if name == "currents.csv" else table


def commissioning(job: Job) -> Iterator[Part]:
    yield job.once(checklist)


def _flat_lists(job: Job) -> dict[str, Flat]:
    circuit = job.style.say("Schema", "Circuit")
    return {name: flat(table, circuit) for name, table in job.once(_lists).items()}


def _flat_checklist(job: Job) -> Flat:
    return flat(job.once(checklist), job.style.say("Proef", "Test"))


def list_files(job: Job, book: Book) -> dict[str, bytes]:
    return {name: as_csv(table, book.anchors) for name, table in job.once(_flat_lists).items()}


def checklist_file(job: Job, book: Book) -> dict[str, bytes]:
    return {"checklist.csv": as_csv(job.once(_flat_checklist), book.anchors)}


def workbook_file(job: Job, book: Book) -> dict[str, bytes]:
    """Returns the lists as one workbook. It has the checklist too, if the set does."""
    tables = {job.once(_lists)[name].title: table for name, table in job.once(_flat_lists).items()}
    if "checklist" in book.anchors:
        tables[job.once(checklist).title] = job.once(_flat_checklist)
    return {WORKBOOK: as_workbook(book.title, tables, book.anchors)}
