"""Finds the main axis, and gives every joint its distance along it."""

from bisect import bisect_left
from collections.abc import Sequence
from graphlib import TopologicalSorter
from itertools import accumulate

from stelknop.maps.geometry import Foot, Grid
from stelknop.maps.layout import Layout, Run
from stelknop.maps.network import Joint, Shape, Stretch
from stelknop.maps.pockets import fitted_into_pockets
from stelknop.station.elements import Way

_FAR_FROM_THE_SPOT = 100  # The metres at which a run counts for half.


class Axis:
    """`run` is the main track, along which `x` is true. Other runs are stretched to fit it.

    `moved` has the metres by which each joint had to give way, so that the plan lies flat.
    """

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._grid = Grid({stretch: stretch.course.line for stretch in layout.stretches})
        waiting = sorted(layout.runs, key=_weight, reverse=True)
        self.run = waiting[0]
        self.x: dict[Joint, float] = {self.run[0].start.joint: 0}
        while waiting:
            run = next(run for run in waiting if any(map(self._anchors, joints_of(run))))
            waiting.remove(run)
            self._place(run)
        self._keep_in_order()
        flat = fitted_into_pockets(layout, self.x)
        self.moved = {joint: flat[joint] - x for joint, x in self.x.items()}
        self.x = flat

    def x_on(self, stretch: Stretch, along: float) -> float:
        left, right = self.x[stretch.start.joint], self.x[stretch.end.joint]
        return left + (right - left) * min(along / (stretch.course.length or 1), 1)

    def place_at(self, run: Run, x: float) -> tuple[Stretch, float]:
        """Returns the stretch of a run that lies at `x`, and how far along it that is."""
        stretch = next((each for each in run if self.x[each.end.joint] >= x), run[-1])
        left, right = self.x[stretch.start.joint], self.x[stretch.end.joint]
        return stretch, stretch.course.length * min(max((x - left) / (right - left), 0), 1)

    def ground(self, run: Run, x: float) -> complex:
        """Returns the place on the ground of a run at `x`."""
        stretch, along = self.place_at(run, x)
        return stretch.course.line.at(along)

    def near(self, place: complex, within: float) -> dict[Stretch, Foot]:
        return self._grid.near(place, within)

    def x_of_the_spot(self) -> float:
        feet = {stretch: stretch.course.line.foot(0) for stretch in self._layout.stretches}
        nearest = min(feet, key=feet.__getitem__)
        return self.x_on(nearest, feet[nearest].along)

    def _anchors(self, joint: Joint) -> bool:
        return joint in self.x and joint.shape is not Shape.FLYOVER

    def _place(self, run: Run) -> None:
        joints = joints_of(run)
        distances = [0, *accumulate(stretch.course.length for stretch in run)]
        known = [(at, self.x[joint]) for at, joint in zip(distances, joints, strict=True) if joint in self.x]
        for at, joint in zip(distances, joints, strict=True):
            self.x.setdefault(joint, _interpolate(known, at))

    def _keep_in_order(self) -> None:
        """Moves each joint to at least a metre beyond those on its left."""
        before = {
            joint: [leg.start.joint for leg in self._layout.legs(joint, Way.LEFT)]
            for joint in self._layout.joints
        }
        for joint in TopologicalSorter(before).static_order():
            self.x[joint] = max([self.x[joint], *(self.x[earlier] + 1 for earlier in before[joint])])


def joints_of(run: Run) -> list[Joint]:
    return [run[0].start.joint, *(stretch.end.joint for stretch in run)]


def _weight(run: Run) -> float:
    """Is highest for a long running line that passes close to the spot."""
    metres = sum(stretch.course.length / (1 + stretch.course.use) for stretch in run)
    gap = min(stretch.course.line.foot(0).gap for stretch in run)
    return metres / (1 + gap / _FAR_FROM_THE_SPOT)


def _interpolate(known: Sequence[tuple[float, float]], at: float) -> float:
    """Returns the x at a distance along a run. Beyond the places that are known, a metre is a metre."""
    later = bisect_left(known, (at,))
    if later in (0, len(known)):
        distance, x = known[-1 if later else 0]
        return x + at - distance
    (start, left), (end, right) = known[later - 1 : later + 1]
    return left + (right - left) * (at - start) / (end - start)
