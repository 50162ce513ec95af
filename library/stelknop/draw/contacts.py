"""The contacts of each knob, and of the magnets in its field."""

from stelknop.circuits.netlist import Contact, Edge, Netlist, Part
from stelknop.design.model import Design
from stelknop.draw import terms
from stelknop.draw.shapes import SMALL
from stelknop.draw.style import Style
from stelknop.draw.table import Cell, Row, Table, without_empty_columns


def contact_list(design: Design, netlist: Netlist, style: Style) -> Table:
    """A field's rows have the anchor `field N`. Each contact leads to the anchor that is its id."""
    say = style.say
    fields: dict[int, list[tuple[Contact, Edge]]] = {}
    for edge in netlist.edges.values():
        if isinstance(edge.element, Contact) and edge.circuit.drawn:
            fields.setdefault(netlist.parts[edge.element.part].field or 0, []).append((edge.element, edge))
    rows: list[Row] = []
    anchors = {}
    for knob in (knob for knob in design.frame.knobs if knob.field in fields):
        anchors[len(rows)] = f"field {knob.field}"
        routes = [f"{terms.ARROW[throw]}\xa0{route}" for throw, route in sorted(knob.routes.items())]
        rows.append(
            (f"{say('Veld', 'Field')} {knob.field}:   {'    '.join(routes) or terms.knob_name(knob, style)}",)
        )
        for contact, edge in sorted(fields[knob.field], key=lambda pair: _order(netlist, pair[0])):
            part = netlist.parts[contact.part]
            closed = _closed(contact, part, style)
            link = Cell("{}", link=contact.id)
            rows.append(
                (
                    part.label,
                    _number(contact, part),
                    str(contact.beugel or ""),
                    closed,
                    edge.circuit.title,
                    link,
                )
            )
    head = (
        say("Van", "Of"),
        say("Nr.", "No."),
        "Beugel",
        say("Gesloten", "Closed"),
        say("Schema", "Circuit"),
        say("Blad", "Sheet"),
    )
    note = say(
        "Alleen wisselstraatcontacten en voorwaardecontacten hebben een nummer. "
        "De contacten van het normaalschema voor wissels zijn niet vermeld.",
        "Only wisselstraatcontacten and condition contacts have a number. "
        "The contacts of the standard point circuit are not listed.",
    )
    title = say("Contacten per knop", "Contacts of each knob")
    return without_empty_columns(Table(title, head, rows, note, size=SMALL, anchors=anchors))


def _order(netlist: Netlist, contact: Contact) -> tuple[bool, str, int]:
    part = netlist.parts[contact.part]
    return "knob" not in part.kind, part.label, contact.number or 999


def _number(contact: Contact, part: Part) -> str:
    if contact.number is None:
        return ""
    return str(contact.number) if part.kind == "knob" else f"{contact.number}/{contact.number + 1}"


def _closed(contact: Contact, part: Part, style: Style) -> str:
    if part.kind == "knob":
        return _angles(contact.closed)
    states = {
        "point knob": (style.say("normaal", "normal"), style.say("omgelegd", "reverse")),
        "button": (style.say("in rust", "at rest"), style.say("gedrukt", "pressed")),
        "lock": ("in", style.say("uit", "out")),
    }.get(part.kind, (style.say("af", "down"), style.say("op", "up")))
    return ", ".join(state for n, state in enumerate(states) if n in contact.closed)


def _angles(closed: frozenset[int]) -> str:
    """The range of angles on each side, such as `→ 20–90°`."""
    spans = {}
    for arrow, way in (("←", -1), ("→", 1)):
        if angles := sorted(angle * way for angle in closed if angle * way >= 0):
            spans[arrow] = f"{angles[0]}°" if len(angles) == 1 else f"{angles[0]}–{angles[-1]}°"
    if closed == {0}:
        return "0°"
    if len(spans) == 2 and spans["←"] == spans["→"]:
        return f"←→\xa0{spans['←']}"
    return ", ".join(f"{arrow}\xa0{span}" for arrow, span in spans.items() if span != "0°")
