"""RC2 and RC2Stratified."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from numbers import Integral
from time import perf_counter
from types import UnionType
from typing import Any, NoReturn

from pysat.examples.rc2 import blomap

from .._core import arguments as check
from .._core.contents import AT_MOST, CLAUSES, read_constraints
from .._core.unpickling import check_parts, restoring
from ..result import Result, Status
from ..solver import Solver
from ._absent import StandIn, absence
from ._minimal import Minimiser
from ._weights import Weights, checked_weight

_INTERNALS = """
    _call_oracle _map_extlit active_assumps adapt_am1 bnds core core_sels core_sums create_sum
    exhaust_core filt filter_assumps garbage get_core minimize_core minw owgt pool process_am1
    process_core process_sels process_sums processor rels s2cl sall sels sels_set set_bound smap
    sneg sums swgt tobj trim_core update_sum vmap wght
"""
_STRATIFIED_INTERNALS = """
    activate_clauses bckp bckp_set blop done finish_level init_wstr levl next_level sdiv ubnd wstr
"""
_PARTS: dict[str, type | UnionType] = {
    "_engine": Solver,
    "_weights": Weights,
    "_minimiser": Minimiser,
    "_variables": array,
    "_undeclared": list,
    "_seconds": float,
    **dict.fromkeys(["_declared", "_next_selector", "_own_selectors"], Integral),
    **dict.fromkeys(["_must_stop", "_is_deleted"], bool),
    **dict.fromkeys(["_added", "_defined", "_wanted"], set),
    **dict.fromkeys(["_soft_clauses", "_weightless"], dict),
    **dict.fromkeys(["_hint", "_literals"], list | None),
    **dict.fromkeys(["_latest", "_result"], Result | None),
}


def is_at_most(constraint: Sequence[Any]) -> bool:
    """Whether it is python-sat's `(literals, bound)` or `(literals, bound, coefficients)`."""
    return len(constraint) in (2, 3) and isinstance(constraint[0], list | tuple | set)


