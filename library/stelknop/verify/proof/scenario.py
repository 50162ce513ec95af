"""Turns a way to harm into a short script, and replays it on the whole machine."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from stelknop.records import record
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.events import Actor
from stelknop.verify.machine.machine import Harm, Machine
from stelknop.verify.proof.slices import Trace
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.stepping import Simulator


@record
class Scenario:
    """Commands that lead to `harm` on the machine that they were found on."""

    commands: tuple[Command, ...]
    harm: Harm

    def text(self, causes: Sequence[Command] = ()) -> str:
        """Returns the script. `causes` bring about the faults that are there from rest."""
        slow = [command for command in self.commands if command.verb is Verb.SLOW]
        others = [command for command in self.commands if command.verb is not Verb.SLOW]
        heading = f"# Unsafe ({self.harm.property.name}): {' '.join(self.harm.says.en.split())}."
        return "\n".join([heading, *map(str, (*slow, *causes, *others)), "expect safe", ""])


def scenario_of(machine: Machine, trace: Trace) -> Scenario | None:
    """Returns a short script for a trace, or None if it does not replay.

    Parts are made slow only where the harm needs it.
    """
    player = _Player(machine)
    blades = _blades_due(machine, trace)
    relays = list(dict.fromkeys(event.command.subject for event in trace if event.actor is Actor.RELAY))
    choices: tuple[list[str], ...] = [], blades, blades + relays
    slow = next((parts for parts in choices if player.replay(_script(trace, parts))), None)
    if slow is None:
        return None
    for part in list(slow):
        fewer = [other for other in slow if other != part]
        if player.replay(_script(trace, fewer)):
            slow = fewer
    best = player.replay(_script(trace, slow))
    return _shortened(player, best) if best else None


def replayed(machine: Machine, commands: Sequence[Command]) -> Scenario | None:
    """Returns the commands up to the first harm, or None if they lead to none."""
    return _Player(machine).replay(commands)


class _Player:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._starts_settled = not any(is_due(machine.start) for is_due in machine.due)

    def replay(self, commands: Sequence[Command]) -> Scenario | None:
        """Returns the commands up to the first harm. Each step must be one that the proof allows."""
        machine = self._machine
        sim = Simulator(machine, settled=self._starts_settled)
        sim.slow = {command.subject for command in commands if command.verb is Verb.SLOW}
        try:
            sim.settle()
            for count, command in enumerate((None, *commands)):
                if command:
                    actions.perform(sim, command)
                if sim.careless:
                    return None
                if harm := machine.broken(sim.state, sim.settled):
                    return Scenario(tuple(commands[:count]), harm[0])
        except Refused:
            return None
        return None


def _script(trace: Trace, slow: Sequence[str]) -> list[Command]:
    """Returns the commands of a trace. Only slow parts have to be told to move."""
    commands = (event.command for event in trace)
    steps = [command for command in commands if command.verb is not Verb.MOVE or command.subject in slow]
    return [*(Command(Verb.SLOW, part) for part in slow), *steps]


def _blades_due(machine: Machine, trace: Trace) -> list[str]:
    """Returns the blades that could move somewhere along the trace, whether or not they do."""
    states = list(accumulate(trace, lambda state, event: event.after(state), initial=machine.start))
    blades = (event for event in machine.moving if event.actor is Actor.BLADES)
    return list(
        dict.fromkeys(event.command.subject for event in blades if any(map(event.guard.holds, states)))
    )


def _shortened(player: _Player, scenario: Scenario) -> Scenario:
    """Tries to do without each command in turn, from the last to the first."""
    for index in reversed(range(len(scenario.commands))):
        if index < len(scenario.commands):
            replays = map(player.replay, _simpler(scenario.commands, index))
            scenario = next(filter(None, replays), scenario)
    return scenario


def _simpler(commands: tuple[Command, ...], index: int) -> Iterator[tuple[Command, ...]]:
    """Yields the script without one command, and then with that command put in a signalman's words."""
    before, command, after = commands[:index], commands[index], commands[index + 1 :]
    yield before + after
    if command.verb in (Verb.CRANK, Verb.RELEASE):
        yield *before, Command(Verb.WORK, command.subject), *after
    if command.verb is Verb.TRAIN_PASSES:
        others = tuple(later for later in after if later.verb not in (Verb.TRAIN_ADVANCES, Verb.TRAIN_CLEARS))
        if others != after:
            yield *before, Command(Verb.RUN_TRAIN, command.subject), *others
