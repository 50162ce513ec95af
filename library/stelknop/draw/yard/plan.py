"""The yard plan as one drawing, before it is cut into sheets."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise, product
from typing import NamedTuple

from stelknop.design.model import Design, Detector
from stelknop.draw.canvas import font
from stelknop.draw.canvas.clashes import Clutter
from stelknop.draw.canvas.lines import clip, meeting
from stelknop.draw.canvas.shapes import SMALL, XY, Box, Group, Line, Shape, Text, bounds, centred
from stelknop.draw.canvas.style import Style
from stelknop.draw.sheets.terms import automatic
from stelknop.draw.yard import symbols
from stelknop.draw.yard.graph import Graph
from stelknop.draw.yard.layout import Layout, layout
from stelknop.draw.yard.rows import Rows, rows
from stelknop.station.elements import (
    Barrier,
    Branch,
    Buffer,
    Crossing,
    Derailer,
    Element,
    LineEnd,
    Movable,
    Point,
    Rail,
    Signal,
)
from stelknop.station.track import Spot

_LEAST_STRETCH = 0.5


class Stroke(NamedTuple):
    """A piece of track. Unlike a symbol it may be cut where a sheet ends."""

    line: Line
    spot: Spot


class Milestone(NamedTuple):
    x: float
    y: float
    metres: float
    name: str


@dataclass(frozen=True)
class YardPlan:
    """A symbol's tag is its class and name, as in `signal A`. A stroke's tag is `spot RUN AT PART`."""

    layout: Layout
    strokes: Sequence[Stroke]
    symbols: Sequence[Group]
    milestones: Sequence[Milestone]
    bridges: Sequence[XY]

    @property
    def shapes(self) -> list[Shape]:
        return [*(Group((line,), tag=tag(spot)) for line, spot in self.strokes), *self.symbols]

    @cached_property
    def box(self) -> Box:
        return bounds(self.shapes)


def tag(spot: Spot) -> str:
    return "spot {} {} {}".format(*spot)


def plan(
    design: Design,
    style: Style,
    width: float = 0,
    detectors: Sequence[Detector] | None = None,
    tight: bool = False,
) -> YardPlan:
    """The plan is drawn out towards `width` if it is shorter. It shows `detectors`, or else the design's."""
    track, post = design.station.track, design.station.post
    graph = Graph(track)
    levels = rows(graph)
    shown = [d for d in design.detectors if d.kind != "section"] if detectors is None else detectors
    drawn = {spot: _symbol(design, style, spot, graph, levels) for spot, _ in track.every(Element)}
    names = {
        number: symbols.label(style.say("spoor ", "track ") + run.name, 0, -1.5, bold=False)
        for number, run in enumerate(track.runs)
        if run.name is not None
    }
    places = _fitted(partial(layout, graph, levels, drawn, names, tight=tight), width)
    bridges = list(_bridges(places))
    strokes = list(_strokes(places, bridges, {spot for detector in shown for spot in detector.spots}))
    groups = [
        Group(shapes, *places.nodes[spot], tag=f"{type(track[spot]).__name__.lower()} {track[spot].name}")
        for spot, shapes in drawn.items()
        if shapes
    ]
    groups += (
        Group(shapes, *places.names[run], tag=f"track {track.runs[run].name}")
        for run, shapes in names.items()
    )
    groups += _parapets(bridges, Clutter(groups))
    points = [places.nodes[spot] for spot, _ in track.every(Point)]
    groups += (Group(joints, tag=d.part) for d in shown for joints in _joints(d, places, points))
    groups.append(house := _post(design, places, [*groups, *(stroke.line for stroke in strokes)]))
    groups += _captions(design, places, shown, Clutter((*groups, *(stroke.line for stroke in strokes))))
    stones = [
        Milestone(*places.nodes[spot], element.x, element.name)
        for spot, element in track.every(Element)
        if not isinstance(element, Branch)
    ]
    stones.append(Milestone(house.x, house.y, post.x, f"post {post.name}"))
    return YardPlan(places, strokes, groups, stones, [at for _, at, _ in bridges])


