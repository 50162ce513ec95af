"""The borders between the areas of the posts (CO1)."""

from collections.abc import Iterator
from itertools import pairwise

from stelknop.draw.canvas import font
from stelknop.draw.canvas.clashes import Clutter
from stelknop.draw.canvas.shapes import MEDIUM, SMALL, Box, Group, Shape, Text, bounds, centred, line
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard.captions import free_place
from stelknop.draw.yard.layout import Layout
from stelknop.draw.yard.ruler import Milestone
from stelknop.draw.yard.subject import Yard
from stelknop.station.elements import Attended, Signal

DEPTH = 6.0  # The room that the names of the areas take under the plan.
_COLOUR = "#1f4e8c"
_DASH, _PITCH = 2.6, 4.0
_TRIES = 12  # How many places a border may choose from, between the elements on either side.


def sample() -> list[Shape]:
    """Returns a length of border, for the key."""
    return [_dash(0, step * _PITCH) for step in range(3)]


def borders(
    yard: Yard, layout: Layout, ink: Box, clutter: Clutter, style: Style
) -> tuple[list[Group], list[Milestone]]:
    """Returns a dashed line across the `ink` for each border, with the names of the areas at its foot.

    A line breaks off where something else is drawn. Each dash is a group, so a sheet may end between two.
    """
    station = yard.station
    groups: list[Group] = []
    stones = []
    tops = [ink.top + step * _PITCH for step in range(int((ink.height + DEPTH - _DASH) // _PITCH) + 1)]
    for metres, (left, right) in zip(station.areas.borders, pairwise(station.areas.posts), strict=True):
        choices = {
            x: [top for top in tops if _is_free(x, top, clutter)] for x in _places(yard, layout, metres)
        }
        x = max(choices, key=lambda x: len(choices[x]))
        drawn = [_dash(x, top) for top in choices[x]]
        drawn += _names(x, ink.bottom + DEPTH - 1, left, right, clutter, style)
        clutter.add(drawn)
        groups += drawn
        if reading := station.measure.reading(round(metres)):
            name = f"{style.say('grens', 'border')} {left}/{right}"
            stones.append(Milestone(x, ink.top, metres, reading, name))
    return groups, stones


def strays(yard: Yard, layout: Layout, clutter: Clutter) -> Iterator[Group]:
    """Yields the name of the post beside each element that stands in the area of another."""
    areas = yard.station.areas
    for spot, element in yard.track.every(Attended):
        post = yard.signal_posts.get(element.name) if isinstance(element, Signal) else None
        post = post or areas.of(element)
        if post != areas.at(element.x):
            text = centred(0, 0, f"({font.shorten(post, SMALL, 20)})", SMALL)
            if place := free_place(text.box, layout.nodes[spot], clutter):
                mark = Group((text,), *place, colour=_COLOUR, tag=f"post of {element.name}")
                clutter.add((mark,))
                yield mark


def _places(yard: Yard, layout: Layout, metres: float) -> list[float]:
    """Returns the places that leave every point, signal and barrier on its own side. The truest is first."""
    true = layout.x(metres)
    drawn = [(element.x, layout.nodes[spot][0]) for spot, element in yard.track.every(Attended)]
    left = max((x for at, x in drawn if at <= metres), default=true - 10)
    right = min((x for at, x in drawn if at > metres), default=true + 10)
    between = [left + (right - left) * step / _TRIES for step in range(1, _TRIES)]
    if left < true < right:
        between.append(true)
    return sorted(between, key=lambda x: abs(x - true))


def _is_free(x: float, top: float, clutter: Clutter) -> bool:
    return not clutter.hit(Box(x - 0.8, top - 0.3, x + 0.8, top + _DASH + 0.3))


def _dash(x: float, top: float) -> Group:
    return Group((line(x, top, x, top + _DASH, MEDIUM),), colour=_COLOUR, tag="border")


def _names(x: float, y: float, left: str, right: str, clutter: Clutter, style: Style) -> Iterator[Group]:
    """Where two borders lie close together, a name is cut short or left out."""
    area = style.say("gebied van post", "area of post")
    for post, way in ((left, -1), (right, 1)):
        name = font.shorten(post, SMALL, 30)
        for words in (f"{area} {name}", name):
            text = Text(x + 1.5 * way, y, words, SMALL, "start" if way > 0 else "end")
            if not clutter.hit(bounds((text,)).grown(0.5)):
                yield Group((text,), colour=_COLOUR, tag=f"area {post}")
                break
