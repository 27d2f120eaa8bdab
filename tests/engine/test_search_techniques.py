"""Each device of `auto`, OLL and branch and bound: it is reached, and the answers stay right."""

import random
from itertools import combinations, count, islice, product

import pytest

from benchmarks.workloads.knapsack import best_value
from ipamir_py import Solver, Status, read_wcnf
from support.answers import checked_cost, optimum_by_rc2, with_units
from support.data import data_path
from support.formulas import endless_clauses, pigeonhole, random_clauses
from support.problems import solver_for
from support.sequences import check_sequences


def solve_and_verify(solver, clauses, weights, assumptions=()):
    result, required = solver.solve(assumptions), with_units(clauses, assumptions)
    assert result.status is Status.OPTIMAL
    assert checked_cost(result, required, weights) == optimum_by_rc2(required, weights)
    return result.stats


def covering(seed, columns=30, rows=60, heaviest=9):
    rng = random.Random(seed)
    clauses = [rng.sample(range(1, columns + 1), 3) for _ in range(rows)]
    return clauses, {column: rng.randint(1, heaviest) for column in range(1, columns + 1)}


@pytest.mark.parametrize(
    "options",
    [
        {"slice": 1},
        {"slice": 30, "patience": 0, "lazy_core_size": 0, "reduce_interval": 1},
        {"algorithm": "oll", "patience": 0, "lazy_core_size": 0, "poll_interval": 0},
    ],
    ids=str,
)
def test_random_call_sequences_with_tiny_budgets(options):
    seen = check_sequences(range(30_000, 30_300), options)
    assert min(seen[20], seen[30]) > 0


@pytest.mark.parametrize("seed", range(4))
def test_methods_take_turns_and_agree(seed):
    clauses, weights = covering(seed)
    solver = solver_for(clauses, weights, slice=200)
    for column in range(1, 6):
        weights[column] += 3
        solver.add_soft_lit(column, weights[column])
        statistics = solve_and_verify(solver, clauses, weights)
    assert statistics["method_switches"] > 5


def test_look_ahead_prunes_branch_and_bound():
    conflicts = [0, 0]
    for seed, look_ahead in product(range(4), (0, 1)):
        clauses, weights = covering(seed, columns=40, rows=70)
        options = {"look_ahead": look_ahead, "slice": 10**9}  # so that the LP gets no turn
        solver = solver_for(clauses, weights, algorithm="branch-and-bound", **options)
        conflicts[look_ahead] += solve_and_verify(solver, clauses, weights)["bound_conflicts"]
    assert conflicts[0] > 1.5 * conflicts[1] > 0


def test_an_at_most_one_group_needs_no_core():
    weights = dict.fromkeys(range(1, 31), 1)
    clauses = [list(pair) for pair in combinations(weights, 2)]
    statistics = solve_and_verify(solver_for(clauses, weights, algorithm="oll"), clauses, weights)
    assert (statistics["at_most_ones"], statistics["cores_found"]) == (1, 0)


def test_hardening_reveals_groups_behind_heavy_soft_clauses():
    pairs = list(combinations(range(1, 9), 2))
    clauses = [[*pair, selector] for selector, pair in enumerate(pairs, 9)]
    weights = dict.fromkeys(range(1, 9), 1) | {clause[-1]: 100 for clause in clauses}
    solver = solver_for(clauses, weights, algorithm="oll")
    statistics = solve_and_verify(solver, clauses, weights)
    assert statistics["hardened"] >= len(pairs)
    assert statistics["at_most_ones"] > 0
    weights[9] = 1  # what rested on hardening it must go
    weights[1] = weights[2] = 5
    for literal in (1, 2, 9):
        solver.add_soft_lit(literal, weights[literal])
    solve_and_verify(solver, clauses, weights)


@pytest.mark.parametrize("seed", range(3))
def test_cost_tables_become_sums_that_survive_edits(seed):
    rng = random.Random(seed)
    domains = [range(4 * place + 1, 4 * place + 5) for place in range(5)]
    clauses = [list(domain) for domain in domains]
    clauses += [[-a, -b] for domain in domains for a, b in combinations(domain, 2)]
    selectors = count(21)
    weights = {}
    for first, second in combinations(domains, 2):
        for a, b in rng.sample(list(product(first, second)), 12):
            clauses.append([-a, -b, next(selectors)])
            weights[clauses[-1][-1]] = 2
    solver = solver_for(clauses, weights, algorithm="oll")
    assert solve_and_verify(solver, clauses, weights)["abstractions"] == 10
    solve_and_verify(solver, clauses, weights, assumptions=[21, 22, 23])  # three rows of one table
    weights[24] = 1
    solver.add_soft_lit(24, 1)
    solve_and_verify(solver, clauses, weights)


