"""Gives each cell of a graph without cycles a row and a place in it.

A lane is a path that is drawn on one row. A vertex with links on several rows is an upright bar. Cells
and bars are placed from left to right, each behind all that its rows hold, so a bar crosses only bare wire.
"""

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple, TypeAlias

from stelknop.draw.circuits.cells import Cell
from stelknop.records import record

Vertex: TypeAlias = tuple[str, int]
"""A net's name, and a number for each part of it that is drawn apart."""

_CLEAR = 1.75  # on each side of a bar
_BETWEEN_ROWS = 1.9


class Link(NamedTuple):
    cell: Cell
    a: Vertex
    b: Vertex


class Bar(NamedTuple):
    x: float
    first: int
    last: int


@record
class Layout:
    """`rows` and `xs` follow `links`; an x is the middle of a cell. `ys` holds each row's wire.

    `ins` and `outs` hold the links at each vertex, and `through` the row of the lane that passes it.
    """

    links: Sequence[Link]
    rows: Sequence[int]
    xs: Sequence[float]
    ys: Sequence[float]
    bars: dict[Vertex, Bar]
    ins: dict[Vertex, list[int]]
    outs: dict[Vertex, list[int]]
    through: dict[Vertex, int]
    width: float
    height: float

    def span(self, link: int) -> tuple[float, float]:
        """From where to where the link's row is its own."""
        cell, a, b = self.links[link]
        left = self.bars[a].x if a in self.bars else self.xs[link] - cell.width / 2
        return left, self.bars[b].x if b in self.bars else self.xs[link] + cell.width / 2

    def crossed(self, link: int) -> int:
        """How many wires the link's end crosses on its way to the lane that it joins."""
        end = self.links[link].b
        if end not in self.bars:
            return 0
        low, high = sorted((self.rows[link], self.through[end]))
        spans = (self.span(n) for n, row in enumerate(self.rows) if low < row < high)
        return sum(left < self.bars[end].x < right for left, right in spans)


def lay_out(links: Sequence[Link], rails: Set[Vertex], width: float = 0.0) -> Layout:
    """The `rails` stand at the far right, with the loads against them. They move out to fill `width`."""
    graph = _Graph(links, rails)
    rows = graph.rows()
    xs, bars, used = _sweep(graph, rows, width)
    ups, downs = [0.0] * (max(rows) + 1), [0.0] * (max(rows) + 1)
    for row, (cell, _, _) in zip(rows, links, strict=True):
        ups[row], downs[row] = max(ups[row], cell.up), max(downs[row], cell.down)
    ys, y = [], 0.0
    for up, down in zip(ups, downs, strict=True):
        ys.append(y + up)
        y += up + down + _BETWEEN_ROWS
    return Layout(links, rows, xs, ys, bars, graph.ins, graph.outs, graph.through, used, y - _BETWEEN_ROWS)


