"""The yard plan as one drawing, before it is cut into sheets."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from stelknop.draw.canvas import font
from stelknop.draw.canvas.clashes import Clutter
from stelknop.draw.canvas.lines import clip
from stelknop.draw.canvas.shapes import SMALL, XY, Box, Group, Line, Shape, bounds, centred
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard import borders, elements, ruler, scenery, symbols
from stelknop.draw.yard.captions import free_place
from stelknop.draw.yard.layout import Layout, Spread
from stelknop.draw.yard.levels import Levels, Stack
from stelknop.draw.yard.passes import Underpass, underpasses
from stelknop.draw.yard.ruler import Milestone
from stelknop.draw.yard.stops import Stops
from stelknop.draw.yard.straighten import straightened
from stelknop.draw.yard.subject import Yard
from stelknop.records import record
from stelknop.station.elements import Branch, Element, Point
from stelknop.station.posts import Post
from stelknop.station.track import Spot

if TYPE_CHECKING:
    from stelknop.design.model import Detector

POST_DEPTH = 13.0  # The room that a post takes beside the tracks.


class Stroke(NamedTuple):
    """A piece of track. Unlike a symbol it may be cut where a sheet ends."""

    line: Line
    spot: Spot


@record
class YardPlan:
    """A symbol's tag is its class and name, as in `signal A`. A stroke's tag is `spot RUN AT PART`.

    `enlargement` and `ruler_height` are those with which it fills its sheet.
    """

    layout: Layout
    strokes: Sequence[Stroke]
    symbols: Sequence[Group]
    platforms: Sequence[Box]
    milestones: Sequence[Milestone]
    underpasses: Sequence[Underpass]
    enlargement: float = 1.0
    ruler_height: float = ruler.LONG

    @property
    def shapes(self) -> list[Shape]:
        platforms = (Group(scenery.platform(box), tag="platform") for box in self.platforms)
        return [*platforms, *(Group((line,), tag=tag(spot)) for line, spot in self.strokes), *self.symbols]

    @cached_property
    def box(self) -> Box:
        return bounds(self.shapes)


def tag(spot: Spot) -> str:
    return "spot {} {} {}".format(*spot)


class Planner:
    """Makes the symbols of a yard once, so that several layouts can be tried for them."""

    def __init__(self, yard: Yard, style: Style) -> None:
        self._yard = yard
        self._style = style
        self._stops = Stops(yard.arrangement.strands)
        self._symbols = {spot: elements.symbol(yard, spot, style) for spot, _ in yard.track.every(Element)}
        for spot, node in yard.arrangement.strands.graph.node.items():
            self._stops.at[node].shapes += self._symbols[spot]
        self._surroundings = scenery.Surroundings(yard, self._stops, style)
        self._stack = Stack(self._stops, yard.arrangement.heights)

    def levels(self, pitch: float) -> Levels:
        return self._stack.levels(pitch)

    def height(self, levels: Levels) -> float:
        """Returns the most that the plan takes from top to bottom."""
        heights = [levels.of(stop) + side * stop.depth(side) for stop in self._stops.all for side in (-1, 1)]
        heights += (*levels.of_strand.values(), *(y for band in levels.bands.values() for y in band))
        beside = POST_DEPTH * len({post.side for post in self._yard.posts})
        return max(heights) - min(heights) + beside + borders.DEPTH * self._yard.station.has_several_posts

    def spread(self, levels: Levels, slant: float) -> Spread:
        return Spread(self._stops, levels, slant)

    def draw(self, levels: Levels, layout: Layout) -> YardPlan:
        yard = self._yard
        platforms = {
            band: Box(layout.stops[band.start][0], top, layout.stops[band.end][0], bottom)
            for band, (top, bottom) in levels.bands.items()
        }
        layout = straightened(layout, list(platforms.values()), yard.arrangement.strands.passings)
        gaps = list(underpasses(yard, layout))
        strokes = list(
            _strokes(layout, gaps, {spot for detector in yard.detectors for spot in detector.spots})
        )
        groups = [*self._elements(layout), *self._beside_the_track(layout)]
        points = [layout.nodes[spot] for spot, _ in yard.track.every(Point)]
        groups += (Group(joint, tag=d.part) for d in yard.detectors for joint in _joints(d, layout, points))
        groups += _parapets(gaps, groups)
        ink: list[Shape] = [*groups, *(stroke.line for stroke in strokes)]
        ink += (shape for box in platforms.values() for shape in scenery.platform(box))
        houses = []
        for post in yard.posts:
            houses.append(_post(post, layout, ink))
            ink.append(houses[-1])
        clutter = Clutter(ink)
        for band, box in platforms.items():
            groups += _platform_name(self._surroundings.platforms[band].name, box, clutter)
        groups += (*houses, *_captions(yard, layout, gaps, clutter))
        stones = list(_milestones(yard, layout, houses))
        if yard.station.has_several_posts:
            groups += borders.strays(yard, layout, clutter)
            lines, border_stones = borders.borders(
                yard, layout, bounds((*ink, *groups)), clutter, self._style
            )
            groups += lines
            stones += border_stones
        return YardPlan(layout, strokes, groups, list(platforms.values()), stones, gaps)

    def _elements(self, layout: Layout) -> Iterator[Group]:
        track = self._yard.track
        for spot, element in track.every(Element):
            shapes = [*elements.blades(self._yard, spot, layout), *self._symbols[spot]]
            if shapes:
                yield Group(
                    shapes, *layout.nodes[spot], tag=f"{type(element).__name__.lower()} {element.name}"
                )

    def _beside_the_track(self, layout: Layout) -> Iterator[Group]:
        for name, stop in self._surroundings.names.items():
            yield Group(stop.shapes, *layout.stops[stop], tag=f"track {name}")
        for stop, label in self._surroundings.labels.items():
            yield Group(stop.shapes, *layout.stops[stop], tag=f"label {label.text}")


def _parapets(gaps: Sequence[Underpass], others: Sequence[Group]) -> list[Group]:
    """Where a symbol is in the way of a flyover's parapets, the gap in the lower track has to do."""
    parapets = [
        Group(symbols.parapets(gap.at, gap.upper), tag="parapets") for gap in gaps if gap.is_a_flyover
    ]
    clutter = Clutter(others if parapets else ())
    return [group for group in parapets if not clutter.hit(bounds((group,)).grown(0.2))]


