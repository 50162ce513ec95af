"""The routes of a station: those that its file asks for, or else all that the layout allows."""

from collections.abc import Iterator, Mapping

from stelknop.design.model import Route, Unit
from stelknop.design.overlap import overlap
from stelknop.design.paths import PathFinder, TooTangled, TrackPath
from stelknop.findings import Findings
from stelknop.hints import listed, unknown
from stelknop.station.elements import Buffer, LineEnd, Signal
from stelknop.station.model import Station
from stelknop.station.options import Movement


def find_routes(station: Station, units: Mapping[str, Unit], findings: Findings) -> dict[str, Route]:
    search = _Search(station, units, findings)
    wanted = search.all_allowed() if station.movements is None else search.asked(station.movements)
    routes: dict[str, Route] = {}
    taken: dict[tuple[object, ...], str] = {}
    for movement, path in wanted:
        route = search.route(movement, path)
        if route.name in routes:
            cure = "list the movements and give one a `name`"
            findings.error(route.place, "RT4", f"two routes are called {route.name}; {cure}")
        elif (twin := taken.setdefault(route.spots, route.name)) != route.name:
            message = f"route {route.name} takes the same path as {twin}; remove it, or give it a `via`"
            findings.error(route.place, "RT4", message)
        routes[route.name] = route
    if not routes and not findings:
        cure = "add a main signal" if station.movements is None else "list a movement, or remove `movements`"
        findings.warn(station.place, "RT1", f"the station has no route; {cure}")
    return routes


class _Search:
    def __init__(self, station: Station, units: Mapping[str, Unit], findings: Findings) -> None:
        self.station, self.track, self.units, self.findings = station, station.track, units, findings
        self.finder = PathFinder(station.track, units)
        self.signals = {name: s for name, s in self.track.signals.items() if s.kind != "distant"}
        self.reach = {name: self._paths(signal, ()) for name, signal in self.signals.items()}

    def _paths(self, signal: Signal, via: tuple[str, ...]) -> list[TrackPath]:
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
        for name, paths in self.reach.items():
            for path in paths:
                yield Movement(from_=name, to=self.track[path.end].name, place=self.signals[name].place), path

    def asked(self, movements: tuple[Movement, ...]) -> Iterator[tuple[Movement, TrackPath]]:
        for movement in movements:
            if self._names_exist(movement) and (path := self._fitting(movement)):
                yield movement, path
        used = {movement.from_ for movement in movements}
        if idle := [signal for name, signal in self.signals.items() if name not in used]:
            names = listed(signal.name for signal in idle)
            self.findings.note(idle[0].place, "RT1", f"no movement starts at {names}: these stay at danger")

    def _names_exist(self, movement: Movement) -> bool:
        ends = [e.name for kind in (Signal, Buffer, LineEnd) for _, e in self.track.every(kind)]
        checks = [("main or shunt signal", movement.from_, list(self.signals))]
        checks += [("signal, buffer or line", movement.to, ends)]
        checks += [("point", name, list(self.units)) for name in movement.via]
        missing = [unknown(*check) for check in checks if check[1] not in check[2]]
        for message in missing:
            self.findings.error(movement.place, "RT2", message)
        return not missing

    def _fitting(self, movement: Movement) -> TrackPath | None:
        reach = self.reach[movement.from_]
        paths = self._paths(self.signals[movement.from_], movement.via) if movement.via else reach
        fitting = [path for path in paths if self.track[path.end].name == movement.to]
        if len(fitting) == 1:
            return fitting[0]
        ends = [self.track[path.end].name for path in reach]
        if fitting:
            message = f"{movement.to} names two ends that {movement.from_} reaches; rename one of them"
        elif movement.to in ends:
            message = (
                f"no path from {movement.from_} to {movement.to} has {listed(movement.via)} reversed; "
                "correct `via`"
            )
        else:
            message = f"no path leads from {movement.from_} to {movement.to}; it reaches {listed(ends)}"
        if reach:
            self.findings.error(movement.place, "RT2", message)
        return None

    def route(self, movement: Movement, path: TrackPath) -> Route:
        name = movement.name or f"{movement.from_}-{movement.to}"
        if not path.alone:
            message = f"other paths fit route {name}; it takes the one with the fewest reversed points"
            self.findings.note(movement.place, "RT3", f"{message}, and `via` chooses another")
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
        spots, beyond = overlap(self.track, path.end, metres if signal.main else 0)
        own = {self.units[point]: position for point, position in path.points.items()}
        for point, position in beyond.items():
            if self.units[point].lock != "none":
                own.setdefault(self.units[point], position)
        return Route(
            name=name,
            signal=signal,
            end=self.track[path.end],
            spots=path.spots,
            points=path.points,
            flank={m: lie for unit, lie in own.items() for m in unit.members if m not in path.points},
            overlap=spots,
            place=movement.place,
        )
