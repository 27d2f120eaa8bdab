import signal
from pathlib import Path

import pytest

from ipamir_py.cli import main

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


@pytest.fixture
def ipamir(request, tmp_path, monkeypatch, capsys):
    """Runs a command among the test module's FILES. Gives its exit code, lines and error text."""
    monkeypatch.chdir(tmp_path)
    for name, text in request.module.FILES.items():
        Path(name).write_text(text)

    def run(command):
        try:
            code = main(command.split())
        except SystemExit as stop:
            code = stop.code
        captured = capsys.readouterr()
        return code, captured.out.splitlines(), captured.err

    return run
