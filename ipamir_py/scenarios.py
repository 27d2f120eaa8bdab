"""Many what-if questions about one instance, on any concurrent.futures executor."""

import math
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from time import sleep
from typing import Any, NamedTuple

from ._core import arguments as check
from ._system import core_count
from .formats._intake import is_source
from .formats.wcnf import read_problem
from .groups import Group
from .instance import Instance
from .result import MAX_MODEL_VARIABLES, Result, Status, no_solution
from .solver import OptionValue, Solver

__all__ = ["Scenario", "ScenarioResult", "solve_scenarios"]

_BATCHES_PER_CORE = 4
_WAKE_SECONDS = 0.05


@dataclass(frozen=True)
class Scenario:
    """Changes to an instance that hold for one solve."""

    assumptions: Sequence[int] = ()
    """Literals that must be true."""
    weights: Mapping[int, int] = field(default_factory=dict)
    """New weights for soft clauses, by their positions in the instance, from 0."""


class ScenarioResult(NamedTuple):
    """The same as a Result, as plain data that can travel between processes."""

    status: Status
    cost: int | None
    lower_bound: int
    model_bytes: bytes | None
    violated: list[int]
    """The positions of the soft clauses that the solution pays for."""
    failed_assumptions: list[int]

    @property
    def model(self) -> list[int] | None:
        """For each variable from 1 to the largest, its true literal. None without a solution."""
        if self.model_bytes is None:
            return None
        return [number if true else -number for number, true in enumerate(self.model_bytes, 1)]

    def value(self, literal: int) -> bool:
        """Whether the literal is true in the solution. A variable never seen is false."""
        variable = abs(literal := check.literal(literal))
        if self.cost is None:
            raise no_solution(self.status)
        if self.model_bytes is None:
            raise ValueError("there is no model to read: it was left out by models=False")
        return (self.model_bytes[variable - 1 : variable] == b"\1") == (literal > 0)

    def __repr__(self) -> str:
        return (
            f"ScenarioResult({self.status.name}, cost={self.cost}, lower_bound={self.lower_bound})"
        )


def solve_scenarios(
    formula: Any,
    scenarios: Iterable[Scenario],
    *,
    executor: Executor | None = None,
    batch_size: int | None = None,
    time_limit: float | None = None,
    models: bool = True,
    **options: OptionValue,
) -> list[ScenarioResult]:
    """Solve each scenario, and return the results in the same order.

    Consecutive scenarios form a batch. A batch is sent with one copy of the instance, and is solved
    by one solver that keeps what it learns. No scenario's changes reach another.

    Args:
        formula: an Instance, a python-sat WCNF, or a WCNF file.
        scenarios: all are checked before any is solved.
        executor: by default, a thread for each core. It is not shut down.
        batch_size: by default, the size that makes four batches for each local core.
        time_limit: in seconds, for each scenario.
        models: False leaves the models out of the results.
        options: as for Solver.
    """
    instance = read_problem(formula) if is_source(formula) else Instance.from_formula(formula)
    listed = check.as_list(scenarios, "scenarios", "mapping.values()")
    checked = [_checked(number, each, instance) for number, each in enumerate(listed)]
    largest = max((abs(literal) for each in checked for literal in each.assumptions), default=0)
    if models and max(largest, instance.variable_count) > MAX_MODEL_VARIABLES:
        raise ValueError(f"over the limit of {MAX_MODEL_VARIABLES} variables: pass models=False")
    if time_limit is not None:
        check.seconds(time_limit)
    if batch_size is None:
        batch_size = max(1, math.ceil(len(checked) / (_BATCHES_PER_CORE * core_count())))
    if check.integer(batch_size, "batch_size") < 1:
        raise ValueError(f"batch_size must be 1 or more, not {batch_size}")
    settings = _Settings(options, time_limit, models, largest)
    batches = [
        _Batch(instance, checked[start : start + batch_size], settings)
        for start in range(0, len(checked), batch_size)
    ]
    if executor is not None:
        return _run(batches, executor)
    with ThreadPoolExecutor(core_count()) as threads:
        return _run(batches, threads)


