"""The codes of ATB and the figures of its track equipment (AT1 to AT17), each with its provenance."""

import math
from collections.abc import Mapping
from typing import Final, NamedTuple

from stelknop.catalogue.electrics import COPPER, Winding
from stelknop.catalogue.points import ratio
from stelknop.words import Words

SWITCH_ON: Final = 120  # documented (AT1)
SWITCH_OFF: Final = 75
UNCODED_SPEED: Final = 40

# Pulses a minute, and the km/h that they permit, fastest first. Those of 1966 are documented (AT1).
# Today's are not in the texts: they come from Dutch law of 2017.
SPEEDS: Final[Mapping[str, Mapping[int, int]]] = {
    "1966": {120: 135, 180: 80, 220: 60},
    "today": {96: 140, 120: 130, 180: 80, 220: 60},
}
DEFAULT_SPEED: Final = 120  # convention

# From this ratio on, a point takes this code curved. 1:15 is documented (AT11), the rest convention.
_CURVED: Final = ((30, 120), (15, 180), (12, 220))

SWITCH_ON_SECONDS: Final = 8  # not in the texts: these three come from Dutch law of 2017
SWITCH_ON_SECONDS_96: Final = 10
SWITCH_OFF_SECONDS: Final = 12

CR_COIL: Final = Winding(Words("CR-helft", "half of a CR"), 17, "documented")  # AT5
MOST_PADDING: Final = 33  # ohms in series with a CR; documented (AT5)
DOUBLING_LENGTH: Final = 1300  # documented (AT5)
LINE_VOLTS: Final = 12  # reconstructed: the text names only the return, N12
LINE_CORE: Final = 1.5  # mm²; convention
# Convention: what 12 V drives through a CR and 1,300 m of single cores, rounded down.
CR_LEAST_AMPS: Final = 0.2

HICCUP_SPACING: Final = 150  # documented (AT15)
BALANCE_LENGTH: Final = 100  # documented (AT13)
BALANCE_OHMS: Final = 0.35  # the resistance of the coil, and of the resistor; documented (AT13)
CONVERTER_VA: Final = 110  # documented (AT12)
LOCAL_WINDING_VA: Final = 20  # documented (AT15)

STATION_VOLTS: Final = {"inbouw": 10, "nieuwbouw": 15}  # documented (AT12)
STATION_AMPS: Final = 10  # documented (AT17)
STATION_LEAST_AMPS: Final = 9.5  # documented (AT17)
LINE_VOLTS_INBOUW: Final = 5  # documented (AT17)
LINE_AMPS: Final = 5  # documented (AT16, AT17)
RIPPLE_AMPS: Final = 1  # documented as an example (AT12)
STRAY_AMPS: Final = 2  # documented as an example (AT12)
CODE_RATIO: Final = 3  # documented (AT12)
LOOP_VOLTS: Final = 7  # documented (AT14)
LOOP_AMPS: Final = 6  # documented (AT14)
LOOP_AREA: Final = 16  # mm²; documented (AT14)
SETTING_RESISTORS: Final = (0.25, 0.35, 0.6)  # documented (AT17)
FEED_AREAS: Final = (2.5, 6.0)  # mm²; the thicker is documented (AT12)
FEED_LENGTH: Final = 25  # metres; convention
RAIL_OHMS: Final = 0.0006  # for a metre of track at 75 Hz; convention
FIXED_OHMS: Final = 0.2  # the transformer's winding and the axle; convention

HIGH_RESISTOR: Final = (50, 900)  # ohms, adjustable; documented (AT13)
RELAY_RESISTOR: Final = 3  # ohms; documented where the relay's end is coded too (AT13)
TUNING_75_HZ: Final = 2.24  # µF; documented for inbouw (AT16)
TUNING_50_HZ: Final = 5  # µF; reconstructed, as it tunes the same coil to 50 Hz
BOND: Final = "4 × 125 mm²"  # documented (AT12)

