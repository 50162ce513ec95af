"""Cuts each circuit into pieces that fit a sheet. A net that goes on outside a piece gets a terminal."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import count
from typing import NamedTuple

from stelknop.circuits.elements import Axles, Edge
from stelknop.circuits.netlist import Netlist
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits import cells
from stelknop.draw.circuits.cells import Cell
from stelknop.draw.circuits.layout import Layout, Link, Vertex, lay_out
from stelknop.draw.circuits.symbols import Way

_MOST_CROSSINGS = 3  # a wire that would cross more gives way to a pair of terminals
_BELOW = 14.0  # the room to leave below the last row before a cut
_TERMINAL = 18.0  # the room to leave for a terminal at a cut


class Piece(NamedTuple):
    edges: Sequence[Edge]
    rails: Set[Vertex]
    layout: Layout


class Cutter:
    def __init__(self, netlist: Netlist, elements: Mapping[str, Cell], style: Style) -> None:
        self.style = style
        self.elements, self.poles = elements, netlist.poles
        self.edges: dict[int, list[Edge]] = {}
        self.ends: dict[str, list[tuple[Edge, bool]]] = {}  # of each net: the edges, and whether they feed it
        for edge in netlist.edges.values():
            if isinstance(edge.element, Axles) and not edge.circuit.ladder:  # They stand between the rails.
                continue
            self.edges.setdefault(id(edge.circuit), []).append(edge)
            self.ends.setdefault(edge.a, []).append((edge, False))
            self.ends.setdefault(edge.b, []).append((edge, True))
        self.names = {net: style.speak(name) for net, name in netlist.installation.names.items()}
        self.terminals = netlist.installation.terminals
        self._further = {  # the nets on the further terminals of transformers, which are named beside those
            net for id in netlist.edges for net in netlist.installation.nets_of(id)[2:]
        }
        self._spare = (name for n in count(1) if (name := f"x{n}") not in self.names)

    def pieces(self, edges: Sequence[Edge], width: float, height: float) -> Iterator[Piece]:
        looping = _looping(edges, self.poles.keys())
        while edges:
            piece, apart = self._cleanly(edges, looping)
            while piece.edges[1:] and (piece.layout.width > width or piece.layout.height > height):
                piece, apart = self._cleanly(self._trimmed(piece, width, height), looping)
            cut = [link.cell.tag for link in piece.layout.links if link.cell.terminal]
            if unnamed := [net for net in dict.fromkeys(cut) if net not in self.names]:
                self.names.update(zip(unnamed, self._spare, strict=False))
                piece = self._piece(piece.edges, apart)
            yield piece
            done = {edge.element.id for edge in piece.edges}
            edges = [edge for edge in edges if edge.element.id not in done]

    def end(self, net: str, ours: Set[str], *, tap: bool = False) -> Cell:
        """Returns the pole or the terminal of a net, for a figure that shows the elements `ours`."""
        if net in self.poles:
            return cells.pole(self.poles[net], self.names[net])
        if net not in self.names:
            self.names[net] = next(self._spare)
        return self._terminal(net, ours, frozenset(), own=False, tap=tap)

    def _cleanly(self, edges: Sequence[Edge], apart: Set[str]) -> tuple[Piece, Set[str]]:
        """The piece, and the elements whose right end has a terminal of its own."""
        layout = (piece := self._piece(edges, apart)).layout
        tangled = {
            link.cell.tag
            for n, link in enumerate(layout.links)
            if link.b[0] not in self.poles and layout.ins[link.b][1:] and layout.crossed(n) > _MOST_CROSSINGS
        }
        return (self._piece(edges, apart | tangled), apart | tangled) if tangled else (piece, apart)

    def _trimmed(self, piece: Piece, width: float, height: float) -> list[Edge]:
        """Fewer edges. Of the cuts near the limit, the one through the fewest nets is taken."""
        tall = piece.layout.height > height
        layout = (
            piece.layout if tall else lay_out(piece.layout.links, set())
        )  # the loads as far left as they go
        reach = {
            cell.tag: layout.ys[row] + _BELOW if tall else x + cell.width / 2 + _TERMINAL
            for (cell, _, _), row, x in zip(layout.links, layout.rows, layout.xs, strict=True)
        }
        edges = sorted(piece.edges, key=lambda edge: reach[edge.element.id])
        reaches = [reach[edge.element.id] for edge in edges]
        limit = min(height if tall else width, reaches[-1] - 0.01)
        left = Counter(net for edge in edges for net in (edge.a, edge.b))
        best, cut = (len(left) + 1, -1), set[str]()
        for kept, edge in enumerate(edges[:-1], 1):
            for net in (edge.a, edge.b):
                left[net] -= 1
                (cut.add if left[net] and net not in self.poles else cut.discard)(net)
            if reaches[kept - 1] <= limit and reaches[kept - 1] < reaches[kept]:
                near = reaches[kept - 1] >= 0.6 * limit
                best = min(best, (len(cut) if near else len(left), -kept))
        chosen = {edge.element.id for edge in edges[: -best[1]]}
        return [edge for edge in piece.edges if edge.element.id in chosen]

    def _piece(self, edges: Sequence[Edge], apart: Set[str]) -> Piece:
        """Links run into part 0 of a net. Where it has a terminal or a pole, they leave from part 1."""
        outs = Counter(edge.a for edge in edges)
        ins = Counter(edge.b for edge in edges if edge.element.id not in apart)
        ours = {edge.element.id for edge in edges}
        links: list[Link] = []
        rails: set[Vertex] = set()
        marked: set[Vertex] = set()
        parts = count(4, 2)

        def mark(vertex: Vertex, own: bool = False) -> None:
            """Puts the net's pole or terminal between this vertex and the next."""
            if vertex not in marked:
                marked.add(vertex)
                net = vertex[0]
                if net in self.poles:
                    cell = cells.pole(self.poles[net], self.names[net])
                else:
                    cell = self._terminal(net, ours, apart, own, tap=bool(ins[net] and outs[net]))
                links.append(Link(cell, vertex, (net, vertex[1] + 1)))

        def named(net: str) -> bool:
            whole = ins[net] and 1 < ins[net] + outs[net] == len(self.ends[net]) and (outs[net] or not apart)
            return net in self.poles or net in self._further or not whole

        for element, a, b, _ in edges:
            start, end, own = (a, 0), (b, 0), element.id in apart
            if named(a):
                mark(start)
                start = (a, 1)
            if b in self.poles:
                rails.add(end := (b, next(parts) if self.poles[b].kind == "earth" else 2))
            elif own:
                end = (b, next(parts))
            links.append(Link(self._captioned(element.id), start, end))
            if named(b):
                mark(end, own)
        layout = lay_out(links, rails)
        return Piece(edges, rails, lay_out(aligned, rails) if (aligned := _aligned(layout)) else layout)

    def _captioned(self, id: str) -> Cell:
        cell = self.elements[id]
        return cells.captioned(cell, cell.outside, self.style) if cell.outside and not cell.track else cell

    def _terminal(self, net: str, ours: Set[str], apart: Set[str], own: bool, tap: bool) -> Cell:
        """A net is at home where its only feed is, or else where it first goes on."""
        ends = self.ends[net]
        feeds = [edge for edge, feeding in ends if feeding]
        first = feeds[0] if len(feeds) == 1 else next((e for e, feeding in ends if not feeding), ends[0][0])
        home = not own and first.element.id in ours
        away = [
            end for end in ends if end[0].element.id not in ours or (end[1] and end[0].element.id in apart)
        ]
        near = Counter(feeding for edge, feeding in away if edge.circuit is first.circuit)
        others = {id(edge.circuit) for edge, _ in away if edge.circuit.drawn} - {id(first.circuit)}
        # Each feed may get a terminal of its own. Branches share one in every piece.
        slots = len(others) + near[True] + min(near[False], 2 + near[False] // 6)
        way: Way = "tap" if tap and not own else "end"
        return cells.terminal(net, self.names.get(net, "x000"), way, slots if home else 1, home)


def _aligned(layout: Layout) -> list[Link]:
    """Returns the links with a lead that brings the two rails of a track above each other, if there are two.

    The lead goes before the core that feeds the rail, so that the cores stand above each other too.
    """
    links = list(layout.links)
    rails = sorted((n for n, link in enumerate(links) if link.cell.track), key=layout.xs.__getitem__)
    if len(rails) != 2:
        return []
    behind, ahead = rails
    [first, *others] = layout.ins[links[behind].a]
    if others or not links[first].cell.reach:
        first = behind
    links[first] = links[first]._replace(
        cell=links[first].cell._replace(lead=layout.xs[ahead] - layout.xs[behind])
    )
    return links


def _looping(edges: Sequence[Edge], poles: Set[str]) -> frozenset[str]:
    """Elements that close a cycle. With a terminal at their right end, all runs from left to right."""
    onward: dict[str, list[Edge]] = {}
    for edge in edges:
        if edge.b not in poles:
            onward.setdefault(edge.a, []).append(edge)
    back, seen = set[str](), set[str]()
    for root in onward:
        path = {} if root in seen else {root: iter(onward[root])}
        while path:
            seen.add(net := next(reversed(path)))
            if (step := next(path[net], None)) is None:
                path.popitem()
            elif step.b in path:
                back.add(step.element.id)
            elif step.b not in seen:
                path[step.b] = iter(onward.get(step.b, ()))
    return frozenset(back)
