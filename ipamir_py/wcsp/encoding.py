"""A weighted CSP as MaxSAT, and the way back."""

from array import array
from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from .._core.arrays import copy_out, is_array_of
from .._core.base_solver import BaseSolver
from .._core.unpickling import check_parts, restoring
from .._native import Pointer, ffi, lib, uint64s
from ..instance import Instance
from ..result import Progress, Result, Status
from ._global import GlobalFunction
from ._global_encoding import GlobalEncoder
from ._network import Network

_VAC_STEPS_PER_SLICE = 2_000_000
_VAC_SLICES = 250


class WCSPResult(NamedTuple):
    """The answer to a weighted CSP."""

    status: Status
    cost: int | None
    lower_bound: int
    values: list[Any] | None
    """The value of each variable. None without a solution."""
    stats: dict[str, int]


class Encoding:
    """What WCSP.encode gives. Later changes to the problem do not reach it.

    Attributes:
        instance: the clauses, and the sums of global cost functions. A model costs what its
            assignment does.
        lower_bound: the cost that every assignment pays, held by empty soft clauses.
    """

    def __init__(self, problem: Network, vac: bool, stop: Callable[[], bool] | None) -> None:
        self._problem = problem
        self._domains = problem.domains
        self._starts = [0, *accumulate(map(len, self._domains))]
        network = _native_network(problem)
        if vac:
            _raise_bound(network, stop)
        _succeed(lib.ipamir_wcsp_encode(network))
        self.lower_bound: int = lib.ipamir_wcsp_lower_bound(network)
        self.instance = Instance()
        self.instance.hard = copy_out("i", lib.ipamir_wcsp_hard, network)
        self.instance.soft = copy_out("i", lib.ipamir_wcsp_soft, network)
        self.instance.weights = copy_out("Q", lib.ipamir_wcsp_weights, network)
        self.instance.variable_count = lib.ipamir_wcsp_max_variable(network)
        self._literals = copy_out("i", lib.ipamir_wcsp_literals, network)
        if functions := [each for each in problem._tables if isinstance(each, GlobalFunction)]:
            literals = [self._literals[start:end] for start, end in pairwise(self._starts)]
            constant = GlobalEncoder(self.instance, literals, problem.top).encode(functions)
            self.lower_bound = min(self.lower_bound + constant, problem.top)

    def __setstate__(self, state: dict[str, Any]) -> None:
        with restoring("encoding"):
            vars(self).update(state)
            kinds = {
                "_problem": Network,
                "_domains": list,
                "instance": Instance,
                "lower_bound": int,
            }
            check_parts(self, kinds)
            if not self._fits_together():
                raise ValueError("this pickled encoding is damaged: its variables do not agree")

    def _fits_together(self) -> bool:
        return (
            self._starts == [0, *accumulate(map(len, self._domains))]
            and is_array_of("i", self._literals, self._starts[-1])
            and all(0 < abs(each) <= self.instance.variable_count for each in self._literals)
        )

    def literal(self, variable: int, value: Any) -> int:
        """The literal that is true when the variable has the value. Assume it to fix the value."""
        (variable,) = self._problem._scope([variable])
        if variable >= len(self._domains):
            raise ValueError(f"the variable {variable} was added after the problem was encoded")
        return self._literals[self._starts[variable] + self._problem._position(variable, value)]

    def solve(
        self,
        solver: BaseSolver,
        assumptions: Iterable[int] | None = None,
        *,
        time_limit: float | None = None,
        on_progress: Callable[[Progress], object] | None = None,
    ) -> WCSPResult:
        """Solver.solve and then decode, on a solver that has loaded `instance`."""
        top = self._problem.top
        bound = self.lower_bound

        def watch(progress: Progress) -> None:
            nonlocal bound
            bound = max(bound, progress.lower_bound)
            if bound >= top:
                solver.interrupt()
            elif on_progress is not None:
                allowed = progress.cost is not None and progress.cost < top
                on_progress(progress if allowed else progress._replace(cost=None))

        try:
            return self.decode(solver.solve(assumptions, time_limit=time_limit, on_progress=watch))
        except OverflowError:  # the best solution is past top, so only the bound can tell anything
            status = Status.UNSATISFIABLE if bound >= top else Status.UNKNOWN
            return WCSPResult(status, None, min(bound, top), None, {})

    def decode(self, result: Result) -> WCSPResult:
        """A solver's answer in the problem's terms, where a cost of top or more is no solution."""
        top = self._problem.top
        bound = max(result.lower_bound, self.lower_bound)
        if result.status == Status.UNSATISFIABLE or bound >= top:
            return WCSPResult(Status.UNSATISFIABLE, None, top, None, result.stats)
        if result.cost is None or result.cost >= top:
            return WCSPResult(Status.UNKNOWN, None, bound, None, result.stats)
        chosen = result.values(self._literals)
        values = [
            domain[chosen.index(True, start) - start]
            for domain, start in zip(self._domains, self._starts, strict=False)
        ]
        return WCSPResult(result.status, result.cost, bound, values, result.stats)


def _native_network(problem: Network) -> Pointer:
    sizes = array("I", map(len, problem.domains))
    network = lib.ipamir_wcsp_init(_uint32s(sizes), len(sizes), problem.top)
    if not network:
        raise MemoryError("out of memory")
    network = ffi.gc(network, lib.ipamir_wcsp_release)
    for table in (each for each in problem._tables if not isinstance(each, GlobalFunction)):
        scope, default, tuples, costs = table
        if not table.is_whole():
            raise ValueError("a table's arrays do not fit together: its pickle was damaged")
        listed = (_uint32s(tuples), uint64s(costs), len(costs))
        _succeed(
            lib.ipamir_wcsp_add_function(network, _uint32s(scope), len(scope), default, *listed)
        )
    return network


def _raise_bound(network: Pointer, stop: Callable[[], bool] | None) -> None:
    finished = ffi.new("int *")
    for _ in range(_VAC_SLICES):
        if finished[0] or (stop is not None and stop()):
            return
        _succeed(lib.ipamir_wcsp_raise_bound(network, _VAC_STEPS_PER_SLICE, finished))


def _uint32s(numbers: "array[int]") -> Pointer:
    return ffi.from_buffer("uint32_t[]", numbers)


def _succeed(error_kind: int) -> None:
    if error_kind == lib.IPAMIR_ERROR_MEMORY:
        raise MemoryError("out of memory")
    if error_kind:  # Network checks all that it is given
        raise ValueError("the tables do not fit the variables: the problem's pickle was damaged")
