"""The things that need room along the plan, in their order from left to right."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from stelknop.draw.canvas.shapes import Box, Shape, extent, flatten
from stelknop.records import record
from stelknop.station.elements import Branch, Point, Signal, Way
from stelknop.station.strands import Strand, Strands
from stelknop.station.track import Spot


@dataclass(eq=False)
class Stop:
    """A node of the track, or something that stands beside an edge. Its `shapes` are drawn about 0, 0.

    `time` orders the stops, and is the rank of a node. A stop without `metres` may slide along its edge.
    """

    strand: Strand
    time: float
    metres: float | None
    node: Spot | None = None
    edge: Spot | None = None
    shapes: list[Shape] = field(default_factory=list)

    @cached_property
    def boxes(self) -> list[Box]:
        return [extent(mark) for mark, _ in flatten(self.shapes)]

    def depth(self, side: int) -> float:
        """Returns how far it reaches below the track, if `side` is 1, or above it, if `side` is -1."""
        return self._depths[side]

    @cached_property
    def _depths(self) -> dict[int, float]:
        above = max((-box.top for box in self.boxes), default=0.0)
        return {-1: above, 1: max((box.bottom for box in self.boxes), default=0.0)}


@record
class Band:
    """The room for a platform, on one `side` of the track from one stop to another.

    `facing` is the strand on its other side, if it lies between two.
    """

    start: Stop
    end: Stop
    side: int
    width: float
    least_length: float
    facing: Strand | None = None


class Stops:
    """Starts with a stop for each node. What stands beside the track is added with `beside`."""

    def __init__(self, strands: Strands) -> None:
        self.strands = strands
        self._graph = graph = strands.graph
        self._track = track = graph.track
        self._metres = [track[node].x for node in graph.order]
        self.at = {
            node: Stop(strands.host[node], graph.rank[node], track[node].x, node) for node in graph.order
        }
        self.all = list(self.at.values())
        self.bands: list[Band] = []
        self.strand_of = {
            Spot(strand.run, at): strand for strand in strands.all for at in range(strand.first, strand.last)
        }
        inner = [point.x for _, point in track.every(Point)]
        inner += (signal.x for _, signal in track.every(Signal) if signal.main)
        self._station_limits = min(inner, default=0), max(inner, default=0)

    def edges(self, run: int) -> list[Spot]:
        return [spot for spot in self._graph.spots(run) if spot in self._graph.ends]

    def span(self, edge: Spot) -> tuple[int, int]:
        """Returns the metres at both ends of an edge."""
        left, right = self._graph.ends[edge]
        return self._track[left].x, self._track[right].x

    def main_edge(self, run: int) -> Spot:
        """Returns the edge where trains stand: the longest one behind the starters of its run.

        It keeps clear of the run's slants if it can, and within the outermost points and main signals.
        """
        first, last = self._station_limits
        elements = enumerate(self._track.runs[run].elements)
        starters = [
            (at, each.facing) for at, each in elements if isinstance(each, Signal) and each.kind == "starter"
        ]

        def merit(edge: Spot) -> tuple[int, ...]:
            left, right = self.span(edge)
            behind = {way for at, way in starters if (at > edge.at) == (way is Way.RIGHT)}
            within_limits = max(0, min(right, last) - max(left, first))
            is_on_a_branch = any(
                isinstance(self._track[Spot(run, at)], Branch) for at in (edge.at, edge.at + 1)
            )
            return len(behind) * (left < right), not is_on_a_branch, within_limits, right - left

        return max(self.edges(run), key=merit)

    def beside(self, edges: Sequence[Spot], metres: float, shapes: Sequence[Shape] = ()) -> Stop:
        """Adds a stop on one of these edges of a run, as near to a position as they allow."""
        edge = next((edge for edge in edges if metres <= self.span(edge)[1]), edges[-1])
        start, end = self.span(edge)
        metres = min(max(metres, start), end)
        left, right = (self._graph.rank[node] for node in self._graph.ends[edge])
        time = min(max(bisect_left(self._metres, metres), left + 1), right) - 0.5
        self.all.append(Stop(self.strand_of[edge], time, metres, edge=edge, shapes=list(shapes)))
        return self.all[-1]

    def in_order(self) -> list[Stop]:
        """Returns the stops from left to right. In one gap, those that may slide stand in its middle."""

        def place(stop: Stop) -> tuple[float, float]:
            if stop.metres is None:
                return stop.time, (self._metres[int(stop.time)] + self._metres[int(stop.time) + 1]) / 2
            return stop.time, stop.metres

        return sorted(self.all, key=place)
