"""Looks for harm that takes several trains on different routes, which is too far off for a search.

An operator on duty works two routes at a time, each as its run from rest to rest goes, and then takes on the
next. The dice have a fixed seed, so a verdict is the same every time.
"""

import random
from collections.abc import Collection, Sequence

from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.events import Actor
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.scenario import Scenario, scenario_of
from stelknop.verify.simulator.exercise import exercise
from stelknop.verify.simulator.stepping import Simulator

_DUTIES = 400
_FEW_DUTIES = 30
_STEPS = 200  # commands in one duty
_CHANCE_TO_SWITCH = 0.03  # from one route to the other, at each step


def harm_on_duty(machine: Machine, suspects: Collection[str] | None = None) -> Scenario | None:
    """Returns a scenario from the first duty that ends in harm, or None if none does.

    With `suspects`, only those routes are worked, and only for a few duties.
    """
    runs, _ = exercise(machine, watch=False)
    plans = [
        [event.command for step in run for event in step.events if not event.actor.moves_by_itself]
        for route, run in runs.items()
        if suspects is None or route in suspects
    ]
    dice = random.Random(0)
    duties = _DUTIES if suspects is None else _FEW_DUTIES
    for _ in range(duties if plans else 0):
        sim = Simulator(machine)
        if _ends_in_harm(sim, plans, dice) and (scenario := scenario_of(machine, tuple(sim.log))):
            return scenario
    return None


def _ends_in_harm(sim: Simulator, plans: Sequence[list[Command]], dice: random.Random) -> bool:
    faults = [event.command for event in sim.machine.events if event.actor is Actor.FAULT]
    fault_arises_at = dice.randrange(_STEPS // 4)
    in_hand: list[Command] = []
    set_aside: list[Command] = []
    sim.settle()
    for step in range(_STEPS):
        if dice.random() < _CHANCE_TO_SWITCH:
            in_hand, set_aside = set_aside, in_hand
        in_hand = in_hand or _with_a_slow_train(dice.choice(plans), dice)
        if step == fault_arises_at:
            in_hand[:0] = faults
        if command := _take_next_allowed(sim, in_hand):
            sim.do(command)
            if sim.machine.broken(sim.state, sim.settled):
                return True
    return False


def _with_a_slow_train(plan: list[Command], dice: random.Random) -> list[Command]:
    """Returns the plan, perhaps without some kind of progress of its train. The operator presses on."""
    left_out = dice.choice([None, Verb.TRAIN_ADVANCES, Verb.TRAIN_CLEARS, Verb.TRAIN_ARRIVES])
    return [command for command in plan if command.verb is not left_out]


def _take_next_allowed(sim: Simulator, plan: list[Command]) -> Command | None:
    """Takes commands off the plan, up to the first one that the apparatus and the promises allow."""
    while plan:
        command = plan.pop(0)
        if any(event.guard.holds(sim.state) for event in sim.machine.commands[command]):
            return command
    return None
