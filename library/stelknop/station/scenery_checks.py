"""Checks that scenery can stand where the file puts it. A fault in it never stops the design."""

from dataclasses import replace
from typing import TypeVar

from stelknop.findings import Findings
from stelknop.hints import nearest
from stelknop.station.model import Station
from stelknop.station.scenery import Label, Platform, Scenery
from stelknop.words import Words

_Kind = TypeVar("_Kind", bound=Scenery)

_LEFT_OUT = Words("het staat niet op de tekening, want ", "this is left off the plan, because ")
_OVERHANG = 100  # The metres by which scenery may lie beyond the end of its track.


def with_sound_scenery(station: Station, findings: Findings) -> Station:
    """Returns the station without the platforms and labels that cannot be drawn. Each gets a warning."""

    def sound(pieces: tuple[_Kind, ...]) -> tuple[_Kind, ...]:
        kept = []
        for piece in pieces:
            if fault := _fault_in_tracks(piece, station) or _fault_in_position(piece, station):
                findings.warn(piece.place, "IN19", _LEFT_OUT + fault)
            else:
                kept.append(piece)
        return tuple(kept)

    return replace(station, platforms=sound(station.platforms), labels=sound(station.labels))


def _fault_in_tracks(piece: Scenery, station: Station) -> Words | None:
    names = [run.name for run in station.track.runs if run.name is not None]
    if len(set(piece.beside)) not in (1, 2):
        return Words("`beside` moet één of twee sporen noemen", "`beside` has to name one track or two")
    for name in piece.beside:
        if name not in names:
            fault = Words(f"er is geen spoor {name}", f"there is no track {name}")
            if match := nearest(name, names):
                return fault + Words(f"; is {match} bedoeld?", f"; did you mean {match}?")
            return fault + Words("; noem een spoor uit `tracks`", "; name one from `tracks`")
    return None


def _fault_in_position(piece: Scenery, station: Station) -> Words | None:
    measure = station.measure
    if not piece.figures:
        return None
    if measure.unit is None:
        return Words(
            "de sporen hebben geen posities; haal die van hier ook weg",
            "the tracks have no positions; take out its own too",
        )
    if isinstance(piece, Platform) and len(set(piece.figures)) < 2:
        return Words(
            "het heeft geen lengte; geef `from` en `to`, of geen van beide",
            "it has no length; give both `from` and `to`, or neither",
        )
    if isinstance(piece, Label) and (piece.cm if measure.unit == "km" else piece.km) is not None:
        return Words(
            f"dit station is gemeten in {measure.unit}; schrijf `{measure.unit}`",
            f"this station is measured in {measure.unit}; write `{measure.unit}`",
        )
    if piece.series is not None and piece.series not in measure.series:
        return Words(
            f"er is geen reeks {piece.series}; noem er een uit `series`",
            f"there is no series {piece.series}; name one from `series`",
        )
    xs = [measure.x(figure, piece.series) for figure in piece.figures]
    for run in (run for run in station.track.runs if run.name in piece.beside):
        first, last = run.elements[0], run.elements[-1]
        beyond = min(xs) < first.x - _OVERHANG or max(xs) > last.x + _OVERHANG
        if beyond and first.reading and last.reading:
            start, end = first.reading.words, last.reading.words
            return Words(
                f"spoor {run.name} loopt van {start.nl} tot {end.nl}; leg het daartussen",
                f"track {run.name} runs from {start.en} to {end.en}; put it within that",
            )
    return None
