"""Turns every stretch to run from left to right, and cuts open those that cannot."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from stelknop.maps.network import Joint, Shape, Stretch, stretches_by_joint

_GAP = 0.02  # The part of a stretch that is left out where it is cut.


class Order:
    """Which joints lie to the left of which."""

    def __init__(self, stretches: Sequence[Stretch] = ()) -> None:
        self._later: dict[Joint, list[Joint]] = defaultdict(list)
        for stretch in stretches:
            self.add(stretch)

    def add(self, stretch: Stretch) -> None:
        self._later[stretch.start.joint].append(stretch.end.joint)

    def leads(self, start: Joint, end: Joint) -> bool:
        """Returns whether `end` is `start`, or lies to its right."""
        seen = {start}
        waiting = [start]
        while waiting and end not in seen:
            new = set(self._later[waiting.pop()]) - seen
            seen |= new
            waiting += new
        return end in seen


def orient(stretches: Sequence[Stretch]) -> list[Stretch]:
    """Starts at the spot, with the west on the left. What is cut is the least important, furthest track."""

    def importance(stretch: Stretch) -> tuple[int, float]:
        line = stretch.course.line
        return stretch.course.use, abs(line.at(line.length / 2))

    at_joint = stretches_by_joint(stretches)
    first = min(stretches, key=lambda stretch: stretch.course.line.foot(0).gap)
    line = first.course.line
    runs_east = line.heading(line.foot(0).along, over=200).real >= 0
    right_side = {first.start.joint: first.start.side * (1 if runs_east else -1)}
    order = Order()
    oriented: list[Stretch] = []
    turn = count()
    waiting = [(importance(first), next(turn), first)]
    queued = {first}
    while waiting:
        *_, stretch = heapq.heappop(waiting)
        for known, new in ((stretch.start, stretch.end), (stretch.end, stretch.start)):
            if known.joint in right_side:
                right_side.setdefault(new.joint, -new.side * known.side * right_side[known.joint])
        oriented += _turned(stretch, right_side, order)
        for other in (*at_joint[stretch.start.joint], *at_joint[stretch.end.joint]):
            if other not in queued:
                queued.add(other)
                heapq.heappush(waiting, (importance(other), next(turn), other))
    return oriented


def _turned(stretch: Stretch, right_side: dict[Joint, int], order: Order) -> list[Stretch]:
    """Returns the stretch from left to right, or its two halves if it turns round or closes a circle."""
    starts_left = stretch.start.side == right_side[stretch.start.joint]
    ends_left = stretch.end.side == right_side[stretch.end.joint]
    if starts_left != ends_left:
        whole = stretch if starts_left else stretch.reversed()
        if not order.leads(whole.end.joint, whole.start.joint):
            order.add(whole)
            return [whole]
    length = stretch.course.length
    first = stretch.part(0, length * (1 - _GAP) / 2, Shape.CUT, Shape.CUT)
    second = stretch.part(length * (1 + _GAP) / 2, length, Shape.CUT, Shape.CUT)
    return [first if starts_left else first.reversed(), second.reversed() if ends_left else second]