def _fitted(stretched: Callable[[float], Layout], width: float) -> Layout:
    best = stretched(_LEAST_STRETCH)
    low, high = _LEAST_STRETCH, 10.0
    for _ in range(7):
        if best.width > 0.97 * width:
            break
        tried = stretched(stretch := math.sqrt(low * high))
        best, low, high = (tried, stretch, high) if tried.width <= width else (best, low, stretch)
    return best


def _symbol(design: Design, style: Style, spot: Spot, graph: Graph, levels: Rows) -> list[Shape]:
    track = design.station.track
    element, outward = track[spot], 1 if spot.at else -1
    match element:
        case Signal(name=name) if name in automatic(design):
            return symbols.light_signal(element)
        case Signal():
            return symbols.semaphore(element, design.arms_on.get(element.name, ()))
        case Point(name=name, slip=twin):
            side, way = _side(name, graph, levels), track.diverges(name)
            curves = symbols.slip(side, _side(twin, graph, levels)) if twin and way < 0 else []
            return [*symbols.point(name, way, side, badge(design, element), slip=bool(twin)), *curves]
        case Derailer():
            return symbols.derailer(element.name, badge(design, element))
        case Rail():
            return [*symbols.rail(3), *symbols.label(element.name, 0, -1.6, bold=False)]
        case Buffer():
            return symbols.buffer(element.name, outward)
        case LineEnd():
            return _line_end(design, style, element, outward)
        case Barrier():
            return symbols.barrier(element.name)
        case Crossing():
            return symbols.diamond() if track.shared(spot) == spot else []
        case Branch():
            return []
    return symbols.marker(element.name)


def badge(design: Design, movable: Movable) -> symbols.Badge:
    insulated = any(knob.insulated and movable.name in knob.works for knob in design.frame.knobs)
    return "insulated" if insulated else movable.lock


def _side(point: str, graph: Graph, levels: Rows) -> int:
    """The side of its track on which the point's branch leaves."""
    branch = graph.track.branch_spots[point]
    onward = Spot(branch.run, branch.at + graph.track.diverges(point))
    row = levels.of_edge.get(min(branch, onward), levels.of_node[graph.node[onward]])
    return 1 if row > levels.of_node[graph.node[branch]] else -1


def _line_end(design: Design, style: Style, end: LineEnd, way: int) -> list[Shape]:
    line = design.station.lines[end.name]
    block = {"none": "", "automatic": style.say("automatisch blok", "automatic block")}
    name = f"{end.name}: {line.to}" if line.to else end.name
    return symbols.line_end(name, block.get(line.block, f"Blokstelsel {line.block}"), way, end.traffic)


def _bridges(places: Layout) -> Iterator[tuple[Spot, XY, XY]]:
    """Where an edge passes under another without a diamond, with the direction of the upper one."""
    segments = sorted((a, b, edge) for edge, points in places.edges.items() for a, b in pairwise(points))
    nodes = {(round(x, 1), round(y, 1)) for x, y in places.nodes.values()}
    for n, (a, b, edge) in enumerate(segments):
        for c, d, other in segments[n + 1 :]:
            if c[0] > b[0] + 0.01:
                break
            at = meeting(a, b, c, d) if edge != other else None
            if at and (key := (round(at[0], 1), round(at[1], 1))) not in nodes:
                nodes.add(key)
                steep = abs(b[1] - a[1]) * (d[0] - c[0]) > abs(d[1] - c[1]) * (b[0] - a[0])
                under, (start, end) = (edge, (c, d)) if steep else (other, (a, b))
                yield under, at, (end[0] - start[0], end[1] - start[1])


