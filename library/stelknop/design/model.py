"""What is derived from a station, before any wire is drawn."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Literal

from stelknop.catalogue.provenance import Provenance
from stelknop.design.atb.model import AtbPlan
from stelknop.design.instrument import Button, Hold, Instrument
from stelknop.design.posts import FieldId
from stelknop.findings import Finding, Place
from stelknop.records import record
from stelknop.station.elements import Barrier, Element, Lock, Position, Signal, Way
from stelknop.station.model import Station
from stelknop.station.options import Throw
from stelknop.station.posts import PostName
from stelknop.station.track import Spot
from stelknop.words import NO_WORDS, Words

KnobKind = Literal["signal", "route", "point", "lever", "lock"]
NokPurpose = Literal["point", "flank", "exclusion", "release", "sper", "koppel"]


@record
class Unit:
    """Points and derailers that always lie alike: those on one knob, or on one key or grendel."""

    name: str
    members: tuple[str, ...]
    lock: Lock | None  # None for a unit that is worked from the frame.
    post: PostName
    motor: bool  # Whether point machines throw it. If not, wires or a hand lever do.


@record(kw_only=True)
class Route:
    """The way of one movement, from a signal to the next signal, a buffer, a boundary or a line end."""

    name: str
    signal: Signal
    end: Element
    spots: tuple[Spot, ...]  # The track from the signal to the end, in the order of travel.
    points: Mapping[str, Position]  # The points and derailers that it runs over, but for clamped ones.
    flank: Mapping[str, Position]  # The other points and derailers that it locks.
    guards: tuple[str, ...] = ()  # The signals that protect its flank.
    overlap: frozenset[Spot] = frozenset()  # The track beyond the end that it keeps clear.
    conflicts: tuple[str, ...] = ()  # The routes that cannot be set together with it.
    post: PostName  # The post that works its signal.
    helpers: tuple[PostName, ...] = ()  # The other posts that must each lock a part of it (CO1).
    stray: bool = False  # Whether it is a default route that looks like a way into a siding (RT7).
    place: Place

    @property
    def way(self) -> Way:
        return self.signal.facing

    @property
    def shunt(self) -> bool:
        return self.signal.kind == "shunt"

    @property
    def locked(self) -> dict[str, Position]:
        """Every point and derailer that the route locks, with the position that it needs."""
        return {**self.points, **self.flank}


@record(kw_only=True)
class Knob:
    """What stands in one field of a frame. The kinds are:

    - signal: a wisselstraatseinknop, or the krukje of a lever frame. It is named after its routes.
    - route: a wisselstraatknop or krukje that locks this post's part of a route of another post (CO1).
    - point: a wisselknop or wisselhandel. It is named after its unit.
    - lever: a seinhandel. It is named after its signal.
    - lock: a key lock or grendelhandel of a lever frame, or a grendelrelais in a reserve field (FR7).
    """

    post: PostName
    field: int
    kind: KnobKind
    name: str
    works: tuple[str, ...]  # The signals, or the points and derailers.
    routes: Mapping[Throw, str]  # The route to each side of a signal knob or a route knob.
    mechanical: bool  # Whether it stands in a lever frame.
    among_posts: bool  # Whether the station has several posts, so that a field alone does not identify it.
    unit: Unit | None = None  # What a point knob throws, or a lock holds.
    locks: Position | None = None  # The position in which a lock holds its unit.
    insulated: bool = False  # Whether it has a wisselknopspermagneet (FR8).

    @property
    def field_id(self) -> FieldId:
        return FieldId(self.post, self.field)

    @property
    def address(self) -> str:
        """Its field as a user writes it: 3, or I:3 in a station with several posts."""
        return f"{self.post}:{self.field}" if self.among_posts else str(self.field)

    @property
    def helper(self) -> PostName | None:
        """Its post, if it locks only a part of its routes. It is None for a knob that works the signal."""
        return self.post if self.kind == "route" else None

    @property
    def stops(self) -> tuple[int, ...]:
        """The angles at which something happens. The 60° is convention, and so are those of a route knob."""
        if self.mechanical:
            return (90,)
        return (45, 90) if self.kind == "route" else (10, 20, 30, 45, 60, 90)


@record(kw_only=True)
class Nok:
    """A cam on the shaft in `field`, which meets the liniaal of `route`.

    `target` is the unit that it locks in `position`, the route that it excludes, or the signal whose lever it
    releases. A sper or koppel nok meets an armature: it has no liniaal, and no route if the knob has two.
    """

    id: str
    number: str  # The type of nok, as the works number it.
    purpose: NokPurpose
    route: str | None
    liniaal: int | None
    post: PostName
    field: int
    provenance: Provenance
    target: str = ""
    position: Position | None = None
    remark: Words = NO_WORDS  # How it differs from the usual nok of that number.

    @property
    def field_id(self) -> FieldId:
        return FieldId(self.post, self.field)


@record
class Liniaal:
    """The length of liniaal `number` that the knob in `field` moves, from field `first` to field `last`."""

    number: int
    field: int
    first: int
    last: int


@record(kw_only=True)
class Frame:
    """The knob frame or lever frame of one post. Its fields and linialen are numbered within that post."""

    post: PostName
    fields: int  # How many the type of frame has, used or not.
    linialen: int  # Likewise.
    special: bool  # Whether the catalogue lacks a type of this size.
    knobs: tuple[Knob, ...]
    bars: tuple[Liniaal, ...]
    nokken: tuple[Nok, ...]

    @cached_property
    def settings(self) -> dict[str, tuple[Knob, Throw]]:
        """The knob and the throw of each route that this post has a part in."""
        return {route: (knob, throw) for knob in self.knobs for throw, route in knob.routes.items()}

    @cached_property
    def liniaal_of(self) -> dict[int, int]:
        """The number of the liniaal that a signal knob moves, by the number of its field."""
        return {bar.field: bar.number for bar in self.bars}


@record
class Detector:
    """Track that a relay watches: an insulated rail or point (FR8), a track (VE9), or an ATB section."""

    name: str
    kind: Literal["rail", "point", "track", "section"]
    spots: frozenset[Spot]
    x: int | None = None  # In metres. Given for a rail that the design has placed, and not the file.

    @property
    def part(self) -> str:
        """The id of its part in the netlist."""
        return f"{self.kind} circuit {self.name}"


@record(kw_only=True)
class RelaySet:
    """The relays 1 to 3 that are shared by routes which are never in use together (AR7)."""

    name: str
    post: PostName
    rails: Mapping[str, Detector]  # The detector of each of those routes.
    line: str | None = None  # Given if the set also has relays 4 and 5, for the routes onto this line (DP3).


@record(kw_only=True)
class Arm:
    """One arm, with the routes that it clears for. A distant's routes are those that it announces."""

    name: str
    signal: str
    steller: str
    routes: tuple[str, ...]
    height: Literal["level", "high", "low"] = "level"


