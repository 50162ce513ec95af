"""The whole documentation set, as the bytes of each file."""

from __future__ import annotations

from typing import TYPE_CHECKING

from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.draw.canvas.pdf import pdf
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.svg import svg
from stelknop.progress import begin, steps
from stelknop.publish.book import compile_book
from stelknop.publish.contents import CHAPTERS, EXTRAS
from stelknop.publish.job import Job
from stelknop.publish.options import Options
from stelknop.publish.pages import web_pages

if TYPE_CHECKING:
    from stelknop.verify.proof.validate import Validation


def files(
    design: Design, netlist: Netlist, validation: Validation | None, options: Options, stem: str = "station"
) -> dict[str, bytes]:
    """`STEM.pdf`, each sheet as SVG, the web pages and the extras. A bad template raises StationError."""
    job = Job(design, netlist, validation, Style(options.paper, options.lang), options.templates)
    chapters = [chapter for chapter in CHAPTERS if options.sheets is None or chapter.key in options.sheets]
    book, sections = compile_book(job, chapters)
    made = {f"{stem}.pdf": pdf(book)}
    downloads = {job.style.say("Alle bladen", "All sheets"): list(made)}
    made |= {f"{sheet.name}.svg": svg(sheet, book) for sheet in steps("writing SVG", book.sheets)}
    begin("writing lists and web pages")
    for extra in EXTRAS:
        if extra.with_chapter in (None, *(chapter.key for chapter in chapters)):
            more = extra.make(job, book)
            made |= more
            downloads.setdefault(job.style.say(extra.nl, extra.en), []).extend(more)
    return made | web_pages(job, book, sections, downloads)
