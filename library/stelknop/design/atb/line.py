"""The open line: its plain lengths of track, and the block signals that work by themselves."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from stelknop.catalogue.atb import DEFAULT_SPEED
from stelknop.station.atb import Aki, Bridge, Joint
from stelknop.station.elements import Barrier, Buffer, Element, LineEnd, Point, Rail, Signal, Way
from stelknop.station.model import Station
from stelknop.station.track import Spot, Track


class Length(NamedTuple):
    """Plain track on one run, from a line end or an automatic signal to the next main signal or line end."""

    entry: Spot
    exit: Spot
    way: Way
    line: str

    @property
    def spots(self) -> list[Spot]:
        low, high = sorted((self.entry.at, self.exit.at))
        spots = [Spot(self.entry.run, at, part) for at in range(low, high) for part in range(4)]
        return spots[1:][:: self.way]


@dataclass(frozen=True)
class WorkedTrack(Track):
    """The track as the frame knows it: the automatic signals end routes, and start none."""

    automatic: tuple[str, ...] = ()

    @cached_property
    def signals(self) -> dict[str, Signal]:
        return {signal.name: signal for _, signal in self.every(Signal) if signal.name not in self.automatic}


def siding_point(track: Track, element: Element) -> bool:
    """A hand point that leads only to a siding without signals, as the open line has them (AT8)."""
    if not isinstance(element, Point) or element.worked != "hand":
        return False
    siding = track.runs[track.branch_spots[element.name].run].elements
    closed = isinstance(siding[0], Buffer) or isinstance(siding[-1], Buffer)
    return closed and not any(isinstance(e, Signal | Point) for e in siding)


def plain(track: Track, element: Element) -> bool:
    return isinstance(element, Joint | Aki | Bridge | Rail | Barrier) or siding_point(track, element)


def inwards(track: Track, end: Spot) -> Iterator[Spot]:
    """The elements from a line end up to the first that the station works, other than a signal."""
    elements = track.runs[end.run].elements
    for at in range(1, len(elements)) if end.at == 0 else range(end.at - 1, -1, -1):
        if not (plain(track, elements[at]) or isinstance(elements[at], Signal)):
            return
        yield Spot(end.run, at)


def _exit(track: Track, entry: Spot, way: Way) -> Spot | None:
    elements = track.runs[entry.run].elements
    for at in range(entry.at + way, len(elements) if way > 0 else -1, way):
        element = elements[at]
        if isinstance(element, Signal) and (element.facing != way or element.kind == "distant"):
            continue
        if (isinstance(element, Signal) and element.main) or (
            isinstance(element, LineEnd) and element.traffic != "in"
        ):
            return Spot(entry.run, at) if element.x != track[entry].x else None
        if not plain(track, element):
            break
    return None


def lengths(station: Station) -> list[Length]:
    """The approach from each line end, and the block of each automatic signal."""
    track, found = station.track, dict[Spot, Length]()
    for spot, end in track.every(LineEnd) if station.atb else ():
        inward = Way.RIGHT if spot.at == 0 else Way.LEFT
        first = _exit(track, spot, inward) if end.traffic != "out" else None
        if first and isinstance(track[first], Signal):
            found[spot] = Length(spot, first, inward, end.name)
        if station.lines[end.name].block == "automatic":
            for length in _automatic(station, spot, inward):
                found.setdefault(length.entry, length)
    return sorted(
        found.values(), key=lambda length: (length.entry.run, -length.way, length.entry.at * length.way)
    )


def _automatic(station: Station, end: Spot, inward: Way) -> Iterator[Length]:
    """A block signal keeps its knob if a movement starts at it, or if it covers something that is worked."""
    track = station.track
    asked = {movement.from_ for movement in station.movements or ()}
    outside = True
    for spot in inwards(track, end):
        signal = track[spot]
        if not isinstance(signal, Signal) or not signal.main:
            continue
        if signal.kind == "starter":
            return
        stop = _exit(track, spot, signal.facing)
        if (
            stop
            and signal.kind == "block"
            and signal.name not in asked
            and (outside or signal.facing != inward)
        ):
            length, last = Length(spot, stop, signal.facing, track[end].name), track[stop]
            other_block = isinstance(last, LineEnd) and station.lines[last.name].block != "automatic"
            if not other_block and not any(isinstance(track[s], Barrier) for s in length.spots if not s.part):
                yield length
                continue
        outside &= signal.facing != inward


def automatic_signals(station: Station) -> tuple[str, ...]:
    entries = (station.track[length.entry] for length in lengths(station))
    return tuple(entry.name for entry in entries if isinstance(entry, Signal))


def station_speed(station: Station) -> int:
    from_lines = max((line.speed or 0 for line in station.lines.values()), default=0)
    return station.coding.speed or from_lines or DEFAULT_SPEED


def line_speed(station: Station, line: str) -> int:
    return station.lines[line].speed or station_speed(station)
