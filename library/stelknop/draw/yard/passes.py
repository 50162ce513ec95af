"""Where one track is drawn under another: at a flyover, or at a crossing that the file does not explain."""

from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from stelknop.draw.canvas.lines import meeting
from stelknop.draw.canvas.shapes import XY
from stelknop.draw.yard.layout import Layout
from stelknop.draw.yard.subject import Yard
from stelknop.station.track import Spot


class Underpass(NamedTuple):
    """The edges in `lower` have a gap `at` this place. `upper` is the direction of the other track."""

    at: XY
    lower: Collection[Spot]
    upper: XY
    is_a_flyover: bool


def underpasses(yard: Yard, layout: Layout) -> Iterator[Underpass]:
    """The file does not say which track is on top, so the one that lies more level is drawn there."""
    for spots in yard.track.flyover_spots.values():
        upper, lower = sorted(spots, key=lambda spot: _steepness(_direction(spot, layout)))
        edges = (lower._replace(at=lower.at - 1), lower)
        yield Underpass(layout.nodes[upper], edges, _direction(upper, layout), is_a_flyover=True)
    if yard.arrangement.tangles:
        yield from _unexplained(layout)


def _direction(spot: Spot, layout: Layout) -> XY:
    (x0, y0), (x1, y1) = layout.edges[spot._replace(at=spot.at - 1)][-2], layout.edges[spot][1]
    return x1 - x0, y1 - y0


def _steepness(direction: XY) -> float:
    return abs(direction[1]) / (direction[0] or 1e-9)


def _unexplained(layout: Layout) -> Iterator[Underpass]:
    segments = sorted((a, b, edge) for edge, points in layout.edges.items() for a, b in pairwise(points))
    known = {(round(x, 1), round(y, 1)) for x, y in layout.nodes.values()}
    for number, (a, b, edge) in enumerate(segments):
        for c, d, other in segments[number + 1 :]:
            if c[0] > b[0] + 0.01:
                break
            at = meeting(a, b, c, d) if edge != other else None
            if at and (place := (round(at[0], 1), round(at[1], 1))) not in known:
                known.add(place)
                directions = {edge: (b[0] - a[0], b[1] - a[1]), other: (d[0] - c[0], d[1] - c[1])}
                upper, lower = sorted(directions, key=lambda each: _steepness(directions[each]))
                yield Underpass(at, (lower,), directions[upper], is_a_flyover=False)
