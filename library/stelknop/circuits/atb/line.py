"""The codelijnen of the open line (AT4, AT5, AT7 to AT10)."""

from collections.abc import Iterator, Mapping, Sequence

from stelknop.catalogue.atb import SWITCH_OFF
from stelknop.circuits.atb.cabinets import side_words
from stelknop.circuits.atb.pieces import LINE, Pieces, coil_node
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.elements import Chain, Node
from stelknop.circuits.ladder import Column, Feed, Rung, Series
from stelknop.design.atb.model import ARROW, AtbPlan, Block, Leg, LegRole
from stelknop.station.elements import Way
from stelknop.words import Words


def find_twins(plan: AtbPlan) -> dict[str, Block]:
    """AT7: returns for each block the one that runs the other way over its sections, and shares its line."""

    def can_share(block: Block) -> bool:
        is_coded = all(leg.role is LegRole.CODELIJN for leg in block.legs)
        return bool(block.offers) and not block.route and is_coded

    def sections(block: Block) -> set[str]:
        return {leg.section for leg in _past_the_loop(plan, block)}

    return {
        block.name: other
        for block in filter(can_share, plan.open_line)
        for other in filter(can_share, plan.opposing(block))
        if sections(block) == sections(other)
    }


def _past_the_loop(plan: AtbPlan, block: Block) -> tuple[Leg, ...]:
    """Returns the legs that its line runs along. It stops short of an AKI just behind the signal (AT10)."""
    return block.lined[1:] if plan.feeds[block.lined[0].far].borrowed else block.lined


def wire(relays: Relays, twins: Mapping[str, Block], returns: Mapping[str, Node]) -> None:
    for block in relays.plan.open_line:
        twin = twins.get(block.name)
        if block.offers and not (twin and block.way is Way.LEFT):
            length = max(block.line_length, twin.line_length if twin else 0)
            _main(Pieces(relays, block.name, length, returns[block.name]), block, twin)
        _free(relays, block)
        for leg in (leg for leg in block.legs if leg.role is LegRole.SWITCH_OFF):
            pieces = switch_off_pieces(relays, leg)
            switch_off(pieces, block, leg, pieces.unopposed(block, relays.cabinets.at(leg.stop)))


def _main(pieces: Pieces, block: Block, twin: Block | None) -> None:
    plan = pieces.plan
    line = _Line(pieces, block, _past_the_loop(plan, block), twin)

    def feed(of: Block, node: Node) -> Feed:
        pieces = line.pieces_for(of)
        cabinet = pieces.exit_cabinet(of)
        contacts = *pieces.exit_off(of), *pieces.unopposed(of, cabinet), *pieces.choice([of])
        contacts += pieces.unjoined(of, cabinet)
        return pieces.feed(cabinet, contacts, node, of.name)

    columns: list[Column] = [feed(block, line.exit)]
    legs = list(reversed(block.lined))
    if twin:
        columns += line.loop(twin, line.exit)
        legs[:0] = (leg for leg in twin.legs if leg.section not in block.sections)
    columns += line.columns()
    columns += line.loop(block, line.entry)
    if twin:
        columns.append(feed(twin, line.entry))
    blocks = (block, twin) if twin else (block,)
    title = Words(" en ", " and ").join(Words.alike(served.name) for served in blocks)
    pieces.add("codelijn", title, _rule(plan, blocks), columns, legs, *blocks)


def _rule(plan: AtbPlan, blocks: Sequence[Block]) -> str:
    if any(_past_the_loop(plan, block) != block.lined for block in blocks):
        return "AT10"
    if any(leg.role is LegRole.CODELIJN and plan.feeds[leg.far].borrowed for leg in blocks[0].legs):
        return "AT9"
    if any(leg.points for leg in blocks[0].legs):
        return "AT8"
    return "AT7" if len(blocks) > 1 else "AT4"


def _free(relays: Relays, block: Block) -> None:
    """Before the warning a train may run at line speed, as long as nothing is in the block ahead of it."""
    legs = [leg for leg in block.legs if leg.role is LegRole.UNWARNED]
    if not legs:
        return
    last = legs[-1]
    pieces = Pieces(relays, f"{block.name} {last.section}", abs(last.stop - legs[0].start))
    cabinet = relays.cabinets.at(last.stop)
    code = pieces.transmitter(relays.plan.top, last.section, cabinet)
    ahead = block.legs[block.legs.index(last) + 1 :]
    clear = [contact for leg in ahead for contact in pieces.up(relays.tr(leg.section), cabinet)]
    line = _Line(pieces, block, legs, None)
    contacts = *clear, *pieces.unopposed(block, cabinet), *code, *pieces.unjoined(block, cabinet)
    feed = pieces.feed(cabinet, contacts, line.exit)
    kind = Words("inschakelsectie", "switch-on section") if legs[0].switches_on else "codelijn"
    title = ", ".join(leg.section for leg in legs)
    pieces.add(kind, title, "AT1", [feed, *line.columns()], legs[::-1], block)


