"""The yard plan of the sheets, with the places of what moves on it."""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import groupby

from stelknop.circuits import names
from stelknop.draw.canvas import font
from stelknop.draw.canvas.shapes import XY, Group, Line, Polygon, Shape
from stelknop.draw.canvas.svg import markup
from stelknop.draw.sheets.terms import automatic
from stelknop.draw.yard import symbols
from stelknop.draw.yard.layout import Layout
from stelknop.draw.yard.plan import YardPlan
from stelknop.publish.live.export import Export, Json
from stelknop.station.elements import Barrier, Derailer, Point
from stelknop.station.track import Spot
from stelknop.verify.logic import views


class YardView:
    def __init__(self, export: Export, plan: YardPlan) -> None:
        self.export, self.design = export, export.machine.design
        self.track = self.design.station.track
        self.plan = plan
        self.layout = self.plan.layout
        self.path = cache(partial(_rounded, self.layout))

    def markup(self) -> str:
        return markup(self.plan.shapes, self.plan.box.grown(3))

    def as_json(self) -> Json:
        points = self.track.every(Point)
        return {
            "arms": list(self._arms()),
            "blades": [self._blades(spot, point) for spot, point in points if not point.clamped],
            "marks": list(self._marks()),
            "idle": [self.export.shows(views.route(route), "0") for route in self.design.routes],
            "fouled": list(self._fouled()),
            "targets": list(self._targets()),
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
                    found = {"tag": font.clean(tag), "kind": signal.kind}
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

    def _line(self, spots: Sequence[Spot], way: int) -> list[XY]:
        return [point for point, _ in groupby(point for spot in spots for point in self.path(spot)[::way])]

    def line(self, spots: Sequence[Spot], way: int) -> list[XY]:
        """Returns the line on the plan along these spots."""
        return _straightened(self._line(spots, way))

    def _targets(self) -> Iterator[Json]:
        """Yields what can be clicked on the plan: each signal, point and derailer."""
        design = self.design
        for name in design.arms_on:
            spot = self.track.signal_spots[name]
            main = next((distant.main for distant in design.distants if distant.signal == name), name)
            yield {"tag": font.clean(f"signal {name}"), "at": _xy(self.layout.at(spot)), "signal": main}
        for name, unit in design.units.items():
            spot = self.track.movable_spots[name]
            kind = "derailer" if isinstance(self.track[spot], Derailer) else "point"
            yield {"tag": font.clean(f"{kind} {name}"), "at": _xy(self.layout.at(spot)), "unit": unit.name}

    def _fouled(self) -> Iterator[Json]:
        """Yields the watched tracks, on which something may stand that no route has brought."""
        for berth in (berth for berth in self.design.instrument.berths if berth.arrivals):
            route = self.design.routes[berth.arrivals[0]]
            occupied = self.export.shows(views.track(berth.track), "occupied")
            yield {"at": self.line(route.spots, route.way)[-1], "way": route.way, "when": occupied}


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