def test_a_higher_weight_undoes_nothing_and_a_lower_one_only_its_own_step():
    clauses = [[column, column + 1] for column in range(1, 41, 2)]
    weights = dict.fromkeys(range(1, 41), 5)
    solver = solver_for(clauses, weights, algorithm="oll")
    solve_and_verify(solver, clauses, weights)
    for weight, taken_back in ((8, 0), (3, 2)):
        for column in (1, 2):
            weights[column] = weight
            solver.add_soft_lit(column, weight)
        solver.add_hard([41 + weight])  # cuts off the pool's solutions, so that OLL runs
        clauses.append([41 + weight])
        statistics = solve_and_verify(solver, clauses, weights)
        assert statistics["cores_found"] == 20
        assert min(taken_back, 1) <= statistics["steps_taken_back"] <= taken_back


def test_oll_starts_afresh_when_a_query_outgrows_its_cores():
    clauses, weights = covering(2, columns=40, rows=110)
    solver = solver_for(clauses[:5], weights, algorithm="oll", patience=0, minimise=0)
    solve_and_verify(solver, clauses[:5], weights)
    for clause in clauses[5:]:
        solver.add_hard(clause)
    statistics = solve_and_verify(solver, clauses, weights)
    assert statistics["restarts"] == 1


@pytest.mark.parametrize("minimise", [0, 1])
def test_oll_starts_again_to_minimise_cores_that_have_become_hard(minimise):
    clauses, weights = covering(2, columns=50, rows=150)
    solver = solver_for(clauses, weights, algorithm="oll", minimise=minimise, slice=1)
    assert solve_and_verify(solver, clauses, weights)["thorough_restarts"] == minimise


def test_oll_leaves_its_last_cores_as_they_are():
    clauses, weights = covering(2, columns=50, rows=150)
    removed = {}
    for last_cores in (0, 10**6):
        solver = solver_for(clauses, weights, algorithm="oll", last_cores=last_cores)
        assert solver.solve(range(1, 51)).status == Status.OPTIMAL  # so there is a gap from now on
        removed[last_cores] = solve_and_verify(solver, clauses, weights)["literals_minimised"]
    assert removed[10**6] == 0 < removed[0]


@pytest.mark.parametrize("seed", range(3))
def test_at_most_one_groups_are_found_among_stray_conflicts(seed):
    rng = random.Random(seed)
    variables = rng.sample(range(1, 101), 100)
    groups = [variables[first : first + 10] for first in range(0, 100, 10)]
    pairs = {pair for group in groups for pair in combinations(sorted(group), 2)}
    pairs |= {tuple(sorted(rng.sample(variables, 2))) for _ in range(500)}
    clauses = [[-first, -second] for first, second in sorted(pairs)]
    weights = {-variable: 1 for variable in variables}
    statistics = solve_and_verify(solver_for(clauses, weights, algorithm="oll"), clauses, weights)
    assert (statistics["at_most_ones"], statistics["cores_found"]) == (10, 0)


def test_covering_takes_over_an_enumeration():
    rng = random.Random(0)
    clauses = [set(rng.sample(range(1, 71), 35)) for _ in range(45)]
    triples = combinations(range(1, 71), 3)
    covers = [triple for triple in triples if not any(c.isdisjoint(triple) for c in clauses)]
    conflicts = {}
    for algorithm in ("oll", "auto"):
        weights = dict.fromkeys(range(1, 71), 1)
        solver = solver_for(map(sorted, clauses), weights, algorithm=algorithm, slice=2000)
        found = []
        while (result := solver.solve()).cost == 3:
            found.append(tuple(literal for literal in result.model if literal > 0))
            solver.add_hard([-literal for literal in found[-1]])
        assert sorted(found) == covers
        conflicts[algorithm] = result.stats["conflicts"]
    assert 2 * conflicts["auto"] < conflicts["oll"]


def test_long_blocking_clauses_do_not_leave_an_enumeration_to_covering_alone():
    def ticks(**options):
        solver = Solver(**options)
        instance = read_wcnf(data_path("wcnf/wcsp-404.wcnf.xz"))
        solver.add_hard_clauses(instance.hard)
        for selector, (clause, weight) in enumerate(instance.soft_clauses(), 1000):
            solver.add_hard([*clause, selector])
            solver.add_soft_lit(selector, weight)
        for _ in range(12):
            result = solver.solve()
            assert result.cost == 114
            solver.add_hard([-paid for paid in result.violated])
        return result.stats["ticks"]

    assert ticks() < 20 * ticks(algorithm="oll")


