"""The legend, drawn with the symbols of the sheets. It shows those that the station uses."""

from collections.abc import Iterator, Sequence

from stelknop.circuits.elements import Axles, Coil, Contact, Fitting, PartKind
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.draw.canvas.flow import Panel, legend
from stelknop.draw.canvas.shapes import HAIR, Box, Line, Shape, line, outline, rectangle
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits import symbols
from stelknop.draw.circuits.labels import FITTING_NAMES
from stelknop.draw.circuits.outlines import DASH
from stelknop.draw.circuits.symbols import Symbol

_Caption = tuple[str, str]

_CONTACTS: dict[PartKind, _Caption] = {
    "knob": ("contact van een wisselstraatseinknop of krukje", "contact of a signal knob or krukje"),
    "point knob": ("contact van een wisselknop", "contact of a point knob"),
    "blades": ("tongencontact", "blade contact"),
    "magnet": ("contact van een magneet", "contact of a magnet"),
    "motorrelais": ("contact van een motorrelais", "contact of a motorrelais"),
    "arm": ("armcontact", "arm contact"),
    "motor": ("motorcontact", "motor contact"),
    "track": ("contact dat de trein bedient", "contact that the train works"),
    "button": ("drukknop", "push button"),
    "lock": ("contact van een slot of grendel", "contact of a lock or grendel"),
    "barrier": ("contact van overwegbomen", "barrier contact"),
    "venster": ("ankercontact (a)", "ankercontact (a)"),
    "werkcontact": ("werkcontact (w)", "werkcontact (w)"),
    "afzetcontact": ("afzetcontact (z)", "afzetcontact (z)"),
    "transmitter": ("contact van een codetransmitter", "contact of a code transmitter"),
}
_COILS: dict[PartKind, _Caption] = {
    "relay": ("relais; ↑ is in rust op", "relay; ↑ is up at rest"),
    "magnet": ("magneet", "magnet"),
    "motorrelais": ("motorrelais", "motorrelais"),
    "arm": ("koppelmagneet", "koppelmagneet"),
    "motor": ("motor met veldwikkeling", "motor with field winding"),
    "blades": ("wisselmotor", "point motor"),
    "venster": ("magneten van een venster", "magnets of a venster"),
    "transmitter": ("codetransmitter", "code transmitter"),
}
_POLES = {
    "battery": ("pluspool van de batterij", "positive pole of the battery"),
    "return": ("minpool of terugleiding", "negative pole or return wire"),
    "ac": ("wisselstroomnet", "mains"),
    "inductor": ("inductor", "inductor"),
    "earth": ("aarde", "earth"),
}
_NOTE = (
    "Alles is in rust getekend. Bij een contact staat zijn nummer en de stand waarin het gesloten is: → "
    "20–90° b3 is naar rechts van 20° tot 90°, met beugel 3.\n"
    "Een verwijzing 12/C4 is blad 12, rij C, kolom 4. Een contact verwijst naar zijn spoel, of naar het blad "
    "met de contacten van zijn knop. Een spoel noemt haar contacten (c1: 12/C4); een volgende wikkeling "
    "(s2) verwijst naar de eerste.\n"
    "De helften van een wisselcontact heten m (maak) en v (verbreek), en hebben één klem gemeen.\n"
    "Een draad blijft in zijn plaats tot de volgende kabelader, ook buiten de streeplijn. → sein A onder een "
    "ader noemt de plaats van de draad rechts ervan.\n"
    "Alle klemmen met dezelfde vette naam zijn verbonden. Onder een schema staan de rijwegen van zijn "
    "knoppen en de bestemming van zijn kabels.\n"
    "Klem a van een symbool is de linker, of de klem waar een a bij staat; de andere is b. Verdere "
    "klemmen staan eronder.\n"
    "De symbolen, de kabelnummers en de nummers met een letter zijn afspraak; alleen cirkel en kruis van een "
    "venster zijn gedocumenteerd (GV8).",
    "Everything is drawn at rest. A contact shows its number and the state in which it is closed: → 20–90° "
    "b3 is to the right from 20° to 90°, with beugel 3.\n"
    "A reference 12/C4 is sheet 12, row C, column 4. A contact refers to its coil, or to the sheet with the "
    "contacts of its knob. A coil lists its contacts (c1: 12/C4); a further winding (s2) refers to the "
    "first.\n"
    "The halves of a change-over contact are m (make) and v (break), and have one terminal in common.\n"
    "A wire stays in its place as far as the next core, outside the dashed line too. → signal A under a core "
    "names the place of the wire to its right.\n"
    "All terminals with one bold name are joined. Under a diagram stand the routes of its knobs and the "
    "destinations of its cables.\n"
    "Terminal a of a symbol is the left one, or the one with an a by it; the other is b. Further "
    "terminals stand below it.\n"
    "The symbols, the cable numbers and the numbers with a letter are convention; only the circle and cross "
    "of a venster are documented (GV8).",
)


