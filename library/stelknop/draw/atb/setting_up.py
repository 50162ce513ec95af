"""The setting-up sheet of each section, with its values filled in (AT14, AT16, AT17)."""

from collections.abc import Iterator

from stelknop.catalogue import atb
from stelknop.design.atb.model import AtbPlan, Equipment
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Table
from stelknop.draw.sheets import terms

_Step = tuple[str, str]  # what to do, and the value to set


def setting_up(plan: AtbPlan, style: Style) -> Iterator[Table]:
    return (_Sheet(plan, fitted, style).table() for fitted in plan.equipment.values())


class _Sheet:
    def __init__(self, plan: AtbPlan, fitted: Equipment, style: Style) -> None:
        self.fitted, self.style, self.say, self.number = fitted, style, style.say, style.number
        self.section, self.inbouw = plan.sections[fitted.section], plan.build == "inbouw"
        self.measure = plan.measure
        feeds = plan.transformers_of(fitted.section)
        self.feed_side, self.relay_side = (
            ", ".join(dict.fromkeys(f"{f.duo}-CR" for f in feeds if (f.end.way is fitted.relay_end) == same))
            for same in (False, True)
        )

    def table(self) -> Table:
        say, fitted = self.say, self.fitted
        rule, steps = (
            ("AT14, AT17", self._loop())
            if fitted.loop
            else ("AT16", self._double_rail())
            if fitted.rails == "double"
            else ("AT17", self._single_rail())
        )
        xs = sorted((border.x for border in self.section.ends.values()), key=self.measure.km)
        span = "–".join(terms.position(self.measure.reading(x), self.style) for x in (xs[0], xs[-1]))
        rails = (
            say("enkelbenig", "single rail")
            if fitted.rails == "single"
            else say("dubbelbenig", "double rail")
        )
        what = "luskabel" if fitted.loop else rails
        head = (
            say("Nr.", "No."),
            say("Handeling", "Step"),
            say("Instellen", "Set to"),
            say("Gemeten", "Measured"),
        )
        return Table(
            f"{say('Afregelen', 'Setting up')} {fitted.section}, {self.measure.unit} {span}",
            head,
            [(str(n), *step, "") for n, step in enumerate(steps, 1)],
            f"{self.section.length} m, {what}. {rule}: {' '.join(self._remarks())}",
            size=SMALL,
        )

    def _remarks(self) -> Iterator[str]:
        say = self.say
        yield say("de tekst noemt deze werkwijze voorlopig.", "the text calls this method provisional.")
        if not self.inbouw or self.fitted.loop:
            yield say("De stappen zijn hier gereconstrueerd.", "The steps are reconstructed here.")
        elif self.fitted.rails == "single" and not self.fitted.in_station:
            yield say(
                "Volgens een latere aantekening was 5 A niet altijd genoeg; streef dan naar 10 A.",
                "By a later note 5 A was not always enough; then aim for 10 A.",
            )

    def _double_rail(self) -> Iterator[_Step]:
        say, number, fitted, inbouw = self.say, self.number, self.fitted, self.inbouw
        crs = ", ".join(filter(None, (self.feed_side, self.relay_side)))
        yield say("Maak stroomloos", "Take the current off"), crs
        noted = say("; noteer C (50) aan de relaiszijde", "; note C (50) at the relay end") * inbouw
        yield say("Stel het spoorrelais in", "Set the track relay") + noted, "50 Hz" if inbouw else "75 Hz"
        recovers = say("Laat {} werken: het TR komt op", "Let {} work: the TR picks up")
        yield recovers.format(self.feed_side), "≤ 15 s"
        yield say("Sluit het spoor kort: het TR valt af", "Shunt the track: the TR drops"), f"{number(0.3)} Ω"
        tuned = f"{number(atb.TUNING_75_HZ)} µF"
        if inbouw:
            capacitors = f"C (75) {tuned}; C (50) {number(2.46)} µF"
        else:
            capacitors = f"C1, {'C2, ' * bool(self.relay_side)}C3: {tuned}"
        yield say("Stel de condensatoren in", "Set the capacitors"), capacitors
        ends = say(" aan beide zijden", " at both ends") * bool(self.relay_side)
        feed = f"{number(fitted.volts)} V, {number(fitted.aim)} A"
        yield say("Stel de 75 Hz-voeding in", "Set the 75 Hz feed") + ends, feed
        back = say("; zet C (50) terug", "; put C (50) back") * inbouw
        yield (
            say("Sluit de CR weer aan", "Connect the CR again") + back,
            say("als genoteerd", "as noted") * inbouw,
        )

    def _current(self, how: str) -> Iterator[_Step]:
        """The five steps that a single rail and a loop have in common."""
        say, number, fitted = self.say, self.number, self.fitted
        volts, ohms = f"{number(fitted.volts)} V", f"{number(fitted.resistor or 0)} Ω"
        yield say("Neem een ampèremeter op in de voedingskabel", "Put an ammeter in the feed cable"), "12 A ~"
        yield say("Kies de secundaire spanning", "Choose the secondary voltage"), volts
        other = say(", en de andere zijde af", ", and drop the other end") * bool(self.relay_side)
        yield (
            say("Breng de CR aan de voedingszijde op", "Pick up the CR at the feed end") + other,
            self.feed_side,
        )
        yield how, f"{ohms}: {number(fitted.aim)} A (≥ {number(fitted.least)})"
        alike = f"{self.relay_side}: {volts}, {ohms}" if self.relay_side else say("n.v.t.", "n/a")
        yield (
            say("Wissel de CR's; stel de andere zijde gelijk in", "Swap the CRs; set the other end alike"),
            alike,
        )

    def _single_rail(self) -> Iterator[_Step]:
        say = self.say
        yield from self._current(
            say("Sluit het spoor kort en regel de stroom af met R", "Shunt the track; set the current with R")
        )
        last = say(
            "Regel de hoogohmige weerstand af tot het TR zich herstelt",
            "Set the high resistor until the TR recovers by itself",
        )
        precoded = say(", op 75 Hz; controleer ook op 50 Hz", ", on 75 Hz; check it on 50 Hz too")
        yield last + precoded * self.fitted.local_75, say("kortsluitwaarde ≥ 1 Ω", "shunt value ≥ 1 Ω")

    def _loop(self) -> Iterator[_Step]:
        say = self.say
        yield from self._current(say("Regel de stroom in de lus af met R", "Set the loop's current with R"))
        lying = say("Controleer de ligging langs de spoorstaaf", "Check that it lies along the rail")
        yield lying, f"{atb.LOOP_AREA} mm²"
        if self.fitted.in_row:
            same = say(
                "Laat de stroom dezelfde kant op lopen als in", "Let the current run the same way as in"
            )
            yield same, ", ".join(self.fitted.in_row)
