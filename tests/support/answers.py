"""Checks answers to problems that are too large for brute force.

A problem is hard clauses, and `weights`: what each literal costs when it is true.
"""

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ipamir_py import Status


def optimum_by_rc2(clauses, weights):
    """None if there is no solution."""
    formula = WCNF()
    formula.extend(clauses)
    for literal, weight in weights.items():
        if weight:
            formula.append([-literal], weight=weight)
    with RC2(formula, adapt=True, exhaust=True, minz=True) as peer:
        return None if peer.compute() is None else peer.cost


def checked_cost(result, clauses, weights):
    """The cost of a finished query, once its model is seen to be a solution of that cost."""
    if result.status is Status.UNSATISFIABLE:
        assert result.cost is None
    else:
        assert result.status is Status.OPTIMAL
        assert all(any(result.values(clause)) for clause in clauses)
        assert result.cost == sum(weight for lit, weight in weights.items() if result.value(lit))
    return result.cost


def with_units(clauses, literals):
    return [*clauses, *([literal] for literal in literals)]
