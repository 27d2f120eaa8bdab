"""OR-Tools' CP-SAT, with its full linear relaxation."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from ortools.sat.python import cp_model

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


class CpSat(Solver):
    """Keeps only its model between queries, and the last solution as a hint."""

    fast_model = True

    def __init__(self, workers: int = 1) -> None:
        self._model = cp_model.CpModel()
        self._proto = self._model.proto
        # CP-SAT's own assumptions would restrict its presolve, so ours are a constraint.
        self._assumed = self._proto.constraints.add().bool_and.literals
        self._weights: dict[int, int] = {}
        self._solution: list[int] = []
        self._listener: _Listener | None = None
        self._solver = cp_model.CpSolver()
        self._solver.parameters.num_workers = workers
        self._solver.parameters.linearization_level = 2
        self._solver.parameters.catch_sigint_signal = False

    def add_clauses(self, clauses: Literals) -> None:
        self._declare(clauses)
        for clause in each_clause(clauses):
            self._proto.constraints.add().bool_or.literals.extend(list(map(_reference, clause)))

    def add_rows(self, rows: Sequence[Row]) -> None:
        for row in rows:
            self._declare(np.append(row.literals, row.indicator))
            weights = row.weights.astype(np.int64)
            constant = int(weights[row.literals < 0].sum())
            at_most = int(weights.sum()) if row.at_most is None else row.at_most
            constraint = self._proto.constraints.add()
            if row.indicator:
                constraint.enforcement_literal.append(_reference(row.indicator))
            linear = constraint.linear
            linear.vars.extend((np.abs(row.literals) - 1).tolist())
            linear.coeffs.extend((np.sign(row.literals) * weights).tolist())
            if row.at_least <= at_most:  # else the domain is empty
                linear.domain.extend([row.at_least - constant, at_most - constant])

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        self._declare(literals)
        self._weights.update(zip(literals.tolist(), weights.tolist(), strict=True))

    def watch_solutions(self, found: Callable[[int], None]) -> None:
        self._listener = _Listener(found)

    def set_time_limit(self, seconds: float) -> None:
        self._solver.parameters.max_time_in_seconds = seconds

    def finish_loading(self) -> None:
        slopes: Counter[int] = Counter()
        for literal, weight in self._weights.items():
            slopes[abs(literal) - 1] += weight if literal > 0 else -weight
        self._proto.clear_objective()
        objective = self._proto.objective
        objective.vars.extend([variable for variable, slope in slopes.items() if slope])
        objective.coeffs.extend([slope for slope in slopes.values() if slope])
        objective.offset = sum(weight for literal, weight in self._weights.items() if literal < 0)
        if self._solution:
            self._proto.clear_solution_hint()
            self._proto.solution_hint.vars.extend(range(len(self._solution)))
            self._proto.solution_hint.values.extend(self._solution)

    def solve(self, assumptions: Literals) -> int:
        self._declare(assumptions)
        self._assumed.clear()
        self._assumed.extend(list(map(_reference, assumptions.tolist())))
        status = self._solver.solve(self._model, self._listener)
        if status == cp_model.INFEASIBLE:
            return UNSATISFIABLE
        if status == cp_model.UNKNOWN:
            return UNKNOWN
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise RuntimeError(f"{status}: {self._solver.solution_info()[:200]}")
        self._solution = list(self._solver.response_proto.solution)
        return OPTIMAL if status == cp_model.OPTIMAL else FEASIBLE

    def cost(self) -> int:
        # Its own objective value is a float.
        return sum(
            weight
            for literal, weight in self._weights.items()
            if self._solution[abs(literal) - 1] == (literal > 0)
        )

    def model(self, variables: int) -> Model:
        return np.array(self._solution[:variables], np.bool_)

    def _declare(self, literals: Literals) -> None:
        for _ in range(len(self._proto.variables), np.abs(literals).max(initial=0)):
            self._proto.variables.add().domain.extend([0, 1])


class _Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
    def __init__(self, found: Callable[[int], None]) -> None:
        super().__init__()
        self._found = found

    def on_solution_callback(self) -> None:
        self._found(round(self.objective_value))


def _reference(literal: int) -> int:
    """CP-SAT counts variables from 0, and writes the negation of `i` as `-i - 1`."""
    return literal - 1 if literal > 0 else literal
