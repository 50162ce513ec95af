"""Reads `post` or `posts`, and places each post."""

from dataclasses import replace
from statistics import fmean
from typing import Any

from stelknop.findings import Findings, Place, has_error
from stelknop.station.elements import Attended, Element, Point, Signal
from stelknop.station.keys import POSITION_KEYS, post_keys
from stelknop.station.kilometres import far_off
from stelknop.station.measure import Measure, Reading
from stelknop.station.nodes import Node
from stelknop.station.options import FramePins
from stelknop.station.positions import Positions
from stelknop.station.posts import Post
from stelknop.station.rows import Row
from stelknop.station.track import Track
from stelknop.station.values import BAD, Values

_MOST_POSTS = 50


def read_posts(values: Values, given: dict[str, Any], positions: Positions, rows: list[Row]) -> Any:
    """Takes `post` and `posts` out of the file's top level. Returns the fields of each post, or BAD."""
    findings, earlier = values.findings, len(values.findings)
    only, several = given.pop("post", None), given.pop("posts", None)
    entries = (values.items(several, "`posts`", ["name"]) if several else None) or []
    if only and entries:
        findings.error(only.place, "CO1", "the file has both `post` and `posts`; keep `posts`")
    if len(entries) > _MOST_POSTS:
        findings.error(several.place, "CO1", f"there are {len(entries)} posts; the limit is {_MOST_POSTS}")
        return BAD
    posts = [_read_post(values, node, positions, rows, listed=True) for node in entries]
    if only and not entries:
        posts.append(_read_post(values, only, positions, rows, listed=False))
    if any(BAD in post.values() for post in posts):
        return BAD
    _check_names(posts, findings)
    if posts and "frame" in posts[0] and "frame" in given:
        message = f"post {posts[0]['name']} has a `frame` of its own; move the `frame` at the top into it"
        findings.error(given["key_places"]["frame"], "CO1", message)
    return BAD if has_error(findings[earlier:]) else posts


def _read_post(
    values: Values, node: Node, positions: Positions, rows: list[Row], *, listed: bool
) -> dict[str, Any]:
    what = "this post" if listed else "`post`"
    pairs = values.pairs(node, what)
    post = {} if pairs is None else values.fill(pairs, post_keys(listed=listed), what, node.place)
    post["place"] = node.place
    _place_post(post, positions, rows, values.findings)
    return post


def _check_names(posts: list[dict[str, Any]], findings: Findings) -> None:
    seen = set()
    for post in (post for post in posts if "name" in post):
        name = post["name"]
        if name in seen:
            findings.error(post["place"], "CO1", f"there are two posts called {name}; rename one of them")
        elif ":" in name and posts[1:]:
            message = f"a colon parts a post from a field, as in I:3; take it out of the name {name}"
            findings.error(post["place"], "CO1", message)
        seen.add(name)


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


def placed_posts(
    entries: list[dict[str, Any]], top: dict[str, Any], track: Track, measure: Measure, findings: Findings
) -> tuple[Post, ...]:
    """Returns the posts with all their fields. `top` has the station's `place`, `apparatus` and `frame`."""
    place: Place = top["place"]
    posts: list[Post] = []
    for entry in entries or [{"place": place}]:
        pins = entry.get("frame") or (None if posts else top.get("frame")) or FramePins()
        filled: dict[str, Any] = entry | {
            "apparatus": entry.get("apparatus") or top.get("apparatus", "electric"),
            "frame": pins if pins.place != Place() else replace(pins, place=place),
        }
        if "x" not in entry or not measure.unit:
            x = _default_position(entry, track, is_alone=len(entries) < 2, findings=findings)
            filled |= {"x": x, "reading": measure.reading(x)}
        post = Post(**filled)
        if twin := next((other for other in posts if other.x == post.x and not has_error(findings)), None):
            message = f"posts {twin.name} and {post.name} stand at one place, and so have no areas; move one"
            findings.error(post.place, "CO1", message)
        posts.append(post)
    return tuple(posts)


def _default_position(entry: dict[str, Any], track: Track, *, is_alone: bool, findings: Findings) -> float:
    """One post stands midway between the outer points, or else signals, or ends.

    One of several stands amid the elements that name it.
    """
    if not is_alone:
        own = [element.x for _, element in track.every(Attended) if element.post == entry["name"]]
        if own:
            return fmean([min(own), max(own)])
        message = (
            f"post {entry['name']} has no place; give it a `km`, or give its points `post: {entry['name']}`"
        )
        findings.error(entry["place"], "CO1", message)
    for kind in (Point, Signal, Element):
        positions = [element.x for _, element in track.every(kind)]
        if positions:
            break
    return (min(positions) + max(positions)) / 2
