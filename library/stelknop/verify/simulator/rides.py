"""What a cab shows along each block, for each aspect of the signal at its end.

This is a test bench: knobs, blades and arms are put in place, and the ATB relays answer by their netlist.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from stelknop.circuits import names as frame_names
from stelknop.circuits.atb import names
from stelknop.circuits.kit import stops
from stelknop.design.atb.model import AtbPlan, Block, Leg, LegRole
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.script import Session
from stelknop.verify.simulator.stepping import Simulator


class Aspect(NamedTuple):
    """The signal at a block's end. `onward` is the route that it is off for, if the frame works it."""

    clear: bool
    onward: str | None = None


@dataclass(frozen=True)
class Ride:
    """`codes` has what the cab reads in each leg of the block."""

    block: Block
    aspect: Aspect
    codes: Mapping[Leg, int | None]


def rides(machine: Machine, plan: AtbPlan) -> list[Ride]:
    bench = _Bench(machine, plan)
    blocks = (b for b in plan.blocks.values() if not (b.route and machine.design.routes[b.name].shunt))
    return [bench.ride(block, aspect) for block in blocks if block.coded for aspect in bench.aspects(block)]


class _Bench:
    def __init__(self, machine: Machine, plan: AtbPlan) -> None:
        self.machine, self.plan, self.design = machine, plan, machine.design
        self.session = Session(machine)
        self.state = self.session.sim.state
        self._lying: dict[tuple[str, ...], int] = {(): self.state}
        ours = {part.id for part in machine.netlist.parts.values() if part.rule.startswith("AT")}
        self.relays = frozenset(i for i, event in enumerate(machine.moving) if event.command[1] in ours)

    def aspects(self, block: Block) -> Iterator[Aspect]:
        conflicts = self.design.routes[block.name].conflicts if block.route else ()
        beyond = names.hr(block.exit) in self.machine.netlist.parts
        for onward in self.plan.onward(block):
            if onward.name not in conflicts:
                yield Aspect(True, onward.name if onward.route else None)
        if not self.plan.onward(block) and (
            beyond or block.legs[-1].role is not LegRole.CODELIJN or block.offers
        ):
            yield Aspect(True)
        if self.plan.onward(block) or beyond:
            yield Aspect(False)

    def ride(self, block: Block, aspect: Aspect) -> Ride:
        before = [] if block.route else self.plan.leading_to(block)[:1]
        routes = [b.name for b in (*before, block) if b.route] + [aspect.onward] * bool(aspect.onward)
        self._set([route for route in routes if route])
        shows = self.machine.shows
        if aspect.onward:
            self._put(shows[frame_names.arm(self.design.arm_of[aspect.onward].name)]["clear"])
        elif not aspect.clear:
            for onward in (onward for onward in self.plan.onward(block) if not onward.route):
                self._put(shows[f"train {onward.name}"]["running"])
            if names.beyond(block.exit.name) in shows and not self.plan.onward(block):
                self._put(shows[names.beyond(block.exit.name)]["occupied"])
        for earlier in before:
            self._run(earlier)
        return Ride(block, aspect, self._run(block))

    def _laid(self, routes: tuple[str, ...]) -> int:
        """The state with the points of these routes laid. That is the slow part, so it is remembered."""
        if routes not in self._lying:
            self.session.sim = sim = Simulator(self.machine, self._laid(routes[:-1]), settled=True)
            for command in actions.preparing(sim, routes[-1]):
                self.session.do(command)
            self._lying[routes] = sim.state
        return self._lying[routes]

    def _set(self, routes: list[str]) -> None:
        self.state = self._laid(tuple(routes))
        for route in routes:
            for stop in stops(self.design):
                self._become(self.machine.commands["turn", route, str(stop)][0].after(self.state))

    def _run(self, block: Block) -> dict[Leg, int | None]:
        shows, commands = self.machine.shows, self.machine.commands
        if block.route:
            self._put(~shows[f"train {block.name}"]["gone"])
        else:
            self._become(commands["train", "enters", block.name][0].after(self.state))
        codes: dict[Leg, int | None] = {}
        while True:
            word = next(word for word, holds in shows[f"cab {block.name}"].items() if holds.holds(self.state))
            for leg in (leg for leg in block.legs if leg not in codes and leg.section in self.plan.sections):
                if shows[self.plan.sections[leg.section].part]["occupied"].holds(self.state):
                    codes[leg] = int(word) if word.isdigit() else None
            onwards = commands.get(("train", "advances", block.name), ())
            if not (event := next((event for event in onwards if event.guard.holds(self.state)), None)):
                return {leg: codes.get(leg) for leg in block.legs}
            self._become(event.after(self.state))

    def _put(self, fact: Expr) -> None:
        self._become(self.state & ~fact.neg | fact.pos)

    def _become(self, state: int) -> None:
        moving, changed = self.machine.moving, self.state ^ state
        stirred = set(self.machine.stirred(changed) & self.relays)
        while due := [i for i in sorted(stirred) if moving[i].guard.holds(state)]:
            before, state = state, moving[due[0]].after(state)
            stirred = {*due, *(self.machine.stirred(before ^ state) & self.relays)}
        self.state = state
