"""The words of each assumption. The judge prints one wherever it relies on it."""

from collections.abc import Iterable

from stelknop.verify.logic.claims import Assumption
from stelknop.words import Words

TIMING = Assumption(
    1,
    "timing",
    Words(
        "Relais, armen en seinmotoren bewegen één voor één, in elke volgorde, en zijn tot rust gekomen "
        "voordat een mens, een trein of een wisseltong iets doet. Tongen mogen willekeurig lang lopen. "
        "Een veilig gekomen arm blijft lang genoeg op om de relais die hem bewaken te laten reageren.",
        "Relays, arms and signal motors move one at a time, in any order, and have settled before a "
        "person, a train or a point's blades act. Blades take any time. An arm that has cleared stays up "
        "long enough for the relays that watch it to answer.",
    ),
)
CONTACTS = Assumption(
    2,
    "contacts",
    Words(
        "Alle contacten van een relais leggen om voordat een ander relais reageert. Alleen daardoor "
        "blijft relais 4 van de moderne vertrekschakeling onder de trein op.",
        "All contacts of a relay change over before another relay answers. Relay 4 of the modern "
        "departure circuit stays up under the train only because of this.",
    ),
)
SOUND = Assumption(
    3,
    "sound",
    Words(
        "Geen onderdeel is defect, en een spoel in een gesloten kring krijgt genoeg stroom.",
        "No part is faulty, and a coil with a closed path through it has enough current.",
    ),
)
SEALED = Assumption(
    4,
    "sealed",
    Words(
        "Geen zegel wordt verbroken: geen noodknop en geen handvrijmaking van een venster wordt gebruikt.",
        "No seal is broken: neither a noodknop nor the hand release of a venster is used.",
    ),
)
DRIVERS = Assumption(
    5,
    "drivers",
    Words(
        "Er rijdt niets dan langs een veilig sein. Een trein volgt de tongen, keert niet, en stopt voor "
        "een stoptonend sein en aan het eind van het spoor. Een machinist neemt een arm die voor de trein "
        "vóór hem veilig is gezet niet voor de zijne, zolang die trein nog op de rijweg is. Een "
        "rangeersein geldt alleen voor rangeerbewegingen.",
        "Nothing moves except past a signal that is off. A train goes where the blades lead it, never "
        "reverses, and stops at a signal at danger and at the end of the track. A driver does not take an "
        "arm that was cleared for the train before him as his own, while that train is still on the "
        "route. A shunt signal applies to shunt movements only.",
    ),
)
WORD = Assumption(
    6,
    "word",
    Words(
        "Dat een spoor vrij is van voertuigen, en van treinen die stilstaan of hun laatste wissel voorbij "
        "zijn, daarvoor staat de bedieningsman in als hij de rijweg instelt. Voor een trein naar een "
        "automatisch blok is dat niet nodig, mits het station ATB en dus spoorstroomlopen heeft.",
        "That a track is clear of vehicles, and of trains that stand or are past their last point, is the "
        "operator's word, given when he sets the route. A train into an automatic block needs no such word, "
        "provided that the station has ATB, and with it track circuits.",
    ),
)
POSTS = Assumption(
    29,
    "posts",
    Words(
        "Elke post staat alleen voor het spoor in zijn eigen gebied in dat het vrij is. Een post die het "
        "sein niet bedient, doet dat als hij zijn opdracht of toestemming geeft. Verder handelen de posten "
        "onafhankelijk, in elke volgorde.",
        "Each post gives its word that a track is clear only for its own area. A post that does not work the "
        "signal gives it with its order or its consent. Otherwise the posts act independently, in any order.",
    ),
)
WATCHED = Assumption(
    7,
    "watched",
    Words(
        "Op een spoor dat de beveiliging bewaakt, hoeft de bedieningsman bij een rijweg van een inrijsein "
        "niet in te staan voor treinen die daar zijn aangekomen. Een trein die ervan vertrekt, laat "
        "niets achter. Loopt het blok erdoor, dan geldt dit alleen voor de rijwegen die er eindigen, "
        "ziet het blok geen rangeerdelen, en is een trein geheel binnen voordat hij vertrekt.",
        "On a track that the apparatus watches, a route from a home signal needs no such word about "
        "trains that have arrived there. A train that leaves it leaves nothing behind. Where the block "
        "runs through it, that holds only for the routes that end there, the block does not see shunt "
        "movements, and a train is wholly in before it leaves.",
    ),
)
LEVERS = Assumption(
    8,
    "levers",
    Words(
        "De trekdraden van een handelinrichting zijn niet ontworpen. Tongen zonder motor volgen hun handel "
        "meteen, het krukje kiest tussen de armen van één handel, een voorsein volgt zijn seinen en een "
        "omgelegd krukje houdt overwegbomen gesloten.",
        "The wires of a lever frame are not designed. Blades without a motor follow their lever at once, "
        "the krukje chooses among the arms of one lever, a distant follows its signals, and a turned krukje "
        "keeps barriers closed.",
    ),
)
AGAIN = Assumption(
    9,
    "again",
    Words(
        "Een handel zonder handelsper valt buiten de eigenschappen over het bedienen van een bloksein.",
        "A lever without a handelsper is left out of the properties about working a block signal.",
    ),
)
SHUNTING = Assumption(
    10,
    "shunting",
    Words(
        "Een rangeerbeweging naar een baanvak met blokstelsel blijft buiten het blok. Begint zij buiten "
        "het inrijsein, dan rijdt zij niet door naar de buurpost.",
        "A shunt movement towards a line with block working stops short of the block. One that starts "
        "outside the home signal does not go on to the neighbour.",
    ),
)
NEIGHBOURS = Assumption(
    11,
    "neighbours",
    Words(
        "Waar geen bloktoestel het belet, zendt een buurpost één trein tegelijk, en geen zolang een rijweg "
        "of een trein van ons in de weg ligt. De bedieningsman stelt daar geen rijweg in over het spoor van "
        "een trein die onderweg is.",
        "Where no block instrument prevents it, a neighbour sends one train at a time, and none while a "
        "route or a train of ours is in its way. Nor does the operator set a route there over the track of "
        "a train that is coming.",
    ),
)
ONE_TRAIN = Assumption(
    12,
    "one train",
    Words(
        "Waar geen blokstelsel het afdwingt, rijdt er één trein per instelling van een rijweg.",
        "Where no block enforces it, one train passes for each setting of a route.",
    ),
)
WAITS = Assumption(
    13,
    "waits",
    Words(
        "Zonder wisselstraatvasthouding wacht de bedieningsman tot de trein de wissels voorbij is.",
        "Where there is no route holding, the operator waits until the train is past the points.",
    ),
)
OVERLAP = Assumption(
    14,
    "overlap",
    Words(
        "Geen toestel houdt een doorschietlengte vast als de trein zijn laatste spoorstaaf voorbij is. De "
        "bedieningsman laat de rijweg ingesteld tot de trein stilstaat.",
        "No apparatus holds an overlap once the train is past its last rail. The operator leaves the "
        "route set until the train has come to a stand.",
    ),
)
BARRIERS = Assumption(
    15,
    "barriers",
    Words(
        "Overwegbomen blijven gesloten tot de trein voorbij is, ook als de arm al gevallen is, en worden "
        "gesloten voor een trein die ze vóór enig sein bereikt.",
        "Barriers stay closed until the train has passed, also once the arm has fallen, and are closed "
        "for a train that reaches them before any signal.",
    ),
)
BLOCK = Assumption(
    16,
    "block",
    Words(
        "De buurpost zendt één trein per ontblokking, en ontblokt niet voordat onze trein binnen is. Geen "
        "werktrein rijdt onaangekondigd het blok in. De bedieningsman drukt één blokknop tegelijk, en "
        "laat die los als hij gedraaid heeft.",
        "The neighbour sends one train for each release, and gives none before our train has arrived. No "
        "works train enters the block unannounced. The operator presses one blokknop at a time, and lets "
        "go when he has cranked.",
    ),
)
OUTSIDE = Assumption(
    17,
    "outside",
    Words(
        "De bedieningsman neemt geen trein van een baanvak aan zolang een trein van hem buiten het "
        "inrijsein van dat baanvak rijdt of staat.",
        "The operator accepts no train from a line while one of his own runs or stands outside that "
        "line's home signal.",
    ),
)
ATB = Assumption(
    18,
    "atb",
    Words(
        "Een cabine leest de voeding waar de trein naartoe rijdt, en geen vreemde code. Een trein die bij "
        "een bediend sein gereedstaat, bezet geen sectie. Is een trein het laatste wissel voorbij, dan "
        "blijft zijn knop op 45° of verder tot hij de sectie van dat wissel uit is. Staat de code meer toe "
        "dan de snelheid van het baanvak of het station, dan houdt de machinist zich aan die snelheid.",
        "A cab reads the feed that its train faces, and no stray code. A train that stands ready at a "
        "signal of the frame is in no section. Once a train is past the last point, its knob stays at 45° "
        "or more until it has left that point's section. A driver keeps to the speed of the line or the "
        "station where the code permits more.",
    ),
)
ATB_SHORT = Assumption(
    19,
    "atb short",
    Words(
        "Waar een voorsein dichter bij zijn hoofdsein staat dan de remweg, waarvoor AT6 waarschuwt, remt de "
        "machinist toch tijdig.",
        "Where a distant stands nearer to its main signal than the braking distance, as AT6 warns, the "
        "driver brakes in time all the same.",
    ),
)
ATB_LINE = Assumption(
    20,
    "atb line",
    Words(
        "Op een spoor van de vrije baan met ATB en zonder bloktoestel rijden de treinen in één richting "
        "tegelijk, en wordt geen rijweg ingesteld over het spoor van een naderende trein: de schakelingen "
        "die de rijrichting vastleggen zijn niet ontworpen. Geen voertuig komt over een handwissel de baan "
        "op.",
        "On a track of the open line with ATB and no block instrument, trains run one way at a time, and no "
        "route is set over the track of one that approaches: the circuits that lock the direction are not "
        "designed. No vehicle enters the line over a hand point.",
    ),
)
ATB_TIMING = Assumption(
    21,
    "atb timing",
    Words(
        "Het HR van een automatisch sein is trager dan zijn SR, zijn BCLR en de spoorrelais.",
        "The HR of an automatic signal is slower than its SR, its BCLR and the track relays.",
    ),
)
CLEARANCE = Assumption(
    26,
    "clearance",
    Words(
        "Een trein die voor een sein staat of zijn rijweg heeft vrijgegeven, staat vrij van de wissels en "
        "kruisingen ernaast. Waar dat niet zo is, waarschuwt CL1. Waar flankdekking ontbreekt, waarvoor FL1 "
        "waarschuwt, rolt geen voertuig een rijweg in.",
        "A train that stands at a signal, or has released its route, is clear of the points and diamonds "
        "beside it. CL1 warns where it is not. Where flank protection is lacking, as FL1 warns, no vehicle "
        "rolls into a route.",
    ),
)

