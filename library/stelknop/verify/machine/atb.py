"""ATB in the machine: the code that the netlist puts in the rails, and what a cab makes of it."""

from collections.abc import Iterator, Mapping
from typing import Final

from stelknop.catalogue.atb import SWITCH_OFF, UNCODED_SPEED
from stelknop.circuits.atb import names
from stelknop.circuits.elements import Fitting
from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.identity import PartId, Role
from stelknop.circuits.states import Colour, Light
from stelknop.design.atb.model import AtbPlan, CodeFeed, End
from stelknop.station.elements import LineEnd, Signal
from stelknop.verify.judge.apparatus import CodeEquipment, DuoRelay, Edge, RailFeed
from stelknop.verify.judge.codes import cab_is_over
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic import views
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of
from stelknop.verify.machine.faults import Failure
from stelknop.verify.machine.world import World

# What a cab shows when it reads no code, and beyond the limit of ATB.
NO_CODE: Final = "none"
OUTSIDE_ATB: Final = "off"


def quicker_relays(world: World) -> dict[str, list[PartId]]:
    """Returns the relays that each HR waits for. The SR and the BCLR depend on that (AT7, AT10)."""
    plan, parts = world.design.atb, world.netlist.parts
    if plan is None:
        return {}
    found: dict[str, list[PartId]] = {}
    for block in (block for block in plan.open_line if names.sr(block) in parts):
        first = block.legs[0]
        before = plan.sections[first.section].ends[first.near].beyond
        sections = [*filter(None, [before]), *(leg.section for leg in block.legs)]
        quick = [relay(section) for section in sections for relay in (names.tr, names.tpr)]
        quick += [names.sr(block), names.bclr(block)]
        if isinstance(block.entry, LineEnd):
            quick.append(names.hr(block.entry))
        found[names.entry_hr(block)] = [relay for relay in quick if relay in parts]
    return found


def burning(world: World, signal: Signal, *colours: Colour) -> Expr:
    """Returns the condition that the automatic signal's lamp of one of these colours has current."""
    lights = [Light(signal.name, colour) for colour in colours]
    return world.flows(
        n for lamp, paths in world.through_fittings.items() if lamp.light in lights for n in paths
    )


def equipment(world: World) -> CodeEquipment | None:
    """Returns the feeds with the codes that they give, and lets a scenario ask about codes and cabs."""
    plan = world.design.atb
    if plan is None:
        return None
    found = CodeEquipment(
        feeds=dict(_feeds(world, plan)), duos=tuple(_duos(world, plan)), converters=plan.converters
    )
    for signal, lamps in world.traffic.apparatus.lamps.items():
        if isinstance(signal, Signal):
            red = burning(world, signal, Colour.RED)
            aspects = {"red": ~lamps.off & red, "yellow": lamps.off & ~lamps.green, "green": lamps.green}
            if (dark := ~lamps.off & ~red) != FALSE:
                aspects["dark"] = dark
            world.shows[views.automatic_signal(signal.name)] = aspects
    for section in plan.equipment:
        fed = [(TRUE, found.feeds[feed.end]) for feed in plan.feeds_of(section)]
        world.shows[views.code(section)] = _with_words(_strongest(plan, fed), TRUE)
    for train in world.trains.values():
        _show_cab(world, plan, found.feeds, train)
    return found


def _halves(plan: AtbPlan) -> dict[str, dict[PartId, CodeFeed]]:
    """Returns the coils of each CR that are in use, each with a feed that it pulses."""
    duos: dict[str, dict[PartId, CodeFeed]] = {}
    for feed in plan.feeds.values():
        duos.setdefault(feed.duo, {})[names.cr(feed)] = feed
    return duos


def _duos(world: World, plan: AtbPlan) -> Iterator[DuoRelay]:
    for name, halves in _halves(plan).items():
        if len(halves) > 1:
            sections = tuple(feed.section for feed in halves.values())
            yield DuoRelay(name, all_of(map(world.up, halves)), sections)


