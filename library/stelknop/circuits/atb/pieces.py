"""What every codelijn is made of: a supply, transmitters, line wires and CR coils (AT3 to AT5)."""

from collections.abc import Iterable, Mapping, Sequence

from stelknop.catalogue import atb
from stelknop.catalogue.electrics import CONTROL_FUSE
from stelknop.circuits.atb import names
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.elements import Chain, Node, Pole
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import Pen, any_of
from stelknop.design.atb.model import ARROW, Block, CodeFeed, Leg, Lies
from stelknop.station.elements import LineEnd

N12 = Pole("N12", 0, "return")
_LEAST_PADDING = 5  # ohms; convention


class Pieces:
    """The pieces of the codelijn called `name`, which serves blocks up to `length` metres long."""

    def __init__(self, relays: Relays, name: str, length: int) -> None:
        self.relays, self.kit, self.plan = relays, relays.kit, relays.plan
        self.name, self.cores = name, atb.cores(length)
        self.pen: Pen = self.kit.pen("codelijn", name)

    def supply(self, name: str = "") -> Chain:
        """AT4: each direction has its own rectifier."""
        fuse = self.pen.fitting("fuse", f"TG {name or self.name}", CONTROL_FUSE)
        source = Pole("B12", atb.LINE_VOLTS, "battery", "voeding 12 V", self.kit.sites.post, N12)
        return source, self.pen.fitting("rectifier", "TG", 0), fuse

    def transmitter(self, code: int, at: str) -> Chain:
        label, title = f"CT {code} ({at})", f"Codetransmitter {code} bij {at}"
        part = self.kit.part(names.transmitter(code, at), "transmitter", label, title, "AT1", code=code)
        return (self.pen.up(part, note=f"{code}"),)

    def lying(self, points: Lies) -> Chain:
        return tuple(map(self.pen.up, dict.fromkeys(self.relays.point(*lie) for lie in points)))

    def exit_off(self, block: Block) -> Chain:
        """Where ATB ends before the line does, no signal beyond has a say."""
        last = self.plan.sections[block.legs[-1].section]
        if isinstance(block.exit, LineEnd) and (last.dark or last.ends[block.legs[-1].far].limit):
            return ()
        return (self.pen.up(self.relays.hr(block.exit)),)

    def choice(self, blocks: Sequence[Block]) -> Chain:
        """AT11: the transmitter for the lower of what the points allow, before the exit and beyond."""
        ways: dict[int, dict[int, dict[Lies, None]]] = {}
        alike: dict[int, list[Block]] = {}
        for block in blocks:
            own = block.code or self.plan.top
            alike.setdefault(own, []).append(block)
            for offer in block.offers:
                ways.setdefault(self.plan.lower(own, offer.code), {}).setdefault(own, {})[offer.points] = None

        def chosen(by_own: Mapping[int, Mapping[Lies, None]]) -> Chain:
            return any_of(
                (*self.locked(alike[own]), *(() if () in ahead else any_of(map(self.lying, ahead))))
                for own, ahead in by_own.items()
            )

        end = blocks[0].exit
        at = f"baanvak {end.name}" if isinstance(end, LineEnd) else end.name
        return any_of((*self.transmitter(code, at), *chosen(ways[code])) for code in sorted(ways))

    def locked(self, blocks: Iterable[Block]) -> Chain:
        """Closed while one of the routes among these is locked, or still has its train."""
        routes = [(self.pen.up(self.relays.sr(block)),) for block in blocks if block.route]
        return any_of(routes) if routes else ()

    def unopposed(self, block: Block) -> Chain:
        """AT7: open while a train that runs the other way is in the block."""
        return tuple(self.pen.down(self.relays.sr(other)) for other in self.plan.opposing(block))

    def through(self, leg: Leg) -> Chain:
        """The front contact that cuts the line behind a train."""
        return (self.pen.up(self.relays.tr(leg.section)),)

    def tap(self, leg: Leg, fed_at: int, farthest: int) -> Chain:
        """The CR of a leg, on a line that is fed at `fed_at` and has its last CR at `farthest`."""
        feed, relays = self.plan.feeds[leg.far], self.relays
        occupied = any_of((self.pen.down(relays.tr(section)),) for section in (feed.section, *feed.before))
        spare = atb.pair_ohms(abs(farthest - leg.stop), atb.LINE_CORE * self.cores)
        padding = min(atb.MOST_PADDING, int(spare))
        resistor = (self.pen.resistor(padding),) if padding >= _LEAST_PADDING else ()
        coil = *resistor, self.pen.coil(self.cr(feed), atb.CR_COIL), N12
        return *occupied, *self._lending(feed), *coil

    def _lending(self, feed: CodeFeed) -> Chain:
        """While the coil works for a loop, its pre-coding contact must not feed the line from behind."""
        loops = self.plan.loops_of.get((feed.duo, feed.coil), ())
        apart = (self.pen.up(self.relays.tpr(loop.section)) for loop in loops if feed.before)
        return (*apart, coil_node(feed)) if loops else ()

    def cr(self, feed: CodeFeed) -> PartId:
        title = f"Codevolgrelais {feed.duo}, spoel voor {feed.coil}"
        return self.kit.part(names.cr(feed), "relay", _label(feed), title, "AT3")


def _label(feed: CodeFeed) -> str:
    return f"{feed.duo}-CR {ARROW[feed.end.way]}"


def coil_node(feed: CodeFeed) -> Node:
    """Where the branch for an AKI's loop joins the coil that it borrows."""
    return Node(_label(feed))
