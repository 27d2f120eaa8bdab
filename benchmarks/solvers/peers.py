"""The other solvers.

hermax's native classes are called directly. Its Python wrappers copy and price a whole model inside
each solve call, which would be charged to the peer.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from hermax.core import _aperture_native, coretrail_native, evalmaxsat_incr, urmaxsat_py
from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from .base import (
    OPTIMAL,
    UNSATISFIABLE,
    Afresh,
    Literals,
    Model,
    Solver,
    Weights,
    each_clause,
    model_from_literals,
)


class CoreTrail(Solver):
    """Its soft literals cost when false."""

    def __init__(self) -> None:
        self._solver = coretrail_native.CoreTrail(WCNF())

    def add_clauses(self, clauses: Literals) -> None:
        for clause in each_clause(clauses):
            self._solver.add_clause(clause)

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        for literal, weight in zip(literals.tolist(), weights.tolist(), strict=True):
            self._solver.set_soft(-literal, weight)

    def solve(self, assumptions: Literals) -> int:
        self._solver.solve(assumptions=assumptions.tolist(), time_limit=None)
        return int(self._solver.get_status())

    def cost(self) -> int:
        return int(self._solver.get_cost())

    def model(self, variables: int) -> Model:
        return model_from_literals(self._solver.get_model(), variables)


class _CamelCasePeer(Solver):
    """UWrMaxSAT and EvalMaxSAT have the same binding, but for soft literals."""

    _solver: Any

    def add_clauses(self, clauses: Literals) -> None:
        for clause in each_clause(clauses):
            self._solver.addClause(clause, None)

    def solve(self, assumptions: Literals) -> int:
        if len(assumptions):
            self._solver.assume(assumptions.tolist())
        return int(self._solver.solve())

    def cost(self) -> int:
        return int(self._solver.getCost())

    def model(self, variables: int) -> Model:
        return np.fromiter(map(self._solver.getValue, range(1, variables + 1)), np.bool_)


class UWrMaxSAT(_CamelCasePeer):
    """Takes a soft literal as a unit clause."""

    def __init__(self) -> None:
        self._solver = urmaxsat_py.UWrMaxSAT()

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        for literal, weight in zip(literals.tolist(), weights.tolist(), strict=True):
            self._solver.addClause([-literal], weight)


class EvalMaxSATIncr(_CamelCasePeer):
    """The incremental version of EvalMaxSAT."""

    def __init__(self) -> None:
        self._solver = evalmaxsat_incr.EvalMaxSATIncr()

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        for literal, weight in zip(literals.tolist(), weights.tolist(), strict=True):
            self._solver.addSoftLit(literal, weight)


class Aperture(Solver):
    """Hands out variable numbers itself, and uses some of them for its encodings."""

    def __init__(self) -> None:
        self._solver = _aperture_native.Aperture()
        self._numbers: Literals = np.zeros(1, np.int32)  # its number for each of our variables

    def add_clauses(self, clauses: Literals) -> None:
        for clause in each_clause(self._translate(clauses)):
            self._solver.add_clause(clause)

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        translated = self._translate(literals).tolist()
        for literal, weight in zip(translated, weights.tolist(), strict=True):
            self._solver.set_soft(literal, weight)

    def solve(self, assumptions: Literals) -> int:
        for literal in self._translate(assumptions).tolist():
            self._solver.assume(literal)
        return int(self._solver.solve())

    def cost(self) -> int:
        return int(self._solver.objective_value())

    def model(self, variables: int) -> Model:
        numbers = self._translate(np.arange(1, variables + 1, dtype=np.int32)).tolist()
        return np.fromiter(map(self._solver.value, numbers), np.int32) > 0

    def _translate(self, literals: Literals) -> Literals:
        variables = np.abs(literals)
        missing = range(len(self._numbers), variables.max(initial=0) + 1)
        if fresh := [self._solver.new_var() for _ in missing]:
            self._numbers = np.append(self._numbers, np.array(fresh, np.int32))
        return np.where(literals < 0, -self._numbers[variables], self._numbers[variables])


class Rc2(Solver):
    """python-sat's stratified RC2 with its heuristics on. Good for one query."""

    def __init__(self) -> None:
        self._formula = WCNF()
        self._solver: Any = None
        self._model: list[int] | None = None

    def add_clauses(self, clauses: Literals) -> None:
        self._formula.hard.extend(each_clause(clauses))
        self._formula.nv = max(self._formula.nv, int(np.abs(clauses).max(initial=0)))

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        for literal, weight in zip(literals.tolist(), weights.tolist(), strict=True):
            self._formula.append([-literal], weight)

    def finish_loading(self) -> None:
        kind = RC2Stratified if self._formula.soft else RC2
        self._solver = kind(self._formula, adapt=True, exhaust=True, minz=True)

    def solve(self, assumptions: Literals) -> int:
        for literal in assumptions.tolist():
            self._solver.add_clause([literal])
        self._model = self._solver.compute()
        return UNSATISFIABLE if self._model is None else OPTIMAL

    def cost(self) -> int:
        return int(self._solver.cost)

    def model(self, variables: int) -> Model:
        return model_from_literals(self._model or [], variables)


class LiveRc2(Rc2):
    """RC2 as its `enumerate` runs it: it keeps its cores while hard clauses are added."""

    def add_clauses(self, clauses: Literals) -> None:
        if self._solver is None:
            super().add_clauses(clauses)
        else:
            for clause in each_clause(clauses):
                self._solver.add_clause(clause)

    def finish_loading(self) -> None:
        if self._solver is None:
            self._solver = RC2(self._formula, adapt=True, exhaust=True, minz=True)


PEERS: dict[str, Callable[[], Solver]] = {
    "CoreTrail": CoreTrail,
    "UWrMaxSAT": UWrMaxSAT,
    "RC2": lambda: Afresh(Rc2),
    "LiveRC2": LiveRc2,
    "EvalMaxSATIncr": EvalMaxSATIncr,
    "Aperture": Aperture,
}
