"""What differs between operating systems. The build reads the table too."""

import os
import sys
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple


class System(NamedTuple):
    """File names and linker flags."""

    library: str
    highs: str
    """Its library, from site-packages."""
    archive_needs: tuple[str, ...]
    has_rpath: bool = True

    def rpath(self, folder: object) -> list[str]:
        """Linker flags by which a program finds libraries in this folder."""
        return [f"-Wl,-rpath,{folder}"] if self.has_rpath else []


LINUX = System(
    "libipamir.so", "highsbox/highs_dist/lib/libhighs.so", ("-lstdc++", "-lm", "-ldl", "-pthread")
)
MACOS = System("libipamir.dylib", "highsbox/highs_dist/lib/libhighs.dylib", ("-lc++",))
WINDOWS = System("libipamir.dll", "highsbox/highs_dist/bin/highs.dll", ("-lstdc++",), False)
SYSTEM = {"darwin": MACOS, "win32": WINDOWS}.get(sys.platform, LINUX)


def load_for_good(ffi: Any, path: str) -> Any:
    """Solvers may be released, or still be solving, while the interpreter shuts down."""
    if sys.platform == "win32":
        import ctypes

        ctypes.CDLL(os.path.abspath(path))  # which, unlike cffi, never lets go
        return ffi.dlopen(os.path.abspath(path))
    else:  # noqa: RET505  (mypy understands only this form)
        return ffi.dlopen(path, os.RTLD_NOW | os.RTLD_NODELETE)


def call_after_fork(function: Callable[[], object]) -> None:
    """In the child, on systems that can fork."""
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=function)


def core_count() -> int:
    """That this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def find_highs() -> str | None:
    """The path of the HiGHS library, or None if the package highsbox is not installed."""
    paths = (os.path.join(folder, SYSTEM.highs) for folder in sys.path if os.path.isabs(folder))
    return next(map(os.path.normpath, filter(os.path.exists, paths)), None)


@cache
def find_distant_highs() -> str | None:
    """The same, but None as well if it is beside this package, where the engine looks itself."""
    site = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    return None if os.path.exists(os.path.join(site, SYSTEM.highs)) else find_highs()
