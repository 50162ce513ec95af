"""The symbols, each on a wire that runs along y = 0. All are convention, but for the lying cross (GV8)."""

from collections.abc import Mapping
from functools import cache
from typing import Literal, NamedTuple

from stelknop.circuits.elements import PartKind
from stelknop.draw.canvas.shapes import (
    HAIR,
    INK,
    MEDIUM,
    PAPER,
    SMALL,
    THICK,
    THIN,
    Arc,
    Box,
    Circle,
    Line,
    Mark,
    Polygon,
    bounds,
    centred,
    line,
    moved,
    rectangle,
)

Marks = tuple[Mark, ...]


class Symbol(NamedTuple):
    """Its wires end `reach` to the left and to the right of its middle."""

    marks: Marks
    reach: float
    box: Box


def _symbol(reach: float, *marks: Mark) -> Symbol:
    return Symbol(marks, reach, bounds(marks))


def _shifted(marks: Marks, dx: float, dy: float) -> Marks:
    return tuple(moved(mark, dx, dy) for mark in marks)


def _cross(x: float, y: float, radius: float) -> Marks:
    d = radius * 0.707
    return line(x - d, y - d, x + d, y + d), line(x - d, y + d, x + d, y - d)


def _leads(inner: float, outer: float) -> Marks:
    return line(-outer, 0, -inner, 0), line(inner, 0, outer, 0)


def _wave(x: float, y: float, radius: float) -> Marks:
    return Arc(x - radius, y, radius, 0, 180), Arc(x + radius, y, radius, 180, 180)


def _turns(left: float, count: int, radius: float = 1.0, y: float = 0.0, sweep: float = 180) -> Marks:
    return tuple(Arc(left + radius * (2 * n + 1), y, radius, 0, sweep, MEDIUM) for n in range(count))


_ARM = (rectangle(Box(0, 1.5, 2.2, 2.2), HAIR, INK), Circle(2.6, 1.85, 0.6, HAIR, INK), line(0, 1.5, 0, 3.3))
_PULSE = (Line(((-2, 3), (-1.2, 3), (-1.2, 1.5), (0.4, 1.5), (0.4, 3), (1.4, 3), (1.4, 1.5), (2.2, 1.5))),)
_RING = Circle(0, 2.6, 1.1)

# What works a contact hangs beneath its blade.
_DRIVES: Mapping[PartKind, Marks] = {
    "knob": (Polygon(((-1.2, 1.5), (1.2, 1.5), (0, 3.4)), HAIR, INK),),
    "point knob": (Polygon(((-1.2, 1.5), (1.2, 1.5), (0, 3.4))),),
    "blades": (line(-2, 1.5, 2, 1.5, MEDIUM), line(-1, 1.5, 2, 3, MEDIUM)),
    "magnet": (line(-1.3, 1.6, 1.3, 1.6, THICK),),
    "relay": (),
    "wekkerrelais": (),
    "motorrelais": _wave(0, 2.1, 0.6),
    "arm": _ARM,
    "motor": (Circle(0, 2.4, 0.9, HAIR, INK), line(-1.8, 2.4, 1.8, 2.4, MEDIUM)),
    "track": (line(-2, 1.5, 2, 1.5, MEDIUM), line(-2, 2.5, 2, 2.5, MEDIUM)),
    "button": (line(0, 1.5, 0, 2.6), Line(((-1.4, 1.7), (-1.4, 2.6), (1.4, 2.6), (1.4, 1.7)), MEDIUM)),
    "lock": (Circle(-1.5, 2.1, 0.7), Line(((-0.8, 2.1), (2, 2.1), (2, 3.1))), line(0, 1.5, 0, 2.1)),
    "barrier": (line(-1.6, 1.5, -1.6, 3.2, MEDIUM), line(-1.6, 1.7, 2.4, 1.7, THICK, (0.5, 1.1))),
    "venster": (_RING,),
    "werkcontact": (_RING, line(-1.8, 1.5, 1.8, 1.5, MEDIUM)),
    "afzetcontact": (_RING, line(-1.8, 3.7, 1.8, 3.7, MEDIUM)),
    "transmitter": _PULSE,
}


@cache
def contact(kind: PartKind, closed: bool, dc: bool = False) -> Symbol:
    """A closed blade lies against its stop. `dc`: it belongs to a gelijkstroomvenster."""
    blade = line(-2.5, 0, 3.2, -1.5, MEDIUM) if closed else line(-2.5, 0, 2.2, -2.3, MEDIUM)
    fixed = Line(((4, 0), (2.5, 0), (2.5, -1.9))) if closed else line(4, 0, 2.5, 0)
    drive = _DRIVES[kind]
    stem = (line(0, -0.66 if closed else -1.22, 0, 1.5, HAIR),) if drive else ()
    return _symbol(4, line(-4, 0, -2.5, 0), blade, fixed, *stem, *drive, *(_cross(0, 2.6, 1.1) * dc))


