"""The words of each safety property."""

from stelknop.verify.logic.claims import Requirement
from stelknop.words import Words

NO_COLLISION = Requirement(
    "no-collision",
    Words(
        "Geen twee treinen maken aanspraak op hetzelfde stuk spoor.",
        "No two trains have a claim on the same piece of track.",
    ),
)
ON_ROUTE = Requirement(
    "on-route",
    Words(
        "Geen trein rijdt een wissel open, op een ontspoorblok, of buiten zijn rijweg.",
        "No train runs through a trailing point, into a derailer or off its route.",
    ),
)
POINTS_STILL = Requirement(
    "points-still",
    Words(
        "Geen wissel loopt om onder een trein, of vóór een trein die zijn sein voorbij is.",
        "No point moves under a train, or ahead of one that has passed its signal.",
    ),
)
OVERLAP_KEPT = Requirement(
    "overlap-kept",
    Words(
        "Een doorschietlengte blijft vast en vrij van andere bewegingen tot haar trein stilstaat.",
        "An overlap stays locked, and free of other movements, until its train has stopped.",
    ),
)
ARM_LOCKED = Requirement(
    "arm-locked",
    Words(
        "Een arm is alleen veilig als de wissels en flankwissels van zijn rijweg goed en vast liggen.",
        "An arm is clear only while its route's points and flank points lie right and cannot be moved.",
    ),
    settled=True,
)
ARMS_APART = Requirement(
    "arms-apart",
    Words(
        "Geen twee armen zijn veilig voor bewegingen die elkaar zouden raken.",
        "No two arms are clear for movements that would meet.",
    ),
    settled=True,
)
ARM_UNOPPOSED = Requirement(
    "arm-unopposed",
    Words(
        "Geen arm is veilig tegen een trein in die van de vrije baan nadert.",
        "No arm is clear against a train that approaches from the open line.",
    ),
    settled=True,
)
HIGH_ARM = Requirement(
    "high-arm",
    Words(
        "Van twee armen boven elkaar is de hoge alleen veilig voor de rijweg met de minste omgelegde "
        "wissels.",
        "Of two arms above each other, the high one is clear only for the route with the fewest reversed "
        "points.",
    ),
    settled=True,
)
CONSENTED = Requirement(
    "consented",
    Words(
        "Geen arm is veilig zonder de opdracht en de toestemming van elke post die zijn rijweg aangaat.",
        "No arm is clear without the order and the consent of every post that its route concerns.",
    ),
    settled=True,
)
PART_HELD = Requirement(
    "part-held",
    Words(
        "Geen post krijgt zijn deel van een rijweg vrij voordat de trein de wissels voorbij is.",
        "No post gets its part of a route free before the train is past the points.",
    ),
)
DISTANT = Requirement(
    "distant",
    Words(
        "Een voorsein is alleen veilig zolang de seinen die het aankondigt dat zijn.",
        "A distant is clear only while the signals that it stands for are.",
    ),
    settled=True,
)
BARRIERS = Requirement(
    "barriers",
    Words(
        "Een arm is alleen veilig als de overwegbomen in zijn rijweg gesloten zijn.",
        "An arm is clear only while the barriers on its route are closed.",
    ),
    settled=True,
)
BLOCK_ONE_TRAIN = Requirement(
    "block-one-train",
    Words(
        "Er zijn nooit twee treinen in één blok.",
        "There are never two trains in a block.",
    ),
)
BLOCK_NO_OPPOSING = Requirement(
    "block-no-opposing",
    Words(
        "Er zijn nooit tegentreinen op enkelspoor.",
        "There are never opposing trains on a single line.",
    ),
)
BLOCK_ONCE = Requirement(
    "block-once",
    Words(
        "Een bloksein wordt na elke ontblokking hoogstens eenmaal bediend.",
        "A block signal is worked at most once for each release.",
    ),
)
BLOCK_AT_LEAST_ONCE = Requirement(
    "block-at-least-once",
    Words(
        "Blokken kan niet zonder dat het bloksein bediend is geweest.",
        "The operator cannot block without having worked the block signal.",
    ),
)
BLOCK_COVERED = Requirement(
    "block-covered",
    Words(
        "Ontblokken kan niet voordat de trein binnen en gedekt is.",
        "There is no unblocking before the train is in and covered.",
    ),
)
TRACK_FREE = Requirement(
    "track-free",
    Words(
        "Geen inrijsein laat een trein toe op een bezet spoor dat de beveiliging bewaakt.",
        "No home signal lets a train onto an occupied track that the apparatus watches.",
    ),
)
AUTO_BLOCK = Requirement(
    "auto-block",
    Words(
        "Een sein naar een automatisch blok is nooit veilig met een trein of een losliggend wissel in dat "
        "blok.",
        "A signal into an automatic block is never off with a train or an unlocked point in that block.",
    ),
    settled=True,
)
AUTO_GREEN = Requirement(
    "auto-green",
    Words(
        "Een automatisch sein toont nooit groen vóór een stoptonend sein.",
        "An automatic signal never shows green before a signal at danger.",
    ),
    settled=True,
)
ATB_SIGNAL = Requirement(
    "atb-signal",
    Words(
        "Voorbij het waarschuwende sein krijgt geen trein code naar een stoptonend sein, en de ATB wordt "
        "alleen aan haar grens uitgeschakeld.",
        "Past the warning, no train gets a code towards a signal at danger, and ATB is switched off only at "
        "its limit.",
    ),
    settled=True,
)
ATB_FOLLOWING = Requirement(
    "atb-following",
    Words(
        "Geen sectie achter een trein in zijn blok heeft code voor een volgende trein.",
        "No section behind a train in its block is coded for a following train.",
    ),
    settled=True,
)
ATB_LOCKED = Requirement(
    "atb-locked",
    Words(
        "Geen sectie heeft code zolang een wissel erin niet vast ligt.",
        "No section is coded while a point in it is not locked.",
    ),
    settled=True,
)
ATB_POINTS = Requirement(
    "atb-points",
    Words(
        "Geen code staat meer toe dan de wissels onder de trein en achter zijn sein toelaten.",
        "No code permits more than the points under the train and beyond its signal allow.",
    ),
    settled=True,
)
ATB_BRAKING = Requirement(
    "atb-braking",
    Words(
        "Geen code vóór een sein staat een snelheid toe waaruit de trein niet binnen het blok erachter "
        "kan stoppen.",
        "No code before a signal permits a speed from which the train cannot stop within the block beyond "
        "it.",
    ),
    settled=True,
)
ATB_FAR_END = Requirement(
    "atb-far-end",
    Words(
        "Geen sectie wordt gevoed van achter de trein die erin rijdt.",
        "No section is fed from behind the train that is in it.",
    ),
    settled=True,
)
ATB_DUO = Requirement(
    "atb-duo",
    Words(
        "De twee spoelen van een CR zijn nooit tegelijk bekrachtigd.",
        "The two coils of a CR are never live together.",
    ),
    settled=True,
)
ATB_CONVERTER = Requirement(
    "atb-converter",
    Words(
        "Geen omvormer voedt twee secties tegelijk.",
        "No converter feeds two sections at once.",
    ),
    settled=True,
)

