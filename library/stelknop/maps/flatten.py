"""Makes the plan lie flat, and has the reader of station files confirm that it does."""

from collections.abc import Callable

from stelknop.maps.draft import Draft, Kind, Row
from stelknop.maps.guesses import Guess
from stelknop.maps.names import give_names
from stelknop.maps.pockets import SHORT_OF_THE_CLOSING, can_lie_flat, find_pockets
from stelknop.station.arrangement import arrange
from stelknop.station.elements import Way
from stelknop.station.reader import parse_station

_WORTH_A_REMARK = 5  # Both are the metres by which a joint has given way.
_TOO_FAR = 500


def flatten(draft: Draft, write: Callable[[], str]) -> bool:
    """Names the draft, and mends its rows if they need it. Returns whether it lies flat.

    `write` gives the text of the draft's file.
    """
    give_names(draft)
    if not can_lie_flat(draft.layout) or _is_distorted(draft):
        return False
    _mark_what_gave_way(draft)
    _shorten_lines_in_pockets(draft)
    give_names(draft)
    arrangement = arrange(parse_station(write()).track)
    if arrangement.rows:
        draft.rows[: len(arrangement.rows)] = [draft.rows[number] for number in arrangement.rows]
        draft.is_reordered = True
        give_names(draft)
    return not arrangement.tangles


def _is_distorted(draft: Draft) -> bool:
    return any(abs(metres) > _TOO_FAR for joint, metres in draft.axis.moved.items() if not joint.shape.is_end)


def _mark_what_gave_way(draft: Draft) -> None:
    for _, entry in draft.entries():
        if entry.joint is None or entry.thing.kind is Kind.BRANCH:
            continue
        metres = draft.axis.moved[entry.joint]
        is_shortened = entry.joint.shape.is_end and metres * (entry.thing.way or 0) < 0
        guess = Guess.SHORTENED if is_shortened else Guess.MOVED
        if abs(metres) >= _WORTH_A_REMARK and guess not in entry.thing.guesses:
            entry.thing.guesses.append(guess)


def _shorten_lines_in_pockets(draft: Draft) -> None:
    """A line that was lengthened to hold its signals may no longer fit its pocket."""
    x = {entry.joint: entry.x for _, entry in draft.entries() if entry.joint}
    rows = {row.end(way).joint: row for row, way in draft.line_ends()}
    for pocket in find_pockets(draft.layout, x):
        if pocket.excess(x) >= 0 and pocket.end in rows:
            _shorten(rows[pocket.end], pocket.way, x[pocket.closing])


def _shorten(row: Row, way: Way, x: float) -> None:
    """Makes a track end before `x`, if its last joint leaves room for that."""
    end, *inner = row.tail(way)
    pivot = next(entry for entry in inner if entry.joint)
    room = (x - pivot.x) * way - SHORT_OF_THE_CLOSING
    if room < 1:
        return
    scale = room / max(abs(end.x - pivot.x), room)
    for entry in (end, *inner[: inner.index(pivot)]):
        entry.x = pivot.x + (entry.x - pivot.x) * scale
    kept = [guess for guess in end.thing.guesses if guess not in (Guess.LENGTHENED, Guess.SHORTENED)]
    end.thing.guesses = [*kept, Guess.SHORTENED]
