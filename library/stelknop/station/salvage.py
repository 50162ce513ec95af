"""Makes a track that can be drawn out of rows that have errors. It is never designed or proved."""

from collections import Counter
from dataclasses import replace
from graphlib import CycleError
from itertools import pairwise

from stelknop.records import record
from stelknop.station.elements import (
    Boundary,
    Branch,
    Buffer,
    Crossing,
    Element,
    Flyover,
    LineEnd,
    Movable,
    Point,
)
from stelknop.station.keys import element_keys
from stelknop.station.rows import Entry, Row
from stelknop.station.track import Run, Track


@record(kw_only=True)
class LooseEnd(Element):
    """Where a track stops without an end. It has the name of the point that it was to join, if any."""


@record(kw_only=True)
class Unread(Element):
    """An element that cannot stand as it is written."""


def salvaged(rows: list[Row]) -> tuple[Track, bool]:
    """Returns the track, and whether its positions keep to its order."""
    runs = [Run(row.name, _elements(row), row.place) for row in rows]
    runs = _with_paired_crossings(_with_single_points([run for run in runs if run.elements]))
    loose: set[str] = set()
    while True:
        track = _joined(runs, loose)
        try:
            _ = track.order
        except CycleError as cycle:
            in_cycle = (track[spot] for spot in sorted(cycle.args[1]))
            loose.add(next(e.name for e in in_cycle if isinstance(e, Point) and e.name not in loose))
        else:
            pairs = (pair for run in track.runs for pair in pairwise(run.elements))
            at_one_place = all(
                len({track[spot].x for spot in spots}) == 1
                for spots in (*track.crossing_spots.values(), *track.flyover_spots.values())
            )
            return track, at_one_place and all(left.x <= right.x for left, right in pairs)


def _elements(row: Row) -> tuple[Element, ...]:
    """Returns the row with an end on both sides. What has no position stands at its neighbour's."""
    known = [entry.metres for entry in row.entries if entry.metres is not None]
    if not any(entry.kind for entry in row.entries):
        return ()
    x = round(known[0]) if known else 0
    elements: list[Element] = []
    for at, entry in enumerate(row.entries):
        x = x if entry.metres is None else round(entry.metres)
        element = replace(entry.element(), x=x) if _is_complete(entry) else _unread(entry, x)
        is_misplaced = isinstance(element, LineEnd | Buffer | Branch) and 0 < at < len(row.entries) - 1
        elements.append(_unread(entry, x) if is_misplaced else element)
    ends = LineEnd | Buffer | Branch | Boundary
    if not isinstance(elements[0], ends):
        elements.insert(0, _loose_end(elements[0]))
    if not isinstance(elements[-1], ends) or len(elements) == 1:
        elements.append(_loose_end(elements[-1]))
    return tuple(elements)


def _is_complete(entry: Entry) -> bool:
    if entry.kind is None or entry.name is None:
        return False
    required = {key.attribute for key in element_keys(entry.kind).values() if key.required}
    return required <= {"name", *entry.given}


def _unread(of: Entry | Element, x: int) -> Unread:
    return Unread(name=of.name or "", x=x, place=of.place, reading=of.reading)


def _loose_end(beside: Element, name: str = "") -> LooseEnd:
    return LooseEnd(name=name, x=beside.x, place=beside.place)


def _with_single_points(runs: list[Run]) -> list[Run]:
    """Takes out each point whose name is taken, and the other half of its slip."""
    uses = Counter(e.name for run in runs for e in run.elements if isinstance(e, Movable))
    seen: set[str] = set()

    def kept(element: Element) -> Element:
        if not isinstance(element, Movable):
            return element
        is_twin_in_doubt = isinstance(element, Point) and element.slip is not None and uses[element.slip] > 1
        if element.name in seen:
            return _unread(element, element.x)
        seen.add(element.name)
        if isinstance(element, Point) and (is_twin_in_doubt or uses[element.name] > 1):
            return replace(element, slip=None, curve="both")
        return element

    return [replace(run, elements=tuple(map(kept, run.elements))) for run in runs]


def _with_paired_crossings(runs: list[Run]) -> list[Run]:
    """Takes out each diamond and flyover that does not stand on exactly two runs."""
    on_runs: dict[tuple[type, str], list[int]] = {}
    for number, run in enumerate(runs):
        for element in run.elements:
            if isinstance(element, Crossing | Flyover):
                on_runs.setdefault((type(element), element.name), []).append(number)

    def kept(element: Element) -> Element:
        numbers = on_runs.get((type(element), element.name))
        is_sound = numbers is None or len(numbers) == len(set(numbers)) == 2
        return element if is_sound else _unread(element, element.x)

    return [replace(run, elements=tuple(map(kept, run.elements))) for run in runs]


def _joined(runs: list[Run], loose: set[str]) -> Track:
    """Gives each point one branch. A branch without a point ends loose, and so does a point without a branch.

    The points in `loose` are not joined to their branches.
    """
    points = {e.name: e for run in runs for e in run.elements if isinstance(e, Point)}
    bare = dict(points)

    def joined(element: Element) -> Element:
        if not isinstance(element, Branch):
            return element
        if element.name in loose or element.name not in bare:
            return _loose_end(element, element.name)
        return replace(element, x=bare.pop(element.name).x)

    runs = [replace(run, elements=tuple(map(joined, run.elements))) for run in runs]
    places = {name: at for at, name in enumerate(points)}
    for point in bare.values():
        stub = (Branch(name=point.name, x=point.x, place=point.place), _loose_end(point))
        goes_left = point.slip is not None and places[point.name] < places[point.slip]
        runs.append(Run(None, stub[::-1] if goes_left else stub, point.place))
    return Track(tuple(runs))