def _parapets(bridges: list[tuple[Spot, XY, XY]], clutter: Clutter) -> list[Group]:
    """Where a symbol is in the way, the gap in the lower track has to do."""
    parapets = (Group(symbols.bridge(at, direction), tag="bridge") for _, at, direction in bridges)
    return [group for group in parapets if not clutter.hit(bounds((group,)).grown(0.2))]


def _strokes(places: Layout, bridges: list[tuple[Spot, XY, XY]], insulated: set[Spot]) -> Iterator[Stroke]:
    for edge, part in product(places.edges, (1, 2, 3)):
        spot = edge._replace(part=part)
        pieces = [places.path(spot)]
        for x, y in (at for under, at, _ in bridges if under == edge):
            gap = Box(x, y, x, y).grown(symbols.BRIDGE)
            pieces = [rest for piece in pieces for rest in clip(piece, gap, inside=False)]
        pen = symbols.INSULATED if spot in insulated else symbols.TRACK
        yield from (Stroke(Line(piece, pen), spot) for piece in pieces)


def _joints(detector: Detector, places: Layout, points: Sequence[XY]) -> Iterator[list[Shape]]:
    """A joint at each loose end of the detector's track, but none inside the symbol of a point."""
    paths = [places.path(spot) for spot in sorted(detector.spots)]
    ends = [(path[0], path[1]) for path in paths if path[1:]] + [(p[-1], p[-2]) for p in paths if p[1:]]
    met = Counter((round(x, 1), round(y, 1)) for x, y in (*points, *(at for at, _ in ends)))
    for at, towards in ends:
        if met[round(at[0], 1), round(at[1], 1)] == 1 and at != towards:
            yield [symbols.across(at, towards)]


def _post(design: Design, places: Layout, others: list[Shape]) -> Group:
    """The post stands beyond everything that lies near its kilometre."""
    post = design.station.post
    side, x = 1 if post.side == "below" else -1, places.x(post.x)
    shapes = symbols.post(f"Post {post.name}", side)
    own = bounds(shapes).grown(15)
    boxes = [bounds((shape,)) for shape in others]
    near = [box for box in boxes if box.left < x + own.right and x + own.left < box.right] or boxes
    y = max(box.bottom for box in near) + 9 if side > 0 else min(box.top for box in near) - 9
    return Group(shapes, x, y, tag="post")


def _captions(design: Design, places: Layout, shown: Sequence[Detector], clutter: Clutter) -> Iterator[Group]:
    """The names of diamonds and insulated rails, each in the nearest free place."""
    track = design.station.track
    wanted = [(name, f"crossing {name}", spots[:1]) for name, spots in track.crossing_spots.items()]
    unnamed = (d for d in shown if d.kind in ("rail", "section") and any(spot.part for spot in d.spots))
    wanted += ((detector.name, detector.part, sorted(detector.spots)) for detector in unnamed)
    for name, label_tag, spots in wanted:
        x, y = places.at(spots[len(spots) // 2])
        words = font.shorten(name, SMALL, 40)
        reach = font.width(words, SMALL) / 2
        offsets = product((0, *(way * (reach + d) for d in (-2, 1, 4.5, 8) for way in (1, -1))), _HEIGHTS)
        near = sorted(offsets, key=lambda o: math.hypot(max(0, abs(o[0]) - reach), o[1]) + abs(o[0]) / 9)
        texts: Iterator[Text] = (centred(x + dx, y + dy, words, SMALL) for dx, dy in near)
        if text := next((text for text in texts if not clutter.hit(_spaced(text.box))), None):
            clutter.add((text,))
            yield Group((text,), tag=label_tag)


def _spaced(box: Box) -> Box:
    """With more than a space on each side, so that two names do not read as one."""
    return Box(box.left - 1.5, box.top - 0.5, box.right + 1.5, box.bottom + 0.5)


_HEIGHTS = (0.0, -3.2, 3.2, -4.5, 4.5, -6.5, 6.5, -8.5, 8.5, -11.0, 11.0)
