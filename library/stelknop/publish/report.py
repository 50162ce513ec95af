"""The validation report: what was found, what was proved and assumed, and what is not history."""

from collections.abc import Iterator

from stelknop.draw import terms
from stelknop.draw.shapes import SMALL
from stelknop.draw.table import Cell, Row, Table
from stelknop.publish.cover import standing
from stelknop.publish.job import Job, Part
from stelknop.verify.machine import Machine
from stelknop.verify.model.safety import ASSUMPTIONS

# By the names that the machine gives them. One that is missing here is printed in English.
DUTCH = {
    "no-collision": "Geen twee treinen ontmoeten elkaar op een wissel of kruising, of rijden elkaar tegemoet.",
    "on-route": "Geen trein rijdt een wissel open, op een ontspoorblok, of buiten zijn rijweg.",
    "points-still": "Geen wissel loopt om onder een trein, of vóór een trein die zijn sein voorbij is.",
    "arm-locked": "Een arm is alleen veilig als de wissels en flankwissels van zijn rijweg goed en vast liggen.",
    "arms-apart": "Geen twee armen zijn veilig voor bewegingen die elkaar zouden raken.",
    "distant": "Een voorsein is alleen veilig zolang de seinen die het aankondigt dat zijn.",
    "block-one-train": "Er zijn nooit twee treinen in één blok.",
    "block-no-opposing": "Er zijn nooit tegentreinen op enkelspoor.",
    "block-once": "Een bloksein wordt na elke ontblokking hoogstens eenmaal bediend.",
    "block-at-least-once": "Blokken kan niet zonder dat het bloksein bediend is geweest.",
    "block-covered": "Ontblokken kan niet voordat de trein binnen en gedekt is.",
    "track-free": "Geen tweede trein wordt toegelaten op een bezet spoor dat de beveiliging bewaakt.",
    "timing": "Relais, armen en seinmotoren bewegen één voor één, in elke volgorde, en zijn tot rust gekomen "
    "voordat een mens, een trein of een wisseltong iets doet. Tongen mogen willekeurig lang lopen.",
    "contacts": "Alle contacten van een relais leggen om voordat een ander relais reageert. Alleen daardoor "
    "blijft relais 4 van de moderne vertrekschakeling onder de trein op.",
    "sound": "Geen onderdeel is defect, en een spoel in een gesloten kring krijgt genoeg stroom.",
    "sealed": "Geen zegel wordt verbroken: geen noodknop en geen handvrijmaking van een venster wordt gebruikt.",
    "drivers": "Een trein passeert alleen een veilige arm, volgt de tongen, keert niet, stopt aan het eind van "
    "zijn rijweg en volgt geen trein die nog tussen het sein en de laatste spoorstaaf van diens rijweg is.",
    "word": "Voor het vrij zijn van een spoor staat de bedieningsman in als hij de rijweg instelt, behalve op "
    "sporen die de beveiliging bewaakt; daar komt nadien geen voertuig meer op.",
    "neighbours": "Waar geen bloktoestel het belet, zendt een buurpost geen trein tegen de onze in.",
    "one train": "Waar geen blokstelsel het afdwingt, rijdt er één trein per instelling van een rijweg.",
    "waits": "Zonder wisselstraatvasthouding wacht de bedieningsman tot de trein de wissels voorbij is.",
    "block": "De buurpost zendt één trein per ontblokking, en ontblokt niet voordat onze trein binnen is. Geen "
    "werktrein rijdt onaangekondigd het blok in. De bedieningsman drukt één blokknop tegelijk, en laat die "
    "los als hij gedraaid heeft.",
}


def report(job: Job) -> Iterator[Part]:
    yield _outcome(job)
    if job.validation:
        yield _properties(job, job.validation.machine)
        yield _assumptions(job, job.validation.machine)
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
    return Table(say("Uitkomst", "Outcome"), (), rows, note)


def _properties(job: Job, machine: Machine) -> Table:
    say, proof = job.style.say, job.validation and job.validation.proof
    proved = proof is not None and proof.verdict == "proved"
    result = say("bewezen", "proved") if proved else say("niet bewezen", "not proved")
    rows = [
        (p.name, say(DUTCH.get(p.name, p.text), p.text), Cell(result, bold=True)) for p in machine.properties
    ]
    head = (say("Naam", "Name"), say("Eigenschap", "Property"), say("Uitkomst", "Outcome"))
    return Table(say("Veiligheidseigenschappen", "Safety properties"), head, rows, size=SMALL)


def _assumptions(job: Job, machine: Machine) -> Table:
    say, proof = job.style.say, job.validation and job.validation.proof
    dutch = {text: DUTCH.get(name, text) for name, text in ASSUMPTIONS.items()}
    texts = proof.assumptions if proof else machine.assumptions
    rows = [(str(number), say(dutch.get(text, text), text)) for number, text in enumerate(texts, 1)]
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
        (Cell(word, bold=severity != "note"), finding.rule, str(finding.place.line), finding.message)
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
    note = say("De meldingen zijn die van het programma, en daarom Engels.", "") if rows else ""
    return Table(say("Bevindingen", "Findings"), head, rows or [(say("Geen", "None"),)], note, size=SMALL)


def _provenance(job: Job) -> Table:
    say, design = job.style.say, job.design
    subjects: dict[tuple[str, str], dict[str, None]] = {}
    for circuit in job.netlist.circuits:
        subjects.setdefault((circuit.provenance, say("stroomlopen", "circuits")), {})[
            f"{circuit.kind} ({circuit.rule})"
        ] = None
    for part in job.netlist.parts.values():
        if part.provenance != "documented":
            subjects.setdefault((part.provenance, say("onderdelen", "parts")), {})[
                f"{part.title.split()[0].lower()} ({part.rule})"
            ] = None
    for nok in design.frame.nokken:
        subjects.setdefault((nok.provenance, say("noknummers", "nok numbers")), {})[nok.number] = None
    ours = say(
        "de toesteltypen, de draairichting van de knoppen, de tekens en de indeling van de bladen",
        "the frame types, the way that each knob turns, the symbols and the layout of the sheets",
    )
    subjects["convention", say("overig", "other")] = {ours: None}
    rows = [
        (Cell(terms.provenance(grade, job.style), bold=True), subject, ", ".join(names))
        for grade in ("documented", "reconstructed", "convention")
        for (given, subject), names in subjects.items()
        if given == grade
    ]
    note = say(
        "Gedocumenteerd: de NS-cursusteksten vermelden het. Gereconstrueerd: zij beschrijven de werking, de "
        "bedrading is van ons. Afspraak: zij zwijgen erover, en wij hebben gekozen.",
        "Documented: the NS course texts state it. Reconstructed: they state its behaviour, and the wiring is "
        "ours. Convention: they are silent, and we chose.",
    )
    head = (say("Herkomst", "Provenance"), say("Wat", "What"), say("Welke", "Which"))
    return Table(say("Herkomst", "Provenance"), head, rows, note, size=SMALL)
