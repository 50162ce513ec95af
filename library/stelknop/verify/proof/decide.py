"""Decides the safety properties. The cheap ways to an answer come first."""

from dataclasses import replace

from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.groups import Owners, group_bits
from stelknop.verify.proof.guesses import Guesses, HarmSeen
from stelknop.verify.proof.induction import Outcome, induct
from stelknop.verify.proof.refute import QUICK, THOROUGH, Budget, refute
from stelknop.verify.proof.scenario import Scenario, scenario_of
from stelknop.verify.proof.spare import spare_lemmas
from stelknop.verify.simulator.stepping import Refused

_FEW_ROUNDS = 3
_MOST_ROUNDS = 40


def decide(
    machine: Machine, *, noodknop: bool = True, budget: Budget = THOROUGH, owners: Owners | None = None
) -> tuple[Outcome, Scenario | None]:
    """A fault may let one group move another's parts, so a faulty machine takes the sound one's `owners`."""

    def complete(outcome: Outcome) -> bool:
        return len(outcome.proved) == len(machine.properties)

    if complete(first := induct(machine, 1, noodknop=noodknop)):
        return first, None
    helped = replace(machine, lemmas=machine.lemmas + spare_lemmas(machine))
    if complete(second := induct(helped, _FEW_ROUNDS, noodknop=noodknop)):
        return second, None
    owners = owners or group_bits(machine)
    try:
        if scenario := refute(machine, owners, first.doubts, QUICK):
            return second, scenario
        if complete(last := induct(helped, _MOST_ROUNDS, Guesses(machine, owners), noodknop=noodknop)):
            return last, None
        return last, refute(machine, owners, first.doubts + last.doubts, budget)
    except HarmSeen as harm:
        return second, scenario_of(machine, harm.trace)
    except Refused:  # the relays never settle
        return second, None
