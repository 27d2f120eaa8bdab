"""The part of Solver that the formats build on: it states a problem and solves it."""

import math
import os
from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias, TypeVar

from .._native import Pointer, ffi, int32s, last_error, lib, listed, text, uint64s
from .._system import find_distant_highs
from ..groups import Group, GroupRange
from ..result import Progress, Result
from . import arguments as check
from .answers import Snapshot
from .connection import SOLVING, Connection
from .constraints import TakesConstraints
from .monitor import Monitor
from .pysat_oracle import PysatOracle, is_solver_name
from .warnings import warn

OptionValue: TypeAlias = str | int | os.PathLike[str]
_Self = TypeVar("_Self", bound="BaseSolver")

_HARD: int = lib.IPAMIR_HARD
_ERROR: int = lib.IPAMIR_ERROR


class BaseSolver(TakesConstraints):
    """A Solver without files, copies and pickles, so that the code for those can import it."""

    _number = _HARD
    _has_clipped_weights = False
    """It has loaded an OPB instance with weights past 64 bits, each as the largest weight."""

    def __init__(self, /, **options: OptionValue) -> None:
        self._connect(Connection().attach(lib.ipamir_init()))
        for name, value in options.items():
            self.set_option(name, value)

    def _connect(self, connection: Connection) -> None:
        self._connection = connection
        pointer = connection.address
        if lib.ipamir_last_error_kind(pointer):  # from IPAMIR_OPTIONS or IPAMIR_TRACE
            raise last_error(pointer)
        self._monitor = Monitor(pointer)
        self._may_record = "IPAMIR_TRACE" in os.environ
        self._last_result: Result | None = None
        self._oracle: PysatOracle | None = None
        highs = find_distant_highs()
        if highs is not None and self.get_option("highs") == "auto":
            self.set_option("highs", highs)

    # ---- Options ----

    def set_option(self, name: str, value: OptionValue) -> None:
        """Change an option, for the solves that follow."""
        if isinstance(value, str | os.PathLike):
            encoded = os.fsencode(value)
        else:
            number = int(value) if isinstance(value, bool) else check.integer(value, name)
            encoded = b"%d" % number
        if b"\0" in encoded or "\0" in name:
            raise ValueError(f"option {name!r}: a null character is not allowed")
        if (
            name == "sat"
            and isinstance(value, str)
            and value != "builtin"
            and is_solver_name(value)
        ):
            oracle = PysatOracle(value, self._monitor.fail)
            self._connection.call(
                lib.ipamir_set_oracle, encoded, ffi.NULL, oracle.callback, oracle.has_budgets
            )
            self._oracle = oracle
            return
        self._connection.call(lib.ipamir_set_option, name.encode(), encoded)
        if name == "sat" and self._oracle is not None and encoded != self._oracle.name.encode():
            self._oracle = None

    def get_option(self, name: str) -> str:
        """An option's value, as text."""

        def read(solver: Pointer) -> str:
            value = lib.ipamir_get_option(solver, name.encode())
            if not value:
                raise last_error(solver)
            return text(value)

        return self._connection.use(read)

    @property
    def proof_folder(self) -> str | None:
        """Where the option `proof` logs: FOLDER.2, FOLDER.3... if FOLDER had a log already."""

        def read(solver: Pointer) -> str | None:
            folder = lib.ipamir_proof_folder(solver)
            return text(folder) if folder else None

        return self._connection.use(read)

    # ---- Stating the problem ----

    def add_hard(self, clause: Iterable[int]) -> None:
        """Require at least one of the literals to be true."""
        packed = check.clause(clause)
        self._connection.call(lib.ipamir_add_clauses, _HARD, int32s(packed), len(packed))

    def add_soft_lit(self, literal: int, weight: int) -> None:
        """Charge `weight` when the literal is true. Replaces its earlier weight; 0 removes it."""
        literals, weights = (check.literal(literal),), (check.weight(weight),)
        self._connection.call(lib.ipamir_add_soft_lits, literals, weights, 1)

    def add_soft(self, clause: Iterable[int], weight: int = 1, *, name: object = None) -> Group:
        """Charge `weight` when the clause is falsified. Repeated clauses add up."""
        packed = check.clause(clause)
        last = self._connection.use(_add_soft_clauses, packed, array("Q", [check.weight(weight)]))
        return self._group(last, name)

    def add_group(
        self, clauses: check.Clauses = (), weight: int = 0, *, name: object = None
    ) -> Group:
        """Charge `weight` once if any of the clauses, or anything added to the group, fails."""
        packed, _ = check.clauses(clauses)
        return self._group(self._connection.use(_add_group, packed, check.weight(weight)), name)

    def add_retractable(self, clauses: check.Clauses = (), *, name: object = None) -> Group:
        """Add hard clauses that hold until the group's retract()."""
        group = self.add_group(clauses, name=name)
        group.enforce()
        return group

    def _group(self, number: int, name: object) -> Group:
        group = Group(self._connection, number)
        if name is not None:
            group.name = name
        return group

    # ---- The same in bulk ----

    def add_hard_clauses(self, clauses: check.Clauses) -> None:
        """add_hard for each clause.

        Takes an iterable of clauses, a 2-D NumPy array with a clause in each row, or a flat
        array.array or NumPy array with a 0 after each clause.
        """
        packed, _ = check.clauses(clauses)
        self._connection.call(lib.ipamir_add_clauses, _HARD, int32s(packed), len(packed))

    def add_soft_lits(self, literals: Iterable[int], weights: Iterable[int]) -> None:
        """add_soft_lit for each literal and its weight."""
        packed = check.literals(check.keys_of(literals))
        amounts = check.weights(weights, len(packed))
        self._connection.call(
            lib.ipamir_add_soft_lits, int32s(packed), uint64s(amounts), len(packed)
        )

    def add_soft_clauses(self, clauses: check.Clauses, weights: Iterable[int]) -> Sequence[Group]:
        """add_soft for each clause and its weight. Takes clauses as add_hard_clauses does."""
        packed, count = check.clauses(check.keys_of(clauses))
        last = self._connection.use(_add_soft_clauses, packed, check.weights(weights, count))
        return GroupRange(self._connection, range(last + 1 - count, last + 1))

    def declare_variables(self, count: int) -> None:
        """Make models cover the variables 1 to `count`, even those that no clause uses."""
        count = check.integer(count, "a number of variables")
        if not 0 <= count <= check.MAX_VARIABLE:
            raise ValueError(f"the number of variables must be 0 to {check.MAX_VARIABLE}")
        self._connection.call(lib.ipamir_declare_variables, count)

    # ---- Reading the problem back ----

    @property
    def max_variable(self) -> int:
        """The largest variable seen or declared, so any higher number is free."""
        return int(self._connection.use(lib.ipamir_max_variable))

    @property
    def variables(self) -> list[int]:
        """The variables seen so far, in increasing order."""
        return sorted(self._connection.use(lambda solver: listed(lib.ipamir_variables, solver)))

    @property
    def groups(self) -> Sequence[Group]:
        """Every soft clause and group so far, in order of creation."""
        count = self._connection.use(lib.ipamir_group_count)
        return GroupRange(self._connection, range(1, count + 1))

    @property
    def soft_lits(self) -> dict[int, int]:
        """A copy of the soft literals' weights, without those of 0."""

        def read(solver: Pointer) -> dict[int, int]:
            literals = sorted(listed(lib.ipamir_soft_lits, solver), key=abs)
            return {literal: lib.ipamir_soft_lit_weight(solver, literal) for literal in literals}

        return self._connection.use(read)

    # ---- Solving ----

    def solve(
        self,
        assumptions: Iterable[int | Group] | None = None,
        *,
        time_limit: float | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        hint: Iterable[int] | None = None,
        target: int | None = None,
    ) -> Result:
        """Find a solution of least cost. Releases the GIL.

        Args:
            assumptions: literals that must be true and groups that must hold, in this query only.
            time_limit: seconds of wall-clock time after which to return the best solution so far.
            on_progress: called whenever a bound improves. It may call interrupt() or raise.
            hint: a starting solution, whole or in part. It never changes the optimum.
            target: stop at a solution of at most this cost, or once the lower bound is above it.

        Raises:
            OverflowError: the cost does not fit in 64 bits.
            MemoryError: the solver ran out of memory, and is lost.
        """
        seconds = math.inf if time_limit is None else check.seconds(time_limit)
        if on_progress is not None and not callable(on_progress):
            raise TypeError(f"on_progress must be callable, not {on_progress!r}")
        assumed = None if assumptions is None else self._assumptions(assumptions)
        hinted = None if hint is None else check.valid_literals(hint)
        enough = None if target is None else check.target(target)

        connection, monitor = self._connection, self._monitor
        owner = solver = None
        try:
            with connection.lock:
                owner = connection.pointer
                if connection.refusal:
                    raise RuntimeError(connection.refusal)
                solver = connection.address
                monitor.interrupted = False
                monitor.exception = None
                connection.refusal = SOLVING
            monitor.prepare(seconds, on_progress)
            if assumed is not None:
                _assume(solver, *assumed)
            if hinted and lib.ipamir_hint_lits(solver, int32s(hinted), len(hinted)):
                raise last_error(solver)
            if enough is not None and lib.ipamir_set_target(solver, enough):
                raise last_error(solver)
            self._last_result = None
            status = lib.ipamir_solve(solver)
            snapshot = status != _ERROR and lib.ipamir_snapshot(solver)
            if not snapshot:
                raise monitor.exception or last_error(solver)
            self._last_result = result = Result(status, Snapshot(snapshot), connection)
            if monitor.exception is not None:
                raise monitor.exception
            if self._may_record and lib.ipamir_last_error_kind(solver):
                self._may_record = False  # the trace has ended, and every later solve says so
                warn(text(lib.ipamir_last_error(solver)), RuntimeWarning)
            return result
        except BaseException:
            if solver is not None:
                monitor.exception = None
                lib.ipamir_clear_assumptions(solver)
            raise
        finally:
            if solver is not None:
                try:
                    if on_progress is not None:
                        monitor.stop_reporting()
                finally:
                    connection.refusal = None
            del owner

    def _assumptions(self, assumptions: Iterable[Any]) -> tuple[check.Numbers, Sequence[int]]:
        """The literals, and the numbers of the groups."""
        if type(assumptions) is not list and not check.is_array(assumptions):
            assumptions = check.as_list(assumptions, "assumptions", check.AS_SIGNED)
        try:
            return check.literals(assumptions), ()
        except TypeError:
            groups = [item for item in assumptions if isinstance(item, Group)]
            if not groups:
                raise
        literals = check.literals([item for item in assumptions if not isinstance(item, Group)])
        return literals, [group._number_in(self._connection) for group in groups]

    def interrupt(self) -> None:
        """Make the running solve(), if any, return its best solution so far.

        Safe from any thread, a callback or a signal handler.
        """
        self._monitor.interrupted = True
        lib.ipamir_interrupt(self._connection.pointer)

    @property
    def last_result(self) -> Result | None:
        """The result of the latest solve(), even one ended by Ctrl-C or a callback's error."""
        return self._last_result

    # ---- Lifetime ----

    def close(self) -> None:
        """Free the solver's memory. Results stay readable, and closing twice is harmless."""
        self._connection.close()
        self._oracle = None

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def __del__(self) -> None:
        # Groups and results share the connection, but must not keep the solver's memory.
        if hasattr(self, "_connection"):
            self._connection.drop()

    def __repr__(self) -> str:
        try:
            return f"<Solver: {self._connection.use(_describe)}>"
        except RuntimeError:
            return f"<Solver: {'solving' if self._connection.refusal is SOLVING else 'closed'}>"


