"""The track as the plan sees it: one node for each thing that is drawn, in one order from left to right."""

import heapq
from collections import Counter
from functools import cached_property
from itertools import pairwise

from stelknop.station.elements import Branch, Crossing, Element, Point
from stelknop.station.track import Spot, Track


class Graph:
    def __init__(self, track: Track) -> None:
        self.track = track
        self.node = {spot: self._node(spot) for spot, _ in track.every(Element)}
        """A branch has its point's node. The halves of a diamond or a double slip share one."""

    def _node(self, spot: Spot) -> Spot:
        element = self.track[spot]
        if isinstance(element, Branch):
            return self._node(self.track.movable_spots[element.name])
        if isinstance(element, Point) and element.slip:
            return min(spot, self.track.movable_spots[element.slip])
        return self.track.shared(spot)

    def spots(self, run: int) -> list[Spot]:
        return [Spot(run, at) for at in range(len(self.track.runs[run].elements))]

    def own(self, spot: Spot) -> bool:
        """Whether the element needs a level piece of its own run to stand on."""
        return not isinstance(self.track[spot], Branch | Crossing)

    def time(self, spot: Spot) -> int:
        """A rank that rises with the kilometres, and along every run."""
        return self._ranks[self.node[spot]]

    @cached_property
    def _ranks(self) -> dict[Spot, int]:
        after: dict[Spot, list[Spot]] = {node: [] for node in self.node.values()}
        for run in range(len(self.track.runs)):
            for left, right in pairwise(self.node[spot] for spot in self.spots(run)):
                if left != right:
                    after[left].append(right)
        waiting = Counter(node for nodes in after.values() for node in nodes)
        ready = sorted((self.track[node].x, node) for node in after if not waiting[node])
        ranks: dict[Spot, int] = {}
        while len(ranks) < len(after):
            if not ready:  # two diamonds at one kilometre, which their runs list in opposite orders
                ready = [min((self.track[node].x, node) for node in after if node not in ranks)]
            _, node = heapq.heappop(ready)
            ranks[node] = len(ranks)
            for later in after[node]:
                waiting[later] -= 1
                if not waiting[later] and later not in ranks:
                    heapq.heappush(ready, (self.track[later].x, later))
        return ranks
