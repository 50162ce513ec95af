"""What each single fault would do. A fault is there from rest, and stays."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, NamedTuple

from stelknop.circuits.netlist import Contact, Fitting, Netlist
from stelknop.design.model import Design
from stelknop.pool import in_batches
from stelknop.verify.machine.assemble import assemble, with_faults
from stelknop.verify.machine.machine import Command, Fault, Machine
from stelknop.verify.proof.decide import decide
from stelknop.verify.proof.groups import Owners, group_bits
from stelknop.verify.proof.refute import BRIEF
from stelknop.verify.proof.scenario import Scenario
from stelknop.verify.simulator.exercise import exercise
from stelknop.verify.simulator.stepping import RESTLESS

Effect = Literal["harmless", "safe failure", "dangerous", "undecided"]
EFFECTS: tuple[Effect, ...] = ("dangerous", "undecided", "safe failure", "harmless")

_AT_LEAST_ONCE = "block-at-least-once"


class _Effect(NamedTuple):
    effect: Effect
    detail: str = ""
    property: str = ""
    commands: tuple[Command, ...] = ()


@dataclass(frozen=True)
class FaultOutcome:
    """`accepted`: whether the period's practice lived with a dangerous fault; `practice` says why."""

    fault: str
    target: str
    effect: Effect
    detail: str
    scenario: str | None = None
    accepted: bool | None = None
    practice: str = ""


@dataclass(frozen=True)
class FaultReport:
    outcomes: tuple[FaultOutcome, ...]

    @property
    def counts(self) -> dict[Effect, int]:
        counts = Counter(outcome.effect for outcome in self.outcomes)
        return {effect: counts[effect] for effect in EFFECTS}

    def as_json(self) -> dict[str, Any]:
        return {"counts": self.counts, "outcomes": [vars(outcome) for outcome in self.outcomes]}


def single_faults(netlist: Netlist) -> Iterator[Fault]:
    for id, (element, *_) in netlist.edges.items():
        yield Fault("broken", id)
        if isinstance(element, Contact):
            yield Fault("bridged", id)
    for part in netlist.parts.values():
        if part.kind in ("relay", "magnet", "motorrelais"):
            yield from (Fault("down", part.id), Fault("up", part.id))


def analyse(
    design: Design, netlist: Netlist, without: Sequence[str] = (), jobs: int | None = None
) -> FaultReport:
    """Breaks that cut the same paths are one case. Each case gets a proof of its own."""
    machine = assemble(design, netlist, without)
    through: dict[str, list[int]] = {}
    for i, path in enumerate(machine.paths):
        for element in path.elements:
            through.setdefault(element.id, []).append(i)
    cases: dict[object, Fault] = {}
    case_of = {
        fault: cases.setdefault(
            tuple(through.get(fault.target, ())) if fault.kind == "broken" else fault, fault
        )
        for fault in single_faults(netlist)
    }
    distinct, effects_of = list(cases.values()), partial(_effects, machine, group_bits(machine))
    found = in_batches(effects_of, distinct, jobs)
    effects = dict(found)
    outcomes = (_outcome(machine, fault, effects[case]) for fault, case in case_of.items())
    return FaultReport(tuple(sorted(outcomes, key=lambda outcome: EFFECTS.index(outcome.effect))))


def _effects(machine: Machine, owners: Owners, faults: Sequence[Fault]) -> list[tuple[Fault, _Effect]]:
    known: dict[object, _Effect] = {}
    found = []
    for fault in faults:
        faulty = with_faults(machine, [fault])
        if faulty.events not in known:
            known[faulty.events] = effect_of(faulty, owners)
        found.append((fault, known[faulty.events]))
    return found


def effect_of(machine: Machine, owners: Owners) -> _Effect:
    outcome, scenario = decide(machine, noodknop=False, budget=BRIEF, owners=owners)
    if scenario and scenario.property == _AT_LEAST_ONCE:
        others = tuple(prop for prop in machine.properties if prop.name != _AT_LEAST_ONCE)
        worse = effect_of(replace(machine, properties=others), owners)
        if worse.effect in ("dangerous", "undecided"):
            return worse
    if scenario:
        return _Effect("dangerous", scenario.says, scenario.property, scenario.commands)
    if len(outcome.proved) < len(machine.properties):
        return _Effect("undecided", "neither proved safe nor refuted")
    for route, why in exercise(machine, watch=False)[1].items():
        # The proof lets nobody act until the relays have settled, so it says nothing if they never do.
        return _Effect("undecided" if RESTLESS in why else "safe failure", f"{route}: {why}")
    return _Effect("harmless")


def _outcome(machine: Machine, fault: Fault, found: _Effect) -> FaultOutcome:
    element = machine.netlist.edges[fault.target].element if fault.kind in ("broken", "bridged") else None
    blown = isinstance(element, Fitting) and element.kind == "fuse"
    words = {"broken": "blown fuse" if blown else "broken wire", "bridged": "bridged contact"}
    kind = (words | {"down": "fails to pick up", "up": "fails to drop"})[fault.kind]
    if found.effect == "harmless" and fault.kind == "broken":
        lit = (path.elements for path in machine.paths if any(e.id == fault.target for e in path.elements))
        if any(isinstance(e, Fitting) and e.kind == "lamp" for elements in lit for e in elements):
            found = _Effect("safe failure", "a signal is dark")
    if found.effect != "dangerous":
        return FaultOutcome(kind, fault.target, found.effect, found.detail)
    verb = {"broken": "break", "bridged": "bridge"}.get(fault.kind)
    cause = (verb, fault.target) if verb else ("stick", fault.target, fault.kind)
    scenario = Scenario(found.commands, found.property, found.detail).text([cause])
    return FaultOutcome(
        kind, fault.target, "dangerous", found.detail, scenario, *_practice(machine, fault, found)
    )


def _practice(machine: Machine, fault: Fault, found: _Effect) -> tuple[bool | None, str]:
    """None where the texts do not say."""
    if found.property == _AT_LEAST_ONCE and fault.kind in ("broken", "down"):
        return True, "documented (DP4, remark 6): a falsely dropped relay 5 was held to be no danger"
    if found.property == "distant" and machine.design.station.practice.arm_proof == "veiligmelding":
        return True, "documented (DT3): the veiligmelding was known to be less sure than an arm contact"
    obsolete = [flow for flow in machine.design.instrument.flows if flow.build == "obsolete"]
    if obsolete and found.property.startswith("block-") and fault.kind in ("broken", "down"):
        return False, "documented (DP2): the obsolete departure build was given up for this"
    if fault.kind in ("up", "bridged"):
        return None, "the texts do not discuss it; their closed-circuit principle guards against breaks only"
    return None, "the texts do not discuss it"
