"""Cuts a ladder into figures that fit the sheet."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from stelknop.circuits.ladder import Feed, Ladder, Rung
from stelknop.circuits.netlist import Netlist
from stelknop.design.model import Design
from stelknop.draw.canvas.style import Style
from stelknop.draw.circuits.cells import Figure
from stelknop.draw.circuits.ladder.figure import draw
from stelknop.draw.circuits.ladder.steps import Step, is_intact, steps_of
from stelknop.draw.circuits.ladder.strip import Strip
from stelknop.draw.circuits.pieces import Cutter

_MARGIN = 60.0  # what the joints of the strip may add to the width of one rung


class Ladders:
    """Draws the ladders of one netlist, in figures of at most this `width` and `height`."""

    def __init__(
        self, design: Design, netlist: Netlist, cutter: Cutter, style: Style, width: float, height: float
    ) -> None:
        self._design, self._netlist, self._cutter, self._style = design, netlist, cutter, style
        self._width, self._height = width, height

    def figures(self, ladder: Ladder) -> Iterator[Figure]:
        """Yields the figures from left to right. They leave out a rung that is too large for any sheet."""
        if not is_intact(ladder, self._netlist):
            return
        steps = steps_of(ladder, self._netlist)
        if not steps:
            return
        whole, _ = self._drawn(ladder, steps, len(steps), 0)
        if self._fits(whole):
            yield whole
            return
        steps = [step for step in steps if self._has_room(ladder, step)]
        joints = 0
        while steps:
            count = self._most_steps(ladder, steps, joints)
            figure, joints = self._drawn(ladder, steps, count, joints)
            yield figure
            steps = steps[count:]

    def _drawn(self, ladder: Ladder, steps: Sequence[Step], count: int, joints: int) -> tuple[Figure, int]:
        """Returns a figure of the first `count` steps, and how many `joints` have then been shown."""
        strip = Strip(self._design, ladder, self._style, joints) if ladder.legs else None
        figure = draw(steps[:count], self._netlist, self._cutter, strip, is_last=count == len(steps))
        return figure, strip.passed if strip else 0

    def _fits(self, figure: Figure) -> bool:
        return figure.width <= self._width and figure.height <= self._height

    def _has_room(self, ladder: Ladder, step: Step) -> bool:
        if not isinstance(step.column, Rung | Feed):
            return True
        figure, _ = self._drawn(ladder, [step], 1, len(ladder.legs) + 1)
        return figure.width <= self._width - _MARGIN and figure.height <= self._height

    def _most_steps(self, ladder: Ladder, steps: Sequence[Step], joints: int) -> int:
        """Returns how many steps the next figure takes. It ends before a cable where that is possible."""

        def fits(count: int) -> bool:
            return self._fits(self._drawn(ladder, steps, count, joints)[0])

        before_cables = [count for count, step in enumerate(steps) if count and not step.site]
        for counts in ([*before_cables, len(steps)], range(1, len(steps) + 1)):
            if fitting := list(takewhile(fits, counts)):
                return fitting[-1]
        return 1
