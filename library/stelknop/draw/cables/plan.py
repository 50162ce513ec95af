"""The cable plan: each cable as a line under the yard, from one place to the next.

A place is an upright line under its spot in the yard. It joins the ends of all cables that meet there.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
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

_ROW = 6.2
_WIRE = 4.6  # how far down its row a cable lies
_GAP = 1.5  # between a text and an upright line
_SHORTEST = 4.0  # a shorter cable is drawn this long
_LETTERING = 55.0  # longer names are shortened
_SKETCH = 40.0  # the greatest height of a yard that is too large to be shown as it is


class _Run(NamedTuple):
    """A cable that is drawn from `start`, at its inner place, to `end`."""

    cable: Cable
    start: float
    end: float


class _Row(NamedTuple):
    """A cable with its text, which reaches from `first` to `last`. All of it lies from `left` to `right`."""

    shapes: Sequence[Shape]
    first: float
    last: float
    left: float
    right: float


def strip_anchor(site: Site) -> str:
    """Returns the anchor of the table of a site's terminals."""
    return f"terminals {site.name}"


def make_of(cable: Cable, style: Style) -> str:
    return f"{cable.cores}\xa0×\xa0{style.number(cable.area)}\xa0mm², {cable.hop.metres}\xa0m"


def site_title(site: Site, design: Design, style: Style) -> str:
    """Returns the name of a site, with its position if the file gives positions."""
    reading = design.station.measure.reading(site.x)
    if reading is None or site.kind is SiteKind.CABINET:
        return style.speak(site.words)
    return f"{style.speak(site.words)}, {reading.unit}\xa0{terms.position(reading, style)}"


