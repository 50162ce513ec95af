"""What is derived from a station, before any wire is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from stelknop.catalogue.provenance import Provenance
from stelknop.design.atb.model import AtbPlan
from stelknop.design.instrument import Instrument
from stelknop.findings import Finding, Place
from stelknop.station.elements import Element, Lock, Position, Signal, Way
from stelknop.station.model import Station
from stelknop.station.options import Throw
from stelknop.station.track import Spot


@dataclass(frozen=True)
class Unit:
    """Points and derailers that lie alike: those on one knob, or on one key or grendel."""

    name: str
    members: tuple[str, ...]
    lock: Lock | None  # None: worked from the frame


@dataclass(frozen=True, kw_only=True)
class Route:
    """`spots` is the track from the signal to the end, in the order of travel.

    `points` are the points and derailers that it runs over, `flank` the others that it locks.
    `guards` are the signals that protect its flank.
    """

    name: str
    signal: Signal
    end: Element
    spots: tuple[Spot, ...]
    points: Mapping[str, Position]
    flank: Mapping[str, Position]
    guards: tuple[str, ...] = ()
    overlap: frozenset[Spot] = frozenset()
    conflicts: tuple[str, ...] = ()
    place: Place

    @property
    def way(self) -> Way:
        return self.signal.facing

    @property
    def shunt(self) -> bool:
        return self.signal.kind == "shunt"

    @property
    def locked(self) -> dict[str, Position]:
        return {**self.points, **self.flank}


@dataclass(frozen=True, kw_only=True)
class Knob:
    """What stands in one field.

    signal: a wisselstraatseinknop, or the krukje of a lever frame. point: a wisselknop or wisselhandel.
    lever: a seinhandel. lock: a key lock or grendelhandel of a lever frame, or a grendelrelais in a reserve
    field (FR7). `name` is the unit, the signal of a lever, or the routes of a signal knob joined by a slash.
    """

    field: int
    kind: Literal["signal", "point", "lever", "lock"]
    name: str
    works: tuple[str, ...]
    routes: Mapping[Throw, str]
    insulated: bool = False  # FR8: it has a wisselknopspermagneet


@dataclass(frozen=True, kw_only=True)
class Nok:
    """A cam on the shaft in `field`, which meets the liniaal of `route`.

    `target` is the unit that it locks in `position`, the route that it excludes, or the signal whose lever it
    releases. A sper or koppel nok meets an armature: it has no liniaal, and no route if the knob has two.
    """

    id: str
    number: str
    purpose: Literal["point", "flank", "exclusion", "release", "sper", "koppel"]
    route: str | None
    liniaal: int | None
    field: int
    provenance: Provenance
    target: str = ""
    position: Position | None = None
    remark: str = ""  # in Dutch, as on the sheet


@dataclass(frozen=True)
class Liniaal:
    """The length of liniaal `number` that the knob in `field` moves, from field `first` to field `last`."""

    number: int
    field: int
    first: int
    last: int


@dataclass(frozen=True, kw_only=True)
class Frame:
    """`fields` and `linialen` are those of the type. `special`: no catalogue type has that size."""

    fields: int
    linialen: int
    special: bool
    knobs: tuple[Knob, ...]
    bars: tuple[Liniaal, ...]
    nokken: tuple[Nok, ...]

    @cached_property
    def settings(self) -> dict[str, tuple[Knob, Throw]]:
        """The knob and the throw of each route."""
        return {route: (knob, throw) for knob in self.knobs for throw, route in knob.routes.items()}

    @cached_property
    def liniaal_of(self) -> dict[int, int]:
        """The liniaal that the knob in each field moves."""
        return {bar.field: bar.number for bar in self.bars}


@dataclass(frozen=True)
class Detector:
    """Track that a relay watches: an insulated rail or point (FR8), a track (VE9), an ATB section."""

    name: str
    kind: Literal["rail", "point", "track", "section"]
    spots: frozenset[Spot]

    @property
    def part(self) -> str:
        return f"{self.kind} circuit {self.name}"


@dataclass(frozen=True, kw_only=True)
class RelaySet:
    """Relays 1 to 3 for routes that are never in use together (AR7). `rails` gives each route's detector.

    `line` is set when it also has relays 4 and 5 (DP3), for the routes that end on that line.
    """

    name: str
    rails: Mapping[str, Detector]
    line: str | None = None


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
    """`within` holds the routes that pass it on their way to `main`, in dubbele trekking."""

    signal: str
    main: str
    within: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Design:
    """`units` maps each point and derailer to its unit. `held` are the routes with route holding."""

    station: Station
    units: Mapping[str, Unit]
    routes: Mapping[str, Route]
    frame: Frame
    arms: tuple[Arm, ...]
    distants: tuple[Distant, ...]
    detectors: tuple[Detector, ...]
    relay_sets: tuple[RelaySet, ...]
    held: frozenset[str]
    instrument: Instrument
    findings: tuple[Finding, ...]
    atb: AtbPlan | None = None

    @cached_property
    def arm_of(self) -> dict[str, Arm]:
        """The arm that each route clears."""
        signals = self.station.track.signals
        return {r: arm for arm in self.arms if signals[arm.signal].kind != "distant" for r in arm.routes}

    @cached_property
    def arms_on(self) -> dict[str, list[Arm]]:
        """The arms of each signal that is worked."""
        arms: dict[str, list[Arm]] = {}
        for arm in self.arms:
            arms.setdefault(arm.signal, []).append(arm)
        return arms

    @cached_property
    def set_of(self) -> dict[str, RelaySet]:
        return {route: relays for relays in self.relay_sets for route in relays.rails}

    @cached_property
    def needs(self) -> dict[str, dict[Unit, Position]]:
        """The units that each route locks."""
        return {
            route.name: {self.units[name]: position for name, position in route.locked.items()}
            for route in self.routes.values()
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
