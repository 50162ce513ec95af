"""What the page's controls do, in the machine's own commands.

An action is a list of commands, each given if its condition holds when its turn comes. A push is a button
with an action. A dial has stops in a row, and between each two an action onward and an action back.
A move is what one click on a control does. The page's guide makes its plans out of moves.
"""

from collections.abc import Iterable, Sequence
from copy import copy
from itertools import pairwise
from typing import NamedTuple, Self, TypeAlias

from stelknop.design.instrument import Stand
from stelknop.publish.live.export import Export, Json
from stelknop.verify.logic.commands import Command
from stelknop.verify.logic.conditions import TRUE, Expr, any_of

Action: TypeAlias = Sequence[tuple[Command, Expr]]


class Stop(NamedTuple):
    """`onward` reaches it from the stop before it, and `back` from the one after it."""

    word: str
    angle: int
    stands: Expr
    onward: Action = ()
    back: Action = ()


def give(command: Command) -> Action:
    """Returns the action that always gives this command."""
    return [(command, TRUE)]


class Controls:
    """Makes the controls, and collects their `moves`. `offered` has every command that one can give."""

    def __init__(self, export: Export) -> None:
        self.export = export
        self.machine = export.machine
        self.offered: set[Command] = set()
        self.moves: list[Json] = []
        self._stand: Stand | None = None

    def at(self, stand: Stand) -> Self:
        """Returns a maker of controls that stand in this post or at this neighbour. It shares all else."""
        maker = copy(self)
        maker._stand = stand
        return maker

    def possible(self, command: Command) -> Action:
        """Returns the action that gives the command only when it will not be refused."""
        return [(command, any_of(event.guard for event in self.machine.commands.get(command, ())))]

    def action(self, action: Action) -> list[tuple[int, int]]:
        known = [(command, when) for command, when in action if command in self.machine.commands]
        self.offered.update(command for command, _ in known)
        return [(self.export.command(command), self.export.term(when)) for command, when in known]

    def move(self, words: str, action: Action, *, repeats: bool = False) -> int:
        """Adds a move and returns its number. One that `repeats` is made until it has no more effect."""
        post, line = self._stand or (None, None)
        move = {"words": words, "does": self.action(action), "repeats": repeats, "then": []}
        self.moves.append(move | {"post": None if line else post, "line": line})
        return len(self.moves) - 1

    def follow_up(self, move: int, endings: Iterable[int]) -> None:
        """Says that a move is only half an action, which one of the `endings` must finish at once."""
        self.moves[move]["then"] = list(endings)

    def push(self, label: str, action: Action, text: str = "", words: str = "") -> Json:
        """Returns a button. `text` stands on it where the whole label has no room.

        The guide points at it only if it has `words` to do so with.
        """
        moves = [self.move(words, action)] if words else []
        return {"label": label, "text": text or label, "does": self.action(action), "moves": moves}

    def pushes(self, labelled: Iterable[tuple[str, Command]]) -> list[Json]:
        """Returns a push for each of these commands that the machine has."""
        known = ((label, command) for label, command in labelled if command in self.machine.commands)
        return [self.push(label, give(command), words=f"{label}.") for label, command in known]

    def latch(self, push: Json, pressed: Expr, release: Action, words: str) -> Json:
        """Returns the push as one that stays down, and lets go when it is pushed again."""
        return push | {
            "pressed": self.export.term(pressed),
            "undoes": self.action(release),
            "moves": [*push["moves"], self.move(words, release)],
        }

    def dial(self, look: str, label: str, stops: Sequence[Stop]) -> Json:
        term = self.export.term
        return {
            "look": look,
            "label": label,
            "stops": [{"word": stop.word, "angle": stop.angle, "when": term(stop.stands)} for stop in stops],
            "steps": [[self.action(high.onward), self.action(low.back)] for low, high in pairwise(stops)],
            "moves": [],
        }
