"""What each coded section is fitted with, and the converters that feed them (AT12 to AT17)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby, product

from stelknop.catalogue import atb
from stelknop.design.atb.model import AtbPlan, Block, CodeFeed, Equipment, LegRole, Section
from stelknop.design.model import Route
from stelknop.station.atb import Aki, Bridge, SectionChoice
from stelknop.station.elements import Crossing, Point, Signal, Way
from stelknop.station.model import Station

_RUN_OF_SHORT = 3  # convention: this many short sections in a row get a luskabel


def find_equipment(station: Station, plan: AtbPlan, routes: Mapping[str, Route]) -> dict[str, Equipment]:
    using: dict[str, list[Block]] = {}
    for block in plan.blocks.values():
        for leg in block.coded:
            using.setdefault(leg.section, []).append(block)
    in_runs = _runs_of_short(plan)
    fitted = {}
    for name, section in plan.sections.items():
        if name in using:
            feeds = plan.feeds_of(name)
            bare = _bare(station, section, feeds, using[name], short=name in in_runs)
            fitted[name] = _sized(plan, section, bare, feeds)
    for name in [name for name in fitted if fitted[name].loop]:
        loops = (other.section for other in _beside(plan, fitted, name) if other.loop)
        fitted[name] = replace(fitted[name], in_row=tuple(dict.fromkeys(loops)))
    return _with_converters(plan, fitted, using, routes) if plan.build == "inbouw" else fitted


def _beside(plan: AtbPlan, fitted: Mapping[str, Equipment], name: str) -> list[Equipment]:
    return [fitted[b.beyond] for b in plan.sections[name].ends.values() if b.beyond and b.beyond in fitted]


def _runs_of_short(plan: AtbPlan) -> set[str]:
    found: set[str] = set()
    for block in plan.blocks.values():
        for short, legs in groupby(block.coded, lambda leg: leg.length < atb.BALANCE_LENGTH):
            if short and len(names := [leg.section for leg in legs]) >= _RUN_OF_SHORT:
                found.update(names)
    return found


def _bare(
    station: Station, section: Section, feeds: Sequence[CodeFeed], blocks: Sequence[Block], *, short: bool
) -> Equipment:
    """The choices that do not depend on the current."""
    track, choice = station.track, station.coding.sections.get(section.name, SectionChoice())
    points = [element for element in section.holds if isinstance(element, Point | Crossing)]
    legs = (leg for block in blocks for leg in block.coded if leg.section == section.name)
    curved = (name for leg in legs for name, lie in leg.points if lie == "reverse")
    fitted = Equipment(
        section=section.name,
        rails=choice.rails or ("single" if points else "double"),
        in_station=all(block.route for block in blocks),
        loop=None,
        feed_metres=choice.feed or atb.FEED_LENGTH,
        relay_end=next((feed for feed in feeds if feed.precoded), feeds[0]).end.way.back,
    )
    if any(isinstance(element, Aki) for element in section.holds):
        return replace(fitted, loop="aki")
    if any(isinstance(element, Bridge) for element in section.holds):
        return replace(fitted, loop="bridge")
    if any(isinstance(point, Point) and point.slip for point in points):
        return replace(fitted, loop="slip")
    if any(n in track.branch_spots and track.runs[track.branch_spots[n].run].name is None for n in curved):
        return replace(fitted, loop="crossover")
    return replace(fitted, loop="short" if short else None)


def _sized(plan: AtbPlan, section: Section, fitted: Equipment, feeds: Sequence[CodeFeed]) -> Equipment:
    """A single-rail section that cannot reach its current gets a luskabel, if that does better."""
    single = fitted.rails == "single"
    if fitted.loop:
        fitted = _fed(fitted, atb.LOOP_VOLTS, atb.LOOP_AMPS, atb.pair_ohms(section.length, atb.LOOP_AREA))
    elif single:
        halved = plan.build == "inbouw" and not fitted.in_station
        volts = atb.LINE_VOLTS_INBOUW if halved else atb.STATION_VOLTS[plan.build]
        aim = atb.LINE_AMPS if halved else atb.STATION_AMPS
        fitted = _fed(fitted, volts, aim, section.length * atb.RAIL_OHMS)
        if fitted.amps < fitted.least:
            looped = _sized(plan, section, replace(fitted, loop="resistance"), feeds)
            fitted = looped if looped.amps >= looped.least else fitted
    else:
        volts = atb.double_rail_volts(section.length)
        fitted = replace(fitted, volts=volts, aim=atb.LINE_AMPS, amps=atb.LINE_AMPS)
    precoded = not fitted.loop and any(feed.precoded for feed in feeds)
    return replace(
        fitted,
        balanced=single and section.length >= atb.BALANCE_LENGTH,
        scr=precoded and {feed.end.way for feed in feeds} == set(Way),
        series_cable=single
        and not fitted.loop
        and any(isinstance(e, Point | Crossing) for e in section.holds),
        local_75=precoded and single and plan.build == "inbouw",
    )


def _fed(fitted: Equipment, volts: float, aim: float, track_ohms: float) -> Equipment:
    """The thinner cable that will do, with the largest setting resistor that leaves enough current.

    The rails take the full current, which keeps them within the ohms of AT12.
    """
    for area, resistor in product(atb.FEED_AREAS, reversed(atb.SETTING_RESISTORS)):
        ohms = atb.FIXED_OHMS + resistor + track_ohms + atb.pair_ohms(fitted.feed_metres, area)
        if volts / ohms >= (atb.least_amps(aim) if fitted.loop else aim):
            break
    return replace(
        fitted, volts=volts, aim=aim, amps=volts / ohms, ohms=ohms, resistor=resistor, feed_area=area
    )


def _with_converters(
    plan: AtbPlan,
    fitted: Mapping[str, Equipment],
    using: Mapping[str, Sequence[Block]],
    routes: Mapping[str, Route],
) -> dict[str, Equipment]:
    """Sections share a converter if their exit signals are never off together, and none is pre-coded."""
    precoded = {feed.section for feed in plan.feeds.values() if feed.precoded}
    conflicts = {name: frozenset(route.conflicts) for name, route in routes.items()}
    groups: list[tuple[list[str], list[Route]]] = []
    for name in fitted:
        ahead = [] if name in precoded else _routes_ahead(plan, name, using[name], routes)
        for members, theirs in groups if ahead else ():
            if theirs and all(
                b.name in conflicts[a.name] and a.signal != b.signal for a in ahead for b in theirs
            ):
                members.append(name)
                theirs += ahead
                break
        else:
            groups.append(([name], ahead))
    converter = {name: f"OV{n}" for n, (members, _) in enumerate(groups, 1) for name in members}

    def in_a_row(name: str) -> bool:
        return fitted[name].local_75 and any(other.local_75 for other in _beside(plan, fitted, name))

    return {
        name: replace(e, converter=converter[name], extra_joints=in_a_row(name)) for name, e in fitted.items()
    }


def _routes_ahead(
    plan: AtbPlan, name: str, blocks: Sequence[Block], routes: Mapping[str, Route]
) -> list[Route]:
    """The routes of which one must be cleared for the section to be coded, if there are such."""
    for block in blocks:
        worked = isinstance(block.exit, Signal) and block.exit.name not in plan.automatic
        if not worked or any(leg.section == name and leg.role is not LegRole.CODELIJN for leg in block.legs):
            return []
    exits = {block.exit for block in blocks}
    return [route for route in routes.values() if route.signal in exits]
