"""The longest that a stop can wait: the greatest gap between polls, on very large inputs."""

import argparse
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ipamir_py import list_options
from ipamir_py._native import ffi, lib

from .report import markdown_table

_Literals = NDArray[np.int32]
_Input = tuple[_Literals, NDArray[np.uint64]]  # rows of clauses; the weights of variables 1, 2...


def _many_soft_literals(size: int, generator: np.random.Generator) -> _Input:
    edges = generator.integers(1, size + 1, (size, 2), np.int32)
    return edges, generator.integers(1, 100, size, np.uint64)


def _many_clauses(size: int, generator: np.random.Generator) -> _Input:
    variables = generator.integers(1, size + 1, (10 * size // 3, 3), np.int32)
    signs = generator.choice(np.array([-1, 1], np.int32), variables.shape)
    return variables * signs, np.ones(size // 1000, np.uint64)


def _huge_cores(size: int, generator: np.random.Generator) -> _Input:
    halves = [generator.permutation(size).reshape(2, -1) + 1 for _ in range(3)]
    return np.concatenate(halves).astype(np.int32), np.ones(size, np.uint64)


_INPUTS: dict[str, Callable[[int, np.random.Generator], _Input]] = {
    "soft-literals": _many_soft_literals,
    "clauses": _many_clauses,
    "huge-cores": _huge_cores,
}


def _longest_gap(solver: Any, seconds: float) -> float:
    """In processor time, so that other programs do not count, from the call to its return."""
    times = [time.thread_time()]

    def terminate(_state: Any) -> bool:
        times.append(time.thread_time())
        return times[-1] > times[0] + seconds

    callback = ffi.callback("int(void *)", terminate)
    lib.ipamir_set_terminate(solver, ffi.NULL, callback)
    status = lib.ipamir_solve(solver)
    times.append(time.thread_time())
    if status == lib.IPAMIR_ERROR and lib.ipamir_last_error_kind(solver) != lib.IPAMIR_ERROR_SEARCH:
        raise RuntimeError(ffi.string(lib.ipamir_last_error(solver)).decode())
    return float(np.diff(times).max())


def _weigh(solver: Any, weights: NDArray[np.uint64]) -> None:
    literals = np.arange(1, len(weights) + 1, dtype=np.int32)
    buffers = ffi.from_buffer("int32_t[]", literals), ffi.from_buffer("uint64_t[]", weights)
    lib.ipamir_add_soft_lits(solver, *buffers, len(weights))


def _measure(algorithm: str, problem: _Input, seconds: float) -> float:
    """A first query, and a second with an assumption and every other weight removed."""
    clauses, weights = problem
    flat = np.pad(clauses, ((0, 0), (0, 1))).ravel()
    solver = ffi.gc(lib.ipamir_init(), lib.ipamir_release)
    lib.ipamir_set_option(solver, b"algorithm", algorithm.encode())
    lib.ipamir_add_clauses(solver, lib.IPAMIR_HARD, ffi.from_buffer("int32_t[]", flat), len(flat))
    _weigh(solver, weights)
    first = _longest_gap(solver, seconds)
    _weigh(solver, weights * (np.arange(len(weights), dtype=np.uint64) % 2))
    lib.ipamir_assume(solver, -1)
    return max(first, _longest_gap(solver, seconds / 2))


def main() -> None:
    """Print the table, in milliseconds."""
    algorithms = next(row.values for row in list_options() if row.name == "algorithm").split("|")
    parser = argparse.ArgumentParser(prog="python -m benchmarks.stopping", description=__doc__)
    parser.add_argument("--algorithms", nargs="+", choices=algorithms, default=algorithms)
    parser.add_argument("--inputs", nargs="+", choices=_INPUTS, default=list(_INPUTS))
    parser.add_argument("--variables", type=int, default=1_000_000, help="an even number")
    parser.add_argument("--seconds", type=float, default=4, help="until the first query is stopped")
    arguments = parser.parse_args()

    generator = np.random.default_rng(0)
    problems = [_INPUTS[name](arguments.variables, generator) for name in arguments.inputs]
    rows = [
        (name, *(f"{_measure(name, problem, arguments.seconds) * 1e3:.0f}" for problem in problems))
        for name in arguments.algorithms
    ]
    print(markdown_table(["algorithm", *arguments.inputs], rows))


if __name__ == "__main__":
    main()
