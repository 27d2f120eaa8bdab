"""The occurrence index and the recognised structure, which all of a problem's readers share."""

import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest

from support.shims import NONE, Shim, ffi

ENDLESS = 2**60


def finish(ask, ticks):
    while (answer := ask(ticks)) < 0:
        pass
    return answer


def listed(problem, lit, of_rows):
    numbers = ffi.new("uint32_t[]", 20_000)
    return list(numbers[0 : problem.list(lit, of_rows, numbers)])


@pytest.mark.parametrize("seed", range(10))
def test_the_index_follows_a_problem_that_grows_while_it_is_half_built(seed):
    rng = random.Random(seed)
    problem, clauses, rows = Shim("analyses", 8), [], [{0, 2}]
    problem.add_row([0, 2], 2, NONE)
    for _ in range(40):
        for _ in range(rng.randrange(8)):
            clauses.append(rng.choices(range(16), k=rng.randrange(6)))  # with repeats
            problem.add_clause(clauses[-1], len(clauses[-1]))
        relax_lit, *terms = (2 * each + rng.randrange(2) for each in rng.sample(range(8), 4))
        rows.append({*terms, relax_lit ^ 1})
        problem.add_row(terms, 3, relax_lit)
        if problem.index(rng.randrange(1, 60)) >= 0:
            for of_rows, constraints in enumerate([clauses, rows]):
                for lit in range(16):
                    expected = [number for number, each in enumerate(constraints) if lit in each]
                    assert listed(problem, lit, of_rows) == expected
    assert problem.index(ENDLESS) >= 0


def test_extending_the_index_costs_what_is_new():
    problem = Shim("analyses", 5001)
    for variable in range(1, 5001):
        problem.add_clause([0, 2 * variable], 2)
        assert 0 < problem.index(ENDLESS) < 10
    assert problem.index(ENDLESS) == 0
    assert problem.entries() < 4 * 10_000


def test_threads_that_take_short_turns_find_the_structure_between_them():
    problem = Shim("analyses", 6000)
    for first in range(0, 6000, 6):
        for pair in combinations(range(first, first + 6), 2):
            problem.add_clause([2 * variable + 1 for variable in pair], 2)
    with ThreadPoolExecutor(4) as threads:
        asks = [problem.at_most_ones, problem.index] * 2
        answers = list(threads.map(finish, asks, [300] * 4))
    assert answers[::2] == [1000, 1000]
    assert problem.at_most_ones(0) == 1000  # with no more work
    assert listed(problem, 1, False) == [0, 1, 2, 3, 4]
