"""What a section has in the cabinet at one of its ends: its feeds and its relay's branch (AT2, AT13).

A CR that codes has its armature up during a pulse and down during a gap.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from stelknop.catalogue import atb
from stelknop.catalogue.electrics import RAIL_AC_VOLTS
from stelknop.circuits.atb import names
from stelknop.circuits.atb.cabinets import mains, neutral
from stelknop.circuits.atb.converters import Converter
from stelknop.circuits.atb.relays import Relays
from stelknop.circuits.elements import Chain, Fitting, Node, Parallel
from stelknop.circuits.kit import any_of
from stelknop.circuits.ladder import Feed, Rung
from stelknop.circuits.sites import Site
from stelknop.circuits.states import Armature
from stelknop.design.atb.model import CodeFeed, End, Section
from stelknop.station.elements import Crossing, Point, Way
from stelknop.words import NO_WORDS, Words

LOOP = Words("lus ", "loop ")  # stands before the name of what belongs to a luskabel


def is_single_rail(relays: Relays, section: Section) -> bool:
    if fitted := relays.plan.equipment.get(section.name):
        return fitted.rails == "single"
    return any(isinstance(element, Point | Crossing) for element in section.holds)


class EndOfSection:
    """The equipment at one end. `upper` and `lower` are the two wires that lead from it to the track."""

    def __init__(self, relays: Relays, section: Section, end: End, converter: Converter | None) -> None:
        plan = relays.plan
        self.relays, self.section, self.end, self.converter = relays, section, end, converter
        self.pen = relays.kit.pen("codevoeding", section.name)
        self.name = relays.cabinets.end_name(section, end)
        self.cabinet = relays.cabinets.at_end(section, end)
        self.upper, self.lower = Node.called(self.name + " +"), Node.called(self.name + " −")
        self.fitted = plan.equipment.get(section.name)
        self.single = is_single_rail(relays, section)
        self.inbouw = plan.build == "inbouw"
        self.coded = plan.feeds.get(end) if self.fitted and not self.fitted.loop else None

    def feeds(self, *, steady: bool) -> Iterator[Feed]:
        """Yields its transformers. A `steady` end also gives the current that holds the track relay up."""
        if not (steady or self.coded):
            return
        if self.single:
            yield self._single_rail(steady=steady)
            return
        if self.coded and (self.inbouw or not steady):
            yield self._tuned_code(self.coded)
        if steady:
            yield self._tuned_steady()

    def _single_rail(self, *, steady: bool) -> Feed:
        """Figures 7, 14 and 15: the CR puts the full voltage on a primary that else has a high resistor."""
        fitted, feed = self.fitted, self.coded
        home = self.converter.cabinet if self.converter and feed else self.cabinet
        volts = fitted.volts if fitted and feed else atb.STATION_VOLTS[self.relays.plan.build]
        lowest, highest = atb.HIGH_RESISTOR
        high = self._resistor(highest, f"{lowest}–{highest} Ω")
        pulse = self._pulse(feed) if feed else ()
        primaries: list[Chain] = []
        if self.inbouw:
            if feed:
                primaries.append((*self._code_supply(), *self._turn(), *pulse))
            if steady:
                primaries.append((*self._fused(home), *self._turn(), *self._gap(), high))
        else:
            branches = [pulse] * bool(feed) + [(high,)] * steady
            primaries.append((*self._fused(home), *self._turn(), *any_of(branches)))
        setting = self._resistor(fitted.resistor or 0 if fitted and feed else atb.SETTING_RESISTORS[-1])
        return self.feed(primaries, home, volts, (setting,), [feed] if feed else [], sparks=bool(feed))

    def _tuned_steady(self) -> Feed:
        """Figure 9: in nieuwbouw this current is strong enough to be the code, so the CR only breaks it.

        Figure 12: in inbouw it has 50 Hz, and gives way to a second transformer during a pulse.
        """
        codes = [self.coded] if self.coded and not self.inbouw else []
        gap, capacitor = self._gap(), self._capacitor("C (50)" if self.inbouw else "C1")
        tuning = self._discharged(capacitor, self._pulse(codes[0])) if codes else capacitor
        primary = *self._fused(self.cabinet), *self._turn()
        volts = atb.double_rail_volts(self.section.length)
        return self.feed([primary], self.cabinet, volts, (*gap, tuning), codes)

    def _tuned_code(self, feed: CodeFeed) -> Feed:
        """Figures 9 and 12: a transformer that is on the rails only during a pulse."""
        pulse = self._pulse(feed)
        tuning: Fitting | Parallel = self._capacitor("C (75)" if self.inbouw else "C2")
        if not self.inbouw:
            tuning = self._discharged(tuning, (self.pen.down(names.cr(feed)),))
        primary = *self._code_supply(), *self._turn()
        volts = atb.double_rail_volts(self.section.length)
        return self.feed([primary], self._code_home, volts, (*pulse, tuning), [feed])

    def loop_feed(self, feeds: Sequence[CodeFeed], upper: Node, lower: Node) -> Feed:
        """AT14: a luskabel has a transformer of its own. The CR of either direction can pulse it."""
        assert self.fitted is not None
        primary = *self._code_supply(LOOP), *any_of(self._pulse(feed) for feed in feeds)
        setting = self._resistor(self.fitted.resistor or 0)
        made = self.feed([primary], self._code_home, self.fitted.volts, (setting,), feeds, sparks=True)
        source = replace(made.source, others=(made.source.others[0], lower))
        return replace(made, source=source, top=upper)

    def to_relay(self) -> Chain:
        """Returns what lies between the rails and the track relay. A pulse from this end cuts it off."""
        cut_off = () if self.fitted and self.fitted.scr else self._gap()
        if not self.single:
            return *cut_off, self._capacitor("C (50)" if self.inbouw else "C3")
        return *cut_off, self._resistor(atb.RELAY_RESISTOR)

    def balance(self) -> Iterator[Rung]:
        """AT13: yields the balansimpedantie, which lets direct current pass by."""
        if self.fitted and self.fitted.balanced:
            ohms = atb.BALANCE_OHMS
            resistor = replace(self._resistor(ohms, f"balans {ohms:g} Ω"), idle=True)
            choke = self.pen.fitting("choke", "", ohms, site=self.cabinet, idle=True)
            yield Rung(self.upper, (resistor,), (choke,), self.lower)

    def feed(
        self,
        primaries: Sequence[Chain],
        home: Site,
        volts: float,
        secondary: Chain,
        codes: Sequence[CodeFeed],
        *,
        sparks: bool = False,
    ) -> Feed:
        """Returns a transformer that is supplied from `home`. It `sparks` if a CR switches its primary."""
        pen = self.pen
        transformer = pen.fitting(
            "transformer",
            f"{RAIL_AC_VOLTS}/{volts:g} V",
            0,
            site=self.cabinet,
            others=(neutral(home), self.lower),
            volts=volts,
        )
        transformer = replace(transformer, codes=tuple(feed.end for feed in codes))
        suppressor = None
        if sparks:
            suppressor = pen.fitting("suppressor", "", 0, rating=atb.SUPPRESSOR, site=self.cabinet, idle=True)
        inlet = self.name + " ~"
        while not self.relays.kit.first(Node.called(inlet)):
            inlet += "'"
        return Feed(tuple(primaries), Node.called(inlet), transformer, secondary, self.upper, suppressor)

    def _pulse(self, feed: CodeFeed) -> Chain:
        """Closed during a pulse, but not while the CR works for the loop of an AKI instead (AT10)."""
        return self.pen.up(names.cr(feed)), *(
            self.pen.up(self.relays.tpr(loop)) for loop in self._loops(feed)
        )

    def _gap(self) -> Chain:
        """Closed except during a pulse. While the CR works for a loop, that loop's TPR bridges it (AT10)."""
        if self.coded is None:
            return ()
        bridges = ((self.pen.down(self.relays.tpr(loop)),) for loop in self._loops(self.coded))
        return any_of([(self.pen.down(names.cr(self.coded)),), *bridges])

    def _loops(self, feed: CodeFeed) -> list[str]:
        loops = self.relays.plan.loops_of.get((feed.duo, feed.coil), ())
        return [loop.section for loop in loops if loop != feed]

    def _turn(self) -> Chain:
        """AT13: closed while the SCR has the feed at this end."""
        if not (self.fitted and self.fitted.scr):
            return ()
        return (self.pen.contact(self.relays.scr(self.section.name), Armature(self.end.way is Way.RIGHT)),)

    @property
    def _code_home(self) -> Site:
        return self.converter.cabinet if self.converter else self.cabinet

    def _code_supply(self, prefix: Words = NO_WORDS) -> Chain:
        """Returns the start of a rung on 75 Hz. A shared converter comes over the VR (AT12)."""
        if self.converter is None or self.fitted is None:
            return self._fused(self.cabinet, prefix)
        if len(self.relays.plan.converters[self.fitted.converter or ""]) == 1:
            return (self.converter.output,)
        return self.converter.output, self.pen.down(self.relays.vr(self.section.name))

    def _fused(self, cabinet: Site, prefix: Words = NO_WORDS) -> Chain:
        return mains(cabinet), self.pen.fitting("fuse", prefix + self.name, atb.PRIMARY_FUSE, site=cabinet)

    def _resistor(self, ohms: float, rating: str = "") -> Fitting:
        return replace(self.pen.resistor(ohms), site=self.cabinet, rating=rating)

    def _capacitor(self, name: str) -> Fitting:
        farads = atb.TUNING_50_HZ if name == "C (50)" else atb.TUNING_75_HZ
        return self.pen.fitting("capacitor", name, 0, rating=f"{name}: {farads:g} µF", site=self.cabinet)

    def _discharged(self, capacitor: Fitting | Parallel, contacts: Chain) -> Parallel:
        """A charge that is left on the capacitor would add to the next pulse, so a resistor takes it."""
        return Parallel(((capacitor,), (*contacts, self._resistor(atb.DISCHARGE_RESISTOR))))
