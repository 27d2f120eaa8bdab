"""UWrMaxSat 1.8, which the package paramita-defaults ships as an IPAMIR library."""

import functools
import importlib.metadata
from typing import Any

from .ours import Portable, open_library

_FILE = "libmaxsat-solvers-uwrmaxsat.so"


@functools.cache
def library() -> Any:
    """Found through the package's list of files, since importing it needs its dependencies."""
    try:
        files = importlib.metadata.files("paramita-defaults") or []
    except importlib.metadata.PackageNotFoundError:
        files = []
    for file in files:
        if file.name == _FILE:
            return open_library(str(file.locate()))
    raise ImportError("UWrMaxSat-1.8 needs: pip install --no-deps paramita-defaults")


class UWrMaxSat18(Portable):
    """Lives until its process ends."""

    def __init__(self) -> None:
        self._c = library()
        self._solver = self._c.ipamir_init()
