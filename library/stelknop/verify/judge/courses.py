"""Where trains go: each course is found by following the station file's track."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from stelknop.station.elements import (
    Boundary,
    Derailer,
    Element,
    LineEnd,
    Point,
    Position,
    Signal,
    Way,
)
from stelknop.station.model import Station
from stelknop.station.options import route_name
from stelknop.station.track import Spot, Track
from stelknop.verify.judge.apparatus import RouteHint


class Start(Enum):
    """What lets a train onto a course."""

    ARM = auto()  # A signal of the frame: the course is a route.
    LAMPS = auto()  # An automatic signal.
    LINE = auto()  # The neighbour: the course is the approach from a line end to the first main signal.


class Walk(NamedTuple):
    """The track up to an `end`, with the way that each point and derailer on it has to lie."""

    end: Spot
    spots: tuple[Spot, ...]
    points: Mapping[str, Position]


@dataclass(frozen=True, eq=False, kw_only=True)
class Course:
    """The track from a signal or a line end to the next place where a train may have to stop.

    The first `fouling` spots reach to the end of a route's last point or diamond. On the open line that is
    all of them. `overlap` is the track beyond the exit that is to be kept clear, with its trailing points.
    """

    name: str
    start: Start
    entry: Element
    exit: Element
    entry_spot: Spot
    exit_spot: Spot
    way: Way
    spots: tuple[Spot, ...]
    points: Mapping[str, Position]
    fouling: int
    overlap: frozenset[Spot] = frozenset()
    overlap_points: Mapping[str, Position]

    @property
    def is_route(self) -> bool:
        return self.start is Start.ARM

    @property
    def is_shunt(self) -> bool:
        return isinstance(self.entry, Signal) and self.entry.kind == "shunt"

    @property
    def last_length(self) -> tuple[Spot, ...]:
        """The plain track beyond the last point or diamond."""
        return self.spots[self.fouling :]

    @property
    def line_out(self) -> str | None:
        """The line by which its trains leave the plan."""
        return self.exit.name if isinstance(self.exit, LineEnd) else None

    @cached_property
    def covered(self) -> frozenset[Spot]:
        return frozenset(self.spots)


def follow(
    track: Track, start: Spot, way: Way, chosen: frozenset[Spot] = frozenset(), *, shunting: bool = False
) -> Walk:
    """Follows the track to the next signal that stops such a train, to a yard, or as far as it goes.

    At a facing point it takes the branch only if the branch is among the `chosen` spots, or is the only road.
    A clamped point has no blades to lay, and the track ends before a leg that its clamp bars.
    """
    spots: list[Spot] = []
    points: dict[str, Position] = {}
    here = start
    roadless = None
    while steps := track.roads(here, way, roadless):
        step = steps[-1] if steps[-1].over[0] in chosen else steps[0]
        if step.leaves and track.is_junction(here):
            points[track[here].name] = step.leaves
        here = step.to
        roadless = track.roadless_after(step, roadless)
        element = track[here]
        if step.enters and track.is_junction(here):
            points[element.name] = step.enters
        if isinstance(element, Derailer):
            points[element.name] = "reverse"
        spots += step.over
        if _stops_a_train(element, way, shunting) or not track.roads(here, way, roadless):
            break
        spots.append(track.shared(here))
    return Walk(here, tuple(spots), points)


def _stops_a_train(element: Element, way: Way, shunting: bool) -> bool:
    if isinstance(element, Boundary):
        return element.yard == way
    if not isinstance(element, Signal) or element.facing != way:
        return False
    return element.main or (shunting and element.kind == "shunt")


def route_course(station: Station, hint: RouteHint) -> Course:
    track = station.track
    entry_spot = track.signal_spots[hint.signal]
    signal = track.signals[hint.signal]
    walk = follow(track, entry_spot, signal.facing, hint.spots, shunting=signal.kind == "shunt")
    fouls = (count for count, spot in enumerate(walk.spots, 1) if track.is_junction(spot))
    metres = _overlap_metres(station, hint.name, signal, track[walk.end]) if signal.main else 0
    overlap, overlap_points = _overlap(track, walk.end, metres)
    return Course(
        name=hint.name,
        start=Start.ARM,
        entry=signal,
        exit=track[walk.end],
        entry_spot=entry_spot,
        exit_spot=walk.end,
        way=signal.facing,
        spots=walk.spots,
        points=walk.points,
        fouling=max(fouls, default=1),
        overlap=overlap,
        overlap_points=overlap_points,
    )


def _overlap_metres(station: Station, route: str, signal: Signal, end: Element) -> int:
    """Returns the overlap that the file asks for. If several movements could be meant, it is the longest."""
    default = station.practice.overlap
    fitting = [m for m in station.movements or () if m.from_ == signal.name and end.name in m.ends]
    named = [m for m in fitting if route == (m.name or route_name(signal.name, end.name, m.track))]
    meant = named or [m for m in fitting if not m.name]
    return max((default if m.overlap is None else m.overlap for m in meant), default=default)


def _overlap(track: Track, end: Spot, metres: int) -> tuple[frozenset[Spot], dict[str, Position]]:
    """Returns the track that a train could slide onto, and the trailing points before any facing one."""
    signal = track[end]
    if not metres or not isinstance(signal, Signal):
        return frozenset(), {}
    spots: set[Spot] = set()
    trailing: dict[str, Position] = {}
    reached = {end}
    heads = [(end, False)]
    while heads:
        here, has_forked = heads.pop()
        for step in track.steps(here, signal.facing):
            if step.leaves == "reverse" and not track.is_junction(here):
                continue  # It is clamped.
            forked = has_forked or (step.leaves is not None and track.is_junction(here))
            spots.add(step.over[0])
            spots.update(spot for spot in step.over if abs(track.x(spot) - signal.x) <= metres)
            if abs(track.x(step.to) - signal.x) <= metres and step.to not in reached:
                reached.add(step.to)
                spots.add(track.shared(step.to))
                heads.append((step.to, forked))
                if step.enters and not forked and track.is_junction(step.to):
                    trailing[track[step.to].name] = step.enters
    return frozenset(spots), trailing


def open_line_course(track: Track, entry_spot: Spot, way: Way, taken: set[str]) -> Course:
    """Returns the course from a line end or an automatic signal, under a name that is not `taken`."""
    walk = follow(track, entry_spot, way)
    entry, end = track[entry_spot], track[walk.end]
    name = f"v.{entry.name}" if isinstance(entry, LineEnd) else f"{entry.name}-{end.name}"
    while name in taken:
        name += "."
    return Course(
        name=name,
        start=Start.LINE if isinstance(entry, LineEnd) else Start.LAMPS,
        entry=entry,
        exit=end,
        entry_spot=entry_spot,
        exit_spot=walk.end,
        way=way,
        spots=walk.spots,
        points=walk.points,
        fouling=len(walk.spots),
        overlap_points={},
    )


class Entrance(NamedTuple):
    """A line end by which trains come in, with the main signals that they can meet first.

    It is `signalled` if they can meet only one, over plain track and hand points that lie normal.
    `exposed` are the points, derailers and diamonds that they reach first otherwise.
    """

    spot: Spot
    end: LineEnd
    way: Way
    first_signals: frozenset[str]
    signalled: bool
    exposed: tuple[str, ...]


def entrances(track: Track) -> Iterator[Entrance]:
    for spot, end in track.every(LineEnd):
        if end.traffic == "out":
            continue
        way = Way.RIGHT if spot.at == 0 else Way.LEFT
        met = list(_before_the_first_signals(track, spot, way))
        stops = (track[place] for place in met if _stops_a_train(track[place], way, False))
        signals = frozenset(stop.name for stop in stops if isinstance(stop, Signal))
        straight = follow(track, spot, way)
        signalled = (
            signals == {track[straight.end].name}
            and isinstance(track[straight.end], Signal)
            and all(_is_plain(track, on, straight.points) for on in straight.spots)
        )
        junctions = (track[at].name for at in met if track.is_junction(at))
        exposed = () if signalled else tuple(dict.fromkeys(junctions))
        yield Entrance(spot, end, way, signals, signalled, exposed)


def _is_plain(track: Track, spot: Spot, points: Mapping[str, Position]) -> bool:
    element = track[spot]
    if not track.is_junction(spot):
        return True
    return isinstance(element, Point) and element.worked == "hand" and points[element.name] == "normal"


def _before_the_first_signals(track: Track, start: Spot, way: Way) -> Iterator[Spot]:
    """Yields every element that a train from here can reach, up to and with the main signals that face it."""
    reached = {start}
    heads = [start]
    while heads:
        for step in track.open_steps(heads.pop(), way):
            if step.to not in reached:
                reached.add(step.to)
                yield step.to
                if not _stops_a_train(track[step.to], way, False):
                    heads.append(step.to)
