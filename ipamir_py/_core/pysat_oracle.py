"""python-sat's solvers as SAT oracles, behind the callback of ipamir_set_oracle."""

from collections.abc import Callable
from types import FunctionType, MethodType, SimpleNamespace
from typing import Any

from .._native import Pointer, ffi

_UNKNOWN, _SATISFIABLE, _UNSATISFIABLE, _FAILED = 0, 10, 20, -1
_ONLY_ADD, _NO_LIMIT = 0, -1


def is_solver_name(name: str) -> bool:
    """Whether python-sat is installed and has a solver of this name."""
    try:
        from pysat.solvers import SolverNames
    except ImportError:
        return False
    aliases = (names for names in vars(SolverNames).values() if isinstance(names, tuple))
    return any(name.lower() in names for names in aliases)


class Instance:
    """One python-sat solver."""

    def __init__(self, name: str) -> None:
        from pysat.solvers import Solver

        self._owner = Solver(name=name)  # deletes the native solver when it is collected
        self.native: Any = self._owner.solver
        self.solve = _leaving_signals_alone(self.native.solve)
        self.solve_limited = _leaving_signals_alone(self.native.solve_limited)
        self._conflicts = 0

    def add_clauses(self, numbers: list[int]) -> None:
        """Add clauses that each end in 0."""
        add_clause, find = self.native.add_clause, numbers.index
        start = 0
        while start < len(numbers):
            end = find(0, start)
            add_clause(numbers[start:end])
            start = end + 1

    def try_a_budget(self) -> None:
        """Raises if the solver cannot be limited by conflicts."""
        self.native.add_clause([1])
        self.native.conf_budget(1)
        self.solve_limited([])

    def new_conflicts(self) -> int:
        """How many there were since the last time this was asked."""
        before: int = self._conflicts
        self._conflicts = int(self.native.accum_stats()["conflicts"])
        return self._conflicts - before


class PysatOracle:
    """Makes and runs the instances that one solver's searches ask for."""

    def __init__(self, name: str, on_error: Callable[..., None]) -> None:
        self.name = name
        self._instances: dict[int, Instance] = {}
        try:
            trial = Instance(name)
        except (AssertionError, ImportError) as error:
            raise ValueError(f"python-sat cannot make a {name!r} solver: {error}") from None
        if "kissat" in type(trial.native).__name__.lower():
            raise ValueError(f"{name!r} cannot be an oracle: it is not incremental")
        self._counts_conflicts = _supports(trial.new_conflicts)
        self.has_budgets = _supports(trial.try_a_budget)
        self.callback = ffi.callback("ipamir_oracle", self._call, error=_FAILED, onerror=on_error)

    def _call(
        self,
        _state: Pointer,
        number: int,
        is_new: int,
        clauses: Pointer,
        length: int,
        assumptions: Pointer,
        count: int,
        conflicts: Pointer,
        answer: Pointer,
        answer_length: Pointer,
    ) -> int:
        if is_new:
            self._instances[number] = Instance(self.name)
        instance = self._instances[number]
        if length:
            instance.add_clauses(ffi.unpack(clauses, length))
        if conflicts[0] == _ONLY_ADD:
            return _UNKNOWN

        assumed = ffi.unpack(assumptions, count) if count else []
        if conflicts[0] == _NO_LIMIT:
            satisfiable = instance.solve(assumed)
        else:
            instance.native.conf_budget(conflicts[0])
            satisfiable = instance.solve_limited(assumed)
        conflicts[0] = instance.new_conflicts() if self._counts_conflicts else 0
        if satisfiable is None:
            return _UNKNOWN

        # The core is None when the clauses alone are to blame, and some solvers repeat a literal.
        literals = instance.native.get_model() if satisfiable else instance.native.get_core()
        literals = (literals or []) if satisfiable else list(dict.fromkeys(literals or []))
        literals = literals[: answer_length[0]]
        answer[0 : len(literals)] = literals
        answer_length[0] = len(literals)
        return _SATISFIABLE if satisfiable else _UNSATISFIABLE


def _supports(feature: Callable[[], object]) -> bool:
    try:
        feature()
    except (NotImplementedError, TypeError):  # the latter from python-sat's CryptoMiniSat
        return False
    return True


def _leaving_signals_alone(method: Any) -> Callable[[list[int]], bool | None]:
    """The same method, but believing that it is not on the main thread.

    On that thread python-sat takes over SIGINT, and jumps out of the native solver when it comes:
    the solver is left half updated, and Python's own handler is never put back.
    """
    function = method.__func__
    names = {**function.__globals__, "MainThread": SimpleNamespace(check=lambda: False)}
    copy = FunctionType(function.__code__, names, None, function.__defaults__, function.__closure__)
    return MethodType(copy, method.__self__)
