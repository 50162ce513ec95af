"""A station as its file describes it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from stelknop.findings import Finding, Place
from stelknop.station.atb import Coding
from stelknop.station.measure import Measure, Reading
from stelknop.station.options import (
    Acceptance,
    ExceptedRoutes,
    FramePins,
    Line,
    Movement,
    Overrides,
    Practice,
    Title,
)
from stelknop.station.scenery import Label, Platform
from stelknop.station.track import Track


@dataclass(frozen=True, kw_only=True)
class Post:
    """The signal box. `x` is on the same scale as the elements'."""

    name: str = "T"
    x: float
    reading: Reading | None = None
    side: Literal["below", "above"] = "below"
    tableau: bool = False
    place: Place


@dataclass(frozen=True, kw_only=True)
class Station:
    """A station whose file has no error, or the part of one that a `Draft` holds.

    `lines` has an entry for every line end's name. `movements` is None when the file leaves them open.
    The default routes then keep out of the `sidings`, and lack those in `except_`.
    """

    name: str
    track: Track
    post: Post
    measure: Measure = field(default_factory=Measure)
    lines: Mapping[str, Line] = field(default_factory=dict)
    place: Place
    code: str | None = None
    apparatus: Literal["electric", "mechanical"] = "electric"
    electrified: bool = False
    atb: Literal["inbouw", "nieuwbouw"] | None = None
    coding: Coding = field(default_factory=Coding)
    movements: tuple[Movement, ...] | None = None
    sidings: tuple[str, ...] = ()
    except_: tuple[ExceptedRoutes, ...] = ()
    practice: Practice = field(default_factory=Practice)
    frame: FramePins = field(default_factory=FramePins)
    catalogue: Overrides = field(default_factory=Overrides)
    platforms: tuple[Platform, ...] = ()
    labels: tuple[Label, ...] = ()
    title: Title = field(default_factory=Title)
    accept: tuple[Acceptance, ...] = ()
    findings: tuple[Finding, ...] = ()
    # Where each key at the top of the file stands.
    key_places: Mapping[str, Place] = field(default_factory=dict, repr=False, compare=False)

    @property
    def mechanical(self) -> bool:
        return self.apparatus == "mechanical"
