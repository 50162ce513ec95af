"""Decides the safety properties. The cheap way to an answer comes first."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.induction import Outcome, induct

if TYPE_CHECKING:
    from stelknop.verify.proof.groups import Owners
    from stelknop.verify.proof.refute import Budget
    from stelknop.verify.proof.scenario import Scenario


class Decision(NamedTuple):
    """What was proved, and a scenario if harm was found."""

    outcome: Outcome
    scenario: Scenario | None = None


def with_stated_lemmas(machine: Machine, *, noodknop: bool = True) -> Outcome:
    """Returns what follows from the machine's own lemmas. For nearly every station, that is everything."""
    return induct(machine, 1, noodknop=noodknop)


def decide(
    machine: Machine,
    *,
    noodknop: bool = True,
    budgets: Sequence[Budget] = (),
    owners: Owners | None = None,
    stated: Outcome | None = None,
) -> Decision:
    """Tries the stated lemmas, unless their outcome is given as `stated`, and looks further if it must.

    With no `budgets`, the last search for a scenario is a thorough one.
    A fault may let one group move another's parts, so a faulty machine is given the sound one's `owners`.
    """
    stated = stated or with_stated_lemmas(machine, noodknop=noodknop)
    if stated.covers(machine):
        return Decision(stated)
    from stelknop.verify.proof.further import look_further

    return Decision(*look_further(machine, stated, noodknop=noodknop, budgets=budgets, owners=owners))
