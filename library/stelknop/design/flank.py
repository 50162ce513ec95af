"""Flank protection (FL1 and FL2, convention).

From each leg that a route does not use, the search goes outwards to the first point that can lead away,
derailer or signal. It never costs a movement: a point that a compatible route runs over the other way is
passed by, and of two compatible routes that want one flank point both ways, normal wins.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace

from stelknop.design.model import Route, Unit
from stelknop.findings import Findings
from stelknop.hints import listed
from stelknop.station.elements import Crossing, Derailer, LineEnd, Position, Signal, Way, other
from stelknop.station.track import Spot, Step, Track

Need = tuple[Unit, Position]


@dataclass
class _Cover:
    needs: list[Need] = field(default_factory=list)
    guards: list[str] = field(default_factory=list)
    open_at: list[str] = field(default_factory=list)


def with_flank(
    track: Track, units: Mapping[str, Unit], routes: Mapping[str, Route], findings: Findings
) -> dict[str, Route]:
    """`routes` must have their conflicts, which this does not change."""
    own = {name: [(units[p], lie) for p, lie in route.locked.items()] for name, route in routes.items()}
    owners = _holders(own)
    conflicts = {name: set(route.conflicts) for name, route in routes.items()}
    yielded: dict[tuple[str, Need], str] = {}

    def rival(route: str, need: Need, holders: Mapping[Need, list[str]]) -> str | None:
        opposed = holders.get((need[0], other(need[1])), ())
        return next((name for name in opposed if name not in conflicts[route]), None)

    def cover(route: Route) -> _Cover:
        def allowed(need: Need) -> bool:
            if (name := rival(route.name, need, owners)) not in (None, route.name):
                yielded[route.name, need] = str(name)
            return need[0].lock != "none" and name is None and (route.name, need) not in yielded

        return _search(track, units, route, allowed)

    while True:
        covers = {name: cover(route) for name, route in routes.items()}
        wishers = _holders({name: found.needs for name, found in covers.items()})
        contested = {
            (name, need): winner
            for need, names in wishers.items()
            for name in names
            if need[1] == "reverse" and (winner := rival(name, need, wishers))
        }
        if not contested:
            break
        yielded.update(contested)
    _note_yielded(routes, yielded, findings)
    return {name: _protected(route, covers[name], findings) for name, route in routes.items()}


def _note_yielded(
    routes: Mapping[str, Route], yielded: Mapping[tuple[str, Need], str], findings: Findings
) -> None:
    """One note for each route."""
    lost: dict[str, dict[str, str]] = {}
    for (name, (unit, _)), winner in yielded.items():
        if winner != name:
            lost.setdefault(name, {}).setdefault(unit.name, winner)
    for name, winners in lost.items():
        left = listed(f"{unit} to {winner}" for unit, winner in winners.items())
        message = f"route {name} seeks its flank protection further out, and leaves {left}"
        findings.note(routes[name].place, "FL2", message)


def _holders(needs: Mapping[str, list[Need]]) -> dict[Need, list[str]]:
    holders: dict[Need, list[str]] = {}
    for route, wanted in needs.items():
        for need in dict.fromkeys(wanted):
            holders.setdefault(need, []).append(route)
    return holders


def _protected(route: Route, cover: _Cover, findings: Findings) -> Route:
    if cover.open_at and not route.shunt:
        findings.warn(
            route.place,
            "FL1",
            f"route {route.name} has no flank protection at {listed(dict.fromkeys(cover.open_at))}; "
            "add a derailer or a signal on the track that joins there",
        )
    flank = {m: lie for unit, lie in cover.needs for m in unit.members if m not in route.points}
    return replace(route, flank={**route.flank, **flank}, guards=tuple(dict.fromkeys(cover.guards)))


def _flanks(track: Track, route: Route) -> Iterator[tuple[str, Step, Way]]:
    """The first step along each leg that joins the route."""
    for name, position in route.points.items():
        if name in track.branch_spots:
            way = track.diverges(name)
            for step in track.steps(track.movable_spots[name], way):
                if step.leaves != position:
                    yield name, step, way
    used = set(route.spots)
    for spot in route.spots:
        if not spot.part and isinstance(crossing := track[spot], Crossing):
            for leg in track.crossing_spots[crossing.name]:
                for way in Way:
                    steps = track.steps(leg, way)
                    yield from ((crossing.name, step, way) for step in steps if step.over[0] not in used)


def _search(track: Track, units: Mapping[str, Unit], route: Route, allowed: Callable[[Need], bool]) -> _Cover:
    cover, own = _Cover(), {track.movable_spots[name] for name in route.points}
    for name, first, way in _flanks(track, route):
        todo, seen = [first], set[Spot]()
        while todo:
            step = todo.pop()
            element = track[step.to]
            if step.over[0] in seen or step.to in own:
                continue
            seen.add(step.over[0])
            lie: Position | None = other(step.enters) if step.enters else None
            lie = "normal" if isinstance(element, Derailer) else lie
            if lie and allowed((units[element.name], lie)):
                cover.needs.append((units[element.name], lie))
            elif isinstance(element, Signal) and element.facing != way and element.kind != "distant":
                cover.guards.append(element.name)
            elif onward := track.steps(step.to, way):
                todo += reversed(onward)
            elif not (isinstance(element, LineEnd) and element.traffic == "out"):
                cover.open_at.append(name)
    return cover