def cable_plan(design: Design, cables: Sequence[Cable], yard: YardPlan, style: Style) -> Panel:
    width = style.area.width
    head, x = _yard(yard, style)
    posts = {site: x(site.x) for cable in cables for site in cable.hop if site.kind is SiteKind.POST}
    rows: list[list[_Row]] = []
    for tree in _trees(cables, posts, x):
        _pack(rows, list(_rows(tree, list(posts.values()), design, style)))
    strips = [
        Strip(_ROW, [*_posts(posts, row), *(shape for part in row for shape in part.shapes)]) for row in rows
    ]
    if strips:
        strips[-1] = strips[-1]._replace(keep=True)
    note = style.say(
        "Een dikke staande lijn is een post, en een dunne een andere plaats waar kabels samenkomen. Elke "
        "kabel loopt van de stip naar de cirkel, onder de plaats die erbij staat, en heeft aan beide einden "
        "een klemmenstrook. Hoe de kabels lopen is afspraak.",
        "A thick upright line is a post, and a thin one is another place where cables meet. Each cable runs "
        "from the dot to the circle, under the place that is named beside it, and has a terminal strip at "
        "both ends. How the cables run is convention.",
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


def _trees(
    cables: Sequence[Cable], posts: Mapping[Site, float], x: Callable[[float], float]
) -> Iterator[list[_Run]]:
    """Yields the cables from a post to one place, with all that go on from there. The longest come first."""
    onward: dict[Site, dict[Site, list[Cable]]] = {}
    for cable in cables:
        onward.setdefault(cable.hop.inner, {}).setdefault(cable.hop.outer, []).append(cable)

    def towards(inner: Site, outer: Site, start: float, outwards: int) -> Iterator[_Run]:
        end = x(outer.x)
        if abs(end - start) < _SHORTEST and outer not in posts:
            end = start + _SHORTEST * outwards
        yield from (_Run(cable, start, end) for cable in onward[inner][outer])
        # The cable that goes on furthest comes last, so that it crosses no line of this place.
        beyond = () if outer in posts else onward.get(outer, ())
        for further in sorted(beyond, key=lambda site: (site in onward, abs(site.x - outer.x))):
            yield from towards(outer, further, end, outwards)

    for post, start in posts.items():
        for place in sorted(onward.get(post, ()), key=lambda site: -abs(site.x - post.x)):
            yield list(towards(post, place, start, -1 if place.x < post.x else 1))


def _rows(tree: Sequence[_Run], posts: Sequence[float], design: Design, style: Style) -> Iterator[_Row]:
    """Yields a row for each cable of a tree, with the upright lines of the places that pass that row."""
    meeting: dict[Site, tuple[float, list[int]]] = {}
    for number, (cable, *ends) in enumerate(tree):
        for site, x in zip(cable.hop, ends, strict=True):
            if site.kind is not SiteKind.POST:
                meeting.setdefault(site, (x, []))[1].append(number)
    for number, run in enumerate(tree):
        uprights = [
            (x, 0 if numbers[0] < number else _WIRE, _ROW if number < numbers[-1] else _WIRE)
            for x, numbers in meeting.values()
            if numbers[1:] and numbers[0] <= number <= numbers[-1]
        ]
        yield _row(run, uprights, posts, design, style)


def _row(
    run: _Run,
    uprights: Sequence[tuple[float, float, float]],
    posts: Sequence[float],
    design: Design,
    style: Style,
) -> _Row:
    """`uprights` has the x, the top and the foot of each upright line in the row."""
    cable, start, end = run
    place = font.shorten(site_title(cable.hop.outer, design, style), SMALL, _LETTERING)
    make = f"{cable.name}: {make_of(cable, style)}"
    indent = font.width(place, SMALL) + 2 * _GAP
    length = indent + font.width(make, SMALL)
    in_the_way = [x for x, top, _ in uprights if top < _WIRE]
    first = _start_of_text(run, length, in_the_way, posts, style.area.width)
    texts = Text(first, _WIRE - 2, place, SMALL, bold=True), Text(first + indent, _WIRE - 2, make, SMALL)
    shapes: tuple[Shape, ...] = (
        *(
            line(x, _WIRE if first < x < first + length else top, x, foot, MEDIUM)
            for x, top, foot in uprights
        ),
        line(start, _WIRE, end, _WIRE, MEDIUM),
        Circle(start, _WIRE, 0.6, 0, INK),
        Circle(end, _WIRE, 0.9, MEDIUM, PAPER),
        Group(texts, link=strip_anchor(cable.hop.outer)),
    )
    reach = (start, end, first, first + length, *(x for x, _, _ in uprights))
    return _Row(shapes, first, first + length, min(reach), max(reach))


def _start_of_text(
    run: _Run, length: float, uprights: Sequence[float], posts: Sequence[float], width: float
) -> float:
    """The text stands along its cable or beyond its end, where no upright line is in its way.

    At the edge of the sheet there may be no such room, and then it stands behind the start of the cable.
    """
    inwards = run.start - run.end

    def beside(x: float, towards: float) -> float:
        return min(max(x + _GAP if towards > 0 else x - _GAP - length, 0), width - length)

    def lines_met(first: float) -> tuple[int, ...]:
        return tuple(sum(first - 1 < x < first + length + 1 for x in xs) for xs in (uprights, posts))

    along = beside(run.end, inwards), beside(run.end, -inwards), beside(run.start, -inwards)
    best = min(along, key=lines_met)
    return min(best, beside(run.start, inwards), key=lambda first: lines_met(first)[0])


def _pack(rows: list[list[_Row]], tree: Sequence[_Row]) -> None:
    """Puts a tree into the highest rows that have room for it. Two trees may meet only at their post."""

    def has_room(top: int) -> bool:
        return all(
            part.right <= other.left or other.right <= part.left
            for part, row in zip(tree, rows[top:], strict=False)
            for other in row
        )

    top = next(top for top in range(len(rows) + 1) if has_room(top))
    rows += ([] for _ in range(top + len(tree) - len(rows)))
    for part, row in zip(tree, rows[top:], strict=False):
        row.append(part)


def _posts(posts: Mapping[Site, float], row: Sequence[_Row]) -> Iterator[Shape]:
    """Yields the line of each post. It leaves a gap for a text that had nowhere else to stand."""
    for x in posts.values():
        is_covered = any(part.first - 1 < x < part.last + 1 for part in row)
        yield line(x, _WIRE if is_covered else 0, x, _ROW - 0.4 * is_covered, 0.8)
