"""The codelijnen of the open line (AT4, AT5, AT7 to AT10), and the relays of its automatic signals."""

from collections.abc import Iterator, Sequence

from stelknop.catalogue.atb import SWITCH_OFF
from stelknop.circuits.atb.pieces import Pieces, coil_node
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.elements import Chain, Node
from stelknop.design.atb.model import ARROW, AtbPlan, Block, Leg, LegRole
from stelknop.station.elements import Signal, Way


def wire(relays: Relays) -> None:
    plan = relays.plan
    for block in plan.open_line:
        twin = _twin(plan, block)
        if block.offers and not (twin and block.way is Way.LEFT):
            _main(relays, block, twin)
        _free(relays, block)
        _off(relays, block)
    for block in plan.open_line:
        if isinstance(block.entry, Signal):
            relays.entry_hr(block)
            if (
                block.exit.name in relays.design.arms_on
                or not isinstance(block.exit, Signal)
                or plan.onward(block)
            ):
                relays.dr(block)


def _twin(plan: AtbPlan, block: Block) -> Block | None:
    """AT7: the block that runs the other way between the same signals, and so shares the line."""
    for other in plan.opposing(block):
        both = block, other
        whole = all(
            b.offers and not b.route and all(leg.role is LegRole.CODELIJN for leg in b.legs) for b in both
        )
        if whole and other.sections == block.sections:
            return other
    return None


def _main(relays: Relays, block: Block, twin: Block | None) -> None:
    pieces = Pieces(relays, block.name, block.line_length)
    legs = block.legs[next(i for i, leg in enumerate(block.legs) if leg.role is LegRole.CODELIJN) :]

    def feed(of: Block) -> Chain:
        return *pieces.supply(of.name), *pieces.exit_off(of), *pieces.unopposed(of), *pieces.choice([of])

    line = _Line(pieces, block, legs, twin)
    rungs = [*line.rungs(feed(block)), *([(*feed(twin), line.joint(0))] if twin else [])]
    title = f"{block.name} en {twin.name}" if twin else block.name
    relays.kit.add("codelijn", title, _rule(relays.plan, block, twin), *rungs)


def _rule(plan: AtbPlan, block: Block, twin: Block | None) -> str:
    borrowed = [
        i for i, leg in enumerate(block.legs) if leg.role is LegRole.CODELIJN and plan.feeds[leg.far].borrowed
    ]
    if borrowed:
        return "AT9" if borrowed[0] else "AT10"
    return "AT8" if any(leg.points for leg in block.legs) else "AT7" if twin else "AT4"


def _free(relays: Relays, block: Block) -> None:
    """Before the warning a train may run at line speed, as long as nothing is in the block ahead of it."""
    legs = [leg for leg in block.legs if leg.role is LegRole.UNWARNED]
    if legs:
        pieces = Pieces(relays, f"{block.name} {legs[-1].section}", abs(legs[-1].stop - legs[0].start))
        ahead = (
            pieces.pen.up(relays.tr(leg.section)) for leg in block.legs[block.legs.index(legs[-1]) + 1 :]
        )
        code = pieces.transmitter(relays.plan.top, legs[-1].section)
        feed = *pieces.supply(), *ahead, *pieces.unopposed(block), *code
        kind = "inschakelsectie" if legs[0].switches_on else "codelijn"
        title = ", ".join(leg.section for leg in legs)
        relays.kit.add(kind, title, "AT1", *_Line(pieces, block, legs, None).rungs(feed))


def _off(relays: Relays, block: Block) -> None:
    for leg in (leg for leg in block.legs if leg.role is LegRole.SWITCH_OFF):
        pieces = Pieces(relays, f"uit {leg.section}", 0)
        switch_off(pieces, leg, pieces.unopposed(block))


def switch_off(pieces: Pieces, leg: Leg, direction: Chain) -> None:
    code = pieces.transmitter(SWITCH_OFF, leg.section)
    rung = *pieces.supply(), *direction, *code, *pieces.tap(leg, leg.stop, leg.stop)
    pieces.kit.add("uitschakelsectie", leg.section, "AT1", rung)


class _Line:
    """One wire along these legs of a block, fed at their far end, and at the other end too for a twin."""

    def __init__(self, pieces: Pieces, block: Block, legs: Sequence[Leg], twin: Block | None) -> None:
        self.pieces, self.relays, self.plan, self.pen = pieces, pieces.relays, pieces.plan, pieces.pen
        self.block, self.legs, self.twin = block, legs, twin

    def joint(self, i: int) -> Node:
        """The line where leg i starts."""
        return (
            self._node(self.legs[i], self.block.way.back, "")
            if i < len(self.legs)
            else self._node(self.legs[-1], self.block.way, "")
        )

    def _node(self, leg: Leg, side: Way, mark: str) -> Node:
        end = "r" if side is Way.RIGHT else "l"
        return Node(f"c{'' if self.twin else ARROW[self.block.way]} {leg.section} {end}{mark}")

    def rungs(self, feed: Chain) -> Iterator[Chain]:
        trunk, taps = list(feed), list[Chain]()
        for i, leg in reversed(list(enumerate(self.legs))):
            way, hand = self.block.way, bool(leg.points)
            far = self._node(leg, way, "w") if hand else self.joint(i + 1)
            near = self._node(leg, way.back, "w") if hand else self.joint(i)
            trunk += (self.joint(i + 1), *self.pieces.lying(leg.points), far) if hand else (far,)
            if leg.role == self.legs[0].role:
                taps.append((far, *self._tap(self.block, self.legs, i)))
            if i or self.twin:
                trunk += (*self.pieces.through(leg), *self._unsent(i))
            if self.twin:
                trunk += (near, *self.pieces.lying(leg.points)) if hand else ()
                taps.append((near, *self._tap(self.twin, self.twin.legs, len(self.legs) - 1 - i)))
        yield (*trunk, *((self.joint(0),) if self.twin else ()))
        yield from taps

    def _unsent(self, i: int) -> Chain:
        """AT9: the TSR keeps code from being sent after a train that has passed the crossing."""
        legs = self.legs
        if not (self.twin and 0 < i < len(legs) - 1 and self.plan.feeds[legs[i].far].borrowed):
            return ()
        return (self.pen.down(self.relays.tsr(legs[i].section, legs[i - 1].section, legs[i + 1].section)),)

    def _tap(self, block: Block, legs: Sequence[Leg], i: int) -> Chain:
        pen, relays, feed = self.pen, self.relays, self.plan.feeds[legs[i].far]
        if not feed.borrowed:
            return self.pieces.tap(legs[i], legs[-1].stop, legs[0].stop)
        if legs[i] == block.legs[0]:  # AT10
            return pen.up(relays.bclr(block)), pen.up(relays.sr(block)), coil_node(feed)
        other_coil = (pen.up(relays.tpr(legs[i + 1].section)),) if self.twin else ()
        return *other_coil, pen.down(relays.tr(feed.section)), coil_node(feed)
