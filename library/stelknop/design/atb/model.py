"""The values of an ATB plan."""

from collections.abc import Callable, Iterator, Mapping
from enum import Enum, auto
from functools import cached_property
from itertools import dropwhile
from typing import Literal, NamedTuple, TypeAlias

from stelknop.catalogue.atb import FEED_AREAS, braking_distance, least_amps, permitted_speed
from stelknop.findings import Place
from stelknop.records import record
from stelknop.station.atb import Rails
from stelknop.station.elements import Boundary, Buffer, Element, Position, Way
from stelknop.station.measure import Measure
from stelknop.station.track import Spot

Lies: TypeAlias = tuple[tuple[str, Position], ...]  # Points and derailers, each with its position.
LoopReason: TypeAlias = Literal["aki", "bridge", "slip", "crossover", "short", "resistance"]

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
    """What lies at an end of a section."""

    x: int
    beyond: str | None  # The next section, if the track goes on.
    limit: bool  # Whether ATB begins and ends here.


@record(kw_only=True)
class Section:
    """The track between insulated joints that one track circuit watches."""

    name: str
    relay_prefix: str  # What the labels of its relays begin with: the A of ATR, for section AT.
    spots: frozenset[Spot]
    ends: Mapping[End, Border]
    holds: tuple[Element, ...]  # The points, derailers, diamonds, AKIs and bridges in it.
    dark: bool  # Whether it lies beyond the limit of ATB.
    place: Place

    @property
    def part(self) -> str:
        """The id of its track circuit in the netlist."""
        return f"section circuit {self.name}"

    @property
    def length(self) -> int:
        places = [border.x for border in self.ends.values()]
        return max(places) - min(places)


@record(kw_only=True)
class Leg:
    """One section as a block passes it, from `start` to `stop`. It enters at `near` and is fed at `far`."""

    section: str
    near: End
    far: End
    start: int
    stop: int
    points: Lies
    fouls: bool  # Whether it has a point, derailer or diamond.
    role: LegRole
    switches_on: bool  # Whether a train enters ATB here.

    @property
    def length(self) -> int:
        return abs(self.stop - self.start)


class Offer(NamedTuple):
    """With its exit signal off and these points lying so, the way ahead allows this code."""

    code: int
    points: Lies


@record(kw_only=True)
class Block:
    """The track from one signal to the next: a route of the frame, or a length of open line."""

    name: str
    route: bool  # Whether it is a route of the frame.
    way: Way
    entry: Element
    exit: Element
    legs: tuple[Leg, ...]
    code: int | None  # The highest code that its points allow.
    speed: int  # The most that a train may do on it, in km/h.
    warning: Element  # Where the driver learns that the exit is at danger.
    offers: tuple[Offer, ...] = ()  # A block without any has no codelijn.

    @property
    def length(self) -> int:
        return abs(self.exit.x - self.entry.x)

    @property
    def coded(self) -> tuple[Leg, ...]:
        """The legs that can get a code."""
        uncoded = (LegRole.DARK,) if self.offers else (LegRole.DARK, LegRole.CODELIJN)
        return tuple(leg for leg in self.legs if leg.role not in uncoded)

    def too_short_for_buffer(self, table: str) -> bool:
        """Returns whether it ends at a buffer before a train at its speed could stop."""
        return isinstance(self.exit, Buffer | Boundary) and self.length < braking_distance(self.speed, table)

    @property
    def lined(self) -> tuple[Leg, ...]:
        """The legs that its codelijn runs along, from the first that it codes to the exit."""
        return tuple(dropwhile(lambda leg: leg.role is not LegRole.CODELIJN, self.legs))

    @property
    def line_length(self) -> int:
        """The length of its codelijn, which leaves out the sections before the warning and the limit."""
        served = [leg for leg in self.legs if leg.role is LegRole.CODELIJN]
        return abs(self.exit.x - served[0].start) if self.offers else 0

    @property
    def past_points(self) -> int:
        """How many legs lie before the end of its last point or diamond."""
        return max((number for number, leg in enumerate(self.legs, 1) if leg.fouls), default=0)

    @cached_property
    def sections(self) -> frozenset[str]:
        return frozenset(leg.section for leg in self.legs)


@record(kw_only=True)
class CodeFeed:
    """An end of a section at which code goes into the rails."""

    name: str
    section: str
    end: End
    x: int
    duo: str  # The CR that pulses it, which has a coil for each of two sections.
    coil: str  # The section that this coil is for: its own, but for the loop of an AKI (AT9, AT10).
    before: tuple[str, ...] = ()  # The sections from which a train pre-codes it.

    @property
    def borrowed(self) -> bool:
        """Whether the coil of another section pulses it."""
        return self.coil != self.section

    @property
    def precoded(self) -> bool:
        return self.borrowed or bool(self.before)


@record(kw_only=True)
class Equipment:
    """What one section is fitted with. A double-rail circuit is tuned, and has no `ohms` or `resistor`."""

    section: str
    rails: Rails
    in_station: bool
    loop: LoopReason | None  # Why it has a luskabel, if it has one.
    feed_metres: int  # The length of the cable from the relay cabinet.
    relay_end: Way  # The side of its track relay.
    volts: float = 0
    aim: float = 0  # The code current that it should have.
    amps: float = 0  # The code current that it has.
    ohms: float | None = None  # Of the whole code circuit.
    resistor: float | None = None  # The setting resistor, which is part of `ohms`.
    feed_area: float = FEED_AREAS[0]  # Of a core of the feed cable, in mm².
    balanced: bool = False  # Whether it has balansimpedanties.
    scr: bool = False  # Whether it has an SCR, as it is pre-coded and fed from either end.
    series_cable: bool = False  # Whether a cable runs along its return rail.
    in_row: tuple[str, ...] = ()  # The loops beside its own, whose current runs the same way.
    converter: str | None = None
    local_75: bool = False  # Whether the local winding of its track relay is on 75 Hz.
    extra_joints: bool = False

    @property
    def least(self) -> float:
        """The lowest code current that will do."""
        return least_amps(self.aim)