@record(kw_only=True)
class Distant:
    """A distant signal, and the main signal that it announces."""

    signal: str
    main: str
    within: tuple[str, ...] = ()  # The routes that pass it on their way to `main`, in dubbele trekking.


@record(kw_only=True)
class LineLock:
    """What keeps the key or grendel of a hand point on the open line in, while a train may come (LK4)."""

    sections: tuple[str, ...]  # The ATB sections that must be clear.
    offers: tuple[Button, ...]  # The buttons that accept a train. Their vensters must be free.


@record(kw_only=True)
class Design:
    """The whole interlocking of a station, but for its circuits.

    `frames` has the frame of each post, and `frame` is that of `station.post`.
    """

    station: Station
    units: Mapping[str, Unit]  # The unit of each point and derailer that is not clamped.
    routes: Mapping[str, Route]
    frames: Mapping[PostName, Frame]
    arms: tuple[Arm, ...]
    distants: tuple[Distant, ...]
    detectors: tuple[Detector, ...]
    relay_sets: tuple[RelaySet, ...]
    held: frozenset[str]  # The routes that have route holding.
    instrument: Instrument
    line_locks: Mapping[Unit, LineLock]
    findings: tuple[Finding, ...]
    atb: AtbPlan | None = None

    @property
    def frame(self) -> Frame:
        return self.frames[self.station.post.name]

    def at(self, post: PostName) -> "Design":
        """Returns the same design as it is seen from one of its posts, whose frame is then `frame`."""
        return self if post == self.station.post.name else replace(self, station=self.station.at(post))

    def at_each_post(self) -> list["Design"]:
        """Returns the design as it is seen from each post, in the order of the file."""
        return [self.at(post) for post in self.frames]

    @cached_property
    def knobs(self) -> tuple[Knob, ...]:
        """The knobs of all posts."""
        return tuple(knob for frame in self.frames.values() for knob in frame.knobs)

    @cached_property
    def knob_in(self) -> dict[FieldId, Knob]:
        """The knob in each field that has one."""
        return {knob.field_id: knob for knob in self.knobs}

    @cached_property
    def nokken(self) -> tuple[Nok, ...]:
        """The nokken of all posts."""
        return tuple(nok for frame in self.frames.values() for nok in frame.nokken)

    @cached_property
    def settings(self) -> dict[str, tuple[Knob, Throw]]:
        """The knob and the throw of each route, in the post that works its signal."""
        signal_knobs = (knob for knob in self.knobs if knob.kind == "signal")
        return {route: (knob, throw) for knob in signal_knobs for throw, route in knob.routes.items()}

    def knob_of(self, route: str, post: PostName | None = None) -> Knob:
        """Returns the route's knob in this post, or by default in the post that works its signal."""
        return (self.settings if post is None else self.frames[post].settings)[route][0]

    def has_levers(self, post: PostName) -> bool:
        return self.station.post_named(post).mechanical

    def by_lever(self, route: str) -> bool:
        """Returns whether the route's signal is worked from a lever frame."""
        return self.settings[route][0].mechanical

    def post_of_signal(self, name: str) -> PostName:
        """Returns the post that works a signal. A distant goes with the main signal that it follows."""
        signal = self.station.track.signals[name]
        for distant in self.distants:
            if distant.signal == name:
                signal = self.station.track.signals[distant.main]
                if distant.within:
                    return self.routes[distant.within[0]].post
        return self.station.areas.of(signal)

    @cached_property
    def barrier_posts(self) -> dict[str, PostName]:
        """The post that works each level crossing."""
        station = self.station
        return {barrier.name: station.areas.of(barrier) for _, barrier in station.track.every(Barrier)}

    def wired_holds(self, route: str) -> list[Hold]:
        """Returns the vensters that hold the route's lever or knob through its seinsper (CO3).

        A venster cannot lock a lever in another post by any other means.
        """
        named, post = self.instrument.named, self.routes[route].post
        holds = (hold for hold in self.instrument.holds if route in hold.routes)
        return [h for h in holds if h.wired or (named[h.venster].post != post and self.by_lever(route))]

    @cached_property
    def arm_of(self) -> dict[str, Arm]:
        """The arm that each route clears."""
        signals = self.station.track.signals
        arms = [arm for arm in self.arms if signals[arm.signal].kind != "distant"]
        return {route: arm for arm in arms for route in arm.routes}

    @cached_property
    def arms_on(self) -> dict[str, list[Arm]]:
        """The arms of each signal that is worked."""
        arms: dict[str, list[Arm]] = {}
        for arm in self.arms:
            arms.setdefault(arm.signal, []).append(arm)
        return arms

    @cached_property
    def set_of(self) -> dict[str, RelaySet]:
        """The relay set of each route that has a rail."""
        return {route: relays for relays in self.relay_sets for route in relays.rails}

    @cached_property
    def needs(self) -> dict[str, dict[Unit, Position]]:
        """The units that each route locks."""
        return {
            route.name: {self.units[name]: position for name, position in route.locked.items()}
            for route in self.routes.values()
        }

    @cached_property
    def barriers_on(self) -> dict[str, list[str]]:
        """The level crossings that each route runs over."""
        barriers = {spot: barrier.name for spot, barrier in self.station.track.every(Barrier)}
        return {
            name: list(dict.fromkeys(barriers[spot] for spot in barriers if spot in route.spots))
            for name, route in self.routes.items()
        }

    @cached_property
    def locks(self) -> dict[tuple[Unit, Position], list[str]]:
        """Each key or grendel, which locks a hand-worked unit one way, with the routes that need it."""
        locks: dict[tuple[Unit, Position], list[str]] = {
            (unit, "normal"): [] for unit in self.units.values() if unit.lock in ("key", "grendel")
        }
        for route, needs in self.needs.items():
            for unit, position in needs.items():
                if unit.lock:
                    locks.setdefault((unit, position), []).append(route)
        return locks
