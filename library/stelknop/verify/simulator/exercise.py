"""Runs each route from rest to rest with a train, by the block instrument's own rules."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from stelknop.circuits.standard.motors import block_signal_ahead
from stelknop.design.instrument import Berth, Button
from stelknop.design.model import Design, Unit
from stelknop.progress import steps
from stelknop.station.elements import Position
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.events import Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator import actions
from stelknop.verify.simulator.refusals import Refused, Restless
from stelknop.verify.simulator.stepping import Simulator
from stelknop.words import Words


class RunStep(NamedTuple):
    """A command, all that moves because of it, and the states before and after."""

    command: Command
    events: Sequence[Event]
    before: int
    after: int


class Hindrance(NamedTuple):
    """Why a route cannot be worked from rest to rest. `restless` says that the relays never settle."""

    why: Words
    restless: bool = False


class _Stuck(Exception):
    def __init__(self, hindrance: Hindrance) -> None:
        self.hindrance = hindrance


Runs = Mapping[str, Sequence[RunStep]]


def cleared_first(design: Design, route: str) -> str | None:
    """Returns the route beyond this one that must be cleared before it can be.

    A starter behind a block signal clears only with that signal (MS1). A route out onto a single line needs
    the release for the departure that follows it (VE11).
    """
    ours = design.routes[route]
    signal = block_signal_ahead(design, ours)
    if signal is None and not _waits_for_a_release(design, route):
        return None
    onward = [name for name, other in design.routes.items() if other.signal == ours.end]
    return min(onward, key=lambda name: name in ours.conflicts)


def _waits_for_a_release(design: Design, route: str) -> bool:
    instrument = design.instrument
    awaited = (hold.venster for hold in instrument.holds if hold.outside and route in hold.routes)
    return any(instrument.named[venster].role == "blok" for venster in awaited)


def journey(design: Design, route: str) -> list[str]:
    """Returns the routes that a train on this one must take, in order. Under VE7 it both comes and goes."""
    routes = [route]
    for berth in design.instrument.berths:
        if berth.proof == "block" and route in berth.departures:
            routes.insert(0, berth.arrivals[0])
        elif berth.proof == "block" and route in berth.arrivals:
            routes.append(berth.departures[0])
        elif route in berth.departures:
            routes[:0] = _brought_in_by(design, berth, route)
    while onward := cleared_first(design, routes[-1]):
        routes.append(onward)
    return routes


def _brought_in_by(design: Design, berth: Berth, route: str) -> list[str]:
    """Returns an arrival to come first, if the route only moves a train up along a watched track."""
    ours, arrivals = design.routes[route], [design.routes[name] for name in berth.arrivals]
    if not any(ours.spots[-1] in arrival.spots for arrival in arrivals):
        return []
    return [arrival.name for arrival in arrivals if arrival.end == ours.signal][:1]


def exercise(machine: Machine, *, watch: bool = True) -> tuple[Runs, dict[str, Hindrance]]:
    """Returns the steps of each route that works, and the reason for each that does not.

    With `watch`, harm on the way is a reason too. On a machine that is proved, that is needless.
    """
    runs, stuck = {}, {}
    for route, result in _each_route(machine, watch):
        if isinstance(result, Hindrance):
            stuck[route] = result
        else:
            runs[route] = result
    return runs, stuck


def first_hindrance(machine: Machine) -> tuple[str, Hindrance] | None:
    """Returns the first route that cannot be worked, with the reason."""
    results = _each_route(machine, watch=False)
    return next(((route, result) for route, result in results if isinstance(result, Hindrance)), None)


def _each_route(machine: Machine, watch: bool) -> Iterator[tuple[str, list[RunStep] | Hindrance]]:
    at_rest = Simulator(machine)
    try:
        at_rest.settle()
    except Restless as refusal:
        yield from ((route, Hindrance(refusal.words, restless=True)) for route in machine.design.routes)
        return
    runner = _Runner(machine, at_rest.state, watch)
    for route in steps("running the routes", machine.design.routes):
        try:
            yield route, runner.to_rest(route)
        except _Stuck as stop:
            yield route, stop.hindrance


class _Runner:
    """The points that most routes need are thrown first and put back last, so that runs share those steps."""

    def __init__(self, machine: Machine, rest: int, watch: bool) -> None:
        self._machine = machine
        self._design = machine.design
        self._instrument = machine.design.instrument
        self._rest = rest
        self._watch = watch
        self._sim = Simulator(machine, rest, settled=True)
        self._demand = Counter(need for needs in self._design.needs.values() for need in needs.items())
        self._known: dict[tuple[int, Command], RunStep] = {}
        self._done: list[RunStep] = []

    def to_rest(self, route: str) -> list[RunStep]:
        self._sim = Simulator(self._machine, self._rest, settled=True)
        self._done = []
        routes = journey(self._design, route)
        together: list[str] = []
        for name in routes:
            together.append(name)
            if name == routes[-1] or not cleared_first(self._design, name):
                self._pass_a_train(together)
                together = []
        self._tidy_up(routes)
        if self._sim.state != self._rest:
            astray = ", ".join(self._sim.differences(self._rest))
            why = Words(
                f"het toestel komt niet tot rust: {astray}", f"the frame does not come back to rest: {astray}"
            )
            raise _Stuck(Hindrance(why))
        return self._done

    def _pass_a_train(self, routes: list[str]) -> None:
        for route in reversed(routes):
            self._clear(route)
        for route in routes:
            self._do(Command(Verb.RUN_TRAIN, self._design.routes[route].signal.name))
        for route in routes:
            self._take_back(route)

    def _tidy_up(self, routes: list[str]) -> None:
        tracks = [Command(Verb.CLEAR_TRACK, berth.track) for berth in self._instrument.berths]
        barriers = [Command(Verb.OPEN, name) for route in routes for name in self._design.barriers_on[route]]
        for command in (*tracks, *barriers):
            if self._sim.can(command):
                self._do(command)
        used = [unit for route in routes for unit in self._needs(route)]
        for command in list(actions.laying(self._sim, dict.fromkeys(reversed(used), "normal"))):
            self._do(command)

    def _needs(self, route: str) -> dict[Unit, Position]:
        return dict(sorted(self._design.needs[route].items(), key=lambda need: -self._demand[need]))

    def _do(self, command: Command) -> None:
        sim = self._sim
        before = sim.state
        step = self._known.get((before, command))
        if step is None:
            sim.log = []
            self._take(command)
            step = self._known[before, command] = RunStep(command, sim.log, before, sim.state)
        sim.state = step.after
        self._done.append(step)

    def _take(self, command: Command) -> None:
        sim = self._sim
        try:
            actions.perform(sim, command)
        except Refused as refusal:
            why = Words(f"`{command}` wordt geweigerd: ", f"`{command}` is refused: ") + refusal.words
            raise _Stuck(Hindrance(why, isinstance(refusal, Restless))) from None
        if self._watch and (harm := self._machine.broken(sim.state)):
            raise _Stuck(Hindrance(_after(command, harm[0].says)))
        if motor := sim.running_to_and_fro:
            raise _Stuck(
                Hindrance(_after(command, Words(f"{motor} loopt heen en weer", f"{motor} runs to and fro")))
            )

    def _buttons(self, route: str, phase: str) -> list[Button]:
        return [
            button for button in self._instrument.buttons if route in button.routes and button.phase == phase
        ]

    def _work(self, buttons: Sequence[Button]) -> None:
        for button in buttons:
            self._do(Command(Verb.WORK, button.name))

    def _clear(self, route: str) -> None:
        self._get_a_train_or_a_release(route)
        for command in actions.preparing(self._sim, route, self._needs(route)):
            self._do(command)
        for consent in self._instrument.consents_for(route):
            self._do(Command(Verb.TURN, route, 90, post=consent.giver))
            self._do(Command(Verb.WORK, consent.sending))
        self._do(Command(Verb.TURN, route, 90))
        self._work(self._buttons(route, "set"))
        if self._design.by_lever(route):
            self._do(Command(Verb.PULL, self._design.routes[route].signal.name))

    def _get_a_train_or_a_release(self, route: str) -> None:
        """Where two lines lead to the route's signal, the train comes from the first."""
        sending = {flow.blok[0]: flow.line for flow in self._instrument.flows if flow.inward}
        buttons = self._buttons(route, "before")
        lines = [sending[button.vensters[0]] for button in buttons if button.vensters[0] in sending]
        for button in buttons:
            venster = self._instrument.named[button.vensters[0]]
            if venster.line not in lines[1:]:
                if venster.name in sending:
                    self._do(Command(Verb.SEND_TRAIN, sending[venster.name]))
                self._work([button])

    def _take_back(self, route: str) -> None:
        if self._design.by_lever(route):
            self._do(Command(Verb.REPLACE, self._design.routes[route].signal.name))
        self._work(self._buttons(route, "covered"))
        self._do(Command(Verb.TURN, route, 0))
        for consent in self._instrument.consents_for(route):
            self._do(Command(Verb.WORK, consent.receiving))
            self._do(Command(Verb.TURN, route, 0, post=consent.giver))
        afterwards = self._buttons(route, "after")
        self._work(sorted((button for button in afterwards if not button.neighbour), key=self._must_wait))
        for flow in self._instrument.flows:
            if not flow.inward and route in flow.routes:
                self._do(Command(Verb.TRAIN_ARRIVES, flow.line))
        self._work([button for button in afterwards if button.neighbour])

    def _must_wait(self, button: Button) -> bool:
        """Whether another button has yet to free one of its vensters."""
        return any(self._sim.holds(self._machine.world.blocked(name)) for name in button.vensters)


def _after(command: Command, what: Words) -> Words:
    return Words(f"na `{command}`: ", f"after `{command}`, ") + what
