"""Scripts to play. The simulator runs them here, and the page fires the events that it logged."""

from collections.abc import Iterator, Mapping, Sequence

from stelknop.draw.style import Style
from stelknop.findings import Finding, Place, StationError
from stelknop.publish import operating
from stelknop.publish.live.export import Export, Json
from stelknop.verify.machine import Command, Machine
from stelknop.verify.script import Session
from stelknop.verify.simulator import Simulator

_LONGEST_LINE = 2000


class _Recorder:
    def __init__(self, export: Export) -> None:
        self.export, self.session = export, Session(export.machine)
        self._rest = self.session.sim.state
        self._numbered: Machine | None = None
        self._numbers: dict[int, int] = {}
        self.rewind()

    def rewind(self) -> None:
        self.session.sim = Simulator(self.export.machine, self._rest, settled=True)

    def step(self, text: str) -> Json:
        """What has happened since the last step."""
        sim = self.session.sim
        if sim.machine is not self._numbered:
            self._numbered = sim.machine
            self._numbers = {id(event): n for n, event in enumerate(sim.machine.events)}
        events = [self._numbers[id(event)] for event in sim.log]
        sim.log.clear()
        variant = 0 if sim.machine is self.export.machine else self.export.variant(sim.machine)
        return {"text": text, "variant": variant, "events": events}


def route_plays(export: Export, runs: Mapping[str, Sequence[Command]], style: Style) -> Iterator[Json]:
    recorder = _Recorder(export)
    for route, commands in runs.items():
        recorder.rewind()
        steps = []
        for command in commands:
            recorder.session.do(command)
            steps.append(recorder.step(operating._worded(export.machine.design, [command], style)))
        yield {"title": style.say("Rijweg ", "Route ") + route, "steps": steps}


def script_play(export: Export, title: str, script: str, file: str) -> Json:
    """It ends at a line that is refused or fails. Raises StationError for a line that is no command."""
    recorder, steps = _Recorder(export), []
    for number, line in enumerate(map(str.strip, script.split("\n")), 1):
        if line.lower() in ("quit", "exit"):
            break
        if len(line) > _LONGEST_LINE:
            raise _wrong(file, number, f"the line is over {_LONGEST_LINE} characters; shorten it")
        if not line or line.startswith("#"):
            continue
        reply = recorder.session.run(line)
        if reply.status == "error":
            raise _wrong(file, number, reply.message)
        steps.append(recorder.step(line))
        if reply.status in ("refused", "failed"):
            steps[-1] |= {"status": reply.status, "message": reply.message}
            break
    return {"title": title, "steps": steps, "script": True}


def _wrong(file: str, line: int, message: str) -> StationError:
    return StationError([Finding(Place(file, line), "error", "SC1", message)])
