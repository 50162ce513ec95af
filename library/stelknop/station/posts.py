"""The posts of a station, and the area that each answers for."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import field
from itertools import pairwise
from statistics import fmean
from typing import Literal, NewType

from stelknop.findings import Findings, Place
from stelknop.hints import unknown
from stelknop.records import record
from stelknop.station.elements import Attended, Barrier, Movable, Signal
from stelknop.station.measure import Reading
from stelknop.station.options import FramePins
from stelknop.station.track import Track

PostName = NewType("PostName", str)
Apparatus = Literal["electric", "mechanical"]


def part_name(post: PostName, route: str) -> str:
    """Returns how a user writes the part of a route that a helping post locks, such as T:A-D1."""
    return f"{post}:{route}"


@record(kw_only=True)
class Post:
    """A signal box, with its kind of frame and its pins. `x` is on the same scale as the elements'."""

    name: PostName = PostName("T")
    x: float
    reading: Reading | None = None
    side: Literal["below", "above"] = "below"
    tableau: bool = False
    apparatus: Apparatus = "electric"
    frame: FramePins = field(default_factory=FramePins)
    place: Place

    @property
    def mechanical(self) -> bool:
        return self.apparatus == "mechanical"


@record
class Areas:
    """Who answers for what. `posts` runs from left to right, with one of the `borders` between each two."""

    posts: tuple[PostName, ...]
    borders: tuple[float, ...]
    attending: dict[Attended, PostName]

    def at(self, x: float) -> PostName:
        """Returns the post in whose area this place lies."""
        return self.posts[bisect_left(self.borders, x)]

    def of(self, element: Attended) -> PostName:
        """Returns the post that works this point, derailer, signal or barrier."""
        return self.attending[element] if self.borders else self.posts[0]


def find_areas(track: Track, posts: Sequence[Post], findings: Findings) -> Areas:
    """Gives each element to the post that the file names, or else to the nearest one."""
    attending: dict[Attended, PostName] = {}
    for together in _worked_together(track):
        attending |= dict.fromkeys(together, _post_of(together, posts, findings))
    in_a_row = sorted(posts, key=lambda post: post.x)
    borders = (_border(left, right, attending) for left, right in pairwise(in_a_row))
    return Areas(tuple(post.name for post in in_a_row), tuple(borders), attending)


def _worked_together(track: Track) -> Iterator[list[Attended]]:
    """Yields each signal, each group of coupled points, and the barriers of each level crossing."""
    for _, signal in track.every(Signal):
        yield [signal]
    coupled: dict[tuple[str, ...], list[Attended]] = {}
    for _, movable in track.every(Movable):
        coupled.setdefault(track.coupled[movable.name], []).append(movable)
    yield from coupled.values()
    crossings: dict[str, list[Attended]] = {}
    for _, barrier in track.every(Barrier):
        crossings.setdefault(barrier.name, []).append(barrier)
    yield from crossings.values()


def _post_of(together: list[Attended], posts: Sequence[Post], findings: Findings) -> PostName:
    names = [post.name for post in posts]
    first: Attended | None = None
    for element in (element for element in together if element.post is not None):
        if element.post not in names:
            findings.error(element.place, "CO1", unknown("post", element.post or "", names))
        elif first is None:
            first = element
        elif element.post != first.post:
            message = (
                f"{element.name} is worked together with {first.name} on line {first.place.line}, which "
                f"belongs to post {first.post}; give both the same `post`"
            )
            findings.error(element.place, "CO1", message)
    if first and first.post:
        return PostName(first.post)
    middle = fmean(element.x for element in together)
    return min(posts, key=lambda post: abs(post.x - middle)).name


def _border(left: Post, right: Post, attending: dict[Attended, PostName]) -> float:
    """It lies midway between the posts, but gives way to their elements as long as those do not mingle."""
    midway = (left.x + right.x) / 2
    last = max([left.x, *(element.x for element, post in attending.items() if post == left.name)])
    first = min([right.x, *(element.x for element, post in attending.items() if post == right.name)])
    if last >= first or last < midway < first:
        return midway
    return (last + first) / 2
