"""Chooses the symbol of each element of the track."""

from stelknop.draw.canvas.shapes import XY, Shape
from stelknop.draw.canvas.style import Style
from stelknop.draw.yard import symbols
from stelknop.draw.yard.layout import Layout
from stelknop.draw.yard.subject import Yard
from stelknop.station.atb import Aki, Bridge
from stelknop.station.elements import (
    Barrier,
    Boundary,
    Branch,
    Buffer,
    Crossing,
    Derailer,
    Flyover,
    LineEnd,
    Point,
    Rail,
    Signal,
    Way,
)
from stelknop.station.salvage import LooseEnd, Unread
from stelknop.station.track import Spot


def symbol(yard: Yard, spot: Spot, style: Style) -> list[Shape]:
    """Returns what is drawn for an element about 0, 0, whatever the slants at its place turn out to be."""
    track = yard.track
    element = track[spot]
    outward = 1 if spot.at else -1
    match element:
        case Signal(name=name) if name in yard.automatic:
            return symbols.light_signal(element)
        case Signal():
            return symbols.semaphore(element, yard.arms_on.get(element.name, ()))
        case Point(name=name, slip=twin):
            side = _side_of_branch(yard, spot)
            return symbols.point_name(name, track.diverges(name), side, yard.badge(element), slip=bool(twin))
        case Derailer():
            return symbols.derailer(element.name, yard.badge(element))
        case Rail():
            return [*symbols.rail(3), *symbols.label(element.name, 0, -1.6, bold=False)]
        case Buffer():
            return symbols.buffer(element.name, outward)
        case LineEnd():
            return _line_end(yard, element, outward, style)
        case Boundary():
            return symbols.boundary(element.name, element.yard)
        case Barrier():
            return symbols.barrier(_name_of_road(yard, spot))
        case Aki():
            return symbols.aki(_name_of_road(yard, spot))
        case Bridge():
            return symbols.bridge(element.name)
        case LooseEnd():
            return symbols.loose_end(element.name, outward)
        case Unread():
            return symbols.unread(element.name)
        case Crossing():
            return symbols.diamond() if track.shared(spot) == spot else []
        case Branch() | Flyover():
            return []
    return symbols.marker(element.name)


def blades(yard: Yard, spot: Spot, layout: Layout) -> list[Shape]:
    """Returns the wedge between the legs of a point, and the curved roads of a slip, about 0, 0."""
    point = yard.track[spot]
    if not isinstance(point, Point):
        return []
    own = _branch_direction(yard, point.name, layout)
    shapes = symbols.wedge(own, yard.badge(point))
    if point.slip and yard.track.diverges(point.name) is Way.LEFT:
        shapes += symbols.slip(own, _branch_direction(yard, point.slip, layout), point.curve)
    return shapes


def _branch_direction(yard: Yard, point: str, layout: Layout) -> XY:
    """Returns the first straight piece of a point's branch, as a step from the point."""
    branch = yard.track.branch_spots[point]
    way = yard.track.diverges(point)
    edge = branch if way is Way.RIGHT else branch._replace(at=branch.at - 1)
    (x0, y0), (x1, y1) = layout.edges[edge][::way][:2]
    return x1 - x0, y1 - y0


def _side_of_branch(yard: Yard, point: Spot) -> int:
    strands, heights = yard.arrangement.strands, yard.arrangement.heights
    branch = yard.track.branch_spots[yard.track[point].name]
    own = strands.of_run[branch.run][-1 if branch.at else 0]
    return 1 if heights[own] > heights[strands.host[strands.graph.node[point]]] else -1


def _name_of_road(yard: Yard, spot: Spot) -> str:
    """A level crossing over several tracks has its name at the top one only."""
    road = yard.track[spot]
    strands, heights = yard.arrangement.strands, yard.arrangement.heights
    same = (
        other for other, each in yard.track.every(type(road)) if (each.name, each.x) == (road.name, road.x)
    )
    return road.name if spot == min(same, key=lambda other: heights[strands.host[other]]) else ""


def _line_end(yard: Yard, end: LineEnd, way: int, style: Style) -> list[Shape]:
    line = yard.station.lines[end.name]
    block = {"none": "", "automatic": style.say("automatisch blok", "automatic block")}
    name = f"{end.name}: {line.to}" if line.to else end.name
    return symbols.line_end(name, block.get(line.block, f"Blokstelsel {line.block}"), way, end.traffic)
