"""Tracks that the apparatus keeps a second train off (VE7, VE9)."""

from collections.abc import Mapping

from stelknop.design.block.draft import InstrumentDraft, RouteNames
from stelknop.design.instrument import Berth, BerthProof, Button, Hold
from stelknop.design.model import Route
from stelknop.design.rails import fouling
from stelknop.hints import unknown
from stelknop.station.elements import LineEnd
from stelknop.station.track import Spot, Track
from stelknop.words import Words


class _Unfit(Exception):
    """A track cannot be watched in the way that the file asks. The message says why, and what to write."""


def add_berths(
    draft: InstrumentDraft, arrivals: Mapping[str, RouteNames], blocked_behind: frozenset[str]
) -> None:
    """Adds the tracks under `through_block` and `insulated_tracks`, and the vensters that the latter need.

    `arrivals` has the routes from each line with block working, and `blocked_behind` those onto such a line.
    """
    practice = draft.station.practice
    wanted: list[tuple[str, BerthProof]] = [
        (track, "block") for track in dict.fromkeys(practice.through_block)
    ]
    wanted += practice.insulated_tracks.items()
    for track, proof in wanted:
        try:
            berth = _berth(draft, track, proof)
            _check_berth(draft, berth, arrivals, blocked_behind)
        except _Unfit as problem:
            draft.findings.error(practice.place, "VE7" if proof == "block" else "VE9", str(problem))
        else:
            draft.berths.append(berth)

    tracks_by_signal: dict[str, list[str]] = {}
    for berth in draft.berths:
        if berth.proof == "vensters":
            for signal in _home_signals(draft, berth):
                tracks_by_signal.setdefault(signal, []).append(berth.track)
    for signal, tracks in tracks_by_signal.items():
        post = draft.station.areas.of(draft.station.track.signals[signal])
        _add_venster_pair(draft.at(post), signal, tracks)


def _berth(draft: InstrumentDraft, name: str, proof: BerthProof) -> Berth:
    """Returns the berth on the track with this name. Raises _Unfit if no train stops on it."""
    track = draft.station.track
    runs = {run.name: run for run in track.runs if run.name is not None}
    if name not in runs:
        raise _Unfit(unknown("track", name, runs))
    onto = [
        route
        for route in draft.routes.values()
        if route.signal.kind == "home"
        and not isinstance(route.end, LineEnd)
        and route.end in runs[name].elements
    ]
    if not onto:
        raise _Unfit(f"no route from a home signal ends on track {name}; name another track")
    spots = _shared_length(track, onto)
    if not spots:
        raise _Unfit(
            f"the routes from the home signals share no length of track {name} to stop on; name another track"
        )
    ends = {route.end for route in onto}
    return Berth(
        track=name,
        proof=proof,
        spots=spots,
        arrivals=tuple(route.name for route in onto),
        departures=tuple(route.name for route in draft.routes.values() if route.signal in ends),
        passing=() if proof == "block" else _passing(draft, onto),
    )


def _passing(draft: InstrumentDraft, onto: list[Route]) -> RouteNames:
    """Returns the other routes from a home signal that run over the track where these trains stop."""
    track = draft.station.track
    stopping = {spot for route in onto for spot in route.spots[fouling(track, route) :]}
    return tuple(
        route.name
        for route in draft.routes.values()
        if route.signal.kind == "home" and route not in onto and not stopping.isdisjoint(route.spots)
    )


def _shared_length(track: Track, routes: list[Route]) -> frozenset[Spot]:
    """Returns the track that the routes share beyond their rails.

    With a point in the middle of the track there is none. It then returns what they share of that track.
    """
    if len({route.end for route in routes}) > len({route.way for route in routes}):
        return frozenset()  # Trains that run one way stop at different places.
    beyond_rails = [frozenset(route.spots[fouling(track, route) + 1 :]) for route in routes]
    if shared := frozenset.intersection(*beyond_rails):
        return shared
    shared = frozenset.intersection(*(frozenset(route.spots) for route in routes))
    last_run = routes[0].spots[-1].run
    return frozenset(spot for spot in shared if spot.run == last_run)


