import signal

import pytest

pytest.register_assert_rewrite("support")
pytest_plugins = ["support.skips"]

SLOW_SECONDS = 3600


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run what takes minutes")


def pytest_configure(config):
    # A shell ignores SIGINT in what it starts with `&`, and Python then installs no handler.
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(config, items):
    if config.getoption("--slow"):
        for item in items:
            item.add_marker(pytest.mark.timeout(SLOW_SECONDS))


@pytest.fixture(autouse=True)
def _no_settings_from_the_environment(monkeypatch):
    monkeypatch.delenv("IPAMIR_OPTIONS", raising=False)
    monkeypatch.delenv("IPAMIR_TRACE", raising=False)
