"""The states that a part can be in. A contact is closed in some of them, and a coil drives towards one.

The value of a two-state part is the value of its bit in the machine.
"""

from enum import Enum, IntEnum, auto
from typing import NamedTuple, NewType, TypeAlias

from stelknop.station.elements import Position

Angle = NewType("Angle", int)
"""The state of a signal knob in degrees, negative to the left."""


class Armature(IntEnum):
    """The state of a relay or a magnet. A codetransmitter is up during a pulse."""

    DOWN = 0
    UP = 1


class Blades(IntEnum):
    """The state of a point's blades, and of its knob, which is never between."""

    NORMAL = 0
    REVERSE = 1
    BETWEEN = 2

    @classmethod
    def lying(cls, position: Position) -> "Blades":
        return cls.NORMAL if position == "normal" else cls.REVERSE

    @property
    def opposite(self) -> "Blades":
        return Blades.REVERSE if self is Blades.NORMAL else Blades.NORMAL


class Aspect(IntEnum):
    """The state of an arm. Its coil is the koppelmagneet."""

    DANGER = 0
    CLEAR = 1


class Travel(IntEnum):
    """The end of its run at which a signal motor stands."""

    BACK = 0
    OVER = 1

    @property
    def opposite(self) -> "Travel":
        return Travel.OVER if self is Travel.BACK else Travel.BACK


class Occupancy(IntEnum):
    """The state of an insulated length of track."""

    CLEAR = 0
    OCCUPIED = 1


class Push(IntEnum):
    """The state of a button, and of the werkcontacten of a venster."""

    RELEASED = 0
    PRESSED = 1


class Locked(IntEnum):
    """The state of a key or a grendel."""

    IN = 0
    OUT = 1


class Booms(IntEnum):
    """The state of the barriers of a level crossing."""

    OPEN = 0
    DOWN = 1


class Window(IntEnum):
    """The state of a venster. To its afzetcontacten, a venster that is pressed counts as blocked."""

    FREE = 0
    BLOCKED = 1


class Colour(Enum):
    """An aspect of an automatic signal."""

    RED = auto()
    YELLOW = auto()
    GREEN = auto()


class Light(NamedTuple):
    """What an automatic signal shows while one of its lamps burns."""

    signal: str
    colour: Colour


State: TypeAlias = Angle | Armature | Blades | Aspect | Travel | Occupancy | Push | Locked | Booms | Window
