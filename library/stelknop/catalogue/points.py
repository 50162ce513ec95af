"""The geometry of points."""

from typing import Final

# Convention: a station file gives no angle for a diamond. This is that of a scissors between 1:9 points.
DIAMOND_RATIO: Final = 4.5
# Convention: a dead end that reaches no further than this from its point, in metres, is a trap stub. It
# catches runaways, and no vehicle is left in it.
TRAP_STUB: Final = 50
# Convention: no train is received in a dead end of this length or less, unless a signal leads out of it.
SHORT_STUB: Final = 100


def ratio(angle: str) -> float:
    """Returns the N of an angle that the station file gives as 1:N."""
    return float(angle.partition(":")[2])
