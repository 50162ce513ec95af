"""The work list as sheets, and each circuit that changes: the old one, and then the new."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from stelknop.circuits.elements import Circuit
from stelknop.draw.canvas.flow import Panel, flow, legend
from stelknop.draw.canvas.shapes import RED, SMALL, Box, Group, Shape, line
from stelknop.draw.canvas.sheet import Book, bind
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Row, Table, panel
from stelknop.draw.circuits.diagrams import Diagram, Drafter
from stelknop.draw.circuits.paint import Highlight
from stelknop.draw.circuits.sheets import CircuitBook
from stelknop.publish.diff.changes import SUBJECTS, Change
from stelknop.publish.diff.pairing import Pairing
from stelknop.publish.diff.rewiring import Rewiring

REMOVED = Highlight(colour=RED, pen=0.45, dash=(0.7, 1.1))
ADDED = Highlight(colour="#00703c", pen=0.75)
_VERBS = {"remove": ("− weg", "− remove"), "change": ("wijzig", "change"), "add": ("+ nieuw", "+ add")}


def diff_book(pairing: Pairing, rewiring: Rewiring, changes: Sequence[Change], style: Style) -> Book:
    editions = style.say("Oud", "Old"), style.say("Nieuw", "New")
    diagrams = list(_diagrams(pairing, rewiring, changes, editions, style))
    circuits = CircuitBook({style.say("Gewijzigde schema's", "Changed circuits"): diagrams}, style)
    panels = [panel(_table(changes, circuits, editions, style), style)]
    if circuits.pages:
        panels.append(_key(style))
    lists = [replace(page, name="work-list") for page in flow(panels, style)]
    return bind([*lists, *circuits.pages], pairing.new.design.station, style)


def _diagrams(
    pairing: Pairing, rewiring: Rewiring, changes: Sequence[Change], editions: tuple[str, str], style: Style
) -> Iterator[Diagram]:
    """A circuit that changes on one side is shown on the other too."""
    work = [change for change in changes if change.subject in ("contact", "element")]
    marked = [frozenset(change.ids[side] for change in work) - {""} for side in (0, 1)]
    wired = [{change.ids[side] for change in changes if change.subject == "wire"} - {""} for side in (0, 1)]
    touched = (
        marked[0] | wired[0] | {id for id, _ in rewiring.left},
        marked[1] | wired[1] | {id for id, _ in rewiring.joined},
    )
    earlier = {new: old for old, new in pairing.elements.items()}
    old, new = pairing.old.drawn, pairing.new.drawn
    olds = touched[0] | {earlier[id] for id in touched[1] if id in earlier}
    news = touched[1] | {pairing.elements[id] for id in touched[0] if id in pairing.elements}
    order = {id(circuit): number for number, circuit in enumerate(pairing.new.netlist.circuits)}
    shown: dict[int, tuple[int, int, Circuit]] = {}
    place = -1  # an old circuit stands before the new one that has its elements, or else behind the last such
    for name, edge in old.items():
        place = order[id(new[pairing.elements[name]].circuit)] if name in pairing.elements else place
        if name in olds or id(edge.circuit) in shown:
            shown[id(edge.circuit)] = place, 0, edge.circuit
    shown |= {id(e.circuit): (order[id(e.circuit)], 1, e.circuit) for name, e in new.items() if name in news}
    drafters = (
        Drafter(*pairing.old, style, REMOVED._replace(elements=marked[0], ends=rewiring.left), editions[0]),
        Drafter(*pairing.new, style, ADDED._replace(elements=marked[1], ends=rewiring.joined), editions[1]),
    )
    for _, side, circuit in sorted(shown.values(), key=lambda entry: entry[:2]):
        yield from drafters[side].diagrams(circuit)


def _table(
    changes: Sequence[Change], circuits: CircuitBook, editions: tuple[str, str], style: Style
) -> Table:
    say = style.say
    rows: list[Row] = []
    for number, change in enumerate(changes):
        if not number or changes[number - 1].subject != change.subject:
            rows.append((say(*SUBJECTS[change.subject]),))
        colour = {"remove": REMOVED.colour, "add": ADDED.colour}.get(change.action, "")
        side = int(change.action != "remove")
        spot = circuits.spots.get((editions[side], change.ids[side]))
        texts = change.name, change.old or "", change.new or ""
        if change.subject == "wire":
            texts = say("draad", "wire"), change.name * (1 - side), change.name * side
        rows.append(
            (
                Cell(say(*_VERBS[change.action]).replace(" ", "\xa0"), bold=True, colour=colour),
                *(Cell(text, colour=colour) for text in texts),
                Cell("{}", link=spot.sheet) if spot else "",
            )
        )
    note = say(
        "Wat vervalt heet zoals op de oude tekeningen, wat nieuw is "
        "zoals op de nieuwe. a is de linkerklem van een symbool, b de rechter.",
        "What goes is named as on the old drawings, and what comes as on the new. "
        "a is the left terminal of a symbol, and b the right one.",
    )
    head = ("", say("Wat", "What"), *editions, say("Blad", "Sheet"))
    nothing = [("", say("Er verandert niets.", "Nothing changes."))]
    return Table(say("Werklijst", "Work list"), head, rows or nothing, note if rows else "", size=SMALL)


def _key(style: Style) -> Panel:
    def sample(highlight: Highlight) -> list[Shape]:
        frame = Group((highlight.frame(Box(1, -3, 8, 3)),), colour=highlight.colour)
        return [highlight.wires([line(-8, 0, 1, 0)]), frame]

    entries = [
        (sample(REMOVED), style.say("vervalt of wijzigt", "goes or changes")),
        (sample(ADDED), style.say("nieuw of gewijzigd", "new or changed")),
    ]
    return legend(style.say("Wijzigingen in de schema's", "Changes in the diagrams"), entries, style)
