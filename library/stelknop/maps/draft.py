"""The station file in the making: rows of entries, which the later steps add to."""

from bisect import insort
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal

from stelknop.maps.axis import Axis
from stelknop.maps.extract import MapNode
from stelknop.maps.guesses import Guess
from stelknop.maps.layout import Layout, Run
from stelknop.maps.network import Joint, Stretch
from stelknop.maps.tags import SignalKind
from stelknop.station.elements import Way


class Kind(StrEnum):
    """The key that an element has in a station file."""

    LINE = "line"
    BUFFER = "buffer"
    BOUNDARY = "boundary"
    BRANCH = "branch"
    POINT = "point"
    SLIP = "slip"
    CROSSING = "crossing"
    FLYOVER = "flyover"
    DERAILER = "derailer"
    SIGNAL = "signal"
    BARRIER = "barrier"
    AKI = "aki"


@dataclass(eq=False)
class Thing:
    """An element. Several rows may share one, as they do a diamond.

    A branch has its point in `of`, and a slip has its two `halves` from left to right. `way` is the way that
    a signal faces, the side that an end lies on, or the side of a single slip's curve.
    """

    kind: Kind
    node: MapNode | None = None
    name: str = ""
    guesses: list[Guess] = field(default_factory=list)
    way: Way | None = None
    signal: SignalKind | None = None
    traffic: Literal["in", "out"] | None = None
    is_by_hand: bool = False
    is_uncoupled: bool = False
    of: "Thing | None" = None
    halves: tuple["Thing", ...] = ()

    def is_main_signal(self, way: Way) -> bool:
        return self.signal is not None and self.signal.is_main and self.way is way


@dataclass(eq=False)
class Entry:
    """A thing on a row. It stands for a `joint`, or lies on a `stretch`, unless it is proposed."""

    thing: Thing
    x: float
    joint: Joint | None = None
    stretch: Stretch | None = None

    @property
    def is_junction(self) -> bool:
        return self.thing.kind in (Kind.BRANCH, Kind.POINT, Kind.SLIP, Kind.CROSSING)


@dataclass(eq=False)
class Row:
    """A track, or a link."""

    run: Run
    entries: list[Entry]
    name: str = ""
    guesses: list[Guess] = field(default_factory=list)
    is_link: bool = False
    is_siding: bool = False

    def end(self, way: Way) -> Entry:
        return self.entries[-1 if way is Way.RIGHT else 0]

    def last_stretch(self, way: Way) -> Stretch:
        return self.run[-1 if way is Way.RIGHT else 0]

    def tail(self, way: Way) -> list[Entry]:
        """Returns the entries from one end inwards, up to and with the first junction or the other end."""
        inwards = self.entries[::-way]
        last = next((at for at, entry in enumerate(inwards) if entry.is_junction), len(inwards))
        return inwards[: last + 1]

    def add(self, thing: Thing, x: float) -> None:
        """Puts a thing between the two ends."""
        insort(self.entries, Entry(thing, x), lo=1, hi=len(self.entries) - 1, key=lambda entry: entry.x)


@dataclass(eq=False)
class Platform:
    """It lies `below` one row, `above` another, or both."""

    name: str
    below: Row | None
    above: Row | None
    left: float
    right: float

    @property
    def rows(self) -> list[Row]:
        return [row for row in (self.below, self.above) if row is not None]


@dataclass
class Draft:
    """`closed_buffers` are those on a running track that no train route leads to.

    `is_reordered` says that the rows had to leave the order of the ground.
    """

    layout: Layout
    axis: Axis
    rows: list[Row]
    platforms: list[Platform] = field(default_factory=list)
    closed_buffers: list[Thing] = field(default_factory=list)
    open_crossings: list[MapNode] = field(default_factory=list)
    is_reordered: bool = False
    double_lines: list[tuple[Thing, Thing]] = field(default_factory=list)

    @property
    def tracks(self) -> list[Row]:
        return [row for row in self.rows if not row.is_link]

    def entries(self, *kinds: Kind) -> Iterator[tuple[Row, Entry]]:
        """Yields the entries of these kinds, or else all, row by row."""
        for row in self.rows:
            yield from ((row, entry) for entry in row.entries if not kinds or entry.thing.kind in kinds)

    def line_ends(self) -> Iterator[tuple[Row, Way]]:
        return ((row, way) for way in Way for row in self.rows if row.end(way).thing.kind is Kind.LINE)

    def platforms_along(self, row: Row) -> list[Platform]:
        return [platform for platform in self.platforms if row in platform.rows]
