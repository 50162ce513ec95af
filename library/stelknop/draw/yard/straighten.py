"""Replaces a slant with a level piece in it by one flatter diagonal, where nothing is in the way."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from stelknop.draw.canvas.lines import between, meeting, within
from stelknop.draw.canvas.shapes import XY, Box
from stelknop.draw.yard.layout import Layout
from stelknop.station.track import Spot

_FLATTEST = 7.0  # The length of a diagonal that falls 1 mm.
_FROM_A_SYMBOL, _FROM_A_TRACK = 0.7, 1.2


def straightened(layout: Layout, scenery: Sequence[Box], diamonds: Collection[Spot]) -> Layout:
    """All diagonals are tried at once, so that parallel ones make room for each other."""
    beside = {stop: at for stop, at in layout.stops.items() if stop.node not in diamonds}
    boxes = [box.placed(x, y, 1) for stop, (x, y) in beside.items() for box in stop.boxes]
    boxes = [box.grown(_FROM_A_SYMBOL) for box in (*boxes, *scenery)]
    straight = {}
    for edge in layout.slanting:
        start, *knees, end = layout.edges[edge]
        is_steep_enough = end[0] - start[0] <= _FLATTEST * abs(end[1] - start[1])
        if knees and is_steep_enough and not _meets_a_box(start, end, boxes):
            straight[edge] = (start, end)
    while True:
        edges = {**layout.edges, **straight}
        blocked = [edge for edge in straight if _meets_a_track(edge, edges)]
        if not blocked:
            return replace(layout, edges=edges)
        for edge in blocked:
            del straight[edge]


def _meets_a_box(start: XY, end: XY, boxes: Sequence[Box]) -> bool:
    return any(within(start, end, box) for box in boxes if start[0] < box.right and box.left < end[0])


def _meets_a_track(edge: Spot, edges: Mapping[Spot, Sequence[XY]]) -> bool:
    """Returns whether another line crosses this straight edge or comes close, but at their common ends."""
    ends = start, end = edges[edge]
    for other, line in edges.items():
        if other == edge or line[-1][0] < start[0] - _FROM_A_TRACK or end[0] + _FROM_A_TRACK < line[0][0]:
            continue
        if any(point not in ends and _distance(point, start, end) < _FROM_A_TRACK for point in line):
            return True
        if (line[0], line[-1]) == (start, end) and len(line) == 2:
            return True
        for a, b in pairwise(line):
            if a not in ends and b not in ends and meeting(start, end, a, b):
                return True
    return False


def _distance(point: XY, a: XY, b: XY) -> float:
    share = ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / math.dist(a, b) ** 2
    return math.dist(point, between(a, b, min(max(share, 0), 1)))
