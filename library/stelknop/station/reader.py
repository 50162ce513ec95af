"""Reads a station file into a Station, or reports everything that is wrong with it."""

from dataclasses import fields, replace
from graphlib import CycleError
from os import PathLike, fspath
from typing import Any

from stelknop.findings import Finding, Findings, Place, StationError, has_error
from stelknop.hints import nearest
from stelknop.records import record
from stelknop.station import limits
from stelknop.station.crossings import check_crossings
from stelknop.station.elements import LineEnd
from stelknop.station.joints import Joints
from stelknop.station.keys import station_keys
from stelknop.station.kilometres import LOOP_CURE, check_kilometres
from stelknop.station.lookalikes import check_lookalikes
from stelknop.station.measure import NOMINAL_METRES, Measure
from stelknop.station.model import Station
from stelknop.station.nodes import List, Node, Table, compose
from stelknop.station.nominal import with_nominal_positions
from stelknop.station.options import Line
from stelknop.station.positions import Positions
from stelknop.station.post_reader import placed_posts, read_posts
from stelknop.station.posts import find_areas
from stelknop.station.rows import Row, read_rows
from stelknop.station.salvage import salvaged
from stelknop.station.scenery_checks import with_sound_scenery
from stelknop.station.source import read_text, refusal, tidy
from stelknop.station.track import Run, Track
from stelknop.station.values import BAD, Values
from stelknop.station.working import settle_working
from stelknop.words import Words

# When a key at the top cannot be read, these are left out too, since they would be blamed for what it lacks.
_ROUTE_KEYS = ("movements", "sidings", "except_")
_DESIGN_KEYS = (*_ROUTE_KEYS, "lines", "apparatus", "electrified", "atb", "practice", "catalogue", "posts")
_DEPENDENT_KEYS = ("practice", "frame", "coding", "atb")


@record
class Draft:
    """As much of a station as its file allows, with every finding of the reader.

    Keys that have an error are left out of `station`. Unless `track_is_sound`, its track has loose ends or
    guesses in it, and is good only for drawing. It is None if there is no track at all.
    """

    station: Station | None
    findings: tuple[Finding, ...]
    track_is_sound: bool = False


def read_station(path: str | PathLike[str]) -> Station:
    """Reads the station in a file. Raises StationError with every fault that it has."""
    return parse_station(read_text(path), fspath(path))


def parse_station(text: str, file: str = "<text>") -> Station:
    """Reads the station in a text. `file` is what the findings call it."""
    draft = parse_draft(text, file)
    if draft.station is None or has_error(draft.findings):
        raise StationError(draft.findings)
    return draft.station


def parse_draft(text: str, file: str) -> Draft:
    """Reads what it can. Raises StationError only if the text is no YAML or no station, or passes a limit."""
    findings = _Limited()
    values = Values(findings)
    given, place = _top_level(values, compose(tidy(text, file), file))
    tracks, links = given.pop("tracks"), given.pop("links", None)
    rows = [] if tracks is BAD else read_rows(values, tracks, links)
    positions = Positions(given.pop("scale", None), given.pop("series", {}), place, findings)
    track = _sound_track(rows, {} if tracks is BAD else given.get("lines", {}), positions, findings)
    measure = positions.measure
    given["posts"] = read_posts(values, given, positions, rows)
    if measure.unit is None and rows:
        _report_no_positions(given, place, findings)
    track_is_sound = track is not None
    if track is None:
        track, has_positions = salvaged(rows)
        measure = measure if has_positions else replace(measure, unit=None)
    if not track.runs:
        return Draft(None, _in_order(findings))
    if measure.unit is None:
        track = with_nominal_positions(track)
    posts_are_read = track_is_sound and given["posts"] is not BAD
    station = _station(_readable(given), track, measure, place, findings if posts_are_read else Findings())
    if track_is_sound:
        check_crossings(track, findings)
        check_lookalikes(track, findings)
    station = with_sound_scenery(station, findings if track_is_sound else Findings())
    station = replace(station, findings=_in_order(findings))
    return Draft(station, station.findings, track_is_sound)


def _in_order(findings: Findings) -> tuple[Finding, ...]:
    return tuple(sorted(set(findings)))  # What an alias repeats is said once.


