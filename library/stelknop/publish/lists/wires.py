"""The wires that make up each net: from terminal to terminal in one chain, or each to its pole's bus bar."""

from collections.abc import Iterator, Mapping
from itertools import groupby, pairwise
from typing import NamedTuple

from stelknop.circuits.elements import Rail
from stelknop.circuits.netlist import Netlist
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Row, Table
from stelknop.draw.circuits.labels import Label
from stelknop.draw.circuits.paint import End


class Wire(NamedTuple):
    """It runs from an element's end to another, or to the pole with the name `net`."""

    net: str
    start: End
    end: End | None

    @property
    def last(self) -> End:
        return self.end or self.start


def nets(netlist: Netlist) -> dict[str, list[End]]:
    """The ends on each net, in the order of the circuits. The point circuit (MS3) and rails are left out."""
    found: dict[str, list[End]] = {}
    for id, edge in netlist.edges.items():
        if edge.circuit.drawn:
            found.setdefault(edge.a, []).append((id, False))
            found.setdefault(edge.b, []).append((id, True))
    return {net: ends for net, ends in found.items() if not isinstance(netlist.written.nodes.get(net), Rail)}


def wires(netlist: Netlist) -> list[Wire]:
    """In the order of the elements that they lead to."""
    place = {id: number for number, id in enumerate(netlist.edges)}
    made = [wire for net, ends in nets(netlist).items() for wire in _of_net(net, ends, net in netlist.poles)]
    return sorted(made, key=lambda wire: (place[wire.last[0]], wire.last[1]))


def _of_net(net: str, ends: list[End], pole: bool) -> Iterator[Wire]:
    if pole:
        return (Wire(net, end, None) for end in ends)
    return (Wire(net, start, end) for start, end in pairwise(ends))


def terminal(end: End, labels: Mapping[str, Label]) -> str:
    """`a` is the left end of the symbol on the sheet, and `b` the right."""
    return f"{labels[end[0]]}\xa0{'b' if end[1] else 'a'}"


def ends_of(wire: Wire, labels: Mapping[str, Label]) -> tuple[str, str]:
    start, end = terminal(wire.start, labels), terminal(wire.end, labels) if wire.end else wire.net
    return (start, end) if wire.end or wire.start[1] else (end, start)


def wire_list(netlist: Netlist, labels: Mapping[str, Label], style: Style) -> Table:
    say = style.say
    rows: list[Row] = []
    numbered = enumerate(wires(netlist), 1)
    for title, some in groupby(numbered, lambda pair: netlist.edges[pair[1].last[0]].circuit.title):
        rows.append((title,))
        rows += (
            (str(number), *ends_of(wire, labels), Cell("{}", link=wire.last[0])) for number, wire in some
        )
    note = say(
        "a is de linkerklem van het symbool in het schema, b de rechter. De volgorde waarin de klemmen van "
        "één knooppunt zijn doorverbonden is afspraak. Het normaalschema voor wissels is niet vermeld (MS3).",
        "a is the left terminal of the symbol in the diagram, b the right one. The order in which the "
        "terminals of one net are chained is convention. The standard point circuit is not listed (MS3).",
    )
    head = (say("Nr.", "No."), say("Van", "From"), say("Naar", "To"), say("Blad", "Sheet"))
    return Table(say("Dradenlijst", "Wire list"), head, rows, note, narrow=True, size=SMALL)
