"""Each piece of a circuit as a figure, under its title and above a note of its knobs and cables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Circuit, Contact
from stelknop.circuits.ladder import Ladder
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import HAIR, SMALL, XY, Group, Shape, Text, line
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.cells import LINE, Cell, Elements, Figure
from stelknop.draw.circuits.layout import lay_out
from stelknop.draw.circuits.paint import Highlight, paint
from stelknop.draw.circuits.pieces import Cutter, Piece
from stelknop.draw.circuits.zones import Zones
from stelknop.draw.sheets import terms

_TITLE = 3.0
_HEAD = 8.0  # from the top of the title to the top of the drawing
_FOOT = 1.8


class Diagram(NamedTuple):
    """`cells` gives the middle of each cell. References stay within one `edition`, such as old or new."""

    circuit: Circuit
    columns: int
    height: float
    shapes: Sequence[Shape]
    cells: Sequence[tuple[Cell, XY]]
    edition: str = ""


class Drafter:
    """Draws the circuits of one netlist. `edition` goes before each title."""

    def __init__(
        self,
        design: Design,
        netlist: Netlist,
        style: Style,
        highlight: Highlight = Highlight(),  # noqa: B008
        edition: str = "",
    ) -> None:
        self.style, self.zones, self.highlight, self.edition = style, Zones(style), highlight, edition
        elements = Elements(design, netlist, style)
        self.labels = elements.labels
        throws = {knob.field_id: ", ".join(terms.throws(knob)) for knob in design.knobs if knob.routes}
        self.knobs = {
            part.id: f"{style.speak(part.label_words)}: {throws[part.field_id]}"
            for part in netlist.parts.values()
            if part.kind == "knob" and part.field_id and part.field_id in throws
        }
        cells = {id: elements.cell(edge) for id, edge in netlist.edges.items() if edge.circuit.drawn}
        for id in highlight.elements:
            cells[id] = cells[id]._replace(width=cells[id].width + 2)
        self.cutter = Cutter(netlist, cells, style)
        self._design, self._netlist, self._edges = design, netlist, netlist.edges
        self._width = self.zones.width(self.zones.columns) - 4  # a terminal's name is chosen after the cut
        self._height = style.area.height - _HEAD - LINE - _FOOT

    def diagrams(self, circuit: Circuit) -> Iterator[Diagram]:
        """Yields the figures of its ladder, and then pieces of the rest. A diff has only pieces."""
        figures = self._ladder(circuit.ladder) if circuit.ladder and not self.edition else []
        shown = {id for figure in figures for id in figure.ids}
        edges = [edge for edge in self.cutter.edges.get(id(circuit), ()) if edge.element.id not in shown]
        parts: list[Figure | Piece] = [*figures, *self.cutter.pieces(edges, self._width, self._height)]
        for number, drawn in enumerate(parts, 1):
            part = self.style.say(" (deel {} van {})", " (part {} of {})").format(number, len(parts))
            yield self._diagram(circuit, drawn, part if parts[1:] else "")

    def _ladder(self, ladder: Ladder) -> list[Figure]:
        """Only ATB has ladders, so most stations need not wait for their modules."""
        from stelknop.draw.circuits.ladder.figures import Ladders

        ladders = Ladders(self._design, self._netlist, self.cutter, self.style, self._width, self._height)
        return list(ladders.figures(ladder))

    def _diagram(self, circuit: Circuit, drawn: Figure | Piece, part: str) -> Diagram:
        title = self.style.speak(f"{self.edition}: " * bool(self.edition) + circuit.title_words)
        source = f"{circuit.rule} · {terms.provenance(circuit.provenance, self.style)}"
        beside = font.width(source, SMALL) + font.width(part, _TITLE) + 5
        least = drawn.width if isinstance(drawn, Figure) else drawn.layout.width
        columns = self.zones.spanned(max(least, min(font.width(title, _TITLE) + beside, 180)))
        width = self.zones.width(columns)
        figure = drawn if isinstance(drawn, Figure) else self._figure(drawn, width)
        title = font.shorten(title, _TITLE, width - beside) + part
        shapes: list[Shape] = [
            Group((Text(0, _TITLE + 0.5, title, _TITLE, bold=True),), colour=self.highlight.colour),
            Text(width, _TITLE + 0.5, source, SMALL, "end"),
            line(0, _TITLE + 2.2, width, _TITLE + 2.2, HAIR),
            Group(figure.shapes, 0, _HEAD),
        ]
        height = _HEAD + figure.height
        for note in self._notes(figure, width, self.style.area.height - height - _FOOT):
            shapes.append(Text(0, (height := height + LINE) + 1.2, note, SMALL))
        cells = [(cell, (x, _HEAD + y)) for cell, (x, y) in figure.cells]
        return Diagram(circuit, columns, height + _FOOT, shapes, cells, self.edition)

    def _figure(self, piece: Piece, width: float) -> Figure:
        layout = lay_out(piece.layout.links, piece.rails, min(width, piece.layout.width + 40))
        if layout.width > width:  # rails that stand side by side have pushed each other out
            layout = piece.layout
        places = ((x, layout.ys[row]) for x, row in zip(layout.xs, layout.rows, strict=True))
        cells = list(zip((link.cell for link in layout.links), places, strict=True))
        ids = frozenset(edge.element.id for edge in piece.edges)
        return Figure(paint(layout, self.highlight), cells, layout.width, layout.height, ids)

    def _notes(self, figure: Figure, width: float, room: float) -> list[str]:
        """The routes of each knob in the figure, and where each cable goes."""
        elements = [self._edges[id].element for id in figure.ids]
        knobs = {self.knobs[e.part] for e in elements if isinstance(e, Contact) and e.part in self.knobs}
        cables = {
            self.style.speak(f"{name}: " + hop.inner.words + " – " + hop.outer.words + f", {hop.metres} m")
            for name, hop in {(e.cable.name, e.cable.hop) for e in elements if isinstance(e, Core)}
        }
        for notes in ((knobs, cables), (cables,)):
            tied = (note.replace(" ", "\xa0") for some in notes for note in sorted(some, key=terms.natural))
            lines = [text.strip() for text in font.wrap(";  ".join(tied), SMALL, width) if text]
            if len(lines) <= max(1, room // LINE):
                return lines
        return [self.style.say("De kabels staan in de kabellijst.", "The cables are in the cable list.")]
