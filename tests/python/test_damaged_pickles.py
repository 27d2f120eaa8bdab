"""An Encoding or an RC2 whose parts do not fit together is refused as it is unpickled."""

import pickle
from array import array

import pytest
from pysat.formula import WCNF

from ipamir_py import Solver
from ipamir_py.rc2 import RC2
from ipamir_py.wcsp import WCSP


def encoding():
    problem = WCSP()
    first, second = problem.add_variable(3), problem.add_variable(["a", "b"])
    problem.add_variable(1)
    problem.add_function([first, second], lambda number, letter: 1 + number + (letter == "a"))
    return problem.encode()


def rc2():
    formula = WCNF()
    formula.extend([[1, 2], [-1, 3]])
    formula.extend([[-1], [-2, -3], [-2]], weights=[2, 3, 0.5])
    solver = RC2(formula)
    solver.compute()
    return solver


def copied(whole):
    return pickle.loads(pickle.dumps(whole))


def test_whole_ones_are_read():
    copy = copied(encoding())
    assert copy.solve(Solver(copy.instance)).values == [0, "b", 0]
    assert copied(rc2()).compute() == [-1, 2, -3]


@pytest.mark.parametrize(
    ("make", "part"), [(encoding, None), (rc2, None), (rc2, "_weights"), (rc2, "_minimiser")]
)
def test_a_private_part_that_is_lost_or_replaced(make, part):
    whole = make()
    state = vars(getattr(whole, part) if part else whole)
    for name in [each for each in state if each.startswith("_")]:
        original = state.pop(name)
        with pytest.raises(ValueError, match="damaged"):
            copied(whole)
        state[name] = "text"
        with pytest.raises(ValueError, match="damaged"):
            copied(whole)
        state[name] = original


@pytest.mark.parametrize(
    ("make", "name", "damaged"),
    [
        (encoding, "_literals", array("i", [1])),
        (encoding, "_literals", array("i", [1, 2, 0, 1, 1, 1])),
        (encoding, "_literals", array("i", [1, 2, 99, 1, 1, 1])),
        (encoding, "_starts", [0, 4, 5]),
        (encoding, "_domains", [range(2), range(3)]),
        (rc2, "_variables", array("i", [1, 0, 3])),
        (rc2, "_declared", 2**40),
        (rc2, "_declared", -1),
    ],
)
def test_parts_that_disagree(make, name, damaged):
    whole = make()
    setattr(whole, name, damaged)
    with pytest.raises(ValueError, match="damaged"):
        copied(whole)