def _check_berth(
    draft: InstrumentDraft, berth: Berth, arrivals: Mapping[str, RouteNames], blocked_behind: frozenset[str]
) -> None:
    """Raises _Unfit if the berth does not go with the frame, the lines or the berths before it."""
    track = berth.track
    if any(other.track == track for other in draft.berths):
        raise _Unfit(f"track {track} is in `through_block` and in `insulated_tracks`; keep one")
    homes = [draft.at(draft.routes[route].post) for route in berth.arrivals]
    if berth.proof == "vensters" and not all(home.station.mechanical for home in homes):
        raise _Unfit(f"the venster pair for track {track} needs a lever frame; write `seinarmkoppeling`")
    if berth.proof == "block" and not _lies_between_blocks(draft, berth, arrivals, blocked_behind):
        raise _Unfit(
            f"the block can run through track {track} only if all its trains come from one line with "
            "`block: III` and leave straight onto a line with block working; use `insulated_tracks` instead"
        )
    if berth.proof == "block" and not all(
        homes[0].is_local(draft.routes[r].end.name) for r in berth.departures
    ):
        raise _Unfit(
            f"the block can run through track {track} only if one post has the vensters at both its ends; "
            "use `insulated_tracks` instead"
        )
    signals = set(_home_signals(draft, berth))
    proofs = {other.proof for other in draft.berths if signals.intersection(_home_signals(draft, other))}
    if {"block", "vensters"} <= proofs | {berth.proof}:
        raise _Unfit(f"the home signal for track {track} has both `through_block` and `vensters`; keep one")


def _lies_between_blocks(
    draft: InstrumentDraft, berth: Berth, arrivals: Mapping[str, RouteNames], blocked_behind: frozenset[str]
) -> bool:
    """Returns whether all its trains come from one line with Blokstelsel III, and leave into a block."""
    ends = {draft.routes[name].end for name in berth.arrivals}
    onto = {route.name for route in draft.routes.values() if route.end in ends and not route.shunt}
    from_one_line = any(
        draft.station.lines[line].block == "III" and onto.issubset(routes)
        for line, routes in arrivals.items()
    )
    return from_one_line and bool(berth.departures) and blocked_behind.issuperset(berth.departures)


def _home_signals(draft: InstrumentDraft, berth: Berth) -> list[str]:
    return list(dict.fromkeys(draft.routes[route].signal.name for route in berth.entering))


def _add_venster_pair(draft: InstrumentDraft, signal: str, tracks: list[str]) -> None:
    """Adds "Van A op sp." and "Aank. v. A op sp.", whose current proves that the tracks are clear (VE9)."""
    routes = tuple(route.name for route in draft.routes.values() if route.signal.name == signal)
    label = " of ".join(tracks)  # Dutch for "or", as the vensters are lettered.
    message = Words(
        f"de vensters voor spoor {label} brengen sein {signal} niet op onveilig als het spoor daarna bezet "
        "raakt; een `seinarmkoppeling` doet dat wel",
        f"the vensters for track {label} do not put signal {signal} back when the track is fouled later; "
        "a `seinarmkoppeling` does",
    )
    draft.findings.warn(draft.station.practice.place, "VE9", message)
    ask = draft.add_ac(f"Van {signal} op sp. {label}", "aankomst", None, "VE9", blocked=False)
    admit = draft.add_ac(f"Aank. v. {signal} op sp. {label}", "aankomst", None, "VE9", blocked=True)
    draft.holds += [
        Hold(admit, blocked=False, step="cleared", routes=routes),
        Hold(admit, blocked=True, step="returned", routes=routes),
    ]
    draft.buttons += [
        Button(
            name=ask,
            post=draft.post,
            vensters=(ask,),
            rule="VE9",
            routes=routes,
            phase="set",
            frees=(admit,),
            turned=routes,
        ),
        Button(
            name=admit,
            post=draft.post,
            vensters=(admit,),
            rule="VE9",
            routes=routes,
            phase="covered",
            frees=(ask,),
        ),
    ]
