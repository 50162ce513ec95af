"""Proves a machine safe, or finds a scenario that shows that it is not."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from stelknop.verify.exercise import exercise
from stelknop.verify.guesses import Guesses, HarmSeen
from stelknop.verify.induction import Outcome, induct
from stelknop.verify.lemmas.spare import spare_lemmas
from stelknop.verify.machine import Command, Machine
from stelknop.verify.refute import refute
from stelknop.verify.scenario import Scenario, scenario_of
from stelknop.verify.simulator import Refused

Verdict = Literal["proved", "unsafe", "unknown"]

_FEW_ROUNDS = 3
_MOST_ROUNDS = 40


@dataclass(frozen=True)
class Result:
    """`survives_noodknop` is True when the property is proved with the noodknoppen in use too."""

    name: str
    text: str
    verdict: Verdict
    survives_noodknop: bool


@dataclass(frozen=True)
class Proof:
    """`runs` has each route's commands from rest to rest, `stuck` the reason for each route that has none.

    `reason` says what goes wrong, or why the verdict is unknown. `scenario` is a script, when it is unsafe.
    """

    verdict: Verdict
    properties: tuple[Result, ...]
    assumptions: tuple[str, ...]
    runs: Mapping[str, tuple[Command, ...]]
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
    runs, stuck = exercise(machine)
    results = tuple(
        Result(
            prop.name,
            prop.text,
            "unsafe"
            if scenario and scenario.property == prop.name
            else "proved"
            if prop.name in outcome.proved
            else "unknown",
            prop.name in outcome.proved
            and (prop.name in outcome.despite_noodknop or not _has_noodknop(machine)),
        )
        for prop in machine.properties
    )
    if scenario:
        return Proof("unsafe", results, machine.assumptions, runs, stuck, scenario.says, scenario.text())
    reasons = [f"the lemma '{name}' does not hold" for name in outcome.wrong]
    reasons += (
        f"{result.name} is neither proved nor refuted" for result in results if result.verdict != "proved"
    )
    reasons += (f"route {route} cannot be worked: {why}" for route, why in stuck.items())
    return Proof(
        "unknown" if reasons else "proved", results, machine.assumptions, runs, stuck, next(iter(reasons), "")
    )


def _has_noodknop(machine: Machine) -> bool:
    return any(event.actor == "sealed" for event in machine.events)


def decide(machine: Machine, *, noodknop: bool = True) -> tuple[Outcome, Scenario | None]:
    """The safety properties alone. The cheap ways to an answer come first."""

    def complete(outcome: Outcome) -> bool:
        return len(outcome.proved) == len(machine.properties)

    first = induct(machine, 1, noodknop=noodknop)
    if complete(first):
        return first, None
    helped = replace(machine, lemmas=machine.lemmas + spare_lemmas(machine))
    if complete(second := induct(helped, _FEW_ROUNDS, noodknop=noodknop)):
        return second, None
    try:
        if scenario := refute(machine, first.doubts, thorough=False):
            return second, scenario
        if complete(last := induct(helped, _MOST_ROUNDS, Guesses(machine), noodknop=noodknop)):
            return last, None
        return last, refute(machine, first.doubts + last.doubts, thorough=True)
    except HarmSeen as harm:
        return second, scenario_of(machine, harm.trace)
    except Refused:  # the relays never settle
        return second, None
