"""What a station file says of the station as a whole."""

from stelknop.maps import tags
from stelknop.maps.draft import Draft
from stelknop.maps.extract import Extract, Location, MapNode
from stelknop.maps.milestones import Kilometres, fit_kilometres
from stelknop.records import record

_NAMED_PLACES = ("station", "halt", "stop", "yard", "junction", "service_station", "crossover")
_BESIDE_THE_TRACK = 150  # metres
_OTHER_RAILWAYS = ("subway", "tram", "light_rail")


@record
class Heading:
    """`name` and `code` are empty where the map has none. `is_reduced` is about the radius."""

    spot: Location
    radius: float
    is_reduced: bool
    name: str
    code: str
    is_electrified: bool
    kilometres: Kilometres


def make_heading(draft: Draft, extract: Extract, radius: float, *, is_reduced: bool) -> Heading:
    places = [node for node in extract.nodes.values() if _names_the_station(node, draft)]
    place = min(places, key=_distance, default=None)
    ways = (way for stretch in draft.axis.run for way, _ in stretch.course.metres_of_ways())
    left = min(entry.x for _, entry in draft.entries())
    return Heading(
        extract.spot,
        radius,
        is_reduced,
        name=tags.name(place.tags, "name") if place else "",
        code=tags.name(place.tags, "railway:ref") if place else "",
        is_electrified=any(way.get("electrified") == "contact_line" for way in ways),
        kilometres=fit_kilometres(extract.nodes.values(), draft.axis) or Kilometres(origin=-left),
    )


def _names_the_station(node: MapNode, draft: Draft) -> bool:
    if node.tags.get("railway") not in _NAMED_PLACES or node.tags.get("station") in _OTHER_RAILWAYS:
        return False
    return bool(tags.name(node.tags, "name") and draft.axis.near(node.at, _BESIDE_THE_TRACK))


def _distance(node: MapNode) -> float:
    """Returns the metres from the spot. A stopping place counts as further off than its station."""
    return abs(node.at) + (2 * _BESIDE_THE_TRACK if node.tags["railway"] == "stop" else 0)
