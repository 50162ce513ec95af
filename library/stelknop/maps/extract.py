"""The railway round one spot, as the map has it. Positions are complex numbers: metres east and north."""

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import cos, inf, radians
from typing import NamedTuple

Tags = Mapping[str, str]
Progress = Callable[[float], None]  # Takes the part of the map that has been read, from 0 to 1.

# Kinds of `railway` that are track. The second group counts only where there is none of the first.
TRACK_GROUPS = (("rail", "preserved"), ("narrow_gauge", "light_rail"))
PLATFORM = "platform"
_WANTED = {PLATFORM, *TRACK_GROUPS[0], *TRACK_GROUPS[1]}
_METRES_IN_A_DEGREE = 111_260


class MapError(Exception):
    """The map gives no station. The message says why, and what to do."""

    def __init__(self, message: str, line: int = 1) -> None:
        super().__init__(message)
        self.line = line


class Location(NamedTuple):
    latitude: float
    longitude: float

    def offset(self, latitude: float, longitude: float) -> complex:
        """Returns the metres east and north from here to another place."""
        east = ((longitude - self.longitude + 180) % 360 - 180) * cos(radians(self.latitude))
        return complex(east, latitude - self.latitude) * _METRES_IN_A_DEGREE

    def __str__(self) -> str:
        return f"{self.latitude:.5f},{self.longitude:.5f}"


class MapNode(NamedTuple):
    id: int
    at: complex
    tags: Tags


class MapWay(NamedTuple):
    id: int
    nodes: Sequence[int]
    tags: Tags


@dataclass
class Extract:
    """Collects the railway ways of a whole file, and then those of their nodes that lie within `reach`.

    It also notes where the rest lies, for the message when there is nothing near the spot.
    """

    spot: Location
    reach: float
    ways: dict[int, MapWay] = field(default_factory=dict)
    nodes: dict[int, MapNode] = field(default_factory=dict)
    nearest: Location | None = None
    metres_to_nearest: float = inf
    metres_if_swapped: float = inf

    def add_way(self, id: int, nodes: Iterable[int], tags: Tags) -> None:
        self.ways[id] = MapWay(id, array("q", nodes), tags)

    def add_node(self, id: int, latitude: float, longitude: float, tags: Iterable[tuple[str, str]]) -> None:
        """Keeps a node if it is near. One that comes twice keeps the tags that it had."""
        at = self.spot.offset(latitude, longitude)
        if abs(at) <= self.reach:
            earlier = self.nodes.get(id)
            self.nodes[id] = MapNode(id, at, dict(tags) or (earlier.tags if earlier else {}))
        if abs(at) < self.metres_to_nearest:
            self.nearest = Location(latitude, longitude)
            self.metres_to_nearest = abs(at)
        self.metres_if_swapped = min(self.metres_if_swapped, abs(self.spot.offset(longitude, latitude)))

    def ways_of(self, *kinds: str) -> list[MapWay]:
        """Returns the ways with one of these values for `railway` that come within reach."""
        ways = (way for _, way in sorted(self.ways.items()) if way.tags.get("railway") in kinds)
        return [way for way in ways if not self.nodes.keys().isdisjoint(way.nodes)]


def is_wanted(railway: str | None) -> bool:
    """Returns whether a way with this value for `railway` is track or a platform."""
    return railway in _WANTED
