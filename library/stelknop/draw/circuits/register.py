"""Where to find each circuit by its title, and what the letters in the diagrams stand for."""

from stelknop.circuits.identity import Role
from stelknop.circuits.netlist import Netlist
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Table
from stelknop.draw.circuits.labels import device_words
from stelknop.draw.sheets import terms


def register(netlist: Netlist, style: Style) -> Table:
    say = style.say
    firsts = {id(edge.circuit): edge for edge in reversed(netlist.edges.values()) if edge.circuit.drawn}
    rows = [
        (style.speak(edge.circuit.title_words), edge.circuit.rule, Cell("{}", link=edge.element.id))
        for edge in firsts.values()
    ]
    rows.sort(key=lambda row: terms.natural(row[0]))
    head = (say("Schema", "Circuit"), say("Regel", "Rule"), say("Blad", "Sheet"))
    return Table(say("Register", "Index"), head, rows, size=SMALL, narrow=True)


def abbreviations(netlist: Netlist, style: Style) -> Table:
    """Returns the full name of one part of each sort. Vensters and blokknoppen bear theirs already."""
    parts = [part for part in netlist.parts.values() if not part.venster and part.role is not Role.BLOKKNOP]
    firsts = {(part.role, part.kind): part for part in reversed(parts)}
    rows = [(style.speak(device_words(part)), style.speak(part.title_words)) for part in firsts.values()]
    rows.sort(key=lambda row: terms.natural(row[0]))
    head = (style.say("Voorbeeld", "Example"), style.say("Voluit", "In full"))
    return Table(style.say("Afkortingen", "Abbreviations"), head, rows, size=SMALL, narrow=True)
