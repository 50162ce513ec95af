"""From a station and its routes to the ATB plan."""

from collections.abc import Mapping
from dataclasses import replace

from stelknop.design.atb.blocks import find_blocks, top_code
from stelknop.design.atb.checks import check_plan
from stelknop.design.atb.equipment import find_equipment
from stelknop.design.atb.feeds import find_feeds
from stelknop.design.atb.line import WorkedTrack, automatic_signals
from stelknop.design.atb.model import AtbPlan, Block
from stelknop.design.atb.sections import find_sections
from stelknop.design.model import Route
from stelknop.findings import Findings
from stelknop.station.atb import Coding
from stelknop.station.model import Station


def worked_part(station: Station) -> Station:
    """The station as far as routes start in it."""
    automatic = automatic_signals(station)
    return replace(station, track=WorkedTrack(station.track.runs, automatic)) if automatic else station


def design_atb(station: Station, routes: Mapping[str, Route], findings: Findings) -> AtbPlan | None:
    if station.atb is None:
        if station.coding != Coding(place=station.coding.place):
            findings.warn(
                station.coding.place, "AT1", "`coding` does nothing here; add `atb: inbouw`, or remove it"
            )
        return None
    sections = find_sections(station, findings)
    blocks = find_blocks(station, routes, sections)
    plan = AtbPlan(
        build=station.atb,
        table=station.coding.table,
        top=top_code(station),
        automatic=automatic_signals(station),
        sections=sections,
        blocks=blocks,
        feeds=find_feeds(sections, blocks.values()),
        locked={},
        equipment={},
    )
    locked = {
        name: tuple(leg.section for leg in block.legs[block.past_points :])
        for name, block in blocks.items()
        if _needs_relay(plan, block)
    }
    used = {name for block in blocks.values() if block.offers or not block.route for name in block.sections}
    used.update(name for feed in plan.feeds.values() for name in (feed.section, *feed.before))
    for name in (name for name, holding in locked.items() if holding):
        # The section of the last point too: the knob waits for it, which hands the train on to the relay.
        used.update(leg.section for leg in blocks[name].legs[max(blocks[name].past_points - 1, 0) :])
    used.update(b.legs[-1].section for line in plan.open_line for b in plan.leading_to(line) if b.legs)
    plan = replace(plan, locked=locked, sections={name: s for name, s in sections.items() if name in used})
    plan = replace(plan, equipment=find_equipment(station, plan, routes))
    findings += check_plan(station, plan)
    return plan


def _needs_relay(plan: AtbPlan, block: Block) -> bool:
    """A route has a relay to feed its codelijn, or to tell the direction on track that is used both ways."""
    if not block.route or block.offers:
        return block.route
    opposing = plan.opposing(block)
    off = {leg.section for leg in block.coded}
    return any(not other.route or not off.isdisjoint(other.sections) for other in opposing)
