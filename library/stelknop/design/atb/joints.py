"""Where the insulated joints lie: at signals, at the file's joints, and wherever else the code needs one.

Where the derived joints go is convention. Each point has a section to itself, so that routes which do not
conflict never share one.
"""

from dataclasses import dataclass, field
from itertools import pairwise

from stelknop.catalogue import atb
from stelknop.design.atb.line import SPOTS_PER_ELEMENT, inwards, line_speed, spots_between
from stelknop.findings import Findings
from stelknop.station.atb import Aki, Bridge, Joint
from stelknop.station.elements import Boundary, Branch, Buffer, Crossing, Element, LineEnd, Point, Signal, Way
from stelknop.station.model import Station
from stelknop.station.track import Spot

_POINT_TO_JOINT = atb.HICCUP_SPACING // 2  # The metres from a point to its joints.
_NEAR = 60  # A signal or joint within this many metres of an AKI or a bridge ends its section.


@dataclass
class Joints:
    """How the track is cut up."""

    # The spots that lie in no section: elements that stand at a joint, and track of no length between them.
    between: set[Spot] = field(default_factory=set)
    # The derived joints, each by the spot on its left, with its place in metres.
    derived: dict[Spot, int] = field(default_factory=dict)
    # The elements at which ATB begins and ends, each with its line.
    limits: dict[Spot, str] = field(default_factory=dict)
    # The spots beyond those limits.
    dark: set[Spot] = field(default_factory=set)


def find_joints(station: Station, findings: Findings) -> Joints:
    return _Cutter(station, findings).cut()


def next_spot(spot: Spot, way: Way) -> Spot:
    """Returns the spot beside this one in its run. At the end of a run, that spot does not exist."""
    at, part = divmod(SPOTS_PER_ELEMENT * spot.at + spot.part + way, SPOTS_PER_ELEMENT)
    return Spot(spot.run, at, part)


def _bound_a_route(one: Element, other: Element) -> bool:
    """Returns whether a whole route lies between two elements. Its rail needs a section, however short."""
    if not isinstance(one, Signal) or not isinstance(other, Signal):
        return False
    return one.facing == other.facing and "distant" not in (one.kind, other.kind)


