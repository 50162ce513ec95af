"""The codelijnen of the station (AT11): a network that follows the track, fed at each exit."""

from collections.abc import Sequence

from stelknop.circuits.atb.line import switch_off
from stelknop.circuits.atb.pieces import Pieces
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.elements import Chain, Node
from stelknop.circuits.kit import any_of, fork
from stelknop.design.atb.model import ARROW, Block, End, Leg, LegRole
from stelknop.station.elements import Element, Position, other


def wire(relays: Relays) -> None:
    routes = [block for block in relays.plan.blocks.values() if block.route]
    exits: dict[Element, list[Block]] = {}
    for block in routes:
        if block.offers:
            exits.setdefault(block.exit, []).append(block)
    network = _Network(relays, [block for blocks in exits.values() for block in blocks])
    for end, blocks in exits.items():
        name = f"naar {end.name}"
        pieces = Pieces(relays, name, network.longest(blocks))
        feed = *pieces.supply(), *pieces.exit_off(blocks[0]), *pieces.choice(blocks)
        relays.kit.add(
            "codelijn", name, "AT11", (*feed, *network.back_from(pieces, blocks[0].legs[-1], blocks))
        )
    leaving: dict[Leg, list[Block]] = {}
    for block in routes:
        for leg in (leg for leg in block.legs if leg.role is LegRole.SWITCH_OFF):
            leaving.setdefault(leg, []).append(block)
    for leg, blocks in leaving.items():
        pieces = Pieces(relays, f"uit {leg.section}", 0)
        two_way = any(leg.section in opposing.sections for opposing in relays.plan.opposing(blocks[0]))
        is_met = two_way or leg.section in relays.plan.approached
        # A shunt movement may be set towards a train that is on its way, so it must not bring the code on.
        for_trains = [block for block in blocks if not relays.design.routes[block.name].shunt]
        switch_off(pieces, leg, pieces.locked(for_trains or blocks) if is_met else ())


class _Network:
    def __init__(self, relays: Relays, blocks: Sequence[Block]) -> None:
        self.relays, self.blocks = relays, blocks
        self.passages: dict[End, dict[Leg, Leg | None]] = {}
        self.lies = {(block.way, *lie) for block in blocks for leg in block.legs for lie in leg.points}
        for block in blocks:
            legs = block.legs[next(i for i, leg in enumerate(block.legs) if leg.role is LegRole.CODELIJN) :]
            for before, leg in zip((None, *legs), legs, strict=False):
                self.passages.setdefault(leg.far, {})[leg] = before
        self.nodes: dict[End, Node] = {}
        for end, passages in self.passages.items():
            name = f"c{ARROW[end.way]} {next(iter(passages)).section}"
            while Node(name) in self.nodes.values():
                name += "'"
            self.nodes[end] = Node(name)

    def longest(self, blocks: Sequence[Block]) -> int:
        """The longest line that these routes share a wire with."""
        ours = {leg.far for block in blocks for leg in block.legs}
        return max(block.line_length for block in self.blocks if any(leg.far in ours for leg in block.legs))

    def back_from(self, pieces: Pieces, leg: Leg, blocks: Sequence[Block]) -> Chain:
        """The line from the far end of this leg, against the trains, as far as it is not there already."""
        node, passages = self.nodes[leg.far], self.passages[leg.far]
        if not self.relays.kit.first(node):
            return (node,)
        # Pre-coded, a tap is live with the section clear, and so could be fed round over the other leg.
        feed = self.relays.plan.feeds.get(leg.far)
        alone = len(passages) == 1 and not (feed and feed.before and self._parts(leg))
        shared = self._lying(pieces, leg) if alone else ()
        taps, onward = [], []
        if leg.role is LegRole.CODELIJN:
            ends = [(block.exit.x, block.legs[0].stop) for block in blocks if leg in block.legs]
            either = () if alone else any_of(self._lying(pieces, passage) for passage in passages)
            taps.append((*either, *pieces.tap(leg, *(ends or [(leg.stop, leg.stop)])[0])))
        for passage, before in passages.items():
            if before:
                lying = () if alone else self._lying(pieces, passage)
                onward.append((*lying, *pieces.through(passage), *self.back_from(pieces, before, blocks)))
        return node, *shared, *fork([*onward, *taps])

    def _parts(self, leg: Leg) -> list[tuple[str, Position]]:
        """The other lies of its points, as far as the network uses them too."""
        return [
            (name, other(lie)) for name, lie in leg.points if (leg.far.way, name, other(lie)) in self.lies
        ]

    def _lying(self, pieces: Pieces, leg: Leg) -> Chain:
        """Where the network uses both legs of a point, each also proves that the other's relay is down."""
        opposite = dict.fromkeys(self.relays.point(*lie) for lie in self._parts(leg))
        return *pieces.lying(leg.points), *map(pieces.pen.down, opposite)
