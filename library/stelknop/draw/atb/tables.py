"""The equipment of each section, the checks along each block, and the setting-up sheets (AT16, AT17)."""

from collections.abc import Iterator
from itertools import pairwise

from stelknop.catalogue import atb
from stelknop.design.atb.checks import braking, hiccups
from stelknop.design.atb.model import ARROW, AtbPlan, Equipment
from stelknop.draw import terms
from stelknop.draw.atb.track_circuits import kinds
from stelknop.draw.shapes import RED, SMALL
from stelknop.draw.style import Style
from stelknop.draw.table import Cell, Row, Table, without_empty_columns


def equipment(plan: AtbPlan, style: Style) -> Table:
    say = style.say
    kind = {name: str(n) for n, names in enumerate(kinds(plan).values(), 1) for name in names}
    rows = []
    for name, fitted in plan.equipment.items():
        feeds = [plan.feeds[end] for end in plan.sections[name].ends if end in plan.feeds]
        before = dict.fromkeys(s for feed in feeds for s in (feed.before or (feed.coil,) * feed.borrowed))
        rows.append(
            (
                Cell(name, bold=True),
                str(plan.sections[name].length),
                kind[name],
                ", ".join(f"{ARROW[feed.end.way]}\xa0{feed.duo}" for feed in feeds),
                ", ".join(before),
                f"{style.number(fitted.volts)}\xa0V, {style.number(fitted.amps, 1)}\xa0A",
                style.number(fitted.ohms, 2) if fitted.ohms else "",
                fitted.converter or "",
                ", ".join(_extras(fitted, style)),
            )
        )
    head = (
        say("Sectie", "Section"),
        "m",
        say("Stroomloop", "Circuit"),
        "CR",
        say("Vóórgecodeerd door", "Pre-coded by"),
    )
    more = (say("Code", "Code"), "Ω", say("Omvormer", "Converter"), say("Verder", "Further"))
    note = say(
        "Enkelbenige secties en lussen zijn berekend met afgesproken weerstanden van rails en kabel.",
        "Single-rail sections and loops are worked out with conventional resistances of rail and cable.",
    )
    return without_empty_columns(
        Table(say("ATB: baanapparatuur", "ATB: track equipment"), (*head, *more), rows, note, True, SMALL)
    )


def _extras(fitted: Equipment, style: Style) -> Iterator[str]:
    say = style.say
    if fitted.loop:
        reasons = {
            "aki": "AKI",
            "bridge": say("brug", "bridge"),
            "slip": say("engels wissel", "double slip"),
            "crossover": say("overloopwissel", "crossover"),
            "short": say("korte secties", "short sections"),
            "resistance": say("weerstand", "resistance"),
        }
        yield f"luskabel ({reasons[fitted.loop]})"
    marks = (
        (fitted.balanced, "balansimpedanties"),
        (fitted.scr, "SCR"),
        (fitted.series_cable, say("tussenkabel langs het retourbeen", "series cable along the return rail")),
        (
            fitted.local_75,
            say("lokale fase op 75 Hz, +{} VA", "local winding on 75 Hz, +{} VA").format(
                atb.LOCAL_WINDING_VA
            ),
        ),
        (fitted.extra_joints, say("extra lassen", "extra joints")),
        (fitted.feed_area > atb.FEED_AREAS[0], say("voedingskabel 2 × 6 mm²", "feed cable 2 × 6 mm²")),
    )
    yield from (words for present, words in marks if present)


def checks(plan: AtbPlan, style: Style) -> Table:
    say, rows = style.say, list[Row]()
    for block in (block for block in plan.blocks.values() if block.code):
        has, needs = braking(plan, block) or (0, 0)
        gap, pulse = atb.hiccup(block.speed, block.code or plan.top)
        joints = [leg.start for leg in hiccups(plan, block)]
        apart = min((abs(b - a) for a, b in pairwise(joints)), default=None)
        short = has < needs
        rows.append(
            (
                Cell(block.name, bold=True),
                str(block.speed),
                Cell(f"{has} {'<' if short else '≥'} {needs}" if needs else "", short, colour=RED * short),
                f"{block.length} m, {atb.cores(block.length)}×" if block.offers else "",
                f"{style.number(gap, 1)} / {style.number(pulse, 1)}" if joints else "",
                "" if apart is None else str(apart),
            )
        )
    head = (
        say("Blok", "Block"),
        say("km/u", "km/h"),
        say("Remweg (m)", "Braking (m)"),
        say("Codelijn, aders", "Codelijn, cores"),
        say("Hik / puls (m)", "Hiccup / pulse (m)"),
        say("Tussen hikken (m)", "Between hiccups (m)"),
    )
    note = say(
        "Remweg: aanwezig vanaf het waarschuwende sein, en nodig (AT6). Tussen hikken: {} m (AT15).",
        "Braking: the distance from the signal that warns, and the need (AT6). Between hiccups: {} m (AT15).",
    ).format(atb.HICCUP_SPACING)
    return Table(say("ATB: controles", "ATB: checks"), head, rows, note, size=SMALL)


