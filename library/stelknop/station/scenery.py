"""What stands beside the track. It is drawn on the plan, and plays no part in the design."""

from dataclasses import field
from typing import Literal

from stelknop.findings import Place
from stelknop.records import record
from stelknop.station.measure import Figure

Side = Literal["above", "below"]


@record(kw_only=True)
class Scenery:
    """It lies between the two tracks that it is `beside`, or on one `side` of a single track."""

    beside: tuple[str, ...]
    side: Side | None = None
    series: str | None = None
    place: Place = field(default_factory=Place)

    @property
    def figures(self) -> list[Figure]:
        """The positions that the file gives for it."""
        return []


@record(kw_only=True)
class Platform(Scenery):
    name: str = ""
    from_: Figure | None = None
    to: Figure | None = None

    @property
    def figures(self) -> list[Figure]:
        return [figure for figure in (self.from_, self.to) if figure is not None]


@record(kw_only=True)
class Label(Scenery):
    text: str
    km: Figure | None = None
    cm: Figure | None = None
    shape: Literal["none", "building", "turntable"] = "none"

    @property
    def figures(self) -> list[Figure]:
        return [figure for figure in (self.km, self.cm) if figure is not None]
