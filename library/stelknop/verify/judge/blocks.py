"""Trains between this station and its neighbours, and what block working promises about them."""

from stelknop.verify.judge import assumptions, properties
from stelknop.verify.judge.lines import BlockIn, BlockOut
from stelknop.verify.judge.promises import Promises
from stelknop.verify.judge.traffic import Traffic
from stelknop.verify.logic import views
from stelknop.verify.logic.commands import Command, Verb
from stelknop.verify.logic.conditions import TRUE, Expr, all_of, any_of
from stelknop.verify.logic.events import Actor, Need
from stelknop.verify.logic.model import Model, SideEffect
from stelknop.words import Words


def add_blocks(traffic: Traffic, promises: Promises) -> None:
    model = traffic.model
    for block_in in traffic.blocks_in.values():
        model.assume(assumptions.BLOCK)
        model.show(views.block(block_in.line, inward=True), block_in.coming, "clear", "occupied")
        _send(model, promises, block_in)
        _cover(traffic, block_in)
    for block_out in traffic.blocks_out.values():
        model.assume(assumptions.BLOCK)
        model.show(views.block(block_out.line, inward=False), block_out.away, "clear", "occupied")
        _arrive(model, block_out)
        if block_out.instrument.once:
            _once_for_each_release(traffic, block_out)
        elif any(other.instrument.once for other in traffic.blocks_out.values()):
            model.assume(assumptions.AGAIN)
    for train in traffic.routes:
        line = train.course.line_out
        if train.course.is_shunt and line and traffic.has_block_working(line):
            model.assume(assumptions.SHUNTING)


def _send(model: Model, promises: Promises, block: BlockIn) -> None:
    line = block.line
    says = Words(
        f"een tweede trein rijdt het blok van {line} in", f"a second train enters the block from {line}"
    )
    second = model.mishap(properties.BLOCK_ONE_TRAIN, says, block.scope)
    no_release = Words(f"{line} is niet ontblokt voor een trein", f"{line} has no release for a train")
    allowed = [Need(block.may_send, no_release), *promises.before_sending(block)]
    for is_occupied, mishap in ((False, TRUE), (True, second)):
        needs = [*allowed, Need(block.occupied.be(is_occupied))]
        effect = block.coming & block.sent & mishap
        model.event(Command(Verb.SEND_TRAIN, line), Actor.NEIGHBOUR, needs, effect, block.scope)
    in_the_way = Words(f"er is een trein in het blok van {line}", f"a train is in the block from {line}")
    works_train = Command(Verb.SEND_WORKS_TRAIN, line)
    model.event(works_train, Actor.EXCEPTION, [Need(~block.occupied, in_the_way)], block.coming, block.scope)


def _cover(traffic: Traffic, block: BlockIn) -> None:
    model, line = traffic.model, block.line
    for signal in sorted(block.entrance.first_signals):
        for arm in traffic.arms_on.get(signal, ()):
            model.whenever(~arm.clear, SideEffect(~block.uncovered))
    given_back = block.instrument.given_back or block.may_send
    says = Words(
        f"{line} wordt ontblokt voordat de trein vandaar binnen en gedekt is",
        f"{line} is unblocked before the train from there is in and covered",
    )
    model.forbid(properties.BLOCK_COVERED, given_back & (block.occupied | block.uncovered), says, block.scope)
    leaving = traffic.blocks_out.get(line)
    if leaving and traffic.station.lines[line].block == "A":
        says = Words(
            f"treinen rijden elkaar tegemoet op het enkelspoor naar {line}",
            f"trains run towards each other on the single line to {line}",
        )
        model.forbid(
            properties.BLOCK_NO_OPPOSING, block.coming & leaving.away, says, block.scope | leaving.scope
        )


def _arrive(model: Model, block: BlockOut) -> None:
    line = block.line
    needs = [
        Need(block.away, Words(f"er is geen trein onderweg naar {line}", f"no train is on its way to {line}"))
    ]
    for train in block.routes:
        why = Words(f"de trein is nog op {train.name}", f"the train is still on {train.name}")
        needs.append(Need(~train.present, why))
    model.event(Command(Verb.TRAIN_ARRIVES, line), Actor.TRAIN, needs, ~block.away, block.scope)


def cleared_twice(model: Model, block: BlockOut) -> Expr:
    """Returns the mishap that a signal into the block clears without a release of its own."""
    says = Words(
        f"een sein naar {block.line} komt veilig zonder nieuwe ontblokking",
        f"a signal to {block.line} is cleared with no fresh release",
    )
    return model.mishap(properties.BLOCK_ONCE, says, block.scope)


def _once_for_each_release(traffic: Traffic, block: BlockOut) -> None:
    """DP1: after each release exactly one signal is worked, exactly once, before the operator blocks."""
    model, spent = traffic.model, block.spent
    for arm in traffic.apparatus.arms:
        is_distant = traffic.track.signals[arm.signal].kind == "distant"
        routes = [route for route in arm.routes if route in block.worked_for]
        if is_distant or not routes:
            continue
        is_set = {route: traffic.hints[route].is_set for route in routes}
        again = SideEffect(cleared_twice(model, block), any_of(is_set.values()) & spent)
        first = (SideEffect(block.worked_for[route], is_set[route] & ~spent) for route in routes)
        model.whenever(arm.clear, again, *first)
    afresh = block.unreleased & all_of(~worked for worked in block.worked_for.values())
    for blocked in block.instrument.blocked:
        model.whenever(~blocked, SideEffect(~spent, blocked))
        model.whenever(blocked, SideEffect(afresh, spent))
    says = Words(
        f"de bedieningsman heeft naar {block.line} geblokt zonder een sein te bedienen",
        f"the operator has blocked to {block.line} without working a signal",
    )
    model.forbid(properties.BLOCK_AT_LEAST_ONCE, all_of(block.instrument.blocked) & ~spent, says, block.scope)
