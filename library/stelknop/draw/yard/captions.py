"""Finds a free place for a caption or a mark, near the thing that it is about."""

import math
from itertools import product

from stelknop.draw.canvas.clashes import Clutter
from stelknop.draw.canvas.shapes import XY, Box

_HEIGHTS = (0.0, -3.2, 3.2, -4.5, 4.5, -6.5, 6.5, -8.5, 8.5, -11.0, 11.0, -14.0, 14.0)


def free_place(box: Box, near: XY, clutter: Clutter) -> XY | None:
    """Returns the nearest place where something that takes this box about 0, 0 meets no ink."""
    reach = box.width / 2
    offsets = product((0, *(way * (reach + step) for step in (-2, 1, 4.5, 8) for way in (1, -1))), _HEIGHTS)
    # There is more than a space on each side, so that two names do not read as one.
    spaced = Box(box.left - 1.5, box.top - 0.5, box.right + 1.5, box.bottom + 0.5)
    for dx, dy in sorted(offsets, key=lambda o: math.hypot(max(0, abs(o[0]) - reach), o[1]) + abs(o[0]) / 9):
        if not clutter.hit(spaced.placed(near[0] + dx, near[1] + dy, 1)):
            return near[0] + dx, near[1] + dy
    return None
