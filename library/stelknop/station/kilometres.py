"""Finds which way the kilometres run, and what does not keep to it."""

from bisect import bisect_right
from collections.abc import Mapping
from itertools import pairwise
from statistics import median_low

from stelknop.findings import Findings
from stelknop.station import limits
from stelknop.station.rows import Entry, Row
from stelknop.words import Words

LOOP_CURE = "a reversing loop cannot be written, so cut it and end each half in a `line`"


def km(metres: int) -> str:
    return f"{metres / 1000:.3f}"


def check_kilometres(rows: list[Row], points: Mapping[str, Entry], findings: Findings) -> int:
    """Gives each branch its point's position. Returns 1 if kilometres rise to the right, -1 if they fall."""
    entries = [entry for row in rows for entry in row.entries]
    _check_scale(entries, findings)
    for entry in entries:
        if entry.kind == "branch" and entry.name and entry.name in points:
            entry.metres = points[entry.name].metres
    placed = [[(entry, entry.metres) for entry in row.entries if entry.metres is not None] for row in rows]
    sign = _direction([[metres for _, metres in known] for known in placed])
    for row, known in zip(rows, placed, strict=True):
        _check_order(row, known, sign, findings)
    return sign


def _direction(rows: list[list[int]]) -> int:
    """Returns 1 if most steps between neighbours rise, and -1 if most fall. The first step breaks a tie."""
    steps = [1 if right > left else -1 for row in rows for left, right in pairwise(row) if left != right]
    if sum(steps) == 0:
        return steps[0] if steps else 1
    return 1 if sum(steps) > 0 else -1


def _check_scale(entries: list[Entry], findings: Findings) -> None:
    """Reports metres that were given for kilometres, and takes them out of the further checks."""
    known = [(entry, entry.metres) for entry in entries if entry.metres is not None]
    if not known:
        return
    positions = [metres for _, metres in known]
    span = limits.SPAN_KM * 1000
    if max(positions) - min(positions) > span and all(metres % 1000 == 0 for metres in positions):
        entry, metres = next((entry, metres) for entry, metres in known if metres)
        message = f"the positions in this file look like metres, since they span over {limits.SPAN_KM} km"
        cure = f"write kilometres throughout: {km(metres // 1000)} for {metres // 1000}"
        findings.error(entry.place, "IN8", f"{message}; {cure}")
        return
    middle = median_low([metres for metres in positions if metres % 1000] or positions)
    for entry, metres in known:
        if fault := far_off(metres, middle):
            findings.error(entry.place, "IN8", f"{entry} {fault}")
            entry.metres = None
    if min(positions) < 0:
        entry = next(entry for entry, metres in known if metres < 0)
        warning = Words(
            "kilometers onder nul worden zonder minteken afgedrukt; tel bij alle een rond getal op",
            "kilometres below zero are printed without their sign; add a round number to all of them",
        )
        findings.warn(entry.place, "IN8", warning)


def far_off(metres: int, middle: int) -> str | None:
    """Returns what to say of a position that cannot be in the same station as `middle`, or else None."""
    span = limits.SPAN_KM * 1000
    if abs(metres - middle) <= span:
        return None
    if metres % 1000 == 0 and abs(metres // 1000 - middle) <= span:
        return f"is at km {metres // 1000}, which looks like metres; write kilometres: {km(metres // 1000)}"
    return f"is at km {km(metres)}, over {limits.SPAN_KM} km from the rest; correct it, in kilometres"


def _check_order(row: Row, known: list[tuple[Entry, int]], sign: int, findings: Findings) -> None:
    """Reports the entries that are out of order. `known` has those with a position, each with its metres."""
    # A branch counts twice: its km is its point's, so that of its neighbour is the likelier mistake.
    known = [each for each in known for _ in range(2 if each[0].kind == "branch" else 1)]
    xs = [sign * metres for _, metres in known]
    if xs == sorted(xs):
        return
    trend = f"kilometres {'rise' if sign > 0 else 'fall'} from left to right in this file"
    loop = f". If the track turns back on itself: {LOOP_CURE}"
    if not any(entry.kind == "branch" for entry, _ in known):
        loop = ""
    if xs == sorted(xs, reverse=True):
        message = (
            f"{row} is out of order: it goes from km {km(known[0][1])} to {km(known[-1][1])}, but {trend}"
        )
        findings.error(row.place, "IN9", f"{message}; list it from left to right{loop}")
        return
    kept = _longest_in_order(xs)
    for at in sorted(set(range(len(xs))) - set(kept)):
        following = bisect_right(kept, at)
        too_low = following > 0 and xs[kept[following - 1]] > xs[at]
        entry, metres = known[at]
        other, other_metres = known[kept[following - 1 if too_low else following]]
        message = (
            f"{entry} at km {km(metres)} is out of order: it is listed {'after' if too_low else 'before'} "
            f"{other} at km {km(other_metres)}, and {trend}; correct the km, or move it in the list"
        )
        findings.error(entry.place, "IN9", message + (loop if "branch" in (entry.kind, other.kind) else ""))


def _longest_in_order(xs: list[int]) -> list[int]:
    """Returns the indices of a longest subsequence that never falls. The others get the blame."""
    tails: list[int] = []  # for each length, the index that ends the best subsequence of that length
    before: list[int] = []
    for at, x in enumerate(xs):
        length = bisect_right(tails, x, key=xs.__getitem__)
        before.append(tails[length - 1] if length else -1)
        tails[length : length + 1] = [at]
    kept = [tails[-1]]
    while before[kept[-1]] >= 0:
        kept.append(before[kept[-1]])
    return kept[::-1]
