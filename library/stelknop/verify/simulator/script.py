"""Works a frame from a scenario: one command a line, in a signalman's words."""

import shlex
from collections.abc import Sequence
from itertools import accumulate
from typing import Literal

from stelknop.hints import listed
from stelknop.records import record
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.events import Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator import actions, cab
from stelknop.verify.simulator.advice import explained
from stelknop.verify.simulator.completion import completions
from stelknop.verify.simulator.parsing import HELP, NoCommand, one_of, parse
from stelknop.verify.simulator.refusals import Refused, open_elements, why_dead
from stelknop.verify.simulator.stepping import Simulator
from stelknop.words import Language, Words

_MOST_COMPLETIONS = 8
_SIGNS = {"normal": "+", "reverse": "-"}

Status = Literal["done", "refused", "failed", "unsafe", "error"]


@record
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


class Session:
    """A frame that is worked line by line. Refusals and harm are put into words in `lang`."""

    def __init__(self, machine: Machine, lang: Language = "en") -> None:
        self.sim = Simulator(machine)
        self._lang = lang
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
            status, message = "refused", explained(self.sim.machine, refusal).spoken(self._lang)
        except _Unexpected as failure:
            status, message = "failed", str(failure)
        except NoCommand as error:
            status, message = "error", self._how_to_finish(words) or str(error)
        if harm := self._new_harm(before, self.sim.log[logged:]):
            status, message = "unsafe", "; ".join(harm)
        return Reply(status, message, self.sim.differences(before))

    def completions(self, typed: str) -> list[str]:
        """Returns the commands of this frame that begin with what has been typed."""
        return completions(self.sim.machine, typed)

    def _how_to_finish(self, words: Sequence[str]) -> str | None:
        """Returns the ways to go on, if these words are the start of a command."""
        typed = " ".join(words)
        whole = [f"`{line}`" for line in self.completions(f"{typed} ") or self.completions(typed)]
        if not whole:
            return None
        shown = Words(" of ", " or ").join(map(Words.alike, whole[:_MOST_COMPLETIONS]))
        if more := len(whole[_MOST_COMPLETIONS:]):
            shown += Words(f", of een van nog {more}", f", or one of {more} more")
        opening = Words(f"'{typed}' is niet af; schrijf ", f"'{typed}' is not complete; write ")
        return (opening + shown).spoken(self._lang)

    def _routes(self) -> str:
        """Returns a line for each route, with its knob and the points that it needs."""
        design, lines = self.sim.machine.design, []
        for name, (knob, throw) in design.settings.items():
            side = Words("links" if throw == "left" else "rechts", throw)
            line = Words(f"{name}: knop {knob.address} ", f"{name}: knob {knob.address} ") + side
            if lying := " ".join(f"{unit.name}{_SIGNS[lie]}" for unit, lie in design.needs[name].items()):
                line += Words(f", wissels {lying}", f", points {lying}")
            if helpers := ", ".join(design.routes[name].helpers):
                line += Words(f", met post {helpers}", f", with post {helpers}")
            lines.append(line.spoken(self._lang))
        return "\n".join(lines)

    def _new_harm(self, before: int, events: list[Event]) -> list[str]:
        """Returns what these events broke, if only for a moment, and has not been reported yet."""
        sim = self.sim
        states = accumulate(events, lambda state, event: event.after(state), initial=before)
        passing = [harm for state in states for harm in sim.machine.broken(state, settled=False)]
        lasting = sim.machine.broken(sim.state, sim.settled)
        new = [harm for harm in (*lasting, *passing) if harm.says.en not in self._reported]
        self._reported = {harm.says.en for harm in lasting}
        return list(dict.fromkeys(f"{harm.says.spoken(self._lang)} ({harm.property.name})" for harm in new))

    def _answer(self, words: Sequence[str]) -> str:
        """Carries out one line, and returns what it has to say."""
        match words:
            case ("expect", *what) if what:
                self._expect(what)
                return ""
            case ("show", *what):
                return self._show(" ".join(what))
            case ("routes",):
                return self._routes()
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
            return "\n".join(self.sim.differences(self._rest)) or "everything is at rest"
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
                        f"not at rest: {listed(sim.differences(self._rest)) or 'a sper has moved'}"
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
