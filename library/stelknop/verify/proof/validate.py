"""Whether a design works and is safe, as findings."""

from dataclasses import dataclass

from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.findings import Finding, Findings
from stelknop.verify.machine.assemble import assemble
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof import verdict as proving
from stelknop.verify.proof.verdict import Proof
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.exercise import Runs, exercise
from stelknop.verify.simulator.script import Session
from stelknop.verify.simulator.stepping import Refused, Simulator


@dataclass(frozen=True)
class Validation:
    """`runs` has the steps that take each route from rest to rest."""

    findings: tuple[Finding, ...]
    machine: Machine
    runs: Runs
    proof: Proof | None


def validate(design: Design, netlist: Netlist, prove: bool = True) -> Validation:
    """Without the proof, each conflicting pair is tried in the simulator instead."""
    machine, findings = assemble(design, netlist), Findings()
    proof = proving.prove(machine) if prove else None
    runs, stuck = (proof.runs, proof.stuck) if proof else exercise(machine)
    station = design.station
    place = station.frame.place if station.frame.locking else station.place
    cure = (
        "correct `frame.locking`"
        if station.frame.locking
        else "simplify the layout there, and report this file"
    )
    if proof and proof.verdict == "unsafe":
        findings.error(place, "PR1", f"unsafe: {proof.reason}; `stelknop prove` prints the scenario; {cure}")
    elif proof and proof.verdict == "unknown" and not stuck:
        findings.error(place, "PR2", f"not proved: {proof.reason}; {cure}")
    for route, why in stuck.items():
        findings.error(design.routes[route].place, "PR3", f"route {route} cannot be worked: {why}; {cure}")
    for first, second in _set_together(machine) if not proof else ():
        findings.error(place, "PR1", f"{first} and {second} conflict, but can be set together; {cure}")
    return Validation(tuple(findings), machine, runs, proof)


def _set(session: Session, route: str) -> int | None:
    """The state with this route laid and its knob off 0°, or None if that is refused."""
    sim, design = session.sim, session.sim.machine.design
    try:
        for command in actions.preparing(sim, route):
            session.do(command)
        sim.do(("turn", route, "90" if design.station.mechanical else "10"))
    except Refused:
        return None
    return sim.state


def _set_together(machine: Machine) -> list[tuple[str, str]]:
    session, pairs = Session(machine), []
    rest = session.sim.state
    for first, route in machine.design.routes.items():
        session.sim = Simulator(machine, rest, settled=True)
        state = _set(session, first)
        for second in route.conflicts if state is not None else ():
            session.sim = Simulator(machine, state, settled=True)
            if first < second and _set(session, second) is not None:
                pairs.append((first, second))
    return pairs
