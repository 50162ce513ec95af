"""What each coded section is fitted with, and the converters that feed them (AT12 to AT17)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, product

from stelknop.catalogue import atb
from stelknop.design.atb.model import AtbPlan, Block, CodeFeed, Equipment, LegRole, LoopReason, Section
from stelknop.design.model import Route
from stelknop.station.atb import Aki, Bridge, SectionChoice
from stelknop.station.elements import Crossing, Point, Signal, Way
from stelknop.station.model import Station
from stelknop.station.track import Track

_RUN_OF_SHORT = 3  # Convention: this many short sections in a row get a luskabel.


def find_equipment(station: Station, plan: AtbPlan, routes: Mapping[str, Route]) -> dict[str, Equipment]:
    """Returns the equipment of each section that is coded."""
    coded_for: dict[str, list[Block]] = {}
    for block in plan.blocks.values():
        for leg in block.coded:
            coded_for.setdefault(leg.section, []).append(block)
    among_short = _runs_of_short(plan)
    equipment = {}
    for name, section in plan.sections.items():
        if name in coded_for:
            feeds = plan.feeds_of(name)
            loop = _loop_reason(station.track, section, coded_for[name], among_short=name in among_short)
            fitted = _first_choices(station, section, feeds, coded_for[name], loop)
            fitted = _with_current(plan, section, fitted)
            equipment[name] = _with_extras(plan, section, fitted, feeds)
    for name, fitted in equipment.items():
        if fitted.loop:
            loops = (other.section for other in _beside(plan, equipment, name) if other.loop)
            equipment[name] = replace(fitted, in_row=tuple(dict.fromkeys(loops)))
    if plan.build != "inbouw":
        return equipment

    converters = _share_converters(plan, {name: coded_for[name] for name in equipment}, routes)
    for name, fitted in equipment.items():
        beside_local_75 = any(other.local_75 for other in _beside(plan, equipment, name))
        extra_joints = fitted.local_75 and beside_local_75
        equipment[name] = replace(fitted, converter=converters[name], extra_joints=extra_joints)
    return equipment


def _beside(plan: AtbPlan, equipment: Mapping[str, Equipment], name: str) -> list[Equipment]:
    """Returns the equipment of the coded sections that border on this one."""
    neighbours = (border.beyond for border in plan.sections[name].ends.values())
    return [equipment[other] for other in neighbours if other is not None and other in equipment]


def _runs_of_short(plan: AtbPlan) -> set[str]:
    """Returns the sections that are too short for balansimpedanties, where several lie in a row."""
    found: set[str] = set()
    for block in plan.blocks.values():
        for short, legs in groupby(block.coded, lambda leg: leg.length < atb.BALANCE_LENGTH):
            names = [leg.section for leg in legs]
            if short and len(names) >= _RUN_OF_SHORT:
                found.update(names)
    return found


def _has_points(section: Section) -> bool:
    return any(isinstance(element, Point | Crossing) for element in section.holds)


def _loop_reason(
    track: Track, section: Section, blocks: Sequence[Block], *, among_short: bool
) -> LoopReason | None:
    """Returns why the section needs a luskabel whatever its resistance, or None."""
    if any(isinstance(element, Aki) for element in section.holds):
        return "aki"
    if any(isinstance(element, Bridge) for element in section.holds):
        return "bridge"
    if any(isinstance(element, Point) and element.slip for element in section.holds):
        return "slip"
    legs = (leg for block in blocks for leg in block.coded if leg.section == section.name)
    curved = (name for leg in legs for name, position in leg.points if position == "reverse")
    if any(_leads_to_a_link(track, name) for name in curved):
        return "crossover"
    return "short" if among_short else None


def _leads_to_a_link(track: Track, movable: str) -> bool:
    """Returns whether this is a point whose reverse leg is a link, and not a track of its own."""
    branch = track.branch_spots.get(movable)
    return branch is not None and track.runs[branch.run].name is None


def _first_choices(
    station: Station,
    section: Section,
    feeds: Sequence[CodeFeed],
    blocks: Sequence[Block],
    loop: LoopReason | None,
) -> Equipment:
    """Returns the equipment with the choices that do not depend on the current."""
    choice = station.coding.sections.get(section.name, SectionChoice())
    leading_feed = next((feed for feed in feeds if feed.precoded), feeds[0])
    return Equipment(
        section=section.name,
        rails=choice.rails or ("single" if _has_points(section) else "double"),
        in_station=all(block.route for block in blocks),
        loop=loop,
        feed_metres=choice.feed or atb.FEED_LENGTH,
        relay_end=leading_feed.end.way.back,
    )


def _with_current(plan: AtbPlan, section: Section, fitted: Equipment) -> Equipment:
    """Returns the equipment with its voltage and current.

    A single-rail section that cannot reach its current gets a luskabel, if that does reach its own.
    """
    if fitted.loop:
        return _fed_by_loop(section, fitted)
    if fitted.rails == "double":
        volts = atb.double_rail_volts(section.length)
        return replace(fitted, volts=volts, aim=atb.LINE_AMPS, amps=atb.LINE_AMPS)
    rail_ohms = section.length * atb.RAIL_OHMS
    if plan.build == "inbouw" and not fitted.in_station:
        by_rails = _fed(fitted, atb.LINE_VOLTS_INBOUW, atb.LINE_AMPS, rail_ohms)
    else:
        by_rails = _fed(fitted, atb.STATION_VOLTS[plan.build], atb.STATION_AMPS, rail_ohms)
    if by_rails.amps >= by_rails.least:
        return by_rails
    by_loop = _fed_by_loop(section, replace(fitted, loop="resistance"))
    return by_loop if by_loop.amps >= by_loop.least else by_rails


def _fed_by_loop(section: Section, fitted: Equipment) -> Equipment:
    return _fed(fitted, atb.LOOP_VOLTS, atb.LOOP_AMPS, atb.pair_ohms(section.length, atb.LOOP_AREA))


def _fed(fitted: Equipment, volts: float, aim: float, track_ohms: float) -> Equipment:
    """Chooses the thinner cable that will do, with the largest setting resistor that leaves enough current.

    If nothing will do, it takes the thicker cable and the smallest resistor. The rails must take the full
    current `aim`, which keeps them within the ohms of AT12. A luskabel may take a little less.
    """
    enough = atb.least_amps(aim) if fitted.loop else aim
    for area, resistor in product(atb.FEED_AREAS, reversed(atb.SETTING_RESISTORS)):
        ohms = atb.FIXED_OHMS + resistor + track_ohms + atb.pair_ohms(fitted.feed_metres, area)
        if volts / ohms >= enough:
            break
    return replace(
        fitted, volts=volts, aim=aim, amps=volts / ohms, ohms=ohms, resistor=resistor, feed_area=area
    )


def _with_extras(plan: AtbPlan, section: Section, fitted: Equipment, feeds: Sequence[CodeFeed]) -> Equipment:
    """Returns the equipment with the parts that only some sections need (AT13, AT15)."""
    single = fitted.rails == "single"
    precoded = not fitted.loop and any(feed.precoded for feed in feeds)
    fed_both_ways = {feed.end.way for feed in feeds} == set(Way)
    return replace(
        fitted,
        balanced=single and section.length >= atb.BALANCE_LENGTH,
        scr=precoded and fed_both_ways,
        series_cable=single and not fitted.loop and _has_points(section),
        local_75=precoded and single and plan.build == "inbouw",
    )


@dataclass
class _Converter:
    """A converter that feeds only while one of `routes` is cleared. One without routes cannot be shared."""

    name: str
    routes: list[Route]


def _share_converters(
    plan: AtbPlan, coded_for: Mapping[str, Sequence[Block]], routes: Mapping[str, Route]
) -> dict[str, str]:
    """Returns the converter of each section in `coded_for`, which has the blocks that it is coded for.

    Sections share a converter if their exit signals are never off together, and none of them is pre-coded.
    """
    precoded = {feed.section for feed in plan.feeds.values() if feed.precoded}
    conflicts = {name: frozenset(route.conflicts) for name, route in routes.items()}

    def can_share(converter: _Converter, ahead: list[Route]) -> bool:
        if not ahead or not converter.routes:
            return False
        pairs = product(ahead, converter.routes)
        return all(other.name in conflicts[one.name] and one.signal != other.signal for one, other in pairs)

    converters: list[_Converter] = []
    converter_of = {}
    for name, blocks in coded_for.items():
        ahead = [] if name in precoded else _routes_ahead(plan, name, blocks, routes)
        converter = next((converter for converter in converters if can_share(converter, ahead)), None)
        if converter is None:
            converter = _Converter(f"OV{len(converters) + 1}", routes=[])
            converters.append(converter)
        converter.routes += ahead
        converter_of[name] = converter.name
    return converter_of


def _routes_ahead(
    plan: AtbPlan, section: str, blocks: Sequence[Block], routes: Mapping[str, Route]
) -> list[Route]:
    """Returns the routes of which one must be cleared for the section to be coded, if it depends on any."""
    for block in blocks:
        worked = isinstance(block.exit, Signal) and block.exit.name not in plan.automatic
        by_codelijn = all(leg.role is LegRole.CODELIJN for leg in block.legs if leg.section == section)
        if not (worked and by_codelijn):
            return []
    exits = {block.exit for block in blocks}
    return [route for route in routes.values() if route.signal in exits]