def _feeds(world: World, plan: AtbPlan) -> Iterator[tuple[Edge, RailFeed]]:
    """A CR codes if its own coil is pulsed, the other is dead (AT3), and nothing bridges its contact."""
    to_coil: dict[str, list[int]] = {}
    for number, path in enumerate(world.paths):
        for coil in path.coils:
            to_coil.setdefault(coil.part, []).append(number)
    to_train: dict[End, list[int]] = {}
    for transformer, paths in world.through_fittings.items():
        for end in transformer.codes:
            to_train.setdefault(end, []).extend(n for n in paths if _is_strong(world.paths[n], transformer))
    halves = _halves(plan)
    for end, feed in plan.feeds.items():
        cr = names.cr(feed)
        needs = {number: world.paths[number].needs for number in to_train.get(end, ())}
        pulsed = world.flows(number for number, parts in needs.items() if cr in parts)
        steady = world.flows(
            n for n, parts in needs.items() if all(part.role is not Role.CR for part in parts)
        )
        other_coil = any_of(world.up(other) for other in halves[feed.duo] if other != cr)
        follows = pulsed & ~steady & ~other_coil & ~world.has_failed(Failure.STAYS_UP, cr)
        follows &= ~world.has_failed(Failure.STAYS_DOWN, cr)
        codes = {code: follows & live for code, live in _pulsing(world, to_coil, cr).items()}
        yield end, RailFeed(feed.section, feed.x, codes)


def _is_strong(path: CurrentPath, transformer: Fitting) -> bool:
    """Returns whether a cab can read the current: it passes no resistor in the primary, and no relay."""
    primary = path.elements[: path.elements.index(transformer)]
    is_weakened = any(isinstance(e, Fitting) and e.kind == "resistor" and e.value for e in primary)
    return not is_weakened and not path.coils


def _pulsing(world: World, to_coil: Mapping[str, list[int]], cr: PartId) -> dict[int, Expr]:
    """The code is that of the transmitter whose contact lies on the live path. A path past it is steady."""
    ways: dict[int | None, list[Expr]] = {}
    for number in to_coil.get(cr, ()):
        parts = (world.netlist.parts[part] for part in world.paths[number].needs)
        transmitter = next((part for part in parts if part.code), None)
        swings = world.flows(to_coil.get(transmitter.id, ())) if transmitter else TRUE
        ways.setdefault(transmitter.code if transmitter else None, []).append(world.closed(number) & swings)
    steady = any_of(ways.get(None, ()))
    return {code: any_of(found) & ~steady for code, found in ways.items() if code is not None}


def _show_cab(world: World, plan: AtbPlan, feeds: Mapping[Edge, RailFeed], train: Train) -> None:
    traffic = world.traffic
    over = {section: cab_is_over(traffic, train, section) for section in train.sections}
    here = train.present & ~(traffic.has_run_on(train) & train.head[-1])
    dark = any_of(there for section, there in over.items() if plan.sections[section.section].dark)
    codes = _strongest(plan, [(there, feeds[s.ahead]) for s, there in over.items() if s.ahead in feeds])
    cab = _with_words(codes, here & ~dark)
    speeds: dict[str, Expr] = {}
    for code, holds in codes.items():
        speed = "unsupervised" if code == SWITCH_OFF else str(plan.permits(code))
        speeds[speed] = speeds.get(speed, FALSE) | holds
    speeds[str(UNCODED_SPEED)] = cab[NO_CODE]
    if dark != FALSE:
        cab[OUTSIDE_ATB] = dark
        speeds["unsupervised"] = speeds.get("unsupervised", FALSE) | dark
    head = {section.section: there for section, there in over.items()} | {"-": here & ~any_of(over.values())}
    for view, states in ((views.head, head), (views.cab, cab), (views.speed, speeds)):
        world.shows[view(train.name)] = states | {"gone": ~here}


def _strongest(plan: AtbPlan, places: list[tuple[Expr, RailFeed]]) -> dict[int, Expr]:
    """Returns when each code is read. If a fault gives two at once, the one that permits most counts."""
    codes = {code for _, feed in places for code in feed.codes}
    read: dict[int, Expr] = {}
    for code in sorted(codes, key=lambda code: 0 if code == SWITCH_OFF else -plan.permits(code)):
        there = any_of(where & feed.codes[code] for where, feed in places if code in feed.codes)
        read[code] = all_of([there, *(~higher for higher in read.values())])
    return read


def _with_words(codes: Mapping[int, Expr], within: Expr) -> dict[str, Expr]:
    return {str(code): holds for code, holds in codes.items()} | {NO_CODE: within & ~any_of(codes.values())}
