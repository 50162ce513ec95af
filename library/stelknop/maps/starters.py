"""Proposes starters on the station's tracks, where the map has none."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from stelknop.maps.draft import Draft, Entry, Kind, Row, Thing
from stelknop.maps.guesses import Guess
from stelknop.maps.tags import SignalKind
from stelknop.station.elements import Way

CLEAR_OF_POINTS = 50  # All are in metres. A 1:9 point is foul for 32 m, and a 1:12 for 42 m (CL1).
_BEYOND_A_PLATFORM = 10
_SHORTEST_TRACK = 2 * CLEAR_OF_POINTS + 20
_BESIDE_THE_STATION = 40
_WORTH_A_TRACK = 400  # So much nearer to the spot weighs as much as one more track.


class _Berth(NamedTuple):
    """Plain track between two junctions or ends, on which a train can stand."""

    row: Row
    left: Entry
    right: Entry

    def side(self, way: Way) -> Entry:
        return self.right if way is Way.RIGHT else self.left

    @property
    def is_open(self) -> bool:
        return Kind.LINE in (self.left.thing.kind, self.right.thing.kind)


def propose_starters(draft: Draft) -> None:
    """Where the map has most of the starters that face one way, it is taken to have them all."""
    berths = _station_tracks(draft)
    for way in Way:
        signals = [entry for _, entry in draft.entries(Kind.SIGNAL) if entry.thing.is_main_signal(way)]
        lacking = [berth for berth in berths if _leaves_unsignalled(draft, berth, way, signals)]
        if len(lacking) < sum(entry.thing.signal is SignalKind.STARTER for entry in signals):
            continue
        for berth in lacking:
            thing = Thing(Kind.SIGNAL, way=way, signal=SignalKind.STARTER, guesses=[Guess.PROPOSED])
            x = _position(draft, berth, way, berths)
            if (berth.row.end(way).x - x) * way > 0:
                berth.row.add(thing, x)


def _berths(row: Row) -> Iterator[_Berth]:
    bounds = [row.entries[0], *(entry for entry in row.entries[1:-1] if entry.is_junction), row.entries[-1]]
    return (
        _Berth(row, left, right) for left, right in pairwise(bounds) if right.x - left.x >= _SHORTEST_TRACK
    )


def _station_tracks(draft: Draft) -> list[_Berth]:
    """Returns the berths that lie side by side where there are most of them, or most platforms."""
    berths = [berth for row in draft.tracks if not row.is_siding for berth in _berths(row)]
    spot = draft.axis.x_of_the_spot()

    def across(x: float) -> list[_Berth]:
        return [berth for berth in berths if berth.left.x < x < berth.right.x]

    def has_platform(berth: _Berth, x: float) -> bool:
        return any(each.left <= x <= each.right for each in draft.platforms_along(berth.row))

    def score(x: float) -> float:
        tracks = sum((not berth.is_open) + 2 * has_platform(berth, x) for berth in across(x))
        return tracks - abs(x - spot) / _WORTH_A_TRACK

    middles = [(berth.left.x + berth.right.x) / 2 for berth in berths if not berth.is_open]
    middles += [(platform.left + platform.right) / 2 for platform in draft.platforms]
    if not middles:
        return []
    x = max(middles, key=score)
    inner = [berth for berth in across(x) if not berth.is_open or has_platform(berth, x)]
    places = [draft.axis.ground(berth.row.run, x) for berth in inner]
    return [
        berth
        for berth in across(x)
        if any(abs(draft.axis.ground(berth.row.run, x) - place) <= _BESIDE_THE_STATION for place in places)
    ]


def _leaves_unsignalled(draft: Draft, berth: _Berth, way: Way, signals: list[Entry]) -> bool:
    """Returns whether a train can get from here to a line without passing a main signal of the station."""
    guarded = {entry.stretch for entry in signals if entry.thing.signal is not SignalKind.BLOCK}
    start, _ = draft.axis.place_at(berth.row.run, berth.side(way.back).x + way / 2)
    reached = draft.layout.reach(start, way, lambda stretch: stretch not in guarded)
    return any(
        row.last_stretch(way) in reached and row.end(way).thing.traffic != "in"
        for row, side in draft.line_ends()
        if side is way
    )


def _position(draft: Draft, berth: _Berth, way: Way, berths: list[_Berth]) -> float:
    """Returns the place before the next points. With none, it is beyond the platforms and the loops."""
    ahead = _extended(draft, berth, way).side(way)
    if ahead.is_junction:
        return ahead.x - way * CLEAR_OF_POINTS
    places = [berth.side(way.back).x + way * _SHORTEST_TRACK]
    places += [each.side(way).x - way * CLEAR_OF_POINTS for each in berths if each.side(way).is_junction]
    for platform in draft.platforms_along(berth.row):
        places.append((platform.right if way is Way.RIGHT else platform.left) + way * _BEYOND_A_PLATFORM)
    return max(places, key=lambda x: x * way)


def _extended(draft: Draft, berth: _Berth, way: Way) -> _Berth:
    """Returns the last berth of the same track, where only the points of sidings divide that track."""
    to_sidings = {
        entry.thing.of
        for row, entry in draft.entries(Kind.BRANCH)
        if row.is_siding or _serves_a_siding(draft, row)
    }
    onward = berth.row.entries[::way]
    junctions = [entry for entry in onward[onward.index(berth.side(way)) :] if entry.is_junction]
    last = next((entry for entry in junctions if entry.thing not in to_sidings), None)
    return next((each for each in _berths(berth.row) if each.side(way) is last), berth)


def _serves_a_siding(draft: Draft, link: Row) -> bool:
    points = {entry.thing.of for entry in link.entries}
    return link.is_link and any(
        row.is_siding and entry.thing in points for row, entry in draft.entries(Kind.POINT)
    )
