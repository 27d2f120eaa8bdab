"""An incremental back end for CPMpy. Importing this module also names it "ipamir" there.

CPMpy's own transformations bring a model down to clauses and linear constraints over Booleans.
The linear ones reach the engine as rows.
"""

import math
from collections.abc import Iterable, Iterator
from numbers import Integral, Real
from time import monotonic
from typing import Any

try:
    from cpmpy.exceptions import NotSupportedError
    from cpmpy.expressions.core import BoolVal, Comparison, Expression
    from cpmpy.expressions.utils import flatlist, is_any_list
    from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl
    from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
    from cpmpy.solvers.utils import SolverLookup
    from cpmpy.transformations import linearize, reification
    from cpmpy.transformations.flatten_model import flatten_constraint
    from cpmpy.transformations.get_variables import get_variables
    from cpmpy.transformations.int2bool import int2bool
    from cpmpy.transformations.negation import push_down_negation
    from cpmpy.transformations.normalize import simplify_boolean, toplevel_list
    from cpmpy.transformations.safening import no_partial_functions
    from cpmpy.transformations.to_cnf import to_cnf_objective
except ImportError as error:
    raise ImportError(f"{error}: this needs CPMpy 1.1, so install ipamir-py[cpmpy]") from error

from . import __version__
from ._core.arguments import FOR_OTHER_COSTS
from ._core.constraints import TakesConstraints
from .result import Result, Status
from .solver import OptionValue, Solver

__all__ = ["CPM_ipamir"]

_NAME = "ipamir"
_LINEAR = frozenset({"sum", "wsum", "->", "and", "or"})
_EXIT_STATUSES = {
    Status.OPTIMAL: ExitStatus.OPTIMAL,
    Status.FEASIBLE: ExitStatus.FEASIBLE,
    Status.UNSATISFIABLE: ExitStatus.UNSATISFIABLE,
    Status.UNKNOWN: ExitStatus.UNKNOWN,
}


