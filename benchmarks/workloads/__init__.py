"""The suites, and the inputs of each."""

import csv
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import stand_ins
from .base import Input, Workload
from .enforce import read_enforcement
from .model_checking import model_checking
from .planning import planning
from .trace import read_trace, read_wcnf

DATA = Path(__file__).parents[3] / "shared/data"

_Loaders = dict[str, Callable[[], Workload]]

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
        for suite in (stand_ins.whatif, stand_ins.reweight, stand_ins.grow, stand_ins.single)
    },
}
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
SUITES = (*_STAND_INS, *_ALWAYS_GENERATED)


def inputs(suite: str, data: Path | None, unknown_optima: bool = False) -> list[Input]:
    """The suite's inputs from the data folder or, without one, generated ones like them."""
    if suite in _ALWAYS_GENERATED:
        loaders = _ALWAYS_GENERATED[suite]
    elif data is None:
        loaders = _STAND_INS[suite]
    elif suite == "enforce":
        loaders = {
            path.stem: partial(read_enforcement, path, optimum)
            for path, optimum in _optima(data / "enforce").items()
            if optimum is not None or unknown_optima
        }
    elif suite == "single":
        loaders = {
            _name(path): partial(read_wcnf, path, "unknown" if optimum is None else optimum)
            for path, optimum in _optima(data / "wcnf").items()
        }
    else:
        paths = sorted((data / "traces" / suite).glob("*.wcnfi*"))
        loaders = {_name(path): partial(read_trace, path) for path in paths}
    return [Input(suite, name, load) for name, load in loaders.items()]


def _optima(folder: Path) -> dict[Path, int | None]:
    with (folder / "expected.csv").open() as table:
        rows = list(csv.DictReader(table))
    return {folder / row["file"]: int(row["optimum"]) if row["optimum"] else None for row in rows}


def _name(path: Path) -> str:
    return path.name.partition(".wcnf")[0]
