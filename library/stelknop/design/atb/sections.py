"""Cuts the track into sections: at signals, at the file's joints, and wherever else the code needs a joint.

Where the derived joints go is convention. Each point has a section to itself, so that routes which do not
conflict never share one.
"""

import math
from collections.abc import Iterator
from itertools import count, pairwise, product
from string import ascii_uppercase

from stelknop.catalogue import atb
from stelknop.design.atb.line import inwards, line_speed
from stelknop.design.atb.model import Border, End, Section
from stelknop.findings import Findings
from stelknop.station.atb import Aki, Bridge, Joint
from stelknop.station.elements import (
    Branch,
    Buffer,
    Crossing,
    Element,
    LineEnd,
    Movable,
    Point,
    Signal,
    Way,
)
from stelknop.station.model import Station
from stelknop.station.track import Spot

_REACH = atb.HICCUP_SPACING // 2  # from a point to its joints
_NEAR = 60  # a signal or joint this close to a crossing or bridge ends its section


def switch_length(speed: int, seconds: int) -> int:
    return math.ceil(speed / 3.6 * seconds)


def find_sections(station: Station, findings: Findings) -> dict[str, Section]:
    return _Cutter(station, findings).sections()


def _next(spot: Spot, way: Way) -> Spot:
    return Spot(spot.run, *divmod(4 * spot.at + spot.part + way, 4))


def _ends_a_route(a: Element, b: Element) -> bool:
    """Between two such signals lies a whole route, whose rail must be in a section however short it is."""
    signals = [e for e in (a, b) if isinstance(e, Signal) and e.kind != "distant"]
    return len(signals) == 2 and signals[0].facing == signals[1].facing