@cache
def coil(kind: PartKind, dc: bool = False) -> Symbol:
    if kind in ("venster", "werkcontact", "afzetcontact"):
        return _symbol(3, Circle(0, 0, 3, MEDIUM), *(_cross(0, 0, 3) * dc))
    if kind in ("motor", "blades"):
        rotor = Circle(2.4, 0, 2.6, MEDIUM), centred(2.4, 0, "M", SMALL)
        return _symbol(5, *_turns(-5, 3, 0.7), line(-0.8, 0, -0.2, 0), *rotor)
    if kind == "motorrelais":
        return _symbol(4, *_turns(-4, 4), Circle(0, 2.4, 1.7), *_wave(0, 2.4, 0.55))
    iron = line(-4, 1, 4, 1, THIN) if kind in ("relay", "wekkerrelais") else line(-3.8, 1.1, 3.8, 1.1, 0.9)
    extra = {"arm": _shifted(_ARM, -1.5, 0.9), "transmitter": _shifted(_PULSE, 0, 0.8)}.get(kind, ())
    return _symbol(4, *_turns(-4, 4), iron, *extra)


# A wheelset, seen from above, which is there only when a train is.
AXLES = _symbol(
    4,
    line(-4, 0, 4, 0, MEDIUM, (0.8, 0.8)),
    *(rectangle(Box(x - 0.5, -2, x + 0.5, 2), HAIR, INK) for x in (-3.5, 3.5)),
)

CORE = _symbol(3.6, Circle(-2.8, 0, 0.8), line(-2, 0, 2, 0), line(-0.7, 1.1, 0.7, -1.1), Circle(2.8, 0, 0.8))

FITTINGS: Mapping[str, Symbol] = {
    "fuse": _symbol(3, rectangle(Box(-3, -1.1, 3, 1.1), MEDIUM), line(-3, 0, 3, 0)),
    "resistor": _symbol(
        3.6, Line(((-3.6, 0), *((n * 1.2 - 3, 1.2 * (-1) ** (n + 1)) for n in range(6)), (3.6, 0)), MEDIUM)
    ),
    "lamp": _symbol(
        2,
        Circle(0, 0, 2, MEDIUM),
        line(-2, 0, -0.9, 0),
        Arc(0, 0, 0.9, 0, 180),
        line(0.9, 0, 2, 0),
    ),
    "wekker": _symbol(
        2.6, Arc(0, 0, 2.6, 0, 180, MEDIUM), line(-2.6, 0, 2.6, 0), Circle(0, 0.9, 0.5, HAIR, INK)
    ),
    "rectifier": _symbol(
        1.6,
        Polygon(((-1.6, 0), (-1.6, -1.7), (1.6, 0), (-1.6, 1.7)), THIN, INK),
        line(1.6, -1.7, 1.6, 1.7, MEDIUM),
    ),
    "transformer": _symbol(3.8, Circle(-1.4, 0, 2.4, MEDIUM), Circle(1.4, 0, 2.4, MEDIUM)),
    "converter": _symbol(
        4,
        *_leads(3, 4),
        rectangle(Box(-3, -2.2, 3, 2.2), MEDIUM),
        line(-3, 2.2, 3, -2.2),
        *_wave(-1.4, -0.9, 0.4),
        *_wave(1.4, 0.9, 0.4),
    ),
    "capacitor": _symbol(1.5, *_leads(0.6, 1.5), *(line(x, -2, x, 2, MEDIUM) for x in (-0.6, 0.6))),
    "choke": _symbol(4, *_turns(-4, 4), line(-4, -1.7, 4, -1.7, MEDIUM)),
    "suppressor": _symbol(
        4,
        *_leads(3.5, 4),
        rectangle(Box(-3.5, -1, 0.5, 1), MEDIUM),
        line(0.5, 0, 2.3, 0),
        *(line(x, -2, x, 2, MEDIUM) for x in (2.3, 3.5)),
    ),
    # It stands across a coil, against the current.
    "diode": _symbol(
        1.4,
        Polygon(((1.4, 0), (1.4, -1.4), (-1.4, 0), (1.4, 1.4)), THIN, INK),
        line(-1.4, -1.4, -1.4, 1.4, MEDIUM),
    ),
    "connection": _symbol(1.2, rectangle(Box(-1.2, -1.2, 1.2, 1.2), MEDIUM), line(-1.2, 0, 1.2, 0)),
    "luskabel": _symbol(5, *_leads(3.5, 5), rectangle(Box(-3.5, -1.6, 3.5, 1.6), THICK)),
    "winding": _symbol(4, *_turns(-4, 4)),
    "rail": _symbol(8, line(-8, 0, 8, 0, 0.9), *(line(x, -1.3, x, 1.3, MEDIUM) for x in (-7.8, 7.8))),
    "return rail": _symbol(8, line(-8, 0, 8, 0, 0.9)),
}

