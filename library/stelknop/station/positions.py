"""Gives each entry its place, from kilometres in one or more series or from the centimetres of a model."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from stelknop.findings import Findings, Place
from stelknop.hints import listed, unknown
from stelknop.station.measure import Measure, Reading, Series, Unit
from stelknop.station.rows import Entry, Row
from stelknop.station.values import BAD

_NAMED_ONE_BY_ONE = 3  # If more entries than this lack a position, they share one finding.


class Positions:
    """Reads the keys `km`, `cm` and `series`, wherever they stand.

    `scale` and `series` are the values at the top of the file. Either may be BAD.
    """

    def __init__(self, scale: Any, series: Any, place: Place, findings: Findings) -> None:
        self._findings = findings
        self._series_read = series is not BAD
        self._series: Mapping[str, Series] = {} if series is BAD else series
        if scale is not None and scale is not BAD and scale < 1:
            findings.error(place, "IN7", f"`scale` cannot be {scale:g}; write 87 for a model of 1:87")
            scale = BAD
        self._scale_read = scale is not BAD
        self._unit: Unit = "km" if scale is None else "cm"
        self._said_wrong_unit = False
        self.measure = Measure(
            unit=self._unit, scale=1 if scale in (None, BAD) else scale, series=self._series
        )

    @property
    def all_read(self) -> bool:
        """Whether `scale` and `series` could be read."""
        return self._scale_read and self._series_read

    def place_entries(self, rows: list[Row], points: Mapping[str, Entry]) -> None:
        """Fills in `metres` and `reading` of each entry, and settles `measure`. A branch is at its point."""
        entries = [entry for row in rows for entry in row.entries if entry.kind not in (None, "branch")]
        for series in self._series.values():
            self.figure({"km": series.km, "cm": series.cm}, series.place)
        bare = [entry for entry in entries if not _gives_position(entry.position)]
        if len(bare) == len(entries):
            self.measure = replace(self.measure, unit=None)
            return
        self._report_bare(bare)
        for entry in entries:
            figure = self.figure(entry.position, entry.place)
            if figure is not None:
                entry.reading = Reading(figure / 1000, self._unit, entry.position.get("series"))
        branches = [entry for row in rows for entry in row.entries if entry.kind == "branch"]
        for branch in branches:
            if branch.name is not None and branch.name in points:
                branch.reading = points[branch.name].reading
        self.measure = replace(self.measure, sign=_direction(rows))
        for entry in (*entries, *branches):
            if entry.reading:
                entry.metres = self.measure.x(round(entry.reading.value * 1000), entry.reading.series)
        for row in rows:
            if row.is_a_pair and all(entry.metres is not None for entry in row.entries):
                row.entries.sort(key=lambda entry: entry.metres or 0)

    def figure(self, keys: Mapping[str, Any], place: Place) -> int | None:
        """Returns the position among these keys, or None if there is none that can be used."""
        other_unit = "cm" if self._unit == "km" else "km"
        if keys.get(other_unit) is not None:
            self._report_wrong_unit(place)
            return None
        figure: int | None = keys.get(self._unit)
        if figure is None or figure is BAD or not self.knows(keys.get("series"), place):
            return None
        return figure

    def knows(self, series: Any, place: Place) -> bool:
        """Returns whether a series can be counted in. None is the main series."""
        if series is None or series in self._series:
            return True
        if series is not BAD and self._series_read:
            message = unknown("series", series, self._series)
            if not self._series:
                message = f"there is no series {series}; add {series_sample(series)} at the top of the file"
            self._findings.error(place, "IN8", message)
        return False

    def _report_wrong_unit(self, place: Place) -> None:
        if self._said_wrong_unit or not self._scale_read:
            return
        self._said_wrong_unit = True
        if self._unit == "km":
            message = "`cm` is for a model; add its scale at the top of the file, such as `scale: 87`"
        else:
            message = "a model is measured on the baseboard; write `cm` for each `km`, or take out `scale`"
        self._findings.error(place, "IN8", message)

    def _report_bare(self, bare: list[Entry]) -> None:
        cure = f"add `{self._unit}: ...`, or leave out every position in the file"
        if len(bare) > _NAMED_ONE_BY_ONE:
            message = f"{listed(map(str, bare))} have no `{self._unit}`; to each, {cure}"
            self._findings.error(bare[0].place, "IN6", message)
            return
        for entry in bare:
            self._findings.error(entry.place, "IN6", f"{entry} has no `{self._unit}`; {cure}")


def series_sample(name: str = "NAME") -> str:
    """Returns what to write for a second series of kilometres."""
    return f"`series: {{{name}: {{km: ..., at: ...}}}}`"


def _gives_position(keys: Mapping[str, Any]) -> bool:
    return keys.get("km") is not None or keys.get("cm") is not None


def _direction(rows: list[Row]) -> int:
    """Returns 1 if most steps in the main series rise, and -1 if most fall. The first step breaks a tie."""
    steps = []
    for row in (row for row in rows if not row.is_a_pair):
        values = [entry.reading.value for entry in row.entries if entry.reading and not entry.reading.series]
        steps += [1 if right > left else -1 for left, right in pairwise(values) if left != right]
    if sum(steps) == 0:
        return steps[0] if steps else 1
    return 1 if sum(steps) > 0 else -1