class _Cutter:
    def __init__(self, station: Station, findings: Findings) -> None:
        self.station, self.track, self.findings = station, station.track, findings
        self.cuts: dict[Spot, int] = {}  # the place of a joint on the right of this spot
        self.outside = {spot for end, _ in self.track.every(LineEnd) for spot in inwards(self.track, end)}
        self.limits: dict[Spot, str] = {}  # the line of each element at which ATB begins and ends
        self.dark: set[Spot] = set()
        self._find_limits()
        self.bare: set[Spot] = {spot for spot, _ in self.track.every(Element) if self._parts(spot)}
        for number, run in enumerate(self.track.runs):
            spots = (Spot(number, at) for at in range(len(run.elements)))
            for left, right in pairwise(spot for spot in spots if self._matters(spot)):
                self._cut_between(left, right)

    def _find_limits(self) -> None:
        track, ends = self.track, dict(self.track.every(LineEnd))
        self.limits = {
            s: end.name for s, end in ends.items() if self.station.lines[end.name].block != "automatic"
        }
        for spot, joint in track.every(Joint):
            reached = [end for end in ends if joint.limit and spot in inwards(track, end)]
            if reached:
                end = min(reached, key=lambda end: abs(track[end].x - joint.x))
                low, high = sorted((end.at, spot.at))
                self.dark.update(Spot(spot.run, at, part) for at in range(low, high) for part in range(4))
                self.limits.pop(end, None)
                self.limits[spot] = ends[end].name
            elif joint.limit:
                message = f"ATB cannot end at joint {joint.name}, which is not on the open line"
                self.findings.error(joint.place, "AT1", f"{message}; move it beyond the last point")

    def _parts(self, spot: Spot) -> bool:
        """Whether the element stands at a joint, and so in no section."""
        element = self.track[spot]
        if isinstance(element, Signal):
            return element.kind != "distant" or spot in self.outside
        return isinstance(element, Joint | LineEnd | Buffer)

    def _is_point(self, spot: Spot) -> bool:
        return isinstance(self.track[spot], Point | Branch | Crossing)

    def _matters(self, spot: Spot) -> bool:
        return spot in self.bare or self._is_point(spot) or isinstance(self.track[spot], Aki | Bridge)

    def _cut_between(self, left: Spot, right: Spot) -> None:
        a, b = self.track[left], self.track[right]
        touching = left in self.bare and right in self.bare and a.x == b.x and right.at == left.at + 1
        if touching and not _ends_a_route(a, b):
            self.bare.update(Spot(left.run, left.at, part) for part in (1, 2, 3))
        if isinstance(a, Point) and isinstance(b, Point) and a.slip == b.name:
            return
        low, high = self._loop_joint(left, right, Way.RIGHT), self._loop_joint(right, left, Way.LEFT)
        room = high - low
        if self._is_point(left) and self._is_point(right) and room < 2 * _REACH + atb.HICCUP_SPACING:
            self._cut(left, right, low + room // 2, 1)
            return
        first, last = self._wanted(left, right, room), self._wanted(right, left, room)
        if first and last and first + last + atb.HICCUP_SPACING > room:
            first, last = (first, 0) if self._is_point(left) else (0, last)
        for distance, x, part in ((first, low + first, 1), (last, high - last, 2)):
            if distance:
                self._cut(left, right, x, part)

    def _loop_joint(self, spot: Spot, other: Spot, way: Way) -> int:
        """Gives a crossing or bridge its joint on this side, and returns where the track beside it starts."""
        element, neighbour = self.track[spot], self.track[other]
        if not isinstance(element, Aki | Bridge):
            return element.x
        room = abs(self.track[Spot(spot.run, spot.at + way)].x - element.x)
        if other in self.bare and abs(neighbour.x - element.x) <= element.length // 2 + _NEAR:
            return neighbour.x
        x = element.x + way * min(element.length // 2, room if other in self.bare else room // 2)
        self.cuts[spot if way > 0 else _next(spot, way)] = x
        return x

    def _wanted(self, spot: Spot, other: Spot, room: int) -> int:
        """How far from this element it needs a joint, or 0."""
        if self._is_point(spot):
            if other in self.limits:
                return min(_REACH, room // 3)
            return _REACH * (room >= _REACH + atb.HICCUP_SPACING)
        if spot not in self.limits or Spot(spot.run, min(spot.at, other.at), 1) in self.dark:
            return 0
        length = switch_length(line_speed(self.station, self.limits[spot]), atb.SWITCH_OFF_SECONDS)
        return length * (room >= length + atb.HICCUP_SPACING)

    def _cut(self, left: Spot, right: Spot, x: int, part: int) -> None:
        elements = self.track.runs[left.run].elements
        at = next(at for at in range(left.at, right.at) if elements[at + 1].x >= x)
        self.cuts[Spot(left.run, at, part)] = x

    def _stands_for(self, spot: Spot) -> Spot:
        element = self.track[spot]
        if spot.part:
            return spot
        return (
            self.track.movable_spots[element.name] if isinstance(element, Branch) else self.track.shared(spot)
        )

    def _groups(self) -> list[list[Spot]]:
        """The spots of each section, with a point or diamond once for each run that it is in."""
        pieces: list[list[Spot]] = [[]]
        for number, run in enumerate(self.track.runs):
            for spot in (Spot(number, *divmod(i, 4)) for i in range(4 * len(run.elements) - 3)):
                if spot not in self.bare:
                    pieces[-1].append(spot)
                if spot in self.bare or spot in self.cuts:
                    pieces.append([])
            pieces.append([])
        owner: dict[Spot, list[Spot]] = {}
        for piece in pieces:
            met = {id(owner[s]): owner[s] for s in map(self._stands_for, piece) if s in owner}
            group = sorted([*piece, *(spot for other in met.values() for spot in other)])
            owner.update(dict.fromkeys(map(self._stands_for, group), group))
        return sorted({id(group): group for group in owner.values()}.values())

    def sections(self) -> dict[str, Section]:
        groups = self._groups()
        names = list(self._names(groups))
        lying = {spot: name for name, group in zip(names, groups, strict=True) for spot in group}
        sections = {}
        for name, group in zip(names, groups, strict=True):
            ends = (End(spot, way) for spot, way in product(group, Way))
            holds = self._holds(group)
            sections[name] = Section(
                name=name,
                spots=frozenset(map(self._stands_for, group)),
                ends={end: border for end in ends if (border := self._border(end, lying))},
                holds=holds,
                dark=group[0] in self.dark,
                place=holds[0].place if holds else self.track[group[0]].place,
            )
        return sections

    def _holds(self, group: list[Spot]) -> tuple[Element, ...]:
        elements = (self.track[s] for s in dict.fromkeys(map(self._stands_for, group)) if not s.part)
        return tuple(e for e in elements if isinstance(e, Movable | Crossing | Aki | Bridge))

    def _border(self, end: End, lying: dict[Spot, str]) -> Border | None:
        spot = _next(end.spot, end.way)
        if (x := self.cuts.get(min(spot, end.spot))) is not None:
            return Border(x, lying[spot], False)
        if spot not in self.bare:
            return None
        x, limit = self.track[spot].x, False
        while spot in self.bare:
            limit |= spot in self.limits
            spot = _next(spot, end.way)
        return Border(x, lying.get(spot), limit)

    def _names(self, groups: list[list[Spot]]) -> Iterator[str]:
        """As the file has it, or after its point, or else AT, BT and so on as in the text."""
        given: dict[Spot, str] = {}
        for spot, joint in self.track.every(Joint):
            if joint.section in given.values():
                self.findings.error(
                    joint.place, "AT3", f"two sections are called {joint.section}; rename one"
                )
            elif joint.section:
                while spot in self.bare:
                    spot = _next(spot, Way.RIGHT)
                given[spot] = joint.section
        taken = set(given.values())
        letters = ("".join(word) for n in count(1) for word in product(ascii_uppercase, repeat=n))
        for group in groups:
            if not (name := next((given[spot] for spot in group if spot in given), "")):
                points = [e.name for e in self._holds(group) if isinstance(e, Point | Crossing)]
                name = f"{points[0] if points else next(letters)}T"
                while name in taken:
                    name = f"{name[:-1]}'T" if points else f"{next(letters)}T"
            taken.add(name)
            yield name
