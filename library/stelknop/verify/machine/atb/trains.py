"""Trains on the open line, and how they join the station's own.

Such a train enters at a line end, or past an automatic signal that a train has come up to. It leaves at a
line end, past the next automatic signal, or by becoming the train that passes a signal of the frame.
"""

from collections.abc import Callable, Iterator
from itertools import groupby
from typing import NamedTuple

from stelknop.circuits.atb import names
from stelknop.design.atb.model import AtbPlan, Block, along
from stelknop.design.rails import fouling
from stelknop.station.elements import LineEnd, Signal
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of
from stelknop.verify.machine.machine import Event, Need
from stelknop.verify.machine.trains import in_block
from stelknop.verify.machine.world import World


class Passage(NamedTuple):
    """The train of one block. `first` and `last` give the stretches at which each section starts and ends."""

    head: tuple[Expr, ...]
    tail: tuple[Expr, ...]
    first: dict[str, int]
    last: dict[str, int]

    @property
    def present(self) -> Expr:
        return self.head[0]

    def left(self, section: str) -> Expr:
        return self.tail[self.last[section]] if self.last[section] < len(self.tail) else FALSE

    def covers(self, section: str) -> Expr:
        return self.head[self.first[section]] & ~self.left(section)

    def leads_in(self, section: str) -> Expr:
        """Its first axle is in the section."""
        onward = self.last[section] + 1
        return self.head[self.first[section]] & (~self.head[onward] if onward < len(self.head) else TRUE)


def passages(world: World, plan: AtbPlan) -> dict[str, Passage]:
    """The train of every block, as far as it passes sections that have a track circuit."""
    design, found = world.design, {}
    watching = {spot: list[str]() for detector in design.detectors for spot in detector.spots}
    for detector in design.detectors:
        for spot in detector.spots:
            watching[spot].append(detector.part)
    for name, block in plan.blocks.items():
        if not block.route:
            at = {leg.section: i for i, leg in enumerate(block.legs)}
            head = tuple(world.bit(f"train {name} head {i}") for i in range(len(at)))
            found[name] = Passage(
                head, tuple(world.bit(f"train {name} tail {i}") for i in range(len(at) - 1)), at, at
            )
            continue
        route, train = design.routes[name], world.trains[name]
        clear, first, last = fouling(design.station.track, route), {}, {}
        for section in (plan.sections[leg.section] for leg in block.legs if leg.section in plan.sections):
            seen = (
                (watching[spot], i < clear) for i, spot in enumerate(route.spots) if spot in section.spots
            )
            first[section.name] = train.reaches[section.part]
            last[section.name] = first[section.name] + len(list(groupby(seen))) - 1
        found[name] = Passage(train.head, train.tail, first, last)
    return found


def joined(world: World, block: Block) -> Expr:
    """The train in this block still reaches back into the one before."""
    if isinstance(block.entry, LineEnd):
        beyond = names.beyond(block.entry.name)
        return world.up(beyond) if names.sr(block) in world.netlist.parts else FALSE
    return world.bit(f"train {block.name} reaches back")


def among_points(world: World, block: Block, train: Passage) -> Expr:
    """The route's train has not left the last section that has a point of it."""
    section = next((leg.section for leg in reversed(block.legs) if leg.fouls), None)
    inside = train.present & ~train.left(section) if section in train.last else FALSE
    return inside | world.trains[block.name].running


def scope(plan: AtbPlan, block: Block) -> list[str]:
    """The routes that a block has to do with: itself, or those that its open line leads to or from."""
    if block.route:
        return [block.name]
    routes = [b.name for step in (plan.onward, plan.leading_to) for b in along(block, step) if b.route]
    return routes or ["the open line"]


def declare(world: World) -> None:
    if (plan := world.design.atb) is None:
        return
    trains = passages(world, plan)
    for block in plan.open_line:
        world.shows[f"train {block.name}"] = {
            "gone": ~trains[block.name].present,
            "running": trains[block.name].present,
        }
        for leg in block.legs:
            part = plan.sections[leg.section].part
            world.derived[part] |= trains[block.name].covers(leg.section)
            world.show(part, world.derived[part], "clear", "occupied")


def restrict(world: World, concerns: Callable[[Event], bool], need: Need) -> None:
    """Gives some of the events that there are already one need more."""
    for i, event in enumerate(world.events if need.holds != TRUE else ()):
        if concerns(event):
            world.events[i] = event._replace(guard=event.guard & need.holds, needs=(*event.needs, need))


