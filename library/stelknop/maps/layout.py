"""Threads the stretches into runs: the tracks that a train follows while every point lies normal."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from stelknop.maps.course import Segment
from stelknop.maps.geometry import Polyline, cross, dot
from stelknop.maps.network import Joint, Shape, Stretch
from stelknop.maps.tags import Use
from stelknop.station.elements import Way

Run = tuple[Stretch, ...]

_SPREAD_OVER = 25  # The metres from a joint at which its legs are compared.


def far_joint(stretch: Stretch, way: Way) -> Joint:
    """Returns the joint that a train comes to on a stretch."""
    return (stretch.end if way is Way.RIGHT else stretch.start).joint


def line_of(run: Run) -> Polyline:
    return Polyline(
        [run[0].course.line.places[0], *(at for each in run for at in each.course.line.places[1:])]
    )


class Layout:
    """The stretches must run from left to right.

    `by_angle` has the points for which the map gave no sign of the normal leg but its straightness.
    """

    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.stretches = stretches
        self._legs: dict[tuple[Joint, Way], list[Stretch]] = defaultdict(list)
        for stretch in stretches:
            for way in Way:
                self._legs[far_joint(stretch, way), way.back].append(stretch)
        self.joints = list(dict.fromkeys(joint for joint, _ in self._legs))
        for (_, way), legs in self._legs.items():
            if len(legs) == 2 and cross(*_headings(legs, way)) * way > 0:
                legs.reverse()
        self.by_angle: set[Joint] = set()
        self._next = dict(pair for joint in self.joints for pair in self._through(joint))
        continued = set(self._next.values())
        self.runs = [tuple(self._follow(first)) for first in stretches if first not in continued]
        self.run_of = {stretch: run for run in self.runs for stretch in run}

    def legs(self, joint: Joint, way: Way) -> list[Stretch]:
        """Returns the stretches on one side of a joint, the upper one first."""
        return self._legs.get((joint, way), [])

    def onward(self, stretch: Stretch, way: Way) -> list[Stretch]:
        """Returns the stretches that a train can take after this one. A slip counts as double."""
        joint = far_joint(stretch, way)
        legs = self.legs(joint, way)
        if joint.shape in (Shape.DIAMOND, Shape.FLYOVER):
            return [leg for leg in legs if self.run_of[leg] is self.run_of[stretch]]
        return legs

    def reach(self, start: Stretch, way: Way, passable: Callable[[Stretch], bool]) -> list[Stretch]:
        """Returns the stretches that a train can run through from the start of this one."""
        found = [start] if passable(start) else []
        seen = {start}
        for stretch in found:
            found += [other for other in self.onward(stretch, way) if other not in seen and passable(other)]
            seen.update(self.onward(stretch, way))
        return found

    def branches(self, joint: Joint) -> dict[Way, Stretch]:
        """Returns the reverse legs of a point or a slip, by the side that they go to."""
        ending = ((way, leg) for way in Way for leg in self.legs(joint, way))
        return {way: leg for way, leg in ending if self.run_of[leg][0 if way is Way.RIGHT else -1] is leg}

    def _follow(self, stretch: Stretch | None) -> Iterator[Stretch]:
        while stretch is not None:
            yield stretch
            stretch = self._next.get(stretch)

    def _through(self, joint: Joint) -> list[tuple[Stretch, Stretch]]:
        """Returns the left and the right stretch of each run that passes a joint."""
        left, right = self.legs(joint, Way.LEFT), self.legs(joint, Way.RIGHT)
        if joint.shape.is_end:
            return []
        if joint.shape is Shape.POINT:
            if len(right) == 2:
                return [(left[0], self._normal(joint, left[0], Way.RIGHT))]
            return [(self._normal(joint, right[0], Way.LEFT), right[0])]
        diagonals = list(zip(left, right[::-1], strict=True))
        return [min(diagonals, key=_importance)] if joint.shape is Shape.SLIP else diagonals

    def _normal(self, point: Joint, toe: Stretch, way: Way) -> Stretch:
        """Returns the normal leg of a point whose two legs go this way."""
        legs = self.legs(point, way)
        stem = _first_segment(toe, way.back)
        hand = point.node.tags.get("railway:turnout_side") if point.node else None
        curved = {"left": legs[::way][0], "right": legs[::way][1]}.get(hand or "")
        signs_of_a_branch: list[Callable[[Stretch], bool]] = [
            lambda leg: toe.course.use.is_line and not leg.course.use.is_line,
            lambda leg: toe.course.use is not Use.CROSSOVER and leg.course.use is Use.CROSSOVER,
            lambda leg: toe.course.use is Use.LOOP and leg.course.use is Use.YARD,
            lambda leg: leg is curved,
            lambda leg: _first_segment(leg, way).way != stem.way,
        ]
        for is_branch in signs_of_a_branch:
            if len(others := [leg for leg in legs if not is_branch(leg)]) == 1:
                return others[0]
        self.by_angle.add(point)
        [backwards] = _headings([toe], way.back)
        bends = [dot(heading, backwards) for heading in _headings(legs, way)]
        return legs[bends.index(min(bends))]


def _first_segment(leg: Stretch, way: Way) -> Segment:
    return leg.course.segments[0 if way is Way.RIGHT else -1]


def _headings(legs: Sequence[Stretch], way: Way) -> list[complex]:
    """Returns the directions in which legs leave their joint, all taken over the same length."""
    lines = [leg.course.line for leg in legs]
    over = min(_SPREAD_OVER, *(line.length for line in lines))
    return [line.heading(0 if way is Way.RIGHT else line.length, over) * way for line in lines]


def _importance(diagonal: tuple[Stretch, Stretch]) -> tuple[int, float]:
    """Is lower for the road through a slip that is more of a through track."""
    return sum(leg.course.use for leg in diagonal), -sum(leg.course.length for leg in diagonal)
