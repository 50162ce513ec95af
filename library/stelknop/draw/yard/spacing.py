"""Positions along one axis, from wishes of the form "b lies at least so far beyond a"."""

import heapq
import math


class Spacing:
    """Every position is as low as the wishes allow. A wish that contradicts earlier ones is turned down."""

    def __init__(self) -> None:
        self.x: list[float] = []
        self._beyond: list[list[tuple[int, float]]] = []
        self._behind: list[list[tuple[int, float]]] = []
        self._tied: set[int] = set()

    def new(self) -> int:
        self.x.append(0.0)
        self._beyond.append([])
        self._behind.append([])
        return len(self.x) - 1

    def wish(self, a: int, b: int, distance: float) -> bool:
        x = self.x
        pushed: dict[int, float] = {}
        queue = [(x[b] - x[a] - distance, b)]  # the hardest push first, so that each position moves once
        while queue:
            lack, at = heapq.heappop(queue)
            if lack > -1e-6:
                break
            if at == a:
                return False
            if at not in pushed:
                pushed[at] = x[at] - lack
                for to, gap in self._beyond[at]:
                    if to not in pushed and x[to] < pushed[at] + gap:
                        heapq.heappush(queue, (x[to] - pushed[at] - gap, to))
        for at, position in pushed.items():
            x[at] = position
        self._beyond[a].append((b, distance))
        self._behind[b].append((a, distance))
        return True

    def tie(self, a: int, b: int) -> bool:
        """Wishes two positions to be equal."""
        if not self.wish(a, b, 0):
            return False
        if not self.wish(b, a, 0):
            self._beyond[a].pop()
            self._behind[b].pop()
            return False
        self._tied |= {a, b}
        return True

    def is_tied(self, at: int) -> bool:
        return at in self._tied

    def move(self, at: int, target: float) -> None:
        """Moves one position as near to the target as it can get without pushing another."""
        low, high = self._play(at)
        self.x[at] = max(low, min(high, target))

    def centre(self, at: int) -> None:
        """Moves one position to the middle between those that hold it."""
        self.x[at] = sum(self._play(at)) / 2

    def _play(self, at: int) -> tuple[float, float]:
        low = max((self.x[other] + gap for other, gap in self._behind[at]), default=-math.inf)
        return low, min((self.x[other] - gap for other, gap in self._beyond[at]), default=math.inf)