def symbol_legend(design: Design, netlist: Netlist, style: Style) -> Panel:
    entries: list[tuple[Sequence[Shape], _Caption]] = [
        (_wired(symbol), words) for symbol, words in _symbols(design, netlist)
    ]
    upright = line(0, -3, 0, 3)
    entries += [
        ([line(-7, 0, 7, 0), upright, symbols.junction(0, 0)], ("verbonden draden", "wires that join")),
        ([*symbols.wire(-7, 7, 0, [0]), upright], ("kruisende draden", "wires that cross")),
        ([Line(outline(rectangle(Box(-7, -3, 7, 3))), HAIR, DASH)], ("buiten de post", "outside the post")),
    ]
    worded = [(shapes, style.say(*words)) for shapes, words in entries]
    return legend(style.say("Symbolen in de schema's", "Circuit symbols"), worded, style, style.say(*_NOTE))


def _wired(symbol: Symbol) -> list[Shape]:
    leads = [line(-7, 0, -symbol.reach, 0), line(symbol.reach, 0, 7, 0)] if symbol.reach else []
    return [*leads, *symbol.marks]


def _symbols(design: Design, netlist: Netlist) -> Iterator[tuple[Symbol, _Caption]]:
    edges = [edge for edge in netlist.edges.values() if edge.circuit.drawn]
    elements = [edge.element for edge in edges]
    dc = {venster.name for venster in design.instrument.vensters if venster.current == "dc"}
    driven = [(e, netlist.parts[e.part]) for e in elements if isinstance(e, Contact | Coil)]
    used = {(type(e), part.kind, part.venster in dc) for e, part in driven}
    yield symbols.contact("relay", False), ("relaiscontact, in rust open", "relay contact, open at rest")
    yield symbols.contact("relay", True), ("relaiscontact, in rust gesloten", "relay contact, closed at rest")
    for group, table in ((Contact, _CONTACTS), (Coil, _COILS)):
        for kind, (nl, en) in table.items():
            for cross in (cross for cross in (False, True) if (group, kind, cross) in used):
                symbol = symbols.coil(kind, cross) if group is Coil else symbols.contact(kind, False, cross)
                yield symbol, (f"{nl}, gelijkstroom", f"{en}, direct current") if cross else (nl, en)
    if any(isinstance(element, Axles) for element in elements):
        yield (
            symbols.TRACK,
            (
                "de assen van een trein, die het relais kortsluiten",
                "the axles of a train, which short the relay",
            ),
        )
    fitted = {element.kind for element in elements if isinstance(element, Fitting)}
    yield from ((symbols.FITTINGS[kind], words) for kind, words in FITTING_NAMES.items() if kind in fitted)
    yield (
        symbols.CORE,
        (
            "kabel (ader); de klemmen hebben het nummer van de ader",
            "cable (core); its terminals have the core's number",
        ),
    )
    fed = {netlist.poles[net].kind for edge in edges for net in (edge.a, edge.b) if net in netlist.poles}
    yield from ((symbols.POLES[kind], words) for kind, words in _POLES.items() if kind in fed)
    yield symbols.TERMINALS["end"], ("de draad gaat elders verder", "the wire goes on elsewhere")
    yield symbols.TERMINALS["tap"], ("aftakking naar elders", "tap that goes on elsewhere")
