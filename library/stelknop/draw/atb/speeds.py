"""The permitted speed against the distance along a block, with the braking curve from its warning."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from stelknop.catalogue import atb
from stelknop.design.atb.checks import braking
from stelknop.design.atb.model import AtbPlan, Block, Leg, LegRole
from stelknop.draw.canvas import font
from stelknop.draw.canvas.flow import Panel, Strip, prose
from stelknop.draw.canvas.shapes import NORMAL, RED, SMALL, THICK, THIN, XY, Group, Line, Shape, Text, line
from stelknop.draw.canvas.style import Style
from stelknop.station.elements import Buffer, Element, LineEnd

_WIDTH, _HEIGHT, _FASTEST = 72.0, 30.0, 140
_ACROSS, _DOWN = 94.0, 54.0
_DASHES = ((), (2.4, 1.0), (0.8, 0.8), (2.4, 0.8, 0.6, 0.8))


class Trace(NamedTuple):
    """The code in each leg, under the aspects that `words` names."""

    words: str
    codes: Mapping[Leg, int | None]


def speed_charts(plan: AtbPlan, traces: Mapping[str, Sequence[Trace]], style: Style) -> Panel:
    charts = [tuple(_Chart(plan, plan.blocks[name], style).shapes(found)) for name, found in traces.items()]
    count, width = int(style.area.width // _ACROSS), style.area.width
    strips = []
    for first in range(0, len(charts), count):
        legends = max(map(len, list(traces.values())[first : first + count]))
        groups = [
            Group(chart, 10 + _ACROSS * n, 8 + _HEIGHT)
            for n, chart in enumerate(charts[first : first + count])
        ]
        strips.append(Strip(_DOWN + 3.2 * (legends - 1), groups))
    note = style.say(
        "Zwart: wat de code toestaat, in km/u. Rood: de remkromme vanaf het waarschuwende sein, bij "
        "baanvaksnelheid; eindigt hij boven nul, dan is de remweg te kort. "
        "Waar een lijn ophoudt, is de ATB uitgeschakeld.",
        "Black: what the code permits, in km/h. Red: the braking curve from the signal that warns, at "
        "line speed; if it ends above zero, the distance is too short. "
        "Where a line stops, ATB is switched off.",
    )
    return Panel(
        style.say("ATB: snelheid en afstand", "ATB: speed and distance"),
        width,
        [*strips, *prose(note, width)] if strips else [],
    )


class _Chart:
    def __init__(self, plan: AtbPlan, block: Block, style: Style) -> None:
        self.plan, self.block, self.style = plan, block, style

    def at(self, x: float, speed: float) -> XY:
        return _WIDTH * abs(x - self.block.entry.x) / max(self.block.length, 1), -_HEIGHT * speed / _FASTEST

    def shapes(self, traces: Sequence[Trace]) -> Iterator[Shape]:
        yield Text(0, -_HEIGHT - 3.5, font.shorten(self.block.name, NORMAL, _WIDTH - 16), NORMAL, bold=True)
        yield Text(_WIDTH, -_HEIGHT - 3.5, f"{self.block.length} m", SMALL, "end")
        yield from self._axes()
        yield from self._braking()
        for n, trace in enumerate(traces):
            pen, dash = THICK if not n else 0.45, _DASHES[n % len(_DASHES)]
            yield from (Line(points, pen, dash) for points in self._steps(trace))
            yield line(0, 9.6 + 3.2 * n, 8, 9.6 + 3.2 * n, pen, dash)
            yield Text(10, 10.6 + 3.2 * n, font.shorten(trace.words, SMALL, _WIDTH), SMALL)

    def _axes(self) -> Iterator[Shape]:
        block = self.block
        yield Line(((0, -_HEIGHT), (0, 0), (_WIDTH, 0)), THIN)
        for speed in (atb.UNCODED_SPEED, 60, 80, self.plan.permits(self.plan.top)):
            _, y = self.at(0, speed)
            yield from (line(-1, y, 0, y), Text(-1.6, y + 1, str(speed), SMALL, "end"))
        for leg in block.legs:
            (left, _), (right, _) = self.at(leg.start, 0), self.at(leg.stop, 0)
            yield line(right, 0, right, 1.2)
            if leg.section in self.plan.sections and font.width(leg.section, SMALL) < right - left - 0.6:
                yield Text((left + right) / 2, 3.2, leg.section, SMALL, "middle")
        yield Text(0, 6.6, self._named(block.entry), SMALL, bold=True)
        yield Text(_WIDTH, 6.6, self._named(block.exit), SMALL, "end", bold=True)

    def _named(self, element: Element) -> str:
        say = self.style.say
        kind = say("baanvak ", "line ") if isinstance(element, LineEnd) else say("sein ", "signal ")
        return font.shorten(kind * (not isinstance(element, Buffer)) + element.name, SMALL, _WIDTH / 2 - 2)

    def _steps(self, trace: Trace) -> Iterator[list[XY]]:
        points: list[XY] = []
        for leg, code in trace.codes.items():
            if code != atb.SWITCH_OFF and leg.role is not LegRole.DARK:
                points += (self.at(x, self.plan.permits(code)) for x in (leg.start, leg.stop))
        if points:
            yield points

    def _braking(self) -> Iterator[Shape]:
        block = self.block
        if (distances := braking(self.plan, block)) is None:
            return
        has, needs = distances
        reaction, speed = atb.reaction_distance(block.speed), min(block.speed, _FASTEST)
        runs = (min(has, needs) * n / 40 for n in range(41))
        speeds = ((run, speed * min(1, (needs - run) / (needs - reaction)) ** 0.5) for run in runs)
        yield Group(
            (Line([self.at(block.warning.x + block.way * run, v) for run, v in speeds], THIN),), colour=RED
        )