def test_what_if_queries_come_to_rest_on_the_unconditional_optimum():
    clauses, weights = covering(3)
    spare = range(31, 41)  # assuming one of these changes nothing, but no bound can know that
    solver = solver_for(clauses, weights, slice=100)
    answered = [
        solve_and_verify(solver, clauses, weights, [-variable])["queries_without_search"]
        for variable in spare
    ]
    assert answered[-1] - answered[4] == 5


def test_a_refinement_loop_gets_distant_optima():
    groups = [range(20 * group + 1, 20 * group + 21) for group in range(10)]
    solver = solver_for(map(list, groups), dict.fromkeys(range(1, 201), 1), algorithm="oll")
    before = {literal for literal in solver.solve().model if literal > 0}
    for _ in range(6):
        solver.add_hard([column for column in range(1, 201) if column not in before])
        result = solver.solve()
        after = {literal for literal in result.model if literal > 0}
        assert result.cost == 10
        assert len(after - before) > 3
        before = after


def walk_on_a_ring(places, steps):
    """Clauses that never say that the walker is in one place at a time, though that follows."""
    numbers = count(1)
    here = [next(numbers) for _ in range(places)]
    clauses = [[here[0]], *([-place] for place in here[1:])]
    visits, weights = [[] for _ in here], {}
    for _ in range(steps):
        there = [next(numbers) for _ in here]
        moves = {(a, (a + turn) % places): next(numbers) for a in range(places) for turn in (1, -1)}
        for (a, b), move in moves.items():
            clauses += [[-move, here[a]], [-move, there[b]], [-move, -there[a]]]
            weights[move] = 1
        for place in range(places):
            leaving = [move for (a, _), move in moves.items() if a == place]
            arriving = [move for (_, b), move in moves.items() if b == place]
            clauses += [[here[place], -there[place], *arriving], [-move for move in leaving]]
            clauses.append([-here[place], there[place], *leaving])
            visits[place].append(there[place])
        here = there
    return [*clauses, visits[2], visits[-3]], weights


def test_case_splits_carry_an_invariant_from_step_to_step():
    clauses, weights = walk_on_a_ring(places=10, steps=10)
    plain, split = (
        solve_and_verify(
            solver_for(clauses, weights, algorithm="oll", case_splits=share), clauses, weights
        )
        for share in (0, 1000)
    )
    assert plain["implications"] == 0 < split["implications"]
    assert split["conflicts"] < plain["conflicts"]


def test_case_splits_stop_finding_what_few_conflicts_cannot_use():
    clauses, weights = walk_on_a_ring(places=10, steps=10)
    fresh = count(1 + max(abs(literal) for clause in clauses for literal in clause))
    # Whichever of two cases holds, 400 literals follow, and each clause finds them all again.
    cases, consequences = list(islice(fresh, 2)), list(islice(fresh, 400))
    clauses += [[-case, consequence] for case in cases for consequence in consequences]
    clauses += [[guard, *cases] for guard in islice(fresh, 400)]
    clauses += [list(islice(fresh, 50)) for _ in range(2000)]  # so that findings may be many
    solver = solver_for(clauses, weights, algorithm="oll", case_splits=1000, presolve=0)
    statistics = solve_and_verify(solver, clauses, weights)
    assert 50_000 < statistics["implications"] < 51_000 + 20 * statistics["conflicts"]


def test_core_boosting_gives_branch_and_bound_a_reformulated_objective():
    clauses, weights = covering(1, columns=40, rows=70)
    plain, boosted = (
        solve_and_verify(
            solver_for(clauses, weights, algorithm="branch-and-bound", core_boosting=ticks),
            clauses,
            weights,
        )
        for ticks in (0, 10_000)
    )
    assert plain["cores_found"] == 0 < boosted["cores_found"]


def test_a_refutation_is_not_repeated_after_a_restart():
    apart, homes = pigeonhole(6)
    switch = 100
    clauses = apart + [[*home, -switch] for home in homes]
    solver = solver_for(clauses, {-switch: 1, 101: 2}, algorithm="oll")
    first = solver.solve([switch])
    solver.set_option("seed", 1)  # any new option makes a new search
    second = solver.solve([switch])
    assert first.status is second.status is Status.UNSATISFIABLE
    assert second.stats["conflicts"] < 1.1 * first.stats["conflicts"]


