"""What every build step shares: knowing when it is up to date, and running a tool."""

import hashlib
import os
import shlex
import subprocess
from collections.abc import Iterable, Sequence
from pathlib import Path

from ipamir_py._system import core_count


class BuildError(Exception):
    """A tool failed or is missing. Its own messages have been printed already."""


def job_count() -> int:
    """How many modules to translate at once: the variable JOBS, or one per core."""
    return int(os.environ.get("JOBS") or core_count())


def words_in(variable: str) -> list[str]:
    """An environment variable as a shell splits it. On Windows a backslash is part of a path."""
    return shlex.split(os.environ.get(variable, "").replace(os.sep, "/"))


def run(command: Sequence[str | Path]) -> None:
    """Run a tool to its end."""
    print(output_of(command), end="")


def output_of(command: Sequence[str | Path]) -> str:
    """Run a tool to its end, and return its standard output."""
    words = [str(word) for word in command]
    try:
        return subprocess.check_output(words, text=True)
    except FileNotFoundError:
        raise BuildError(f"{words[0]} is needed to build the library, and was not found") from None
    except subprocess.CalledProcessError:
        raise BuildError(f"failed: {shlex.join(words)}") from None


def fingerprint(settings: object, inputs: Iterable[Path]) -> str:
    """A digest of all that an output is made from. Contents count and times do not."""
    digest = hashlib.sha256(repr(settings).encode())
    for path in sorted(inputs):
        digest.update(bytes(path))
        digest.update(path.read_bytes() if path.exists() else b"missing")
    return digest.hexdigest()


def is_current(output: Path, wanted: str) -> bool:
    """Whether the output exists and was made from inputs with this fingerprint."""
    stamp = _stamp(output)
    return output.exists() and stamp.exists() and stamp.read_text() == wanted


def begin(output: Path, verb: str) -> None:
    """Announce a step, and distrust its output until `finish`, in case it is cut short."""
    print(f"{verb:9} {output}\n", end="", flush=True)  # one write, as steps run in parallel
    output.parent.mkdir(parents=True, exist_ok=True)
    _stamp(output).unlink(missing_ok=True)


def finish(output: Path, made_from: str) -> None:
    """Record the fingerprint of the inputs that the output was just made from."""
    _stamp(output).write_text(made_from)


def _stamp(output: Path) -> Path:
    return output.with_name(output.name + ".stamp")
