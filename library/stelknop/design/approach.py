"""What a train from the open line meets before the frame has a say (SG2)."""

from collections.abc import Iterator
from typing import NamedTuple

from stelknop.findings import Findings
from stelknop.hints import listed_words
from stelknop.station.elements import Boundary, Crossing, Element, LineEnd, Movable, Point, Signal, Way
from stelknop.station.track import Spot, Track
from stelknop.words import Words


class Approach(NamedTuple):
    """The track from a line end to its home signal, with the hand points on it."""

    end: LineEnd
    home: Spot
    way: Way
    spots: frozenset[Spot]
    points: tuple[Point, ...]


def approaches(track: Track) -> Iterator[Approach]:
    """Yields the approach of each line whose trains reach a main signal over hand points that lie normal."""
    for start, end in track.every(LineEnd):
        if end.traffic != "out" and (approach := _straight_approach(track, start, end)):
            yield approach


def _straight_approach(track: Track, start: Spot, end: LineEnd) -> Approach | None:
    way = Way.RIGHT if start.at == 0 else Way.LEFT
    spots: set[Spot] = set()
    points: list[Point] = []
    here = start
    while steps := track.open_steps(here, way):
        step = steps[0]
        here = step.to
        element = track[here]
        spots.update(step.over)
        if isinstance(element, Signal) and element.main and element.facing == way:
            return Approach(end, here, way, frozenset(spots), tuple(points))
        if isinstance(element, Point) and element.worked == "hand" and step.enters != "reverse":
            points.append(element)
        elif track.is_junction(here) or _leads_into_yard(element, way):
            return None
        spots.add(here)
    return None


def first_signals(track: Track, line: str) -> set[str]:
    """Returns the main signals that a train from this line may meet first."""
    signals: set[str] = set()
    for start, end in track.every(LineEnd):
        if end.name == line:
            signals.update(met.name for met in _approach(track, start, end) if isinstance(met, Signal))
    return signals


def check_approaches(track: Track, findings: Findings) -> None:
    """Warns of each line whose trains reach a diamond, a yard or a worked point before any main signal.

    A derailer counts too, and so does a hand point, unless it lies normal on the way to the home signal.
    """
    for start, end in track.every(LineEnd):
        met = list(_approach(track, start, end))
        unprotected = [element.name for element in met if _needs_a_signal(element)]
        if not unprotected and not _straight_approach(track, start, end):
            unprotected = [element.name for element in met if _can_move(element)]
        if not unprotected:
            continue
        names = listed_words(dict.fromkeys(unprotected))
        message = Words(
            f"een trein van baanvak {end.name} bereikt {names.nl} zonder een hoofdsein te passeren, zodat "
            "er voor die trein niets vastgelegd of bewezen is; plaats een inrijsein, of schrijf "
            "`traffic: out`",
            f"a train from line {end.name} reaches {names.en} without passing a main signal, so nothing is "
            "locked or proved for it; add a home signal, or write `traffic: out`",
        )
        findings.warn(end.place, "SG2", message)


def _needs_a_signal(element: Element) -> bool:
    return isinstance(element, Crossing | Boundary) or (
        isinstance(element, Point) and element.is_worked_from_frame
    )


def _can_move(element: Element) -> bool:
    return isinstance(element, Movable) and not element.clamped


def _leads_into_yard(element: Element, way: Way) -> bool:
    return isinstance(element, Boundary) and element.yard == way


def _approach(track: Track, start: Spot, end: LineEnd) -> Iterator[Element]:
    """Yields what a train meets from the line end at `start`, up to the first main signals that face it.

    Those main signals are included, as is a boundary at which it enters a yard. Others are left out.
    """
    if end.traffic == "out":
        return
    way = Way.RIGHT if start.at == 0 else Way.LEFT
    todo = [start]
    seen: set[Spot] = set()
    while todo:
        spot = todo.pop()
        element = track[spot]
        if (isinstance(element, Signal) and element.main and element.facing == way) or _leads_into_yard(
            element, way
        ):
            yield element
        elif spot not in seen:
            seen.add(spot)
            todo += [step.to for step in track.open_steps(spot, way)]
            if not isinstance(element, Signal | Boundary):
                yield element
