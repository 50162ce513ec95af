"""The relay cabinets along the track, their supplies, and the places that their cables lead to (AT19)."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from stelknop.catalogue import atb
from stelknop.catalogue.electrics import RAIL_AC_VOLTS
from stelknop.circuits.elements import Pole, return_pole
from stelknop.circuits.sites import Site, SiteKind, Sites, signal_words
from stelknop.design.atb.model import AtbPlan, CodeFeed, End, Section
from stelknop.station.elements import Element, LineEnd, Way
from stelknop.station.track import Track
from stelknop.words import Words


class _Reach(NamedTuple):
    """The stretch of line that one cabinet serves, in metres."""

    left: int
    right: int


class Cabinets:
    """A cabinet stands at each joint. Joints that lie close together share one, whatever their track."""

    def __init__(self, sites: Sites, plan: AtbPlan, track: Track) -> None:
        self._track = track
        self._plan = plan
        self._cabinets = {reach: sites.cabinet(sum(reach) // 2) for reach in _merged(self._needs())}
        self._at: dict[float, Site] = {}

    def _needs(self) -> Iterator[_Reach]:
        """Yields what needs one cabinet each: all the feeds of a CR, or a joint that is used."""
        of_duo: dict[str, list[int]] = {}
        for feed in self._plan.feeds.values():
            of_duo.setdefault(feed.duo, []).append(feed.x)
        yield from (_Reach(min(xs), max(xs)) for xs in of_duo.values())
        legs = (leg for block in self._plan.blocks.values() for leg in block.legs)
        passed = {end for leg in legs for end in (leg.near, leg.far)}
        for section in self._plan.sections.values():
            used = self.relay_end(section), self.feed_end(section)
            yield from (
                _Reach(at.x, at.x) for end, at in section.ends.items() if end in passed or end in used
            )

    def at(self, x: float) -> Site:
        """Returns the cabinet that serves this place, or else the nearest."""
        if x not in self._at:
            nearest = min(self._cabinets, key=lambda reach: max(reach.left - x, x - reach.right))
            self._at[x] = self._cabinets[nearest]
        return self._at[x]

    def at_end(self, section: Section, end: End) -> Site:
        return self.at(section.ends[end].x)

    def of_feed(self, feed: CodeFeed) -> Site:
        return self.at(feed.x)

    def relay_end(self, section: Section) -> End:
        """Returns the end at which the track relay is connected to the rails."""
        fitted = self._plan.equipment.get(section.name)
        return self._end(section, fitted.relay_end if fitted else Way.LEFT)

    def feed_end(self, section: Section) -> End:
        """Returns the end at which the track relay's current enters the rails."""
        return self._end(section, self.relay_end(section).way.back)

    def _end(self, section: Section, side: Way) -> End:
        """Of the ends on one side, one that is coded comes first."""
        ends = (end for end in section.ends if end.way is side)
        return min(ends, key=lambda end: (end not in self._plan.feeds, end))

    def of_tr(self, section: Section) -> Site:
        """A track relay stands by the CR that it switches (AT4). With two, it stays at its own end."""
        relay_end, feed_end = self.relay_end(section), self.feed_end(section)
        one_way = feed_end in self._plan.feeds and relay_end not in self._plan.feeds
        return self.at_end(section, feed_end if one_way else relay_end)

    def of_tpr(self, section: Section) -> Site:
        """The repeater brings the track relay to the other end of the section."""
        at_relay_end = self.at_end(section, self.relay_end(section))
        if self.of_tr(section) != at_relay_end:
            return at_relay_end
        return self.at_end(section, self.feed_end(section))

    def end_name(self, section: Section, end: End) -> Words:
        """Returns a name such as "3T rechts". Several ends on one side are told apart by what lies beyond."""
        name = f"{section.name} " + side_words(end.way)
        alike = sorted(other for other in section.ends if other.way is end.way)
        if len(alike) == 1:
            return name
        beyond = [self._beyond(section, other) for other in alike]
        ours = beyond[alike.index(end)]
        return name + " " + (ours if ours and beyond.count(ours) == 1 else str(alike.index(end) + 1))

    def _beyond(self, section: Section, end: End) -> Words | None:
        if (other := section.ends[end].beyond) in self._plan.sections:
            return Words(f"bij {other}", f"at {other}")
        track = self._track.runs[end.spot.run].name
        return Words(f"sp. {track}", f"track {track}") if track else None

    def rail_end(self, section: Section, end: End) -> Site:
        """Returns the place where the cable from the cabinet meets the rails."""
        fitted = self._plan.equipment.get(section.name)
        return Site(
            SiteKind.RAIL,
            Words("sectie ", "section ") + self.end_name(section, end),
            section.ends[end].x,
            self.at_end(section, end),
            lead=fitted.feed_metres if fitted else atb.FEED_LENGTH,
        )

    def signal(self, signal: Element) -> Site:
        """Returns the place of an automatic signal, or of the next one beyond a line end."""
        if isinstance(signal, LineEnd):
            name = block_beyond(signal.name)
            return Site(SiteKind.NEIGHBOUR, name, signal.x, self.at(signal.x))
        return Site(SiteKind.SIGNAL, signal_words(signal.name), signal.x, self.at(signal.x))


def side_words(side: Way) -> Words:
    return Words("rechts", "right") if side is Way.RIGHT else Words("links", "left")


def block_beyond(line: str) -> Words:
    """Returns the name of the first block beyond a line end."""
    return Words(f"blok ri. {line}", f"block towards {line}")


def mains(cabinet: Site) -> Pole:
    """Returns the 110 V of a cabinet: 50 Hz for inbouw, and 75 Hz for nieuwbouw (AT12)."""
    name = "BX110 " + cabinet.words
    return Pole(name.nl, RAIL_AC_VOLTS, "ac", f"110 V {cabinet.name}", cabinet, neutral(cabinet), words=name)


def neutral(cabinet: Site) -> Pole:
    return return_pole("NX110 " + cabinet.words)


def battery(cabinet: Site) -> Pole:
    """Returns the supply of the relays and the lamps that are fed from a cabinet."""
    volts = atb.CABINET_VOLTS
    name, back = f"+{volts} V " + cabinet.words, return_pole(f"−{volts} V " + cabinet.words)
    return Pole(name.nl, volts, "battery", f"batterij {cabinet.name}", cabinet, back, words=name)


def _merged(needs: Iterable[_Reach]) -> list[_Reach]:
    reaches: list[_Reach] = []
    for need in sorted(needs, key=lambda need: (need.left, -need.right)):
        last = reaches[-1] if reaches else None
        if last and (need.left <= last.right or need.right - last.left <= atb.CABINET_REACH):
            reaches[-1] = _Reach(last.left, max(last.right, need.right))
        else:
            reaches.append(need)
    return reaches
