"""Takes out the distants of the map whose main signal lies beyond the station."""

from stelknop.maps.draft import Draft, Entry, Kind, Row
from stelknop.maps.tags import SignalKind
from stelknop.station.elements import Way


def drop_idle_distants(draft: Draft) -> None:
    for row, entry in list(draft.entries(Kind.SIGNAL)):
        way = entry.thing.way
        if entry.thing.signal is SignalKind.DISTANT and way and not _announces(draft, row, entry, way):
            row.entries.remove(entry)


def _announces(draft: Draft, row: Row, start: Entry, way: Way) -> bool:
    """Returns whether a main signal follows, with the facing points normal (SG1)."""
    entries = row.entries[::way]
    if any(entry.thing.is_main_signal(way) for entry in entries[entries.index(start) :]):
        return True
    points = draft.entries(Kind.POINT, Kind.SLIP)
    return any(
        _announces(draft, host, point, way) for host, point in points if point.joint is entries[-1].joint
    )
