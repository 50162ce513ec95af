"""Pours tables and figures into the columns of as many pages as they need."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import LARGE, SMALL, Group, Shape, Text, bounds
from stelknop.draw.canvas.sheet import Index, Page
from stelknop.draw.canvas.style import GUTTER, Style
from stelknop.records import record

HEADING = 7.0  # the height of a panel's title
LEADING = 1.7  # the distance between lines, in text sizes
LEGEND_COLUMN = 62.0  # the least width of a symbol with its meaning
_GAP = 7.0


class Strip(NamedTuple):
    """A slice of a panel that is never cut, drawn from 0, 0. A `keep` strip stays with the next if it can.

    Each of its `references` is a text that takes the sheet number of an anchor at its `{}`. The
    subheading that it stands `under` is repeated if a column starts with it.
    """

    height: float
    shapes: Sequence[Shape]
    anchors: Sequence[str] = ()
    keep: bool = False
    references: Sequence[tuple[str, Text]] = ()
    under: "Strip | None" = None


@record
class Panel:
    """Strips under a title. The title and `head` are repeated wherever the panel continues.

    It takes half a column, a column or the width of the sheet, whichever it needs.
    """

    title: str
    width: float
    strips: Sequence[Strip]
    head: Strip | None = None
    anchors: Sequence[str] = ()
    chapter: str = ""  # for the title block
    name: str = "sheet"  # for the file
    post: str = ""  # the one post of several that it belongs to


def figure(title: str, shapes: Sequence[Shape], style: Style, note: str = "", grow: float = 1.0) -> Panel:
    """A drawing as a panel. It is enlarged up to `grow` times, as far as its column or sheet allows."""
    box = bounds(shapes).grown(0.5)
    width = style.column_width if box.width <= style.column_width else style.area.width
    notes = prose(note, width)
    height = style.area.height - HEADING - sum(strip.height for strip in notes) - 0.1
    scale = max(1.0, min(grow, width / box.width, height / box.height))
    group = Group(shapes, -box.left * scale, -box.top * scale, scale)
    return Panel(title, width, [Strip(box.height * scale, (group,), keep=bool(notes)), *notes])


def prose(text: str, width: float, size: float = SMALL) -> list[Strip]:
    """A remark under a table or a figure."""
    if not text:
        return []
    lines = [
        Strip(size * LEADING, (Text(0, size * 1.2, row, size),), keep=True)
        for row in font.wrap(text, size, width)
    ]
    return [Strip(2, (), keep=True), *lines[:-1], lines[-1]._replace(keep=False)]


def legend(
    title: str,
    entries: Sequence[tuple[Sequence[Shape], str]],
    style: Style,
    note: str = "",
    width: float | None = None,
) -> Panel:
    """Symbols with their meanings, side by side across the sheet or across this `width`."""
    width = width or style.area.width
    count = int(width // LEGEND_COLUMN)
    strips = []
    for first in range(0, len(entries), count):
        row = [(symbol, bounds(symbol), words) for symbol, words in entries[first : first + count]]
        height = max(9.0, *(box.height for _, box, _ in row)) + 3
        shapes: list[Shape] = []
        for column, (symbol, box, words) in enumerate(row):
            x, lines = column * width / count, font.wrap(words, SMALL, width / count - 25)
            shapes.append(
                Group(symbol, x + 10 - (box.left + box.right) / 2, (height - box.top - box.bottom) / 2)
            )
            top = height / 2 + 1 - (len(lines) - 1) * SMALL * LEADING / 2
            shapes += (Text(x + 22, top + n * SMALL * LEADING, text, SMALL) for n, text in enumerate(lines))
        strips.append(Strip(height, shapes, keep=True))
    return Panel(title, width, [*strips, *prose(note, width)])


class _Placed(NamedTuple):
    panel: Panel
    strip: Strip
    x: float
    y: float


_Pages = list[list[_Placed]]
_Cursor = tuple[int, int]  # a panel, and a strip of it


def flow(panels: Sequence[Panel], style: Style) -> list[Page]:
    """Each chapter starts a sheet, unless it does better to go on where the last has ended."""
    done: _Pages = []
    run: list[Panel] = []
    pages: _Pages = []
    for _, same in groupby((panel for panel in panels if panel.strips), lambda panel: panel.name):
        chapter = list(same)
        alone = _poured(chapter, style)
        if run and (joined := _joined(run + chapter, pages, alone, style)):
            run, pages = run + chapter, joined
            continue
        done += pages
        run, pages = chapter, alone
    return [_page(placed) for placed in (*done, *pages)]


def _joined(panels: list[Panel], before: _Pages, alone: _Pages, style: Style) -> _Pages | None:
    """The pages of all these panels, if they are better than those `before` and the last chapter's `alone`.

    That chapter has to end on the sheet where it starts, or find it half empty. And it has to save a
    sheet, or fill one that would be nearly bare.
    """
    filled = _filled(before[-1], style)
    if alone[1:] and filled > 0.5:
        return None
    pages = _poured(panels, style)
    fuller = filled < min(0.35, max(0.2, _filled(pages[-1], style))) and len(pages) == len(before) + len(
        alone
    )
    return pages if fuller or len(pages) < len(before) + len(alone) else None


def _filled(page: list[_Placed], style: Style) -> float:
    return sum(item.strip.height * item.panel.width for item in page) / (style.area.height * style.area.width)


def _poured(panels: Sequence[Panel], style: Style) -> _Pages:
    """Panels of one width that follow each other share the columns, which end level. The next go below."""
    area = style.area
    pages: _Pages = [[]]
    top = area.top
    for columns, run in groupby(panels, lambda panel: style.fitting(panel.width)):
        band, cursor = _Band(list(run), style, columns), (0, 0)
        while True:
            placed, after = band.pour(cursor, top, area.bottom, force=not pages[-1])
            if band.done(after):
                pages[-1] += (placed := band.level(cursor, top, placed))
                top = max(item.y + item.strip.height for item in placed) + _GAP
                break
            if columns == 1 or area.bottom - top > area.height / 4:  # no stubs of columns along the foot
                pages[-1] += placed
                cursor = after
            pages.append([])
            top = area.top
    return [placed for placed in pages if placed]


class _Band:
    def __init__(self, panels: list[Panel], style: Style, columns: int) -> None:
        self.panels, self.style, self.columns = panels, style, columns
        self.area, self.width = style.area, style.width(columns)

    def done(self, cursor: _Cursor) -> bool:
        return cursor[0] == len(self.panels)

    def pour(
        self, cursor: _Cursor, top: float, bottom: float, force: bool, *, trial: bool = False
    ) -> tuple[list[_Placed], _Cursor]:
        """Returns the strips that fit, and where they end. A `trial` only finds that end."""
        placed: list[_Placed] = []
        for column in range(self.columns):
            x, y = self.area.left + column * (self.width + GUTTER), top
            while not self.done(cursor):
                panel, first = self.panels[cursor[0]], cursor[1]
                last = _fitting(panel, first, bottom - y, force and y == top, self.area.height)
                if last == first:
                    break
                if trial:
                    strips = (*_heads(panel, first), *panel.strips[first:last])
                    y += HEADING * bool(panel.title) + sum([strip.height for strip in strips])
                for strip in () if trial else (*self._opening(panel, first), *panel.strips[first:last]):
                    placed.append(_Placed(panel, strip, x, y))
                    y += strip.height
                if last < len(panel.strips):
                    cursor = (cursor[0], last)
                    break
                cursor, y = (cursor[0] + 1, 0), y + _GAP
        return placed, cursor

    def level(self, cursor: _Cursor, top: float, placed: list[_Placed]) -> list[_Placed]:
        """The same strips in columns that are as short as they can be."""
        low, high = top, self.area.bottom
        while self.columns > 1 and high - low > 2:
            _, after = self.pour(cursor, top, (low + high) / 2, force=False, trial=True)
            if self.done(after):
                high = (low + high) / 2
            else:
                low = (low + high) / 2
        shorter, after = (
            self.pour(cursor, top, high, force=False) if high < self.area.bottom else ([], cursor)
        )
        return shorter if self.done(after) else placed

    def _opening(self, panel: Panel, first: int) -> Iterator[Strip]:
        if panel.title:
            more = self.style.say(" (vervolg)", " (continued)") if first else ""
            room = self.width - font.width(more, LARGE)
            title = Text(0, LARGE + 0.5, font.shorten(panel.title, LARGE, room) + more, LARGE, bold=True)
            yield Strip(HEADING, (title,))
        yield from _heads(panel, first)


def _heads(panel: Panel, first: int) -> list[Strip]:
    return [strip for strip in (panel.head, panel.strips[first].under) if strip]


def _fitting(panel: Panel, first: int, room: float, force: bool, page: float) -> int:
    """Where to stop. A short panel is not cut, nor a last strip left alone, unless the column is empty."""
    strips = panel.strips
    used = (HEADING if panel.title else 0) + sum(strip.height for strip in _heads(panel, first))
    opening, most, good = used, first, first
    for at in range(first, len(strips)):
        used += strips[at].height
        if used > room + 1e-6:
            break
        most = at + 1
        if most == len(strips):
            return most
        if not strips[at].keep and used - opening > 12 and len(strips) - most > 1:
            good = most
    if first == 0 and not force and len(strips) < 99 and sum(s.height for s in strips) < page / 3:
        return first
    return good if good > first or not force else max(most, first + 1)


def _page(placed: list[_Placed]) -> Page:
    panels = list({id(item.panel): item.panel for item in placed}.values())
    anchors = [anchor for panel in panels for anchor in panel.anchors]
    anchors += (anchor for item in placed for anchor in item.strip.anchors)
    title = ", ".join(dict.fromkeys(panel.chapter or panel.title for panel in panels))
    if post := panels[0].post:
        title += f", post {post}"
    return Page(title, partial(_shapes, placed), anchors, panels[0].name)


def _shapes(placed: list[_Placed], index: Index) -> list[Shape]:
    groups: list[Shape] = []
    for _, strip, x, y in placed:
        numbers = [
            Group(
                (Text(text.x, text.y, text.text.replace("{}", str(index[anchor])), *text[3:]),), link=anchor
            )
            for anchor, text in strip.references
            if anchor in index
        ]
        groups.append(Group((*strip.shapes, *numbers), x, y))
    return groups
