"""Writes each run as a row, with the points, ends, signals and derailers that the map has on it."""

from collections import Counter
from collections.abc import Iterator

from stelknop.maps import tags
from stelknop.maps.axis import Axis
from stelknop.maps.course import Mark
from stelknop.maps.draft import Draft, Entry, Kind, Row, Thing
from stelknop.maps.guesses import Guess
from stelknop.maps.layout import Layout, Run, far_joint
from stelknop.maps.network import Joint, Shape
from stelknop.maps.tags import SignalKind
from stelknop.station.elements import Way

_OPEN_LINE = 400  # The metres beyond the last points from which a signal is on the open line.


def make_rows(layout: Layout) -> Draft:
    maker = _Maker(layout, Axis(layout))
    rows = [maker.row(run) for run in layout.runs]
    for row in rows:
        _settle_signals(row)
        for way in Way:
            _settle_end(row, way, is_main_track=row.run is maker.axis.run)
    return Draft(layout, maker.axis, rows)


class _Maker:
    def __init__(self, layout: Layout, axis: Axis) -> None:
        self.layout = layout
        self.axis = axis
        junctions = [joint for joint in layout.joints if not joint.shape.is_end]
        self._joints_at_node = Counter(joint.node.id for joint in junctions if joint.node)
        self._things = {joint: self._junction(joint) for joint in junctions}

    def row(self, run: Run) -> Row:
        entries = [self._end(run, Way.LEFT)]
        for stretch in run:
            for mark in stretch.course.marks:
                if thing := _beside_the_track(mark):
                    entries.append(Entry(thing, self.axis.x_on(stretch, mark.along), stretch=stretch))
            if stretch is not run[-1]:
                joint = stretch.end.joint
                entries.append(Entry(self._things[joint], self.axis.x[joint], joint))
        return Row(run, [*entries, self._end(run, Way.RIGHT)])

    def _end(self, run: Run, way: Way) -> Entry:
        joint = far_joint(run[-1 if way is Way.RIGHT else 0], way)
        if joint.shape.is_end:
            thing = Thing(Kind.BUFFER if joint.shape is Shape.BUFFER else Kind.LINE, joint.node, way=way)
        else:
            point = self._things[joint]
            thing = Thing(Kind.BRANCH, of=point.halves[way is Way.LEFT] if point.halves else point)
        return Entry(thing, self.axis.x[joint], joint)

    def _junction(self, joint: Joint) -> Thing:
        node = joint.node
        if node is None:
            return Thing(Kind.FLYOVER) if joint.shape is Shape.FLYOVER else _diamond(joint)
        if joint.shape is Shape.DIAMOND:
            return _diamond(joint)
        thing = Thing(Kind.POINT, node, is_by_hand=tags.is_worked_by_hand(node.tags))
        if joint.shape is Shape.SLIP:
            self._make_slip(thing, joint, node.tags.get("railway:switch"))
        if self._joints_at_node[node.id] > 1:
            thing.guesses.append(Guess.SEVERAL_POINTS)
        if node.tags.get("railway") != "switch":
            thing.guesses.append(Guess.UNTAGGED_POINT)
        if joint in self.layout.by_angle:
            thing.guesses.append(Guess.NORMAL_LEG)
        return thing

    def _make_slip(self, thing: Thing, joint: Joint, tagged_as: str | None) -> None:
        thing.kind = Kind.SLIP
        thing.halves = (Thing(Kind.POINT, thing.node), Thing(Kind.POINT, thing.node))
        if tagged_as == "single_slip":
            branches = self.layout.branches(joint)
            thing.way = min(Way, key=lambda way: branches[way].course.use)
            thing.guesses.append(Guess.CURVE)
        elif tagged_as != "double_slip":
            thing.guesses.append(Guess.DOUBLE_SLIP)


def _diamond(joint: Joint) -> Thing:
    is_tagged = joint.node is not None and joint.node.tags.get("railway") == "railway_crossing"
    return Thing(Kind.CROSSING, joint.node, guesses=[] if is_tagged else [Guess.DIAMOND])


def _beside_the_track(mark: Mark) -> Thing | None:
    node = mark.node
    if node.tags.get("railway") == "derail":
        return Thing(Kind.DERAILER, node, is_by_hand=tags.is_worked_by_hand(node.tags))
    kind = tags.signal_kind(node.tags)
    if tags.is_main_signal(node.tags) or (kind and mark.facing):
        return Thing(Kind.SIGNAL, node, signal=kind, way=Way(mark.facing) if mark.facing else None)
    return None


def _settle_signals(row: Row) -> None:
    """Gives a way and a kind to each main signal for which the map has none."""
    signals = [entry for entry in row.entries if entry.thing.kind is Kind.SIGNAL]
    junctions = [entry.x for entry in row.entries if entry.is_junction] or [row.entries[-1].x]
    for entry in signals:
        if entry.thing.way is None:
            nearest = min((x - entry.x for x in junctions), key=abs)
            entry.thing.way = Way.RIGHT if nearest > 0 else Way.LEFT
            entry.thing.guesses.append(Guess.FACING)
    unknown = [entry for entry in signals if entry.thing.signal is None]
    for entry in unknown:
        entry.thing.signal = SignalKind.STARTER
        entry.thing.guesses.append(Guess.FUNCTION)
    for way in Way:
        for entry, kind in _kinds_on_the_line(row, way):
            if entry in unknown:
                entry.thing.signal = kind


def _kinds_on_the_line(row: Row, way: Way) -> Iterator[tuple[Entry, SignalKind]]:
    """Yields the main signals between a line end and the first points that cannot be starters."""
    if row.end(way).thing.kind is not Kind.LINE:
        return
    tail = row.tail(way)
    incoming = [entry for entry in tail if entry.thing.is_main_signal(way.back)]
    yield from ((entry, SignalKind.BLOCK) for entry in incoming[:-1])
    yield from ((entry, SignalKind.HOME) for entry in incoming[-1:])
    for entry in tail:
        if entry.thing.is_main_signal(way) and abs(entry.x - tail[-1].x) > _OPEN_LINE:
            yield entry, SignalKind.BLOCK


def _settle_end(row: Row, way: Way, is_main_track: bool) -> None:
    """Decides whether an open end is a line, a buffer or the edge of a yard."""
    end = row.end(way)
    if end.thing.kind is not Kind.LINE or end.joint is None:
        return
    shape = end.joint.shape
    course = row.last_stretch(way).course
    is_signalled = any(entry.thing.is_main_signal(way.back) for entry in row.tail(way))
    is_a_line = course.use.is_line or (is_main_track and shape is Shape.RIM)
    if shape is Shape.CUT:
        end.thing.guesses.append(Guess.CUT)
    if shape is Shape.LOOSE_END:
        end.thing.kind = Kind.LINE if is_a_line else Kind.BUFFER
        end.thing.guesses.append(Guess.LINE if is_a_line else Guess.BUFFER)
    elif not is_a_line and not is_signalled:
        end.thing.kind = Kind.BOUNDARY
        end.thing.guesses.append(Guess.YARD)
