"""Where each spot of the track lies on the plan.

A branch leaves its point on a slant, and then runs level. The stops keep the order of their kilometres, and
lie as far apart as their symbols and slants need.
"""

import math
from bisect import bisect
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import groupby, pairwise

from stelknop.draw.canvas.lines import part
from stelknop.draw.canvas.shapes import XY, Box
from stelknop.draw.yard.levels import Levels
from stelknop.draw.yard.skyline import Outline, Skyline
from stelknop.draw.yard.spacing import Spacing
from stelknop.draw.yard.stops import Stop, Stops
from stelknop.records import record
from stelknop.station.elements import Point
from stelknop.station.track import Spot

HEEL = 4.5  # The length of the wedge in a point.
_OUTER_THIRD = 18.0  # At most, so that an insulated rail in a long track still looks short.
_FIGURE = 2.8  # The room for one figure on the ruler. Only a tight plan has its kilometres closer.
_SHORT_SLANT = 150  # In metres. A plan that is drawn out leaves such slants as they are.


@record
class Layout:
    """`edges` has the line from each element to the next on its right.

    `scale` has places as metres and as x, and both rise. The edges in `slanting` may be one straight line.
    """

    nodes: Mapping[Spot, XY]
    edges: Mapping[Spot, Sequence[XY]]
    stops: Mapping[Stop, XY]
    scale: Sequence[tuple[float, float]]
    slanting: Sequence[Spot]

    def path(self, spot: Spot) -> Sequence[XY]:
        """Returns the line that a spot covers, from left to right. For an element that is a single point."""
        if not spot.part:
            return (self.nodes[spot],)
        edge = self.edges[Spot(spot.run, spot.at)]
        outer = min(1 / 3, _OUTER_THIRD / (sum(math.dist(a, b) for a, b in pairwise(edge)) or 1))
        return part(edge, *(0, outer, 1 - outer, 1)[spot.part - 1 : spot.part + 1])

    def at(self, spot: Spot) -> XY:
        """Returns the middle of any spot."""
        return part(self.path(spot), 0.5, 1)[0]

    def x(self, metres: float) -> float:
        """Returns where a place on the line falls, between the elements on either side of it."""
        after = bisect(self.scale, (metres, math.inf))
        (m0, x0), (m1, x1) = self.scale[max(after - 1, 0)], self.scale[min(after, len(self.scale) - 1)]
        return x0 if m0 == m1 else x0 + (x1 - x0) * (metres - m0) / (m1 - m0)

    @cached_property
    def width(self) -> float:
        return max(x for x, _ in self.nodes.values()) - min(x for x, _ in self.nodes.values())

    @cached_property
    def box(self) -> Box:
        """The room that the stops take."""
        boxes = [box.placed(x, y, 1) for stop, (x, y) in self.stops.items() for box in stop.boxes]
        boxes += (Box(x, y, x, y) for line in self.edges.values() for x, y in line)
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))


