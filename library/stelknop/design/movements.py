"""The path of each movement that a station file lists (RT2, RT5)."""

from collections.abc import Iterable, Iterator

from stelknop.design.default_routes import loose_points
from stelknop.design.paths import PathFinder, TrackPath, Wish
from stelknop.design.sidings import closed_to, sidings_by_name
from stelknop.findings import Findings
from stelknop.hints import listed
from stelknop.station.elements import Signal
from stelknop.station.model import Station
from stelknop.station.options import Movement, route_name
from stelknop.station.track import Spot


class Movements:
    """Finds the path for each movement, and reports the movements that have none. All names must exist."""

    def __init__(self, station: Station, finder: PathFinder, findings: Findings) -> None:
        self._track = station.track
        self._finder = finder
        self._findings = findings
        self._loose = loose_points(station.track)
        known = sidings_by_name(station.track)
        self._sidings = [known[name] for name in station.sidings]
        self._run_of = {run.name: number for number, run in enumerate(station.track.runs) if run.name}

    def paths(self, movements: Iterable[Movement]) -> Iterator[tuple[Movement, TrackPath]]:
        """Yields each movement with its path to each of its ends."""
        blocked: dict[Spot, list[str]] = {}
        for movement in movements:
            for end in movement.ends:
                path = self._path(movement, end)
                if path is None:
                    continue
                if loose := next((spot for spot in path.spots if spot in self._loose), None):
                    blocked.setdefault(loose, []).append(movement.name or route_name(movement.from_, end))
                yield movement, path
        for spot, routes in blocked.items():
            point = self._track[spot]
            subject = f"routes {listed(routes)} run" if routes[1:] else f"route {routes[0]} runs"
            message = (
                f"{subject} over {point.name}, which is worked by hand and has no lock; give it `lock: key` "
                "or `lock: grendel`, end the route at a `boundary` before it, or leave the movement out"
            )
            self._findings.error(point.place, "RT5", message)

    def _path(self, movement: Movement, end: str) -> TrackPath | None:
        """Returns the path that fits, or reports why there is none.

        It keeps off the sidings if it can and no track is asked for, and off loose hand points if it can.
        """
        signal = self._track.signals[movement.from_]
        along = None if movement.track is None else self._run_of[movement.track]
        to_avoid = [self._loose, frozenset[Spot]()]
        if along is None:
            to_avoid.insert(0, self._loose | closed_to(self._track, signal, self._sidings))
        for avoided in to_avoid:
            fitting = self._to(end, signal, Wish(frozenset(movement.via), along, avoided))
            if along is not None:
                fitting = _furthest(fitting)
            if len(fitting) == 1:
                return fitting[0]
            if fitting:
                message = f"{end} names two ends that {signal.name} reaches; say which with `track` or `via`"
                self._findings.error(movement.place, "RT2", message)
                return None
        self._findings.error(movement.place, "RT2", self._why_none(movement, signal, end))
        return None

    def _to(self, end: str, signal: Signal, wish: Wish) -> list[TrackPath]:
        return [path for path in self._finder.paths(signal, wish) if self._track[path.end].name == end]

    def _why_none(self, movement: Movement, signal: Signal, end: str) -> str:
        no_path = f"from {signal.name} to {end}"
        if self._to(end, signal, Wish(via=frozenset(movement.via))):
            via = f" with {listed(movement.via)} reversed" if movement.via else ""
            return f"no path {no_path}{via} runs along track {movement.track}; correct `track`"
        if self._to(end, signal, Wish()):
            return f"no path {no_path} has {listed(movement.via)} reversed; correct `via`"
        ends = dict.fromkeys(self._track[path.end].name for path in self._finder.paths(signal))
        message = f"no path leads {no_path}; it reaches {listed(ends) or 'nothing'}"
        target = self._track.signal_spots.get(end)
        signals = self._track.signals
        is_passed = any(target in path.spots for path in self._finder.paths(signal))
        if is_passed and end in signals and signals[end].facing != signal.facing:
            message += f". Signal {end} faces the other way: to end a route at a yard, put a `boundary` there"
        return message


def _furthest(paths: list[TrackPath]) -> list[TrackPath]:
    """Returns the paths that run furthest along the track that was wished for, if any runs along it."""
    furthest = max((path.along for path in paths), default=(0, 0))
    return [path for path in paths if path.along == furthest != (0, 0)]
