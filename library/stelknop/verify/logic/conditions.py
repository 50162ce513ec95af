"""Conditions on a state. A state is an integer with one bit for each fact."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

_WIDE = 12  # the number of terms from which a condition is large


class Expr(NamedTuple):
    """A conjunction if `conj` is true, and otherwise a disjunction.

    Its terms are: each bit of `pos` is set, each bit of `neg` is clear, and each condition in `rest` holds.
    """

    conj: bool
    pos: int
    neg: int
    rest: tuple["Expr", ...] = ()

    def holds(self, state: int) -> bool:
        conj, pos, neg, rest = self
        if conj:
            if state & pos != pos or state & neg:
                return False
        elif state & pos or state & neg != neg:
            return True
        for part in rest:
            if part.holds(state) != conj:
                return not conj
        return conj

    def __and__(self, other: "Expr") -> "Expr":
        return all_of((self, other))

    def __or__(self, other: "Expr") -> "Expr":
        return any_of((self, other))

    def __invert__(self) -> "Expr":
        conj, pos, neg, rest = self
        if rest:
            return Expr(not conj, neg, pos, tuple(~part for part in rest))
        return Expr(not conj or _is_one_bit(pos, neg), neg, pos)

    def implies(self, other: "Expr") -> "Expr":
        return ~self | other

    def be(self, value: bool) -> "Expr":
        """Returns the condition that this one has the given value."""
        return self if value else ~self

    @property
    def support(self) -> int:
        """The bits that it reads."""
        mask = self.pos | self.neg
        for part in self.rest:
            mask |= part.support
        return mask


TRUE = Expr(True, 0, 0)
FALSE = Expr(False, 0, 0)


def all_of(parts: Iterable[Expr]) -> Expr:
    pos = neg = 0
    rest: list[Expr] = []
    for part in parts:
        if part.conj:
            pos = pos | part.pos if pos and part.pos else pos or part.pos  # a wide mask is shared, not copied
            neg = neg | part.neg if neg and part.neg else neg or part.neg
            rest += part.rest
        elif part == FALSE:
            return FALSE
        else:
            rest.append(part)
    if pos & neg:
        return FALSE
    return rest[0] if len(rest) == 1 and not pos and not neg else Expr(True, pos, neg, tuple(rest))


def any_of(parts: Iterable[Expr]) -> Expr:
    pos = neg = 0
    rest: list[Expr] = []
    for part in parts:
        if not part.conj or (not part.rest and _is_one_bit(part.pos, part.neg)):
            pos = pos | part.pos if pos and part.pos else pos or part.pos
            neg = neg | part.neg if neg and part.neg else neg or part.neg
            rest += part.rest
        elif part == TRUE:
            return TRUE
        else:
            rest.append(part)
    if pos & neg:
        return TRUE
    if len(rest) == 1 and not pos and not neg:
        return rest[0]
    return Expr(not rest and _is_one_bit(pos, neg), pos, neg, tuple(rest))


def _is_one_bit(pos: int, neg: int) -> bool:
    """Counting the bits of a wide mask is slow, and comparing it with its highest bit is not."""
    if pos and neg:
        return False
    mask = pos or neg
    return mask != 0 and mask == 1 << (mask.bit_length() - 1)


def merged(ways: Iterable[Expr]) -> list[Expr]:
    """Returns the same alternatives, with one in place of each two that differ only in one bit."""
    kept: list[Expr] = []
    waiting = list(dict.fromkeys(ways))[::-1]
    while waiting:
        way = waiting.pop()
        other = next((other for other in kept if _differ_in_one_bit(way, other)), None)
        if other is None:
            kept.append(way)
        else:
            kept.remove(other)
            waiting.append(Expr(True, way.pos & other.pos, way.neg & other.neg, way.rest))
    return kept


def _differ_in_one_bit(one: Expr, other: Expr) -> bool:
    changed = one.pos ^ other.pos
    alike = one.conj and other.conj and one.rest == other.rest
    return alike and changed.bit_count() == 1 and changed == one.neg ^ other.neg


def indices(mask: int) -> Iterator[int]:
    """Yields the numbers of the bits that are set, from the highest down."""
    while mask:
        index = mask.bit_length() - 1
        yield index
        mask ^= 1 << index


def whole(condition: Expr) -> Expr:
    """Wraps a large condition that many others share, so that `all_of` does not copy its terms."""
    is_large = len(condition.rest) > 1 or (condition.pos | condition.neg).bit_count() >= _WIDE
    return Expr(False, 0, 0, (condition,)) if condition.conj and is_large else condition


def given(condition: Expr, sets: int, clears: int) -> Expr:
    """Returns what must hold now, for the condition to hold once these bits are set and cleared."""
    conj, pos, neg, rest = condition
    if not rest and not (pos | neg) & (sets | clears):
        return condition
    true = pos & sets | neg & clears
    false = pos & clears | neg & sets
    if conj and false:
        return FALSE
    if not conj and true:
        return TRUE
    untouched = ~(sets | clears)
    own = Expr(conj, pos & untouched, neg & untouched)
    parts = [own, *(given(part, sets, clears) for part in rest)]
    return all_of(parts) if conj else any_of(parts)


def tester(condition: Expr) -> Callable[[int], bool]:
    """Returns a function that tests a state against the condition, faster than `Expr.holds`.

    Of many alternatives, it tries only those whose highest required bit is set.
    """
    conj, pos, neg, rest = condition
    if all(len(part.rest) < _WIDE for part in (condition, *rest)):
        return condition.holds
    if conj:
        opposite = tester(~condition)
        return lambda state: not opposite(state)
    tests: dict[int, list[Callable[[int], bool]]] = {}
    for part in rest:
        tests.setdefault(part.pos.bit_length() - 1 if part.conj else -1, []).append(tester(part))
    always = tests.pop(-1, [])
    triggers = sum(1 << bit for bit in tests)

    def holds(state: int) -> bool:
        if state & pos or state & neg != neg or any(test(state) for test in always):
            return True
        return any(test(state) for bit in indices(state & triggers) for test in tests[bit])

    return holds
