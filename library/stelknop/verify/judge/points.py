"""Points must lie right and stay still: for a clear arm, and under and ahead of a train."""

from functools import cached_property

from stelknop.station.elements import Position, other
from stelknop.verify.judge import assumptions, properties
from stelknop.verify.judge.promises import Promises
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.commands import Verb
from stelknop.verify.logic.conditions import FALSE, Expr, all_of, any_of, whole
from stelknop.verify.logic.events import Event, Need, Scope
from stelknop.words import Words

_POSITIONS = {"normal": Words("normaal", "normal"), "reverse": Words("omgelegd", "reverse")}


class Points:
    """To be made when the operator's events are there, since it reads from them what he can move."""

    def __init__(self, traffic: Traffic, promises: Promises) -> None:
        self._traffic = traffic
        self._promises = promises
        self._model = traffic.model
        self._apparatus = traffic.apparatus
        self._loose: dict[tuple[str, Position], Expr] = {}

    @cached_property
    def _handling(self) -> dict[str, list[Event]]:
        """The events that throw or unlock each point."""
        events: dict[str, list[Event]] = {}
        for event in self._model.events:
            if event.command.verb in (Verb.THROW, Verb.UNLOCK):
                for point in event.scope.points:
                    events.setdefault(point, []).append(event)
        return events

    def can_be_thrown(self, point: str, position: Position) -> Expr:
        """Returns the condition that nothing stops the point from being thrown away from this position."""
        away = self._apparatus.thrown[point, other(position)]
        throws = (
            event for event in self._handling[point] if event.sets & away.pos or event.clears & away.neg
        )
        return any_of(map(_unhindered, throws))

    def is_held(self, point: str, position: Position) -> Expr:
        """Returns the condition that the point lies so, and cannot be thrown if it has a lock at all."""
        lies = self._apparatus.blades[point, position]
        if self._traffic.track.movables[point].lock == "none":
            return lies
        return lies & ~self.can_be_thrown(point, position)

    def _is_loose(self, point: str, position: Position) -> Expr:
        """Returns the condition that the point can be thrown away from this position, or unlocked."""
        if (point, position) not in self._loose:
            unlocking = (_unhindered(e) for e in self._handling[point] if e.command.verb is Verb.UNLOCK)
            self._loose[point, position] = whole(any_of([self.can_be_thrown(point, position), *unlocking]))
        return self._loose[point, position]

    def forbid_movement(self) -> None:
        for train in self._traffic.trains.values():
            self._still_under(train)
        loose: dict[str, None] = {}
        for train in self._traffic.routes:
            overlap = self._lockable_in_overlap(train)
            loose |= {point: None for point in train.course.overlap_points if point not in overlap}
            for point, position in {**self._traffic.hints[train.name].flank, **overlap}.items():
                self._locked_for_arm(train, point, position)
            for point, position in train.course.points.items():
                self._locked_for_arm(train, point, position)
            for point, position in overlap.items():
                says = Words(
                    f"wissel {point} loopt om in de doorschietlengte van de trein op {train.name}",
                    f"point {point} moves in the overlap of the train on {train.name}",
                )
                bad = train.present & ~self._apparatus.blades[point, position]
                self._model.forbid(properties.OVERLAP_KEPT, bad, says, Scope((train.name,), (point,)))
        if loose:
            self._model.assume(assumptions.loose_in_overlap(loose))

    def _lockable_in_overlap(self, train: Train) -> dict[str, Position]:
        """Leaves out a point with no lock, and one that is coupled to a point that must lie the other way."""
        thrown, course = self._apparatus.thrown, train.course
        together = all_of(thrown[lie] for lie in course.points.items())
        lockable = {}
        for point, position in course.overlap_points.items():
            with_it = together & thrown[point, position]
            if with_it != FALSE and self._traffic.track.movables[point].lock != "none":
                lockable[point] = position
                together = with_it
        return lockable

    def _still_under(self, train: Train) -> None:
        course = train.course
        for point, position in course.points.items():
            needed = train.needs[point] if course.is_route else self._promises.needs_point(course, point)
            says = Words(
                f"wissel {point} loopt om onder of vóór de trein op {train.name}",
                f"point {point} moves under or ahead of the train on {train.name}",
            )
            bad = needed & ~self._apparatus.blades[point, position]
            scope = self._traffic.scope(train)._replace(points=(point,))
            self._model.forbid(properties.POINTS_STILL, bad, says, scope)

    def _locked_for_arm(self, train: Train, point: str, position: Position) -> None:
        cleared, signal = self._traffic.cleared[train.name], train.course.entry.name
        scope = Scope((train.name,), (point,))
        lies = self._apparatus.thrown[point, position] & self._apparatus.blades[point, position]
        opening = Words(
            f"{signal} is veilig voor {train.name} terwijl wissel {point} ",
            f"{signal} is clear for {train.name} while point {point} ",
        )
        how = _POSITIONS[position]
        wrong = opening + Words(f"niet {how.nl} ligt", f"does not lie {how.en}")
        self._model.forbid(properties.ARM_LOCKED, cleared & ~lies, wrong, scope)
        loose = opening + Words("kan worden omgelegd", "can be moved")
        self._model.forbid(
            properties.ARM_LOCKED, cleared & lies & self._is_loose(point, position), loose, scope
        )


def _unhindered(event: Event) -> Expr:
    """Returns the condition that no locking stops an event. Neither a vehicle nor a promise is a locking."""
    return all_of(need.holds for need in event.needs if _is_locking(need))


def _is_locking(need: Need) -> bool:
    return not need.by_occupancy and not need.assumed
