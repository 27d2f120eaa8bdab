"""A pseudo-Boolean problem as MaxSAT, and the way back to its own units and names."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count

from .._core import arguments as check
from .._core import wide
from .._core.base_solver import BaseSolver
from ..groups import Group
from ..instance import Instance, _value_function
from ..result import Progress, Result, Status
from ._charges import Charge
from ._numbers import Value, simplest
from ._opb_constraints import Constraints
from ._opb_general import Objective
from ._opb_result import OPBResult

_INDEXED_NAME = re.compile(r"x[1-9][0-9]{0,9}")
_FOR_SEVERAL = "load its `constraints`, and give its `objectives` to ipamir_py.objectives"


@dataclass(repr=False)
class OPBInstance:
    """What read_opb gives. Solver(instance) and Solver.load(instance) take it.

    Attributes:
        variable_count: the file's variables are 1 to this. Products have further ones.
        has_objective: whether there is a `min:`, `max:` or `soft:`.
        maximises: whether it is `max:`, or SCIP's scale is negative.
        offset: the value of the objective when the solver's cost is 0.
        top: a solution must cost less than this. None if there is no such limit.
        scale: what each unit of the solver's cost is worth. It is 1 unless SCIP wrote the file.
    """

    variable_count: int
    has_objective: bool
    maximises: bool
    offset: Value
    top: int | None
    _names: list[str]  # empty if every name is xN
    _constraints: Constraints
    _products: "array[int]"  # the factors of each, with a 0 after them
    _clauses: Instance  # the products' definitions, and one objective as unit soft clauses
    _objective_line: int
    _objectives: tuple[Objective, ...] = ()  # if there are several, or a weight is past 64 bits
    scale: Value = 1
    _is_scaled: bool = False  # by SCIP's comments

    # ---- Names and units ----

    def name(self, literal: int) -> str:
        """The file's name of a variable, with any quotes, and - before it if it is negative."""
        variable = abs(check.literal(literal))
        if variable > self.variable_count:
            raise ValueError(f"there is no variable {variable} among {self.variable_count}")
        name = self._names[variable - 1] if self._names else f"x{variable}"
        return name if literal > 0 else f"-{name}"

    def literal(self, name: str) -> int:
        """The solver's literal for a name, with or without quotes, and perhaps - or ~."""
        if not isinstance(name, str):
            raise TypeError(f"a name must be a string, not {name!r}")
        negated = name.startswith(("-", "~"))
        name = name[negated:].strip('"')
        if self._names:
            variable = self._numbers.get(name, 0)
        else:
            variable = int(name[1:]) if _INDEXED_NAME.fullmatch(name) else 0
        if not 0 < variable <= self.variable_count:
            raise ValueError(f"there is no variable {name[:48]!a}")
        return -variable if negated else variable

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name.strip('"'): number for number, name in enumerate(self._names, 1)}

    def objective_value(self, cost: int) -> Value:
        """A cost or a lower bound of the solver, in the file's units."""
        return simplest(self.offset + self.scale * (-cost if self.maximises else cost))

    def cost(self, model: Iterable[int] | Callable[[int], bool]) -> Value:
        """The value of the objective for an assignment, worked out without the solver.

        Args:
            model: its true literals (other variables are false), or a function like Result.value.

        Raises:
            ValueError: it violates a hard constraint, or costs `top` or more.
        """
        self._refuse_several_objectives("use costs()")
        cost = self._distance(model if callable(model) else _value_function(model))
        if self._reaches_top(cost):
            raise ValueError(f"the cost {cost} is not below the top cost, {self.top}")
        return self.objective_value(cost)

    def _distance(self, value: Callable[[int], bool]) -> int:
        """The solver's cost."""
        return int(sum(charge.cost for charge in self._charges(value)) // self.scale)

    def _charges(self, value: Callable[[int], bool]) -> Iterator[Charge]:
        """What makes the objectives worse than their offsets."""
        is_true = partial(self._is_true, value)
        for objective in self._each_objective():
            for literal in filter(is_true, objective.weights):
                names = " ".join(map(self.name, self._factors(literal)))
                negation = f"-({names})" if abs(literal) > self.variable_count else f"-{names}"
                cost = simplest(self.scale * objective.weights[literal])
                yield Charge(objective.line, cost, names if literal > 0 else negation)
        yield from self._constraints.charges(is_true)

    def _is_true(self, value: Callable[[int], bool], literal: int) -> bool:
        factors = self._factors(literal)
        return all(value(abs(each)) == (each > 0) for each in factors) == (literal > 0)

    def _factors(self, literal: int) -> list[int]:
        product = abs(literal) - self.variable_count - 1
        return self._factor_lists[product] if product >= 0 else [abs(literal)]

    @cached_property
    def _factor_lists(self) -> list[list[int]]:
        return list(check.unpacked(self._products))

    # ---- Several objectives ----

    @cached_property
    def objective_count(self) -> int:
        """The number of `min:` and `max:` statements."""
        is_wbo = self.top is not None or self._constraints.soft_count() > 0
        return len(self._objectives) or int(self.has_objective and not is_wbo)

    @property
    def constraints(self) -> "OPBInstance":
        """The same without any `min:` or `max:`, for a solver to give to ipamir_py.objectives."""
        if not self.objective_count:
            return self
        clauses = Instance()
        clauses.hard = self._clauses.hard
        parts = self._names, self._constraints, self._products, clauses
        return OPBInstance(self.variable_count, False, False, 0, None, *parts, _objective_line=0)

    @property
    def objectives(self) -> tuple[dict[int, Value], ...]:
        """What each literal costs when it is true, for ipamir_py.objectives. `max:` is negated.

        Products have the variables that they get in a new solver.
        """
        mappings = []
        for objective in self._each_objective():
            costs = {each: simplest(self.scale * w) for each, w in objective.weights.items()}
            if constant := -objective.offset if objective.maximises else objective.offset:
                costs |= {either: costs.get(either, 0) + constant for either in (1, -1)}
            mappings.append(costs)
        return tuple(mappings)

    def costs(self, model: Iterable[int] | Callable[[int], bool]) -> tuple[Value, ...]:
        """As cost(), for each `min:` and `max:`."""
        value = model if callable(model) else _value_function(model)
        self.constraints.cost(value)
        values = []
        for _, maximises, offset, weights in self._each_objective():
            paid = sum(weight for each, weight in weights.items() if self._is_true(value, each))
            values.append(simplest(offset + self.scale * (-paid if maximises else paid)))
        return tuple(values)

    def _each_objective(self) -> tuple[Objective, ...]:
        if self.objective_count != 1:
            return self._objectives
        if self._objectives:
            line, _, _, weights = self._objectives[0]
        else:
            costly = (-literal for literal in self._clauses.soft[::2])
            line = self._objective_line
            weights = dict(zip(costly, self._clauses.weights, strict=True))
        return (Objective(line, self.maximises, self.offset, weights),)

    def _refuse_several_objectives(self, advice: str) -> None:
        if len(self._objectives) > 1:
            raise ValueError(f"the file has {len(self._objectives)} objectives: {advice}")

    # ---- Solving ----

    def load_into(self, solver: BaseSolver) -> None:
        """Add it all to a solver, except `top`, with which solve() and decode() compare the cost.

        The objective is added to the weights of soft literals, and each soft constraint becomes a
        group. Products, `!=` and numbers past 64 bits take variables that the solver has not seen.
        """
        self._refuse_several_objectives(_FOR_SEVERAL)
        product_count = self._products.count(0)
        largest = max(solver.max_variable, self.variable_count)
        if largest + product_count > check.MAX_VARIABLE:
            raise ValueError(f"no room for {product_count} products after the variable {largest}")
        shift = largest - self.variable_count if product_count else 0
        first_group = len(solver.groups)
        if self._has_wide_weight and (first_group or largest > self.variable_count):
            raise ValueError("weights past 64 bits need a solver with no other variables or groups")
        unused = count(largest + product_count + 1 + self._has_wide_weight)
        rows = list(self._narrow_rows(shift, unused.__next__))
        if (last := next(unused) - 1) > check.MAX_VARIABLE:
            raise ValueError(f"no room to encode the constraints after the variable {largest}")
        costly = [-literal for literal in self._shifted(self._clauses.soft[::2], shift)]
        weights = self._clauses.weights
        if earlier := solver.soft_lits:
            pairs = zip(costly, weights, strict=True)
            sums = [weight + earlier.get(literal, 0) for literal, weight in pairs]
            weights = check.weights(sums, len(costly))
        literals = self._shifted(self._constraints.literals, shift)
        solver.declare_variables(last)
        solver.add_hard_clauses(self._shifted(self._clauses.hard, shift))
        solver._connection.use(replace(self._constraints, literals=literals).add_to)
        solver.add_soft_lits(costly, weights)
        groups, positions = solver.groups[first_group:], self._constraints.group_positions()
        for index, row in rows:
            row.add_to(groups[positions[index]] if index in positions else solver)
        if self._has_wide_weight:
            self._guard_wide_weights(solver)

    def _narrow_rows(
        self, shift: int, new_variable: Callable[[], int]
    ) -> Iterator[tuple[int, wide.Row]]:
        """Those of each general row, with its index."""
        for index, row in self._constraints.general_rows.items():
            literals = self._shifted(array("i", [literal for _, literal in row.terms]), shift)
            terms = [(term[0], each) for term, each in zip(row.terms, literals, strict=True)]
            for narrow in row._replace(terms=terms).narrow_rows(new_variable):
                yield index, narrow

    def _guard_wide_weights(self, solver: BaseSolver) -> None:
        """The solver has each as 2^64 - 1. With 1 more, its own solve() is right or overflows."""
        solver._has_clipped_weights = True
        solver.add_soft_lit(self._overflow_variable, 1)
        for part in self._excess_weights(solver):
            if isinstance(part, Group):
                part.enforce_if(-self._overflow_variable)
            else:
                solver.add_hard([-part, self._overflow_variable])

    def _excess_weights(self, solver: BaseSolver) -> dict[int | Group, int]:
        """What the solver's weights lack."""
        positions, groups = self._constraints.group_positions(), solver.groups
        weights: dict[int | Group, int] = {
            groups[positions[row]]: weight for row, weight in self._constraints.wide_weights.items()
        }
        for objective in self._objectives:
            weights.update(objective.weights.items())
        return {part: w - check.MAX_WEIGHT for part, w in weights.items() if w > check.MAX_WEIGHT}

    @property
    def _overflow_variable(self) -> int:
        """True where a weight past 64 bits is paid."""
        return self.variable_count + self._products.count(0) + 1

    @cached_property
    def _has_wide_weight(self) -> bool:
        weights = (weight for each in self._objectives for weight in each.weights.values())
        return bool(self._constraints.wide_weights) or max(weights, default=0) > check.MAX_WEIGHT

    @cached_property
    def _may_overflow(self) -> bool:
        total = sum(self._clauses.weights) + sum(self._constraints.weights)
        return self._has_wide_weight or total > check.MAX_WEIGHT

    def _shifted(self, literals: "array[int]", shift: int) -> "array[int]":
        """With the variables of products raised by `shift`."""
        if shift == 0:
            return literals
        last = self.variable_count
        return array("i", [each + shift * ((each > last) - (each < -last)) for each in literals])

    def solve(
        self,
        solver: BaseSolver,
        assumptions: Iterable[int | Group] | None = None,
        *,
        time_limit: float | None = None,
        on_progress: Callable[[Progress], object] | None = None,
    ) -> OPBResult:
        """Solver.solve and then decode, on a solver that has loaded this instance.

        Costs may be past 64 bits. Progress is in the file's units too, so under `max:` its
        `lower_bound` is an upper bound.
        """
        self._refuse_several_objectives(_FOR_SEVERAL)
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
                is_solution = cost is not None and not self._reaches_top(cost)
                value = self.objective_value(cost or 0) if is_solution else None
                on_progress(Progress(self.objective_value(bound), value, progress.seconds))  # type: ignore[arg-type]

        if not self._may_overflow:
            result = solver.solve(assumed, time_limit=time_limit, on_progress=watch)
            return self.decode(result, assumed)
        costs = self._excess_weights(solver)
        if costs:
            costs[self._overflow_variable] = -1
        answer = wide.minimise(solver, costs, assumed, time_limit=time_limit, on_progress=watch)
        return self._decode(answer, answer.result, assumed)

    def decode(self, result: Result, assumptions: Iterable[int | Group] = ()) -> OPBResult:
        """A solver's answer in the file's terms, where a cost of `top` or more is no solution.

        If only `top` rules out a solution, the query's `assumptions` all count as failed.
        """
        return self._decode(result, result, assumptions)

    def _decode(
        self, answer: Result | wide.Answer, solution: Result, assumptions: Iterable[int | Group]
    ) -> OPBResult:
        status, cost, stats = answer.status, answer.cost, answer.stats
        bound = self.objective_value(answer.lower_bound)
        if status == Status.UNSATISFIABLE:
            return OPBResult(status, None, bound, solution.failed_assumptions, stats)
        if status == Status.FEASIBLE and self._constraints.group_positions():
            # With the wrong values for its new variables, a general row that holds is paid for.
            cost = self._distance(solution.value)
        if self._reaches_top(answer.lower_bound):
            return OPBResult(Status.UNSATISFIABLE, None, bound, list(assumptions), stats)
        if cost is None or self._reaches_top(cost):
            return OPBResult(Status.UNKNOWN, None, bound, [], stats)
        value = self.objective_value(cost)
        return OPBResult(status, value, bound, [], stats, solution, self.variable_count)

    def _reaches_top(self, cost: int) -> bool:
        return self.top is not None and cost >= self.top

    def __str__(self) -> str:
        soft = self._constraints.soft_count()
        hard = len(self._constraints.kinds) - soft
        return f"{self.variable_count} variables, {hard} hard and {soft} soft constraints"

    def __repr__(self) -> str:
        return f"<OPBInstance: {self}>"
