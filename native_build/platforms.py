"""The machines that the library can be built for, and the tools and flags that each takes."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

from ipamir_py._system import LINUX, MACOS, SYSTEM, WINDOWS, System

from . import steps

EXPORTS = Path("native_build/exports.map")
IMPORT_LIBRARY = "libipamir.dll.a"
_ZIG = (sys.executable, "-m", "ziglang")


@dataclass(frozen=True)
class Platform:
    """A compiler, and the system that its output runs on."""

    name: str
    system: System
    compiler: tuple[str, ...]
    wheel_tag: str | None = None
    """None for that of this machine."""
    tool_prefix: str = ""
    glibc_target: str | None = None
    """Zig's name for an older Linux, against whose C library it then links."""

    def compile_command(self) -> list[str]:
        """To which the variant's flags are added."""
        # The one function of libstdc++ that we would need and that older ones lack.
        older = ["-D__throw_bad_array_new_length=__throw_bad_alloc"] if self.glibc_target else []
        # GCC's unique symbols cannot be made local, and would clash with a user's in the archive.
        local = ["-fno-gnu-unique"] if self.system is LINUX and self._is_gcc() else []
        return [*self.compiler, *older, *local]

    def link_command(self, code: list[Path], output: Path) -> list[str | Path]:
        """Makes the shared library, which exports the public functions and nothing else."""
        files: list[str | Path] = ["-shared", *code, "-o", output]
        if self.system is MACOS:
            return [*self.compiler, *files, f"-Wl,-install_name,@rpath/{output.name}"]
        files.append(f"-Wl,--version-script={EXPORTS}")
        if self.system is WINDOWS:  # static, since Windows does not come with GCC's runtime
            import_library = f"-Wl,--out-implib,{output.with_name(IMPORT_LIBRARY)}"
            return [*self.compiler, *files, "-static", "-s", import_library]
        files += [f"-Wl,-soname,{output.name}", "-Wl,--no-undefined", "-lm", "-ldl", "-pthread"]
        if not self.glibc_target:
            return [*self.compiler, *files]
        # Not zig's own C++ runtime: exceptions from HiGHS and from callbacks pass through our
        # code, so all must share the system's unwinder.
        runtime = map(self._runtime_library, ("libstdc++.so.6", "libgcc_s.so.1"))
        return [*_ZIG, "cc", "-target", self.glibc_target, "-s", *runtime, *files]

    def archive_commands(self, code: list[Path], output: Path) -> list[list[str | Path]]:
        """Make the static library. On Linux its only global names are the public functions."""
        if self.system is not LINUX:
            archiver = (*_ZIG, "ar") if self.compiler[:3] == _ZIG else (f"{self.tool_prefix}ar",)
            return [[*archiver, "rcs", output, *code]]
        private = output.with_name("ipamir.o")
        keep = ["--wildcard", "--keep-global-symbol=ipamir_*", "--strip-unneeded"]
        return [
            # Dissolving the groups makes our template instances copies that can be made local.
            [f"{self.tool_prefix}ld", "-r", "--force-group-allocation", *code, "-o", private],
            [f"{self.tool_prefix}objcopy", *keep, private],
            [f"{self.tool_prefix}ar", "rcsD", output, private],
        ]

    def _is_gcc(self) -> bool:
        return "Free Software Foundation" in steps.output_of([*self.compiler, "--version"])

    def _runtime_library(self, name: str) -> str:
        return steps.output_of([*self.compiler, f"-print-file-name={name}"]).strip()


def _manylinux(processor: str) -> Platform:
    prefix = f"{processor}-linux-gnu-"
    tag, target = f"manylinux_2_28_{processor}", f"{processor}-linux-gnu.2.28"
    return Platform(f"linux-{processor}", LINUX, (f"{prefix}g++",), tag, prefix, target)


def _macos(processor: str, zig_processor: str) -> Platform:
    compiler = (*_ZIG, "c++", "-target", f"{zig_processor}-macos.11.0")
    return Platform(f"macos-{processor}", MACOS, compiler, f"macosx_11_0_{processor}")


_MINGW = "x86_64-w64-mingw32-"
NATIVE = Platform("native", SYSTEM, tuple(steps.words_in("CXX") or ["c++"]))
PLATFORMS = {
    platform.name: platform
    for platform in (
        NATIVE,
        Platform("clang", SYSTEM, ("clang++",)),
        _manylinux("x86_64"),
        _manylinux("aarch64"),
        # With POSIX threads, GCC's runtime needs memory in order to report that there is none.
        Platform("windows", WINDOWS, (f"{_MINGW}g++-win32",), "win_amd64", _MINGW),
        _macos("x86_64", "x86_64"),
        _macos("arm64", "aarch64"),
    )
}


def chosen_platform() -> Platform:
    """By the variable IPAMIR_PLATFORM, since pip passes on nothing else to a build."""
    name = os.environ.get("IPAMIR_PLATFORM") or NATIVE.name
    if name not in PLATFORMS:
        raise steps.BuildError(f"there is no platform {name}: choose from {', '.join(PLATFORMS)}")
    return PLATFORMS[name]
