"""What every codelijn is made of: a TG, transmitters, contacts in the line and CR coils (AT3 to AT5)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from stelknop.catalogue import atb
from stelknop.catalogue.electrics import CONTROL_FUSE, RAIL_AC_VOLTS
from stelknop.circuits.atb.cabinets import mains, neutral
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.cables import Size
from stelknop.circuits.elements import Chain, Node, Parallel
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import Pen, any_of
from stelknop.circuits.ladder import Column, Feed, Joint, Ladder, Rung
from stelknop.circuits.sites import Site
from stelknop.design.atb.model import ARROW, Block, CodeFeed, Leg, Lies
from stelknop.station.elements import LineEnd, Way, other
from stelknop.words import Words

LINE = Words("lijn", "line")  # starts the name of each length of the upper wire
_LEAST_PADDING = 5  # ohms; convention


class Pieces:
    """The pieces of the codelijn called `name`, which serves blocks up to `length` metres long.

    `back` is its second wire, which all its CRs and TGs share.
    """

    def __init__(self, relays: Relays, name: Words | str, length: int, back: Node | None = None) -> None:
        self.relays, self.kit, self.plan, self.cabinets = relays, relays.kit, relays.plan, relays.cabinets
        self.name, self.length = Words.of(name), length
        self.size = Size(atb.LINE_CORE, atb.cores(length))
        self.back = back or return_wire(self.name)
        self.pen: Pen = self.kit.pen("codelijn", self.name.nl)

    def add(
        self,
        kind: Words | str,
        title: Words | str,
        rule: str,
        columns: Sequence[Column],
        legs: Sequence[Leg],
        *blocks: Block,
    ) -> None:
        """Adds a codelijn whose columns and legs are listed against the trains of its first block."""
        step = -1 if blocks[0].way is Way.RIGHT else 1
        places = sorted(
            [min(leg.start, leg.stop) for leg in legs] + [max(max(leg.start, leg.stop) for leg in legs)]
        )
        joints = tuple(Joint(x, self.cabinets.at(x)) for x in places)
        ladder = Ladder(tuple(columns[::step]), tuple(legs[::step]), joints, blocks)
        rungs = (rung for column in columns for rung in column.rungs())
        self.kit.add(kind, title, rule, *rungs, cores=self.size, ladder=ladder)

    def feed(self, cabinet: Site, contacts: Chain, line: Node, of: str = "") -> Feed:
        """AT4: each direction has a trafo-gelijkrichter of its own, in the cabinet where the line is fed."""
        pen, name = self.pen, "TG " + Words.of(of or self.name)
        tg = pen.fitting(
            "rectifier",
            name,
            0,
            rating=f"{RAIL_AC_VOLTS}/{atb.LINE_VOLTS} V",
            site=cabinet,
            others=(neutral(cabinet), self.back),
            volts=atb.LINE_VOLTS,
        )
        primary = mains(cabinet), pen.fitting("fuse", name + " ~", atb.PRIMARY_FUSE, site=cabinet)
        fuse = pen.fitting("fuse", name, CONTROL_FUSE, site=cabinet)
        return Feed((primary,), Node.called(name + " ~"), tg, (fuse, *contacts), line)

    def up(self, relay: PartId, cabinet: Site) -> Chain:
        return (self.relays.within(cabinet, self.pen.up(relay)),)

    def down(self, relay: PartId, cabinet: Site) -> Chain:
        return (self.relays.within(cabinet, self.pen.down(relay)),)

    def transmitter(self, code: int, at: Words | str, cabinet: Site) -> Chain:
        return (self.pen.up(self.relays.shelves.transmitter(code, Words.of(at), cabinet)),)

    def lying(self, points: Lies, cabinet: Site) -> Chain:
        relays = dict.fromkeys(self.relays.point(*lie, cabinet) for lie in points)
        return tuple(contact for relay in relays for contact in self.up(relay, cabinet))

    def exit_cabinet(self, block: Block) -> Site:
        return self.cabinets.at(block.legs[-1].stop)

    def exit_off(self, block: Block) -> Chain:
        """Where ATB ends before the line does, no signal beyond has a say."""
        last = self.plan.sections[block.legs[-1].section]
        if isinstance(block.exit, LineEnd) and (last.dark or last.ends[block.legs[-1].far].limit):
            return ()
        return self.up(self.relays.hr(block.exit), self.exit_cabinet(block))

    def choice(self, blocks: Sequence[Block]) -> Chain:
        """AT11: the transmitter for the lower of what the points allow, before the exit and beyond."""
        cabinet = self.exit_cabinet(blocks[0])
        ways: dict[int, dict[int, dict[Lies, None]]] = {}
        alike: dict[int, list[Block]] = {}
        for block in blocks:
            own = block.code or self.plan.top
            alike.setdefault(own, []).append(block)
            for offer in block.offers:
                ways.setdefault(self.plan.lower(own, offer.code), {}).setdefault(own, {})[offer.points] = None

        def beyond(ahead: Mapping[Lies, None]) -> Chain:
            return () if () in ahead else any_of(self.lying(points, cabinet) for points in ahead)

        def chosen(by_own: Mapping[int, Mapping[Lies, None]]) -> Chain:
            return any_of(
                (*self.locked(alike[own], cabinet), *beyond(ahead)) for own, ahead in by_own.items()
            )

        end = blocks[0].exit
        at = Words(f"baanvak {end.name}", f"line {end.name}") if isinstance(end, LineEnd) else end.name
        return any_of((*self.transmitter(code, at, cabinet), *chosen(ways[code])) for code in sorted(ways))

    def locked(self, blocks: Iterable[Block], cabinet: Site) -> Chain:
        """Closed while one of the routes among these is locked, or still has its train."""
        routes = [self.up(self.relays.sr(block), cabinet) for block in blocks if block.route]
        return any_of(routes) if routes else ()

    def unopposed(self, block: Block, cabinet: Site) -> Chain:
        """AT7: open while a train that runs the other way is in the block."""
        relays = map(self.relays.sr, self.plan.opposing(block))
        return tuple(contact for relay in relays for contact in self.down(relay, cabinet))

    def unjoined(self, block: Block, cabinet: Site) -> Chain:
        """AT8: open while a hand point lies for a route that joins the block, and must get no code."""
        routes = [met for leg in block.legs for met in self.plan.passing(leg.section) if met.route]
        taken = {
            lie for route in routes if route.way is block.way for leg in route.legs for lie in leg.points
        }
        ours = (lie for leg in block.legs for lie in leg.points)
        return self.lying(tuple((name, lie) for name, lie in ours if (name, other(lie)) in taken), cabinet)

    def through(self, leg: Leg) -> Chain:
        """The front contact that cuts the line behind a train. It is the TR's own if the line passes that."""
        home = self.cabinets.of_tr(self.plan.sections[leg.section])
        cabinet = home if home == self.cabinets.at(leg.start) else self.cabinets.at(leg.stop)
        return self.up(self.relays.tr(leg.section), cabinet)

    def tap(self, line: Node, leg: Leg, farthest: int, lying: Chain = ()) -> Rung:
        """The CR of a leg, on a line that has its last CR at `farthest`."""
        feed, pen = self.plan.feeds[leg.far], self.pen
        cabinet = self.cabinets.of_feed(feed)
        occupied = any_of(self.down(self.relays.tr(name), cabinet) for name in (feed.section, *feed.before))
        padding = self._padding(abs(farthest - leg.stop))
        resistor = (replace(pen.resistor(padding), site=cabinet),) if padding >= _LEAST_PADDING else ()
        coil = pen.coil(self.relays.cr(feed), atb.CR_COIL)
        rectifier = pen.fitting("diode", "", 0, site=cabinet, idle=True)
        loops = self.plan.loops_of.get((feed.duo, feed.coil), [])
        return Rung(
            line,
            (*lying, *occupied, *self._kept_apart(feed, loops), *resistor),
            (Parallel(((rectifier,), (coil,))),),
            self.back,
            coil_node(feed) if loops else None,
            under=leg.section,
        )

    def _padding(self, nearer: int) -> int:
        """AT5: returns the ohms for a CR that is so many metres nearer to the feed than the farthest.

        They stand for that length of line, but never take the current below what the CR needs.
        """
        area = self.size.area * self.size.cores
        allowed = atb.LINE_VOLTS / atb.CR_LEAST_AMPS - atb.CR_COIL.ohms
        spare = allowed - atb.pair_ohms(self.length - nearer, area)
        return int(min(atb.MOST_PADDING, atb.pair_ohms(nearer, area), spare))

    def _kept_apart(self, feed: CodeFeed, loops: Sequence[CodeFeed]) -> Chain:
        """While the coil works for a loop, its pre-coding contact must not feed the line from behind."""
        relays = (self.relays.tpr(loop.section) for loop in loops if feed.before)
        return tuple(contact for relay in relays for contact in self.up(relay, self.cabinets.of_feed(feed)))


def return_wire(name: Words | str) -> Node:
    return Node.called("N12 " + Words.of(name))


def coil_node(feed: CodeFeed) -> Node:
    """Where the branch for an AKI's loop joins the coil that it borrows."""
    return Node(f"{feed.duo}-CR {ARROW[feed.end.way]}")
