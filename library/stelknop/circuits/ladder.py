"""A circuit of two wires with rungs between them, as a codelijn and a track circuit are.

A ladder is written once, column by column. Both its rungs in the netlist and its drawing follow from that.
"""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from stelknop.circuits.elements import Chain, Fitting, Node
from stelknop.circuits.sites import Site
from stelknop.design.atb.model import Block, Leg
from stelknop.records import record


@record(kw_only=True)
class _Column:
    """`under` is the section that it belongs to, if it belongs to one."""

    under: str | None = None


@record
class Series(_Column):
    """Elements in a row in the upper wire, or in the `lower` one. The current runs from `start` to `end`."""

    start: Node
    chain: Chain  # without parallel branches
    end: Node
    lower: bool = False

    def rungs(self) -> Iterator[Chain]:
        yield self.start, *self.chain, self.end


@record
class Rung(_Column):
    """From the upper wire over `contacts` and through a `load` to the lower wire.

    `link` names the net between the contacts and the load. A rung without a load ends there.
    """

    top: Node
    contacts: Chain
    load: Chain
    bottom: Node
    link: Node | None = None

    def rungs(self) -> Iterator[Chain]:
        link = (self.link,) if self.link else ()
        load = (*self.load, self.bottom) if self.load else ()
        yield self.top, *self.contacts, *link, *load


@record
class Feed(_Column):
    """A transformer or a rectifier, whose output reaches the upper wire through `chain`.

    Each of the `primaries` leads from a supply to its `inlet`, and a `suppressor` stands across that.
    """

    primaries: tuple[Chain, ...]
    inlet: Node
    source: Fitting
    chain: Chain
    top: Node
    suppressor: Fitting | None = None

    @property
    def bottom(self) -> Node:
        return self.source.others[-1]

    def rungs(self) -> Iterator[Chain]:
        for primary in self.primaries:
            yield *primary, self.inlet
        yield self.inlet, self.source, *self.chain, self.top
        if self.suppressor:
            yield self.inlet, self.suppressor, self.source.others[0]


@record
class Junction(_Column):
    """Where the upper wire joins that of another ladder."""

    top: Node
    site: Site

    def rungs(self) -> Iterator[Chain]:
        yield from ()


Column: TypeAlias = Series | Rung | Feed | Junction


class Joint(NamedTuple):
    """An insulated joint, `x` metres along the line, and the cabinet that serves it."""

    x: int
    cabinet: Site


@record
class Ladder:
    """Its `columns` from left to right.

    A codelijn also has the `legs` that it runs along, their `joints`, and the `blocks` that it serves.
    """

    columns: tuple[Column, ...]
    legs: tuple[Leg, ...] = ()
    joints: tuple[Joint, ...] = ()
    blocks: tuple[Block, ...] = ()

    def rungs(self) -> Iterator[Chain]:
        for column in self.columns:
            yield from column.rungs()
