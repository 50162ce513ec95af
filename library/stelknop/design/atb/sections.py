"""The sections between the insulated joints, and their names (AT3)."""

from collections.abc import Iterator, Mapping
from itertools import count, product
from string import ascii_uppercase

from stelknop.design.atb.joints import Joints, find_joints, next_spot
from stelknop.design.atb.line import spots_between
from stelknop.design.atb.model import Border, End, Section, relay_prefix
from stelknop.findings import Findings
from stelknop.station.atb import Aki, Bridge, Joint
from stelknop.station.elements import Branch, Crossing, Element, Movable, Point, Way
from stelknop.station.model import Station
from stelknop.station.track import Spot, Track

# The spots of one section in order, with a point or a diamond once for each run that it is in.
_Group = list[Spot]


def find_sections(station: Station, findings: Findings) -> dict[str, Section]:
    """Returns every section of the track by its name, whether or not it will need a track circuit."""
    track = station.track
    joints = find_joints(station, findings)
    groups = _groups(track, joints)
    namer = _SectionNamer(_given_names(track, joints, findings))
    named = {namer.name(group, _held_elements(track, group)): group for group in groups}
    section_at = {spot: name for name, group in named.items() for spot in group}
    sections = {}
    for name, group in named.items():
        ends = {}
        for spot, way in product(group, Way):
            if border := _border(track, joints, End(spot, way), section_at):
                ends[End(spot, way)] = border
        holds = _held_elements(track, group)
        sections[name] = Section(
            name=name,
            relay_prefix=relay_prefix(name),
            spots=frozenset(_one_spot(track, spot) for spot in group),
            ends=ends,
            holds=holds,
            dark=group[0] in joints.dark,
            place=holds[0].place if holds else track[group[0]].place,
        )
    return sections


def _one_spot(track: Track, spot: Spot) -> Spot:
    """Returns the one spot that stands for a point or a diamond in both its runs, or else the spot itself."""
    if spot.part:
        return spot
    element = track[spot]
    return track.movable_spots[element.name] if isinstance(element, Branch) else track.shared(spot)


def _pieces(track: Track, joints: Joints) -> Iterator[list[Spot]]:
    """Yields the spots from one joint to the next in each run. A piece may be empty."""
    for number, run in enumerate(track.runs):
        last = Spot(number, len(run.elements) - 1)
        piece: list[Spot] = []
        for spot in (*spots_between(Spot(number, 0), last), last):
            if spot not in joints.between:
                piece.append(spot)
            if spot in joints.between or spot in joints.derived:
                yield piece
                piece = []
        yield piece


def _groups(track: Track, joints: Joints) -> list[_Group]:
    """Returns the spots of each section. Pieces that meet in a point or a diamond make one section."""
    groups: dict[int, _Group] = {}
    number_at: dict[Spot, int] = {}
    for number, piece in enumerate(filter(None, _pieces(track, joints))):
        shared = (_one_spot(track, spot) for spot in piece)
        group = list(piece)
        for earlier in {number_at[spot] for spot in shared if spot in number_at}:
            group += groups.pop(earlier)
        groups[number] = sorted(group)
        number_at.update({_one_spot(track, spot): number for spot in group})
    return sorted(groups.values())


def _held_elements(track: Track, group: _Group) -> tuple[Element, ...]:
    """Returns the points, derailers, diamonds, AKIs and bridges in a section."""
    spots = dict.fromkeys(_one_spot(track, spot) for spot in group if not spot.part)
    elements = (track[spot] for spot in spots)
    return tuple(element for element in elements if isinstance(element, Movable | Crossing | Aki | Bridge))


def _border(track: Track, joints: Joints, end: End, section_at: Mapping[Spot, str]) -> Border | None:
    """Returns what lies beyond this edge of a spot, or None if the section goes on there."""
    spot = next_spot(end.spot, end.way)
    left_of_edge = min(spot, end.spot)
    if left_of_edge in joints.derived:
        return Border(joints.derived[left_of_edge], section_at[spot], limit=False)
    if spot not in joints.between:
        return None
    x = track[spot].x
    limit = False
    while spot in joints.between:
        limit = limit or spot in joints.limits
        spot = next_spot(spot, end.way)
    return Border(x, section_at.get(spot), limit)


def _given_names(track: Track, joints: Joints, findings: Findings) -> dict[Spot, str]:
    """Returns the names that the file's joints give, each by the first spot of the section on their right."""
    given: dict[Spot, str] = {}
    for spot, joint in track.every(Joint):
        if joint.section in given.values():
            findings.error(joint.place, "AT3", f"two sections are called {joint.section}; rename one")
        elif joint.section:
            first = spot
            while first in joints.between:
                first = next_spot(first, Way.RIGHT)
            given[first] = joint.section
    return given


class _SectionNamer:
    """Names a section as the file does, or after its point, or else AT, BT and so on as in the text."""

    def __init__(self, given: Mapping[Spot, str]) -> None:
        self._given = given
        self._taken = set(given.values())
        self._letters = ("".join(word) for size in count(1) for word in product(ascii_uppercase, repeat=size))

    def name(self, group: _Group, holds: tuple[Element, ...]) -> str:
        for spot in group:
            if spot in self._given:
                return self._given[spot]
        points = [element.name for element in holds if isinstance(element, Point | Crossing)]
        stems = (points[0] + "'" * primes for primes in count()) if points else self._letters
        name = next(f"{stem}T" for stem in stems if f"{stem}T" not in self._taken)
        self._taken.add(name)
        return name
