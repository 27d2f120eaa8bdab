"""Lays the libraries and headers out inside the Python package, as in an installation prefix."""

import filecmp
import shutil
from collections.abc import Iterable
from pathlib import Path


def install(libraries: Iterable[Path], package: Path) -> None:
    """Copy the libraries to package/lib and the public headers to package/include."""
    for library in libraries:
        _copy(library, package / "lib")
    for header in Path("include").glob("*.h"):
        _copy(header, package / "include")


def _copy(source: Path, folder: Path) -> None:
    target = folder / source.name
    if target.exists() and filecmp.cmp(source, target, shallow=False):
        return
    folder.mkdir(parents=True, exist_ok=True)
    # Overwriting in place would crash a running program that has the old library mapped.
    target.unlink(missing_ok=True)
    shutil.copy(source, target)
