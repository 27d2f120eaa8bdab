"""The built-in SAT oracle against python-sat, on seeded sequences of incremental calls."""

import random
from collections import Counter

import pytest
from pysat.solvers import Minisat22

from support.formulas import pigeonhole
from support.shims import Shim, packed, signed

pytestmark = pytest.mark.release_only  # the shims are always the checked build

UNDECIDED, SATISFIABLE, UNSATISFIABLE = range(3)
NO_BUDGET, PROPAGATE_ONLY = -1, 0


class CheckedOracle:
    """Makes each call on both solvers, and verifies every answer."""

    def __init__(self, reference, reduce_interval):
        self.ours = Shim("oracle", reduce_interval)
        self.reference = reference
        self.variables = 0
        self.clauses, self.assumptions = [], []

    def add_variables(self, count):
        for _ in range(count):
            self.ours.new_variable()
        self.variables += count

    def add_clause(self, clause):
        self.ours.add_clause(list(map(packed, clause)), len(clause))
        self.reference.add_clause(clause)
        self.clauses.append(clause)

    def assume(self, literal):
        self.ours.assume(packed(literal))
        self.assumptions.append(literal)

    def retract(self, literal):
        self.ours.retract(packed(literal))
        self.assumptions.remove(literal)

    def literals_where(self, test):
        every = (lit for v in range(1, self.variables + 1) for lit in (v, -v))
        return {literal for literal in every if test(packed(literal)) > 0}

    def solve(self, budget):
        outcome = self.ours.solve(budget)
        if outcome == SATISFIABLE:
            model = self.literals_where(self.ours.holds)
            assert model.issuperset(self.assumptions)
            assert not any(map(model.isdisjoint, self.clauses))
        elif outcome == UNSATISFIABLE:
            core = list(map(signed, self.ours.listed("core")))
            assert len(set(core)) == len(core)
            assert set(core) <= set(self.assumptions)
            assert not self.reference.solve(core)
        elif budget == PROPAGATE_ONLY:
            self.check_propagation(self.literals_where(self.ours.implied))
        else:
            assert budget != NO_BUDGET
        return outcome

    def check_propagation(self, implied):
        assert implied.issuperset(self.assumptions)
        for clause in filter(implied.isdisjoint, self.clauses):
            assert len({literal for literal in clause if -literal not in implied}) >= 2
        for literal in implied.difference(self.assumptions):
            assert not self.reference.solve([*self.assumptions, -literal])


def run_sequence(seed, oracle, size, seen):
    rng = random.Random(seed)
    lengths = rng.choice(([3], [2, 3, 3, 3, 3, 4, 5], [2, 2, 3, 8]))

    def literal():
        return rng.choice((1, -1)) * rng.randint(1, oracle.variables)

    def add_clauses(count):
        for _ in range(count):
            length = 1 if rng.random() < 0.003 else rng.choice(lengths)
            oracle.add_clause([literal() for _ in range(length)])

    oracle.add_variables(size)
    add_clauses(int(size * (1.1 if 8 in lengths else 3.4)))
    for _ in range(60):
        oracle.add_variables(rng.random() < 0.1)
        add_clauses(rng.choice((0, 0, 1, 1, size // 15)))
        for _ in range(rng.choice((0, 1, 1, 2, 5))):
            oracle.assume(literal())
        if oracle.assumptions and rng.random() < 0.4:
            oracle.retract(rng.choice(oracle.assumptions))
        if rng.random() < 0.1:
            oracle.ours.set_phase(packed(literal()))
        outcome = oracle.solve(rng.choice((NO_BUDGET,) * 4 + (PROPAGATE_ONLY, 1, 10)))
        seen[outcome] += 1
        if outcome == UNSATISFIABLE:
            core = oracle.ours.listed("core")
            if not core:
                break
            for lit in rng.sample(core, rng.randint(1, len(core))):
                oracle.retract(signed(lit))
    seen["deleted"] += oracle.ours.clauses_deleted()


@pytest.mark.parametrize("reduce_interval", [1000, 2])
@pytest.mark.parametrize(("size", "sequences"), [(8, 80), (40, 40), (120, 12)])
def test_incremental_sequences(size, sequences, reduce_interval):
    seen = Counter()
    for seed in range(reduce_interval, reduce_interval + sequences):
        with Minisat22() as reference:
            run_sequence(seed, CheckedOracle(reference, reduce_interval), size, seen)
    assert min(seen[UNDECIDED], seen[SATISFIABLE], seen[UNSATISFIABLE]) > 0
    assert seen["deleted"] or reduce_interval > 2 or size < 100


@pytest.mark.parametrize("reduce_interval", [1000, 20])
def test_budgeted_calls_add_up_to_a_hard_refutation(reduce_interval):
    apart, homes = pigeonhole(7)
    selectors = range(57, 65)
    with Minisat22() as reference:
        oracle = CheckedOracle(reference, reduce_interval)
        oracle.add_variables(64)
        for clause in apart:
            oracle.add_clause(clause)
        for selector, home in zip(selectors, homes, strict=True):
            oracle.add_clause([-selector, *home])
            oracle.assume(selector)
        calls = 1
        while (outcome := oracle.solve(100)) == UNDECIDED:
            calls += 1
        assert (outcome, calls > 1) == (UNSATISFIABLE, True)
        oracle.retract(selectors[3])
        assert oracle.solve(NO_BUDGET) == SATISFIABLE
