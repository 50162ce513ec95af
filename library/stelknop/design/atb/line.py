"""The open line: its plain lengths of track, and the block signals that work by themselves."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from stelknop.catalogue.atb import DEFAULT_SPEED
from stelknop.design.approach import approaches
from stelknop.records import record
from stelknop.station.atb import Aki, Bridge, Joint
from stelknop.station.elements import (
    Barrier,
    Boundary,
    Buffer,
    Element,
    Flyover,
    LineEnd,
    Point,
    Rail,
    Signal,
    Way,
)
from stelknop.station.model import Station
from stelknop.station.track import Spot, Track

SPOTS_PER_ELEMENT = 4  # The element itself, and the three thirds of the track on its right.


class Length(NamedTuple):
    """Plain track on one run, from a line end or an automatic signal to the next main signal or line end."""

    entry: Spot
    exit: Spot
    way: Way
    line: str

    @property
    def spots(self) -> list[Spot]:
        """The track between the entry and the exit, in the order of travel."""
        from_the_left = spots_between(self.entry, self.exit)[1:]
        return from_the_left[:: self.way]


@record
class WorkedTrack(Track):
    """The track as the frame knows it: the automatic signals end routes, and start none."""

    automatic: tuple[str, ...] = ()

    @cached_property
    def signals(self) -> dict[str, Signal]:
        return {signal.name: signal for _, signal in self.every(Signal) if signal.name not in self.automatic}


def spots_between(one: Spot, other: Spot) -> list[Spot]:
    """Returns the spots from the left one of two elements of a run up to, but without, the right one."""
    left, right = sorted((one.at, other.at))
    return [Spot(one.run, at, part) for at in range(left, right) for part in range(SPOTS_PER_ELEMENT)]


def _is_siding_point(track: Track, element: Element) -> bool:
    """Returns whether it is a hand point that leads only to a siding without signals or points (AT8)."""
    if not isinstance(element, Point) or element.worked != "hand":
        return False
    siding = track.runs[track.branch_spots[element.name].run].elements
    closed = any(isinstance(end, Buffer | Boundary) for end in (siding[0], siding[-1]))
    return closed and not any(isinstance(other, Signal | Point) for other in siding)


def _is_plain(track: Track, element: Element) -> bool:
    """Returns whether the element, which is no signal, can lie in a length of open line."""
    if isinstance(element, Point) and element.clamped:
        return True
    return isinstance(element, Joint | Aki | Bridge | Rail | Barrier | Flyover) or _is_siding_point(
        track, element
    )


def _beyond(track: Track, start: Spot, way: Way) -> Iterator[Spot]:
    """Yields the elements of a run that lie this way from `start`, the nearest first."""
    stop = len(track.runs[start.run].elements) if way == Way.RIGHT else -1
    for at in range(start.at + way, stop, way):
        yield Spot(start.run, at)


def _inward_way(line_end: Spot) -> Way:
    return Way.RIGHT if line_end.at == 0 else Way.LEFT


def inwards(track: Track, line_end: Spot) -> Iterator[Spot]:
    """Yields the elements from a line end inwards, for as long as they are plain or signals."""
    for spot in _beyond(track, line_end, _inward_way(line_end)):
        element = track[spot]
        if not (_is_plain(track, element) or isinstance(element, Signal)):
            return
        yield spot


def _exit_of(track: Track, entry: Spot, way: Way) -> Spot | None:
    """Returns the main signal or line end that ends the plain track from `entry`, if one does."""
    for spot in _beyond(track, entry, way):
        element = track[spot]
        if isinstance(element, Signal) and (element.facing != way or element.kind == "distant"):
            continue
        main_signal = isinstance(element, Signal) and element.main
        way_out = isinstance(element, LineEnd) and element.traffic != "in"
        if main_signal or way_out:
            return spot if element.x != track[entry].x else None
        if not _is_plain(track, element):
            break
    return None


def open_lengths(station: Station) -> list[Length]:
    """Returns the approach from each line end, and the block of each automatic signal."""
    if not station.atb:
        return []
    track = station.track
    homes = {found.end: found.home for found in approaches(track) if found.end.x != track[found.home].x}
    by_entry: dict[Spot, Length] = {}
    for spot, end in track.every(LineEnd):
        inward = _inward_way(spot)
        first = _exit_of(track, spot, inward)
        if end.traffic != "out" and first and isinstance(track[first], Signal):
            by_entry[spot] = Length(spot, first, inward, end.name)
        if station.lines[end.name].block == "automatic":
            if end in homes:  # The blocks towards the line must know of every train that comes from it.
                by_entry.setdefault(spot, Length(spot, homes[end], inward, end.name))
            for length in _automatic_blocks(station, spot):
                by_entry.setdefault(length.entry, length)
    return sorted(
        by_entry.values(), key=lambda length: (length.entry.run, -length.way, length.entry.at * length.way)
    )


def _automatic_blocks(station: Station, line_end: Spot) -> Iterator[Length]:
    """Yields the block of each signal that works by itself, from a line end inwards up to a starter.

    Once an arriving train has passed a signal that has a knob, its further signals have knobs too.
    """
    track = station.track
    inward = _inward_way(line_end)
    within_station = False
    for spot in inwards(track, line_end):
        signal = track[spot]
        if not isinstance(signal, Signal) or not signal.main:
            continue
        if signal.kind == "starter":
            return
        arriving = signal.facing == inward
        if arriving and within_station:
            continue
        if length := _automatic_block(station, signal, track[line_end].name):
            yield length
        elif arriving:
            within_station = True


def _automatic_block(station: Station, signal: Signal, line: str) -> Length | None:
    """Returns the block of a signal that can work by itself, or None.

    A block signal keeps its knob if a movement starts at it, or if it covers something that is worked.
    """
    track = station.track
    if signal.kind != "block" or any(movement.from_ == signal.name for movement in station.movements or ()):
        return None
    entry = track.signal_spots[signal.name]
    stop = _exit_of(track, entry, signal.facing)
    if stop is None:
        return None
    end = track[stop]
    if isinstance(end, LineEnd) and station.lines[end.name].block != "automatic":
        return None
    length = Length(entry, stop, signal.facing, line)
    if any(isinstance(track[spot], Barrier) for spot in length.spots if not spot.part):
        return None
    return length


def automatic_signals(station: Station) -> tuple[str, ...]:
    """Returns the signals that work by themselves, and so have no knob."""
    entries = (station.track[length.entry] for length in open_lengths(station))
    return tuple(entry.name for entry in entries if isinstance(entry, Signal))


def block_signals(station: Station) -> dict[Element, Way]:
    """Returns the block signals of the lines with automatic block, each with the way from there inwards.

    Those that keep a knob, because they cover something that is worked, are among them.
    """
    track = station.track
    signals: dict[Element, Way] = {}
    for line_end, end in track.every(LineEnd):
        if station.lines[end.name].block != "automatic":
            continue
        inward = _inward_way(line_end)
        for spot in _beyond(track, line_end, inward):
            signal = track[spot]
            if isinstance(signal, Signal) and signal.main:
                if signal.kind != "block":
                    break
                signals[signal] = inward
    return signals


def station_speed(station: Station) -> int:
    """Returns the speed on the main tracks in km/h: as the file gives it, or that of the fastest line."""
    fastest_line = max((line.speed or 0 for line in station.lines.values()), default=0)
    return station.coding.speed or fastest_line or DEFAULT_SPEED


def line_speed(station: Station, line: str) -> int:
    return station.lines[line].speed or station_speed(station)


def worked_part(station: Station) -> Station:
    """Returns the station as the frame knows it, where no route starts at an automatic signal."""
    automatic = automatic_signals(station)
    if not automatic:
        return station
    return replace(station, track=WorkedTrack(station.track.runs, automatic))
