"""Finds the HiGHS library of the highsbox package, without loading either."""

import os
import sys
from functools import cache

_IN_PACKAGE = os.path.join("highsbox", "highs_dist", "lib", "libhighs.so")


@cache
def find_highs() -> str | None:
    """The library's path, or None if the package is not installed."""
    paths = (os.path.join(folder, _IN_PACKAGE) for folder in sys.path if os.path.isabs(folder))
    return next(filter(os.path.exists, paths), None)


@cache
def find_distant_highs() -> str | None:
    """The same, but None as well if it is beside this package, where the engine looks itself."""
    site = os.path.normpath(os.path.join(os.path.abspath(__file__), "../../.."))
    return None if os.path.exists(os.path.join(site, _IN_PACKAGE)) else find_highs()
