"""Puts the rows in the order of the ground, from top to bottom."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from stelknop.maps.draft import Draft, Row
from stelknop.maps.geometry import Polyline
from stelknop.maps.layout import line_of

_SAMPLES = (0.1, 0.3, 0.5, 0.7, 0.9)


def order_rows(draft: Draft) -> None:
    """Compares the tracks two by two. Where that goes round in a circle, the closest neighbours win."""
    tracks = draft.tracks
    by_closeness = sorted(_neighbours(draft), key=lambda pair: pair[0])
    above: dict[Row, set[Row]] = defaultdict(set)
    for upper, lower in (*_joined(draft), *((upper, lower) for _, upper, lower in by_closeness)):
        if lower not in above[upper] and upper not in above[lower]:
            for row in tracks:
                if row is lower or lower in above[row]:
                    above[row] |= {upper, *above[upper]}
    draft.rows.sort(key=lambda row: (row.is_link, len(above[row]), row.entries[0].x))


def _joined(draft: Draft) -> Iterator[tuple[Row, Row]]:
    """Yields the upper and the lower track at each point."""
    rows = {stretch: row for row in draft.tracks for stretch in row.run}
    for joint in draft.layout.joints:
        for way in draft.layout.branches(joint):
            legs = draft.layout.legs(joint, way)
            if len(legs) == 2 and all(leg in rows for leg in legs):
                yield rows[legs[0]], rows[legs[1]]


def _neighbours(draft: Draft) -> Iterator[tuple[float, Row, Row]]:
    """Yields the metres between each two tracks that lie side by side, the upper track and the lower."""
    lines = {row: line_of(row.run) for row in draft.tracks}
    for one, other in combinations(lines, 2):
        left = max(one.entries[0].x, other.entries[0].x)
        right = min(one.entries[-1].x, other.entries[-1].x)
        if left < right:
            places = (draft.axis.ground(other.run, left + (right - left) * part) for part in _SAMPLES)
            offsets = [_offset(lines[one], place) for place in places]
            is_above = sum(1 / offset for offset in offsets) > 0  # The closest places count most.
            yield min(map(abs, offsets)), *((other, one) if is_above else (one, other))


def _offset(line: Polyline, place: complex) -> float:
    """Returns how far a place lies from a track, but at least a metre. It is positive on the upper side."""
    foot = line.foot(place)
    return max(foot.gap, 1) * (1 if foot.on_the_left else -1)