class Spread:
    """The least distances along the plan at these levels. A slant is `slant` long for each 1 mm of fall."""

    def __init__(self, stops: Stops, levels: Levels, slant: float) -> None:
        self._stops = stops
        self._graph = graph = stops.strands.graph
        self._levels = levels
        self._order = stops.in_order()
        self._number = {stop: number for number, stop in enumerate(self._order)}
        self._leaving: dict[Spot, XY] = {}  # For each edge, the step from its left node to its level.
        self._arriving: dict[Spot, XY] = {}  # And from its right node back to its level.
        for node in graph.order:
            self._leaving |= self._slants(node, graph.leaving[node], slant)
            self._arriving |= self._slants(node, graph.arriving[node], -slant)
        occupied = {stop.edge for stop in self._order}
        self._slanting = {
            edge: self._run(edge) for edge in graph.ends if edge not in occupied and self._goes_on(edge)
        }
        self._distances = self._least_distances()

    def _slants(self, node: Spot, edges: Sequence[Spot], slant: float) -> dict[Spot, XY]:
        """Of two slants that go to one side, the shorter is made flatter, so that they part."""
        drops = {
            e: self._levels.of_strand[self._stops.strand_of[e]] - self._levels.of_node[node] for e in edges
        }
        slants = {}
        for edge, drop in drops.items():
            is_inner = any(other * drop > 0 and abs(other) > abs(drop) for other in drops.values())
            slants[edge] = abs(drop) * slant * (2 if is_inner else 1), drop
        return slants

    def _run(self, edge: Spot) -> float:
        return self._leaving[edge][0] - self._arriving[edge][0]

    def _goes_on(self, edge: Spot) -> bool:
        """Returns whether the edge can be one slant: a crossover, or a rung in a ladder of points."""
        left, right = self._graph.ends[edge]
        before, after = self._leaving[edge][1], -self._arriving[edge][1]
        if not before and not after:
            return False
        if not before and self._is_a_plain_point(left):
            before = -sum(self._arriving[other][1] for other in self._graph.arriving[left])
        if not after and self._is_a_plain_point(right):
            after = sum(self._leaving[other][1] for other in self._graph.leaving[right])
        return before * after > 0

    def _is_a_plain_point(self, node: Spot) -> bool:
        element = self._graph.track[node]
        return isinstance(element, Point) and element.slip is None

    def _least_distances(self) -> list[dict[int, float]]:
        """Returns for each stop its least distance from some earlier ones."""
        graph = self._graph
        skyline = Skyline()
        symbols = {stop: Outline() for stop in self._order}
        for band, (top, bottom) in self._levels.bands.items():
            for stop in (band.start, band.end):
                symbols[stop].add_box(Box(0, top, 0, bottom))
        distances = []
        for number, stop in enumerate(self._order):
            y = self._levels.of(stop)
            for box in stop.boxes:
                symbols[stop].add_box(box.grown(0.15).placed(0, y, 1))
            arriving = (
                [edge for edge in graph.arriving[stop.node] if edge in self._slanting] if stop.node else []
            )
            runs = {self._node_number(graph.ends[edge][0]): self._slanting[edge] for edge in arriving}
            least = skyline.add(number, self._track_of(stop), symbols[stop], continues=runs)
            distances.append(least | {other: max(run, least.get(other, 0)) for other, run in runs.items()})
        for band in self._levels.bands:
            distances[self._number[band.end]][self._number[band.start]] = band.least_length
        return distances

    def _node_number(self, node: Spot) -> int:
        return self._number[self._stops.at[node]]

    def _track_of(self, stop: Stop) -> Outline:
        outline = Outline()
        y = self._levels.of(stop)
        outline.add_track(-1.35, 1.35, y)
        if stop.node is None:
            return outline
        slants = [self._leaving[edge] for edge in self._graph.leaving[stop.node]]
        slants += (self._arriving[edge] for edge in self._graph.arriving[stop.node])
        for run, drop in slants:
            if drop:
                outline.add_slant((0, y), (run, y + drop))
                heel = math.copysign(min(HEEL, abs(run)), run)
                outline.add_slant((heel, y), (heel, y + drop * heel / run))
        return outline

    def layout(self, stretch: float) -> Layout:
        """`stretch` is the millimetres on the plan for the square root of a distance in metres."""
        spacing = Spacing()
        for _ in self._order:
            spacing.new()
        kilometres = self._keep_in_order(spacing, stretch)
        for _, last, together in kilometres:
            for number in together:
                spacing.wish(last, number, 0)
        self._straighten_slants(spacing)
        for number, stop in enumerate(self._order):
            if stop.metres is None:
                spacing.centre(number)
        stops = {stop: (spacing.x[number], self._levels.of(stop)) for stop, number in self._number.items()}
        nodes = {spot: stops[self._stops.at[node]] for spot, node in self._graph.node.items()}
        xs = ((metres, [spacing.x[number] for number in together]) for metres, _, together in kilometres)
        return Layout(
            nodes=nodes,
            edges={edge: self._line(edge, nodes) for edge in self._stops.strand_of},
            stops=stops,
            scale=[(metres, end(each)) for metres, each in xs for end in (min, max)],
            slanting=list(self._slanting),
        )

    def _straighten_slants(self, spacing: Spacing) -> None:
        """Wishes each slant as short as it can be, and one through a diamond equally steep on both sides."""
        graph = self._graph
        through_a_diamond = [
            (before, after)
            for node in self._stops.strands.passings
            for before, after in zip(graph.arriving[node], graph.leaving[node], strict=True)
            if before in self._slanting and after in self._slanting
        ]
        for edge in sorted(set(self._slanting).difference(*through_a_diamond), key=self._length_in_nodes):
            left, right = map(self._node_number, graph.ends[edge])
            spacing.wish(right, left, -self._slanting[edge])
        for before, after in through_a_diamond:
            left, diamond, right = map(self._node_number, (*graph.ends[before], graph.ends[after][1]))
            spacing.wish(right, left, -self._slanting[before] - self._slanting[after])
            share = self._slanting[before] / (self._slanting[before] + self._slanting[after])
            spacing.wish(left, diamond, share * (spacing.x[right] - spacing.x[left]))

    def _length_in_nodes(self, edge: Spot) -> tuple[int, Spot]:
        left, right = self._graph.ends[edge]
        return self._graph.rank[right] - self._graph.rank[left], edge

    def _keep_in_order(self, spacing: Spacing, stretch: float) -> list[tuple[float, int, list[int]]]:
        """Wishes all that must hold. Returns each kilometre, with a place past its stops, and those stops."""
        kilometres: list[tuple[float, int, list[int]]] = []
        least = _FIGURE * min(1, 1.5 * stretch)
        for number, stop in enumerate(self._order):
            for other, distance in self._distances[number].items():
                spacing.wish(other, number, distance)
            if stop.metres is None:
                continue
            if not kilometres or kilometres[-1][0] != stop.metres:
                kilometres.append((stop.metres, spacing.new(), []))
            if len(kilometres) > 1:
                before, past, _ = kilometres[-2]
                spacing.wish(past, number, max(least, stretch * self._weights[before, stop.metres]))
            spacing.wish(number, kilometres[-1][1], 0)
            kilometres[-1][2].append(number)
        return kilometres

    @cached_property
    def _weights(self) -> dict[tuple[float, float], float]:
        """The share of each gap in the stretch. The approaches count for less than the yard itself."""
        points = [point.x for _, point in self._graph.track.every(Point)]
        first, last = min(points, default=-math.inf), max(points, default=math.inf)
        places = [metres for metres, _ in groupby(s.metres for s in self._order if s.metres is not None)]
        weights = [math.sqrt(b - a) * (1.3 if first <= a and b <= last else 0.6) for a, b in pairwise(places)]
        for start, end in map(self._stops.span, self._slanting):
            if end - start <= _SHORT_SLANT:
                for gap in range(bisect(places, start) - 1, bisect(places, end) - 1):
                    weights[gap] = 0
        return dict(zip(pairwise(places), weights, strict=True))

    def _line(self, edge: Spot, nodes: Mapping[Spot, XY]) -> list[XY]:
        start, end = nodes[edge], nodes[Spot(edge.run, edge.at + 1)]
        if edge not in self._leaving:  # It lies between the halves of a slip.
            return [start, end]
        if end[0] - start[0] < self._slanting.get(edge, 0) + 0.01 and self._is_even(edge):
            return [start, end]
        y = self._levels.of_strand[self._stops.strand_of[edge]]
        knees = (start[0] + self._leaving[edge][0], y), (end[0] + self._arriving[edge][0], y)
        return [point for point, _ in groupby((start, *knees, end))]

    def _is_even(self, edge: Spot) -> bool:
        """Returns whether the two slants of an edge are equally steep."""
        (run, drop), (back, rise) = self._leaving[edge], self._arriving[edge]
        return math.isclose(run * rise, back * drop, abs_tol=1e-6)
