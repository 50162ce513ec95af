"""What a part is for, and what it serves."""

from enum import Enum, auto
from typing import Self


class Role(Enum):
    """The job of a part. The comment above each group says what the subject of those parts names."""

    # A knob.
    KNOB = auto()
    KOPPELSTROOMMAGNEET = auto()
    SPERMAGNEET = auto()
    VEILIGMELDING = auto()
    NOODKNOP = auto()
    # A point or derailer.
    BLADES = auto()
    # A unit of points, or for an ATB point relay without a motor the one point.
    CONTROLEMAGNEET = auto()
    WISSELKNOPSPER = auto()
    VOETCONTACT = auto()
    POINT_RELAY = auto()
    LOCK = auto()
    LOCK_BUTTON = auto()
    KEY_RELAY = auto()
    GRENDEL_MAGNET = auto()
    GRENDEL_RELAY = auto()
    # An arm, a steller and a distant signal.
    ARM = auto()
    MOTOR = auto()
    DISTANT_RELAY = auto()
    # A relay set, and for the last three a route.
    RAIL_RELAY = auto()
    SWITCHING_RELAY = auto()
    BLOCK_RELAY = auto()
    KRUKJESPER = auto()
    SEINSPER = auto()
    PART_RELAY = auto()
    # A detector: an insulated rail, point or track, or an ATB section.
    DETECTOR = auto()
    TRACK_RELAY = auto()
    # A level crossing.
    BARRIER = auto()
    BARRIER_RELAY = auto()
    BOOMSPER = auto()
    # A venster, or the blokknop of a neighbour.
    VENSTER = auto()
    WERKCONTACT = auto()
    AFZETCONTACT = auto()
    ONCE_RELAY = auto()
    BLOKKNOP = auto()
    # An ATB section.
    TR = auto()
    TPR = auto()
    TSR = auto()
    SCR = auto()
    VR = auto()
    CR = auto()
    # The signal or line end at which an ATB block starts or ends.
    HR = auto()
    DR = auto()
    BCLR = auto()
    LINE_BEYOND = auto()
    # An ATB block.
    SR = auto()
    # The place that a codetransmitter is named after.
    TRANSMITTER = auto()
    # The battery whose spermagneten it is in series with.
    WEKKERRELAIS = auto()
    # The part that is repeated.
    REPEATER = auto()


ATB_RELAYS = frozenset(
    {
        Role.TR,
        Role.TPR,
        Role.TSR,
        Role.SCR,
        Role.VR,
        Role.CR,
        Role.HR,
        Role.DR,
        Role.BCLR,
        Role.SR,
        Role.POINT_RELAY,
    }
)


class PartId(str):
    """The identity of a part: its `role`, and the name of the `subject` that it serves.

    It is equal to its printed form, so that the name which a user types finds the part.
    Code asks for the role and the subject, and never takes the printed form apart.
    """

    role: Role
    subject: str

    def __new__(cls, printed: str, role: Role, subject: str) -> Self:
        part = super().__new__(cls, printed)
        part.role = role
        part.subject = subject
        return part

    def __reduce__(self) -> tuple[type[Self], tuple[str, Role, str]]:
        return type(self), (str(self), self.role, self.subject)

    @property
    def original(self) -> "PartId":
        """The part that this one repeats, or this one itself if it is no repeater."""
        return self.subject if self.role is Role.REPEATER and isinstance(self.subject, PartId) else self
