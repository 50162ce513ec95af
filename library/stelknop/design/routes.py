"""The routes of a station: those that its file asks for, or else all that the layout allows."""

from collections.abc import Iterable, Mapping, Sequence

from stelknop.design.default_routes import DefaultRoutes
from stelknop.design.model import Route, Unit
from stelknop.design.movements import Movements
from stelknop.design.overlap import overlap
from stelknop.design.paths import PathFinder, TrackPath, ends_a_route
from stelknop.design.route_keys import RouteKeys
from stelknop.findings import Findings, has_error
from stelknop.hints import listed_words
from stelknop.station.elements import Boundary, Buffer, LineEnd, Position, Signal
from stelknop.station.model import Station
from stelknop.station.options import Movement, route_name
from stelknop.station.track import Spot, Track
from stelknop.words import Words

_Wanted = tuple[Movement, TrackPath]

# Of several ends with one name, the first of these kinds gives its route the plain name.
_KINDS_OF_END = (Signal, LineEnd, Buffer, Boundary)


def find_routes(station: Station, units: Mapping[str, Unit], findings: Findings) -> dict[str, Route]:
    """Returns the routes by name, with their overlaps but as yet without conflicts or flank protection."""
    track = station.track
    signals = [signal for signal in track.signals.values() if signal.kind != "distant"]
    keys = RouteKeys(station, signals, findings)
    keys.check_choices()
    if has_error(finding for finding in findings if finding.rule == "RT6"):
        return {}
    finder = PathFinder(track, units)
    lost = [signal for signal in signals if not finder.paths(signal) and _leads_nowhere(track, signal)]
    for signal in lost:
        message = (
            f"signal {signal.name} leads nowhere: its trains reach no signal, buffer or line that they "
            "may leave by; check its `facing` and the line's `traffic`"
        )
        findings.error(signal.place, "RT1", message)

    strays: list[TrackPath] = []
    if station.movements is None:
        defaults = DefaultRoutes(station, finder, signals)
        defaults.report(findings)
        strays = defaults.strays
        wanted = [(_movement_along(track, path), path) for path in defaults.paths]
    else:
        sound = [m for m in station.movements if keys.is_sound(m) and track.signals[m.from_] not in lost]
        wanted = list(Movements(station, finder, findings).paths(sound))
    stray_spots = {path.spots for path in strays}
    routes = [
        _route(station, units, name, movement, path, stray=path.spots in stray_spots)
        for name, (movement, path) in zip(_names(track, wanted), wanted, strict=True)
    ]
    _note_other_paths(routes, (path for _, path in wanted), findings)
    _check_twins(routes, findings)
    if not has_error(findings):
        _report_idle_signals(station, signals, routes, findings)
    return {route.name: route for route in routes}


def _leads_nowhere(track: Track, signal: Signal) -> bool:
    """Returns whether no end of a route lies beyond the signal, however the points could be laid."""
    todo = [track.signal_spots[signal.name]]
    seen: set[Spot] = set()
    while todo:
        onward = {step.to for step in track.steps(todo.pop(), signal.facing)} - seen
        if any(ends_a_route(track[spot], signal.facing, signal.kind == "shunt") for spot in onward):
            return False
        seen |= onward
        todo += onward
    return True


def _movement_along(track: Track, path: TrackPath) -> Movement:
    return Movement(from_=path.signal.name, to=track[path.end].name, place=path.signal.place)


def _names(track: Track, wanted: Sequence[_Wanted]) -> list[str]:
    """Returns the name of each route. Those that would share a default name are told apart by a track."""
    names = [movement.name or route_name(movement.from_, track[path.end].name) for movement, path in wanted]
    namesakes: dict[str, list[int]] = {}
    for number, (movement, _) in enumerate(wanted):
        if not movement.name:
            namesakes.setdefault(names[number], []).append(number)
    for numbers in namesakes.values():
        ends = {number: wanted[number][1].end for number in numbers}
        ranks = {end: _KINDS_OF_END.index(type(track[end])) for end in ends.values()}
        foremost = [end for end, rank in ranks.items() if rank == min(ranks.values())]
        for number, end in ends.items() if numbers[1:] else ():
            movement = wanted[number][0]
            if movement.track is not None:
                names[number] = route_name(movement.from_, track[end].name, movement.track)
            elif foremost != [end]:
                label = track.runs[end.run].name or str(end.run + 1)
                names[number] = route_name(movement.from_, track[end].name, label)
    return names


