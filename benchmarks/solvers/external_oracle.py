"""Our library with one of python-sat's solvers as its SAT oracle."""

import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pysolvers

import ipamir_py

from .base import Literals, Model, Row, Solver, Weights

SEARCH_TIME = "oracle_search_microseconds"
"""The statistic that leaves out our engine and the Python between it and the oracle."""


class OursOnPysat(Solver):
    """Times python-sat's native solve calls by replacing them, so it needs a process of its own."""

    def __init__(self, options: Mapping[str, str]) -> None:
        self._solver = ipamir_py.Solver(**options)
        self._searching = 0
        for name, function in vars(pysolvers).items():
            if name.endswith(("_solve", "_solve_lim")):
                setattr(pysolvers, name, self._timed(getattr(function, "native", function)))

    def _timed(self, native: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: object) -> Any:
            start = time.thread_time_ns()
            answer = native(*arguments)
            self._searching += time.thread_time_ns() - start
            return answer

        vars(call)["native"] = native
        return call

    def add_clauses(self, clauses: Literals) -> None:
        self._solver.add_hard_clauses(clauses)

    def add_rows(self, rows: Sequence[Row]) -> None:
        for row in rows:
            target: ipamir_py.Solver | ipamir_py.Group = self._solver
            if row.indicator:
                target = self._solver.add_group()
                target.enforce_if(row.indicator)
            if row.at_least:
                target.add_at_least(row.literals.tolist(), row.at_least, row.weights.tolist())
            if row.at_most is not None:
                target.add_at_most(row.literals.tolist(), row.at_most, row.weights.tolist())

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        self._solver.add_soft_lits(literals, weights)

    def solve(self, assumptions: Literals) -> int:
        self._result = self._solver.solve(assumptions)
        return self._result.status

    def cost(self) -> int:
        return self._result.cost or 0

    def model(self, variables: int) -> Model:
        return np.array(self._result.values(range(1, variables + 1)), dtype=np.bool_)

    def statistics(self) -> dict[str, int]:
        return {**self._result.stats, SEARCH_TIME: self._searching // 1000}