ALWAYS = (TIMING, CONTACTS, SOUND, SEALED, DRIVERS, WORD, NEIGHBOURS)


def unguarded(points: Iterable[str]) -> Assumption:
    """Returns the assumption about hand points on the open line that no apparatus keeps still."""
    names = ", ".join(points)
    words = Words(
        f"Geen toestel houdt deze handwissels op de vrije baan vast voor een naderende trein: {names}. "
        "Zij liggen normaal en blijven liggen zolang er een trein onderweg is.",
        f"No apparatus holds these hand points on the open line for an approaching train: {names}. "
        "They lie normal and are left alone while a train is on its way.",
    )
    return Assumption(22, "unguarded", words)


def unsignalled(lines: Iterable[str]) -> Assumption:
    """Returns the assumption about lines whose trains meet a point, derailer or diamond before a signal."""
    names = ", ".join(lines)
    words = Words(
        f"Een trein van deze baanvakken bereikt wissels, ontspoorblokken of kruisingen vóór enig hoofdsein: "
        f"{names}. Tot aan dat sein rijdt hij op het woord van de bedieningsman, en is er niets over hem "
        "bewezen.",
        f"A train from these lines reaches points, derailers or diamonds before any main signal: {names}. "
        "Up to that signal it moves on the operator's word, and nothing is proved about it.",
    )
    return Assumption(23, "unsignalled", words)


