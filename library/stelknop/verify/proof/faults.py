"""What each single fault would do. A fault may arise at any moment, and then stays."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal

from stelknop.circuits.currents import alone
from stelknop.circuits.elements import Contact, Fitting
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.pool import in_batches
from stelknop.records import record
from stelknop.verify.judge import properties
from stelknop.verify.logic.claims import Requirement
from stelknop.verify.logic.events import Actor
from stelknop.verify.machine.assemble import assemble, with_arising_fault
from stelknop.verify.machine.faults import Failure, Fault
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.decide import Decision, decide
from stelknop.verify.proof.groups import Owners, group_bits
from stelknop.verify.proof.refute import BRIEF, THOROUGH
from stelknop.verify.proof.scenario import Scenario, replayed
from stelknop.verify.simulator.exercise import first_hindrance

Effect = Literal["harmless", "safe failure", "dangerous", "undecided"]
EFFECTS: tuple[Effect, ...] = ("dangerous", "undecided", "safe failure", "harmless")

_KINDS = {
    Failure.BROKEN: "broken wire",
    Failure.BRIDGED: "bridged contact",
    Failure.STAYS_DOWN: "fails to pick up",
    Failure.STAYS_UP: "fails to drop",
}


@record
class FaultOutcome:
    """What one fault does. The fields from `scenario` on are filled in for a dangerous one.

    `accepted` says whether the period's practice lived with it, and `practice` gives the ground.
    `property` is the one that it breaks. Without `from_rest`, the scenario needs it to arise on the way.
    """

    fault: str
    target: str
    effect: Effect
    detail: str
    scenario: str | None = None
    accepted: bool | None = None
    practice: str = ""
    property: str | None = None
    from_rest: bool | None = None


@record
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
        yield Fault(Failure.BROKEN, id)
        if isinstance(element, Contact):
            yield Fault(Failure.BRIDGED, id)
    for part in netlist.parts.values():
        if part.kind in ("relay", "magnet", "motorrelais"):
            yield Fault(Failure.STAYS_DOWN, part.id)
            yield Fault(Failure.STAYS_UP, part.id)


def analyse(
    design: Design, netlist: Netlist, without: Sequence[str] = (), jobs: int | None = None
) -> FaultReport:
    """Proves the station again for each single fault, in `jobs` processes."""
    machine = assemble(design, netlist, without)
    faults = list(single_faults(netlist))
    work = partial(_outcomes, machine, group_bits(machine))
    found = dict(in_batches("trying faults", work, _alike(machine, faults), jobs))
    outcomes = (found[fault] for fault in faults)
    return FaultReport(tuple(sorted(outcomes, key=lambda outcome: EFFECTS.index(outcome.effect))))


def _alike(machine: Machine, faults: Sequence[Fault]) -> list[list[Fault]]:
    """Sorts the faults into groups that need one proof between them: breaks that cut the same paths."""
    paths_through: dict[str, list[int]] = {}
    for number, path in enumerate(machine.paths):
        for element in path.elements:
            paths_through.setdefault(element.id, []).append(number)
    groups: dict[Hashable, list[Fault]] = {}
    for fault in faults:
        is_break = fault.kind is Failure.BROKEN
        groups.setdefault(tuple(paths_through.get(fault.target, ())) if is_break else fault, []).append(fault)
    return list(groups.values())


def _outcomes(
    machine: Machine, owners: Owners, groups: Iterable[list[Fault]]
) -> list[tuple[Fault, FaultOutcome]]:
    decided: dict[Hashable, tuple[Fault, Decision]] = {}
    found = []
    for group in groups:
        arising = with_arising_fault(machine, group[0])
        behaviour = tuple(event for event in arising.events if event.actor is not Actor.FAULT)
        if behaviour not in decided:
            decided[behaviour] = group[0], _worst(arising, owners)
        tried, decision = decided[behaviour]
        faulty = replace(arising, start=arising.start | arising.world.failed.pos)
        for fault in group:
            found.append((fault, _outcome(replace(faulty, faults=(fault,)), decision, tried)))
    return found


def _worst(machine: Machine, owners: Owners) -> Decision:
    """Blocking without a signal is the least of the harms, so it must not hide a greater one."""
    decision = decide(machine, noodknop=False, budgets=(BRIEF, THOROUGH), owners=owners)
    least = properties.BLOCK_AT_LEAST_ONCE
    if decision.scenario is None or decision.scenario.harm.property.requirement is not least:
        return decision
    others = replace(machine, properties=tuple(p for p in machine.properties if p.requirement is not least))
    worse = _worst(others, owners)
    return decision if worse.outcome.covers(others) else worse


def _outcome(faulty: Machine, decision: Decision, tried: Fault) -> FaultOutcome:
    """`faulty` has one fault from rest. The decision was made for the fault `tried`, which acts alike."""
    [fault] = faulty.faults
    outcome = partial(FaultOutcome, _kind(faulty.netlist, fault), fault.target)
    if decision.scenario:
        return _dangerous(faulty, decision.scenario, tried)
    if not decision.outcome.covers(faulty):
        return outcome("undecided", "neither proved safe nor refuted")
    if stuck := first_hindrance(faulty):
        route, hindrance = stuck
        # The proof lets nobody act until the relays have settled, so it says nothing if they never do.
        return outcome("undecided" if hindrance.restless else "safe failure", f"{route}: {hindrance.why.en}")
    if fault.kind is Failure.BROKEN and _feeds_a_lamp(faulty, fault.target):
        return outcome("safe failure", "a signal is dark")
    if fault.kind is Failure.BRIDGED and _shorts_its_supply(faulty, fault.target):
        return outcome("safe failure", "it shorts its supply, and the fuse blows")
    return outcome("harmless", "")


def _dangerous(faulty: Machine, arising: Scenario, tried: Fault) -> FaultOutcome:
    """The fault comes first in the scenario, unless the harm needs it to arise later."""
    [fault] = faulty.faults
    from_rest = replayed(faulty, [command for command in arising.commands if command != tried.cause])
    if from_rest and from_rest.harm.property.name == arising.harm.property.name:
        harm, text = from_rest.harm, from_rest.text([fault.cause])
    else:
        from_rest = None
        commands = (fault.cause if command == tried.cause else command for command in arising.commands)
        harm, text = arising.harm, Scenario(tuple(commands), arising.harm).text()
    accepted, practice = _practice(faulty.design, fault.kind, harm.property.requirement)
    return FaultOutcome(
        fault=_kind(faulty.netlist, fault),
        target=fault.target,
        effect="dangerous",
        detail=harm.says.en,
        scenario=text,
        accepted=accepted,
        practice=practice,
        property=harm.property.name,
        from_rest=from_rest is not None,
    )


def _kind(netlist: Netlist, fault: Fault) -> str:
    if fault.kind is Failure.BROKEN:
        element = netlist.edges[fault.target].element
        if isinstance(element, Fitting) and element.kind == "fuse":
            return "blown fuse"
    return _KINDS[fault.kind]


def _paths_through(machine: Machine, id: str) -> Iterator[CurrentPath]:
    return (path for path in machine.paths if any(element.id == id for element in path.elements))


def _feeds_a_lamp(machine: Machine, id: str) -> bool:
    elements = (element for path in _paths_through(machine, id) for element in path.elements)
    return any(isinstance(element, Fitting) and element.kind == "lamp" for element in elements)


def _shorts_its_supply(machine: Machine, id: str) -> bool:
    """Returns whether a bridged contact leaves a path without a load, as one that earths a wire does."""
    return any(
        path.source.kind != "inductor" and not alone(path).ohms for path in _paths_through(machine, id)
    )


def _practice(design: Design, failure: Failure, broken: Requirement) -> tuple[bool | None, str]:
    """Returns whether the period accepted such a danger, or None where the texts do not say, and why."""
    drops_a_relay = failure in (Failure.BROKEN, Failure.STAYS_DOWN)
    if broken == properties.BLOCK_AT_LEAST_ONCE and drops_a_relay:
        return True, "documented (DP4, remark 6): a falsely dropped relay 5 was held to be no danger"
    if broken == properties.DISTANT and design.station.practice.arm_proof == "veiligmelding":
        return True, "documented (DT3): the veiligmelding was known to be less sure than an arm contact"
    is_obsolete = any(flow.build == "obsolete" for flow in design.instrument.flows)
    if is_obsolete and broken in properties.OF_THE_BLOCK and drops_a_relay:
        return False, "documented (DP2): the obsolete departure build was given up for this"
    if not drops_a_relay:
        return None, "the texts do not discuss it; their closed-circuit principle guards against breaks only"
    return None, "the texts do not discuss it"
