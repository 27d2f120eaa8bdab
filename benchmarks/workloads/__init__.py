"""The suites, and the inputs of each."""

import csv
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import linear_stand_ins, sequences, stand_ins
from .base import Input, Workload
from .enforce import read_enforcement
from .enumeration import enumeration
from .knapsack import CORRELATIONS, knapsack
from .model_checking import model_checking
from .opb import read_opb
from .planning import planning
from .shuffling import shuffled
from .trace import Expected, Trace, read_trace, read_wcnf

DATA = Path(__file__).parents[3] / "shared/data"

_Loaders = dict[str, Callable[[], Workload]]
_Traces = dict[str, Callable[[], Trace]]

_PROBLEMS = (stand_ins.auction, stand_ins.colouring, stand_ins.covering)
_STAND_INS: dict[str, _Loaders] = {
    **{
        suite.__name__: {f"random-{seed}": partial(suite, seed) for seed in (1, 2, 3)}
        for suite in (stand_ins.enforce, stand_ins.boost, stand_ins.pareto)
    },
    **{
        suite.__name__: {
            kind.__name__: partial(stand_ins.derived, suite, kind) for kind in _PROBLEMS
        }
        for suite in (stand_ins.whatif, stand_ins.reweight, stand_ins.grow)
    },
}
_STAND_INS["clients"] = {"refinement": partial(stand_ins.enforce, 4)}
_ALWAYS_GENERATED: dict[str, _Loaders] = {
    "planning": {
        "delivery-{}-{}-{}-{}".format(*size): partial(planning, seed, *size)
        for seed, size in enumerate([(6, 1, 3, 16), (6, 2, 3, 10), (8, 2, 4, 9), (12, 1, 4, 14)])
    },
    "checking": {
        "circuit-{}-{}-{}".format(*size): partial(model_checking, seed, *size)
        for seed, size in enumerate([(60, 2, 1000), (100, 3, 400), (300, 4, 100), (1000, 3, 40)])
    },
}
_LINEAR_SEQUENCES = {"linear-whatif": sequences.whatif, "linear-reweight": sequences.reweight}

HARD_SUITES = ("hard-maxsat", "hard-linear")
SUITES_WITH_ROWS = ("linear", "hard-linear", "knapsack", *_LINEAR_SEQUENCES)
WATCHED_SUITES = ("single", "applications", "shuffled", "hard-maxsat", *SUITES_WITH_ROWS)
"""One solve or a few hard ones, so that a time-out's best solution is of interest."""
SUITES = (*_STAND_INS, "enumerate", *_ALWAYS_GENERATED, *WATCHED_SUITES)


def inputs(suite: str, data: Path | None, unknown_optima: bool = False) -> list[Input]:
    """The suite's inputs from the data folder or, without one, generated ones like them."""
    loaders: _Loaders
    if suite in WATCHED_SUITES:
        loaders = {name: partial(_watched, load) for name, load in traces(suite, data).items()}
    elif suite == "enumerate":
        loaders = {
            name: partial(enumeration, load) for name, load in enumerated_traces(data).items()
        }
    elif suite in _ALWAYS_GENERATED:
        loaders = _ALWAYS_GENERATED[suite]
    elif data is None:
        loaders = _STAND_INS[suite]
    elif suite == "enforce":
        loaders = {
            path.stem: partial(read_enforcement, path, optimum)
            for path, optimum in _optima(data / "enforce").items()
            if optimum is not None or unknown_optima
        }
    else:
        paths = sorted((data / "traces" / suite).glob("*.wcnfi*"))
        loaders = {_name(path): partial(read_trace, path) for path in paths}
    return [Input(suite, name, load) for name, load in loaders.items()]


def traces(suite: str, data: Path | None) -> _Traces:
    """What loads each input of one of the watched suites, by its name."""
    return _linear(suite, data) if suite in SUITES_WITH_ROWS else _clausal(suite, data)


def best_known_costs(data: Path | None) -> dict[str, int]:
    """By name, the optimum or else the best published cost, in the suites of one solve."""
    folders = [data / name for name in ("applications", "opb", *HARD_SUITES)] if data else []
    rows = [row for folder in filter(Path.exists, folders) for row in _expected_rows(folder)]
    costs = {_name(Path(row["file"])): row["optimum"] or row.get("best_known") for row in rows}
    return {name: int(cost) for name, cost in costs.items() if cost}


def read_with_optimum(path: Path) -> Trace:
    """A WCNF or OPB file, expecting the optimum that its folder's table gives."""
    read = read_opb if ".opb" in path.suffixes else read_wcnf
    return read(path, _expected(_optima(path.parent)[path]))


def enumerated_traces(data: Path | None) -> _Traces:
    """What loads the problem of each input of enumerate, by its name."""
    if data is None:
        return {"covering": partial(stand_ins.derived, stand_ins.single, stand_ins.covering)}
    paths = sorted((data / "enumerate").glob("*.wcnf*"))
    return {_name(path): partial(read_wcnf, path, "unknown") for path in paths}


def _clausal(suite: str, data: Path | None) -> _Traces:
    if suite == "shuffled":
        originals = _clausal("applications", data)
        return {name: partial(shuffled, load) for name, load in originals.items()}
    if data is None:
        kinds = _PROBLEMS if suite == "single" else (stand_ins.warehouses,)
        return {kind.__name__: partial(stand_ins.derived, stand_ins.single, kind) for kind in kinds}
    optima = _optima(data / ("wcnf" if suite == "single" else suite))
    return {_name(path): partial(read_wcnf, path, _expected(optima[path])) for path in optima}


def _linear(suite: str, data: Path | None) -> _Traces:
    if suite == "knapsack":
        return {
            f"{correlation}-{count}": partial(knapsack, correlation, count)
            for correlation in CORRELATIONS
            for count in (50, 100, 200, 500, 1000)
        }
    loaders: _Traces
    if data is None:
        kinds = (linear_stand_ins.assignment, linear_stand_ins.multiknapsack)
        loaders = {kind.__name__: kind for kind in kinds}
    else:
        folder = data / (suite if suite in HARD_SUITES else "opb")
        loaders = {
            _name(path): partial(read_opb, path, _expected(optimum))
            for path, optimum in _optima(folder).items()
            if optimum is not None or suite not in _LINEAR_SEQUENCES
        }
    if pattern := _LINEAR_SEQUENCES.get(suite):
        return {name: partial(pattern, load) for name, load in loaders.items()}
    return loaders


def _watched(load: Callable[[], Trace]) -> Trace:
    trace = load()
    trace.watched = True
    return trace


def _expected_rows(folder: Path) -> list[dict[str, str]]:
    """Subfolders are left out: they hold examples of a format's syntax."""
    with (folder / "expected.csv").open() as table:
        return [row for row in csv.DictReader(table) if "/" not in row["file"]]


def _optima(folder: Path) -> dict[Path, int | None]:
    rows = _expected_rows(folder)
    return {folder / row["file"]: int(row["optimum"]) if row["optimum"] else None for row in rows}


def _expected(optimum: int | None) -> Expected:
    return "unknown" if optimum is None else optimum


def _name(path: Path) -> str:
    return re.split(r"\.(?:wcnf|opb|wbo)", path.name)[0]
