import pytest

pytest.register_assert_rewrite("support")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run what takes minutes")


@pytest.fixture(autouse=True)
def _no_settings_from_the_environment(monkeypatch):
    monkeypatch.delenv("IPAMIR_OPTIONS", raising=False)
    monkeypatch.delenv("IPAMIR_TRACE", raising=False)
