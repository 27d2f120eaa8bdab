"""Builds one copy of the engine that holds every bug. The variable PLANTED_BUG switches one on."""

import shutil
import subprocess
import sys
from pathlib import Path
from textwrap import indent

ROOT = Path(__file__).resolve().parents[2]
ENGINE = Path("ipamir_py/engine")
COPY = ROOT / "build/planted"
BUILT = COPY / "build/checked"

SWITCH = {
    "planted.h": """\
#pragma once
#include <cstdlib>
#include <cstring>

inline bool is_chosen(const char *bug) {
  const char *chosen = std::getenv("PLANTED_BUG");
  return chosen && std::strcmp(chosen, bug) == 0;
}
#define is_planted(bug) ([] { static const bool is_on = is_chosen(bug); return is_on; }())
""",
    "planted.pxd": """\
cdef extern from "ipamir_py/engine/planted.h" nogil:
    bint is_planted(const char* bug)
""",
}

# It follows the containers, whose checks of bounds therefore stay on.
CONTAINERS = "base/containers.h"
ASSERTION_SWITCH = """
#include <cstdlib>
inline const bool has_assertions = !std::getenv("NO_ASSERTIONS");
#undef IPAMIR_CHECK
#define IPAMIR_CHECK(condition, claim) \\
  ((has_assertions && !(condition)) ? ipamir::fail(claim) : void())
"""


class StaleBug(Exception):
    """The engine no longer has the text that a bug replaces."""


def switched(bug, margin, rest):
    """Code that chooses at run time. `margin` and `rest` surround the right text on its lines."""
    is_on = f'is_planted("{bug.name}")'
    if margin.strip() or rest:
        return f"(({bug.wrong}) if {is_on} else ({bug.right}))"
    wrong, right = (indent(margin + code, "    ") for code in (bug.wrong, bug.right))
    return f"if {is_on}:\n{wrong}\n{margin}else:\n{right}"


def planted(source, bugs):
    """The text of one file with its bugs."""
    pieces, done = ["from ipamir_py.engine.planted cimport is_planted\n"], 0
    for bug in sorted(bugs, key=lambda bug: source.find(bug.right)):
        if source.count(bug.right) != 1:
            raise StaleBug(f"{bug.name}: {bug.file} must have exactly one {bug.right!r}")
        before, _, after = source.partition(bug.right)
        if len(before) < done:
            raise StaleBug(f"{bug.name} overlaps another bug")
        margin, rest = before.rpartition("\n")[2], after.partition("\n")[0]
        pieces += [before[done:], switched(bug, margin, rest)]
        done = len(before) + len(bug.right)
    return "".join([*pieces, source[done:]])


def planted_files(bugs):
    """The text of each file of the engine that the copy changes or adds."""
    return SWITCH | {
        file: planted((ROOT / ENGINE / file).read_text(), [bug for bug in bugs if bug.file == file])
        for file in {bug.file for bug in bugs}
    }


def build_copy(bugs):
    """With assertions, so that a bug that reads out of bounds does the same in each run."""
    for folder in ("ipamir_py", "checker", "csrc", "include", "native_build"):
        shutil.rmtree(COPY / folder, ignore_errors=True)
        shutil.copytree(ROOT / folder, COPY / folder, ignore=shutil.ignore_patterns("lib"))
    if not (COPY / "build").exists():  # the modules without a bug need no second translation
        shutil.copytree(ROOT / "build/generated", COPY / "build/generated")
    for file, text in planted_files(bugs).items():
        (COPY / ENGINE / file).write_text(text)
    with open(COPY / ENGINE / CONTAINERS, "a") as header:
        header.write(ASSERTION_SWITCH)
    build = [sys.executable, "-m", "native_build", "checked"]
    subprocess.run(build, cwd=COPY, check=True, stdout=subprocess.DEVNULL)
    shutil.copy(ROOT / "build/checked/model_tester", BUILT)  # it loads the library beside it
