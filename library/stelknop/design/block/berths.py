"""Tracks that the apparatus keeps a second train off (VE7, VE9)."""

from collections.abc import Mapping
from typing import Literal

from stelknop.design.block.draft import InstrumentDraft, Routes
from stelknop.design.instrument import Berth, Button, Hold
from stelknop.design.model import Route
from stelknop.design.rails import fouling
from stelknop.hints import unknown
from stelknop.station.elements import LineEnd
from stelknop.station.track import Spot, Track

Proof = Literal["block", "seinarmkoppeling", "vensters"]


def find_berths(
    plan: InstrumentDraft, arrivals: Mapping[str, Routes], blocked_behind: frozenset[str]
) -> None:
    """`arrivals` has the routes from each line with block working, `blocked_behind` those onto one."""
    practice = plan.station.practice
    wanted: list[tuple[str, Proof]] = [(track, "block") for track in dict.fromkeys(practice.through_block)]
    for track, proof in [*wanted, *practice.insulated_tracks.items()]:
        berth = _berth(plan, track, proof)
        problem = berth if isinstance(berth, str) else _unfit(plan, berth, arrivals, blocked_behind)
        if problem:
            plan.findings.error(practice.place, "VE7" if proof == "block" else "VE9", problem)
        elif isinstance(berth, Berth):
            plan.berths.append(berth)
    by_vensters = (berth for berth in plan.berths if berth.proof == "vensters")
    for signal in dict.fromkeys(plan.routes[r].signal.name for berth in by_vensters for r in berth.arrivals):
        _pair(plan, signal)


def _berth(plan: InstrumentDraft, name: str, proof: Proof) -> Berth | str:
    track = plan.station.track
    runs = {run.name: run for run in track.runs if run.name is not None}
    if name not in runs:
        return unknown("track", name, runs)
    onto = [
        route
        for route in plan.routes.values()
        if route.signal.kind == "home"
        and not isinstance(route.end, LineEnd)
        and route.end in runs[name].elements
    ]
    if not onto:
        return f"no route from a home signal ends on track {name}; name another track"
    if not (spots := _shared_length(track, onto)):
        return (
            f"the routes from the home signals share no length of track {name} to stop on; name another track"
        )
    ends = {route.end for route in onto}
    away = tuple(route.name for route in plan.routes.values() if route.signal in ends)
    return Berth(track=name, proof=proof, spots=spots, arrivals=tuple(r.name for r in onto), departures=away)


def _shared_length(track: Track, routes: list[Route]) -> frozenset[Spot]:
    """What the routes share beyond their rails or, with a point in the middle, on the track they end on."""
    if len({route.end for route in routes}) > len({route.way for route in routes}):
        return frozenset()  # trains that run one way stop at different places
    beyond = frozenset.intersection(*(frozenset(r.spots[fouling(track, r) + 1 :]) for r in routes))
    shared = frozenset.intersection(*(frozenset(route.spots) for route in routes))
    return beyond or frozenset(spot for spot in shared if spot.run == routes[0].spots[-1].run)


def _unfit(
    plan: InstrumentDraft, berth: Berth, arrivals: Mapping[str, Routes], blocked_behind: frozenset[str]
) -> str:
    """Why the track cannot be watched in this way, or nothing."""
    if any(other.track == berth.track for other in plan.berths):
        return f"track {berth.track} is in `through_block` and in `insulated_tracks`; keep one"
    if berth.proof == "vensters" and not plan.station.mechanical:
        return f"the venster pair for track {berth.track} needs a lever frame; write `seinarmkoppeling`"
    ends = {plan.routes[name].end for name in berth.arrivals}
    onto = {route.name for route in plan.routes.values() if route.end in ends and not route.shunt}
    lines = [line for line, routes in arrivals.items() if onto <= set(routes)]
    entered = any(plan.station.lines[line].block == "III" for line in lines)
    if berth.proof == "block" and not (
        entered and berth.departures and blocked_behind >= set(berth.departures)
    ):
        return (
            f"the block can run through track {berth.track} only if all its trains come from one line with "
            "`block: III` and leave straight onto a line with block working; use `insulated_tracks` instead"
        )
    proofs = {b.proof for b in (berth, *plan.berths) if _signals(plan, b) & _signals(plan, berth)}
    if {"block", "vensters"} <= proofs:
        return f"the home signal for track {berth.track} has both `through_block` and `vensters`; keep one"
    return ""


def _signals(plan: InstrumentDraft, berth: Berth) -> set[str]:
    return {plan.routes[route].signal.name for route in berth.arrivals}


def _pair(plan: InstrumentDraft, signal: str) -> None:
    routes = tuple(route.name for route in plan.routes.values() if route.signal.name == signal)
    tracks = " of ".join(
        b.track for b in plan.berths if b.proof == "vensters" and signal in _signals(plan, b)
    )
    message = (
        f"the vensters for track {tracks} do not put signal {signal} back when the track is fouled later"
    )
    plan.findings.warn(plan.station.practice.place, "VE9", f"{message}; a `seinarmkoppeling` does")
    ask = plan.ac(f"Van {signal} op sp. {tracks}", "aankomst", None, "VE9", blocked=False)
    admit = plan.ac(f"Aank. v. {signal} op sp. {tracks}", "aankomst", None, "VE9", blocked=True)
    plan.holds += [Hold(admit, False, "cleared", routes), Hold(admit, True, "returned", routes)]
    plan.buttons += [
        Button(
            name=ask, vensters=(ask,), rule="VE9", routes=routes, phase="set", frees=(admit,), turned=routes
        ),
        Button(name=admit, vensters=(admit,), rule="VE9", routes=routes, phase="covered", frees=(ask,)),
    ]
