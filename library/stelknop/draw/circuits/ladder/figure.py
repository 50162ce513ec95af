"""Lays the steps of a ladder side by side, with an outline round those of each site."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from stelknop.circuits.elements import Axles, Rail
from stelknop.circuits.ladder import Feed, Joint, Junction, Rung
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import Site, SiteKind
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import HAIR, SMALL, Box, Line, Shape, Text, line, outline, rectangle
from stelknop.draw.circuits import symbols
from stelknop.draw.circuits.cells import LINE, Cell, Figure
from stelknop.draw.circuits.ladder.hanging import Hanger, Hanging, shown_ids
from stelknop.draw.circuits.ladder.sketch import Sketch
from stelknop.draw.circuits.ladder.steps import InWire, Step
from stelknop.draw.circuits.ladder.strip import Strip
from stelknop.draw.circuits.ladder.upright import LEFT, in_series, with_terminal_a
from stelknop.draw.circuits.pieces import Cutter

_CLEAR = 1.5  # between a rung and what stands beside it in a wire, and inside an outline
_LEVEL = 3.0  # between the wires that lead from one rung to another
_RAIL = 16.0  # the length of rail on each side of the axles
_GAUGE = 20.0  # between the two wires at least
_DASH = (2.0, 1.2)


@dataclass
class _Wire:
    """One of the two wires: the `net` that it has reached at `x`, and from where it is `free`."""

    sketch: Sketch
    net: str | None = None
    x: float = 0.0
    free: float = 0.0


class _Bay(NamedTuple):
    """The stretch of the figure that shows one site."""

    site: Site
    left: float
    right: float
    only_passed: bool


def draw(
    steps: Sequence[Step], netlist: Netlist, cutter: Cutter, strip: Strip | None, *, is_last: bool
) -> Figure:
    layout = _Layout(steps, netlist, cutter, strip)
    for step in steps:
        layout.add(step)
    return layout.finished(is_last=is_last)


def _ids(steps: Sequence[Step], netlist: Netlist) -> Iterator[str]:
    for step in steps:
        yield from (element.id for element in step.in_wires)
        if step.site and isinstance(step.column, Rung | Feed):
            yield from shown_ids(step.column, step.site, netlist)


class _Layout:
    def __init__(self, steps: Sequence[Step], netlist: Netlist, cutter: Cutter, strip: Strip | None) -> None:
        self._netlist, self._cutter, self._strip = netlist, cutter, strip
        self._ids = frozenset(_ids(steps, netlist))
        self._hanger = Hanger(netlist, cutter.elements.__getitem__, partial(cutter.end, ours=self._ids))
        self._upper, self._lower = _Wire(Sketch()), _Wire(Sketch())
        self._free = 0.0  # where there is room for the next rung
        self._named: set[str] = set()
        self._rungs: list[tuple[float, Hanging]] = []
        self._bays: list[_Bay] = []
        self._of_axles: set[Site] = set()
        self._site: Site | None = None
        self._site_from = 0.0
        self._only_passes = False

    def add(self, step: Step) -> None:
        if step.site != self._site:
            self._leave(step)
        if step.site and not step.only_passes:
            self._pass_joints(step.under, lambda _: True)
        for element in step.in_wires:
            self._in_wire(element)
        if step.site and isinstance(step.column, Junction):
            self._reach(self._upper, self._hanger.net(step.column.top, step.site))
        elif step.site and isinstance(step.column, Rung | Feed):
            self._hang(step.column, step.site)

    def _level_up(self, least: float = 0.0) -> float:
        """Goes on to the right of all that there is, and returns that place."""
        x = math.ceil(max(self._upper.free, self._lower.free, self._free, least))
        self._upper.free = self._lower.free = self._free = x
        return x

    def _pass_joints(self, under: str | None, comes_now: Callable[[Joint], bool]) -> None:
        """Puts the next joints here, of those that lie before the section `under`."""
        if strip := self._strip:
            for _ in takewhile(comes_now, strip.ahead(under)):
                strip.pass_joint(self._level_up(strip.next_joint_from))

    def _leave(self, step: Step | None) -> None:
        """Closes the outline of the site, if there is one, and opens that of the next step's."""
        for element in step.in_wires if step and not step.site else ():
            wire = self._wire(element)
            self._reach(wire, element.left)
            self._name(wire)
        if old := self._site:
            self._pass_joints(step.under if step else None, lambda joint: joint.cabinet == old)
            named_to = (
                self._site_from
                + _CLEAR
                + (SMALL if self._only_passes else font.width(self._cutter.style.speak(old.words), SMALL))
            )
            right = self._level_up(self._level_up(named_to) + _CLEAR)
            self._bays.append(_Bay(old, self._site_from, right, self._only_passes))
        self._site = step.site if step else None
        self._only_passes = bool(step and step.only_passes)
        if step and step.site and not step.only_passes:
            self._pass_joints(step.under, lambda joint: joint.cabinet != step.site)
        self._site_from = self._level_up()
        self._level_up(self._site_from + 1)

    def _wire(self, element: InWire) -> _Wire:
        return self._lower if element.lower else self._upper

    def _goes_on(self, net: str) -> bool:
        """Returns whether the net has a terminal that this figure does not show."""
        return any(terminal.element not in self._ids for terminal in self._cutter.terminals[net])

    def _reach(self, wire: _Wire, net: str) -> None:
        """Starts the wire anew unless it is on this net. A net from elsewhere starts at a terminal."""
        if wire.net != net:
            self._name(wire, is_end=True)
            wire.net, wire.x = net, -1
            self._name(wire, is_end=True)

    def _name(self, wire: _Wire, *, is_end: bool = False) -> None:
        """Gives the wire's net its terminal, if it goes on elsewhere and has none yet."""
        if wire.net and wire.net not in self._named and self._goes_on(wire.net):
            self._named.add(wire.net)
            self._put(wire, self._cutter.end(wire.net, self._ids, tap=not is_end), wire.net)

    def _put(self, wire: _Wire, cell: Cell, right: str) -> None:
        """The lettering of the lower wire keeps clear of the rungs, which that of the upper stands above."""
        left = max(wire.free, self._free) if wire is self._lower else wire.free
        x = math.ceil(left + cell.width / 2)
        self._run_to(wire, x - cell.reach)
        wire.sketch.put(cell, x, 0)
        wire.net, wire.x, wire.free = right, x + cell.reach, x + cell.width / 2
        if wire is self._lower:
            self._free = wire.free

    def _run_to(self, wire: _Wire, x: float) -> None:
        if wire.net and wire.x >= 0:
            wire.sketch.wire(wire.net, (wire.x, 0), (x, 0))
        wire.x = x

    def _in_wire(self, element: InWire) -> None:
        wire, cell = self._wire(element), self._cutter.elements[element.id]
        self._reach(wire, element.left)
        self._name(wire)
        if element.id not in self._netlist.installation.cores:
            is_first = self._netlist.edges[element.id].a == element.left
            cell = with_terminal_a(cell, is_upright=False, is_first=is_first)
        self._put(wire, cell, element.right)

    def _hang(self, column: Rung | Feed, site: Site) -> None:
        hanging = self._hanger.hang(column, site)
        if isinstance(column, Rung) and column.link and self._goes_on(hanging.link):
            terminal = self._hanger.ending(hanging.link, goes_on=bool(hanging.load))
            hanging = hanging._replace(contacts=in_series([hanging.contacts, terminal]))
        self._reach(self._upper, hanging.top)
        if hanging.bottom:
            self._reach(self._lower, hanging.bottom)
        margin = 0.0
        if isinstance(column, Rung) and any(isinstance(item, Axles) for item in column.load):
            self._of_axles.add(site)
            margin = _RAIL
        x = math.ceil(max(self._upper.free + _CLEAR, self._free + LEFT) + margin)
        self._run_to(self._upper, x)
        if hanging.bottom:
            self._run_to(self._lower, x + symbols.PAIR * bool(hanging.tail))
        self._upper.free, self._free = x + _CLEAR, x + max(hanging.right, margin)
        self._rungs.append((x, hanging))

    def finished(self, *, is_last: bool) -> Figure:
        for wire in (self._upper, self._lower):
            self._name(wire, is_end=True)
        self._leave(None)
        if self._strip:
            self._pass_joints(None, lambda _: is_last)
            self._level_up(self._strip.least_width)
        strip = self._strip.shapes(self._free - 1) if self._strip else []
        top = self._strip.height if self._strip else 0.0
        upper_cells, lower_cells = ([cell for cell, _ in w.sketch.cells] for w in (self._upper, self._lower))
        upper = math.ceil(top + LINE + 2 + max((cell.up for cell in upper_cells), default=0))
        sketch = Sketch()
        lower = self._place_rungs(
            sketch, upper, max((cell.down for cell in upper_cells), default=0), lower_cells
        )
        sketch.add(self._upper.sketch, 0, upper)
        sketch.add(self._lower.sketch, 0, lower)
        tails = (hanging.tail.height for _, hanging in self._rungs if hanging.tail)
        bottom = lower + max([LINE, *tails, *(cell.down for cell in lower_cells)]) + _CLEAR
        shapes = [
            *strip,
            *self._outlines(top, upper, lower, bottom),
            *self._rails(sketch, upper, lower),
            *sketch.shapes(),
        ]
        return Figure(shapes, sketch.cells, self._free, bottom, self._ids)

    def _place_rungs(self, sketch: Sketch, upper: float, below: float, lower_cells: list[Cell]) -> float:
        """Puts the contacts on one level and the loads on another, and returns that of the lower wire."""
        first = upper + math.ceil(below + 1)
        taps = [hanging for _, hanging in self._rungs if not hanging.tail]
        links = {h.link: None for h in taps if not h.load and not self._goes_on(h.link)}
        below_contacts = first + max((hanging.contacts.height for hanging in taps), default=0)
        levels = {link: below_contacts + _LEVEL * n + 1.5 for n, link in enumerate(links)}
        feeds = max((first + h.contacts.height for _, h in self._rungs if h.tail), default=0)
        load_height = max((hanging.load.height for hanging in taps if hanging.load), default=0)
        clear_of_cells = first + max((cell.up for cell in lower_cells), default=0)
        lower = (
            max(below_contacts + _LEVEL * len(links) + load_height, feeds, clear_of_cells, upper + _GAUGE)
            + _CLEAR
        )
        for x, hanging in self._rungs:
            foot = first + hanging.contacts.height
            sketch.wire(hanging.top, (x, upper), (x, first))
            sketch.add(hanging.contacts.sketch, x, first)
            if hanging.load and hanging.bottom:
                start = lower - _CLEAR - load_height
                sketch.wire(hanging.link, (x, foot), (x, start))
                sketch.add(hanging.load.sketch, x, start)
                sketch.wire(hanging.bottom, (x, start + hanging.load.height), (x, lower))
            elif hanging.tail:
                sketch.wire(hanging.link, (x, foot), (x, lower))
                sketch.add(hanging.tail.sketch, x, lower)
            elif hanging.link in levels:
                sketch.wire(hanging.link, (x, foot), (x, levels[hanging.link]))
        for link, y in levels.items():
            xs = [x for x, hanging in self._rungs if hanging.link == link]
            sketch.wire(link, (min(xs), y), (max(xs), y))
        return lower

    def _outlines(self, top: float, upper: float, lower: float, bottom: float) -> Iterator[Shape]:
        """What is outside the post has a dashed outline. The axles are in no site that a cable leads to."""
        for site, left, right, only_passed in self._bays:
            if site not in self._of_axles:
                if only_passed:
                    name = font.shorten(self._cutter.style.speak(site.words), SMALL, lower - upper - 3)
                    yield Text(
                        (left + right) / 2 + 1, (upper + lower) / 2, name, SMALL, "middle", turned=True
                    )
                else:
                    yield Text(left + 1, top + LINE, self._cutter.style.speak(site.words), SMALL)
                if site.kind is not SiteKind.POST:
                    yield Line(outline(rectangle(Box(left, top, right, bottom))), HAIR, _DASH)

    def _rails(self, sketch: Sketch, upper: float, lower: float) -> Iterator[Shape]:
        """The rails are heavy, and have their names by the axles."""
        nodes = self._netlist.written.nodes
        for net, start, end in (stretch for stretch in sketch.wires if stretch.is_level):
            if isinstance(nodes.get(net), Rail):
                yield line(*start, *end, 0.9)
        for x, hanging in self._rungs:
            if hanging.bottom and isinstance(nodes.get(hanging.top), Rail):
                for net, y in ((hanging.top, upper - 1.8), (hanging.bottom, lower + 3.8)):
                    yield Text(x, y, font.shorten(self._cutter.names[net], SMALL, 2 * _RAIL), SMALL, "middle")
