"""Settles how each point and derailer is worked and locked."""

import re
from collections.abc import Mapping
from functools import partial

from stelknop.findings import Findings
from stelknop.station.rows import Entry, Row


def settle_working(rows: list[Row], points: Mapping[str, Entry], findings: Findings) -> None:
    """Fills in `worked` and `lock` where the file leaves them out."""
    for point in points.values():
        _settle(point, "central", "key", findings)
    _check_coupled(points, findings)
    starts = {row.entries[0].name for row in rows if row.entries and row.entries[0].kind == "branch"}
    for row in rows:
        guarded = _guarded(row.entries, points, starts, True), _guarded(row.entries, points, starts, False)
        for entry, *sides in zip(row.entries, *guarded, strict=True):
            if entry.kind == "derailer":
                guards = min(filter(None, sides), key=partial(_apart, entry), default=None)
                by_hand = entry.given.get("lock") or (guards and guards.given["worked"] == "hand")
                shared = "grendel" if guards and guards.given["lock"] == "grendel" else "key"
                _settle(entry, "hand" if by_hand else "central", shared, findings)


def _settle(entry: Entry, default: str, default_lock: str, findings: Findings) -> None:
    lock = entry.given.get("lock")
    if entry.given.setdefault("worked", default) == "hand":
        entry.given["lock"] = lock or default_lock
        return
    entry.given["lock"] = None
    if lock not in (None, "none"):
        message = f"{entry} is worked centrally, so `lock: {lock}` has no effect"
        findings.warn(entry.place, "IN15", f"{message}; add `worked: hand`, or take out the lock")


def _check_coupled(points: Mapping[str, Entry], findings: Findings) -> None:
    firsts: dict[str, Entry] = {}
    for name, point in points.items():
        if re.fullmatch(r"[0-9]+[A-Z]", name):
            first = firsts.setdefault(name[:-1], point)
            if key := next((key for key in ("worked", "lock") if point.given[key] != first.given[key]), None):
                message = f"{point} is coupled to {first} on line {first.place.line}, but its `{key}` differs"
                findings.error(point.place, "IN15", f"{message}; give both the same, or number them apart")


def _guarded(
    entries: list[Entry], points: Mapping[str, Entry], starts: set[str | None], leftwards: bool
) -> list[Entry | None]:
    """For each entry, the next point on one side, if a wagon that rolls that way would trail through it."""
    found: list[Entry | None] = []
    point = None
    for entry in entries if leftwards else reversed(entries):
        if entry.kind == "branch" or (entry.kind == "point" and (entry.name in starts) == leftwards):
            point = points.get(entry.name or "")
        elif entry.kind == "point":
            point = None
        found.append(point)
    return found if leftwards else found[::-1]


def _apart(one: Entry, other: Entry) -> int:
    return abs((one.metres or 0) - (other.metres or 0))