class _Graph:
    def __init__(self, links: Sequence[Link], rails: Set[Vertex]) -> None:
        self.links, self.rails = links, rails
        self.ins: dict[Vertex, list[int]] = {vertex: [] for link in links for vertex in link[1:]}
        self.outs: dict[Vertex, list[int]] = {vertex: [] for vertex in self.ins}
        for n, (_, a, b) in enumerate(links):
            self.outs[a].append(n)
            self.ins[b].append(n)
        self.depth = self._depths()
        self.through: dict[Vertex, int] = {}

    def _depths(self) -> dict[Vertex, float]:
        """The longest way to each vertex, which orders everything from left to right."""
        depth = dict.fromkeys(self.ins, 0.0)
        unsettled = {vertex: len(ins) for vertex, ins in self.ins.items()}  # the links that are yet to arrive
        settled = [vertex for vertex, count in unsettled.items() if not count]
        links = self.links
        for vertex in settled:
            for n in self.outs[vertex]:
                cell, _, onward = links[n]
                depth[onward] = max(depth[onward], depth[vertex] + cell.width)
                unsettled[onward] -= 1
                if not unsettled[onward]:
                    settled.append(onward)
        if len(settled) < len(depth):
            raise ValueError("the links of a circuit run in a circle")
        far = max(depth.values()) + 1
        for rail in self.rails:
            depth[rail] = far
            depth.update((links[n].b, far + 1) for n in self.outs[rail])
        return depth

    def _ahead(self, bits: dict[Vertex, int]) -> dict[Vertex, int]:
        """The `bits` of each vertex and of all that it leads to, short of the rails."""
        ahead: dict[Vertex, int] = {}
        for vertex in sorted(self.depth, key=self.depth.__getitem__, reverse=True):
            ahead[vertex] = 0
            if vertex not in self.rails:
                ahead[vertex] = bits[vertex]
                for n in self.outs[vertex]:
                    ahead[vertex] |= ahead[self.links[n].b]
        return ahead

    def _lanes(self) -> Iterator[list[int]]:
        """Depth first. The branch that leaves furthest right comes first, so nested ones do not cross.

        At a fork, a branch that will join a lane above goes before one that will not, for the same reason.
        """
        bits = {vertex: 1 << number for number, vertex in enumerate(self.ins)}
        links, ahead, taken = self.links, self._ahead(bits), 0
        waiting = [n for vertex, ins in self.ins.items() if not ins for n in self.outs[vertex]][::-1]

        def urgency(n: int) -> tuple[bool, bool]:
            end = links[n].b
            return not taken & ahead[end], not taken & bits[end] or end in self.rails

        while waiting:
            fork = [n for n in reversed(waiting) if links[n].a == links[waiting[-1]].a]
            waiting.remove(first := min(fork, key=urgency))
            lane = [first]
            while not taken & bits[vertex := links[lane[-1]].b] and self.outs[vertex]:
                taken |= bits[vertex]
                onward, *branches = self.outs[vertex]
                if branches:
                    onward, *branches = sorted(self.outs[vertex], key=urgency)
                waiting += reversed(branches)
                lane.append(onward)
            yield lane

    def rows(self) -> list[int]:
        """Each lane goes just below the earlier ones that it overlaps."""
        rows = [0] * len(self.links)
        laid: list[tuple[Vertex, Vertex, int]] = []
        for lane in self._lanes():
            start, end = self.links[lane[0]].a, self.links[lane[-1]].b
            left, right = self.depth[start], self.depth[end]
            above = (
                row
                for a, b, row in laid
                if self.depth[a] <= right and left <= self.depth[b] and b != start and a != end
            )
            row = max(above, default=-1) + 1
            laid.append((start, end, row))
            for n in lane:
                rows[n] = row
                self.through.setdefault(self.links[n].b, row)
        return rows


def _sweep(graph: _Graph, rows: list[int], width: float) -> tuple[list[float], dict[Vertex, Bar], float]:
    links, xs, bars = graph.links, [0.0] * len(rows), dict[Vertex, Bar]()
    front = [0.0] * (max(rows) + 1)
    recent: list[list[int]] = [[] for _ in front]  # the cells of each row since its last bar
    poles = max((links[n].cell.width for rail in graph.rails for n in graph.outs[rail]), default=0)
    rail_x = 0.0
    for depth in _by_depth(graph):
        for vertex in depth:
            own = [rows[n] for n in (*graph.ins[vertex], *graph.outs[vertex])]
            first, last = min(own), max(own)
            if first == last and vertex not in graph.rails:
                continue
            x = max(front[first : last + 1]) + _CLEAR
            if vertex in graph.rails:
                rail_x = rail_x or max(max(front) + _CLEAR, width - poles - _CLEAR)
                x = max(x, rail_x)
                _against(x - _CLEAR, links, [recent[rows[n]] for n in graph.ins[vertex]], xs)
            bars[vertex] = Bar(x, first, last)
            for row in range(first, last + 1):
                front[row], recent[row] = x + _CLEAR, []
        for n in (n for vertex in depth for n in graph.outs[vertex]):
            xs[n] = front[rows[n]] + links[n].cell.lead + links[n].cell.width / 2
            front[rows[n]] += links[n].cell.lead + links[n].cell.width
            recent[rows[n]].append(n)
    return xs, bars, max(front)


def _by_depth(graph: _Graph) -> Iterator[list[Vertex]]:
    """The vertices that are equally deep, from the top down."""
    groups: dict[float, list[Vertex]] = {}
    for vertex in sorted(graph.ins, key=lambda vertex: (graph.depth[vertex], graph.through.get(vertex, 0))):
        groups.setdefault(graph.depth[vertex], []).append(vertex)
    return iter(groups.values())


def _against(edge: float, links: Sequence[Link], rows: list[list[int]], xs: list[float]) -> None:
    """Moves each row's last load, with what follows it, to the right; into one column where there is room."""
    tails = [row[at:] for row in rows for at in [at for at, n in enumerate(row) if links[n].cell.load][-1:]]
    lengths = [xs[tail[-1]] + links[tail[-1]].cell.width / 2 - xs[tail[0]] for tail in tails]
    for tail, length in zip(tails, lengths, strict=True):
        longest = max(other for other in lengths if other < length + 11)
        shift = max(0.0, edge - longest - xs[tail[0]])
        for n in tail:
            xs[n] += shift
