"""Runs Python in a process of its own, for what could take the test run down with it."""

import os
import subprocess
import sys
from textwrap import dedent

from .data import ROOT


def run_python(code, **environment):
    """The output of a script that must succeed and write nothing to standard error."""
    path = os.pathsep.join([str(ROOT), str(ROOT / "tests")])
    done = subprocess.run(
        [sys.executable, "-c", dedent(code)],
        env={**os.environ, "PYTHONPATH": path, **environment},
        capture_output=True,
        text=True,
        timeout=60,
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
