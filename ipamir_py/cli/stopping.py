"""Turns SIGINT, SIGTERM and the time limit into an orderly stop."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..solver import Solver
from .alarm import ALARM, STOP_SIGNALS, Alarm

_REPEAT_SECONDS = 0.05
_LONGEST_TIMER_SECONDS = 1e9


class Stopped(BaseException):
    """Ends work that has no answer to give yet."""


class Stopper:
    """While it is entered, a signal interrupts the solver and nothing else, so output is whole."""

    def __init__(self, solver: Solver, time_limit: float | None = None) -> None:
        self.requested = False
        self.solver = solver
        self._time_limit = time_limit
        self._abandon = False
        self._alarm = Alarm()
        self._previous: list[Any] = []

    def __enter__(self) -> "Stopper":
        self._previous = [signal.signal(number, self._handle) for number in STOP_SIGNALS]
        if self._time_limit is not None and self._time_limit < _LONGEST_TIMER_SECONDS:
            self._alarm.set(self._time_limit)
        return self

    def __exit__(self, *_exception: object) -> None:
        signal.signal(ALARM, signal.SIG_IGN)
        self._alarm.cancel()
        for number, handler in zip(STOP_SIGNALS, self._previous, strict=True):
            signal.signal(number, handler)

    @contextmanager
    def abandonable(self) -> Iterator[None]:
        """For reading, which may wait on a pipe for ever: here a stop raises Stopped."""
        try:
            self._abandon = True
            if self.requested:
                raise Stopped
            yield
        finally:
            self._abandon = False

    def _handle(self, _number: int, _frame: object) -> None:
        self.requested = True
        if self._abandon:
            self._abandon = False
            raise Stopped
        self.solver.interrupt()
        # An interrupt just before solve() begins is lost, so it is repeated.
        self._alarm.set(_REPEAT_SECONDS)
