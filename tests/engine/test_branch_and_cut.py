"""Restrictions, aims, tightened rows and cuts on structured problems, against CP-SAT."""

import random
from collections import Counter

import pytest
from ortools.sat.python import cp_model

from ipamir_py import Solver
from support.answers import optimum_by_rc2
from support.c_solver import CSolver

GROUPS = [list(range(first, first + 4)) for first in range(1, 25, 4)]
SWITCHES = list(range(25, 35))
VARIABLES = range(1, 35)


def big_m_row(rng):
    """Two integers in unary, whose sum or difference is bounded while a switch is on."""
    terms = {}
    for group in rng.sample(GROUPS, 2):
        sign = rng.choice((1, 1, -1))
        terms |= {variable: sign * rng.randint(1, 9) for variable in group}
    big_m = rng.randint(5, 40)
    return terms | {rng.choice(SWITCHES): big_m}, big_m + rng.randint(-1, 9)


def clause_row(rng):
    terms = {variable: rng.choice((1, 1, -1)) for variable in rng.sample(VARIABLES, 3)}
    return terms, sum(weight > 0 for weight in terms.values()) - 1


def problem(rng):
    rows = [(dict.fromkeys(group, sign), sign) for group in GROUPS for sign in (1, -1)]
    rows += [big_m_row(rng) for _ in range(14)] + [clause_row(rng) for _ in range(30)]
    scale = rng.choice((1, 1, 6, 10**9))
    return rows, {-variable: scale * rng.randint(1, 30) + variable % 2 for variable in VARIABLES}


def optimum_by_cp_sat(rows, weights, assumptions):
    model = cp_model.CpModel()
    values = {variable: model.new_bool_var("") for variable in VARIABLES}
    for terms, bound in rows:
        model.add(sum(weight * values[variable] for variable, weight in terms.items()) <= bound)
    for lit in assumptions:
        model.add(values[abs(lit)] == int(lit > 0))
    cost = sum(weight * (1 - values[-lit]) for lit, weight in weights.items())
    model.minimize(cost)
    reference = cp_model.CpSolver()
    reference.parameters.catch_sigint_signal = False
    reference.parameters.num_workers = 1
    return reference.value(cost) if reference.solve(model) == cp_model.OPTIMAL else None


def add_row(solver, terms, bound):
    lits = [variable if weight > 0 else -variable for variable, weight in terms.items()]
    shift = sum(-weight for weight in terms.values() if weight < 0)
    solver.add_at_most(lits, bound + shift, [abs(weight) for weight in terms.values()])


def check_queries(seed, options):
    rng = random.Random(seed)
    rows, weights = problem(rng)
    with Solver(algorithm="branch-and-cut", lp_warm_up=0, **options) as solver:
        solver.add_soft_lits(list(weights), list(weights.values()))
        for row in rows:
            add_row(solver, *row)
        for count in (0, 4, 1):
            assumptions = [v * rng.choice((1, -1)) for v in rng.sample(VARIABLES, count)]
            result = solver.solve(assumptions)
            assert result.cost == optimum_by_cp_sat(rows, weights, assumptions), seed
            rows.append(big_m_row(rng))
            add_row(solver, *rows[-1])
    return Counter(dict(result.stats))


@pytest.mark.parametrize("options", [{}, {"cut_effort": 100}, {"reduce_interval": 2}], ids=str)
def test_optima_over_edits_and_assumptions(options):
    totals = sum((check_queries(seed, options) for seed in range(25)), Counter())
    assert min(totals["lp_restarts"], totals["targets_refuted"], totals["zero_half_cuts"]) > 0


@pytest.mark.parametrize("base", [10**7, 10**12])
def test_constant_stops_get_past_a_cut_off_that_cannot_be_proved(base):
    """With such weights, the LP's tolerance is wider than a unit of cost."""
    rng, variables = random.Random(0), range(1, 31)
    clauses = [rng.sample(variables, rng.choice((2, 3))) for _ in range(70)]
    weights = {each: base + rng.randint(0, 3) for each in variables}
    with CSolver({"algorithm": "branch-and-cut", "poll_interval": 100}) as solver:
        for clause in clauses:
            solver.add_clause(clause)
        for literal, weight in weights.items():
            solver.add_soft_lit(literal, weight)
        for _ in range(3000):
            solver.stop_after(1)
            if (status := solver.solve()) == 30:
                break
        assert (status, solver.val_obj()) == (30, optimum_by_rc2(clauses, weights))
