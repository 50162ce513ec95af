"""The lengths of track that lie one above the other on a plan, and what crosses what in a given order."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from stelknop.station.elements import Branch, Crossing, Flyover
from stelknop.station.graph import Graph
from stelknop.station.track import Spot


class Strand(NamedTuple):
    """A run from element `first` to element `last`. A run is cut at each diamond and flyover."""

    run: int
    first: int
    last: int

    @property
    def left(self) -> Spot:
        return Spot(self.run, self.first)

    @property
    def right(self) -> Spot:
        return Spot(self.run, self.last)


class Passing(NamedTuple):
    """The four strands at a diamond or a flyover. Both pairs name the two runs in the same order."""

    left: tuple[Strand, Strand]
    right: tuple[Strand, Strand]


class Tangle(NamedTuple):
    """A crossing that the file lacks: to reach `node`, `joining` has to cross `crossed`."""

    node: Spot
    joining: Strand
    crossed: Strand


Heights = Mapping[Strand, int]  # A number for each strand, which rises from the top of the plan downwards.


class Strands:
    """Cuts a track into strands. Time is the rank of a node, from left to right.

    `host` has the strand that each node lies on, and `joining` the other strands that begin or end there.
    A diamond counts as lying on the first of its strands.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.track = graph.track
        self.of_run = [self._cut(run) for run in range(len(self.track.runs))]
        self.all = [strand for strands in self.of_run for strand in strands]
        self.start = {strand: graph.rank[graph.node[strand.left]] for strand in self.all}
        self.end = {strand: graph.rank[graph.node[strand.right]] for strand in self.all}
        self.host: dict[Spot, Strand] = {}
        self.joining: dict[Spot, list[Strand]] = defaultdict(list)
        for strand in self.all:
            for spot in (Spot(strand.run, at) for at in range(strand.first, strand.last + 1)):
                node = graph.node[spot]
                if isinstance(self.track[spot], Branch) or self.host.setdefault(node, strand) != strand:
                    self.joining[node].append(strand)
        self.passings = {node: self._passing(node) for node in self.joining if self._is_passing(node)}

    def _is_passing(self, spot: Spot) -> bool:
        is_shared = len(self.graph.arriving[self.graph.node[spot]]) == 2
        return is_shared and isinstance(self.track[spot], Crossing | Flyover)

    def _cut(self, run: int) -> list[Strand]:
        spots = self.graph.spots(run)
        cuts = [spot.at for spot in spots if self._is_passing(spot)]
        return [Strand(run, first, last) for first, last in pairwise((0, *cuts, len(spots) - 1))]

    def _passing(self, node: Spot) -> Passing:
        one_left, one_right, other_left, other_right = sorted((self.host[node], *self.joining[node]))
        return Passing((one_left, other_left), (one_right, other_right))

    def sweep(self) -> Iterator[tuple[Spot, list[Strand], list[Strand]]]:
        """Yields each node from left to right, with the strands that end there and those that begin there."""
        for time, node in enumerate(self.graph.order):
            here = (self.host[node], *self.joining.get(node, ()))
            ending = [strand for strand in here if self.end[strand] == time]
            yield node, ending, [strand for strand in here if self.start[strand] == time]

    def tangles(self, heights: Heights) -> Iterator[Tangle]:
        """Yields, from left to right, each place where two strands cross when they lie at these heights."""
        height = heights.__getitem__
        passing_by: list[Strand] = []
        for node, ending, beginning in self.sweep():
            for strand in ending:
                del passing_by[bisect_left(passing_by, height(strand), key=height)]
            host = self.host[node]
            for strand in self.joining.get(node, ()):
                top, bottom = sorted((height(host), height(strand)))
                first, last = (bisect_left(passing_by, each, key=height) for each in (top + 1, bottom))
                yield from (Tangle(node, strand, crossed) for crossed in passing_by[first:last])
            for strand in beginning:
                insort(passing_by, strand, key=height)

    def neighbours(self, heights: Heights) -> Iterator[tuple[Strand, Strand]]:
        """Yields each two strands that lie directly above each other somewhere, the upper one first.

        Strands that have no height are overlooked.
        """
        height = heights.__getitem__
        present: list[Strand] = []
        for _, ending, beginning in self.sweep():
            for strand in filter(heights.__contains__, ending):
                at = bisect_left(present, height(strand), key=height)
                del present[at]
                yield from pairwise(present[max(at - 1, 0) : at + 1] if at else ())
            for strand in filter(heights.__contains__, beginning):
                at = bisect_left(present, height(strand), key=height)
                present.insert(at, strand)
                yield from pairwise(present[max(at - 1, 0) : at + 2])


def numbered(order: Sequence[Strand]) -> Heights:
    return {strand: height for height, strand in enumerate(order)}
