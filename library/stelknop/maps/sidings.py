"""Tells the links from the tracks, and the sidings from the tracks that trains use."""

import heapq
from collections.abc import Set
from itertools import count

from stelknop.maps.draft import Draft, Kind, Row
from stelknop.maps.layout import Layout
from stelknop.maps.network import Stretch
from stelknop.maps.tags import Use
from stelknop.station.elements import Way

_LONGEST_LINK = 150  # metres
_ON_A_LINK = (Kind.BRANCH, Kind.CROSSING, Kind.FLYOVER, Kind.BARRIER, Kind.AKI)


def sort_rows(draft: Draft) -> None:
    for_trains = _for_trains(draft)
    for row in draft.rows:
        row.is_link = _is_link(row) and not draft.platforms_along(row)
        row.is_siding = not row.is_link and for_trains.isdisjoint(row.run)
        for way in Way if not row.is_siding else ():
            last = row.last_stretch(way)
            if row.end(way).thing.kind is Kind.BUFFER and last not in for_trains:
                draft.closed_buffers.append(row.end(way).thing)


def _is_link(row: Row) -> bool:
    if any(entry.thing.kind not in _ON_A_LINK for entry in row.entries):
        return False
    is_short = sum(stretch.course.length for stretch in row.run) <= _LONGEST_LINK
    return is_short or all(stretch.course.use is Use.CROSSOVER for stretch in row.run)


def _for_trains(draft: Draft) -> set[Stretch]:
    """Returns the running lines, the loops, what has a main signal or a platform, and the ways to those."""
    layout = draft.layout
    lines = {stretch for stretch in layout.stretches if stretch.course.use.is_line} or set(draft.axis.run)
    lines |= {row.last_stretch(way) for row, way in draft.line_ends()}
    wanted = [
        entry.stretch
        for _, entry in draft.entries(Kind.SIGNAL)
        if entry.stretch and any(map(entry.thing.is_main_signal, Way))
    ]
    for platform in draft.platforms:
        middle = (platform.left + platform.right) / 2
        wanted += [draft.axis.place_at(row.run, middle)[0] for row in platform.rows]
    for stretch in layout.stretches:
        is_a_loop = stretch.course.use is Use.LOOP and all(
            _way_out(layout, stretch, way, lines) for way in Way
        )
        if is_a_loop or stretch in lines:
            wanted.append(stretch)
    ways_out = (each for stretch in wanted for way in Way for each in _way_out(layout, stretch, way, lines))
    return {*wanted, *ways_out}


def _way_out(layout: Layout, start: Stretch, way: Way, lines: Set[Stretch]) -> list[Stretch]:
    """Returns the shortest path from a stretch to the next running line on one side, if there is one."""
    turn = count()
    waiting = [(0.0, next(turn), [start])]
    seen = {start}
    while waiting:
        metres, _, path = heapq.heappop(waiting)
        if path[-1] in lines and len(path) > 1:
            return path
        for other in layout.onward(path[-1], way):
            if other not in seen:
                seen.add(other)
                cost = 0 if other in lines else other.course.length
                heapq.heappush(waiting, (metres + cost, next(turn), [*path, other]))
    return []
