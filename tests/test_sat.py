"""A search that is handed on to a thread still gives the right answer."""

from itertools import combinations, product

from stelknop.sat import Sat, at_most


def pigeons(count, holes, excuse):
    """Returns clauses that give each pigeon a hole of its own. With `excuse`, the first needs none."""
    rows = [[holes * pigeon + hole + 1 for hole in range(holes)] for pigeon in range(count)]
    apart = [[-a, -b] for one, other in combinations(rows, 2) for a, b in zip(one, other, strict=True)]
    return [[*rows[0], excuse], *rows[1:], *apart]


def test_a_hard_question_is_answered_and_so_is_the_next():
    excuse = 100
    assert Sat(pigeons(9, 8, excuse)).solve_within(2_000, [-excuse]) is None
    solver = Sat(pigeons(9, 8, excuse))
    assert solver.solve([-excuse]) is False
    assert solver.solve() is True
    assert excuse in solver.model()


def test_at_most_two_of_four():
    clauses, last_variable = at_most(2, [1, 2, 3, 4], 10)
    helpers = {abs(literal) for clause in clauses for literal in clause} - {1, 2, 3, 4}
    assert helpers <= set(range(11, last_variable + 1))
    for choice in product(*[(variable, -variable) for variable in (1, 2, 3, 4)]):
        assert Sat(clauses).solve(choice) == (sum(literal > 0 for literal in choice) <= 2)
