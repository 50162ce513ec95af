"""The chapters of the set in their order, and the files that come with them."""

from collections.abc import Iterator, Mapping

from stelknop.draw.canvas.sheet import Book
from stelknop.publish import chapters, operating, report, timing
from stelknop.publish.book import COVER
from stelknop.publish.job import Chapter, Extra, Job, Part, Picture
from stelknop.publish.lists import chapters as lists


def _atb(job: Job) -> Iterator[Part]:
    """Most stations have no ATB, and need not wait for its modules."""
    if job.design.atb:
        from stelknop.publish.atb.chapter import parts

        yield from parts(job)


def _live_files(job: Job, book: Book) -> Mapping[str, bytes]:
    from stelknop.publish.live.page import live_files

    return live_files(job, book)


CHAPTERS: tuple[Chapter, ...] = (
    COVER,
    Chapter("yard", "Situatietekening", "Yard plan", chapters.yard, Picture("plan.svg", chapters.whole_yard)),
    Chapter("general", "Algemene gegevens", "General data", chapters.general_data),
    Chapter("routes", "Rijwegen", "Routes", chapters.route_tables),
    Chapter("frame", "Vooraanzicht", "Front view", chapters.frame),
    Chapter("block", "Bloktoestel", "Block instrument", chapters.block),
    Chapter("locking", "Koppelingen", "Locking", chapters.nokken),
    Chapter("contacts", "Contacten", "Contacts", chapters.contact_lists),
    Chapter("atb", "ATB", "ATB", _atb),
    Chapter("circuits", "Stroomloopschema's", "Circuit diagrams", lists.circuits),
    Chapter("cables", "Kabels en klemmen", "Cables and terminals", lists.cables),
    Chapter("lists", "Lijsten", "Lists", lists.lists),
    Chapter("operating", "Bediening", "Operating", operating.steps),
    Chapter("timing", "Tijdvolgorde", "Timing", timing.charts),
    Chapter("checklist", "Beproeving", "Commissioning", lists.commissioning),
    Chapter("report", "Toetsingsverslag", "Validation report", report.report),
)

EXTRAS: tuple[Extra, ...] = (
    Extra("Bedien het toestel", "Work the frame", _live_files, "circuits"),
    Extra("Lijsten (Excel)", "Lists (Excel)", lists.workbook_file, "lists", (lists.WORKBOOK,)),
    Extra("Lijsten (CSV)", "Lists (CSV)", lists.list_files, "lists"),
    Extra("Lijsten (CSV)", "Lists (CSV)", lists.checklist_file, "checklist"),
)
