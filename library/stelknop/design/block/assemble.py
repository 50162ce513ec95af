"""The whole block instrument, line by line."""

from collections.abc import Mapping

from stelknop.design.approach import first_signals
from stelknop.design.block.arrival import arrival
from stelknop.design.block.berths import find_berths
from stelknop.design.block.departure import departure, worked_by_itself
from stelknop.design.block.draft import InstrumentDraft, Routes
from stelknop.design.block.single import single_arrival
from stelknop.design.instrument import Instrument
from stelknop.design.model import Route
from stelknop.design.rails import exclusive, set_key
from stelknop.findings import Findings
from stelknop.hints import listed
from stelknop.station.elements import LineEnd
from stelknop.station.model import Station


def design_instrument(
    station: Station, routes: Mapping[str, Route], findings: Findings
) -> tuple[Instrument, frozenset[str]]:
    """Returns the instrument, and the routes that have route holding."""
    plan = InstrumentDraft(station, routes, findings)
    main = [route for route in routes.values() if not route.shunt]
    ends = {end.name: end for _, end in station.track.every(LineEnd)}
    lines = [name for name in ends if station.lines[name].block in ("III", "A")]
    arrivals = {line: _arrivals(plan, line, main) for line in lines}
    departures = {
        line: tuple(r.name for r in main if isinstance(r.end, LineEnd) and r.end.name == line)
        for line in lines
    }
    leaving = frozenset().union(*departures.values())
    find_berths(plan, arrivals, leaving)
    arriving = [route for names in arrivals.values() for route in names]
    for line in lines:
        plan.serving[line] = arrivals[line] + departures[line]
        _check_line(plan, ends[line], plan.serving[line])
        if arrivals[line]:
            through = all(route in leaving and arriving.count(route) == 1 for route in arrivals[line])
            build = arrival if station.lines[line].block == "III" else single_arrival
            build(plan, line, arrivals[line], through)
    for line in lines:
        if departures[line]:
            departure(plan, line, departures[line])
    held = _hold_the_rest(plan, main)
    return _finished(plan, ends), held


def _finished(plan: InstrumentDraft, ends: Mapping[str, LineEnd]) -> Instrument:
    """Each line's vensters stand on the side where the operator has that line."""
    station = plan.station
    towards = 1 if station.post.side == "below" else -1
    along = {name: (end.x * towards, i) for i, (name, end) in enumerate(ends.items())}
    middle = station.post.x * towards, -1
    vensters = sorted(plan.vensters.values(), key=lambda v: along.get(v.line or "", middle))
    return Instrument(
        vensters=tuple(vensters),
        buttons=tuple(plan.buttons),
        feeds=tuple(plan.feeds),
        holds=tuple(plan.holds),
        latches=tuple(plan.latches),
        flows=tuple(plan.flows),
        berths=tuple(plan.berths),
    )


def _arrivals(plan: InstrumentDraft, line: str, routes: list[Route]) -> Routes:
    """The routes from the first main signal that a train from this line meets."""
    first = first_signals(plan.station.track, line)
    names = [route.name for route in routes if route.signal.name in first]
    if exclusive(names, plan.routes):
        return tuple(names)
    message = f"signals {listed(sorted(first))} can be off together for one train from line {line}"
    plan.weak(line, "SG2", f"{message}, so its arrivals get no vensters; add a home signal before the points")
    return ()


def _check_line(plan: InstrumentDraft, end: LineEnd, routes: Routes) -> None:
    if not routes:
        plan.weak(end.name, "DP1", f"no route uses line {end.name}, so it gets no vensters; add its signals")
    elif end.traffic == "both" and plan.station.lines[end.name].block == "III":
        message = f"Blokstelsel III does not keep opposing trains off single line {end.name}"
        plan.weak(end.name, "VE10", f"{message}; write `block: A`, or give the line an `in` and an `out` end")


def _hold_the_rest(plan: InstrumentDraft, routes: list[Route]) -> frozenset[str]:
    if plan.holding:
        groups: dict[str, list[str]] = {}
        for route in routes:
            if route.name not in plan.held and route.name not in plan.unheld:
                groups.setdefault(set_key(route), []).append(route.name)
        for key, names in groups.items():
            name = f"Wisselstr. {key}"
            worked_by_itself(plan, f"{name}'" if name in plan.vensters else name, None, tuple(names))
    elif plan.station.practice.holding == "rail":
        plan.held.update(route.name for route in routes)
    if unheld := [route.name for route in routes if route.name not in plan.held]:
        cure = "`single_line_venster: one`" if plan.holding else "`holding: rail`"
        plan.findings.warn(
            plan.station.practice.place if plan.station.practice.place.file else plan.station.place,
            "AR5",
            f"there is no route holding for {listed(unheld)}: once the arm is back, only the operator's "
            f"patience keeps the points still under the train; write {cure}",
        )
    return frozenset(plan.held)
