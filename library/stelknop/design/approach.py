"""What a train from the open line meets before the frame has a say (SG2)."""

from collections.abc import Iterator

from stelknop.findings import Findings
from stelknop.hints import listed
from stelknop.station.elements import Crossing, Element, LineEnd, Point, Signal, Way
from stelknop.station.track import Spot, Track


def first_signals(track: Track, line: str) -> set[str]:
    """The main signals that a train from this line may meet first."""
    starts = (spot for spot, end in track.every(LineEnd) if end.name == line)
    return {met.name for start in starts for met in _approach(track, start) if isinstance(met, Signal)}


def check_approaches(track: Track, findings: Findings) -> None:
    for start, end in track.every(LineEnd):
        bare = [
            met.name
            for met in _approach(track, start)
            if isinstance(met, Crossing) or (isinstance(met, Point) and met.worked == "central")
        ]
        if bare:
            findings.warn(
                end.place,
                "SG2",
                f"a train from line {end.name} reaches {listed(dict.fromkeys(bare))} without passing a main "
                "signal, so nothing is locked or proved for it; add a home signal, or write `traffic: out`",
            )


def _approach(track: Track, start: Spot) -> Iterator[Element]:
    """Outwards in, as far as the first main signals that face the train. Other signals are left out."""
    end, way = track[start], Way.RIGHT if start.at == 0 else Way.LEFT
    todo, seen = [] if isinstance(end, LineEnd) and end.traffic == "out" else [start], set[Spot]()
    while todo:
        element = track[spot := todo.pop()]
        if isinstance(element, Signal) and element.main and element.facing == way:
            yield element
        elif spot not in seen:
            seen.add(spot)
            todo += [step.to for step in track.steps(spot, way)]
            if not isinstance(element, Signal):
                yield element
