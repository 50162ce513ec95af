"""What is derived from a station, before any wire is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from stelknop.catalogue.provenance import Provenance
from stelknop.design.atb.model import AtbPlan
from stelknop.design.instrument import Button, Instrument
from stelknop.design.posts import FieldId, PostName
from stelknop.findings import Finding, Place
from stelknop.station.elements import Barrier, Element, Lock, Position, Signal, Way
from stelknop.station.model import Station
from stelknop.station.options import Throw
from stelknop.station.track import Spot

NokPurpose = Literal["point", "flank", "exclusion", "release", "sper", "koppel"]


@dataclass(frozen=True)
class Unit:
    """Points and derailers that always lie alike: those on one knob, or on one key or grendel."""

    name: str
    members: tuple[str, ...]
    lock: Lock | None  # None for a unit that is worked from the frame.
    motor: bool  # Whether point machines throw it. If not, wires or a hand lever do.


@dataclass(frozen=True, kw_only=True)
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


@dataclass(frozen=True, kw_only=True)
class Knob:
    """What stands in one field of a frame. The kinds are:

    - signal: a wisselstraatseinknop, or the krukje of a lever frame. It is named after its routes.
    - point: a wisselknop or wisselhandel. It is named after its unit.
    - lever: a seinhandel. It is named after its signal.
    - lock: a key lock or grendelhandel of a lever frame, or a grendelrelais in a reserve field (FR7).
    """

    post: PostName
    field: int
    kind: Literal["signal", "point", "lever", "lock"]
    name: str
    works: tuple[str, ...]  # The signals, or the points and derailers.
    routes: Mapping[Throw, str]  # The route to each side of a signal knob.
    unit: Unit | None = None  # What a point knob throws, or a lock holds.
    locks: Position | None = None  # The position in which a lock holds its unit.
    insulated: bool = False  # Whether it has a wisselknopspermagneet (FR8).

    @property
    def field_id(self) -> FieldId:
        return FieldId(self.post, self.field)


@dataclass(frozen=True, kw_only=True)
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
    remark: str = ""  # In Dutch, as on the sheet.

    @property
    def field_id(self) -> FieldId:
        return FieldId(self.post, self.field)


@dataclass(frozen=True)
class Liniaal:
    """The length of liniaal `number` that the knob in `field` moves, from field `first` to field `last`."""

    number: int
    field: int
    first: int
    last: int


@dataclass(frozen=True, kw_only=True)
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
        """The knob and the throw of each route."""
        return {route: (knob, throw) for knob in self.knobs for throw, route in knob.routes.items()}

    @cached_property
    def liniaal_of(self) -> dict[int, int]:
        """The number of the liniaal that a signal knob moves, by the number of its field."""
        return {bar.field: bar.number for bar in self.bars}


@dataclass(frozen=True)
class Detector:
    """Track that a relay watches: an insulated rail or point (FR8), a track (VE9), or an ATB section."""

    name: str
    kind: Literal["rail", "point", "track", "section"]
    spots: frozenset[Spot]

    @property
    def part(self) -> str:
        """The id of its part in the netlist."""
        return f"{self.kind} circuit {self.name}"


@dataclass(frozen=True, kw_only=True)
class RelaySet:
    """The relays 1 to 3 that are shared by routes which are never in use together (AR7)."""

    name: str
    rails: Mapping[str, Detector]  # The detector of each of those routes.
    line: str | None = None  # Given if the set also has relays 4 and 5, for the routes onto this line (DP3).


@dataclass(frozen=True, kw_only=True)
class Arm:
    """One arm, with the routes that it clears for. A distant's routes are those that it announces."""

    name: str
    signal: str
    steller: str
    routes: tuple[str, ...]
    height: Literal["level", "high", "low"] = "level"


@dataclass(frozen=True, kw_only=True)
class Distant:
    """A distant signal, and the main signal that it announces."""

    signal: str
    main: str
    within: tuple[str, ...] = ()  # The routes that pass it on their way to `main`, in dubbele trekking.


@dataclass(frozen=True, kw_only=True)
class LineLock:
    """What keeps the key or grendel of a hand point on the open line in, while a train may come (LK4)."""

    sections: tuple[str, ...]  # The ATB sections that must be clear.
    offers: tuple[Button, ...]  # The buttons that accept a train. Their vensters must be free.


@dataclass(frozen=True, kw_only=True)
class Design:
    """The whole interlocking of a station, but for its circuits."""

    station: Station
    units: Mapping[str, Unit]  # The unit of each point and derailer that is not clamped.
    routes: Mapping[str, Route]
    frame: Frame
    arms: tuple[Arm, ...]
    distants: tuple[Distant, ...]
    detectors: tuple[Detector, ...]
    relay_sets: tuple[RelaySet, ...]
    held: frozenset[str]  # The routes that have route holding.
    instrument: Instrument
    line_locks: Mapping[Unit, LineLock]
    findings: tuple[Finding, ...]
    atb: AtbPlan | None = None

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
