"""The one geometry that every back end draws. Units are millimetres, x runs right and y runs down."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias, final

from stelknop.draw.canvas import font

XY: TypeAlias = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

# Pens
HAIR, THIN, MEDIUM, THICK = 0.13, 0.25, 0.35, 0.6
# Text sizes: the height of a capital
SMALL, NORMAL, LARGE = 2.0, 2.5, 3.5
# Fills. INK follows the colour of the group. Any other #rrggbb may be used too.
INK, PAPER, TINT, RED = "ink", "#ffffff", "#ececec", "#c4161c"


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def placed(self, x: float, y: float, scale: float) -> "Box":
        left, top, right, bottom = self
        return Box(left * scale + x, top * scale + y, right * scale + x, bottom * scale + y)

    def meets(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def holds(self, other: "Box") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom


class Line(NamedTuple):
    """An open line through `points`. `dash` gives the lengths of dash and gap."""

    points: Sequence[XY]
    pen: float = THIN
    dash: tuple[float, ...] = ()


class Polygon(NamedTuple):
    """A pen of 0 draws no outline."""

    points: Sequence[XY]
    pen: float = THIN
    fill: str | None = None


class Circle(NamedTuple):
    x: float
    y: float
    radius: float
    pen: float = THIN
    fill: str | None = None


class Arc(NamedTuple):
    """Runs from `start` over `sweep` degrees. 0 is to the right and 90 is up."""

    x: float
    y: float
    radius: float
    start: float
    sweep: float
    pen: float = THIN

    def at(self, share: float) -> XY:
        angle = math.radians(self.start + self.sweep * share)
        return self.x + self.radius * math.cos(angle), self.y - self.radius * math.sin(angle)


@final
class Text(NamedTuple):
    """One line, with its `anchor` on the baseline at x, y. A `turned` text reads upwards."""

    x: float
    y: float
    text: str
    size: float = NORMAL
    anchor: Anchor = "start"
    bold: bool = False
    turned: bool = False

    @property
    def width(self) -> float:
        return font.width(self.text, self.size)

    @property
    def start(self) -> XY:
        x, y, text, size, anchor, _, turned = self
        back = 0.0 if anchor == "start" else font.width(text, size) / (2 if anchor == "middle" else 1)
        return (x, y + back) if turned else (x - back, y)

    @property
    def box(self) -> Box:
        x, y = self.start
        up, down = 1.08 * self.size, self.size * (0.03 if _DESCENDERS.isdisjoint(self.text) else 0.3)
        if self.turned:
            return Box(x - up, y - self.width, x + down, y)
        return Box(x, y - up, x + self.width, y + down)


_DESCENDERS = frozenset("gjpqyĳçµ,;()[]{}|_@")


@final
class Group(NamedTuple):
    """Shapes that are scaled and then moved by x, y.

    `tag` says what they show, such as a netlist element or a net; SVG has it as `data-tag`. `colour` is the
    #rrggbb of their ink. `link` names the anchor of the sheet that they lead to.
    """

    shapes: Sequence["Shape"]
    x: float = 0.0
    y: float = 0.0
    scale: float = 1.0
    tag: str = ""
    colour: str = ""
    link: str = ""


Figure: TypeAlias = Line | Polygon | Circle | Arc
Mark: TypeAlias = Figure | Text
Shape: TypeAlias = Mark | Group


def line(x1: float, y1: float, x2: float, y2: float, pen: float = THIN, dash: tuple[float, ...] = ()) -> Line:
    return Line(((x1, y1), (x2, y2)), pen, dash)


def rectangle(box: Box, pen: float = THIN, fill: str | None = None) -> Polygon:
    left, top, right, bottom = box
    return Polygon(((left, top), (right, top), (right, bottom), (left, bottom)), pen, fill)


def centred(x: float, y: float, text: str, size: float = NORMAL, bold: bool = False) -> Text:
    """A text with its middle at x, y."""
    return Text(x, y + size / 2, text, size, "middle", bold)


def arrowhead(tip: XY, tail: XY, length: float = 1.8) -> Polygon:
    """A filled head at `tip` for a line that comes from `tail`."""
    (x, y), scale = tip, length / math.dist(tip, tail)
    dx, dy = (tail[0] - x) * scale, (tail[1] - y) * scale
    return Polygon((tip, (x + dx - dy / 3, y + dy + dx / 3), (x + dx + dy / 3, y + dy - dx / 3)), HAIR, INK)


def moved(mark: Mark, dx: float, dy: float, k: float = 1.0) -> Mark:
    """The mark scaled by `k` and then moved."""
    if isinstance(mark, Text):
        return Text(mark.x * k + dx, mark.y * k + dy, mark.text, mark.size * k, *mark[4:])
    if isinstance(mark, Circle | Arc):
        return mark._replace(x=mark.x * k + dx, y=mark.y * k + dy, radius=mark.radius * k, pen=mark.pen * k)
    points = [(x * k + dx, y * k + dy) for x, y in mark.points]
    if isinstance(mark, Line):
        return Line(points, mark.pen * k, mark.dash and tuple(length * k for length in mark.dash))
    return Polygon(points, mark.pen * k, mark.fill)


def flatten(shapes: Iterable[Shape], within: Group = Group(())) -> Iterator[tuple[Mark, Group]]:  # noqa: B008
    """Every mark where it lands, with an empty group that holds its innermost tag, colour and link."""
    _, dx, dy, k, tag, colour, link = within
    for shape in shapes:
        if isinstance(shape, Group):
            place = (shape.x * k + dx, shape.y * k + dy, shape.scale * k)
            inner = Group((), *place, shape.tag or tag, shape.colour or colour, shape.link or link)
            yield from flatten(shape.shapes, inner)
        else:
            yield (moved(shape, dx, dy, k) if dx or dy or k != 1 else shape), within


def texts(shapes: Iterable[Shape]) -> list[str]:
    found, waiting = [], list(shapes)
    for shape in waiting:
        if type(shape) is Text:
            found.append(shape.text)
        elif type(shape) is Group:
            waiting += shape.shapes
    return found


def outline(mark: Figure) -> Sequence[XY]:
    """The mark as an open line; a curve is cut into short straight pieces."""
    if isinstance(mark, Line):
        return mark.points
    if isinstance(mark, Polygon):
        return (*mark.points, mark.points[0])
    arc = mark if isinstance(mark, Arc) else Arc(mark.x, mark.y, mark.radius, 0, 360)
    return [arc.at(step / 24) for step in range(25)]


def extent(mark: Mark) -> Box:
    if isinstance(mark, Text):
        return mark.box
    if isinstance(mark, Circle):
        return Box(mark.x, mark.y, mark.x, mark.y).grown(mark.radius)
    xs, ys = zip(*outline(mark), strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


def bounds(shapes: Iterable[Shape]) -> Box:
    return _around(shapes) or Box(0, 0, 0, 0)


def _around(shapes: Iterable[Shape]) -> Box | None:
    boxes = []
    for shape in shapes:
        if not isinstance(shape, Group):
            boxes.append(extent(shape))
        elif box := _around(shape.shapes):
            boxes.append(box.placed(shape.x, shape.y, shape.scale))
    if len(boxes) < 2:
        return boxes[0] if boxes else None
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


@lru_cache(maxsize=1 << 15)
def numeral(length: float) -> str:
    """A length as the back ends write it. Adding 0.0 keeps a minus sign off zero."""
    return f"{length + 0.0:.2f}".rstrip("0").rstrip(".")
