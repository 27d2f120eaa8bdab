"""Seeded random call sequences through the C interface, checked by brute force at each query."""

import random
from itertools import count

from ipamir_py._native import ffi, lib

from .brute_force import BruteForce
from .c_solver import CSolver

MAX_WEIGHT = 2**64 - 1
_WEIGHT_STYLES = (
    lambda rng: 1,
    lambda rng: rng.randint(1, 3),
    lambda rng: rng.randint(1, 20),
    lambda rng: rng.randint(1, 10**6),
    lambda rng: rng.choice((1, 2, 10, 100, 10**9)),
    lambda rng: 2**60 + rng.randint(-3, 3),
    lambda rng: rng.choice((1, 2**62, 2**63 - 1, 2**63, MAX_WEIGHT - 1, MAX_WEIGHT)),
)


def check_sequences(seeds, options=None, *, extensions=True, make_solver=CSolver):
    """Run one sequence for each seed, on a solver from make_solver(options).

    Without `extensions`, only the ten standard functions change the problem. Returns how often each
    status was seen. A failure names its seed, which alone repeats it.
    """
    seen = dict.fromkeys((0, 10, 20, 30, 40), 0)
    for seed in seeds:
        with make_solver(options) as solver:
            try:
                for status in Sequence(seed, solver, extensions).run():
                    seen[status] += 1
            except AssertionError as error:
                context = f"seed {seed}, options {options}, last error {solver.error()!r}"
                raise AssertionError(f"{context}: {error}") from error
    return seen


