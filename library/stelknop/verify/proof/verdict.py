"""Proves a machine safe, or finds a scenario that shows that it is not."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.decide import decide
from stelknop.verify.simulator.exercise import Runs, exercise

Verdict = Literal["proved", "unsafe", "unknown"]


@dataclass(frozen=True)
class Result:
    """`survives_noodknop` is True when the property is proved with the noodknoppen in use too."""

    name: str
    text: str
    verdict: Verdict
    survives_noodknop: bool


@dataclass(frozen=True)
class Proof:
    """`runs` has each route's steps from rest to rest, `stuck` the reason for each route that has none.

    `reason` says what goes wrong, or why the verdict is unknown. `scenario` is a script, when it is unsafe.
    """

    verdict: Verdict
    properties: tuple[Result, ...]
    assumptions: tuple[str, ...]
    runs: Runs
    stuck: Mapping[str, str]
    reason: str = ""
    scenario: str | None = None

    def as_json(self) -> dict[str, Any]:
        found = {
            "verdict": self.verdict,
            "properties": [vars(result) for result in self.properties],
            "assumptions": list(self.assumptions),
            "routes_worked": list(self.runs),
            "routes_stuck": dict(self.stuck),
        }
        extras = {"reason": self.reason, "scenario": self.scenario}
        return found | {key: value for key, value in extras.items() if value}


def prove(machine: Machine) -> Proof:
    """`proved` needs every safety property, and every route worked from rest to rest."""
    outcome, scenario = decide(machine)
    runs, stuck = exercise(machine, watch=len(outcome.proved) < len(machine.properties))
    has_noodknop = any(event.actor == "sealed" for event in machine.events)
    survivors = outcome.proved & outcome.despite_noodknop if has_noodknop else outcome.proved
    verdicts: dict[str, Verdict] = dict.fromkeys(outcome.proved, "proved")
    if scenario:
        verdicts[scenario.property] = "unsafe"
    results = tuple(
        Result(prop.name, prop.text, verdicts.get(prop.name, "unknown"), prop.name in survivors)
        for prop in machine.properties
    )
    if scenario:
        return Proof("unsafe", results, machine.assumptions, runs, stuck, scenario.says, scenario.text())
    reasons = [f"the lemma '{name}' does not hold" for name in outcome.wrong]
    reasons += (f"{r.name} is neither proved nor refuted" for r in results if r.verdict != "proved")
    reasons += (f"route {route} cannot be worked: {why}" for route, why in stuck.items())
    return Proof(
        "unknown" if reasons else "proved", results, machine.assumptions, runs, stuck, "".join(reasons[:1])
    )
