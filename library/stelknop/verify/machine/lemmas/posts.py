"""Lemmas that a route is set only while every helping post has its part locked (CO1, CO2)."""

from stelknop.circuits import names
from stelknop.design.instrument import Consent
from stelknop.verify.logic.conditions import Expr, all_of
from stelknop.verify.machine.world import World


def state(world: World) -> None:
    for consent in world.design.instrument.consents:
        is_given, is_out = ~world.blocked(consent.receiving), world.blocked(consent.sending)
        claim = is_given.implies(is_out) & is_out.implies(is_given)
        world.lemma(
            f"{consent.receiving} is free just while {consent.sending} is blocked", claim, sealed=True
        )
        claim = is_out.implies(world.any_at(consent.routes, post=consent.giver))
        world.lemma(f"{consent.sending} locks a knob", claim, sealed=True)
        for route in consent.routes:
            claim = world.at(route).implies(is_given & _is_in_order(world, route, consent))
            world.lemma(f"{route} is set only with {consent.receiving}", claim, sealed=True)
            _used_once(world, route, consent)


def _is_in_order(world: World, route: str, consent: Consent) -> Expr:
    """Returns the condition that the giver's knob is turned, and that what it locks is as it should be."""
    design, post = world.design, consent.giver
    facts = [world.at(route, post=post)]
    for unit, position in design.needs[route].items():
        if unit.post == post:
            facts += (world.lies(point, position) for point in unit.members)
            facts += [~world.key_is_out(unit, position)] if unit.lock else []
    facts += (world.barriers_closed(b) for b in design.barriers_on[route] if design.barrier_posts[b] == post)
    return all_of(facts)


def _used_once(world: World, route: str, consent: Consent) -> None:
    """The giver's word that its track is clear holds until a train has used the consent."""
    train, promises = world.trains[route], world.promises
    is_fresh = world.up(names.once_relay(consent))
    world.lemma(f"a train on {route} has used {consent.receiving}", ~(train.used & is_fresh))
    is_usable = ~world.blocked(consent.receiving) & is_fresh & world.at(route, post=consent.giver)
    in_the_way = (
        other.left_behind
        for length in promises.lengths_watched(train, consent.giver)
        for other in promises.ending_on[length]
        if not promises.is_seen(other, by=train)
    )
    world.keep_apart(f"{consent.receiving} is given for {route} over clear track", [is_usable], in_the_way)
