"""The ways in which one part can fail."""

from enum import Enum
from typing import NamedTuple

from stelknop.verify.logic.commands import Command, Verb


class Failure(Enum):
    """A kind of fault. Its value is the verb that brings it about in a scenario."""

    BROKEN = Verb.BREAK  # A wire, a coil or a fuse carries no current.
    BRIDGED = Verb.BRIDGE  # A contact conducts whatever its part does.
    STAYS_DOWN = Verb.STICK_DOWN
    STAYS_UP = Verb.STICK_UP


class Fault(NamedTuple):
    """`target` is the id of the element that is broken or bridged, or of the part that sticks."""

    kind: Failure
    target: str

    @property
    def cause(self) -> Command:
        return Command(self.kind.value, self.target)
