"""The `ipamir` command: picks the subcommand, and turns failures into messages and exit codes."""

import argparse
import os
import signal
import sys
import warnings
from collections.abc import Sequence

from .. import __version__
from .._native import lib, text
from ..formats import FormatError, FormatWarning
from . import check, config, export, replay, solve, verify
from .arguments import UsageError, join_assumptions

FAILED = 1
_BROKEN_PIPE = 141  # as a shell reports SIGPIPE
_OWN_FLAGS = ("-h", "--help", "--version")
_DESCRIPTION = "An incremental MaxSAT solver. `ipamir FILE` is short for `ipamir solve FILE`."


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # the caller closed it, as `2>&-` does
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_WRONLY), "w"))
    parser = argparse.ArgumentParser(prog="ipamir", description=_DESCRIPTION)
    version = f"{text(lib.ipamir_signature())} {__version__}"
    parser.add_argument("--version", action="version", version=version)
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for command in (solve, replay, check, verify, config, export):
        command.register(subparsers)
    words = join_assumptions(sys.argv[1:] if argv is None else argv)
    if words and words[0] not in subparsers.choices and _belongs_to_solve(words[0]):
        words.insert(0, "solve")
    arguments = parser.parse_args(words)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", FormatWarning)
            warnings.showwarning = _show_warning
            code: int = arguments.run(arguments)
        sys.stdout.flush()
    except UsageError as error:
        subparsers.choices[arguments.command].error(str(error))
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except BrokenPipeError:
        # The reader has left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except (OSError, ValueError, OverflowError, RuntimeError, MemoryError) as error:
        print(_describe(error), file=sys.stderr)
        return FAILED
    return code


def _belongs_to_solve(word: str) -> bool:
    """A file or one of its flags, rather than a misspelt command or a flag of `ipamir` itself."""
    if word.startswith("-"):
        return word in ("-", "--") or not any(flag.startswith(word) for flag in _OWN_FLAGS)
    return "." in word or bool(os.path.dirname(word)) or os.path.exists(word)


def _describe(error: Exception) -> str:
    if isinstance(error, FormatError):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return f"ipamir: {str(error) or 'out of memory'}"  # Python's own MemoryError has no text


def _show_warning(message: Warning | str, *_where: object, **_how: object) -> None:
    print(f"warning: {message}", file=sys.stderr)
