"""The set as linked web pages: an index, and a page for each chapter."""

import os
import traceback
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path
from urllib.parse import quote

import jinja2

from stelknop.draw.canvas.sheet import Book, disclaimer
from stelknop.draw.canvas.table import Table
from stelknop.findings import Finding, Place, StationError
from stelknop.publish.book import Section
from stelknop.publish.cover import standing
from stelknop.publish.job import Job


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
        pages[f"{section.key}.html"] = render(
            job, "chapter.html.j2", chapter=section, tables=tables, sheets=own, drawings=drawings, **shared
        )
    return pages


def render(job: Job, name: str, **values: object) -> bytes:
    """Fills the user's template of this name, or else ours. All get `station`, `design`, `lang`, `say`."""
    environment = _environment(job.templates) if job.templates else _own_environment()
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


@cache
def _own_environment() -> jinja2.Environment:
    return _environment(None)


def _environment(folder: Path | None) -> jinja2.Environment:
    own = jinja2.FunctionLoader(_own_template)
    loaders = [
        *([jinja2.FileSystemLoader(folder)] if folder else []),
        own,
        jinja2.PrefixLoader({"stelknop": own}),
    ]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        optimized=False,  # compiling takes longer than rendering
    )
    environment.filters["address"] = lambda name: quote(os.fsencode(name))
    return environment


def _own_template(name: str) -> str | None:
    file = files("stelknop.templates").joinpath(name)
    return file.read_text(encoding="utf-8") if file.is_file() else None


def _fault(error: Exception, folder: Path, name: str) -> Finding:
    place = Place(str(folder / name if (folder / name).exists() else folder))
    for frame in traceback.extract_tb(error.__traceback__):
        if frame.filename.endswith(".j2") and Path(frame.filename).resolve().is_relative_to(folder.resolve()):
            place = Place(frame.filename, frame.lineno or 1)
    reason = f"there is no template {error}" if isinstance(error, jinja2.TemplateNotFound) else str(error)
    message = f"the template cannot be used ({reason}); mend it, or remove it to get the standard one"
    return Finding(place, "error", "TP1", message)
