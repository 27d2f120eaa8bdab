"""An incremental back end for CPMpy. Importing this module also names it "ipamir" there.

CPMpy's own transformations bring a model down to clauses and linear constraints over Booleans.
The linear ones reach the engine as rows. Most of that work waits for a solve, whose time limit
then covers it.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from numbers import Integral, Real
from time import monotonic
from typing import Any

try:
    from cpmpy.exceptions import NotSupportedError
    from cpmpy.expressions.core import Expression
    from cpmpy.expressions.globalconstraints import DirectConstraint
    from cpmpy.expressions.globalfunctions import FloatSum
    from cpmpy.expressions.utils import flatlist, is_any_list, is_int
    from cpmpy.expressions.variables import _NumVarImpl
    from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
    from cpmpy.solvers.utils import SolverLookup
    from cpmpy.transformations.get_variables import get_variables
    from cpmpy.transformations.normalize import toplevel_list

    from ._core.cpmpy_encoder import Digits, Encoder
    from ._core.cpmpy_needless import NeedlessTrue
    from ._core.cpmpy_objective import Objective
except ImportError as error:
    raise ImportError(f"{error}: this needs CPMpy 1.1, so install ipamir-py[cpmpy]") from error

from . import __version__
from ._core.cpmpy_search import Outcome, Search, Values
from .options import list_options
from .result import Status
from .solver import OptionValue, Solver

__all__ = ["CPM_ipamir"]

_NAME = "ipamir"
_TUNABLE = {"algorithm": ["auto", "oll", "branch-and-cut", "branch-and-bound", "linear-su", "ihs"]}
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

    @classmethod
    def tunable_params(cls) -> dict[str, list[str]]:
        """What CPMpy's parameter tuners try, unless they are told otherwise."""
        return {name: values[:] for name, values in _TUNABLE.items()}

    @classmethod
    def default_params(cls) -> dict[str, str]:
        """Where they start."""
        return {each.name: each.default for each in list_options() if each.name in _TUNABLE}

    def __init__(
        self, cpm_model: Any = None, subsolver: str | None = None, **options: OptionValue
    ) -> None:
        if subsolver is not None:
            raise ValueError(f"there is no subsolver {subsolver!r}: set the option algorithm=")
        super().__init__(name=_NAME)
        self._solver = Solver(**options)
        self._encoder = encoder = Encoder(self._solver)
        self._csemap, self._varmap = encoder.csemap, encoder.varmap
        self.ivarmap = encoder.ivarmap
        """CPMpy's encoding of each integer variable."""
        self.objective_: Any = None
        self.objective_value_: int | None = None
        self._objective: Objective | None = None
        self._search = Search(self._solver)
        self._needless: NeedlessTrue | None = NeedlessTrue()
        """None once the engine may have constraints that CPMpy's expressions do not show."""
        self._digits: dict[Any, Digits] = {}
        """Of the variables that get values: the user's, and any that were only assumed."""
        self._hint: list[tuple[Any, int]] = []
        self._bound: int | float | None = None
        self._core: list[Any] | None = None
        self._is_exposed = False
        if cpm_model is not None:
            self._add(cpm_model.constraints, decompose_now=False)
            if cpm_model.objective_ is not None:
                self.objective(cpm_model.objective_, cpm_model.objective_is_min)

    @property
    def native_model(self) -> Solver:
        """The ipamir_py.Solver. From now on, all that is stated reaches it at once."""
        self._is_exposed, self._needless = True, None
        self._encode_if_exposed()
        return self._solver

    # ---- Stating the model ----

    def solver_var(self, cpm_var: Any) -> Any:
        """The literal of a Boolean variable or its negation. A constant is returned as it is."""
        return cpm_var if is_int(cpm_var) else self._encoder.literal(cpm_var)

    def transform(self, cpm_expr: Any) -> list[Any]:
        """To clauses and linear comparisons of Booleans, each perhaps implied by a literal."""
        self._needless = None
        return self._encoder.transform(toplevel_list(cpm_expr))

    def add(self, cpm_expr: Any) -> "CPM_ipamir":
        """Add a constraint, or a list of them, for good. A DirectConstraint calls the Solver."""
        self._add(cpm_expr, decompose_now=True)
        self._encode_if_exposed()
        return self

    def _add(self, cpm_expr: Any, decompose_now: bool) -> None:
        _refuse_fractions(cpm_expr)
        listed = toplevel_list(cpm_expr)
        indirect = [each for each in listed if not isinstance(each, DirectConstraint)]
        self._encoder.add(indirect, decompose_now=decompose_now)
        get_variables(cpm_expr, collect=self.user_vars)
        if self._needless is not None:
            self._needless.add(indirect)
        for each in listed:
            if isinstance(each, DirectConstraint):
                self._needless = None
                each.callSolver(self, self._solver)

    def objective(self, expr: Any, minimize: bool) -> None:
        """Replace the objective with an integer expression or a FloatSum."""
        if not (isinstance(expr, Expression | FloatSum) or is_int(expr)):
            raise NotSupportedError(
                f"the objective must be an integer expression or a FloatSum, not {expr!r}"
            )
        _refuse_fractions(expr)
        self._objective, self.objective_ = Objective(expr, minimize), expr
        self.user_vars |= self._objective.variables
        self._encode_if_exposed()

    def has_objective(self) -> bool:
        """Whether one has been set."""
        return self._objective is not None

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Start later solves from these values, until other ones are given."""
        variables, values = flatlist([cpm_vars]), flatlist([vals])
        if len(variables) != len(values):
            raise ValueError(f"expected {len(variables)} values, but got {len(values)}")
        for variable in variables:
            if not isinstance(variable, _NumVarImpl):
                raise TypeError(f"only a variable can have a hint, not {variable!r}")
        self._hint = list(zip(variables, map(int, values), strict=True))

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
            time_limit: seconds after which to settle for the best so far. They include encoding,
                which the next solve takes up where this one stopped.
            assumptions: Boolean variables, or their negations, that must be true in this solve.
            display: expressions to print, or a function to call, at each better solution.
            options: of the solver, for this and later solves.
        """
        deadline = self._prepare(time_limit, display, options)
        assumed = _listed(assumptions)

        def take(values: Values, is_better: bool) -> None:
            self._take_values(values)
            self._make_needless_false(assumed or [])
            if is_better:
                self.print_display(display)

        self._solve(deadline, assumed, take, watch=display is not None)
        return bool(self._solve_return(self.cpm_status))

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
        began, deadline = monotonic(), self._prepare(time_limit, display, options)
        assumed = _listed(assumptions)
        seen, count, last = self._solver.add_retractable(), 0, None
        is_complete = False
        try:
            while answer := self._solve(deadline, assumed, lambda each, _: self._take_values(each)):
                is_worse = last is not None and answer.lower_bound > last.lower_bound
                if is_worse or answer.status != Status.OPTIMAL:
                    is_complete = is_worse or answer.status == Status.UNSATISFIABLE
                    break
                count, last = count + 1, answer
                bits = [bit for each in self.user_vars for bit in self._digits[each].literals]
                pairs = zip(bits, answer.result.values(bits), strict=True)
                seen.add_clause(sorted(-bit if is_true else bit for bit, is_true in pairs))
                self.print_display(display)
                if count == solution_limit or monotonic() >= deadline:
                    break
        finally:
            seen.clear()
        if last is not None:
            self._take_values(last.result.values)
            self._take_bound(last)
            self._core = None
            self.cpm_status.exitstatus = ExitStatus.OPTIMAL if is_complete else ExitStatus.FEASIBLE
        self.cpm_status.solve_time = monotonic() - began
        return count

    def objective_bound(self) -> int | float | None:
        """What the last solve proved: no solution has a better objective than this.

        None without an objective, if there is no solution, or if time ran out while encoding.
        """
        return self._bound

    def get_core(self) -> list[Any]:
        """Assumptions of the last solve that cannot hold together. Not always a minimal set."""
        if self._core is None:
            raise RuntimeError("get_core() needs a solve() with assumptions that had no solution")
        return list(self._core)

    def _prepare(
        self, time_limit: float | None, display: Any, options: dict[str, OptionValue]
    ) -> float:
        """Returns the deadline."""
        if time_limit is not None and not time_limit > 0:
            raise ValueError(f"time_limit must be positive, not {time_limit}")
        is_printable = isinstance(display, Expression) or is_any_list(display)
        if not (display is None or is_printable or callable(display)):
            raise TypeError(f"display must be expressions or a function, not {display!r}")
        for name, value in options.items():
            self._solver.get_option(name)  # another solver's keyword is named, whatever its value
            self._solver.set_option(name, value)
        return math.inf if time_limit is None else monotonic() + time_limit

    def _solve(
        self,
        deadline: float,
        assumptions: list[Any] | None,
        take: Callable[[Values, bool], None],
        watch: bool = False,
    ) -> Outcome | None:
        """None if time ran out while encoding."""
        began = monotonic()
        assumed = {self._encoder.literal(variable): variable for variable in assumptions or ()}
        for variable in get_variables(assumptions or []):
            self._digits.setdefault(variable, self._encoder.digits(variable))
        self.cpm_status = SolverStatus(self.name)
        self.cpm_status.exitstatus = ExitStatus.UNKNOWN
        self.objective_value_ = self._bound = self._core = None
        for variable in (*self.user_vars, *self._digits):
            variable.clear()
        try:
            if any(monotonic() >= deadline for _ in self._encoding_steps()):
                return None
            hint = [bit for each in self._hint for bit in self._encoder.literals_for(*each)]
            for tried in [hint, []] if self._hint_may_be_answer() else [[]]:
                seconds = max(0.0, deadline - monotonic())
                answer = self._search.run([*assumed, *tried], hint, seconds, take, watch)
                if answer.status != Status.UNSATISFIABLE:
                    break
        finally:
            self.cpm_status.solve_time = monotonic() - began
        is_satisfied = answer.status == Status.OPTIMAL and not self.has_objective()
        self.cpm_status.exitstatus = _EXIT_STATUSES[
            Status.FEASIBLE if is_satisfied else answer.status
        ]
        if answer.status != Status.UNSATISFIABLE:
            self._take_bound(answer)
        elif assumptions is not None:
            failed = set(answer.result.failed_assumptions)
            self._core = [variable for literal, variable in assumed.items() if literal in failed]
        return answer

    def _hint_may_be_answer(self) -> bool:
        """Then it is tried first, or the engine would answer with a solution that it remembers."""
        hinted = get_variables([variable for variable, _ in self._hint])
        return bool(hinted) and not self.has_objective() and self.user_vars.issubset(hinted)

    # ---- Between CPMpy's terms and the engine's ----

    def _encoding_steps(self) -> Iterator[None]:
        """Constraints come first, as they decide how each integer variable is encoded."""
        encoder = self._encoder
        yield from encoder.steps()
        if self._objective is not None:
            yield from self._objective.steps(encoder)
            self._search.set_weights(self._objective.weights)
            yield from encoder.steps()
        for variable in sorted(self.user_vars - self._digits.keys(), key=str):
            self._digits[variable] = encoder.digits(variable)
            yield
        for variable, _ in self._hint:
            encoder.digits(variable)
        yield from encoder.steps()

    def _encode_if_exposed(self) -> None:
        for _ in self._encoding_steps() if self._is_exposed else ():
            pass

    def _take_values(self, values: Values) -> None:
        truth = iter(values([bit for each in self._digits.values() for bit in each.literals]))
        for variable, (_, amounts, constant) in self._digits.items():
            value = constant + sum(amount for amount in amounts if next(truth))
            variable._value = bool(value) if variable.is_bool() else value
        if isinstance(self.objective_, FloatSum):  # CPMpy's rule: read a fraction from the FloatSum
            total = self.objective_.value()
            self.objective_value_ = int(total) if total.is_integer() else None
        elif self._objective is not None:
            self.objective_value_ = int(self._objective.value(self._search.paid(values)))

    def _make_needless_false(self, assumed: list[Any]) -> None:
        """What is assumed or hinted stays as it is."""
        if self._needless is not None:
            wanted = set(get_variables([assumed, [variable for variable, _ in self._hint]]))
            true = [each for each in self._digits if each._value is True and each not in wanted]
            self._needless.make_false(true, self._objective)

    def _take_bound(self, answer: Outcome) -> None:
        if self._objective is not None:
            self._bound = self._objective.value(answer.lower_bound)


def _listed(assumptions: Iterable[Any] | None) -> list[Any] | None:
    return None if assumptions is None else flatlist([list(assumptions)])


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
