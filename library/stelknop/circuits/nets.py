"""The graph that follows from the shape of the rungs, before any cable is laid."""

from collections.abc import Iterable

from stelknop.circuits.elements import Chain, Circuit, Edge, Fitting, Fork, Node, Parallel, Pole


class Nets:
    """The written elements by their ids, each between two nets, and the nodes that name some of those.

    A net is named after a pole on it, or else a node, or else an element that feeds it.
    """

    def __init__(self, circuits: Iterable[Circuit]) -> None:
        self.nodes: dict[str, Node] = {}
        self._laid: list[Edge] = []
        self._parent: dict[str, str] = {}
        for circuit in circuits:
            for rung in circuit.rungs:
                self._lay(rung, None, circuit)
        self.edges = {
            element.id: Edge(element, self.find(a), self.find(b), circuit)
            for element, a, b, circuit in self._laid
        }
        self.poles = {name: node for name, node in self.nodes.items() if isinstance(node, Pole)}

    def find(self, net: str) -> str:
        """Returns the name of the net that a node is on."""
        while net in self._parent:
            net = self._parent[net]
        return net

    def _rank(self, net: str) -> int:
        return (net in self.nodes) + isinstance(self.nodes.get(net), Pole)

    def _join(self, a: str, b: str) -> str:
        keep, drop = self.find(a), self.find(b)
        if self._rank(drop) > self._rank(keep):
            keep, drop = drop, keep
        if keep != drop:
            self._parent[drop] = keep
        return keep

    def _note(self, node: Node) -> None:
        self.nodes[node.name] = node
        if isinstance(node, Pole) and node.back:
            self._note(node.back)

    def _lay(self, chain: Chain, net: str | None, circuit: Circuit) -> str:
        """Adds the chain behind `net`, and returns the net at its end."""
        for item in chain:
            if isinstance(item, Node):
                self._note(item)
                net = item.name if net is None else self._join(net, item.name)
            elif net is None:
                raise ValueError(f"a rung of {circuit.title} does not start at a node")
            elif isinstance(item, Parallel):
                ends = [self._lay(branch, net, circuit) for branch in item.branches]
                for end in ends:
                    net = self._join(ends[0], end)
            elif isinstance(item, Fork):
                for branch in item.branches:
                    self._lay(branch, net, circuit)
            else:
                self._laid.append(Edge(item, net, f"{item.id} >", circuit))
                net = f"{item.id} >"
                for node in item.others if isinstance(item, Fitting) else ():
                    self._note(node)
        return net or ""