def _sound_track(rows: list[Row], lines: Any, positions: Positions, findings: Findings) -> Track | None:
    """Checks the rows, and returns their track if nothing in it is wrong or in doubt."""
    joints = Joints(rows, findings)
    joints.check_lines({} if lines is BAD else lines)
    earlier = len(findings)
    positions.place_entries(rows, joints.points)
    joints.check()
    check_kilometres(rows, positions.measure, findings)
    settle_working(rows, joints.points, findings)
    entries = [entry for row in rows for entry in row.entries]
    all_read = all(entry.kind and entry.name and not entry.in_doubt for entry in entries)
    if not rows or not all_read or not positions.all_read or has_error(findings[earlier:]):
        return None
    track = Track(tuple(Run(row.name, tuple(e.element() for e in row.entries), row.place) for row in rows))
    try:
        _ = track.order
    except CycleError as cycle:
        element = track[min(cycle.args[1])]
        message = f"the track leads from {element.name} back to {element.name}; {LOOP_CURE}"
        findings.error(element.place, "IN9", message)
        return None
    return track


def _readable(given: dict[str, Any]) -> dict[str, Any]:
    """Returns the values at the top of the file without those that have an error, or depend on one."""
    unread = {key for key, value in given.items() if value is BAD}
    kept = {"name": ""} | {key: value for key, value in given.items() if key not in (*unread, "format")}
    if unread.intersection(_DESIGN_KEYS):
        kept = {key: value for key, value in kept.items() if key not in _DEPENDENT_KEYS}
    if unread.intersection(_ROUTE_KEYS):
        kept = {key: value for key, value in kept.items() if key not in _ROUTE_KEYS} | {"movements": ()}
    return kept


def _station(
    given: dict[str, Any], track: Track, measure: Measure, place: Place, findings: Findings
) -> Station:
    ends = {end.name: Line(place=end.place) for _, end in track.every(LineEnd)}
    lines = ends | {name: line for name, line in given.pop("lines", {}).items() if name in ends}
    posts = placed_posts(given.pop("posts", []), given | {"place": place}, track, measure, findings)
    first = posts[0]
    given |= {"post": first, "posts": posts, "apparatus": first.apparatus, "frame": first.frame}
    areas = find_areas(track, posts, findings)
    return _with_places(Station(**given, track=track, areas=areas, measure=measure, lines=lines, place=place))


class _Limited(Findings):
    """Collects findings, and stops the reading when there are too many."""

    def error(self, place: Place, rule: str, message: Words | str) -> None:
        if len(self) >= limits.ERRORS:
            super().error(
                place, "IN2", f"reading stops here, after {limits.ERRORS:,} faults; mend those first"
            )
            raise StationError(sorted(set(self)))
        super().error(place, rule, message)


def _top_level(values: Values, root: Node) -> tuple[dict[str, Any], Place]:
    """Returns the values at the top of the file by their attribute, and the place of the station's name."""
    if not isinstance(root, Table):
        message = "this is no station file, which has the keys `format`, `station` and `tracks`"
        raise refusal(root.place, "IN3", f"{message}; `stelknop new` writes one to start from")
    keys = station_keys()
    pairs = {
        name: (key, node)
        for name, (key, node) in (values.pairs(root, "the file") or {}).items()
        if not (name.startswith("x-") or (_only_anchors(node) and not nearest(name, keys)))
    }
    place = pairs["station"][0].place if "station" in pairs else root.place
    key_places = {name: key.place for name, (key, _) in pairs.items()}
    return values.fill(pairs, keys, "the file", root.place) | {"key_places": key_places}, place


def _only_anchors(node: Node) -> bool:
    """Returns whether a node is there just to be referred to."""
    children: list[Node] = []
    if isinstance(node, Table):
        children = [value for _, value in node.pairs]
    elif isinstance(node, List):
        children = node.items
    return node.anchored or (bool(children) and all(child.anchored for child in children))


def _report_no_positions(given: dict[str, Any], place: Place, findings: Findings) -> None:
    if given.get("atb") not in (None, BAD):
        given["atb"] = BAD
        message = "ATB is designed from distances, and this file has none; add `km` to each element"
        findings.error(place, "IN6", f"{message}, or take out `atb`")
    elif not has_error(findings):
        note = Words(
            f"er zijn geen posities gegeven, dus buren liggen bij aanname ten minste {NOMINAL_METRES} m "
            "uiteen; kabellengten, doorschietlengten en het zicht van de post berusten daarop",
            f"no positions are given, so neighbours are taken to lie a nominal {NOMINAL_METRES} m apart or "
            "more, and cable lengths, overlaps and the post's sight rest on that; for real ones add `km`, or "
            "`scale: 87` and `cm` for a model",
        )
        findings.note(place, "IN8", note)


def _with_places(station: Station) -> Station:
    """Lets a finding about a section that the file leaves out point at the station's name."""
    placed: dict[str, Any] = {}
    for field in fields(station):
        section: Any = getattr(station, field.name)
        if getattr(section, "place", None) == Place():
            placed[field.name] = replace(section, place=station.place)
    return replace(station, **placed)
