"""Movements that must not meet. There is a case for each piece of track, not for each pair of routes."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

from stelknop.station.track import Spot
from stelknop.verify.judge import assumptions, properties
from stelknop.verify.judge.lines import scope_of
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.claims import Party
from stelknop.verify.logic.conditions import Expr, any_of
from stelknop.verify.logic.events import NOWHERE, Scope
from stelknop.words import Words

_Member = TypeVar("_Member", bound=Hashable)


def forbid_meetings(traffic: Traffic) -> None:
    users: dict[Spot, list[Train]] = {}
    for train in traffic.routes:
        for spot in traffic.claimed(train):
            users.setdefault(spot, []).append(train)
    _trains(traffic)
    _arms(traffic, users)
    _approaches(traffic, users)
    _overlaps(traffic, users)
    _overlaps_on_the_open_line(traffic)
    for track in traffic.watched:
        traffic.model.assume(assumptions.WATCHED)
        for train, needs_it in track.entering.items():
            says = Words(
                f"een trein rijdt langs {train.name} spoor {track.name} op, waar een andere staat",
                f"a train runs by {train.name} onto track {track.name}, where another stands",
            )
            bad = track.standing & needs_it
            traffic.model.forbid(properties.TRACK_FREE, bad, says, scope_of([*track.stoppers, train]))


def largest_groups(groups: Iterable[Iterable[_Member]]) -> list[tuple[_Member, ...]]:
    """Returns the groups of two or more members that are no part of another group."""
    kept: list[tuple[_Member, ...]] = []
    containing: dict[_Member, list[frozenset[_Member]]] = {}
    for group in sorted(dict.fromkeys(map(tuple, groups)), key=len, reverse=True):
        members = frozenset(group)
        if len(members) > 1 and not any(members <= larger for larger in containing.get(group[0], ())):
            kept.append(group)
            for member in group:
                containing.setdefault(member, []).append(members)
    return kept


def _trains(traffic: Traffic) -> None:
    """A train claims all of its course until it is past the last point, and the rest until it is gone."""
    parties: list[Party] = []
    claims: dict[Spot, list[int]] = {}

    def claim(name: str, holds: Expr, scope: Scope, spots: Iterable[Spot]) -> None:
        for spot in spots:
            claims.setdefault(spot, []).append(len(parties))
        parties.append(Party(name, holds, scope))

    for train in traffic.trains.values():
        course, scope = train.course, traffic.scope(train)
        if course not in traffic.approaches.values():
            spots = traffic.claimed(train)
            claim(train.name, train.running, scope, spots[: course.fouling])
            claim(train.name, train.present, scope, spots[course.fouling :])
    for line, course in traffic.approaches.items():
        claim(course.name, traffic.approaching(line), _approach_scope(traffic, line), course.spots)
    says, ending = Words("de treinen op ", "the trains on "), Words(" kunnen elkaar raken", " can meet")
    for group in largest_groups(claims.values()):
        meeting = [parties[number] for number in group]
        traffic.model.forbid_any_two(properties.NO_COLLISION, meeting, says, ending)


def _approach_scope(traffic: Traffic, line: str) -> Scope:
    if train := traffic.trains.get(traffic.approaches[line].name):
        return traffic.scope(train)
    return traffic.blocks_in[line].scope if line in traffic.blocks_in else NOWHERE


def _arms(traffic: Traffic, users: dict[Spot, list[Train]]) -> None:
    parties = {
        train: Party(train.name, traffic.cleared[train.name], Scope((train.name,)))
        for train in traffic.routes
    }
    says, ending = Words("de armen voor ", "the arms for "), Words(" zijn beide veilig", " are both clear")
    for group in largest_groups(users.values()):
        traffic.model.forbid_any_two(properties.ARMS_APART, [parties[train] for train in group], says, ending)


def _approaches(traffic: Traffic, users: dict[Spot, list[Train]]) -> None:
    for line, course in traffic.approaches.items():
        for train in dict.fromkeys(train for spot in course.spots for train in users.get(spot, ())):
            signal = train.course.entry.name
            says = Words(
                f"{signal} is veilig voor {train.name}, tegen een trein van {line} in",
                f"{signal} is clear for {train.name}, against a train from {line}",
            )
            bad = traffic.cleared[train.name] & traffic.approaching(line)
            scope = Scope((train.name,)) | _approach_scope(traffic, line)
            traffic.model.forbid(properties.ARM_UNOPPOSED, bad, says, scope)


def _overlaps(traffic: Traffic, users: dict[Spot, list[Train]]) -> None:
    """An overlap shuts out every route over it or into it, but for the ones before and after its own."""
    sliding: dict[Spot, list[Train]] = {}
    for train in traffic.routes:
        for spot in train.course.overlap:
            sliding.setdefault(spot, []).append(train)
    for train in traffic.routes:
        course, name = train.course, train.name
        near = (
            other for spot in sorted(course.overlap) for by in (users, sliding) for other in by.get(spot, ())
        )
        rivals = [
            other
            for other in dict.fromkeys(near)
            if other is not train
            and other.course.entry_spot != course.exit_spot
            and other.course.exit_spot != course.entry_spot
        ]
        scope = Scope((name,))
        says = Words(
            f"de arm voor {name} is veilig samen met een arm voor een rijweg over zijn doorschietlengte",
            f"the arm for {name} is clear together with one for a route over its overlap",
        )
        others_cleared = any_of(traffic.cleared[other.name] for other in rivals)
        traffic.model.forbid(properties.ARMS_APART, traffic.cleared[name] & others_cleared, says, scope)
        says = Words(
            f"een trein rijdt de doorschietlengte van de trein op {name} in",
            f"a train runs into the overlap of the train on {name}",
        )
        others_running = any_of(other.running for other in rivals)
        traffic.model.forbid(properties.OVERLAP_KEPT, train.present & others_running, says, scope)


def _overlaps_on_the_open_line(traffic: Traffic) -> None:
    """No route is set for a train that comes up to a home signal, so no overlap can shut that train out."""
    courses = (*traffic.approaches.values(), *(train.course for train in traffic.open_line))
    against = {(spot, course.way.back) for course in courses for spot in course.spots}
    routes = [
        train.name
        for train in traffic.routes
        if any((spot, train.course.way) in against for spot in train.course.overlap)
    ]
    if routes:
        traffic.model.assume(assumptions.overlap_outside(routes))
