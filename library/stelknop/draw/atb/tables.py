"""The equipment of each section, and the checks along each block."""

from collections.abc import Iterator
from itertools import pairwise

from stelknop.catalogue import atb
from stelknop.circuits.atb import names
from stelknop.circuits.elements import Coil
from stelknop.circuits.netlist import Netlist
from stelknop.design.atb.checks import braking, hiccups
from stelknop.design.atb.model import ARROW, AtbPlan, Block, Equipment
from stelknop.draw.canvas.shapes import RED, SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Row, Table, without_empty_columns


def equipment(plan: AtbPlan, netlist: Netlist, style: Style) -> Table:
    say = style.say
    elements = (edge.element for edge in netlist.edges.values())
    coils = {element.part: element.id for element in elements if isinstance(element, Coil)}
    rows = []
    for name, fitted in plan.equipment.items():
        feeds = plan.feeds_of(name)
        before = dict.fromkeys(s for feed in feeds for s in (feed.before or (feed.coil,) * feed.borrowed))
        rows.append(
            (
                Cell(name, bold=True),
                str(plan.sections[name].length),
                say("enkel", "single") if fitted.rails == "single" else say("dubbel", "double"),
                ", ".join(f"{ARROW[feed.end.way]}\xa0{feed.duo}-CR" for feed in feeds),
                ", ".join(before),
                f"{style.number(fitted.volts)}\xa0V, {style.number(fitted.amps, 1)}\xa0A",
                style.number(fitted.ohms, 2) if fitted.ohms else "",
                fitted.converter or "",
                ", ".join(_extras(fitted, style)),
                Cell("{}", link=coils[names.tr(name)]),
            )
        )
    head = (
        say("Sectie", "Section"),
        say("Lengte (m)", "Length (m)"),
        say("Benen", "Rails"),
        "CR",
        say("Vóórgecodeerd door", "Pre-coded by"),
    )
    more = (
        say("Codestroom", "Code current"),
        say("Keten (Ω)", "Circuit (Ω)"),
        say("Omvormer", "Converter"),
        say("Verder", "Further"),
        say("Blad", "Sheet"),
    )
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


def _cores(block: Block, style: Style) -> str:
    doubled = style.say(", dubbel", ", doubled") * (atb.cores(block.line_length) > 1)
    return f"{block.line_length}{doubled}" if block.offers else ""


def checks(plan: AtbPlan, style: Style) -> Table:
    say, rows = style.say, list[Row]()
    for block in (block for block in plan.blocks.values() if block.offers or braking(plan, block)):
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
                _cores(block, style),
                f"{style.number(gap, 1)} / {style.number(pulse, 1)}" if joints else "",
                "" if apart is None else str(apart),
            )
        )
    head = (
        say("Blok", "Block"),
        say("km/u", "km/h"),
        say("Remweg (m)", "Braking (m)"),
        "Codelijn (m)",
        say("Hik / puls (m)", "Hiccup / pulse (m)"),
        say("Tussen hikken (m)", "Between hiccups (m)"),
    )
    note = say(
        "Remweg: aanwezig vanaf het waarschuwende sein, en nodig (AT6). Boven {} m zijn de aders dubbel "
        "(AT5). Hik: het spoor zonder code bij een las; hikken horen {} m uiteen te liggen (AT15).",
        "Braking: the distance from the signal that warns, and the need (AT6). Over {} m the cores are "
        "doubled (AT5). Hiccup: the track without code at a joint; hiccups belong {} m apart (AT15).",
    ).format(atb.DOUBLING_LENGTH, atb.HICCUP_SPACING)
    return Table(say("ATB: controles", "ATB: checks"), head, rows, note, size=SMALL)
