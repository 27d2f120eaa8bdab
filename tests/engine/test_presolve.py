"""A query costs only what it touches, and what presolve removed comes back when it is needed."""

import itertools
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from ipamir_py import Solver, Status
from support.c_solver import CSolver

EAGER = {"presolve": 1_000_000, "garbage_slack": 0, "algorithm": "oll"}
CHOICES = range(1, 13)


def pair(rng):
    return [variable * rng.choice([1, -1]) for variable in rng.sample(CHOICES, 2)]


def conjunction(output, *inputs):
    return [[output, *(-each for each in inputs)], *([-output, each] for each in inputs)]


def parity(output, first, second):
    signs = itertools.product((1, -1), repeat=2)
    return [[-a * first, -b * second, -a * b * output] for a, b in signs]


def satisfies(result, clauses):
    return all(any(result.values(clause)) for clause in clauses)


# ---- Constraints that come and go. Each yields the clauses in force, and the result. ----


def fixed_guard(solver, rng):
    for guard in itertools.count(13):
        solver.add_hard([-guard, *(clause := pair(rng))])
        yield [clause], solver.solve([guard])
        solver.add_hard([-guard])


def forgotten_guard(solver, rng):
    for guard in itertools.count(13):
        solver.add_hard([-guard, *(clause := pair(rng))])
        yield [clause], solver.solve([guard])


def forgotten_gate(solver, rng):
    for gate in itertools.count(13):
        first, second = pair(rng)
        solver.add_hard_clauses(conjunction(gate, first, second))
        yield [[-first, -second]], solver.solve([-gate])


def zeroed_weight(solver, rng):
    for excuse in itertools.count(13):
        solver.add_hard([excuse, *(clause := pair(rng))])
        solver.add_soft_lit(excuse, 1000)
        yield [clause], solver.solve()
        solver.add_soft_lit(excuse, 0)


def assumed_group(solver, rng):
    while True:
        clauses = [pair(rng)]
        yield clauses, solver.solve([solver.add_group(clauses)])


@pytest.mark.parametrize(
    "loop", [fixed_guard, forgotten_guard, forgotten_gate, zeroed_weight, assumed_group]
)
def test_work_stays_level_while_constraints_retire(loop):
    rng, solver, ticks = random.Random(2), Solver(), []
    covers = [rng.sample(CHOICES, 3) for _ in range(12)]
    weights = {choice: rng.randint(1, 20) for choice in CHOICES}
    solver.add_hard_clauses(covers)
    solver.add_soft_lits(weights, weights.values())
    points = itertools.product(*((choice, -choice) for choice in CHOICES))
    solutions = sorted(
        (sum(weights.get(lit, 0) for lit in point), set(point))
        for point in points
        if all(set(cover) & set(point) for cover in covers)
    )
    for clauses, result in itertools.islice(loop(solver, rng), 6000):
        best = next(cost for cost, true in solutions if all(true & set(c) for c in clauses))
        assert result.cost == best and satisfies(result, covers + clauses)
        ticks.append(result.stats["ticks"])
    assert result.stats["rebuilds"] > 5
    assert ticks[5999] - ticks[3999] < 1.5 * ticks[2000]


def test_superseded_rows_leave():
    solver, ticks = Solver(), []
    bits, sizes = range(1, 15), [2**power for power in range(14)]
    solver.add_soft_lits([-bit for bit in bits], sizes)
    for step in range(3000):
        solver.add_at_most(bits, sum(sizes) - step, sizes)
        result = solver.solve()
        assert result.cost == step
        ticks.append(result.stats["ticks"])
    assert result.stats["rows_dominated"] > 2000
    assert ticks[2999] - ticks[1999] < 2 * ticks[1000]


# ---- Large problems ----


def universe(packages):
    """Each package needs one of the next two in its ten, and the last two of those conflict."""
    solver = Solver()
    for first in range(1, packages, 10):
        solver.add_hard_clauses([[-p, p + 1, p + 2] for p in range(first, first + 8)])
        solver.add_hard([-first - 8, -first - 9])
    solver.add_soft_lits(range(1, packages + 1), [3] * packages)
    return solver


def test_a_request_costs_the_same_in_a_larger_universe():
    def work(packages):
        solver = universe(packages)
        results = [solver.solve([first]) for first in range(1, 300, 10)]
        assert [result.cost for result in results] == [15] * 30
        assert sum(literal > 0 for literal in results[-1].model) == 5
        assert solver.solve([9, 10]).failed_assumptions == [9, 10]
        return results[-1].stats["ticks"], results[-1].stats["clauses_added"]

    assert work(5000) == work(50_000)


