"""Checks what users pass in and packs it into arrays, before anything reaches the solver."""

import operator
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeAlias, TypeVar

from .warnings import warn

T = TypeVar("T")
Numbers: TypeAlias = "array[int]"
Clauses: TypeAlias = Iterable[Iterable[int]] | Iterable[int]
"""Clauses one by one, a 2-D array with a clause per row, or a flat array with a 0 after each."""

MAX_VARIABLE = 2**31 - 1
MAX_WEIGHT = 2**64 - 1
EXACT_FLOATS = 2**53
"""From here on, a float may be the rounding of another integer."""

AS_SIGNED = "signed literals, such as [v if true else -v for v, true in mapping.items()]"
FOR_OTHER_COSTS = "for negative or fractional costs, use ipamir_py.objectives"
AS_KEYS = "mapping.keys(), if only they are meant"

_only_ints = frozenset([int]).issuperset


def integer(value: Any, what: str) -> int:
    """An int from anything that stands for a whole number, such as NumPy's integers."""
    if type(value).__name__ not in ("bool", "bool_"):
        try:
            return operator.index(value)
        except TypeError:
            pass
    raise TypeError(f"{what} must be an integer, not {value!r}")


def amount(value: Any, what: str) -> int:
    """As integer(), but a weight, a cost or a bound may also be written 3.0."""
    if hasattr(value, "as_integer_ratio") and not hasattr(value, "__index__"):
        try:
            whole, denominator = value.as_integer_ratio()
        except (OverflowError, ValueError):  # infinite, or not a number
            denominator = 0
        if denominator == 1:
            if abs(whole) >= EXACT_FLOATS:
                raise TypeError(f"{what} of 2^53 or more must be an int, not {value!r}")
            return int(whole)
        if denominator and what in ("a weight", "a cost"):
            raise TypeError(f"{what} must be an integer, not {value!r}: {FOR_OTHER_COSTS}")
    return integer(value, what)


def literal(value: int) -> int:
    """A valid literal."""
    if type(value) is not int:
        value = integer(value, "a literal")
    if not 0 < abs(value) <= MAX_VARIABLE:
        raise ValueError(f"{value} is not a literal: variables run from 1 to {MAX_VARIABLE}")
    return value


def weight(value: int) -> int:
    """A valid weight."""
    if type(value) is not int:
        value = amount(value, "a weight")
    if not 0 <= value <= MAX_WEIGHT:
        advice = f"; {FOR_OTHER_COSTS}" if value < 0 else ""
        raise ValueError(f"{value} is not a weight: weights run from 0 to {MAX_WEIGHT}{advice}")
    return value


def target(value: Any) -> int:
    """A valid target. Every cost that can be returned is within the largest."""
    cost = amount(value, "target")
    if cost < 0:
        raise ValueError(f"target must be 0 or more, as every cost is, not {cost}")
    return min(cost, MAX_WEIGHT)


def seconds(value: Any) -> float:
    """A valid time limit."""
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise TypeError(f"time_limit must be a number of seconds, not {value!r}")
    if not value >= 0:
        raise ValueError(f"time_limit must be 0 seconds or more, not {value}")
    return float(value)


def literals(values: Iterable[int], instead: str = AS_SIGNED) -> Numbers:
    """An array('i'). The library, which is faster at it, is left to refuse 0 and -2**31."""
    if type(values) is not list and type(values) is not tuple:
        if is_array(values):
            return _from_array(values, "i")
        values = as_list(values, "literals", instead)
    if _only_ints(map(type, values)):
        try:
            return array("i", values)
        except OverflowError:
            pass
    return array("i", map(_literal_or_zero, values))


def valid_literals(values: Iterable[int], instead: str = AS_SIGNED) -> Numbers:
    """As literals(), leaving nothing to the library."""
    packed = clause(values, instead)
    refuse_bad_clauses(packed)
    return packed[:-1]


def weights(values: Iterable[int], count: int) -> Numbers:
    """An array('Q') of `count` valid weights."""
    if is_array(values):
        packed = _from_array(values, "Q")
    else:
        packed = array("Q", map(weight, in_order(values, "weights")))
    if len(packed) != count:
        raise ValueError(f"expected {count} weights, but got {len(packed)}")
    return packed


