"""The track graph: runs of elements, joined where a branch meets its point."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple, TypeVar

from stelknop.findings import Place
from stelknop.station.elements import Branch, Crossing, Element, Movable, Point, Position, Signal, Way

E = TypeVar("E", bound=Element)


@dataclass(frozen=True)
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


@dataclass(frozen=True)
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
        spots: dict[str, list[Spot]] = {}
        for spot, crossing in self.every(Crossing):
            spots.setdefault(crossing.name, []).append(spot)
        return spots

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

    def x(self, spot: Spot) -> float:
        """The middle of a spot, in metres."""
        left = self[spot].x
        if not spot.part:
            return left
        return left + (self.runs[spot.run].elements[spot.at + 1].x - left) * (2 * spot.part - 1) / 6
