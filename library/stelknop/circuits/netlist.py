"""Circuits as series and parallel chains, and the graph that follows from that shape."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from stelknop.catalogue.electrics import Winding
from stelknop.catalogue.provenance import Provenance
from stelknop.circuits.identity import PartId, Role
from stelknop.circuits.states import Armature, State
from stelknop.design.atb.model import End
from stelknop.findings import Finding

SEALED = "verzegeld"  # the note on the contact of a noodknop

# How a part is built. The comments name its type of state.
PartKind = Literal[
    "knob",  # Angle
    "point knob",  # Blades
    "blades",  # Blades
    "magnet",  # Armature
    "relay",  # Armature
    "motorrelais",  # Armature
    "arm",  # Aspect
    "motor",  # Travel
    "track",  # Occupancy
    "button",  # Push
    "lock",  # Locked
    "barrier",  # Booms
    "venster",  # Window: the ankercontact and the coil
    "werkcontact",  # Push
    "afzetcontact",  # Window
    "transmitter",  # Armature, though it is always pulsing
]
ARMATURES: tuple[PartKind, ...] = ("magnet", "relay", "motorrelais")


@dataclass(frozen=True, kw_only=True)
class Part:
    """Something with contacts or a coil.

    `id` says what it is for, and prints as its name in scripts.
    `label` is the short text on the sheets, `title` the full Dutch name.
    `field` is where it sits in the frame, `venster` the venster that it belongs to.
    `rest` is the value of its state at rest.
    """

    id: PartId
    kind: PartKind
    label: str
    title: str
    rule: str
    provenance: Provenance
    rest: int = 0
    field: int | None = None
    venster: str | None = None
    type: str = ""  # as ordered, such as "A-magneet"
    code: int | None = None  # the pulses a minute of a codetransmitter

    @property
    def role(self) -> Role:
        return self.id.role

    @property
    def subject(self) -> str:
        return self.id.subject


@dataclass(frozen=True, kw_only=True)
class Contact:
    """Closed while its part is in one of the `closed` states.

    `number` is a wisselstraatcontact's place, or a magnet contact's first spring. `use` is the row of the
    contact table that a knob's contact belongs in; None for the knob's own motor contacts.
    """

    id: str
    part: PartId
    closed: frozenset[State]
    note: str = ""  # such as "30°"
    use: str | None = None
    number: int | None = None
    beugel: int | None = None


@dataclass(frozen=True, kw_only=True)
class Coil:
    """A winding that drives its part to state `drives`."""

    id: str
    part: PartId
    winding: Winding
    drives: State = Armature.UP

    @property
    def ohms(self) -> float:
        return self.winding.ohms


@dataclass(frozen=True, kw_only=True)
class Fitting:
    """An element that always conducts. `value` is in ampères for a fuse, in ohms for the others."""

    id: str
    kind: Literal["fuse", "resistor", "lamp", "wekker", "rectifier", "transformer"]
    label: str
    value: float
    feed: End | None = None  # the end of a section, if this is the load through which code enters it there


@dataclass(frozen=True, kw_only=True)
class Cable:
    """One conductor between the post and the field: `cores` cores of `area` mm² side by side."""

    id: str
    to: str
    metres: int
    area: float = 0.0
    cores: int = 1


@dataclass(frozen=True)
class Node:
    """A named terminal. All nodes of one name are one net, on whatever rung they stand."""

    name: str


@dataclass(frozen=True)
class Pole(Node):
    """A terminal of a source. `volts` is 0 on the side that the current returns to."""

    volts: float
    kind: Literal["battery", "ac", "inductor", "return", "earth"]
    of_inductor: bool = False  # it is either terminal of an inductor


@dataclass(frozen=True)
class Parallel:
    """Branches that part and join again."""

    branches: tuple["Chain", ...]


@dataclass(frozen=True)
class Fork:
    """Branches that part for good. A fork is last in its chain, and each branch ends in a node or a fork."""

    branches: tuple["Chain", ...]


Element: TypeAlias = Contact | Coil | Fitting | Cable
Item: TypeAlias = Element | Node | Parallel | Fork
Chain: TypeAlias = tuple[Item, ...]


@dataclass(frozen=True, kw_only=True)
class Circuit:
    """One diagram. Each rung starts at a node and ends in a node or a fork; a node in between is a tap.

    `kind` is the Dutch name of the standard circuit. One that is not `drawn` is left off the sheets (MS3).
    """

    kind: str
    title: str
    rule: str
    provenance: Provenance
    rungs: tuple[Chain, ...]
    drawn: bool = True


class Edge(NamedTuple):
    """An element between net `a`, on the side where its rung starts, and net `b`."""

    element: Element
    a: str
    b: str
    circuit: Circuit


class CoilCurrent(NamedTuple):
    """What a coil gets along its weakest path."""

    coil: str
    amps: float
    volts: float


@dataclass(frozen=True, kw_only=True)
class Netlist:
    parts: Mapping[str, Part]
    circuits: tuple[Circuit, ...]
    readings: tuple[CoilCurrent, ...] = ()
    findings: tuple[Finding, ...] = ()

    @cached_property
    def edges(self) -> dict[str, Edge]:
        """Every element by its id. A net is named after a node on it, or else an element that feeds it."""
        nets = _Nets()
        for circuit in self.circuits:
            for rung in circuit.rungs:
                nets.lay(rung, None, circuit)
        return {e.element.id: e._replace(a=nets.find(e.a), b=nets.find(e.b)) for e in nets.edges}

    @cached_property
    def poles(self) -> dict[str, Pole]:
        rungs = (rung for circuit in self.circuits for rung in circuit.rungs)
        return {item.name: item for rung in rungs for item in leaves(rung) if isinstance(item, Pole)}

    def rewired(self, change: Callable[[Element], Chain]) -> "Netlist":
        """The same netlist with each element replaced by a chain."""
        circuits = (
            replace(circuit, rungs=tuple(_rewire(rung, change) for rung in circuit.rungs))
            for circuit in self.circuits
        )
        return replace(self, circuits=tuple(circuits))


def leaves(chain: Chain) -> Iterator[Element | Node]:
    for item in chain:
        if isinstance(item, Parallel | Fork):
            for branch in item.branches:
                yield from leaves(branch)
        else:
            yield item


def _rewire(chain: Chain, change: Callable[[Element], Chain]) -> Chain:
    items: list[Item] = []
    for item in chain:
        if isinstance(item, Parallel | Fork):
            items.append(type(item)(tuple(_rewire(branch, change) for branch in item.branches)))
        elif isinstance(item, Node):
            items.append(item)
        else:
            items += change(item)
    return tuple(items)


class _Nets:
    """Union-find over net names. A pole's name wins over a node's, and a node's over an element's."""

    def __init__(self) -> None:
        self.edges: list[Edge] = []
        self._parent: dict[str, str] = {}
        self._rank: dict[str, int] = {}

    def find(self, net: str) -> str:
        while net in self._parent:
            net = self._parent[net]
        return net

    def _join(self, a: str, b: str) -> str:
        keep, drop = self.find(a), self.find(b)
        if self._rank.get(drop, 0) > self._rank.get(keep, 0):
            keep, drop = drop, keep
        if keep != drop:
            self._parent[drop] = keep
        return keep

    def lay(self, chain: Chain, net: str | None, circuit: Circuit) -> str:
        """Adds the chain behind `net`, and returns the net at its end."""
        for item in chain:
            if isinstance(item, Node):
                self._rank[item.name] = 2 if isinstance(item, Pole) else 1
                net = item.name if net is None else self._join(net, item.name)
            elif net is None:
                raise ValueError(f"a rung of {circuit.title} does not start at a node")
            elif isinstance(item, Parallel):
                ends = [self.lay(branch, net, circuit) for branch in item.branches]
                for end in ends:
                    net = self._join(ends[0], end)
            elif isinstance(item, Fork):
                for branch in item.branches:
                    self.lay(branch, net, circuit)
            else:
                self.edges.append(Edge(item, net, f"{item.id} >", circuit))
                net = f"{item.id} >"
        return net or ""
