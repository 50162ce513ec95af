"""The strip of track above a codelijn: its sections, joints and signals, and the ways of its trains."""

from collections.abc import Iterator
from itertools import pairwise

from stelknop.circuits.ladder import Joint, Ladder
from stelknop.design.atb.model import Block, Leg
from stelknop.design.model import Design
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import (
    HAIR,
    MEDIUM,
    NORMAL,
    SMALL,
    THICK,
    THIN,
    Circle,
    Shape,
    Text,
    arrowhead,
    line,
)
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.cells import LINE
from stelknop.draw.sheets import terms
from stelknop.hints import listed
from stelknop.station.atb import Aki, Bridge
from stelknop.station.elements import Crossing, Point, Signal, Way

_SHORTEST = 22.0  # of a section, which leaves room for the lettering of its joints
_ARROW = 5.0  # the height of the row for one direction
_ABOVE, _GAUGE, _BELOW = 10.0, 3.0, 13.0  # the room above the rails, between them and below them


class Strip:
    """It follows the layout of the circuit from left to right, which tells it where each joint comes.

    `first` is the number of joints that earlier figures of the same ladder have shown.
    """

    def __init__(self, design: Design, ladder: Ladder, style: Style, first: int) -> None:
        assert design.atb is not None
        self._design, self._plan, self._style, self._first = design, design.atb, style, first
        self._legs = ladder.legs
        self._joints = ladder.joints
        self._numbers = {leg.section: number for number, leg in enumerate(self._legs)}
        self._ways = {way: ours for way in Way if (ours := [b for b in ladder.blocks if b.way is way])}
        self._xs: list[float] = []
        self.height = _ARROW * len(self._ways) + _ABOVE + _GAUGE + _BELOW

    @property
    def passed(self) -> int:
        return self._first + len(self._xs)

    def ahead(self, under: str | None) -> tuple[Joint, ...]:
        """Returns the joints still to pass before this section, or before a feed beyond them all."""
        if under is None:
            return self._joints[self.passed :] if self.passed else ()
        return self._joints[self.passed : self._numbers[under] + 1]

    @property
    def next_joint_from(self) -> float:
        """The place from which there is room for the next joint."""
        return self._xs[-1] + _SHORTEST if self._xs else _SHORTEST / 2

    @property
    def least_width(self) -> float:
        return self._xs[-1] + _SHORTEST / 2 if self._xs else 2 * _SHORTEST

    def pass_joint(self, x: float) -> None:
        self._xs.append(x)

    def shapes(self, width: float) -> list[Shape]:
        rail = self.height - _BELOW - _GAUGE
        shapes: list[Shape] = [line(0, y, width, y, THICK) for y in (rail, rail + _GAUGE)]
        for number, (left, right) in enumerate(pairwise([0, *self._xs, width]), self._first - 1):
            if 0 <= number < len(self._legs):
                shapes += self._section(self._legs[number], left, right, rail)
        for number, x in enumerate(self._xs, self._first):
            shapes += self._joint(self._joints[number].x, x, rail)
        for row, (way, blocks) in enumerate(self._ways.items()):
            shapes += self._arrow(way, blocks, _ARROW * row + 2, width)
        return shapes

    def _arrow(self, way: Way, blocks: list[Block], y: float, width: float) -> Iterator[Shape]:
        words = f"{self._style.say('rijrichting', 'direction of')} {listed((b.name for b in blocks), 4)}"
        words = font.shorten(words, SMALL, width - 24)
        tail = font.width(words, SMALL) + 2
        tip = min(tail + 40, width)
        if way is Way.LEFT:
            tail, tip = width - tail, width - tip
        yield Text(0 if way is Way.RIGHT else width, y + 1, words, SMALL, "start" if way > 0 else "end")
        yield line(tail, y, tip, y, MEDIUM)
        yield arrowhead((tip, y), (tail, y), 3)

    def _section(self, leg: Leg, left: float, right: float, rail: float) -> Iterator[Shape]:
        middle, room = (left + right) / 2, right - left - 2
        if room < _SHORTEST / 2:
            return
        name = font.shorten(leg.section, NORMAL, room - 10)
        yield Text(middle, rail - 1.6, name, NORMAL, "middle", bold=True)
        rows = [f"{leg.length} m", *self._held(leg)][:3]
        for number, words in enumerate(rows):
            yield Text(
                middle, rail + _GAUGE + 4 + LINE * number, font.shorten(words, SMALL, room), SMALL, "middle"
            )
        if any(isinstance(held, Aki | Bridge) for held in self._plan.sections[leg.section].holds):
            yield from (line(middle + dx, rail, middle + dx, rail + _GAUGE, THIN) for dx in (-2, 2))
        elif leg.fouls:
            yield line(middle - 3, rail + _GAUGE, middle + 3, rail, MEDIUM)

    def _held(self, leg: Leg) -> Iterator[str]:
        say, lies = self._style.say, dict(leg.points)
        for held in self._plan.sections[leg.section].holds:
            if isinstance(held, Aki | Bridge):
                yield f"{'AKI' if isinstance(held, Aki) else say('brug', 'bridge')} {held.name}"
            elif isinstance(held, Crossing):
                yield f"{say('kruising', 'diamond')} {held.name}"
            elif isinstance(held, Point) and held.name in lies:
                lie = say("normaal", "normal") if lies[held.name] == "normal" else say("om", "reverse")
                yield f"{say('wl.', 'pt.')} {held.name} {lie}"

    def _joint(self, place: int, x: float, rail: float) -> Iterator[Shape]:
        yield from (line(x, y - 1.1, x, y + 1.1, MEDIUM) for y in (rail, rail + _GAUGE))
        yield line(x, rail + _GAUGE + 1.1, x, self.height, HAIR, (0.5, 0.8))
        reading = self._design.station.measure.reading(place)
        yield Text(x, rail - 2, terms.position(reading, self._style), SMALL, "middle")
        for way, blocks in self._ways.items():
            ends = (end for block in blocks for end in (block.entry, block.exit))
            if names := dict.fromkeys(e.name for e in ends if isinstance(e, Signal) and e.x == place):
                yield from _signal(
                    font.shorten(", ".join(names), SMALL, _SHORTEST / 2 - 1), way, x, rail - 6.2
                )


def _signal(name: str, way: Way, x: float, y: float) -> Iterator[Shape]:
    """It lies on its side, with its foot at the joint and its head the way that its trains run."""
    yield line(x + way * 0.6, y - 0.9, x + way * 0.6, y + 0.9, MEDIUM)
    yield line(x + way * 0.6, y, x + way * 3.4, y, MEDIUM)
    yield Circle(x + way * 4.4, y, 1, MEDIUM)
    yield Text(x + way * 0.8, y - 1.8, name, SMALL, "start" if way > 0 else "end")
