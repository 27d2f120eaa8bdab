"""An OPBInstance's names, groups, units and pickles."""

import io
import pickle
from array import array

import pytest

from ipamir_py import Solver, Status
from support.opb import LARGEST, read


def test_xn_is_variable_n_and_declared_variables_are_in_the_model():
    instance = read("* #variable= 4 #constraint= 1\n+1 x3 ~x1 >= 1 ;")
    model = instance.solve(Solver(instance), [2, -4]).model
    assert model == [-1, 2, 3, -4]
    assert list(map(instance.name, model)) == ["-x1", "x2", "x3", "-x4"]
    for name in ("x5", "x0", "x01", "y", "", "--x1"):
        with pytest.raises(ValueError, match="there is no variable"):
            instance.literal(name)
    with pytest.raises(ValueError, match="no variable 5 among 4"):
        instance.name(5)


@pytest.mark.parametrize("other", ["y", "x", "x0", "x07", "x7a", "X7", "x2147483648", "n" * 255])
def test_other_names_are_numbered_in_order_of_first_use(other):
    instance = read(f"+1 x7 x9 +1 {other} +1 x7 >= 1 ;")
    assert instance.variable_count == 3
    assert list(map(instance.name, [1, 2, 3])) == ["x7", "x9", other]


def test_many_names_stay_apart():
    names = [f"v{number}" for number in range(5000)]
    instance = read(" ".join(f"+1 {name}" for name in names * 2) + " >= 1 ;")
    assert instance.variable_count == len(names)
    assert list(map(instance.literal, names)) == list(range(1, len(names) + 1))


def test_a_huge_variable_costs_no_memory():
    instance = read("min: -1 x2000000000 ;")
    result = instance.solve(Solver(instance))
    assert (result.cost, result.value(2000000000)) == (-1, True)
    with pytest.raises(ValueError, match="over the limit"):
        _ = result.model


def test_equal_products_share_a_variable():
    assert Solver(read("1 x1 x2 1 x2 x1 x2 1 x1 x1 1 x1 ~x2 >= 1;")).max_variable == 4


def test_soft_constraints_are_groups_in_order():
    solver = Solver()
    text = "soft: ; [4] 1 x1 >= 1; [5] 1 x1 1 x2 = 2; 1 x2 <= 0; [6] >= 0; [7] 3 x2 2 ~x1 >= 2;"
    groups = solver.load(io.StringIO(text))
    assert [group.weight for group in groups] == [4, 5, 6, 7]
    assert [group.clauses for group in groups] == [[[1]], [], [], [[2, -1]]]
    assert solver.solve().violated == [groups[0], groups[1]]


def test_loading_adds_to_what_the_solver_has():
    solver = Solver()
    solver.add_hard([-3])
    solver.add_soft_lit(1, 10)
    solver.load(read("min: +5 x1 +2 x1 x2 ;\n+1 x1 x2 +1 ~x1 x1 >= 1 ;"))
    result = solver.solve()
    assert (result.cost, result.model[:3]) == (17, [1, 2, -3])
    before = repr(solver)
    with pytest.raises(ValueError, match="is not a weight"):
        solver.load(read(f"min: +{LARGEST} x1 ;\n+1 x8 >= 1 ;"))
    assert repr(solver) == before
    solver.declare_variables(2**31 - 1)
    with pytest.raises(ValueError, match="no room for 1 products"):
        solver.load(read("+1 x1 x2 >= 1 ;"))


def test_top_is_not_a_constraint_but_makes_assumptions_fail():
    instance = read("soft: 3 ;\n[3] +1 x1 >= 1 ;")
    solver = Solver(instance)
    assert solver.solve([-1]).cost == 3
    result = instance.solve(solver, [-1])
    assert (result.status, result.failed_assumptions) == (Status.UNSATISFIABLE, [-1])
    assert result.model is None
    with pytest.raises(ValueError, match="no solution to read"):
        result.value(1)
    assert instance.solve(solver).cost == 0


def test_progress_is_in_the_units_of_the_file():
    instance, seen = read("max: 3 x1 4 x2 5 x3 -1 ~x4;\n2 x1 3 x2 4 x3 1 x4 <= 5;"), []
    assert instance.solve(Solver(instance), on_progress=seen.append).cost == 6
    assert seen[-1].cost == 6
    assert all(bound >= 6 and (cost is None or cost <= 6) for bound, cost, _ in seen)


def test_a_violated_constraint_is_named_by_its_line():
    with pytest.raises(ValueError, match="the constraint on line 3 is violated"):
        read("1 x1 >= 1;\n\n1 x1\n1 x2 = 2;").cost([1])


@pytest.mark.parametrize(
    "text",
    [
        "min: -1 a b ;\n+2 a +3 b >= 3 ;",
        f"* Obj. scale : -0.1\nmin: {10**30} a ;\n+2 a +3 b != 3 ;",
        f"soft: ;\n[{10**30}] {10**30} a 1 b > 1 ;",
        "min: 1 a ;\nmax: 1 a ;",
    ],
)
def test_an_instance_pickles(text):
    instance = read(text)
    assert pickle.loads(pickle.dumps(instance)) == instance


@pytest.mark.parametrize(
    ("table", "damaged"),
    [
        ("literals", array("b", [1, 2, 0, 1, 0])),
        ("coefficients", array("Q", [2])),
        ("kinds", array("Q", [1, 99])),
        ("starts", array("Q", [0, 10**9, 5])),
        ("starts", array("Q", [0, 3, 10**9])),
        ("starts", array("Q", [0, 0, 5])),
        ("bounds", [3, 1]),
        ("weights", array("Q")),
        ("wide_weights", {2: 2**64}),
    ],
)
def test_a_damaged_pickle_is_refused(table, damaged):
    instance = read("+2 a +3 b >= 3 ;\n+1 a >= 1 ;")
    setattr(instance._constraints, table, damaged)
    with pytest.raises(ValueError, match="the pickle is damaged"):
        pickle.loads(pickle.dumps(instance))
