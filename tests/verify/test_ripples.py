"""What a search remembers about the relays is what their guards say when they are all read again."""

import random

import pytest

from bench.scenarios import machine
from bench.stations import example
from stelknop.verify.proof.ripples import Ripples


@pytest.mark.parametrize("name", ["beekdal", "heidehoek", "middelstad"])
def test_the_relays_that_can_move_are_those_whose_guards_hold(name):
    of, dice = machine(example(name)), random.Random(name)
    relays = of.moving[: of.relay_count]

    def due_in(state):
        return frozenset(number for number, event in enumerate(relays) if event.guard.holds(state))

    # There are few changes, so that each comes back in many states.
    read = [bit for bit in range(len(of.bits)) if any(event.guard.support >> bit & 1 for event in relays)]
    changes = [sum(1 << bit for bit in dice.sample(read, dice.randint(1, 3))) for _ in range(60)]
    ripples, state, pending, seen = Ripples(of), of.start, due_in(of.start), set()
    for _ in range(1500):
        after = state ^ dice.choice(changes)
        state, pending = after, ripples.pending_after(pending, state, after)
        assert pending == due_in(state)
        seen.add(pending)
    assert len(seen) > 100
