"""The overlap beyond a route's end signal (OV1, convention)."""

from collections.abc import Mapping

from stelknop.design.approach import approaches
from stelknop.design.model import Route
from stelknop.findings import Findings
from stelknop.hints import listed_words
from stelknop.station.elements import Position, Signal
from stelknop.station.track import Spot, Track
from stelknop.words import Words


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


def check_overlaps(track: Track, routes: Mapping[str, Route], findings: Findings) -> None:
    """Warns of each home signal that an overlap reaches from behind, since trains may come up to it.

    Keeping those trains away is no cure: two that were accepted from either side would wait for each other.
    """
    homes = {approach.home for approach in approaches(track)}
    homes.update(spot for spot, signal in track.every(Signal) if signal.kind == "home")
    for spot, home in track.every(Signal):
        if spot not in homes:
            continue
        names = listed_words(
            route.name for route in routes.values() if route.way != home.facing and spot in route.overlap
        )
        if names:
            message = Words(
                f"de doorschietlengte van {names.nl} reikt tot voorbij inrijsein {home.name}, waar niets een "
                "naderende trein weghoudt; zet het sein verder naar buiten, of verklein `overlap`",
                f"the overlap of {names.en} reaches past home signal {home.name}, where nothing keeps an "
                "approaching train away; move the signal further out, or shorten `overlap`",
            )
            findings.warn(home.place, "OV1", message)
