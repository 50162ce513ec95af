"""The frame as the operator sees it. The look of a field is convention."""

from collections.abc import Iterator
from math import ceil

from stelknop.design.model import Design, Knob
from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import Panel, Strip, prose
from stelknop.draw.canvas.shapes import (
    HAIR,
    INK,
    MEDIUM,
    NORMAL,
    PAPER,
    RED,
    SMALL,
    THICK,
    THIN,
    TINT,
    Arc,
    Box,
    Circle,
    Group,
    Polygon,
    Shape,
    Text,
    arrowhead,
    centred,
    line,
    rectangle,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets import terms

_PITCH, _HEIGHT, _SHAFT = 23.0, 66.0, 42.0
_BLUE, _GREEN = "#b9cdea", "#9cc9a0"


def front(design: Design, style: Style) -> Panel:
    """Returns the view of `design.frame`. A long frame is drawn in lengths, one under the other.

    A field's tag is `field N`, or `field POST:N` in a station with several posts.
    """
    say, frame, width = style.say, design.frame, style.area.width
    lengths = ceil(frame.fields / ((width - 10) // _PITCH))
    count = ceil(frame.fields / lengths)
    scale = min(1.15 if style.paper != "A1" else 2.0, (width - 10) / (count * _PITCH))
    together = lengths * (_HEIGHT + 5) < style.area.height - 18
    scale = 1.0 if together and lengths * (_HEIGHT + 5) * scale > style.area.height - 18 else scale
    knobs = {knob.field: knob for knob in frame.knobs}
    tag = f"field {frame.post}:" if design.station.has_several_posts else "field "
    strips = []
    for first in range(1, frame.fields + 1, count):
        numbers = range(first, min(first + count, frame.fields + 1))
        shapes: list[Shape] = [
            Group(list(_field(design, style, n, knobs.get(n))), (n - first + 0.5) * _PITCH, tag=f"{tag}{n}")
            for n in numbers
        ]
        shapes += _case(numbers, frame.fields, style)
        left = (width - count * _PITCH * scale) / 2
        strips.append(Strip((_HEIGHT + 5) * scale, (Group(shapes, left, 1, scale),), keep=together))
    name = say("Handelinrichting", "Lever frame") if design.station.mechanical else "Stelknoptoestel"
    size = say(
        f"{frame.fields} velden, {frame.linialen} linialen",
        f"{frame.fields} fields, {frame.linialen} linialen",
    )
    strips[-1] = strips[-1]._replace(keep=True, height=strips[-1].height - 3)
    return Panel(
        f"{terms.of_post(name, design)}: {size}",
        width,
        [*strips, *prose(_note(design, style) + _about_parts(design, style), width)],
    )


def _note(design: Design, style: Style) -> str:
    if design.station.mechanical:
        note = style.say(
            "Alles in de normale stand. Een krukje sluit de rijweg en maakt de seinhandel vrij.",
            "Everything is normal. A krukje locks the route and releases the signal lever.",
        )
        motors = style.say(
            " Een handel met een M bedient een wisselsteller; het krukje wacht op zijn contrôlemagneet.",
            " A lever with an M works a point machine; the krukje waits for its contrôlemagneet.",
        )
        return note + motors * any(knob.unit and knob.unit.motor for knob in design.frame.knobs)
    return style.say(
        "Alles in de normale stand. VM: veiligmelding, SM: spermagneet, nk: verzegelde noodknop, "
        "CM: contrôlemagneet, WS: wisselknopspermagneet, GR: grendelrelais, gk: grendelknop. "
        "Vormen en kleuren zijn een eigen afspraak.",
        "Everything is normal. VM: veiligmelding, SM: spermagneet, nk: sealed noodknop, "
        "CM: contrôlemagneet, WS: wisselknopspermagneet, GR: grendelrelais, gk: grendelknop. "
        "Shapes and colours are convention.",
    )


def _about_parts(design: Design, style: Style) -> str:
    if not any(knob.kind == "route" for knob in design.frame.knobs):
        return ""
    return style.say(
        " „Voor post …”: dit veld sluit alleen ons deel van een rijweg waarvan die post het sein bedient "
        "(CO1, gereconstrueerd).",
        " “For post …”: this field locks only our part of a route whose signal that post works "
        "(CO1, reconstructed).",
    )


def _case(numbers: range, last: int, style: Style) -> Iterator[Shape]:
    right = len(numbers) * _PITCH
    yield from (line(0, y, right, y, pen) for y, pen in ((0, THICK), (6, THIN), (_HEIGHT, THICK)))
    yield from (line(n * _PITCH, 0, n * _PITCH, _HEIGHT, HAIR) for n in range(1, len(numbers)))
    for x, side, beyond in ((0.0, -1, numbers[0] - 1), (right, 1, numbers[-1] + 1)):
        if 1 <= beyond <= last:
            words = style.say(f"naar veld {beyond}", f"to field {beyond}")
            yield line(x, 0, x, _HEIGHT, THIN, (4, 1.2, 0.3, 1.2))
            yield Text(x + 1 + 2.4 * side, _HEIGHT / 2, words, SMALL, "middle", turned=True)
        else:
            yield line(x, 0, x, _HEIGHT, THICK)


def fitted(text: str, y: float, room: float, lines: int, bold: bool = False) -> list[Shape]:
    """Text about 0, y: on one line if it fits, or else small and on several."""
    if font.width(text, NORMAL) <= room:
        return [centred(0, y, text, NORMAL, bold)]
    rows = font.wrap(text, SMALL, room)
    rows[lines - 1 :] = [font.shorten(" ".join(rows[lines - 1 :]), SMALL, room)] if rows[lines - 1 :] else []
    return [centred(0, y + (n - (len(rows) - 1) / 2) * 3, row, SMALL, bold) for n, row in enumerate(rows)]


def _field(design: Design, style: Style, number: int, knob: Knob | None) -> Iterator[Shape]:
    yield centred(0, 3, str(number), NORMAL, bold=True)
    if knob is None:
        yield from (Circle(0, _SHAFT, 2, THIN, TINT), centred(0, 14, style.say("reserve", "reserve"), SMALL))
        return
    yield rectangle(Box(-10.3, 8, 10.3, 21), THIN)
    yield centred(0, 10.6, _heading(design, knob, style), SMALL)
    yield from fitted(_plate(design, knob, style), 16.4, 19, 2, bold=True)
    if not design.station.mechanical:
        yield from _electric(knob)
    else:
        yield from _krukje(knob) if knob.routes else _handel(knob)
    for n, (throw, route) in enumerate(sorted(knob.routes.items())):
        words = f"←\xa0{route}" if throw == "left" else f"{route}\xa0→"
        yield from fitted(words, 55 + 6.8 * n if len(knob.routes) > 1 else 57, 21, 2)


def _plate(design: Design, knob: Knob, style: Style) -> str:
    if knob.kind == "route":
        takers = dict.fromkeys(design.routes[route].post for route in knob.routes.values())
        return style.say("voor post ", "for post ") + ", ".join(takers)
    return ", ".join(knob.works) if knob.kind == "signal" else knob.name


def _heading(design: Design, knob: Knob, style: Style) -> str:
    say, track = style.say, design.station.track
    if knob.kind == "lock":
        key = design.units[knob.works[0]].lock == "key"
        return say("sleutel", "key") if key else "grendel"
    if knob.kind == "point":
        return (
            say("wissel", "point")
            if any(n in track.branch_spots for n in knob.works)
            else say("ontspoorblok", "derailer")
        )
    locks_only = knob.kind == "route" or (knob.mechanical and knob.kind == "signal")
    return say("wisselstraat", "route") if locks_only else say("sein", "signal")


def _electric(knob: Knob) -> Iterator[Shape]:
    """A grendelrelais takes the place of the spermagneet, and its knob that of the noodknop (FR7)."""
    windows = {
        "signal": ("VM", "SM", "nk"),
        "route": ("SM",),
        "point": ("CM", "WS")[: 1 + knob.insulated],
        "lock": ("GR", "gk"),
    }[knob.kind]
    for n, name in enumerate(windows):
        x = (n - (len(windows) - 1) / 2) * 7 if knob.kind != "lock" else n * 7
        yield (
            Circle(x, 25, 1.2, THIN, INK)
            if name in ("nk", "gk")
            else rectangle(Box(x - 2, 23.5, x + 2, 26.5))
        )
        yield centred(x, 28.8, name, SMALL)
    if knob.kind == "lock":
        yield Circle(0, _SHAFT, 2, THIN, TINT)
        return
    yield Circle(0, _SHAFT, 5.6, MEDIUM, {"signal": RED, "route": _GREEN}.get(knob.kind, _BLUE))
    grip = ((0, -6.8), (1.3, -4.4), (1.3, 5), (-1.3, 5), (-1.3, -4.4))
    yield Polygon([(x, _SHAFT + y) for x, y in grip], THIN, PAPER)
    yield from _throws(knob, 8.4)
    if not knob.routes:
        yield from (centred(0, _SHAFT - 9, "+", NORMAL), centred(8.6, _SHAFT, terms.SIGN["reverse"], NORMAL))


def _throws(knob: Knob, radius: float) -> Iterator[Shape]:
    for throw in knob.routes:
        way = 1 if throw == "left" else -1
        arc = Arc(0, _SHAFT, radius, 90 + 14 * way, 72 * way)
        yield from (arc, arrowhead(arc.at(1.05), arc.at(0.85)))


def _krukje(knob: Knob) -> Iterator[Shape]:
    yield from (Circle(0, _SHAFT, 3, MEDIUM, TINT), line(0, _SHAFT, 0, _SHAFT - 9, 1.2))
    yield from (
        Circle(0, _SHAFT - 10, 1.7, MEDIUM, PAPER),
        Circle(0, _SHAFT, 1.1, THIN, INK),
        *_throws(knob, 7.5),
    )


def _handel(knob: Knob) -> Iterator[Shape]:
    """The lever stands up before its wire drum, or before the box with the contacts for a motor."""
    colour = {"lever": RED, "point": _BLUE}.get(knob.kind, TINT)
    yield rectangle(Box(-4, 44, 4, 63), MEDIUM, TINT)
    if knob.unit and knob.unit.motor:
        yield from (Circle(0, 59, 2.8, THIN, PAPER), centred(0, 59, "M", SMALL, bold=True))
    else:
        yield from (line(x, 44, x, 63, HAIR) for x in (-2.8, 2.8))
    yield Polygon(((-1.1, 31), (1.1, 31), (1.8, 55), (-1.8, 55)), MEDIUM, colour)
    yield from (
        rectangle(Box(-0.9, 23.5, 0.9, 31), MEDIUM, INK),
        line(1, 31, 3, 25, MEDIUM),
        line(-6, 54, 6, 54, THICK),
    )