def yards(boundaries: Iterable[str]) -> Assumption:
    """Returns the assumption about the unsignalled yards beyond these boundaries."""
    names = ", ".join(boundaries)
    words = Words(
        f"Voorbij deze grenzen wordt op zicht gereden, en is niets bewezen: {names}. Een trein stopt bij de "
        "grens, en wat van daar komt, rijdt tot het eerste sein op het woord van de bedieningsman.",
        f"Beyond these boundaries vehicles move on sight, and nothing is proved: {names}. A train stops at "
        "the boundary, and what comes from there moves on the operator's word up to its first signal.",
    )
    return Assumption(24, "yards", words)


def clamps(points: Iterable[str]) -> Assumption:
    """Returns the assumption about the points and derailers that are fixed for good."""
    names = ", ".join(points)
    words = Words(
        f"Deze wissels en ontspoorblokken zijn in de normale stand geklemd, en blijven dat: {names}.",
        f"These points and derailers are clamped normal, and stay so: {names}.",
    )
    return Assumption(25, "clamps", words)


def overlap_outside(routes: Iterable[str]) -> Assumption:
    """Returns the assumption about the overlaps that reach onto the track of approaching trains."""
    names = ", ".join(routes)
    words = Words(
        f"De doorschietlengte van deze rijwegen reikt tot voorbij een inrijsein: {names}. Daar wordt zij "
        "niet vrijgehouden van naderende treinen, en geen trein schiet zo ver door.",
        f"The overlap of these routes reaches past a home signal: {names}. It is not kept free of "
        "approaching trains there, and no train slides that far.",
    )
    return Assumption(27, "overlap outside", words)


def loose_in_overlap(points: Iterable[str]) -> Assumption:
    """Returns the assumption about the trailing points in an overlap that its route cannot lock."""
    names = ", ".join(points)
    words = Words(
        "Deze wissels in een doorschietlengte worden niet vastgelegd, omdat zij geen slot hebben of "
        f"gekoppeld zijn aan een wissel dat anders moet liggen: {names}. Geen trein schiet zo ver door.",
        "These points in an overlap are not locked, because they have no lock or are coupled to a point "
        f"that must lie the other way: {names}. No train slides that far.",
    )
    return Assumption(28, "loose in overlap", words)