class Sequence:
    def __init__(self, seed, solver, extensions):
        self.rng = rng = random.Random(seed)
        self.solver = solver
        size = rng.randint(1, 4) if rng.random() < 0.15 else rng.randint(5, 11)
        numbers = range(1, rng.choice((size + 1, size + 1, 200_000, 2**31)))
        self.reference = BruteForce(rng.sample(numbers, size))
        self.known = rng.randint(1, size)  # the other variables arrive late
        self.weight_style = rng.choice(_WEIGHT_STYLES)
        # Clauses lean towards the costly literals, or most optima would be 0.
        self.costly = {v: rng.choice((v, -v)) for v in self.reference.variables}
        self.assumptions, self.assumed_groups = [], []
        self.values = None  # of the last solution
        self.edits = [self.add_hard] * 3 + [self.add_soft_lit] * 4 + [self.meet_variable]
        if extensions and rng.random() < 0.6:
            self.edits += [self.add_soft_clause] * 3 + [self.edit_group] * 3
            self.edits += [self.add_sum, self.hint]

    def run(self):
        rng = self.rng
        if rng.random() < 0.7:
            self.known = max(self.known, len(self.reference.variables) - 2)
            for variable in self.reference.variables[: self.known]:
                self.add_soft_lit(self.costly[variable])
            for _ in range(rng.randint(0, 2 * self.known)):
                self.add_hard()
        for _ in range(rng.randint(1, 12)):
            for _ in range(rng.choice((0, 1, 1, 2, 3, 8))):
                rng.choice(self.edits)()
            self.choose_assumptions()
            if self.values and rng.random() < 0.3:
                self.check_solution_survived_the_edits()
            if rng.random() < 0.2:
                yield self.query(stop_after=rng.choice((0, 1, 2, 3, 5, 8, 20)))
            if rng.random() < 0.9:
                yield self.query()

    # ---- Drawing ----

    def literal(self, costly=0.5):
        literal = self.costly[self.rng.choice(self.reference.variables[: self.known])]
        return literal if self.rng.random() < costly else -literal

    def clause(self, sizes):
        size = 0 if self.rng.random() < 0.002 else self.rng.choice(sizes)
        return [self.literal(costly=0.8) for _ in range(size)]

    def weight(self):
        return 0 if self.rng.random() < 0.15 else self.weight_style(self.rng)

    def group(self):
        if len(self.reference.groups) == 1 or self.rng.random() < 0.15:
            weight = self.weight()
            assert self.solver.new_group(weight) == self.reference.add_group(weight)
        return self.rng.randrange(1, len(self.reference.groups))

    # ---- Edits ----

    def meet_variable(self):
        self.known = min(self.known + 1, len(self.reference.variables))

    def add_hard(self):
        clause = self.clause((1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 6))
        self.solver.add_clause(clause)
        self.reference.add_clause(clause)

    def add_soft_lit(self, literal=None):
        literal, weight = literal or self.literal(costly=0.8), self.weight()
        self.solver.add_soft_lit(literal, weight)
        self.reference.soft_lits[literal] = weight

    def add_soft_clause(self):
        clause, weight = [-literal for literal in self.clause((1, 1, 2, 3))], self.weight()
        assert self.solver.add_soft_clauses([*clause, 0], len(clause) + 1, [weight], 1) == 0
        self.reference.add_clause(clause, self.reference.add_group(weight))

    def edit_group(self):
        number, draw = self.group(), self.rng.random()
        group = self.reference.groups[number]
        if draw < 0.4:
            group.weight = self.weight()
            assert self.solver.set_group_weight(number, group.weight) == 0
        elif draw < 0.65:
            group.enforced = not group.enforced
            assert self.solver.enforce_group(number, group.enforced) == 0
        elif draw < 0.7:
            conditional = number in dict(self.reference.conditions)
            assert (self.solver.clear_group(number) != 0) == conditional
            if not conditional:
                group.holds = self.reference.everything
        elif draw < 0.95:
            clause = self.clause((1, 2, 3))
            assert self.solver.add_clauses(number, [*clause, 0], len(clause) + 1) == 0
            self.reference.add_clause(clause, number)
        else:
            self.reference.conditions.append((number, self.literal()))
            assert self.solver.enforce_group_if(*self.reference.conditions[-1]) == 0

    def add_sum(self):
        rng = self.rng
        group = 0 if rng.random() < 0.3 else self.group()
        literals = [self.literal() for _ in range(rng.randint(0, 7))]
        weighted = rng.random() < 0.5
        weights = [self.weight() if weighted else 1 for _ in literals]
        bound = sum(weight for weight in weights if rng.random() < 0.5) + rng.choice((-1, 0, 0, 1))
        bound = min(max(bound, 0), MAX_WEIGHT)
        add, accepts = rng.choice(
            ((self.solver.add_at_most, bound.__ge__), (self.solver.add_at_least, bound.__le__))
        )
        assert add(group, literals, weights if weighted else ffi.NULL, len(literals), bound) == 0
        self.reference.add_sum(literals, weights, accepts, group)

    def hint(self):
        literals = [self.literal() for _ in range(self.known)]
        assert self.solver.hint_lits(literals, len(literals)) == 0

    def choose_assumptions(self):
        rng = self.rng
        self.assumptions = [literal for literal in self.assumptions if rng.random() < 0.4]
        self.assumptions += [self.literal() for _ in range(rng.choice((0, 0, 0, 1, 1, 2, 3)))]
        has_groups = len(self.reference.groups) > 1
        self.assumed_groups = [self.group()] if has_groups and rng.random() < 0.2 else []

    # ---- Queries ----

    def query(self, stop_after=None):
        solver, reference = self.solver, self.reference
        for literal in self.assumptions:
            solver.assume(literal)
        for group in self.assumed_groups:
            assert solver.assume_group(group) == 0
        polls = count()
        solver.terminate_when(None if stop_after is None else lambda: next(polls) >= stop_after)
        status = solver.solve()
        self.values = None

        required = [*reference.enforced(), *self.assumed_groups]
        costs = reference.costs(reference.feasible(self.assumptions, required))
        optimum = min(costs, default=None)
        if status in (0, 10):
            assert stop_after is not None, "stopped without being asked"
        if status in (10, 30):
            row = self.check_solution(solver, costs)
            if self.rng.random() < 0.6:  # not always: snapshots must catch up over several queries
                with CSolver(handle=solver.snapshot()) as snapshot:
                    assert self.check_solution(snapshot, costs) == row
                    self.check_violated(self.rng.choice((solver, snapshot)), row)
            assert status == 10 or solver.val_obj() == optimum == solver.lower_bound()
        else:
            assert solver.val_obj() == solver.val_lit(reference.variables[0]) == 0
        if status == 20:
            self.check_blame(required)
        elif status == 40:
            assert solver.last_error_kind() == lib.IPAMIR_ERROR_OVERFLOW
            assert (optimum if stop_after is None else max(costs)) > MAX_WEIGHT
        if optimum is not None:
            assert solver.lower_bound() <= optimum
        return status

    def check_solution(self, answer, costs):
        variables = self.reference.variables
        self.values = values = [answer.val_lit(variable) for variable in variables]
        assert list(map(abs, values)) == variables
        assert [answer.val_lit(-variable) for variable in variables] == values
        row = self.reference.row(values.__contains__)
        assert any(row & rows for rows in costs.values()), "the model is not a solution"
        assert row & costs.get(answer.val_obj(), 0), "the model does not have the stated cost"
        return row

    def check_solution_survived_the_edits(self):
        with CSolver(handle=self.solver.snapshot()) as snapshot:
            for answer in (self.solver, snapshot):
                assert list(map(answer.val_lit, self.reference.variables)) == self.values

    def check_violated(self, answer, row):
        violated = set(answer.listed("violated_lits")), set(answer.listed("violated_groups"))
        assert violated == self.reference.violated(row)

    def check_blame(self, required):
        literals = self.solver.listed("failed_assumptions")
        groups = self.solver.listed("failed_groups")
        assert set(literals) <= set(self.assumptions)
        assert set(groups) <= set(required)
        assert not self.reference.feasible(literals, groups), "what is blamed has a solution"
