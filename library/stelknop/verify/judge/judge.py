"""Puts the judge's parts together, around the events of the apparatus."""

from functools import cached_property

from stelknop.station.elements import Boundary
from stelknop.station.model import Station
from stelknop.verify.judge import assumptions, properties
from stelknop.verify.judge.apparatus import Apparatus, CodeEquipment
from stelknop.verify.judge.blocks import add_blocks
from stelknop.verify.judge.codes import Codes
from stelknop.verify.judge.meetings import forbid_meetings
from stelknop.verify.judge.movement import Movement
from stelknop.verify.judge.points import Points
from stelknop.verify.judge.posts import forbid_acting_alone
from stelknop.verify.judge.promises import Promises
from stelknop.verify.judge.signals import forbid_wrong_aspects
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.logic.claims import Property
from stelknop.verify.logic.conditions import FALSE
from stelknop.verify.logic.model import Model


class Judge:
    """Making one declares the trains, so that the circuits can have contacts of the track.

    The operator's events then take their assumed needs from `promises`. `finish` is called after those.
    """

    def __init__(self, model: Model, station: Station, apparatus: Apparatus) -> None:
        self._model = model
        self.traffic = Traffic(model, station, apparatus)
        self.promises = Promises(self.traffic)

    def finish(self, equipment: CodeEquipment | None) -> None:
        """Adds the events of the trains, and every way to break a property."""
        model, traffic = self._model, self.traffic
        for assumption in assumptions.ALWAYS:
            model.assume(assumption)
        if lines := [entrance.end.name for entrance in traffic.entrances if entrance.exposed]:
            model.assume(assumptions.unsignalled(lines))
        if boundaries := dict.fromkeys(boundary.name for _, boundary in traffic.track.every(Boundary)):
            model.assume(assumptions.yards(boundaries))
        if clamped := [name for name, movable in traffic.track.movables.items() if movable.clamped]:
            model.assume(assumptions.clamps(clamped))
        if traffic.track.movables or traffic.track.crossing_spots:
            model.assume(assumptions.CLEARANCE)
        for route in self.refused_hints:
            model.lemma(f"route {route} follows the track", FALSE, firm=True)
        add_blocks(traffic, self.promises)
        Movement(traffic, self.promises).add_events()
        points = Points(traffic, self.promises)
        points.forbid_movement()
        forbid_meetings(traffic)
        forbid_acting_alone(traffic)
        forbid_wrong_aspects(traffic, points)
        if equipment:
            Codes(traffic, points, equipment).forbid_wrong_codes()

    @cached_property
    def refused_hints(self) -> list[str]:
        """The routes of the design that no train could take over this track. They rule out a proof."""
        hints, trains = self.traffic.hints, self.traffic.trains
        return [
            name
            for name, hint in hints.items()
            if hint.end != trains[name].course.exit or hint.spots != trains[name].course.covered
        ]

    def properties(self) -> tuple[Property, ...]:
        cases = self._model.cases
        return tuple(
            Property(requirement, tuple(cases.get(requirement, ())))
            for requirement in properties.ALL
            if requirement in cases or requirement in properties.ALWAYS
        )
