"""The locking of each route: derived, or as an existing frame has it (AB1)."""

from collections.abc import Iterable, Iterator, Mapping

from stelknop.design.model import Knob, Route, Unit
from stelknop.design.parts import unknown_route
from stelknop.findings import Findings
from stelknop.hints import unknown
from stelknop.records import record
from stelknop.station.elements import Position
from stelknop.station.model import Station
from stelknop.station.options import BuiltLocking
from stelknop.words import Words

RoutePair = tuple[str, str]
LockedUnits = Mapping[Unit, Position]

_DUTCH_POSITION: Mapping[Position, str] = {"normal": "normale", "reverse": "omgelegde"}


@record
class Locking:
    """What the nokken of a frame must do, before it is known on which linialen they sit."""

    points: Mapping[str, LockedUnits]  # The units that each route locks.
    placed: tuple[RoutePair, ...]  # Exclusions whose nok sits on the liniaal of the first route.
    loose: tuple[RoutePair, ...]  # Exclusions whose nok may sit on the liniaal of either route.


def find_locking(
    station: Station,
    routes: Mapping[str, Route],
    units: Mapping[str, Unit],
    knobs: Iterable[Knob],
    findings: Findings,
) -> Locking:
    """Returns the locking, and warns of each way in which a locking as built differs from the derived one.

    An exclusion nok is fitted only where neither a shared knob nor a point nok keeps two routes apart.
    """
    knob_of = {route: knob for knob in knobs for route in knob.routes.values()}
    derived = {name: _locked_by_nokken(station, route, units) for name, route in routes.items()}
    built = _read_built(station, routes, units, findings)
    points = dict(derived)
    placed: dict[frozenset[str], RoutePair] = {}
    for name, entry in built.items():
        points[name] = {units[point]: position for point, position in entry.points.items()}
        for excluded in entry.excludes:
            placed[frozenset((name, excluded))] = name, excluded

    on_knobs = {name: _on_point_knobs(locked) for name, locked in points.items()}
    opposite = {
        name: {(unit, not is_reverse) for unit, is_reverse in lies} for name, lies in on_knobs.items()
    }
    unseparated = [
        (one, other)
        for one, other in _conflicting_pairs(routes)
        if knob_of[one] is not knob_of[other]
        and on_knobs[one].isdisjoint(opposite[other])
        and frozenset((one, other)) not in placed
    ]
    loose = []
    not_excluded: dict[str, list[str]] = {name: [] for name in built}
    for one, other in unseparated:
        if one in built:
            not_excluded[one].append(other)
        elif other in built:
            not_excluded[other].append(one)
        else:
            loose.append((one, other))

    for name, entry in built.items():
        for difference in _point_differences(derived[name], points[name]):
            _warn_of_difference(entry, difference, findings)
        for difference in _exclusion_differences(routes[name], entry, not_excluded[name]):
            _warn_of_difference(entry, difference, findings)
    between_knobs = [(one, other) for one, other in placed.values() if knob_of[one] is not knob_of[other]]
    return Locking(points, tuple(between_knobs), tuple(loose))


def _locked_by_nokken(station: Station, route: Route, units: Mapping[str, Unit]) -> LockedUnits:
    """Returns the units that the route's liniaal locks. An electric frame has no nok for a hand point."""
    return {
        units[point]: position
        for point, position in route.locked.items()
        if station.mechanical or not units[point].lock
    }


def _conflicting_pairs(routes: Mapping[str, Route]) -> Iterator[RoutePair]:
    """Yields each pair of conflicting routes once, with the earlier route first."""
    rank = {name: number for number, name in enumerate(routes)}
    for name, route in routes.items():
        for other in route.conflicts:
            if rank[name] < rank[other]:
                yield name, other


def _on_point_knobs(locked: LockedUnits) -> set[tuple[str, bool]]:
    """Returns the names of the units whose knob keeps routes apart, each with whether it is reversed."""
    return {(unit.name, position == "reverse") for unit, position in locked.items() if not unit.lock}


def _point_differences(derived: LockedUnits, built: LockedUnits) -> Iterator[Words]:
    for unit, position in derived.items():
        if built.get(unit) != position:
            yield Words(
                f"legt {unit.name} niet vast in de {_DUTCH_POSITION[position]} stand",
                f"does not lock {unit.name} {position}",
            )
    for unit, position in built.items():
        if derived.get(unit) != position:
            yield Words(
                f"legt {unit.name} vast in de {_DUTCH_POSITION[position]} stand",
                f"locks {unit.name} {position}",
            )


def _exclusion_differences(route: Route, entry: BuiltLocking, not_excluded: list[str]) -> Iterator[Words]:
    for name in not_excluded:
        yield Words(f"sluit {name} niet uit", f"does not exclude {name}")
    for name in entry.excludes:
        if name not in route.conflicts:
            yield Words(f"sluit ook {name} uit", f"also excludes {name}")


def _warn_of_difference(entry: BuiltLocking, difference: Words, findings: Findings) -> None:
    message = Words(
        f"het bestaande toestel wijkt af van de afgeleide koppeling: {entry.route} {difference.nl}",
        f"as built, {entry.route} {difference.en}, unlike the derived locking",
    )
    findings.warn(entry.place, "AB1", message)


def _read_built(
    station: Station, routes: Mapping[str, Route], units: Mapping[str, Unit], findings: Findings
) -> dict[str, BuiltLocking]:
    """Returns the file's locking as built, by route. An entry with an error is reported and left out."""
    built: dict[str, BuiltLocking] = {}
    for entry in station.frame.locking:
        problems = list(_wrong_names(entry, station, routes, units))
        if not problems and _parts_coupled_points(entry, units):
            problems.append("coupled points lie alike; give them one position")
        if entry.route in built:
            problems.append(f"the locking of {entry.route} is given twice; join the two entries")
        for problem in problems:
            findings.error(entry.place, "AB1", problem)
        if not problems:
            built[entry.route] = entry
    return built


def _wrong_names(
    entry: BuiltLocking, station: Station, routes: Mapping[str, Route], units: Mapping[str, Unit]
) -> Iterator[str]:
    """Yields an error for each route that does not exist, and each point that no nok can lock."""
    for name in (entry.route, *entry.excludes):
        if name not in routes:
            yield unknown_route(station, name, routes)
    for name in entry.points:
        movable = station.track.movables.get(name)
        if movable and movable.clamped:
            yield f"{name} is clamped, and no nok locks it; leave it out"
        elif movable and name not in units:
            yield f"{name} belongs to post {station.areas.of(movable)}; give it in the `frame` of that post"
        elif name not in units:
            yield unknown("point", name, [point for point in units if _has_a_shaft(station, units[point])])
        elif not _has_a_shaft(station, units[name]):
            yield f"{name} is worked by hand, and no nok locks it; leave it out"


def _has_a_shaft(station: Station, unit: Unit) -> bool:
    """Returns whether the unit has a knob, lever or lock in the frame that can carry a nok."""
    return not unit.lock or (station.mechanical and unit.lock != "none")


def _parts_coupled_points(entry: BuiltLocking, units: Mapping[str, Unit]) -> bool:
    """Returns whether the entry gives two members of one unit different positions."""
    by_unit = {units[point]: position for point, position in entry.points.items()}
    return any(by_unit[units[point]] != position for point, position in entry.points.items())
