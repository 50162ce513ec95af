"""A train on a course, and the track that it occupies.

The course is cut into stretches wherever a relay could tell the difference. The head and the tail pass these
separately, so a train has any length: it covers any number of stretches, or none in a gap between two.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from stelknop.station.track import Spot, Track
from stelknop.verify.judge.apparatus import Edge, Sensor
from stelknop.verify.judge.courses import Course
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of
from stelknop.verify.logic.model import Model

Watchers = Mapping[Spot, list[Sensor]]


class Stretch(NamedTuple):
    """A length of a course that the same `sensors` watch. `places` are its indices in the course's spots.

    With a `gap`, plain track that nothing watches lies beyond it, and a short train fits in that.
    """

    sensors: list[Sensor]
    places: range
    gap: bool = False


class SectionPass(NamedTuple):
    """An ATB section on a course, with its edges behind and ahead of the train.

    It runs from stretch `first` to stretch `last`, and `places` are its indices in the course's spots.
    """

    section: str
    behind: Edge
    ahead: Edge
    first: int
    last: int
    places: range


def watchers(sensors: Sequence[Sensor]) -> Watchers:
    watching: dict[Spot, list[Sensor]] = {}
    for sensor in sensors:
        for spot in sensor.spots:
            watching.setdefault(spot, []).append(sensor)
    return watching


def cut(track: Track, course: Course, watching: Watchers) -> list[Stretch]:
    """Returns the stretches of a course.

    A point that nothing watches has a stretch too. As part of the stretch before it, it would seem to be
    guarded by that one's relay. A joint has none, since no train fits on it.
    """
    spots = course.spots
    must_be_told = {track.movable_spots[point] for point in course.points}
    if course.is_route:
        must_be_told.update((spots[0], spots[course.fouling - 1]))

    def kind_of(place: int) -> tuple[list[Sensor], bool]:
        return watching.get(spots[place], []), place < course.fouling

    stretches: list[Stretch] = []
    for (sensors, _), alike in groupby(range(len(spots)), kind_of):
        places = list(alike)
        has_length = any(track.x(spots[place]) != track[spots[place]].x for place in places)
        is_told = any(spots[place] in must_be_told for place in places)
        is_news = has_length or not stretches or any(s not in stretches[-1].sensors for s in sensors)
        if (sensors and is_news) or is_told or (has_length and not stretches):
            stretches.append(Stretch(sensors, range(places[0], places[-1] + 1)))
        elif has_length:
            stretches[-1] = stretches[-1]._replace(gap=True)
    if course.overlap and stretches and stretches[-1].gap:
        # The train needs its overlap until it stands, which is after the last relay has lost sight of it.
        stretches[-1] = stretches[-1]._replace(gap=False)
        stretches.append(Stretch([], range(stretches[-1].places.stop, len(spots))))
    return stretches or [Stretch([], range(len(spots)))]


class Train:
    """The one train that a course can hold.

    `head[i]` says that it has entered stretch i, and `tail[i]` that it has left it. When it leaves the last
    stretch, it is gone. `used` says that a train has passed since the route was set.
    `reaches_back` says that its tail is still on the course before this one.
    """

    def __init__(self, model: Model, track: Track, course: Course, watching: Watchers) -> None:
        name = course.name
        self.course = course
        self.stretches = cut(track, course, watching)
        count = len(self.stretches)
        self.head = tuple(model.bit(f"train {name} head {i}") for i in range(count))
        self.tail = tuple(model.bit(f"train {name} tail {i}") for i in range(count - 1))
        self.used = model.bit(f"train {name} passed") if course.is_route else FALSE
        self.reaches_back = FALSE
        self.present = self.head[0]
        stretch_at = {
            course.spots[place]: i for i, stretch in enumerate(self.stretches) for place in stretch.places
        }
        last_fouled = stretch_at[course.spots[course.fouling - 1]] if course.is_route else count - 1
        self.running = self.not_past(last_fouled)
        self.needs = {point: self.not_past(stretch_at[track.movable_spots[point]]) for point in course.points}

    @property
    def name(self) -> str:
        return self.course.name

    @cached_property
    def gone(self) -> Expr:
        """All its bits are clear."""
        return all_of(~bit for bit in (*self.head, *self.tail))

    @cached_property
    def lingering(self) -> Expr:
        """Its tail is past the last point, and it has not yet come to a stand or left the plan."""
        return FALSE if self.running == self.present else self.present & ~self.running

    @cached_property
    def left_behind(self) -> Expr:
        """It is still there, though the route that it took has been put back since."""
        return self.present & ~self.used

    @property
    def in_last_stretch(self) -> Expr:
        """All of it that is on this course is in the last stretch."""
        return self.tail[-1] if self.tail else self.present

    def has_left(self, stretch: int) -> Expr:
        return self.tail[stretch] if stretch < len(self.tail) else FALSE

    def not_past(self, stretch: int) -> Expr:
        """Returns the condition that it is on the stretch, or has yet to reach it."""
        return self.present & ~self.has_left(stretch)

    def covers(self, first: int, last: int) -> Expr:
        """Returns the condition that some of it is on these stretches."""
        return self.head[first] & ~self.has_left(last)

    def head_needed_to_leave(self, stretch: int) -> Expr:
        """Returns how far the head must be before the tail can leave the stretch."""
        if stretch == len(self.tail) or self.stretches[stretch].gap:
            return self.head[stretch]
        return self.head[stretch + 1]

    def first_stretch_on(self, part: str) -> int | None:
        """Returns the first stretch that this sensor watches, or None if the course does not pass it."""
        watched = (i for i, stretch in enumerate(self.stretches) for s in stretch.sensors if s.part == part)
        return next(watched, None)

    def leads_in(self, section: SectionPass) -> Expr:
        """Returns the condition that its first axle on this course is in the section."""
        beyond = section.last + 1
        return self.head[section.first] & (~self.head[beyond] if beyond < len(self.head) else TRUE)

    @cached_property
    def sections(self) -> tuple[SectionPass, ...]:
        """The ATB sections that it passes, in order."""
        spots, way = self.course.spots, self.course.way

        def section_of(stretch: int) -> str | None:
            return next((s.name for s in self.stretches[stretch].sensors if s.kind == "section"), None)

        passes = []
        for name, alike in groupby(range(len(self.stretches)), section_of):
            if name is not None:
                numbers = list(alike)
                first, last = numbers[0], numbers[-1]
                places = range(self.stretches[first].places.start, self.stretches[last].places.stop)
                behind, ahead = (spots[places[0]], way.back), (spots[places[-1]], way)
                passes.append(SectionPass(name, behind, ahead, first, last, places))
        return tuple(passes)
