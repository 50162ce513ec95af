"""The track as a graph: joints, and stretches of plain track between them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from stelknop.maps.course import Course
from stelknop.maps.extract import MapNode


class Shape(Enum):
    """What a joint is."""

    POINT = auto()
    SLIP = auto()
    DIAMOND = auto()
    FLYOVER = auto()
    BUFFER = auto()
    LOOSE_END = auto()  # The track stops, and the map does not say why.
    RIM = auto()  # The track goes on beyond the radius, or beyond the map.
    LIMIT = auto()  # The station ends here, at a home signal.
    EXIT = auto()  # The station ends here, on the outgoing track beside a home signal.
    CUT = auto()  # A triangle or a loop was cut open here.

    @property
    def is_end(self) -> bool:
        return self not in (Shape.POINT, Shape.SLIP, Shape.DIAMOND, Shape.FLYOVER)


@dataclass(eq=False)
class Joint:
    shape: Shape
    at: complex
    node: MapNode | None = None


class Port(NamedTuple):
    """One of the two sides of a joint, 1 or -1. A train that enters by one side leaves by the other."""

    joint: Joint
    side: int = 1


@dataclass(eq=False)
class Stretch:
    course: Course
    start: Port
    end: Port

    def reversed(self) -> "Stretch":
        return Stretch(self.course.reversed(), self.end, self.start)

    def part(self, start: float, end: float, before: Shape | Joint, after: Shape | Joint) -> "Stretch":
        """Returns the part between two distances. Where that is not the whole, it gets the joint given."""

        def port(joint: Shape | Joint, along: float) -> Port:
            return Port(joint if isinstance(joint, Joint) else Joint(joint, self.course.line.at(along)))

        first = port(before, start) if start > 0 else self.start
        last = port(after, end) if end < self.course.length else self.end
        return Stretch(self.course.part(start, end), first, last)


def stretches_by_joint(stretches: Iterable[Stretch]) -> dict[Joint, list[Stretch]]:
    found: dict[Joint, list[Stretch]] = defaultdict(list)
    for stretch in stretches:
        found[stretch.start.joint].append(stretch)
        found[stretch.end.joint].append(stretch)
    return found
