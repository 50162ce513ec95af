"""Reads the wiring from the ink of circuit sheets, as a fitter would.

A tag only says which symbol is which element. Wires join where their ends meet, and terminals and poles
where they bear one bold name. Three or more ends need a dot, and no wire may touch another anywhere else.
"""

from collections import Counter, defaultdict

from stelknop.draw.canvas.shapes import INK, SMALL, THIN, Arc, Circle, Line, Text, flatten, outline


class Wiring:
    def __init__(self, book, ids):
        self.parent = {}
        self.seen = Counter()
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

        symbols, ink = defaultdict(list), []
        for mark, group in flatten(sheet.shapes):
            if group.tag in ids:
                symbols[group.tag, group.x, group.y].append(mark)
            elif group.tag not in ("", "zones", "title block"):
                ink.append(mark)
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
        for (id, _, y), marks in symbols.items():
            self.seen[id] += 1
            strokes = (outline(mark) for mark in marks if not isinstance(mark, Text))
            xs = [px for points in strokes for px, py in points if abs(py - y) < 1e-6]
            self.join((id, "a"), at(min(xs), y))
            self.join((id, "b"), at(max(xs), y))
        self._name(
            [(at(m.x, m.y), m.text) for m in ink if isinstance(m, Text) and m.bold and m.size == SMALL],
            straights,
        )

    def _touching(self, straights):
        level = [(a, b) for a, b in straights if a[2] == b[2]]
        for top, foot in ((a, b) for a, b in straights if a[2] != b[2]):
            for left, right in level:
                meet = left[1] <= top[1] <= right[1] and top[2] <= left[2] <= foot[2]
                if meet and {left, right}.isdisjoint((top, foot)):
                    self.faults.append(f"wires touch at {top[:2]}, {left[2]} with no dot and no bridge")

    def _name(self, texts, straights):
        """A name belongs to the end of a wire that is straight below it."""
        below, names = defaultdict(list), defaultdict(str)
        for point in (point for line in straights for point in line):
            below[point[1]].append(point)
        for (_, x, y), text in sorted(texts):
            names[min(point for point in below[x] if point[2] > y)] += "".join(text.split())
        for point, name in names.items():
            self.join(point, name)

    def nets(self):
        ends = [(id, side) for id in self.seen for side in "ab"]
        return _partition((self.find(end), end) for end in ends)


def _partition(pairs):
    groups = defaultdict(set)
    for key, member in pairs:
        groups[key].add(member)
    return set(map(frozenset, groups.values()))


def faults(book, netlist):
    """Every way in which the sheets differ from the netlist."""
    drawn = {id: edge for id, edge in netlist.edges.items() if edge.circuit.drawn}
    wiring = Wiring(book, netlist.edges)
    found = list(wiring.faults)
    if wiring.seen != Counter(list(drawn)):
        return [
            *found,
            f"not drawn exactly once: {[id for id in netlist.edges if wiring.seen[id] != (id in drawn)]}",
        ]
    ends = [(net, (id, side)) for id, edge in drawn.items() for net, side in ((edge.a, "a"), (edge.b, "b"))]
    found += (f"net {sorted(net)} is not wired so" for net in _partition(ends) ^ wiring.nets())
    for net, end in ends:
        if net in netlist.poles and wiring.find(end) != wiring.find("".join(net.split())):
            found.append(f"{end} is not on {net}")
    return found
