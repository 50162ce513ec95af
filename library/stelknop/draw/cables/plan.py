"""The cable plan: each cable as a line under the yard, from one place to the next."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from stelknop.circuits.cables import Cable
from stelknop.circuits.sites import Site, SiteKind
from stelknop.design.model import Design
from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import Panel, Strip, prose
from stelknop.draw.canvas.shapes import (
    HAIR,
    INK,
    MEDIUM,
    PAPER,
    SMALL,
    Circle,
    Group,
    Line,
    Shape,
    Text,
    line,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets import terms
from stelknop.draw.yard.plan import YardPlan

_ROW = 9.0
_WIRE = 4.5  # how far down its row a cable lies
_GAP = 3.0  # between two cables in a row, and between a text and the end of its cable
_LETTERING = 70.0  # longer texts are shortened
_SKETCH = 40.0  # the greatest height of a yard that is too large to be shown as it is


class _Run(NamedTuple):
    """A cable that is drawn from `left` to `right`. Its texts reach from `first` to `last`."""

    cable: Cable
    shapes: Sequence[Shape]
    left: float
    right: float
    first: float
    last: float


def strip_anchor(site: Site) -> str:
    """Returns the anchor of the table of a site's terminals."""
    return f"terminals {site.name}"


def make_of(cable: Cable, style: Style) -> str:
    return f"{cable.cores}\xa0×\xa0{style.number(cable.area)}\xa0mm², {cable.hop.metres}\xa0m"


def site_title(site: Site, design: Design, style: Style) -> str:
    """Returns the name of a site, with its position if the file gives positions."""
    reading = design.station.measure.reading(site.x)
    if reading is None or site.kind is SiteKind.CABINET:
        return site.name
    return f"{site.name}, {reading.unit}\xa0{terms.position(reading, style)}"


def cable_plan(design: Design, cables: Sequence[Cable], yard: YardPlan, style: Style) -> Panel:
    width = style.area.width
    head, x = _yard(yard, style)
    posts = sorted({x(site.x) for cable in cables for site in cable.hop if site.kind is SiteKind.POST})
    rows: list[list[_Run]] = []
    for chain in _chains(cables):
        for runs in _in_rows([_run(cable, design, x, style) for cable in chain]):
            free = (row for row in rows if all(_are_apart(run, other) for run in runs for other in row))
            if (row := next(free, None)) is None:
                rows.append(row := [])
            row += runs
    strips = [
        Strip(_ROW, [*_posts(posts, row), *(shape for run in row for shape in run.shapes)]) for row in rows
    ]
    if strips:
        strips[-1] = strips[-1]._replace(keep=True)
    note = style.say(
        "De dikke lijn is de post. Elke kabel eindigt onder zijn plaats, op een klemmenstrook. Hoe de kabels "
        "lopen is afspraak.",
        "The thick line is the post. Each cable ends under its place, on a terminal strip. How the cables "
        "run is convention.",
    )
    if caveat := design.station.measure.caveat:
        note += style.say(" De lengten gelden ", " The lengths are ") + style.speak(caveat) + "."
    return Panel(
        style.say("Kabelplan", "Cable plan"), width, [*strips, *prose(note, width)] if rows else [], head
    )


def _yard(yard: YardPlan, style: Style) -> tuple[Strip, Callable[[float], float]]:
    """Returns the yard, and where a place falls under it. A large one is reduced to its tracks."""
    box, area = yard.box.grown(1.5), style.area
    if box.width <= area.width and box.height <= area.height / 2:
        across, shift = 1.0, (area.width - box.width) / 2 - box.left
        head = Strip(box.height + 2, (Group(yard.shapes, shift, -box.top),))
    else:
        across, down = area.width / box.width, min(1.0, _SKETCH / box.height)
        shift = -box.left * across
        lines = (
            Line([(x * across + shift, (y - box.top) * down) for x, y in points], HAIR)
            for points in yard.layout.edges.values()
        )
        head = Strip(box.height * down + 2, tuple(lines))
    return head, lambda metres: yard.layout.x(metres) * across + shift


def _chains(cables: Sequence[Cable]) -> Iterator[list[Cable]]:
    """Yields each cable from a post with all that go on from its end. The longest comes first."""
    starting: dict[Site, list[Cable]] = {}
    for cable in sorted(cables, key=lambda cable: -cable.hop.metres):
        starting.setdefault(cable.hop.inner, []).append(cable)
    for post in [site for site in starting if site.kind is SiteKind.POST]:
        for first in starting.pop(post):
            chain = [first]
            for cable in chain:
                if cable.hop.outer.kind is not SiteKind.POST:
                    chain += starting.pop(cable.hop.outer, ())
            yield chain


def _in_rows(chain: Sequence[_Run]) -> list[list[_Run]]:
    rows: list[list[_Run]] = []
    for run in chain:
        if (row := next((row for row in rows if all(_are_apart(run, other) for other in row)), None)) is None:
            rows.append(row := [])
        row.append(run)
    return rows


def _run(cable: Cable, design: Design, x: Callable[[float], float], style: Style) -> _Run:
    """The texts stand at the outer end: along the cable if that is long enough, or else beyond its end."""
    inner, outer = cable.hop
    start, end = x(inner.x), x(outer.x)
    origin = "" if inner.kind is SiteKind.POST else style.say(", vanaf ", ", from ") + inner.name
    above, below = (
        font.shorten(text, SMALL, _LETTERING)
        for text in (site_title(outer, design, style), f"{cable.name}: {make_of(cable, style)}{origin}")
    )
    length = font.widest((above, below), SMALL)
    fits = length + _GAP < abs(end - start)
    first = end + 1.5 if (end < start) == fits else end - 1.5 - length
    first = min(max(first, 0), style.area.width - length)
    texts = Text(first, _WIRE - 1.6, above, SMALL, bold=True), Text(first, _WIRE + 3.6, below, SMALL)
    ends = Circle(start, _WIRE, 0.6, 0, INK), Circle(end, _WIRE, 0.9, MEDIUM, PAPER)
    shapes = line(start, _WIRE, end, _WIRE, MEDIUM), *ends, Group(texts, link=strip_anchor(outer))
    return _Run(cable, shapes, min(start, end), max(start, end), first, first + length)


def _are_apart(one: _Run, other: _Run) -> bool:
    """Two cables may meet in a row only at a place that they have in common. Their texts never may."""
    left, right = sorted((one, other), key=lambda run: run.left + run.right)
    gap = 0 if set(one.cable.hop) & set(other.cable.hop) else 4 * _GAP
    texts_are_apart = (
        left.last + _GAP <= right.first and left.last <= right.left and left.right <= right.first
    )
    return left.right + gap <= right.left and texts_are_apart


def _posts(posts: Sequence[float], row: Sequence[_Run]) -> Iterator[Shape]:
    for x in posts:
        if not any(run.first - 1 < x < run.last + 1 for run in row):
            yield line(x, 0, x, _ROW, 0.8)
