"""The overlap beyond a route's end signal (OV1, convention)."""

from stelknop.station.elements import Position, Signal
from stelknop.station.track import Spot, Track


def overlap(track: Track, end: Spot, metres: int) -> tuple[frozenset[Spot], dict[str, Position]]:
    """The track within that distance, and the trailing points to lock.

    A facing point stays free for the onward route, so both its legs count and nothing beyond it is locked.
    """
    signal = track[end]
    if metres <= 0 or not isinstance(signal, Signal):
        return frozenset(), {}
    spots: set[Spot] = set()
    trailing: dict[str, Position] = {}
    todo, seen = [(end, True)], {end}
    while todo:
        spot, certain = todo.pop()
        for step in track.steps(spot, signal.facing):
            spots.update(step.over[:1], (s for s in step.over if abs(track.x(s) - signal.x) <= metres))
            if abs(track[step.to].x - signal.x) > metres or step.to in seen:
                continue
            seen.add(step.to)
            spots.add(track.shared(step.to))
            if certain and not step.leaves and step.enters:
                trailing[track[step.to].name] = step.enters
            todo.append((step.to, certain and not step.leaves))
    return frozenset(spots), trailing
