"""Conditions as clauses, which a SAT solver reads. Unlike a mask, a clause does not grow with the state.

Literal i + 1 says that bit i is set, and its negative that the bit is clear. A clause says that one of its
literals holds.
"""

from collections.abc import Iterable

from stelknop.verify.logic.conditions import Expr

Literals = tuple[int, ...]
Clause = frozenset[int]


def literals(pos: int, neg: int) -> Literals:
    """Returns the literals which say that the bits of `pos` are set, and that those of `neg` are clear."""
    found = []
    for mask, sign in ((pos, 1), (neg, -1)):
        while mask:
            variable = mask.bit_length()
            found.append(sign * variable)
            mask ^= 1 << (variable - 1)
    return tuple(found)


def literals_in(condition: Expr) -> Literals:
    """Returns the literals of which one must become true, if the condition is to become true."""
    pos = neg = 0
    parts = [condition]
    for part in parts:
        pos |= part.pos
        neg |= part.neg
        parts += part.rest
    return literals(pos, neg)


def masks(some: Iterable[int]) -> tuple[int, int]:
    """Returns the bits that these literals say are set, and those that they say are clear."""
    pos = neg = 0
    for literal in some:
        if literal > 0:
            pos |= 1 << (literal - 1)
        else:
            neg |= 1 << (-literal - 1)
    return pos, neg


def bits_of(clause: Clause) -> int:
    """Returns the bits that the clause reads."""
    pos, neg = masks(clause)
    return pos | neg


def clauses_of(condition: Expr) -> list[Clause]:
    """Returns the same condition as clauses. This multiplies out, so it suits only small conditions."""
    own = literals(condition.pos, condition.neg)
    if condition.conj:
        units = [frozenset((literal,)) for literal in own]
        return units + [clause for part in condition.rest for clause in clauses_of(part)]
    found = [frozenset(own)]
    for part in condition.rest:
        theirs = clauses_of(part)
        merged = (ours | clause for ours in found for clause in theirs if not _opposed(ours, clause))
        found = list(dict.fromkeys(merged))
    return found


def _opposed(one: Clause, other: Clause) -> bool:
    return any(-literal in one for literal in other)
