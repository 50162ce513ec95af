"""The yard plan of the sheets, with the places of what moves on it."""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, groupby

from stelknop.circuits import names
from stelknop.design.model import Route
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import XY, Group, Line, Polygon, Shape
from stelknop.draw.canvas.svg import markup
from stelknop.draw.sheets.terms import automatic
from stelknop.draw.yard import symbols
from stelknop.draw.yard.layout import Layout
from stelknop.draw.yard.plan import YardPlan
from stelknop.publish.live.export import Export, Json
from stelknop.station.elements import Barrier, Derailer, LineEnd, Point
from stelknop.station.track import Spot
from stelknop.verify.logic import views
from stelknop.verify.logic.conditions import Expr, any_of


class YardView:
    def __init__(self, export: Export, plan: YardPlan) -> None:
        self.export, self.design = export, export.machine.design
        self.track = self.design.station.track
        self.plan = plan
        self.layout = self.plan.layout
        self._path = cache(partial(_rounded, self.layout))
        self.trains = export.machine.world.trains

    def markup(self) -> str:
        return markup(self.plan.shapes, self.plan.box.grown(3))

    def as_json(self) -> Json:
        points = self.track.every(Point)
        return {
            "arms": list(self._arms()),
            "blades": [self._blades(spot, point) for spot, point in points if not point.clamped],
            "marks": list(self._marks()),
            "routes": [self._route(route) for route in self.design.routes.values()],
            "waiting": list(self._waiting()),
            "sections": list(self._sections()),
        }

    def _arms(self) -> Iterator[Json]:
        """How an arm turns is read from its symbol, drawn at danger and at clear."""
        for name, arms in self.design.arms_on.items():
            signal = self.track.signals[name]
            at_rest = _tagged(symbols.semaphore(signal, arms))
            raised = _tagged(symbols.semaphore(signal, arms, [arm.name for arm in arms]))
            for tag in (names.arm(arm.name) for arm in arms):
                if tag in at_rest:
                    pivot, angle = _turn(at_rest[tag], raised[tag])
                    found = {"tag": font.clean(tag), "kind": signal.kind, "signal": name}
                    yield found | {
                        "pivot": _xy(pivot),
                        "angle": angle,
                        "when": self.export.shows(tag, "clear"),
                    }

    def _blades(self, spot: Spot, point: Point) -> Json:
        at, angles = self.layout.nodes[spot], []
        for step in self.track.steps(spot, self.track.diverges(point.name)):
            line = self._line(step.over[:1], self.track.diverges(point.name))
            angles.append(math.degrees(math.atan2(line[1][1] - at[1], line[1][0] - at[0])))
        swing = (angles[1] - angles[0] + 180) % 360 - 180
        lies = [self.export.shows(names.blades(point.name), word) for word in ("normal", "reverse")]
        return {"at": _xy(at), "angles": [round(angles[0]), round(angles[0] + swing)], "lies": lies}

    def _marks(self) -> Iterator[Json]:
        """Symbols that only change colour."""
        shows = self.export.machine.shows
        marks = [
            (f"derailer {d.name}", names.blades(d.name), "reverse") for _, d in self.track.every(Derailer)
        ]
        marks += (
            (f"barrier {b.name}", names.barrier(b.name), "closed") for _, b in self.track.every(Barrier)
        )
        for tag, name, word in marks:
            if name in shows:
                yield {"tag": font.clean(tag), "look": "worked", "when": self.export.shows(name, word)}
        for signal in automatic(self.design):
            for colour, lit in shows.get(views.automatic_signal(signal), {}).items():
                yield {"tag": font.clean(f"light {signal}"), "look": colour, "when": self.export.term(lit)}

    def _sections(self) -> Iterator[Json]:
        """Each section of the open line, with the condition that a train of that line is in it."""
        plan, shows = self.design.atb, self.export.machine.shows
        if plan is None:
            return
        for name, section in plan.sections.items():
            if trains := [block.name for block in plan.passing(name) if not block.route]:
                running = any_of(self.trains[train].running for train in trains)
                yield {
                    "lines": [self._line([spot], 1) for spot in sorted(section.spots) if spot.part],
                    "when": self.export.term(running & shows[section.part]["occupied"]),
                }

    def _line(self, spots: Sequence[Spot], way: int) -> list[XY]:
        return [point for point, _ in groupby(point for spot in spots for point in self._path(spot)[::way])]

    def _route(self, route: Route) -> Json:
        """Each stretch has its start and end along the line, and the condition that the train covers it."""
        pieces = map(self._path, route.spots)
        reached = [0.0, *accumulate(sum(map(math.dist, line, line[1:])) for line in pieces)]
        stretches = [
            [round(reached[spots.start], 1), round(reached[spots.stop], 1), self.export.term(covers)]
            for spots, covers in self._stretches(route)
        ]
        return {
            "line": _straightened(self._line(route.spots, route.way)),
            "idle": self.export.shows(views.route(route.name), "0"),
            "stretches": stretches,
        }

    def _stretches(self, route: Route) -> Iterator[tuple[range, Expr]]:
        """The machine's stretches, and the gaps in which a short train can be wholly."""
        train = self.trains[route.name]
        for number, stretch in enumerate(train.stretches):
            yield stretch.places, train.covers(number, number)
            if stretch.gap and number < len(train.tail):
                gap = range(stretch.places.stop, train.stretches[number + 1].places.start)
                yield gap, train.tail[number] & ~train.head[number + 1]

    def _waiting(self) -> Iterator[Json]:
        """Trains that are on no route. `at` is the head."""
        instrument, routes = self.design.instrument, self.design.routes
        for flow in (flow for flow in instrument.flows if flow.routes):
            route = routes[flow.routes[0]]
            spot = self.track.signal_spots[route.signal.name] if flow.inward else route.spots[-1]
            if not flow.inward and not isinstance(route.end, LineEnd):
                spot = self._line_end(flow.line, route.way) or spot
            name = views.block(flow.line, inward=flow.inward)
            when = self.export.machine.shows[name]["occupied"]
            for other in () if flow.inward else flow.routes:
                when &= ~self.trains[other].present
            yield {"at": _xy(self.layout.at(spot)), "way": route.way, "when": self.export.term(when)}
        for berth in (berth for berth in instrument.berths if berth.arrivals):
            route = routes[berth.arrivals[0]]
            when_there = self.export.shows(views.track(berth.track), "occupied")
            yield {"at": _xy(self.layout.at(route.spots[-1])), "way": route.way, "when": when_there}

    def _line_end(self, line: str, way: int) -> Spot | None:
        ends = ((spot, end) for spot, end in self.track.every(LineEnd) if end.name == line)
        return next((spot for spot, end in ends if end.traffic != "in" and bool(spot.at) == (way > 0)), None)


