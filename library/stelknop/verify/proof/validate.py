"""Whether a design works and is safe, as findings."""

from collections.abc import Iterator

from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.findings import Finding, Findings
from stelknop.records import record
from stelknop.station import crossings
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof import verdict
from stelknop.verify.proof.verdict import Proof, cannot_be_worked
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.exercise import Runs, exercise
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.stepping import Simulator
from stelknop.words import Words

_CURE_AS_BUILT = Words("; verbeter `frame.locking`", "; correct `frame.locking`")
_CURE_DERIVED = Words(
    "; vereenvoudig het emplacement daar, en meld dit bestand",
    "; simplify the layout there, and report this file",
)


@record
class Validation:
    """`runs` has the steps that take each route from rest to rest."""

    findings: tuple[Finding, ...]
    machine: Machine
    runs: Runs
    proof: Proof | None


def validate(design: Design, netlist: Netlist, prove: bool = True, jobs: int | None = 1) -> Validation:
    """Without the proof, each conflicting pair is tried in the simulator instead."""
    machine, findings, station = assemble(design, netlist), Findings(), design.station
    proof = verdict.prove(machine, jobs) if prove else None
    runs, stuck = (proof.runs, proof.stuck) if proof else exercise(machine)
    as_built = [post.frame for post in station.posts if post.frame.locking]
    place = as_built[0].place if as_built else station.place
    cure = _CURE_AS_BUILT if as_built else _CURE_DERIVED
    if proof is None:
        for first, second in _set_together(machine):
            message = Words(
                f"{first} en {second} zijn strijdig, maar kunnen tegelijk worden ingesteld",
                f"{first} and {second} conflict, but can be set together",
            )
            findings.error(place, "PR1", message + cure)
    elif proof.verdict == "unsafe":
        where = Words("; `stelknop prove` toont het scenario", "; `stelknop prove` prints the scenario")
        findings.error(place, "PR1", Words("onveilig: ", "unsafe: ") + proof.reason + where + cure)
    elif proof.verdict == "unknown" and any(crossings.unexplained_crossings(station.track)):
        cure_there = Words.alike("; ") + crossings.CURE
        findings.error(
            station.place, "PR2", Words("niet bewezen: ", "not proved: ") + proof.reason + cure_there
        )
    elif proof.verdict == "unknown" and not stuck:
        findings.error(place, "PR2", Words("niet bewezen: ", "not proved: ") + proof.reason + cure)
    for route, hindrance in stuck.items():
        findings.error(design.routes[route].place, "PR3", cannot_be_worked(route, hindrance) + cure)
    return Validation(tuple(findings), machine, runs, proof)


def _after_setting(machine: Machine, state: int, route: str) -> int | None:
    """Returns the state with this route laid and its knob off 0°, or None if that is refused."""
    sim = Simulator(machine, state, settled=True)
    try:
        actions.perform(sim, Command(Verb.LAY, route))
        for consent in machine.design.instrument.consents_for(route):
            actions.perform(sim, Command(Verb.TURN, route, 90, post=consent.giver))
            actions.perform(sim, Command(Verb.WORK, consent.sending))
        sim.do(Command(Verb.TURN, route, machine.design.knob_of(route).stops[0]))
    except Refused:
        return None
    return sim.state


def _set_together(machine: Machine) -> Iterator[tuple[str, str]]:
    at_rest = Simulator(machine)
    at_rest.settle()
    for first, route in machine.design.routes.items():
        state = _after_setting(machine, at_rest.state, first)
        if state is None:
            continue
        for second in route.conflicts:
            if first < second and _after_setting(machine, state, second) is not None:
                yield first, second
