"""Reads the wiring from the ink of circuit sheets, as a fitter would.

A tag only says which symbol is which element. Wires join where their ends meet, and terminals and poles
where they bear one bold name. Terminal a is the left one, or else the one that has that letter by it.
Three or more ends need a dot, and no wire may touch another anywhere else.
"""

from collections import Counter, defaultdict
from functools import partial
from math import dist

from stelknop.circuits.elements import Axles
from stelknop.draw.canvas.shapes import INK, SMALL, THIN, Arc, Circle, Line, Text, flatten, outline


class Wiring:
    def __init__(self, book, ids, cores=()):
        self.parent = {}
        self.seen = Counter()
        self.ends = []
        self.cores = cores
        self.faults = []
        self.bridges = 0
        for sheet in book.sheets:
            if "circuits" in sheet.name:
                self._read(sheet, ids)

    def find(self, point):
        while point in self.parent:
            point = self.parent[point]
        return point

    def join(self, a, b):
        if self.find(a) != self.find(b):
            self.parent[self.find(a)] = self.find(b)

    def _read(self, sheet, ids):
        def at(x, y):
            return sheet.number, round(x * 20 + 0.013), round(y * 20 + 0.013)

        symbols, names, ink = defaultdict(list), defaultdict(list), []
        for mark, group in flatten(sheet.shapes):
            if group.tag in ids:
                symbols[group.tag, group.x, group.y].append(mark)
            elif group.tag not in ("", "zones", "title block"):
                ink.append(mark)
                if isinstance(mark, Text) and mark.bold and mark.size == SMALL:
                    names[at(group.x, group.y)].append((mark.y, "".join(mark.text.split())))
        ends, straights = Counter(), []
        for mark in ink:
            if isinstance(mark, Arc) and mark.radius > 1:
                self.bridges += 1
                a, b = at(*mark.at(0)), at(*mark.at(1))
            elif isinstance(mark, Line) and mark.pen == THIN:
                a, b = sorted(at(*point) for point in mark.points)
                straights.append((a, b))
            else:
                continue
            self.join(a, b)
            ends.update((a, b))
        dots = {at(mark.x, mark.y) for mark in ink if isinstance(mark, Circle) and mark.fill == INK}
        if dots != {point for point, count in ends.items() if count > 2}:
            self.faults.append(f"sheet {sheet.number}: the dots are not where three wires meet")
        self._touching(straights)
        for (id, x, y), marks in symbols.items():
            self.seen[id] += 1
            for letter, point in _terminals(marks, x, y).items():
                self.ends.append(((id, letter), at(*point)))
                if id not in self.cores:
                    self.join((id, letter), at(*point))
        for point, rows in names.items():
            self.join(point, "".join(text for _, text in sorted(rows)))

    def _touching(self, straights):
        level = [(a, b) for a, b in straights if a[2] == b[2]]
        for top, foot in ((a, b) for a, b in straights if a[2] != b[2]):
            for left, right in level:
                meet = left[1] <= top[1] <= right[1] and top[2] <= left[2] <= foot[2]
                if meet and {left, right}.isdisjoint((top, foot)):
                    self.faults.append(f"wires touch at {top[:2]}, {left[2]} with no dot and no bridge")

    def nets(self):
        return _partition((self.find(point), self.unlettered(end)) for end, point in self.ends)

    def unlettered(self, end):
        """The ends of a core have no letters: they are told apart by where they are."""
        return (end[0], "") if end[0] in self.cores else end


def _terminals(marks, x, y):
    """The ends of the symbol at x, y, by their letters."""
    points = [point for mark in marks if not isinstance(mark, Text) for point in outline(mark)]
    letters = {
        m.text: (m.x, m.y - 1) for m in marks if isinstance(m, Text) and m.text in ("a", "b", "c", "d")
    }
    if "d" in letters:
        heights = [py for _, py in points]
        tips = [point for point in points if point[1] in (min(heights), max(heights))]
        return {letter: min(tips, key=partial(dist, place)) for letter, place in letters.items()}
    is_level = any(abs(py - y) < 1e-6 for _, py in points)
    letter = letters.get("a", (x - 99, y) if is_level else (x, y - 99))
    across = 0 if abs(letter[0] - x) < abs(letter[1] - y) - 0.5 else 1
    on_the_wire = sorted(point for point in points if abs(point[across] - (x, y)[across]) < 1e-6)
    ends = [min(on_the_wire, key=lambda p: p[1 - across]), max(on_the_wire, key=lambda p: p[1 - across])]
    return dict(zip("ab", sorted(ends, key=partial(dist, letter)), strict=True))


def _partition(pairs):
    groups = defaultdict(set)
    for key, member in pairs:
        groups[key].add(member)
    return set(map(frozenset, groups.values()))


def _is_wheelset(edge):
    """Outside a ladder, the axles are drawn between the rails, and have no wires."""
    return isinstance(edge.element, Axles) and not edge.circuit.ladder


def faults(book, netlist, lang="nl"):
    """Every way in which the sheets differ from the netlist."""
    drawn = {id: edge for id, edge in netlist.edges.items() if edge.circuit.drawn and not _is_wheelset(edge)}
    wiring = Wiring(book, netlist.edges, netlist.installation.cores)
    found = list(wiring.faults)
    for id in netlist.installation.cores:  # A core that two codelijnen share stands in both.
        wiring.seen[id] = min(wiring.seen[id], 1)
    if +wiring.seen != Counter(list(drawn)):
        return [
            *found,
            f"not drawn exactly once: {[id for id in netlist.edges if wiring.seen[id] != (id in drawn)]}",
        ]
    lettered = ((id, zip(netlist.installation.nets_of(id), "abcd", strict=False)) for id in drawn)
    inked = {end for end, _ in wiring.ends}
    ends = [(net, (id, side)) for id, nets in lettered for net, side in nets if (id, side) in inked]
    found += (
        f"net {sorted(net)} is not wired so"
        for net in _partition((net, wiring.unlettered(end)) for net, end in ends) ^ wiring.nets()
    )
    for net, end in ends:
        if (
            net in netlist.poles
            and end[0] not in wiring.cores
            and wiring.find(end) != wiring.find("".join(netlist.installation.names[net].spoken(lang).split()))
        ):
            found.append(f"{end} is not on {net}")
    return found
