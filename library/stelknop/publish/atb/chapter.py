"""The ATB chapter. Its track circuits and codelijnen stand in the circuit book."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from stelknop.catalogue.atb import SWITCH_OFF
from stelknop.design.atb.model import AtbPlan, LegRole
from stelknop.draw.atb import cabinets, strips, tables
from stelknop.draw.atb.setting_up import setting_up
from stelknop.draw.atb.speeds import Trace, speed_charts
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Row, Table
from stelknop.draw.yard import tiles
from stelknop.hints import listed
from stelknop.publish.job import Job, Part
from stelknop.station.elements import LineEnd
from stelknop.verify.simulator.rides import Ride, rides


def parts(job: Job) -> Iterator[Part]:
    design, plan, style = job.design, job.design.atb, job.style
    if plan is None or not plan.equipment:
        return
    sections = [detector for detector in design.detectors if detector.kind == "section"]
    yield from tiles.panels(design, style, style.say("ATB: secties", "ATB: sections"), sections)
    yield strips.section_plan(design.station.track, plan, style)
    yield strips.key(plan, style)
    yield tables.equipment(plan, job.netlist, style)
    yield cabinets.cabinets(plan, job.netlist, style)
    yield cabinets.letters(job.netlist, style)
    if job.validation:
        traces = _traces(plan, rides(job.validation.machine, plan), style)
        yield speed_charts(plan, traces, style)
        yield _codes(job, plan, traces)
    yield tables.checks(plan, style)
    yield from setting_up(plan, style)


def _traces(plan: AtbPlan, ridden: Sequence[Ride], style: Style) -> dict[str, list[Trace]]:
    """The aspects that give a block the same codes are taken together. The fastest comes first."""

    def pace(ride: Ride) -> int:
        return -sum(plan.permits(code) for code in ride.codes.values() if code != SWITCH_OFF)

    alike: dict[str, dict[tuple[int | None, ...], list[Ride]]] = {r.block.name: {} for r in ridden}
    for ride in sorted(ridden, key=pace):
        alike[ride.block.name].setdefault(tuple(ride.codes.values()), []).append(ride)
    return {
        name: [Trace(_aspects(same, style), same[0].codes) for same in groups.values()]
        for name, groups in alike.items()
    }


def _aspects(same: Sequence[Ride], style: Style) -> str:
    say, end = style.say, same[0].block.exit
    routes = listed((ride.aspect.onward for ride in same if ride.aspect.onward), 4)
    clear, danger = (any(ride.aspect.clear == wanted for ride in same) for wanted in (True, False))
    if isinstance(end, LineEnd) and same[0].block.legs[-1].role is not LegRole.CODELIJN:
        return say("naar baanvak ", "to line ") + end.name
    name = say("sein voorbij ", "signal beyond ") + end.name if isinstance(end, LineEnd) else end.name
    off = say("veilig voor ", "clear for ") + routes if routes else say("geel of groen", "yellow or green")
    words = [say("stop", "at danger")] * danger + [off] * clear
    return f"{name} {say(' of ', ' or ').join(words)}"


def _codes(job: Job, plan: AtbPlan, traces: dict[str, list[Trace]]) -> Table:
    say, rows = job.style.say, list[Row]()

    def meaning(code: int | None) -> tuple[str, str]:
        speed = say("ATB uit", "ATB off") if code == SWITCH_OFF else str(plan.permits(code))
        return str(code or say("geen", "none")), speed

    for name, found in traces.items():
        for n, (words, codes) in enumerate(found):
            runs = groupby((leg for leg in codes if leg.role is not LegRole.DARK), codes.get)
            for m, (code, legs) in enumerate(runs):
                sections = ", ".join(leg.section for leg in legs if leg.section in plan.sections)
                rows.append((Cell(name, bold=not (n or m)), words, sections, *meaning(code)))
    uncoded = [name for name, route in job.design.routes.items() if name not in traces and not route.shunt]
    rows += (
        (Cell(name, bold=True), say("elk seinbeeld", "any aspect"), "", *meaning(None)) for name in uncoded
    )
    head = say("Rijweg of blok", "Route or block"), say("Sein aan het einde", "Signal at its end")
    more = say("Secties", "Sections"), "Code", say("km/u", "km/h")
    note = say(
        "Pulsen per minuut op 75 Hz, afgelezen in de gesimuleerde cabine uit de schema's van deze map. "
        "Codetabel: {}. Een blok v.A komt van baanvak A.",
        "Pulses a minute at 75 Hz, read in the simulated cab from the circuits of this set. "
        "Code table: {}. A block v.A comes from line A.",
    ).format(plan.table if plan.table.isdigit() else say("huidig", "today's"))
    title = say("ATB: codes per rijweg en seinbeeld", "ATB: codes by route and aspect")
    return Table(title, (*head, *more), rows, note, size=SMALL)
