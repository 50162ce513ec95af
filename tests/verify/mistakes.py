"""Mistakes that the design stage could make.

Each changes the result of one of its steps, so that all later steps and the circuits follow from it.
A mutator takes the sound design, and yields every mistake of its kind that this station has room for.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations, permutations
from types import ModuleType
from typing import Any, NamedTuple
from unittest.mock import patch

import stelknop
from stelknop.circuits.standard.motors import block_signal_ahead
from stelknop.design import conflicts, derive, signals
from stelknop.design.atb import plan
from stelknop.design.atb.model import LegRole
from stelknop.design.block import assemble
from stelknop.station.elements import other


class Mistake(NamedTuple):
    """`change` is applied to what the function `step` of `module` returns. `about` names what it touches."""

    about: tuple[str, ...]
    module: ModuleType
    step: str
    change: Callable[[Any], Any]

    def made_in(self, text):
        """Designs and wires the station in this text, with the mistake."""
        sound = getattr(self.module, self.step)
        with patch.object(self.module, self.step, lambda *args, **keys: self.change(sound(*args, **keys))):
            return stelknop.loads(text)


def _in_routes(about, changes):
    """`changes` has, for some routes, the fields that come out wrong."""

    def change(routes):
        return {name: replace(route, **changes.get(name, {})) for name, route in routes.items()}

    return Mistake(about, derive, "find_routes", change)


def _without(mapping, key):
    return {name: value for name, value in mapping.items() if name != key}


# Routes


class _Lacking(dict):
    """The points of a route but for one. A step that asks for that one by name is still told how it lies."""

    def __init__(self, points, dropped):
        super().__init__(_without(points, dropped))
        self._all = points

    def __missing__(self, point):
        return self._all[point]


def dropped_point(design):
    for name, route in design.routes.items():
        for point in route.points:
            yield _in_routes((name, point), {name: {"points": _Lacking(route.points, point)}})


def wrong_lie(design):
    for name, route in design.routes.items():
        for point, lie in route.points.items():
            yield _in_routes((name, point), {name: {"points": {**route.points, point: other(lie)}}})


def swapped_lie(design):
    """Two routes that part or join at a point each get the other's lie."""
    for one, two in combinations(design.routes.values(), 2):
        for point, lie in one.points.items():
            if two.points.get(point) == other(lie) and one.way == two.way:
                changes = {
                    one.name: {"points": {**one.points, point: other(lie)}},
                    two.name: {"points": {**two.points, point: lie}},
                }
                yield _in_routes((one.name, two.name, point), changes)


