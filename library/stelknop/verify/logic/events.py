"""The events that take a machine from one state to the next."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from stelknop.verify.logic.commands import Command
from stelknop.verify.logic.conditions import Expr
from stelknop.words import NO_WORDS, Words


class Actor(StrEnum):
    """Who or what makes an event happen."""

    RELAY = "relay"  # A relay, an arm or a signal motor, which moves by itself.
    BLADES = "blades"  # Blades move by themselves too, but slowly, and nobody waits for them.
    OPERATOR = "operator"
    TRAIN = "train"
    NEIGHBOUR = "neighbour"
    FAULT = "fault"  # A part fails.
    SEALED = "sealed"  # The operator breaks the seal of a noodknop.
    EXCEPTION = "exception"  # Something that the assumptions rule out, but the simulator offers.

    @property
    def waits(self) -> bool:
        """Whether it acts only when no relay can move."""
        return self not in (Actor.RELAY, Actor.FAULT)

    @property
    def is_proved(self) -> bool:
        """Whether the proof covers its events."""
        return self not in (Actor.SEALED, Actor.EXCEPTION)

    @property
    def moves_by_itself(self) -> bool:
        return self in (Actor.RELAY, Actor.BLADES)


class Scope(NamedTuple):
    """The part of a station that an event or a claim has to do with. It only guides the search for harm.

    `open_line` stands for trains on a line that no route leads to or from.
    """

    routes: tuple[str, ...] = ()
    points: tuple[str, ...] = ()
    open_line: bool = False

    @classmethod
    def of_routes(cls, routes: Iterable[str]) -> "Scope":
        return cls(tuple(routes))

    @classmethod
    def joined(cls, scopes: Iterable["Scope"]) -> "Scope":
        scopes = list(scopes)
        return cls(
            tuple(dict.fromkeys(route for scope in scopes for route in scope.routes)),
            tuple(dict.fromkeys(point for scope in scopes for point in scope.points)),
            any(scope.open_line for scope in scopes),
        )

    def __or__(self, other: "Scope") -> "Scope":
        return Scope.joined((self, other))


NOWHERE = Scope()


class Need(NamedTuple):
    """One condition of an event, with the reason that is given when the event is refused for it.

    A need without words only tells the variants of one command apart.
    `coil` is the part whose circuit explains why the need is not met.
    An `assumed` need is somebody's promise: the proof relies on it, and the simulator lets one break it.
    A need `by_occupancy` fails only because a vehicle stands somewhere, which does not count as locking.
    """

    holds: Expr
    why: Words = NO_WORDS
    coil: str | None = None
    assumed: bool = False
    by_occupancy: bool = False


class Event(NamedTuple):
    """Sets the bits of `sets` and clears those of `clears`. It can happen when its guard holds.

    The guard is all of its needs together. A `retreat` takes an earlier action back.
    """

    command: Command
    actor: Actor
    guard: Expr
    sets: int
    clears: int
    needs: tuple[Need, ...] = ()
    scope: Scope = NOWHERE
    retreat: bool = False

    def after(self, state: int) -> int:
        return state & ~self.clears | self.sets
