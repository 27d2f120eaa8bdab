"""Builds and runs C and C++ programs against the library, as a user would."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from .data import ROOT

APPS = ROOT / "apps"
FIRST_OUTPUT = (
    "as planned: go by train for 150\n"
    "if the hotel is full: go by plane for 200\n"
    "with a dearer hotel: go by train for 180\n"
)


def needs(tool):
    return pytest.mark.skipif(shutil.which(tool) is None, reason=f"{tool} is not installed")


def output_of(*command, **options):
    """The standard output of a command that must succeed."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def ipamir(*arguments):
    """The output of this checkout's command."""
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    return output_of(sys.executable, "-m", "ipamir_py", *arguments, env=environment).strip()


def flags(*options):
    return shlex.split(ipamir("config", *options))


def compile_object(source, folder):
    """Compiles with the standard header alone in reach, and warnings as errors."""
    shutil.copy(ROOT / "include/ipamir.h", folder)
    compiler = ["cc", "-std=c99"] if source.suffix == ".c" else ["c++", "-std=c++17"]
    output = folder / f"{source.stem}.o"
    strict = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
    output_of(*compiler, *strict, "-I", folder, "-c", source, "-o", output)
    return output


def needed_libraries(binary):
    lines = output_of("objdump", "-p", binary).splitlines()
    return [line.split()[1] for line in lines if "NEEDED" in line]


def declared_functions():
    headers = "".join(path.read_text() for path in (ROOT / "include").glob("*.h"))
    return set(re.findall(r"\b(ipamir_\w+)\(", re.sub(r"/\*.*?\*/", "", headers, flags=re.DOTALL)))
