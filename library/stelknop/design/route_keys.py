"""Checks the names under `movements`, `except` and `sidings`, before any path is looked for (RT2, RT6)."""

from collections.abc import Collection, Iterable

from stelknop.design.sidings import sidings_by_name
from stelknop.findings import Findings, Place
from stelknop.hints import unknown
from stelknop.station.elements import Boundary, Buffer, LineEnd, Signal
from stelknop.station.model import Station
from stelknop.station.options import Movement
from stelknop.words import Words

_SIGNAL = "main or shunt signal"
_END = "signal, buffer, boundary or line"


class RouteKeys:
    def __init__(self, station: Station, signals: Iterable[Signal], findings: Findings) -> None:
        track = station.track
        self._station = station
        self._findings = findings
        self._signals = dict.fromkeys(signal.name for signal in signals)
        self._ends = dict.fromkeys(
            end.name for kind in (Signal, Buffer, Boundary, LineEnd) for _, end in track.every(kind)
        )
        self._tracks = dict.fromkeys(run.name for run in track.runs if run.name)

    def check_choices(self) -> None:
        """Reports what is wrong under `sidings` and `except`."""
        station = self._station
        if station.sidings:
            place = station.key_places["sidings"]
            self._exist("track or buffer", station.sidings, sidings_by_name(station.track), place, "RT6")
        for entry in station.except_:
            self._exist(_SIGNAL, entry.signals, self._signals, entry.place, "RT6")
            self._exist(_END, entry.ends, self._ends, entry.place, "RT6")
            if not entry.signals and not entry.ends:
                self._findings.error(entry.place, "RT6", "this entry names no route; give it `from` and `to`")
        if station.except_ and station.movements is not None:
            message = Words(
                "`except` doet niets naast `movements`, dat alle rijwegen noemt; haal een van beide weg",
                "`except` does nothing beside `movements`, which lists every route; take out one of the two",
            )
            self._findings.warn(station.except_[0].place, "RT6", message)

    def is_sound(self, movement: Movement) -> bool:
        """Reports what is wrong with the keys of a movement. Returns whether nothing is."""
        place = movement.place
        count = len(self._findings)
        self._exist(_SIGNAL, [movement.from_], self._signals, place, "RT2")
        self._exist(_END, movement.ends, self._ends, place, "RT2")
        self._exist("point", movement.via, self._station.track.movables, place, "RT2")
        movables = self._station.track.movables
        for name in movement.via:
            if name in movables and movables[name].clamped:
                message = f"{name} is clamped normal, so no route has it reversed; take it out of `via`"
                self._findings.error(place, "RT2", message)
        if movement.track is not None:
            self._exist("track", [movement.track], self._tracks, place, "RT2")
        if not movement.ends:
            self._findings.error(place, "RT2", "`to` is an empty list; name at least one end")
        if movement.name and movement.ends[1:]:
            message = "one `name` cannot serve several routes; take it out, or write a movement for each end"
            self._findings.error(place, "RT2", message)
        return len(self._findings) == count

    def _exist(
        self, what: str, names: Iterable[str], known: Collection[str], place: Place, rule: str
    ) -> None:
        for name in names:
            if name not in known:
                self._findings.error(place, rule, unknown(what, name, known))
