"""RC2's weights, which may be huge, fractional or infinite and arrive one by one."""

import math
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from types import UnionType
from typing import Any

from .._core import arguments as check
from .._core.costs import as_kind, common_unit, exactly, total_paid
from .._core.unpickling import check_parts, restoring
from .._core.wide_levels import Level, check_digits, split_levels
from .._core.wide_search import Answer, Scratch, Search
from ..result import Status
from ..solver import Solver

_PARTS: dict[str, type | UnionType] = {
    **dict.fromkeys(["given", "whole", "_exact", "_unsent"], dict),
    **dict.fromkeys(["_infinity", "_total", "_unit"], int | Fraction),
    "_infinite": set,
    "_kind": type,
    "_wide": tuple | None,
    "_scratch": Scratch,
}


def checked_weight(weight: Any) -> int | Fraction | None:
    """Its exact value. None for infinity."""
    if weight == math.inf:
        return None
    exact = exactly(int(weight) if isinstance(weight, bool) else weight, "a weight")
    if exact < 0:
        raise ValueError(f"{weight} is not a weight: {check.FOR_OTHER_COSTS}")
    return exact


class Weights:
    """What each literal costs when it is true. The solver gets them as multiples of one unit.

    An infinite weight counts as a finite one that is above the sum of all others.
    """

    def __init__(self) -> None:
        self.given: dict[int, Any] = {}
        """In the caller's type."""
        self.whole: dict[int, int] = {}
        """In units, as of the latest send()."""
        self._exact: dict[int, int | Fraction] = {}
        self._infinite: set[int] = set()
        self._infinity: int | Fraction = 0
        self._total: int | Fraction = 0
        """Of the finite ones."""
        self._unit: int | Fraction = 1
        self._kind: type = int
        self._unsent: dict[int, None] = {}
        self._wide: tuple[int, list[Level]] | None = None
        """The objective, if it is too wide to leave in the solver."""
        self._scratch = Scratch()

    def add(self, literal: int, weight: Any) -> None:
        """Raise a literal's cost."""
        exact = checked_weight(weight)
        self.given[literal] = self.given.get(literal, 0) + weight
        if exact is None:
            self._infinite.add(literal)
        else:
            self._exact[literal] = self._exact.get(literal, 0) + exact
            self._total += exact
            if not hasattr(weight, "__index__"):
                self._kind = type(weight)
        self._unsent[literal] = None

    def send(self, solver: Solver) -> None:
        """Bring the solver up to date."""
        if not self._unsent:
            return
        are_whole = all(self._exact.get(each, 0) % self._unit == 0 for each in self._unsent)
        outgrown = self._infinite and self._infinity <= self._total
        if not are_whole or outgrown or self._wide is not None or self._is_too_wide():
            self._unit = common_unit(list(self._exact.values()))
            self._unit = int(self._unit) if self._unit.denominator == 1 else self._unit
            self._infinity = 2 * self._total + self._unit  # with room for more weights
            self._unsent = dict.fromkeys(self.given)
        whole = {literal: self._amount(literal) // self._unit for literal in self._unsent}
        self.whole |= whole
        if self._is_too_wide():
            check_digits(max(whole.values()), "scaled to a whole number, a weight")
            self._wide = split_levels(whole)
        elif self._wide is not None:
            self._scratch.set_weights(solver, whole)
            self._wide = None
        else:
            solver.add_soft_lits(whole.keys(), whole.values())
            self._scratch.weights |= whole
        self._unsent.clear()

    def minimise(
        self,
        solver: Solver,
        new_variable: Callable[[], int],
        assumptions: list[int] | None = None,
        hint: Iterable[int] | None = None,
    ) -> Answer:
        """Send the weights, and solve. Past 64 bits the hint is not used."""
        self.send(solver)
        if self._wide is None:
            result = solver.solve(assumptions, hint=hint)
            return Answer(result.status, result.cost, result.lower_bound, result, result)
        offset, levels = self._wide
        search = Search(solver, self._scratch, new_variable, assumptions or ())
        return search.run(levels, offset, are_floats=not issubclass(self._kind, Rational | Decimal))

    def cost(self, answer: Answer) -> Any:
        """In the caller's type: of the solution if it is optimal, and else the lower bound."""
        bound = answer.lower_bound * self._unit
        if self._infinite and bound >= self._infinity:
            return self.given[min(self._infinite)]
        if self._kind is int or not bound:
            return int(bound)
        if answer.status == Status.OPTIMAL:
            return total_paid(self.given, answer.result)
        return as_kind(Fraction(bound), self._kind)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Earlier releases rounded what they sent to the solver, so it is all sent again."""
        with restoring("RC2"):
            if "whole" in state:
                vars(self).update(state)
                check_parts(self, _PARTS)
                if self.given.keys() != self._exact.keys() | self._infinite or self._unit <= 0:
                    raise ValueError("this pickled RC2 is damaged: its weights do not agree")
                return
            Weights.__init__(self)
            for literal, weight in state["given"].items():
                self.add(literal, weight)
            self._scratch.weights = dict.fromkeys(self.given, 0)

    def _amount(self, literal: int) -> int | Fraction:
        return self._infinity if literal in self._infinite else self._exact[literal]

    def _is_too_wide(self) -> bool:
        return self._total + len(self._infinite) * self._infinity > self._unit * check.MAX_WEIGHT
