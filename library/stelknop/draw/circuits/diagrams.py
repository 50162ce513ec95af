"""Each piece of a circuit as a figure, under its title and above a note of its knobs and cables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Circuit, Contact
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import HAIR, SMALL, XY, Group, Shape, Text, line
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.cells import LINE, Cell, Elements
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
        throws = {knob.field: ", ".join(terms.throws(knob)) for knob in design.frame.knobs if knob.routes}
        self.knobs = {
            part.id: f"{part.label}: {throws[part.field]}"
            for part in netlist.parts.values()
            if part.kind == "knob" and part.field in throws
        }
        cells = {id: elements.cell(edge) for id, edge in netlist.edges.items() if edge.circuit.drawn}
        for id in highlight.elements:
            cells[id] = cells[id]._replace(width=cells[id].width + 2)
        self.cutter = Cutter(netlist, cells)

    def diagrams(self, circuit: Circuit) -> Iterator[Diagram]:
        width = self.zones.width(self.zones.columns) - 4  # a terminal's name is chosen after the cut
        height = self.style.area.height - _HEAD - LINE - _FOOT
        pieces = list(self.cutter.pieces(self.cutter.edges.get(id(circuit), ()), width, height))
        for number, piece in enumerate(pieces, 1):
            part = self.style.say(" (deel {} van {})", " (part {} of {})").format(number, len(pieces))
            yield self._diagram(circuit, piece, part if pieces[1:] else "")

    def _diagram(self, circuit: Circuit, piece: Piece, part: str) -> Diagram:
        title = f"{self.edition}: {circuit.title}" if self.edition else circuit.title
        source = f"{circuit.rule} · {terms.provenance(circuit.provenance, self.style)}"
        beside = font.width(source, SMALL) + font.width(part, _TITLE) + 5
        columns = self.zones.spanned(max(piece.layout.width, min(font.width(title, _TITLE) + beside, 180)))
        width = self.zones.width(columns)
        layout = lay_out(piece.layout.links, piece.rails, min(width, piece.layout.width + 40))
        if layout.width > width:  # rails that stand side by side have pushed each other out
            layout = piece.layout
        title = font.shorten(title, _TITLE, width - beside) + part
        shapes: list[Shape] = [
            Group((Text(0, _TITLE + 0.5, title, _TITLE, bold=True),), colour=self.highlight.colour),
            Text(width, _TITLE + 0.5, source, SMALL, "end"),
            line(0, _TITLE + 2.2, width, _TITLE + 2.2, HAIR),
            Group(paint(layout, self.highlight), 0, _HEAD),
        ]
        height = _HEAD + layout.height
        for note in self._notes(piece, width, self.style.area.height - height - _FOOT):
            shapes.append(Text(0, (height := height + LINE) + 1.2, note, SMALL))
        places = ((x, _HEAD + layout.ys[row]) for x, row in zip(layout.xs, layout.rows, strict=True))
        cells = list(zip((link.cell for link in layout.links), places, strict=True))
        return Diagram(circuit, columns, height + _FOOT, shapes, cells, self.edition)

    def _notes(self, piece: Piece, width: float, room: float) -> list[str]:
        """The routes of each knob in the piece, and where each cable goes."""
        elements = [edge.element for edge in piece.edges]
        knobs = {self.knobs[e.part] for e in elements if isinstance(e, Contact) and e.part in self.knobs}
        cables = {
            f"{e.cable.name}: {e.cable.hop.inner.name} – {e.cable.hop.outer.name}, {e.metres} m"
            for e in elements
            if isinstance(e, Core)
        }
        for notes in ((knobs, cables), (cables,)):
            tied = (note.replace(" ", "\xa0") for some in notes for note in sorted(some, key=terms.natural))
            lines = [text.strip() for text in font.wrap(";  ".join(tied), SMALL, width) if text]
            if len(lines) <= max(1, room // LINE):
                return lines
        return [self.style.say("De kabels staan in de kabellijst.", "The cables are in the cable list.")]
