"""The places of an installation. Every part stands in one, and only a cable leads to another.

The code calls them sites, because a `Place` is a position in the station file.
"""

from dataclasses import dataclass, field
from enum import Enum
from statistics import fmean

from stelknop.circuits.identity import PartId, Role
from stelknop.design.model import Design, Detector
from stelknop.station.elements import Barrier, LineEnd, Signal


class SiteKind(Enum):
    POST = "post"
    SIGNAL = "signal"
    POINT = "point"
    RAIL = "rail"
    CROSSING = "level crossing"
    CABINET = "cabinet"
    NEIGHBOUR = "neighbour"


@dataclass(frozen=True)
class Site:
    """A place with a terminal strip. Its Dutch `name` is unique in the station, and `x` is in metres.

    Its cable comes from `via`. Only the first post has none.
    `lead` is the least length of that cable, where the design has chosen one.
    """

    kind: SiteKind = field(compare=False)
    name: str
    x: float = field(compare=False)
    via: "Site | None" = field(default=None, compare=False, repr=False)
    lead: int | None = field(default=None, compare=False, repr=False)


class Sites:
    """Finds the sites of one design."""

    def __init__(self, design: Design) -> None:
        self._design = design
        self._track = design.station.track
        post = design.station.post
        self.post = Site(SiteKind.POST, f"post {post.name}", post.x)
        self._arms = {arm.name: arm for arm in design.arms}
        self._stellers = {arm.steller: arm.signal for arm in reversed(design.arms)}
        self._units = {unit.name: unit for unit in design.units.values()}

    def of(self, part: PartId) -> Site:
        """Returns where a part with this role and this subject stands."""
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
                return self.instrument(self._design.instrument.named[part.subject].neighbour)
            case Role.LINE_BEYOND:
                return self.neighbour(part.subject)
            case _:
                return self.post

    def signal(self, name: str) -> Site:
        """Signals on one steller are one site, and so is a home signal with the distant under its arm."""
        signal = self._track.signals[name]
        if arms := self._design.arms_on.get(name):
            signal = self._track.signals[self._stellers[arms[0].steller]]
        main = self._worked_with(signal)
        if main is None:
            return Site(SiteKind.SIGNAL, f"sein {signal.name}", signal.x, self.post)
        if main.x == signal.x:
            return self.signal(main.name)
        on_the_way = min(signal.x, self.post.x) <= main.x <= max(signal.x, self.post.x)
        via = self.signal(main.name) if on_the_way else self.post
        return Site(SiteKind.SIGNAL, f"sein {signal.name}", signal.x, via)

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
        low, high = sorted((x, self.post.x))
        on_the_way = [other for other in (unit.members if unit else ()) if low < movables[other].x < high]
        before = min(on_the_way, key=lambda other: abs(movables[other].x - x), default=None)
        return Site(SiteKind.POINT, f"wissel {name}", x, self.point(before) if before else self.post)

    def detector(self, detector: Detector) -> Site:
        """An insulated point is wired at its machine, and any other length of track at its middle."""
        if detector.kind == "point":
            return self.point(self._track[min(detector.spots)].name)
        word = {"rail": "spoorstaaf", "track": "spoor", "section": "sectie"}[detector.kind]
        x = round(fmean(map(self._track.x, sorted(detector.spots))))
        return Site(SiteKind.RAIL, f"{word} {detector.name}", x, self.post)

    def crossing(self, name: str) -> Site:
        x = next(barrier.x for _, barrier in self._track.every(Barrier) if barrier.name == name)
        return Site(SiteKind.CROSSING, f"overweg {name}", x, self.post)

    def cabinet(self, x: float) -> Site:
        """A relay cabinet is named after its kilometre. Its cable passes those that are nearer the post."""
        km = f"{self._design.station.measure.km(round(x)):.3f}".replace(".", ",")
        return Site(SiteKind.CABINET, f"kast {km}", round(x), self.post)

    def neighbour(self, line: str) -> Site:
        """The file does not say where the next post stands, so its cable ends where the plan does."""
        x = next(end.x for _, end in self._track.every(LineEnd) if end.name == line)
        return Site(SiteKind.NEIGHBOUR, f"buurpost {line}", x, self.post)

    def instrument(self, neighbour: str | None) -> Site:
        """Returns the site of our own block instrument, or of that of the next post on a line."""
        return self.neighbour(neighbour) if neighbour else self.post