@pytest.mark.parametrize("as_rows", [False, True])
def test_independent_blocks_take_linear_work_and_can_be_edited(as_rows):
    def work(blocks):
        rng, solver = random.Random(1), Solver()
        weights = [rng.randint(1, 99) for _ in range(4 * blocks)]
        for first in range(1, 4 * blocks, 4):
            if as_rows:
                solver.add_at_least(range(first, first + 4), 2)
            else:
                solver.add_hard_clauses(itertools.combinations(range(first, first + 4), 3))
        solver.add_soft_lits(range(1, 4 * blocks + 1), weights)

        def check():
            result = solver.solve()
            starts = range(0, 4 * blocks, 4)
            assert result.cost == sum(sum(sorted(weights[at : at + 4])[:2]) for at in starts)
            assert sum(itertools.compress(weights, result.model_bytes)) == result.cost
            assert all(sum(result.model_bytes[at : at + 4]) == 2 for at in starts)
            return result.stats

        first = check()
        for variable in rng.sample(range(4 * blocks), 10):
            weights[variable] = rng.randint(1, 99)
            solver.add_soft_lit(variable + 1, weights[variable])
            last = check()
        assert first["components_solved"] >= blocks - 1
        assert last["ticks"] < 1.05 * first["ticks"]
        return first["ticks"]

    assert work(2000) < 5 * work(500)


def test_a_miter_of_equal_circuits_needs_no_search_of_its_inputs():
    rng, numbers, clauses = random.Random(1), itertools.count(41), []
    plan = [(rng.choice((conjunction, parity, parity)), rng.random()) for _ in range(600)]

    def circuit():
        wires = list(range(1, 41))
        for gate, choice in plan:
            inputs = wires[-1], wires[int(choice * (len(wires) - 1))]
            wires.append(next(numbers))
            clauses.extend(gate(wires[-1], *inputs))
        return wires[-10:]

    differences = []
    for outputs in zip(circuit(), circuit(), strict=True):
        differences.append(next(numbers))
        clauses.extend(parity(differences[-1], *outputs))
    rng.shuffle(clauses)
    solver = Solver(**EAGER)
    solver.add_hard_clauses(clauses)
    solver.add_soft_lits([-each for each in differences], [1] * 10)
    result = solver.solve()
    assert result.cost == 10 and satisfies(result, clauses)
    assert result.stats["variables_merged"] >= 600 > result.stats["conflicts"]


# ---- Eliminated variables ----


def parity_chain(length):
    """Its links follow from the variables 1 and 2, and nothing else needs them."""
    clauses = [c for link in range(3, length) for c in parity(link, link - 1, link - 2)]
    solver = Solver(**EAGER)
    solver.add_hard_clauses([*clauses, [1, 2]])
    solver.add_soft_lits([1, 2], [3, 4])
    return solver, clauses


def test_each_result_keeps_its_own_values_of_eliminated_variables():
    solver, clauses = parity_chain(20_000)
    results = [solver.solve(given) for given in ([], [2], [1, 2])]
    assert results[-1].stats["variables_eliminated"] > 19_000
    assert solver.solve([-19_999]).cost in (3, 4, 7)  # which restores them
    solver.close()
    with ThreadPoolExecutor(4) as pool:
        last_values = list(pool.map(lambda result: result.value(19_998), results * 4))
    assert last_values == [True, True, False] * 4  # every third link is their parity
    for result in [*results, pickle.loads(pickle.dumps(results[0]))]:
        true = set(result.model)
        assert all(true.intersection(clause) for clause in clauses)


@pytest.mark.parametrize("touch", ["clause", "weight", "assumption"])
def test_an_eliminated_variable_comes_back(touch):
    solver, clauses = parity_chain(100)
    assert solver.solve().cost == 3
    if touch == "clause":
        solver.add_hard([-99])
    elif touch == "weight":
        solver.add_soft_lit(99, 50)
    result = solver.solve([-99] if touch == "assumption" else [])
    assert (result.cost, result.value(99)) == (7, False) and satisfies(result, clauses)
    assert result.stats["variables_restored"] > 0


