"""Turns a way to harm into a short script, and replays it on the whole machine."""

from collections.abc import Sequence
from dataclasses import dataclass

from stelknop.verify.machine import Command, Machine
from stelknop.verify.script import Session, spelled
from stelknop.verify.simulator import Refused, Simulator
from stelknop.verify.slices import Trace


@dataclass(frozen=True)
class Scenario:
    """`commands` break `property` on the machine that they were found on."""

    commands: tuple[Command, ...]
    property: str
    says: str

    def text(self, before: Sequence[Command] = ()) -> str:
        lines = [
            f"# Unsafe ({self.property}): {' '.join(self.says.split())}.",
            *map(spelled, (*before, *self.commands)),
        ]
        return "\n".join([*lines, "expect safe", ""])


def scenario_of(machine: Machine, trace: Trace) -> Scenario | None:
    """None if it does not replay. Parts are slow only where the harm needs it."""
    session = Session(machine)
    rest = session.sim.state

    def replay(commands: Sequence[Command]) -> Scenario | None:
        """Each step must be one that the proof allows."""
        session.sim = sim = Simulator(machine, rest, settled=True)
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

    moved = [
        dict.fromkeys(e.command[1] for e in trace if e.actor in actors)
        for actors in (("blades",), ("blades", "relay"))
    ]
    slow = next((parts for parts in ([], *map(list, moved)) if replay(script(parts))), None)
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
