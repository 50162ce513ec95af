"""Puts the rows in the order of the ground, from top to bottom."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from stelknop.maps.axis import Axis
from stelknop.maps.draft import Draft, Row
from stelknop.maps.geometry import cross

_SAMPLES = (0.1, 0.3, 0.5, 0.7, 0.9)


def order_rows(draft: Draft) -> None:
    """Compares the tracks two by two. Where that goes round in a circle, the closest neighbours win."""
    above: dict[Row, set[Row]] = defaultdict(set)
    for _, upper, lower in sorted(_comparisons(draft), key=lambda comparison: comparison[0]):
        if lower not in above[upper] and upper not in above[lower]:
            for row in draft.tracks:
                if row is lower or lower in above[row]:
                    above[row] |= {upper, *above[upper]}
    draft.rows.sort(key=lambda row: (row.is_link, len(above[row]), row.entries[0].x))


def _comparisons(draft: Draft) -> Iterator[tuple[float, Row, Row]]:
    """Yields the metres between each two tracks that lie side by side, the upper track and the lower."""
    for one, other in combinations(draft.tracks, 2):
        left = max(one.entries[0].x, other.entries[0].x)
        right = min(one.entries[-1].x, other.entries[-1].x)
        if left < right:
            offsets = [_offset(draft.axis, one, other, left + (right - left) * part) for part in _SAMPLES]
            is_above = sum(offset > 0 for offset in offsets) * 2 > len(offsets)
            yield min(map(abs, offsets)), *((other, one) if is_above else (one, other))


def _offset(axis: Axis, one: Row, other: Row, x: float) -> float:
    """Returns how far the other track lies from this one at `x`. It is positive on the upper side."""
    stretch, along = axis.place_at(one.run, x)
    place = axis.ground(other.run, x)
    line = stretch.course.line
    foot = line.foot(place)
    if 0 < foot.along < line.length:
        return foot.gap if foot.on_the_left else -foot.gap
    apart = place - line.at(along)
    return abs(apart) if cross(line.heading(along), apart) > 0 else -abs(apart)
