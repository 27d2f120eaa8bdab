"""Lays the package out like an installation prefix: lib/, lib/pkgconfig/, lib/cmake/, include/."""

import re
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

from . import steps

_EMBEDDING = Path("native_build/embedding")


def install(libraries: Iterable[Path], package: Path, strip: bool) -> None:
    """Put the libraries, the public headers and the files for build systems into the package."""
    for library in libraries:
        target = package / "lib" / library.name
        _write(target, library.read_bytes())
        if strip:
            steps.run(["objcopy", "--strip-debug", target])
    for header in Path("include").glob("*.h"):
        _write(package / header, header.read_bytes())
    for template in _EMBEDDING.rglob("*.*"):
        content = template.read_bytes().replace(b"@VERSION@", _version())
        _write(package / "lib" / template.relative_to(_EMBEDDING), content)


def link_highs(folder: Path) -> None:
    """Let a library in this folder find HiGHS. An installed one looks beside its package instead.

    A symbolic link keeps the path out of the library, so a new environment needs no new build.
    """
    highsbox = find_spec("highsbox")
    if highsbox is None or highsbox.origin is None:
        return
    link, target = folder / "highs", Path(highsbox.origin).parent / "highs_dist" / "lib"
    if link.resolve() != target.resolve():
        link.unlink(missing_ok=True)
        link.symlink_to(target)


def _version() -> bytes:
    [version] = re.findall(rb'__version__ = "(.+)"', Path("ipamir_py/__init__.py").read_bytes())
    return bytes(version)


def _write(target: Path, content: bytes) -> None:
    if target.exists() and target.read_bytes() == content:
        return
    target.parent.mkdir(parents=True, exist_ok=True)
    # Overwriting in place would crash a running program that has the old library mapped.
    target.unlink(missing_ok=True)
    target.write_bytes(content)
