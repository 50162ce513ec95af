"""The track as it lies on a plan: one node for each place, and all nodes in one order from left to right."""

import heapq
from collections import Counter, defaultdict
from itertools import pairwise

from stelknop.station.elements import Branch, Crossing, Element, Flyover, Point
from stelknop.station.track import Spot, Track

_LAST = 7  # Later than a diamond, which has two edges arriving and two leaving.


class Graph:
    """A node is named by one of its spots. An edge is named by the spot on its left.

    A branch has the node of its point. The halves of a slip share a node, and so do those of a diamond
    or a flyover.
    """

    def __init__(self, track: Track) -> None:
        self.track = track
        self.node = {spot: self._node_of(spot) for spot, _ in track.every(Element)}
        self._connect()
        while stuck := self._put_in_order():
            # Diamonds at one kilometre, which their runs list in opposite orders. One has to be taken apart.
            shared = min(spot for spot, node in self.node.items() if node in stuck and self._is_guest(spot))
            self.node[shared] = shared
            self._connect()
        self.rank = {node: rank for rank, node in enumerate(self.order)}

    def _node_of(self, spot: Spot) -> Spot:
        element = self.track[spot]
        if isinstance(element, Branch):
            return self._node_of(self.track.movable_spots[element.name])
        if isinstance(element, Point) and element.slip:
            return min(spot, self.track.movable_spots[element.slip])
        if isinstance(element, Flyover):
            return self.track.flyover_spots[element.name][0]
        return self.track.shared(spot)

    def _is_guest(self, spot: Spot) -> bool:
        """Returns whether this is the second half of a diamond or a flyover."""
        return isinstance(self.track[spot], Crossing | Flyover) and self.node[spot] != spot

    def _connect(self) -> None:
        self.ends: dict[Spot, tuple[Spot, Spot]] = {}
        self.arriving: dict[Spot, list[Spot]] = {node: [] for node in self.node.values()}
        self.leaving: dict[Spot, list[Spot]] = {node: [] for node in self.node.values()}
        for run in range(len(self.track.runs)):
            for edge, onward in pairwise(self.spots(run)):
                left, right = self.node[edge], self.node[onward]
                if left != right:
                    self.ends[edge] = left, right
                    self.leaving[left].append(edge)
                    self.arriving[right].append(edge)

    def _put_in_order(self) -> set[Spot]:
        """Sets `order`, and returns the nodes that wait for each other.

        At one kilometre, dead ends are finished first and begun last, so that they are in no track's way.
        """

        def turn(node: Spot) -> tuple[int, int, Spot]:
            arriving = len(self.arriving[node])
            return self.track[node].x, arriving * 2 + len(self.leaving[node]) if arriving else _LAST, node

        waiting = Counter({node: len(edges) for node, edges in self.arriving.items()})
        ready = sorted(turn(node) for node, count in waiting.items() if not count)
        self.order: list[Spot] = []
        while ready:
            *_, node = heapq.heappop(ready)
            self.order.append(node)
            for later in self.after(node):
                waiting[later] -= 1
                if not waiting[later]:
                    heapq.heappush(ready, turn(later))
        return {node for node, count in waiting.items() if count}

    def spots(self, run: int) -> list[Spot]:
        return [Spot(run, at) for at in range(len(self.track.runs[run].elements))]

    def before(self, node: Spot) -> list[Spot]:
        """Returns the neighbours of a node on its left."""
        return [self.ends[edge][0] for edge in self.arriving[node]]

    def after(self, node: Spot) -> list[Spot]:
        """Returns the neighbours of a node on its right."""
        return [self.ends[edge][1] for edge in self.leaving[node]]

    def among_equals(self) -> dict[Spot, int]:
        """Returns a rank that orders the spots of one kilometre. In a mirrored plan it is negated."""
        steps: dict[int, dict[Spot, int]] = {-1: defaultdict(int), 1: defaultdict(int)}
        for way, neighbours in ((1, self.before), (-1, self.after)):
            for node in self.order[::way]:
                equals = (other for other in neighbours(node) if self.track[other].x == self.track[node].x)
                steps[way][node] = max((steps[way][other] + 1 for other in equals), default=0)
        return {spot: steps[1][node] - steps[-1][node] for spot, node in self.node.items()}
