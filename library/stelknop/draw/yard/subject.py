"""What a yard plan shows: a station, and whatever its design adds to that."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeAlias

from stelknop.records import record
from stelknop.station.arrangement import Arrangement, arrange
from stelknop.station.elements import Lock, Movable
from stelknop.station.model import Station
from stelknop.station.posts import Post, PostName
from stelknop.station.track import Track

if TYPE_CHECKING:
    from stelknop.design.model import Arm, Design, Detector

Badge: TypeAlias = Lock | Literal["insulated", "clamped"] | None
"""What stands beside the name of a point: the lock of a hand point, a clamp, or its insulation (FR8)."""


@record
class Yard:
    """A station that has no design is drawn with one arm on each signal, and nothing insulated."""

    station: Station
    arms_on: Mapping[str, Sequence[Arm]] = field(default_factory=dict)
    automatic: Collection[str] = ()
    insulated_points: Collection[str] = ()
    detectors: Sequence[Detector] = ()
    signal_posts: Mapping[str, PostName] = field(default_factory=dict)  # A distant goes with its main signal.

    @classmethod
    def of(cls, design: Design, detectors: Sequence[Detector] | None = None) -> Yard:
        """Shows these `detectors`, or else all those of the design but the sections of ATB."""
        if detectors is None:
            detectors = [detector for detector in design.detectors if detector.kind != "section"]
        return cls(
            design.station,
            design.arms_on,
            automatic=design.atb.automatic if design.atb else (),
            insulated_points={name for knob in design.knobs if knob.insulated for name in knob.works},
            detectors=detectors,
            signal_posts={each.signal: design.post_of_signal(each.signal) for each in design.distants},
        )

    @property
    def track(self) -> Track:
        return self.station.track

    @property
    def posts(self) -> Sequence[Post]:
        return self.station.posts

    @cached_property
    def arrangement(self) -> Arrangement:
        return arrange(self.track)

    def badge(self, movable: Movable) -> Badge:
        if movable.clamped:
            return "clamped"
        return "insulated" if movable.name in self.insulated_points else movable.lock
