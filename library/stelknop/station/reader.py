"""Reads a station file into a Station, or reports everything that is wrong with it."""

from dataclasses import fields, replace
from graphlib import CycleError
from os import PathLike, fspath
from typing import Any

from stelknop.findings import Findings, Place, StationError, has_error
from stelknop.hints import nearest
from stelknop.station import limits
from stelknop.station.elements import Element, LineEnd, Point, Signal
from stelknop.station.joints import Joints
from stelknop.station.keys import ELEMENTS, POSITION_KEYS, post_keys, station_keys
from stelknop.station.kilometres import LOOP_CURE, check_kilometres, far_off
from stelknop.station.measure import NOMINAL_METRES, Measure, Reading
from stelknop.station.model import Post, Station
from stelknop.station.nodes import List, Node, Table, compose
from stelknop.station.nominal import with_nominal_positions
from stelknop.station.options import Line
from stelknop.station.positions import Positions
from stelknop.station.rows import Entry, Row, read_rows
from stelknop.station.scenery_checks import with_sound_scenery
from stelknop.station.source import read_text, refusal, tidy
from stelknop.station.track import Run, Track
from stelknop.station.values import BAD, Values
from stelknop.station.working import settle_working
from stelknop.words import Words


def read_station(path: str | PathLike[str]) -> Station:
    """Reads the station in a file. Raises StationError with every fault that it has."""
    return parse_station(read_text(path), fspath(path))


def parse_station(text: str, file: str = "<text>") -> Station:
    """Reads the station in a text. `file` is what the findings call it."""
    findings = _Limited()
    values = Values(findings)
    root = compose(tidy(text, file), file)
    given, place = _top_level(values, root)
    post = _post_keys(values, given.pop("post", None))
    tracks = given.pop("tracks")
    links = given.pop("links", None)
    lines = given.pop("lines", {})
    rows = [] if tracks is BAD else read_rows(values, tracks, links)
    joints = Joints(rows, findings)
    positions = Positions(given.pop("scale", None), given.pop("series", {}), place, findings)
    positions.place_entries(rows, joints.points)
    measure = positions.measure
    joints.check({} if lines is BAD or tracks is BAD else lines)
    check_kilometres(rows, measure, findings)
    settle_working(rows, joints.points, findings)
    _place_post(post, positions, rows, findings)
    if measure.unit is None and rows:
        _report_no_positions(given.get("atb") not in (None, BAD), place, findings)
    if has_error(findings):
        raise StationError(sorted(set(findings)))  # what an alias repeats is said once
    track = _track(rows, measure)
    ends = {end.name: Line(place=end.place) for _, end in track.every(LineEnd)}
    del given["format"]
    post_value = _post({"place": place} | post, track, measure)
    station = Station(**given, track=track, post=post_value, measure=measure, lines=ends | lines, place=place)
    station = with_sound_scenery(station, findings)
    return _with_places(replace(station, findings=tuple(sorted(set(findings)))))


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


def _post_keys(values: Values, node: Node | None) -> dict[str, Any]:
    if node is None:
        return {}
    given = values.fill(values.pairs(node, "`post`") or {}, post_keys(), "`post`", node.place)
    return given | {"place": node.place}


def _place_post(post: dict[str, Any], positions: Positions, rows: list[Row], findings: Findings) -> None:
    """Replaces the keys of the post's position by its `x` and its `reading`, if the file places it."""
    keys = {key: post.pop(key) for key in POSITION_KEYS if key in post}
    figure = positions.figure(keys, post["place"]) if keys else None
    if figure is None:
        return
    measure = positions.measure
    if measure.unit is None:
        findings.error(post["place"], "IN8", "the tracks have no positions; take out that of the post too")
        return
    post["x"] = float(round(measure.x(figure, keys.get("series"))))
    post["reading"] = Reading(figure / 1000, measure.unit, keys.get("series"))
    first = next((entry.metres for row in rows for entry in row.entries if entry.metres is not None), None)
    if first is not None and measure.surveyed and (message := far_off(post["x"], first, measure)):
        findings.error(post["place"], "IN8", f"the post {message}")


def _report_no_positions(atb: bool, place: Place, findings: Findings) -> None:
    if atb:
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


def _post(given: dict[str, Any], track: Track, measure: Measure) -> Post:
    """Unless the file places it, the post is midway between the outer points, or else signals, or ends."""
    if "x" in given:
        return Post(**given)
    for kind in (Point, Signal, Element):
        positions = [element.x for _, element in track.every(kind)]
        if positions:
            break
    x = (min(positions) + max(positions)) / 2
    return Post(**given, x=x, reading=measure.reading(x))


def _track(rows: list[Row], measure: Measure) -> Track:
    track = Track(tuple(Run(row.name, tuple(map(_element, row.entries)), row.place) for row in rows))
    try:
        _ = track.order
    except CycleError as cycle:
        element = track[min(cycle.args[1])]
        message = f"the track leads from {element.name} back to {element.name}; {LOOP_CURE}"
        raise refusal(element.place, "IN9", message) from None
    return track if measure.unit else with_nominal_positions(track)


def _element(entry: Entry) -> Element:
    assert entry.kind is not None and entry.name is not None
    x = round(entry.metres or 0)
    return ELEMENTS[entry.kind](name=entry.name, x=x, place=entry.place, reading=entry.reading, **entry.given)


def _with_places(station: Station) -> Station:
    """Lets a finding about a section that the file leaves out point at the station's name."""
    placed: dict[str, Any] = {}
    for field in fields(station):
        section: Any = getattr(station, field.name)
        if getattr(section, "place", None) == Place():
            placed[field.name] = replace(section, place=station.place)
    return replace(station, **placed)