def _strokes(layout: Layout, gaps: Sequence[Underpass], insulated: set[Spot]) -> Iterator[Stroke]:
    for edge, part in product(layout.edges, (1, 2, 3)):
        spot = edge._replace(part=part)
        pieces = [layout.path(spot)]
        for x, y in (gap.at for gap in gaps if edge in gap.lower):
            box = Box(x - 2 * symbols.GAP, y - symbols.GAP, x + 2 * symbols.GAP, y + symbols.GAP)
            pieces = [rest for piece in pieces for rest in clip(piece, box, inside=False)]
        pen = symbols.INSULATED if spot in insulated else symbols.TRACK
        yield from (Stroke(Line(piece, pen), spot) for piece in pieces)


def _joints(detector: "Detector", layout: Layout, points: Sequence[XY]) -> Iterator[list[Shape]]:
    """Yields a joint at each loose end of the detector's track, but none inside the symbol of a point."""
    paths = [layout.path(spot) for spot in sorted(detector.spots)]
    ends = [(path[0], path[1]) for path in paths if path[1:]] + [(p[-1], p[-2]) for p in paths if p[1:]]
    met = Counter((round(x, 1), round(y, 1)) for x, y in (*points, *(at for at, _ in ends)))
    for at, towards in ends:
        if met[round(at[0], 1), round(at[1], 1)] == 1 and at != towards:
            yield [symbols.across(at, towards)]


def _post(post: Post, layout: Layout, others: Sequence[Shape]) -> Group:
    """The post stands beyond everything that lies near its kilometre. Its name points into the plan."""
    side = 1 if post.side == "below" else -1
    x = layout.x(post.x)
    is_far_right = x > layout.box.right - layout.box.width / 4
    shapes = symbols.post(f"Post {post.name}", side, way=-1 if is_far_right else 1)
    own = bounds(shapes).grown(15)
    boxes = [bounds((shape,)) for shape in others]
    near = [box for box in boxes if box.left < x + own.right and x + own.left < box.right] or boxes
    y = max(box.bottom for box in near) + 9 if side > 0 else min(box.top for box in near) - 9
    return Group(shapes, x, y, tag="post")


def _platform_name(name: str, box: Box, clutter: Clutter) -> Iterator[Group]:
    words = font.shorten(name, SMALL, box.width - 4)
    for share in (0.5, 0.25, 0.75):
        text = centred(box.left + box.width * share, (box.top + box.bottom) / 2, words, SMALL)
        if words and box.holds(text.box) and not clutter.hit(text.box):
            clutter.add((text,))
            yield Group((text,), tag=f"platform {name}")
            return


def _captions(yard: Yard, layout: Layout, gaps: Sequence[Underpass], clutter: Clutter) -> Iterator[Group]:
    """Yields the names of diamonds, flyovers and insulated rails, each in the nearest free place."""
    track = yard.track
    wanted = [("?", "unexplained crossing", gap.at) for gap in gaps if not gap.is_a_flyover]
    for kind, named in (("crossing", track.crossing_spots), ("flyover", track.flyover_spots)):
        wanted += ((name, f"{kind} {name}", layout.nodes[spots[0]]) for name, spots in named.items())
    for detector in yard.detectors:
        if detector.kind in ("rail", "section") and any(spot.part for spot in detector.spots):
            middle = sorted(detector.spots)[len(detector.spots) // 2]
            wanted.append((detector.name, detector.part, layout.at(middle)))
    for name, caption_tag, at in wanted:
        text = centred(0, 0, font.shorten(name, SMALL, 40), SMALL)
        if place := free_place(text.box, at, clutter):
            caption = Group((text,), *place, tag=caption_tag)
            clutter.add((caption,))
            yield caption


def _milestones(yard: Yard, layout: Layout, houses: Sequence[Group]) -> Iterator[Milestone]:
    track, measure = yard.track, yard.station.measure
    if measure.unit is None:
        return
    for spot, element in track.every(Element):
        if element.reading and not isinstance(element, Branch):
            yield Milestone(*layout.nodes[spot], element.x, element.reading, element.name)
    for post, house in zip(yard.posts, houses, strict=True):
        if post.reading:
            yield Milestone(house.x, house.y, post.x, post.reading, f"post {post.name}")
    for rail in yard.detectors:
        if (metres := rail.x) is not None:
            [spot] = rail.spots
            beside = track[spot].reading
            if reading := measure.reading(metres, beside.series if beside else None):
                yield Milestone(layout.x(metres), layout.at(spot)[1], metres, reading, rail.name, minor=True)