def clause(values: Iterable[int], instead: str = AS_SIGNED) -> Numbers:
    """One clause, ended by 0."""
    packed = literals(values, instead)
    if 0 in packed:
        literal(0)
    packed.append(0)
    return packed


def clauses(values: Any) -> tuple[Numbers, int]:
    """The clauses in one array with a 0 after each, and their number."""
    if is_array(values):
        if getattr(values, "ndim", 1) == 2:
            return _from_rows(values), len(values)
        packed = _from_array(values, "i")
        counted = packed.count(0) if isinstance(values, array) else (values == 0).sum()
        return packed, int(counted)
    listed = as_list(values, "clauses", "mapping.keys() or mapping.values()")
    rows = [row if type(row) is list else as_list(row, "literals", AS_SIGNED) for row in listed]
    flat: list[int] = []
    for row in rows:
        flat += row
        flat.append(0)
    packed = literals(flat)
    if packed.count(0) != len(rows):
        literal(0)
    return packed, len(rows)


def unpacked(packed: Numbers) -> Iterator[list[int]]:
    """Each clause of an array that has a 0 after each."""
    start = 0
    while start < len(packed):
        end = packed.index(0, start)
        yield packed[start:end].tolist()
        start = end + 1


def refuse_bad_clauses(packed: Numbers) -> None:
    """The checks that are otherwise left to the library, for a change made in several calls."""
    if packed:
        _literal_or_zero(min(packed))
        if packed[-1] != 0:
            raise ValueError("the last clause is not ended by 0")


def as_list(values: Iterable[T], what: str, instead: str = AS_KEYS) -> list[T]:
    """The items of any iterable. A mapping gives its keys, with a warning if it has values."""
    if isinstance(values, Mapping) and any(value is not None for value in values.values()):
        warn(f"the {what} are given as a mapping, whose values are ignored: pass {instead}")
    try:
        items = iter(values)
    except TypeError:
        raise TypeError(f"expected an iterable of {what}, not {values!r}") from None
    return list(items)


def in_order(values: Iterable[T], what: str) -> list[T]:
    """Items that are matched to others by position. A mapping's keys are never meant there."""
    if isinstance(values, Mapping):
        raise TypeError(
            f"the {what} are given as a mapping, whose keys would be taken for them: "
            "pass mapping.values()"
        )
    return as_list(values, what)


def keys_of(values: Any) -> Any:
    """For items whose amounts are a separate argument, so that a mapping loses nothing."""
    return values.keys() if isinstance(values, Mapping) else values


def is_array(values: Any) -> bool:
    """Whether it is an array.array or a NumPy array that holds its numbers unboxed."""
    return isinstance(values, array) or getattr(getattr(values, "dtype", None), "kind", "O") != "O"


def _literal_or_zero(value: int) -> int:
    return integer(value, "a literal") and literal(value)


def _from_array(values: Any, typecode: str) -> Numbers:
    check = _literal_or_zero if typecode == "i" else weight
    if isinstance(values, array):
        return values[:] if values.typecode == typecode else array(typecode, map(check, values))
    import numpy  # the caller has it loaded already

    values = numpy.asarray(values)
    if values.ndim != 1:
        raise ValueError(f"expected an array of one dimension, not {values.ndim}")
    if check is weight and values.dtype.kind == "f":
        return array(typecode, map(weight, values.tolist()))
    _check_extremes(values, check)
    packed = array(typecode)
    packed.frombytes(numpy.ascontiguousarray(values, typecode).view("B").data)
    return packed


def _from_rows(rows: Any) -> Numbers:
    import numpy  # the caller has it loaded already

    rows = numpy.asarray(rows)
    _check_extremes(rows, literal)
    if not rows.all():
        literal(0)
    count, width = rows.shape
    packed: Numbers = array("i", [0]) * (count * (width + 1))
    numpy.frombuffer(packed, "i").reshape(count, width + 1)[:, :width] = rows
    return packed


def _check_extremes(values: Any, check: Callable[[int], int]) -> None:
    if values.size:
        if values.dtype.kind not in "iu":
            raise TypeError(f"expected an array of integers, not of {values.dtype}")
        check(values.min())
        check(values.max())
