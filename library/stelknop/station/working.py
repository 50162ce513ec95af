"""Settles how each point and derailer is worked, locked and coupled."""

from collections.abc import Mapping
from functools import partial

from stelknop.findings import Findings
from stelknop.hints import unknown
from stelknop.station.coupling import coupled_groups
from stelknop.station.rows import Entry, Row
from stelknop.words import Words


def settle_working(rows: list[Row], points: Mapping[str, Entry], findings: Findings) -> None:
    """Fills in `worked` and `lock` where the file leaves them out."""
    for point in points.values():
        _settle(point, "central", "key", findings)
    going_right = {row.entries[0].name for row in rows if row.entries and row.entries[0].kind == "branch"}
    for row in rows:
        on_the_left = _guarded(row.entries, points, going_right, leftwards=True)
        on_the_right = _guarded(row.entries, points, going_right, leftwards=False)
        for entry, left, right in zip(row.entries, on_the_left, on_the_right, strict=True):
            if entry.kind == "derailer":
                nearest = min(filter(None, (left, right)), key=partial(_metres_apart, entry), default=None)
                _settle_derailer(entry, nearest, findings)
    _settle_couplings(rows, points, findings)


def _settle_derailer(derailer: Entry, guarded: Entry | None, findings: Findings) -> None:
    """Gives a derailer the defaults that follow from the point that it guards."""
    point = guarded.given if guarded else {}
    by_hand = derailer.given.get("lock") or point.get("worked") == "hand"
    lock = "grendel" if point.get("lock") == "grendel" else "key"
    from_the_post = "motor" if point.get("worked") == "motor" else "central"
    _settle(derailer, "hand" if by_hand else from_the_post, lock, findings)


def _settle(entry: Entry, default_worked: str, default_lock: str, findings: Findings) -> None:
    lock = entry.given.get("lock")
    entry.given["worked"] = entry.given.get("worked") or default_worked
    if entry.given["worked"] == "hand":
        entry.given["lock"] = lock or default_lock
        return
    entry.given["lock"] = None
    if lock not in (None, "none"):
        noun = "ontspoorblok" if entry.kind == "derailer" else "wissel"
        how = Words("wordt centraal bediend", "is worked centrally")
        if entry.given["worked"] == "clamped":
            how = Words("is geklemd", "is clamped")
        message = Words(
            f"{noun} {entry.name or 'zonder naam'} {how.nl}, dus `lock: {lock}` doet niets; "
            "schrijf `worked: hand`, of haal het slot weg",
            f"{entry} {how.en}, so `lock: {lock}` has no effect; write `worked: hand`, or take out the lock",
        )
        findings.warn(entry.place, "IN15", message)


def _settle_couplings(rows: list[Row], points: Mapping[str, Entry], findings: Findings) -> None:
    """Checks each `coupled` that names a partner, and that what is coupled is worked and locked alike."""
    entries = [entry for row in rows for entry in row.entries]
    movables = {e.name: e for e in entries if e.name and e.kind in ("point", "derailer")}
    all_read = all(entry.kind and entry.name for entry in entries)
    _give_partners_to_slip_halves(rows, points, findings)
    for name, entry in movables.items():
        partner = entry.given.get("coupled")
        if not isinstance(partner, str):
            continue
        if partner == name:
            findings.error(entry.place, "IN15", f"{entry} is coupled to itself; name the other point")
        elif partner not in movables:
            if all_read:
                others = (other for other in movables if other != name)
                findings.error(entry.place, "IN15", unknown("point or derailer", partner, others))
        elif movables[partner].given.get("coupled") is False:
            message = f"{entry} is coupled to {partner}, which has `coupled: false`; take out one of the two"
            findings.error(entry.place, "IN15", message)
        elif "derailer" in (entry.kind, movables[partner].kind):
            _check_alike(entry, movables[partner], findings)
    groups = coupled_groups({name: entry.given.get("coupled", True) for name, entry in movables.items()})
    firsts: dict[str, Entry] = {}
    for name, point in points.items():
        _check_alike(point, firsts.setdefault(groups[name][0], point), findings)


def _give_partners_to_slip_halves(rows: list[Row], points: Mapping[str, Entry], findings: Findings) -> None:
    """Lets `coupled: NAME` on a slip count for one half: the one whose branch leads to that point."""
    rows_of_branch = {e.name: row for row in rows for e in row.entries if e.kind == "branch"}

    def leads_to(half: str, partner: str) -> bool:
        row = rows_of_branch.get(half)
        return row is not None and any(entry.name == partner for entry in row.entries)

    for name, half in points.items():
        partner = half.given.get("coupled")
        twin = half.given.get("slip")
        if twin is None or not isinstance(partner, str) or partner == twin:
            continue
        if partner == name or not leads_to(name, partner):
            del half.given["coupled"]
            if partner != name and not leads_to(twin, partner):
                message = (
                    f"neither branch of this slip leads to {partner}, so it is not clear which half is "
                    f"coupled; give {partner} a `coupled` that names the half"
                )
                findings.error(half.place, "IN15", message)


def _check_alike(entry: Entry, first: Entry, findings: Findings) -> None:
    """Reports two coupled points, such as 1A and 1B, that are not worked and locked alike."""
    unlike = [key for key in ("worked", "lock") if entry.given.get(key) != first.given.get(key)]
    if unlike:
        message = f"{entry} is coupled to {first} on line {first.place.line}, but its `{unlike[0]}` differs"
        findings.error(entry.place, "IN15", f"{message}; give both the same, or write `coupled: false`")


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


def _metres_apart(one: Entry, other: Entry) -> float:
    return abs((one.metres or 0) - (other.metres or 0))
