"""Steps the machine, one event at a time."""

from stelknop.circuits.flow import CurrentPath
from stelknop.circuits.identity import Role
from stelknop.circuits.netlist import Contact
from stelknop.verify.machine.machine import Command, Event, Machine, Need

RESTLESS = "the relays never settle"


class Refused(Exception):
    """The apparatus, or the world, does not allow this. The message says why."""


class Simulator:
    """A part in `slow` moves only when told to, or when someone is waiting for the relays to settle.

    `log` has every event so far. `careless`: the operator has done what the proof assumes that he does not.
    `hunting` names a motor that runs to and fro for ever.
    """

    def __init__(self, machine: Machine, state: int | None = None, *, settled: bool = False) -> None:
        """`settled` spares the look for relays that can move."""
        self.state = machine.start if state is None else state
        self.slow: set[str] = set()
        self.log: list[Event] = []
        self.careless = False
        self.hunting: str | None = None
        self.machine, self._pending = machine, set[int]()
        if not settled:
            self.use(machine)

    def use(self, machine: Machine) -> None:
        """Goes on with another machine that has the same bits."""
        self.machine = machine
        self._pending = {i for i, due in enumerate(machine.due) if due(self.state)}

    @property
    def settled(self) -> bool:
        return all(self.machine.moving[i].actor != "relay" for i in self._pending)

    def fire(self, event: Event) -> None:
        before, due = self.state, self.machine.due
        self.state = state = event.after(before)
        self.log.append(event)
        for i in self.machine.stirred(before ^ state):
            (self._pending.add if due[i](state) else self._pending.discard)(i)

    def settle(self, *, wait: bool = False) -> None:
        """Lets everything move that is not slow. To `wait` is to let the slow relays move too."""
        moving, self.hunting = self.machine.moving, None
        calm: set[int] = set()  # the states so far in which the relays were at rest
        stirring: set[int] = set()  # the others, since the last of those
        while self._pending:
            pending = [moving[i] for i in sorted(self._pending)]
            relays = [event for event in pending if event.actor == "relay"]
            quick = [event for event in relays or pending if event.command[1] not in self.slow]
            if not (due := quick or relays * wait):
                return
            if self.state in stirring:
                raise Refused(f"{RESTLESS}: {due[0].command[1]} keeps moving")
            if self.state in calm:
                self.hunting = due[0].command[1]
                return
            if not relays:
                stirring.clear()
            (stirring if relays else calm).add(self.state)
            self.fire(due[0])

    def can(self, command: Command) -> bool:
        return self._enabled(command) is not None

    def _enabled(self, command: Command) -> Event | None:
        """The operator may ignore what the proof only assumes of him, and see what comes of it."""
        for event in self.machine.commands.get(command, ()):
            if event.guard.holds(self.state):
                return event
        for event in self.machine.trusting.get(command, ()):
            if all(need.assumed or need.holds.holds(self.state) for need in event.needs):
                return event
        return None

    def do(self, command: Command) -> None:
        self.settle(wait=command[0] != "move" or self.machine.commands[command][0].actor == "blades")
        event = self._enabled(command)
        if event is None:
            raise Refused(self._why_not(command))
        self.careless |= not event.guard.holds(self.state)
        self.fire(event)
        self.settle()

    def _why_not(self, command: Command) -> str:
        """The reasons of the event that comes nearest, by how many of its first needs are met."""
        best: list[Need] = []
        nearest = (-1, 0)
        for event in self.machine.commands.get(command, ()):
            unmet = [need for need in event.needs if not need.assumed and not need.holds.holds(self.state)]
            if unmet and unmet[0].why and (rank := (event.needs.index(unmet[0]), -len(unmet))) > nearest:
                best, nearest = [need for need in unmet if need.why], rank
        reasons = (need.why + (self.why_dead(need.coil) if need.coil else "") for need in best)
        return "; ".join(reasons) or "nothing drives it"

    def why_dead(self, part: str) -> str:
        """The open elements on the path to this part's coil that is nearest to conducting."""
        machine = self.machine

        def open_on(path: CurrentPath) -> list[str]:
            return [
                e.id for e in path.elements if not machine.conducts[e.id].holds(self.state) and not pressed(e)
            ]

        def pressed(element: object) -> bool:
            return isinstance(element, Contact) and machine.netlist.parts[element.part].role is Role.BLOKKNOP

        def distance(ids: list[str]) -> int:
            elements = (machine.netlist.edges[id].element for id in ids)
            kinds = (machine.netlist.parts[e.part].kind if isinstance(e, Contact) else "" for e in elements)
            return sum(10 if kind in ("knob", "button", "werkcontact") else 1 for kind in kinds)

        ways = [open_on(path) for path in machine.paths if any(coil.part == part for coil in path.coils)]
        ids = min(ways, key=distance, default=[])
        if not ids:
            return f", and {part} does not answer its coil"
        opened = (f"{id} is {'broken' if ('broken', id) in machine.faults else 'open'}" for id in ids)
        return f", because in circuit '{machine.netlist.edges[ids[0]].circuit.title}' {' and '.join(opened)}"

    def shown(self, name: str) -> str:
        return next(
            (word for word, holds in self.machine.shows[name].items() if holds.holds(self.state)), "?"
        )
