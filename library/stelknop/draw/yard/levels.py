"""How high each strand lies on the plan.

The arrangement gives their order. Two that lie side by side keep as far apart as the symbols between them
need, and each moves as close as it can to what it joins.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from statistics import fmean, median

from stelknop.draw.yard.spacing import Spacing
from stelknop.draw.yard.stops import Band, Stop, Stops
from stelknop.records import record
from stelknop.station.strands import Heights, Strand
from stelknop.station.track import Spot

_BESIDE_A_LINK = 2.5  # The least distance from a bare link to its neighbour.
_MARGIN = 1.5  # From a symbol to the next track.
_BESIDE_A_BAND = 1.8
_PASSES = 3


@record
class Levels:
    """`bands` has the top and bottom of each platform."""

    of_strand: Mapping[Strand, float]
    of_node: Mapping[Spot, float]
    bands: Mapping[Band, tuple[float, float]]

    def of(self, stop: Stop) -> float:
        return self.of_strand[stop.strand] if stop.node is None else self.of_node[stop.node]


class Stack:
    """Works out once what does not depend on the `pitch`, which is the least distance between two tracks.

    A strand with nothing on it is bare: it runs slantwise from end to end if it can.
    """

    def __init__(self, stops: Stops, heights: Heights) -> None:
        self._strands = strands = stops.strands
        self._stops_on: dict[Strand, list[Stop]] = defaultdict(list)
        for stop in stops.all:
            if stop.node not in strands.passings:
                self._stops_on[stop.strand].append(stop)
        self._bands = stops.bands
        self._heights = heights
        self._level = {strand: height for strand, height in heights.items() if self._needs_a_level(strand)}
        self._tracks_side_by_side = set(strands.neighbours(self._level))
        self._gaps = {pair: self._gap(*pair) for pair in sorted(set(strands.neighbours(heights)))}

    def _needs_a_level(self, strand: Strand) -> bool:
        left, right = (self._strands.graph.node[end] for end in (strand.left, strand.right))
        on_one_track = self._strands.host[left] == self._strands.host[right] != strand
        return strand in self._stops_on or (on_one_track and left not in self._strands.passings)

    def _depth(self, strand: Strand, side: int, start: float, end: float) -> float:
        stops = self._stops_on.get(strand, ())
        return max((stop.depth(side) for stop in stops if start <= stop.time <= end), default=0.0)

    def _offset(self, strand: Strand, side: int, band: Band) -> float:
        """Returns the distance from a strand to a platform on this side of it."""
        return max(_BESIDE_A_BAND, self._depth(strand, side, band.start.time, band.end.time) + 0.8)

    def _gap(self, upper: Strand, lower: Strand) -> float:
        start = max(self._strands.start[upper], self._strands.start[lower])
        end = min(self._strands.end[upper], self._strands.end[lower])
        gap = _MARGIN + max(self._depth(upper, 1, start, end), self._depth(lower, -1, start, end))
        for band in self._bands:
            own = upper if band.side > 0 else lower
            if band.start.strand == own and band.start.time <= end and start <= band.end.time:
                gap = max(gap, self._offset(upper, 1, band) + band.width + self._offset(lower, -1, band))
        return max(gap, _BESIDE_A_LINK)

    def levels(self, pitch: float) -> Levels:
        strands = self._strands
        spacing = Spacing()
        place: dict[Strand | Spot, int] = {strand: spacing.new() for strand in strands.all}
        place |= {node: spacing.new() for node in strands.passings}
        gaps = dict(self._gaps)
        for pair in self._tracks_side_by_side:
            gaps[pair] = max(pitch, gaps.get(pair, 0))
        for upper, lower in sorted(gaps, key=lambda pair: (self._heights[pair[1]], pair)):
            spacing.wish(place[upper], place[lower], gaps[upper, lower])
        for node in strands.passings:
            self._place_passing(node, place, spacing)
        self._draw_together(place, spacing)
        of_strand = {strand: spacing.x[place[strand]] for strand in strands.all}
        of_node = {node: spacing.x[place.get(node, place[host])] for node, host in strands.host.items()}
        return Levels(of_strand, of_node, {band: self._band(band, of_strand) for band in self._bands})

    def _place_passing(self, node: Spot, place: Mapping[Strand | Spot, int], spacing: Spacing) -> None:
        """Keeps one run level through a diamond if it can, and else puts the diamond between its arms."""
        passing = self._strands.passings[node]
        runs = [pair for pair in zip(*passing, strict=True) if self._runs_through(*pair)]
        for left, right in sorted(
            runs, key=lambda pair: -len(self._strands.track.runs[pair[0].run].elements)
        ):
            if spacing.tie(place[left], place[right]) and spacing.tie(place[left], place[node]):
                return
        for arms in passing:
            upper, lower = sorted(arms, key=self._heights.__getitem__)
            spacing.wish(place[upper], place[node], _BESIDE_A_LINK)
            spacing.wish(place[node], place[lower], _BESIDE_A_LINK)

    def _runs_through(self, left: Strand, right: Strand) -> bool:
        """Returns whether the run has something on it both before and after a diamond."""
        pieces = [piece for piece in self._strands.of_run[left.run] if piece in self._level]
        return bool(pieces) and pieces[0] <= left and right <= pieces[-1]

    def _draw_together(self, place: Mapping[Strand | Spot, int], spacing: Spacing) -> None:
        """Moves each track towards those that it branches from, and centres the links and diamonds."""
        strands = self._strands

        def at(node: Spot) -> int:
            return place.get(node, place[strands.host[node]])

        def far_end(strand: Strand, node: Spot) -> int:
            """Returns where the track from a node next lies level."""
            if strand in self._level:
                return place[strand]
            left, right = (strands.graph.node[end] for end in (strand.left, strand.right))
            return at(right if left == node else left)

        hosts: dict[int, list[int]] = defaultdict(list)
        guests: dict[int, list[int]] = defaultdict(list)
        between: dict[int, list[int]] = defaultdict(list)
        for node, joining in strands.joining.items():
            for strand in (*joining, strands.host[node]) if node in strands.passings else joining:
                (between if node in strands.passings else guests)[at(node)].append(far_end(strand, node))
                (hosts if strand in self._level else between)[place[strand]].append(at(node))
        tracks = [place[strand] for strand in self._level]
        slanting = [each for each in between if not spacing.is_tied(each)]
        for turn in range(2 * _PASSES):
            way = -1 if turn % 2 == 0 else 1
            for each in sorted(tracks, key=lambda each: way * spacing.x[each]):
                if (near := hosts.get(each) or guests.get(each)) and not spacing.is_tied(each):
                    spacing.move(each, median(spacing.x[other] for other in near))
            for each in sorted(slanting, key=lambda each: way * spacing.x[each]):
                spacing.move(each, _middle(spacing.x[other] for other in between[each]))

    def _band(self, band: Band, of_strand: Mapping[Strand, float]) -> tuple[float, float]:
        own = band.start.strand
        near = of_strand[own] + band.side * self._offset(own, band.side, band)
        far = near + band.side * band.width
        if band.facing is not None and (own, band.facing) in self._tracks_side_by_side:
            far = max(far, of_strand[band.facing] - self._offset(band.facing, -1, band))
        return min(near, far), max(near, far)


def _middle(heights: Iterable[float]) -> float:
    ordered = sorted(heights)
    return fmean(ordered[(len(ordered) - 1) // 2 : len(ordered) // 2 + 1])
