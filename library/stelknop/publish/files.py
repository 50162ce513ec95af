"""The whole documentation set, as the bytes of each file."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.draw.canvas.sheet import Book
from stelknop.draw.canvas.style import Style
from stelknop.pool import beside
from stelknop.progress import begin, steps
from stelknop.publish.book import compile_book
from stelknop.publish.contents import CHAPTERS, EXTRAS
from stelknop.publish.job import Extra, Job
from stelknop.publish.options import Options

if TYPE_CHECKING:
    from stelknop.verify.proof.validate import Validation


def files(
    design: Design,
    netlist: Netlist,
    validation: Validation | None,
    options: Options,
    stem: str = "station",
    jobs: int | None = 1,
) -> dict[str, bytes]:
    """`STEM.pdf`, each sheet as SVG, the web pages and the extras. A bad template raises StationError.

    Unless `jobs` is 1, a second process writes the PDF and the workbook meanwhile.
    """
    job = Job(design, netlist, validation, Style(options.paper, options.lang), options.templates)
    chapters = [chapter for chapter in CHAPTERS if options.sheets is None or chapter.key in options.sheets]
    book, sections = compile_book(job, chapters)
    extras = [extra for extra in EXTRAS if extra.with_chapter in (None, *(c.key for c in chapters))]
    with beside(partial(_documents, job, book, f"{stem}.pdf", extras), jobs) as documents:
        # Each process loads only the libraries that it needs, and both do so at the same time.
        from stelknop.draw.canvas.svg import svg
        from stelknop.publish.pages import web_pages

        made = {f"{sheet.name}.svg": svg(sheet, book) for sheet in steps("writing SVG", book.sheets)}
        begin("writing lists and web pages")
        downloads = {job.style.say("Alle bladen", "All sheets"): [f"{stem}.pdf"]}
        for extra in extras:
            more = {} if extra.document else extra.make(job, book)
            made |= more
            downloads.setdefault(job.style.say(extra.nl, extra.en), []).extend(extra.document or more)
        made |= web_pages(job, book, sections, downloads)
        return documents() | made


def _documents(job: Job, book: Book, name: str, extras: Sequence[Extra]) -> dict[str, bytes]:
    from stelknop.draw.canvas.pdf import pdf

    made = {name: pdf(book)}
    for extra in (extra for extra in extras if extra.document):
        made |= extra.make(job, book)
    return made
