"""Lays the package out like an installation prefix: lib/, lib/pkgconfig/, lib/cmake/, include/."""

import io
import posixpath
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from ipamir_py import __version__
from ipamir_py._system import System, find_highs

from .amalgamate import without_line_marks
from .library import written_sources
from .variants import COMMON_FLAGS, VARIANTS

_EMBEDDING = Path("native_build/embedding")
_HARNESS = Path("native_build/harness")


def install(libraries: Iterable[Path], engine: Path, package: Path, system: System) -> None:
    """Put in the libraries, the headers, the files for build systems, and the source to export."""
    for library in libraries:
        _write(package / "lib" / library.name, library.read_bytes())
    for header in Path("include").glob("*.h"):
        _write(package / header, header.read_bytes())
    highs_folder = "${prefix}/../" + posixpath.dirname(system.highs)
    values = {
        "LIBRARY": system.library,
        "RPATH": " ".join(system.rpath("${libdir}")),
        "ARCHIVE_NEEDS": " ".join([*system.archive_needs, *system.rpath(highs_folder)]),
    }
    for template in _EMBEDDING.rglob("*.*"):
        _write(package / "lib" / template.relative_to(_EMBEDDING), _filled(template, values))
    _write(package / "lib" / "source.zip", _packed(_harness_folder(engine)))


def link_highs(folder: Path) -> None:
    """Let a library in this folder find HiGHS. An installed one looks beside its package instead.

    A symbolic link keeps the path out of the library, so a new environment needs no new build.
    """
    link, highs = folder / "highs", find_highs()
    if highs and link.resolve() != Path(highs).parent.resolve():
        link.unlink(missing_ok=True)
        with suppress(OSError):  # Windows may forbid links; Python finds HiGHS without
            link.symlink_to(Path(highs).parent, target_is_directory=True)


def _harness_folder(engine: Path) -> dict[str, bytes]:
    """What `ipamir export --source` writes."""
    files = {path.as_posix(): path.read_bytes() for path in written_sources()}
    files[engine.name] = without_line_marks(engine.read_text("utf-8")).encode()
    values = {
        "FLAGS": " ".join([*COMMON_FLAGS, *VARIANTS["wheel"].flags]),
        "SOURCES": " \\\n    ".join(files),
    }
    files |= {path.name: _filled(path, values) for path in sorted(_HARNESS.iterdir())}
    return files | {"LICENSE": Path("LICENSE").read_bytes()}


def _packed(files: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        for name, content in files.items():
            archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)  # with no date
    return packed.getvalue()


def _filled(template: Path, values: Mapping[str, str]) -> bytes:
    text = template.read_text("utf-8")
    for name, value in {"VERSION": __version__, **values}.items():
        text = text.replace(f"@{name}@", value)
    return text.encode()


def _write(target: Path, content: bytes) -> None:
    if target.exists() and target.read_bytes() == content:
        return
    target.parent.mkdir(parents=True, exist_ok=True)
    # Overwriting in place would crash a running program that has the old library mapped.
    target.unlink(missing_ok=True)
    target.write_bytes(content)
