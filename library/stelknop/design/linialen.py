"""Finds as few linialen as a knob order allows.

Each signal knob moves one length of liniaal, which must reach every shaft that it locks. Lengths that do not
overlap lie end to end in one liniaal. An exclusion can sit on either knob's length, which is optimised.
A knob is named by its field throughout.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate

from stelknop.design.model import Liniaal
from stelknop.sat import Sat, at_most

Spans = dict[int, tuple[int, int]]  # the first and the last field of each knob's length
Pair = tuple[int, int]

_CONFLICTS = 20_000
_CONFLICTS_BEYOND_EVERY_TYPE = 1_000
_MOST_KNOBS_BEYOND_EVERY_TYPE = 80  # With more, even putting the question to the solver takes seconds.


def lay_linialen(
    reach: Mapping[int, Sequence[int]], loose: Sequence[Pair], offered: int | None = None
) -> tuple[Liniaal, ...]:
    """Returns the length of liniaal that each knob moves.

    `reach` has the fields that each knob's length must reach. Of each `loose` pair of knobs, either one must
    reach the other. `offered` is the most linialen that a type of frame has. A frame that is sure to need
    more is a special one anyway, so less effort goes into saving a liniaal there.
    """
    forced = {knob: (min([knob, *fields]), max([knob, *fields])) for knob, fields in reach.items()}
    distinct = {(min(pair), max(pair)) for pair in loose}
    widest_first = sorted(distinct, key=lambda pair: (pair[0] - pair[1], pair))
    spans = _greedy(forced, widest_first)
    if offered is None or _depth(forced) <= offered:
        return _end_to_end(_improved(spans, forced, widest_first, _CONFLICTS))
    spans = min(spans, _levelled(forced, widest_first[::-1]), key=_depth)
    if len(forced) <= _MOST_KNOBS_BEYOND_EVERY_TYPE:
        spans = _improved(spans, forced, widest_first, _CONFLICTS_BEYOND_EVERY_TYPE)
    return _end_to_end(spans)


def _improved(spans: Spans, forced: Spans, pairs: Sequence[Pair], conflicts: int) -> Spans:
    """Returns the best lengths that a solver finds, if each of its attempts may take so many conflicts."""
    least = _depth(forced)
    while least < (depth := _depth(spans)):
        halfway = (least + depth - 1) // 2
        if better := _within(forced, pairs, halfway, conflicts):
            spans = better
        else:
            least = halfway + 1
    return spans


def _end_to_end(spans: Spans) -> tuple[Liniaal, ...]:
    """Puts each length, from left to right, in the first liniaal that has room for it."""
    last_fields: list[int] = []  # for each liniaal, the field up to which it is taken
    bars = []
    for knob, (first, last) in sorted(spans.items(), key=lambda item: (item[1], item[0])):
        index = next((index for index, taken in enumerate(last_fields) if taken < first), len(last_fields))
        if index == len(last_fields):
            last_fields.append(last)
        else:
            last_fields[index] = last
        bars.append(Liniaal(index + 1, knob, first, last))
    return tuple(bars)


def _covering(spans: Spans) -> list[int]:
    """Returns how many lengths pass each field, by the number of the field."""
    changes = [0] * (2 + max((last for _, last in spans.values()), default=0))
    for first, last in spans.values():
        changes[first] += 1
        changes[last + 1] -= 1
    return list(accumulate(changes))


def _depth(spans: Spans) -> int:
    """Returns the most lengths that pass any one field, which is the number of linialen that they need."""
    return max(_covering(spans))


def _stretch(spans: Spans, knob: int, field: int) -> None:
    first, last = spans[knob]
    spans[knob] = min(first, field), max(last, field)


def _greedy(forced: Spans, pairs: Sequence[Pair]) -> Spans:
    """Returns the lengths when, of each pair, the one that has least far to go is stretched."""
    spans = dict(forced)
    for left, right in pairs:
        if right - spans[left][1] <= spans[right][0] - left:
            _stretch(spans, left, right)
        else:
            _stretch(spans, right, left)
    return spans


def _levelled(forced: Spans, pairs: Sequence[Pair]) -> Spans:
    """Returns the lengths when, of each pair, the one with the least crowded way to go is stretched."""
    spans = dict(forced)
    covering = _covering(forced)

    def effort(way: range) -> tuple[int, int]:
        return max(covering[way.start : way.stop], default=0), len(way)

    for left, right in pairs:
        to_right, to_left = range(spans[left][1] + 1, right + 1), range(left, spans[right][0])
        if effort(to_right) <= effort(to_left):
            way = to_right
            _stretch(spans, left, right)
        else:
            way = to_left
            _stretch(spans, right, left)
        for field in way:
            covering[field] += 1
    return spans


def _within(forced: Spans, pairs: Sequence[Pair], most: int, conflicts: int) -> Spans | None:
    """Returns lengths that overlap no deeper than `most`, or None if none are found within the budget."""
    variables: dict[tuple[int, int], int] = {}

    def reaches(knob: int, field: int) -> int:
        return variables.setdefault((knob, field), len(variables) + 1)

    clauses = []
    may_pass: dict[int, set[int]] = {}  # for each field, the knobs whose length may be stretched over it
    apart = [(left, right) for left, right in pairs if forced[left][1] < right and forced[right][0] > left]
    for left, right in apart:
        clauses.append([reaches(left, right), reaches(right, left)])
        # A length that reaches a field also passes each field on the way there.
        back_to_left = range(right, forced[left][1], -1)
        back_to_right = range(left, forced[right][0])
        for knob, fields in ((left, back_to_left), (right, back_to_right)):
            for field in fields:
                if knob in may_pass.setdefault(field, set()):
                    break
                may_pass[field].add(knob)
                if field + fields.step in fields:
                    clauses.append([-reaches(knob, field), reaches(knob, field + fields.step)])

    last_variable = len(variables)
    covering = _covering(forced)
    for field, knobs in may_pass.items():
        passing = [variables[knob, field] for knob in sorted(knobs)]
        limit, last_variable = at_most(most - covering[field], passing, last_variable)
        clauses += limit

    solver = Sat(clauses)
    if not solver.solve_within(conflicts):
        return None
    chosen = set(solver.model())
    spans = dict(forced)
    for left, right in apart:
        if variables[left, right] in chosen:
            _stretch(spans, left, right)
        else:
            _stretch(spans, right, left)
    return spans
