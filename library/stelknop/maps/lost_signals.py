"""Mends the signals whose trains could only run on to lines that trains may not leave by (RT1)."""

from stelknop.maps.draft import Draft, Entry, Kind, Row, Thing
from stelknop.maps.guesses import Guess
from stelknop.maps.tags import SignalKind
from stelknop.station.elements import Way


def mend_lost_signals(draft: Draft) -> None:
    """A shunt signal is left out, since its movement goes beyond the station. A main signal opens a line."""
    signals = sorted(draft.entries(Kind.SIGNAL), key=lambda found: found[1].thing.signal is SignalKind.SHUNT)
    for row, entry in signals:
        signal = entry.thing
        if signal.way is None or signal.signal is SignalKind.DISTANT:
            continue
        ends = _ends_ahead(draft, row, entry, signal.way)
        if any(end.traffic != "in" for end in ends):
            continue
        if signal.signal is SignalKind.SHUNT:
            row.entries.remove(entry)
        else:
            _open_both_ways(draft, ends[0])


def _open_both_ways(draft: Draft, line: Thing) -> None:
    line.traffic = None
    line.guesses = [*(guess for guess in line.guesses if guess is not Guess.TRAFFIC), Guess.BOTH_WAYS]
    draft.double_lines = [ends for ends in draft.double_lines if line not in ends]


def _ends_ahead(draft: Draft, row: Row, start: Entry, way: Way) -> list[Thing]:
    """Returns the main signals and the track ends at which a train from this entry can come to a stop."""
    ends = []
    waiting = [(row, start)]
    for row, start in waiting:
        entries = row.entries[::way]
        for entry in entries[entries.index(start) + 1 :]:
            if entry.thing.is_main_signal(way) or (entry is entries[-1] and not entry.is_junction):
                ends.append(entry.thing)
                break
            waiting += [turn for turn in _turns(draft, entry, way) if turn not in waiting]
    return ends


def _turns(draft: Draft, entry: Entry, way: Way) -> list[tuple[Row, Entry]]:
    """Returns the other rows that a train can take at an entry, each with its own entry for that joint."""
    if entry.thing.kind not in (Kind.BRANCH, Kind.POINT, Kind.SLIP):
        return []
    meeting = [(row, other) for row, other in draft.entries() if other.joint is entry.joint]
    # A single slip has its curve between the through track and the branch on one side.
    curve = next((other.thing.way for _, other in meeting if other.thing.kind is Kind.SLIP), None)
    turns = []
    for row, other in meeting:
        if other is entry or other is row.end(way):
            continue
        leaves_through_track = entry.thing.kind is Kind.SLIP
        joins_through_track = other.thing.kind is Kind.SLIP
        if (leaves_through_track and curve is way.back) or (joins_through_track and curve is way):
            continue
        turns.append((row, other))
    return turns
