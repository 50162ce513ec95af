"""What the page's controls do, in the machine's own commands.

An action is a list of commands, each given if its condition holds when its turn comes. A push is a button
with an action. A dial has stops in a row, and between each two an action onward and an action back.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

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
    """`offered` has every command that some control can give."""

    def __init__(self, export: Export) -> None:
        self.export, self.machine = export, export.machine
        self.offered: set[Command] = set()

    def possible(self, command: Command) -> Action:
        """The command, but only when it will not be refused."""
        return [(command, any_of(event.guard for event in self.machine.commands.get(command, ())))]

    def action(self, action: Action) -> list[tuple[int, int]]:
        known = [(command, when) for command, when in action if command in self.machine.commands]
        self.offered.update(command for command, _ in known)
        return [(self.export.command(command), self.export.term(when)) for command, when in known]

    def push(self, label: str, action: Action, text: str = "") -> Json:
        """`text` stands on it, where there is no room for the whole label."""
        return {"label": label, "text": text or label, "does": self.action(action)}

    def pushes(self, labelled: Iterable[tuple[str, Command]]) -> list[Json]:
        """A push for each of these commands that the machine has."""
        commands = self.machine.commands
        return [self.push(label, give(command)) for label, command in labelled if command in commands]

    def latch(self, label: str, pressed: Expr, action: Action, release: Action, text: str = "") -> Json:
        """A push that stays down, and lets go when it is pushed again."""
        return self.push(label, action, text) | {
            "pressed": self.export.term(pressed),
            "undoes": self.action(release),
        }

    def dial(self, look: str, label: str, stops: Sequence[Stop]) -> Json:
        term = self.export.term
        return {
            "look": look,
            "label": label,
            "stops": [{"word": stop.word, "angle": stop.angle, "when": term(stop.stands)} for stop in stops],
            "moves": [[self.action(high.onward), self.action(low.back)] for low, high in pairwise(stops)],
        }
