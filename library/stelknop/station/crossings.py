"""Reports tracks that cross on the plan where the file has no `crossing` or `flyover`."""

from collections.abc import Iterator

from stelknop.findings import Findings
from stelknop.station.arrangement import arrange
from stelknop.station.elements import Branch
from stelknop.station.strands import Tangle
from stelknop.station.track import Run, Track
from stelknop.words import Words

RAMPS = 600  # Convention: the metres in which a track can climb over another and come down again.
_MOST_WARNINGS = 10

CURE = Words(
    "zet op beide een `crossing` van één naam, of een `flyover` als ze elkaar ongelijkvloers kruisen",
    "put a `crossing` of one name on both, or a `flyover` if they pass at different levels",
)


def check_crossings(track: Track, findings: Findings) -> None:
    arrangement = arrange(track)
    if arrangement.rows:
        tangle = arrangement.avoided[0]
        rows = ", ".join(str(track.runs[run].name) for run in arrangement.rows)
        message = Words("in de volgorde van dit bestand: ", "in the order of this file, ") + _cross(
            track, tangle
        )
        message += Words(
            f". De tekening heeft daarom de volgorde {rows}; zet de sporen zo onder `tracks`, of ",
            f". The plan therefore has the order {rows}; list the tracks that way, or else ",
        )
        findings.warn(track.runs[tangle.joining.run].place, "IN21", message + CURE)
    for tangle in _once_for_each_pair(track)[:_MOST_WARNINGS]:
        message = _cross(track, tangle) + Words(
            ", en het bestand zegt niet hoe; ", ", and the file does not say how; "
        )
        findings.warn(track.runs[tangle.joining.run].place, "IN20", message + CURE)


def unexplained_crossings(track: Track) -> Iterator[Words]:
    """Yields each crossing that the file leaves out, and that cannot be taken for a flyover."""
    for tangle in _once_for_each_pair(track):
        if not _has_room_for_a_flyover(track, tangle):
            lack = Words(" zonder `crossing` of `flyover`", " with no `crossing` or `flyover`")
            yield _cross(track, tangle) + lack


def presumed_flyovers(track: Track) -> Iterator[Words]:
    """Yields, as an assumption, each crossing that the file leaves out and that is taken for a flyover."""
    for tangle in _once_for_each_pair(track):
        if _has_room_for_a_flyover(track, tangle):
            one, other = _names(track, tangle)
            yield Words(
                f"Waar {one.nl} en {other.nl} elkaar kruisen, ligt een fly-over. Het bestand zegt dat niet.",
                f"Where {one.en} and {other.en} cross, there is a flyover. The file does not say so.",
            )


def _once_for_each_pair(track: Track) -> list[Tangle]:
    return list({_runs(tangle): tangle for tangle in arrange(track).tangles}.values())


def _runs(tangle: Tangle) -> tuple[int, ...]:
    return tuple(sorted((tangle.joining.run, tangle.crossed.run)))


def _has_room_for_a_flyover(track: Track, tangle: Tangle) -> bool:
    """Returns whether both are tracks and not links, and one is a loop with room for its ramps."""
    runs = [track.runs[number] for number in _runs(tangle)]
    return all(run.name is not None for run in runs) and any(map(_is_a_long_loop, runs))


def _is_a_long_loop(run: Run) -> bool:
    first, last = run.elements[0], run.elements[-1]
    is_a_loop = isinstance(first, Branch) and isinstance(last, Branch)
    return is_a_loop and first.reading is not None and last.x - first.x >= RAMPS


def _cross(track: Track, tangle: Tangle) -> Words:
    one, other = _names(track, tangle)
    return Words(f"{one.nl} kruist {other.nl}", f"{one.en} crosses {other.en}")


def _names(track: Track, tangle: Tangle) -> tuple[Words, Words]:
    return _name(track.runs[tangle.joining.run]), _name(track.runs[tangle.crossed.run])


def _name(run: Run) -> Words:
    if run.name is not None:
        return Words(f"spoor {run.name}", f"track {run.name}")
    start, end = run.elements[0].name, run.elements[-1].name
    return Words(f"de verbinding van {start} naar {end}", f"the link from {start} to {end}")
