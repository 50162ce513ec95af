"""What each event costs the page's guide, which looks for a cheap way to set a route or to put it back."""

from typing import NamedTuple

from stelknop.verify.logic.commands import Verb
from stelknop.verify.logic.events import Actor, Event
from stelknop.verify.machine.machine import Machine

_ORDINARY = 1
_AN_EXTRA_TRAIN = 30
_A_SEAL = 100

_OF_A_BLOKKNOP = (Verb.PRESS, Verb.CRANK, Verb.WORK)
_PHASES_BEFORE_THE_TRAIN = ("before", "give", "set")
_LEFT_TO_THE_USER = (Verb.SEND_WORKS_TRAIN, Verb.FOUL_TRACK, Verb.OCCUPY_LINE, Verb.TRAIN_ENTERS)


class Effort(NamedTuple):
    """An event with no `cost` is never advised.

    `routes` are those that it serves, if it serves only some. It `prepares` if it brings them nearer to
    taking a train, and not nearer to rest.
    """

    cost: int | None
    routes: tuple[str, ...] = ()
    prepares: bool = False


class Efforts:
    def __init__(self, machine: Machine) -> None:
        self._mishaps = machine.world.mishaps
        self._phases = {button.name: button.phase for button in machine.design.instrument.buttons}

    def of(self, event: Event) -> Effort:
        verb, routes = event.command.verb, event.scope.routes
        if event.actor.moves_by_itself:
            return Effort(0)
        if event.sets & self._mishaps or event.actor is Actor.FAULT or verb in _LEFT_TO_THE_USER:
            return Effort(None)
        if verb is Verb.RELEASE_NOODKNOP:
            return Effort(_ORDINARY)
        if not event.actor.is_proved:
            return Effort(_A_SEAL, routes)
        if verb is Verb.TRAIN_PASSES:
            return Effort(_AN_EXTRA_TRAIN, routes, prepares=True)
        if verb in (Verb.TURN, Verb.PULL, Verb.REPLACE, Verb.SEND_TRAIN):
            return Effort(_ORDINARY, routes, prepares=not event.retreat)
        if verb in _OF_A_BLOKKNOP:
            return Effort(_ORDINARY, routes, self._phases[event.command.subject] in _PHASES_BEFORE_THE_TRAIN)
        return Effort(_ORDINARY)
