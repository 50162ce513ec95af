"""The rungs and the feeds of a ladder, each as upright stacks of cells."""

from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import NamedTuple

from stelknop.circuits.elements import Axles, Chain, Fork, Item, Node, Parallel
from stelknop.circuits.ladder import Feed, Rung
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import Site
from stelknop.draw.circuits import symbols
from stelknop.draw.circuits.cells import Cell
from stelknop.draw.circuits.ladder.sketch import Sketch
from stelknop.draw.circuits.ladder.steps import ids_of
from stelknop.draw.circuits.ladder.upright import (
    Stack,
    in_series,
    nothing,
    side_by_side,
    single,
    upright,
    with_terminal_a,
)

_LEAD = 3.0  # from the lower wire to a transformer, and from that to the return of its input


class Hanging(NamedTuple):
    """A rung from the net `top` to the net `bottom`. `link` is the net between its contacts and its load.

    A feed has no load, and its `tail` hangs below the lower wire.
    """

    top: str
    contacts: Stack
    link: str
    load: Stack | None
    bottom: str | None
    tail: Stack | None = None

    @property
    def right(self) -> float:
        return max(stack.right for stack in (self.contacts, self.load, self.tail) if stack)


def shown_ids(column: Rung | Feed, site: Site, netlist: Netlist) -> Iterator[str]:
    """Yields the elements that are drawn. A supply is followed only as far as it stays in the site."""
    if isinstance(column, Rung):
        yield from ids_of((*column.contacts, *column.load))
        return
    yield from ids_of((column.source, *column.chain, *filter(None, [column.suppressor])))
    for primary in column.primaries:
        yield from ids_of(_local(primary, site, netlist))


def _local(primary: Chain, site: Site, netlist: Netlist) -> Chain:
    """Returns the items of a supply within the transformer's site, from the transformer back."""
    sites = netlist.installation.sites
    items = (item for item in reversed(primary) if not isinstance(item, Node))
    return tuple(takewhile(lambda item: all(sites[id] == site for id in ids_of((item,))), items))


class Hanger:
    """`cell` gives the level cell of an element, and `end` that of the pole or the terminal of a net."""

    def __init__(self, netlist: Netlist, cell: Callable[[str], Cell], end: Callable[..., Cell]) -> None:
        self._netlist, self._cell, self._end = netlist, cell, end

    def net(self, node: Node, site: Site) -> str:
        return self._netlist.installation.piece(self._netlist.written.find(node.name), site)

    def hang(self, column: Rung | Feed, site: Site) -> Hanging:
        top, bottom = self.net(column.top, site), self.net(column.bottom, site)
        if isinstance(column, Feed):
            contacts, link = self._chain(column.chain[::-1], top, downwards=False)
            return Hanging(top, contacts, link, None, bottom, self._tail(column, site))
        contacts, link = self._chain(column.contacts, top, downwards=True)
        if not column.load:
            return Hanging(top, contacts, link, None, None)
        return Hanging(top, contacts, link, self._chain(column.load, link, downwards=True)[0], bottom)

    def ending(self, net: str, *, goes_on: bool = False) -> Stack:
        """Returns the pole or the terminal of a net, at the end of a wire or on one that `goes_on`."""
        pole = self._netlist.poles.get(net)
        return single(
            upright(self._end(net, tap=goes_on), symbols.POLES[pole.kind] if pole else None),
            net,
            net if goes_on else None,
        )

    def _chain(self, items: Chain, net: str, *, downwards: bool) -> tuple[Stack, str]:
        """Returns the items one below the other from a net, and the net below them.

        `downwards` is the way of the current, and so says whether an element has its terminal a on top.
        """
        stacks = [nothing()]
        for item in items:
            stack, net = self._item(item, net, downwards=downwards)
            stacks.append(stack)
        return in_series(stacks), net

    def _item(self, item: Item, above: str, *, downwards: bool) -> tuple[Stack, str]:
        if isinstance(item, Node):
            return nothing(), above
        if isinstance(item, Parallel | Fork):
            order = 1 if downwards else -1
            branches = [self._chain(branch[::order], above, downwards=downwards) for branch in item.branches]
            below = branches[0][1]
            return side_by_side([stack for stack, _ in branches], above, below), below
        edge = self._netlist.edges[item.id]
        below = edge.b if downwards else edge.a
        cell = upright(self._cell(item.id))
        if not isinstance(item, Axles):
            cell = with_terminal_a(cell, is_upright=True, is_first=downwards)
        return single(cell, above, below), below

    def _tail(self, feed: Feed, site: Site) -> Stack:
        """Returns the transformer with two wires up to the lower wire's level, and its supplies below."""
        inlet, output, neutral, back = self._netlist.installation.nets_of(feed.source.id)
        source = upright(self._cell(feed.source.id), symbols.FOUR_TERMINALS[feed.source.kind])
        sketch, apart, middle = Sketch(), symbols.PAIR, _LEAD + source.up
        sketch.put(source, 0, middle)
        sketch.wire(output, (0, 0), (0, middle - source.reach))
        sketch.wire(back, (apart, 0), (apart, middle - source.reach))
        foot, pole = middle + source.down, self.ending(neutral)
        sketch.wire(neutral, (apart, middle + source.reach), (apart, foot))
        sketch.add(pole.sketch, apart, foot)
        sketch.wire(inlet, (0, middle + source.reach), (0, foot + pole.height))
        head = Stack(sketch, foot + pole.height, max(source.width, apart + pole.right))
        supplies = [self._supply(_local(primary, site, self._netlist), inlet) for primary in feed.primaries]
        if feed.suppressor:
            across, _ = self._chain((feed.suppressor,), inlet, downwards=True)
            supplies.append(in_series([across, self.ending(neutral)]))
        return in_series([head, side_by_side(supplies, inlet, None)])

    def _supply(self, items: Chain, inlet: str) -> Stack:
        stack, net = self._chain(items, inlet, downwards=False)
        return in_series([stack, self.ending(net)])
