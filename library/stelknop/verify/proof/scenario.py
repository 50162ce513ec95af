"""Turns a way to harm into a short script, and replays it on the whole machine."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from stelknop.verify.machine.machine import Command, Machine
from stelknop.verify.proof.slices import Trace
from stelknop.verify.simulator.script import Session, spelled
from stelknop.verify.simulator.stepping import Refused, Simulator


@dataclass(frozen=True)
class Scenario:
    """`commands` break `property` on the machine that they were found on."""

    commands: tuple[Command, ...]
    property: str
    says: str

    def text(self, causes: Sequence[Command] = ()) -> str:
        """`causes` bring the faults about, once the slow parts have been named."""
        commands = sorted((*causes, *self.commands), key=lambda command: command[0] != "slow")
        heading = f"# Unsafe ({self.property}): {' '.join(self.says.split())}."
        return "\n".join([heading, *map(spelled, commands), "expect safe", ""])


def scenario_of(machine: Machine, trace: Trace) -> Scenario | None:
    """None if it does not replay. Parts are slow only where the harm needs it."""
    session = Session(machine)
    rest = session.sim.state

    def replay(commands: Sequence[Command]) -> Scenario | None:
        """Each step must be one that the proof allows."""
        session.sim = sim = Simulator(machine) if machine.faults else Simulator(machine, rest, settled=True)
        sim.slow = {command[1] for command in commands if command[0] == "slow"}
        try:
            sim.settle()
        except Refused:
            return None
        for count in range(len(commands) + 1):
            if broken := machine.broken(sim.state, sim.settled):
                return Scenario(tuple(commands[:count]), broken[0][0].name, broken[0][1].says)
            try:
                session.do(commands[count] if count < len(commands) else ("show",))
            except Refused:
                return None
            if sim.careless:
                return None
        return None

    def script(slow: Sequence[str]) -> list[Command]:
        steps = [event.command for event in trace if event.command[0] != "move" or event.command[1] in slow]
        return [*(("slow", part) for part in slow), *steps]

    blades = _blades_due(machine, trace)
    relays = list(dict.fromkeys(event.command[1] for event in trace if event.actor == "relay"))
    slow = next((parts for parts in ([], blades, blades + relays) if replay(script(parts))), None)
    if slow is None:
        return None
    for part in list(slow):
        if replay(script(fewer := [other for other in slow if other != part])):
            slow = fewer
    best = replay(script(slow))
    i = len(best.commands) - 1 if best else -1
    while best and i >= 0:
        shorter = (replay(commands) for commands in _shorter(best.commands, i))
        best, i = next(filter(None, shorter), best), i - 1
    return best


def _blades_due(machine: Machine, trace: Trace) -> list[str]:
    """The slow parts that could move somewhere along the trace, whether or not they do."""
    states = list(accumulate(trace, lambda state, event: event.after(state), initial=machine.start))
    slow = (event for event in machine.moving if event.actor == "blades")
    return list(dict.fromkeys(event.command[1] for event in slow if any(map(event.guard.holds, states))))


def _shorter(commands: tuple[Command, ...], i: int) -> list[tuple[Command, ...]]:
    """The script without its command i, or with that put in a signalman's words."""
    if i >= len(commands):
        return []
    command, ways = commands[i], list[tuple[Command, ...]]()
    if command[0] == "crank" or (command[0] == "release" and len(command) == 2):
        ways.append((*commands[:i], ("work", command[1]), *commands[i + 1 :]))
    if command[:2] == ("train", "passes"):
        later = tuple(
            c for c in commands[i + 1 :] if c[:2] not in (("train", "advances"), ("train", "clears"))
        )
        if later != commands[i + 1 :]:
            ways.append((*commands[:i], ("run", "train", command[2]), *later))
    return [commands[:i] + commands[i + 1 :], *ways]
