"""Suggests further posts for points that are too far from the post that they have (PO1)."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import count

from stelknop.station.elements import Movable
from stelknop.station.model import Station
from stelknop.station.posts import Post
from stelknop.words import NO_WORDS, Words

_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")


def or_more_posts(station: Station, points: Iterable[Movable], reach: int) -> Words:
    """Returns the end of a message: the `posts` to write, so that each point is within reach of one."""
    if station.measure.unit is None:
        return NO_WORDS
    # Coupled points go to the post that is nearest to their middle, so they count as one length.
    movables, coupled = station.track.movables, station.track.coupled
    places = ([movables[name].x for name in coupled[point.name]] for point in points)
    lengths = sorted({(min(xs), max(xs)) for xs in places})
    too_far = [
        (left, right)
        for left, right in lengths
        if not any(max(post.x - left, right - post.x) <= reach for post in station.posts)
    ]
    if not too_far:
        return NO_WORDS
    entries = [_entry(station, post.name, post.x, _further_keys(station, post)) for post in station.posts]
    entries += (
        _entry(station, name, x)
        for x, name in zip(_middles(too_far, reach), _free_names(station), strict=False)
    )
    line = f"`posts: [{', '.join(entries)}]`"
    if station.has_several_posts:
        return Words(f"; of schrijf {line}", f"; or write {line}")
    return Words(f"; of schrijf in plaats van `post` {line}", f"; or write {line} in place of `post`")


def _middles(lengths: list[tuple[int, int]], reach: int) -> Iterator[float]:
    """Yields as few places as will do, from left to right."""
    start, end = lengths[0]
    for left, right in lengths[1:]:
        if right - start > 2 * reach:
            yield (start + end) / 2
            start = left
        end = max(end, right)
    yield (start + end) / 2


def _free_names(station: Station) -> Iterator[str]:
    taken = {post.name for post in station.posts}
    names = (_NUMERALS[number] if number < len(_NUMERALS) else str(number + 1) for number in count())
    return (name for name in names if name not in taken)


def _further_keys(station: Station, post: Post) -> str:
    keys = ", side: above" if post.side == "above" else ""
    keys += ", tableau: true" if post.tableau else ""
    is_mixed = len({other.apparatus for other in station.posts}) > 1
    return keys + (f", apparatus: {post.apparatus}" if is_mixed else "")


def _entry(station: Station, name: str, x: float, further_keys: str = "") -> str:
    reading = station.measure.reading(x)
    position = f", {reading.unit}: {reading.figure}" if reading else ""
    written = name if re.fullmatch(r"\w+", name) else json.dumps(name, ensure_ascii=False)
    return f"{{name: {written}{position}{further_keys}}}"
