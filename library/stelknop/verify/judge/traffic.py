"""Every train that the station can have, and the track that each occupies."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import takewhile

from stelknop.station.elements import Element, LineEnd, Signal, Way
from stelknop.station.model import Station
from stelknop.station.posts import PostName
from stelknop.station.track import Spot
from stelknop.verify.judge.apparatus import Apparatus, Receiving, Sending, ShownArm
from stelknop.verify.judge.courses import Course, Start, entrances, open_line_course, route_course
from stelknop.verify.judge.lines import BlockIn, BlockOut, scope_of, watched_tracks
from stelknop.verify.judge.trains import Train, watchers
from stelknop.verify.logic import views
from stelknop.verify.logic.conditions import TRUE, Expr, all_of, any_of
from stelknop.verify.logic.events import Scope
from stelknop.verify.logic.model import Model

# What stands in for an instrument that a line with block working should have, and does not.
_NO_RECEIVING = Receiving(released=TRUE, given_back=TRUE)
_NO_SENDING = Sending(blocked=(), once=False, arm_falls=True)


class Traffic:
    """Declares the bits of the trains. It adds no event.

    `trains` has the train of each course by name: first the `routes`, then those of the `open_line`.
    `approaches` has, for each line whose trains meet a signal first, the course up to that signal.
    `occupied` says when a vehicle stands on each sensor.
    """

    def __init__(self, model: Model, station: Station, apparatus: Apparatus) -> None:
        self.model = model
        self.station = station
        self.track = station.track
        self.apparatus = apparatus
        self.hints = {hint.name: hint for hint in apparatus.routes}
        self.entrances = list(entrances(self.track))
        self.approaches: dict[str, Course] = {}
        self._watching = watchers(apparatus.sensors)
        self.routes = [self._train(route_course(station, hint)) for hint in apparatus.routes]
        self.open_line = [self._train(course) for course in self._open_line_courses()]
        self.trains = {train.name: train for train in (*self.routes, *self.open_line)}
        self.starting_at: dict[Spot, list[Train]] = {}
        self.ending_at: dict[Spot, list[Train]] = {}
        for train in self.trains.values():
            self.starting_at.setdefault(train.course.entry_spot, []).append(train)
            self.ending_at.setdefault(train.course.exit_spot, []).append(train)
        for train in self.trains.values():
            self._link_back(train)
        self.blocks_in = {block.line: block for block in self._blocks_in()}
        self.blocks_out = {block.line: block for block in self._blocks_out()}
        self.watched = list(watched_tracks(model, station, self.routes))
        self.occupied = self._occupancy()
        self._show()

    def _train(self, course: Course) -> Train:
        return Train(self.model, self.track, course, self._watching)

    def _open_line_courses(self) -> Iterator[Course]:
        """A train on an approach has a position only where that could matter: at a sensor or a point."""
        taken = set(self.hints)
        for entrance in self.entrances:
            if entrance.signalled:
                course = open_line_course(self.track, entrance.spot, entrance.way, taken)
                self.approaches[entrance.end.name] = course
                if course.points or any(spot in self._watching for spot in course.spots):
                    taken.add(course.name)
                    yield course
        for signal in self.apparatus.lamps:
            if isinstance(signal, Signal):
                spot = self.track.signal_spots[signal.name]
                course = open_line_course(self.track, spot, signal.facing, taken)
                taken.add(course.name)
                yield course

    def _link_back(self, train: Train) -> None:
        course = train.course
        if course.start is Start.LINE:
            beyond = self.apparatus.beyond.get(course.entry.name)
            if beyond and beyond.both_ways:
                train.reaches_back = beyond.occupied
        elif self.reached_from(train):
            train.reaches_back = self.model.bit(f"train {train.name} reaches back")

    def reached_from(self, train: Train) -> list[Train]:
        """Returns the trains that can run on into this one's course while their tail stays behind.

        From one route onto the next, a train is two trains to the model: one that stops, and one that starts.
        """
        return [
            other for other in self.before(train) if not (train.course.is_route and other.course.is_route)
        ]

    def onward(self, train: Train) -> list[Train]:
        """Returns the trains of the courses that start at the signal where this one ends."""
        if isinstance(train.course.exit, LineEnd):
            return []
        return self.starting_at.get(train.course.exit_spot, [])

    def has_run_on(self, train: Train) -> Expr:
        """Returns the condition that the train's head is beyond the signal at the end of its course."""
        return any_of(ahead.reaches_back for ahead in self.onward(train) if train in self.reached_from(ahead))

    def _blocks_in(self) -> Iterator[BlockIn]:
        for entrance in self.entrances:
            line = entrance.end.name
            routes = [train for train in self.routes if train.course.entry.name in entrance.first_signals]
            instrument = self.apparatus.receiving.get(line)
            can_have_one = len(entrance.first_signals) == 1
            if self.has_block_working(line) and routes and (instrument or can_have_one):
                yield BlockIn(self.model, entrance, routes, instrument or _NO_RECEIVING)

    def _blocks_out(self) -> Iterator[BlockOut]:
        leaving: dict[str, list[Train]] = {}
        for train in self.routes:
            line = train.course.line_out
            if line and self.has_block_working(line) and not train.course.is_shunt:
                leaving.setdefault(line, []).append(train)
        for line, routes in leaving.items():
            yield BlockOut(self.model, line, routes, self.apparatus.sending.get(line, _NO_SENDING))

    def area_of(self, spot: Spot) -> PostName:
        return self.station.areas.at(self.track.x(spot))

    def post_of(self, train: Train) -> PostName:
        """Returns the post that works the signal of a route."""
        return self.station.areas.of(self.track.signals[train.course.entry.name])

    def has_block_working(self, line: str) -> bool:
        return self.station.lines[line].block in ("III", "A")

    def is_automatic_block(self, course: Course) -> bool:
        """Whether the track from a main signal to the course's end is a block that track circuits guard."""
        if course.is_shunt or not self.station.atb:
            return False
        if line := course.line_out:
            return self.station.lines[line].block == "automatic"
        if course.start is Start.LAMPS or course.exit in self.apparatus.lamps:
            return True
        ways_in = self._block_signals_of_automatic_lines
        comes_in = ways_in.get(course.entry) is course.way and isinstance(course.exit, Signal)
        return comes_in or course.exit in ways_in

    @cached_property
    def _block_signals_of_automatic_lines(self) -> Mapping[Element, Way]:
        """The block signals between such a line's end and the station, worked or not, with the way in."""
        found: dict[Element, Way] = {}
        for spot, end in self.track.every(LineEnd):
            if self.station.lines[end.name].block == "automatic":
                way_in = Way.RIGHT if spot.at == 0 else Way.LEFT
                elements = self.track.runs[spot.run].elements[::way_in]
                mains = (signal for signal in elements if isinstance(signal, Signal) and signal.main)
                for signal in takewhile(lambda signal: signal.kind == "block", mains):
                    found[signal] = way_in
        return found

    def _occupancy(self) -> dict[str, Expr]:
        vehicles: dict[str, list[Expr]] = {sensor.part: [] for sensor in self.apparatus.sensors}
        for train in self.trains.values():
            for number, stretch in enumerate(train.stretches):
                for sensor in stretch.sensors:
                    vehicles[sensor.part].append(train.covers(number, number))
        for track in self.watched:
            stops = {train.course.spots[-1] for train in track.stoppers}
            for sensor in self.apparatus.sensors:
                if sensor.kind == "track" and stops and stops <= sensor.spots:
                    vehicles[sensor.part].append(track.standing)
        return {part: any_of(conditions) for part, conditions in vehicles.items()}

    def _show(self) -> None:
        model = self.model
        for train in self.trains.values():
            states = {"gone": ~train.present, "running": train.running}
            if train.course.is_route:
                states["in"] = train.present & ~train.running
            model.shows[views.train(train.name)] = states
        for track in self.watched:
            model.show(views.track(track.name), track.standing, "clear", "occupied")
        for part, occupied in self.occupied.items():
            model.show(part, occupied, "clear", "occupied")

    @cached_property
    def arms_on(self) -> Mapping[str, list[ShownArm]]:
        arms: dict[str, list[ShownArm]] = {}
        for arm in self.apparatus.arms:
            arms.setdefault(arm.signal, []).append(arm)
        return arms

    def is_off(self, signal: str) -> Expr:
        """Returns the condition that a driver may pass this main or shunt signal."""
        if lamps := self.apparatus.lamps.get(self.track.signals[signal]):
            return lamps.off
        return any_of(arm.clear for arm in self.arms_on.get(signal, ()))

    @cached_property
    def leads(self) -> Mapping[str, Expr]:
        """For each course, the condition that the blades lie for it."""
        blades = self.apparatus.blades
        return {
            name: all_of(blades[lie] for lie in train.course.points.items())
            for name, train in self.trains.items()
        }

    @cached_property
    def cleared(self) -> Mapping[str, Expr]:
        """For each route, the condition that its signal is off while the blades lie for it."""
        return {
            train.name: self.is_off(train.course.entry.name) & self.leads[train.name] for train in self.routes
        }

    def claimed(self, train: Train) -> tuple[Spot, ...]:
        """Returns the spots that a train may run over.

        A shunt movement stays out of a line's block, if it has the home signal before it to stop at.
        """
        course = train.course
        line = course.line_out
        if course.is_shunt and line and self.has_block_working(line) and line in self.approaches:
            approach = self.approaches[line]
            if approach.exit_spot in course.covered:
                return tuple(spot for spot in course.spots if spot not in approach.covered)
        return course.spots

    def approaching(self, line: str) -> Expr:
        """Returns the condition that a train from this line has not wholly passed the home signal."""
        train = self.trains.get(self.approaches[line].name)
        block = self.blocks_in.get(line)
        return any_of([*([train.present] if train else []), *([block.coming] if block else [])])

    def along(self, train: Train, *, forwards: bool) -> Iterator[Train]:
        """Yields the train and those of the courses beyond it or before it, as far as the first routes."""
        todo = [train]
        while todo:
            found = todo.pop()
            yield found
            if found is train or not found.course.is_route:
                todo += self.onward(found) if forwards else self.before(found)

    def before(self, train: Train) -> list[Train]:
        """Returns the trains of the courses that end at the signal where this one starts."""
        if train.course.start is Start.LINE:
            return []
        return self.ending_at.get(train.course.entry_spot, [])

    def scope(self, train: Train) -> Scope:
        """Returns the routes that a train has to do with: its own, or those at either end of its line."""
        if train.course.is_route:
            return Scope((train.name,))
        beside = (*self.along(train, forwards=True), *self.along(train, forwards=False))
        routes = [other for other in beside if other.course.is_route]
        return scope_of(routes) if routes else Scope(open_line=True)
