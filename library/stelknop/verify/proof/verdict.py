"""Proves a machine safe, or finds a scenario that shows that it is not."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import chain
from typing import Any, Literal, NamedTuple

from stelknop.pool import beside
from stelknop.progress import begin
from stelknop.records import record
from stelknop.station.crossings import presumed_flyovers, unexplained_crossings
from stelknop.verify.logic.claims import Requirement
from stelknop.verify.logic.events import Actor
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.decide import decide, with_stated_lemmas
from stelknop.verify.proof.induction import Outcome
from stelknop.verify.simulator.exercise import Hindrance, Runs, exercise
from stelknop.words import NO_WORDS, Words

Verdict = Literal["proved", "unsafe", "unknown"]
_Exercised = tuple[Runs, dict[str, Hindrance]]

_MANY_ROUTES = 40  # With fewer, starting a second process takes as long as it saves.


class Result(NamedTuple):
    """The verdict on one property. With `survives_noodknop`, it is proved with the noodknop in use too."""

    requirement: Requirement
    verdict: Verdict
    survives_noodknop: bool

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.requirement.name,
            "text": self.requirement.words.en,
            "verdict": self.verdict,
            "survives_noodknop": self.survives_noodknop,
        }


@record
class Proof:
    """`runs` has each route's steps from rest to rest, and `stuck` the reason for each route that has none.

    `reason` says what goes wrong, or why the verdict is unknown. `scenario` is a script, when it is unsafe.
    `outcome` has the invariant.
    """

    verdict: Verdict
    properties: tuple[Result, ...]
    assumptions: tuple[Words, ...]
    runs: Runs
    stuck: Mapping[str, Hindrance]
    outcome: Outcome
    reason: Words = NO_WORDS
    scenario: str | None = None

    def as_json(self) -> dict[str, Any]:
        found = {
            "verdict": self.verdict,
            "properties": [result.as_json() for result in self.properties],
            "assumptions": [assumption.en for assumption in self.assumptions],
            "routes_worked": list(self.runs),
            "routes_stuck": {route: hindrance.why.en for route, hindrance in self.stuck.items()},
        }
        extras = {"reason": self.reason.en, "scenario": self.scenario}
        return found | {key: value for key, value in extras.items() if value}


def prove(machine: Machine, jobs: int | None = 1) -> Proof:
    """The verdict is `proved` only if every property holds, and every route works from rest to rest.

    The judge knows only the crossings that the file has, so there is no proof while the track must have more.
    Unless `jobs` is 1, a second process checks a large station's lemmas while the routes are run.
    """
    is_worth_a_process = jobs != 1 and len(machine.design.routes) >= _MANY_ROUTES
    stated, unwatched = _side_by_side(machine, jobs) if is_worth_a_process else (None, None)
    outcome, scenario = decide(machine, stated=stated)
    is_safe = outcome.covers(machine)
    # Where safety is not proved, the runs have to watch for harm themselves.
    runs, stuck = unwatched if is_safe and unwatched else exercise(machine, watch=not is_safe)
    has_noodknop = any(event.actor is Actor.SEALED for event in machine.events)
    survivors = outcome.proved & outcome.despite_noodknop if has_noodknop else outcome.proved
    verdicts: dict[str, Verdict] = dict.fromkeys(outcome.proved, "proved")
    if scenario:
        verdicts[scenario.harm.property.name] = "unsafe"
    results = tuple(
        Result(prop.requirement, verdicts.get(prop.name, "unknown"), prop.name in survivors)
        for prop in machine.properties
    )
    track = machine.design.station.track
    assumptions = (*machine.assumptions, *presumed_flyovers(track))
    if scenario:
        return Proof(
            "unsafe", results, assumptions, runs, stuck, outcome, scenario.harm.says, scenario.text()
        )
    reason = next(chain(unexplained_crossings(track), _gaps(outcome, results, stuck)), NO_WORDS)
    return Proof("unknown" if reason else "proved", results, assumptions, runs, stuck, outcome, reason)


def _side_by_side(machine: Machine, jobs: int | None) -> tuple[Outcome, _Exercised]:
    """Checks the stated lemmas in a second process, while this one runs the routes unwatched."""
    with beside(partial(with_stated_lemmas, machine), jobs) as checked:
        exercised = exercise(machine, watch=False)
        begin("checking lemmas")
        return checked(), exercised


def _gaps(outcome: Outcome, results: tuple[Result, ...], stuck: Mapping[str, Hindrance]) -> Iterator[Words]:
    """Yields whatever stands between a machine and `proved`."""
    for name in outcome.wrong:
        yield Words(f"het lemma '{name}' geldt niet", f"the lemma '{name}' does not hold")
    for name in (result.requirement.name for result in results if result.verdict != "proved"):
        yield Words(f"{name} is niet bewezen en niet weerlegd", f"{name} is neither proved nor refuted")
    for route, hindrance in stuck.items():
        yield cannot_be_worked(route, hindrance)


def cannot_be_worked(route: str, hindrance: Hindrance) -> Words:
    return Words(f"rijweg {route} is niet te bedienen: ", f"route {route} cannot be worked: ") + hindrance.why