def setting_up(plan: AtbPlan, style: Style) -> Iterator[Table]:
    say = style.say
    head = (
        say("Nr.", "No."),
        say("Handeling", "Step"),
        say("Instellen", "Set to"),
        say("Gemeten", "Measured"),
    )
    for name, fitted in plan.equipment.items():
        section = plan.sections[name]
        both = len({end.way for end in section.ends if end in plan.feeds}) > 1
        double = fitted.rails == "double" and not fitted.loop
        steps = (_double_rail if double else _single_rail)(
            fitted, style, both=both, inbouw=plan.build == "inbouw"
        )
        rows = [(str(n), *step, "") for n, step in enumerate(steps, 1)]
        xs = sorted(abs(border.x) for border in section.ends.values())
        span = "–".join(terms.kilometre(x, style) for x in (xs[0], xs[-1]))
        title = f"{say('Afregelen', 'Setting up')} {name}, km {span}"
        note = f"{'AT16' if double else 'AT17'}: " + say(
            "de tekst noemt deze werkwijze voorlopig.", "the text calls this method provisional."
        )
        if plan.build != "inbouw":
            note += say(
                " Hij geldt voor inbouw; voor nieuwbouw is hij gereconstrueerd.",
                " It is for inbouw; for nieuwbouw it is reconstructed.",
            )
        yield Table(title, head, rows, note, size=SMALL)


def _double_rail(fitted: Equipment, style: Style, *, both: bool, inbouw: bool) -> list[tuple[str, str]]:
    say, number = style.say, style.number
    ends = say(" aan beide zijden", " at both ends") * both
    relay = say("Stel het spoorrelais in", "Set the track relay")
    if inbouw:
        relay += say("; noteer C (50) aan de relaiszijde", "; note C (50) at the relay end")
    return [
        (say("Maak de CR's stroomloos", "Take the current off the CRs"), ""),
        (relay, "50 Hz" if inbouw else "75 Hz"),
        (
            say(
                "Laat de CR aan de voedingszijde werken: het TR komt op",
                "Let the CR at the feed end work: the TR picks up",
            ),
            "≤ 15 s",
        ),
        (say("Sluit het spoor kort: het TR valt af", "Shunt the track: the TR drops"), f"{number(0.3)} Ω"),
        (
            say("Stel de condensatoren in", "Set the capacitors"),
            f"C (75) {number(2.24)}" + f", C (50) {number(2.46)}" * inbouw,
        ),
        (
            say("Stel de 75 Hz-voeding in", "Set the 75 Hz feed") + ends,
            f"{number(fitted.volts)} V, {number(fitted.amps)} A",
        ),
        (
            say("Sluit de CR's weer aan", "Connect the CRs again")
            + say("; zet C (50) terug", "; put C (50) back") * inbouw,
            say("als genoteerd", "as noted") * inbouw,
        ),
    ]


def _single_rail(fitted: Equipment, style: Style, *, both: bool, inbouw: bool) -> list[tuple[str, str]]:
    say, number = style.say, style.number
    short = (
        say("Regel de stroom in de lus af met R", "Set the loop's current with R")
        if fitted.loop
        else say(
            "Sluit het spoor kort en regel de stroom af met R", "Shunt the track, and set the current with R"
        )
    )
    values = f"{number(fitted.volts)} V, {number(fitted.resistor or 0)} Ω"
    current = f"{number(fitted.resistor or 0)} Ω: {number(fitted.aim)} A (≥ {number(fitted.least)})"
    last = say(
        "Regel de hoogohmige weerstand af tot het TR zich herstelt",
        "Set the high resistor until the TR recovers by itself",
    )
    if fitted.local_75 and inbouw:
        last += say(", op 75 Hz; controleer ook op 50 Hz", ", on 75 Hz; check it on 50 Hz too")
    return [
        (say("Neem een ampèremeter op in de voedingskabel", "Put an ammeter in the feed cable"), "12 A ~"),
        (say("Kies de secundaire spanning", "Choose the secondary voltage"), f"{number(fitted.volts)} V"),
        (
            say("Breng de CR aan de voedingszijde op", "Pick up the CR at the feed end")
            + say(" en de andere af", ", and drop the other") * both,
            "",
        ),
        (short, current),
        (
            say("Wissel de CR's; stel de andere zijde gelijk in", "Swap the CRs; set the other end alike"),
            values if both else say("n.v.t.", "n/a"),
        ),
        (last, say("kortsluitwaarde ≥ 1 Ω", "shunt value ≥ 1 Ω")),
    ]
