"""Which points and derailers move together."""

from collections.abc import Iterator, Mapping

from stelknop.design.model import Unit
from stelknop.findings import Findings
from stelknop.station.coupling import numbered
from stelknop.station.elements import Derailer, Lock, Movable, Point, Position, Way
from stelknop.station.model import Station
from stelknop.station.track import Spot, Step, Track
from stelknop.words import Words


def find_units(station: Station) -> dict[str, Unit]:
    """Returns the unit of each point and derailer, by its name. One that is clamped has none."""
    track = station.track
    groups: dict[tuple[str, Lock | None], list[Movable]] = {}
    for spot, movable in track.every(Movable):
        if not movable.clamped:
            leader = _point_with_same_key(track, spot) or movable
            groups.setdefault((track.coupled[leader.name][0], leader.lock), []).append(movable)
    units = {}
    for members in groups.values():
        members.sort(key=lambda member: (isinstance(member, Derailer), member.name))
        names = tuple(member.name for member in members)
        lock = members[0].lock
        post = station.post_of(members[0])
        motor = lock is None and (not post.mechanical or any(m.worked == "motor" for m in members))
        unit = Unit(_unit_name(track, names), names, lock, post.name, motor)
        units.update(dict.fromkeys(names, unit))
    return units


def check_couplings(track: Track, units: Mapping[str, Unit], findings: Findings) -> None:
    """Warns of track between two members of a unit that would need them to lie differently (RT8)."""
    reported = set()
    for spot, point in track.every(Point):
        unit = units.get(point.name)
        if unit is None or not unit.members[1:]:
            continue
        for first in track.steps(spot, track.diverges(point.name)):
            for name, position in _needs_up_to_next_point(track, first, track.diverges(point.name)):
                if name in unit.members and position != first.leaves and unit not in reported:
                    reported.add(unit)
                    findings.warn(point.place, "RT8", _cuts_the_track(point.name, name))


def _needs_up_to_next_point(track: Track, step: Step, way: Way) -> Iterator[tuple[str, Position]]:
    """Yields how each derailer and the first point must lie, from this step on."""
    while True:
        element = track[step.to]
        if step.enters or isinstance(element, Derailer):
            yield element.name, step.enters or "reverse"
        onward = track.steps(step.to, way)
        if isinstance(element, Point) or not onward:
            return
        [step] = onward


def _cuts_the_track(one: str, other: str) -> Words:
    return Words(
        f"{one} en {other} zijn gekoppeld, maar het spoor ertussen vraagt de een normaal en de ander "
        "omgelegd, zodat er geen rijweg over loopt; schrijf `coupled: false`",
        f"{one} and {other} are coupled, but the track between them needs one normal and the other reverse, "
        "so no route runs over it; write `coupled: false`",
    )


def _unit_name(track: Track, members: tuple[str, ...]) -> str:
    """Returns 1A/B for the points 1A and 1B, and W1/W2 for W1 and W2.

    A derailer that only shares the key is left out of the name.
    """
    first, *others = (name for name in members if name in track.coupled[members[0]])
    stem = numbered(first)
    words = [first]
    for name in others:
        parts = numbered(name)
        words.append(parts.letter if stem and parts and parts.number == stem.number else name)
    return "/".join(words)


def _point_with_same_key(track: Track, spot: Spot) -> Point | None:
    """Returns the hand point whose key a hand derailer shares: the nearest one whose branch it lies in."""
    derailer = track[spot]
    if not isinstance(derailer, Derailer) or derailer.lock in (None, "none"):
        return None
    candidates = []
    for way in Way:
        point = _point_reached_by_branch(track, spot, way)
        if point and point.lock == derailer.lock:
            candidates.append(point)
    return min(candidates, key=lambda point: abs(point.x - derailer.x), default=None)


def _point_reached_by_branch(track: Track, spot: Spot, way: Way) -> Point | None:
    """Returns the next point this way from the spot, if the track runs into its reverse leg."""
    while steps := track.steps(spot, way):
        spot = steps[0].to
        element = track[spot]
        if isinstance(element, Point):
            return element if steps[0].enters == "reverse" else None
    return None