# The order in which they are printed.
ALL = (
    NO_COLLISION,
    ON_ROUTE,
    POINTS_STILL,
    OVERLAP_KEPT,
    ARM_LOCKED,
    ARMS_APART,
    ARM_UNOPPOSED,
    HIGH_ARM,
    CONSENTED,
    PART_HELD,
    DISTANT,
    BARRIERS,
    BLOCK_ONE_TRAIN,
    BLOCK_NO_OPPOSING,
    BLOCK_ONCE,
    BLOCK_AT_LEAST_ONCE,
    BLOCK_COVERED,
    TRACK_FREE,
    AUTO_BLOCK,
    AUTO_GREEN,
    ATB_SIGNAL,
    ATB_FOLLOWING,
    ATB_LOCKED,
    ATB_POINTS,
    ATB_BRAKING,
    ATB_FAR_END,
    ATB_DUO,
    ATB_CONVERTER,
)
# These are reported for every station, also one that has no way to break them.
ALWAYS = (NO_COLLISION, ON_ROUTE, POINTS_STILL, ARM_LOCKED, ARMS_APART)
# These are about block working.
OF_THE_BLOCK = (BLOCK_ONE_TRAIN, BLOCK_NO_OPPOSING, BLOCK_ONCE, BLOCK_AT_LEAST_ONCE, BLOCK_COVERED)
