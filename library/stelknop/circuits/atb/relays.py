"""The relays that the codelijnen have contacts of. Each is wired when it is first asked for."""

from collections.abc import Callable

from stelknop.catalogue.electrics import MOTORRELAIS, RELAY
from stelknop.circuits import names as frame_names
from stelknop.circuits.atb import names
from stelknop.circuits.elements import Chain, PartKind
from stelknop.circuits.identity import PartId
from stelknop.circuits.kit import Kit, Pen, any_of, fork
from stelknop.circuits.standard.tracks import AC_RETURN, transformer
from stelknop.circuits.states import Aspect, Blades, Locked, Occupancy
from stelknop.design.atb.model import AtbPlan, Block, lettered
from stelknop.design.knobs import lock_name
from stelknop.station.elements import Element, LineEnd, Position, Way

GROUP = 6  # convention: the relays on one fuse and one diagram

# The diagrams in their order, each with its rule.
_KINDS = {
    "spoorrelais": "AT2",
    "herhaling spoorrelais": "AT4",
    "wisselrelais": "AT11",
    "rijwegrelais": "AT11",
    "seinrelais": "AT4",
    "overwegrelais": "AT9",
    "omschakelrelais": "AT13",
}


class Relays:
    def __init__(self, kit: Kit, plan: AtbPlan) -> None:
        self.kit, self.plan, self.design = kit, plan, kit.design
        self._wired: dict[str, list[tuple[str, Chain]]] = {kind: [] for kind in _KINDS}

    def _relay(
        self, id: PartId, kind: str, label: str, title: str, feed: Callable[[Pen], Chain], rest: bool = False
    ) -> PartId:
        kit, ac = self.kit, kind == "spoorrelais"
        if id not in kit.parts:
            sort: PartKind = "motorrelais" if ac else "relay"
            kit.part(id, sort, label, title, _KINDS[kind], provenance="reconstructed", rest=int(rest))
            pen = kit.pen("atb", id)
            chain = *feed(pen), pen.coil(id, MOTORRELAIS if ac else RELAY), AC_RETURN if ac else kit.back()
            self._wired[kind].append((label, chain))
        return id

    def finish(self) -> None:
        for kind, wired in self._wired.items():
            for start in range(0, len(wired), GROUP):
                labels, chains = zip(*wired[start : start + GROUP], strict=True)
                fuse = f"ATB {labels[0]}"
                supply = transformer(self.kit, fuse) if kind == "spoorrelais" else self.kit.fused(fuse)
                span = labels[0] + (f" t/m {labels[-1]}" if labels[1:] else "")
                self.kit.add(kind, span, _KINDS[kind], (*supply, *fork(chains)))

    def tr(self, section: str) -> PartId:
        def feed(pen: Pen) -> Chain:
            return (pen.contact(names.section(section), Occupancy.CLEAR),)

        label, title = lettered(section, "TR"), f"Spoorrelais {section}"
        return self._relay(names.tr(section), "spoorrelais", label, title, feed, rest=True)

    def tpr(self, section: str) -> PartId:
        def feed(pen: Pen) -> Chain:
            return (pen.up(self.tr(section)),)

        label, title = lettered(section, "TPR"), f"Herhaling spoorrelais {section}"
        return self._relay(names.tpr(section), "herhaling spoorrelais", label, title, feed, rest=True)

    def point(self, name: str, lie: Position) -> PartId:
        """Up while the point lies so: by the frame's own contacts, or by the blades and the lock."""
        design, kit, unit = self.design, self.kit, self.design.units[name]
        state = Blades.lying(lie)

        def feed(pen: Pen) -> Chain:
            if unit.motor:
                knob = next(
                    knob for knob in design.frame.knobs if knob.kind == "point" and name in knob.works
                )
                proved = pen.up(frame_names.controlemagneet(unit.name))
                return pen.contact(frame_names.knob(knob), state), proved
            blades, lock = frame_names.blades(name), frame_names.lock(unit, lie)
            if blades not in kit.parts:
                kit.part(
                    blades, "blades", name, f"Tongcontact wissel {name}", "AT8", provenance="reconstructed"
                )
            if (unit, lie) not in design.locks:
                return (pen.contact(blades, state),)
            if lock not in kit.parts:
                key = lock_name(unit, lie)
                kit.part(lock, "lock", f"slot {key}", f"Slot wissel {key}", "AT8", rest=state)
            return pen.contact(blades, state), pen.contact(lock, Locked.IN)

        of = unit.name if unit.motor else name
        relay = names.point_relay(of, lie, by_hand=bool(unit.lock))
        letters = names.point_letters(lie, by_hand=bool(unit.lock))
        title = f"Wisselrelais {of} {'omgelegd' if state else 'normaal'}"
        return self._relay(relay, "wisselrelais", f"{of} {letters}", title, feed, rest=not state)

    def sr(self, block: Block) -> PartId:
        """A route's is up from 45° until its train has left. A signal's picks when a train puts it to red."""
        id = names.sr(block)

        def of_route(pen: Pen) -> Chain:
            locked = pen.turned([block.name], 45, use="atb")
            if self._may_be_set_against_a_train(block):
                arm = frame_names.arm(self.design.arm_of[block.name].name)
                locked += any_of([(pen.contact(arm, Aspect.CLEAR),), (pen.up(id),)])
            if not (holding := self.plan.locked[block.name]):
                return locked
            return any_of([locked, (pen.up(id), *any_of((pen.down(self.tr(s)),) for s in holding))])

        def of_signal(pen: Pen) -> Chain:
            hr = self.entry_hr(block)
            passing = *self._approached(pen, block), pen.down(self.tr(block.legs[0].section)), pen.up(hr)
            return any_of([passing, (pen.up(id), pen.down(hr))])

        if block.route:
            return self._relay(
                id, "rijwegrelais", f"{block.name} RSR", f"Rijwegrelais {block.name}", of_route
            )
        name = names.entry(block)
        return self._relay(id, "seinrelais", f"{name} SR", f"Richtingsrelais {name}", of_signal)

    def _may_be_set_against_a_train(self, block: Block) -> bool:
        """Whether only its signal waits for a clear track or for the block, so that its relay must too."""
        instrument = self.design.instrument
        if block.name in self.plan.guarded or any(
            block.name in berth.entering for berth in instrument.berths
        ):
            return True
        if any(hold.outside and block.name in hold.routes for hold in instrument.holds):
            return True
        return any(flow.single and not flow.inward and block.name in flow.routes for flow in instrument.flows)

    def _approached(self, pen: Pen, block: Block) -> Chain:
        if isinstance(block.entry, LineEnd):
            return (pen.down(self.hr(block.entry)),)
        before = self.plan.sections[block.legs[0].section].ends[block.legs[0].near].beyond
        return (pen.down(self.tr(before)),) if before and before in self.plan.sections else ()

    def entry_hr(self, block: Block) -> PartId:
        """Of a signal on the open line: up while its block is clear and its hand points lie normal."""

        def feed(pen: Pen) -> Chain:
            points = (self.point(*lie) for leg in block.legs for lie in leg.points)
            return tuple(map(pen.up, (*(self.tpr(leg.section) for leg in block.legs), *points)))

        name = names.entry(block)
        title = f"Relais geel of beter {name}"
        return self._relay(names.entry_hr(block), "seinrelais", f"{name} HR", title, feed, rest=True)

    def hr(self, of: Element) -> PartId:
        """Up while the signal is off. At the frame that is a contact of its arm."""
        kit = self.kit
        if not isinstance(of, LineEnd) and of.name in self.plan.automatic:
            return self.entry_hr(next(block for block in self.plan.open_line if block.entry == of))

        def of_arm(pen: Pen) -> Chain:
            return any_of(
                (pen.contact(frame_names.arm(arm.name), Aspect.CLEAR),)
                for arm in self.design.arms_on[of.name]
            )

        def of_line(pen: Pen) -> Chain:
            label, title = f"blok ri. {of.name}", f"Volgend blok richting {of.name}, buiten de tekening"
            track = kit.part(names.beyond(of.name), "track", label, title, "AT4", provenance="convention")
            return (pen.contact(track, Occupancy.CLEAR),)

        line = isinstance(of, LineEnd)
        label = f"HR ri. {of.name}" if line else f"{of.name} HR"
        signal = f"volgend sein richting {of.name}" if line else of.name
        title = f"Relais geel of beter {signal}"
        return self._relay(names.hr(of), "seinrelais", label, title, of_line if line else of_arm, rest=line)

    def dr(self, block: Block) -> PartId:
        ahead = block.exit
        worked = not isinstance(ahead, LineEnd) and ahead.name not in self.plan.automatic

        def feed(pen: Pen) -> Chain:
            return pen.up(self.entry_hr(block)), pen.up(self.hr(ahead))

        name = names.entry(block)
        return self._relay(
            names.dr(block), "seinrelais", f"{name} DR", f"Relais groen {name}", feed, rest=not worked
        )

    def bclr(self, block: Block) -> PartId:
        """AT10: it remembers that the signal was green when a train came up to it."""
        id, loop = names.bclr(block), block.legs[0].section

        def feed(pen: Pen) -> Chain:
            green = *self._approached(pen, block), pen.up(self.dr(block))
            return any_of([green, (pen.up(id), pen.down(self.tpr(loop)))])

        name = names.entry(block)
        return self._relay(id, "overwegrelais", f"{name} BCLR", f"Lusrelais sein {name}", feed)

    def tsr(self, loop: str, *beside: str) -> PartId:
        """AT9: up from when a train is on the crossing until it has left the section beyond."""
        id = names.tsr(loop)

        def feed(pen: Pen) -> Chain:
            held = pen.up(id), *any_of((pen.down(self.tr(section)),) for section in beside)
            return any_of([(pen.down(self.tr(loop)),), held])

        return self._relay(id, "overwegrelais", lettered(loop, "TSR"), f"Houdrelais overweg {loop}", feed)

    def _coding(self, section: str) -> list[Block]:
        return [b for b in self.plan.passing(section) if any(leg.section == section for leg in b.coded)]

    def scr(self, section: str) -> PartId:
        """AT13: up for trains to the right, with the feed on the right and the track relay on the left."""
        blocks = self._coding(section)
        told = [b for b in blocks if not b.route or b.name in self.plan.locked]
        rightwards = [block for block in told if block.way is Way.RIGHT]

        def feed(pen: Pen) -> Chain:
            if all(block.route for block in rightwards):
                return any_of((pen.up(self.sr(block)),) for block in rightwards)
            return tuple(pen.down(self.sr(block)) for block in told if block.way is Way.LEFT)

        rest = not all(block.route for block in rightwards)
        label, title = lettered(section, "SCR"), f"Omschakelrelais {section}"
        return self._relay(names.scr(section), "omschakelrelais", label, title, feed, rest)

    def vr(self, section: str) -> PartId:
        """AT12: it drops when a signal ahead clears, and gives the section the converter that it shares."""
        exits = dict.fromkeys(block.exit for block in self._coding(section))

        def feed(pen: Pen) -> Chain:
            return tuple(pen.down(self.hr(signal)) for signal in exits)

        label, title = lettered(section, "VR"), f"Veilig-rijwegrelais {section}"
        return self._relay(names.vr(section), "omschakelrelais", label, title, feed, rest=True)
