"""Turns every stretch to run from left to right, and cuts open those that cannot."""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from stelknop.maps.network import Joint, Shape, Stretch, stretches_by_joint
from stelknop.maps.tags import is_main_signal

_CURVE = 30  # degrees
_LONGEST_STUB = 250  # The metres that are kept of a stretch that is cut, unless a main signal lies beyond.
_BEYOND_A_SIGNAL = 20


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
    """Starts at the spot, with the west on the left. What is cut is what comes last in its circle."""
    at_joint = stretches_by_joint(stretches)
    first = min(stretches, key=lambda stretch: stretch.course.line.foot(0).gap)
    line = first.course.line
    runs_east = line.heading(line.foot(0).along, over=200).real >= 0
    right_side = {first.start.joint: first.start.side * (1 if runs_east else -1)}
    order = Order()
    oriented: list[Stretch] = []
    turn = count()
    waiting = [(_lateness(first), next(turn), first)]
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
                heapq.heappush(waiting, (_lateness(other), next(turn), other))
    return oriented


def _lateness(stretch: Stretch) -> tuple[bool, int, float]:
    """Is highest for a curve, so that a yard stays whole, and then for lesser track far from the spot."""
    line = stretch.course.line
    return line.bend() > _CURVE, stretch.course.use, abs(line.at(line.length / 2))


def _turned(stretch: Stretch, right_side: dict[Joint, int], order: Order) -> list[Stretch]:
    """Returns the stretch from left to right, or its two halves if it turns round or closes a circle."""
    starts_left = stretch.start.side == right_side[stretch.start.joint]
    ends_left = stretch.end.side == right_side[stretch.end.joint]
    if starts_left != ends_left:
        whole = stretch if starts_left else stretch.reversed()
        if not order.leads(whole.end.joint, whole.start.joint):
            order.add(whole)
            return [whole]
    first, second = _stub(stretch), _stub(stretch.reversed())
    return [first if starts_left else first.reversed(), second if ends_left else second.reversed()]


def _stub(stretch: Stretch) -> Stretch:
    """Returns the start of a stretch, which is less than half of it."""
    half = stretch.course.length * 0.49
    signals = [mark.along for mark in stretch.course.marks if is_main_signal(mark.node.tags)]
    wanted = max([_LONGEST_STUB, *(along + _BEYOND_A_SIGNAL for along in signals if along < half)])
    return stretch.part(0, min(wanted, half), Shape.CUT, Shape.CUT)
