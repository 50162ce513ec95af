"""Packs diagrams on sheets, and fills in their cross-references once the sheets have numbers."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.draw.canvas.shapes import SMALL, Group, Shape, Text
from stelknop.draw.canvas.sheet import Index, Page
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.cells import Cell
from stelknop.draw.circuits.diagrams import Diagram, Drafter
from stelknop.draw.circuits.subjects import by_subject
from stelknop.draw.circuits.zones import GAP, Zones
from stelknop.draw.sheets import terms

_REFERENCE = "#1f4e8c"


class SheetPlace(NamedTuple):
    """Where a cell stands. `sheet` is the anchor of its sheet."""

    sheet: str
    zone: str

    def written(self, index: Index) -> str:
        return f"{index[self.sheet]}/{self.zone}"


class _Placed(NamedTuple):
    diagram: Diagram
    x: float
    y: float


def _covered(placed: Sequence[_Placed]) -> float:
    return sum(item.diagram.columns * item.diagram.height for item in placed)


def circuit_book(design: Design, netlist: Netlist, style: Style) -> "CircuitBook":
    """Returns the book of all circuits that are drawn, post by post and subject by subject."""
    drafter = Drafter(design, netlist, style)
    drawn = {}
    for post in (*design.frames, None):
        ours = (circuit for circuit in netlist.circuits if circuit.drawn and circuit.post == post)
        for subject, circuits in by_subject(ours).items():
            title = terms.of_post(style.speak(subject), design.at(post)) if post else style.speak(subject)
            drawn[title] = [diagram for circuit in circuits for diagram in drafter.diagrams(circuit)]
    return CircuitBook(drawn, style)


class CircuitBook:
    """The sheets of some subjects, which are given by their titles. Each subject starts on a new sheet.

    Each of the `pages` has the ids of its elements as anchors. `spots` is keyed by edition and id.
    """

    def __init__(self, subjects: Mapping[str, Sequence[Diagram]], style: Style) -> None:
        self.style, self.zones = style, Zones(style)
        self.spots: dict[tuple[str, str], SheetPlace] = {}
        self._terminals: dict[tuple[str, str], list[tuple[Cell, SheetPlace]]] = {}
        self._marks = Group(tuple(self.zones.marks()), tag="zones")
        self.pages: list[Page] = []
        for title, diagrams in subjects.items():
            for placed in self._evened(self._packed(diagrams)):
                self.pages.append(self._page(title, placed))

    def _packed(self, diagrams: Sequence[Diagram]) -> list[list[_Placed]]:
        """Returns the diagrams of each sheet. They keep their order: none starts above the one before it."""
        zones, area = self.zones, self.style.area
        sheets: list[list[_Placed]] = []
        tops: list[float] = []  # for each column, where its free room starts
        for diagram in diagrams:
            span = diagram.columns
            places = ((max(tops[c : c + span]), c) for c in range(len(tops) - span + 1))
            y, column = min(places, default=(area.bottom, 0))
            if y + diagram.height > area.bottom:
                sheets.append([])
                tops = [area.top] * zones.columns
                y, column = area.top, 0
            sheets[-1].append(_Placed(diagram, area.left + column * zones.across, y))
            tops = [max(top, y) for top in tops]
            tops[column : column + span] = [y + diagram.height + GAP - 1] * span
        return sheets

    def _evened(self, sheets: list[list[_Placed]]) -> list[list[_Placed]]:
        """A last sheet that is nearly empty takes over diagrams from the one before it."""
        while sheets[1:] and 2 * _covered([sheets[-2][-1], *sheets[-1]]) <= _covered(sheets[-2] + sheets[-1]):
            last, *more = self._packed([item.diagram for item in (sheets[-2][-1], *sheets[-1])])
            if more:
                break
            sheets[-2:] = sheets[-2][:-1], last
        return sheets

    def _page(self, title: str, placed: list[_Placed]) -> Page:
        anchors = [sheet := f"circuit sheet {len(self.pages) + 1}"]
        for diagram, left, top in placed:
            for cell, (x, y) in diagram.cells:
                spot = SheetPlace(sheet, self.zones.name(left + x, top + y))
                if cell.terminal:
                    self._terminals.setdefault((diagram.edition, cell.tag), []).append((cell, spot))
                elif cell.reach:
                    self.spots[diagram.edition, cell.tag] = spot
                    anchors.append(cell.tag)
        return Page(title, partial(self._shapes, placed), anchors, "circuits")

    def _shapes(self, placed: list[_Placed], index: Index) -> list[Shape]:
        shapes: list[Shape] = [self._marks]
        for diagram, left, top in placed:
            references = [
                Group((Text(x + dx, y + dy, text, SMALL, "middle"),), link=anchor)
                for cell, (x, y) in diagram.cells
                for (dx, dy), (text, anchor) in zip(
                    cell.slots, self._references(cell, diagram, index), strict=False
                )
            ]
            shapes.append(Group((*diagram.shapes, Group(references, colour=_REFERENCE)), left, top))
        return shapes

    def _references(self, cell: Cell, diagram: Diagram, index: Index) -> list[tuple[str, str]]:
        """The texts and their links. If there is no room for all, the last says how many more there are."""
        if cell.terminal:
            others = [pair for pair in self._terminals[diagram.edition, cell.tag] if pair[0] is not cell]
            spots = [spot for other, spot in others if other.home] or [spot for _, spot in others]
            found = [(spot.written(index), spot.sheet) for spot in spots]
        else:
            found = [
                (f"{place}: " * bool(place) + spot.written(index), spot.sheet)
                for id, place in zip_longest(cell.targets, cell.places, fillvalue="")
                if (spot := self.spots.get((diagram.edition, id)))
            ]
        if not found:
            sheet = self.style.say("bl.", "sh.")
            return [(f"{sheet} {index[anchor]}", anchor) for anchor in cell.targets if anchor in index]
        if len(found) > (room := len(cell.slots)) > 1:
            found[room - 1 :] = [(f"+{len(found) - room + 1}", found[room - 1][1])]
        return found
