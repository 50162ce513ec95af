"""Goes on where the stated lemmas are not enough for a proof."""

from collections.abc import Sequence
from dataclasses import replace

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


def look_further(
    machine: Machine, stated: Outcome, *, noodknop: bool, budgets: Sequence[Budget], owners: Owners | None
) -> tuple[Outcome, Scenario | None]:
    """Tries the spare lemmas, a short search, guessed lemmas, and a longer search with each budget.

    Returns what was proved, and a scenario if harm was found. `stated` is the outcome of the stated lemmas.
    """
    helped = replace(machine, lemmas=machine.lemmas + spare_lemmas(machine))
    with_spares = induct(helped, _FEW_ROUNDS, noodknop=noodknop)
    if with_spares.covers(machine):
        return with_spares, None
    fault_bits = sum(event.sets for event in machine.events if event.actor is Actor.FAULT)
    owners = {group: bits | fault_bits for group, bits in (owners or group_bits(machine)).items()}
    try:
        begin("looking for a scenario")
        suspects = {route for doubt in stated.doubts for route in doubt.scope.routes}
        if scenario := refute(machine, owners, stated.doubts, QUICK) or harm_on_duty(machine, suspects):
            return with_spares, scenario
        with_guesses = induct(helped, _MOST_ROUNDS, Guesses(machine, owners), noodknop=noodknop)
        if with_guesses.covers(machine):
            return with_guesses, None
        begin("looking further for a scenario")
        doubts = stated.doubts + with_guesses.doubts
        first, *further = budgets or (THOROUGH,)
        scenario = refute(machine, owners, doubts, first) or harm_on_duty(machine)
        for budget in further:
            scenario = scenario or refute(machine, owners, doubts, budget)
        return with_guesses, scenario
    except HarmSeen as harm:
        return with_spares, scenario_of(machine, harm.trace)
    except Refused:  # The relays never settle.
        return with_spares, None
