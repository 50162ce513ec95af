"""The set as linked web pages: an index, and a page for each chapter."""

import traceback
from collections.abc import Mapping, Sequence
from pathlib import Path

import jinja2

from stelknop.draw.canvas.sheet import Book, disclaimer
from stelknop.draw.canvas.table import Table
from stelknop.findings import Finding, Place, StationError
from stelknop.publish.book import Section
from stelknop.publish.cover import standing
from stelknop.publish.job import Job
from stelknop.publish.templates import environment_with, own_environment


def web_pages(
    job: Job, book: Book, sections: Sequence[Section], downloads: Mapping[str, Sequence[str]]
) -> dict[str, bytes]:
    shared = {"book": book, "chapters": sections, "disclaimer": disclaimer(job.style)}
    pages = {
        "index.html": render(job, "index.html.j2", downloads=downloads, standing=standing(job), **shared)
    }
    for section in sections:
        tables = [part for part in section.parts.values() if isinstance(part, Table)]
        drawn = {anchor for anchor, part in section.parts.items() if not isinstance(part, Table)}
        own = [sheet for sheet in book.sheets if section.key in sheet.anchors]
        drawings = [sheet for sheet in own if not drawn.isdisjoint(sheet.anchors)]
        if section.in_one_piece:
            pages[section.in_one_piece.file] = section.in_one_piece.make(job)
        pages[f"{section.key}.html"] = render(
            job, "chapter.html.j2", chapter=section, tables=tables, sheets=own, drawings=drawings, **shared
        )
    return pages


def render(job: Job, name: str, **values: object) -> bytes:
    """Fills the user's template of this name, or else ours. All get `station`, `design`, `lang`, `say`."""
    environment = environment_with(job.templates) if job.templates else own_environment()
    given = {
        "station": job.design.station,
        "design": job.design,
        "lang": job.style.lang,
        "say": job.style.say,
    }
    try:
        return environment.get_template(name).render(given | values).encode(errors="replace")
    except Exception as error:  # a template can raise anything that Python can
        if job.templates is None:
            raise
        raise StationError([_fault(error, Path(job.templates), name)]) from error


def _fault(error: Exception, folder: Path, name: str) -> Finding:
    place = Place(str(folder / name if (folder / name).exists() else folder))
    for frame in traceback.extract_tb(error.__traceback__):
        if frame.filename.endswith(".j2") and Path(frame.filename).resolve().is_relative_to(folder.resolve()):
            place = Place(frame.filename, frame.lineno or 1)
    reason = f"there is no template {error}" if isinstance(error, jinja2.TemplateNotFound) else str(error)
    message = f"the template cannot be used ({reason}); mend it, or remove it to get the standard one"
    return Finding(place, "error", "TP1", message)
