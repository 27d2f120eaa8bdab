"""The public OPB files: a quick few are solved by default, and all with --slow."""

import pytest

from ipamir_py import Solver, Status, read_opb
from support.data import data_path, expected_rows
from support.skips import ONLY_WITH_SLOW

QUICK = (
    "forms/",
    "aries",
    "lo-",
    "knapsack",
    "miplib_enigma",
    "miplib_lseu",
    "miplib_mod",
    "miplib_p",
    "miplib_stein",
    "multiknapsack",
    "routing",
    "singleobj",
    "synthesis",
    "wcsp",
    "ttp--normalized-data4",
)
SLOW_SECONDS = 60
public_files = pytest.mark.parametrize("row", expected_rows("opb"), ids=lambda row: row["file"])
KNOWN_MISCOUNT = "ignore:.*mult.opb.* declares 3 constraints"


@public_files
@pytest.mark.filterwarnings("error", KNOWN_MISCOUNT)
def test_public_files_are_read(row):
    instance = read_opb(data_path("opb") / row["file"])
    assert instance.has_objective == (row["optimum"] != "SATISFIABLE")
    assert instance.variable_count > 0


@public_files
@pytest.mark.filterwarnings(KNOWN_MISCOUNT)
def test_public_optima(row, request):
    """A slow file passes if its bounds enclose the optimum when time is up."""
    is_quick = row["file"].startswith(QUICK)
    if not is_quick and not request.config.getoption("--slow"):
        pytest.skip(ONLY_WITH_SLOW)
    instance = read_opb(data_path("opb") / row["file"])
    with Solver(instance) as solver:
        result = instance.solve(solver, time_limit=SLOW_SECONDS)
    assert result.status == Status.OPTIMAL if is_quick else result.status != Status.UNSATISFIABLE
    if result.model is not None:
        assert instance.cost(result.model) == result.cost
    if row["optimum"] not in ("", "SATISFIABLE"):
        assert result.bound <= int(row["optimum"])
        assert result.cost is None or result.cost >= int(row["optimum"])
