"""Lemmas that keep a second train off a watched track (VE7, VE9)."""

from itertools import combinations

from stelknop.design.instrument import Berth
from stelknop.verify.judge.lines import WatchedTrack
from stelknop.verify.logic.claims import at_most_one
from stelknop.verify.logic.conditions import Expr, any_of
from stelknop.verify.machine.lemmas.block import arrival
from stelknop.verify.machine.lemmas.block.instrument import free, pulled
from stelknop.verify.machine.world import World


def state(world: World, berth: Berth) -> None:
    stands = _standing(world, berth)
    arriving = any_of(world.trains[route].present for route in berth.arrivals)
    world.lemma(f"one train is on track {berth.track}", ~(stands & arriving))
    for separation in at_most_one([world.trains[route].present for route in berth.arrivals]):
        world.lemma(f"one train runs onto track {berth.track}", separation)
    for track in _watched(world, berth):
        for train in (train for train in track.departures if train in track.stoppers):
            claim = ~(train.present & (stands | arriving))
            world.lemma(f"the train on {train.name} is the one on track {berth.track}", claim)
        for train, needs_it in track.passing.items():
            world.lemma(f"{train.name} passes track {berth.track} while it is clear", ~(stands & needs_it))
    if berth.proof == "vensters":
        _pair(world, berth)
    elif berth.proof == "block":
        _through_block(world, berth, arriving)


def _watched(world: World, berth: Berth) -> list[WatchedTrack]:
    return [track for track in world.traffic.watched if track.name == berth.track]


def _standing(world: World, berth: Berth) -> Expr:
    return any_of(track.standing for track in _watched(world, berth))


def _pair(world: World, berth: Berth) -> None:
    for hold in (h for h in world.design.instrument.holds if h.step == "returned" and h.blocked):
        for route in (route for route in hold.routes if route in berth.entering):
            admitted = free(world, hold.venster) & world.at(route)
            claim = (admitted & _standing(world, berth)).implies(world.trains[route].used)
            world.lemma(f"{hold.venster} is freed for a clear track", claim)
            left_behind = (train.left_behind for track in _watched(world, berth) for train in track.stoppers)
            world.keep_apart(f"{hold.venster} is not freed with a train rolling in", [admitted], left_behind)


def _through_block(world: World, berth: Berth, arriving: Expr) -> None:
    instrument, stands = world.design.instrument, _standing(world, berth)
    occupied = next(
        hold.venster
        for hold in instrument.holds
        if hold.routes == berth.arrivals and instrument.named[hold.venster].role == "bezetting"
    )
    flow = next(flow for flow in instrument.flows if flow.inward and berth.arrivals[0] in flow.routes)
    unshown = ~world.blocked(occupied)
    witnesses = {feed.venster for feed in arrival.by_train_alone(world) if feed.routes[0] in berth.departures}
    gone = [
        any_of(world.trains[route].used for route in button.routes)
        | any_of(free(world, name) for name in button.vensters if name in witnesses)
        for button in instrument.buttons
        if occupied in button.frees
    ]
    for one, other in combinations(gone, 2):
        world.lemma(f"the train from track {berth.track} left one way", ~(one & other))
    left = any_of(gone)
    claim = ((stands | arriving | left) & unshown).implies(
        arrival.is_only_witness(world, flow, berth.arrivals)
    )
    world.lemma(f"{flow.line} is not unblocked until the train on track {berth.track} is shown", claim)
    world.lemma(
        f"blocking behind a train from track {berth.track} finds it empty", ~(left & (stands | arriving))
    )
    for route in filter(world.design.by_lever, berth.arrivals):
        world.lemma(
            f"the lever for {route} waits for its track",
            (pulled(world, route) & arrival.due(world, flow)).implies(unshown),
        )
