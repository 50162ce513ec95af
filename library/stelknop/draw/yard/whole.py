"""The yard plan in one piece, for a screen: with its ruler, its key, and a mark where each finding lies."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from stelknop.draw.canvas import font
from stelknop.draw.canvas.clashes import Clutter
from stelknop.draw.canvas.flow import LEADING
from stelknop.draw.canvas.shapes import (
    LARGE,
    MEDIUM,
    NORMAL,
    PAPER,
    RED,
    SMALL,
    XY,
    Box,
    Group,
    Line,
    Shape,
    Text,
    bounds,
    centred,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard import key, ruler
from stelknop.draw.yard.captions import free_place
from stelknop.draw.yard.plan import YardPlan
from stelknop.draw.yard.subject import Yard
from stelknop.findings import Finding, Place, Severity
from stelknop.station.elements import Element, LineEnd
from stelknop.station.model import Station
from stelknop.station.track import Spot

COLOURS: Mapping[Severity, str] = {
    "error": RED,
    "warning": "#a35b00",
    "note": "#1f5f99",
}  # The gravest first.
_APART = 8.0


def whole(drawing: YardPlan, yard: Yard, style: Style, findings: Sequence[Finding] = ()) -> list[Shape]:
    """Returns the plan with the key under it. A mark has the numbers of its findings, counted from 1."""
    shapes = [*drawing.shapes, *_marks(drawing, yard, findings)]
    box = bounds(shapes).grown(1.5)
    shapes += ruler.ruler(drawing.milestones, style, box, box.top - 1, ruler.LONG)
    name = font.shorten(yard.station.name, LARGE, style.area.width)
    shapes.append(Text(box.left, bounds(shapes).top - _APART, name, LARGE, bold=True))
    return [*shapes, key.as_a_figure(key.key(yard, style))._replace(x=box.left, y=box.bottom + _APART)]


def with_list(shapes: Sequence[Shape], findings: Sequence[Finding], style: Style) -> list[Shape]:
    """Returns the shapes with the numbered findings under them."""
    box = bounds(shapes)
    y = box.bottom + _APART
    entries = []
    for number, finding in enumerate(findings, 1):
        rows = font.wrap(described(finding, style), NORMAL, style.area.width - 12)
        texts = [Text(0, 0, f"{number}.", NORMAL, bold=True)]
        texts += (Text(12, at * NORMAL * LEADING, row, NORMAL) for at, row in enumerate(rows))
        entries.append(Group(texts, box.left, y, colour=COLOURS[finding.severity]))
        y += (len(rows) + 0.4) * NORMAL * LEADING
    return [*shapes, *entries]


def described(finding: Finding, style: Style) -> str:
    kinds = {"error": "fout", "warning": "waarschuwing", "note": "opmerking"}
    kind = style.say(kinds[finding.severity], finding.severity)
    line = style.say("regel", "line")
    return f"{line} {finding.place.line}: {kind} {finding.rule}: {style.speak(finding.words)}"


def _marks(drawing: YardPlan, yard: Yard, findings: Sequence[Finding]) -> Iterator[Group]:
    if not findings:
        return
    written = sorted(_written_at(drawing, yard), key=lambda each: each[0])
    numbers_at: dict[XY, list[int]] = defaultdict(list)
    for number, finding in enumerate(findings, 1):
        earlier = [at for place, at in written if place <= finding.place]
        if earlier and earlier[-1] is not None:
            numbers_at[earlier[-1]].append(number)
    clutter = Clutter(drawing.shapes)
    for (x, y), numbers in numbers_at.items():
        severities = {findings[number - 1].severity for number in numbers}
        words = font.shorten(", ".join(map(str, numbers)), SMALL, 20)
        text = centred(0, 0, words, SMALL, bold=True)
        frame = Box(text.box.left - 1, -1.9, text.box.right + 1, 1.9)
        place = free_place(frame, (x, y), clutter) or (x, y - 5)
        flag = Group((rectangle(frame, MEDIUM, PAPER), text), *place)
        clutter.add((flag,))
        colour = next(colour for severity, colour in COLOURS.items() if severity in severities)
        yield Group((Line(((x, y), place), MEDIUM), flag), tag=f"finding {numbers[0]}", colour=colour)


def _written_at(drawing: YardPlan, yard: Yard) -> Iterator[tuple[Place, XY | None]]:
    """Yields where each part of the file starts, and where that lies on the plan if it does.

    Of two that start at one place, the later counts.
    """
    station, layout = yard.station, drawing.layout
    yield from ((place, None) for place in station.key_places.values())
    for number, run in enumerate(station.track.runs):
        yield run.place, layout.at(Spot(number, (len(run.elements) - 2) // 2, 2))
    for spot, element in station.track.every(Element):
        yield element.place, layout.nodes[spot]
        if isinstance(element, LineEnd) and "lines" in station.key_places:
            yield station.lines[element.name].place, layout.nodes[spot]
    houses = (group for group in drawing.symbols if group.tag == "post")
    for post, house in zip(yard.posts, houses, strict=True):
        if post.place != station.place:
            yield post.place, (house.x, house.y)
    yield from ((place, layout.nodes[spot] if spot else None) for place, spot in _movements(station))


def _movements(station: Station) -> Iterator[tuple[Place, Spot | None]]:
    """A finding about a movement lies at the signal where it starts."""
    for movement in station.movements or ():
        yield movement.place, station.track.signal_spots.get(movement.from_)
