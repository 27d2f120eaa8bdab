"""`ipamir config`: what a C or C++ build needs to know."""

import argparse
import shlex
from pathlib import Path

from .._native import LIBRARY
from .._system import SYSTEM, find_highs
from .arguments import Subparsers

_PREFIX = Path(__file__).resolve().parents[1]
_SHARED = Path(LIBRARY).resolve()

ARCHIVE = _PREFIX / "lib" / "libipamir.a"
_HIGHS = find_highs()  # a static program has no package to look beside, so it is told where
ARCHIVE_NEEDS = [*SYSTEM.archive_needs, *(SYSTEM.rpath(Path(_HIGHS).parent) if _HIGHS else [])]

# Each option's help, and what it prints.
_FLAGS = {
    "--cflags": ("the compiler's flags", [f"-I{_PREFIX.as_posix()}/include"]),
    "--libs": (
        "the linker's flags, with an rpath so that the program needs no environment",
        [f"-L{_SHARED.parent.as_posix()}", *SYSTEM.rpath(_SHARED.parent), "-lipamir"],
    ),
    "--static-libs": (
        "the linker's flags for the archive instead",
        [ARCHIVE.as_posix(), *ARCHIVE_NEEDS],
    ),
}
_PATHS = {
    "--library": ("the shared library's path", _SHARED),
    "--pkg-config-dir": ("the folder for PKG_CONFIG_PATH", _PREFIX / "lib" / "pkgconfig"),
    "--cmake-dir": ("the folder for CMake's ipamir_DIR", _PREFIX / "lib" / "cmake" / "ipamir"),
}


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    parser = subparsers.add_parser(
        "config",
        help="print the flags and paths for linking a C or C++ program",
        description="Print what each option asks for, on one line.",
        epilog="example: cc app.c $(ipamir config --cflags --libs) -o app",
    )
    answers = {option: (text, shlex.join(flags)) for option, (text, flags) in _FLAGS.items()}
    answers |= {option: (text, str(path)) for option, (text, path) in _PATHS.items()}
    for option, (text, answer) in answers.items():
        parser.add_argument(option, help=text, dest="answers", action="append_const", const=answer)

    def run(arguments: argparse.Namespace) -> int:
        if not arguments.answers:
            parser.error(f"choose at least one of {', '.join(answers)}")
        print(*arguments.answers)
        return 0

    parser.set_defaults(run=run)
