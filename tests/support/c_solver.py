"""The C interface, with no checks of Python's in between."""

from functools import partial
from itertools import count

from ipamir_py._core.answers import Snapshot
from ipamir_py._native import ffi, lib, listed, text


class CSolver:
    """`solver.add_hard(1)` is `ipamir_add_hard(handle, 1)`, and so for every function."""

    def __init__(self, options=None, handle=None):
        self.handle = lib.ipamir_init() if handle is None else handle
        self._callback = None
        for name, value in (options or {}).items():
            assert self.set_option(name.encode(), str(value).encode()) == 0, self.error()

    def __getattr__(self, name):
        setattr(self, name, partial(getattr(lib, f"ipamir_{name}"), self.handle))
        return getattr(self, name)

    def __enter__(self):
        return self

    def __exit__(self, *_exception):
        self.release()

    def add_clause(self, clause):
        for literal in (*clause, 0):
            lib.ipamir_add_hard(self.handle, literal)

    def listed(self, name, *arguments):
        return listed(getattr(self, name), *arguments)

    def stats(self):
        return Snapshot(self.snapshot()).stats

    def error(self):
        return text(self.last_error())

    def terminate_when(self, condition):
        """Install a terminate callback, or with None remove it."""
        self._callback = ffi.callback("int(void *)", lambda _: condition()) if condition else None
        self.set_terminate(ffi.NULL, self._callback or ffi.NULL)

    def stop_after(self, polls):
        """Let so many more polls pass, and say "stop" at all later ones."""
        seen = count()
        self.terminate_when(lambda: next(seen) >= polls)
