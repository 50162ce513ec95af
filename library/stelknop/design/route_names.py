"""Names a route as the trade did, by where the train comes from and where it goes.

The course texts write "Van A op sp. 3" on a venster (VE9). The other forms follow that one, by convention.
"""

from stelknop.design.model import Route
from stelknop.station.elements import Buffer, LineEnd, Signal
from stelknop.station.model import Station
from stelknop.words import Words


def route_words(route: Route, station: Station) -> Words:
    """Returns a name such as "van A op spoor 2" or "van spoor 2 naar Borgveld".

    Two routes may get the same words, so these stand beside a route's id and never in its place.
    """
    words = Words("van ", "from ") + _origin(route, station) + Words.alike(" ") + _goal(route, station)
    return Words("rangeren ", "shunting ") + words if route.shunt else words


def _origin(route: Route, station: Station) -> Words:
    signal = route.signal
    if signal.kind == "home":
        return Words.alike(signal.name)
    track = _track_of(signal, station) if signal.kind == "starter" else None
    return _track(track) if track else _signal(signal)


def _goal(route: Route, station: Station) -> Words:
    end, towards = route.end, Words("naar ", "to ")
    if isinstance(end, LineEnd):
        town = station.lines[end.name].to
        return towards + (Words.alike(town) if town else Words(f"baanvak {end.name}", f"line {end.name}"))
    track = None
    if isinstance(end, Buffer):
        track = station.track.runs[route.spots[-1].run].name
    elif isinstance(end, Signal) and end.kind == "starter":
        track = _track_of(end, station)
    # A route that stays on one track is told from the next by the signal or the buffer where it ends.
    if track and _track(track) != _origin(route, station):
        return (Words("op ", "onto ") if route.signal.kind == "home" else towards) + _track(track)
    return towards + (_signal(end) if isinstance(end, Signal) else Words.alike(end.name))


def _track_of(signal: Signal, station: Station) -> str | None:
    """Returns the name of the track that a signal stands on. A link has none."""
    return station.track.runs[station.track.signal_spots[signal.name].run].name


def _track(name: str) -> Words:
    return Words(f"spoor {name}", f"track {name}")


def _signal(signal: Signal) -> Words:
    return Words(f"sein {signal.name}", f"signal {signal.name}")