def test_values_that_were_worked_out_follow_a_restored_variable():
    clauses = [[1, 3], [4, 1], [3, 5], [5, 1], [6, 1], [6, 3], [2, 4], [7, -6, -1], [-7, 6, -2]]
    clauses += [[2, 3], *conjunction(8, 7, 3)]
    with CSolver(EAGER) as solver:
        for clause in clauses:
            solver.add_clause(clause)
        solver.add_soft_lits(list(range(1, 7)), [2, 7, 7, 6, 6, 5], 6)
        for assumptions in ([], [7]):
            solver.assume_lits(assumptions, len(assumptions))
            assert solver.solve() == Status.OPTIMAL
            true = {solver.val_lit(variable) for variable in range(1, 9)}
            assert all(true.intersection(clause) for clause in clauses)
        assert solver.stats()["variables_restored"] == 1


def test_a_bound_survives_a_stop_before_the_search_and_a_lower_resting_weight():
    rng, solver = random.Random(1), Solver(**EAGER)
    solver.add_hard_clauses([rng.sample(range(1, 61), 2) for _ in range(200)])
    solver.add_soft_lits([*range(1, 61), 100, -100], [*rng.choices(range(1, 10), k=60), 1000, 2000])
    solver.add_hard_clauses([[-idle, -idle - 1] for idle in range(1000, 9000)])
    solver.solve(on_progress=lambda now: now.cost and now.lower_bound > 1020 and solver.interrupt())
    solver.add_hard([-200, -201])
    assert solver.solve(time_limit=1e-9).status is Status.UNKNOWN
    solver.add_soft_lit(100, 1)
    reports = []
    optimum = solver.solve(on_progress=reports.append).cost
    assert max(report.lower_bound for report in reports) == optimum == solver.clone().solve().cost


@pytest.mark.parametrize("as_row", [False, True])
def test_facts_that_come_one_by_one_do_not_copy_a_long_constraint_each(as_row):
    def work(size):
        solver, chain = Solver(**EAGER), range(1, size + 1)
        if as_row:  # each forbidden term forces a light one, which forbids the next
            sizes = [10 * size + 1 - index for index in range(size)] + [1] * size
            solver.add_at_most(range(1, 2 * size + 1), 10 * size, sizes)
            solver.add_hard_clauses([[link, size + link] for link in chain])
        else:
            solver.add_hard_clauses([*([link, -link - 1] for link in chain[:-1]), [-1]])
            solver.add_hard([*chain, 3 * size, 3 * size + 1])
            solver.add_soft_lits([3 * size, 3 * size + 1], [1, 2])
        solver.add_soft_lits([-link for link in chain], [1] * size)
        result = solver.solve()
        assert result.cost == size + (not as_row)
        return result.stats["ticks"]

    assert work(4000) < 6 * work(1000)


def test_an_assumption_against_a_fixed_variable_fails_alone():
    solver = Solver(**EAGER)
    solver.add_hard_clauses([[1], [-1, 2], [3, 4]])
    solver.add_soft_lits([2, 3, 4], [5, 1, 2])
    assert solver.solve().stats["variables_fixed"] == 2
    result = solver.solve([4, -2])
    assert (result.status, result.failed_assumptions) == (Status.UNSATISFIABLE, [-2])
    solver.add_soft_lit(2, 8)
    assert solver.solve([2]).cost == 9


# ---- Rules that keep an optimum, but not every solution ----


def cover_with_a_dominated_set():
    """Set 1 does all that 2 does, for less. Set 3 is paid for through 6."""
    clauses = [[1, 2, 3], [1, 4, 5], [3, 4], [3, 5], [4, 5], [-3, 6]]
    solver = Solver(**EAGER)
    solver.add_hard_clauses(clauses)
    solver.add_soft_lits([1, 2, 4, 5, 6], [2, 3, 4, 4, 7])
    result = solver.solve()
    assert result.cost == 10 and satisfies(result, clauses)
    assert result.stats["restrictions"] >= 2
    return solver, clauses


@pytest.mark.parametrize(
    ("added", "weights", "assumptions", "cost"),
    [
        ([[2]], {}, [], 11),
        ([[-1, -4], [-3]], {}, [], 11),
        ([[6], [-3]], {}, [], 17),
        ([], {2: 1}, [], 9),
        ([], {1: 9}, [-3], 11),
        ([], {-6: 20}, [-3], 17),
        ([], {}, [-1, -3], 11),
        ([], {}, [6, -3], 17),
    ],
)
def test_an_edit_lifts_the_restrictions_that_it_breaks(added, weights, assumptions, cost):
    solver, clauses = cover_with_a_dominated_set()
    solver.add_hard_clauses(added)
    solver.add_soft_lits(weights, weights.values())
    result = solver.solve(assumptions)
    assert result.cost == cost and satisfies(result, clauses + added)
    assert result.stats["restrictions_lifted"] == 1


