"""Our library, called as a C program would call it."""

import functools
import itertools
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import cffi
import numpy as np

from .base import Literals, Model, Row, Solver, Weights

_ffi = cffi.FFI()
_ffi.cdef("""
    void *ipamir_init(void);
    void ipamir_release(void *);
    void ipamir_add_hard(void *, int32_t);
    void ipamir_add_soft_lit(void *, int32_t, uint64_t);
    void ipamir_assume(void *, int32_t);
    int32_t ipamir_val_lit(void *, int32_t);
    int ipamir_set_option(void *, const char *, const char *);
    int ipamir_add_clauses(void *, int32_t, const int32_t *, size_t);
    int ipamir_add_soft_lits(void *, const int32_t *, const uint64_t *, size_t);
    int ipamir_add_at_most(void *, int32_t, const int32_t *, const uint64_t *, size_t, uint64_t);
    int ipamir_add_at_least(void *, int32_t, const int32_t *, const uint64_t *, size_t, uint64_t);
    int32_t ipamir_new_group(void *, uint64_t);
    int ipamir_set_group_weight(void *, int32_t, uint64_t);
    int ipamir_enforce_group(void *, int32_t, int);
    int ipamir_enforce_group_if(void *, int32_t, int32_t);
    int ipamir_assume_group(void *, int32_t);
    int ipamir_clear_group(void *, int32_t);
    int ipamir_set_time_limit(void *, double);
    void ipamir_set_progress(void *, void *, void (*)(void *, uint64_t, uint64_t, int));
    int ipamir_assume_lits(void *, const int32_t *, size_t);
    int ipamir_solve(void *);
    void ipamir_set_terminate(void *, void *, int (*)(void *));
    uint64_t ipamir_val_obj(void *);
    void ipamir_model(void *, int32_t *, size_t);
    const char *ipamir_last_error(void *);
    size_t ipamir_statistics(void *, uint64_t *, size_t);
    const char *ipamir_statistic_name(size_t);
""")
_HARD = 0
_ERROR = 40


@functools.cache
def library() -> Any:
    """The release build of this checkout, or the one that IPAMIR_LIBRARY names."""
    default = Path(__file__).parents[2] / "ipamir_py/lib/libipamir.so"
    return open_library(os.environ.get("IPAMIR_LIBRARY") or str(default))


def open_library(path: str) -> Any:
    """Any solver's library. A function is looked up only when it is called."""
    return _ffi.dlopen(path)


