"""`ipamir export`: the library as a solver folder of the MaxSAT Evaluation's IPAMIR harness."""

import argparse
from pathlib import Path

from .._native import lib, text
from .arguments import Subparsers
from .config import ARCHIVE, ARCHIVE_NEEDS

# The harness may clean and rebuild a solver, so the archive is made from a copy that stays.
_MAKEFILE = """\
{archive}: prebuilt.a
\tcp prebuilt.a $@

all: {archive}

clean:
\trm -f {archive}

.PHONY: all clean
"""


def register(subparsers: Subparsers) -> None:
    """Add the command."""
    parser = subparsers.add_parser(
        "export",
        help="write a solver folder for the MaxSAT Evaluation's harness",
        description="Write DIR/SIGNATURE/ with the static library, a makefile, LIBS and LINK, "
        "and print its path.",
    )
    parser.add_argument("directory", metavar="DIR", type=Path, help="the harness's maxsat folder")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    signature = text(lib.ipamir_signature())
    archive_name = f"libipamir{signature}.a"
    archive = ARCHIVE.read_bytes()
    files = {
        "prebuilt.a": archive,
        archive_name: archive,
        "makefile": _MAKEFILE.format(archive=archive_name).encode(),
        "LIBS": f"{' '.join(ARCHIVE_NEEDS)}\n".encode(),
        "LINK": b"g++\n",
    }
    folder = arguments.directory / signature
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    print(folder)
    return 0
