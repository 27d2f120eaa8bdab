"""A write that fails leaves the old file, and whatever is written can be read back."""

import gzip
import io
import os
import pickle
import random
import shutil
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from ipamir_py import Instance, Solver, read_opb, read_wcnf, write_wcnf
from ipamir_py._core.files import replacing
from ipamir_py.formats import FormatWarning, _compression
from support.processes import run_python

SMALL = Instance([[1, 2]], [[-1]], [3])
SMALL_TEXT = "h 1 2 0\n3 -1 0\n"

ON_A_FULL_DISK = """
    import os, random, resource, sys
    from ipamir_py import Instance, Progress, Solver, write_wcnf
    from ipamir_py.cli import main, plot
    import matplotlib.figure, matplotlib.backends.backend_agg  # which may write a cache of fonts

    rng, path = random.Random(1), os.environ["FILE"]
    instance = Instance([rng.sample(range(1, 9999), 3) for _ in range(3000)])
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
    try:
        {}
    except OSError as error:
        print(error.strerror, error.filename == path)
"""


@pytest.mark.release_only
@pytest.mark.parametrize("links", [1, 2])
@pytest.mark.parametrize(
    ("name", "statement"),
    [
        ("old.wcnf", "Solver(instance).write(path)"),
        ("old.opb.xz", "Solver(instance).write(path)"),
        ("old.wcnf.gz", "write_wcnf(instance, path)"),
        ("old.png", "plot.draw([[Progress(0, 5, 0.1)]], 'title', path)"),
        ("old.svg", "plot.draw_front([[1, 2]], 2, 'title', path)"),
    ],
)
def test_a_full_disk_leaves_the_old_file(tmp_path, name, statement, links):
    path = tmp_path / name
    path.write_text("precious")
    if links == 2:
        os.link(path, tmp_path / "other name")
    script = ON_A_FULL_DISK.format(statement)
    output = run_python(script, FILE=str(path), PYTHONDONTWRITEBYTECODE="1")
    assert output == "File too large True\n"
    assert [each.read_text() for each in tmp_path.iterdir()] == ["precious"] * links


@pytest.mark.release_only
def test_a_failed_export_leaves_the_earlier_one(tmp_path):
    folder = tmp_path / "ipamir_py"
    folder.mkdir()
    earlier = dict.fromkeys(("LINK", "LIBS", "prebuilt.a", "makefile"), "earlier")
    for name, text in earlier.items():
        (folder / name).write_text(text)
    script = ON_A_FULL_DISK.format("sys.stderr = sys.stdout; main(['export', path])")
    assert "File too large" in run_python(script, FILE=str(tmp_path), PYTHONDONTWRITEBYTECODE="1")
    assert {each.name: each.read_text() for each in folder.iterdir()} == earlier


def test_an_interrupt_leaves_no_new_file(tmp_path):
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "new") as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("interrupted_copy", [1, 2])
def test_an_interrupt_leaves_a_linked_file_whole(tmp_path, monkeypatch, interrupted_copy):
    (path := tmp_path / "a.wcnf").write_text("precious")
    os.link(path, tmp_path / "other name")
    copies = []

    def copy(source, target):
        copies.append(target.write(source.read(3)))
        if len(copies) == interrupted_copy:
            raise KeyboardInterrupt
        target.write(source.read())

    monkeypatch.setattr(shutil, "copyfileobj", copy)
    with pytest.raises(KeyboardInterrupt):
        write_wcnf(SMALL, path)
    assert path.read_text() == ("precious" if interrupted_copy == 1 else SMALL_TEXT)


def test_a_missing_folder_is_reported_by_the_users_path(tmp_path):
    with pytest.raises(FileNotFoundError) as caught:
        write_wcnf(SMALL, path := tmp_path / "missing" / "a.wcnf")
    assert caught.value.filename == str(path)


@pytest.mark.parametrize("old", ["x", "x" * 100])
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_links_and_permissions_are_kept(tmp_path, link, old):
    real, other = tmp_path / "real.wcnf", tmp_path / "other.wcnf"
    real.write_text(old)
    real.chmod(0o640)
    link(real, other)
    write_wcnf(SMALL, other)
    assert (real.read_text(), other.samefile(real)) == (SMALL_TEXT, True)
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


