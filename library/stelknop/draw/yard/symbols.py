"""The symbols of the yard plan, each drawn about its place on a level track. Their shapes are convention.

`way` is 1 to the right and -1 to the left. `side` is 1 below the track and -1 above it.
"""

import math
from collections.abc import Collection, Sequence
from typing import Literal, TypeAlias

from stelknop.design.model import Arm
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import (
    INK,
    MEDIUM,
    NORMAL,
    PAPER,
    SMALL,
    THICK,
    THIN,
    XY,
    Anchor,
    Box,
    Circle,
    Group,
    Line,
    Polygon,
    Shape,
    Text,
    arrowhead,
    bounds,
    line,
    rectangle,
)
from stelknop.draw.yard.layout import SLANT
from stelknop.station.elements import Lock, Signal

TRACK, INSULATED = 0.5, 1.2  # pens
BRIDGE = 2.2  # half the gap in a track that passes under another
_JOINT = 1.15  # to each side of the track; labels keep further off
_MOST_ARMS = 3

Badge: TypeAlias = Lock | Literal["insulated"] | None
"""What stands beside the name of a point: its lock if it is worked by hand, or else its insulation (FR8)."""


def label(text: str, x: float, clear: float, anchor: Anchor = "middle", bold: bool = True) -> list[Shape]:
    """A name that stays `clear` of the track: below it if that is positive. A long one is wrapped."""
    size, lines = NORMAL, [text]
    if font.width(text, NORMAL) > 30:
        size, lines = SMALL, font.wrap(text, SMALL, min(60, max(30, font.width(text, SMALL) * 0.65)))
        lines = [lines[0], font.shorten(" ".join(lines[1:]), SMALL, 60)] if lines[1:] else lines
    first = clear + 1.1 * size if clear > 0 else clear - 0.3 * size - 3 * (len(lines) - 1)
    return [Text(x, first + 3 * row, words, size, anchor, bold) for row, words in enumerate(lines)]


def _anchor(way: int) -> Anchor:
    """For text that runs from its anchor in this direction."""
    return "start" if way > 0 else "end"


def semaphore(signal: Signal, arms: Sequence[Arm] = (), clear: Collection[str] = ()) -> list[Shape]:
    """The post lies to the right of its track, with its top in the direction of travel.

    Each arm is a group with the tag `arm NAME`. Those named in `clear` are drawn raised.
    """
    way = int(signal.facing)
    names = [arm.name for arm in sorted(arms, key=lambda arm: arm.height == "low")] or [signal.name]
    posts, pivots = _posts(signal, min(len(names), _MOST_ARMS))
    shapes: list[Shape] = [Line([(x * way, y * way) for x, y in post], MEDIUM) for post in posts]
    heads = [
        Group(_arm(signal.kind, pivot, way, name in clear), tag=f"arm {name}")
        for name, pivot in zip(names, pivots, strict=False)
    ]
    box = bounds(heads)
    end = min(box.left if way > 0 else -box.right, 5.0 if len(posts) > 2 else 9.0) - 1
    text = signal.name + (f" ({len(names)}×)" if len(names) > _MOST_ARMS else "")
    return [*shapes, *heads, *label(text, end * way, 4.2 * way, _anchor(-way))]


def light_signal(signal: Signal) -> list[Shape]:
    """An automatic signal, which has a lamp for an arm. That is a group with the tag `light NAME`."""
    way = int(signal.facing)
    post = (line(0, 1.7 * way, 0, 3.7 * way, MEDIUM), line(0, 2.7 * way, 6.2 * way, 2.7 * way, MEDIUM))
    lamp = Group((Circle(7.7 * way, 2.7 * way, 1.5, MEDIUM, PAPER),), tag=f"light {signal.name}")
    return [*post, lamp, *label(signal.name, 5.2 * way, 4.2 * way, _anchor(-way))]


def _posts(signal: Signal, arms: int) -> tuple[list[list[XY]], list[XY]]:
    """The lines of a post that faces right, and the pivots of its arms."""
    foot = [(0.0, 1.7), (0.0, 3.7)]
    if signal.kind == "shunt":
        return [foot, [(0, 2.7), (5.4, 2.7)]], [(7.0, 2.7)]
    if signal.arms == "bracket" and arms > 1:
        offsets = [1.6 + 5.2 * n for n in range(arms)]
        dolls = [[(5.0, y), (10.5, y)] for y in offsets]
        return [foot, [(0, 2.7), (5, 2.7)], [(5, 1.6), (5, offsets[-1])], *dolls], [(9.7, y) for y in offsets]
    top = 9.0 + 3.2 * (arms - 1)
    return [foot, [(0, 2.7), (top, 2.7)]], [(top - 0.8 - 3.2 * n, 2.7) for n in range(arms)]


def _arm(kind: str, pivot: XY, way: int, clear: bool) -> list[Shape]:
    x, y = pivot[0] * way, pivot[1] * way
    if kind == "shunt":
        corners = ((-1.6, 0), (0, -1.6), (1.6, 0), (0, 1.6))
        return [Polygon([(x + dx, y + dy) for dx, dy in corners], MEDIUM, PAPER if clear else INK)]
    raised = math.radians(45 if clear else -45 if kind == "distant" else 0)
    dx, dy = math.sin(raised) * way, math.cos(raised) * way

    def at(along: float, across: float = 0) -> XY:
        return x + dx * along + dy * across, y + dy * along - dx * across

    if kind == "distant":
        return [Polygon([at(0, -0.55), at(4.4, -0.55), at(4.4, 0.55), at(0, 0.55)], THIN, PAPER)]
    return [Line((at(0), at(2.6)), 0.75), Circle(*at(2.7), 0.85, THIN, INK)]


