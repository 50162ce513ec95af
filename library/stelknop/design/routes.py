"""The routes of a station: those that its file asks for, or else all that the layout allows."""

from collections.abc import Iterator, Mapping

from stelknop.design.model import Route, Unit
from stelknop.design.overlap import overlap
from stelknop.design.paths import PathFinder, TooTangled, TrackPath
from stelknop.findings import Findings
from stelknop.hints import listed, listed_words, unknown
from stelknop.station.elements import Buffer, LineEnd, Position, Signal
from stelknop.station.model import Station
from stelknop.station.options import Movement
from stelknop.station.track import Spot
from stelknop.words import Words


def find_routes(station: Station, units: Mapping[str, Unit], findings: Findings) -> dict[str, Route]:
    """Returns the routes by name, with their overlaps but as yet without conflicts or flank protection."""
    search = _Search(station, units, findings)
    wanted = search.all_allowed() if station.movements is None else search.asked(station.movements)
    routes: dict[str, Route] = {}
    route_over: dict[tuple[Spot, ...], str] = {}
    for movement, path in wanted:
        route = search.route(movement, path)
        if route.name in routes:
            message = f"two routes are called {route.name}; list the movements and give one a `name`"
            findings.error(route.place, "RT4", message)
        elif route.spots in route_over:
            twin = route_over[route.spots]
            message = f"route {route.name} takes the same path as {twin}; remove it, or give it a `via`"
            findings.error(route.place, "RT4", message)
        else:
            route_over[route.spots] = route.name
        routes[route.name] = route
    if not routes and not findings:
        _warn_of_no_routes(station, findings)
    return routes


def _warn_of_no_routes(station: Station, findings: Findings) -> None:
    if station.movements is None:
        cure = Words("plaats een hoofdsein", "add a main signal")
    else:
        cure = Words(
            "geef een beweging op, of haal `movements` weg", "list a movement, or remove `movements`"
        )
    problem = Words("het station heeft geen enkele rijweg; ", "the station has no route; ")
    findings.warn(station.place, "RT1", problem + cure)


class _Search:
    """Finds the path for each movement, and reports the movements that have none."""

    def __init__(self, station: Station, units: Mapping[str, Unit], findings: Findings) -> None:
        self.station = station
        self.track = station.track
        self.units = units
        self.findings = findings
        self.finder = PathFinder(station.track, units)
        self.signals = {
            name: signal for name, signal in self.track.signals.items() if signal.kind != "distant"
        }
        self.paths_from = {name: self._paths(signal, via=()) for name, signal in self.signals.items()}

    def _paths(self, signal: Signal, via: tuple[str, ...]) -> list[TrackPath]:
        """Returns the best path from the signal to each end, from the top track down."""
        try:
            paths = self.finder.paths(signal, frozenset(via))
        except TooTangled:
            message = f"too many coupled points lie far apart beyond signal {signal.name}; uncouple some"
            self.findings.error(signal.place, "RT1", message)
            return []
        if not paths and not via:
            self.findings.error(
                signal.place,
                "RT1",
                f"signal {signal.name} leads nowhere: its trains reach no signal, buffer or line that they "
                "may leave by; check its `facing` and the line's `traffic`",
            )
        return sorted(paths, key=lambda path: (path.end.run, path.end.at * signal.facing))

    def all_allowed(self) -> Iterator[tuple[Movement, TrackPath]]:
        """Yields a movement from each signal to each end that it reaches, with its path."""
        for name, paths in self.paths_from.items():
            for path in paths:
                yield Movement(from_=name, to=self.track[path.end].name, place=self.signals[name].place), path

    def asked(self, movements: tuple[Movement, ...]) -> Iterator[tuple[Movement, TrackPath]]:
        """Yields those of the file's movements that have a path, with that path."""
        for movement in movements:
            if self._check_names(movement) and (path := self._path_of(movement)):
                yield movement, path
        used = {movement.from_ for movement in movements}
        idle = [signal for name, signal in self.signals.items() if name not in used]
        if idle:
            names = listed_words(signal.name for signal in idle)
            message = Words(
                f"bij {names.nl} begint geen beweging: een sein zonder rijweg blijft onveilig",
                f"no movement starts at {names.en}: these stay at danger",
            )
            self.findings.note(idle[0].place, "RT1", message)

    def _check_names(self, movement: Movement) -> bool:
        """Reports each name in the movement that the station lacks. Returns whether they all exist."""
        ends = [end.name for kind in (Signal, Buffer, LineEnd) for _, end in self.track.every(kind)]
        checks = [
            ("main or shunt signal", movement.from_, list(self.signals)),
            ("signal, buffer or line", movement.to, ends),
            *(("point", name, list(self.units)) for name in movement.via),
        ]
        problems = [unknown(what, name, known) for what, name, known in checks if name not in known]
        for problem in problems:
            self.findings.error(movement.place, "RT2", problem)
        return not problems

    def _path_of(self, movement: Movement) -> TrackPath | None:
        """Returns the path that fits the movement, or reports why there is none."""
        all_paths = self.paths_from[movement.from_]
        paths = self._paths(self.signals[movement.from_], movement.via) if movement.via else all_paths
        fitting = [path for path in paths if self.track[path.end].name == movement.to]
        if len(fitting) == 1:
            return fitting[0]
        if not all_paths:
            return None  # The signal has an error of its own already.
        ends = [self.track[path.end].name for path in all_paths]
        if fitting:
            message = f"{movement.to} names two ends that {movement.from_} reaches; rename one of them"
        elif movement.to in ends:
            message = (
                f"no path from {movement.from_} to {movement.to} has {listed(movement.via)} reversed; "
                "correct `via`"
            )
        else:
            message = f"no path leads from {movement.from_} to {movement.to}; it reaches {listed(ends)}"
        self.findings.error(movement.place, "RT2", message)
        return None

    def route(self, movement: Movement, path: TrackPath) -> Route:
        """Returns the route that takes the movement along the path."""
        name = movement.name or f"{movement.from_}-{movement.to}"
        if not path.alone:
            message = Words(
                f"rijweg {name} kan ook anders lopen; gekozen is de weg met de minste omgelegde wissels, "
                "en met `via` kiest men een andere",
                f"other paths fit route {name}; it takes the one with the fewest reversed points, "
                "and `via` chooses another",
            )
            self.findings.note(movement.place, "RT3", message)
        for point in path.points:
            if self.units[point].lock == "none":
                self.findings.error(
                    self.track.movables[point].place,
                    "RT5",
                    f"route {name} runs over {point}, which is worked by hand and has no lock; give it "
                    "`lock: key` or `lock: grendel`, or leave the movement out",
                )
        signal = self.signals[movement.from_]
        metres = self.station.practice.overlap if movement.overlap is None else movement.overlap
        overlap_spots, overlap_points = overlap(self.track, path.end, metres if signal.main else 0)
        return Route(
            name=name,
            signal=signal,
            end=self.track[path.end],
            spots=path.spots,
            points=path.points,
            flank=self._also_locked(path, overlap_points),
            overlap=overlap_spots,
            place=movement.place,
        )

    def _also_locked(self, path: TrackPath, overlap_points: Mapping[str, Position]) -> dict[str, Position]:
        """Returns the points off the path that are locked with it: coupled ones, and those in the overlap."""
        needs = {self.units[point]: position for point, position in path.points.items()}
        for point, position in overlap_points.items():
            if self.units[point].lock != "none":
                needs.setdefault(self.units[point], position)
        locked = {member: position for unit, position in needs.items() for member in unit.members}
        return {name: position for name, position in locked.items() if name not in path.points}
