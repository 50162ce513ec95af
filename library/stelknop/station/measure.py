"""How a file gives its positions, and the way back from metres to the figures that its author knows."""

from collections.abc import Mapping
from dataclasses import field
from typing import Literal, NamedTuple, NewType

from stelknop.findings import Finding, Place, Severity
from stelknop.records import record
from stelknop.words import Words

Unit = Literal["km", "cm"]
Figure = NewType("Figure", int)  # A position as it is written, in thousandths of the file's unit.

NOMINAL_METRES = 100  # The least distance between two neighbours in a file that has no positions.


class Reading(NamedTuple):
    """A position as the file gives it. `series` is None in the main series."""

    value: float
    unit: Unit
    series: str | None = None

    @property
    def figure(self) -> str:
        """The value with a decimal point: kilometres to the metre, and centimetres to the millimetre."""
        if self.unit == "km":
            return f"{self.value:.3f}"
        return f"{self.value:.1f}".removesuffix(".0")

    @property
    def words(self) -> Words:
        """The position for a message, such as `km 12.300`."""
        series = f" ({self.series})" if self.series else ""
        dutch_figure = self.figure.replace(".", ",")
        return Words(f"{self.unit} {dutch_figure}{series}", f"{self.unit} {self.figure}{series}")

    def __str__(self) -> str:
        return self.words.en


@record(kw_only=True)
class Series:
    """A further series of kilometres. Its own `km`, or `cm` in a model, lies `at` a place of the main one."""

    km: Figure | None = None
    cm: Figure | None = None
    at: Figure
    runs: Literal["rising", "falling"] = "rising"
    place: Place = field(default_factory=Place)

    @property
    def origin(self) -> int:
        return self.km or self.cm or 0

    @property
    def sign(self) -> int:
        return 1 if self.runs == "rising" else -1


@record(kw_only=True)
class Measure:
    """Converts between the figures of a file and `x`, which is in metres at full size and rises to the right.

    `unit` is None when the file has no positions, so that every `x` is nominal. `sign` is 1 if the main
    series rises from left to right, and -1 if it falls. `scale` is 87 for a model of 1:87.
    """

    unit: Unit | None = "km"
    sign: int = 1
    scale: float = 1
    series: Mapping[str, Series] = field(default_factory=dict)

    @property
    def _metres_in_a_figure(self) -> float:
        return self.scale / 100_000 if self.unit == "cm" else 1

    def x(self, figure: int, series: str | None = None) -> float:
        """Returns the place of a figure that counts in this series."""
        along = self.sign * figure
        if series is not None:
            own = self.series[series]
            along = self.sign * own.at + own.sign * (figure - own.origin)
        return along * self._metres_in_a_figure

    def reading(self, x: float, series: str | None = None) -> Reading | None:
        """Returns the position that the file would give for this place, or None if it gives none."""
        if self.unit is None:
            return None
        along = x / self._metres_in_a_figure
        figure = self.sign * along
        if series is not None:
            own = self.series[series]
            figure = own.origin + own.sign * (along - self.sign * own.at)
        # A metre at full size is about a centimetre of a model, so millimetres would be false precision.
        value = round(figure / 1000, 3 if self.unit == "km" else 0)
        return Reading(value + 0.0, self.unit, series)  # Adding 0.0 keeps a minus sign off zero.

    def km(self, x: float) -> float:
        """Returns the kilometre of a place in the main series, at full size."""
        return self.sign * x / 1000 + 0.0

    @property
    def surveyed(self) -> bool:
        """Whether the distances are those of a real railway."""
        return self.unit == "km"

    @property
    def caveat(self) -> Words:
        """What a reader has to know about a distance, if anything."""
        if self.unit == "cm":
            return Words(f"op ware grootte, bij 1:{self.scale:g}", f"at full size, from 1:{self.scale:g}")
        if self.unit is None:
            return Words(
                f"bij een aangenomen afstand van ten minste {NOMINAL_METRES} m tussen buren",
                f"at a nominal distance of at least {NOMINAL_METRES} m between neighbours",
            )
        return Words.alike("")

    def remark(self, place: Place, rule: str, message: Words, severity: Severity = "warning") -> Finding:
        """Returns a finding about a distance. Unless that is a real one, it is a note that says so."""
        if self.surveyed:
            return Finding.of(place, severity, rule, message)
        return Finding.of(place, "note", rule, message + Words.alike(" (") + self.caveat + Words.alike(")"))