# All of these are convention (AT2, AT19).
CABINET_REACH: Final = 50  # metres between the joints that share a cabinet
CABINET_VOLTS: Final = 24
PRIMARY_FUSE: Final = 2  # ampères
LAMP_OHMS: Final = 24
DISCHARGE_RESISTOR: Final = 100  # ohms
SUPPRESSOR: Final = "0.5 µF + 100 Ω"
LOCAL_WINDING_OHMS: Final = 600
LOCAL_VOLTS: Final = 55  # on the local winding of a double-rail relay in nieuwbouw
TRANSMITTER: Final = Winding(Words("codetransmitter", "code transmitter"), 2000, "convention")

_REACTION = 6.0  # seconds for driver and apparatus; reconstructed from AT6
_LEGAL_DISTANCES = ((40, 400), (60, 500), (80, 800), (130, 1000), (160, 1150))  # Dutch law of 2017


class Hiccup(NamedTuple):
    """The track without code at a joint, and the length of one pulse, in metres."""

    gap: float
    pulse: float


def permitted_speed(table: str, code: int | None) -> int:
    """Returns the speed in km/h that a code allows in this table. None stands for no code."""
    return UNCODED_SPEED if code is None else SPEEDS[table][code]


def curved_code(angle: str) -> int | None:
    """Returns the highest code for the reverse leg of a point with this angle, or None if it gets no code."""
    return next((code for least, code in _CURVED if ratio(angle) >= least), None)


def switch_length(speed: int, seconds: int) -> int:
    """Returns the metres that a train at `speed` km/h needs to get a switching code for this long."""
    return math.ceil(speed / 3.6 * seconds)


def hiccup(speed: float, code: int, *, precoded: bool = False) -> Hiccup:
    """Returns the gap in the code at a joint and the length of a pulse, at `speed` km/h (AT15).

    The gap is half a metre, the run while the track relay drops, and the coils' lead on the first axle.
    """
    run = speed / 3.6
    return Hiccup(0.5 + (0 if precoded else 0.5 * run) + 1.5, run * 60 / code)


def braking_distance(speed: float, table: str = "1966") -> int:
    """Returns the metres from a warning to a stop, at `speed` km/h.

    AT6 gives 1,140 m at 120 km/h, and other speeds keep its reaction time and its deceleration. Today's table
    has the distances of the law instead.
    """
    legal = next((metres for most, metres in _LEGAL_DISTANCES if speed <= most), None)
    if table == "today" and legal:
        return legal
    return round(reaction_distance(speed) + (1140 - reaction_distance(120)) * (speed / 120) ** 2)


def reaction_distance(speed: float) -> float:
    """Returns the metres that a train runs at `speed` km/h before its brakes act."""
    return _REACTION * speed / 3.6


def double_rail_volts(length: float) -> int:
    """Returns the voltage for a double-rail section of this many metres (AT16).

    A length on a boundary takes the lower voltage, as the table's "tot" and "meer dan" have it.
    """
    return next((volts for most, volts in ((1100, 60), (1400, 70), (1700, 80)) if length <= most), 90)


def least_amps(aim: float) -> float:
    """Returns the lowest current that will do for `aim`. AT17 allows 9.5 A for 10; the rest is convention."""
    return aim * STATION_LEAST_AMPS / STATION_AMPS


def drowning_amps() -> float:
    """Returns the current below which a cab in a yard loses its code in ripple and stray code (AT12)."""
    return CODE_RATIO * (RIPPLE_AMPS + STRAY_AMPS)


def cores(length: float) -> int:
    """Returns how many cores each wire of a codelijn of this many metres takes (AT5)."""
    return 2 if length > DOUBLING_LENGTH else 1


def pair_ohms(metres: float, area: float) -> float:
    """Returns the resistance of a cable with two cores of `area` mm², out and back."""
    return 2 * metres * COPPER / area