def _describe(solver: Pointer) -> str:
    counts = {
        "variable": lib.ipamir_variables(solver, ffi.NULL, 0),
        "hard clause": lib.ipamir_hard_clause_count(solver),
        "soft literal": lib.ipamir_soft_lits(solver, ffi.NULL, 0),
        "group": lib.ipamir_group_count(solver),
    }
    return ", ".join(f"{count} {noun}{'s' * (count != 1)}" for noun, count in counts.items())


def _assume(solver: Pointer, literals: check.Numbers, groups: Sequence[int]) -> None:
    if lib.ipamir_assume_lits(solver, int32s(literals), len(literals)):
        raise last_error(solver)
    for group in groups:
        if lib.ipamir_assume_group(solver, group):
            raise last_error(solver)


def _add_soft_clauses(solver: Pointer, clauses: check.Numbers, weights: check.Numbers) -> int:
    """Returns the number of the last group."""
    if lib.ipamir_add_soft_clauses(
        solver, int32s(clauses), len(clauses), uint64s(weights), len(weights)
    ):
        raise last_error(solver)
    return int(lib.ipamir_group_count(solver))


def _add_group(solver: Pointer, clauses: check.Numbers, weight: int) -> int:
    check.refuse_bad_clauses(clauses)
    number: int = lib.ipamir_new_group(solver, weight)
    if number < 0 or lib.ipamir_add_clauses(solver, number, int32s(clauses), len(clauses)):
        raise last_error(solver)
    return number
