"""What the plan cannot cure by itself (AT1, AT6, AT12, AT15)."""

from collections.abc import Iterator
from itertools import pairwise

from stelknop.catalogue import atb
from stelknop.design.atb.line import station_speed
from stelknop.design.atb.model import AtbPlan, Block, Leg, LegRole
from stelknop.design.atb.sections import switch_length
from stelknop.design.signals import announced
from stelknop.findings import Finding, Place
from stelknop.hints import unknown
from stelknop.station.elements import Element, LineEnd, Signal
from stelknop.station.model import Station


def check_plan(station: Station, plan: AtbPlan) -> list[Finding]:
    findings = [*_braking(plan), *_distants(station, plan), *_switching(plan), *_switching_on(plan)]
    findings += (*_hiccups(plan), *_currents(plan))
    for name, choice in station.coding.sections.items():
        if name not in plan.sections:
            findings.append(Finding(choice.place, "error", "AT3", unknown("section", name, plan.sections)))
    return list(dict.fromkeys(findings))


def _warning(place: Place, rule: str, message: str) -> Finding:
    return Finding(place, "warning", rule, message)


def braking(plan: AtbPlan, block: Block) -> tuple[int, int] | None:
    """The distance that the block has from its warning to its end, and the distance that it needs.

    None where a train need not stop, or has no code to bring it there at speed.
    """
    uncoded = block.code is None or block.too_short_for_buffer(plan.table)
    if isinstance(block.exit, LineEnd) or uncoded or all(leg.role is LegRole.DARK for leg in block.legs):
        return None
    return abs(block.exit.x - block.warning.x), atb.braking_distance(block.speed, plan.table)


def _too_close(warning: Element, signal: Element, speed: int, needs: int) -> Finding:
    message = (
        f"signal {warning.name} warns of {signal.name} at {abs(signal.x - warning.x):,} m, and braking from "
        f"{speed} km/h takes {needs:,} m; move the signals apart, or lower `speed`"
    )
    return _warning(warning.place, "AT6", message)


def _distants(station: Station, plan: AtbPlan) -> Iterator[Finding]:
    """Those that stand in no block, as when points lie between the line's end and the signal."""
    speed = min(station_speed(station), plan.permits(plan.top))
    needs, seen = atb.braking_distance(speed, plan.table), {b.warning for b in plan.blocks.values()}
    for distant in (s for s in station.track.signals.values() if s.kind == "distant" and s not in seen):
        if (main := announced(station.track, distant)) and abs(main.x - distant.x) < needs:
            yield _too_close(distant, main, speed, needs)


def _braking(plan: AtbPlan) -> Iterator[Finding]:
    for block in plan.blocks.values():
        has, needs = braking(plan, block) or (0, 0)
        if has < needs and isinstance(block.warning, Signal):
            yield _too_close(block.warning, block.exit, block.speed, needs)
        elif has < needs:
            message = (
                f"line {block.warning.name} ends {has:,} m before signal {block.exit.name}, and braking from "
                f"{block.speed} km/h takes {needs:,} m; draw more of the line, with the signal that warns"
            )
            yield Finding(block.warning.place, "note", "AT6", message)


def _switching(plan: AtbPlan) -> Iterator[Finding]:
    on = atb.SWITCH_ON_SECONDS if plan.top == atb.SWITCH_ON else atb.SWITCH_ON_SECONDS_96
    shortest: dict[tuple[str, str], tuple[int, int, Leg]] = {}
    for block in plan.blocks.values():
        for leg in block.legs:
            section = plan.sections.get(leg.section)
            if leg.role is LegRole.SWITCH_OFF or (leg.switches_on and leg in block.coded):
                what, seconds = (
                    ("off", atb.SWITCH_OFF_SECONDS) if leg.role is LegRole.SWITCH_OFF else ("on", on)
                )
                need = switch_length(block.speed, seconds)
                if need > shortest.get((leg.section, what), (leg.length,))[0]:
                    shortest[leg.section, what] = need, block.speed, leg
            elif section and block.code and section.ends[leg.far].limit and not section.dark:
                message = f"ATB ends in section {leg.section}, where points leave no room to switch it off"
                yield _warning(section.place, "AT1", f"{message}; draw more of the line")
    for (name, what), (need, speed, leg) in shortest.items():
        message = f"switch-{what} section {name} is {leg.length} m long, and {speed} km/h calls for {need} m"
        yield _warning(plan.sections[name].place, "AT1", f"{message}; draw more of the line, or move a joint")


def _switching_on(plan: AtbPlan) -> Iterator[Finding]:
    for block in plan.open_line:
        for leg in (leg for leg in block.legs if leg.switches_on and leg.role is LegRole.CODELIJN):
            message = (
                f"switch-on section {leg.section} lies within braking distance of {block.exit.name}, so it "
                "switches ATB on only while that signal is off; draw more of the line"
            )
            yield Finding(block.entry.place, "note", "AT1", message)


def hiccups(plan: AtbPlan, block: Block) -> list[Leg]:
    """The legs at whose entry the code lapses for longer than a pulse: those that are not pre-coded."""
    return [leg for leg in block.coded if not plan.feeds[leg.far].precoded]


def _hiccups(plan: AtbPlan) -> Iterator[Finding]:
    for block in plan.blocks.values():
        onward = [legs[0] for ahead in plan.onward(block) if block.offers and (legs := hiccups(plan, ahead))]
        ours = hiccups(plan, block)
        for first, second in (*pairwise(ours), *((leg, other) for leg in ours[-1:] for other in onward)):
            if (apart := abs(second.start - first.start)) < atb.HICCUP_SPACING and block.code:
                gap, pulse = atb.hiccup(block.speed, block.code)
                message = (
                    f"section {first.section} cannot be pre-coded, so two hiccups lie {apart} m apart: at "
                    f"{block.speed} km/h each is {gap:.1f} m, and a pulse {pulse:.1f} m; make it "
                    f"{atb.HICCUP_SPACING} m long"
                )
                yield _warning(plan.sections[first.section].place, "AT15", message)


def _currents(plan: AtbPlan) -> Iterator[Finding]:
    for name, fitted in plan.equipment.items():
        if fitted.ohms is not None and fitted.amps < fitted.least:
            drowns = fitted.in_station and not fitted.loop and fitted.amps < atb.drowning_amps()
            message = (
                f"the code circuit of {name} has {fitted.ohms:.2f} Ω, so {fitted.volts:g} V gives "
                f"{fitted.amps:.1f} A and not {fitted.least:g}"
                + ", which is less than three times the ripple and stray code"
                * drowns
            )
            yield _warning(
                plan.sections[name].place, "AT12", f"{message}; shorten its `feed`, or add a joint"
            )
