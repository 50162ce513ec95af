"""From a map to the text of a station file, step by step."""

from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path

from stelknop.findings import Place
from stelknop.maps.area import Area, Seed, choose_area, find_seed
from stelknop.maps.distants import drop_idle_distants
from stelknop.maps.draft import Draft
from stelknop.maps.extract import TRACK_GROUPS, Extract, Location, MapError, Progress
from stelknop.maps.flatten import flatten
from stelknop.maps.heading import make_heading
from stelknop.maps.homes import propose_home_signals
from stelknop.maps.junctions import make_network
from stelknop.maps.layout import Layout
from stelknop.maps.lost_signals import mend_lost_signals
from stelknop.maps.network import Stretch
from stelknop.maps.omissions import find_omissions
from stelknop.maps.order import order_rows
from stelknop.maps.orientation import orient
from stelknop.maps.passings import with_passings
from stelknop.maps.reading import read_map
from stelknop.maps.rows import make_rows
from stelknop.maps.scenery import add_level_crossings, add_platforms
from stelknop.maps.sidings import sort_rows
from stelknop.maps.starters import propose_starters
from stelknop.maps.traffic import settle_traffic
from stelknop.maps.writer import Writer
from stelknop.station.source import refusal

_MARGIN = 3000  # The metres beyond the radius that are read, since a straight track has few nodes.
_SMALLER = 0.7
_LEAST_TRACK = 50  # metres


@dataclass(frozen=True)
class Imported:
    """The text of a station file. `guesses` and `left_out` have a sentence for each kind."""

    text: str
    guesses: tuple[str, ...]
    left_out: tuple[str, ...]


def import_station(path: str | PathLike[str], spot: Location, radius: float, progress: Progress) -> Imported:
    extract = Extract(spot, reach=radius + _MARGIN)
    try:
        read_map(Path(path), extract, progress)
    except MapError as error:
        raise refusal(Place(fspath(path), error.line), "MP1", str(error)) from None
    for kinds in TRACK_GROUPS:
        network = make_network(extract.ways_of(*kinds), extract.nodes)
        seed = find_seed(network)
        if seed and seed.gap < radius:
            writer = _flat_station(extract, network, seed, radius)
            return Imported(writer.text(), tuple(writer.guesses()), tuple(writer.left_out()))
    raise refusal(Place(fspath(path)), "MP2", _why_no_track(extract, radius))


def _flat_station(extract: Extract, network: list[Stretch], seed: Seed, asked: float) -> Writer:
    """Takes less and less of the track, until what is left can be drawn without a false bridge."""
    radius = asked
    while True:
        area = choose_area(network, seed, radius)
        draft = _draft(area, extract)
        heading = make_heading(draft, extract, radius, is_reduced=radius < asked)
        writer = Writer(draft, heading, find_omissions(draft, area, asked))
        furthest = max(abs(joint.at) for joint in draft.layout.joints)
        radius = round(seed.gap + (min(radius, furthest) - seed.gap) * _SMALLER)
        if flatten(draft, writer.text) or radius < seed.gap + _LEAST_TRACK:
            return writer


def _draft(area: Area, extract: Extract) -> Draft:
    draft = make_rows(Layout(with_passings(orient(area.stretches))))
    add_level_crossings(draft)
    add_platforms(draft, extract)
    sort_rows(draft)
    settle_traffic(draft)
    propose_starters(draft)
    propose_home_signals(draft)
    mend_lost_signals(draft)
    drop_idle_distants(draft)
    order_rows(draft)
    return draft


def _why_no_track(extract: Extract, radius: float) -> str:
    if not extract.ways:
        return "the map has no railway track; export an area that has some, or see if the file is cut off"
    if extract.nearest is None:
        return "the map has the track's ways, but not their nodes; export it with the query in the manual"
    spot = extract.spot
    fault = f"there is no track in use within {radius:g} m of {spot}"
    if extract.metres_if_swapped < min(extract.reach, extract.metres_to_nearest):
        swapped = Location(spot.longitude, spot.latitude)
        return f"{fault}; latitude and longitude look swapped, so write {swapped}"
    distance = f"{extract.metres_to_nearest / 1000:.1f} km"
    return f"{fault}; the nearest railway in the map is {distance} away, at {extract.nearest}"
