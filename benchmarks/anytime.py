"""The solution at a time limit: against published costs on MaxSAT, and peers on linear inputs."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import mean

from ipamir_py.cli.plot import save_figure

from .harness.attempts import Attempt, Bench, parser
from .harness.report import markdown_table
from .solvers import CP_SAT, SCIP
from .workloads import best_known_costs

MAXSAT_SUITES = ("applications", "hard-maxsat")
LINEAR_SUITES = ("linear", "hard-linear")
PEERS = (SCIP, CP_SAT)

Row = Sequence[Attempt]
"""The attempts at one input, beginning with ours when it is told the limit."""


def main() -> None:
    """Run, and print a table and a verdict for each kind of input."""
    options = parser("benchmarks.anytime", __doc__)
    options.add_argument("-s", "--solver", default="ours", help="as in ours:threads=2")
    options.add_argument("--plot", type=Path, metavar="FILE", help="draw the score over time")
    arguments = options.parse_args()
    bench = Bench(arguments)
    best_known = best_known_costs(bench.data)
    maxsat = _run_maxsat(bench, arguments.solver, best_known)
    linear = _run_linear(bench, arguments.solver)
    print(f"\n{maxsat_summary(maxsat, best_known)}\n\n{linear_summary(linear, best_known)}")
    if arguments.plot:
        plot(maxsat, best_known, arguments.plot)


def score(cost: int | None, best_known: int) -> float:
    """The MaxSAT Evaluation's measure."""
    return 0 if cost is None else (min(best_known, cost) + 1) / (cost + 1)


def maxsat_summary(rows: Sequence[Row], best_known: Mapping[str, int]) -> str:
    """The costs with the limit told and untold, then the scores of each."""
    lines = [_table(rows, best_known, ["told", "untold"]), ""]
    for attempts in zip(*rows, strict=True):
        scores = [score(each.cost, best_known[each.input]) for each in attempts]
        lines.append(
            f"{_label(attempts[0])}: mean score {mean(scores):.3f} on {len(scores)} unproved "
            f"inputs, lowest {min(scores):.3f}"
        )
    return "\n".join(lines)


def linear_summary(rows: Sequence[Row], best_known: Mapping[str, int]) -> str:
    """The costs where ours is unproved, then how often no peer has a better one."""
    unproved = [row for row in rows if not row[0].proved]
    beaten = sum(any(_is_better(peer, ours) for peer in peers) for ours, *peers in unproved)
    return (
        f"{_table(unproved, best_known, ['ours', *PEERS])}\n\n"
        f"As good as both {' and '.join(PEERS)} on {len(rows) - beaten} of {len(rows)} linear "
        f"inputs, and on {len(unproved) - beaten} of the {len(unproved)} that are unproved"
    )


def plot(rows: Sequence[Row], best_known: Mapping[str, int], path: Path) -> None:
    """Draw the mean score over time, with the limit told and untold."""
    from matplotlib.figure import Figure  # needed only for a plot

    figure = Figure(figsize=(7.5, 3.5), layout="constrained")
    axes = figure.subplots()
    for attempts in zip(*rows, strict=True):
        times = [attempts[0].limit * 10 ** (-step / 40) for step in range(120, -1, -1)]
        scores = [
            mean(score(each.cost_at(time), best_known[each.input]) for each in attempts)
            for time in times
        ]
        axes.step(times, scores, where="post", label=_label(attempts[0]))
        axes.set_ylabel(f"mean score on {len(attempts)} inputs")
        axes.legend(loc="lower right")
    axes.set(xlabel="seconds", xscale="log", ylim=(0, 1.02))
    axes.grid(alpha=0.3)
    save_figure(figure, path, metadata={"Date": None} if path.suffix == ".svg" else None)


def _run_maxsat(bench: Bench, solver: str, best_known: Mapping[str, int]) -> list[Row]:
    """The inputs with a published cost that are not proved when the limit is told."""
    rows: list[Row] = []
    for name, load in bench.inputs(*MAXSAT_SUITES):
        if name in best_known:
            trace = load()
            told = bench.run(name, trace, solver)
            if not told.proved:
                rows.append((told, bench.run(name, trace, solver, told=False)))
    return rows


def _run_linear(bench: Bench, solver: str) -> list[Row]:
    """The peers run only where ours is unproved, as they cannot beat an optimum."""
    rows: list[Row] = []
    for name, load in bench.inputs(*LINEAR_SUITES):
        trace = load()
        ours = bench.run(name, trace, solver)
        rows.append([ours, *(bench.run(name, trace, peer) for peer in PEERS if not ours.proved)])
    return rows


def _is_better(first: Attempt, second: Attempt) -> bool:
    return first.cost is not None and (second.cost is None or first.cost < second.cost)


def _label(attempt: Attempt) -> str:
    return f"{attempt.solver}, {'told' if attempt.told else 'not told'} its limit"


def _table(rows: Sequence[Row], best_known: Mapping[str, int], columns: Sequence[str]) -> str:
    cells = [
        [row[0].input, _cell(best_known.get(row[0].input)), *(_cell(each.cost) for each in row)]
        for row in rows
    ]
    return markdown_table(["input", "best known", *columns], cells)


def _cell(cost: int | None) -> str:
    return "-" if cost is None else f"{cost:,}"


if __name__ == "__main__":
    main()
