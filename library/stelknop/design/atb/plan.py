"""From a station and its routes to the ATB plan."""

from collections.abc import Mapping
from dataclasses import replace

from stelknop.design.approach import approaches
from stelknop.design.atb.blocks import find_blocks, top_code
from stelknop.design.atb.checks import check_plan
from stelknop.design.atb.equipment import find_equipment
from stelknop.design.atb.feeds import find_feeds
from stelknop.design.atb.line import automatic_signals, block_signals
from stelknop.design.atb.model import AtbPlan, Block
from stelknop.design.atb.sections import find_sections
from stelknop.design.model import Route
from stelknop.findings import Findings
from stelknop.station.elements import Element, LineEnd, Signal, Way
from stelknop.station.model import Station


def design_atb(station: Station, routes: Mapping[str, Route], findings: Findings) -> AtbPlan:
    """Returns the ATB plan of a station that has ATB."""
    assert station.atb is not None
    sections = find_sections(station, findings)
    blocks = find_blocks(station, routes, sections)
    automatic = automatic_signals(station)
    on_the_line = block_signals(station)
    plan = AtbPlan(
        build=station.atb,
        measure=station.measure,
        table=station.coding.table,
        top=top_code(station),
        automatic=automatic,
        sections=sections,
        blocks=blocks,
        feeds=find_feeds(sections, blocks.values()),
        locked={},
        guarded={
            name: tuple(leg.section for leg in blocks[name].legs)
            for name, route in routes.items()
            if _enters_automatic_block(station, route, on_the_line)
        },
        approached=frozenset(
            name
            for approach in approaches(station.track)
            for name, section in sections.items()
            if not approach.spots.isdisjoint(section.spots)
        ),
        equipment={},
    )
    locked = {
        name: tuple(leg.section for leg in block.legs[block.past_points :])
        for name, block in blocks.items()
        if _needs_route_relay(plan, block)
    }
    plan = replace(plan, locked=locked)
    used = _sections_in_use(plan)
    plan = replace(plan, sections={name: section for name, section in sections.items() if name in used})
    plan = replace(plan, equipment=find_equipment(station, plan, routes))
    findings += check_plan(station, plan)
    return plan


def _enters_automatic_block(station: Station, route: Route, on_the_line: Mapping[Element, Way]) -> bool:
    """Returns whether the route leads onto a line with automatic block, or along it."""
    if route.shunt:
        return False
    if isinstance(route.end, LineEnd):
        return station.lines[route.end.name].block == "automatic"
    comes_in = on_the_line.get(route.signal) is route.way and isinstance(route.end, Signal)
    return comes_in or route.end in on_the_line


def _needs_route_relay(plan: AtbPlan, block: Block) -> bool:
    """Returns whether a route needs a relay: to feed its codelijn, or to tell which way its train runs."""
    if not block.route:
        return False
    if block.offers:
        return True
    coded = {leg.section for leg in block.coded}
    if not coded.isdisjoint(plan.approached):
        return True
    return any(not other.route or not coded.isdisjoint(other.sections) for other in plan.opposing(block))


def _sections_in_use(plan: AtbPlan) -> set[str]:
    """Returns the sections that need a track circuit: those that are coded, and those that a relay reads."""
    used: set[str] = set()
    for block in plan.blocks.values():
        if block.offers or not block.route or block.name in plan.guarded:
            used.update(block.sections)
    for feed in plan.feeds.values():
        used.update((feed.section, *feed.before))
    for name, holding_sections in plan.locked.items():
        if holding_sections:
            # The section of the last point too: the knob waits for it, which hands the train on to the relay.
            block = plan.blocks[name]
            last_point = max(block.past_points - 1, 0)
            used.update(leg.section for leg in block.legs[last_point:])
    for block in plan.open_line:
        used.update(before.legs[-1].section for before in plan.leading_to(block) if before.legs)
    return used
