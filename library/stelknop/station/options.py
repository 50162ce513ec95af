"""The keys of a station file beside its track.

The reader and the JSON Schema both follow from these classes: a field is a key, its type is what the key
takes, and a trailing underscore is dropped. A field called `place` is no key, but where the entry stands.
"""

from collections.abc import Mapping
from dataclasses import field
from typing import Literal

from stelknop.findings import Place
from stelknop.records import record
from stelknop.station.elements import Position

Throw = Literal["left", "right"]


@record(kw_only=True)
class Builds:
    """Choices that the station makes under `practice`, and that a line may make for itself.

    None means: as the station has it, or else as the texts prefer.
    """

    arrival: Literal["modern", "later", "oldest"] | None = None
    departure: Literal["modern", "obsolete"] | None = None
    arrival_venster: Literal["separate", "coupled"] | None = None
    departure_venster: Literal["coupled", "separate"] | None = None
    single_line_venster: Literal["one", "two", "voorbijgang", "enkelspoor"] | None = None
    transition: Literal["vertrokken", "coupled"] | None = None
    fully_controlled: bool | None = None
    place: Place = field(default_factory=Place)


@record(kw_only=True)
class Practice(Builds):
    """`overlap` is in metres. `through_block` and `insulated_tracks` name tracks."""

    holding: Literal["rail", "none"] = "rail"
    return_: Literal["insulated", "earth"] = "insulated"
    overlap: int = 0
    point_as_rail: bool = False
    first_stop: bool = True
    koppel_resistor: Literal[100, 84, 50] = 100
    sper_volts: Literal[34, 136] = 34
    grendelrelais: Literal["box", "frame"] = "box"
    arm_proof: Literal["arm", "veiligmelding"] = "arm"
    through_block: tuple[str, ...] = ()
    insulated_tracks: Mapping[str, Literal["seinarmkoppeling", "vensters"]] = field(default_factory=dict)


@record(kw_only=True)
class Line(Builds):
    """An adjoining line. `speed` is in km/h."""

    to: str | None = None
    block: Literal["none", "III", "A", "automatic"] = "none"
    speed: int | None = None


@record(kw_only=True)
class Movement:
    """Asks for a route from one signal to each of its `ends`."""

    from_: str
    to: str | tuple[str, ...]
    via: tuple[str, ...] = ()
    track: str | None = None
    name: str | None = None
    overlap: int | None = None
    place: Place = field(default_factory=Place)

    @property
    def ends(self) -> tuple[str, ...]:
        return _names(self.to)


def route_name(signal: str, end: str, track: str | None = None) -> str:
    """Returns the name of a route that the file does not name. A `track` tells it from its namesakes."""
    return f"{signal}-{end}" if track is None else f"{signal}-{end} sp. {track}"


@record(kw_only=True)
class ExceptedRoutes:
    """Default routes to leave out: those from any of the `signals` to any of the `ends`.

    Where either is empty, it stands for all.
    """

    from_: str | tuple[str, ...] = ()
    to: str | tuple[str, ...] = ()
    place: Place = field(default_factory=Place)

    @property
    def signals(self) -> tuple[str, ...]:
        return _names(self.from_)

    @property
    def ends(self) -> tuple[str, ...]:
        return _names(self.to)


def _names(written: str | tuple[str, ...]) -> tuple[str, ...]:
    return (written,) if isinstance(written, str) else written


@record(kw_only=True)
class KnobPin:
    """Fixes the field of one knob, named by exactly one of `route`, `signal` and `point`."""

    field_: int
    route: str | None = None
    signal: str | None = None
    point: str | None = None
    throw: Throw | None = None
    place: Place = field(default_factory=Place)


@record(kw_only=True)
class ContactPin:
    id: str
    number: int
    place: Place = field(default_factory=Place)


@record(kw_only=True)
class BuiltLocking:
    """The nokken that an existing frame has for one route, in place of the derived ones."""

    route: str
    points: Mapping[str, Position] = field(default_factory=dict)
    excludes: tuple[str, ...] = ()
    place: Place = field(default_factory=Place)


@record(kw_only=True)
class FramePins:
    """What an existing frame fixes. The rest is derived around it."""

    fields: int | None = None
    linialen: int | None = None
    knobs: tuple[KnobPin, ...] = ()
    contacts: tuple[ContactPin, ...] = ()
    locking: tuple[BuiltLocking, ...] = ()
    place: Place = field(default_factory=Place)


@record(kw_only=True)
class FrameType:
    fields: int
    linialen: int


@record(kw_only=True)
class Overrides:
    """Catalogue data that is convention, so that a station file may replace it. `cores` are in mm²."""

    frame_types: tuple[FrameType, ...] | None = None
    reserve_fields: int | None = None
    nok_numbers: Mapping[Literal["normal", "reverse", "exclusion", "release"], str] = field(
        default_factory=dict
    )
    top_block: tuple[int, ...] | None = None
    contact_numbers: Literal["single", "pairs"] | None = None
    magnet_contacts: int | None = None
    cores: tuple[float, ...] | None = None
    sight: int | None = None
    seen_leaving: int | None = None
    clearance: float | None = None
    place: Place = field(default_factory=Place)


@record(kw_only=True)
class Title:
    """Fields of the title block."""

    owner: str = ""
    number: str = ""
    drawn: str = ""
    checked: str = ""
    date: str = ""
    revision: str = ""


@record(kw_only=True)
class Acceptance:
    """Accepts the warning of this rule whose message mentions `about`."""

    rule: str
    reason: str
    about: str | None = None
    place: Place = field(default_factory=Place)
