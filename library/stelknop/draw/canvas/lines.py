"""Measuring and cutting open lines."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

from stelknop.draw.canvas.shapes import XY, Box


def between(a: XY, b: XY, share: float) -> XY:
    return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share


def part(points: Sequence[XY], start: float, end: float) -> list[XY]:
    """The line from one share of its length to another."""
    reached = [0.0, *accumulate(math.dist(a, b) for a, b in pairwise(points))]
    first, last = start * reached[-1], end * reached[-1]
    kept: list[XY] = []
    for (a, b), (low, high) in zip(pairwise(points), pairwise(reached), strict=True):
        if low < high and first < high and low < last:
            kept = kept or [between(a, b, (first - low) / (high - low))]
            kept.append(between(a, b, min(1, (last - low) / (high - low))))
    return kept or [points[0], points[0]]


def within(a: XY, b: XY, box: Box) -> tuple[float, float] | None:
    """The shares of the way from `a` to `b` at which it enters the box and leaves it."""
    enter, leave = 0.0, 1.0
    for start, end, low, high in ((a[0], b[0], box.left, box.right), (a[1], b[1], box.top, box.bottom)):
        if start != end:
            one, two = (low - start) / (end - start), (high - start) / (end - start)
            enter, leave = max(enter, min(one, two)), min(leave, max(one, two))
        elif not low < start < high:
            return None
    return (enter, leave) if enter < leave else None


def clip(points: Sequence[XY], box: Box, inside: bool = True) -> list[list[XY]]:
    """The pieces of the line that lie inside the box, or else those outside it."""
    pieces: list[list[XY]] = []
    for a, b in pairwise(points):
        span = within(a, b, box)
        outer = [(0.0, span[0]), (span[1], 1.0)] if span else [(0.0, 1.0)]
        for start, end in ([span] if span else []) if inside else outer:
            if start < end:
                if not pieces or math.dist(pieces[-1][-1], between(a, b, start)) > 1e-6:
                    pieces.append([between(a, b, start)])
                pieces[-1].append(between(a, b, end))
    return pieces


def meeting(a: XY, b: XY, c: XY, d: XY) -> XY | None:
    """Where the segment from `a` to `b` meets the one from `c` to `d`, unless they are parallel."""
    ux, uy, vx, vy = b[0] - a[0], b[1] - a[1], d[0] - c[0], d[1] - c[1]
    cross = ux * vy - uy * vx
    if abs(cross) < 1e-6:
        return None
    first = ((c[0] - a[0]) * vy - (c[1] - a[1]) * vx) / cross
    second = ((c[0] - a[0]) * uy - (c[1] - a[1]) * ux) / cross
    return between(a, b, first) if -1e-6 <= first <= 1 + 1e-6 and -1e-6 <= second <= 1 + 1e-6 else None