def switch_off_pieces(relays: Relays, leg: Leg) -> Pieces:
    name = Words(f"uit {leg.section}", f"off {leg.section}")
    while not relays.kit.first(Node.called(name)):  # A section may switch ATB off towards more than one end.
        name += "'"
    return Pieces(relays, name, 0)


def switch_off(pieces: Pieces, block: Block, leg: Leg, direction: Chain) -> None:
    cabinet, line = pieces.cabinets.at(leg.stop), Node.called(LINE + " " + pieces.name)
    feed = pieces.feed(cabinet, (*direction, *pieces.transmitter(SWITCH_OFF, leg.section, cabinet)), line)
    pieces.add(
        Words("uitschakelsectie", "switch-off section"),
        leg.section,
        "AT1",
        [feed, pieces.tap(line, leg, leg.stop)],
        [leg],
        block,
    )


class _Line:
    """The wire along these legs of a block. It is fed at its `exit`, and for a twin at its `entry` too."""

    def __init__(self, pieces: Pieces, block: Block, legs: Sequence[Leg], twin: Block | None) -> None:
        self.pieces, self.relays, self.plan = pieces, pieces.relays, pieces.plan
        self.block, self.legs, self.twin = block, legs, twin
        self.entry, self.exit = self._joint(0), self._joint(len(legs))

    def pieces_for(self, block: Block) -> Pieces:
        """Ids stand in scenarios. Those of a twin are named after it if an AKI makes the blocks unequal."""
        if block.sections == self.block.sections:
            return self.pieces
        return Pieces(self.relays, block.name, self.pieces.length, self.pieces.back)

    def _joint(self, number: int) -> Node:
        """Returns the line where the leg with this number starts."""
        if number < len(self.legs):
            return self._node(self.legs[number], self.block.way.back)
        return self._node(self.legs[-1], self.block.way)

    def _node(self, leg: Leg, side: Way, mark: str = "") -> Node:
        way = "" if self.twin else ARROW[self.block.way]
        return Node.called(LINE + f"{way} {leg.section} " + side_words(side) + mark)

    def columns(self) -> Iterator[Column]:
        """Yields the columns from the exit to the entry."""
        for number in reversed(range(len(self.legs))):
            yield from self._along(number)

    def _along(self, number: int) -> Iterator[Column]:
        """AT8: a hand point has a contact at each end of its section, outside the branch to the CR."""
        pieces, leg, way = self.pieces, self.legs[number], self.block.way
        far, near = self._joint(number + 1), self._joint(number)
        if leg.points:
            far = self._node(leg, way, " w")
            lying = pieces.lying(leg.points, pieces.cabinets.at(leg.stop))
            yield Series(self._joint(number + 1), lying, far, under=leg.section)
        if leg.role == self.legs[0].role:
            yield self._tap(far, self.block, self.legs, number)
        if leg.points and self.twin:
            near = self._node(leg, way.back, " w")
        is_behind_a_loop = leg in self.block.lined[1:]
        if number or self.twin or is_behind_a_loop:
            yield Series(far, (*pieces.through(leg), *self._unsent(number)), near, under=leg.section)
        if self.twin:
            yield self._tap(
                near, self.twin, _past_the_loop(self.plan, self.twin), len(self.legs) - 1 - number
            )
            if leg.points:
                lying = pieces.lying(leg.points, pieces.cabinets.at(leg.start))
                yield Series(near, lying, self._joint(number), under=leg.section)

    def _unsent(self, number: int) -> Chain:
        """AT9: the TSR keeps code from being sent after a train that has passed the crossing."""
        legs, leg = self.legs, self.legs[number]
        if not (self.twin and 0 < number < len(legs) - 1 and self.plan.feeds[leg.far].borrowed):
            return ()
        tsr = self.relays.tsr(leg.section, legs[number - 1].section, legs[number + 1].section)
        return self.pieces.down(tsr, self.pieces.cabinets.at(leg.stop))

    def _tap(self, line: Node, block: Block, legs: Sequence[Leg], number: int) -> Rung:
        """AT9: the loop of an AKI borrows the coil of the section before it, and keeps the other dead."""
        pieces, leg = self.pieces_for(block), legs[number]
        feed = self.plan.feeds[leg.far]
        if not feed.borrowed:
            return pieces.tap(line, leg, legs[0].stop)
        cabinet = pieces.cabinets.of_feed(feed)
        other_coil = pieces.up(self.relays.tpr(legs[number + 1].section), cabinet) if self.twin else ()
        contacts = *other_coil, *pieces.down(self.relays.tr(leg.section), cabinet)
        return Rung(line, contacts, (), pieces.back, coil_node(feed), under=leg.section)

    def loop(self, block: Block, line: Node) -> Iterator[Rung]:
        """AT10: yields the branch for an AKI just behind the block's signal, if it has one."""
        pieces, leg = self.pieces_for(block), block.lined[0]
        feed = self.plan.feeds[leg.far]
        if feed.borrowed:
            cabinet = pieces.cabinets.of_feed(feed)
            passed = *pieces.up(self.relays.bclr(block), cabinet), *pieces.up(self.relays.sr(block), cabinet)
            yield Rung(line, passed, (), pieces.back, coil_node(feed), under=leg.section)
