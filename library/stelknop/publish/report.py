"""The validation report: what was found, what was proved and assumed, and what is not history."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from stelknop.circuits import elements
from stelknop.circuits.identity import Role
from stelknop.draw.canvas.shapes import SMALL
from stelknop.draw.canvas.style import Style
from stelknop.draw.canvas.table import Cell, Row, Table
from stelknop.draw.sheets import terms
from stelknop.publish.cover import standing
from stelknop.publish.job import Job, Part
from stelknop.words import Words

if TYPE_CHECKING:
    from stelknop.verify.proof.validate import Validation

# What parts are called by their job, where their type alone would say too little.
_SORTS = {
    Role.TR: Words("spoorrelais TR", "track relay TR"),
    Role.TPR: Words("herhalingsrelais TPR", "repeater TPR"),
    Role.TSR: Words("houdrelais TSR", "stick relay TSR"),
    Role.SCR: Words("omschakelrelais SCR", "change-over relay SCR"),
    Role.VR: Words("veilig-rijwegrelais VR", "route-clear relay VR"),
    Role.HR: Words("seinrelais HR", "signal relay HR"),
    Role.DR: Words("seinrelais DR", "signal relay DR"),
    Role.SR: Words("richtingsrelais SR", "direction relay SR"),
    Role.BCLR: Words("lusrelais BCLR", "loop relay BCLR"),
    Role.POINT_RELAY: Words("wisselrelais", "point relay"),
    Role.BLOCK_RELAY: Words.alike("blokrelais"),
    Role.REPEATER: Words("herhalingsrelais", "repeater relay"),
    Role.GRENDEL_MAGNET: Words.alike("grendelmagneet"),
    Role.PART_RELAY: Words.alike("meldrelais"),
    Role.ONCE_RELAY: Words.alike("eenmaalrelais"),
    Role.SEINSPER: Words.alike("seinsper"),
    Role.BOOMSPER: Words.alike("boomsper"),
    Role.BLADES: Words("tongencontact", "blade contact"),
    Role.LINE_BEYOND: Words("blok buiten de tekening", "block beyond the plan"),
}


def report(job: Job) -> Iterator[Part]:
    yield _outcome(job)
    if job.validation:
        yield _properties(job, job.validation)
        yield _assumptions(job, job.validation)
    yield _findings(job)
    yield _provenance(job)


def _outcome(job: Job) -> Table:
    say, validation = job.style.say, job.validation
    rows: list[Row] = [(say("Oordeel", "Verdict"), Cell(standing(job), bold=True))]
    if validation:
        ran = say("{} van de {} van rust tot rust doorlopen", "{} of {} run from rest to rest")
        rows.append((say("Rijwegen", "Routes"), ran.format(len(validation.runs), len(job.design.routes))))
        size = say("{} toestandsbits, {} gebeurtenissen", "{} state bits, {} events")
        rows.append(("Model", size.format(len(validation.machine.bits), len(validation.machine.events))))
    note = say(
        "Getoetst zijn de nokken en stroomlopen van deze bladen, niet een gebouwde installatie.",
        "What is validated is the nokken and circuits of these sheets, not an installation as built.",
    )
    return Table(say("Toetsingsverslag", "Validation report"), (), rows, note)


def _properties(job: Job, validation: "Validation") -> Table:
    say = job.style.say
    verdicts = (
        {result.requirement.name: result.verdict for result in validation.proof.properties}
        if validation.proof
        else {}
    )
    words = {"proved": say("bewezen", "proved"), "unsafe": say("geschonden", "broken")}
    rows = []
    for claim in validation.machine.properties:
        outcome = words.get(verdicts.get(claim.name, ""), say("niet bewezen", "not proved"))
        rows.append((claim.name, job.style.speak(claim.requirement.words), Cell(outcome, bold=True)))
    head = ("Id", say("Eigenschap", "Property"), say("Uitkomst", "Outcome"))
    return Table(say("Veiligheidseigenschappen", "Safety properties"), head, rows, size=SMALL)


def _assumptions(job: Job, validation: "Validation") -> Table:
    say, texts = job.style.say, validation.machine.assumptions
    rows = [(str(number), job.style.speak(text)) for number, text in enumerate(texts, 1)]
    return Table(
        say("Aannamen", "Assumptions"), (say("Nr.", "No."), say("Aanname", "Assumption")), rows, size=SMALL
    )


def _findings(job: Job) -> Table:
    say, design = job.style.say, job.design
    found = {*design.station.findings, *design.findings, *job.netlist.findings}
    found.update(job.validation.findings if job.validation else ())
    kinds = {
        "error": say("fout", "error"),
        "warning": say("waarschuwing", "warning"),
        "note": say("opmerking", "note"),
    }
    rows: list[Row] = [
        (
            Cell(word, bold=severity != "note"),
            finding.rule,
            str(finding.place.line),
            job.style.speak(finding.words),
        )
        for severity, word in kinds.items()
        for finding in sorted(found)
        if finding.severity == severity
    ]
    head = (
        say("Soort", "Severity"),
        say("Regel", "Rule"),
        say("In bestand", "File line"),
        say("Melding", "Message"),
    )
    return Table(say("Bevindingen", "Findings"), head, rows or [(say("Geen", "None"),)], size=SMALL)


def _sort_of(part: elements.Part, style: Style) -> str:
    return style.speak(_SORTS.get(part.role) or part.type_words or part.title_words)


def _provenance(job: Job) -> Table:
    say, design = job.style.say, job.design
    subjects: dict[tuple[str, str], dict[str, None]] = {}
    for circuit in job.netlist.circuits:
        subjects.setdefault((circuit.provenance, say("stroomlopen", "circuits")), {})[
            f"{job.style.speak(circuit.kind_words)} ({circuit.rule})"
        ] = None
    for part in job.netlist.parts.values():
        if part.provenance != "documented":
            subjects.setdefault((part.provenance, say("onderdelen", "parts")), {})[
                f"{_sort_of(part, job.style)} ({part.rule})"
            ] = None
    for nok in design.nokken:
        subjects.setdefault((nok.provenance, say("noknummers", "nok numbers")), {})[nok.number] = None
    ours = say(
        "de toesteltypen, de draairichting van de knoppen, de tekens en de indeling van de bladen",
        "the frame types, the way that each knob turns, the symbols and the layout of the sheets",
    )
    subjects["convention", say("overig", "other")] = {ours: None}
    if design.instrument.consents:
        subject = say("posten", "posts")
        working = say(
            "de rijweg in delen, en de opdrachten en toestemmingen tussen de posten (CO1, CO2)",
            "routes in parts, and the orders and consents between the posts (CO1, CO2)",
        )
        named = say(
            "de namen van hun vensters, relais en sperren, en de grenzen van de gebieden",
            "the names of their vensters, relays and spers, and the borders of the areas",
        )
        subjects["reconstructed", subject] = {working: None}
        subjects["convention", subject] = {named: None}
    rows = [
        (Cell(terms.provenance(grade, job.style), bold=True), subject, ", ".join(names))
        for grade in ("documented", "reconstructed", "convention")
        for (given, subject), names in subjects.items()
        if given == grade
    ]
    note = say(
        "Gedocumenteerd: de NS-cursusteksten vermelden het. Gereconstrueerd: zij beschrijven de werking, de "
        "bedrading is van ons. Afspraak: zij zwijgen erover, en wij hebben gekozen.",
        "Documented: the NS course texts state it. Reconstructed: they state its behaviour, and the wiring "
        "is ours. Convention: they are silent, and we chose.",
    )
    head = (say("Herkomst", "Provenance"), say("Wat", "What"), say("Welke", "Which"))
    return Table(say("Herkomst", "Provenance"), head, rows, note, size=SMALL)
