"""Where each spot of the track lies on the plan.

Beside each row is a band for its symbols, and between the bands of two rows a free channel. Whatever stands
in a row or slants through it claims a stretch of the bands, so nothing is drawn over anything else.
"""

import math
from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise, product

from stelknop.draw.canvas.lines import part
from stelknop.draw.canvas.shapes import XY, Shape, extent, flatten
from stelknop.draw.yard.graph import Graph
from stelknop.draw.yard.rows import Rows
from stelknop.draw.yard.spacing import Spacing
from stelknop.station.elements import Point
from stelknop.station.track import Spot

SLANT = 1.0  # along the plan for each millimetre across it
_BAND, _CHANNEL = 7.8, 4.4
_TIGHT_BAND, _TIGHT_CHANNEL = 4.0, 2.2
_APART = 5.0  # the least distance between two things in a row
_CLEAR = 2.4  # and between their symbols
_PARAPET = 2.5  # beside a slant that passes a row
_OUTER_THIRD = 18.0  # at most, so that an insulated rail in a long track still looks short
_KILOMETRE = 3.4  # the room for one figure on the ruler


@dataclass(frozen=True)
class Layout:
    """`edges` has the line from each element to the next on its right. `names` is by run."""

    nodes: Mapping[Spot, XY]
    edges: Mapping[Spot, Sequence[XY]]
    names: Mapping[int, XY]
    scale: Sequence[tuple[int, float]]

    def path(self, spot: Spot) -> Sequence[XY]:
        """The line that a spot covers, from left to right. For an element that is a single point."""
        if not spot.part:
            return (self.nodes[spot],)
        edge = self.edges[Spot(spot.run, spot.at)]
        outer = min(1 / 3, _OUTER_THIRD / (sum(math.dist(a, b) for a, b in pairwise(edge)) or 1))
        return part(edge, *(0, outer, 1 - outer, 1)[spot.part - 1 : spot.part + 1])

    def at(self, spot: Spot) -> XY:
        """The middle of any spot."""
        return part(self.path(spot), 0.5, 1)[0]

    def x(self, metres: float) -> float:
        """Where a place on the line falls, between the elements on either side of it."""
        after = bisect(self.scale, (metres, math.inf))
        (m0, x0), (m1, x1) = self.scale[max(after - 1, 0)], self.scale[min(after, len(self.scale) - 1)]
        return x0 if m0 == m1 else x0 + (x1 - x0) * (metres - m0) / (m1 - m0)

    @cached_property
    def width(self) -> float:
        return max(x for x, _ in self.nodes.values()) - min(x for x, _ in self.nodes.values())


@dataclass(eq=False)
class _Stop:
    """Something in a row. `claims` holds its stretch of the band above (-1) and below (1)."""

    id: int
    row: float
    time: float
    claims: dict[int, tuple[float, float]] = field(default_factory=dict)
    depths: dict[int, float] = field(default_factory=dict)

    def claim(self, side: int, left: float, right: float) -> None:
        before = self.claims.get(side, (left, right))
        self.claims[side] = min(left, before[0]), max(right, before[1])

    def carry(self, shapes: Sequence[Shape]) -> None:
        for box in (extent(mark) for mark, _ in flatten(shapes)):
            for side, reach in ((-1, -box.top), (1, box.bottom)):
                if reach > 0.3:
                    self.claim(side, box.left, box.right)
                    self.depths[side] = max(reach, self.depths.get(side, 0))


def layout(
    graph: Graph,
    rows: Rows,
    symbols: Mapping[Spot, Sequence[Shape]],
    names: Mapping[int, Sequence[Shape]],
    stretch: float,
    tight: bool,
) -> Layout:
    """Makes room for the symbol of each element and the name of each run, all drawn about 0, 0.

    `stretch` is the length on the plan, in millimetres, for the square root of a distance in metres.
    In a `tight` plan the rows are as close together as their symbols allow.
    """
    plan = _Plan(graph, rows)
    for spot, shapes in symbols.items():
        plan.nodes[graph.node[spot]].carry(shapes)
    labels = {run: plan.label(run, shapes) for run, shapes in names.items()}
    plan.stack(tight)
    plan.space()
    scale = plan.follow_kilometres(stretch)
    for stop in labels.values():
        plan.spacing.centre(stop.id)
    return Layout(
        nodes={spot: plan.xy(plan.nodes[node]) for spot, node in graph.node.items()},
        edges={edge: plan.line(stops) for edge, stops in plan.edges.items()},
        names={run: plan.xy(stop) for run, stop in labels.items()},
        scale=scale,
    )


