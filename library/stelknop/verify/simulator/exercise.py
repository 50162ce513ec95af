"""Runs each route from rest to rest with a train, by the block instrument's own rules."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stelknop.circuits.standard.motors import block_signal_ahead
from stelknop.design.instrument import Button
from stelknop.design.model import Design, Unit
from stelknop.station.elements import Barrier, Position
from stelknop.verify.machine.machine import Command, Event, Machine
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.script import Session, spelled
from stelknop.verify.simulator.stepping import Refused, Simulator


class Stuck(Exception):
    """A route cannot be worked from rest to rest."""


class RunStep(NamedTuple):
    """A command, all that moves because of it, and the states before and after."""

    command: Command
    events: Sequence[Event]
    before: int
    after: int


Runs = Mapping[str, Sequence[RunStep]]


def journey(design: Design, route: str) -> list[str]:
    """The routes that a train on this one must take, in order.

    Under VE7 a train both comes and goes. A starter behind a block signal clears only with that one (MS1).
    """
    routes = [route]
    for berth in design.instrument.berths:
        if berth.proof == "block" and route in berth.departures:
            routes.insert(0, berth.arrivals[0])
        elif berth.proof == "block" and route in berth.arrivals:
            routes.append(berth.departures[0])
    if not design.station.mechanical and (block := block_signal_ahead(design, design.routes[routes[-1]])):
        onward = [name for arm in design.arms_on[block.name] for name in arm.routes]
        routes.append(min(onward, key=lambda name: name in design.routes[routes[-1]].conflicts))
    return routes


def exercise(machine: Machine, *, watch: bool = True) -> tuple[Runs, dict[str, str]]:
    """The steps of each route that works, and the reason for each that does not.

    To `watch` for harm at each step is needless on a machine that is proved.
    """
    runs, stuck = {}, {}
    try:
        runner = _Runner(Session(machine), watch)
    except Refused as refusal:
        return {}, dict.fromkeys(machine.design.routes, str(refusal))
    for route in machine.design.routes:
        try:
            runs[route] = runner.to_rest(route)
        except Stuck as reason:
            stuck[route] = str(reason)
    return runs, stuck


class _Runner:
    """The points that most routes need are thrown first and put back last, so that runs share those steps."""

    def __init__(self, session: Session, watch: bool) -> None:
        self.session, self.watch, self.design = session, watch, session.sim.machine.design
        self.sim, self.rest = session.sim, session.sim.state
        self.demand = Counter(need for needs in self.design.needs.values() for need in needs.items())
        self.known: dict[tuple[int, Command], RunStep] = {}
        self.done: list[RunStep] = []

    def needs(self, route: str) -> dict[Unit, Position]:
        return dict(sorted(self.design.needs[route].items(), key=lambda need: -self.demand[need]))

    def do(self, *command: str) -> None:
        before = self.sim.state
        if (step := self.known.get((before, command))) is None:
            self.sim.log = []
            self.take(command)
            step = self.known[before, command] = RunStep(command, self.sim.log, before, self.sim.state)
        self.sim.state = step.after
        self.done.append(step)

    def take(self, command: Command) -> None:
        try:
            self.session.do(command)
        except Refused as refusal:
            raise Stuck(f"`{spelled(command)}` is refused: {refusal}") from None
        if self.watch and (harm := self.sim.machine.broken(self.sim.state)):
            raise Stuck(f"after `{spelled(command)}`, {harm[0][1].says}")
        if self.sim.hunting:
            raise Stuck(f"after `{spelled(command)}`, {self.sim.hunting} runs to and fro")

    def to_rest(self, route: str) -> tuple[RunStep, ...]:
        design, routes, self.done = self.design, journey(self.design, route), []
        self.sim = self.session.sim = Simulator(self.sim.machine, self.rest, settled=True)
        while routes:
            ahead = not design.station.mechanical and block_signal_ahead(design, design.routes[routes[0]])
            together, routes = routes[: 1 + bool(ahead)], routes[1 + bool(ahead) :]
            for name in reversed(together):
                self.clear(name)
            for name in together:
                self.do("run", "train", design.routes[name].signal.name)
            for name in together:
                self.take_back(name)
        tidying: list[Command] = [("clear", "track", berth.track) for berth in design.instrument.berths]
        tidying += [("open", barrier.name) for _, barrier in design.station.track.every(Barrier)]
        for command in tidying:
            if self.sim.can(command):
                self.do(*command)
        used = [unit for name in journey(design, route) for unit in self.needs(name)]
        for command in list(actions.laying(self.sim, dict.fromkeys(reversed(used), "normal"))):
            self.do(*command)
        if self.sim.state != self.rest:
            astray = self.session.do(("show",)).replace("\n", ", ")
            raise Stuck(f"the frame does not come back to rest: {astray}")
        return tuple(self.done)

    def buttons(self, route: str, phase: str) -> list[Button]:
        return [b for b in self.design.instrument.buttons if route in b.routes and b.phase == phase]

    def clear(self, route: str) -> None:
        sends = {flow.blok[0]: flow.line for flow in self.design.instrument.flows if flow.inward}
        lines = [sends[b.vensters[0]] for b in self.buttons(route, "before") if b.vensters[0] in sends]
        for button in self.buttons(route, "before"):
            if self.line(button) not in lines[1:]:
                if button.vensters[0] in sends:
                    self.do("send", "train", "from", sends[button.vensters[0]])
                self.do("work", button.name)
        for command in actions.preparing(self.sim, route, self.needs(route)):
            self.do(*command)
        self.do("turn", route, "90")
        for button in self.buttons(route, "set"):
            self.do("work", button.name)
        if self.design.station.mechanical:
            self.do("pull", self.design.routes[route].signal.name)

    def line(self, button: Button) -> str | None:
        return self.design.instrument.named[button.vensters[0]].line

    def take_back(self, route: str) -> None:
        if self.design.station.mechanical:
            self.do("replace", self.design.routes[route].signal.name)
        for button in self.buttons(route, "covered"):
            self.do("work", button.name)
        self.do("turn", route, "0")
        ours = [button for button in self.buttons(route, "after") if not button.neighbour]
        for button in sorted(
            ours, key=lambda button: any(self.sim.shown(f"venster {v}") == "blocked" for v in button.vensters)
        ):
            self.do("work", button.name)
        for flow in self.design.instrument.flows:
            if not flow.inward and route in flow.routes:
                self.do("train", "arrives", "at", flow.line)
        for button in self.buttons(route, "after"):
            if button.neighbour:
                self.do("work", button.name)
