"""The code that the netlist puts in the rails, and what a cab makes of it."""

from collections.abc import Mapping
from typing import TypeAlias

from stelknop.catalogue.atb import SWITCH_OFF, UNCODED_SPEED
from stelknop.circuits.atb import names
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.netlist import Contact, Fitting
from stelknop.design.atb.model import AtbPlan, Block, End, Leg, LegRole
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of
from stelknop.verify.machine.atb.trains import Passage, joined
from stelknop.verify.machine.machine import Fault
from stelknop.verify.machine.world import World

Codes: TypeAlias = Mapping[int, Expr]  # when each code is there


def partners(plan: AtbPlan) -> dict[str, str]:
    """The other half of each CR that has both in use."""
    duos: dict[str, dict[str, None]] = {}
    for feed in plan.feeds.values():
        duos.setdefault(feed.duo, {})[names.cr(feed)] = None
    return {half: other for halves in duos.values() for half in halves for other in halves if other != half}


def in_the_rails(world: World, plan: AtbPlan) -> dict[End, Codes]:
    """A CR codes if its own coil is pulsed, the other is dead (AT3), and nothing bridges its contact."""
    to_coil: dict[str, list[CurrentPath]] = {}
    to_rails: dict[End | None, list[CurrentPath]] = {}
    for path in world.paths:
        for coil in path.coils:
            to_coil.setdefault(coil.part, []).append(path)
        if isinstance(load := path.elements[-1], Fitting):
            to_rails.setdefault(load.feed, []).append(path)
    others, found = partners(plan), dict[End, Codes]()
    for end, feed in plan.feeds.items():
        cr = names.cr(feed)
        feeding = to_rails.get(end, [])
        pulsed = any_of(world.closed(path) for path in feeding if cr in path.needs)
        pulsed &= ~any_of(world.closed(path) for path in feeding if cr not in path.needs)
        if cr in others:
            pulsed &= ~world.up(others[cr])
        followed = {} if Fault("up", cr) in world.faults else _pulsing(world, to_coil.get(cr, []))
        found[end] = {code: pulsed & live for code, live in followed.items()}
    return found


def _pulsing(world: World, paths: list[CurrentPath]) -> dict[int, Expr]:
    """The code is that of the transmitter whose contact lies on the live path. A path past it is steady."""
    ways: dict[int | None, list[Expr]] = {}
    for path in paths:
        contacts = (element for element in path.elements if isinstance(element, Contact))
        codes = filter(None, (world.netlist.parts[contact.part].code for contact in contacts))
        ways.setdefault(next(codes, None), []).append(world.closed(path))
    steady = any_of(ways.get(None, ()))
    return {code: any_of(found) & ~steady for code, found in ways.items() if code is not None}


def leading(world: World, plan: AtbPlan, block: Block, train: Passage) -> dict[Leg, Expr]:
    """When the train's pick-up coils are over each section that has a track circuit."""
    passed = _passed(world, plan, block)
    return {
        leg: train.leads_in(leg.section) & ~(passed if leg == block.legs[-1] else FALSE)
        for leg in block.legs
        if leg.section in plan.sections
    }


def _passed(world: World, plan: AtbPlan, block: Block) -> Expr:
    """The head of the block's train is beyond the automatic signal at its end."""
    return any_of(joined(world, onward) for onward in plan.onward(block) if not onward.route)


def show(world: World, plan: AtbPlan, rails: Mapping[End, Codes], trains: Mapping[str, Passage]) -> None:
    """`code SECTION`, and for the train of each block its `head`, its `cab` signal and its `speed`."""
    for name in plan.equipment:
        fed = [(TRUE, rails[feed.end]) for feed in plan.feeds_of(name)]
        world.shows[f"code {name}"] = _words(plan, fed, TRUE)
    for name, block in plan.blocks.items():
        over = leading(world, plan, block, trains[name])
        here = trains[name].present & ~(_passed(world, plan, block) & trains[name].head[-1])
        dark = any_of(there for leg, there in over.items() if leg.role is LegRole.DARK)
        fed = [(there, rails[leg.far]) for leg, there in over.items() if leg.far in rails]
        cab = _words(plan, fed, here & ~dark) | ({} if dark == FALSE else {"off": dark})
        speeds: dict[str, Expr] = {}
        for word, holds in cab.items():
            speeds[_speed(plan, word)] = speeds.get(_speed(plan, word), FALSE) | holds
        head = {leg.section: there for leg, there in over.items()} | {"-": here & ~any_of(over.values())}
        for what, words in (("head", head), ("cab", cab), ("speed", speeds)):
            world.shows[f"{what} {name}"] = words | {"gone": ~here}


def _words(plan: AtbPlan, places: list[tuple[Expr, Codes]], within: Expr) -> dict[str, Expr]:
    """Of two codes at once, which only a fault can give, the one that permits most is shown."""
    codes = {code for _, found in places for code in found}
    words: dict[str, Expr] = {}
    for code in sorted(codes, key=lambda code: 0 if code == SWITCH_OFF else -plan.permits(code)):
        there = any_of(where & found[code] for where, found in places if code in found)
        words[str(code)] = all_of([there, *(~higher for higher in words.values())])
    return words | {"none": within & ~any_of(words.values())}


def _speed(plan: AtbPlan, word: str) -> str:
    if word in (str(SWITCH_OFF), "off"):
        return "unsupervised"
    return str(UNCODED_SPEED if word == "none" else plan.permits(int(word)))