class _Cutter:
    """Places the joints of one station."""

    def __init__(self, station: Station, findings: Findings) -> None:
        self.station = station
        self.track = station.track
        self.findings = findings
        self.joints = Joints()
        self.line_ends = dict(self.track.every(LineEnd))
        self.open_line = {end: set(inwards(self.track, end)) for end in self.line_ends}

    def cut(self) -> Joints:
        self._find_limits()
        self.joints.between.update(spot for spot, _ in self.track.every(Element) if self._is_at_joint(spot))
        for number, run in enumerate(self.track.runs):
            spots = (Spot(number, at) for at in range(len(run.elements)))
            for left, right in pairwise(spot for spot in spots if self._affects_joints(spot)):
                self._cut_between(left, right)
        return self.joints

    def _find_limits(self) -> None:
        """Lets ATB end at each joint marked `limit`, or else where a line without automatic block does."""
        for spot, end in self.line_ends.items():
            if self.station.lines[end.name].block != "automatic":
                self.joints.limits[spot] = end.name
        for spot, joint in self.track.every(Joint):
            if joint.limit:
                self._move_limit_to(spot, joint)

    def _move_limit_to(self, spot: Spot, joint: Joint) -> None:
        ends = [end for end, spots in self.open_line.items() if spot in spots]
        if not ends:
            self.findings.error(
                joint.place,
                "AT1",
                f"ATB cannot end at joint {joint.name}, which is not on the open line; "
                "move it beyond the last point",
            )
            return
        nearest = min(ends, key=lambda end: abs(self.track[end].x - joint.x))
        self.joints.dark.update(spots_between(nearest, spot))
        self.joints.limits.pop(nearest, None)
        self.joints.limits[spot] = self.line_ends[nearest].name

    def _is_at_joint(self, spot: Spot) -> bool:
        """Returns whether the element stands at a joint. A distant does only on the open line."""
        element = self.track[spot]
        if isinstance(element, Signal):
            return element.kind != "distant" or any(spot in spots for spots in self.open_line.values())
        return isinstance(element, Joint | LineEnd | Buffer | Boundary)

    def _is_point(self, spot: Spot) -> bool:
        return isinstance(self.track[spot], Point | Branch | Crossing)

    def _affects_joints(self, spot: Spot) -> bool:
        needs_a_loop = isinstance(self.track[spot], Aki | Bridge)
        return spot in self.joints.between or self._is_point(spot) or needs_a_loop

    def _cut_between(self, left: Spot, right: Spot) -> None:
        """Places the joints between two elements that affect them, with no such element in between."""
        first = self.track[left]
        second = self.track[right]
        both_at_joints = left in self.joints.between and right in self.joints.between
        touching = right.at == left.at + 1 and first.x == second.x
        if both_at_joints and touching and not _bound_a_route(first, second):
            self.joints.between.update(spots_between(left, right))
        if isinstance(first, Point) and isinstance(second, Point) and first.slip == second.name:
            return

        start = self._end_loop(left, right, Way.RIGHT)
        stop = self._end_loop(right, left, Way.LEFT)
        room = stop - start
        if self._is_point(left) and self._is_point(right) and room < 2 * _POINT_TO_JOINT + atb.HICCUP_SPACING:
            self._add_joint(left, right, start + room // 2, after_third=1)
            return
        from_left = self._distance_to_joint(left, right, room)
        from_right = self._distance_to_joint(right, left, room)
        if from_left and from_right and from_left + from_right + atb.HICCUP_SPACING > room:
            # The section between the two joints would be too short. Only one is kept, a point's by choice.
            if self._is_point(left):
                from_right = 0
            else:
                from_left = 0
        if from_left:
            self._add_joint(left, right, start + from_left, after_third=1)
        if from_right:
            self._add_joint(left, right, stop - from_right, after_third=2)

    def _end_loop(self, spot: Spot, other: Spot, way: Way) -> int:
        """Gives an AKI or a bridge its joint towards `other`. Returns where the track beside it starts."""
        element = self.track[spot]
        if not isinstance(element, Aki | Bridge):
            return element.x
        other_at_joint = other in self.joints.between
        if other_at_joint and abs(self.track[other].x - element.x) <= element.length // 2 + _NEAR:
            return self.track[other].x
        room = abs(self.track[Spot(spot.run, spot.at + way)].x - element.x)
        x = element.x + way * min(element.length // 2, room if other_at_joint else room // 2)
        self.joints.derived[spot if way == Way.RIGHT else next_spot(spot, way)] = x
        return x

    def _distance_to_joint(self, spot: Spot, other: Spot, room: int) -> int:
        """Returns how far from this element, towards `other`, it needs a joint. Returns 0 for none."""
        limits = self.joints.limits
        if self._is_point(spot):
            if other in limits:
                return min(_POINT_TO_JOINT, room // 3)
            wanted = _POINT_TO_JOINT
        elif spot in limits and Spot(spot.run, min(spot.at, other.at), 1) not in self.joints.dark:
            wanted = atb.switch_length(line_speed(self.station, limits[spot]), atb.SWITCH_OFF_SECONDS)
        else:
            return 0
        return wanted if room >= wanted + atb.HICCUP_SPACING else 0

    def _add_joint(self, left: Spot, right: Spot, x: int, *, after_third: int) -> None:
        """Adds a joint at `x`, after the first or second third of the track between the elements there."""
        elements = self.track.runs[left.run].elements
        at = next(at for at in range(left.at, right.at) if elements[at + 1].x >= x)
        self.joints.derived[Spot(left.run, at, after_third)] = x
