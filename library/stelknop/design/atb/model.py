"""The values of an ATB plan."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from stelknop.catalogue.atb import FEED_AREAS, SPEEDS, UNCODED_SPEED, braking_distance, least_amps
from stelknop.findings import Place
from stelknop.station.atb import Rails
from stelknop.station.elements import Buffer, Element, Position, Way
from stelknop.station.track import Spot

Lies: TypeAlias = tuple[tuple[str, Position], ...]

ARROW = {Way.LEFT: "←", Way.RIGHT: "→"}


class LegRole(Enum):
    """How a section is coded for the trains of one block."""

    CODELIJN = auto()  # By the block's codelijn, and so only while the exit signal is off.
    UNWARNED = auto()  # It lies before the warning, so it is coded whatever the exit signal shows.
    SWITCH_OFF = auto()  # It carries the code that switches ATB off.
    DARK = auto()  # It lies beyond the limit of ATB, and has no code.


class End(NamedTuple):
    """Where a train going `way` leaves a section: at the edge of its outermost spot."""

    spot: Spot
    way: Way


class Border(NamedTuple):
    """`beyond` is the next section. A `limit` is where ATB begins and ends."""

    x: int
    beyond: str | None
    limit: bool


@dataclass(frozen=True, kw_only=True)
class Section:
    """`holds` has the points, diamonds, crossings and bridges in it. A `dark` one lies beyond the limit."""

    name: str
    spots: frozenset[Spot]
    ends: Mapping[End, Border]
    holds: tuple[Element, ...]
    dark: bool
    place: Place

    @property
    def part(self) -> str:
        return f"section circuit {self.name}"

    @property
    def length(self) -> int:
        xs = [border.x for border in self.ends.values()]
        return max(xs) - min(xs)


@dataclass(frozen=True, kw_only=True)
class Leg:
    """One section as a block passes it, from `start` to `stop`. It enters at `near` and is fed at `far`."""

    section: str
    near: End
    far: End
    start: int
    stop: int
    points: Lies
    fouls: bool  # it has a point, derailer or diamond
    role: LegRole
    switches_on: bool

    @property
    def length(self) -> int:
        return abs(self.stop - self.start)


class Offer(NamedTuple):
    """With its exit signal off and these points lying so, the way ahead allows this code."""

    code: int
    points: Lies


@dataclass(frozen=True, kw_only=True)
class Block:
    """The track from one signal to the next: a route of the frame, or a length of open line.

    `code` is the highest that its points allow. `speed` is the most that a train may do on it. `warning` is
    where the driver learns that the exit is at danger. It has a codelijn if it has `offers`.
    """

    name: str
    route: bool
    way: Way
    entry: Element
    exit: Element
    legs: tuple[Leg, ...]
    code: int | None
    speed: int
    warning: Element
    offers: tuple[Offer, ...] = ()

    @property
    def length(self) -> int:
        return abs(self.exit.x - self.entry.x)

    @property
    def coded(self) -> tuple[Leg, ...]:
        """The legs that can get a code."""
        uncoded = (LegRole.DARK,) if self.offers else (LegRole.DARK, LegRole.CODELIJN)
        return tuple(leg for leg in self.legs if leg.role not in uncoded)

    def too_short_for_buffer(self, table: str) -> bool:
        """It ends at a buffer before a train at its speed could stop, so the code must go before it."""
        return isinstance(self.exit, Buffer) and self.length < braking_distance(self.speed, table)

    @property
    def line_length(self) -> int:
        """Of its codelijn, which leaves out the sections before the warning and beyond the limit."""
        served = [leg for leg in self.legs if leg.role is LegRole.CODELIJN]
        return abs(self.exit.x - served[0].start) if self.offers else 0

    @property
    def past_points(self) -> int:
        """How many legs lie before the end of its last point or diamond."""
        return max((i + 1 for i, leg in enumerate(self.legs) if leg.fouls), default=0)

    @cached_property
    def sections(self) -> frozenset[str]:
        return frozenset(leg.section for leg in self.legs)


@dataclass(frozen=True, kw_only=True)
class CodeFeed:
    """An end of a section at which code goes in. The coil for section `coil` of the relay `duo` pulses it.

    That is another section's coil for the loop of an AKI (AT9, AT10). The sections in `before` pre-code it.
    """

    name: str
    section: str
    end: End
    x: int
    duo: str
    coil: str
    before: tuple[str, ...] = ()

    @property
    def borrowed(self) -> bool:
        return self.coil != self.section

    @property
    def precoded(self) -> bool:
        return self.borrowed or bool(self.before)


@dataclass(frozen=True, kw_only=True)
class Equipment:
    """What one section is fitted with.

    `loop` says why it has a luskabel, and `in_row` names the loops beside it, whose current runs the same
    way. `ohms` is the whole code circuit, with the setting resistor `resistor`; a double-rail circuit is
    tuned, and has neither. It gives `amps`, and is to give `aim`. `relay_end` is the side of its track relay.
    """

    section: str
    rails: Rails
    in_station: bool
    loop: Literal["aki", "bridge", "slip", "crossover", "short", "resistance"] | None
    feed_metres: int
    relay_end: Way
    volts: float = 0
    aim: float = 0
    amps: float = 0
    ohms: float | None = None
    resistor: float | None = None
    feed_area: float = FEED_AREAS[0]
    balanced: bool = False
    scr: bool = False
    series_cable: bool = False
    in_row: tuple[str, ...] = ()
    converter: str | None = None
    local_75: bool = False
    extra_joints: bool = False

    @property
    def least(self) -> float:
        return least_amps(self.aim)


@dataclass(frozen=True, kw_only=True)
class AtbPlan:
    """`sections` are those with a track circuit, `equipment` those of them that are coded.

    `top` is the code for straight track. `locked` are the routes that have a route relay, with the sections
    that hold it up behind their last point. `automatic` are the signals without a knob.
    """

    build: Literal["inbouw", "nieuwbouw"]
    table: str
    top: int
    automatic: tuple[str, ...]
    sections: Mapping[str, Section]
    blocks: Mapping[str, Block]
    feeds: Mapping[End, CodeFeed]
    locked: Mapping[str, tuple[str, ...]]
    equipment: Mapping[str, Equipment]

    def permits(self, code: int | None) -> int:
        return permitted(self.table, code)

    def lower(self, one: int, other: int) -> int:
        return min(one, other, key=self.permits)

    @cached_property
    def open_line(self) -> tuple[Block, ...]:
        return tuple(block for block in self.blocks.values() if not block.route)

    def feeds_of(self, section: str) -> list[CodeFeed]:
        return [self.feeds[end] for end in self.sections[section].ends if end in self.feeds]

    @cached_property
    def loops_of(self) -> dict[tuple[str, str], list[CodeFeed]]:
        """The loops of AKIs that a coil codes beside its own section, by its CR and that section."""
        loops: dict[tuple[str, str], list[CodeFeed]] = {}
        for feed in (feed for feed in self.feeds.values() if feed.borrowed):
            loops.setdefault((feed.duo, feed.coil), []).append(feed)
        return loops

    @cached_property
    def _index(self) -> dict[tuple[str, object, Way], list[Block]]:
        index: dict[tuple[str, object, Way], list[Block]] = {}
        for block in self.blocks.values():
            for role, what in (
                ("from", block.entry),
                ("to", block.exit),
                *(("in", s) for s in block.sections),
            ):
                index.setdefault((role, what, block.way), []).append(block)
        return index

    def passing(self, section: str) -> list[Block]:
        return [block for way in Way for block in self._index.get(("in", section, way), ())]

    def opposing(self, block: Block) -> list[Block]:
        """The blocks that pass one of its sections the other way."""
        met = (self._index.get(("in", leg.section, block.way.back), ()) for leg in block.legs)
        return list({other.name: other for others in met for other in others}.values())

    def against(self, block: Block) -> list[Block]:
        """The blocks whose trains would meet this one's, here or further along the open line."""
        ahead = (b for b in along(block, self.onward) if b is block or not b.route)
        return list({other.name: other for b in ahead for other in self.opposing(b)}.values())

    def leading_to(self, block: Block) -> list[Block]:
        return self._index.get(("to", block.entry, block.way), [])

    def onward(self, block: Block) -> list[Block]:
        return self._index.get(("from", block.exit, block.way), [])

    @cached_property
    def converters(self) -> dict[str, list[str]]:
        """The sections on each converter."""
        converters: dict[str, list[str]] = {}
        for fitted in self.equipment.values():
            if fitted.converter:
                converters.setdefault(fitted.converter, []).append(fitted.section)
        return converters


def along(block: Block, step: Callable[[Block], list[Block]]) -> Iterator[Block]:
    """The block and those beyond it, as far as the first routes of the frame."""
    todo = [block]
    while todo:
        yield (found := todo.pop())
        todo += step(found) if found is block or not found.route else ()


def lettered(section: str, letters: str) -> str:
    """AT gives ATR and ATPR, as in the text."""
    return f"{section[:-1]}{letters}" if section.endswith("T") else f"{section} {letters}"


def permitted(table: str, code: int | None) -> int:
    """The speed in km/h that a code allows."""
    return UNCODED_SPEED if code is None else SPEEDS[table][code]
