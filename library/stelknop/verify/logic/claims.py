"""What is claimed about a machine: its properties, the lemmas that support them, and the assumptions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stelknop.records import record
from stelknop.verify.logic.conditions import Expr, any_of
from stelknop.verify.logic.events import Scope
from stelknop.words import NO_WORDS, Words


class Requirement(NamedTuple):
    """Something that must never happen. One that is `settled` is asked only when no relay can move."""

    name: str
    words: Words
    settled: bool = False


class Assumption(NamedTuple):
    """A promise that somebody else keeps. `rank` is its place in the printed list."""

    rank: int
    name: str
    words: Words


class Party(NamedTuple):
    """One of several movements that must not meet, with the condition that it is under way."""

    name: str
    holds: Expr
    scope: Scope


class Case(NamedTuple):
    """One way to break a requirement: it is broken in every state in which `bad` holds.

    With `parties`, any two of them break it. Their names then stand between `says` and `ending`.
    """

    bad: Expr
    says: Words
    scope: Scope
    parties: tuple[Party, ...] = ()
    ending: Words = NO_WORDS

    @property
    def conditions(self) -> list[Expr]:
        """All that `is_broken_in` reads."""
        return [party.holds for party in self.parties] or [self.bad]

    def is_broken_in(self, state: int) -> bool:
        return len(self._meeting(state)) > 1 if self.parties else self.bad.holds(state)

    def words_in(self, state: int) -> Words:
        """Returns what is wrong in a state that breaks the case."""
        names = [Words.alike(party.name) for party in self._meeting(state)]
        return self.says + Words(" en ", " and ").join(names) + self.ending

    def scope_in(self, state: int) -> Scope:
        return Scope.joined([self.scope, *(party.scope for party in self._meeting(state))])

    def _meeting(self, state: int) -> list[Party]:
        return [party for party in self.parties if party.holds.holds(state)]


@record
class Property:
    """A requirement, with every way to break it in one station."""

    requirement: Requirement
    cases: tuple[Case, ...]

    @property
    def name(self) -> str:
        return self.requirement.name

    @property
    def settled(self) -> bool:
        return self.requirement.settled


class Separation(NamedTuple):
    """The claim that no condition of `ones` holds together with one of `others`.

    It stands for a clause for each pair, but grows only with the sum of the two sides.
    """

    ones: tuple[Expr, ...]
    others: tuple[Expr, ...]

    @property
    def broken(self) -> Expr:
        return any_of(self.ones) & any_of(self.others)


def at_most_one(conditions: Sequence[Expr]) -> Iterator[Separation]:
    """Yields separations that together say that no two of the conditions hold, by halving the list."""
    if len(conditions) > 1:
        middle = len(conditions) // 2
        first, second = tuple(conditions[:middle]), tuple(conditions[middle:])
        yield Separation(first, second)
        yield from at_most_one(first)
        yield from at_most_one(second)


class Lemma(NamedTuple):
    """A claim about every reachable state. It is checked, and never trusted.

    If a lemma that is `firm` does not hold, the verdict is `unknown` and names the lemma.
    Any other lemma that does not hold is dropped, and the proof goes on without it.
    A `sealed` lemma also holds when the noodknop is used.
    """

    name: str
    claim: Expr | Separation
    firm: bool = False
    sealed: bool = False
