"""Finds the level crossings and the platforms."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import ceil

from stelknop.maps import tags
from stelknop.maps.draft import Draft, Kind, Platform, Row, Thing
from stelknop.maps.extract import PLATFORM, Extract, MapNode, MapWay
from stelknop.maps.guesses import Guess

_ONE_ROAD = 25  # The metres within which crossings of the track are one level crossing.
_TO_AN_EDGE = 3.5  # The metres from a track to the edge of its platform.
_TO_A_MIDDLE = 7  # The same for a platform that is mapped as a line.
_STEP = 10
_SHORTEST_PLATFORM = 20


def add_level_crossings(draft: Draft) -> None:
    """A crossing that the map gives neither barriers nor lights is left out: nothing is worked there."""
    found = [
        (mark.node, row, draft.axis.x_on(stretch, mark.along))
        for row in draft.rows
        for stretch in row.run
        for mark in stretch.course.marks
        if mark.node.tags.get("railway") == "level_crossing"
    ]
    while found:
        road = [found.pop(0)]
        for node, _, _ in road:
            near = [each for each in found if abs(each[0].at - node.at) <= _ONE_ROAD]
            found = [each for each in found if each not in near]
            road += near
        if thing := _level_crossing([node for node, _, _ in road]):
            for row, x in {row: x for _, row, x in road}.items():
                row.add(thing, x)
        else:
            draft.open_crossings.append(road[0][0])


def _level_crossing(nodes: list[MapNode]) -> Thing | None:
    node = max(nodes, key=lambda node: bool(tags.name(node.tags, "name")))
    barriers = {node.tags.get("crossing:barrier") for node in nodes}
    if barriers - {None, "no"}:
        return Thing(Kind.BARRIER, node)
    if any(node.tags.get("crossing:light") == "yes" for node in nodes):
        return Thing(Kind.AKI, node)
    return None if "no" in barriers else Thing(Kind.BARRIER, node, guesses=[Guess.BARRIER])


def add_platforms(draft: Draft, extract: Extract) -> None:
    for way in extract.ways_of(PLATFORM):
        platform = _platform(draft, way, extract)
        if platform is None:
            continue
        if twin := next((other for other in draft.platforms if _overlap(other, platform)), None):
            twin.left = min(twin.left, platform.left)
            twin.right = max(twin.right, platform.right)
        else:
            draft.platforms.append(platform)


def _overlap(one: Platform, other: Platform) -> bool:
    """Returns whether two platforms are parts of one."""
    touch = one.left <= other.right + _STEP and other.left <= one.right + _STEP
    return touch and (one.below, one.above) == (other.below, other.above)


def _platform(draft: Draft, way: MapWay, extract: Extract) -> Platform | None:
    rows = {stretch: row for row in draft.rows for stretch in row.run}
    is_an_outline = len(way.nodes) > 2 and way.nodes[0] == way.nodes[-1]
    beside: dict[bool, dict[Row, list[float]]] = {True: defaultdict(list), False: defaultdict(list)}
    for place in _places(way, extract):
        near = draft.axis.near(place, _TO_AN_EDGE if is_an_outline else _TO_A_MIDDLE)
        for is_above, found in beside.items():
            if feet := {stretch: foot for stretch, foot in near.items() if foot.on_the_left == is_above}:
                stretch = min(feet, key=feet.__getitem__)
                found[rows[stretch]].append(draft.axis.x_on(stretch, feet[stretch].along))
    above, below = _longest(beside[True]), _longest(beside[False])
    if above is below:
        below = None
    spans = [beside[is_above][row] for is_above, row in ((True, above), (False, below)) if row]
    if not spans:
        return None
    left, right = max(map(min, spans)), min(map(max, spans))
    if right - left < _SHORTEST_PLATFORM:  # The two sides lie one behind the other.
        below, left, right = None, min(spans[0]), max(spans[0])
    name = tags.name(way.tags, "ref", "local_ref").replace(";", "/")  # The map lists both sides as 2;3.
    return Platform(name, below, above, left, right)


def _longest(found: dict[Row, list[float]]) -> Row | None:
    lengths = {row: max(xs) - min(xs) for row, xs in found.items() if max(xs) - min(xs) >= _SHORTEST_PLATFORM}
    return max(lengths, key=lengths.__getitem__, default=None)


def _places(way: MapWay, extract: Extract) -> Iterator[complex]:
    """Yields places along a way, a few metres apart."""
    for start, end in pairwise(extract.nodes[id].at for id in way.nodes if id in extract.nodes):
        steps = ceil(abs(end - start) / _STEP) or 1
        yield from (start + (end - start) * step / steps for step in range(steps + 1))