def point(name: str, way: int, side: int, badge: Badge, slip: bool = False) -> list[Shape]:
    """It diverges in `way`, towards `side`. The plus marks its normal leg, and a hand point is left open."""
    heel, x, y = 4.2 * way, 6.6 * way, 1.9 * side
    wedge = Polygon(((0, 0), (heel, 0), (heel, abs(heel) / SLANT * side)), THIN, _fill(badge))
    words = label(name, 2.6 * way, -1.4 * side, _anchor(way)) if slip else label(name, way, -1.4 * side)
    return [
        wedge,
        line(x - 0.7, y, x + 0.7, y),
        line(x, y - 0.7, x, y + 0.7),
        *words,
        *_badge(badge, words, way),
    ]


def slip(left: int, right: int) -> list[Shape]:
    """The curves of a double slip, whose branches go to these sides."""
    reach = 2.6
    rise = reach / SLANT
    if left == right:
        return [line(-reach, rise * left, reach, rise * left, MEDIUM)]
    return [line(-reach, rise * left, reach, 0, MEDIUM), line(-reach, 0, reach, rise * right, MEDIUM)]


def _fill(badge: Badge) -> str:
    return INK if badge in (None, "insulated") else PAPER


def _badge(badge: Badge, beside: list[Shape], way: int) -> list[Shape]:
    box = bounds(beside)
    x, y = (box.right + 1.2 if way > 0 else box.left - 5.2), (box.top + box.bottom) / 2
    if badge == "key":
        bit = Line(((x + 1.6, y), (x + 4, y), (x + 4, y + 0.9)))
        return [Circle(x + 0.8, y, 0.8), bit, line(x + 3.2, y, x + 3.2, y + 0.9)]
    if badge == "grendel":
        return [rectangle(Box(x + 0.8, y - 0.9, x + 3.2, y + 0.9)), line(x, y, x + 4, y, THICK)]
    return [Group(rail(1.5), x + 1.5 if way > 0 else x + 2.5, y, 0.85)] if badge == "insulated" else []


def rail(half: float) -> list[Shape]:
    """A length of insulated track between its joints."""
    return [
        rectangle(Box(-half, -0.55, half, 0.55), 0, INK),
        *(across((x, 0), (0, 0)) for x in (-half, half)),
    ]


def derailer(name: str, badge: Badge) -> list[Shape]:
    words = label(name, 0, 1.4)
    block = Polygon(((-1.6, 0), (1.6, 0), (0, -2.8)), MEDIUM, _fill(badge))
    return [block, *words, *_badge(badge, words, 1)]


def buffer(name: str, way: int) -> list[Shape]:
    """It ends the track in `way`."""
    stop = Line(((1.3 * way, -1.8), (0, -1.8), (0, 1.8), (1.3 * way, 1.8)), THICK)
    words = label(name, 2.6 * way, 0, _anchor(way), bold=False)
    box = bounds(words)
    return [stop, Group(words, y=-(box.top + box.bottom) / 2)]


def line_end(name: str, remark: str, way: int, traffic: str) -> list[Shape]:
    """The track leaves the plan in `way`. The arrows show how its trains run."""
    outward = arrowhead((0, 0), (-way, 0), 3)
    inward = arrowhead((-7.0 * way, 0), (0, 0), 3)
    arrows = {"out": [outward], "in": [inward]}.get(traffic, [outward, inward])
    note = [Text(0, 4.2, remark, SMALL, _anchor(-way))] if remark else []
    return [*arrows, *label(name, 0, -1.8, _anchor(-way)), *note]


def barrier(name: str) -> list[Shape]:
    road = [line(x, -3.6, x, 3.6, THIN, (0.9, 0.7)) for x in (-1.8, 1.8)]
    booms = [line(-2.8 * side, 2.4 * side, 2.2 * side, 2.4 * side, THICK) for side in (-1, 1)]
    pivots = [Circle(-2.8 * side, 2.4 * side, 0.6, THIN, INK) for side in (-1, 1)]
    return [*road, *booms, *pivots, *label(name, 0, -4.2, bold=False)]


def marker(name: str) -> list[Shape]:
    """For an element that has no symbol of its own."""
    return [line(0, -1.3, 0, 1.3, MEDIUM), *label(name, 0, -2, bold=False)]


def diamond() -> list[Shape]:
    return [Circle(0, 0, 1.9, MEDIUM)]


def across(at: XY, towards: XY) -> Line:
    """An insulated joint in a line that runs from `at` to `towards`."""
    dx, dy = _unit(at, towards)
    return line(at[0] - _JOINT * dy, at[1] + _JOINT * dx, at[0] + _JOINT * dy, at[1] - _JOINT * dx, MEDIUM)


def bridge(at: XY, direction: XY) -> list[Shape]:
    """The parapets of a track that passes over another."""
    dx, dy = _unit((0, 0), direction)
    outline = ((-3.6, 1.9), (-2.8, 1.1), (2.8, 1.1), (3.6, 1.9))
    return [
        Line([(at[0] + a * dx - b * side * dy, at[1] + a * dy + b * side * dx) for a, b in outline])
        for side in (-1, 1)
    ]


def _unit(a: XY, b: XY) -> XY:
    length = math.dist(a, b) or 1.0
    return (b[0] - a[0]) / length, (b[1] - a[1]) / length


def post(name: str, side: int) -> list[Shape]:
    """The bar is the frame, and the dot the operator, who looks over it at the tracks."""
    return [
        rectangle(Box(-5, -3, 5, 3), MEDIUM),
        line(-3.2, -1.1 * side, 3.2, -1.1 * side, 0.8),
        Circle(0, 1.1 * side, 0.7, THIN, INK),
        Text(6.5, NORMAL / 2, font.shorten(name, NORMAL, 60), NORMAL, bold=True),
    ]
