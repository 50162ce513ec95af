"""Guesses lemmas from the states that a group of routes is seen to reach.

This is what proves a build, a mutant or a fault for which no circuit has stated the lemmas. A guess is only
a guess: the induction checks it.
"""

from collections.abc import Iterable
from dataclasses import replace

from stelknop.verify.logic.clauses import Clause, bits_of, literals, masks
from stelknop.verify.logic.conditions import TRUE, Expr, all_of, any_of, indices
from stelknop.verify.logic.events import Actor, Event, Scope
from stelknop.verify.machine.machine import Machine
from stelknop.verify.proof.groups import Owners
from stelknop.verify.proof.slices import Depth, Slice, Trace, explore

_MOST_STATES = 150_000
_MOST_GUESSES = 3000  # for each group


class HarmSeen(Exception):
    """One of the states that were to be learnt from is unsafe, so no lemma will help."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace


class _Samples:
    """States that one group was seen to reach. `columns` has a mask of the samples that set each bit."""

    def __init__(self, states: Iterable[int], bits: int) -> None:
        width = bits.bit_length()
        rows = [f"{state:0{width}b}" for state in dict.fromkeys(state & bits for state in states)]
        table = "".join(rows)
        self.everything = (1 << len(rows)) - 1
        self.guesses = 0
        self.columns = {i: int(table[width - 1 - i :: width], 2) for i in indices(bits)}
        self._ones = {i: column.bit_count() for i, column in self.columns.items()}

    def admit(self, state: int) -> None:
        self.everything = self.everything << 1 | 1
        self.columns = {i: column << 1 | state >> i & 1 for i, column in self.columns.items()}
        self._ones = {i: ones + (state >> i & 1) for i, ones in self._ones.items()}

    def matches(self, state: int, bits: Iterable[int]) -> int:
        """Returns the mask of the samples that agree with the state on these bits."""
        left = self.everything
        for i in bits:
            left = left & self.columns[i] if state >> i & 1 else left ^ left & self.columns[i]
            if not left:
                break
        return left

    def rule_out(self, state: int) -> Clause | None:
        """Returns a clause against a few of the state's bits that no sample has together."""
        if self.guesses == _MOST_GUESSES or self.matches(state, self.columns):
            return None
        self.guesses += 1
        chosen = self._telling_apart(state)
        for i in list(chosen):
            if not self.matches(state, (other for other in chosen if other != i)):
                chosen.remove(i)
        mask = sum(1 << i for i in chosen)
        return frozenset(literals(mask & ~state, mask & state))

    def _telling_apart(self, state: int) -> list[int]:
        """Returns bits on which no sample agrees with the state. Each in turn leaves the fewest that do."""
        total = self.everything.bit_length()
        best = min(self._ones, key=lambda i: self._ones[i] if state >> i & 1 else total - self._ones[i])
        chosen, left, useful = [best], self.matches(state, [best]), list(self.columns)
        while left:
            size = left.bit_count()
            counts = {}
            for i in useful:
                ones = (left & self.columns[i]).bit_count()
                counts[i] = ones if state >> i & 1 else size - ones
            chosen.append(min(counts, key=counts.__getitem__))
            left &= self.matches(state, chosen[-1:])
            useful = [i for i in useful if counts[i] < size]  # The others will never tell a sample apart.
        return chosen


def _intrusions(machine: Machine, part: Slice, bits: int) -> list[Event]:
    """Returns what actions on other routes do to these bits, as a fault may let one crank free any venster.

    Each can happen whenever these bits allow it, which may be more often than it really can.
    """
    as_seen_here = (
        Event(
            event.command,
            event.actor,
            _as_far_as(event.guard, bits),
            event.sets & bits,
            event.clears & bits,
            scope=Scope.of_routes(sorted(part.routes)),
        )
        for event in machine.events
        if event.actor in (Actor.OPERATOR, Actor.NEIGHBOUR) and not part.concerns(event)
    )
    return [event for event in as_seen_here if event.sets or event.clears]


def _as_far_as(condition: Expr, bits: int) -> Expr:
    """Returns the condition with all other bits taken to be as it wants them."""
    conj, pos, neg, rest = condition
    if not conj and (pos | neg) & ~bits:
        return TRUE
    parts = [Expr(conj, pos & bits, neg & bits), *(_as_far_as(part, bits) for part in rest)]
    return all_of(parts) if conj else any_of(parts)


class Guesses:
    def __init__(self, machine: Machine, owners: Owners) -> None:
        self._machine = machine
        self.bits = owners
        self._samples: dict[frozenset[str], _Samples] = {}

    def _samples_of(self, routes: frozenset[str]) -> _Samples:
        if routes not in self._samples:
            part = Slice(routes)
            intrusions = _intrusions(self._machine, part, self.bits[routes])
            machine = self._machine
            if intrusions:
                machine = replace(machine, events=(*machine.events, *intrusions))
            states, harm = explore(machine, part, Depth.EVERY_ORDER, _MOST_STATES)
            if harm is not None and set(intrusions).isdisjoint(harm):
                raise HarmSeen(harm)
            self._samples[routes] = _Samples(states, self.bits[routes])
        return self._samples[routes]

    def rule_out(self, state: int, bits: int, scope: Scope) -> Clause | None:
        near = (
            routes for routes, ours in self.bits.items() if ours & bits or not routes.isdisjoint(scope.routes)
        )
        return next(filter(None, (self._samples_of(routes).rule_out(state) for routes in near)), None)

    def seen_broken(self, clause: Clause) -> bool:
        bits = bits_of(clause)
        _, breaking = masks(clause)
        within = (routes for routes, ours in self.bits.items() if not bits & ~ours)
        return any(self._samples_of(routes).matches(breaking, indices(bits)) for routes in within)

    def admit(self, clause: Clause, state: int) -> None:
        for routes, samples in self._samples.items():
            if self.bits[routes] & bits_of(clause):
                samples.admit(state)
