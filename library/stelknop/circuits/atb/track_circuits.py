"""The track circuit of each section, and its luskabel (AT2, AT12 to AT15)."""

from collections.abc import Iterator, Mapping, Sequence

from stelknop.catalogue import atb
from stelknop.catalogue.electrics import MOTORRELAIS, RAIL_AC_VOLTS
from stelknop.circuits.atb import names
from stelknop.circuits.atb.cabinets import mains, neutral
from stelknop.circuits.atb.converters import Converter
from stelknop.circuits.atb.feeds import LOOP, EndOfSection
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.cables import Size
from stelknop.circuits.elements import Chain, Coil, Node, Rail
from stelknop.circuits.ladder import Column, Ladder, Rung, Series
from stelknop.circuits.standard.track_circuit import TRACK_CIRCUIT
from stelknop.circuits.states import Armature
from stelknop.design.atb.model import CodeFeed, Section
from stelknop.station.elements import Way
from stelknop.words import Words

_SINGLE_RAIL = Words("geïsoleerd been", "insulated rail"), Words("retourbeen", "return rail")
_DOUBLE_RAIL = Words("bovenste been", "upper rail"), Words("onderste been", "lower rail")
_LOCAL = Words("lokaal", "local")
_LOCAL_PHASE = Words("lokale fase", "local phase")
_RELAY = Words("relais", "relay")


def wire(relays: Relays, converters: Mapping[str, Converter]) -> None:
    for section in relays.plan.sections.values():
        circuit = _TrackCircuit(relays, section, converters.get(section.name))
        circuit.add_rails()
        circuit.add_loops()


