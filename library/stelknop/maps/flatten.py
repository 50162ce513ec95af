"""Makes the plan lie flat, by asking the reader of station files where it does not.

A plan runs straight from left to right, so tracks that curve far away can meet on it though they do not on
the ground. The dead end or the line that is in the way is then drawn shorter.
"""

from collections.abc import Callable

from stelknop.maps.draft import Draft, Kind, Row
from stelknop.maps.guesses import Guess
from stelknop.maps.names import give_names
from stelknop.station.arrangement import arrange
from stelknop.station.elements import Way
from stelknop.station.reader import parse_station
from stelknop.station.strands import Tangle

_MOST_TRIES = 4
_SHORT_OF_THE_TANGLE = 2  # metres


def flatten(draft: Draft, write: Callable[[], str]) -> bool:
    """Names the draft, and mends its rows if they need it. Returns whether it lies flat.

    `write` gives the text of the draft's file.
    """
    give_names(draft)
    for _ in range(_MOST_TRIES):
        arrangement = arrange(parse_station(write()).track)
        if not arrangement.tangles:
            draft.rows[: len(arrangement.rows)] = [draft.rows[number] for number in arrangement.rows]
            draft.is_reordered = bool(arrangement.rows)
            give_names(draft)
            return True
        mended = [_shorten(draft.rows[each.crossed.run], _x(draft, each)) for each in arrangement.tangles]
        if not any(mended):
            return False
    return False


def _x(draft: Draft, tangle: Tangle) -> float:
    """Returns where a tangle lies. The reader counts a slip as two elements."""
    row = draft.rows[tangle.node.run]
    return [entry.x for entry in row.entries for _ in entry.thing.halves or [entry]][tangle.node.at]


def _shorten(row: Row, x: float) -> bool:
    """Makes a track end before `x`. Returns whether it had an end that could move that far."""
    free_ends = [way for way in Way if row.end(way).thing.kind is not Kind.BRANCH]
    for way in sorted(free_ends, key=lambda way: abs(row.end(way).x - x)):
        end, *inner = row.tail(way)
        pivot = next(entry for entry in inner if entry.joint)
        room = (x - pivot.x) * way - _SHORT_OF_THE_TANGLE
        if room < 1:
            continue
        scale = room / max(abs(end.x - pivot.x), room)
        for entry in (end, *inner[: inner.index(pivot)]):
            entry.x = pivot.x + (entry.x - pivot.x) * scale
        kept = [guess for guess in end.thing.guesses if guess not in (Guess.LENGTHENED, Guess.SHORTENED)]
        end.thing.guesses = [*kept, Guess.SHORTENED]
        return True
    return False
