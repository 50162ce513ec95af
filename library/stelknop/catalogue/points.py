"""The geometry of points."""

from typing import Final

# Convention: a station file gives no angle for a diamond. This is that of a scissors between 1:9 points.
DIAMOND_RATIO: Final = 4.5


def ratio(angle: str) -> float:
    """Returns the N of an angle that the station file gives as 1:N."""
    return float(angle.partition(":")[2])
