"""Where to find each circuit, by its title."""

from stelknop.circuits.netlist import Netlist
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Table
from stelknop.draw.sheets import terms


def register(netlist: Netlist, style: Style) -> Table:
    say = style.say
    firsts = {id(edge.circuit): edge for edge in reversed(netlist.edges.values()) if edge.circuit.drawn}
    edges = sorted(firsts.values(), key=lambda edge: terms.natural(edge.circuit.title))
    rows = [(edge.circuit.title, edge.circuit.rule, Cell("{}", link=edge.element.id)) for edge in edges]
    head = (say("Schema", "Circuit"), say("Regel", "Rule"), say("Blad", "Sheet"))
    return Table(say("Register", "Index"), head, rows, size=SMALL, narrow=True)
