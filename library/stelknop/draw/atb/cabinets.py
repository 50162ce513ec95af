"""What stands in each relay cabinet, and what the letters of its relays mean."""

from stelknop.catalogue.atb import CABINET_VOLTS
from stelknop.catalogue.electrics import RAIL_AC_VOLTS
from stelknop.circuits.elements import Fitting
from stelknop.circuits.identity import Role
from stelknop.circuits.netlist import Netlist
from stelknop.circuits.sites import Site, SiteKind
from stelknop.design.atb.model import AtbPlan
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Table
from stelknop.draw.sheets import terms
from stelknop.words import Words

_MEANINGS = {
    Role.TR: (
        "TR",
        Words("Spoorrelais: op als de sectie vrij is.", "Track relay: up while the section is clear."),
    ),
    Role.TPR: ("TPR", Words("Herhaalt het TR.", "Repeats the TR.")),
    Role.CR: (
        "CR",
        Words(
            "Codevolgrelais: één duorelais met een spoel per rijrichting (← en →).",
            "Code follower: one duo relay with a coil for each direction (← and →).",
        ),
    ),
    Role.TRANSMITTER: (
        "CT",
        Words("Codetransmitter, met zijn pulsen per minuut.", "Code transmitter, with its pulses a minute."),
    ),
    Role.HR: (
        "HR",
        Words("Op als het sein geel of beter toont.", "Up while the signal shows yellow or better."),
    ),
    Role.DR: ("DR", Words("Op als het sein groen toont.", "Up while the signal shows green.")),
    Role.SR: (
        "SR, RSR",
        Words(
            "Op voor een trein voorbij dit sein, of op deze rijweg.",
            "Up for a train past this signal, or on this route.",
        ),
    ),
    Role.POINT_RELAY: (
        "NWCR, RWCR, NWPR",
        Words(
            "Op als het wissel normaal (N) of om (R) ligt; WPR bij een handwissel.",
            "Up while the point lies normal (N) or reverse (R); WPR for a hand point.",
        ),
    ),
    Role.TSR: (
        "TSR",
        Words(
            "Op van de overweg tot de sectie erna weer vrij is.",
            "Up from the crossing until the section beyond is clear again.",
        ),
    ),
    Role.BCLR: (
        "BCLR",
        Words("Onthoudt dat het sein groen was.", "Remembers that the signal was green."),
    ),
    Role.SCR: (
        "SCR",
        Words("Verwisselt voeding en relais; op voor treinen →.", "Swaps feed and relay; up for trains →."),
    ),
    Role.VR: (
        "VR",
        Words(
            "Af als de sectie de gedeelde omvormer krijgt.",
            "Down while the section has the shared converter.",
        ),
    ),
    Role.REPEATER: ("h1, h2", Words("Herhaalt het genoemde relais.", "Repeats the relay that it names.")),
}


def cabinets(plan: AtbPlan, netlist: Netlist, style: Style) -> Table:
    say = style.say
    relays: dict[Site, list[str]] = {}
    supplies: dict[Site, list[str]] = {}
    for part in netlist.parts.values():
        relays.setdefault(part.site, []).append(style.speak(part.label_words))
    for id, (element, *_) in netlist.written.edges.items():
        here = supplies.setdefault(netlist.installation.sites[id], [])
        if isinstance(element, Fitting) and element.kind in ("rectifier", "converter"):
            here.append(style.speak(element.label_words))
    rows = [
        (Cell(style.speak(site.words), bold=True), _listed(relays.get(site, [])), _listed(supplies[site]))
        for site in sorted(supplies, key=lambda site: site.x)
        if site.kind is SiteKind.CABINET
    ]
    head = say("Kast", "Cabinet"), say("Relais", "Relays"), say("TG's en omvormers", "TGs and converters")
    note = say(
        "BX110 en NX110 zijn de {} V, {} Hz van de kast zelf; de relais hebben er een batterij van {} V. De "
        "voedingskabel langs de baan en de laders zijn niet ontworpen. De kasten zijn afspraak (AT19).",
        "BX110 and NX110 are the cabinet's own {} V, {} Hz; its relays have a battery of {} V. The power "
        "cable along the line and the chargers are not designed. The cabinets are convention (AT19).",
    ).format(RAIL_AC_VOLTS, 50 if plan.build == "inbouw" else 75, CABINET_VOLTS)
    return Table(say("ATB: relaiskasten", "ATB: relay cabinets"), head, rows, note, size=SMALL)


def _listed(labels: list[str]) -> str:
    tied = (label.replace(" ", "\xa0") if len(label) < 24 else label for label in labels)
    return ", ".join(sorted(tied, key=terms.natural))


def letters(netlist: Netlist, style: Style) -> Table:
    """It explains only the relays that the station has."""
    say, roles = style.say, {part.role for part in netlist.parts.values()}
    rows = [(name, style.speak(words)) for role, (name, words) in _MEANINGS.items() if role in roles]
    rows += (
        ("TG", say("Trafo-gelijkrichter van een codelijn.", "Transformer and rectifier of a codelijn.")),
        ("N12", say("De onderste draad van een codelijn.", "The lower wire of a codelijn.")),
    )
    note = say(
        "De letters van een sectie of de naam van een sein gaan vooraf: BTR is het TR van sectie BT.",
        "The letters of a section or the name of a signal come first: BTR is the TR of section BT.",
    )
    head = say("Letters", "Letters"), say("Betekenis", "Meaning")
    return Table(say("ATB: afkortingen", "ATB: abbreviations"), head, rows, note, size=SMALL)
