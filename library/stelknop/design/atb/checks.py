"""What the plan cannot cure by itself (AT1, AT6, AT12, AT15)."""

from collections.abc import Iterator
from enum import Enum
from itertools import pairwise, product
from typing import NamedTuple

from stelknop.catalogue import atb
from stelknop.design.atb.line import station_speed
from stelknop.design.atb.model import AtbPlan, Block, Leg, LegRole, Section
from stelknop.design.signals import announced
from stelknop.findings import Finding
from stelknop.hints import unknown
from stelknop.station.elements import Element, LineEnd, Signal
from stelknop.station.model import Station
from stelknop.words import Words

_DRAW_MORE = Words("teken meer van het baanvak", "draw more of the line")


class _Switch(Enum):
    """What a section at the limit of ATB does for a train."""

    ON = Words("inschakelsectie", "switch-on section")
    OFF = Words("uitschakelsectie", "switch-off section")


class _Shortfall(NamedTuple):
    """A section that is `has` metres long for a train at `speed`, which needs `needs` metres."""

    has: int
    needs: int
    speed: int


def check_plan(station: Station, plan: AtbPlan) -> list[Finding]:
    """Returns the findings about the plan, each of them once."""
    about_distances = (
        *_check_braking(plan),
        *_check_distants(station, plan),
        *_check_switching_lengths(plan),
        *_check_hiccups(plan),
    )
    findings = [
        *(
            station.measure.remark(each.place, each.rule, each.words, each.severity)
            for each in about_distances
        ),
        *_check_room_to_switch_off(plan),
        *_check_switching_on(plan),
        *_check_currents(plan),
    ]
    for name, choice in station.coding.sections.items():
        if name not in plan.sections:
            findings.append(Finding(choice.place, "error", "AT3", unknown("section", name, plan.sections)))
    return list(dict.fromkeys(findings))


def _dutch(number: float, form: str) -> str:
    """Returns the number in this format, with a decimal comma."""
    return format(number, form).replace(".", ",")


def braking(plan: AtbPlan, block: Block) -> tuple[int, int] | None:
    """Returns the distance that the block has from its warning to its end, and the distance that it needs.

    Returns None where a train need not stop, or has no code to bring it there at speed.
    """
    uncoded = block.code is None or block.too_short_for_buffer(plan.table)
    if isinstance(block.exit, LineEnd) or uncoded or all(leg.role is LegRole.DARK for leg in block.legs):
        return None
    return abs(block.exit.x - block.warning.x), atb.braking_distance(block.speed, plan.table)


def _check_braking(plan: AtbPlan) -> Iterator[Finding]:
    for block in plan.blocks.values():
        has, needs = braking(plan, block) or (0, 0)
        if has >= needs:
            continue
        if isinstance(block.warning, Signal):
            yield _signals_too_close(block.warning, block.exit, block.speed, needs)
            continue
        message = Words(
            f"baanvak {block.warning.name} eindigt {has} m vóór sein {block.exit.name}, en de remweg bij "
            f"{block.speed} km/u is {needs} m; {_DRAW_MORE.nl}, met het sein dat waarschuwt",
            f"line {block.warning.name} ends {has:,} m before signal {block.exit.name}, and braking from "
            f"{block.speed} km/h takes {needs:,} m; {_DRAW_MORE.en}, with the signal that warns",
        )
        yield Finding.of(block.warning.place, "note", "AT6", message)


def _check_distants(station: Station, plan: AtbPlan) -> Iterator[Finding]:
    """Checks the distants that stand in no block, as when points lie between the line and the signal."""
    speed = min(station_speed(station), plan.permits(plan.top))
    needs = atb.braking_distance(speed, plan.table)
    checked = {block.warning for block in plan.blocks.values()}
    for signal in station.track.signals.values():
        if signal.kind != "distant" or signal in checked:
            continue
        main = announced(station.track, signal)
        if main and abs(main.x - signal.x) < needs:
            yield _signals_too_close(signal, main, speed, needs)


def _signals_too_close(warning: Element, signal: Element, speed: int, needs: int) -> Finding:
    has = abs(signal.x - warning.x)
    message = Words(
        f"sein {warning.name} waarschuwt op {has} m voor {signal.name}, en de remweg bij {speed} km/u is "
        f"{needs} m; zet de seinen verder uiteen, of verlaag `speed`",
        f"signal {warning.name} warns of {signal.name} at {has:,} m, and braking from {speed} km/h takes "
        f"{needs:,} m; move the signals apart, or lower `speed`",
    )
    return Finding.of(warning.place, "warning", "AT6", message)


def _switch_of(block: Block, leg: Leg) -> _Switch | None:
    if leg.role is LegRole.SWITCH_OFF:
        return _Switch.OFF
    if leg.switches_on and leg in block.coded:
        return _Switch.ON
    return None


def _check_room_to_switch_off(plan: AtbPlan) -> Iterator[Finding]:
    """Warns where a train that has a code leaves ATB from a section that cannot switch it off."""
    for block in plan.blocks.values():
        for leg in block.legs:
            section = plan.sections.get(leg.section)
            if section is None or section.dark or not block.code:
                continue
            if section.ends[leg.far].limit and _switch_of(block, leg) is None:
                message = Words(
                    f"de ATB eindigt in sectie {section.name}, waar wissels geen ruimte laten om haar uit te "
                    "schakelen; ",
                    f"ATB ends in section {section.name}, where points leave no room to switch it off; ",
                )
                yield Finding.of(section.place, "warning", "AT1", message + _DRAW_MORE)


