"""Finds the public inputs with known optima, which are not part of the repository."""

import csv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT.parent / "shared" / "data"

NO_DATA = "the public data is absent"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason=f"{NO_DATA}: {DATA}")


def data_path(relative):
    """A file or folder of the data. Skips the test if it is absent."""
    path = DATA / relative
    if not path.exists():
        pytest.skip(f"{NO_DATA}: {path}")
    return path


def expected_rows(folder):
    """The rows of a folder's expected.csv, or none without the data. Safe in `parametrize`."""
    path = DATA / folder / "expected.csv"
    if not path.exists():
        return []
    with path.open(newline="") as file:
        return list(csv.DictReader(file))
