"""Compiling and linking. Paths are relative to the project's root, the working directory."""

from collections.abc import Sequence
from pathlib import Path

from . import steps
from .amalgamate import amalgamate
from .platforms import EXPORTS, NATIVE, Platform
from .translate import ENGINE, SHIMS, translate
from .variants import COMMON_FLAGS, Variant


def written_sources() -> list[Path]:
    """The engine's C++ files that are not generated."""
    files = (path for folder in ("csrc", "include", ENGINE) for path in Path(folder).rglob("*"))
    return sorted(path for path in files if path.suffix in (".h", ".cpp"))


class Library:
    """One variant for one platform. Each step is redone only if its inputs have changed."""

    def __init__(self, variant: Variant, platform: Platform) -> None:
        self.folder = Path("build", "" if platform is NATIVE else platform.name, variant.name)
        self.engine = self.folder / "engine.inc"
        self._variant = variant
        self._platform = platform
        # One translation unit gains nothing from LTO, and the archive needs machine code.
        self._flags = [*variant.flags, *steps.words_in("CXXFLAGS"), "-fno-lto"]

    def build(self) -> list[Path]:
        """The shared library and the archive."""
        code = [self._compile_engine(), self._compile_checker()]
        shared, archive = self.folder / self._platform.system.library, self.folder / "libipamir.a"
        link = [*self._platform.link_command(code, shared), *self._flags]
        link += steps.words_in("LDFLAGS")
        _make("link", shared, [link], [*code, EXPORTS])
        _make("archive", archive, self._platform.archive_commands(code, archive), code)
        return [shared, archive]

    def _compile_engine(self) -> Path:
        folders = [ENGINE, SHIMS] if self._variant.has_shims else [ENGINE]
        modules = [path for folder in folders for path in sorted(folder.rglob("*.pyx"))]
        amalgamate(translate(modules), self.engine)
        return self._compile(Path("csrc/library.cpp"), [self.engine, *written_sources()])

    def _compile_checker(self) -> Path:
        sources = [*Path("checker").rglob("*.*"), Path("include/ipamir_proofs.h")]
        return self._compile(Path("checker/checker.cpp"), sorted(sources))

    def _compile(self, source: Path, inputs: Sequence[Path]) -> Path:
        code = self.folder / f"{source.stem}.o"
        command: list[str | Path] = [*self._platform.compile_command(), *COMMON_FLAGS, *self._flags]
        command += [f"-I{self.folder}", f"-ffile-prefix-map={Path.cwd()}=."]
        command += ["-c", source, "-o", code]
        _make("compile", code, [command], inputs)
        return code


def _make(
    verb: str, output: Path, commands: Sequence[Sequence[str | Path]], inputs: Sequence[Path]
) -> None:
    wanted = steps.fingerprint(commands, inputs)
    if not steps.is_current(output, wanted):
        steps.begin(output, verb)
        output.unlink(missing_ok=True)
        for command in commands:
            steps.run(command)
        steps.finish(output, wanted)