def _check_switching_lengths(plan: AtbPlan) -> Iterator[Finding]:
    """Warns of each switch-on and switch-off section that its fastest train passes too quickly."""
    seconds = {
        _Switch.ON: atb.SWITCH_ON_SECONDS if plan.top == atb.SWITCH_ON else atb.SWITCH_ON_SECONDS_96,
        _Switch.OFF: atb.SWITCH_OFF_SECONDS,
    }
    worst: dict[tuple[str, _Switch], _Shortfall] = {}
    for block in plan.blocks.values():
        for leg in block.legs:
            switch = _switch_of(block, leg)
            if switch is None:
                continue
            needs = atb.switch_length(block.speed, seconds[switch])
            earlier = worst.get((leg.section, switch))
            if needs > (earlier.needs if earlier else leg.length):
                worst[leg.section, switch] = _Shortfall(has=leg.length, needs=needs, speed=block.speed)
    for (name, switch), (has, needs, speed) in worst.items():
        message = Words(
            f"{switch.value.nl} {name} is {has} m lang, en bij {speed} km/u is {needs} m nodig; "
            f"{_DRAW_MORE.nl}, of verleg een las",
            f"{switch.value.en} {name} is {has} m long, and {speed} km/h calls for {needs} m; "
            f"{_DRAW_MORE.en}, or move a joint",
        )
        yield Finding.of(plan.sections[name].place, "warning", "AT1", message)


def _check_switching_on(plan: AtbPlan) -> Iterator[Finding]:
    for block in plan.open_line:
        for leg in block.legs:
            if leg.switches_on and leg.role is LegRole.CODELIJN:
                message = Words(
                    f"inschakelsectie {leg.section} ligt binnen de remweg van {block.exit.name}, en schakelt "
                    "de ATB dus alleen in zolang dat sein veilig staat; ",
                    f"switch-on section {leg.section} lies within braking distance of {block.exit.name}, so "
                    "it switches ATB on only while that signal is off; ",
                )
                yield Finding.of(block.entry.place, "note", "AT1", message + _DRAW_MORE)


def hiccups(plan: AtbPlan, block: Block) -> list[Leg]:
    """Returns the legs at whose entry the code lapses for longer than a pulse: those not pre-coded."""
    return [leg for leg in block.coded if not plan.feeds[leg.far].precoded]


def _successive_hiccups(plan: AtbPlan, block: Block) -> Iterator[tuple[Leg, Leg]]:
    """Yields each hiccup of the block with the next one, which may be the first of a block beyond it."""
    ours = hiccups(plan, block)
    yield from pairwise(ours)
    if block.offers:
        for ahead in plan.onward(block):
            yield from product(ours[-1:], hiccups(plan, ahead)[:1])


def _check_hiccups(plan: AtbPlan) -> Iterator[Finding]:
    for block in plan.blocks.values():
        if not block.code:
            continue
        for first, second in _successive_hiccups(plan, block):
            apart = abs(second.start - first.start)
            if apart < atb.HICCUP_SPACING:
                yield _hiccups_too_close(plan.sections[first.section], apart, block.speed, block.code)


def _hiccups_too_close(section: Section, apart: int, speed: int, code: int) -> Finding:
    gap, pulse = atb.hiccup(speed, code)
    message = Words(
        f"sectie {section.name} kan niet vóórgecodeerd worden, zodat twee hikken {apart} m uiteen liggen: "
        f"bij {speed} km/u is elke hik {_dutch(gap, '.1f')} m, en een puls {_dutch(pulse, '.1f')} m; "
        f"maak de sectie {atb.HICCUP_SPACING} m lang",
        f"section {section.name} cannot be pre-coded, so two hiccups lie {apart} m apart: "
        f"at {speed} km/h each is {gap:.1f} m, and a pulse {pulse:.1f} m; "
        f"make it {atb.HICCUP_SPACING} m long",
    )
    return Finding.of(section.place, "warning", "AT15", message)


def _check_currents(plan: AtbPlan) -> Iterator[Finding]:
    for name, fitted in plan.equipment.items():
        if fitted.ohms is None or fitted.amps >= fitted.least:
            continue
        message = Words(
            f"de codeketen van {name} heeft {_dutch(fitted.ohms, '.2f')} Ω, zodat "
            f"{_dutch(fitted.volts, 'g')} V geen {_dutch(fitted.least, 'g')} A geeft maar "
            f"{_dutch(fitted.amps, '.1f')} A",
            f"the code circuit of {name} has {fitted.ohms:.2f} Ω, so {fitted.volts:g} V gives "
            f"{fitted.amps:.1f} A and not {fitted.least:g}",
        )
        if fitted.in_station and not fitted.loop and fitted.amps < atb.drowning_amps():
            message += Words(
                ", en dat is minder dan driemaal de rimpel en de vreemde code",
                ", which is less than three times the ripple and stray code",
            )
        message += Words(
            "; verkort de voedingskabel (`feed`), of leg een extra las",
            "; shorten its `feed`, or add a joint",
        )
        yield Finding.of(plan.sections[name].place, "warning", "AT12", message)
