"""As few linialen as a knob order allows.

Each signal knob moves one length of liniaal, which must reach every shaft that it locks. Lengths that do not
overlap lie end to end in one liniaal. An exclusion can sit on either knob's length, which is optimised.
"""

from collections.abc import Mapping, Sequence

from stelknop.design.model import Liniaal

Spans = dict[int, tuple[int, int]]
Pair = tuple[int, int]

_CONFLICT_BUDGET = 20_000


def lay_linialen(reach: Mapping[int, Sequence[int]], loose: Sequence[Pair]) -> tuple[Liniaal, ...]:
    """`reach` has the fields that each knob's length must reach. Of a `loose` pair, one reaches the other."""
    forced = {knob: (min([knob, *fields]), max([knob, *fields])) for knob, fields in reach.items()}
    pairs = sorted({(min(pair), max(pair)) for pair in loose}, key=lambda pair: (pair[0] - pair[1], pair))
    spans = _greedy(forced, pairs)
    least = _depth(forced)
    while least < (depth := _depth(spans)):
        halfway = (least + depth - 1) // 2
        if better := _within(forced, pairs, halfway):
            spans = better
        else:
            least = halfway + 1
    ends: list[int] = []
    bars = []
    for knob, (first, last) in sorted(spans.items(), key=lambda item: (item[1], item[0])):
        number = next((i for i, end in enumerate(ends) if end < first), len(ends))
        ends[number : number + 1] = [last]
        bars.append(Liniaal(number + 1, knob, first, last))
    return tuple(bars)


def _covering(spans: Spans, field: int) -> int:
    return sum(first <= field <= last for first, last in spans.values())


def _depth(spans: Spans) -> int:
    return max((_covering(spans, first) for first, _ in spans.values()), default=0)


def _stretch(spans: Spans, knob: int, field: int) -> None:
    spans[knob] = min(spans[knob][0], field), max(spans[knob][1], field)


def _greedy(forced: Spans, pairs: Sequence[Pair]) -> Spans:
    spans = dict(forced)
    for left, right in pairs:
        if right - spans[left][1] <= spans[right][0] - left:
            _stretch(spans, left, right)
        else:
            _stretch(spans, right, left)
    return spans


def _within(forced: Spans, pairs: Sequence[Pair], most: int) -> Spans | None:
    """Lengths that overlap no deeper than `most`; None if there are none, or the budget runs out."""
    from pysat.card import CardEnc
    from pysat.formula import IDPool
    from pysat.solvers import Solver

    pool, clauses = IDPool(), []
    optional: dict[int, set[int]] = {}
    pairs = [(left, right) for left, right in pairs if forced[left][1] < right and forced[right][0] > left]
    for left, right in pairs:
        clauses.append([pool.id((left, right)), pool.id((right, left))])
        for knob, fields in (
            (left, range(right, forced[left][1], -1)),
            (right, range(left, forced[right][0])),
        ):
            for field in fields:
                if knob in optional.setdefault(field, set()):
                    break
                optional[field].add(knob)
                if field + fields.step in fields:
                    clauses.append([-pool.id((knob, field)), pool.id((knob, field + fields.step))])
    for field, knobs in optional.items():
        covers = [pool.id((knob, field)) for knob in sorted(knobs)]
        clauses += CardEnc.atmost(covers, most - _covering(forced, field), vpool=pool).clauses
    with Solver(name="minisat22", bootstrap_with=clauses) as solver:
        solver.conf_budget(_CONFLICT_BUDGET)
        if not solver.solve_limited():
            return None
        chosen = set(solver.get_model())
    spans = dict(forced)
    for left, right in pairs:
        _stretch(spans, *((left, right) if pool.id((left, right)) in chosen else (right, left)))
    return spans
