"""SCIP, with its default settings."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyscipopt

from .base import (
    FEASIBLE,
    OPTIMAL,
    UNKNOWN,
    UNSATISFIABLE,
    Literals,
    Model,
    Row,
    Solver,
    Weights,
    each_clause,
)


class Scip(Solver):
    """Good for one query."""

    fast_model = True

    def __init__(self) -> None:
        self._model = pyscipopt.Model()
        self._model.hideOutput()
        self._model.setParam("misc/catchctrlc", False)
        self._variables: list[Any] = []
        self._weights: dict[int, int] = {}
        self._solution: Model = np.zeros(0, np.bool_)

    def add_clauses(self, clauses: Literals) -> None:
        self._declare(clauses)
        for clause in each_clause(clauses):
            self._model.addCons(self._sum(clause, [1] * len(clause)) >= 1)

    def add_rows(self, rows: Sequence[Row]) -> None:
        for row in rows:
            self._declare(np.append(row.literals, row.indicator))
            literals, weights = row.literals.tolist(), row.weights.tolist()
            if not row.indicator:
                bounds = {"lhs": row.at_least, "rhs": row.at_most}
                self._model.addCons(pyscipopt.ExprCons(self._sum(literals, weights), **bounds))
                continue
            literals.append(-row.indicator)
            self._model.addCons(self._sum(literals, [*weights, row.at_least]) >= row.at_least)
            if row.at_most is not None and (excess := sum(weights) - row.at_most) > 0:
                self._model.addCons(self._sum(literals, [*weights, -excess]) <= row.at_most)

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        self._declare(literals)
        self._weights.update(zip(literals.tolist(), weights.tolist(), strict=True))

    def watch_solutions(self, found: Callable[[int], None]) -> None:
        def report(model: Any, _event: object) -> None:
            found(round(model.getSolObjVal(model.getBestSol())))

        self._model.attachEventHandlerCallback(report, [pyscipopt.SCIP_EVENTTYPE.BESTSOLFOUND])

    def set_time_limit(self, seconds: float) -> None:
        self._model.setParam("limits/time", seconds)

    def finish_loading(self) -> None:
        self._model.setObjective(self._sum(list(self._weights), list(self._weights.values())))

    def solve(self, assumptions: Literals) -> int:
        self.add_clauses(np.stack([assumptions, 0 * assumptions], axis=1).ravel())
        self._model.optimize()
        if self._model.getStatus() == "infeasible":
            return UNSATISFIABLE
        if self._model.getNSols() == 0:
            return UNKNOWN
        best = self._model.getBestSol()
        self._solution = np.array([best[variable] > 0.5 for variable in self._variables], bool)
        return OPTIMAL if self._model.getStatus() == "optimal" else FEASIBLE

    def cost(self) -> int:
        # Its own objective value is a float.
        return sum(
            weight
            for literal, weight in self._weights.items()
            if self._solution[abs(literal) - 1] == (literal > 0)
        )

    def model(self, variables: int) -> Model:
        return self._solution[:variables]

    def _declare(self, literals: Literals) -> None:
        missing = range(len(self._variables), np.abs(literals).max(initial=0))
        self._variables += [self._model.addVar(vtype="B") for _ in missing]

    def _sum(self, literals: Sequence[int], weights: Sequence[int]) -> Any:
        slopes: Counter[int] = Counter()
        constant = 0
        for literal, weight in zip(literals, weights, strict=True):
            slopes[abs(literal) - 1] += weight if literal > 0 else -weight
            constant += weight if literal < 0 else 0
        terms = (slope * self._variables[index] for index, slope in slopes.items())
        return pyscipopt.quicksum(terms) + constant
