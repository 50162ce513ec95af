"""A ride in the cab: one train is driven on past every signal that is off, and its cab signal is logged."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from stelknop.design.atb.model import AtbPlan, Block
from stelknop.station.elements import Element, LineEnd
from stelknop.verify.machine.machine import Command
from stelknop.verify.simulator.stepping import Refused, Simulator


class Reading(NamedTuple):
    """What the cab shows from `km` on. `code` and `speed` are the words of `show cab` and `show speed`."""

    block: str
    section: str
    km: float
    code: str
    speed: str

    def __str__(self) -> str:
        code = {"none": "no code", "off": "ATB off"}.get(self.code, f"code {self.code}")
        speed = f"{self.speed} km/h" if self.speed.isdigit() else self.speed
        return f"km {self.km:.3f}  {self.block:<9} {self.section:<5} {code:<9} {speed}"


class Recorder:
    """Logs the cab of each train that moves from now on."""

    def __init__(self, sim: Simulator) -> None:
        self._sim, self._start, self._first = sim, sim.state, len(sim.log)

    def readings(self) -> list[Reading]:
        return [reading for reading, _ in groupby(self._all())]

    def __str__(self) -> str:
        return "\n".join(map(str, self.readings()))

    def _all(self) -> Iterator[Reading]:
        """A train acts only when the relays have settled, so the cab is read just before each act."""
        plan, state, moved = self._sim.machine.design.atb, self._start, list[Block]()
        if plan is None:
            return
        for event in self._sim.log[self._first :]:
            if event.actor == "train":
                yield from self._read(moved, state)
                moved = _moved_by(plan, event.command)
            state = event.after(state)
        yield from self._read(moved, state)

    def _read(self, blocks: Sequence[Block], state: int) -> Iterator[Reading]:
        shown = Simulator(self._sim.machine, state, settled=True).shown
        for block in blocks:
            if (code := shown(f"cab {block.name}")) != "gone":
                section = shown(f"head {block.name}")
                x = next((leg.start for leg in block.legs if leg.section == section), block.entry.x)
                yield Reading(block.name, section, abs(x) / 1000, code, shown(f"speed {block.name}"))


def _moved_by(plan: AtbPlan, command: Command) -> list[Block]:
    if command[:2] == ("train", "passes"):
        return [block for block in plan.blocks.values() if block.entry.name == command[2] and block.route]
    return [block for block in plan.blocks.values() if block.name == command[-1]]


def entries(plan: AtbPlan, *, lines: bool) -> dict[str, Element]:
    """The line ends or the signals at which a ride can start."""
    return {b.entry.name: b.entry for b in plan.blocks.values() if isinstance(b.entry, LineEnd) == lines}


def ride(sim: Simulator, plan: AtbPlan, entry: Element) -> str:
    """Takes the train that comes up to this signal, or a new one, as far as it may go. Says where it ends."""
    ahead = [block for block in plan.blocks.values() if block.entry == entry]
    block = next((b for b in plan.leading_to(ahead[0]) if _has_train(sim, b)), None)
    if block:
        _draw_up(sim, block)
    if why := _hindrance(sim, block, ahead):
        raise Refused(why)
    while True:
        block = _pass(sim, block, ahead)
        _draw_up(sim, block)
        if not (ahead := plan.onward(block)) or _hindrance(sim, block, ahead):
            break
    if isinstance(block.exit, LineEnd) and sim.can(("train", "clears", block.name)):
        sim.do(("train", "clears", block.name))
        return f"the train leaves by line {block.exit.name}"
    return f"the train stops at {block.exit.name}"


def _has_train(sim: Simulator, block: Block) -> bool:
    return sim.shown(f"train {block.name}") != "gone"


def _hindrance(sim: Simulator, behind: Block | None, ahead: Sequence[Block]) -> str:
    """Why the train cannot pass the signal at which these blocks start. It is tried on a copy."""
    try:
        _pass(Simulator(sim.machine, sim.state), behind, ahead)
    except Refused as refusal:
        return str(refusal)
    return ""


def _pass(sim: Simulator, behind: Block | None, ahead: Sequence[Block]) -> Block:
    """A train leaves one route before it starts on the next. On the open line its head goes first."""
    if not ahead[0].route:
        sim.do(("train", "enters", ahead[0].name))
        if behind:
            sim.do(("train", "clears", behind.name))
        return ahead[0]
    if behind and behind.route:
        sim.do(("train", "clears", behind.name))
    waiting = [block for block in ahead if not _has_train(sim, block)]
    sim.do(("train", "passes", ahead[0].entry.name))
    return next((block for block in waiting if _has_train(sim, block)), ahead[0])


def _draw_up(sim: Simulator, block: Block) -> None:
    """A short train runs up to the end of its block, and stays in it."""
    gone = sim.machine.shows[f"train {block.name}"]["gone"]
    while True:
        sim.settle(wait=True)
        moves = (sim.machine.commands.get(("train", verb, block.name), ()) for verb in ("clears", "advances"))
        possible = (event for events in moves for event in events if event.guard.holds(sim.state))
        if not (move := next((event for event in possible if not gone.holds(event.after(sim.state))), None)):
            return
        sim.do(move.command)
