"""One station, from its file to its proof. A stage is imported when it is first needed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, replace
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

from stelknop.findings import Finding, StationError, has_error
from stelknop.progress import begin
from stelknop.station.accept import accept, unused
from stelknop.words import LANGUAGES, Language

if TYPE_CHECKING:
    from stelknop.catalogue.glossary import Term
    from stelknop.catalogue.rules import Rule
    from stelknop.circuits.netlist import Netlist
    from stelknop.design.model import Design
    from stelknop.maps.importer import Imported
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
        return in_order(self.design.station, self._findings())

    def as_json(self) -> dict[str, Any]:
        """Returns the content of design.json."""
        from stelknop.summary.data import design_data

        return design_data(self.design, self.netlist, self.findings)

    def as_text(self) -> str:
        """Returns what `stelknop design` prints."""
        from stelknop.summary.text import design_text

        return design_text(self.as_json())

    def check(self, *, prove: bool = True) -> tuple[Finding, ...]:
        """Runs every route and proves the design. Returns the findings of all stages, errors too."""
        _, findings = validated(self, prove)
        return findings

    def prove(
        self, without: Iterable[str] = (), *, faults: bool = False, jobs: int | None = None
    ) -> dict[str, Any]:
        """Returns what `stelknop prove --json` prints.

        `without` has the ids of nokken to take out and of contacts to bridge. With `faults`, every single
        fault is tried too, in `jobs` processes. The default is one for each core.
        """
        from stelknop.verify.proof.verdict import prove

        check_jobs(jobs)
        machine = self._machine(without)
        result = prove(machine).as_json()
        if faults:
            from stelknop.verify.proof.faults import analyse

            result["faults"] = analyse(self.design, self.netlist, machine.without, jobs).as_json()
        return result

    def simulate(self, without: Iterable[str] = (), *, lang: str = "en") -> Session:
        """Returns a session with the frame at rest. Its `run` takes one line of a scenario."""
        from stelknop.verify.simulator.script import Session

        return Session(self._machine(without), _language(lang))

    def aiger(self, without: Iterable[str] = (), *, certificate: bool = False) -> bytes:
        """Returns the model that is proved, as binary AIGER.

        A `certificate` has the proof's invariant as one more output. Asking for one raises StationError
        unless the station is proved.
        """
        from stelknop.verify.proof.aiger import aiger
        from stelknop.verify.proof.certificate import certify

        machine = self._machine(without)
        return certify(machine) if certificate else aiger(machine)

    def wiring(self) -> dict[str, Any]:
        """Returns what `stelknop export --netlist` writes: the places, parts, wires and cables."""
        from stelknop.summary.wiring import wiring_data

        return wiring_data(self.design, self.netlist)

    def live(
        self, without: Iterable[str] = (), *, scenario: str | PathLike[str] | None = None, lang: str = "nl"
    ) -> bytes:
        """Returns the page that `stelknop live` writes. It plays the `scenario` file or a counterexample."""
        from stelknop.publish.live.page import live_page

        return live_page(self._machine(without), scenario, _language(lang))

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
    from stelknop.station.source import read_text

    return loads(read_text(path), fspath(path))


def loads(text: str, file: str = "<text>") -> Interlocking:
    """Designs the station in a text. `file` is what the findings call it."""
    from stelknop.station.reader import parse_draft

    begin("reading")
    draft = parse_draft(text, file)
    if draft.station is None or not draft.track_is_sound:
        raise StationError(draft.findings)
    if has_error(draft.findings):
        raise StationError(_with_design_errors(draft.station))
    return _designed(draft.station)


def import_map(
    path: str | PathLike[str],
    around: tuple[float, float],
    radius: float = 1500,
    *,
    progress: Callable[[float], None] | None = None,
) -> Imported:
    """Makes a station file from the track in an OpenStreetMap file, round a latitude and longitude.

    `radius` is in metres. `progress` is told which part of the map has been read, from 0 to 1.
    Raises StationError if the map cannot be read, or has no track there.
    """
    from stelknop.maps.extract import Location
    from stelknop.maps.importer import import_station

    spot = Location(*around)
    if not (abs(spot.latitude) <= 90 and abs(spot.longitude) <= 180):
        raise Misuse(
            f"{spot} is not on earth; give the latitude (up to 90) and then the longitude (up to 180)"
        )
    if not 50 <= radius <= 20_000:
        raise Misuse(f"the radius is in metres, from 50 to 20,000, and cannot be {radius:g}")
    return import_station(path, spot, radius, progress or (lambda _: None))


def explain(*ids: str) -> tuple[Rule, ...]:
    """Returns the rules with these ids, in any letter case. With no ids, it returns every rule."""
    from stelknop.catalogue.rules import rules

    known = rules()
    for id in ids:
        if id.upper() not in known:
            raise Misuse(_no_such_rule(id))
    return tuple(known[id.upper()] for id in ids or known)


def _no_such_rule(word: str) -> str:
    """Returns the message for a word that is no rule. It names the rule or term that was probably meant."""
    from stelknop.catalogue.glossary import spellings
    from stelknop.catalogue.rules import rules
    from stelknop.hints import nearest, unknown

    titled = [rule.id for rule in rules().values() if word.casefold() in rule.title.casefold().split()]
    if titled:
        return f"there is no rule {word}; did you mean {titled[0]}?"
    term = nearest(word, spellings())
    if term and not nearest(word, rules()):
        return f"there is no rule {word}; did you mean the term `{term}` in the glossary?"
    return unknown("rule", word.upper(), rules())


def glossary(word: str | None = None) -> tuple[Term, ...]:
    """Returns every term of the glossary, or only the one for `word`. An unknown word gives an empty tuple.

    A term is also found by its plural or its abbreviation, in any letter case and without its accents.
    """
    from stelknop.catalogue.glossary import look_up, terms

    if word is None:
        return terms()
    term = look_up(word)
    return (term,) if term else ()


def schema() -> dict[str, Any]:
    """Returns the JSON Schema of a station file. It asks for the documented letter case; `load` takes any."""
    from stelknop.catalogue.frames import Conventions, nok_numbers
    from stelknop.station.options import Overrides
    from stelknop.station.schema import station_schema

    return station_schema(catalogue=asdict(Conventions()) | {"nok_numbers": nok_numbers(Overrides())})


def _language(lang: str) -> Language:
    for language in LANGUAGES:
        if lang == language:
            return language
    raise Misuse(f"there is no language {lang!r}; choose from {', '.join(LANGUAGES)}")


def check_jobs(jobs: int | None) -> None:
    """Raises Misuse unless `jobs` is a number of processes, or None for the default."""
    if jobs is not None and jobs < 1:
        raise Misuse(f"jobs must be 1 or more, not {jobs}")


def validated(
    interlocking: Interlocking, prove: bool, jobs: int | None = 1
) -> tuple[Validation, tuple[Finding, ...]]:
    """Returns the validation, and the findings of all stages."""
    from stelknop.verify.proof.validate import validate

    station = interlocking.design.station
    validation = validate(interlocking.design, interlocking.netlist, prove, jobs)
    findings = (*interlocking._findings(), *validation.findings)
    if prove:  # without the proof, an entry under `accept` may be meant for a warning that was not looked for
        findings += unused(findings, station.accept)
    return validation, in_order(station, findings)


def _designed(station: Station, alone: frozenset[str] = frozenset()) -> Interlocking:
    """Designs and wires a station. The routes in `alone` share no knob.

    When a knob runs out of contact places, the design is made again with a knob for each of its routes.
    """
    from stelknop.circuits.places import Crowded
    from stelknop.circuits.wire import wire
    from stelknop.design.derive import derive

    earlier = station.findings
    try:
        begin("designing")
        design = derive(station, alone)
        earlier += design.findings
        begin("wiring")
        return Interlocking(design, wire(design))
    except StationError as error:
        if isinstance(error, Crowded) and not error.routes <= alone:
            return _designed(station, alone | error.routes)
        raise StationError(in_order(station, earlier + error.findings)) from None


def _with_design_errors(station: Station) -> tuple[Finding, ...]:
    """Returns the findings of a file that has errors, with those errors that its design has as well."""
    try:
        _designed(replace(station, findings=()))
    except StationError as error:
        errors = (finding for finding in error.findings if finding.severity == "error")
        return in_order(station, (*station.findings, *errors))
    return in_order(station, station.findings)


def in_order(station: Station, findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Returns the findings once each, in the order of the file, with accepted warnings as notes."""
    return tuple(sorted(set(accept(findings, station.accept))))
