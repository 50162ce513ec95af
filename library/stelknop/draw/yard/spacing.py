"""Positions along one axis, from wishes of the form "b lies at least so far beyond a"."""

import heapq


class Spacing:
    """Every position is as low as the wishes allow. A wish that contradicts earlier ones is turned down."""

    def __init__(self) -> None:
        self.x: list[float] = []
        self._beyond: list[list[tuple[int, float]]] = []

    def new(self) -> int:
        self.x.append(0.0)
        self._beyond.append([])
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
        return True

    def centre(self, at: int) -> None:
        """Moves one position half way to the first one that it would push."""
        slack = min((self.x[to] - gap - self.x[at] for to, gap in self._beyond[at]), default=0.0)
        self.x[at] += slack / 2