class RC2(StandIn, absent=_INTERNALS):
    """A MaxSAT solver for a python-sat WCNF or WCNFPlus, which it leaves unchanged.

    Attributes:
        cost: of the latest optimum, in the type of the weights. After an interrupt, a lower bound.
        model: the latest optimum, over the formula's variables and those of added clauses.
        interrupted: whether interrupt() was called during the latest compute(), or since.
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
        self.expect_interrupt = False
        self.init(formula, incr=incr)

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
        self._init_models()
        # The engine tries false first, in the order in which it meets the variables. From the last
        # down, as python-sat does, an encoding's auxiliary variables are the ones that stay false.
        self._engine.add_soft_lits(self._variables[::-1], array("Q", [0]) * formula.nv)
        self._add_hard([each if type(each) is list else list(each) for each in formula.hard])
        self._undeclared = [each for each in self._engine.variables if each > formula.nv]
        for at_most in getattr(formula, "atms", ()):
            self._add_at_most(*at_most)
        relaxed: list[list[int]] = []
        for clause, weight in zip(formula.soft, formula.wght, strict=True):
            literals = check.valid_literals(clause).tolist()
            selector = self._add_soft(literals, weight, relaxed)
            if not weight:
                self._weightless[selector] = literals
        self._add_hard(relaxed)
        self._own_selectors = len(self._soft_clauses)

    def _init_models(self) -> None:
        self._is_deleted = False
        self._minimiser = Minimiser()
        self._weightless: dict[int, list[int]] = {}
        """The formula's soft clauses of weight 0, by selector. They count in enumerations."""
        self._own_selectors = 0
        """How many came with the formula."""
        self._hint: list[int] | None = None
        self._wanted: set[int] = set()
        """Variables whose phase was set to true."""
        self._latest: Result | None = None
        self._result: Result | None = None
        """Of the latest compute_(), if it found an optimum."""
        self._literals: list[int] | None = None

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
            self._minimiser.add_clauses([listed])
            self._note_variables(listed)
            return None
        literals = check.valid_literals(listed).tolist()
        checked_weight(weight)
        self._note_variables(literals)
        relaxed: list[list[int]] = []
        selector = self._add_soft(literals, weight, relaxed)
        self._add_hard(relaxed)
        return selector

    def compute(self, expect_interrupt: bool = False) -> list[int] | None:
        """An optimal model. None if there is no solution, or after interrupt().

        A variable is false unless something needs it true.
        """
        self.expect_interrupt = expect_interrupt
        if not self.compute_() or self._result is None:
            return None
        self.model = self._model()[: len(self._variables)]
        return self.model

    def compute_(self) -> bool:
        """Find the optimal `cost`. False if there is no solution, or after interrupt()."""
        began = perf_counter()
        self._result = self._literals = None
        self._weights.send(self._engine)  # first, since the engine sees no interrupt during it
        self.interrupted = self._must_stop
        if not self._must_stop:
            hint, self._hint = self._hint, None
            answer = self._weights.minimise(self._engine, self._new_variable, hint=hint)
            self._latest = answer.latest
            if answer.status == Status.OPTIMAL:
                self._result, self.cost = answer.result, self._weights.cost(answer)
            elif answer.status != Status.UNSATISFIABLE:
                self.interrupted = True
                self.cost = max(self.cost, self._weights.cost(answer))
        self._seconds += perf_counter() - began
        if self.interrupted and self._result is None:
            self.clear_interrupt()
        return self._result is not None

    def enumerate(self, block: int = 0, expect_interrupt: bool = False) -> Iterator[list[int]]:
        """The models of compute(), from best to worst. Each is forbidden before it is given.

        Args:
            block: 0 forbids the model, 1 every model that satisfies all the same soft clauses,
                and -1 every model that falsifies all the same ones.
            expect_interrupt: changes nothing, since interrupt() always works.
        """
        # A subclass that was written for an older python-sat takes no keyword.
        keywords = {"expect_interrupt": True} if expect_interrupt else {}
        while (model := self.compute(**keywords)) is not None:
            if block == 1:
                self._forbid_satisfied()
            elif block == -1:
                self._add_hard([self._selectors(satisfied=False)])
            else:
                self.add_clause([-literal for literal in model])
            yield model

    def interrupt(self) -> None:
        """Make the running compute(), or else the next, return None. A later one goes on."""
        self._must_stop = self.interrupted = True
        self._engine.interrupt()

    def clear_interrupt(self) -> None:
        """Forget an interrupt that no compute() has met."""
        self._must_stop = False

    @property
    def oracle(self) -> "Oracle | None":
        """A few methods of python-sat's SAT solver. None after delete()."""
        return None if self._is_deleted else Oracle(self)

    @oracle.setter
    def oracle(self, _oracle: object) -> NoReturn:
        raise absence("RC2", "oracle, as a SAT solver that can be replaced,")

    def oracle_time(self) -> float:
        """The seconds spent solving so far."""
        return self._seconds

    def delete(self) -> None:
        """Free the solver."""
        self._engine.close()
        self._init_models()
        self._is_deleted = True

    def __enter__(self) -> "RC2":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.delete()

    def __setstate__(self, state: dict[str, Any]) -> None:
        with restoring("RC2"):
            vars(self).update(state)
            if "_minimiser" not in state and "_undeclared" not in state:
                self._read_back_constraints()
            check_parts(self, _PARTS)
            declared = array("i", range(1, min(self._declared, len(self._variables) + 1) + 1))
            if self._declared < 0 or self._variables[: self._declared] != declared:
                raise ValueError("this pickled RC2 is damaged: its variables do not agree")

    def _read_back_constraints(self) -> None:
        """Earlier releases kept them in the engine alone."""
        self._init_models()
        self.expect_interrupt = False
        self._undeclared = [each for each in self._engine.variables if each > self._declared]
        for _, kind, literals, sizes, bound in read_constraints(self._engine._connection):
            if kind == CLAUSES:
                self._minimiser.add_clauses(check.unpacked(literals))
            elif kind == AT_MOST:
                self._minimiser.add_at_most(literals.tolist(), bound, sizes)
        for paid in self._weights.given:
            self._minimiser.add_soft(-paid, self._soft_clauses.get(-paid, [-paid]))

    def _model(self) -> list[int]:
        """That optimum made minimal: the user's variables in order, and then all others."""
        if self._result is None:
            raise RuntimeError("there is no model: the latest compute() did not find one")
        if self._literals is None:
            if len(self._variables) < self._declared + len(self._added):
                self._variables[self._declared :] = array("i", sorted(self._added))
            variables = self._variables + array("i", [*self._soft_clauses, *self._undeclared])
            self._literals = self._result._answer.true_literals(variables).tolist()
            true = set(self._literals)
            if self._minimiser.minimise(true, self._weights.whole, self._wanted):
                self._literals = [each if each in true else -each for each in variables]
        return self._literals

    def _add_hard(self, clauses: list[list[int]]) -> None:
        self._engine.add_hard_clauses(clauses)
        self._minimiser.add_clauses(clauses)

    def _note_variables(self, literals: Sequence[int]) -> None:
        if literals and not -self._declared <= min(literals) <= max(literals) <= self._declared:
            variables = map(abs, map(int, literals))
            self._added.update(
                each
                for each in variables
                if each > self._declared and each not in self._soft_clauses
            )

    def _new_variable(self) -> int:
        while self._next_selector in self._added:
            self._next_selector -= 1
        self._next_selector -= 1
        return self._next_selector + 1

    def _add_at_most(
        self, literals: Iterable[int], bound: int, coefficients: Sequence[int] | None = None
    ) -> None:
        listed = list(literals)
        self._engine.add_at_most(listed, bound, coefficients or None)
        self._minimiser.add_at_most(listed, bound, coefficients or None)
        self._note_variables(listed)

    def _add_soft(self, clause: list[int], weight: Any, relaxed: list[list[int]]) -> int:
        """Appends the clause that ties its selector to it, if it needs one."""
        if len(clause) == 1:
            selector = clause[0]
        else:
            selector = self._new_variable()
            self._soft_clauses[selector] = clause
            relaxed.append([*clause, -selector])
        if weight != 0:
            self._weights.add(-selector, weight)
            self._minimiser.add_soft(selector, clause)
        return selector

    def _selectors(self, *, satisfied: bool) -> list[int]:
        """Of the soft clauses that the latest optimum satisfies, or else falsifies."""
        true, sign = set(self._model()), -1 if satisfied else 1
        weighted = [-paid for paid in self._weights.given if sign * paid in true]
        pairs = self._weightless.items()
        return weighted + [each for each, clause in pairs if true.isdisjoint(clause) != satisfied]

    def _forbid_satisfied(self) -> None:
        selectors = self._selectors(satisfied=True)
        # From now on a selector must not be false while its clause holds.
        for selector in selectors:
            if selector in self._soft_clauses and selector not in self._defined:
                self._defined.add(selector)
                self._add_hard([[selector, -literal] for literal in self._soft_clauses[selector]])
        self._add_hard([[-selector for selector in selectors]])


