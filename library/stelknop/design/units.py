"""Which points and derailers move together."""

import re

from stelknop.design.model import Unit
from stelknop.station.elements import Derailer, Movable, Point, Way
from stelknop.station.track import Spot, Track

_COUPLED = re.compile(r"([0-9]+)[A-Z]")


def find_units(track: Track) -> dict[str, Unit]:
    """The unit of each point and derailer."""
    groups: dict[tuple[str, object], list[Movable]] = {}
    for spot, movable in track.every(Movable):
        leader = _guarded(track, spot) or movable
        coupled = _COUPLED.fullmatch(leader.name)
        key = (coupled[1], leader.lock) if coupled else (leader.name, "alone")
        groups.setdefault(key, []).append(movable)
    units = {}
    for group in groups.values():
        group.sort(key=lambda member: (isinstance(member, Derailer), member.name))
        names = tuple(member.name for member in group)
        units.update(dict.fromkeys(names, Unit(_name(names), names, group[0].lock)))
    return units


def _name(members: tuple[str, ...]) -> str:
    """1A and 1B make 1A/B. A derailer that only shares the key is left out."""
    if not _COUPLED.fullmatch(members[0]):
        return members[0]
    stem = members[0][:-1]
    return stem + "/".join(name[-1] for name in members if name[:-1] == stem and _COUPLED.fullmatch(name))


def _guarded(track: Track, spot: Spot) -> Point | None:
    """The hand point whose key a hand derailer shares: the nearest one whose branch it lies in."""
    derailer = track[spot]
    if not isinstance(derailer, Derailer) or derailer.lock in (None, "none"):
        return None
    found = []
    for way in Way:
        steps = track.steps(spot, way)
        while steps and not isinstance(track[steps[0].to], Point):
            steps = track.steps(steps[0].to, way)
        point = track[steps[0].to] if steps else None
        if isinstance(point, Point) and steps[0].enters == "reverse" and point.lock == derailer.lock:
            found.append(point)
    return min(found, key=lambda point: abs(point.x - derailer.x), default=None)
