"""What the plan cannot cure by itself (AT1, AT6, AT12, AT15)."""

from collections.abc import Iterator
from itertools import pairwise

from stelknop.catalogue import atb
from stelknop.design.atb.equipment import least_amps
from stelknop.design.atb.model import AtbPlan, Block, Leg
from stelknop.design.atb.sections import switch_length
from stelknop.design.names import unknown
from stelknop.findings import Finding, Place
from stelknop.station.elements import LineEnd, Signal
from stelknop.station.model import Station


def check_plan(station: Station, plan: AtbPlan) -> list[Finding]:
    findings = [*_braking(plan), *_switching(plan), *_hiccups(plan), *_currents(plan)]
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
    if isinstance(block.exit, LineEnd) or block.code is None or all(leg.role == "dark" for leg in block.legs):
        return None
    return abs(block.exit.x - block.warning.x), atb.braking_distance(block.speed, plan.table)


def _braking(plan: AtbPlan) -> Iterator[Finding]:
    for block in plan.blocks.values():
        has, needs = braking(plan, block) or (0, 0)
        if has < needs and isinstance(block.warning, Signal):
            message = (
                f"signal {block.warning.name} warns of {block.exit.name} at {has:,} m, and braking from "
                f"{block.speed} km/h takes {needs:,} m; move the signals apart, or lower `speed`"
            )
            yield _warning(block.warning.place, "AT6", message)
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
            if leg.role == "off" or (leg.switches_on and leg in block.coded):
                what, seconds = ("off", atb.SWITCH_OFF_SECONDS) if leg.role == "off" else ("on", on)
                need = switch_length(block.speed, seconds)
                if need > shortest.get((leg.section, what), (leg.length,))[0]:
                    shortest[leg.section, what] = need, block.speed, leg
            elif section and block.code and section.ends[leg.far].limit and not section.dark:
                message = f"ATB ends in section {leg.section}, where points leave no room to switch it off"
                yield _warning(section.place, "AT1", f"{message}; draw more of the line")
    for (name, what), (need, speed, leg) in shortest.items():
        message = f"switch-{what} section {name} is {leg.length} m long, and {speed} km/h calls for {need} m"
        yield _warning(plan.sections[name].place, "AT1", f"{message}; draw more of the line, or move a joint")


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
        if fitted.ohms is not None and fitted.amps < least_amps(fitted):
            message = (
                f"the code circuit of {name} has {fitted.ohms:.2f} Ω, so {fitted.volts:g} V gives "
                f"{fitted.amps:.1f} A and not {least_amps(fitted):g}; shorten its `feed`, or add a joint"
            )
            yield _warning(plan.sections[name].place, "AT12", message)