class RC2Stratified(RC2, absent=_STRATIFIED_INTERNALS):
    """The same as RC2: the engine decides for itself when to stratify.

    Programs set `hard` and `bstr` in place of the keywords `nohard` and `blo`. All are ignored.
    """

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
        self.hard, self.bstr = not nohard, blomap.get(blo)


class Oracle:
    """What can be said of RC2's SAT solver without knowing its encodings."""

    __slots__ = ("_owner",)

    def __init__(self, owner: RC2) -> None:
        self._owner = owner

    def set_phases(self, literals: Iterable[int] = (), hard: bool = False) -> None:
        """Start the next search from these values. Those that are true are not made false later."""
        owner = self._owner
        known = [each for each in check.valid_literals(literals) if abs(each) <= owner._declared]
        owner._hint = list({abs(each): each for each in [*(owner._hint or ()), *known]}.values())
        owner._wanted.difference_update(map(abs, known))
        owner._wanted.update(each for each in owner._hint if each > 0)

    def add_clause(self, clause: Iterable[int], no_return: bool = True) -> None:
        """A hard clause over the formula's variables, and selectors from RC2.add_clause()."""
        owner, literals = self._owner, check.valid_literals(clause).tolist()
        for variable in map(abs, literals):
            if variable > owner._declared and variable not in owner._soft_clauses:
                raise ValueError(
                    f"{variable} is no variable of the formula, and python-sat's internal "
                    "variables are absent from the stand-in: use RC2.add_clause()"
                )
        if not no_return:
            raise ValueError("no_return=False is absent from the stand-in, which propagates later")
        owner._add_hard([literals])

    def get_model(self) -> list[int] | None:
        """The latest optimum: the formula's variables, then the selectors of its soft clauses."""
        owner = self._owner
        if owner._added or len(owner._soft_clauses) > owner._own_selectors:
            raise absence("RC2.oracle", "get_model(), once added clauses have new variables,")
        if owner._result is None:
            return None
        literals = owner._model()[: owner._declared + owner._own_selectors]
        return [number if each > 0 else -number for number, each in enumerate(literals, 1)]

    def time_accum(self) -> float:
        """The seconds spent solving so far."""
        return self._owner._seconds

    def accum_stats(self) -> dict[str, int]:
        """The engine's counters of these names. Its restarts are those of whole searches."""
        stats = self._owner._latest.stats if self._owner._latest else {}
        names = "restarts", "conflicts", "decisions", "propagations"
        return {name: stats.get(name, 0) for name in names}

    def interrupt(self) -> None:
        """As RC2.interrupt()."""
        RC2.interrupt(self._owner)

    def clear_interrupt(self) -> None:
        """As RC2.clear_interrupt()."""
        RC2.clear_interrupt(self._owner)

    def __getattr__(self, name: str) -> NoReturn:
        raise absence("RC2.oracle", name)
