"""The arms of the signals, and what each distant announces."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations

from stelknop.design.model import Arm, Distant, Route
from stelknop.findings import Findings
from stelknop.station.elements import Signal
from stelknop.station.model import Station
from stelknop.station.track import Track


def find_arms(
    station: Station, routes: Mapping[str, Route], findings: Findings
) -> tuple[tuple[Arm, ...], tuple[Distant, ...]]:
    """The arms of every signal that is worked, and what each distant among them announces."""
    track = station.track
    starting: dict[str, list[Route]] = {}
    for route in routes.values():
        starting.setdefault(route.signal.name, []).append(route)
    arms = [arm for name, ours in starting.items() for arm in _arms(track.signals[name], ours)]
    _check_stellers(station, arms, routes, findings)
    distants = []
    for spot, signal in track.every(Signal):
        if signal.kind != "distant":
            continue
        main = announced(track, signal)
        passing = [r for r in routes.values() if spot in r.spots and r.way == signal.facing and not r.shunt]
        within = tuple(route.name for route in passing if route.end == main)
        if main is None or main.name not in starting or (passing and not within):
            message = f"distant {signal.name} has no worked main signal ahead, so it stays at caution"
            findings.warn(signal.place, "SG1", f"{message}; check its `facing`, or remove it")
            continue
        distants.append(Distant(signal=signal.name, main=main.name, within=within))
        two_armed = signal.arms != "one" and not within
        arms += _arms(replace(signal, arms="two" if two_armed else "one"), starting[main.name])
    return tuple(arms), tuple(distants)


def announced(track: Track, distant: Signal) -> Signal | None:
    """The next main signal that faces its way, with facing points normal."""
    steps = track.steps(track.signal_spots[distant.name], distant.facing)
    while steps:
        element = track[steps[0].to]
        if isinstance(element, Signal) and element.main and element.facing == distant.facing:
            return element
        steps = track.steps(steps[0].to, distant.facing)
    return None


def _arms(signal: Signal, routes: list[Route]) -> list[Arm]:
    """Of two arms, the high one is for the straightest route."""
    names = tuple(route.name for route in routes)
    steller = signal.steller if signal.steller and signal.kind != "distant" else signal.name
    arm = Arm(name=signal.name, signal=signal.name, steller=steller, routes=names)
    if signal.arms == "one" or len(routes) == 1:
        return [arm]
    if signal.arms == "bracket":
        return [replace(arm, name=f"{arm.name}.{i}", routes=(name,)) for i, name in enumerate(names, 1)]
    straight = min(routes, key=lambda route: list(route.points.values()).count("reverse")).name
    return [
        replace(arm, name=f"{arm.name}.1", routes=(straight,), height="high"),
        replace(arm, name=f"{arm.name}.2", routes=tuple(n for n in names if n != straight), height="low"),
    ]


def _check_stellers(
    station: Station, arms: list[Arm], routes: Mapping[str, Route], findings: Findings
) -> None:
    stellers: dict[str, list[Arm]] = {}
    for arm in arms:
        stellers.setdefault(arm.steller, []).append(arm)
    for name, shared in stellers.items():
        signal = station.track.signals[shared[-1].signal]
        if signal.name == shared[0].signal:
            continue
        worked = [route for arm in shared for route in arm.routes]
        if station.practice.return_ == "earth":
            why = "with an earth return a wrong arm could clear"
        elif any(b not in routes[a].conflicts for a, b in combinations(worked, 2)):
            why = "their routes do not all conflict"
        else:
            continue
        message = f"{shared[0].signal} and {signal.name} share steller {name}, but {why}; give each its own"
        findings.error(signal.place, "KS5", message)
