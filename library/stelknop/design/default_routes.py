"""The routes of a station whose file lists no movements (RT5 to RT7)."""

import json
import re
from collections.abc import Iterable, Sequence

from stelknop.design.paths import PathFinder, TrackPath, Wish
from stelknop.design.sidings import StrayFinder, closed_to, sidings_by_name
from stelknop.findings import Findings
from stelknop.hints import listed_words
from stelknop.station.elements import Signal
from stelknop.station.model import Station
from stelknop.station.options import ExceptedRoutes, route_name
from stelknop.station.track import Spot, Track
from stelknop.words import Words


def loose_points(track: Track) -> frozenset[Spot]:
    """Returns the points and derailers that are worked by hand and have no lock."""
    return frozenset(
        spot for name, spot in track.movable_spots.items() if track.movables[name].lock == "none"
    )


class DefaultRoutes:
    """Finds a path from each signal to each end, off the sidings and the hand points that have no lock."""

    def __init__(self, station: Station, finder: PathFinder, signals: Sequence[Signal]) -> None:
        self._station = station
        self._track = station.track
        self._finder = finder
        self._signals = signals
        self._loose = loose_points(station.track)
        self._sidings = sidings_by_name(station.track)
        self._strays = StrayFinder(station.track)
        self.paths = self._paths_off(station.sidings)
        self.strays = [path for path in self.paths if self._strays.strays(path)]

    def _paths_off(self, names: Iterable[str]) -> list[TrackPath]:
        """Returns the default paths, if these were the sidings."""
        sidings = [self._sidings[name] for name in names]
        return [
            path
            for signal in self._signals
            for path in self._finder.paths(
                signal, Wish(avoided=self._loose | closed_to(self._track, signal, sidings))
            )
            if not any(self._is_excepted(path, entry) for entry in self._station.except_)
        ]

    def _is_excepted(self, path: TrackPath, entry: ExceptedRoutes) -> bool:
        from_there = not entry.signals or path.signal.name in entry.signals
        return from_there and (not entry.ends or self._track[path.end].name in entry.ends)

    def report(self, findings: Findings) -> None:
        """Says what was left out unasked, what was asked in vain, and what had better be left out."""
        self._note_loose_points(findings)
        self._warn_of_idle_exceptions(findings)
        if self.strays:
            self._warn_of_strays(findings)

    def _note_loose_points(self, findings: Findings) -> None:
        if not self._loose:
            return
        firsts = set()
        sidings = [self._sidings[name] for name in self._station.sidings]
        for signal in self._signals:
            for path in self._finder.paths(signal, Wish(avoided=closed_to(self._track, signal, sidings))):
                firsts.update([spot for spot in path.spots if spot in self._loose][:1])
        if not firsts:
            return
        points = [self._track[spot] for spot in sorted(firsts)]
        names = listed_words(point.name for point in points)
        message = Words(
            f"geen rijweg loopt over handwissels zonder slot, dus over {names.nl} of verder; geef zo'n "
            "wissel een `lock`, of laat rijwegen ervóór eindigen met een `boundary`",
            f"no route runs over hand points without a lock, so none over {names.en} or beyond; give such a "
            "point a `lock`, or let routes end before it with a `boundary`",
        )
        findings.note(points[0].place, "RT5", message)

    def _warn_of_idle_exceptions(self, findings: Findings) -> None:
        possible = [path for signal in self._signals for path in self._finder.paths(signal)]
        for entry in self._station.except_:
            if not any(self._is_excepted(path, entry) for path in possible):
                message = Words(
                    "deze regel van `except` laat niets weg, want zo'n rijweg bestaat niet; "
                    "verbeter hem, of haal hem weg",
                    "this entry of `except` leaves nothing out, since there is no such route; "
                    "correct it, or take it out",
                )
                findings.warn(entry.place, "RT6", message)

    def _warn_of_strays(self, findings: Findings) -> None:
        routes = listed_words(
            route_name(path.signal.name, self._track[path.end].name) for path in self.strays
        )
        lines = Words(" en ", " and ").join(Words.alike(f"`{line}`") for line in self._cure())
        message = Words(
            f"treinrijwegen leiden over een ontspoorblok, of een kopspoor in dat niet voor treinen is "
            f"ingericht: {routes.nl}; laat ze weg met {lines.nl}",
            f"train routes lead over a derailer, or into a dead end that is not laid out for trains: "
            f"{routes.en}; leave them out with {lines.en}",
        )
        findings.warn(self._track[self.strays[0].end].place, "RT7", message)

    def _cure(self) -> list[str]:
        """Returns the lines of the file that leave no stray path. Closing one path may bring up another."""
        sidings = list(self._station.sidings)
        paths = self.paths
        while more := [name for name in self._strays.sidings_for(paths) if name not in sidings]:
            sidings += more
            paths = self._paths_off(sidings)
        lines = [f"sidings: {_yaml_list(sidings)}"] if len(sidings) > len(self._station.sidings) else []
        rest = [((p.signal.name,), (self._track[p.end].name,)) for p in paths if self._strays.strays(p)]
        if rest:
            given = [(entry.signals, entry.ends) for entry in self._station.except_]
            lines.append(f"except: [{', '.join(_yaml_exception(*entry) for entry in given + rest)}]")
        return lines


def _yaml_exception(signals: Sequence[str], ends: Sequence[str]) -> str:
    keys = {"from": signals, "to": ends}
    pairs = (
        f"{key}: {_yaml_list(names) if names[1:] else _yaml_name(names[0])}"
        for key, names in keys.items()
        if names
    )
    return "{" + ", ".join(pairs) + "}"


def _yaml_list(names: Iterable[str]) -> str:
    return f"[{', '.join(map(_yaml_name, names))}]"


def _yaml_name(name: str) -> str:
    """Returns a name as it must be written between brackets."""
    is_plain = re.fullmatch(r"\w[\w ./-]*", name) and name.lower() != "null"
    return name if is_plain else json.dumps(name, ensure_ascii=False)
