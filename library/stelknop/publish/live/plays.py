"""Scripts to play. The simulator runs them here, and the page fires the events that it logged."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets import terms
from stelknop.findings import Finding, Place, StationError
from stelknop.publish.live.export import Export, Json
from stelknop.publish.wording import worded
from stelknop.verify.logic.events import Event
from stelknop.verify.machine.machine import Machine
from stelknop.verify.simulator.exercise import Runs

_LONGEST_LINE = 2000


class _Recorder:
    def __init__(self, export: Export) -> None:
        self.export = export
        self._numbered: Machine | None = None
        self._numbers: dict[int, int] = {}

    def step(self, text: str, machine: Machine, events: Sequence[Event]) -> Json:
        if machine is not self._numbered:
            self._numbered = machine
            self._numbers = {id(event): n for n, event in enumerate(machine.events)}
        variant = 0 if machine is self.export.machine else self.export.variant(machine)
        return {"text": text, "variant": variant, "events": [self._numbers[id(event)] for event in events]}


def route_plays(export: Export, runs: Runs, style: Style) -> Iterator[Json]:
    recorder, words = _Recorder(export), cache(partial(worded, export.machine.design, style=style))
    for route, run in runs.items():
        steps = [recorder.step(words(step.command), export.machine, step.events) for step in run]
        yield {"title": terms.route_title(export.machine.design, route, style), "steps": steps}


def script_play(export: Export, title: str, script: str, file: str) -> Json:
    """It ends at a line that is refused or fails. Raises StationError for a line that is no command."""
    from stelknop.verify.simulator.script import Session

    recorder, session, steps = _Recorder(export), Session(export.machine, export.lang), []
    for number, line in enumerate(map(str.strip, script.split("\n")), 1):
        if line.lower() in ("quit", "exit"):
            break
        if len(line) > _LONGEST_LINE:
            raise _wrong(file, number, f"the line is over {_LONGEST_LINE} characters; shorten it")
        if not line or line.startswith("#"):
            continue
        session.sim.log.clear()
        reply = session.run(line)
        if reply.status == "error":
            raise _wrong(file, number, reply.message)
        steps.append(recorder.step(line, session.sim.machine, session.sim.log))
        if reply.status in ("refused", "failed"):
            steps[-1] |= {"status": reply.status, "message": reply.message}
            break
    return {"title": title, "steps": steps, "script": True}


def _wrong(file: str, line: int, message: str) -> StationError:
    return StationError([Finding(Place(file, line), "error", "SC1", message)])