def short_route(design):
    """The route is thought to end at its middle, so that the rest of it conflicts with nothing."""
    for name, route in design.routes.items():
        yield _in_routes((name,), {name: {"spots": route.spots[: len(route.spots) // 2 + 1]}})


def lost_overlap(design):
    for name, route in design.routes.items():
        if route.overlap:
            yield _in_routes((name,), {name: {"overlap": frozenset(), "flank": {}}})


def lost_conflict(design):
    """Two routes that need a point both ways are left out: their conflict is found a second time."""
    routes = design.routes
    for one, two in combinations(routes, 2):
        opposed = any(routes[two].points.get(point, lie) != lie for point, lie in routes[one].points.items())
        if two in routes[one].conflicts and not opposed:

            def change(met, one=one, two=two):
                return met | {one: met[one] - {two}, two: met[two] - {one}}

            yield Mistake((one, two), conflicts, "meeting", change)


# Rails


def short_rail(design):
    """The rail lies on plain track before the route's last point."""
    track = design.station.track
    for name, relays in design.set_of.items():
        route = design.routes[name]
        last = max((route.spots.index(track.movable_spots[point]) for point in route.points), default=0)
        for place in {0, last - 2} if last > 2 else ():
            rail = replace(
                relays.rails[name], name="kort", kind="rail", spots=frozenset({route.spots[place]})
            )

            def change(sets, name=name, rail=rail):
                return tuple(
                    replace(s, rails={**s.rails, name: rail}) if name in s.rails else s for s in sets
                )

            yield Mistake((name, f"spot {place}"), derive, "find_relay_sets", change)


def short_track_circuit(design):
    """The circuit of a watched track has only the far half of its length."""
    for detector in design.detectors:
        if detector.kind == "track":
            spots = sorted(detector.spots)
            for half, kept in (("left", spots[: len(spots) // 2]), ("right", spots[len(spots) // 2 :])):

                def change(found, name=detector.name, kept=kept):
                    return replace(found, spots=frozenset(kept)) if found.name == name else found

                yield Mistake((detector.name, half), derive, "track_detector", change)


# Signals


def _in_arms(about, changes):
    def change(found):
        arms, distants = found
        return tuple(replace(arm, **changes.get(arm.name, {})) for arm in arms), distants

    return Mistake(about, derive, "find_arms", change)


def _main_arms(design):
    return list(dict.fromkeys(design.arm_of.values()))


def wrong_signal(design):
    """Two arms each hang on the other's post."""
    for one, two in combinations(_main_arms(design), 2):
        if one.signal != two.signal:
            changes = {one.name: {"signal": two.signal}, two.name: {"signal": one.signal}}
            yield _in_arms((one.name, two.name), changes)


def wrong_arm(design):
    """Two arms each clear for the other's routes. They may be the high and the low arm of one post."""
    for one, two in combinations(_main_arms(design), 2):
        if one.signal == two.signal:
            changes = {one.name: {"routes": two.routes}, two.name: {"routes": one.routes}}
            yield _in_arms((one.name, two.name), changes)


def wrong_distant_arm(design):
    """The two arms of a distant each announce the other's routes."""
    for distant in design.distants:
        for one, two in combinations(design.arms_on[distant.signal], 2):
            changes = {one.name: {"routes": two.routes}, two.name: {"routes": one.routes}}
            yield _in_arms((one.name, two.name), changes)


def wrong_main_signal(design):
    """A distant is thought to announce another signal."""
    track = design.station.track
    for distant in design.distants:
        right = track.signals[distant.main]
        for name in design.arms_on:
            wrong = track.signals[name]
            if wrong.main and wrong != right and wrong.facing == right.facing:

                def change(found, right=right, wrong=wrong):
                    return wrong if found == right else found

                yield Mistake((distant.signal, name), signals, "announced", change)


# Block working


def _off_the_block(design, step, *, inward):
    for flow in design.instrument.flows:
        for route in flow.routes if flow.inward == inward else ():

            def change(names, route=route):
                return tuple(name for name in names if name != route)

            yield Mistake((route, flow.line), assemble, step, change)


def departure_off_the_block(design):
    return _off_the_block(design, "_departures", inward=False)


def arrival_off_the_block(design):
    return _off_the_block(design, "_arrivals", inward=True)


def outside_route_off_the_block(design):
    """The routes that run outside a line's home signal do not wait for its vensters (VE11).

    It is no mistake where they all wait for the block signal ahead anyway (MS1).
    """
    vensters = design.instrument.named
    outside = {hold: vensters[hold.venster].line for hold in design.instrument.holds if hold.outside}
    for line in dict.fromkeys(outside.values()):
        lost = [hold for hold in outside if outside[hold] == line]

        def change(instrument, lost=lost):
            return replace(instrument, holds=tuple(hold for hold in instrument.holds if hold not in lost))

        routes = [route for hold in lost for route in hold.routes]
        if design.station.mechanical or not all(block_signal_ahead(design, design.routes[r]) for r in routes):
            yield Mistake((line, *routes), assemble, "with_outside_routes", change)


def lost_line_lock(design):
    """The key of a hand point on the open line is not held for a train (LK4)."""
    for unit in design.line_locks:
        yield Mistake((unit.name,), derive, "find_line_locks", lambda locks, unit=unit: _without(locks, unit))


# ATB


def _blocks(design):
    return design.atb.blocks.values() if design.atb else ()


def _in_block(about, block, **fields):
    return Mistake(
        (block.name, *about),
        plan,
        "find_blocks",
        lambda found: found | {block.name: replace(block, **fields)},
    )


def _in_leg(block, leg, **fields):
    legs = tuple(replace(leg, **fields) if each is leg else each for each in block.legs)
    has_codelijn = any(each.role is LegRole.CODELIJN for each in legs)
    return _in_block((leg.section,), block, legs=legs, offers=block.offers if has_codelijn else ())


def _served(design):
    """Yields each leg that a codelijn serves, with its block."""
    for block in _blocks(design):
        for leg in block.legs:
            if block.offers and leg.role is LegRole.CODELIJN:
                yield block, leg


def free_open_line(design):
    """Every leg of the open line is coded whatever the signal ahead shows."""

    def freed(block):
        legs = (
            replace(leg, role=LegRole.UNWARNED) if leg.role is LegRole.CODELIJN else leg for leg in block.legs
        )
        return block if block.route else replace(block, legs=tuple(legs), offers=())

    if any(not block.route for block, _ in _served(design)):
        yield Mistake((), plan, "find_blocks", lambda found: {name: freed(found[name]) for name in found})


def free_leg(design):
    for block, leg in _served(design):
        if not block.route:
            yield _in_leg(block, leg, role=LegRole.UNWARNED)


def early_switch_off(design):
    """A section in the middle of ATB carries the code that switches the cab's equipment off."""
    for block, leg in _served(design):
        if not leg.fouls:
            yield _in_leg(block, leg, role=LegRole.SWITCH_OFF)


def leg_fed_from_behind(design):
    for block, leg in _served(design):
        yield _in_leg(block, leg, near=leg.far, far=leg.near, start=leg.stop, stop=leg.start)


def dropped_leg(design):
    for block, leg in _served(design):
        if len(block.legs) > 1:
            yield _in_block((leg.section,), block, legs=tuple(each for each in block.legs if each is not leg))


def leg_without_its_points(design):
    """No block knows of a hand point on the open line."""

    def forgetting(block, section):
        legs = (replace(leg, points=()) if leg.section == section else leg for leg in block.legs)
        return replace(block, legs=tuple(legs))

    for section in dict.fromkeys(
        leg.section for block, leg in _served(design) if leg.points and not block.route
    ):

        def change(found, section=section):
            return {name: forgetting(block, section) for name, block in found.items()}

        yield Mistake((section,), plan, "find_blocks", change)


def high_code_over_points(design):
    """A route's own curved points are forgotten."""
    for block in _blocks(design):
        if block.offers and block.code != design.atb.top:
            yield _in_block((), block, code=design.atb.top)


def high_code_before_a_signal(design):
    """The points and the length of the block beyond the signal are forgotten."""
    for block in _blocks(design):
        if any(offer.code != design.atb.top for offer in block.offers):
            offers = (offer._replace(code=design.atb.top) for offer in block.offers)
            yield _in_block((), block, offers=tuple(offers))


def swapped_codes(design):
    """The codes for two ways on from a signal change places."""
    for block in _blocks(design):
        for one, two in permutations(block.offers, 2):
            if one.code < two.code:
                swapped = {one: one._replace(code=two.code), two: two._replace(code=one.code)}
                offers = tuple(swapped.get(offer, offer) for offer in block.offers)
                yield _in_block((str(one.code), str(two.code)), block, offers=offers)


def unguarded_starter(design):
    """A signal into an automatic block does not wait for that block to be clear (AT18)."""
    for route in design.atb.guarded if design.atb else ():

        def change(found, route=route):
            return replace(found, guarded=_without(found.guarded, route))

        yield Mistake((route,), plan, "design_atb", change)


OF_THE_CODES = (
    *(free_open_line, free_leg, early_switch_off, leg_fed_from_behind, dropped_leg, leg_without_its_points),
    *(high_code_over_points, high_code_before_a_signal, swapped_codes),
)
MUTATORS = (
    *(dropped_point, wrong_lie, swapped_lie, short_route, lost_overlap, lost_conflict),
    *(short_rail, short_track_circuit, wrong_signal, wrong_arm, wrong_distant_arm, wrong_main_signal),
    *(departure_off_the_block, arrival_off_the_block, outside_route_off_the_block, lost_line_lock),
    *(*OF_THE_CODES, unguarded_starter),
)