def test_the_last_solution_outlives_the_restrictions():
    solver = Solver(**EAGER)
    solver.add_hard_clauses([[1, 2], [1, 3, 6], [3, 4], [4, 5], [3, 5]])
    solver.add_soft_lits(range(1, 7), [2, 3, 4, 5, 6, 9])
    before = solver.solve()  # which fixes 1, at its dearer value
    solver.add_soft_lit(2, 1)
    reports = []
    after = solver.solve(on_progress=reports.append)
    assert after.stats["restrictions_lifted"] > before.stats["restrictions_lifted"]
    assert (reports[0].lower_bound, reports[0].cost, after.cost) == (0, 11, 10)


def test_an_edit_in_the_direction_of_a_restriction_keeps_it():
    solver, _ = cover_with_a_dominated_set()
    solver.add_soft_lits([1, 2], [1, 8])
    solver.add_hard([-2, -5])
    result = solver.solve([-2])
    assert (result.cost, result.stats["restrictions_lifted"]) == (9, 0)


def test_restrictions_that_keep_breaking_are_given_up():
    rng, solver = random.Random(1), Solver(**EAGER)
    sets = range(1, 41, 2)
    for _ in range(30):
        solver.add_hard([each + twin for each in rng.sample(sets, 3) for twin in (0, 1)])
    for query in range(200):
        solver.add_soft_lits(range(1, 41), [5 + (each + query) % 2 for each in range(40)])
        result = solver.solve()
    assert 1 < result.stats["restrictions_lifted"] < 12


# ---- Cliques and hard components ----


def timetable(solver, rng, first):
    """Lessons 1 to 60 after `first` each take an interval, and those that overlap conflict.
    Returns the least weight that must be left out."""
    lessons = sorted(
        ((start := rng.randrange(40)) + rng.randint(3, 12), start, rng.randint(1, 30), first + each)
        for each in range(1, 61)
    )
    for (end, _, _, one), (_, start, _, other) in itertools.combinations(lessons, 2):
        if start < end:
            solver.add_hard([-one, -other])
    best = [0] * 53
    for end, start, weight, lesson in lessons:
        solver.add_soft_lit(-lesson, weight)
        best[end:] = [max(best[end], best[start] + weight)] * (53 - end)
    return sum(weight for _, _, weight, _ in lessons) - best[-1]


def test_pairwise_conflicts_become_rows():
    solver = Solver(**EAGER)
    optimum = timetable(solver, random.Random(1), 0)
    result = solver.solve()
    assert result.cost == optimum and result.stats["cliques_merged"] > 0


def test_hard_components_keep_their_own_searches_through_stops():
    def pigeons(first):
        homes = [range(first + 6 * pigeon, first + 6 * pigeon + 6) for pigeon in range(7)]
        solver.add_hard_clauses([[*home[:5], home[5]] for home in homes])
        for hole in range(5):
            solver.add_at_most([home[hole] for home in homes], 1)
        solver.add_soft_lits([home[5] for home in homes], range(11, 18))

    solver, reports = Solver(**EAGER, slice=10), []
    for first in (1, 101, 201):
        pigeons(first)

    def stop_at_once(now):
        if now not in reports:
            reports.append(now)
            solver.interrupt()

    while (result := solver.solve(on_progress=stop_at_once)).status is not Status.OPTIMAL:
        assert result.lower_bound == reports[-1].lower_bound <= 69
    assert (result.cost, result.stats["splits"]) == (69, 1)

    assert solver.solve([-106]).cost == 71
    assert solver.solve([1, 7, 206]).failed_assumptions == [1, 7]
    solver.add_soft_lit(242, 1)
    result = solver.solve()
    assert (result.cost, result.stats["splits"]) == (58, 1)
    solver.add_hard([-6, -106])  # which joins two of them
    assert solver.solve().cost == 60


def test_without_presolve_the_formula_is_never_rebuilt():
    solver = universe(5000)
    solver.set_option("presolve", 0)
    result = solver.solve([1])
    assert (result.cost, result.stats["rebuilds"]) == (15, 0)
    assert result.stats["clauses_added"] >= 4500
