"""What a cab shows along each block, for each aspect of the signal at its end.

This is a test bench: knobs, blades and arms are put in place, and the ATB relays answer by their netlist.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from stelknop.circuits.atb import names
from stelknop.circuits.identity import ATB_RELAYS
from stelknop.design.atb.model import AtbPlan, Block, Leg, LegRole
from stelknop.records import record
from stelknop.verify.logic import views
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.stepping import Simulator


class ExitAspect(NamedTuple):
    """The signal at a block's end. `onward` is the route that it is off for, if the frame works it."""

    clear: bool
    onward: str | None = None


@record
class Ride:
    """`codes` has what the cab reads in each leg of the block."""

    block: Block
    aspect: ExitAspect
    codes: Mapping[Leg, int | None]


def rides(machine: Machine, plan: AtbPlan) -> list[Ride]:
    bench = _Bench(machine, plan)
    blocks = (block for block in plan.blocks.values() if block.coded)
    for_trains = (block for block in blocks if not machine.world.trains[block.name].course.is_shunt)
    return [bench.ride(block, aspect) for block in for_trains for aspect in bench.aspects(block)]


class _Bench:
    def __init__(self, machine: Machine, plan: AtbPlan) -> None:
        self.machine = machine
        self.world = machine.world
        self.plan = plan
        at_rest = Simulator(machine)
        at_rest.settle()
        self.state = at_rest.state
        self._laid: dict[tuple[str, ...], int] = {(): self.state}
        self._relays = frozenset(
            number
            for number, event in enumerate(machine.moving)
            if machine.netlist.parts[event.command.subject].id.original.role in ATB_RELAYS
        )

    def aspects(self, block: Block) -> Iterator[ExitAspect]:
        conflicts = self.machine.design.routes[block.name].conflicts if block.route else ()
        has_signal_beyond = names.hr(block.exit) in self.machine.netlist.parts
        onward = self.plan.onward(block)
        for ahead in onward:
            if ahead.name not in conflicts:
                yield ExitAspect(True, ahead.name if ahead.route else None)
        if not onward and (has_signal_beyond or block.legs[-1].role is not LegRole.CODELIJN or block.offers):
            yield ExitAspect(True)
        if onward or has_signal_beyond:
            yield ExitAspect(False)

    def ride(self, block: Block, aspect: ExitAspect) -> Ride:
        """A train reaches a block of the open line from the block before it, which sets the direction."""
        before = [] if block.route else self.plan.leading_to(block)[:1]
        routes = [passed.name for passed in (*before, block) if passed.route]
        self._set([*routes, aspect.onward] if aspect.onward else routes)
        if aspect.onward:
            self._put(self.world.arm(aspect.onward))
        elif not aspect.clear:
            self._put_a_train_beyond(block)
        for earlier in before:
            self._run(earlier)
        return Ride(block, aspect, self._run(block))

    def _put_a_train_beyond(self, block: Block) -> None:
        onward = self.plan.onward(block)
        for ahead in onward:
            if not ahead.route:
                self._put(self.world.trains[ahead.name].present)
        beyond = self.world.traffic.apparatus.beyond.get(block.exit.name)
        if beyond and not onward:
            self._put(beyond.occupied)

    def _with_points_laid(self, routes: tuple[str, ...]) -> int:
        """Returns the state with the points of these routes laid. That is slow, so it is remembered."""
        if routes not in self._laid:
            sim = Simulator(self.machine, self._with_points_laid(routes[:-1]), settled=True)
            actions.perform(sim, Command(Verb.LAY, routes[-1]))
            self._laid[routes] = sim.state
        return self._laid[routes]

    def _set(self, routes: list[str]) -> None:
        """Each arm clears and falls again, because some route relays pick only with the arm."""
        self.state = self._with_points_laid(tuple(routes))
        for route in routes:
            for stop in self.world.design.knob_of(route).stops:
                self._put(self.world.at(route, stop))
            self._put(self.world.arm(route))
            self._put(~self.world.arm(route))

    def _run(self, block: Block) -> dict[Leg, int | None]:
        """Moves the head of a train through the block, and reads the cab as it enters each section."""
        train = self.world.trains[block.name]
        if not block.route:
            [enters, *_] = self.machine.commands[Command(Verb.TRAIN_ENTERS, block.name)]
            self._become(enters.after(self.state))
        sections = {section.first: section.section for section in train.sections}
        read: dict[str, int | None] = {}
        for stretch, head in enumerate(train.head):
            self._put(head)
            if stretch in sections:
                shown = Simulator(self.machine, self.state, settled=True).shown(views.cab(block.name))
                read[sections[stretch]] = int(shown) if shown.isdigit() else None
        return {leg: read.get(leg.section) for leg in block.legs}

    def _put(self, fact: Expr) -> None:
        self._become(self.state & ~fact.neg | fact.pos)

    def _become(self, state: int) -> None:
        """Takes this state, and lets only the ATB relays answer."""
        machine = self.machine
        affected = machine.stirred(self.state, state).either & self._relays
        while due := [number for number in sorted(affected) if machine.due[number](state)]:
            moved = machine.moving[due[0]].after(state)
            affected = frozenset(due) | machine.stirred(state, moved).either & self._relays
            state = moved
        self.state = state
