"""Chooses the distance between the tracks, the slope of the diagonals and the stretch that fill a sheet."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from stelknop.draw.canvas.flow import HEADING
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard import ruler
from stelknop.draw.yard.layout import Layout, Spread
from stelknop.draw.yard.plan import Planner, YardPlan
from stelknop.draw.yard.subject import Yard

CUT_MARGIN = 16.0  # Beside a cut, for the names of the tracks and the number of the next sheet.
_LARGEST = {"A4": 1.0, "A3": 1.5, "A1": 2.4}
_SPARE = 6.0  # For the captions, which are placed last.
_LEAST_STRETCH = 0.25


class _Density(NamedTuple):
    """`pitch` is the least distance between two tracks. A diagonal is `slant` long for each 1 mm of fall."""

    pitch: float
    slant: float


class _Margins(NamedTuple):
    """The room for the ruler and the key, which they get if it leaves the tracks at least this pitch."""

    least_pitch: float
    ruler: float
    key: float


# In the order of preference. Within one row, each takes less room both ways than the one before.
_DENSITIES = (
    [_Density(pitch, 2.0) for pitch in (26, 22, 19, 16)],
    [_Density(pitch, 1.5) for pitch in (22, 19, 16)],
    [_Density(pitch, 1.0) for pitch in (22, 19, 16)],
    [_Density(pitch, 1.5) for pitch in (14, 12)],
    [_Density(pitch, 1.0) for pitch in (14, 12)],
    [_Density(pitch, 1.5) for pitch in (10, 8)],
    [_Density(pitch, 1.0) for pitch in (10, 8, 6)],
)
_TIGHTEST = _DENSITIES[-1][-1]
_ON_A_SCREEN = _Density(16, 1.5)


def room(style: Style) -> tuple[float, float]:
    """Returns the width and height that a plan may take with its ruler."""
    return style.area.width - 4, style.area.height - HEADING - 1


def fitted(yard: Yard, style: Style, key_height: float = 0) -> YardPlan:
    """Returns the plan as it best fills the fewest sheets. It leaves room for the key under it, if it can."""
    planner = Planner(yard, style)
    levels = cache(planner.levels)

    @cache
    def spread(density: _Density) -> Spread:
        return planner.spread(levels(density.pitch), density.slant)

    @cache
    def width_of(density: _Density) -> float:
        return spread(density).layout(_LEAST_STRETCH).box.width + _SPARE

    def height_of(pitch: float) -> float:
        return planner.height(levels(pitch)) + _SPARE

    width, height = room(style)
    margins = list(_margins(bool(yard.station.measure.unit), key_height))
    fitting = (each for each in margins if height_of(each.least_pitch) + each.ruler + each.key <= height)
    margin = next(fitting, margins[-1])
    ruler_height = margin.ruler
    height -= margin.key

    def fits(density: _Density) -> bool:
        return height_of(density.pitch) + ruler_height <= height and width_of(density) <= width

    roomy = next((d for d in _DENSITIES[0] if fits(d)), None)
    if roomy is None and width_of(_TIGHTEST) > width:
        width = _width_of_several_sheets(width_of(_TIGHTEST), width)
    density = roomy or next((d for row in _DENSITIES if fits(row[-1]) for d in row if fits(d)), _TIGHTEST)
    most = min(room(style)[0] / width_of(density), height / (height_of(density.pitch) + ruler_height))
    enlargement = max(1.0, min(_LARGEST[style.paper], most))
    layout = _stretched(spread(density), width / enlargement - _SPARE)
    drawing = planner.draw(levels(density.pitch), layout)
    return replace(drawing, enlargement=enlargement, ruler_height=ruler_height)


def for_a_screen(yard: Yard, style: Style) -> YardPlan:
    """Returns a plan that need not fit any paper. A short one is drawn out to the width of its key."""
    planner = Planner(yard, style)
    levels = planner.levels(_ON_A_SCREEN.pitch)
    return planner.draw(levels, _stretched(planner.spread(levels, _ON_A_SCREEN.slant), style.area.width))


def _margins(has_a_ruler: bool, key_height: float) -> Iterator[_Margins]:
    """Yields the ways to share out the height of a sheet, the most generous first."""
    for least_pitch, ruler_height, key in (
        (16, ruler.LONG, key_height),
        (12, ruler.USUAL, key_height),
        (_TIGHTEST.pitch, ruler.SHORT, key_height),
        (12, ruler.USUAL, 0),
        (_TIGHTEST.pitch, ruler.SHORT, 0),
    ):
        yield _Margins(least_pitch, ruler_height if has_a_ruler else 0, key)


def _width_of_several_sheets(least: float, sheet: float) -> float:
    """Returns the width that the fewest sheets hold, less some play for cuts that avoid the symbols."""
    each = sheet - 2 * CUT_MARGIN
    return max(least, math.ceil(least / each) * each * 0.95)


def _stretched(spread: Spread, width: float) -> Layout:
    """Returns the layout that comes closest to this width from below."""
    best = spread.layout(_LEAST_STRETCH)
    low, high = _LEAST_STRETCH, 40.0
    for _ in range(9):
        if best.box.width > 0.97 * width:
            break
        stretch = math.sqrt(low * high)
        tried = spread.layout(stretch)
        if tried.box.width <= width:
            best, low = tried, stretch
        else:
            high = stretch
    return best