PAIR = 6.0  # between the two wires of a transformer that is drawn with all four


def _four_terminals(*marks: Mark) -> Symbol:
    """Its input is a and c, below, and its output b and d, above. Its wires are upright, at 0 and `PAIR`."""
    corners = (("a", 0, 1), ("b", 0, -1), ("c", PAIR, 1), ("d", PAIR, -1))
    leads = (line(x, 2.2 * side, x, 5 * side) for _, x, side in corners)
    letters = (centred(x + (1.4 if x else -1.4), 4.2 * side, name, SMALL) for name, x, side in corners)
    return _symbol(5, *marks, *leads, *letters)


FOUR_TERMINALS: Mapping[str, Symbol] = {
    "transformer": _four_terminals(
        *_turns(0, 3, y=-2.2, sweep=-180), line(0, 0, PAIR, 0, MEDIUM), *_turns(0, 3, y=2.2)
    ),
    "rectifier": _four_terminals(
        rectangle(Box(-1, -2.2, PAIR + 1, 2.2), MEDIUM),
        line(-1, 0, PAIR + 1, 0, HAIR),
        *_wave(PAIR / 2, 1.1, 0.55),
        *(line(x - 0.7, -1.1, x + 0.7, -1.1, MEDIUM) for x in (0.6, PAIR - 0.6)),
        line(0.6, -1.8, 0.6, -0.4, MEDIUM),
    ),
}

_ROUND = Circle(0, 0, 1.8, MEDIUM, PAPER)

# These and the terminals cover the end of their wire.
POLES: Mapping[str, Symbol] = {
    "battery": _symbol(0, _ROUND, line(-1, 0, 1, 0, MEDIUM), line(0, -1, 0, 1, MEDIUM)),
    "return": _symbol(0, _ROUND, line(-1, 0, 1, 0, MEDIUM)),
    "ac": _symbol(0, _ROUND, *_wave(0, 0, 0.55)),
    "inductor": _symbol(
        0,
        Circle(0, 0, 2.4, MEDIUM, PAPER),
        *_wave(0, 0, 0.7),
        Line(((-2.4, 0), (-3.8, 0), (-3.8, 2), (-5.2, 2)), MEDIUM),
    ),
    "earth": _symbol(
        0, line(0, 0, 0, 1.6), *(line(n - 2.4, 1.6 + n, 2.4 - n, 1.6 + n, MEDIUM) for n in (0, 0.8, 1.6))
    ),
}

Way = Literal["end", "tap"]

TERMINALS: Mapping[Way, Symbol] = {
    "end": _symbol(0, Polygon(((-1.6, -1.4), (1.6, 0), (-1.6, 1.4)), THIN, PAPER)),
    "tap": _symbol(0, Polygon(((-1.6, 0), (0, -1.4), (1.6, 0), (0, 1.4)), THIN, PAPER)),
}

HOP = 1.1  # the radius of the bridge on which a wire crosses another


def wheelset(x: float, top: float, bottom: float) -> list[Mark]:
    """The wheels on two rails, and the axle, which is dashed because it is there only with a train."""
    wheels = (
        rectangle(Box(x - 2.2, y - 0.5, x + 2.2, y + 0.5), HAIR, PAPER) for y in (top + 1.2, bottom - 1.2)
    )
    return [line(x, top + 1.7, x, bottom - 1.7, MEDIUM, (0.8, 0.8)), *wheels]


TRACK = _symbol(0, *(line(-7, y, 7, y, 0.9) for y in (-4, 4)), *wheelset(0, -4, 4))


def junction(x: float, y: float) -> Circle:
    return Circle(x, y, 0.65, 0, INK)


def wire(left: float, right: float, y: float, crossings: list[float]) -> list[Mark]:
    """A wire from left to right, with a bridge at each crossing."""
    marks: list[Mark] = []
    for x in crossings:
        marks += line(left, y, x - HOP, y), Arc(x, y, HOP, 0, 180)
        left = x + HOP
    return [*marks, line(left, y, right, y)]
