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
        "No second train is let onto an occupied track that the apparatus watches.",
        "Geen tweede trein wordt toegelaten op een bezet spoor dat de beveiliging bewaakt.",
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
        "A train passes only a clear arm, goes where the blades lead it, never reverses, stops at its "
        "route's end, and does not follow a train that is still between the signal and the last rail of its "
        "route.",
        "Een trein passeert alleen een veilige arm, volgt de tongen, keert niet, stopt aan het eind van "
        "zijn rijweg en volgt geen trein die nog tussen het sein en de laatste spoorstaaf van diens rijweg "
        "is.",
    ),
    (
        "That a track is clear of standing trains and vehicles is the operator's word, given when he sets "
        "the route, except on the tracks that the apparatus watches; no vehicle fouls those afterwards.",
        "Voor het vrij zijn van een spoor staat de bedieningsman in als hij de rijweg instelt, behalve op "
        "sporen die de beveiliging bewaakt; daar komt nadien geen voertuig meer op.",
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
)
DUTCH = dict(_PAIRS)
