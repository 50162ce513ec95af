"""Makes sure that the plan lies flat, by asking the reader of station files.

A plan runs straight from left to right, so tracks that curve far away can meet on it though they do not on
the ground. A dead end or a line is then drawn shorter. Where that does not help, the two tracks get a
flyover, which says truly that their trains never meet.
"""

from collections.abc import Callable

from stelknop.maps.draft import Draft, Entry, Kind, Row, Thing
from stelknop.maps.guesses import Guess
from stelknop.maps.names import give_names
from stelknop.station.arrangement import arrange
from stelknop.station.elements import Way
from stelknop.station.reader import parse_station
from stelknop.station.strands import Strand, Tangle

_MOST_TRIES = 12
_SHORT_OF_THE_TANGLE = 2  # metres


def flatten(draft: Draft, write: Callable[[], str]) -> None:
    """Names the draft, and reorders its rows if they need it. `write` gives the text of its file."""
    for _ in range(_MOST_TRIES):
        give_names(draft)
        arrangement = arrange(parse_station(write()).track)
        rows = list(draft.rows)
        mender = _Mender(rows)
        shortened = [tangle for tangle in arrangement.tangles if mender.shorten(tangle)]
        if not shortened:
            for tangle in {tangle.joining.run: tangle for tangle in arrangement.tangles}.values():
                mender.bridge(tangle)
        if arrangement.rows and not arrangement.tangles:
            draft.rows[: len(arrangement.rows)] = [rows[number] for number in arrangement.rows]
        if not arrangement.tangles and draft.rows == rows:
            return
    give_names(draft)


class _Mender:
    """Mends the tangles that the reader finds in the file of these rows."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows
        # The entry of each element. A slip is one entry and two elements.
        self._entries = [
            [entry for entry in row.entries for _ in entry.thing.halves or [entry]] for row in rows
        ]

    def shorten(self, tangle: Tangle) -> bool:
        """Makes the track that is in the way end before the tangle. Returns whether it had an end to move."""
        row = self._rows[tangle.crossed.run]
        x = self._entries[tangle.node.run][tangle.node.at].x
        free_ends = [way for way in Way if row.end(way).thing.kind is not Kind.BRANCH]
        for way in sorted(free_ends, key=lambda way: abs(row.end(way).x - x)):
            end, *inner = row.tail(way)
            pivot = next(entry for entry in inner if entry.joint or entry.thing.kind is Kind.FLYOVER)
            room = (x - pivot.x) * way - _SHORT_OF_THE_TANGLE
            if room < 1:
                continue
            scale = min(room / max(abs(end.x - pivot.x), 1), 1)
            for entry in (end, *inner[: inner.index(pivot)]):
                entry.x = pivot.x + (entry.x - pivot.x) * scale
            kept = [guess for guess in end.thing.guesses if guess not in (Guess.LENGTHENED, Guess.SHORTENED)]
            end.thing.guesses = [*kept, Guess.SHORTENED]
            return True
        return False

    def bridge(self, tangle: Tangle) -> None:
        """Puts a flyover on both tracks, next to the node at which they are tangled."""
        x = self._entries[tangle.node.run][tangle.node.at].x
        way = min(Way, key=lambda way: abs(self._end(tangle.joining, way).x - x))
        end = self._end(tangle.joining, way)
        flyover = Thing(Kind.FLYOVER, guesses=[Guess.FLYOVER])
        joining = self._rows[tangle.joining.run].entries
        joining.insert(joining.index(end) + (way is Way.LEFT), Entry(flyover, end.x))
        self._rows[tangle.crossed.run].add(flyover, end.x)

    def _end(self, strand: Strand, way: Way) -> Entry:
        return self._entries[strand.run][strand.last if way is Way.RIGHT else strand.first]
