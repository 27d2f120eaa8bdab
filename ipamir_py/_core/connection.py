"""Owns a native solver and lets one call at a time reach it, so that misuse raises."""

import os
from _thread import RLock
from collections.abc import Callable, Iterable
from typing import Any, TypeVar
from weakref import WeakSet

from .._native import Pointer, ffi, last_error, lib
from .._system import call_after_fork

T = TypeVar("T")
_Ancestors = tuple[tuple[int, bytes], ...]

SOLVING = "the solver is in the middle of solve(): only interrupt() may be called until it returns"
_CLOSED = "the solver is closed"
_DETACHED = "this group was unpickled alone: it equals the original, but cannot reach its solver"
_FORKED = "the solver was in use by another thread when this process was forked"


class Connection:
    """Shared by a Solver and its groups.

    The native solver is released with the last reference to `pointer`, never explicitly, so a call
    in progress keeps it alive whatever a signal handler or another thread does. No frame may still
    hold a reference when it raises: the traceback would keep the memory from `close`.
    """

    __slots__ = (
        "__weakref__",
        "address",
        "ancestors",
        "identity",
        "lock",
        "names",
        "pointer",
        "refusal",
    )

    def __init__(self, identity: bytes | None = None, ancestors: _Ancestors = ()) -> None:
        """Until it is attached, it stands for a solver that is out of reach."""
        self.pointer: Pointer = ffi.NULL
        self.address: Pointer = ffi.NULL
        """The same, but it keeps nothing alive."""
        self.lock = RLock()
        self.refusal: str | None = _DETACHED
        """Why the solver cannot be called now."""
        self.names: dict[int, object] = {}
        """What the user calls the groups, by their numbers."""
        self.identity = identity or os.urandom(16)
        """Tells this solver's groups from all others, in other processes too."""
        self.ancestors = ancestors
        """The solvers that it was unpickled from: how many groups each had, and its identity."""

    def identity_of(self, number: int) -> bytes:
        """Of the solver that made this group."""
        return next((each for count, each in self.ancestors if number <= count), self.identity)

    def branch(self, group_count: int) -> None:
        """From here on, its new groups are not those of the solver that it was pickled from."""
        self.ancestors = (*self.ancestors, (group_count, self.identity))
        self.identity = os.urandom(16)

    def attach(self, pointer: Pointer) -> "Connection":
        """Take over a native solver."""
        if not pointer:
            raise MemoryError("out of memory")
        self.pointer, self.address = ffi.gc(pointer, lib.ipamir_release), pointer
        self.refusal = None
        _connections.add(self)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """All that is in one pickle shares it again, so a solver there can attach it for all."""
        return Connection, (self.identity, self.ancestors)

    def clone(self) -> "Connection":
        """To a new solver with the same problem."""

        def copy(solver: Pointer) -> Pointer:
            pointer = lib.ipamir_clone(solver)
            if not pointer:
                raise last_error(solver)
            return pointer

        clone = Connection().attach(self.use(copy))
        clone.names.update(self.names)
        return clone

    def __deepcopy__(self, memo: dict[Any, Any]) -> "Connection":
        if self.refusal in (_CLOSED, _DETACHED):
            return self
        clone = self.clone()
        for adopt in memo.pop((Connection, id(self)), ()):
            adopt(clone)
        return clone

    def follow_deepcopy(self, memo: dict[Any, Any], adopt: Callable[["Connection"], None]) -> None:
        """Calls `adopt` with the copy, if this deepcopy makes one, whether sooner or later."""
        if id(self) in memo:
            adopt(memo[id(self)])
        else:
            memo.setdefault((Connection, id(self)), []).append(adopt)

    def names_of(self, numbers: Iterable[int]) -> dict[int, object]:
        """The part of `names` that a pickle needs."""
        return {number: self.names[number] for number in numbers if number in self.names}

    def call(self, function: Callable[..., int], *arguments: object) -> None:
        """Call a C function that returns an error kind, and raise that error."""
        with self.lock:
            owner = self.pointer
            try:
                if self.refusal:
                    raise RuntimeError(self.refusal)
                if function(owner, *arguments):
                    raise last_error(owner)
            finally:
                del owner

    def use(self, function: Callable[..., T], *arguments: object) -> T:
        """Return `function(address, *arguments)`, with the solver to itself."""
        with self.lock:
            owner = self.pointer
            try:
                if self.refusal:
                    raise RuntimeError(self.refusal)
                return function(self.address, *arguments)
            finally:
                del owner

    def close(self) -> None:
        """Let go of the native solver."""
        with self.lock:
            if self.refusal is SOLVING:
                raise RuntimeError(SOLVING)
            self.drop()

    def drop(self) -> None:
        """As close(), from a finaliser, which can neither wait nor raise."""
        self.refusal = _CLOSED
        self.pointer = ffi.NULL

    def abandon_if_in_use(self) -> None:
        """In a forked child: a call that another thread had begun will never end."""
        locked = not self.lock.acquire(blocking=False)
        if not locked:
            self.lock.release()
        if locked or self.refusal is SOLVING:
            self.lock = RLock()
            self.refusal = _FORKED
            if self.pointer:
                ffi.gc(self.pointer, None)  # its memory is half updated, so it must not be freed


def _after_fork() -> None:
    for connection in list(_connections):
        connection.abandon_if_in_use()


_connections: WeakSet[Connection] = WeakSet()
call_after_fork(_after_fork)
