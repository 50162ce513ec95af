"""The symbols of the yard plan, each drawn about its place on a level track. Their shapes are convention.

`way` is 1 to the right and -1 to the left. `side` is 1 below the track and -1 above it.
"""

import math
from collections.abc import Collection, Sequence

from stelknop.design.model import Arm
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import (
    INK,
    MEDIUM,
    NORMAL,
    PAPER,
    RED,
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
from stelknop.draw.yard.layout import HEEL
from stelknop.draw.yard.subject import Badge
from stelknop.station.elements import Signal

TRACK, INSULATED = 0.5, 1.2  # pens
GAP = 1.7  # half the height of the gap in a track that passes under another
_JOINT = 1.15  # to each side of the track; labels keep further off
_MOST_ARMS = 3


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


def point_name(name: str, way: int, side: int, badge: Badge, slip: bool = False) -> list[Shape]:
    """The point diverges in `way`, towards `side`. Its name stands along the normal leg, which has a plus."""
    words = label(name, (3.2 if slip else 1.2) * way, -1.4 * side, _anchor(way))
    box = bounds(words)
    x, y = box.right + 1.4 if way > 0 else box.left - 1.4, -2.8 * side
    shapes = [*words, line(x - 0.65, y, x + 0.65, y), line(x, y - 0.65, x, y + 0.65)]
    return [*shapes, *_badge(badge, shapes, way)]


def wedge(branch: XY, badge: Badge) -> list[Shape]:
    """It lies between the level leg and the first step of the `branch`. A hand point has it open."""
    x, y = _along(branch)
    return [Polygon(((0, 0), (x, 0), (x, y)), THIN, _fill(badge))]


def _along(branch: XY) -> XY:
    share = min(1, HEEL / abs(branch[0]), 2.4 / abs(branch[1]))
    return branch[0] * share, branch[1] * share


def slip(left: XY, right: XY, curve: str = "both") -> list[Shape]:
    """A stroke for each curved road of a slip, in the corner between its branch and the level leg beyond.

    `left` and `right` are the first steps of the two branches.
    """
    strokes: list[Shape] = []
    for side, branch, level in (("left", left, 1), ("right", right, -1)):
        if curve in (side, "both"):
            x, y = _unit((0, 0), branch)
            out_x, out_y = _unit((0, 0), (x + level, y))
            ends = [(1.8 * out_x + along * out_y, 1.8 * out_y - along * out_x) for along in (-1.9, 1.9)]
            strokes.append(Line(ends, TRACK))
    return strokes


def _fill(badge: Badge) -> str:
    return INK if badge in (None, "insulated", "clamped") else PAPER


def _badge(badge: Badge, beside: list[Shape], way: int) -> list[Shape]:
    box = bounds(beside)
    x, y = (box.right + 1.2 if way > 0 else box.left - 5.2), (box.top + box.bottom) / 2
    if badge == "key":
        bit = Line(((x + 1.6, y), (x + 4, y), (x + 4, y + 0.9)))
        return [Circle(x + 0.8, y, 0.8), bit, line(x + 3.2, y, x + 3.2, y + 0.9)]
    if badge == "grendel":
        return [rectangle(Box(x + 0.8, y - 0.9, x + 3.2, y + 0.9)), line(x, y, x + 4, y, THICK)]
    if badge == "clamped":
        left = x if way > 0 else x + 1.6
        return [Line(((left + 2.4, y - 0.9), (left, y - 0.9), (left, y + 0.9), (left + 2.4, y + 0.9)), THICK)]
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


def boundary(name: str, yard: int) -> list[Shape]:
    """A dashed line across the track, with an open arrow into the yard."""
    arrow = Polygon(((0.7 * yard, 1.4), (0.7 * yard, 3.6), (3.0 * yard, 2.5)), THIN, PAPER)
    return [
        line(0, -3.2, 0, 3.6, THICK, (0.9, 1.0)),
        arrow,
        *label(name, 1.2 * yard, -1.5, _anchor(yard), bold=False),
    ]


def loose_end(name: str, way: int) -> list[Shape]:
    """An open ring where a track stops short, with the name of the point that it was to join."""
    words = label(f"{name}?", 2.6 * way, 0, _anchor(way))
    box = bounds(words)
    ring = Circle(0, 0, 1.3, THICK, PAPER)
    return [Group((ring, Group(words, y=-(box.top + box.bottom) / 2)), colour=RED)]


def unread(name: str) -> list[Shape]:
    """A cross on the track, for an element that cannot stand as it is written."""
    cross = (line(-1.1, -1.1 * side, 1.1, 1.1 * side, THICK) for side in (-1, 1))
    return [Group((*cross, *label(f"{name}?", 0, -2)), colour=RED)]


def _road(reach: float) -> list[Shape]:
    return [line(x, -reach, x, reach, THIN, (0.9, 0.7)) for x in (-1.8, 1.8)]


def aki(name: str) -> list[Shape]:
    """A road with a flashing light on either side. Its name stands beside it."""
    lights = (Circle(-3.0 * side, 2.2 * side, 0.7, MEDIUM, PAPER) for side in (-1, 1))
    return [*_road(3.2), *lights, *(label(name, -2.8, -1.5, "end", bold=False) if name else ())]


def bridge(name: str) -> list[Shape]:
    return [*parapets((0, 0), (1, 0)), *label(name, 0, -2.6, bold=False)]


def barrier(name: str) -> list[Shape]:
    road = _road(3.6)
    booms = [line(-2.8 * side, 2.4 * side, 2.2 * side, 2.4 * side, THICK) for side in (-1, 1)]
    pivots = [Circle(-2.8 * side, 2.4 * side, 0.6, THIN, INK) for side in (-1, 1)]
    return [*road, *booms, *pivots, *(label(name, 0, -4.2, bold=False) if name else ())]


def marker(name: str) -> list[Shape]:
    """For an element that has no symbol of its own."""
    return [line(0, -1.3, 0, 1.3, MEDIUM), *label(name, 0, -2, bold=False)]


def diamond() -> list[Shape]:
    return [Circle(0, 0, 1.9, MEDIUM)]


def across(at: XY, towards: XY) -> Line:
    """An insulated joint in a line that runs from `at` to `towards`."""
    dx, dy = _unit(at, towards)
    return line(at[0] - _JOINT * dy, at[1] + _JOINT * dx, at[0] + _JOINT * dy, at[1] - _JOINT * dx, MEDIUM)


def parapets(at: XY, direction: XY) -> list[Shape]:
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


def post(name: str, side: int, way: int = 1) -> list[Shape]:
    """The bar is the frame, and the dot the operator, who looks over it at the tracks."""
    return [
        rectangle(Box(-5, -3, 5, 3), MEDIUM),
        line(-3.2, -1.1 * side, 3.2, -1.1 * side, 0.8),
        Circle(0, 1.1 * side, 0.7, THIN, INK),
        Text(6.5 * way, NORMAL / 2, font.shorten(name, NORMAL, 60), NORMAL, _anchor(way), bold=True),
    ]
