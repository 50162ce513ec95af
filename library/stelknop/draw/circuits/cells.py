"""A cell is a symbol with its lettering, and room for the references that are filled in last."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Coil, Contact, Edge, Fitting, Part, Pole
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import SMALL, XY, Mark, Text
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits import symbols
from stelknop.draw.circuits.labels import closed_when, labels, rating, state
from stelknop.draw.circuits.symbols import Symbol, Way

LINE = 3.0  # from one line of lettering to the next
_SLOT = 12.5  # the width of a reference such as 120/C10
_NAMED_SLOT = 19.0  # and of one such as c12: 120/C10
_LETTERING = 27.0  # longer lines are broken
_STEP = 2.0  # widths are rounded up to this, so that cells in rows alike stand above each other
_MOST_SLOTS = 75


class Cell(NamedTuple):
    """`tag` is an element's id or a net's name. `targets` are the elements or anchors that it refers to.

    `places` has what each target is called within its device, where the references say so.
    A `terminal` refers to the other terminals of its net instead, and the net's `home` to all of them.
    """

    tag: str
    marks: tuple[Mark, ...]
    reach: float
    width: float
    up: float
    down: float
    slots: tuple[XY, ...]
    targets: tuple[str, ...] = ()
    places: tuple[str, ...] = ()
    terminal: bool = False
    home: bool = False
    load: bool = False


def _cell(
    tag: str,
    symbol: Symbol,
    name: str,
    lines: Sequence[str],
    slots: int = 0,
    net: bool = False,
    slot: float = _SLOT,
) -> Cell:
    """Only the name of a net is bold."""
    above = font.wrap(_tied(name), SMALL, _LETTERING if len(name) < 40 else 2 * _LETTERING)
    below = [row for text in lines if text for row in font.wrap(_tied(text), SMALL, _LETTERING)]
    top, bottom = min(symbol.box.top, -2.3) - 1.1, max(symbol.box.bottom, 1.4) + 2.9
    texts = [Text(0, top - LINE * n, row, SMALL, "middle", net) for n, row in enumerate(reversed(above))]
    texts += (Text(0, bottom + LINE * n, row, SMALL, "middle") for n, row in enumerate(below))
    slots = min(slots, _MOST_SLOTS)
    across = min(5, math.ceil(math.sqrt(slots / (2 if slot == _SLOT else 3)))) or 1
    places = tuple(
        ((n % across - (across - 1) / 2) * slot, bottom + LINE * (len(below) + n // across))
        for n in range(slots)
    )
    half = max(-symbol.box.left, symbol.box.right)
    width = max(2 * half + 2, across * slot * bool(slots), font.widest((*above, *below), SMALL) + 2)
    down = bottom + LINE * (len(below) + math.ceil(slots / across) - 1) + 0.6
    return Cell(
        tag,
        (*symbol.marks, *texts),
        symbol.reach,
        math.ceil(width / _STEP) * _STEP,
        LINE * len(above) - top - 0.8,
        max(down, symbol.box.bottom),
        places,
    )


def _tied(name: str) -> str:
    """A short last word, such as the letter of a line, does not get a row to itself."""
    first, _, last = name.rpartition(" ")
    return (
        f"{first}\xa0{last}"
        if len(last) < 4 and " " in first and font.width(name, SMALL) > _LETTERING
        else name
    )


def pole(of: Pole) -> Cell:
    return _cell(of.name, symbols.POLES[of.kind], of.name, (), net=True)


def terminal(net: str, name: str, way: Way, slots: int, home: bool) -> Cell:
    return _cell(net, symbols.TERMINALS[way], name, (), slots, net=True)._replace(terminal=True, home=home)


class Elements:
    """Makes the cell of each element of one netlist."""

    def __init__(self, design: Design, netlist: Netlist, style: Style) -> None:
        self.parts, self.style, self.labels = netlist.parts, style, labels(netlist)
        self.dc = {venster.name for venster in design.instrument.vensters if venster.current == "dc"}
        self.coils: dict[str, str] = {}
        self.contacts: dict[str, list[str]] = {}
        for edge in netlist.edges.values():
            if edge.circuit.drawn and isinstance(element := edge.element, Coil):
                self.coils.setdefault(self._owner(element), element.id)
            elif edge.circuit.drawn and isinstance(element, Contact):
                self.contacts.setdefault(self._owner(element), []).append(element.id)

    def _owner(self, element: Coil | Contact) -> str:
        """The three kinds of contact of a venster all belong with its coil."""
        venster = self.parts[element.part].venster
        return f"venster {venster}" if venster else element.part

    def cell(self, edge: Edge) -> Cell:
        element, style = edge.element, self.style
        label = self.labels[element.id]
        if isinstance(element, Core):
            return _cell(element.id, symbols.CORE, str(label), [rating(element, style)])
        if isinstance(element, Fitting):
            lines = [rating(element, style)]
            if element.kind == "wekker":
                lines.insert(0, "wekker aarde" if element.label == "wekker" else element.label)
            return _cell(element.id, symbols.FITTINGS[element.kind], label.device, lines)
        part = self.parts[element.part]
        return self._coil(element, part) if isinstance(element, Coil) else self._contact(element, part)

    def _coil(self, coil: Coil, part: Part) -> Cell:
        """The first winding lists the contacts, and any other refers to the first."""
        label, lines = self.labels[coil.id], [rating(coil, self.style)]
        if part.kind in ("venster", "motor", "blades") or label.place != "s1":
            lines = [
                f"{label.place} {state(part, coil.drives, self.style)}".replace(" ", "\xa0") + f" {lines[0]}"
            ]
        elif part.rest:
            lines[0] += " ↑"
        first = self.coils.get(self._owner(coil), coil.id)
        symbol = symbols.coil(part.kind, part.venster in self.dc)
        if first != coil.id:
            return _cell(coil.id, symbol, label.device, lines, 1)._replace(targets=(first,), load=True)
        targets = tuple(self.contacts.get(self._owner(coil), ()))
        places = tuple(self.labels[id].first_terminal or self.labels[id].place for id in targets)
        cell = _cell(coil.id, symbol, label.device, lines, len(targets), slot=_NAMED_SLOT)
        return cell._replace(targets=targets, places=places, load=True)

    def _contact(self, contact: Contact, part: Part) -> Cell:
        label, when = self.labels[contact.id], closed_when(contact, part, self.style)
        symbol = symbols.contact(part.kind, part.rest in contact.closed, part.venster in self.dc)
        name, lines = label.device, [f"{label.place} {when}", contact.note]
        if part.kind == "knob":
            name = str(label)
            lines = [when.replace(" ", "\n") + (f"\xa0b{contact.beugel}" if contact.beugel else "")]
        elif part.kind == "track" and contact.closed == {0}:
            symbol, lines = symbols.RAIL, [label.place] * (label.place != "c1")
        elif contact.number:
            lines[0] = label.place if contact.closed == {1} else lines[0]
        elif 0 < len(contact.note) < 3:
            lines = [f"{lines[0]} ({contact.note})"]
        home = self.coils.get(self._owner(contact)) or (part.field and f"field {part.field}")
        targets = (home,) if home else ()
        return _cell(contact.id, symbol, name, lines, len(targets))._replace(targets=targets)