def test_a_pipe_is_written_to(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.wcnf")
    with ThreadPoolExecutor(1) as pool:
        text = pool.submit(pipe.read_text)
        write_wcnf(SMALL, pipe)
    assert (text.result(), pipe.is_fifo()) == (SMALL_TEXT, True)


@pytest.mark.parametrize("suffix", ["gz", "xz", "bz2"])
def test_very_repetitive_text_stays_within_the_readers_limit(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(_compression, "FREE_EXPANSION_BYTES", 1 << 18)
    instance = Instance([[1]] * 300_000)
    write_wcnf(instance, path := tmp_path / f"same.wcnf.{suffix}")
    assert read_wcnf(path) == instance
    assert suffix != "gz" or gzip.decompress(path.read_bytes()) == b"h 1 0\n" * 300_000


def opb_optimum(solver, folder, assumptions=()):
    solver.write(folder / "problem.opb")
    instance = read_opb(folder / "problem.opb")
    return instance.solve(Solver(instance), assumptions).cost


def test_opb_whose_own_numbers_are_past_64_bits_reads_back(tmp_path):
    constant, selector, repeated = Solver(), Solver(), Solver()
    constant.add_soft_lits([-1, -2], [2**63, 2**63])
    selector.add_group(weight=1).add_at_most(range(1, 9), 2**63 + 5, [2**62 + i for i in range(8)])
    repeated.add_soft_clauses([[-1], [-1]], [2**63, 2**63])
    for solver, assumptions, cost in (
        (constant, [-1, -2], 2**64),
        (selector, [1, 7], 1),
        (repeated, [1], 2**64),
    ):
        assert opb_optimum(solver, tmp_path) == 0
        assert opb_optimum(solver, tmp_path, assumptions) == cost


@pytest.mark.parametrize("seed", range(20))
def test_opb_with_extreme_numbers_prices_an_assignment_as_before(tmp_path, seed):
    rng, solver, cost = random.Random(seed), Solver(), 0
    model = [rng.choice((variable, -variable)) for variable in range(1, 5)]
    solver.declare_variables(4)
    for _ in range(4):
        weight, *sizes = rng.choices([1, 2**63 - 1, 2**63, 2**64 - 1], k=6)
        literals = rng.choices([1, 2, 3, 4, -1, -2, -3, -4], k=5)
        total = sum(size for size, each in zip(sizes, literals, strict=True) if each in model)
        bound = min(max(0, total + rng.randint(-1, 1)), 2**64 - 1)
        group = solver.add_group(weight=weight)
        add, holds = rng.choice(
            [
                (group.add_at_most, total <= bound),
                (group.add_at_least, total >= bound),
                (group.add_exactly, total == bound),
            ]
        )
        add(literals, bound, sizes)
        cost += 0 if holds else weight
    assert opb_optimum(solver, tmp_path, model) == cost


def test_wcnf_under_another_formats_name(tmp_path):
    soft_only = Instance([], [[1], [-1]], [2, 3])
    write_wcnf(soft_only, tmp_path / "soft.cnf")
    assert Solver(tmp_path / "soft.cnf").solve().cost == 2
    with pytest.warns(FormatWarning, match="expect .opb"):
        write_wcnf(SMALL, tmp_path / "misnamed.opb")


@pytest.mark.parametrize("suffix", ["opb", "wcnf"])
@pytest.mark.parametrize(
    "text", [f"min: {2**70} x1 1 x2 ;\n1 x1 >= 1 ;", f"soft: ;\n[{2**70}] 1 x1 1 x2 >= 2 ;"]
)
def test_weights_past_64_bits_are_not_written_clipped(tmp_path, text, suffix):
    solver, path = Solver(read_opb(io.StringIO(text))), tmp_path / f"wide.{suffix}"
    for each in (solver, solver.clone(), pickle.loads(pickle.dumps(solver))):
        with pytest.raises(ValueError, match="past 64 bits"):
            each.write(path)
    assert not path.exists()
    solver.add_soft_lit(1, 0)
    for group in solver.groups:
        group.weight = 0
    solver.write(path)


def test_a_row_past_64_bits_is_written_with_the_same_optimum(tmp_path):
    text = f"min: 1 x1 2 x2 4 x3 ;\n{2**70} x1 {2**70 + 1} x2 {2**70 + 2} x3 >= {2**71 + 2} ;"
    Solver(read_opb(io.StringIO(text))).write(tmp_path / "wide.opb")
    instance = read_opb(tmp_path / "wide.opb")
    assert instance.solve(Solver(instance)).cost == 5
