"""Checks that the rows join up: their ends, names, branches, diamonds, flyovers and slips."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from stelknop.findings import Findings
from stelknop.hints import nearest, suggest
from stelknop.station.elements import Way
from stelknop.station.kilometres import LOOP_CURE
from stelknop.station.options import Line
from stelknop.station.rows import Entry, Row

_ENDS = ("line", "buffer", "branch")
_SHARES_NAMES_WITH = {"derailer": "point", "buffer": "signal"}
_SUGGESTIONS = 50  # each one compares with every name, which a file with thousands of faults cannot afford


class Joints:
    """Where an entry could not be read, what only follows from that is left unsaid."""

    def __init__(self, rows: list[Row], findings: Findings) -> None:
        self.rows = rows
        self.error = findings.error
        self.named: dict[str, dict[str, list[tuple[Row, Entry]]]] = defaultdict(dict)
        self.unread: set[str | None] = set()
        for row in rows:
            for entry in row.entries:
                if entry.kind is None or entry.name is None:
                    self.unread.add(entry.kind)
                else:
                    group = _SHARES_NAMES_WITH.get(entry.kind, entry.kind)
                    self.named[group].setdefault(entry.name, []).append((row, entry))
        self.points = {name: entry for name, entry in self._first("point") if entry.kind == "point"}

    def check(self) -> None:
        for row in self.rows:
            self._ends(row)
        self._names()
        self._branches()
        self._slips()
        self._on_two_rows("crossing")
        self._on_two_rows("flyover")

    def _first(self, group: str) -> Iterator[tuple[str, Entry]]:
        return ((name, found[0][1]) for name, found in self.named[group].items())

    def _all_read(self, kind: str) -> bool:
        return not self.unread & {None, kind}

    def _ends(self, row: Row) -> None:
        if len(row.entries) < 2:
            if all(entry.kind for entry in row.entries):
                self.error(
                    row.place, "IN11", f"{row} needs two ends; give it a line, buffer or branch at each"
                )
            return
        first, *middle, last = row.entries
        if all(entry.kind not in (None, "boundary", *_ENDS) for entry in (first, last)):
            message = f"{row} has no ends; put a line, buffer or branch before {first} and after {last}"
            self.error(first.place, "IN11", f"{message}. If it is a closed circle: {LOOP_CURE}")
            first = last = Entry(row.place)
        for entry, side in ((first, Way.LEFT), (last, Way.RIGHT)):
            yard_lies_beyond = entry.kind == "boundary" and entry.given.get("yard", side) == side
            if entry.kind and entry.kind not in _ENDS and not yard_lies_beyond:
                verb, where = ("starts", "before") if side == Way.LEFT else ("ends", "after")
                message = f"{row} {verb} with {entry}; put a line, buffer or branch {where} it"
                self.error(entry.place, "IN11", message)
        for entry in middle:
            if entry.kind in _ENDS:
                message = f"{entry} is an end, but stands in the middle of {row}"
                self.error(entry.place, "IN11", f"{message}; put it first or last, or start another track")

    def _names(self) -> None:
        for group, names in self.named.items():
            if group in ("branch", "crossing", "flyover", "boundary", "barrier", "aki", "bridge"):
                continue
            for found in names.values():
                first, *others = (entry for _, entry in found)
                if group == "line" and others and self._double_line(found[0], found[1]):
                    others.pop(0)
                cure = "rename one of them"
                if group == "line":
                    cure += ", or make a double line of one `traffic: in` end and one `traffic: out` end"
                for entry in others:
                    message = f"duplicate name: {entry} is named like {first} on line {first.place.line}"
                    self.error(entry.place, "IN10", f"{message}; {cure}")

    def _double_line(self, one: tuple[Row, Entry], two: tuple[Row, Entry]) -> bool:
        if {entry.given.get("traffic") for _, entry in (one, two)} != {"in", "out"}:
            return False
        if _is_first(*one) != _is_first(*two):
            message = (
                f"the two ends of {two[1]} lie on opposite sides of the plan; give each side its own name"
            )
            self.error(two[1].place, "IN10", message)
        return True

    def _branches(self) -> None:
        branches = self.named["branch"]
        bare = [name for name in self.points if name not in branches]
        meant = set()
        stray = [(name, entry) for name, entry in self._first("branch") if name not in self.points]
        for count, (name, entry) in enumerate(stray if self._all_read("point") else ()):
            match = nearest(name, bare) if count < _SUGGESTIONS else None
            match = match or (bare[0] if len(bare) == len(stray) == 1 else None)
            meant.add(match)
            cure = f"did you mean `{match}`?" if match else f"put `point: {name}` on the track that it leaves"
            self.error(entry.place, "IN12", f"branch {name} has no point; {cure}")
        for name in bare if self._all_read("branch") else ():
            if name not in meant:
                message = (
                    f"point {name} has no branch; start or end a track or link with `{{branch: {name}}}`"
                )
                self.error(self.points[name].place, "IN12", message)
        for name, ((first_row, first), *others) in branches.items():
            for row, entry in others:
                if row is first_row:
                    message = f"{row} leaves point {name} and comes back to it, as a reversing loop does"
                    self.error(entry.place, "IN9", f"{message}; {LOOP_CURE}")
                else:
                    message = f"point {name} already has a branch, on line {first.place.line}"
                    self.error(entry.place, "IN12", f"{message}; add a point for this one")

    def _slips(self) -> None:
        seen = set()
        for name, point in self.points.items():
            if (other := point.given.get("slip")) is None:
                continue
            seen.add(name)
            goes_right = other in seen
            for row, branch in self.named["branch"].get(name, [])[:1]:
                if _is_first(row, branch) != goes_right:
                    half, way, end = ("second", "right", "first") if goes_right else ("first", "left", "last")
                    message = f"{name} is the {half} point of its slip, so its branch goes {way}"
                    cure = f"put it {end} on its track or link, or swap the slip's names"
                    self.error(branch.place, "IN14", f"{message}; {cure}")

    def _on_two_rows(self, kind: str) -> None:
        """Checks the diamonds or the flyovers, of which each stands on two rows at one kilometre."""
        for name, ((row, first), *others) in self.named[kind].items():
            if not others:
                if self._all_read(kind):
                    message = f"{kind} {name} stands on one track only; add it to the one that crosses here"
                    self.error(first.place, "IN13", message)
                continue
            other_row, second = others[0]
            if other_row is row:
                message = f"{kind} {name} stands twice on {row}; move one to the track that crosses it"
                self.error(second.place, "IN13", message)
            elif first.metres != second.metres and None not in (first.metres, second.metres):
                message = f"{kind} {name} has another km on line {first.place.line}; give both the same"
                self.error(second.place, "IN13", message)
            for _, entry in others[1:]:
                message = f"{kind} {name} already stands on two tracks; rename this one"
                self.error(entry.place, "IN13", message)

    def check_lines(self, lines: Mapping[str, Line]) -> None:
        ends = self.named["line"]
        for count, name in enumerate(name for name in lines if name not in ends and self._all_read("line")):
            cure = suggest(name, ends if count < _SUGGESTIONS else ())
            self.error(lines[name].place, "IN16", f"no track ends in line {name}; {cure}")


def _is_first(row: Row, entry: Entry) -> bool:
    return row.entries[0] is entry
