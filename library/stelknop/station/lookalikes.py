"""Warns of track that can be read, but probably not as its author meant it."""

import re
from collections import defaultdict

from stelknop.findings import Findings
from stelknop.station.coupling import numbered
from stelknop.station.elements import Branch, Element, LineEnd, Point, Signal
from stelknop.station.kilometres import LOOP_CURE
from stelknop.station.track import Spot, Track
from stelknop.words import Words

_NEARLY_NUMBERED = re.compile(r"(\w*?[ .-]?[0-9]+)[ .-]?([A-Za-z])")
_LEG_OF_A_TRIANGLE = 150  # The least metres in which a track can turn far enough.


def check_lookalikes(track: Track, findings: Findings) -> None:
    _check_names_that_nearly_couple(track, findings)
    _check_slips(track, findings)
    for spot, branch in track.every(Branch):
        _check_triangle(track, spot, branch, findings)


def _check_names_that_nearly_couple(track: Track, findings: Findings) -> None:
    """Reports points such as 1a and 1b, or W1A and W1B, unless the file says whether they are coupled."""
    alike: dict[str, list[Point]] = defaultdict(list)
    for _, point in track.every(Point):
        if match := _NEARLY_NUMBERED.fullmatch(point.name):
            alike[match[1].casefold()].append(point)
    for first, *others in alike.values():
        if any(point.coupled is not True for point in (first, *others)):
            continue
        apart = (point for point in others if point.name not in (*track.coupled[first.name], first.slip))
        if (other := next(apart, None)) is not None:
            message = Words(
                f"wissels {first.name} en {other.name} zijn niet gekoppeld, want dat doen alleen namen als "
                f"1A en 1B; geef {first.name} `coupled: {other.name}`, of anders `coupled: false`",
                f"points {first.name} and {other.name} are not coupled, since only names such as 1A and "
                f"1B are; give {first.name} `coupled: {other.name}`, or `coupled: false` if that is meant",
            )
            findings.warn(first.place, "IN22", message)


def _check_slips(track: Track, findings: Findings) -> None:
    """Reports a slip whose halves are coupled by their names. They then always lie alike."""
    for spot, half in track.every(Point):
        if half.slip is None or track.movable_spots[half.slip] < spot:
            continue
        own, other = numbered(half.name), numbered(half.slip)
        by_name = half.coupled is True and track.movables[half.slip].coupled is True
        if by_name and own and other and own.number == other.number:
            message = Words(
                f"de helften {half.name} en {half.slip} van dit Engelse wissel zijn door hun namen "
                "gekoppeld, dus zijn bogen zijn niet te berijden; voeg `coupled: false` toe, of geef ze elk "
                "een eigen nummer",
                f"the halves {half.name} and {half.slip} of this slip are coupled by their names, so its "
                "curved roads cannot be set; add `coupled: false`, or give each a number of its own",
            )
            findings.warn(half.place, "IN22", message)


def _check_triangle(track: Track, start: Spot, branch: Branch, findings: Findings) -> None:
    """Reports a line that leaves a track, with a link back to that track that only doubles the way along it.

    That is what a triangle becomes when it is written from left to right.
    """
    way = track.diverges(branch.name)
    first = track.movable_spots[branch.name]
    apex, last = (_next_point(track, spot, way) for spot in (start, first))
    if apex is None or last is None or not isinstance(track.runs[start.run].elements[::way][-1], LineEnd):
        return
    link = track.branch_spots[track[apex].name]
    link_end = track.branch_spots[track[last].name]
    if link_end != Spot(link.run, link.at + way) or track.diverges(track[apex].name) != way:
        return
    corners: list[Element] = [track[first], track[apex], track[last]]
    shortest = min(abs(corners[1].x - corner.x) for corner in corners[::2])
    if shortest >= _LEG_OF_A_TRIANGLE or branch.reading is None:
        names = ", ".join(corner.name for corner in corners)
        message = Words(
            f"wissels {names} geven twee wegen tussen dezelfde plaatsen, en geen weg om te keren; een "
            "driehoek is niet te schrijven, dus knip één been door en eindig beide helften in een `line`",
            f"points {names} give two ways between the same places, and none that turns round; {LOOP_CURE}",
        )
        findings.warn(track.runs[link.run].place, "IN23", message)


def _next_point(track: Track, spot: Spot, way: int) -> Spot | None:
    """Returns the next point along a run, unless a signal comes first."""
    at = spot.at + way
    while 0 <= at < len(track.runs[spot.run].elements):
        element = track[Spot(spot.run, at)]
        if isinstance(element, Point | Signal):
            return Spot(spot.run, at) if isinstance(element, Point) else None
        at += way
    return None
