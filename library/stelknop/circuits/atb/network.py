"""The codelijnen of the station (AT11): a network that follows the track, fed at each exit."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stelknop.circuits.atb.line import switch_off, switch_off_pieces
from stelknop.circuits.atb.pieces import LINE, Pieces
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.elements import Chain, Node
from stelknop.circuits.kit import any_of
from stelknop.circuits.ladder import Column, Junction, Series
from stelknop.design.atb.model import ARROW, Block, End, Leg, LegRole
from stelknop.station.elements import Element, Position, other
from stelknop.words import Words


def wire(relays: Relays, returns: Mapping[str, Node]) -> None:
    routes = [block for block in relays.plan.blocks.values() if block.route]
    exits: dict[Element, list[Block]] = {}
    for block in routes:
        if block.offers:
            exits.setdefault(block.exit, []).append(block)
    network = _Network(relays, [block for blocks in exits.values() for block in blocks])
    for end, blocks in exits.items():
        network.add(
            Pieces(
                relays,
                Words(f"naar {end.name}", f"to {end.name}"),
                network.longest(blocks),
                returns[blocks[0].name],
            ),
            blocks,
        )
    leaving: dict[Leg, list[Block]] = {}
    for block in routes:
        for leg in (leg for leg in block.legs if leg.role is LegRole.SWITCH_OFF):
            leaving.setdefault(leg, []).append(block)
    for leg, blocks in leaving.items():
        pieces = switch_off_pieces(relays, leg)
        two_way = any(leg.section in opposing.sections for opposing in relays.plan.opposing(blocks[0]))
        is_met = two_way or leg.section in relays.plan.approached
        # A shunt movement may be set towards a train that is on its way, so it must not bring the code on.
        for_trains = [block for block in blocks if not relays.design.routes[block.name].shunt]
        direction = pieces.locked(for_trains or blocks, relays.cabinets.at(leg.stop)) if is_met else ()
        switch_off(pieces, blocks[0], leg, direction)


class _Passage(NamedTuple):
    """One way through a section, and the leg that its trains come from."""

    leg: Leg
    before: Leg


class _Network:
    def __init__(self, relays: Relays, blocks: Sequence[Block]) -> None:
        self.relays, self.blocks = relays, blocks
        self.passages: dict[End, dict[Leg, Leg | None]] = {}
        self.lies = {(block.way, *lie) for block in blocks for leg in block.legs for lie in leg.points}
        for block in blocks:
            for before, leg in zip((None, *block.lined), block.lined, strict=False):
                self.passages.setdefault(leg.far, {})[leg] = before
        self.nodes: dict[End, Node] = {}
        for end, passages in self.passages.items():
            name = LINE + f"{ARROW[end.way]} {next(iter(passages)).section}"
            while Node.called(name) in self.nodes.values():
                name += "'"
            self.nodes[end] = Node.called(name)

    def longest(self, blocks: Sequence[Block]) -> int:
        """Returns the length of the longest line that these routes share a wire with."""
        ours = {leg.far for block in blocks for leg in block.legs}
        return max(block.line_length for block in self.blocks if any(leg.far in ours for leg in block.legs))

    def add(self, pieces: Pieces, blocks: Sequence[Block]) -> None:
        """Adds the line back from the exit of these routes, and a line for each branch that parts from it."""
        last = blocks[0].legs[-1]
        contacts = *pieces.exit_off(blocks[0]), *pieces.choice(blocks)
        columns: list[Column] = [pieces.feed(pieces.exit_cabinet(blocks[0]), contacts, self.nodes[last.far])]
        branches: list[_Passage] = []
        legs = self._back_from(pieces, last, blocks, columns, branches)
        pieces.add("codelijn", pieces.name, "AT11", columns, legs, *_over(blocks, legs))
        while branches:
            leg, before = passage = branches.pop()
            columns = [self._through(pieces, self.nodes[leg.far], passage, self._lying(pieces, leg))]
            legs = [leg, *self._back_from(pieces, before, blocks, columns, branches)]
            title = pieces.name + Words(", van ", ", from ") + f"{before.section} over {leg.section}"
            pieces.add("codelijn", title, "AT11", columns, legs, *_over([*blocks, *self.blocks], legs))

    def _back_from(
        self,
        pieces: Pieces,
        leg: Leg,
        blocks: Sequence[Block],
        columns: list[Column],
        branches: list[_Passage],
    ) -> list[Leg]:
        """Follows the track against the trains, as far as no line runs there yet, and returns those legs.

        It extends `columns` with what it wires, and `branches` with the passages that it leaves aside.
        """
        legs: list[Leg] = []
        while self.relays.kit.first(line := self.nodes[leg.far]):
            passages = self.passages[leg.far]
            alone = self._is_alone(leg)
            if alone and (shared := self._lying(pieces, leg)):
                columns.append(
                    Series(line, shared, line := Node.called(line.shown + " w"), under=leg.section)
                )
            if leg.role is LegRole.CODELIJN:
                farthest = next((block.legs[0].stop for block in blocks if leg in block.legs), leg.stop)
                either = () if alone else any_of(self._lying(pieces, passage) for passage in passages)
                columns.append(pieces.tap(line, leg, farthest, either))
            onward = [_Passage(passage, before) for passage, before in passages.items() if before]
            if not onward:
                return [*legs, leg]
            first, *others = onward
            branches += reversed(others)
            columns.append(
                self._through(pieces, line, first, () if alone else self._lying(pieces, first.leg))
            )
            legs.append(first.leg)
            leg = first.before
        columns.append(Junction(line, pieces.cabinets.at(leg.stop), under=leg.section))
        return [*legs, leg]

    def _through(self, pieces: Pieces, line: Node, passage: _Passage, lying: Chain) -> Series:
        leg, before = passage
        return Series(line, (*lying, *pieces.through(leg)), self.nodes[before.far], under=leg.section)

    def _is_alone(self, leg: Leg) -> bool:
        """Returns whether one contact of each point can serve both the CR and the line beyond it.

        Pre-coded, a CR is live with the section clear, and so could be fed round over the other leg.
        """
        feed = self.relays.plan.feeds.get(leg.far)
        return len(self.passages[leg.far]) == 1 and not (feed and feed.before and self._parts(leg))

    def _parts(self, leg: Leg) -> list[tuple[str, Position]]:
        """Returns the other lies of its points, as far as the network uses them too."""
        return [
            (name, other(lie)) for name, lie in leg.points if (leg.far.way, name, other(lie)) in self.lies
        ]

    def _lying(self, pieces: Pieces, leg: Leg) -> Chain:
        """Where the network uses both legs of a point, each also proves that the other's relay is down."""
        cabinet = pieces.cabinets.at(leg.stop)
        opposite = dict.fromkeys(self.relays.point(*lie, cabinet) for lie in self._parts(leg))
        lying = pieces.lying(leg.points, cabinet)
        return *lying, *(contact for relay in opposite for contact in pieces.down(relay, cabinet))


def _over(blocks: Sequence[Block], legs: Sequence[Leg]) -> list[Block]:
    """Returns the routes that take the most of these legs."""
    counts = {block.name: sum(leg in block.legs for leg in legs) for block in blocks}
    most = max(counts.values())
    return list({block.name: block for block in blocks if counts[block.name] == most}.values())
