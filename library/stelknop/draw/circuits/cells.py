"""A cell is a symbol with its lettering, and room for the references that are filled in last."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Axles, Coil, Contact, Edge, Fitting, Part, Pole
from stelknop.circuits.ladder import Feed, Ladder
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import Site, Sites
from stelknop.design.model import Design
from stelknop.design.posts import FieldId
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import SMALL, XY, Mark, Shape, Text
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits import symbols
from stelknop.draw.circuits.labels import OF_A_RAIL, closed_when, labels, note_on, rating, state
from stelknop.draw.circuits.symbols import Symbol, Way
from stelknop.draw.sheets import terms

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
    An element `outside` the post gets an outline with a `caption`.
    The two rails of a `track` are drawn above each other. To that end, a cell may have a `lead` of bare wire.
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
    outside: Site | None = None
    caption: str = ""
    track: str = ""
    lead: float = 0.0


class Figure(NamedTuple):
    """Cells with their wires, and the middle of each cell. `ids` are the elements that it shows."""

    shapes: list[Shape]
    cells: list[tuple[Cell, XY]]
    width: float
    height: float
    ids: frozenset[str]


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


def captioned(cell: Cell, site: Site, style: Style) -> Cell:
    """Returns the cell with room above it for the name of its site."""
    caption = font.shorten(style.speak(site.words), SMALL, max(_LETTERING, cell.width - 2))
    width = max(cell.width, math.ceil((font.width(caption, SMALL) + 2.5) / _STEP) * _STEP)
    return cell._replace(outside=site, caption=caption, width=width, up=cell.up + LINE + 0.6)


def _tied(name: str) -> str:
    """A short last word, such as the letter of a line, does not get a row to itself."""
    first, _, last = name.rpartition(" ")
    return (
        f"{first}\xa0{last}"
        if len(last) < 4 and " " in first and font.width(name, SMALL) > _LETTERING
        else name
    )


def pole(of: Pole, name: str) -> Cell:
    return _cell(of.name, symbols.POLES[of.kind], name, (), net=True)


def terminal(net: str, name: str, way: Way, slots: int, home: bool) -> Cell:
    return _cell(net, symbols.TERMINALS[way], name, (), slots, net=True)._replace(terminal=True, home=home)


class Elements:
    """Makes the cell of each element of one netlist."""

    def __init__(self, design: Design, netlist: Netlist, style: Style) -> None:
        self.parts, self.style, self.labels = netlist.parts, style, labels(netlist, style.lang)
        self.installation, self.measure = netlist.installation, design.station.measure
        self.dc = {venster.name for venster in design.instrument.vensters if venster.current == "dc"}
        self._posts = Sites(design).posts
        self._field_anchors: dict[FieldId | None, str] = {
            knob.field_id: terms.field_anchor(knob) for knob in design.knobs
        }
        self.coils: dict[str, str] = {}
        self.contacts: dict[str, list[str]] = {}
        for edge in netlist.edges.values():
            if edge.circuit.drawn and isinstance(element := edge.element, Coil):
                self.coils.setdefault(self._owner(element), element.id)
            elif edge.circuit.drawn and type(element) is Contact:
                self.contacts.setdefault(self._owner(element), []).append(element.id)

    def _owner(self, element: Coil | Contact) -> str:
        """The three kinds of contact of a venster all belong with its coil."""
        venster = self.parts[element.part].venster
        return f"venster {venster}" if venster else element.part

    def cell(self, edge: Edge) -> Cell:
        element = edge.element
        if isinstance(element, Core):
            return self._core(element, edge)
        if isinstance(element, Fitting) and element.part and element.kind in ("rail", "return rail"):
            return self._rail(element)._replace(track=element.part)
        if isinstance(element, Fitting):
            cell = self._fitting(element, edge.circuit.ladder)
        elif isinstance(element, Axles):
            cell = _cell(element.id, symbols.AXLES, self.style.say("assen", "axles"), ())
        elif isinstance(element, Coil):
            cell = self._coil(element, self.parts[element.part])
        else:
            cell = self._contact(element, self.parts[element.part])
        site = self.installation.sites[element.id]
        post = edge.circuit.post
        return cell if post and site == self._posts[post] else cell._replace(outside=site)

    def _core(self, core: Core, edge: Edge) -> Cell:
        """A core names the place at its right end, if the wire branches there or passes on to another cable.

        A ladder has no need of that, for its outlines hold the wires too.
        """
        lines = [rating(core, self.style)]
        beyond = [end.element for end in self.installation.terminals[edge.b] if end.element != core.id]
        is_plain = len(beyond) == 1 and beyond[0] not in self.installation.cores
        if not (is_plain or edge.circuit.ladder or edge.b in self.installation.poles):
            lines.append(
                f"→\xa0{font.shorten(self.style.speak(core.end.words), SMALL, _LETTERING - 4)}".replace(
                    " ", "\xa0"
                )
            )
        return _cell(core.id, symbols.CORE, str(self.labels[core.id]), lines)

    def _rail(self, rail: Fitting) -> Cell:
        """The name stands above the track and the position below it, so that the axles have room between."""
        symbol, label, site = (
            symbols.FITTINGS[rail.kind],
            self.labels[rail.id],
            self.installation.sites[rail.id],
        )
        reading = self.measure.reading(site.x)
        position = f"{reading.unit}\xa0{terms.position(reading, self.style)}" if reading else ""
        upper = captioned(_cell(rail.id, symbol, str(label), ()), site, self.style)
        lower = _cell(rail.id, symbol, "", [label.place, position])._replace(outside=site)
        names = (str(label._replace(place=self.style.speak(place))) for place in OF_A_RAIL.values())
        width = max(upper.width, lower.width, *(_cell(rail.id, symbol, name, ()).width for name in names))
        return (upper if rail.kind == "rail" else lower)._replace(width=width)

    def _fitting(self, fitting: Fitting, ladder: Ladder | None) -> Cell:
        """The further terminals of a transformer are given by their nets, unless a ladder draws them."""
        label = self.labels[fitting.id]
        lines = [
            self.style.speak(fitting.label_words) if fitting.kind == "wekker" else label.place,
            rating(fitting, self.style),
        ]
        is_feed = ladder and any(isinstance(c, Feed) and c.source.id == fitting.id for c in ladder.columns)
        further = zip("cd", () if is_feed else self.installation.nets_of(fitting.id)[2:], strict=False)
        lines += (f"{letter}:\xa0{self.style.speak(self.installation.names[net])}" for letter, net in further)
        targets = (self.coils[fitting.part],) if fitting.part in self.coils else ()
        cell = _cell(fitting.id, symbols.FITTINGS[fitting.kind], label.device, lines, len(targets))
        return cell._replace(targets=targets)

    def _coil(self, coil: Coil, part: Part) -> Cell:
        """The first winding lists the contacts, and any other refers to the first."""
        label, lines = self.labels[coil.id], [rating(coil, self.style)]
        if part.kind in ("motor", "blades") or label.place != "s1":
            lines = [
                f"{label.place} {state(part, coil.drives, self.style)}".replace(" ", "\xa0") + f" {lines[0]}"
            ]
        else:
            lines = [f"{label.place},\xa0{lines[0]}" + "\xa0↑" * bool(part.rest and part.kind != "venster")]
        first = self.coils.get(self._owner(coil), coil.id)
        symbol = symbols.coil(part.kind, part.venster in self.dc)
        if first != coil.id:
            return _cell(coil.id, symbol, label.device, lines, 1)._replace(targets=(first,), load=True)
        targets = tuple(self.contacts.get(self._owner(coil), ()))
        places = tuple(str(self.labels[id].first_terminal or self.labels[id].place) for id in targets)
        cell = _cell(coil.id, symbol, label.device, lines, len(targets), slot=_NAMED_SLOT)
        return cell._replace(targets=targets, places=places, load=True)

    def _contact(self, contact: Contact, part: Part) -> Cell:
        label, when = self.labels[contact.id], closed_when(contact, part, self.style)
        symbol = symbols.contact(part.kind, part.rest in contact.closed, part.venster in self.dc)
        name, lines = label.device, [f"{label.place} {when}", note_on(contact, self.style)]
        if part.kind == "knob":
            name = str(label)
            lines = [when.replace(" ", "\n") + (f"\xa0b{contact.beugel}" if contact.beugel else "")]
        elif contact.number:
            lines[0] = label.place if contact.closed == {1} else lines[0]
        elif 0 < len(contact.note) < 3:
            lines = [f"{lines[0]} ({contact.note})"]
        home = self.coils.get(self._owner(contact)) or self._field_anchors.get(part.field_id)
        targets = (home,) if home else ()
        return _cell(contact.id, symbol, name, lines, len(targets))._replace(targets=targets)
