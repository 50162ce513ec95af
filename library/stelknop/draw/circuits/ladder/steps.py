"""What a ladder shows from left to right: its own columns, and the cores between their sites."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stelknop.circuits.cables import Core
from stelknop.circuits.elements import Chain, Node, leaves
from stelknop.circuits.ladder import Column, Feed, Junction, Ladder, Rung, Series
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import Site


class InWire(NamedTuple):
    """An element in the upper or the `lower` wire, between the nets on its `left` and on its `right`."""

    id: str
    left: str
    right: str
    lower: bool


class Step(NamedTuple):
    """Elements in the wires, or else a column that hangs between them.

    The cores of a cable are in no `site`.
    """

    site: Site | None
    under: str | None
    in_wires: tuple[InWire, ...] = ()
    column: Rung | Feed | Junction | None = None

    @property
    def only_passes(self) -> bool:
        """Whether the wires only go from one terminal strip to the next here."""
        return not self.in_wires and self.column is None


def ids_of(chain: Chain) -> list[str]:
    return [item.id for item in leaves(chain) if not isinstance(item, Node)]


def is_intact(ladder: Ladder, netlist: Netlist) -> bool:
    """Returns whether the netlist still has all the ladder's elements, which rewiring may take out."""
    return all(id in netlist.edges for rung in ladder.rungs() for id in ids_of(rung))


def steps_of(ladder: Ladder, netlist: Netlist) -> list[Step]:
    """A rung whose elements stand in several sites is left out, to be drawn as any other circuit is."""
    return list(_Walk(ladder, netlist).steps())


class _Walk:
    def __init__(self, ladder: Ladder, netlist: Netlist) -> None:
        self._columns, self._netlist, self._installation = ladder.columns, netlist, netlist.installation
        self._ladder = ladder
        self._site: Site | None = None
        self._nets: dict[bool, str] = {}  # The written net that each wire has reached, by `lower`.

    def steps(self) -> Iterator[Step]:
        """The lower wire runs from the first column that meets it to the last."""
        meeting = [number for number, column in enumerate(self._columns) if _meets_lower_wire(column)]
        for number, column in enumerate(self._columns):
            if not meeting or number > meeting[-1]:
                self._nets.pop(True, None)
            if isinstance(column, Series):
                yield from self._series(column, self._columns[:number], self._columns[number + 1 :])
            elif site := self._site_of(column):
                self._reach(column.top, lower=False)
                yield from self._go_to(site, column.under)
                yield Step(site, column.under, column=column)
                if isinstance(column, Rung | Feed):
                    self._reach(column.bottom, lower=True)

    def _reach(self, node: Node, *, lower: bool) -> None:
        self._nets[lower] = self._netlist.written.find(node.name)

    def _site_of(self, column: Rung | Feed | Junction) -> Site | None:
        if isinstance(column, Junction):
            return self._last_own_site(column)
        chain = (
            (*column.contacts, *column.load) if isinstance(column, Rung) else (column.source, *column.chain)
        )
        sites = {self._installation.sites[id] for id in ids_of(chain)}
        return sites.pop() if len(sites) == 1 else None

    def _last_own_site(self, junction: Junction) -> Site:
        """Returns where the upper wire meets cores that another ladder shows, on its way to a junction."""
        leading = (c.chain for c in self._columns if isinstance(c, Series) and c.end == junction.top)
        here = next((self._installation.sites[ids_of(chain)[-1]] for chain in leading), junction.site)
        net = self._netlist.written.find(junction.top.name)
        for core in self._installation.between(net, here, junction.site):
            if self._netlist.edges[core.id].circuit.ladder is not self._ladder:
                break
            here = core.end if core.start == here else core.start
        return here

    def _series(self, series: Series, before: Sequence[Column], after: Sequence[Column]) -> Iterator[Step]:
        rightwards = any(series.start in _nodes(column) for column in before) or any(
            series.end in _nodes(column) for column in after
        )
        for id in ids_of(series.chain)[:: 1 if rightwards else -1]:
            _, a, b, _ = self._netlist.written.edges[id]
            left, right = (a, b) if rightwards else (b, a)
            site = self._installation.sites[id]
            self._nets[series.lower] = left
            yield from self._go_to(site, series.under)
            piece = self._installation.piece
            yield Step(site, series.under, (InWire(id, piece(left, site), piece(right, site), series.lower),))
            self._nets[series.lower] = right

    def _go_to(self, site: Site, under: str | None) -> Iterator[Step]:
        """Yields the cores of both wires, cable by cable, and an empty step for each site that they pass."""
        here, self._site = self._site, site
        if here is None or here == site:
            return
        uppers = self._installation.between(self._nets[False], here, site)
        lowers = self._installation.between(self._nets[True], here, site) if True in self._nets else ()
        beside = {core.cable.hop: core for core in lowers}
        for core in uppers:
            pair = [self._core(core, here, lower=False)]
            if core.cable.hop in beside:
                pair.append(self._core(beside[core.cable.hop], here, lower=True))
            yield Step(None, under, tuple(pair))
            here = core.end if core.start == here else core.start
            if here != site:
                yield Step(here, under)

    def _core(self, core: Core, left: Site, *, lower: bool) -> InWire:
        right = core.end if core.start == left else core.start
        piece = self._installation.piece
        return InWire(core.id, piece(core.net, left), piece(core.net, right), lower)


def _meets_lower_wire(column: Column) -> bool:
    return column.lower if isinstance(column, Series) else not isinstance(column, Junction)


def _nodes(column: Column) -> tuple[Node, ...]:
    """Returns where the column meets the two wires."""
    if isinstance(column, Series):
        return column.start, column.end
    return (column.top,) if isinstance(column, Junction) else (column.top, column.bottom)