class _Plan:
    def __init__(self, graph: Graph, rows: Rows) -> None:
        self.graph, self.rows = graph, rows
        self.points = sorted(point.x for _, point in graph.track.every(Point))
        self.y: dict[float, float] = {0: 0.0}
        self.bands: dict[tuple[float, int], float] = {}
        self.spacing = Spacing()
        self.stops: list[_Stop] = []
        self.nodes = {node: self._stop(row, graph.time(node)) for node, row in rows.of_node.items()}
        self.spans = [
            (graph.time(Spot(run, first)), graph.time(Spot(run, last)), row)
            for (run, first, last), row in rows.pieces.items()
        ]
        runs = range(len(graph.track.runs))
        self.edges = {spot: self._edge(spot) for run in runs for spot in graph.spots(run)[:-1]}
        self.hops = [(a, b) for stops in self.edges.values() for a, b in pairwise(stops) if a.row != b.row]

    def _stop(self, row: float, time: float) -> _Stop:
        self.stops.append(_Stop(self.spacing.new(), row, time))
        return self.stops[-1]

    def _edge(self, spot: Spot) -> list[_Stop]:
        start, end = (self.nodes[self.graph.node[s]] for s in (spot, Spot(spot.run, spot.at + 1)))
        if spot not in self.rows.of_edge:
            return [start, *self._slant(start.row, end.row, self._quietest(start, end))[:-1], end]
        row = self.rows.of_edge[spot]
        leaving = self._slant(start.row, row, start.time)
        return [start, *leaving, *self._slant(end.row, row, end.time, way=-1)[::-1], end]

    def _slant(self, source: float, target: float, time: float, way: int = 1) -> list[_Stop]:
        """A stop in each row after `source`, and a last one at `target`."""
        if source == target:
            return []
        between = range(math.floor(min(source, target)) + 1, math.ceil(max(source, target)))
        passed = (*between[:: 1 if target > source else -1], target)
        stops = [self._stop(row, time + way * 0.2 * n / len(passed)) for n, row in enumerate(passed, 1)]
        for stop, side in product(stops[:-1], (-1, 1)):
            stop.claim(side, -_PARAPET, _PARAPET)
        return stops

    def _quietest(self, start: _Stop, end: _Stop) -> float:
        """The time at which a link has the fewest tracks to pass."""
        low, high = sorted((start.row, end.row))
        spans = [(first, last) for first, last, row in self.spans if low < row < high]
        middle = (start.time + end.time - 1) / 2
        times = range(int(start.time), int(end.time)) or [int(start.time)]
        return 0.4 + min(times, key=lambda t: (sum(a <= t < b for a, b in spans), abs(t - middle)))

    def label(self, run: int, shapes: Sequence[Shape]) -> _Stop:
        """A stop on the track's longest stretch between the outermost points and main signals."""
        track = self.graph.track
        points = [*self.points, *(signal.x for signal in track.signals.values() if signal.main)] or [0]

        def length(edge: Spot) -> tuple[int, int]:
            left, right = track[edge].x, track[Spot(run, edge.at + 1)].x
            return max(0, min(right, max(points)) - max(left, min(points))), right - left

        edge = max((spot for spot in self.graph.spots(run) if spot in self.rows.of_edge), key=length)
        stop = self._stop(self.rows.of_edge[edge], self.graph.time(edge) + 0.3)
        stop.carry(shapes)
        return stop

    def stack(self, tight: bool) -> None:
        """Gives the rows their heights, and lets each slant claim its way through the bands."""
        least, channel = (_TIGHT_BAND, _TIGHT_CHANNEL) if tight else (_BAND, _CHANNEL)
        count = math.ceil(max(stop.row for stop in self.stops)) + 1
        self.bands = {(row, side): least for row in range(count) for side in (-1, 1)}
        for stop in self.stops:
            for side, depth in stop.depths.items():
                if (stop.row, side) in self.bands:
                    self.bands[stop.row, side] = max(self.bands[stop.row, side], depth + 0.3)
        diamonds = {stop.row for stop in self.nodes.values()}
        for row in range(1, count):
            half = channel / 2
            if row - 0.5 in diamonds:
                half, depth = _CHANNEL / 2, max(self.bands[row - 1, 1], self.bands[row, -1])
                self.bands[row - 1, 1] = self.bands[row, -1] = depth
            self.y[row - 0.5] = self.y[row - 1] + self.bands[row - 1, 1] + half
            self.y[row] = self.y[row - 0.5] + half + self.bands[row, -1]
        for a, b in self.hops:
            side = 1 if b.row > a.row else -1
            a.claim(side, 0, self.bands.get((a.row, side), 0) * SLANT)
            b.claim(-side, -self.bands.get((b.row, -side), 0) * SLANT, 0)

    def space(self) -> None:
        """Keeps the things in each row apart, and then makes every slant straight where that can be."""
        used = {stop.id for stops in self.edges.values() for stop in stops}
        wishes = [(a, b, self._run(a, b)) for a, b in self.hops]
        in_rows = sorted((s for s in self.stops if s.id in used or s.claims), key=lambda s: (s.row, s.time))
        for _, row in groupby(in_rows, lambda stop: stop.row):
            wishes += _apart(list(row))
        for a, b, distance in sorted(wishes, key=lambda wish: wish[1].time):
            self.spacing.wish(a.id, b.id, distance)
        for a, b in sorted(self.hops, key=lambda hop: (hop[1].time - hop[0].time, hop[0].time)):
            self.spacing.wish(b.id, a.id, -self._run(a, b))

    def _run(self, a: _Stop, b: _Stop) -> float:
        return abs(self.y[a.row] - self.y[b.row]) * SLANT

    def follow_kilometres(self, stretch: float) -> list[tuple[int, float]]:
        """Puts the elements in the order of their kilometres, and those of one kilometre above each other."""
        track, spacing = self.graph.track, self.spacing
        marks: list[tuple[int, int]] = []
        late: list[_Stop] = []
        for metres, nodes in groupby(sorted(self.nodes, key=lambda n: (track[n].x, n)), lambda n: track[n].x):
            mark, stops = spacing.new(), [self.nodes[node] for node in nodes]
            if marks:
                spacing.wish(
                    marks[-1][1], mark, max(_KILOMETRE, stretch * self._length(marks[-1][0], metres))
                )
            for stop in stops:
                spacing.wish(mark, stop.id, 0)
            late = [stop for stop in late[-8:] if not spacing.wish(stop.id, mark, _KILOMETRE)]
            late += [stop for stop in stops if not spacing.wish(stop.id, mark, 0)]
            marks.append((metres, mark))
        return [(metres, spacing.x[mark]) for metres, mark in marks]

    def _length(self, start: int, end: int) -> float:
        """The approaches count for less than what lies between the points."""
        within = not self.points or (self.points[0] <= start and end <= self.points[-1])
        return math.sqrt(end - start) * (1.3 if within else 0.6)

    def xy(self, stop: _Stop) -> XY:
        return self.spacing.x[stop.id], self.y[stop.row]

    def line(self, stops: list[_Stop]) -> list[XY]:
        """A slant that is drawn out makes up its length in the channel: level, if it is alone there."""
        points = [self.xy(stops[0])]
        for a, b in pairwise(stops):
            if self._drawn_out(a, b):
                level = None if self._shares_channel(a, b) else self.y[(a.row + b.row) // 2 + 0.5]
                side = 1 if b.row > a.row else -1
                for stop, way in ((a, 1), (b, -1)):
                    if stop.row % 1 == 0:
                        x, y = self.xy(stop)
                        depth = self.bands[stop.row, side * way] if level is None else abs(level - y)
                        points.append((x + depth * SLANT * way, y + depth * side * way))
            points.append(self.xy(b))
        return points

    def _drawn_out(self, a: _Stop, b: _Stop) -> bool:
        return a.row != b.row and self.spacing.x[b.id] - self.spacing.x[a.id] > self._run(a, b) + 0.01

    def _shares_channel(self, a: _Stop, b: _Stop) -> bool:
        x, channel = self.spacing.x, (a.row + b.row) // 2
        return any(
            (c.row + d.row) // 2 == channel and x[c.id] < x[b.id] and x[a.id] < x[d.id]
            for c, d in self.hops
            if not (c is a and d is b) and (self._drawn_out(c, d) or (c.row % 1 and c is not a))
        )


def _apart(row: list[_Stop]) -> Iterator[tuple[_Stop, _Stop, float]]:
    if row[0].row % 1:
        yield from ((a, b, _APART) for a, b in pairwise(row))
        return
    for a, b in pairwise(row):
        yield a, b, _APART
    for side in (-1, 1):
        for a, b in pairwise(stop for stop in row if side in stop.claims):
            yield a, b, a.claims[side][1] - b.claims[side][0] + _CLEAR