class _TrackCircuit:
    def __init__(self, relays: Relays, section: Section, converter: Converter | None) -> None:
        cabinets = relays.cabinets
        self.relays, self.section, self.converter = relays, section, converter
        self.pen = relays.kit.pen("codevoeding", section.name)
        self.fitted = relays.plan.equipment.get(section.name)
        self.ends = {end: EndOfSection(relays, section, end, converter) for end in section.ends}
        self.feed_end = self.ends[cabinets.feed_end(section)]
        self.relay_end = self.ends[cabinets.relay_end(section)]
        single = self.feed_end.single
        sides = _SINGLE_RAIL if single else _DOUBLE_RAIL
        self.rails = [Rail.called(f"{section.name} " + side) for side in sides]
        self.tr = relays.tr(section.name)
        self.swaps = bool(self.fitted and self.fitted.scr)

    def add_rails(self) -> None:
        """Adds the circuit from the feed to the relay, and one for each further end that is coded."""
        feed, relay = self.feed_end, self.relay_end
        coil = self.relays.kit.pen("atb", self.tr).coil(self.tr, MOTORRELAIS)
        axles = self.relays.kit.pen("atb", self.tr).axles(names.section(self.section.name))
        columns = [*self._towards_rails(feed, steady=True), Rung(self.rails[0], (), (axles,), self.rails[1])]
        columns += reversed(list(self._towards_rails(relay, steady=self.swaps)))
        more: list[Chain] = []
        if self.swaps:
            more += self._swapped(coil)
        elif self.relays.kit.parts[self.tr].site == relay.cabinet:
            columns.append(Rung(relay.upper, relay.to_relay(), (coil,), relay.lower))
        else:
            inner = Node.called(f"{self.section.name} " + _RELAY)
            columns += Series(relay.upper, relay.to_relay(), inner), Rung(inner, (), (coil,), relay.lower)
        self._add(TRACK_CIRCUIT, self.section.name, columns, feed, more)
        label = self.relays.kit.parts[self.tr].label
        self.relays.kit.add(_LOCAL_PHASE, label, "AT2", *self._local_phase())
        for end in self.ends.values():
            if end.coded and end not in (feed, relay):
                self._add(
                    Words("codevoeding", "code feed"),
                    end.name,
                    list(self._towards_rails(end, steady=False)),
                    end,
                )

    def _add(
        self,
        kind: Words | str,
        title: Words | str,
        columns: Sequence[Column],
        start: EndOfSection,
        more: Sequence[Chain] = (),
    ) -> None:
        """Adds a ladder whose columns are listed from the end `start`."""
        ladder = Ladder(tuple(columns[:: -1 if start.end.way is Way.RIGHT else 1]))
        rungs = [rung for column in columns for rung in column.rungs()]
        size = Size(self.fitted.feed_area if self.fitted else atb.FEED_AREAS[0])
        self.relays.kit.add(kind, title, "AT2", *rungs, *more, cores=size, ladder=ladder)

    def _towards_rails(self, end: EndOfSection, *, steady: bool) -> Iterator[Column]:
        """Yields the columns of one end, from its transformers to its connections with the rails."""
        yield from end.feeds(steady=steady)
        yield from end.balance()
        site = self.relays.cabinets.rail_end(self.section, end.end)
        upper, lower = (self.pen.fitting("connection", "", 0, site=site) for _ in self.rails)
        if end is self.relay_end:
            yield Series(self.rails[0], (upper,), end.upper)
            yield Series(end.lower, (lower,), self.rails[1], lower=True)
        else:
            yield Series(end.upper, (upper,), self.rails[0])
            yield Series(self.rails[1], (lower,), end.lower, lower=True)

    def _swapped(self, coil: Coil) -> Iterator[Chain]:
        """Figure 8: the SCR puts the relay at the end where the train enters, which is not being fed."""
        pen, scr = self.pen, self.relays.scr(self.section.name)
        before, after = (Node.called(f"{self.section.name} " + _RELAY + f" {sign}") for sign in "+−")
        for end in (self.relay_end, self.feed_end):
            state = Armature(end.end.way is Way.LEFT)
            yield end.upper, *end.to_relay(), pen.contact(scr, state), before
            yield after, pen.contact(scr, state), end.lower
        yield before, coil, after

    def _local_phase(self) -> Iterator[Chain]:
        """Yields the rungs of the track relay's second winding, which must be live for it to pick up."""
        pen, name = self.pen, self.section.name
        cabinet = self.relays.kit.parts[self.tr].site
        switched = self.converter if self.fitted and self.fitted.local_75 else None
        home = switched.cabinet if switched else cabinet
        supply = mains(home), pen.fitting("fuse", _LOCAL + f" {name}", atb.PRIMARY_FUSE, site=home)
        winding = pen.fitting("winding", _LOCAL_PHASE, atb.LOCAL_WINDING_OHMS, part=self.tr)
        if switched:  # AT15: a pre-coded relay stays up only if both its windings have the same frequency.
            crs = [names.cr(feed) for feed in self.relays.plan.feeds_of(name) if feed.precoded]
            inlet = Node.called(f"{name} " + _LOCAL)
            yield *supply, *map(pen.down, crs), inlet, winding, neutral(home)
            yield from ((switched.output, pen.up(cr), inlet) for cr in crs)
        elif self.relay_end.single or self.relay_end.inbouw:
            yield *supply, winding, neutral(home)
        else:  # Figure 9: the strong current in the rails calls for a weak local phase.
            back, volts = Node.called(f"{name} " + _LOCAL + " −"), atb.LOCAL_VOLTS
            label = f"{RAIL_AC_VOLTS}/{volts} V"
            step_down = pen.fitting("transformer", label, 0, others=(neutral(home), back), volts=volts)
            yield *supply, step_down, winding, back

    def add_loops(self) -> None:
        """Plain track has one luskabel for both directions. A point has one towards each coded end."""
        if not (self.fitted and self.fitted.loop):
            return
        name = self.section.name
        feeds = self.relays.plan.feeds_of(name)
        if self.relays.plan.shares_loop(name):
            self._add_loop(Words.alike(name), feeds)
            return
        for feed in feeds:
            self._add_loop(self.ends[feed.end].name, [feed])

    def _add_loop(self, name: Words, feeds: Sequence[CodeFeed]) -> None:
        end = self.ends[feeds[0].end]
        upper, lower = Node.called(LOOP + name + " +"), Node.called(LOOP + name + " −")
        metres = 2 * self.section.length
        cable = self.pen.fitting(
            "luskabel",
            LOOP + name,
            atb.pair_ohms(self.section.length, atb.LOOP_AREA),
            rating=f"{atb.LOOP_AREA} mm², {metres} m",
            site=self.relays.cabinets.rail_end(self.section, end.end),
        )
        self._add(
            "luskabel", name, [end.loop_feed(feeds, upper, lower), Rung(upper, (), (cable,), lower)], end
        )
