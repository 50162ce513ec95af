"""The places of an installation. Every part stands in one, and only a cable leads to another.

The code calls them sites, because a `Place` is a position in the station file.
"""

from dataclasses import field
from enum import Enum
from statistics import fmean

from stelknop.circuits.identity import PartId, Role
from stelknop.design.model import Design, Detector
from stelknop.records import record
from stelknop.station.elements import Barrier, LineEnd, Signal
from stelknop.station.model import Station
from stelknop.station.posts import PostName
from stelknop.words import Words

_LENGTHS = {
    "rail": Words("spoorstaaf", "rail"),
    "track": Words("spoor", "track"),
    "section": Words("sectie", "section"),
}


class SiteKind(Enum):
    POST = "post"
    SIGNAL = "signal"
    POINT = "point"
    RAIL = "rail"
    CROSSING = "level crossing"
    CABINET = "cabinet"
    NEIGHBOUR = "neighbour"


@record
class Site:
    """A place with a terminal strip. Its Dutch `name` is unique in the station, and `x` is in metres.

    Its cable comes from `via`. Only the first post has none.
    `lead` is the least length of that cable, where the design has chosen one.
    """

    kind: SiteKind = field(compare=False)
    words: Words = field(compare=False, repr=False)
    name: str = field(init=False)
    x: float = field(compare=False)
    via: "Site | None" = field(default=None, compare=False, repr=False)
    lead: int | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", self.words.nl)


def signal_words(name: str) -> Words:
    return Words(f"sein {name}", f"signal {name}")


def neighbour_words(line: str) -> Words:
    return Words(f"buurpost {line}", f"neighbour {line}")


class Sites:
    """Finds the sites of one design."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self._track = design.station.track
        self.posts = _posts(design.station)
        self.post = self.posts[design.station.posts[0].name]
        self._post_names = {site: name for name, site in self.posts.items()}
        self._arms = {arm.name: arm for arm in design.arms}
        self._stellers = {arm.steller: arm.signal for arm in reversed(design.arms)}
        self._units = {unit.name: unit for unit in design.units.values()}

    def post_serving(self, site: Site) -> PostName:
        """Returns the post that a site is, or that its cable comes from."""
        while site not in self._post_names and site.via:
            site = site.via
        return self._post_names[site]

    def _post_at(self, x: float) -> Site:
        return self.posts[self._design.station.areas.at(x)]

    def of(self, part: PartId, post: PostName) -> Site:
        """Returns where a part with this role and this subject stands. Indoors, that is in `post`."""
        match part.role:
            case Role.ARM:
                return self.signal(self._arms[part.subject].signal)
            case Role.MOTOR:
                return self.signal(self._stellers[part.subject])
            case Role.BLADES:
                return self.point(part.subject)
            case Role.LOCK | Role.GRENDEL_MAGNET:
                return self.point(self._units[part.subject].members[0])
            case Role.BARRIER:
                return self.crossing(part.subject)
            case Role.VENSTER | Role.WERKCONTACT | Role.AFZETCONTACT:
                venster = self._design.instrument.named[part.subject]
                return self.instrument(venster.post, venster.neighbour)
            case Role.LINE_BEYOND:
                return self.neighbour(part.subject)
            case _:
                return self.posts[post]

    def signal(self, name: str) -> Site:
        """Signals on one steller are one site, and so is a home signal with the distant under its arm."""
        signal = self._track.signals[name]
        if arms := self._design.arms_on.get(name):
            signal = self._track.signals[self._stellers[arms[0].steller]]
        main, post = self._worked_with(signal), self.posts[self._design.post_of_signal(signal.name)]
        if main is None:
            return Site(SiteKind.SIGNAL, signal_words(signal.name), signal.x, post)
        if main.x == signal.x:
            return self.signal(main.name)
        on_the_way = min(signal.x, post.x) <= main.x <= max(signal.x, post.x)
        via = self.signal(main.name) if on_the_way else post
        return Site(SiteKind.SIGNAL, signal_words(signal.name), signal.x, via)

    def _worked_with(self, signal: Signal) -> Signal | None:
        """Returns the main signal in whose circuits a distant has its contacts."""
        for distant in self._design.distants:
            if distant.signal == signal.name:
                if distant.within:
                    return self._design.routes[distant.within[0]].signal
                return self._track.signals[distant.main]
        return None

    def point(self, name: str) -> Site:
        """The cable of a point passes the one that is coupled to it, if that lies on the way."""
        movables = self._track.movables
        x, unit = movables[name].x, self._design.units.get(name)
        post = self.posts[unit.post] if unit else self._post_at(x)
        low, high = sorted((x, post.x))
        on_the_way = [other for other in (unit.members if unit else ()) if low < movables[other].x < high]
        before = min(on_the_way, key=lambda other: abs(movables[other].x - x), default=None)
        return Site(
            SiteKind.POINT,
            Words(f"wissel {name}", f"point {name}"),
            x,
            self.point(before) if before else post,
        )

    def detector(self, detector: Detector) -> Site:
        """An insulated point is wired at its machine, and any other length of track at its middle."""
        if detector.kind == "point":
            return self.point(self._track[min(detector.spots)].name)
        x = round(fmean(map(self._track.x, sorted(detector.spots)))) if detector.x is None else detector.x
        return Site(SiteKind.RAIL, _LENGTHS[detector.kind] + f" {detector.name}", x, self._post_at(x))

    def crossing(self, name: str) -> Site:
        x = next(barrier.x for _, barrier in self._track.every(Barrier) if barrier.name == name)
        return Site(
            SiteKind.CROSSING,
            Words(f"overweg {name}", f"crossing {name}"),
            x,
            self.posts[self._design.barrier_posts[name]],
        )

    def cabinet(self, x: float) -> Site:
        """A relay cabinet is named after its kilometre. Its cable passes those that are nearer the post."""
        km = f"{self._design.station.measure.km(round(x)):.3f}"
        words = Words(f"kast {km.replace('.', ',')}", f"cabinet {km}")
        return Site(SiteKind.CABINET, words, round(x), self._post_at(x))

    def neighbour(self, line: str) -> Site:
        """The file does not say where the next post stands, so its cable ends where the plan does."""
        x = next(end.x for _, end in self._track.every(LineEnd) if end.name == line)
        vensters = self._design.instrument.vensters
        post = next((self.posts[v.post] for v in vensters if v.neighbour == line), self._post_at(x))
        return Site(SiteKind.NEIGHBOUR, neighbour_words(line), x, post)

    def instrument(self, post: PostName, neighbour: str | None) -> Site:
        """Returns the site of a post's own block instrument, or of that of the next post on a line."""
        return self.neighbour(neighbour) if neighbour else self.posts[post]


def _posts(station: Station) -> dict[PostName, Site]:
    """The cable between the posts runs from the first one outwards, through those that it passes."""
    first = station.posts[0]
    sites: dict[PostName, Site] = {}
    for post in sorted(station.posts, key=lambda post: abs(post.x - first.x)):
        passed = [site for site in sites.values() if (site.x - first.x) * (post.x - first.x) >= 0]
        sites[post.name] = Site(
            SiteKind.POST, Words.alike(f"post {post.name}"), post.x, passed[-1] if passed else None
        )
    return sites
