"""Finds the positions that do not keep to the order of the plan, or that lie too far from the rest."""

from bisect import bisect_right
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from stelknop.findings import Findings
from stelknop.station import limits
from stelknop.station.measure import Measure, Reading
from stelknop.station.positions import series_sample
from stelknop.station.rows import Entry, Row
from stelknop.words import Words

LOOP_CURE = (
    "an oval, a triangle or a reversing loop cannot be written whole, so cut it open and end each half in a "
    "`line`"
)

# Neighbours that are further apart than this, in metres, probably count in two series. A line may be drawn
# as far as the next station.
_JUMP = 10_000
_JUMP_TO_A_LINE_END = 30_000
_SERIES_CURE = Words(
    f"telt het in een andere reeks, zet dan {series_sample('NAAM')} bovenaan en `series: NAAM` bij elk "
    "element van die reeks",
    f"if it counts in another series of kilometres, add {series_sample()} at the top of the file, and "
    "`series: NAME` to each element of that series",
)


class _Placed(NamedTuple):
    """An entry whose position could be read."""

    entry: Entry
    x: float
    reading: Reading

    def __str__(self) -> str:
        return f"{self.entry} at {self.reading}"


def check_kilometres(rows: list[Row], measure: Measure, findings: Findings) -> None:
    """Reports positions that are far off, out of order, or all the same."""
    everything = [placed for row in rows for placed in _placed(row)]
    if not everything or (measure.surveyed and _report_metres_throughout(everything, findings)):
        return
    if measure.surveyed:
        _drop_far_off(everything, measure, findings)
    if len(everything) > 2 and len({placed.x for placed in everything}) == 1:
        message = Words(
            f"alles ligt op {everything[0].reading.words.nl}, dus elke afstand is nul; laat alle posities "
            "weg als alleen de volgorde bekend is",
            f"everything lies at {everything[0].reading}, so every distance is zero; leave out all "
            "positions if only the order is known",
        )
        findings.note(everything[0].entry.place, "IN8", message)
    for row in rows:
        known = _placed(row)
        jumps = [pair for pair in pairwise(known) if measure.surveyed and _is_jump(*pair)]
        in_order = all(left.x <= right.x for left, right in pairwise(known))
        if jumps and (in_order or _in_order_between(known, jumps)):
            _report_jump(row, *jumps[0], in_order, findings)
        elif not in_order:
            _report_order(row, known, measure, findings)


def _placed(row: Row) -> list[_Placed]:
    return [_Placed(e, e.metres, e.reading) for e in row.entries if e.metres is not None and e.reading]


def _km(metres: float) -> str:
    return f"{metres / 1000:.3f}"


def _report_metres_throughout(everything: list[_Placed], findings: Findings) -> bool:
    """Reports a file that has metres where kilometres belong, and returns whether this is one."""
    positions = [placed.x for placed in everything]
    if max(positions) - min(positions) <= limits.SPAN_KM * 1000 or any(x % 1000 for x in positions):
        return False
    first = next(placed for placed in everything if placed.x)
    metres = first.reading.value
    message = f"the positions in this file look like metres, since they span over {limits.SPAN_KM} km"
    cure = f"write kilometres throughout: {_km(metres)} for {metres:.0f}"
    findings.error(first.entry.place, "IN8", f"{message}; {cure}")
    return True


def _drop_far_off(everything: list[_Placed], measure: Measure, findings: Findings) -> None:
    """Reports each position that is far from the rest, and takes it out of the further checks."""
    positions = [placed.x for placed in everything]
    middle = median_low([x for x in positions if x % 1000] or positions)
    for entry, x, _ in everything:
        if fault := far_off(x, middle, measure):
            entry.metres = None
            if entry.kind != "branch":
                findings.error(entry.place, "IN8", f"{entry} {fault}")


