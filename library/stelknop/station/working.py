"""Settles how each point and derailer is worked and locked."""

import re
from collections.abc import Mapping
from functools import partial

from stelknop.findings import Findings
from stelknop.station.rows import Entry, Row
from stelknop.words import Words


def settle_working(rows: list[Row], points: Mapping[str, Entry], findings: Findings) -> None:
    """Fills in `worked` and `lock` where the file leaves them out."""
    for point in points.values():
        _settle(point, "central", "key", findings)
    _check_coupled(points, findings)
    going_right = {row.entries[0].name for row in rows if row.entries and row.entries[0].kind == "branch"}
    for row in rows:
        on_the_left = _guarded(row.entries, points, going_right, leftwards=True)
        on_the_right = _guarded(row.entries, points, going_right, leftwards=False)
        for entry, left, right in zip(row.entries, on_the_left, on_the_right, strict=True):
            if entry.kind == "derailer":
                nearest = min(filter(None, (left, right)), key=partial(_metres_apart, entry), default=None)
                _settle_derailer(entry, nearest, findings)


def _settle_derailer(derailer: Entry, guarded: Entry | None, findings: Findings) -> None:
    """Gives a derailer the defaults that follow from the point that it guards."""
    point = guarded.given if guarded else {}
    by_hand = derailer.given.get("lock") or point.get("worked") == "hand"
    lock = "grendel" if point.get("lock") == "grendel" else "key"
    _settle(derailer, "hand" if by_hand else "central", lock, findings)


def _settle(entry: Entry, default_worked: str, default_lock: str, findings: Findings) -> None:
    lock = entry.given.get("lock")
    entry.given["worked"] = entry.given.get("worked") or default_worked
    if entry.given["worked"] == "hand":
        entry.given["lock"] = lock or default_lock
        return
    entry.given["lock"] = None
    if lock not in (None, "none"):
        noun = "ontspoorblok" if entry.kind == "derailer" else "wissel"
        message = Words(
            f"{noun} {entry.name or 'zonder naam'} wordt centraal bediend, dus `lock: {lock}` doet niets; "
            "voeg `worked: hand` toe, of haal het slot weg",
            f"{entry} is worked centrally, so `lock: {lock}` has no effect; "
            "add `worked: hand`, or take out the lock",
        )
        findings.warn(entry.place, "IN15", message)


def _check_coupled(points: Mapping[str, Entry], findings: Findings) -> None:
    """Reports coupled points, such as 1A and 1B, that are not worked and locked alike."""
    firsts: dict[str, Entry] = {}
    for name, point in points.items():
        if not re.fullmatch(r"[0-9]+[A-Z]", name):
            continue
        first = firsts.setdefault(name[:-1], point)
        unlike = [key for key in ("worked", "lock") if point.given[key] != first.given[key]]
        if unlike:
            message = (
                f"{point} is coupled to {first} on line {first.place.line}, but its `{unlike[0]}` differs"
            )
            findings.error(point.place, "IN15", f"{message}; give both the same, or number them apart")


def _guarded(
    entries: list[Entry], points: Mapping[str, Entry], going_right: set[str | None], *, leftwards: bool
) -> list[Entry | None]:
    """Returns, for each entry, the next point on one side if a wagon that rolls that way would trail it.

    `going_right` has the names of the points whose branch goes to the right.
    """
    found: list[Entry | None] = []
    point = None
    for entry in entries if leftwards else reversed(entries):
        if entry.kind == "branch" or (entry.kind == "point" and (entry.name in going_right) == leftwards):
            point = points.get(entry.name or "")
        elif entry.kind == "point":
            point = None
        found.append(point)
    return found if leftwards else found[::-1]


def _metres_apart(one: Entry, other: Entry) -> int:
    return abs((one.metres or 0) - (other.metres or 0))
