"""The events that move trains."""

from typing import NamedTuple

from stelknop.station.elements import LineEnd, Signal
from stelknop.verify.judge import assumptions, properties
from stelknop.verify.judge.courses import Start
from stelknop.verify.judge.lines import WatchedTrack, scope_of
from stelknop.verify.judge.promises import Promises
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import FALSE, TRUE, Expr, all_of, any_of
from stelknop.verify.logic.events import Actor, Need, Scope
from stelknop.verify.logic.model import SideEffect
from stelknop.words import Words


class _Readiness(NamedTuple):
    """One way for a train to be ready at a signal: what that needs, and what its leaving changes."""

    needs: list[Need]
    effect: Expr


class Movement:
    def __init__(self, traffic: Traffic, promises: Promises) -> None:
        self._traffic = traffic
        self._promises = promises
        self._model = traffic.model

    def add_events(self) -> None:
        traffic = self._traffic
        for train in traffic.trains.values():
            if train.course.is_route:
                self._onto_route(train)
            else:
                self._onto_open_line(train)
            self._along(train)
            for before in traffic.reached_from(train):
                self._model.whenever(~before.present, SideEffect(~train.reaches_back))
        for routes in traffic.starting_at.values():
            if routes[0].course.is_route:
                self._astray(routes)
        for track in traffic.watched:
            self._on_watched_track(track)
        for line in traffic.apparatus.beyond:
            self._beyond(line)

    def _ways_to_be_ready(self, train: Train) -> list[_Readiness]:
        """A train comes out of a block, or off a watched track. Anywhere else one may simply stand ready.

        One that moves up along a watched track must be the train that stood there.
        """
        needs, effect = [], TRUE
        for track in self._traffic.watched:
            if train in track.departures:
                effect &= ~track.standing
                if track.in_block or train in track.stoppers:
                    why = Words(
                        f"er staat geen trein op spoor {track.name}", f"no train stands on track {track.name}"
                    )
                    needs.append(Need(track.standing, why))
        ways = [
            _Readiness(
                [*needs, _was_sent(block.line, block.coming)], effect & ~block.coming & block.uncovered
            )
            for block in self._traffic.blocks_in.values()
            if train in block.routes
        ]
        return ways or [_Readiness(needs, effect)]

    def _onto_route(self, train: Train) -> None:
        """A train `passes` the signal as a whole. From the open line it may `enter` with its head alone."""
        traffic, name = self._traffic, train.name
        signal = train.course.entry.name
        allowed = [
            Need(traffic.is_off(signal), _at_danger(signal)),
            Need(
                traffic.leads[name],
                Words(f"de tongen liggen niet voor {name}", f"the blades do not lie for {name}"),
            ),
        ]
        before = traffic.reached_from(train)
        drawn_up = [self._wholly_at_the_signal(other) for other in before]
        leaving = all_of(other.gone for other in before)
        for ready, effect in self._ways_to_be_ready(train):
            passes = Command(Verb.TRAIN_PASSES, signal)
            self._start(train, passes, allowed, [*ready, *drawn_up], effect & leaving)
            if before:
                enters = Command(Verb.TRAIN_ENTERS, name)
                self._start(
                    train, enters, allowed, [*ready, self._come_up(train)], effect & train.reaches_back
                )
        self._model.whenever(~traffic.hints[name].is_set, SideEffect(~train.used))

    def _start(
        self, train: Train, command: Command, allowed: list[Need], ready: list[Need], effect: Expr
    ) -> None:
        model, name = self._model, train.name
        scope = Scope((name,))
        needs = [*allowed, _is_empty(train), *ready]
        if self._needs_a_setting_for_each_train(train):
            model.assume(assumptions.ONE_TRAIN)
            why = Words(
                f"er is al een trein gereden op deze instelling van {name}, en er mag er maar één",
                f"a train has passed on this setting of {name}, and only one may",
            )
            needs.append(Need(~train.used, why))
        effect &= train.present & train.used
        block = self._traffic.blocks_out.get(train.course.line_out or "")
        if block and train in block.routes:
            says = Words(
                f"een tweede trein rijdt het blok naar {block.line} in",
                f"a second train enters the block to {block.line}",
            )
            second = model.mishap(properties.BLOCK_ONE_TRAIN, says, block.scope)
            model.event(command, Actor.TRAIN, [*needs, Need(block.away)], effect & second, scope)
            needs.append(Need(~block.away))
            effect &= block.away
        model.event(command, Actor.TRAIN, needs, effect, scope)
        followed = [Need(train.left_behind), *allowed, *ready]
        model.event(command, Actor.TRAIN, followed, self._following(train), scope)

    def _following(self, train: Train) -> Expr:
        """Returns the mishap that a signal lets a train follow one that is still on the same course."""
        entry = train.course.entry.name
        says = Words(
            f"een trein rijdt bij {entry} de trein vóór hem achterna",
            f"a train runs past {entry} into the train before it",
        )
        same_signal = self._traffic.starting_at[train.course.entry_spot]
        scope = Scope.joined(map(self._traffic.scope, same_signal))
        return self._model.mishap(properties.NO_COLLISION, says, scope)

    def _needs_a_setting_for_each_train(self, train: Train) -> bool:
        """Whether that must be assumed, since nothing keeps a second train from taking the same arm."""
        traffic = self._traffic
        comes_out_of_a_block = any(train in block.routes for block in traffic.blocks_in.values())
        entered = (block for block in traffic.blocks_out.values() if train in block.routes)
        arm_falls = any(block.instrument.arm_falls for block in entered)
        return not (comes_out_of_a_block or arm_falls or traffic.is_automatic_block(train.course))

    def _wholly_at_the_signal(self, train: Train) -> Need:
        why = Words(
            f"de trein op {train.name} staat niet geheel in zijn laatste sectie",
            f"the train on {train.name} is not wholly in its last section",
        )
        drawn_up = train.in_last_stretch & self._has_left_the_course_before(train).holds
        return Need(~train.present | drawn_up, why)

    def _come_up(self, train: Train) -> Need:
        entry = train.course.entry.name
        at_the_signal = any_of(before.head[-1] for before in self._traffic.reached_from(train))
        why = Words(f"er is geen trein tot voor {entry} gekomen", f"no train has come up to {entry}")
        return Need(at_the_signal & ~train.reaches_back, why)

    def _astray(self, routes: list[Train]) -> None:
        """A train passes a signal that is off while the blades lie for none of its routes."""
        traffic = self._traffic
        signal, scope = routes[0].course.entry.name, scope_of(routes)
        says = Words(
            f"een trein rijdt voorbij {signal} en de tongen leiden hem van zijn rijweg",
            f"a train passes {signal} and the blades lead it off its route",
        )
        ways = (way for train in routes for way in self._ways_to_be_ready(train))
        is_ready = any_of(all_of(need.holds for need in way.needs) for way in ways)
        needs = [
            Need(traffic.is_off(signal), _at_danger(signal)),
            Need(is_ready, Words("er staat geen trein gereed", "no train stands ready")),
            Need(~any_of(traffic.leads[train.name] for train in routes)),
        ]
        astray = self._model.mishap(properties.ON_ROUTE, says, scope)
        self._model.event(Command(Verb.TRAIN_PASSES, signal), Actor.TRAIN, needs, astray, scope)

    def _onto_open_line(self, train: Train) -> None:
        traffic, model, course = self._traffic, self._model, train.course
        needs = []
        lamps = traffic.apparatus.lamps.get(course.entry)
        if lamps:
            name = course.entry.name if isinstance(course.entry, Signal) else course.name
            needs.append(
                Need(lamps.off, Words(f"sein {name} toont rood", f"signal {name} is red"), lamps.relay)
            )
        if course.start is Start.LAMPS:
            needs.append(self._come_up(train))
        elif block := traffic.blocks_in.get(course.entry.name):
            needs.append(_was_sent(block.line, block.coming))
        for other, assumption in self._promises.facing(train).items():
            model.assume(assumption)
            why = Words(f"{other.name} ligt ertegenin", f"{other.name} is against it")
            needs.append(Need(~self._promises.under_way(other), why))
        needs += self._promises.before_admitting(course)
        command, scope = Command(Verb.TRAIN_ENTERS, train.name), traffic.scope(train)
        effect = train.present if train.reaches_back == FALSE else train.present & train.reaches_back
        model.event(command, Actor.TRAIN, [_is_empty(train), *needs], effect, scope)
        if lamps:
            model.event(command, Actor.TRAIN, [Need(train.present), *needs], self._following(train), scope)

    def _along(self, train: Train) -> None:
        model, name, head, tail = self._model, train.name, train.head, train.tail
        scope = self._traffic.scope(train)
        advances, clears = Command(Verb.TRAIN_ADVANCES, name), Command(Verb.TRAIN_CLEARS, name)
        no_further = Words(f"geen trein op {name} kan nog verder", f"no train on {name} has further to go")
        for i in range(1, len(head)):
            model.event(advances, Actor.TRAIN, [Need(head[i - 1] & ~head[i], no_further)], head[i], scope)
        not_far_enough = Words(
            f"geen trein op {name} is met zijn kop ver genoeg",
            f"no train on {name} has its head far enough on",
        )
        for i in range(len(head)):
            is_last = i == len(tail)
            can_leave = train.head_needed_to_leave(i) & ~train.has_left(i) & (tail[i - 1] if i else TRUE)
            needs = [Need(can_leave, not_far_enough)]
            effect = self._vanishing(train) if is_last else tail[i]
            if i == 0 and train.course.start is Start.LINE:
                effect &= ~train.reaches_back
            elif i == 0:
                needs.append(self._has_left_the_course_before(train))
            if is_last and not train.course.is_route:
                needs.append(self._may_leave_the_open_line(train))
            model.event(clears, Actor.TRAIN, needs, effect, scope)

    def _vanishing(self, train: Train) -> Expr:
        """Returns the effect of a train's leaving its course. On a watched track it stays in sight."""
        standing = (track.standing for track in self._traffic.watched if train in track.stoppers)
        return all_of([train.gone, *standing])

    def _has_left_the_course_before(self, train: Train) -> Need:
        why = Words(
            f"zijn staart is het blok vóór {train.name} nog niet uit",
            f"its tail has not left the block before {train.name}",
        )
        return Need(TRUE if train.course.start is Start.LINE else ~train.reaches_back, why)

    def _may_leave_the_open_line(self, train: Train) -> Need:
        traffic, end = self._traffic, train.course.exit
        if traffic.onward(train):
            why = Words(f"zijn kop is {end.name} nog niet voorbij", f"its head has not passed {end.name}")
            return Need(traffic.has_run_on(train), why)
        beyond = traffic.apparatus.beyond.get(end.name) if isinstance(end, LineEnd) else None
        why = Words(f"het sein voorbij {end.name} toont rood", f"the signal beyond {end.name} is red")
        return Need(beyond.signal_off if beyond else TRUE, why)

    def _on_watched_track(self, track: WatchedTrack) -> None:
        """Where no block runs through it, what stands there may be taken away by hand."""
        if track.in_block:
            return
        model, scope = self._model, scope_of(track.arrivals)
        stands = Need(track.standing, Words("er staat niets", "nothing stands there"))
        model.event(Command(Verb.CLEAR_TRACK, track.name), Actor.TRAIN, [stands], ~track.standing, scope)
        is_clear = Need(~track.standing, Words("het is bezet", "it is occupied"))
        model.event(Command(Verb.FOUL_TRACK, track.name), Actor.EXCEPTION, [is_clear], track.standing, scope)

    def _beyond(self, line: str) -> None:
        traffic, model = self._traffic, self._model
        beyond = traffic.apparatus.beyond[line]
        scope = Scope.joined(
            traffic.scope(train) for train in traffic.trains.values() if train.course.line_out == line
        )
        is_clear = Need(~beyond.occupied, Words("het is bezet", "it is occupied"))
        is_occupied = Need(beyond.occupied, Words("het is vrij", "it is clear"))
        model.event(Command(Verb.OCCUPY_LINE, line), Actor.NEIGHBOUR, [is_clear], beyond.occupied, scope)
        model.event(Command(Verb.FREE_LINE, line), Actor.NEIGHBOUR, [is_occupied], ~beyond.occupied, scope)
        model.show(beyond.part, beyond.occupied, "clear", "occupied")


def _at_danger(signal: str) -> Words:
    return Words(f"{signal} is onveilig", f"{signal} is at danger")


def _was_sent(line: str, coming: Expr) -> Need:
    return Need(coming, Words(f"er is geen trein van {line} gezonden", f"no train has been sent from {line}"))


def _is_empty(train: Train) -> Need:
    name = train.name
    why = Words(f"de trein ervoor is nog op {name}", f"the train before it is still on {name}")
    return Need(~train.present, why)
