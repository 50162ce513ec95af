"""From chapters to numbered sheets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import Panel, flow
from stelknop.draw.canvas.shapes import NORMAL
from stelknop.draw.canvas.sheet import Book, Page, bind
from stelknop.draw.canvas.table import Cell, Table, panel
from stelknop.progress import begin
from stelknop.publish.cover import cover
from stelknop.publish.job import Chapter, Job, Part, Picture
from stelknop.records import record

COVER = Chapter("cover", "Titel en inhoud", "Title and contents", cover)
_ENTRY = 5.4  # the height of a line in the contents


@record
class Section:
    """A chapter as it has been made. `parts` are keyed by their anchors."""

    key: str
    title: str
    parts: dict[str, Part]
    in_one_piece: Picture | None = None


def compile_book(job: Job, chapters: Sequence[Chapter]) -> tuple[Book, list[Section]]:
    """The cover has a sheet to itself, except on A1. It stands in when no chapter has anything to show."""
    sections = [s for chapter in chapters if chapter is not COVER and (s := _section(job, chapter)).parts]
    runs = [sections]
    if COVER in chapters or not sections:
        front = _section(job, COVER)
        front.parts["contents"] = _contents(job, sections)
        runs = [[front, *sections]] if job.style.paper == "A1" else [[front], sections]
    pages = [page for run in runs for page in _pages(job, run)]
    return bind(pages, job.design.station, job.style), sections


def _section(job: Job, chapter: Chapter) -> Section:
    begin(f"drawing: {chapter.en}")
    parts = (part for part in chapter.make(job) if not isinstance(part, Table) or part.rows)
    anchored = {f"{chapter.key} part {number}": part for number, part in enumerate(parts, 1)}
    return Section(chapter.key, job.style.say(chapter.nl, chapter.en), anchored, chapter.in_one_piece)


def _pages(job: Job, sections: list[Section]) -> Iterator[Page]:
    """What belongs to one post of several has sheets of its own, whose title block names that post."""
    parts: list[Page | Panel] = []
    for section in sections:
        for anchor, made in section.parts.items():
            part = panel(made, job.style) if isinstance(made, Table) else made
            part = replace(part, anchors=(*part.anchors, section.key, anchor), name=section.key)
            parts.append(replace(part, chapter=section.title) if isinstance(part, Panel) else part)
    for _, same in groupby(_post_by_post(parts, job), _post_of):
        run = list(same)
        yield from flow([part for part in run if isinstance(part, Panel)], job.style)
        yield from (part for part in run if isinstance(part, Page))


def _post_of(part: Page | Panel) -> str | None:
    """Returns None for a page, and an empty name for a panel of the whole station."""
    return part.post if isinstance(part, Panel) else None


def _post_by_post(parts: list[Page | Panel], job: Job) -> Iterator[Page | Panel]:
    """Where chapters that follow each other have panels for each post, those of one post come together."""
    order: dict[str | None, int] = {post: number for number, post in enumerate(job.design.frames)}
    for _, run in groupby(parts, lambda part: bool(_post_of(part))):
        yield from sorted(run, key=lambda part: order.get(_post_of(part), 0))


def _contents(job: Job, sections: list[Section]) -> Table:
    """Each chapter with the titles in it. The longest lists of titles go, until the rest fits a column."""
    entries: list[dict[str, str]] = []
    for section in sections:
        titles: dict[str, str] = {}
        for anchor, part in section.parts.items():
            titles.setdefault(part.title, anchor)
        titles.pop("", None)
        entries.append({t: a for t, a in titles.items() if t != section.title} if len(titles) > 1 else {})
    room = (job.style.area.height - 16) // _ENTRY
    while any(entries) and len(sections) + sum(map(len, entries)) > room:
        max(entries, key=len).clear()
    rows = []
    for section, titles in zip(sections, entries, strict=True):
        rows.append(
            (Cell(section.title, bold=True, link=section.key), Cell("{}", bold=True, link=section.key))
        )
        for title, anchor in titles.items():
            words = font.shorten("\xa0" * 5 + title, NORMAL, job.style.column_width - 30)
            rows.append((Cell(words, link=anchor), Cell("{}", link=anchor)))
    say = job.style.say
    return Table(say("Inhoud", "Contents"), (say("Onderwerp", "Subject"), say("Blad", "Sheet")), rows)
