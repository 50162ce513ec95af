"""The dashed outlines round what stands outside the post, each with the name of its place."""

from collections.abc import Iterator
from typing import NamedTuple

from stelknop.circuits.sites import Site
from stelknop.draw.canvas.shapes import HAIR, SMALL, Box, Line, Shape, Text, outline, rectangle
from stelknop.draw.circuits.layout import Bar, Layout

DASH = (1.6, 1.0)
_MARGIN = 0.5


class _Patch(NamedTuple):
    """Cells of one site within a box. `caption` is None while it holds only terminals or a lower rail."""

    site: Site
    box: Box
    nets: frozenset[str]
    caption: Text | None
    has_element: bool


def outlines(layout: Layout) -> Iterator[Shape]:
    """Cells that are wired to each other share an outline, if that would hold nothing from another place."""
    if not any(link.cell.outside for link in layout.links):
        return
    patches, obstacles = _patches(layout)
    merged = _merged(patches, obstacles)
    for patch in merged:
        if patch.has_element:
            foreign = [*obstacles, *(other.box for other in merged if other is not patch)]
            yield Line(outline(rectangle(_with_its_junctions(patch, layout, foreign))), HAIR, DASH)
        if patch.caption:
            yield patch.caption


def _patches(layout: Layout) -> tuple[list[_Patch], list[Box]]:
    """Returns a patch for each cell outside the post, and the boxes of the other cells and upright wires."""
    outside = {vertex: cell.outside for cell, *ends in layout.links if cell.outside for vertex in ends}
    patches, obstacles = [], []
    for (cell, a, b), row, x in zip(layout.links, layout.rows, layout.xs, strict=True):
        y, half = layout.ys[row], cell.width / 2 - 0.3
        box = Box(x - half, y - cell.up - _MARGIN, x + half, y + cell.down + _MARGIN)
        site = cell.outside if cell.reach else outside.get(a) or outside.get(b)
        if site is None:
            obstacles.append(box)
            continue
        caption = Text(x, box.top + SMALL + 0.9, cell.caption, SMALL, "middle") if cell.caption else None
        nets = frozenset((a[0], b[0], cell.track or a[0]))
        patches.append(_Patch(site, box, nets, caption, bool(cell.reach)))
    for vertex, bar in layout.bars.items():
        if vertex not in outside:
            obstacles.append(_round_bar(layout, bar))
    return patches, obstacles


def _merged(patches: list[_Patch], obstacles: list[Box]) -> list[_Patch]:
    done: list[_Patch] = []
    waiting = patches[::-1]
    while waiting:
        patch = waiting.pop()
        for other in done:
            if other.site == patch.site and not other.nets.isdisjoint(patch.nets):
                box = _round_both(patch.box, other.box)
                foreign = (p.box for p in (*done, *waiting) if p is not other)
                if not any(box.meets(obstacle) for obstacle in (*obstacles, *foreign)):
                    done.remove(other)
                    caption = min(
                        filter(None, (other.caption, patch.caption)), key=_reading_order, default=None
                    )
                    has_element = patch.has_element or other.has_element
                    waiting.append(_Patch(patch.site, box, patch.nets | other.nets, caption, has_element))
                    break
        else:
            done.append(patch)
    return done


def _with_its_junctions(patch: _Patch, layout: Layout, foreign: list[Box]) -> Box:
    """Returns the patch's box, widened to hold the upright wires of its nets that stand right beside it."""
    box = patch.box
    for (net, _), bar in layout.bars.items():
        beside = _round_bar(layout, bar)
        if (
            net in patch.nets
            and patch.box.grown(1).meets(beside)
            and box.top < beside.top < beside.bottom < box.bottom
        ):
            wider = _round_both(box, beside)
            if not any(wider.meets(other) for other in foreign):
                box = wider
    return box


def _round_bar(layout: Layout, bar: Bar) -> Box:
    return Box(bar.x - 1.3, layout.ys[bar.first], bar.x + 1.3, layout.ys[bar.last])


def _reading_order(text: Text) -> tuple[float, float]:
    return text.y, text.x


def _round_both(one: Box, other: Box) -> Box:
    return Box(
        min(one.left, other.left),
        min(one.top, other.top),
        max(one.right, other.right),
        max(one.bottom, other.bottom),
    )
