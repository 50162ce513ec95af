"""Works a frame from a scenario: one command a line, in a signalman's words."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal

from stelknop.hints import listed
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.events import Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator import actions, cab
from stelknop.verify.simulator.parsing import HELP, NoCommand, one_of, parse
from stelknop.verify.simulator.refusals import Refused, open_elements, why_dead
from stelknop.verify.simulator.stepping import Simulator

Status = Literal["done", "refused", "failed", "unsafe", "error"]


@dataclass(frozen=True)
class Reply:
    """What came of one line. `changes` says what moved, such as "arm A clear".

    The status is `refused` when the apparatus said no, and `failed` when an expectation did not hold.
    It is `unsafe` when a property is broken, and `error` when the line is no command.
    """

    status: Status
    message: str = ""
    changes: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return self.status == "done"


class _Unexpected(Exception):
    """An `expect` does not hold."""


def differences(sim: Simulator, before: int) -> tuple[str, ...]:
    """Returns each state that holds now and did not hold before, with the name of what is in it."""
    machine, state = sim.machine, sim.state
    if state == before:
        return ()
    return tuple(
        f"{name} {word}"
        for name, states in machine.shows.items()
        if name not in machine.world.unreported
        for word, condition in states.items()
        if condition.holds(state) and not condition.holds(before)
    )


class Session:
    """A frame that is worked line by line."""

    def __init__(self, machine: Machine) -> None:
        self.sim = Simulator(machine)
        self.sim.settle()
        self._rest = self.sim.state
        self._reported: set[str] = set()

    def run(self, line: str) -> Reply:
        try:
            words = shlex.split(line, comments=True)
        except ValueError:
            return Reply("error", "a quote is not closed; put a name with spaces between two double quotes")
        if not words:
            return Reply("done")
        before, logged = self.sim.state, len(self.sim.log)
        status: Status = "done"
        try:
            message = self._answer([words[0].lower(), *words[1:]])
        except Refused as refusal:
            status, message = "refused", str(refusal)
        except _Unexpected as failure:
            status, message = "failed", str(failure)
        except NoCommand as error:
            status, message = "error", str(error)
        if harm := self._new_harm(before, self.sim.log[logged:]):
            status, message = "unsafe", "; ".join(harm)
        return Reply(status, message, differences(self.sim, before))

    def _new_harm(self, before: int, events: list[Event]) -> list[str]:
        """Returns what these events broke, if only for a moment, and has not been reported yet."""
        sim = self.sim
        states = accumulate(events, lambda state, event: event.after(state), initial=before)
        passing = [harm for state in states for harm in sim.machine.broken(state, settled=False)]
        lasting = sim.machine.broken(sim.state, sim.settled)
        new = [harm for harm in (*lasting, *passing) if harm.says.en not in self._reported]
        self._reported = {harm.says.en for harm in lasting}
        return list(dict.fromkeys(f"{harm.says.en} ({harm.property.name})" for harm in new))

    def _answer(self, words: Sequence[str]) -> str:
        """Carries out one line, and returns what it has to say."""
        match words:
            case ("expect", *what) if what:
                self._expect(what)
                return ""
            case ("show", *what):
                return self._show(" ".join(what))
            case ("help",):
                return HELP
        return self._do(parse(self.sim, words))

    def _do(self, command: Command) -> str:
        """A train that runs by itself has its cab signal logged."""
        recorder = cab.Recorder(self.sim)
        if command.verb in (Verb.RIDE_PAST, Verb.RIDE_FROM):
            starts = cab.starts(self.sim.machine, lines=command.verb is Verb.RIDE_FROM)
            end = cab.ride(self.sim, starts[command.subject])
            return f"{recorder}\n{end}"
        actions.perform(self.sim, command)
        return str(recorder) if command.verb is Verb.RUN_TRAIN else ""

    def _show(self, word: str) -> str:
        if not word:
            return "\n".join(differences(self.sim, self._rest)) or "everything is at rest"
        lines = (f"{name} {self.sim.shown(name)}" for name in self.sim.machine.shows if word in name)
        return "\n".join(lines) or "nothing has that name"

    def _expect(self, what: list[str]) -> None:
        sim = self.sim
        match what:
            case ["refused", first, *rest] if first != "expect":
                self._expect_refusal([first, *rest])
            case ["rest"]:
                if sim.state != self._rest:
                    raise _Unexpected(
                        f"not at rest: {listed(differences(sim, self._rest)) or 'a sper has moved'}"
                    )
            case ["safe" | "unsafe" as expected]:
                if bool(sim.machine.broken(sim.state, sim.settled)) != (expected == "unsafe"):
                    raise _Unexpected(f"the station is not {expected}")
            case _:
                self._expect_state(what)

    def _expect_refusal(self, words: Sequence[str]) -> None:
        try:
            self._answer(words)
        except Refused:
            return
        raise _Unexpected("it was not refused")

    def _expect_state(self, what: Sequence[str]) -> None:
        """The state is the last word, or the last two as in `knob 1 left 45`."""
        sim, machine = self.sim, self.sim.machine
        takes_two = " ".join(what[:-2]) in machine.shows and " ".join(what[:-1]) not in machine.shows
        cut = -2 if takes_two else -1
        name = one_of("part called", " ".join(what[:cut]), machine.shows)
        expected = one_of(f"state of {name} called", " ".join(what[cut:]), machine.shows[name])
        if sim.shown(name) == expected:
            return
        message = f"{name} is {sim.shown(name)}, not {expected}"
        if expected in ("up", "clear") and open_elements(machine, sim.state, name):
            message += why_dead(machine, sim.state, name).en
        raise _Unexpected(message)
