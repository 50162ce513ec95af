"""The relays that the codelijnen have contacts of. Each is wired when it is first asked for."""

from dataclasses import replace

from stelknop.circuits import names as frame_names
from stelknop.circuits.atb import names
from stelknop.circuits.atb.cabinets import Cabinets, block_beyond
from stelknop.circuits.atb.shelves import Duty, Shelves
from stelknop.circuits.elements import Chain, Contact
from stelknop.circuits.identity import PartId, Role
from stelknop.circuits.kit import Kit, Pen, any_of
from stelknop.circuits.sites import Site
from stelknop.circuits.states import Aspect, Blades, Locked, Occupancy
from stelknop.design.atb.model import ARROW, AtbPlan, Block, CodeFeed, lettered
from stelknop.design.knobs import lock_name
from stelknop.station.elements import Element, LineEnd, Position, Signal, Way
from stelknop.words import Words

_YELLOW_OR_BETTER = Words("Relais geel of beter ", "Relay for yellow or better of ")


class Relays:
    def __init__(self, kit: Kit, plan: AtbPlan) -> None:
        self.kit, self.plan, self.design = kit, plan, kit.design
        self.cabinets = Cabinets(kit.sites, plan, kit.design.station.track)
        self.shelves = Shelves(kit)

    def within(self, cabinet: Site, contact: Contact) -> Contact:
        """Returns a relay's contact, or the same contact of a repeater if the relay is in another cabinet.

        A codelijn has only its two wires, so each of its contacts must be in a cabinet that it passes.
        """
        relay = contact.part
        if self.kit.parts[relay].site == cabinet:
            return contact
        if relay.role in (Role.TR, Role.TPR):
            section = self.plan.sections[relay.subject]
            relay = self.tr(section.name)
            if cabinet == self.cabinets.of_tr(section):
                return replace(contact, part=relay)
            if cabinet == self.cabinets.of_tpr(section):
                return replace(contact, part=self.tpr(section.name))
        return replace(contact, part=self.shelves.repeater(relay, cabinet))

    def tr(self, section: str) -> PartId:
        """Its coils are wired with the track circuit."""
        id, label = names.tr(section), lettered(section, "TR")
        if id not in self.kit.parts:
            site, title = (
                self.cabinets.of_tr(self.plan.sections[section]),
                Words(f"Spoorrelais {section}", f"Track relay {section}"),
            )
            self.kit.part(
                id, "motorrelais", label, title, "AT2", provenance="reconstructed", rest=1, site=site
            )
        return id

    def cr(self, feed: CodeFeed) -> PartId:
        """Its coil is wired with the codelijn."""
        label = f"{feed.duo}-CR {ARROW[feed.end.way]}"
        title = Words(
            f"Codevolgrelais {feed.duo}, spoel voor {feed.coil}",
            f"Code follower {feed.duo}, coil for {feed.coil}",
        )
        return self.kit.part(names.cr(feed), "relay", label, title, "AT3", site=self.cabinets.of_feed(feed))

    def tpr(self, section: str) -> PartId:
        def feed(pen: Pen) -> Chain:
            return (pen.up(self.tr(section)),)

        label, title = (
            lettered(section, "TPR"),
            Words(f"Herhaling spoorrelais {section}", f"Track repeater {section}"),
        )
        site = self.cabinets.of_tpr(self.plan.sections[section])
        return self.shelves.relay(
            names.tpr(section), Duty.TRACK_REPEATER, label, title, site, feed, rest=True
        )

    def point(self, name: str, lie: Position, cabinet: Site) -> PartId:
        """Up while the point lies so: by the frame's own contacts, or by the blades and the lock.

        It stands in the first cabinet that needs it.
        """
        design, kit, unit = self.design, self.kit, self.design.units[name]
        state = Blades.lying(lie)

        def feed(pen: Pen) -> Chain:
            if unit.motor:
                knob = next(knob for knob in design.knobs if knob.kind == "point" and name in knob.works)
                proved = pen.up(frame_names.controlemagneet(unit.name))
                return pen.contact(frame_names.knob(knob), state), proved
            blades, lock = frame_names.blades(name), frame_names.lock(unit, lie)
            if blades not in kit.parts:
                kit.part(
                    blades,
                    "blades",
                    name,
                    Words(f"Tongcontact wissel {name}", f"Blade contact of point {name}"),
                    "AT8",
                    provenance="reconstructed",
                )
            if (unit, lie) not in design.locks:
                return (pen.contact(blades, state),)
            if lock not in kit.parts:
                key = lock_name(unit, lie)
                kit.part(
                    lock,
                    "lock",
                    Words(f"slot {key}", f"lock {key}"),
                    Words(f"Slot wissel {key}", f"Lock of point {key}"),
                    "AT8",
                    rest=state,
                )
            return pen.contact(blades, state), pen.contact(lock, Locked.IN)

        of = unit.name if unit.motor else name
        relay = names.point_relay(of, lie, by_hand=bool(unit.lock))
        letters = names.point_letters(lie, by_hand=bool(unit.lock))
        title = Words("Wisselrelais", "Point relay") + f" {of} "
        title += Words("omgelegd", "reverse") if state else Words("normaal", "normal")
        return self.shelves.relay(relay, Duty.POINT, f"{of} {letters}", title, cabinet, feed, rest=not state)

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
            label, title = (
                f"{block.name} RSR",
                Words(f"Rijwegrelais {block.name}", f"Route relay {block.name}"),
            )
            return self.shelves.relay(id, Duty.ROUTE, label, title, self.cabinets.at(block.exit.x), of_route)
        name = names.entry(block)
        return self.shelves.relay(
            id,
            Duty.SIGNAL,
            f"{name} SR",
            Words(f"Richtingsrelais {name}", f"Direction relay {name}"),
            self._at_entry(block),
            of_signal,
        )

    def _at_entry(self, block: Block) -> Site:
        return self.cabinets.at(block.entry.x)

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
            relays = []
            for leg in reversed(block.legs):  # The current comes from the far end of the block.
                relays.append(self.tpr(leg.section))
                relays += (self.point(*lie, self.kit.parts[relays[-1]].site) for lie in leg.points)
            return tuple(map(pen.up, relays))

        name = names.entry(block)
        title = _YELLOW_OR_BETTER + name
        id, site = names.entry_hr(block), self._at_entry(block)
        return self.shelves.relay(id, Duty.SIGNAL, f"{name} HR", title, site, feed, rest=True)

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
            label, title = (
                block_beyond(of.name),
                Words(
                    f"Volgend blok richting {of.name}, buiten de tekening",
                    f"Next block towards {of.name}, beyond the plan",
                ),
            )
            id, site = names.beyond(of.name), self.cabinets.signal(of)
            track = kit.part(id, "track", label, title, "AT4", provenance="convention", site=site)
            return (pen.contact(track, Occupancy.CLEAR),)

        line = isinstance(of, LineEnd)
        label = Words(f"HR ri. {of.name}", f"HR towards {of.name}") if line else f"{of.name} HR"
        signal = (
            Words(f"volgend sein richting {of.name}", f"the next signal towards {of.name}")
            if line
            else of.name
        )
        title = _YELLOW_OR_BETTER + signal
        feed = of_line if line else of_arm
        return self.shelves.relay(
            names.hr(of), Duty.SIGNAL, label, title, self.cabinets.at(of.x), feed, rest=line
        )

    def has_green(self, block: Block) -> bool:
        """Returns whether the signal at the end of the block can be anything but red."""
        ahead = block.exit
        return (
            not isinstance(ahead, Signal)
            or ahead.name in self.design.arms_on
            or bool(self.plan.onward(block))
        )

    def dr(self, block: Block) -> PartId:
        ahead = block.exit
        worked = not isinstance(ahead, LineEnd) and ahead.name not in self.plan.automatic

        def feed(pen: Pen) -> Chain:
            return pen.up(self.hr(ahead)), pen.up(self.entry_hr(block))

        name = names.entry(block)
        return self.shelves.relay(
            names.dr(block),
            Duty.SIGNAL,
            f"{name} DR",
            Words(f"Relais groen {name}", f"Relay for green of {name}"),
            self._at_entry(block),
            feed,
            rest=not worked,
        )

    def bclr(self, block: Block) -> PartId:
        """AT10: it picks when the opposing signal loses its green while this one has it. A train holds it.

        Where no signal faces the other way, the track relay before the signal takes the place of that DR.
        """
        id, loop = names.bclr(block), block.legs[0].section
        opposing = next((self.dr(other) for other in self._facing(block) if self.has_green(other)), None)
        green = self.dr(block)

        def feed(pen: Pen) -> Chain:
            coming = (pen.down(opposing),) if opposing else self._approached(pen, block)
            return any_of([(*coming, pen.up(green)), (pen.up(id), pen.down(self.tpr(loop)))])

        name, parts = names.entry(block), self.kit.parts
        rest = opposing is not None and not parts[opposing].rest and bool(parts[green].rest)
        label, title = f"{name} BCLR", Words(f"Lusrelais sein {name}", f"Loop relay of signal {name}")
        return self.shelves.relay(id, Duty.LOOP, label, title, self._at_entry(block), feed, rest=rest)

    def _facing(self, block: Block) -> list[Block]:
        """Returns the block of the automatic signal at the other side of this block's first section."""
        return [
            other
            for other in self.plan.opposing(block)
            if other.legs[0].section == block.legs[0].section and other.entry.name in self.plan.automatic
        ]

    def tsr(self, loop: str, *beside: str) -> PartId:
        """AT9: up from when a train is on the crossing until it has left the section beyond."""
        id = names.tsr(loop)

        def feed(pen: Pen) -> Chain:
            held = pen.up(id), *any_of((pen.down(self.tr(section)),) for section in beside)
            return any_of([(pen.down(self.tr(loop)),), held])

        label, title = (
            lettered(loop, "TSR"),
            Words(f"Houdrelais overweg {loop}", f"Stick relay of crossing {loop}"),
        )
        return self.shelves.relay(id, Duty.CROSSING, label, title, self._by_tr(loop), feed)

    def _by_tr(self, section: str) -> Site:
        return self.cabinets.of_tr(self.plan.sections[section])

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
        label, title = (
            lettered(section, "SCR"),
            Words(f"Omschakelrelais {section}", f"Change-over relay {section}"),
        )
        return self.shelves.relay(
            names.scr(section), Duty.CHANGE_OVER, label, title, self._by_tr(section), feed, rest=rest
        )

    def vr(self, section: str) -> PartId:
        """AT12: it drops when a signal ahead clears, and gives the section the converter that it shares."""
        exits = dict.fromkeys(block.exit for block in self._coding(section))

        def feed(pen: Pen) -> Chain:
            return tuple(pen.down(self.hr(signal)) for signal in exits)

        label, title = (
            lettered(section, "VR"),
            Words(f"Veilig-rijwegrelais {section}", f"Route-clear relay {section}"),
        )
        return self.shelves.relay(
            names.vr(section), Duty.CHANGE_OVER, label, title, self._by_tr(section), feed, rest=True
        )