def test_a_good_solution_comes_early_when_the_proof_is_out_of_reach():
    clauses = endless_clauses()
    solver = Solver()
    for clause in clauses:
        solver.add_soft(clause)
    at_random = len(clauses) // 8

    def stop_when_good(progress):
        if progress.cost is not None and progress.cost < 0.5 * at_random:
            solver.interrupt()

    result = solver.solve(on_progress=stop_when_good, time_limit=60)
    assert result.cost == sum(not any(map(result.value, clause)) for clause in clauses)
    assert result.cost < 0.5 * at_random
    assert result.stats["ticks"] < 20_000_000


def test_neighbourhoods_improve_a_solution_under_rows_and_assumptions():
    """Many small knapsacks, whose best values are known, beside a proof that cannot end."""
    rng = random.Random(0)
    apart, homes = pigeonhole(14)
    solver = solver_for(apart, {}, slice=1000)
    for home in homes:
        solver.add_soft(home)
    optimum, assumptions = 1, []
    for first in range(1000, 1300, 20):
        items = range(first, first + 20)
        sizes = [rng.randint(10, 99) for _ in items]
        values = [size + rng.randint(0, 9) for size in sizes]
        solver.add_at_most(items, 500, sizes)
        solver.add_soft_lits([-item for item in items], values)
        assumptions.append(first)
        optimum += sum(values[1:]) - best_value(sizes[1:], values[1:], 500 - sizes[0])

    def stop_at_the_optimum(progress):
        if progress.cost == optimum:
            solver.interrupt()

    result = solver.solve(assumptions, on_progress=stop_at_the_optimum)
    assert result.cost == optimum
    assert all(map(result.value, assumptions))
    assert result.stats["neighbourhoods"] > 0


def test_the_work_of_an_edit_does_not_grow_with_the_objective():
    def ticks_per_edit(size):
        solver = solver_for(random_clauses(0, 20, 40, 3), {}, presolve=0)  # which would hide it
        solver.add_soft_lits(range(21, size), [1] * (size - 21))
        before = solver.solve().stats["ticks"]
        for variable in range(size, size + 20):
            solver.add_hard([variable, 21])
            result = solver.solve()
            assert (result.cost, result.value(variable)) == (0, True)
        return result.stats["ticks"] - before

    assert 0 < ticks_per_edit(100_000) < 2 * ticks_per_edit(1000)


def test_a_sum_grows_on_when_an_at_most_one_group_drains_its_output():
    clauses = [[1, 2, 3], [-1, -2], [-1, -3], [-2, -3], [8, 9]]
    clauses += [[-1, 4], [-1, 5], [-2, 6], [-2, 7], [-3, 8], [-3, 9]]
    weights = {4: 1, 5: 1, 6: 1, 7: 1, 8: 5, 9: 5}
    solver = solver_for(clauses, weights, algorithm="oll")
    assert solve_and_verify(solver, clauses, weights)["at_most_ones"] > 0


@pytest.mark.parametrize("seed", range(3))
def test_integers_with_a_literal_for_each_value_get_ladders(seed):
    """A colouring of least sum, checked against every colouring."""
    rng, vertices, colours = random.Random(seed), range(7), range(5)
    edges = [edge for edge in combinations(vertices, 2) if rng.random() < 0.6]
    has = {pair: number for number, pair in enumerate(product(vertices, colours), 1)}
    clauses = [[has[v, c] for c in colours] for v in vertices]
    clauses += [[-has[v, c], -has[v, d]] for v in vertices for c, d in combinations(colours, 2)]
    clauses += [[-has[u, c], -has[v, c]] for u, v in edges for c in colours]
    weights = {has[v, c]: 2 * c for v, c in has if c}
    choices = product(colours, repeat=len(vertices))
    proper = [choice for choice in choices if all(choice[u] != choice[v] for u, v in edges)]
    solver = solver_for(clauses, weights, algorithm="oll", presolve=0)
    for _ in range(3):
        result = solver.solve()
        costs = (sum(weights.get(has[pair], 0) for pair in enumerate(each)) for each in proper)
        assert checked_cost(result, clauses, weights) == min(costs)
        for literal in rng.sample(sorted(weights), 6):
            weights[literal] = rng.randint(0, 9)
            solver.add_soft_lit(literal, weights[literal])
    assert result.stats["abstractions"] >= 3 * len(vertices)
