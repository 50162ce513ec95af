"""The run of each route, event by event. The steps, the timing charts and the live frame all come from it."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from stelknop.publish.job import Job
from stelknop.verify.machine import Command, Event, Machine
from stelknop.verify.script import Session
from stelknop.verify.simulator import Simulator


class Step(NamedTuple):
    """A command, all that moves because of it, and the states before and after."""

    command: Command
    events: Sequence[Event]
    before: int
    after: int


Replays = Mapping[str, Sequence[Step]]


def replays(job: Job) -> Replays:
    """By route. To be asked for with `job.once`."""
    return replay(job.validation.machine, job.validation.runs) if job.validation else {}


def replay(machine: Machine, runs: Mapping[str, Sequence[Command]]) -> Replays:
    """A step that several runs have in common is taken once."""
    if not runs:
        return {}
    session = Session(machine)
    rest = session.sim.state

    @cache
    def step(state: int, command: Command) -> Step:
        session.sim = sim = Simulator(machine, state, settled=True)
        session.do(command)
        return Step(command, sim.log, state, sim.state)

    def steps(commands: Sequence[Command], state: int = rest) -> Iterator[Step]:
        for command in commands:
            yield (taken := step(state, command))
            state = taken.after

    return {route: list(steps(commands)) for route, commands in runs.items()}
