"""Handles on soft clauses, soft groups and retractable hard clauses."""

from array import array
from collections.abc import Iterable, Sequence
from copy import deepcopy
from typing import Any, overload

from ._core import arguments as check
from ._core.connection import Connection
from ._core.constraints import TakesConstraints
from ._native import int32s, lib, listed


class Group(TakesConstraints):
    """Clauses and constraints that hold or fail as one. A soft clause is a group of one clause.

    A solution pays the group's `weight` once if anything in it fails. While it is `enforced`,
    nothing in it may fail. Groups come from Solver.add_soft, add_group and add_retractable.
    """

    __slots__ = ("_connection", "_number")

    def __init__(self, connection: Connection, number: int) -> None:
        self._connection = connection
        self._number = number

    @property
    def name(self) -> object:
        """Any label of yours, shown by repr. None if it has none."""
        return self._connection.names.get(self._number)

    @name.setter
    def name(self, name: object) -> None:
        self._connection.names[self._number] = name

    @property
    def weight(self) -> int:
        """What failing costs. Setting it to 0 retires a soft clause."""
        return int(self._connection.use(lib.ipamir_group_weight, self._number))

    @weight.setter
    def weight(self, weight: int) -> None:
        self._connection.call(lib.ipamir_set_group_weight, self._number, check.weight(weight))

    @property
    def enforced(self) -> bool:
        """Whether every solution must satisfy the group."""
        return bool(self._connection.use(lib.ipamir_group_enforced, self._number))

    @property
    def clauses(self) -> list[list[int]]:
        """The clauses that were added, without the constraints."""
        flat = self._connection.use(
            lambda solver: listed(lib.ipamir_group_clauses, solver, self._number)
        )
        return list(check.unpacked(array("i", flat)))

    def enforce(self) -> None:
        """Make the group hard, until it is retracted."""
        self._connection.call(lib.ipamir_enforce_group, self._number, 1)

    def retract(self) -> None:
        """Undo enforce(). The group keeps its weight, if it has one."""
        self._connection.call(lib.ipamir_enforce_group, self._number, 0)

    def enforce_if(self, literal: int) -> None:
        """Make the group hard, for good, in every solution where `literal` is true."""
        self._connection.call(lib.ipamir_enforce_group_if, self._number, check.literal(literal))

    def add_clause(self, clause: Iterable[int]) -> None:
        """Add a clause to the group."""
        self._add(check.clause(clause))

    def add_clauses(self, clauses: check.Clauses) -> None:
        """Add many clauses, in any form that Solver.add_hard_clauses takes."""
        self._add(check.clauses(clauses)[0])

    def clear(self) -> None:
        """Delete the clauses and constraints for good. The group itself can be filled again."""
        self._connection.call(lib.ipamir_clear_group, self._number)

    def _add(self, packed: check.Numbers) -> None:
        self._connection.call(lib.ipamir_add_clauses, self._number, int32s(packed), len(packed))

    def _number_in(self, connection: Connection) -> int:
        if connection is not self._connection and Group(connection, self._number) != self:
            raise ValueError(f"{self!r} belongs to another solver")
        return self._number

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Group):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[bytes, int]:
        return self._connection.identity_of(self._number), self._number

    def __copy__(self) -> "Group":
        return Group(self._connection, self._number)

    def __deepcopy__(self, memo: dict[int, Any]) -> "Group":
        return Group(deepcopy(self._connection, memo), self._number)

    def __reduce__(self) -> tuple[Any, ...]:
        names = self._connection.names_of([self._number])
        return _unpickle, (self._connection, names, self._number)

    def __repr__(self) -> str:
        return f"<Group {self._number}>" if self.name is None else f"<Group {self.name!r}>"


class GroupRange(Sequence[Group]):
    """Consecutive groups, whose handles are made only when asked for."""

    __slots__ = ("_connection", "_numbers")

    def __init__(self, connection: Connection, numbers: range) -> None:
        self._connection = connection
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> Group: ...
    @overload
    def __getitem__(self, index: slice) -> "GroupRange": ...
    def __getitem__(self, index: int | slice) -> "Group | GroupRange":
        if isinstance(index, slice):
            return GroupRange(self._connection, self._numbers[index])
        return Group(self._connection, self._numbers[index])

    def __contains__(self, value: object) -> bool:
        return (
            isinstance(value, Group)
            and value._number in self._numbers
            and value == Group(self._connection, value._number)
        )

    def index(self, value: Group, start: int = 0, stop: int | None = None) -> int:
        """The position of a group, in constant time."""
        if value not in self[start:stop]:
            raise ValueError(f"{value!r} is not among these groups")
        return self._numbers.index(value._number)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GroupRange):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[bytes, range]:
        last = max(self._numbers[0], self._numbers[-1]) if self._numbers else 0
        return self._connection.identity_of(last), self._numbers

    def __copy__(self) -> "GroupRange":
        return self[:]

    def __deepcopy__(self, memo: dict[int, Any]) -> "GroupRange":
        return GroupRange(deepcopy(self._connection, memo), self._numbers)

    def __reduce__(self) -> tuple[Any, ...]:
        names = self._connection.names_of(self._numbers)
        return _unpickle, (self._connection, names, self._numbers)

    def __repr__(self) -> str:
        return f"<{len(self)} groups>"


def _unpickle(
    connection: Connection, names: dict[int, object], which: int | range
) -> Group | GroupRange:
    """Stored pickles name this function, so its place and its arguments must stay."""
    connection.names.update(names)
    return GroupRange(connection, which) if isinstance(which, range) else Group(connection, which)
