"""Conditions on a state. A state is an integer with one bit for each fact."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

Clause = tuple[int, int]  # the bits of which one is set, and those of which one is clear


class Expr(NamedTuple):
    """All (`conj`) or any of: the `pos` bits set, the `neg` bits clear, and the conditions in `rest`."""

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
        if not rest and (pos | neg).bit_count() == 1:
            return Expr(True, neg, pos)
        return Expr(not conj, neg, pos, tuple(~part for part in rest))

    def implies(self, other: "Expr") -> "Expr":
        return ~self | other

    def be(self, value: bool) -> "Expr":
        return self if value else ~self

    @property
    def support(self) -> int:
        mask = self.pos | self.neg
        for part in self.rest:
            mask |= part.support
        return mask

    def clauses(self) -> list[Clause]:
        """The same condition as clauses. This multiplies out, so it is for lemmas, which are small."""
        if self.conj:
            units = [(1 << i, 0) for i in indices(self.pos)] + [(0, 1 << i) for i in indices(self.neg)]
            return units + [clause for part in self.rest for clause in part.clauses()]
        found = [(self.pos, self.neg)]
        for part in self.rest:
            theirs = part.clauses()
            merged = ((pos | p, neg | n) for pos, neg in found for p, n in theirs)
            found = list(dict.fromkeys((pos, neg) for pos, neg in merged if not pos & neg))
        return found


TRUE = Expr(True, 0, 0)
FALSE = Expr(False, 0, 0)


def all_of(parts: Iterable[Expr]) -> Expr:
    pos = neg = 0
    rest: list[Expr] = []
    for part in parts:
        if part.conj:
            pos |= part.pos
            neg |= part.neg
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
        if not part.conj or (not part.rest and (part.pos | part.neg).bit_count() == 1):
            pos |= part.pos
            neg |= part.neg
            rest += part.rest
        elif part == TRUE:
            return TRUE
        else:
            rest.append(part)
    if pos & neg:
        return TRUE
    if len(rest) + (pos | neg).bit_count() == 1:
        return rest[0] if rest else Expr(True, pos, neg)
    return Expr(False, pos, neg, tuple(rest))


def indices(mask: int) -> Iterator[int]:
    while mask:
        index = mask.bit_length() - 1
        yield index
        mask ^= 1 << index
