"""RC2's weights, which may be fractional and arrive one by one, as the engine's."""

from fractions import Fraction
from typing import Any

from .._core import arguments as check
from .._core.costs import common_unit, exactly, total_paid
from ..result import Result, Status
from ..solver import Solver

_ROUNDED_TOTAL = 2**60  # finer than a float, with room for more weights


def checked_weight(weight: Any) -> int | Fraction:
    """Its exact value."""
    exact = exactly(weight, "a weight")
    if exact < 0:
        raise ValueError(f"{weight} is not a weight: {check.FOR_OTHER_COSTS}")
    return exact


class Weights:
    """What each literal costs when it is true.

    Weights that are too fine for 64 bits are rounded. Those far above the optimum are then capped,
    so that they do not blur the ones that matter.
    """

    def __init__(self) -> None:
        self.given: dict[int, Any] = {}
        """In the caller's type."""
        self._exact: dict[int, int | Fraction] = {}
        self._unsent: dict[int, None] = {}
        self._total: int | Fraction = 0
        self._unit: int | Fraction = 1
        self._cap: int | Fraction | None = None
        self._are_ints = True
        self._is_rounded = False

    def add(self, literal: int, weight: Any) -> None:
        """Raise a literal's cost."""
        exact = checked_weight(weight)
        self.given[literal] = self.given.get(literal, 0) + weight
        self._exact[literal] = self._exact.get(literal, 0) + exact
        self._total += exact
        self._are_ints &= hasattr(weight, "__index__")
        self._unsent[literal] = None

    def minimise(self, solver: Solver) -> Result:
        """Bring the solver up to date, and solve."""
        self._send(solver)
        while (result := solver.solve()).status == Status.OPTIMAL and self._moves_cap(result):
            self._rescale()
            self._send(solver)
        return result

    def cost(self, result: Result) -> Any:
        """Of an optimal solution, in the caller's type."""
        if self._are_ints:
            return int(result.lower_bound * self._unit)
        return total_paid(self.given, result)

    def _capped(self, literal: int) -> int | Fraction:
        return self._exact[literal] if self._cap is None else min(self._exact[literal], self._cap)

    def _send(self, solver: Solver) -> None:
        if not self._unsent:
            return
        are_whole = all(self._capped(literal) % self._unit == 0 for literal in self._unsent)
        if not (are_whole or self._is_rounded) or self._total > self._unit * check.MAX_WEIGHT:
            self._rescale()
        weights = [self._capped(literal) // self._unit or 1 for literal in self._unsent]
        solver.add_soft_lits(self._unsent.keys(), weights)
        self._unsent.clear()

    def _rescale(self) -> None:
        weights = list(map(self._capped, self._exact))
        self._total, unit = sum(weights), common_unit(weights)
        self._is_rounded = self._total > unit * check.MAX_WEIGHT
        self._unit = Fraction(self._total, _ROUNDED_TOTAL) if self._is_rounded else unit
        self._unsent = dict.fromkeys(self._exact)

    def _moves_cap(self, result: Result) -> bool:
        """Whether the solver's optimum may not be the caller's."""
        if self._cap is None and not self._is_rounded:
            return False
        cost = total_paid(self._exact, result)
        if self._cap is not None and cost >= self._cap:
            self._cap = None
            return True
        if not (self._is_rounded and cost):
            return False
        if max(map(self._capped, self._exact)) > 4 * cost:
            self._cap = 2 * cost
            return True
        if self._are_ints:
            raise OverflowError("the weights that matter add up to more than 64 bits")
        return False
