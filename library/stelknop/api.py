"""One station, from its file to its proof. A stage is imported when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any

from stelknop.findings import Finding, StationError
from stelknop.station.accept import accept, unused

if TYPE_CHECKING:
    from stelknop.catalogue.rules import Rule
    from stelknop.circuits.netlist import Netlist
    from stelknop.design.model import Design
    from stelknop.station.model import Station
    from stelknop.verify.machine.machine import Machine
    from stelknop.verify.proof.validate import Validation
    from stelknop.verify.simulator.script import Session


class Misuse(ValueError):
    """An argument is wrong, whatever the station files hold."""


@dataclass(frozen=True)
class Interlocking:
    """A station with its frame and its circuits. `load` and `loads` make one."""

    design: Design
    netlist: Netlist

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The warnings and notes from reading, designing and wiring."""
        return _in_order(self.design.station, self._findings())

    def as_json(self) -> dict[str, Any]:
        """The content of design.json."""
        from stelknop.summary.data import design_data

        return design_data(self.design, self.netlist, self.findings)

    def as_text(self) -> str:
        from stelknop.summary.text import design_text

        return design_text(self.as_json())

    def check(self, *, prove: bool = True) -> tuple[Finding, ...]:
        """Runs every route and proves the design. Returns the findings of all stages, errors too."""
        return validated(self, prove)[1]

    def prove(self, without: Iterable[str] = (), *, faults: bool = False) -> dict[str, Any]:
        """What `prove --json` prints. `without` has the ids of nokken to take out and contacts to bridge."""
        from stelknop.verify.proof.verdict import prove

        machine = self._machine(without)
        result = prove(machine).as_json()
        if faults:
            from stelknop.verify.proof.faults import analyse

            result["faults"] = analyse(self.design, self.netlist, machine.without).as_json()
        return result

    def simulate(self, without: Iterable[str] = ()) -> Session:
        """The frame at rest. Its `run` takes one line of a scenario."""
        from stelknop.verify.simulator.script import Session

        return Session(self._machine(without))

    def aiger(self, without: Iterable[str] = ()) -> bytes:
        """The model that is proved, as binary AIGER."""
        from stelknop.verify.proof.aiger import aiger

        return aiger(self._machine(without))

    def live(
        self, without: Iterable[str] = (), *, scenario: str | PathLike[str] | None = None, lang: str = "nl"
    ) -> bytes:
        """The web page that `stelknop live` writes. It plays the `scenario` file, or any counterexample."""
        from stelknop.publish.live.page import live_page
        from stelknop.words import LANGUAGES

        if lang not in LANGUAGES:
            raise Misuse(f"there is no language {lang!r}; choose from {', '.join(LANGUAGES)}")
        return live_page(self._machine(without), scenario, lang)

    def _machine(self, without: Iterable[str]) -> Machine:
        from stelknop.verify.machine.assemble import UnknownPart, assemble

        try:
            return assemble(self.design, self.netlist, [without] if isinstance(without, str) else without)
        except UnknownPart as error:
            raise Misuse(str(error)) from None

    def _findings(self) -> tuple[Finding, ...]:
        return (*self.design.station.findings, *self.design.findings, *self.netlist.findings)


def load(path: str | PathLike[str]) -> Interlocking:
    """Designs the station in a file. Raises StationError if it has an error."""
    from stelknop.station.reader import read_station

    return _designed(read_station(path))


def loads(text: str, file: str = "<text>") -> Interlocking:
    """Designs the station in a text. `file` is what the findings call it."""
    from stelknop.station.reader import parse_station

    return _designed(parse_station(text, file))


def explain(*ids: str) -> tuple[Rule, ...]:
    """The rules with these ids, in any letter case, or with no ids all of them."""
    from stelknop.catalogue.rules import rules
    from stelknop.hints import unknown

    known = rules()
    for id in ids:
        if id.upper() not in known:
            titled = [rule.id for rule in known.values() if id.casefold() in rule.title.casefold().split()]
            hint = f"there is no rule {id}; did you mean {titled[0]}?" if titled else None
            raise Misuse(hint or unknown("rule", id.upper(), known))
    return tuple(known[id.upper()] for id in ids or known)


def validated(interlocking: Interlocking, prove: bool) -> tuple[Validation, tuple[Finding, ...]]:
    """The validation, and the findings of all stages."""
    from stelknop.verify.proof.validate import validate

    station = interlocking.design.station
    validation = validate(interlocking.design, interlocking.netlist, prove=prove)
    findings = (*interlocking._findings(), *validation.findings)
    idle = unused(findings, station.accept) if prove else ()  # the proof may have a warning of its own
    return validation, _in_order(station, findings + idle)


def _designed(station: Station, alone: frozenset[str] = frozenset()) -> Interlocking:
    """When a knob runs out of places, the design is made again with a knob for each of its routes."""
    from stelknop.circuits.places import Crowded
    from stelknop.circuits.wire import wire
    from stelknop.design.derive import derive

    earlier = station.findings
    try:
        design = derive(station, alone)
        earlier += design.findings
        return Interlocking(design, wire(design))
    except StationError as error:
        if isinstance(error, Crowded) and not error.routes <= alone:
            return _designed(station, alone | error.routes)
        raise StationError(_in_order(station, earlier + error.findings)) from None


def _in_order(station: Station, findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(set(accept(findings, station.accept))))
