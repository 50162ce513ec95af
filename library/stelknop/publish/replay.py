"""The run of each route, event by event. The steps, the timing charts and the live frame all come from it."""

from collections.abc import Iterator, Mapping, Sequence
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
    if not runs:
        return {}
    session = Session(machine)
    rest = session.sim.state
    return {route: list(_steps(session, rest, commands)) for route, commands in runs.items()}


def _steps(session: Session, state: int, commands: Sequence[Command]) -> Iterator[Step]:
    for command in commands:
        session.sim = sim = Simulator(session.sim.machine, state, settled=True)
        session.do(command)
        yield Step(command, sim.log, state, sim.state)
        state = sim.state
