"""Sidings: the track that default train routes keep out of, and the routes that look as if they should."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from stelknop.catalogue.points import SHORT_STUB
from stelknop.design.paths import TrackPath
from stelknop.station.elements import Boundary, Buffer, Derailer, Point, Signal
from stelknop.station.track import Spot, Track


class Siding(NamedTuple):
    """The plain track of one entry under `sidings`, and the buffers that it ends in."""

    plain: frozenset[Spot]
    buffers: frozenset[Spot]


def sidings_by_name(track: Track) -> dict[str, Siding]:
    """Returns all that `sidings` can name: each track, and the dead end before each buffer.

    Where a track and a buffer share a name, it means the track.
    """
    buffers = dict(track.every(Buffer))
    sidings = {
        buffer.name: Siding(_plain(spot.run, _dead_end(track, spot)), frozenset({spot}))
        for spot, buffer in buffers.items()
    }
    for number, run in enumerate(track.runs):
        if run.name is not None:
            ends = {Spot(number, 0), Spot(number, len(run.elements) - 1)}
            plain = _plain(number, range(len(run.elements) - 1))
            sidings[run.name] = Siding(plain, frozenset(ends & buffers.keys()))
    return sidings


def _plain(run: int, lengths: range) -> frozenset[Spot]:
    return frozenset(Spot(run, at, part) for at in lengths for part in (1, 2, 3))


def _dead_end(track: Track, buffer: Spot) -> range:
    """Returns the lengths of a run between a buffer and the nearest point, each by its left element."""
    elements = track.runs[buffer.run].elements
    points = [at for at, element in enumerate(elements) if isinstance(element, Point)]
    if buffer.at == 0:
        return range(min(points, default=len(elements) - 1))
    return range(max(points, default=0), buffer.at)


def closed_to(track: Track, signal: Signal, sidings: Iterable[Siding]) -> frozenset[Spot]:
    """Returns the spots that a default route from the signal keeps off.

    A train may leave the siding that it starts on, but not run to that siding's buffer.
    """
    if not signal.main:
        return frozenset()
    [first] = track.steps(track.signal_spots[signal.name], signal.facing)
    closed: set[Spot] = set()
    for siding in sidings:
        closed |= siding.buffers
        if first.over[0] not in siding.plain:
            closed |= siding.plain
    return frozenset(closed)


class StrayFinder:
    """Tells which paths from a main signal look like a way into a siding, and how to close them (RT7)."""

    def __init__(self, track: Track) -> None:
        self._track = track
        self._has_starters = any(signal.kind == "starter" for signal in track.signals.values())

    def strays(self, path: TrackPath) -> bool:
        """Returns whether the path turns off over a derailer, or into a dead end that is not for trains."""
        end = self._track[path.end]
        if not path.signal.main or isinstance(end, Boundary):
            return False
        last_facing: Point | None = None
        has_a_way_out = False
        by_hand = False
        for element in (self._track[spot] for spot in path.spots if not spot.part):
            if isinstance(element, Derailer) and last_facing:
                return True
            if isinstance(element, Signal) and element.main:
                has_a_way_out = True
                by_hand = False
            elif isinstance(element, Point) and self._faces(element, path):
                last_facing = element
                by_hand |= element.worked == "hand" and path.points[element.name] == "reverse"
        if not isinstance(end, Buffer) or last_facing is None:
            return False
        is_short = abs(end.x - last_facing.x) <= SHORT_STUB
        return by_hand or (not has_a_way_out and (is_short or self._has_starters))

    def _faces(self, point: Point, path: TrackPath) -> bool:
        return not point.clamped and self._track.diverges(point.name) == path.signal.facing

    def sidings_for(self, paths: list[TrackPath]) -> list[str]:
        """Returns the names to put under `sidings`, so that the stray paths go and all others stay.

        A stray path that shares all its track with sound ones may have no such name.
        """
        strays = [path for path in paths if self.strays(path)]
        sound = [path for path in paths if path.signal.main and not self.strays(path)]
        needed = {run for path in sound for run in self._entered(path)}
        needed.update(path.end.run for path in sound if isinstance(self._track[path.end], Buffer))
        track_names = {run.name for run in self._track.runs}
        runs: set[int] = set()
        buffers = []
        for path in strays:
            own = set(self._entered(path)) - needed
            end = self._track[path.end]
            runs |= own
            if not own and isinstance(end, Buffer) and end.name not in track_names:
                buffers.append((path.end, end.name))
        names = [run.name for number, run in enumerate(self._track.runs) if run.name and number in runs]
        return list(dict.fromkeys([*names, *(name for spot, name in buffers if spot.run not in runs)]))

    def _entered(self, path: TrackPath) -> Iterator[int]:
        """Yields the tracks that a path runs along, but for the one that it starts on."""
        start = path.spots[0].run
        for run in {spot.run for spot in path.spots if spot.part}:
            if run != start and self._track.runs[run].name is not None:
                yield run
