"""RC2 and RC2Stratified."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from time import perf_counter
from typing import Any

from .._core import arguments as check
from ..result import Result, Status
from ..solver import Solver
from ._weights import Weights, checked_weight


def is_at_most(constraint: Sequence[Any]) -> bool:
    """Whether it is python-sat's `(literals, bound)` or `(literals, bound, coefficients)`."""
    return len(constraint) in (2, 3) and isinstance(constraint[0], list | tuple | set)


class RC2:
    """A MaxSAT solver for a python-sat WCNF or WCNFPlus, which it leaves unchanged.

    Attributes:
        cost: of the latest optimum, in the type of the weights.
        model: the latest optimum, over the formula's variables and those of added clauses.
        interrupted: whether the latest compute() was cut short.
    """

    def __init__(
        self,
        formula: Any,
        solver: str = "g3",
        adapt: bool = False,
        exhaust: bool = False,
        incr: bool = False,
        minz: bool = False,
        process: int = 0,
        trim: int = 0,
        verbose: int = 0,
    ) -> None:
        self.solver, self.adapt, self.exhaust, self.minz = solver, adapt, exhaust, minz
        self.process, self.trim, self.verbose = process, trim, verbose
        self.init(formula, incr)

    def init(self, formula: Any, incr: bool = False) -> None:
        """Start again from this formula."""
        if not hasattr(formula, "wght"):
            raise TypeError(f"expected a WCNF or a WCNFPlus, not a {type(formula).__name__}")
        self.cost: Any = 0
        self.model: list[int] | None = None
        self._must_stop = self.interrupted = False
        self._engine = Solver()
        self._seconds = 0.0
        self._weights = Weights()
        self._declared: int = formula.nv
        self._added: set[int] = set()
        self._variables = array("i", range(1, formula.nv + 1))
        self._soft_clauses: dict[int, list[int]] = {}
        """By selector. Selectors count down from the largest variable, out of the user's way."""
        self._next_selector = check.MAX_VARIABLE
        self._defined: set[int] = set()
        self._engine.add_hard_clauses(formula.hard)
        for at_most in getattr(formula, "atms", ()):
            self._add_at_most(*at_most)
        relaxed: list[list[int]] = []
        for clause, weight in zip(formula.soft, formula.wght, strict=True):
            self._add_soft(check.valid_literals(clause).tolist(), weight, relaxed)
        self._engine.add_hard_clauses(relaxed)

    def add_clause(self, clause: Iterable[Any], weight: Any = None) -> int | None:
        """Add a hard clause, a hard `(literals, bound)` for at most so many, or a soft clause.

        Returns:
            For a soft clause, a literal that is true only if the clause holds.
        """
        listed = clause if type(clause) is list else check.as_list(clause, "literals")
        if is_at_most(listed):
            if weight is not None:
                raise ValueError("a cardinality constraint cannot have a weight")
            self._add_at_most(*listed)
            return None
        if weight is None:
            self._engine.add_hard(listed)
            self._note_variables(listed)
            return None
        literals = check.valid_literals(listed).tolist()
        checked_weight(weight)
        self._note_variables(literals)
        relaxed: list[list[int]] = []
        selector = self._add_soft(literals, weight, relaxed)
        self._engine.add_hard_clauses(relaxed)
        return selector

    def compute(self, expect_interrupt: bool = False) -> list[int] | None:
        """An optimal model. None if there is no solution, or after interrupt()."""
        return None if self._optimum() is None else self.model

    def enumerate(self, block: int = 0, expect_interrupt: bool = False) -> Iterator[list[int]]:
        """Models from best to worst. Each is forbidden for good before it is given.

        Args:
            block: 0 forbids the model, 1 every model that satisfies all the same soft clauses,
                and -1 every model that falsifies all the same ones.
            expect_interrupt: ignored, since interrupt() always works.
        """
        while (result := self._optimum()) is not None:
            model = self.model or []
            if block == 1:
                self._forbid_satisfied(result)
            elif block == -1:
                self._engine.add_hard([-paid for paid in result.violated if isinstance(paid, int)])
            else:
                self._engine.add_hard([-literal for literal in model])
            yield model

    def interrupt(self) -> None:
        """Make the running compute(), or else the next, return None. A later one goes on."""
        self._must_stop = True
        self._engine.interrupt()

    def clear_interrupt(self) -> None:
        """Forget an interrupt that no compute() has met."""
        self._must_stop = self.interrupted = False

    def oracle_time(self) -> float:
        """The seconds spent solving so far."""
        return self._seconds

    def delete(self) -> None:
        """Free the solver."""
        self._engine.close()

    def __enter__(self) -> "RC2":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.delete()

    def _optimum(self) -> Result | None:
        began = perf_counter()
        result = None if self._must_stop else self._weights.minimise(self._engine)
        self._seconds += perf_counter() - began
        self.interrupted = result is None or result.status in (Status.FEASIBLE, Status.UNKNOWN)
        if self.interrupted:
            self._must_stop = False
        if result is None or result.status != Status.OPTIMAL:
            return None
        if len(self._variables) < self._declared + len(self._added):
            self._variables[self._declared :] = array("i", sorted(self._added))
        self.cost = self._weights.cost(result)
        self.model = result._answer.true_literals(self._variables).tolist()
        return result

    def _note_variables(self, literals: Sequence[int]) -> None:
        if literals and not -self._declared <= min(literals) <= max(literals) <= self._declared:
            variables = map(abs, map(int, literals))
            self._added.update(
                each
                for each in variables
                if each > self._declared and each not in self._soft_clauses
            )

    def _add_at_most(
        self, literals: Iterable[int], bound: int, coefficients: Sequence[int] | None = None
    ) -> None:
        listed = list(literals)
        self._engine.add_at_most(listed, bound, coefficients or None)
        self._note_variables(listed)

    def _add_soft(self, clause: list[int], weight: Any, relaxed: list[list[int]]) -> int:
        """Appends the clause that ties its selector to it, if it needs one."""
        if len(clause) == 1:
            selector = clause[0]
        else:
            while self._next_selector in self._added:
                self._next_selector -= 1
            selector = self._next_selector
            self._next_selector -= 1
            self._soft_clauses[selector] = clause
            relaxed.append([*clause, -selector])
        if weight != 0:
            self._weights.add(-selector, weight)
        return selector

    def _forbid_satisfied(self, result: Result) -> None:
        costly = self._weights.given.keys()
        unpaid = [
            each for each, paid in zip(costly, result.values(costly), strict=True) if not paid
        ]
        # From now on a selector must not be false while its clause holds.
        for selector in (-each for each in unpaid):
            if selector in self._soft_clauses and selector not in self._defined:
                self._defined.add(selector)
                clause = self._soft_clauses[selector]
                self._engine.add_hard_clauses([selector, -literal] for literal in clause)
        self._engine.add_hard(unpaid)


class RC2Stratified(RC2):
    """The same as RC2: the engine decides for itself when to stratify."""

    def __init__(
        self,
        formula: Any,
        solver: str = "g3",
        adapt: bool = False,
        blo: str = "div",
        exhaust: bool = False,
        incr: bool = False,
        minz: bool = False,
        nohard: bool = False,
        process: int = 0,
        trim: int = 0,
        verbose: int = 0,
    ) -> None:
        super().__init__(formula, solver, adapt, exhaust, incr, minz, process, trim, verbose)
