"""The arms of the signals, and what each distant announces."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations

from stelknop.design.atb.line import open_lengths
from stelknop.design.model import Arm, Distant, Route
from stelknop.design.paths import ends_a_route
from stelknop.findings import Findings
from stelknop.hints import listed_words
from stelknop.station.elements import Signal
from stelknop.station.model import Station
from stelknop.station.track import Track
from stelknop.words import Words


def find_arms(
    station: Station, routes: Mapping[str, Route], findings: Findings
) -> tuple[tuple[Arm, ...], tuple[Distant, ...]]:
    """Returns the arms of every signal that is worked, and what each distant among them announces."""
    track = station.track
    routes_from: dict[str, list[Route]] = {}
    for route in routes.values():
        routes_from.setdefault(route.signal.name, []).append(route)
    arms = []
    for name, starting in routes_from.items():
        arms += _arms_of(track.signals[name], starting)
    _check_stellers(station, arms, routes, findings)

    distants = []
    for spot, signal in track.every(Signal):
        if signal.kind != "distant":
            continue
        main = announced(track, signal)
        passing = [
            route
            for route in routes.values()
            if spot in route.spots and route.way == signal.facing and not route.shunt
        ]
        through = [route for route in passing if route.end == main]
        within = tuple(route.name for route in through if route.post == through[0].post)  # One post works it.
        if main is None or main.name not in routes_from or (passing and not within):
            _warn_of_idle_distant(signal, findings)
            continue
        distants.append(Distant(signal=signal.name, main=main.name, within=within))
        two_armed = signal.arms != "one" and not within
        arms += _arms_of(replace(signal, arms="two" if two_armed else "one"), routes_from[main.name])
    return tuple(arms), tuple(distants)


def _warn_of_idle_distant(distant: Signal, findings: Findings) -> None:
    message = Words(
        f"op voorsein {distant.name} volgt geen bediend hoofdsein, zodat het nooit veilig komt; "
        "controleer zijn `facing`, of haal het weg",
        f"distant {distant.name} has no worked main signal ahead, so it stays at caution; "
        "check its `facing`, or remove it",
    )
    findings.warn(distant.place, "SG1", message)


def check_automatic_lines(station: Station, findings: Findings) -> None:
    """Warns of block signals that the file seems to mean as automatic, while there is no ATB (SG3)."""
    if station.atb:
        return
    track = station.track
    with_atb = replace(station, atb="inbouw")
    signals_by_line: dict[str, list[Signal]] = {}
    for length in open_lengths(with_atb):
        if isinstance(signal := track[length.entry], Signal):
            signals_by_line.setdefault(length.line, []).append(signal)
    for line, signals in signals_by_line.items():
        names = listed_words(signal.name for signal in signals)
        fate = Words("blijven onveilig", "stay at danger")
        if station.movements is None:
            fate = Words("worden vanuit de post bediend", "are worked from the frame")
        message = Words(
            f"baanvak {line} heeft `block: automatic`, maar zonder `atb` zijn er geen spoorstroomlopen: zijn "
            f"blokseinen ({names.nl}) {fate.nl}; schrijf `atb: inbouw` om ze automatisch te laten werken, of "
            "laat ze van de tekening weg",
            f"line {line} has `block: automatic`, but without `atb` there are no track circuits: its block "
            f"signals ({names.en}) {fate.en}; write `atb: inbouw` to make them work by themselves, or leave "
            "them off the plan",
        )
        findings.warn(signals[0].place, "SG3", message)


def announced(track: Track, distant: Signal) -> Signal | None:
    """Returns the next main signal that faces the distant's way, with facing points taken normal."""
    spot = track.signal_spots[distant.name]
    roadless = None
    while steps := track.roads(spot, distant.facing, roadless):
        spot = steps[0].to
        roadless = track.roadless_after(steps[0], roadless)
        element = track[spot]
        if ends_a_route(element, distant.facing, shunting=False):
            return element if isinstance(element, Signal) else None
    return None


def _arms_of(signal: Signal, routes: list[Route]) -> list[Arm]:
    """Shares the routes among the signal's arms. Of two arms, the high one is for the straightest route."""
    names = tuple(route.name for route in routes)
    steller = signal.steller if signal.steller and signal.kind != "distant" else signal.name
    arm = Arm(name=signal.name, signal=signal.name, steller=steller, routes=names)
    if signal.arms == "one" or len(routes) == 1:
        return [arm]
    if signal.arms == "bracket":
        return [
            replace(arm, name=f"{signal.name}.{number}", routes=(name,))
            for number, name in enumerate(names, 1)
        ]
    straightest = min(routes, key=lambda route: list(route.points.values()).count("reverse"))
    diverging = tuple(name for name in names if name != straightest.name)
    return [
        replace(arm, name=f"{signal.name}.1", routes=(straightest.name,), height="high"),
        replace(arm, name=f"{signal.name}.2", routes=diverging, height="low"),
    ]


def _check_stellers(
    station: Station, arms: list[Arm], routes: Mapping[str, Route], findings: Findings
) -> None:
    """Reports the signals that share a steller but may not (KS5)."""
    arms_by_steller: dict[str, list[Arm]] = {}
    for arm in arms:
        arms_by_steller.setdefault(arm.steller, []).append(arm)
    for steller, sharing in arms_by_steller.items():
        first = sharing[0].signal
        last = sharing[-1].signal
        if first == last:
            continue
        worked = [route for arm in sharing for route in arm.routes]
        if len({routes[name].post for name in worked}) > 1:
            why = "they belong to different posts"
        elif station.practice.return_ == "earth":
            why = "with an earth return a wrong arm could clear"
        elif any(other not in routes[one].conflicts for one, other in combinations(worked, 2)):
            why = "their routes do not all conflict"
        else:
            continue
        message = f"{first} and {last} share steller {steller}, but {why}; give each its own"
        findings.error(station.track.signals[last].place, "KS5", message)
