"""A ride in the cab: one train is driven on past every signal that is off, and its cab signal is logged."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from stelknop.station.elements import LineEnd
from stelknop.verify.judge.courses import Start
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic import views
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.events import Actor
from stelknop.verify.machine.atb import NO_CODE, OUTSIDE_ATB
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator.refusals import Refused
from stelknop.verify.simulator.stepping import Simulator

_ALONG_A_COURSE = (Verb.TRAIN_ENTERS, Verb.TRAIN_ADVANCES, Verb.TRAIN_CLEARS)


class CabReading(NamedTuple):
    """What the cab shows from `km` on. `code` and `speed` are the words of `show cab` and `show speed`."""

    course: str
    section: str
    km: float
    code: str
    speed: str

    def __str__(self) -> str:
        code = {NO_CODE: "no code", OUTSIDE_ATB: "ATB off"}.get(self.code, f"code {self.code}")
        speed = f"{self.speed} km/h" if self.speed.isdigit() else self.speed
        return f"km {self.km:.3f}  {self.course:<9} {self.section:<5} {code:<9} {speed}"


class Recorder:
    """Logs the cab of each train that moves from now on."""

    def __init__(self, sim: Simulator) -> None:
        self._sim = sim
        self._start = sim.state
        self._first_event = len(sim.log)

    def readings(self) -> list[CabReading]:
        return [reading for reading, _ in groupby(self._all())]

    def __str__(self) -> str:
        return "\n".join(map(str, self.readings()))

    def _all(self) -> Iterator[CabReading]:
        """A train acts only when the relays have settled, so the cab is read just before each act."""
        machine, state = self._sim.machine, self._start
        if machine.design.atb is None:
            return
        moved: Sequence[Train] = ()
        for event in self._sim.log[self._first_event :]:
            if event.actor is Actor.TRAIN:
                yield from self._read(moved, state)
                moved = _moved_by(machine, event.command)
            state = event.after(state)
        yield from self._read(moved, state)

    def _read(self, trains: Sequence[Train], state: int) -> Iterator[CabReading]:
        machine = self._sim.machine
        shown = Simulator(machine, state, settled=True).shown
        for train in trains:
            code = shown(views.cab(train.name))
            if code != "gone":
                section = shown(views.head(train.name))
                km = machine.design.station.measure.km(_start_of(machine, train, section))
                yield CabReading(train.name, section, km, code, shown(views.speed(train.name)))


def _start_of(machine: Machine, train: Train, section: str) -> int:
    """Returns where the train enters a section, or where its course starts if it is in none."""
    plan = machine.design.atb
    block = plan.blocks.get(train.name) if plan else None
    legs = block.legs if block else ()
    return next((leg.start for leg in legs if leg.section == section), train.course.entry.x)


def _moved_by(machine: Machine, command: Command) -> Sequence[Train]:
    traffic = machine.world.traffic
    if command.verb is Verb.TRAIN_PASSES:
        return traffic.starting_at[traffic.track.signal_spots[command.subject]]
    return [traffic.trains[command.subject]] if command.verb in _ALONG_A_COURSE else []


def starts(machine: Machine, *, lines: bool) -> dict[str, list[Train]]:
    """Returns the trains that can start at each line end, or else at each signal."""
    return {
        trains[0].course.entry.name: trains
        for trains in machine.world.traffic.starting_at.values()
        if (trains[0].course.start is Start.LINE) == lines
    }


def ride(sim: Simulator, ahead: Sequence[Train]) -> str:
    """Takes a train as far as it may go from where these courses start, and says where it ends.

    It is the train that comes up to that signal, or else a new one.
    """
    traffic = sim.machine.world.traffic
    train = next((before for before in traffic.before(ahead[0]) if sim.holds(before.present)), None)
    if train:
        _draw_up(sim, train)
    if refusal := _hindrance(sim, train, ahead):
        raise refusal
    while True:
        train = _pass(sim, train, ahead)
        _draw_up(sim, train)
        ahead = traffic.onward(train)
        if not ahead or _hindrance(sim, train, ahead):
            break
    end, leaves = train.course.exit, Command(Verb.TRAIN_CLEARS, train.name)
    if isinstance(end, LineEnd) and sim.can(leaves):
        sim.do(leaves)
        return f"the train leaves by line {end.name}"
    return f"the train stops at {end.name}"


def _hindrance(sim: Simulator, behind: Train | None, ahead: Sequence[Train]) -> Refused | None:
    """Returns why the train cannot pass the signal at which these courses start. It is tried on a copy."""
    try:
        _pass(Simulator(sim.machine, sim.state), behind, ahead)
    except Refused as refusal:
        return refusal
    return None


def _pass(sim: Simulator, behind: Train | None, ahead: Sequence[Train]) -> Train:
    """A train leaves one route before it starts on the next. On the open line its head goes first."""
    first = ahead[0]
    if not first.course.is_route:
        sim.do(Command(Verb.TRAIN_ENTERS, first.name))
        if behind:
            sim.do(Command(Verb.TRAIN_CLEARS, behind.name))
        return first
    if behind and behind.course.is_route:
        sim.do(Command(Verb.TRAIN_CLEARS, behind.name))
    empty = [train for train in ahead if not sim.holds(train.present)]
    sim.do(Command(Verb.TRAIN_PASSES, first.course.entry.name))
    return next((train for train in empty if sim.holds(train.present)), first)


def _draw_up(sim: Simulator, train: Train) -> None:
    """A short train runs up to the end of its course, and stays on it."""
    commands = [Command(verb, train.name) for verb in (Verb.TRAIN_CLEARS, Verb.TRAIN_ADVANCES)]
    moves = [event for command in commands for event in sim.machine.commands.get(command, ())]
    while True:
        sim.settle(wait=True)
        possible = (event for event in moves if sim.holds(event.guard))
        move = next((event for event in possible if train.present.holds(event.after(sim.state))), None)
        if move is None:
            return
        sim.do(move.command)