def _xy(point: XY) -> XY:
    return round(point[0], 1), round(point[1], 1)


def _rounded(layout: Layout, spot: Spot) -> list[XY]:
    return [_xy(point) for point in layout.path(spot)]


def _straightened(points: list[XY]) -> list[XY]:
    """Without the points that lie inside a level length."""
    last = len(points) - 1
    return [
        p for n, p in enumerate(points) if n in (0, last) or not points[n - 1][1] == p[1] == points[n + 1][1]
    ]


def _tagged(shapes: Sequence[Shape]) -> dict[str, Sequence[XY]]:
    """The points of the first figure in each group."""
    firsts = ((shape.tag, shape.shapes[0]) for shape in shapes if isinstance(shape, Group) and shape.shapes)
    return {tag: figure.points for tag, figure in firsts if isinstance(figure, Line | Polygon)}


def _turn(before: Sequence[XY], after: Sequence[XY]) -> tuple[XY, int]:
    """The pivot and the angle of the turn that takes one figure to the other."""
    a, b, c, d = (complex(*point) for point in (*before[:2], *after[:2]))
    turn = (d - c) / (b - a)
    angle = round(math.degrees(cmath.phase(turn)))
    pivot = (c - turn * a) / (1 - turn) if angle else a
    return (pivot.real, pivot.imag), angle
