"""What the page needs to give a refusal the same cause as the simulator does.

`templates/live/causes.js` is the search of `verify/simulator/causes.py`. All that it must know about an
event is worked out here.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.logic.events import Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator import causes
from stelknop.verify.simulator.advice import dead_end, pawls, wording
from stelknop.words import Language


class _About(NamedTuple):
    """What the events of one command have in common, if they are all retreats or none is.

    `turns` is the same for all the stops of one knob towards one route. `pressing` is 1 for a blokknop, and
    2 for a button that only starts an action.
    """

    missing: str
    to_do: str
    cost: int | None
    sets_route: str | None
    turns: str | None
    subject: str
    pressing: int


class Advice:
    def __init__(
        self, term: Callable[[Expr], int], command: Callable[[Command], int], lang: Language
    ) -> None:
        self._term = term
        self._command = command
        self._lang = lang
        self._rows: list[_About] = []
        self._scopes: dict[tuple[str, ...], int] = {}
        self._numbers: dict[tuple[Command, bool], int] = {}

    def as_json(self) -> dict[str, Any]:
        return {
            "about": self._rows,
            "scopes": list(self._scopes),
            "action": causes.COST_OF_AN_ACTION,
            "undoing": causes.COST_OF_UNDOING,
            "detour": causes.COST_OF_A_DETOUR,
        }

    def of_events(self, machine: Machine) -> list[list[int]]:
        """Returns for each event its rows of `about` and `scopes`.

        They are followed by its guards with and without promises, unless both are just its own guard.
        """
        found = []
        for event in machine.events:
            guards = [causes.guard_of_action(machine, event, keeps_promises=keeps) for keeps in (True, False)]
            is_plain = all(guard is event.guard for guard in guards)
            scope = self._scopes.setdefault(event.scope.routes, len(self._scopes))
            found.append([self._about(machine, event), scope, *(() if is_plain else map(self._term, guards))])
        return found

    def dead_ends(self, machine: Machine) -> Iterator[tuple[int, int, str]]:
        """Yields for each blokknop when its pawl holds it, the crank that could free it, and words if not."""
        for button, is_held, crank in pawls(machine):
            yield self._term(is_held), self._command(crank), dead_end(button).spoken(self._lang).strip()

    def _about(self, machine: Machine, event: Event) -> int:
        command = event.command
        if (command, event.retreat) not in self._numbers:
            self._numbers[command, event.retreat] = len(self._rows)
            words = wording(machine.design, event)
            about = _About(
                missing=words.missing.spoken(self._lang),
                to_do=words.to_do.spoken(self._lang),
                cost=causes.fixed_cost(event),
                sets_route=causes.route_set_by(event),
                turns=str(command._replace(stop=None)) if command.verb is Verb.TURN else None,
                subject=command.subject,
                pressing={Verb.PRESS: 1, Verb.PRESS_BUTTON: 2}.get(command.verb, 0),
            )
            self._rows.append(about)
        return self._numbers[command, event.retreat]
