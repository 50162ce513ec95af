"""Decides the safety properties. The cheap ways to an answer come first."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from stelknop.progress import begin
from stelknop.verify.logic.events import Actor
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.duty import harm_on_duty
from stelknop.verify.proof.groups import Owners, group_bits
from stelknop.verify.proof.guesses import Guesses, HarmSeen
from stelknop.verify.proof.induction import Outcome, induct
from stelknop.verify.proof.refute import QUICK, THOROUGH, Budget, refute
from stelknop.verify.proof.scenario import Scenario, scenario_of
from stelknop.verify.proof.spare import spare_lemmas
from stelknop.verify.simulator.refusals import Refused

_FEW_ROUNDS = 3
_MOST_ROUNDS = 40


class Decision(NamedTuple):
    """What was proved, and a scenario if harm was found."""

    outcome: Outcome
    scenario: Scenario | None = None


def decide(
    machine: Machine,
    *,
    noodknop: bool = True,
    budgets: Sequence[Budget] = (THOROUGH,),
    owners: Owners | None = None,
) -> Decision:
    """Tries the stated lemmas, the spare ones, a short search, guessed lemmas, and the longer searches.

    A fault may let one group move another's parts, so a faulty machine is given the sound one's `owners`.
    """
    stated = induct(machine, 1, noodknop=noodknop)
    if stated.covers(machine):
        return Decision(stated)
    helped = replace(machine, lemmas=machine.lemmas + spare_lemmas(machine))
    with_spares = induct(helped, _FEW_ROUNDS, noodknop=noodknop)
    if with_spares.covers(machine):
        return Decision(with_spares)
    fault_bits = sum(event.sets for event in machine.events if event.actor is Actor.FAULT)
    owners = {group: bits | fault_bits for group, bits in (owners or group_bits(machine)).items()}
    try:
        begin("looking for a scenario")
        suspects = {route for doubt in stated.doubts for route in doubt.scope.routes}
        if scenario := refute(machine, owners, stated.doubts, QUICK) or harm_on_duty(machine, suspects):
            return Decision(with_spares, scenario)
        with_guesses = induct(helped, _MOST_ROUNDS, Guesses(machine, owners), noodknop=noodknop)
        if with_guesses.covers(machine):
            return Decision(with_guesses)
        begin("looking further for a scenario")
        doubts = stated.doubts + with_guesses.doubts
        first, *further = budgets
        scenario = refute(machine, owners, doubts, first) or harm_on_duty(machine)
        for budget in further:
            scenario = scenario or refute(machine, owners, doubts, budget)
        return Decision(with_guesses, scenario)
    except HarmSeen as harm:
        return Decision(with_spares, scenario_of(machine, harm.trace))
    except Refused:  # The relays never settle.
        return Decision(with_spares)
