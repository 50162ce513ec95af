"""The circuits of a design, with the graph and the cables that follow from them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import field, replace
from functools import cached_property
from typing import NamedTuple

from stelknop.circuits.cables import Size
from stelknop.circuits.elements import (
    Chain,
    Circuit,
    Coil,
    Contact,
    Edge,
    Equipment,
    Fitting,
    Fork,
    Item,
    Node,
    Parallel,
    Part,
    Pole,
)
from stelknop.circuits.installation import Installation
from stelknop.circuits.nets import Nets
from stelknop.findings import Finding
from stelknop.records import record

Change = Callable[[Contact | Coil | Fitting], Chain]


class CoilCurrent(NamedTuple):
    """What a coil gets along its weakest path."""

    coil: str
    amps: float
    volts: float


@record(kw_only=True)
class Netlist:
    """`sizes` has the size of each conductor in a cable, by its id.

    With `paired`, the numbers of the wisselstraatcontacten are those of their terminals (CT1).
    """

    parts: Mapping[str, Part]
    circuits: tuple[Circuit, ...]
    equipment: tuple[Equipment, ...] = ()
    paired: bool = False
    sizes: Mapping[str, Size] = field(default_factory=dict)
    readings: tuple[CoilCurrent, ...] = ()
    findings: tuple[Finding, ...] = ()

    @cached_property
    def written(self) -> Nets:
        """The circuits as they are written, without cores."""
        return Nets(self.circuits)

    @cached_property
    def installation(self) -> Installation:
        return Installation(self.written, self.parts, self.sizes)

    @property
    def edges(self) -> dict[str, Edge]:
        """Every element by its id, the cores too."""
        return self.installation.edges

    @property
    def poles(self) -> dict[str, Pole]:
        return self.installation.poles

    def numbers_are_terminals(self, part: str) -> bool:
        """Returns whether a contact of this part has two numbers, one for each of its ends."""
        return self.paired or self.parts[part].kind != "knob"

    def sized(self, sizes: Mapping[str, Size]) -> "Netlist":
        """Returns the same netlist with conductors of these sizes."""
        return self._lent_to(replace(self, sizes=sizes), self.installation.resized(sizes))

    def with_readings(self, readings: Iterable[CoilCurrent]) -> "Netlist":
        return self._lent_to(replace(self, readings=tuple(readings)), self.installation)

    def with_findings(self, findings: Iterable[Finding]) -> "Netlist":
        return self._lent_to(replace(self, findings=tuple(findings)), self.installation)

    def _lent_to(self, other: "Netlist", installation: Installation) -> "Netlist":
        """Returns another netlist of the same circuits, which then need not work out their graph again."""
        vars(other).update(written=self.written, installation=installation)
        return other

    def rewired(self, change: Change) -> "Netlist":
        """The same netlist with each written element replaced by a chain."""
        circuits = (
            replace(circuit, rungs=tuple(_rewire(rung, change) for rung in circuit.rungs))
            for circuit in self.circuits
        )
        return replace(self, circuits=tuple(circuits))


def _rewire(chain: Chain, change: Change) -> Chain:
    items: list[Item] = []
    for item in chain:
        if isinstance(item, Parallel | Fork):
            items.append(type(item)(tuple(_rewire(branch, change) for branch in item.branches)))
        elif isinstance(item, Node):
            items.append(item)
        else:
            items += change(item)
    return tuple(items)
