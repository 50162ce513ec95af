"""Lemmas about how a train moves, and about the trains that are left behind when a route is put back."""

from itertools import pairwise

from stelknop.circuits.standard.tracks import clear_track_relays
from stelknop.verify.judge.meetings import largest_groups
from stelknop.verify.judge.trains import Train
from stelknop.verify.logic.claims import at_most_one
from stelknop.verify.logic.conditions import Expr, all_of, any_of
from stelknop.verify.machine.lemmas.holding import has_been_cleared
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    for train in world.trains.values():
        _in_order(world, train)
    for train in world.traffic.routes:
        claim = train.used.implies(world.at(train.name))
        world.lemma(f"{train.name} is used only while it is set", claim)
    _left_behind(world)


def _in_order(world: World, train: Train) -> None:
    name = train.name
    order = [*pairwise(train.head), *pairwise(train.tail)]
    order += ((train.head_needed_to_leave(i), tail) for i, tail in enumerate(train.tail))
    in_order = all_of(later.implies(earlier) for earlier, later in order)
    world.lemma(f"the train on {name} goes stretch by stretch", in_order, sealed=True)
    if before := world.traffic.reached_from(train):
        at_the_signal = any_of(other.head[-1] for other in before)
        claim = train.reaches_back.implies(at_the_signal & train.not_past(0))
        world.lemma(f"the train on {name} reaches back to one that is there", claim)


def _left_behind(world: World) -> None:
    """These lemmas are stated for each length of track, so that they do not grow with the pairs of routes."""
    promises = world.promises
    users: dict[int, list[Train]] = {}
    for train in world.traffic.routes:
        for length in promises.lengths_under(train):
            users.setdefault(id(length), []).append(train)
    for length, ending in promises.ending_on.items():
        alike: dict[tuple[bool, ...], list[Train]] = {}
        for train in users[id(length)]:
            alike.setdefault(tuple(promises.is_seen(other, by=train) for other in ending), []).append(train)
        for is_seen, trains in alike.items():
            by_word = [other.left_behind for other, seen in zip(ending, is_seen, strict=True) if not seen]
            by_apparatus = [other.left_behind for other, seen in zip(ending, is_seen, strict=True) if seen]
            name = f"the track at the end of {ending[0].name}"
            world.keep_apart(
                f"no route is set over a train on {name}", (world.at(t.name) for t in trains), by_word
            )
            world.keep_apart(f"no train is let in to one on {name}", (t.used for t in trains), by_apparatus)
            if by_apparatus:
                _kept_at_danger(world, name, trains, by_apparatus)
    sharing = (
        [train for length in lengths for train in promises.ending_on[length]]
        for lengths in promises.lengths_at.values()
    )
    for trains_on_one_spot in largest_groups(sharing):
        for separation in at_most_one([train.left_behind for train in trains_on_one_spot]):
            world.lemma(f"one train at most is left at the end of {trains_on_one_spot[0].name}", separation)


def _kept_at_danger(world: World, name: str, trains: list[Train], left_behind: list[Expr]) -> None:
    """The relays that the koppelstroom needs are down for such a train, so the signal does not clear."""
    design = world.design
    routes = [train.name for train in trains]
    relays = (relay for route in routes for relay in clear_track_relays(design, route))
    parts = (part for relay in relays for part in (relay, *world.repeaters.get(relay, ())))
    world.keep_apart(f"the relays see a train on {name}", map(world.up, parts), left_behind)
    cleared = (has_been_cleared(world, route) for route in routes)
    world.keep_apart(f"no signal clears towards a train on {name}", cleared, left_behind)