class _Settings(NamedTuple):
    options: Mapping[str, OptionValue]
    time_limit: float | None
    models: bool
    largest_assumed: int
    """So that all models have one length, however the scenarios are batched."""


class _Batch:
    """A task. It is opaque so that Dask does not search it for futures, element by element."""

    def __init__(self, instance: Instance, scenarios: list[Scenario], settings: _Settings) -> None:
        self._instance, self._scenarios, self._settings = instance, scenarios, settings
        self._cancelled = False
        self._solver: Solver | None = None

    def solve(self) -> list[ScenarioResult]:
        results = []
        with Solver(**self._settings.options) as solver:
            soft = solver.load(self._instance)
            solver.declare_variables(self._settings.largest_assumed)
            overridden: Mapping[int, int] = {}
            self._solver = solver
            try:
                for scenario in self._scenarios:
                    if self._cancelled:
                        break
                    for position in overridden.keys() - scenario.weights.keys():
                        soft[position].weight = self._instance.weights[position]
                    for position, weight in scenario.weights.items():
                        soft[position].weight = weight
                    overridden = scenario.weights
                    result = solver.solve(
                        scenario.assumptions, time_limit=self._settings.time_limit
                    )
                    results.append(self._plain(result, soft))
            finally:
                self._solver = None
        return results

    def cancel(self) -> bool:
        """Returns whether it is still running in this process. Elsewhere it is out of reach."""
        self._cancelled = True
        if (solver := self._solver) is not None:
            solver.interrupt()
        return solver is not None

    def _plain(self, result: Result, soft: Sequence[Group]) -> ScenarioResult:
        return ScenarioResult(
            result.status,
            result.cost,
            result.lower_bound,
            result.model_bytes if self._settings.models else None,
            [soft.index(group) for group in result.violated],
            [literal for literal in result.failed_assumptions if isinstance(literal, int)],
        )


def _solve_batch(batch: _Batch) -> list[ScenarioResult]:
    return batch.solve()


def _run(batches: list[_Batch], executor: Executor) -> list[ScenarioResult]:
    futures: list[Future[list[ScenarioResult]]] = []
    # Unlike as_completed, this also hears of the futures that an executor's shutdown cancels.
    ended: SimpleQueue[Future[list[ScenarioResult]]] = SimpleQueue()
    try:
        for batch in batches:
            futures.append(executor.submit(_solve_batch, batch))
            futures[-1].add_done_callback(ended.put)
        running = len(futures)
        while running:
            # An endless wait would miss Ctrl-C wherever system calls restart after a signal,
            # which is how some native solvers leave the process.
            try:
                future = ended.get(timeout=_WAKE_SECONDS)
            except Empty:
                continue
            future.result()  # an error does not wait for the batches before it
            running -= 1
        return [result for future in futures for result in future.result()]
    except BaseException:  # such as Ctrl-C: do not leave threads solving for nobody
        for future in futures:
            future.cancel()
        while sum(batch.cancel() for batch in batches):
            sleep(0.01)
        raise


def _checked(number: int, scenario: Scenario, instance: Instance) -> Scenario:
    if not isinstance(scenario, Scenario):
        raise TypeError(f"scenario {number} must be a Scenario, not {type(scenario).__name__}")
    try:
        assumptions = check.valid_literals(scenario.assumptions).tolist()
        weights = {
            check.integer(position, "a soft clause's position"): check.weight(weight)
            for position, weight in dict(scenario.weights).items()
        }
        for position in weights:
            if not 0 <= position < len(instance.weights):
                raise ValueError(
                    f"there is no soft clause {position} among {len(instance.weights)}"
                )
    except (TypeError, ValueError) as error:
        raise type(error)(f"scenario {number}: {error}") from None
    return Scenario(assumptions, weights)
