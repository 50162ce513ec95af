"""A station as its file describes it."""

from collections.abc import Mapping
from dataclasses import field, replace
from typing import Literal

from stelknop.findings import Finding, Place
from stelknop.records import record
from stelknop.station.atb import Coding
from stelknop.station.elements import Attended
from stelknop.station.measure import Measure
from stelknop.station.options import (
    Acceptance,
    ExceptedRoutes,
    FramePins,
    Line,
    Movement,
    Overrides,
    Practice,
    Title,
)
from stelknop.station.posts import Apparatus, Areas, Post, PostName
from stelknop.station.scenery import Label, Platform
from stelknop.station.track import Track


@record(kw_only=True)
class Station:
    """A station whose file has no error, or the part of one that a `Draft` holds.

    `lines` has an entry for every line end's name. `movements` is None when the file leaves them open.
    The default routes then keep out of the `sidings`, and lack those in `except_`.

    The first of the `posts` is the traffic controller's. `post`, `apparatus` and `frame` are those of that
    one, or in the result of `at` those of another.
    """

    name: str
    track: Track
    post: Post
    posts: tuple[Post, ...]
    areas: Areas
    measure: Measure = field(default_factory=Measure)
    lines: Mapping[str, Line] = field(default_factory=dict)
    place: Place
    code: str | None = None
    apparatus: Apparatus = "electric"
    electrified: bool = False
    atb: Literal["inbouw", "nieuwbouw"] | None = None
    coding: Coding = field(default_factory=Coding)
    movements: tuple[Movement, ...] | None = None
    sidings: tuple[str, ...] = ()
    except_: tuple[ExceptedRoutes, ...] = ()
    practice: Practice = field(default_factory=Practice)
    frame: FramePins = field(default_factory=FramePins)
    catalogue: Overrides = field(default_factory=Overrides)
    platforms: tuple[Platform, ...] = ()
    labels: tuple[Label, ...] = ()
    title: Title = field(default_factory=Title)
    accept: tuple[Acceptance, ...] = ()
    findings: tuple[Finding, ...] = ()
    # Where each key at the top of the file stands.
    key_places: Mapping[str, Place] = field(default_factory=dict, repr=False, compare=False)

    @property
    def mechanical(self) -> bool:
        """Whether `post` has a lever frame."""
        return self.apparatus == "mechanical"

    @property
    def has_several_posts(self) -> bool:
        return len(self.posts) > 1

    def post_named(self, name: PostName) -> Post:
        return next(post for post in self.posts if post.name == name)

    def post_of(self, element: Attended) -> Post:
        """Returns the post that works this point, derailer, signal or barrier."""
        return self.post_named(self.areas.of(element))

    def at(self, name: PostName) -> "Station":
        """Returns the same station as it is seen from one of its posts."""
        if name == self.post.name:
            return self
        post = self.post_named(name)
        return replace(self, post=post, apparatus=post.apparatus, frame=post.frame)
