"""The contacts of each knob, and of the magnets in its field."""

from collections.abc import Mapping
from functools import cache

from stelknop.circuits.elements import Contact, Edge
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.design.posts import FieldId
from stelknop.draw.canvas.shapes import HAIR, INK, SMALL, Box, Line, Shape, line, rectangle
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Row, Sketch, Table, without_empty_columns
from stelknop.draw.circuits.labels import Label, closed_when
from stelknop.draw.sheets import terms

_THROW = 18.0  # the length of 90° in the chart
_SLACK = 0.5  # a contact that closes at one angle shows this far to each side of it


def contact_list(design: Design, netlist: Netlist, named: Mapping[str, Label], style: Style) -> Table:
    """Returns the list for `design.frame`. Each contact leads to the anchor that is its id."""
    say = style.say
    fields: dict[FieldId | None, list[tuple[Contact, Edge]]] = {}
    for edge in netlist.edges.values():
        if isinstance(edge.element, Contact) and edge.circuit.drawn:
            fields.setdefault(netlist.parts[edge.element.part].field_id, []).append((edge.element, edge))
    rows: list[Row] = []
    anchors = {}
    for knob in (knob for knob in design.frame.knobs if knob.field_id in fields):
        anchors[len(rows)] = terms.field_anchor(knob)
        works = "    ".join(terms.throws(knob)) or terms.knob_name(knob, style)
        rows.append((f"{say('Veld', 'Field')} {knob.address}:   {works}",))
        for contact, edge in sorted(fields[knob.field_id], key=lambda pair: _order(netlist, pair[0])):
            part = netlist.parts[contact.part]
            chart = _chart(contact.closed) if part.kind == "knob" else None
            closed = Cell(closed_when(contact, part, style), sketch=chart)
            link = Cell("{}", link=contact.id)
            label = named[contact.id]
            rows.append(
                (
                    label.device,
                    label.place,
                    str(contact.beugel or ""),
                    closed,
                    style.speak(edge.circuit.title_words),
                    link,
                )
            )
    head = (say("Van", "Of"), say("Nr.", "No."), "Beugel", say("Gesloten", "Closed"))
    more = (say("Schema", "Circuit"), say("Blad", "Sheet"))
    note = say(
        "De balk toont waar het contact gesloten is: van 90° naar links, over 0°, tot 90° naar rechts. "
        "Nummers met een letter zijn afspraak. Eén wisselknop staat voor alle: die van het normaalschema.",
        "The bar shows where the contact is closed: from 90° to the left, through 0°, to 90° to the right. "
        "Numbers with a letter are convention. One point knob stands for all: that of the standard circuit.",
    )
    if not design.station.mechanical:
        note += "\n" + _reading(netlist, style)
    title = terms.of_post(say("Contacten per knop", "Contacts of each knob"), design)
    return without_empty_columns(Table(title, (*head, *more), rows, note, size=SMALL, anchors=anchors))


def _reading(netlist: Netlist, style: Style) -> str:
    """Says how the table of wisselstraatcontacten is read (CT1)."""
    if netlist.paired:
        used = style.say(
            "Twee nummers, zoals 205/206, zijn hier de twee einden van één contact",
            "Here two numbers, such as 205/206, are the two ends of one contact",
        )
    else:
        used = style.say(
            "Elk nummer van 201 tot 268 is hier één contact",
            "Here each number from 201 to 268 is one contact",
        )
    setting = "pairs" if netlist.paired else "single"
    doubt = style.say(
        "De cursustekst beslist niet of een nummer een contact is of een van zijn twee einden (CT1).",
        "The course text does not settle whether a number is a contact or one of its two ends (CT1).",
    )
    return f"{used} (contact_numbers: {setting}). {doubt}"


def _order(netlist: Netlist, contact: Contact) -> tuple[bool, str, int]:
    part = netlist.parts[contact.part]
    return "knob" not in part.kind, part.label, contact.number or 999


@cache
def _chart(closed: frozenset[int]) -> Sketch:
    """A scale with a tick every 30°, and a bar for each throw in which the contact closes."""

    def x(angle: int) -> float:
        return _SLACK + _THROW * (1 + angle / 90)

    ticks = [(x(angle), y) for angle in range(-90, 91, 30) for y in (0, -0.6, 0.6, 0)]
    shapes: list[Shape] = [Line(ticks, HAIR), line(x(0), -2.2, x(0), 2.2, HAIR)]
    for way in (-1, 1):
        if angles := [angle for angle in closed if angle * way >= 0]:
            shapes.append(rectangle(Box(x(min(angles)) - _SLACK, -0.9, x(max(angles)) + _SLACK, 0.9), 0, INK))
    return Sketch(x(90) + 3, tuple(shapes))
