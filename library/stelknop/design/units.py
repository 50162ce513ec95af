"""Which points and derailers move together."""

import re
from typing import NamedTuple

from stelknop.design.model import Unit
from stelknop.station.elements import Derailer, Lock, Movable, Point, Way
from stelknop.station.track import Spot, Track


class _Coupling(NamedTuple):
    """What a name such as 1A says in a station file: the point is coupled with the others of its number."""

    number: str
    letter: str


class _CoupledGroup(NamedTuple):
    """What the points of one coupled unit have in common."""

    number: str
    lock: Lock | None


def find_units(track: Track) -> dict[str, Unit]:
    """Returns the unit of each point and derailer, by its name."""
    couplings = _read_couplings(track)
    groups: dict[_CoupledGroup | Movable, list[Movable]] = {}
    for spot, movable in track.every(Movable):
        leader = _point_with_same_key(track, spot) or movable
        coupling = couplings.get(leader.name)
        group = _CoupledGroup(coupling.number, leader.lock) if coupling else leader
        groups.setdefault(group, []).append(movable)
    units = {}
    for members in groups.values():
        members.sort(key=lambda member: (isinstance(member, Derailer), member.name))
        names = tuple(member.name for member in members)
        unit = Unit(_unit_name(names, couplings), names, members[0].lock)
        units.update(dict.fromkeys(names, unit))
    return units


def _read_couplings(track: Track) -> dict[str, _Coupling]:
    """Returns the coupling of each point and derailer that the file names by digits and then one capital."""
    couplings = {}
    for name in track.movables:
        if match := re.fullmatch(r"([0-9]+)([A-Z])", name):
            couplings[name] = _Coupling(number=match[1], letter=match[2])
    return couplings


def _unit_name(members: tuple[str, ...], couplings: dict[str, _Coupling]) -> str:
    """Returns 1A/B for the points 1A and 1B. A derailer that only shares the key is left out of the name."""
    first = members[0]
    if first not in couplings:
        return first
    number = couplings[first].number
    coupled = [couplings[name] for name in members if name in couplings]
    return number + "/".join(coupling.letter for coupling in coupled if coupling.number == number)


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
