"""The lists of parts, fuses, cables and currents. The standard point circuit counts in all four."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from stelknop.catalogue.provenance import Provenance
from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Coil, Contact, Edge, Fitting, Part
from stelknop.circuits.identity import Role
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import SiteKind
from stelknop.design.model import Design
from stelknop.design.posts import FieldId
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Row, Table, figure
from stelknop.draw.circuits.labels import FITTING_NAMES, Label, rating
from stelknop.draw.sheets import terms
from stelknop.words import Words

Labels = Mapping[str, Label]
Item = tuple[tuple[str, str, Provenance], str]  # what it is, how it is made, its provenance; and where

_GRADES: tuple[Provenance, ...] = ("documented", "reconstructed", "convention")
_NAMES = {
    "knob": ("wisselstraatseinknop", "signal knob"),
    "point knob": ("wisselknop", "point knob"),
    "arm": ("seinarm", "signal arm"),
    "blades": ("tongencontact", "blade contact"),
    "track": ("geïsoleerd gedeelte", "insulated section"),
    "button": ("drukknop", "push button"),
    "lock": ("grendel", "grendel"),
    "barrier": ("overwegbomen", "barriers"),
    "transmitter": ("codetransmitter", "code transmitter"),
}


def parts_list(design: Design, netlist: Netlist, labels: Labels, style: Style) -> Table:
    say = style.say
    alike: dict[tuple[str, str, Provenance], list[str]] = {}
    for what, where in (
        *_of_the_frame(design, netlist, style),
        *_electrical(design, netlist, labels, style),
        *_of_the_places(netlist, style),
    ):
        alike.setdefault(what, []).append(where)
    rows: list[Row] = [
        (figure(len(places), style), name, make, _counted(places), terms.provenance(grade, style))
        for (name, make, grade), places in sorted(
            alike.items(), key=lambda pair: terms.natural(" ".join(pair[0]))
        )
    ]
    head = (
        say("Aantal", "Count"),
        say("Onderdeel", "Part"),
        say("Uitvoering", "Make"),
        say("Waar", "Where"),
        say("Herkomst", "Provenance"),
    )
    note = say(
        "Maakcontacten sluiten als het anker op is, verbreekcontacten als het af is. Kabels staan in de "
        "kabellijst.",
        "Make contacts close when the armature is up, break contacts when it is down. Cables are in the "
        "cable list.",
    )
    return Table(say("Onderdelenlijst", "Parts list"), head, rows, note, size=SMALL)


def _counted(places: list[str]) -> str:
    counts = Counter(sorted(places, key=terms.natural))
    words = (f"{place} ({count}×)" if count > 1 else place for place, count in counts.items())
    return ", ".join(word.replace(" ", "\xa0") if len(word) < 24 else word for word in words)


def _of_the_frame(design: Design, netlist: Netlist, style: Style) -> Iterator[Item]:
    say = style.say
    field: dict[FieldId | None, str] = {
        knob.field_id: f"{say('veld', 'field')} {knob.address}" for knob in design.knobs
    }
    for frame in design.frames.values():
        size = say("{} velden, {} linialen", "{} fields, {} linialen").format(frame.fields, frame.linialen)
        yield (say("bedieningstoestel", "frame"), size, "convention"), f"post {frame.post}"
    for knob in (knob for knob in design.knobs if knob.mechanical):
        yield (terms.knob_word(knob, style), "", "documented"), field[knob.field_id]
    for nok in design.nokken:
        yield ("nok", nok.number, nok.provenance), field[nok.field_id]
    for edge in netlist.edges.values():
        if isinstance(contact := edge.element, Contact) and contact.use and contact.number:
            make = f"beugel {contact.beugel}" if contact.beugel else contact.note
            yield (
                ("wisselstraatcontact", make, edge.circuit.provenance),
                field[netlist.parts[contact.part].field_id],
            )


def _electrical(design: Design, netlist: Netlist, labels: Labels, style: Style) -> Iterator[Item]:
    coils: dict[str, Coil] = {}
    contacts: dict[str, list[Contact]] = {}
    for element, _, _, circuit in netlist.edges.values():
        if isinstance(element, Fitting) and element.part is None:
            yield (
                (style.say(*FITTING_NAMES[element.kind]), rating(element, style), circuit.provenance),
                labels[element.id].device,
            )
        elif isinstance(element, Coil):
            coils.setdefault(element.part, element)
        elif isinstance(element, Contact):
            contacts.setdefault(element.part, []).append(element)
    for piece in netlist.equipment:
        yield (style.speak(piece.name), piece.rating, piece.provenance), style.speak(piece.label)
    for part in netlist.parts.values():
        theirs = part.site.kind is SiteKind.NEIGHBOUR
        counted = part.kind in ("werkcontact", "afzetcontact") or (
            part.kind in ("knob", "point knob") and design.has_levers(part.post)
        )
        if not theirs and not counted:
            yield (
                _described(part, coils.get(part.id), contacts.get(part.id, []), style),
                style.speak(part.label_words),
            )


def _of_the_places(netlist: Netlist, style: Style) -> Iterator[Item]:
    """Yields the batteries, the inductors and the terminal strips, but for those of the neighbours."""
    for pole in netlist.written.poles.values():
        if pole.volts and pole.site and pole.site.kind is not SiteKind.NEIGHBOUR:
            if pole.kind == "battery":
                yield (
                    (style.say("batterij", "battery"), f"{pole.volts:g}\xa0V", "convention"),
                    style.speak(pole.site.words),
                )
            elif pole.kind == "inductor":
                yield ("inductor", "", "documented"), style.speak(pole.site.words)
    for cable in netlist.installation.cables:
        size = f"{cable.cores}\xa0{style.say('klemmen', 'terminals')}"
        for site in cable.hop:
            if site.kind is not SiteKind.NEIGHBOUR:
                yield (style.say("klemmenstrook", "terminal strip"), size, "convention"), cable.name


def _described(
    part: Part, coil: Coil | None, contacts: list[Contact], style: Style
) -> tuple[str, str, Provenance]:
    name = style.speak(part.type_words) or style.say(*_NAMES.get(part.kind, (part.kind, part.kind)))
    if part.role is Role.VOETCONTACT:
        name = "voetcontact"
    elif part.kind == "knob" and part.rule == "CO1":
        name = style.say("wisselstraatknop", "route knob")
    if coil is None:
        return name, "", part.provenance
    make = [rating(coil, style)]
    if part.kind in ("relay", "motorrelais", "magnet", "wekkerrelais"):
        for state, word in ((1, style.say("maak", "make")), (0, style.say("verbreek", "break"))):
            if count := sum(state in contact.closed for contact in contacts):
                make.append(f"{count}\xa0{word}")
    return name, ", ".join(make), max(part.provenance, coil.winding.provenance, key=_GRADES.index)


def sheet_of(edge: Edge) -> Cell:
    return Cell("{}", link=edge.element.id) if edge.circuit.drawn else Cell("MS3")


def fuse_list(netlist: Netlist, labels: Labels, style: Style) -> Table:
    say = style.say
    onward: dict[str, list[Edge]] = {}
    feeding: dict[str, Edge] = {}
    for edge in netlist.edges.values():
        onward.setdefault(edge.a, []).append(edge)
        feeding.setdefault(edge.b, edge)
    rows: list[Row] = []
    for edge in netlist.edges.values():
        if isinstance(fuse := edge.element, Fitting) and fuse.kind == "fuse":
            if edge.a in netlist.poles:
                source = style.speak(netlist.installation.names[edge.a])
            else:
                source = str(labels[feeding.get(edge.a, edge).element.id])
            fed = "; ".join(map(style.speak, _behind(edge, onward, netlist)))
            rows.append((labels[fuse.id].device, rating(fuse, style), source, fed, sheet_of(edge)))
    head = (
        say("Zekering", "Fuse"),
        say("Waarde", "Rating"),
        say("Voeding", "Supply"),
        say("Voedt", "Feeds"),
        say("Blad", "Sheet"),
    )
    return Table(say("Zekeringenlijst", "Fuse list"), head, rows, size=SMALL)


def _behind(fuse: Edge, onward: Mapping[str, list[Edge]], netlist: Netlist) -> list[Words]:
    """The titles of the circuits that current from the fuse can reach."""
    titles, nets, seen = {fuse.circuit.title_words: None}, [fuse.b], {fuse.b}
    for net in nets:
        for edge in onward.get(net, ()) if net not in netlist.poles else ():
            if not isinstance(edge.element, Core):  # A return that circuits share is drawn with any of them.
                titles[edge.circuit.title_words] = None
            if edge.b not in seen:
                seen.add(edge.b)
                nets.append(edge.b)
    return list(titles)


def cable_list(netlist: Netlist, style: Style) -> Table:
    say = style.say
    rows: list[Row] = [
        (
            cable.name,
            style.speak(cable.hop.outer.words),
            figure(cable.hop.metres, style, 0),
            figure(cable.cores, style),
            f"{cable.cores}\xa0×\xa0{style.number(cable.area)}",
            style.speak(cable.hop.inner.words),
            figure(cable.cores - cable.used, style),
        )
        for cable in netlist.installation.cables
    ]
    head = (
        say("Kabel", "Cable"),
        say("Naar", "To"),
        say("Lengte (m)", "Length (m)"),
        say("Aders", "Cores"),
        say("Doorsnede (mm²)", "Size (mm²)"),
        say("Vanaf", "From"),
        say("Reserve", "Spare"),
    )
    note = say(
        "De lengte is het verschil in kilometrering, zonder toeslag. Een kabel naar een buurpost is "
        "gemeten tot de rand van de tekening. De handelsmaten zijn afspraak.",
        "The length is the difference in kilometres, with no allowance. A cable to the next post is "
        "measured to the edge of the plan. The stock sizes are convention.",
    )
    return Table(say("Kabellijst", "Cable list"), head, rows, note, size=SMALL, narrow=True)


def by_winding(currents: Table, style: Style) -> Table:
    """The list of currents for the sheets, where what a type of winding has in common is a subheading."""
    types: dict[str, list[Row]] = {}
    for coil, kind, ohms, volts, amps, least, rule, sheet in currents.cells:
        needs = style.say(", ten minste {} mA", ", at least {} mA").format(least.text) * bool(least.text)
        title = f"{kind.text}, {ohms.text} Ω{needs}" + f" ({rule.text})" * bool(rule.text)
        types.setdefault(title, []).append((coil, volts, amps, sheet))
    rows = [row for title, coils in types.items() for row in ((title,), *coils)]
    return replace(currents, head=[currents.head[n] for n in (0, 3, 4, 7)], rows=rows, narrow=True)


def current_list(netlist: Netlist, labels: Labels, style: Style) -> Table:
    say, readings = style.say, {reading.coil: reading for reading in netlist.readings}
    rows: list[Row] = []
    for id, edge in netlist.edges.items():
        if isinstance(coil := edge.element, Coil) and id in readings:
            least = figure(1000 * coil.winding.least, style, 0) if coil.winding.least else ""
            figures = (
                figure(coil.ohms, style),
                figure(readings[id].volts, style, 1),
                figure(1000 * readings[id].amps, style, 0),
            )
            rule = coil.winding.rule
            if least and coil.winding.least_provenance != "documented":
                rule += f", {terms.provenance(coil.winding.least_provenance, style)}"
            rows.append(
                (str(labels[id]), style.speak(coil.winding.name), *figures, least, rule, sheet_of(edge))
            )
    head = (
        say("Spoel", "Coil"),
        "Type",
        "Ω",
        "V",
        "mA",
        say("Minimum (mA)", "Least (mA)"),
        say("Regel", "Rule"),
        say("Blad", "Sheet"),
    )
    note = say(
        "Berekend langs de zwakste weg naar elke spoel; bij een motor is dit de aanloopstroom.",
        "Worked out along the weakest path to each coil; for a motor this is the starting current.",
    )
    return Table(say("Stromen", "Currents"), head, rows, note, size=SMALL)
