"""A proof in a form that another tool can check, without having to find it."""

from stelknop.findings import Findings, StationError
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.aiger import aiger
from stelknop.verify.proof.verdict import prove
from stelknop.words import Words


def certify(machine: Machine) -> bytes:
    """Returns the model with the invariant of its proof. Raises StationError unless it is proved."""
    proof = prove(machine)
    if proof.verdict == "proved":
        return aiger(machine, proof.outcome)
    opening = Words(
        "er is geen certificaat, want het station is niet bewezen: ",
        "there is no certificate, because the station is not proved: ",
    )
    cure = Words("; `stelknop prove` zegt meer", "; `stelknop prove` says more")
    findings = Findings()
    rule = "PR1" if proof.verdict == "unsafe" else "PR2"
    findings.error(machine.design.station.place, rule, opening + proof.reason + cure)
    raise StationError(findings)
