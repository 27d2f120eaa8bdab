"""The bugs of tests/planted_bugs still fit the engine. `make test-planted-bugs` hunts them."""

import pytest

from tests.planted_bugs.bugs import BUGS, Bug
from tests.planted_bugs.planting import StaleBug, planted, planted_files
from tests.planted_bugs.testers import TESTERS

pytestmark = pytest.mark.release_only

SOURCE = """
def total(numbers):
    result = 0
    for number in numbers:
        if number > 1:
            result += number
    return result
"""
SAMPLES = [
    Bug("statement", "", "result += number", "result = number"),
    Bug("expression", "", "number > 1", "number > 0"),
]


def test_no_bug_is_stale():
    planted_text = "".join(planted_files(BUGS).values())
    assert [bug.name for bug in BUGS if planted_text.count(f'"{bug.name}"') != 1] == []


def test_each_bug_has_a_tester():
    assert [bug.name for bug in BUGS if not set() < set(bug.all_testers) <= set(TESTERS)] == []


@pytest.mark.parametrize(("chosen", "total"), [("", 5), ("statement", 3), ("expression", 6)])
def test_only_the_chosen_bug_is_on(chosen, total):
    _cimport, _, code = planted(SOURCE, SAMPLES).partition("\n")
    names = {"is_planted": chosen.__eq__}
    exec(code, names)
    assert names["total"]([1, 2, 3]) == total


@pytest.mark.parametrize("right", ["result -= number", "result", "> 1"])
def test_text_that_is_gone_or_repeated_or_taken_is_refused(right):
    with pytest.raises(StaleBug):
        planted(SOURCE, [*SAMPLES, Bug("stale", "", right, "0")])
