"""A pseudo-Boolean problem as MaxSAT, and the way back to its own units and names."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from .._core import arguments as check
from ..groups import Group
from ..instance import Instance, _value_function
from ..result import Progress, Result, Status
from ..solver import Solver
from ._charges import Charge
from ._opb_constraints import Constraints
from ._opb_result import OPBResult

_INDEXED_NAME = re.compile(r"x[1-9][0-9]{0,9}")


@dataclass(repr=False)
class OPBInstance:
    """What read_opb gives. Solver(instance) and Solver.load(instance) take it.

    Attributes:
        variable_count: the file's variables are 1 to this. Products have further ones.
        has_objective: whether there is a `min:`, `max:` or `soft:`.
        maximises: whether it is `max:`.
        offset: the value of the objective when the solver's cost is 0.
        top: a solution must cost less than this. None if there is no such limit.
    """

    variable_count: int
    has_objective: bool
    maximises: bool
    offset: int
    top: int | None
    _names: list[str]  # empty if every name is xN
    _constraints: Constraints
    _products: "array[int]"  # the factors of each, with a 0 after them
    _clauses: Instance  # the products' definitions, and the objective as unit soft clauses
    _objective_line: int

    # ---- Names and units ----

    def name(self, literal: int) -> str:
        """The file's name of a variable, with - before it for a negative literal."""
        variable = abs(check.literal(literal))
        if variable > self.variable_count:
            raise ValueError(f"there is no variable {variable} among {self.variable_count}")
        name = self._names[variable - 1] if self._names else f"x{variable}"
        return name if literal > 0 else f"-{name}"

    def literal(self, name: str) -> int:
        """The solver's literal for a name, which may have - or ~ before it."""
        if not isinstance(name, str):
            raise TypeError(f"a name must be a string, not {name!r}")
        negated = name.startswith(("-", "~"))
        name = name[negated:]
        if self._names:
            variable = self._numbers.get(name, 0)
        else:
            variable = int(name[1:]) if _INDEXED_NAME.fullmatch(name) else 0
        if not 0 < variable <= self.variable_count:
            raise ValueError(f"there is no variable {name[:48]!a}")
        return -variable if negated else variable

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self._names, 1)}

    def objective_value(self, cost: int) -> int:
        """A cost or a lower bound of the solver, in the file's units."""
        return self.offset - cost if self.maximises else self.offset + cost

    def cost(self, model: Iterable[int] | Callable[[int], bool]) -> int:
        """The value of the objective for an assignment, worked out without the solver.

        Args:
            model: its true literals (other variables are false), or a function like Result.value.

        Raises:
            ValueError: it violates a hard constraint, or costs `top` or more.
        """
        value = model if callable(model) else _value_function(model)
        cost = sum(charge.cost for charge in self._charges(value))
        if self._reaches_top(cost):
            raise ValueError(f"the cost {cost} is not below the top cost, {self.top}")
        return self.objective_value(cost)

    def _charges(self, value: Callable[[int], bool]) -> Iterator[Charge]:
        """What the solver counts above `offset`."""
        products = list(check.unpacked(self._products))

        def factors(literal: int) -> list[int]:
            product = abs(literal) - self.variable_count - 1
            return products[product] if product >= 0 else [abs(literal)]

        def is_true(literal: int) -> bool:
            return all(value(abs(each)) == (each > 0) for each in factors(literal)) == (literal > 0)

        for literal, weight in zip(self._clauses.soft[::2], self._clauses.weights, strict=True):
            if not is_true(literal):
                names = " ".join(map(self.name, factors(literal)))
                negation = f"-({names})" if abs(literal) > self.variable_count else f"-{names}"
                yield Charge(self._objective_line, weight, names if literal < 0 else negation)
        yield from self._constraints.charges(is_true)

    # ---- Solving ----

    def load_into(self, solver: Solver) -> None:
        """Add it all to a solver, except `top`, with which solve() and decode() compare the cost.

        The objective is added to the weights of soft literals, and each soft constraint becomes a
        group. Products take variables that the solver has not seen.
        """
        product_count = self._products.count(0)
        largest = max(solver.max_variable, self.variable_count)
        if largest + product_count > check.MAX_VARIABLE:
            raise ValueError(f"no room for {product_count} products after the variable {largest}")
        shift = largest - self.variable_count if product_count else 0
        costly = [-literal for literal in self._shifted(self._clauses.soft[::2], shift)]
        weights = self._clauses.weights
        if earlier := solver.soft_lits:
            pairs = zip(costly, weights, strict=True)
            sums = [weight + earlier.get(literal, 0) for literal, weight in pairs]
            weights = check.weights(sums, len(costly))
        literals = self._shifted(self._constraints.literals, shift)
        solver.declare_variables(largest + product_count)
        solver.add_hard_clauses(self._shifted(self._clauses.hard, shift))
        solver._connection.use(replace(self._constraints, literals=literals).add_to)
        solver.add_soft_lits(costly, weights)

    def _shifted(self, literals: "array[int]", shift: int) -> "array[int]":
        """With the variables of products raised by `shift`."""
        if shift == 0:
            return literals
        last = self.variable_count
        return array("i", [each + shift * ((each > last) - (each < -last)) for each in literals])

    def solve(
        self,
        solver: Solver,
        assumptions: Iterable[int | Group] | None = None,
        *,
        time_limit: float | None = None,
        on_progress: Callable[[Progress], object] | None = None,
    ) -> OPBResult:
        """Solver.solve and then decode, on a solver that has loaded this instance.

        Progress is in the file's units too, so under `max:` its `lower_bound` is an upper bound.
        """
        assumed = check.as_list(
            () if assumptions is None else assumptions, "assumptions", check.AS_SIGNED
        )
        bound = 0

        def watch(progress: Progress) -> None:
            nonlocal bound
            bound, cost = max(bound, progress.lower_bound), progress.cost
            if self._reaches_top(bound):
                solver.interrupt()
            elif on_progress is not None:
                # The largest cost also stands for any that does not fit in 64 bits.
                if cost is None or cost == check.MAX_WEIGHT or self._reaches_top(cost):
                    value = None
                else:
                    value = self.objective_value(cost)
                on_progress(Progress(self.objective_value(bound), value, progress.seconds))

        try:
            result = solver.solve(assumed, time_limit=time_limit, on_progress=watch)
        except OverflowError:
            if not self._reaches_top(check.MAX_WEIGHT + 1):
                raise
            # The best solution is past top, so only the bound can tell anything.
            return self._without_solution(bound, assumed, {})
        return self.decode(result, assumed)

    def decode(self, result: Result, assumptions: Iterable[int | Group] = ()) -> OPBResult:
        """A solver's answer in the file's terms, where a cost of `top` or more is no solution.

        If only `top` rules out a solution, the query's `assumptions` all count as failed.
        """
        bound = self.objective_value(result.lower_bound)
        if result.status == Status.UNSATISFIABLE:
            return OPBResult(result.status, None, bound, result.failed_assumptions, result.stats)
        if result.cost is None or self._reaches_top(result.cost):
            return self._without_solution(result.lower_bound, assumptions, result.stats)
        cost = self.objective_value(result.cost)
        return OPBResult(result.status, cost, bound, [], result.stats, result, self.variable_count)

    def _without_solution(
        self, bound: int, assumptions: Iterable[int | Group], stats: dict[str, int]
    ) -> OPBResult:
        if self._reaches_top(bound):
            return OPBResult(Status.UNSATISFIABLE, None, bound, list(assumptions), stats)
        return OPBResult(Status.UNKNOWN, None, self.objective_value(bound), [], stats)

    def _reaches_top(self, cost: int) -> bool:
        return self.top is not None and cost >= self.top

    def __str__(self) -> str:
        soft = self._constraints.soft_count()
        hard = len(self._constraints.kinds) - soft
        return f"{self.variable_count} variables, {hard} hard and {soft} soft constraints"

    def __repr__(self) -> str:
        return f"<OPBInstance: {self}>"
