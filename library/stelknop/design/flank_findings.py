"""What there is to say about flank protection: one finding for each leg or point, however many routes."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from stelknop.design.model import Route, Unit
from stelknop.findings import Findings
from stelknop.hints import listed_words
from stelknop.station.elements import Element, Way
from stelknop.station.track import Spot, Step, Track
from stelknop.words import Words

_SIDES = {Way.LEFT: Words("links", "left"), Way.RIGHT: Words("rechts", "right")}


class SideLeg(NamedTuple):
    """A leg of a point or a diamond, as the first step away along it."""

    junction: Element
    first: Step
    way: Way


def warn_of_open_legs(
    track: Track, open_legs: Mapping[str, Sequence[SideLeg]], train_track: Container[Spot], findings: Findings
) -> None:
    """Gives one warning for each leg on which a route lacks protection (FL1). Trains run on `train_track`."""
    routes_by_leg: dict[SideLeg, dict[str, None]] = {}
    for route, legs in open_legs.items():
        for leg in legs:
            routes_by_leg.setdefault(leg, {})[route] = None
    for leg, routes in routes_by_leg.items():
        subject = _routes(list(routes), Words("heeft", "has"), Words("hebben", "have"))
        name = track.runs[leg.first.over[0].run].name
        where = (
            Words("de verbinding", "the link") if name is None else Words(f"spoor {name}", f"track {name}")
        )
        facing, side, junction = _SIDES[leg.way.back], _SIDES[leg.way], leg.junction.name
        cure = Words(f"een sein voor ritten naar {facing.nl}", f"a signal that faces {facing.en}")
        if leg.first.over[0] not in train_track:
            cure = Words("een ontspoorblok of ", "a derailer or ") + cure
        message = Words(
            f"{subject.nl} geen flankdekking tegen voertuigen op {where.nl}, {side.nl} van {junction}; "
            f"plaats daar {cure.nl}",
            f"{subject.en} no flank protection against vehicles on {where.en}, to the {side.en} of "
            f"{junction}; put {cure.en} there",
        )
        findings.warn(leg.junction.place, "FL1", message)


def note_yielded_units(
    routes: Mapping[str, Route], yielded: Iterable[tuple[str, Unit, str]], findings: Findings
) -> None:
    """Gives one note for each unit that a route left to another (FL2). `yielded` has those three."""
    by_unit: dict[Unit, dict[str, str]] = {}
    for loser, unit, winner in yielded:
        by_unit.setdefault(unit, {}).setdefault(loser, winner)
    for unit, winner_over in by_unit.items():
        losers = list(winner_over)
        subject = _routes(losers, Words("kan", "cannot"), Words("kunnen", "cannot"))
        winners = listed_words(dict.fromkeys(winner_over.values()))
        message = Words(
            f"{subject.nl} {unit.name} niet als flankdekking vastleggen, omdat de andere stand nodig is voor "
            f"{winners.nl}; de dekking wordt verder weg gezocht",
            f"{subject.en} lock {unit.name} for flank protection, because it must lie the other way for "
            f"{winners.en}; protection is sought further out",
        )
        findings.note(routes[losers[0]].place, "FL2", message)


def _routes(names: Sequence[str], singular: Words, plural: Words) -> Words:
    """Returns the routes as the subject of a sentence, with the form of the verb that fits."""
    noun, verb = (Words("rijwegen", "routes"), plural) if names[1:] else (Words("rijweg", "route"), singular)
    return Words(" ", " ").join([noun, listed_words(names), verb])
