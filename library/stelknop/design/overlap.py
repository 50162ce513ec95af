"""The overlap beyond a route's end signal (OV1, convention)."""

from stelknop.station.elements import Position, Signal
from stelknop.station.track import Spot, Track


def overlap(track: Track, end: Spot, metres: int) -> tuple[frozenset[Spot], dict[str, Position]]:
    """Returns the track within `metres` beyond the signal at `end`, and the trailing points to lock there.

    A facing point stays free for the onward route, so both its legs count and nothing beyond it is locked.
    """
    signal = track[end]
    if metres <= 0 or not isinstance(signal, Signal):
        return frozenset(), {}
    spots: set[Spot] = set()
    trailing: dict[str, Position] = {}
    todo = [(end, False)]
    seen = {end}
    while todo:
        spot, beyond_facing_point = todo.pop()
        # A clamp keeps a train off a branch, but does not stop one that slides into the point from there.
        steps = track.open_steps(spot, signal.facing) or track.steps(spot, signal.facing)[:1]
        for step in steps:
            spots.add(step.over[0])  # The overlap reaches into it, even if not as far as its middle.
            spots.update(third for third in step.over if abs(track.x(third) - signal.x) <= metres)
            if abs(track[step.to].x - signal.x) > metres or step.to in seen:
                continue
            seen.add(step.to)
            spots.add(track.shared(step.to))
            stays_free = beyond_facing_point or len(steps) > 1
            if step.enters and not stays_free and track.is_junction(step.to):
                trailing[track[step.to].name] = step.enters
            todo.append((step.to, stays_free))
    return frozenset(spots), trailing
