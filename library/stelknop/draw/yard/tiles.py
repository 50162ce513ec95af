"""Cuts a plan into parts that fit a sheet, each with its kilometres and its continuation marks."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from stelknop.design.model import Design, Detector
from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import HEADING, Panel, Strip
from stelknop.draw.canvas.lines import clip
from stelknop.draw.canvas.shapes import (
    SMALL,
    THIN,
    Box,
    Group,
    Shape,
    Text,
    bounds,
    extent,
    flatten,
    line,
    moved,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard import fit, key, ruler, scenery
from stelknop.draw.yard.fit import CUT_MARGIN
from stelknop.draw.yard.plan import Stroke, YardPlan, tag
from stelknop.draw.yard.ruler import Milestone
from stelknop.draw.yard.subject import Yard

_DASH_DOT = (4.0, 1.2, 0.3, 1.2)


class _Tile(NamedTuple):
    """`column` counts the cuts to its left. `loose` holds each cut end of a track, with its run."""

    column: int
    window: Box
    strokes: list[Group]
    symbols: list[Group]
    milestones: list[Milestone]
    loose: list[tuple[float, float, int]]

    @property
    def ink(self) -> list[Group]:
        return [*self.strokes, *self.symbols]


def fitted(design: Design, style: Style) -> YardPlan:
    """Returns the plan as it best fills this paper, with room for its key."""
    yard = Yard.of(design)
    return fit.fitted(yard, style, key.height(key.key(yard, style)))


def panels(
    design: Design, style: Style, title: str, detectors: Sequence[Detector] | None = None
) -> list[Panel]:
    """Returns the plan under this title. Its parts have the anchors `TITLE 1`, `TITLE 2` and so on."""
    return parts(fit.fitted(Yard.of(design, detectors), style), design, style, title)


def parts(drawing: YardPlan, design: Design, style: Style, title: str) -> list[Panel]:
    width, height = fit.room(style)
    whole = drawing.box.grown(1.5)
    least_ruler = min(drawing.ruler_height, ruler.SHORT)
    scale = max(1.0, min(drawing.enlargement, width / whole.width, height / (whole.height + least_ruler)))
    tiles = list(_tiles(drawing, whole, width / scale + 0.01, height / scale - least_ruler))
    return [
        _panel(design, style, title, tiles, number, scale, drawing.ruler_height)
        for number in range(1, len(tiles) + 1)
    ]


def _tiles(drawing: YardPlan, whole: Box, width: float, height: float) -> Iterator[_Tile]:
    """Cuts the plan into columns, and then each column that is still too high."""
    symbols = [(symbol, bounds((symbol,)).grown(0.3)) for symbol in drawing.symbols]
    strokes = [(stroke, bounds((stroke.line,)).grown(0.01)) for stroke in drawing.strokes]
    slants = [(box.left, box.right) for _, box in strokes if box.height > 0.1]
    slants += ((x - 2, x + 2) for x, _ in drawing.layout.nodes.values())
    across = _cuts(
        whole.left, whole.right, width, 2 * CUT_MARGIN, [(b.left, b.right) for _, b in symbols], slants
    )
    for column, (left, right) in enumerate(across):
        strip = Box(left, whole.top, right, whole.bottom)
        inside = [(symbol, box) for symbol, box in symbols if strip.holds(box)]
        cut = [symbol for symbol, box in symbols if strip.meets(box) and not strip.holds(box)]
        inside += ((rest, bounds((rest,))) for symbol in cut if (rest := _rest_of(symbol, strip)).shapes)
        near = [(stroke, box) for stroke, box in strokes if strip.meets(box)]
        ink = bounds(_tile(drawing, column, strip, inside, near).ink).grown(1.5)
        levels = [(box.top - 6, box.top + 6) for _, box in near if box.height <= 0.1]
        for top, bottom in _cuts(
            ink.top, ink.bottom, height, 14, [(b.top, b.bottom) for _, b in inside], levels
        ):
            yield _tile(drawing, column, Box(left, top, right, bottom), inside, near)


def _rest_of(symbol: Group, window: Box) -> Group:
    """Returns the figures of a symbol that a cut leaves whole. The next part has it all, with its name."""
    marks = (mark for mark, _ in flatten((symbol,)) if not isinstance(mark, Text))
    return Group([mark for mark in marks if window.holds(extent(mark))], tag=symbol.tag)


def _tile(
    drawing: YardPlan,
    column: int,
    window: Box,
    symbols: list[tuple[Group, Box]],
    strokes: list[tuple[Stroke, Box]],
) -> _Tile:
    stones = [stone for stone in drawing.milestones if window.holds(Box(stone.x, stone.y, stone.x, stone.y))]
    tile = _Tile(column, window, [], [symbol for symbol, box in symbols if window.holds(box)], stones, [])
    for box in filter(window.meets, drawing.platforms):
        left, right = max(box.left, window.left), min(box.right, window.right)
        shown = Box(left, max(box.top, window.top), right, min(box.bottom, window.bottom))
        tile.strokes.append(Group(scenery.platform(shown), tag="platform"))
    for (stroke, spot), _ in strokes:
        for piece in clip(stroke.points, window):
            tile.strokes.append(Group((stroke._replace(points=piece),), tag=tag(spot)))
            cut = (
                end
                for end in (piece[0], piece[-1])
                if min(end[0] - window.left, window.right - end[0]) < 1e-6
            )
            tile.loose.extend((x, y, spot.run) for x, y in cut)
    return tile


_Span = tuple[float, float]


def _cuts(
    start: float, end: float, room: float, margins: float, whole: list[_Span], shun: list[_Span]
) -> list[_Span]:
    """Windows of about equal size. If one of `whole` has to be cut, the next window repeats it."""
    if end - start <= room:
        return [(start, end)]
    room -= margins
    windows = []
    while end - start > room:
        count = math.ceil((end - start) / room)
        even, least = start + (end - start) / count, end - (count - 1) * room

        def back(cut: float) -> float:
            return min((low for low, high in whole if low < cut < high), default=cut)

        def cost(cut: float, even: float = even, least: float = least) -> float:
            spoilt = sum(low < cut < high for low, high in shun)
            return 300 * (back(cut) < cut) + 400 * (back(cut) < least) + 25 * spoilt + abs(cut - even)

        cut = min((start + room - step for step in range(int(room / 2))), key=cost)
        windows.append((start, cut))
        start = max(back(cut) - 0.01, start + room / 4)
    return [*windows, (start, end)]


def _beside(tiles: list[_Tile], tile: _Tile) -> dict[tuple[int, int], int]:
    """The numbers of the parts around this one, by the step down and the step right that lead to them."""
    here, beside = tile.window, {}

    def shared(other: _Tile) -> float:
        return min(here.bottom, other.window.bottom) - max(here.top, other.window.top)

    for number, other in sorted(enumerate(tiles, 1), key=lambda pair: shared(pair[1])):
        if abs(other.column - tile.column) == 1:
            beside[0, other.column - tile.column] = number
        elif other.column == tile.column and abs(down := number - 1 - tiles.index(tile)) == 1:
            beside[down, 0] = number
    return beside


def _panel(
    design: Design,
    style: Style,
    title: str,
    tiles: list[_Tile],
    number: int,
    scale: float,
    ruler_height: float,
) -> Panel:
    tile = tiles[number - 1]
    beside, box = _beside(tiles, tile), tile.window
    if beside and box.height < 44:
        box = box._replace(bottom=box.top + 44)
    marks, references = _continuations(style, title, box, beside)
    above, below = (8 if (-1, 0) in beside else 1), (5 if (1, 0) in beside else 0)
    room = (style.area.height - HEADING) / scale - box.height - above - below
    figures = ruler.ruler(tile.milestones, style, box, box.top - above, min(ruler_height, room))
    shapes = [*tile.ink, *marks, *figures, *_track_names(design, tile)]
    outer = bounds((*shapes, *(text for _, text in references)))
    x = (style.area.width - outer.width * scale) / 2 - outer.left * scale
    y = -outer.top * scale
    placed = [
        (anchor, mark) for anchor, text in references if isinstance(mark := moved(text, x, y, scale), Text)
    ]
    strip = Strip(outer.height * scale, (Group(shapes, x, y, scale),), references=placed)
    part = style.say(", deel {} van {}", ", part {} of {}").format(number, len(tiles))
    return Panel(title + part * (len(tiles) > 1), style.area.width, [strip], anchors=(f"{title} {number}",))


def _continuations(
    style: Style, title: str, box: Box, beside: dict[tuple[int, int], int]
) -> tuple[list[Shape], list[tuple[str, Text]]]:
    marks: list[Shape] = []
    references = []
    for (down, right), number in beside.items():
        words = style.say(f"zie deel {number}, blad {{}}", f"see part {number}, sheet {{}}")
        if right:
            x = box.right if right > 0 else box.left
            marks.append(line(x, box.top, x, box.bottom, THIN, _DASH_DOT))
            at = x + right * (CUT_MARGIN - 2) + 1
            text = Text(at, (box.top + box.bottom) / 2, words, SMALL, "middle", turned=True)
        else:
            y = box.bottom if down > 0 else box.top
            marks.append(line(box.left, y, box.right, y, THIN, _DASH_DOT))
            text = Text((box.left + box.right) / 2, y + 3 * down + 1, words, SMALL, "middle")
        references.append((f"{title} {number}", text))
    return marks, references


def _track_names(design: Design, tile: _Tile) -> Iterator[Text]:
    for x, ends in groupby(sorted(tile.loose), lambda end: round(end[0], 3)):
        way, last = 1 if x > tile.window.left + 1 else -1, -math.inf
        for y, run in sorted(end[1:] for end in ends):
            name = design.station.track.runs[run].name
            if name and y - last > 3:
                words, last = font.shorten(name, SMALL, CUT_MARGIN - 6), y
                yield Text(x + 1.2 * way, y + 1, words, SMALL, "start" if way > 0 else "end")
