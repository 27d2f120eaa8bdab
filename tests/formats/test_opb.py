"""Reading OPB and WBO, against brute force over the statements from which the text was written."""

import itertools
import operator
import random
from typing import NamedTuple

import pytest
from fuzz.targets import Trickle

from ipamir_py import Solver, Status, read_opb
from support.opb import LARGEST, read, solve

SPELLINGS = {
    operator.ge: ">= => \u2265",
    operator.le: "<= =< \u2264",
    operator.eq: "= ==",
    operator.ne: "!= \u2260",
    operator.gt: ">",
    operator.lt: "<",
}
RELATIONS = {word: test for test, words in SPELLINGS.items() for word in words.split()}
NAMES = [
    ["x1", "x2", "x4", "x5"],
    ["x2", "x0", "_y", "min", "z[1]"],
    ['"on[0, 1]"', '"-a; b >= \xe9"', "edge", "y(1,2)"],
]


class Constraint(NamedTuple):
    terms: list
    relation: str
    bound: int
    weight: int | None


class Problem:
    """Random statements. A term is a coefficient and a list of (name, value) that must all hold."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.names = rng.choice(NAMES)
        self.scale = rng.choice([1, 3, 40, 2**58, LARGEST, 2**66, 10**50])
        self.heaviest = rng.choice([9, self.scale + 1])
        self.kind = rng.choice(["min", "max", "soft", None])
        self.objective = self.terms() if self.kind in ("min", "max") else []
        self.top = (
            rng.choice([None, rng.randrange(2 * self.heaviest)]) if self.kind == "soft" else None
        )
        self.constraints = [self.constraint() for _ in range(rng.randint(1, 4))]

    def terms(self):
        rng = self.rng
        return [
            (
                rng.randint(-self.scale, self.scale),
                [(rng.choice(self.names), rng.random() < 0.7) for _ in range(size)],
            )
            for size in rng.choices([1, 1, 1, 2, 3], k=rng.randint(0, 5))
        ]

    def constraint(self):
        rng, terms = self.rng, self.terms()
        reachable = total(terms, {name: rng.random() < 0.5 for name in self.names})
        weight = (
            rng.randrange(self.heaviest) if self.kind == "soft" and rng.random() < 0.8 else None
        )
        bound = reachable + rng.choice([0, 0, 0, 0, 1, -1])
        return Constraint(terms, rng.choice([*RELATIONS, ">="]), bound, weight)

    def text(self):
        rng = self.rng

        def gap(*more):
            return rng.choice([" ", " ", "\t", "\n", "\r\n", "\n* +1 x9 >= 1 ;\n", *more])

        def written(terms):
            return "".join(
                f"{coefficient:{rng.choice('+-')}}{gap('*', ' * ')}"
                + "".join(f"{'' if value else '~'}{name}{gap()}" for name, value in factors)
                for coefficient, factors in terms
            )

        statements = []
        if self.kind:
            top = "" if self.top is None else self.top
            statements.append(f"{self.kind}:{gap('')}{written(self.objective)}{top}")
        for terms, relation, bound, weight in self.constraints:
            prefix = "" if weight is None else f"[{weight}]{gap('')}"
            statements.append(f"{prefix}{written(terms)}{relation}{gap('')}{bound}")
        return "".join(f"{statement}{gap('')};{gap('')}" for statement in statements)

    def cost(self, values):
        """None if it is no solution."""
        cost = total(self.objective, values)
        for terms, relation, bound, weight in self.constraints:
            if not RELATIONS[relation](total(terms, values), bound):
                if weight is None:
                    return None
                cost += weight
        return cost if self.top is None or cost < self.top else None

    def used_names(self):
        sums = [self.objective, *(constraint.terms for constraint in self.constraints)]
        return sorted({name for terms in sums for _, factors in terms for name, _ in factors})


def total(terms, values):
    return sum(
        coefficient
        for coefficient, factors in terms
        if all(values[name] == value for name, value in factors)
    )


@pytest.mark.filterwarnings("error")
def test_random_files_agree_with_brute_force():
    statuses = []
    for problem in map(Problem, range(400)):
        text, names = problem.text(), problem.used_names()
        instance = read(text)
        assert read_opb(Trickle(text.encode(), 1 + len(text) % 7)) == instance
        solver, costs = Solver(instance), []
        for bits in itertools.product([False, True], repeat=len(names)):
            values = dict(zip(names, bits, strict=True))
            model = [instance.literal(name if values[name] else f"~{name}") for name in names]
            cost = problem.cost(values)
            assert instance.solve(solver, model).cost == cost, text
            if cost is None:
                with pytest.raises(ValueError, match=r"is violated|not below the top"):
                    instance.cost(model)
            else:
                assert instance.cost(model) == cost, text
                costs.append(cost)
        result = instance.solve(Solver(instance))
        statuses.append(result.status)
        assert result.cost == (max if problem.kind == "max" else min)(costs, default=None), text
        if costs:
            values = {instance.name(abs(literal)): literal > 0 for literal in result.model}
            assert problem.cost(values) == result.cost == result.bound
    assert statuses.count(Status.OPTIMAL) + statuses.count(Status.UNSATISFIABLE) == len(statuses)
    assert 40 < statuses.count(Status.UNSATISFIABLE) < 200


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        ("min:-2 x1+3 x2;1 x1-1 x2<=0;", 0),
        ("min : - 2 x1 + 1 x2 ; ; * a remark\n+1 x2 >= + 1 ;", -1),
        ("max: +2*x1*~x2 +1e1*x2 -3.0 x3 ;\n+1 x2 -1 x3 = 0 ;", 7),
        ("min: ;\n>= 0 ;", 0),
        (">= 1 ;", None),
        (f"min: -{LARGEST} x1 -{LARGEST} x2 ;", -2 * LARGEST),
        (f"max: +{LARGEST} ~x1 +{LARGEST} ~x2 ;", 2 * LARGEST),
        (f"min: 1 x1 2 x2 4 x3; {LARGEST} x1 {LARGEST} x2 {LARGEST} x3 >= {2 * LARGEST};", 3),
        (f"max: 1 x1 2 x2 4 x3; {LARGEST} x1 {LARGEST} x2 {LARGEST} x3 = {2 * LARGEST};", 6),
        (f"max: 1 x1 2 x2 4 x3; -{LARGEST} x1 -{LARGEST} x2 -{LARGEST} x3 >= -{LARGEST};", 4),
        ("soft: 3 ;\n[2] 1 x1 >= 1 ;\n[3] 1 ~x1 >= 1 ;", 2),
        ("soft: 2 ;\n[2] 1 x1 >= 1 ;\n[3] 1 ~x1 >= 1 ;", None),
        ("soft: 0 ;", None),
        (f"soft: {2**70} ;\n[{LARGEST}] >= 1 ;", LARGEST),
        (f"soft: 5 ;\n[{LARGEST}] >= 1 ;\n[{LARGEST}] >= 1 ;", None),
    ],
)
def test_forms(text, optimum):
    result = solve(text)
    status = Status.UNSATISFIABLE if optimum is None else Status.OPTIMAL
    assert (result.status, result.cost) == (status, optimum)


def test_a_cost_may_be_past_64_bits_from_the_offset():
    assert solve(f"min: -{LARGEST} x1 -{LARGEST} x2 ;", "-x1", "-x2").cost == 0
