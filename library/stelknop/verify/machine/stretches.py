"""A route, cut wherever a relay could tell the difference."""

from collections.abc import Mapping
from itertools import groupby
from typing import NamedTuple

from stelknop.design.model import Design, Route
from stelknop.design.rails import fouling
from stelknop.station.track import Spot, Track

Watchers = Mapping[Spot, list[str]]


class Stretch(NamedTuple):
    """`parts` are the detectors that watch it, and `spots` its places in the route's spots.

    With a `gap`, plain track that no relay watches lies beyond it, and a short train fits in that.
    """

    parts: list[str]
    spots: range
    gap: bool = False


def watchers(design: Design) -> Watchers:
    watching: dict[Spot, list[str]] = {}
    for detector in design.detectors:
        for spot in detector.spots:
            watching.setdefault(spot, []).append(detector.part)
    return watching


def cut(track: Track, route: Route, watching: Watchers) -> list[Stretch]:
    """Unwatched points have a stretch too. As part of the one before, its relay would seem to guard them."""
    clear, spots = fouling(track, route), route.spots
    guarded = {spots[clear - 1], *(track.movable_spots[point] for point in route.points)}
    stretches: list[Stretch] = []
    for (parts, _), run in groupby(range(len(spots)), lambda i: (watching.get(spots[i], []), i < clear)):
        places = list(run)
        if parts or not stretches or any(spots[i] in guarded for i in places):
            stretches.append(Stretch(parts, range(places[0], places[-1] + 1)))
        elif any(track.x(spots[i]) != track[spots[i]].x for i in places):  # signals at a joint have no length
            stretches[-1] = stretches[-1]._replace(gap=True)
    return stretches
