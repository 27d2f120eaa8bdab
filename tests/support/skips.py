"""With --strict-skips, as in CI, a test that is skipped for want of a tool or of data fails."""

import pytest

from .data import DATA, NO_DATA

ONLY_WITH_SLOW = "runs with --slow"
ONLY_WITH_CAKE_PB = "runs where CAKE_PB names the outside checker, which no registry has"

only_with_slow = pytest.mark.skipif("not config.getoption('--slow')", reason=ONLY_WITH_SLOW)


def pytest_addoption(parser):
    parser.addoption("--strict-skips", action="store_true", help="fail tests that lack a tool")


def is_excused(reason):
    """The data is no part of the repository, so all of it may be absent, but not some."""
    lacks_data = NO_DATA in reason or "empty parameter set" in reason
    is_optional = ONLY_WITH_SLOW in reason or ONLY_WITH_CAKE_PB in reason
    return is_optional or (lacks_data and not DATA.is_dir())


def judged(report, config):
    if report.skipped and config.getoption("--strict-skips"):
        reason = report.longrepr[2]
        if not is_excused(reason):
            report.outcome, report.longrepr = "failed", f"{reason} (--strict-skips)"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return judged((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return judged((yield), collector.config)