def far_off(x: float, middle: float, measure: Measure) -> str | None:
    """Returns what to say of a place that cannot be in the same station as `middle`, or else None."""
    span = limits.SPAN_KM * 1000
    if abs(x - middle) <= span:
        return None
    km = measure.km(x)
    if x % 1000 == 0 and abs(x / 1000 - middle) <= span:
        return f"is at km {km:.0f}, which looks like metres; write kilometres: {_km(km)}"
    return f"is at km {km:.3f}, over {limits.SPAN_KM} km from the rest; correct it, or {_SERIES_CURE.en}"


def _is_jump(left: _Placed, right: _Placed) -> bool:
    most = _JUMP_TO_A_LINE_END if "line" in (left.entry.kind, right.entry.kind) else _JUMP
    return abs(right.x - left.x) > most


def _in_order_between(known: list[_Placed], jumps: list[tuple[_Placed, _Placed]]) -> bool:
    """Returns whether one jump explains the disorder: on each side of it, the row keeps to one direction."""
    cut = known.index(jumps[0][1])
    sides = ([placed.x for placed in side] for side in (known[:cut], known[cut:]))
    return len(jumps) == 1 and all(xs in (sorted(xs), sorted(xs, reverse=True)) for xs in sides)


def _report_jump(row: Row, left: _Placed, right: _Placed, in_order: bool, findings: Findings) -> None:
    near, far = (right, left) if right.entry.kind == "branch" else (left, right)
    distance = f"{abs(right.x - left.x) / 1000:.0f} km"
    message = Words(
        f"{far.entry.name} op {far.reading.words.nl} ligt {distance} van {near.entry.name}; ",
        f"{far} lies {distance} from {near}, its neighbour on {row}; ",
    )
    if in_order:
        findings.warn(far.entry.place, "IN18", message + _SERIES_CURE)
    else:
        findings.error(far.entry.place, "IN9", f"{message.en}correct the km, or {_SERIES_CURE.en}")


def _report_order(row: Row, known: list[_Placed], measure: Measure, findings: Findings) -> None:
    # A branch counts twice: its km is its point's, so that of its neighbour is the likelier mistake.
    known = [each for each in known for _ in range(2 if each.entry.kind == "branch" else 1)]
    xs = [placed.x for placed in known]
    loop = f". If the track turns back on itself: {LOOP_CURE}"
    if xs == sorted(xs, reverse=True):
        message = (
            f"{row} is out of order: it goes from {known[0].reading} to {known[-1].reading}, but "
            f"{_trend(known[-1].reading, measure)}; list it from left to right"
        )
        has_branch = any(placed.entry.kind == "branch" for placed in known)
        findings.error(row.place, "IN9", message + (loop if has_branch else ""))
        return
    kept = _longest_in_order(xs)
    for at in sorted(set(range(len(xs))) - set(kept)):
        following = bisect_right(kept, at)
        too_low = following > 0 and xs[kept[following - 1]] > xs[at]
        wrong = known[at]
        other = known[kept[following - 1 if too_low else following]]
        message = (
            f"{wrong} is out of order: it is listed {'after' if too_low else 'before'} {other}, and "
            f"{_trend(wrong.reading, measure)}; correct the {wrong.reading.unit}, or move it in the list"
        )
        if wrong.entry.kind == "line" and wrong.reading.unit == "km" and not wrong.reading.series:
            message += f"; {_SERIES_CURE.en}"  # a branch line often counts from its own zero
        has_branch = "branch" in (wrong.entry.kind, other.entry.kind)
        findings.error(wrong.entry.place, "IN9", message + (loop if has_branch else ""))


def _trend(reading: Reading, measure: Measure) -> str:
    """Returns which way the figures run in the series of this reading."""
    figures = "kilometres" if reading.unit == "km" else "centimetres"
    if reading.series:
        series = measure.series[reading.series]
        return f"series {reading.series} has `runs: {series.runs}` from left to right"
    return f"{figures} {'rise' if measure.sign > 0 else 'fall'} from left to right in this file"


def _longest_in_order(xs: list[float]) -> list[int]:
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
