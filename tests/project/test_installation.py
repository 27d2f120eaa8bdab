"""Installing into a fresh environment outside the checkout. Needs a package index."""

import os
import shlex
import shutil
import subprocess
import sys
import tarfile

import pytest

from support.data import ROOT
from support.skips import only_with_slow
from support.toolchain import APPS, FIRST_OUTPUT, output_of

pytestmark = [pytest.mark.release_only, pytest.mark.xdist_group("installation")]


def build(kind, folder, *options):
    output_of(sys.executable, "-m", "build", f"--{kind}", *options, "--outdir", folder, ROOT)
    [product] = folder.iterdir()
    return product


def check_installation(requirement, folder):
    """The command, the package and both kinds of C link, with nothing of the checkout in reach."""
    clean = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    there = {"cwd": folder, "env": clean}
    tools = folder / "venv/bin"
    output_of(sys.executable, "-m", "venv", folder / "venv", **there)
    output_of(tools / "pip", "install", "--no-compile", requirement, **there)

    (folder / "small.wcnf").write_text("h 1 2 0\n4 -1 0\n3 -2 0\n")
    for algorithm in ("auto", "ihs"):
        command = [tools / "ipamir", "solve", "small.wcnf", "--algorithm", algorithm]
        done = subprocess.run(command, capture_output=True, text=True, **there)
        assert done.returncode == 30, done.stderr
        assert "o 3\n" in done.stdout
        assert "s OPTIMUM FOUND\nv 01\n" in done.stdout

    shutil.copy(APPS / "first.c", folder)
    for libraries in ("--libs", "--static-libs"):
        options = output_of(tools / "ipamir", "config", "--cflags", libraries, **there)
        assert str(folder / "venv") in options
        output_of("cc", "first.c", *shlex.split(options), "-o", "first", **there)
        for settings in ({}, {"IPAMIR_OPTIONS": "algorithm=ihs"}):
            assert output_of(folder / "first", env=settings) == FIRST_OUTPUT


@only_with_slow
def test_wheel(tmp_path):
    wheel = build("wheel", tmp_path / "dist")
    assert "-py3-none-linux_" in wheel.name
    check_installation(wheel, tmp_path)


def test_sdist_holds_every_source(tmp_path):
    with tarfile.open(build("sdist", tmp_path / "dist", "--no-isolation")) as archive:
        shipped = {name.partition("/")[2] for name in archive.getnames()}
    folders = ["checker", "csrc", "include", "ipamir_py/engine", "native_build", "apps"]
    files = [path for folder in folders for path in (ROOT / folder).rglob("*") if path.is_file()]
    assert {str(path.relative_to(ROOT)) for path in files if path.suffix != ".pyc"} <= shipped
    assert not [name for name in shipped if name.endswith((".so", ".a", ".o"))]


@only_with_slow
def test_sdist(tmp_path):
    check_installation(build("sdist", tmp_path / "dist"), tmp_path)


@only_with_slow
def test_git_url(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    check_installation(f"git+{ROOT.as_uri()}", tmp_path)
