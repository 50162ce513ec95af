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
from stelknop.station.keys import ELEMENTS, post_keys, station_keys
from stelknop.station.kilometres import LOOP_CURE, check_kilometres, far_off
from stelknop.station.model import Post, Station
from stelknop.station.nodes import List, Node, Table, compose
from stelknop.station.options import Line
from stelknop.station.rows import Entry, Row, read_rows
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
    joints.check({} if lines is BAD or tracks is BAD else lines)
    sign = check_kilometres(rows, joints.points, findings)
    settle_working(rows, joints.points, findings)
    _check_post(post, rows, findings)
    remarks = tuple(sorted(set(findings)))  # what an alias repeats is said once
    if has_error(remarks):
        raise StationError(remarks)
    track = _track(rows, sign)
    ends = {end.name: Line(place=end.place) for _, end in track.every(LineEnd)}
    del given["format"]
    post_value = _post({"place": place} | post, track, sign)
    station = Station(
        **given, track=track, post=post_value, lines=ends | lines, place=place, findings=remarks
    )
    return _with_places(station)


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


def _check_post(post: dict[str, Any], rows: list[Row], findings: Findings) -> None:
    known = (entry.metres for row in rows for entry in row.entries if entry.metres is not None)
    first = next(known, None)
    position: Any = post.get("km")
    if first is None or position is None or position is BAD:
        return
    if message := far_off(position, first):
        findings.error(post["place"], "IN8", f"the post {message}")


def _post(given: dict[str, Any], track: Track, sign: int) -> Post:
    """Unless the file places it, the post is midway between the outer points, or else signals, or ends."""
    metres = given.pop("km", None)
    if metres is not None:
        return Post(**given, x=float(sign * metres))
    for kind in (Point, Signal, Element):
        positions = [element.x for _, element in track.every(kind)]
        if positions:
            break
    return Post(**given, x=(min(positions) + max(positions)) / 2)


def _track(rows: list[Row], sign: int) -> Track:
    runs = (Run(row.name, tuple(_element(entry, sign) for entry in row.entries), row.place) for row in rows)
    track = Track(tuple(runs))
    try:
        _ = track.order
    except CycleError as cycle:
        element = track[min(cycle.args[1])]
        message = f"the track leads from {element.name} back to {element.name}; {LOOP_CURE}"
        raise refusal(element.place, "IN9", message) from None
    return track


def _element(entry: Entry, sign: int) -> Element:
    assert entry.kind is not None and entry.name is not None and entry.metres is not None
    return ELEMENTS[entry.kind](name=entry.name, x=sign * entry.metres, place=entry.place, **entry.given)


def _with_places(station: Station) -> Station:
    """Lets a finding about a section that the file leaves out point at the station's name."""
    placed: dict[str, Any] = {}
    for field in fields(station):
        section: Any = getattr(station, field.name)
        if getattr(section, "place", None) == Place():
            placed[field.name] = replace(section, place=station.place)
    return replace(station, **placed)