def _route(
    station: Station,
    units: Mapping[str, Unit],
    name: str,
    movement: Movement,
    path: TrackPath,
    *,
    stray: bool,
) -> Route:
    metres = station.practice.overlap if movement.overlap is None else movement.overlap
    overlap_spots, overlap_points = overlap(station.track, path.end, metres if path.signal.main else 0)
    return Route(
        name=name,
        signal=path.signal,
        end=station.track[path.end],
        spots=path.spots,
        points=path.points,
        flank=_also_locked(units, path, overlap_points),
        overlap=overlap_spots,
        post=station.areas.of(path.signal),
        stray=stray,
        place=movement.place,
    )


def _also_locked(
    units: Mapping[str, Unit], path: TrackPath, overlap_points: Mapping[str, Position]
) -> dict[str, Position]:
    """Returns the points off the path that are locked with it: coupled ones, and those in the overlap."""
    needs = {units[point]: position for point, position in path.points.items()}
    for point, position in overlap_points.items():
        if units[point].lock != "none":
            needs.setdefault(units[point], position)
    locked = {member: position for unit, position in needs.items() for member in unit.members}
    return {name: position for name, position in locked.items() if name not in path.points}


def _note_other_paths(routes: Sequence[Route], paths: Iterable[TrackPath], findings: Findings) -> None:
    for route, path in zip(routes, paths, strict=True):
        if not path.alone:
            message = Words(
                f"rijweg {route.name} kan ook anders lopen; gekozen is de weg met de minste omgelegde "
                "wissels, en met `via` of `track` kiest men een andere",
                f"other paths fit route {route.name}; it takes the one with the fewest reversed points, "
                "and `via` or `track` chooses another",
            )
            findings.note(route.place, "RT3", message)


def _check_twins(routes: Sequence[Route], findings: Findings) -> None:
    names: set[str] = set()
    route_over: dict[tuple[Spot, ...], str] = {}
    for route in routes:
        if route.name in names:
            message = f"two routes are called {route.name}; list the movements and give one a `name`"
            findings.error(route.place, "RT4", message)
        elif twin := route_over.get(route.spots):
            cure = "remove it, or give it a `via` or a `track`"
            findings.error(route.place, "RT4", f"route {route.name} takes the same path as {twin}; {cure}")
        else:
            route_over[route.spots] = route.name
        names.add(route.name)


def _report_idle_signals(
    station: Station, signals: Sequence[Signal], routes: Sequence[Route], findings: Findings
) -> None:
    """Gives a warning for the main signals at which no route starts, and a note for the shunt signals."""
    if station.movements is not None:
        cure = Words(
            "geef een beweging op, of haal `movements` weg", "list a movement, or remove `movements`"
        )
    elif signals:
        cure = Words(
            "elke weg erachter loopt over `sidings`, een geklemd wissel of een handwissel zonder slot, of "
            "staat onder `except`; open er een, of laat een rijweg eindigen bij een `boundary`",
            "each path beyond runs over `sidings`, a clamped point or a hand point without a lock, or is "
            "under `except`; open one, or let a route end at a `boundary`",
        )
    else:
        cure = Words("plaats een hoofdsein", "add a main signal")
    used = {route.signal.name for route in routes}
    idle = [signal for signal in signals if signal.name not in used]
    if not routes:
        problem = Words("het station heeft geen enkele rijweg; ", "the station has no route; ")
        if idle:
            names = listed_words(signal.name for signal in idle)
            problem += Words(f"{names.nl} blijft onveilig: ", f"{names.en} will stay at danger: ")
        findings.warn(station.place, "RT1", problem + cure)
        return
    groups = [[signal] for signal in idle]
    if station.movements is not None:  # Then that list is the one cause.
        groups = [[signal for signal in idle if signal.main == main] for main in (True, False)]
    for group in filter(None, groups):
        report = findings.warn if group[0].main else findings.note
        report(group[0].place, "RT1", _stay_at_danger(group) + cure)


def _stay_at_danger(signals: Sequence[Signal]) -> Words:
    names = ", ".join(signal.name for signal in signals)
    if signals[1:]:
        return Words(
            f"bij de seinen {names} begint geen rijweg, dus die blijven onveilig; ",
            f"no route starts at signals {names}, so they stay at danger; ",
        )
    return Words(
        f"bij sein {names} begint geen rijweg, dus het blijft onveilig; ",
        f"no route starts at signal {names}, so it stays at danger; ",
    )
