"""Solvers that hold a problem: a given one, or a random one beside its brute-force twin."""

import random

from ipamir_py import Solver
from support.brute_force import BruteForce

VARIABLES = range(1, 9)


def solver_for(clauses, weights, **options):
    solver = Solver(**options)
    solver.add_hard_clauses(clauses)
    solver.add_soft_lits(weights, weights.values())
    return solver


def literals(rng, count):
    return [rng.choice((1, -1)) * rng.choice(VARIABLES) for _ in range(count)]


def constrain(rng, owner, truth, number):
    """Add one constraint to a solver or a group."""
    kind = rng.choice(["clause", "clause", "at most", "at least", "xor"])
    terms = literals(rng, rng.randint(2 if number == 0 else 0, 3 if kind == "clause" else 7))
    sizes = [rng.randint(1, 6) for _ in terms]
    if kind == "clause":
        (owner.add_clause if number else owner.add_hard)(terms)
        truth.add_clause(terms, number)
    elif kind == "xor":
        parity = rng.random() < 0.5
        owner.add_xor(terms, parity)
        truth.add_sum(terms, [1] * len(terms), lambda total: total % 2 == parity, number)
    elif kind == "at most":
        owner.add_at_most(terms, bound := 2 * sum(sizes) // 3, sizes)
        truth.add_sum(terms, sizes, lambda total: total <= bound, number)
    else:
        owner.add_at_least(terms, bound := sum(sizes) // 3, sizes)
        truth.add_sum(terms, sizes, lambda total: total >= bound, number)


def mixed_problem(seed):
    """A solver with every kind of constraint, which has solved and forgotten, and its twin."""
    rng = random.Random(seed)
    solver, truth = Solver(garbage_slack=0), BruteForce(VARIABLES)
    solver.declare_variables(len(VARIABLES))
    for _ in range(rng.randint(0, 3)):
        constrain(rng, solver, truth, 0)
    for literal in literals(rng, rng.randint(0, 6)):
        truth.soft_lits[literal] = weight = rng.randint(0, 9)
        solver.add_soft_lit(literal, weight)
    for _ in range(rng.randint(0, 6)):
        weight = rng.randint(1, 9)
        group, number = solver.add_group(weight=weight), truth.add_group(weight)
        for _ in range(rng.choice([0, 1, 1, 2])):
            constrain(rng, group, truth, number)
        solver.solve()
        fate = rng.choice(["soft", "soft", "soft", "enforced", "conditional", "retired", "cleared"])
        if fate == "enforced":
            group.enforce()
            truth.groups[number].enforced = True
        elif fate == "conditional":
            [condition] = literals(rng, 1)
            group.enforce_if(condition)
            truth.conditions.append((number, condition))
        elif fate == "retired":
            group.weight = truth.groups[number].weight = 0
        elif fate == "cleared":
            group.clear()
            truth.groups[number].holds = truth.everything
    return solver, truth
