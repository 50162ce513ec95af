"""The geometry of points."""


def ratio(angle: str) -> float:
    """Returns the N of an angle that the station file gives as 1:N."""
    return float(angle.partition(":")[2])
