"""What a station file says about ATB, beside `atb:` itself."""

from collections.abc import Mapping
from dataclasses import field
from typing import Literal

from stelknop.findings import Place
from stelknop.records import record
from stelknop.station.elements import Element

Rails = Literal["single", "double"]


@record(kw_only=True)
class Joint(Element):
    """An insulated joint. `section` names the section on its right. At a `limit`, ATB begins and ends."""

    section: str | None = None
    limit: bool = False


@record(kw_only=True)
class Aki(Element):
    """A level crossing with flashing lights that trains work. `length` is that of its section, in metres."""

    length: int = 30


@record(kw_only=True)
class Bridge(Element):
    """A bridge whose rails cannot carry the code. `km` is its middle, `length` is in metres."""

    length: int = 60


@record(kw_only=True)
class SectionChoice:
    """`feed` is the length of the cable from the relay cabinet to the rails, in metres."""

    rails: Rails | None = None
    feed: int | None = None
    place: Place = field(default_factory=Place)


@record(kw_only=True)
class Coding:
    """`speed` is that of the station's main tracks, in km/h; by default that of the fastest line."""

    table: Literal["1966", "today"] = "1966"
    speed: int | None = None
    sections: Mapping[str, SectionChoice] = field(default_factory=dict)
    place: Place = field(default_factory=Place)
