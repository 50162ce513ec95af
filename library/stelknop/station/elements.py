"""The things that lie on a track."""

from enum import IntEnum
from typing import Literal

from stelknop.findings import Place
from stelknop.records import record
from stelknop.station.measure import Reading

Position = Literal["normal", "reverse"]
POSITIONS: tuple[Position, Position] = ("normal", "reverse")
Worked = Literal["central", "motor", "hand", "clamped"]
Lock = Literal["key", "grendel", "none"]


class Way(IntEnum):
    """A direction on the plan."""

    LEFT = -1
    RIGHT = 1

    @property
    def back(self) -> "Way":
        return Way.LEFT if self is Way.RIGHT else Way.RIGHT


def other(position: Position) -> Position:
    return "reverse" if position == "normal" else "normal"


@record(kw_only=True)
class Element:
    """`x` is in metres at full size, and never falls from left to right.

    `reading` is the position as the file gives it, if it gives one.
    """

    name: str
    x: int
    place: Place
    reading: Reading | None = None


@record(kw_only=True)
class LineEnd(Element):
    traffic: Literal["both", "in", "out"] = "both"


@record(kw_only=True)
class Buffer(Element):
    pass


@record(kw_only=True)
class Branch(Element):
    """The reverse leg of the point with this name, at that point's `x`. It is first or last in its run."""


@record(kw_only=True)
class Attended(Element):
    """Something that one of the posts works or answers for. `post` is given only if the file names it."""

    post: str | None = None


@record(kw_only=True)
class Movable(Attended):
    """A point or a derailer. `lock` is None unless it is worked by hand.

    `coupled` is the name of one that it is coupled with, False for none, or True to leave it to its name.
    """

    worked: Worked = "central"
    lock: Lock | None = None
    coupled: bool | str = True

    @property
    def clamped(self) -> bool:
        """Whether it is fixed normal for good."""
        return self.worked == "clamped"

    @property
    def is_worked_from_frame(self) -> bool:
        return self.worked in ("central", "motor")


@record(kw_only=True)
class Point(Movable):
    """A slip is two points side by side in one run, each naming the other as its `slip`.

    Both have the slip's `curve`. A single slip has only the curved road that uses the branch on that side.
    """

    angle: str = "1:9"
    slip: str | None = None
    curve: Literal["both", "left", "right"] = "both"


@record(kw_only=True)
class Derailer(Movable):
    pass


@record(kw_only=True)
class Crossing(Element):
    """A diamond. It is in two runs, under one name."""


@record(kw_only=True)
class Flyover(Element):
    """Where two runs pass each other at different levels. It is in both, under one name."""


@record(kw_only=True)
class Boundary(Element):
    """The edge of an unsignalled yard, which lies to the side `yard`. Routes towards the yard end here.

    It may be the end of its run on that side, when the yard is left off the plan.
    """

    yard: Way


@record(kw_only=True)
class Signal(Attended):
    """`arms`: one for all routes, one for each route on a bracket, or a high and a low one on one post.

    Starters that name the same `steller` share one signal machine.
    """

    facing: Way
    kind: Literal["home", "starter", "block", "distant", "shunt"]
    arms: Literal["one", "bracket", "two"] = "one"
    steller: str | None = None

    @property
    def main(self) -> bool:
        return self.kind in ("home", "starter", "block")


@record(kw_only=True)
class Rail(Element):
    """An insulated rail that the file places, for the routes that run over it beyond their last point."""


@record(kw_only=True)
class Barrier(Attended):
    """A level crossing whose barriers must be down before a signal clears over it."""