class CPM_ipamir(SolverInterface):  # type: ignore[misc]
    """Keeps what it has learnt while constraints, the objective and the assumptions change.

    Args:
        cpm_model: a model to start from.
        subsolver: must be None.
        options: as for ipamir_py.Solver. solve() and solveAll() take them too.
    """

    @staticmethod
    def supported() -> bool:
        """Always, since this module has loaded."""
        return True

    @classmethod
    def version(cls) -> str:
        """Of ipamir_py."""
        return __version__

    def __init__(
        self, cpm_model: Any = None, subsolver: str | None = None, **options: OptionValue
    ) -> None:
        if subsolver is not None:
            raise ValueError(f"there is no subsolver {subsolver!r}: set the option algorithm=")
        self._solver = Solver(**options)
        self.ivarmap: dict[str, Any] = {}
        """CPMpy's encoding of each integer variable."""
        self._digits: dict[Any, tuple[list[int], list[int], int]] = {}
        """For each user variable: literals, what each adds to its value, and a constant."""
        self._sense = 0
        self._offset = 0
        self._hint: list[int] = []
        self._core: list[Any] | None = None
        super().__init__(name=_NAME, cpm_model=cpm_model)

    @property
    def native_model(self) -> Solver:
        """The ipamir_py.Solver. solver_var gives its literal for a Boolean variable."""
        return self._solver

    # ---- Stating the model ----

    def solver_var(self, cpm_var: Any) -> int:
        """The literal of a Boolean variable or its negation."""
        if isinstance(cpm_var, NegBoolView):
            return -self.solver_var(cpm_var._bv)
        if not _is_boolean_variable(cpm_var):
            raise TypeError(f"expected a Boolean variable, not {cpm_var!r}")
        if cpm_var.name not in self._varmap:
            self._varmap[cpm_var.name] = self._new_variable()
        return int(self._varmap[cpm_var.name])

    def transform(self, cpm_expr: Any) -> list[Any]:
        """To clauses and linear comparisons of Booleans, each perhaps implied by a literal."""
        shared = {"csemap": self._csemap}
        total = push_down_negation(no_partial_functions(toplevel_list(cpm_expr)))
        flat = flatten_constraint(
            simplify_boolean(linearize.decompose_linear(total, **shared)), **shared
        )
        flat = linearize.linearize_reified_variables(
            flat, min_values=2, ivarmap=self.ivarmap, **shared
        )
        implied = reification.only_implies(reification.only_bv_reifies(flat, **shared), **shared)
        linear = linearize.linearize_constraint(implied, supported=_LINEAR, **shared)
        return list(int2bool(linear, self.ivarmap, **shared))

    def add(self, cpm_expr: Any) -> "CPM_ipamir":
        """Add a constraint, or a list of them, for good."""
        _refuse_fractions(cpm_expr)
        get_variables(cpm_expr, collect=self.user_vars)
        self._post_all(self.transform(cpm_expr))
        return self

    def objective(self, expr: Any, minimize: bool) -> None:
        """Replace the objective."""
        if not isinstance(expr, Expression):
            raise NotSupportedError(
                f"the objective must be an integer expression, not {expr!r}: {FOR_OTHER_COSTS}"
            )
        _refuse_fractions(expr)
        get_variables(expr, collect=self.user_vars)
        weights, variables, offset, definitions = to_cnf_objective(
            expr if minimize else -expr, csemap=self._csemap, ivarmap=self.ivarmap
        )
        self._post_all(self.transform(definitions))
        costs = dict.fromkeys(self._solver.soft_lits, 0)
        for weight, variable in zip(weights, variables, strict=True):
            literal = self.solver_var(variable)
            costs[literal] = costs.get(literal, 0) + int(weight)
        self._solver.add_soft_lits(costs.keys(), costs.values())
        self._sense, self._offset = 1 if minimize else -1, int(offset)

    def has_objective(self) -> bool:
        """Whether one has been set."""
        return self._sense != 0

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Start later solves from these values, until other ones are given."""
        variables, values = flatlist([cpm_vars]), flatlist([vals])
        if len(variables) != len(values):
            raise ValueError(f"expected {len(variables)} values, but got {len(values)}")
        self._hint = []
        for variable, value in zip(variables, values, strict=True):
            if variable.is_bool():
                bits = [variable if value else ~variable]
            else:
                bits = flatlist([self._encoding(variable).eq(int(value))])
            self._hint += [self.solver_var(bit) for bit in bits if _is_boolean_variable(bit)]

    # ---- Solving ----

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **options: OptionValue,
    ) -> bool:
        """Whether it found a solution, whose values the variables then have.

        Args:
            time_limit: seconds after which to settle for the best so far.
            assumptions: Boolean variables, or their negations, that must be true in this solve.
            display: expressions to print, or a function to call, at the final solution.
            options: of the solver, for this and later solves.
        """
        self._prepare(time_limit, options)
        if self._solve(time_limit, assumptions).cost is None:
            return False
        self.print_display(display)
        return True

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Iterable[Any] | None = None,
        **options: OptionValue,
    ) -> int:
        """Count the solutions or, with an objective, the optimal ones. None stays forbidden."""
        self._prepare(time_limit, options)
        began, limit = monotonic(), math.inf if time_limit is None else time_limit
        assumed = None if assumptions is None else list(assumptions)
        seen, count, last = self._solver.add_retractable(), 0, None
        is_complete = False
        try:
            while count != solution_limit:
                result = self._solve(max(0.0, began + limit - monotonic()), assumed)
                is_worse = last is not None and result.lower_bound > last.lower_bound
                if is_worse or result.status != Status.OPTIMAL:
                    is_complete = is_worse or result.status == Status.UNSATISFIABLE
                    break
                count, last = count + 1, result
                self.print_display(display)
                bits = [bit for literals, _, _ in self._digits.values() for bit in literals]
                pairs = zip(bits, result.values(bits), strict=True)
                seen.add_clause([-bit if is_true else bit for bit, is_true in pairs])
        finally:
            seen.clear()
        if last is not None:
            self._take_values(last)
            self.cpm_status.exitstatus = ExitStatus.OPTIMAL if is_complete else ExitStatus.FEASIBLE
        self.cpm_status.solve_time = monotonic() - began
        return count

    def get_core(self) -> list[Any]:
        """Assumptions of the last solve that cannot hold together. Not always a minimal set."""
        if self._core is None:
            raise RuntimeError("get_core() needs a solve() with assumptions that had no solution")
        return list(self._core)

    def _prepare(self, time_limit: float | None, options: dict[str, OptionValue]) -> None:
        if time_limit is not None and time_limit <= 0:
            raise ValueError(f"time_limit must be positive, not {time_limit}")
        for name, value in options.items():
            self._solver.set_option(name, value)

    def _solve(self, time_limit: float | None, assumptions: Iterable[Any] | None) -> Result:
        listed = [] if assumptions is None else flatlist([list(assumptions)])
        assumed = {self.solver_var(variable): variable for variable in listed}
        get_variables(listed, collect=self.user_vars)
        if len(self._digits) < len(self.user_vars):
            for variable in sorted(self.user_vars - self._digits.keys(), key=str):
                self._digits[variable] = self._digits_of(variable)
        began = monotonic()
        result = self._solver.solve(assumed.keys(), time_limit=time_limit, hint=self._hint)
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.solve_time = monotonic() - began
        status = result.status
        if status == Status.OPTIMAL and not self.has_objective():
            status = Status.FEASIBLE
        self.cpm_status.exitstatus = _EXIT_STATUSES[status]
        self._core = None
        if status == Status.UNSATISFIABLE and assumptions is not None:
            failed = set(result.failed_assumptions)
            self._core = [variable for literal, variable in assumed.items() if literal in failed]
        self._take_values(result)
        return result

    def _take_values(self, result: Result) -> None:
        self.objective_value_ = None
        if result.cost is None:
            for variable in self._digits:
                variable._value = None
            return
        if self.has_objective():
            self.objective_value_ = self._sense * (result.cost + self._offset)
        truth = iter(result.values([bit for bits, _, _ in self._digits.values() for bit in bits]))
        for variable, (_, amounts, constant) in self._digits.items():
            value = constant + sum(amount for amount in amounts if next(truth))
            variable._value = bool(value) if variable.is_bool() else value

    # ---- Between CPMpy's terms and the engine's ----

    def _new_variable(self) -> int:
        variable = self._solver.max_variable + 1
        self._solver.declare_variables(variable)
        return variable

    def _encoding(self, variable: Any) -> Any:
        """An integer variable that no constraint kept has none yet."""
        if variable.name not in self.ivarmap:
            trivial = Comparison(">=", variable, variable.lb)
            self._post_all(int2bool([trivial], self.ivarmap, csemap=self._csemap))
        return self.ivarmap[variable.name]

    def _digits_of(self, variable: Any) -> tuple[list[int], list[int], int]:
        terms, constant = (
            ([(1, variable)], 0) if variable.is_bool() else self._encoding(variable).encode_term()
        )
        literals = [self.solver_var(bit) for _, bit in terms]
        return literals, [int(amount) for amount, _ in terms], int(constant)

    def _post_all(self, constraints: Iterable[Any]) -> None:
        clauses = [clause for each in constraints for clause in self._post(each, [])]
        self._solver.add_hard_clauses(clauses)

    def _post(self, constraint: Any, escapes: list[int]) -> Iterator[list[int]]:
        """It must hold unless one of `escapes` is true. Clauses are left to the caller."""
        if not isinstance(constraint, Expression) or isinstance(constraint, BoolVal):
            if not constraint:
                yield escapes
        elif _is_boolean_variable(constraint):
            yield [*escapes, self.solver_var(constraint)]
        elif constraint.name == "or":
            yield [*escapes, *map(self.solver_var, constraint.args)]
        elif constraint.name == "and":
            for part in constraint.args:
                yield from self._post(part, escapes)
        elif constraint.name == "->":
            condition, consequence = constraint.args
            yield from self._post(consequence, [*escapes, -self.solver_var(condition)])
        elif isinstance(constraint, Comparison) and constraint.name in ("<=", ">=", "=="):
            owner: TakesConstraints = self._solver
            if escapes:
                owner = group = self._solver.add_group()
                condition = -escapes[0] if len(escapes) == 1 else self._new_variable()
                group.enforce_if(condition)
                if len(escapes) > 1:
                    yield [*escapes, condition]
            self._add_row(owner, constraint)
        else:
            raise NotSupportedError(f"{self.name} cannot take the constraint {constraint}")

    def _add_row(self, owner: TakesConstraints, comparison: Any) -> None:
        total, bound = comparison.args
        if not isinstance(total, Expression):
            weights, variables, bound = [], [], bound - total
        elif total.name == "wsum":
            weights, variables = total.args
        else:
            variables = [total] if _is_boolean_variable(total) else total.args
            weights = [1] * len(variables)
        add = {"<=": owner.add_at_most, ">=": owner.add_at_least, "==": owner.add_exactly}
        add[comparison.name](map(self.solver_var, variables), int(bound), map(int, weights))


def _is_boolean_variable(value: Any) -> bool:
    return isinstance(value, _BoolVarImpl)


def _refuse_fractions(part: Any) -> None:
    """CPMpy lets them into an expression, but its transformations assume integers."""
    if is_any_list(part):
        for each in part:
            _refuse_fractions(each)
    elif isinstance(part, Expression):
        _refuse_fractions(getattr(part, "args", ()))
    elif isinstance(part, Real) and not isinstance(part, Integral):
        raise NotSupportedError(f"{_NAME} takes only integers in expressions, not {part!r}")


def _register() -> None:
    """CPMpy has a fixed list of solvers, and its tools take a solver only by its name there."""
    others = SolverLookup.base_solvers
    SolverLookup.base_solvers = classmethod(lambda _: [*others(), (_NAME, CPM_ipamir)])


_register()