def build(world: World) -> None:
    if (plan := world.design.atb) is None:
        return
    world.assumed.update(("atb", "atb line") if plan.open_line else ("atb",))
    line = _Line(world, plan)
    for block in plan.blocks.values():
        (line.operator if block.route else line.train)(block)
    for name in world.design.station.lines:
        if (beyond := names.beyond(name)) in world.netlist.parts:
            bit = world.up(beyond)
            about = {
                route: None for b in plan.blocks.values() if name == b.exit.name for route in scope(plan, b)
            }
            world.event(("occupy", "line", name), "neighbour", [Need(~bit, "it is occupied")], bit, about)
            world.event(("free", "line", name), "neighbour", [Need(bit, "it is clear")], ~bit, about)
            world.show(beyond, bit, "clear", "occupied")


class _Line:
    def __init__(self, world: World, plan: AtbPlan) -> None:
        self.world, self.plan, self.trains = world, plan, passages(world, plan)

    def operator(self, block: Block) -> None:
        world, name = self.world, block.name
        knob = world.design.frame.settings[name][0]
        off_zero, locked = world.angle(knob, 1).pos, world.angle(knob, 45).pos
        for other in (other for other in self.plan.against(block) if not other.route):
            need = Need(
                ~self.trains[other.name].present, f"the train on {other.name} is coming", assumed=True
            )
            restrict(world, lambda e: e.command[:2] == ("turn", name) and bool(e.sets & off_zero), need)
        running = world.trains[name].running
        if (inside := among_points(world, block, self.trains[name])) != running:
            need = Need(running | ~inside, "the train is in a section with points", assumed=True)
            restrict(world, lambda e: e.command[:2] == ("turn", name) and bool(e.clears & locked), need)

    def train(self, block: Block) -> None:
        world, name, about = self.world, block.name, scope(self.plan, block)
        head, tail, *_ = self.trains[name]
        back = joined(world, block)
        needs = [Need(~head[0], f"the train before it is still on {name}"), *self._may_enter(block)]
        for other in self.plan.against(block):
            set_against = world.at(other.name) if other.route else FALSE
            needs.append(
                Need(~(self.trains[other.name].present | set_against), f"{other.name} is against it")
            )
        world.event(
            ("train", "enters", name), "train", needs, head[0] & (TRUE if back == FALSE else back), about
        )
        for i in range(1, len(head)):
            needs = [Need(head[i - 1] & ~head[i], f"no train on {name} has further to go")]
            world.event(("train", "advances", name), "train", needs, head[i], about)
        outside = isinstance(block.entry, LineEnd)
        whole = Need(TRUE if outside else ~back, f"its tail has not left the block before {name}")
        for i in range(len(tail)):
            behind = (tail[i - 1] if i else TRUE) & head[i + 1] & ~tail[i]
            needs = [Need(behind, f"no train on {name} has its head far enough on"), whole]
            world.event(
                ("train", "clears", name),
                "train",
                needs,
                tail[i] & (~back if outside and not i else TRUE),
                about,
            )
        self._leaves(block, (tail[-1] if tail else head[0]) & whole.holds, about)

    def _may_enter(self, block: Block) -> Iterator[Need]:
        world, entry = self.world, block.entry
        if names.entry_hr(block) in world.netlist.parts:
            yield Need(
                world.up(names.entry_hr(block)), f"signal {names.entry(block)} is red", names.entry_hr(block)
            )
        if isinstance(entry, Signal):
            before = [self.trains[b.name] for b in self.plan.leading_to(block) if b.legs]
            yield Need(any_of(train.head[-1] for train in before), f"no train has come up to {entry.name}")
            for train in before:
                world.watch(~train.present, ~joined(world, block))
        for flow in world.design.instrument.flows:
            if flow.inward and isinstance(entry, LineEnd) and flow.line == entry.name:
                yield Need(in_block(world, flow), f"no train has been sent from {flow.line}")

    def _leaves(self, block: Block, at_exit: Expr, about: list[str]) -> None:
        world, (head, tail, *_), end = self.world, self.trains[block.name], block.exit
        gone, onward = all_of(~bit for bit in (*head, *tail)), self.plan.onward(block)
        if any(other.route for other in onward):
            need = Need(~head[0] | at_exit, f"the train on {block.name} is not wholly in its last section")
            restrict(world, lambda event: event.command == ("train", "passes", end.name), need)
            for route in onward:
                world.watch(world.trains[route.name].present, gone)
            return
        needs = [Need(at_exit, f"no train on {block.name} has its head far enough on")]
        if onward:
            needs.append(Need(joined(world, onward[0]), f"its head has not passed {end.name}"))
        elif names.hr(end) in world.netlist.parts:
            needs.append(Need(world.up(names.hr(end)), f"the signal beyond {end.name} is red"))
        world.event(("train", "clears", block.name), "train", needs, gone, about)