@record(kw_only=True)
class AtbPlan:
    """The ATB of a station and of the open line that its file draws."""

    build: Literal["inbouw", "nieuwbouw"]
    measure: Measure  # How the station gives its positions.
    table: str  # Which table gives the speeds of the codes.
    top: int  # The code for straight track.
    automatic: tuple[str, ...]  # The signals without a knob.
    sections: Mapping[str, Section]  # Those with a track circuit.
    blocks: Mapping[str, Block]
    feeds: Mapping[End, CodeFeed]
    # The routes that have a route relay, each with the sections that hold it up behind their last point.
    locked: Mapping[str, tuple[str, ...]]
    # The routes into an automatic block, each with the sections that must be clear for its signal (AT18).
    guarded: Mapping[str, tuple[str, ...]]
    # The sections between a line end and its home signal, through which the trains from that line come.
    approached: frozenset[str]
    equipment: Mapping[str, Equipment]  # Of each section that is coded.

    def permits(self, code: int | None) -> int:
        """Returns the speed in km/h that a code allows."""
        return permitted_speed(self.table, code)

    def lower(self, one: int, other: int) -> int:
        """Returns the one of two codes that allows the lower speed."""
        return min(one, other, key=self.permits)

    @cached_property
    def open_line(self) -> tuple[Block, ...]:
        return tuple(block for block in self.blocks.values() if not block.route)

    def feeds_of(self, section: str) -> list[CodeFeed]:
        return [self.feeds[end] for end in self.sections[section].ends if end in self.feeds]

    def shares_loop(self, section: str) -> bool:
        """Returns whether one luskabel, with one transformer, codes the section for both directions."""
        fitted = self.equipment.get(section)
        return fitted is not None and fitted.loop is not None and len(self.sections[section].ends) == 2

    def transformers_of(self, section: str) -> list[CodeFeed]:
        """Returns the feeds of a section at which a code transformer stands."""
        feeds = self.feeds_of(section)
        return feeds[:1] if self.shares_loop(section) else feeds

    @cached_property
    def loops_of(self) -> dict[tuple[str, str], list[CodeFeed]]:
        """The loops of AKIs that a coil codes beside its own section, by its CR and that section."""
        loops: dict[tuple[str, str], list[CodeFeed]] = {}
        for feed in self.feeds.values():
            if feed.borrowed:
                loops.setdefault((feed.duo, feed.coil), []).append(feed)
        return loops

    @cached_property
    def _index(self) -> "_BlockIndex":
        index = _BlockIndex(starting={}, ending={}, passing={})
        for block in self.blocks.values():
            index.starting.setdefault((block.entry, block.way), []).append(block)
            index.ending.setdefault((block.exit, block.way), []).append(block)
            for section in block.sections:
                index.passing.setdefault((section, block.way), []).append(block)
        return index

    def passing(self, section: str) -> list[Block]:
        """Returns the blocks that pass the section, either way."""
        return [block for way in Way for block in self._index.passing.get((section, way), ())]

    def opposing(self, block: Block) -> list[Block]:
        """Returns the blocks that pass one of this block's sections the other way."""
        met = (self._index.passing.get((leg.section, block.way.back), ()) for leg in block.legs)
        return list({other.name: other for others in met for other in others}.values())

    def against(self, block: Block) -> list[Block]:
        """Returns the blocks whose trains would meet this one's, here or further along the open line."""
        ours = (ahead for ahead in along(block, self.onward) if ahead is block or not ahead.route)
        return list({other.name: other for ahead in ours for other in self.opposing(ahead)}.values())

    def leading_to(self, block: Block) -> list[Block]:
        """Returns the blocks that end where this one starts."""
        return self._index.ending.get((block.entry, block.way), [])

    def onward(self, block: Block) -> list[Block]:
        """Returns the blocks that start where this one ends."""
        return self._index.starting.get((block.exit, block.way), [])

    @cached_property
    def converters(self) -> dict[str, list[str]]:
        """The sections on each converter."""
        converters: dict[str, list[str]] = {}
        for fitted in self.equipment.values():
            if fitted.converter:
                converters.setdefault(fitted.converter, []).append(fitted.section)
        return converters


class _BlockIndex(NamedTuple):
    """The blocks that run each way, by their entry, by their exit, and by each of their sections."""

    starting: dict[tuple[Element, Way], list[Block]]
    ending: dict[tuple[Element, Way], list[Block]]
    passing: dict[tuple[str, Way], list[Block]]


def along(block: Block, step: Callable[[Block], list[Block]]) -> Iterator[Block]:
    """Yields the block and those that `step` leads on to, as far as the first routes of the frame."""
    todo = [block]
    while todo:
        found = todo.pop()
        yield found
        if found is block or not found.route:
            todo += step(found)


def relay_prefix(section: str) -> str:
    """Reads a name as the text does: the relay of section AT is ATR. That of Noord becomes Noord TR."""
    return section.removesuffix("T") if section.endswith("T") else f"{section} "


def lettered(section: str, letters: str) -> str:
    """Returns the label of a relay of the section with this name."""
    return relay_prefix(section) + letters
