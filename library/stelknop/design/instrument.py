"""The block instrument: vensters, the buttons that press them, and what they lock."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from stelknop.station.track import Spot

VensterRole = Literal[
    "blok",
    "voorbijgang",
    "ontblok",
    "enkelspoor",
    "vertrokken",
    "aankomst",
    "binnen",
    "bezetting",
    "wisselstraat",
    "sper",
]
Colour = Literal["white", "red"]

# The roles that show red when they are free. GV1 and JU1 give some; the others are convention.
_RED_WHEN_FREE = ("binnen", "bezetting", "ontblok", "voorbijgang")


@dataclass(frozen=True, kw_only=True)
class Venster:
    """`neighbour` is None for our own instrument, or the line whose next post has it.

    A sper stands `above` the venster that it bars. Its `name` is no label on the instrument.
    """

    name: str
    role: VensterRole
    line: str | None
    current: Literal["ac", "dc"]
    blocked: bool  # at rest
    rule: str
    neighbour: str | None = None
    above: str | None = None
    blinded: bool = False
    hand_release: bool = False  # GV8
    wisselende_sluiting: bool = False
    red_when_free: bool | None = None  # where the text overrules the role

    def colour(self, blocked: bool) -> Colour:
        red_when_free = self.role in _RED_WHEN_FREE if self.red_when_free is None else self.red_when_free
        return "red" if red_when_free != blocked else "white"


@dataclass(frozen=True, kw_only=True)
class Button:
    """A blokknop. It presses `vensters` together; cranking then blocks the AC ones and frees `frees`.

    The current needs the `proves` vensters blocked and the knobs of `at_rest` at 0°. On a lever frame
    `at_rest` and `turned` (one of these routes is set) bar the button itself. A train on one of `routes` uses
    it once: `before` its route is set, when it is `set`, when the lever is back and the train `covered`, or
    `after` all.
    """

    name: str
    vensters: tuple[str, ...]
    rule: str
    routes: tuple[str, ...]
    phase: Literal["before", "set", "covered", "after"]
    neighbour: str | None = None
    frees: tuple[str, ...] = ()
    proves: tuple[str, ...] = ()
    at_rest: tuple[str, ...] = ()
    turned: tuple[str, ...] = ()


@dataclass(frozen=True)
class VensterRelease:
    """What frees a DC venster: a train that has `passed` the rail, the knob at `90`, or back at `45`."""

    venster: str
    when: Literal["passed", "90", "45"]
    routes: tuple[str, ...]


@dataclass(frozen=True)
class Hold:
    """These routes cannot be `set`, `cleared` or `returned` unless the venster is as `blocked` says."""

    venster: str
    blocked: bool
    step: Literal["set", "cleared", "returned"]
    routes: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Latch:
    """A mechanical blokknopsper: `button` waits until a lever has been pulled for one of `routes`.

    With a handelsper, the routes in `bars` cannot be cleared again before the button is worked.
    """

    button: str
    routes: tuple[str, ...]
    bars: tuple[str, ...] = ()
    at_rest: bool = False


@dataclass(frozen=True, kw_only=True)
class Flow:
    """One direction of a line with block working.

    `blok` holds the vensters that admit a train to it: the neighbour's for an arrival. `once`: the signals
    onto it may be worked only once for each release. `build` is the choice of DP2 or DP3 at an electric
    frame.
    """

    line: str
    inward: bool
    routes: tuple[str, ...]
    blok: tuple[str, ...]
    single: bool
    once: bool = False
    build: Literal["modern", "obsolete"] | None = None


@dataclass(frozen=True, kw_only=True)
class Berth:
    """A track that the apparatus keeps a second train off, with the routes onto it and away from it."""

    track: str
    proof: Literal["block", "seinarmkoppeling", "vensters"]
    spots: frozenset[Spot]
    arrivals: tuple[str, ...]
    departures: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Instrument:
    """Our own vensters stand in the order of the instrument's front, from the operator's left."""

    vensters: tuple[Venster, ...] = ()
    buttons: tuple[Button, ...] = ()
    feeds: tuple[VensterRelease, ...] = ()
    holds: tuple[Hold, ...] = ()
    latches: tuple[Latch, ...] = ()
    flows: tuple[Flow, ...] = ()
    berths: tuple[Berth, ...] = ()

    @cached_property
    def named(self) -> dict[str, Venster]:
        return {venster.name: venster for venster in self.vensters}

    def find(self, role: VensterRole, line: str, *, far: bool = False) -> str | None:
        """The name of our own venster with this role on this line, or of the neighbour's."""
        key = role, line, line if far else None
        return next((v.name for v in self.vensters if (v.role, v.line, v.neighbour) == key), None)

    def short_screw(self, venster: Venster) -> bool:
        """GV7: an AC venster that is pressed with a DC one has a verkort sectorschroefje."""
        return venster.current == "ac" and any(
            self.named[name].current == "dc"
            for button in self.buttons
            if venster.name in button.vensters
            for name in button.vensters
        )
