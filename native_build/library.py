"""Compiling and linking. Paths are relative to the project's root, the working directory."""

import os
import shlex
import shutil
import sysconfig
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import steps
from .translate import ENGINE, GENERATED, SHIMS, translate
from .variants import Variant

_HERE = Path("native_build")
_PRELUDE = _HERE / "prelude.h"
_PYTHON_HEADERS = Path(sysconfig.get_path("include"))
_COMPILE_FLAGS = (
    "-std=c++17",
    "-fPIC",
    "-fvisibility=hidden",
    "-fvisibility-inlines-hidden",
    "-ffunction-sections",
    "-fdata-sections",
    "-I.",
    "-Iinclude",
    f"-I{GENERATED}",
    f"-isystem{_PYTHON_HEADERS}",
)
_CCACHE = ("env", "CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_ctime", "ccache")
_SYSTEM_LIBRARIES = ("-ldl", "-pthread")


class Library:
    """The engine and its entry points as one variant. Each method redoes only what changed."""

    def __init__(self, variant: Variant) -> None:
        self.folder = Path("build") / variant.name
        compiler = shlex.split(os.environ.get("CXX") or "c++")
        self._compiler = [*compiler, *variant.flags, *shlex.split(os.environ.get("CXXFLAGS", ""))]
        self._is_clang = "clang" in steps.output_of([*compiler, "--version"])
        self._cached = shutil.which("ccache") is not None
        if not (_PYTHON_HEADERS / "Python.h").exists():
            raise steps.BuildError(f"{_PYTHON_HEADERS} has no Python.h: install python3-dev")

    def products(self, with_archive: bool) -> list[Path]:
        """libipamir.so, which exports ipamir_* and nothing else, and perhaps libipamir.a."""
        objects = self._objects()
        with ThreadPoolExecutor(steps.job_count()) as pool:
            links = [pool.submit(self._link_shared, "libipamir.so", objects, _HERE / "exports.map")]
            if with_archive:
                links.append(pool.submit(self._archive, objects))
            return [link.result() for link in links]

    def shims(self) -> Path:
        """libipamir_shims.so: the same plus the shim_* functions by which tests reach its parts."""
        objects = self._objects(sorted(SHIMS.glob("*.pyx")))
        script = self.folder / "shims.map"
        script.write_text("{ global: ipamir_*; shim_*; local: *; };\n")
        return self._link_shared("libipamir_shims.so", objects, script)

    def _archive(self, objects: Sequence[Path]) -> Path:
        """libipamir.a: one object with only ipamir_* global, so none of our names clash."""
        archive = self.folder / "libipamir.a"
        wanted = steps.fingerprint(self._compiler, objects)
        if steps.is_current(archive, wanted):
            return archive
        steps.begin(archive, "archive")
        merged = self.folder / "ipamir.o"
        roots = [f"-Wl,--undefined={name}" for name in _entry_points(objects)]
        # GCC would otherwise merge link-time bytecode into more bytecode. Clang emits machine code.
        # GCC 12 can crash as it divides such a merge into partitions, so it gets only one.
        for_gcc = [] if self._is_clang else ["-flinker-output=nolto-rel", "-flto-partition=one"]
        # Dissolving the groups makes our template instances private copies that can be made local.
        merge = ["-r", "-nostdlib", "-Wl,--gc-sections", "-Wl,--force-group-allocation"]
        steps.run([*self._compiler, "-fPIC", *merge, *for_gcc, *roots, *objects, "-o", merged])
        keep = ["--wildcard", "--keep-global-symbol=ipamir_*", "--strip-unneeded"]
        steps.run(["objcopy", *keep, merged])
        archive.unlink(missing_ok=True)
        steps.run(["ar", "rcsD", archive, merged])
        steps.finish(archive, wanted)
        return archive

    def _objects(self, extra_modules: Sequence[Path] = ()) -> list[Path]:
        modules = [*sorted(ENGINE.rglob("*.pyx")), *extra_modules]
        sources = [*translate(modules, self._cached), *sorted(Path("csrc").glob("*.cpp"))]
        self._precompile_prelude()
        with ThreadPoolExecutor(steps.job_count()) as pool:
            return list(pool.map(self._object, sources))

    def _precompile_prelude(self) -> None:
        """Parsing Python.h and the standard library is most of the cost of a small module."""
        self.folder.mkdir(parents=True, exist_ok=True)
        shutil.copy2(_PRELUDE, self.folder)
        self._compile(_PRELUDE, self.folder / "prelude.h.gch", ["-x", "c++-header"])

    def _object(self, source: Path) -> Path:
        if GENERATED in source.parents:
            name = source.relative_to(GENERATED)
            flags = ["-include", str(self.folder / "prelude.h")]
            if not self._is_clang:  # lets ccache serve these to other checkouts
                flags += ["-fpch-preprocess", "-fno-working-directory"]
        else:
            name = source
            flags = ["-Wall", "-Wextra"]
        visibility = ' __attribute__((visibility("default")))' if SHIMS in name.parents else ""
        flags.append(f'-DCYTHON_EXTERN_C=extern "C"{visibility}')
        return self._compile(source, self.folder / name.with_suffix(".o"), flags)

    def _compile(self, source: Path, output: Path, flags: Sequence[str]) -> Path:
        listing = output.with_suffix(".d")
        command = [*self._compiler, *_COMPILE_FLAGS, *flags, f"-ffile-prefix-map={Path.cwd()}=."]

        def fingerprint() -> str:
            return steps.fingerprint(command, [_PRELUDE, *_included(listing)])

        if not steps.is_current(output, fingerprint()):
            steps.begin(output, "compile")
            launcher = _CCACHE if self._cached else ()
            steps.run([*launcher, *command, "-MMD", "-MF", listing, "-c", source, "-o", output])
            steps.finish(output, fingerprint())
        return output

    def _link_shared(self, name: str, objects: Sequence[Path], version_script: Path) -> Path:
        output = self.folder / name
        command = [
            *self._compiler,
            "-shared",
            f"-Wl,-soname,{name}",
            f"-Wl,--version-script={version_script}",
            "-Wl,--gc-sections",
            "-Wl,--no-undefined",  # a stray call into Python fails here
            *map(str, objects),
            *_SYSTEM_LIBRARIES,
            "-Wl,-rpath,$ORIGIN/highs",  # see install.link_highs
            *shlex.split(os.environ.get("LDFLAGS", "")),
        ]
        wanted = steps.fingerprint(command, [*objects, version_script])
        if not steps.is_current(output, wanted):
            steps.begin(output, "link")
            steps.run([*command, "-o", output])
            steps.finish(output, wanted)
        return output


def _included(listing: Path) -> list[Path]:
    """The files that the compiler read when it last made an object."""
    if not listing.exists():
        return []
    _, _, prerequisites = listing.read_text().replace("\\\n", " ").partition(":")
    return [Path(name) for name in shlex.split(prerequisites) if not name.endswith(".gch")]


def _entry_points(objects: Sequence[Path]) -> list[str]:
    command = ["nm", "--defined-only", "--extern-only", *map(str, objects)]
    words = steps.output_of(command).split()
    return sorted({word for word in words if word.startswith("ipamir_")})
