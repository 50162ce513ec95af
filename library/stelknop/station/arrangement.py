"""Finds an order of the tracks from top to bottom in which they lie flat.

The order of the file is tried first. Where that has tracks cross, a SAT solver looks for a better one.
"""

from collections.abc import Sequence
from functools import lru_cache

from stelknop.records import record
from stelknop.station import limits
from stelknop.station.elements import Branch
from stelknop.station.graph import Graph
from stelknop.station.strands import Heights, Strands, Tangle, numbered
from stelknop.station.track import Spot, Track


@record
class Arrangement:
    """`tangles` are the crossings that remain at these `heights`. With none, the track lies flat.

    If the tracks had to leave the order of the file, `rows` has their runs in the new order, and `avoided`
    has the crossings that the order of the file would give.
    """

    strands: Strands
    heights: Heights
    tangles: Sequence[Tangle] = ()
    rows: Sequence[int] = ()
    avoided: Sequence[Tangle] = ()


@lru_cache(maxsize=4)
def arrange(track: Track) -> Arrangement:
    """Returns an order without crossings if there is one, and else one with few. It stays near the file's."""
    strands = Strands(Graph(track))
    heights = _as_written(strands)
    tangles = _first_tangles(strands, heights)
    if (not tangles and _runs_change_sides(strands, heights)) or _is_too_large(strands):
        return Arrangement(strands, heights, tangles)

    from stelknop.station.untangle import Untangler

    untangler = Untangler(strands, heights)
    heights = untangler.in_the_order_of_the_file()
    tangles = list(strands.tangles(heights))
    if tangles:
        flattest = untangler.flattest()
        remaining = list(strands.tangles(flattest))
        if len(remaining) < len(tangles):
            return Arrangement(strands, flattest, remaining, untangler.rows(flattest), avoided=tangles)
    return Arrangement(strands, heights, tangles)


def _first_tangles(strands: Strands, heights: Heights) -> list[Tangle]:
    return [tangle for tangle, _ in zip(strands.tangles(heights), range(limits.ERRORS), strict=False)]


def _is_too_large(strands: Strands) -> bool:
    present = pairs = 0
    for _, ending, beginning in strands.sweep():
        present += len(beginning) - len(ending)
        pairs += present * len(beginning)
    return pairs > limits.TRACKS_SIDE_BY_SIDE


def _runs_change_sides(strands: Strands, heights: Heights) -> bool:
    """Returns whether at each diamond and flyover the upper run comes out below."""
    return all(
        (heights[left[0]] < heights[left[1]]) != (heights[right[0]] < heights[right[1]])
        for left, right in strands.passings.values()
    )


def _as_written(strands: Strands) -> Heights:
    """Returns the tracks in the order of the file, with each link between the tracks that it joins."""
    track = strands.track
    levels = {number: float(number) for number, run in enumerate(track.runs) if run.name is not None}
    keys = {strand: (levels[strand.run], 0) for strand in strands.all if strand.run in levels}
    for number, pieces in enumerate(strands.of_run):
        if number in levels:
            continue
        ends: list[Spot] = [pieces[0].left, pieces[-1].right]
        hosts = [strands.graph.node[end].run for end in ends if isinstance(track[end], Branch)]
        known = [levels[host] for host in hosts if host in levels] or [float(number)]
        start, end = known[0], known[-1]
        if start == end:
            start = end = start + 0.5
        levels[number] = (start + end) / 2
        # Of two links that run down side by side, the later one is the upper.
        lateness = strands.start[pieces[0]] * (-1 if end > start else 1)
        for count, piece in enumerate(pieces):
            keys[piece] = start + (end - start) * (count + 0.5) / len(pieces), lateness
    return numbered(sorted(strands.all, key=keys.__getitem__))
