"""The track graph: runs of elements, joined where a branch meets its point."""

from collections.abc import Iterator
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple, TypeVar

from stelknop.findings import Place
from stelknop.records import record
from stelknop.station.coupling import coupled_groups
from stelknop.station.elements import (
    Branch,
    Crossing,
    Derailer,
    Element,
    Flyover,
    Movable,
    Point,
    Position,
    Signal,
    Way,
    other,
)

E = TypeVar("E", bound=Element)


@record
class Run:
    """A track, or a link when it has no name. Its elements go from left to right."""

    name: str | None
    elements: tuple[Element, ...]
    place: Place


class Spot(NamedTuple):
    """A piece of track: element `at` of a run (part 0), or a third of the length to its right (1 to 3)."""

    run: int
    at: int
    part: int = 0


class Step(NamedTuple):
    """A move from one element to the next.

    `over` is the plain track between them, in the order of travel. `leaves` and `enters` give the leg that is
    used, where the element is a point and that leg is not its toe.
    """

    over: tuple[Spot, ...]
    to: Spot
    leaves: Position | None
    enters: Position | None


@record
class Track:
    """`runs` holds the tracks from top to bottom, then the links."""

    runs: tuple[Run, ...]

    def __getitem__(self, spot: Spot) -> Element:
        return self.runs[spot.run].elements[spot.at]

    def every(self, kind: type[E]) -> Iterator[tuple[Spot, E]]:
        for r, run in enumerate(self.runs):
            for i, element in enumerate(run.elements):
                if isinstance(element, kind):
                    yield Spot(r, i), element

    @cached_property
    def signals(self) -> dict[str, Signal]:
        return {signal.name: signal for _, signal in self.every(Signal)}

    @cached_property
    def movables(self) -> dict[str, Movable]:
        return {movable.name: movable for _, movable in self.every(Movable)}

    @cached_property
    def signal_spots(self) -> dict[str, Spot]:
        return {signal.name: spot for spot, signal in self.every(Signal)}

    @cached_property
    def movable_spots(self) -> dict[str, Spot]:
        return {movable.name: spot for spot, movable in self.every(Movable)}

    @cached_property
    def branch_spots(self) -> dict[str, Spot]:
        return {branch.name: spot for spot, branch in self.every(Branch)}

    @cached_property
    def crossing_spots(self) -> dict[str, list[Spot]]:
        return self._spots_by_name(Crossing)

    @cached_property
    def flyover_spots(self) -> dict[str, list[Spot]]:
        return self._spots_by_name(Flyover)

    def _spots_by_name(self, kind: type[Element]) -> dict[str, list[Spot]]:
        spots: dict[str, list[Spot]] = {}
        for spot, element in self.every(kind):
            spots.setdefault(element.name, []).append(spot)
        return spots

    @cached_property
    def coupled(self) -> dict[str, tuple[str, ...]]:
        """For each point and derailer, those that the file couples with it, itself included."""
        return coupled_groups({name: movable.coupled for name, movable in self.movables.items()})

    def missing_leg(self, point: str, leg: Position) -> Position | None:
        """Returns the leg of the other half of a single slip that no road joins to this leg of this half.

        It is None if the leg has a road to both, and for a point that is no half of a single slip.
        """
        half = self.movables[point]
        if not isinstance(half, Point) or half.curve == "both":
            return None
        curve_uses_its_branch = self.diverges(point) == (Way.LEFT if half.curve == "left" else Way.RIGHT)
        has_a_curve = (leg == "reverse") == curve_uses_its_branch
        return None if has_a_curve else other(leg)

    def roadless_after(self, step: Step, before: Position | None) -> Position | None:
        """Returns the leg by which a train cannot leave the single slip that it is in after this step.

        `before` is the answer for the step before. Outside a single slip, the answer is None.
        """
        if step.enters and (leg := self.missing_leg(self[step.to].name, step.enters)):
            return leg
        return None if step.leaves else before

    def roads(self, spot: Spot, way: Way, roadless: Position | None) -> tuple[Step, ...]:
        """The `open_steps`, but for the leg that `roadless_after` gave for the step to this spot."""
        steps = self.open_steps(spot, way)
        return steps if roadless is None else tuple(step for step in steps if step.leaves != roadless)

    def is_junction(self, spot: Spot) -> bool:
        """Whether the spot is a diamond, or a point or derailer that can move."""
        if spot.part:
            return False
        element = self[spot]
        return isinstance(element, Crossing) or (isinstance(element, Movable) and not element.clamped)

    def shared(self, spot: Spot) -> Spot:
        """The one spot that stands for both runs of a diamond. Any other spot stands for itself."""
        element = self[spot]
        return self.crossing_spots[element.name][0] if isinstance(element, Crossing) else spot

    def diverges(self, point: str) -> Way:
        """The way in which the point is facing."""
        return Way.RIGHT if self.branch_spots[point].at == 0 else Way.LEFT

    def steps(self, spot: Spot, way: Way) -> tuple[Step, ...]:
        """Where a train at this element can go next: none at an end, two at a facing point, normal first."""
        if (spot, way) not in self._steps:
            element = self[spot]
            starts: list[tuple[Spot, Position | None]] = [(spot, None)]
            if isinstance(element, Point) and self.diverges(element.name) == way:
                starts = [(spot, "normal"), (self.branch_spots[element.name], "reverse")]
            self._steps[spot, way] = tuple(
                self._step(start, way, leaves)
                for start, leaves in starts
                if 0 <= start.at + way < len(self.runs[start.run].elements)
            )
        return self._steps[spot, way]

    def open_steps(self, spot: Spot, way: Way) -> tuple[Step, ...]:
        """The `steps` that no clamp bars: none takes a clamped point's branch, or a clamped derailer."""
        steps = self.steps(spot, way)
        if not self._has_clamps:
            return steps
        return tuple(step for step in steps if not self._is_barred(spot, step))

    @cached_property
    def _has_clamps(self) -> bool:
        return any(movable.clamped for movable in self.movables.values())

    def _is_barred(self, spot: Spot, step: Step) -> bool:
        left, reached = self[spot], self[step.to]
        if isinstance(left, Movable) and left.clamped and step.leaves == "reverse":
            return True
        needs_reverse = step.enters == "reverse" or isinstance(reached, Derailer)
        return needs_reverse and isinstance(reached, Movable) and reached.clamped

    @cached_property
    def _steps(self) -> dict[tuple[Spot, Way], tuple[Step, ...]]:
        return {}

    def _step(self, start: Spot, way: Way, leaves: Position | None) -> Step:
        to = Spot(start.run, start.at + way)
        over = tuple(Spot(start.run, min(start.at, to.at), part) for part in (1, 2, 3))[::way]
        element = self[to]
        if isinstance(element, Branch):
            return Step(over, self.movable_spots[element.name], leaves, "reverse")
        trailing = isinstance(element, Point) and self.diverges(element.name) != way
        return Step(over, to, leaves, "normal" if trailing else None)

    @cached_property
    def order(self) -> dict[Spot, int]:
        """A rank for each element but the branches, rising to the right. Raises CycleError on a loop."""
        before: TopologicalSorter[Spot] = TopologicalSorter()
        for spot, element in self.every(Element):
            if not isinstance(element, Branch):
                before.add(spot, *(step.to for step in self.steps(spot, Way.LEFT)))
        return {spot: rank for rank, spot in enumerate(before.static_order())}

    def length(self, step: Step) -> int:
        """The metres of a step."""
        run, at, _ = step.over[0]
        return self[Spot(run, at + 1)].x - self[Spot(run, at)].x

    def x(self, spot: Spot) -> float:
        """The middle of a spot, in metres."""
        left = self[spot].x
        if not spot.part:
            return left
        return left + (self.runs[spot.run].elements[spot.at + 1].x - left) * (2 * spot.part - 1) / 6
