"""The locking of each route: derived, or as an existing frame has it."""

from collections.abc import Mapping
from dataclasses import dataclass

from stelknop.design.model import Route, Unit
from stelknop.findings import Findings
from stelknop.hints import unknown
from stelknop.station.elements import Position
from stelknop.station.model import Station
from stelknop.station.options import BuiltLocking


@dataclass(frozen=True)
class Locking:
    """Of an exclusion in `placed`, the first route's liniaal has the nok. For one in `loose`, either may."""

    points: Mapping[str, Mapping[Unit, Position]]
    placed: tuple[tuple[str, str], ...]
    loose: tuple[tuple[str, str], ...]


def find_locking(
    station: Station,
    routes: Mapping[str, Route],
    units: Mapping[str, Unit],
    knob_of: Mapping[str, str],
    findings: Findings,
) -> Locking:
    """An exclusion nok is fitted only where neither the knob nor a point nok keeps two routes apart."""
    derived = {
        name: {units[p]: lie for p, lie in route.locked.items() if station.mechanical or not units[p].lock}
        for name, route in routes.items()
    }
    built = _checked(station, routes, units, findings)
    points = derived | {name: {units[p]: lie for p, lie in b.points.items()} for name, b in built.items()}
    placed = {frozenset((name, q)): (name, q) for name, b in built.items() for q in b.excludes}

    def apart(a: str, b: str) -> bool:
        opposed = any(points[b].get(u, lie) != lie for u, lie in points[a].items() if not u.lock)
        return opposed or knob_of[a] == knob_of[b] or frozenset((a, b)) in placed

    rank = {name: i for i, name in enumerate(routes)}
    pairs = [(a, b) for a in routes for b in routes[a].conflicts if rank[a] < rank[b] and not apart(a, b)]
    for name, entry in built.items():
        differences = _point_differences(derived[name], points[name])
        open_pairs = (pair for pair in pairs if name == (pair[0] if pair[0] in built else pair[1]))
        differences += [f"does not exclude {b if a == name else a}" for a, b in open_pairs]
        differences += [f"also excludes {q}" for q in entry.excludes if q not in routes[name].conflicts]
        for difference in differences:
            findings.warn(entry.place, "AB1", f"as built, {name} {difference}, unlike the derived locking")
    loose = tuple((a, b) for a, b in pairs if a not in built and b not in built)
    return Locking(
        points, tuple(pair for pair in placed.values() if len({knob_of[r] for r in pair}) > 1), loose
    )


def _point_differences(derived: Mapping[Unit, Position], built: Mapping[Unit, Position]) -> list[str]:
    missing = [f"does not lock {u.name} {lie}" for u, lie in derived.items() if built.get(u) != lie]
    return missing + [f"locks {u.name} {lie}" for u, lie in built.items() if derived.get(u) != lie]


def _checked(
    station: Station, routes: Mapping[str, Route], units: Mapping[str, Unit], findings: Findings
) -> dict[str, BuiltLocking]:
    built: dict[str, BuiltLocking] = {}
    in_frame = [
        p for p, unit in units.items() if not unit.lock or (station.mechanical and unit.lock != "none")
    ]
    for entry in station.frame.locking:
        problems = [unknown("route", r, routes) for r in (entry.route, *entry.excludes) if r not in routes]
        problems += [
            f"{p} is worked by hand, and no nok locks it; leave it out"
            if p in units
            else unknown("point", p, in_frame)
            for p in entry.points
            if p not in in_frame
        ]
        lies: dict[Unit | None, Position] = {}
        if not problems and any(lies.setdefault(units[p], lie) != lie for p, lie in entry.points.items()):
            problems.append("coupled points lie alike; give them one position")
        if entry.route in built:
            problems.append(f"the locking of {entry.route} is given twice; join the two entries")
        for problem in problems:
            findings.error(entry.place, "AB1", problem)
        if not problems:
            built[entry.route] = entry
    return built