class Ours(Solver):
    """One solver from ipamir_init."""

    fast_model = True

    def __init__(self, options: Mapping[str, str]) -> None:
        self._c = library()
        self._solver = _ffi.gc(self._c.ipamir_init(), self._c.ipamir_release)
        for name, value in options.items():
            self._check(self._c.ipamir_set_option(self._solver, name.encode(), value.encode()))

    @property
    def handle(self) -> Any:
        """The pointer that the C functions take. The solver lives as long as it does."""
        return self._solver

    def add_clauses(self, clauses: Literals, group: int = _HARD) -> None:
        self._check(self._c.ipamir_add_clauses(self._solver, group, _int32(clauses), len(clauses)))

    def add_rows(self, rows: Sequence[Row]) -> None:
        for row in rows:
            group = self.new_group() if row.indicator else _HARD
            self.add_sum(row, group)
            if row.indicator:
                self._check(self._c.ipamir_enforce_group_if(self._solver, group, row.indicator))

    def watch_solutions(self, found: Callable[[int], None]) -> None:
        def progress(_state: object, _lower_bound: int, cost: int, has_solution: int) -> None:
            if has_solution:
                found(cost)

        self._progress = _ffi.callback("void(void *, uint64_t, uint64_t, int)", progress)
        self._c.ipamir_set_progress(self._solver, _ffi.NULL, self._progress)

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        add = self._c.ipamir_add_soft_lits
        self._check(add(self._solver, _int32(literals), _uint64(weights), len(literals)))

    def solve(self, assumptions: Literals) -> int:
        if count := len(assumptions):
            self._check(self._c.ipamir_assume_lits(self._solver, _int32(assumptions), count))
        status: int = self._c.ipamir_solve(self._solver)
        self._check(status == _ERROR)
        return status

    def cost(self) -> int:
        return int(self._c.ipamir_val_obj(self._solver))

    def model(self, variables: int) -> Model:
        values = np.empty(variables, dtype=np.int32)
        self._c.ipamir_model(self._solver, _int32(values), variables)
        return values > 0

    def statistics(self) -> dict[str, int]:
        pointers = map(self._c.ipamir_statistic_name, itertools.count())
        names = [_text(pointer) for pointer in itertools.takewhile(bool, pointers)]
        values = _ffi.new("uint64_t[]", len(names))
        self._c.ipamir_statistics(self._solver, values, len(names))
        return dict(zip(names, values, strict=True))

    def new_group(self, weight: int = 0) -> int:
        """An empty group that costs this much when anything in it fails."""
        group: int = self._c.ipamir_new_group(self._solver, weight)
        self._check(group < 0)
        return group

    def add_sum(self, row: Row, group: int) -> None:
        """Put the row's bounds in the group, which takes the place of its indicator."""
        terms = (self._solver, group, _int32(row.literals), _uint64(row.weights), len(row.literals))
        if row.at_least:
            self._check(self._c.ipamir_add_at_least(*terms, row.at_least))
        if row.at_most is not None:
            self._check(self._c.ipamir_add_at_most(*terms, row.at_most))

    def set_group(self, group: int, weight: int, enforced: bool = False) -> None:
        """Replace the group's weight, and whether it must hold."""
        self._check(self._c.ipamir_set_group_weight(self._solver, group, weight))
        self._check(self._c.ipamir_enforce_group(self._solver, group, enforced))

    def assume_group(self, group: int) -> None:
        """Enforce the group in the next solve only."""
        self._check(self._c.ipamir_assume_group(self._solver, group))

    def clear_group(self, group: int) -> None:
        """Empty the group."""
        self._check(self._c.ipamir_clear_group(self._solver, group))

    def set_time_limit(self, seconds: float) -> None:
        self._check(self._c.ipamir_set_time_limit(self._solver, seconds))

    def terminate_when(self, condition: Callable[[], bool]) -> None:
        self._terminate = _ffi.callback("int(void *)", lambda _state: condition())
        self._c.ipamir_set_terminate(self._solver, _ffi.NULL, self._terminate)

    def close(self) -> None:
        """Free the solver now."""
        _ffi.release(self._solver)

    def _check(self, failed: int) -> None:
        if failed:
            raise RuntimeError(_text(self._c.ipamir_last_error(self._solver)))


class Portable(Solver):
    """Our library through IPAMIR's own ten functions, a literal at a time."""

    def __init__(self, options: Mapping[str, str]) -> None:
        self._c = library()
        self._solver = Ours(options).handle

    def add_clauses(self, clauses: Literals) -> None:
        for literal in clauses.data:
            self._c.ipamir_add_hard(self._solver, literal)

    def set_weights(self, literals: Literals, weights: Weights) -> None:
        for literal, weight in zip(literals.data, weights.data, strict=True):
            self._c.ipamir_add_soft_lit(self._solver, literal, weight)

    def solve(self, assumptions: Literals) -> int:
        for literal in assumptions.tolist():
            self._c.ipamir_assume(self._solver, literal)
        return int(self._c.ipamir_solve(self._solver))

    def cost(self) -> int:
        return int(self._c.ipamir_val_obj(self._solver))

    def model(self, variables: int) -> Model:
        return np.fromiter(map(self.is_true, range(1, variables + 1)), np.bool_)

    def is_true(self, literal: int) -> bool:
        """Whether the last solution has this literal."""
        return bool(self._c.ipamir_val_lit(self._solver, literal) == literal)


def _int32(array: Literals) -> Any:
    return _ffi.from_buffer("int32_t[]", array.data)


def _uint64(array: Weights) -> Any:
    return _ffi.from_buffer("uint64_t[]", array.data)


def _text(pointer: Any) -> str:
    return os.fsdecode(_ffi.string(pointer))
