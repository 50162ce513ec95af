"""Proves a machine safe, or finds a scenario that shows that it is not."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from stelknop.verify.exercise import exercise, journey
from stelknop.verify.guesses import Guesses, Harm
from stelknop.verify.induction import Outcome, induct
from stelknop.verify.machine import Command, Machine, unit_scope
from stelknop.verify.scenario import Scenario, scenario_of
from stelknop.verify.simulator import Refused
from stelknop.verify.slices import Depth, Slice, explore

Verdict = Literal["proved", "unsafe", "unknown"]

_MOST_STATES = 400_000
_SLICE_STATES = 40_000
_DEPTHS: tuple[Depth, ...] = ("onward", "plain", "full")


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
    """The safety properties alone."""
    try:
        guesses = Guesses(machine)
        try:
            outcome = induct(machine, guesses, noodknop=noodknop)
        except Harm as harm:
            return Outcome(), scenario_of(machine, harm.trace)
        if outcome.wrong:
            outcome.proved.clear()
        if len(outcome.proved) == len(machine.properties):
            return outcome, None
        return outcome, _refute(machine, outcome, guesses)
    except Refused:  # the relays never settle
        return Outcome(), None


def _refute(machine: Machine, outcome: Outcome, guesses: Guesses) -> Scenario | None:
    suspects = list(dict.fromkeys(_suspects(machine, outcome, guesses)))
    for depth in _DEPTHS:
        budget = _MOST_STATES // len(_DEPTHS)
        for part in suspects:
            if budget > 0:
                explored = explore(machine, part, depth, _SLICE_STATES)
                budget -= len(explored.states)
                if explored.harm is not None and (scenario := scenario_of(machine, explored.harm)):
                    return scenario
    return None


def _suspects(machine: Machine, outcome: Outcome, guesses: Guesses) -> Iterator[Slice]:
    """Slices around each failed check: first as the check names them, then wider."""
    design = machine.design
    units = {unit_scope(unit.name): unit.name for unit in design.units.values()}
    named: dict[Slice, None] = {}
    for bits, scope in dict.fromkeys(outcome.doubts):
        writers = (e.scope for e in machine.events if (e.sets | e.clears) & bits and e.command[0] != "turn")
        about = {*scope, *(name for other in writers if len(other) == 1 for name in other)}
        routes = {step for route in about & design.routes.keys() for step in journey(design, route)}
        if routes:
            named[Slice(frozenset(routes), frozenset(units[name] for name in about if name in units))] = None
    yield from sorted(named, key=lambda part: len(part.routes) + len(part.units))
    for part in named:
        for route in (route for route in design.routes if route in part.routes):
            for unit in design.needs[route]:
                yield Slice(frozenset(journey(design, route)), frozenset({unit.name}))
    for part in named:
        yield Slice(part.routes.union(*(group for group in guesses.bits if group & part.routes)))
