"""What the operator and the neighbours promise, as needs of their actions.

This is the one place where the model lets a person's care stand in for apparatus. Every need that comes from
here makes its assumption part of the printed result.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from stelknop.station.posts import PostName
from stelknop.station.track import Spot
from stelknop.verify.judge import assumptions
from stelknop.verify.judge.courses import Course, Start
from stelknop.verify.judge.lines import BlockIn
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.claims import Assumption
from stelknop.verify.logic.conditions import FALSE, Expr, all_of, any_of, whole
from stelknop.verify.logic.events import Need

Length = tuple[Spot, ...]


class Promises:
    def __init__(self, traffic: Traffic) -> None:
        self._traffic = traffic
        self._model = traffic.model
        self._nobody_lingers: dict[tuple[Train, ...], Expr] = {}

    def before_setting(self, route: str) -> Iterator[Need]:
        """The operator has looked that the track is clear, and that no train comes against the route."""
        train = self._traffic.trains[route]
        for is_clear in self._looks_clear(train, self._traffic.post_of(train)):
            yield self._model.promise(assumptions.WORD, is_clear)
        for other, assumption in self.facing(train).items():
            yield self._model.promise(assumption, ~other.present)
        for block in self._traffic.blocks_in.values():
            if train in self.unblocked_against(block):
                yield self._model.promise(assumptions.NEIGHBOURS, ~block.coming)

    def before_consenting(self, route: str, post: PostName) -> Iterator[Need]:
        """A post that gives its order or its consent has looked that the track in its own area is clear."""
        is_set = self._traffic.hints[route].parts[post].is_set
        is_clear = all_of(self._looks_clear(self._traffic.trains[route], post))
        yield self._model.promise(assumptions.WORD, is_set.implies(is_clear))

    def _looks_clear(self, train: Train, post: PostName) -> Iterator[Expr]:
        for length in self.lengths_watched(train, post):
            unseen = tuple(other for other in self.ending_on[length] if not self.is_seen(other, by=train))
            if unseen not in self._nobody_lingers:
                self._nobody_lingers[unseen] = whole(all_of(~other.lingering for other in unseen))
            yield self._nobody_lingers[unseen]

    def lengths_watched(self, train: Train, post: PostName) -> list[Length]:
        """Returns the lengths that the train runs over within the area of this post."""
        traffic = self._traffic
        if not traffic.station.has_several_posts:
            return self.lengths_under(train)
        in_area = {spot for spot in train.course.spots if traffic.area_of(spot) == post}
        return [length for length in self.lengths_under(train) if not in_area.isdisjoint(length)]

    def before_releasing(self, route: str) -> Iterator[Need]:
        """The operator waits for the train, wherever no apparatus makes him."""
        train = self._traffic.trains[route]
        if not self._traffic.hints[route].held:
            yield self._model.promise(assumptions.WAITS, ~train.running)
        if train.course.overlap:
            # Until the train is past its points, this promise must not stand in for the route holding.
            self._model.assume(assumptions.OVERLAP)
            yield self._model.promise(assumptions.OVERLAP, ~train.lingering)
        inside = self.among_points(train)
        if inside != train.running:
            yield self._model.promise(assumptions.ATB, train.running | ~inside)

    def before_throwing(self, points: Iterable[str]) -> Iterator[Need]:
        """Nobody moves a hand point that no apparatus holds in front of a train."""
        for point in points:
            for course in self.unguarded.get(point, ()):
                yield self._model.promise(self._unguarded_points, ~self.needs_point(course, point))

    def before_accepting(self, line: str) -> Iterator[Need]:
        """The operator accepts no train while one of his own is left outside the home signal."""
        outside = self.outside_home_signal(line)
        yield self._model.promise(assumptions.OUTSIDE, all_of(~train.lingering for train in outside))

    def one_blokknop_at_a_time(self, other_is_up: Expr) -> Need:
        """Only habit keeps the operator from pressing two blokknoppen that share no venster."""
        return self._model.promise(assumptions.BLOCK, other_is_up)

    def before_admitting(self, course: Course) -> Iterator[Need]:
        """Whoever lets a train onto the open line knows that its unguarded hand points lie normal."""
        blades = self._traffic.apparatus.blades
        for lie in course.points.items():
            if course in self.unguarded.get(lie[0], ()):
                yield self._model.promise(self._unguarded_points, blades[lie])

    def before_sending(self, block: BlockIn) -> Iterator[Need]:
        traffic = self._traffic
        if approach := traffic.approaches.get(block.line):
            yield from self.before_admitting(approach)
        for train in self.unblocked_against(block):
            yield self._model.promise(assumptions.NEIGHBOURS, ~self.under_way(train))

    @cached_property
    def ending_on(self) -> Mapping[Length, list[Train]]:
        """The trains that can be past their last point, by the plain track that they are then on."""
        trains: dict[Length, list[Train]] = {}
        for train in self._traffic.routes:
            if train.lingering != FALSE:
                trains.setdefault(train.course.last_length, []).append(train)
        return trains

    @cached_property
    def lengths_at(self) -> Mapping[Spot, list[Length]]:
        lengths: dict[Spot, list[Length]] = {}
        for length in self.ending_on:
            for spot in length:
                lengths.setdefault(spot, []).append(length)
        return lengths

    def lengths_under(self, train: Train) -> list[Length]:
        """Returns the lengths on which an earlier train could still be in this one's way."""
        found = (length for spot in train.course.spots for length in self.lengths_at.get(spot, ()))
        return list({id(length): length for length in found}.values())

    def is_seen(self, earlier: Train, *, by: Train) -> bool:
        """Whether the apparatus is meant to keep a route closed for an earlier train, so no word is given."""
        traffic = self._traffic
        if earlier.course.exit_spot == by.course.exit_spot and traffic.is_automatic_block(by.course):
            return True
        return any(by in track.entering and earlier in track.stoppers for track in traffic.watched)

    @cached_property
    def seen_by_apparatus(self) -> frozenset[Train]:
        """The trains that can be in the way of a route for which the operator gives no word about them."""
        traffic = self._traffic
        into_a_block = (train for train in traffic.routes if traffic.is_automatic_block(train.course))
        return frozenset(into_a_block).union(*(track.stoppers for track in traffic.watched))

    def among_points(self, train: Train) -> Expr:
        """Returns the condition that a route's train has not left the ATB section of its last point."""
        last_point = train.course.fouling - 1
        if not train.course.spots[last_point].part:
            for section in train.sections:
                if last_point in section.places:
                    return train.not_past(section.last) | train.running
        return train.running

    def under_way(self, train: Train) -> Expr:
        """Returns the condition that a train is on the course, or that its route is set."""
        if train.course.is_route:
            return train.present | self._traffic.hints[train.name].is_set
        return train.present

    def facing(self, train: Train) -> dict[Train, Assumption]:
        """Returns the trains that only a promise keeps from running against this one on the open line.

        They may meet on its own course, or further along the line.
        """
        traffic = self._traffic
        found = {}
        for ahead in traffic.along(train, forwards=True) if traffic.open_line else ():
            if ahead is not train and ahead.course.is_route:
                continue
            for other in self._opposing[ahead]:
                if train.course.is_route and other.course.is_route:
                    continue
                if assumption := self._kept_apart_by(ahead, other) or self._kept_apart_by(other, ahead):
                    found[other] = assumption
        return found

    @cached_property
    def _opposing(self) -> Mapping[Train, list[Train]]:
        """Pairs each train on the open line with the routes and the opposing trains on its track."""
        traffic = self._traffic
        opposing: dict[Train, list[Train]] = {train: [] for train in traffic.trains.values()}
        for train in traffic.open_line:
            for other in traffic.trains.values():
                is_rival = other.course.is_route or other.course.way != train.course.way
                if is_rival and not train.course.covered.isdisjoint(other.course.covered):
                    opposing[train].append(other)
                    if other.course.is_route:
                        opposing[other].append(train)
        return opposing

    def _kept_apart_by(self, train: Train, other: Train) -> Assumption | None:
        """Returns None where the train is on a route, or where the block instrument must do it."""
        course = train.course
        if course.is_route:
            return None
        block = self._traffic.blocks_in.get(course.entry.name) if course.start is Start.LINE else None
        if block:
            return assumptions.NEIGHBOURS if other in self.unblocked_against(block) else None
        is_coded = bool(train.sections) or course.start is Start.LAMPS
        return assumptions.ATB_LINE if is_coded else assumptions.NEIGHBOURS

    def unblocked_against(self, block: BlockIn) -> list[Train]:
        """Returns the departures onto a single line under Blokstelsel III, which cannot prevent them."""
        traffic = self._traffic
        leaving = traffic.blocks_out.get(block.line)
        is_single = block.entrance.end.traffic == "both"
        if leaving and is_single and traffic.station.lines[block.line].block == "III":
            return leaving.routes
        return []

    def outside_home_signal(self, line: str) -> list[Train]:
        """Returns the routes that run onto a line's approach, other than those of trains that leave by it."""
        traffic = self._traffic
        approach = traffic.approaches.get(line)
        if approach is None:
            return []
        return [
            train
            for train in traffic.routes
            if (train.course.is_shunt or train.course.line_out != line)
            and not approach.covered.isdisjoint(traffic.claimed(train))
        ]

    def needs_point(self, course: Course, point: str) -> Expr:
        """Returns the condition that a train on the open line is on a point, or has yet to reach it."""
        traffic = self._traffic
        needs = [traffic.trains[course.name].needs[point]]
        if course.start is Start.LINE and (block := traffic.blocks_in.get(course.entry.name)):
            needs.append(block.coming)
        return any_of(needs)

    @cached_property
    def unguarded(self) -> Mapping[str, list[Course]]:
        """The hand points on the open line that have no lock, or whose line has no block to hold a lock."""
        traffic = self._traffic
        found: dict[str, list[Course]] = {}
        for course in (train.course for train in traffic.open_line):
            is_admitted = course.entry in traffic.apparatus.lamps or course.entry.name in traffic.blocks_in
            for point in course.points:
                if traffic.track.movables[point].lock == "none" or not is_admitted:
                    found.setdefault(point, []).append(course)
        return found

    @cached_property
    def _unguarded_points(self) -> Assumption:
        return assumptions.unguarded(self.unguarded)
