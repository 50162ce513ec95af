"""The builds of block working that hold for one line."""

from stelknop.station.model import Station
from stelknop.station.options import Builds


def builds_of(station: Station, line: str) -> Builds:
    """Returns every choice filled in: as the line has it, or else the station, or else the texts."""
    own = station.lines[line]
    practice = station.practice
    fully_controlled = practice.fully_controlled if own.fully_controlled is None else own.fully_controlled
    return Builds(
        arrival=own.arrival or practice.arrival or "modern",
        departure=own.departure or practice.departure or "modern",
        arrival_venster=own.arrival_venster or practice.arrival_venster or "separate",
        departure_venster=own.departure_venster or practice.departure_venster or "coupled",
        single_line_venster=own.single_line_venster or practice.single_line_venster or "one",
        transition=own.transition or practice.transition or "vertrokken",
        fully_controlled=bool(fully_controlled),
    )
