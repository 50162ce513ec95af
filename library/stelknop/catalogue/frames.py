"""Frames, nokken and the places of the wisselstraatcontacten."""

from dataclasses import fields, replace
from typing import Final, Literal

from stelknop.records import record
from stelknop.station.options import FrameType, Overrides

# Documented (FR5, FR6).
KOPPELNOK: Final = "124"
SPERNOK: Final = {("left",): "123 A", ("right",): "123 B", ("left", "right"): "123 C"}

# Documented (CT1): each circuit's first choice, then its reserve.
PLACES: Final = {
    "inductorstroom": ((201, 202, 251, 252), (203, 204, 253, 254)),
    "koppelstroom": ((205, 206, 255, 256), (207, 208, 257, 258)),
    "sperstroom": ((209, 210, 259, 260), (211, 212, 261, 262)),
    "spoorstaafstroom": ((213, 214, 263, 264), (215, 216, 265, 266)),
    "veiligmelding": ((217, 218, 267, 268), ()),
}

# Documented (CT3): the beugel of a contact that closes at this angle and stays closed.
BEUGELS: Final = {10: 2, 20: 3, 90: 35}

INSULATE_FROM: Final = 250  # metres, FR8
HEAVY_FROM: Final = 300  # metres, PO1
REACH: Final = 500  # metres, PO1

_SIZES = ((8, 6), (12, 6), (16, 6), (16, 10), (24, 10), (32, 10), (48, 10), (48, 16), (64, 16), (96, 24))
_NOK_NUMBERS = {"normal": "11", "reverse": "12", "exclusion": "21", "release": "31"}


@record
class Conventions:
    """What the texts leave open. None of it is history, and a station file can override all of it."""

    frame_types: tuple[FrameType, ...] = tuple(FrameType(fields=f, linialen=n) for f, n in _SIZES)
    reserve_fields: int = 2
    top_block: tuple[int, ...] = (201, 202, 251, 252)  # CT2
    contact_numbers: Literal["single", "pairs"] = "single"  # CT1
    magnet_contacts: int = 6  # on a contrôlemagneet, for conditions (CT5)
    cores: tuple[float, ...] = (0.8, 1.5, 2.5)  # mm²
    sight: int = 1000  # metres within which a post oversees points (PO1)
    seen_leaving: int = 300  # metres within which it sees a train pass a signal (VE2)
    clearance: float = 3.5  # metres between the legs of a point, from where vehicles can pass (CL1)


def conventions(overrides: Overrides) -> Conventions:
    """Returns the conventions, with what the station file's `catalogue` gives in place of the defaults."""
    given = {field.name: getattr(overrides, field.name) for field in fields(Conventions)}
    return replace(Conventions(), **{name: value for name, value in given.items() if value is not None})


def places(of: Conventions) -> dict[str, tuple[tuple[int, ...], ...]]:
    """Returns the rows of `PLACES`. Of two numbers that are one contact, the odd one stands for it."""
    step = 2 if of.contact_numbers == "pairs" else 1
    return {circuit: tuple(row[::step] for row in rows) for circuit, rows in PLACES.items()}


def nok_numbers(overrides: Overrides) -> dict[str, str]:
    """Returns the number of each kind of nok on the linialen. They are convention: the real ones are lost."""
    return _NOK_NUMBERS | {str(kind): number for kind, number in overrides.nok_numbers.items()}
