"""Steps the machine, one event at a time."""

from stelknop.verify.logic.commands import Command
from stelknop.verify.logic.conditions import Expr
from stelknop.verify.logic.events import Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator.refusals import Restless, refusal


class Simulator:
    """A machine in one state.

    A part in `slow` moves only when it is told to, or when someone is waiting for the relays to settle.
    `log` has every event so far. `careless` says that somebody has broken a promise that the proof relies on.
    `running_to_and_fro` names a motor that never stops.
    """

    def __init__(self, machine: Machine, state: int | None = None, *, settled: bool = False) -> None:
        """With `settled`, the caller knows that nothing can move by itself, which saves looking."""
        self.machine = machine
        self.state = machine.start if state is None else state
        self.slow: set[str] = set()
        self.log: list[Event] = []
        self.careless = False
        self.running_to_and_fro: str | None = None
        self._pending: set[int] = set()  # the numbers of the events in `machine.moving` that can happen
        if not settled:
            self.use(machine)

    def use(self, machine: Machine) -> None:
        """Goes on with another machine that has the same bits."""
        self.machine = machine
        self._pending = {number for number, is_due in enumerate(machine.due) if is_due(self.state)}

    @property
    def settled(self) -> bool:
        """Whether no relay can move."""
        return all(number >= self.machine.relay_count for number in self._pending)

    def holds(self, condition: Expr) -> bool:
        return condition.holds(self.state)

    def shown(self, name: str) -> str:
        """Returns the word for the state of something that a scenario can ask about."""
        states = self.machine.shows[name].items()
        return next((word for word, condition in states if condition.holds(self.state)), "?")

    def differences(self, before: int) -> tuple[str, ...]:
        """Returns each state that holds now and did not hold before, with the name of what is in it."""
        machine, state = self.machine, self.state
        if state == before:
            return ()
        return tuple(
            f"{name} {word}"
            for name, states in machine.shows.items()
            if name not in machine.world.unreported
            for word, condition in states.items()
            if condition.holds(state) and not condition.holds(before)
        )

    def fire(self, event: Event) -> None:
        before = self.state
        self.state = event.after(before)
        self.log.append(event)
        self.machine.stirred(before, self.state).update(self._pending, self.machine.due, self.state)

    def settle(self, *, wait: bool = False) -> None:
        """Lets everything move that is not slow. To `wait` is to let the slow relays move too."""
        self.running_to_and_fro = None
        calm: set[int] = set()  # the states so far in which no relay could move
        busy: set[int] = set()  # the other states, since the last of those
        while event := self._next_to_move(wait):
            if self.state in busy:
                raise Restless(event.command.subject)
            if self.state in calm:
                self.running_to_and_fro = event.command.subject
                return
            if event.actor.waits:
                busy.clear()
                calm.add(self.state)
            else:
                busy.add(self.state)
            self.fire(event)

    def _next_to_move(self, wait: bool) -> Event | None:
        """Blades move only when no relay can."""
        if not self._pending:
            return None
        moving, relay_count = self.machine.moving, self.machine.relay_count
        if not self.slow:
            return moving[min(self._pending)]
        pending = sorted(self._pending)
        relays = [number for number in pending if number < relay_count]
        for number in relays or pending:
            if moving[number].command.subject not in self.slow:
                return moving[number]
        return moving[relays[0]] if relays and wait else None

    def can(self, command: Command) -> bool:
        return self._enabled(command) is not None

    def _enabled(self, command: Command) -> Event | None:
        """Anybody may break a promise that the proof relies on, and see what comes of it."""
        variants = self.machine.commands.get(command, ())
        for event in variants:
            if event.guard.holds(self.state):
                return event
        for event in variants if command in self.machine.promised else ():
            unmet = (need for need in event.needs if not need.holds.holds(self.state))
            first = next(unmet, None)
            if first and first.assumed and all(need.assumed for need in unmet):
                return event
        return None

    def do(self, command: Command) -> None:
        """Gives one of the machine's own commands, and lets the relays answer. Raises Refused."""
        variants = self.machine.commands.get(command)
        self.settle(wait=not variants or variants[0].actor.waits)
        event = self._enabled(command)
        if event is None:
            raise refusal(self.machine, self.state, command)
        self.careless |= not event.guard.holds(self.state)
        self.fire(event)
        self.settle()
