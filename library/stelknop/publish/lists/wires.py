"""The wires that make up each net: from terminal to terminal in one chain, or each to its pole's bus bar."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from stelknop.circuits.elements import Rail
from stelknop.circuits.netlist import Netlist
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Row, Table
from stelknop.draw.circuits.labels import Label, core_numbers
from stelknop.draw.circuits.paint import End
from stelknop.words import Language


class Wire(NamedTuple):
    """It runs from an element's end to another, or to the pole with the name `net`."""

    net: str
    start: End
    end: End | None

    @property
    def last(self) -> End:
        return self.end or self.start


def nets(netlist: Netlist) -> dict[str, list[End]]:
    """The ends on each net, in the order of the circuits. Rails and undrawn points are left out."""
    drawn = {id for id, edge in netlist.edges.items() if edge.circuit.drawn}
    terminals = netlist.installation.terminals.items()
    found: dict[str, list[End]] = {
        net: [end for end in ends if end.element in drawn] for net, ends in terminals
    }
    return {
        net: ends
        for net, ends in found.items()
        if ends and not isinstance(netlist.written.nodes.get(net), Rail)
    }


def wires(netlist: Netlist) -> list[Wire]:
    """In the order of the elements that they lead to."""
    place = {id: number for number, id in enumerate(netlist.edges)}
    made = [wire for net, ends in nets(netlist).items() for wire in of_net(net, ends, net in netlist.poles)]
    return sorted(made, key=lambda wire: (place[wire.last[0]], wire.last[1]))


def of_net(net: str, ends: Sequence[End], pole: bool) -> Iterator[Wire]:
    if pole:
        return (Wire(net, end, None) for end in ends)
    return (Wire(net, start, end) for start, end in pairwise(ends))


def terminal(
    end: End, netlist: Netlist, labels: Mapping[str, Label], language: Language, *, placed: bool = True
) -> str:
    """`a` is the left end of the symbol on the sheet, and `b` the right, unless the ends have numbers.

    A cable has a strip at each end, so a terminal of one is `placed` unless the reader knows where he is.
    """
    id, number = end
    if core := netlist.installation.cores.get(id):
        place = f" {(core.end if number else core.start).words.spoken(language)}" if placed else ""
        return f"{core.cable.name}:{core_numbers(core)}{place}"
    if first := labels[id].first_terminal:
        return str(Label(labels[id].device, str(first + number)))
    return f"{labels[id]}\xa0{chr(ord('a') + number)}"


def ends_of(wire: Wire, netlist: Netlist, labels: Mapping[str, Label], language: Language) -> tuple[str, str]:
    start = terminal(wire.start, netlist, labels, language)
    end = (
        terminal(wire.end, netlist, labels, language)
        if wire.end
        else netlist.installation.names[wire.net].spoken(language)
    )
    return (start, end) if wire.end or wire.start[1] else (end, start)


def wire_list(netlist: Netlist, labels: Mapping[str, Label], style: Style) -> Table:
    say = style.say
    rows: list[Row] = []
    numbered = enumerate(wires(netlist), 1)
    for title, some in groupby(numbered, lambda pair: netlist.edges[pair[1].last[0]].circuit.title_words):
        rows.append((style.speak(title),))
        rows += (
            (str(number), *ends_of(wire, netlist, labels, style.lang), Cell("{}", link=wire.last[0]))
            for number, wire in some
        )
    note = say(
        "a is de linkerklem van het symbool in het schema, of die met een a, en b de andere. K4:3 is klem 3 "
        "op de strook van kabel K4. De volgorde waarin de klemmen van één knooppunt zijn doorverbonden is "
        "afspraak. Van de wissels is alleen het normaalschema vermeld (MS3).",
        "a is the left terminal of the symbol in the diagram, or that marked a, and b the other. K4:3 is "
        "terminal 3 on the strip of cable K4. The order in which the terminals of one net are chained is "
        "convention. Of the points, only the standard circuit is listed (MS3).",
    )
    head = (say("Nr.", "No."), say("Van", "From"), say("Naar", "To"), say("Blad", "Sheet"))
    return Table(say("Dradenlijst", "Wire list"), head, rows, note, narrow=True, size=SMALL)
