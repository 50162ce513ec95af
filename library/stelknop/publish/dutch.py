"""The properties and assumptions in Dutch. One that is missing here is printed in English."""

_PAIRS = (
    (
        "No two trains meet on a point or a diamond, or run head on.",
        "Geen twee treinen ontmoeten elkaar op een wissel of kruising, of rijden elkaar tegemoet.",
    ),
    (
        "No train runs through a trailing point, into a derailer or off its route.",
        "Geen trein rijdt een wissel open, op een ontspoorblok, of buiten zijn rijweg.",
    ),
    (
        "No point moves under a train, or ahead of one that has passed its signal.",
        "Geen wissel loopt om onder een trein, of vóór een trein die zijn sein voorbij is.",
    ),
    (
        "An arm is clear only while its route's points and flank points lie right and cannot be moved.",
        "Een arm is alleen veilig als de wissels en flankwissels van zijn rijweg goed en vast liggen.",
    ),
    (
        "No two arms are clear for movements that would meet.",
        "Geen twee armen zijn veilig voor bewegingen die elkaar zouden raken.",
    ),
    (
        "A distant is clear only while the signals that it stands for are.",
        "Een voorsein is alleen veilig zolang de seinen die het aankondigt dat zijn.",
    ),
    (
        "An arm is clear only while the barriers on its route are closed.",
        "Een arm is alleen veilig als de overwegbomen in zijn rijweg gesloten zijn.",
    ),
    (
        "There are never two trains in a block.",
        "Er zijn nooit twee treinen in één blok.",
    ),
    (
        "There are never opposing trains on a single line.",
        "Er zijn nooit tegentreinen op enkelspoor.",
    ),
    (
        "A block signal is worked at most once for each release.",
        "Een bloksein wordt na elke ontblokking hoogstens eenmaal bediend.",
    ),
    (
        "The operator cannot block without having worked the block signal.",
        "Blokken kan niet zonder dat het bloksein bediend is geweest.",
    ),
    (
        "There is no unblocking before the train is in and covered.",
        "Ontblokken kan niet voordat de trein binnen en gedekt is.",
    ),
    (
        "No home signal lets a train onto an occupied track that the apparatus watches.",
        "Geen inrijsein laat een trein toe op een bezet spoor dat de beveiliging bewaakt.",
    ),
    (
        "Relays, arms and signal motors move one at a time, in any order, and have settled before a person, "
        "a train or a point's blades act. Blades take any time. An arm that has cleared stays up long "
        "enough for the relays that watch it to answer.",
        "Relais, armen en seinmotoren bewegen één voor één, in elke volgorde, en zijn tot rust gekomen "
        "voordat een mens, een trein of een wisseltong iets doet. Tongen mogen willekeurig lang lopen. Een "
        "veilig gekomen arm blijft lang genoeg op om de relais die hem bewaken te laten reageren.",
    ),
    (
        "All contacts of a relay change over before another relay answers. Relay 4 of the modern departure "
        "circuit stays up under the train only because of this.",
        "Alle contacten van een relais leggen om voordat een ander relais reageert. Alleen daardoor blijft "
        "relais 4 van de moderne vertrekschakeling onder de trein op.",
    ),
    (
        "No part is faulty, and a coil with a closed path through it has enough current.",
        "Geen onderdeel is defect, en een spoel in een gesloten kring krijgt genoeg stroom.",
    ),
    (
        "No seal is broken: neither a noodknop nor the hand release of a venster is used.",
        "Geen zegel wordt verbroken: geen noodknop en geen handvrijmaking van een venster wordt gebruikt.",
    ),
    (
        "Nothing moves except from a clear arm. A train goes where the blades lead it, never reverses, stops "
        "at its route's end, and does not follow a train that is still between the signal and the last rail "
        "of its route.",
        "Er rijdt niets dan langs een veilige arm. Een trein volgt de tongen, keert niet, stopt aan het eind "
        "van zijn rijweg en volgt geen trein die nog tussen het sein en de laatste spoorstaaf van diens "
        "rijweg is.",
    ),
    (
        "That a track is clear of vehicles, and of trains that stand or are past their last point, is the "
        "operator's word, given when he sets the route.",
        "Dat een spoor vrij is van voertuigen, en van treinen die stilstaan of hun laatste wissel voorbij "
        "zijn, daarvoor staat de bedieningsman in als hij de rijweg instelt.",
    ),
    (
        "A track that the apparatus watches needs no such word for a route from a home signal. Only those "
        "routes bring anything onto it. Where the block runs through it, a train is wholly in before it "
        "leaves.",
        "Op een spoor dat de beveiliging bewaakt, hoeft dat niet voor een rijweg van een inrijsein. Alleen "
        "langs die rijwegen komt er iets op. Loopt het blok erdoor, dan is een trein geheel binnen voordat "
        "hij vertrekt.",
    ),
    (
        "The wires of a lever frame are not designed. Blades follow their lever at once, the krukje chooses "
        "among the arms of one lever, a distant follows its signals, and a turned krukje keeps barriers "
        "closed.",
        "De trekdraden van een handelinrichting zijn niet ontworpen. Tongen volgen hun handel meteen, het "
        "krukje kiest tussen de armen van één handel, een voorsein volgt zijn seinen en een omgelegd krukje "
        "houdt overwegbomen gesloten.",
    ),
    (
        "A lever without a handelsper is left out of the properties about working a block signal.",
        "Een handel zonder handelsper valt buiten de eigenschappen over het bedienen van een bloksein.",
    ),
    (
        "A shunt movement towards a line with block working stops short of the block.",
        "Een rangeerbeweging naar een baanvak met blokstelsel blijft buiten het blok.",
    ),
    (
        "Where no block instrument prevents it, a neighbour sends no train against one of ours.",
        "Waar geen bloktoestel het belet, zendt een buurpost geen trein tegen de onze in.",
    ),
    (
        "Where no block enforces it, one train passes for each setting of a route.",
        "Waar geen blokstelsel het afdwingt, rijdt er één trein per instelling van een rijweg.",
    ),
    (
        "Where there is no route holding, the operator waits until the train is past the points.",
        "Zonder wisselstraatvasthouding wacht de bedieningsman tot de trein de wissels voorbij is.",
    ),
    (
        "The neighbour sends one train for each release, and gives none before our train has arrived. No "
        "works train enters the block unannounced. The operator presses one blokknop at a time, and lets go "
        "when he has cranked.",
        "De buurpost zendt één trein per ontblokking, en ontblokt niet voordat onze trein binnen is. Geen "
        "werktrein rijdt onaangekondigd het blok in. De bedieningsman drukt één blokknop tegelijk, en laat "
        "die los als hij gedraaid heeft.",
    ),
    (
        "Past the warning, no train gets a code towards a signal at danger.",
        "Voorbij het waarschuwende sein krijgt geen trein code naar een stoptonend sein.",
    ),
    (
        "No section behind a train in its block is coded for a following train.",
        "Geen sectie achter een trein in zijn blok heeft code voor een volgende trein.",
    ),
    (
        "No section is coded while a point in it is not locked.",
        "Geen sectie heeft code zolang een wissel erin niet vast ligt.",
    ),
    (
        "No code permits more than the points under the train and beyond its signal allow.",
        "Geen code staat meer toe dan de wissels onder de trein en achter zijn sein toelaten.",
    ),
    (
        "No section is fed from behind the train that is in it.",
        "Geen sectie wordt gevoed van achter de trein die erin rijdt.",
    ),
    (
        "The two coils of a CR are never live together.",
        "De twee spoelen van een CR zijn nooit tegelijk bekrachtigd.",
    ),
    (
        "No converter feeds two sections at once.",
        "Geen omvormer voedt twee secties tegelijk.",
    ),
    (
        "A cab reads the feed that its train faces, and no stray code. A train that stands ready at a signal "
        "of the frame is in no section. Once a train is past the last point, its knob stays at 45° or more "
        "until it has left that point's section.",
        "Een cabine leest de voeding waar de trein naartoe rijdt, en geen vreemde code. Een trein die bij "
        "een bediend sein gereedstaat, bezet geen sectie. Is een trein het laatste wissel voorbij, dan "
        "blijft zijn knop op 45° of verder tot hij de sectie van dat wissel uit is.",
    ),
    (
        "Trains on a track of the open line run one way at a time: the circuits that lock the direction "
        "are not designed. No vehicle enters the line over a hand point.",
        "Op een spoor van de vrije baan rijden de treinen in één richting tegelijk: de schakelingen die de "
        "rijrichting vastleggen zijn niet ontworpen. Geen voertuig komt over een handwissel de baan op.",
    ),
    (
        "The HR of an automatic signal is slower than its SR, its BCLR and the track relays.",
        "Het HR van een automatisch sein is trager dan zijn SR, zijn BCLR en de spoorrelais.",
    ),
)
DUTCH = dict(_PAIRS)
