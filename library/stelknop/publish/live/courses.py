"""Where the page draws trains, and the commands with which it moves them.

The machine forgets a train that has come to a stand. The page remembers it as standing at the end of its
course, until it leaves by one of that course's `exits`.
"""

import math
from collections.abc import Iterator
from itertools import accumulate

from stelknop.draw.canvas.style import Style
from stelknop.publish.live.controls import Controls, give
from stelknop.publish.live.export import Json, place
from stelknop.publish.live.goals import can_enter
from stelknop.publish.live.yard import YardView
from stelknop.station.elements import LineEnd, Signal
from stelknop.station.track import Spot
from stelknop.verify.judge.courses import Course, Start
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import Expr, any_of


class CoursesView:
    def __init__(self, controls: Controls, yard: YardView, style: Style) -> None:
        self._controls = controls
        self._machine = controls.machine
        self._term = controls.export.term
        self._traffic = controls.machine.world.traffic
        self._yard = yard
        self._say = style.say
        self._signals = {train.course.entry_spot: train.course.entry.name for train in self._traffic.routes}
        self._stops: dict[Spot, int] = {}
        for train in self._traffic.routes:
            if not isinstance(train.course.exit, LineEnd):
                place(self._stops, train.course.spots[-1])

    def as_json(self) -> Json:
        """The first `courses` are the routes, in the design's order."""
        traffic = self._traffic
        return {
            "courses": [self._course(train) for train in (*traffic.routes, *traffic.open_line)],
            "signals": [self._signal(spot, name) for spot, name in self._signals.items()],
            "entries": [self._entry(train) for train in traffic.open_line],
        }

    def _course(self, train: Train) -> Json:
        """`stop` numbers the place where it ends, and `over` has those of such places that it runs over."""
        course, term = train.course, self._term
        known = self._known_to_stand(train)
        onward = [
            other for other in self._traffic.onward(train) if train in self._traffic.reached_from(other)
        ]
        stops = course.is_route and not onward and not isinstance(course.exit, LineEnd)
        return {
            "name": train.name,
            "signal": course.entry.name if course.is_route else None,
            "line": self._yard.line(course.spots, course.way),
            "way": course.way,
            "present": term(train.present),
            "stretches": list(self._stretches(train)),
            "stop": self._stops[course.spots[-1]] if stops else None,
            "over": [] if course.is_shunt else [self._stops[s] for s in course.spots if s in self._stops],
            "exits": self._exits(course) if stops else [],
            "known": None if known is None else term(known),
            "onward": [other.name for other in onward],
            "ranOn": term(self._traffic.has_run_on(train)),
            **self._driving(train),
        }

    def _stretches(self, train: Train) -> Iterator[list[float]]:
        """Yields where each starts and ends on the line, and whether the head is in and the tail is out."""
        pieces = map(self._yard.path, train.course.spots)
        reached = [0.0, *accumulate(sum(map(math.dist, line, line[1:])) for line in pieces)]
        for number, stretch in enumerate(train.stretches):
            start, end = round(reached[stretch.places.start], 1), round(reached[stretch.places.stop], 1)
            yield [start, end, self._term(train.head[number]), self._term(train.has_left(number))]

    def _known_to_stand(self, train: Train) -> Expr | None:
        """Returns the condition that the train is still there, where the machine does remember that."""
        blocks = (block.away for block in self._traffic.blocks_out.values() if train in block.routes)
        tracks = (track.standing for track in self._traffic.watched if train in track.stoppers)
        return next(blocks, None) or next(tracks, None)

    def _exits(self, course: Course) -> list[str]:
        """Returns the signal ahead of a train that stands at the end, and the nearest one behind it."""
        track = self._traffic.track
        ahead = [self._signals[course.exit_spot]] if course.exit_spot in self._signals else []
        passed = (self._signals[spot] for spot in reversed(course.spots) if spot in self._signals)
        behind = [name for name in passed if track.signals[name].facing != course.way]
        return ahead + behind[:1]

    def _driving(self, train: Train) -> Json:
        controls, say, name = self._controls, self._say, train.name
        advances, clears = Command(Verb.TRAIN_ADVANCES, name), Command(Verb.TRAIN_CLEARS, name)
        enters = Command(Verb.TRAIN_ENTERS, name)
        if enters not in self._machine.commands:
            enters = Command(Verb.TRAIN_PASSES, train.course.entry.name)
        run_on = [*controls.possible(clears), *controls.possible(advances)]
        words = say(f"Laat de trein op {name} doorrijden.", f"Let the train on {name} run on.")
        return {
            "enter": [(controls.export.command(enters), self._term(can_enter(self._machine, enters, train)))],
            "head": controls.push(
                say("Kop verder op ", "Head on along ") + name, give(advances), say("kop", "head")
            ),
            "tail": controls.push(
                say("Staart verder op ", "Tail on along ") + name, give(clears), say("staart", "tail")
            ),
            "runOn": controls.move(words, run_on, repeats=True),
        }

    def _signal(self, spot: Spot, name: str) -> Json:
        """A train comes up to it along `line`. The page can `fetch` one, or else it puts one there itself.

        It does neither at a signal whose trains the machine brings, out of a block or off a watched track.
        """
        traffic, term = self._traffic, self._term
        routes = traffic.starting_at[spot]
        way = routes[0].course.way
        blocks = [block for block in traffic.blocks_in.values() if routes[0] in block.routes]
        before = [other for other in traffic.along(routes[0], forwards=False) if not other.course.is_route]
        first = next((other for other in before if other.course.start is Start.LINE), None)
        approach = next((course for course in traffic.approaches.values() if course.exit_spot == spot), None)
        lines = [entrance.end.name for entrance in traffic.entrances if name in entrance.first_signals]
        lines += [first.course.entry.name] if first else []
        is_watched = any(track.in_block and routes[0] in track.departures for track in traffic.watched)
        return self._passing(name) | {
            "name": name,
            "line": self._yard.line(approach.spots if approach else [spot], way),
            "way": way,
            "origin": (traffic.station.lines[lines[0]].to or lines[0]) if lines else None,
            "sent": term(any_of(block.coming for block in blocks)),
            "approaching": term(any_of(other.present for other in before)),
            "fetch": first.name if first else None,
            "brought": bool(blocks) or is_watched,
        }

    def _passing(self, name: str) -> Json:
        """Returns the button that lets a train past a signal of the frame."""
        label = self._say("Trein langs sein ", "Train past signal ") + name
        command = Command(Verb.TRAIN_PASSES, name)
        [(_, ready)] = self._controls.possible(command)
        words = self._say(f"Laat een trein langs sein {name} rijden.", f"Let a train pass signal {name}.")
        return self._controls.push(label, give(command), name, words) | {"ready": self._term(ready)}

    def _entry(self, train: Train) -> Json:
        """Returns the button that lets a train onto the open line, at a line end or an automatic signal."""
        say, entry = self._say, train.course.entry
        command = Command(Verb.TRAIN_ENTERS, train.name)
        if isinstance(entry, Signal):
            label, text = say("Trein langs sein ", "Train past signal ") + entry.name, entry.name
        else:
            label, text = say("Trein van ", "Train from ") + entry.name, say("van ", "from ") + entry.name
        [(_, ready)] = self._controls.possible(command)
        return self._controls.push(label, give(command), text) | {"ready": self._term(ready)}
